// Named functions and powers.
import {
  hasLetterIn,
  isDefinedFunction,
  isPlain,
  isPrimitiveFunction,
  scriptOf,
  toLatex,
  type DefinedFunction,
  type Script,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { problem } from "../problem.js";
import { isTerm, type Meaning, type Scope } from "../scope.js";
import {
  adjoint,
  constant,
  difference,
  either,
  entry,
  exp,
  integerOf,
  modulus,
  negate,
  number,
  power,
  primitive,
  product,
  quotient,
  rationalOf,
  requireScalar,
  requireSquare,
  sign,
  sum,
  tabulate,
  transpose,
  wrap,
} from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import type { Term } from "../terms/term.js";
import { hasComponents } from "../terms/variable.js";
import { betweenEnds } from "./binders.js";
import { meaningOf, termOf } from "./elaborate.js";
import { withExponentInside } from "./extents.js";
import { componentOf, lookUp } from "./names.js";
import { isColumn } from "./space.js";
import { compose, exponentialMap, inverseMap } from "./superoperators.js";
import { trace } from "./tensor.js";
import { symbolicPower } from "./whole.js";

const half = (): Term => number(1, 2);
const cosh = (x: Term): Term => product(half(), sum(exp(x), exp(negate(x))));
const sinh = (x: Term): Term => product(half(), difference(exp(x), exp(negate(x))));
const cos = (x: Term): Term => cosh(product(constant("i"), x));
const sin = (x: Term): Term => product(negate(constant("i")), sinh(product(constant("i"), x)));
const log = (x: Term): Term => primitive("ln", x);
const arctan = (x: Term): Term => primitive("arctan", x);
const arcsin = (x: Term): Term =>
  product(number(2), arctan(quotient(x, sum(number(1), power(difference(number(1), power(x, 2)), 1, 2)))));

const arsinh = (x: Term): Term => log(sum(x, power(sum(power(x, 2), number(1)), 1, 2)));
const arcosh = (x: Term): Term => log(sum(x, power(difference(power(x, 2), number(1)), 1, 2)));
const artanh = (x: Term): Term => product(half(), log(quotient(sum(number(1), x), difference(number(1), x))));

const LARGEST_DETERMINANT = 6;

export function determinant(matrix: Term): Term {
  const size = requireSquare(matrix, { argumentOf: "det" }).shape.array?.[0];
  if (!size || size > LARGEST_DETERMINANT || matrix.shape.rows.length > 0)
    throw problem("determinant-size", { limit: LARGEST_DETERMINANT });
  const minor = (columns: readonly number[]): Term =>
    columns.length === 0
      ? number(1)
      : sum(
          ...columns.map((column, at) =>
            product(
              number(at % 2 ? -1 : 1),
              entry(matrix, size - columns.length, column),
              minor(columns.toSpliced(at, 1)),
            ),
          ),
        );
  return minor([...Array(size).keys()]);
}

/** ⌊x⌋ of a rational number. */
function floor(x: Term): Term {
  const value = rationalOf(x);
  if (!value) throw problem("unsupported", { construct: "rounding what is not a rational number" });
  const { numerator, denominator } = value;
  return number(numerator / denominator - (numerator % denominator < 0n ? 1n : 0n));
}

/** A function of one scalar, written with the primitive ones. */
const ofScalar = {
  cos,
  sin,
  cosh,
  sinh,
  arcsin,
  tan: (x) => product(sin(x), power(cos(x), -1)),
  cot: (x) => product(cos(x), power(sin(x), -1)),
  tanh: (x) => product(sinh(x), power(cosh(x), -1)),
  coth: (x) => product(cosh(x), power(sinh(x), -1)),
  sec: (x) => power(cos(x), -1),
  csc: (x) => power(sin(x), -1),
  sech: (x) => power(cosh(x), -1),
  arccos: (x) => difference(product(half(), constant("pi")), arcsin(x)),
  csch: (x) => power(sinh(x), -1),
  arsinh,
  arcosh,
  artanh,
  arcsinh: arsinh,
  arccosh: arcosh,
  arctanh: artanh,
  erfc: (x) => difference(number(1), primitive("erf", x)),
  sgn: sign,
  floor,
  ceil: (x) => negate(floor(negate(x))),
  sinc: (x) =>
    either("sinc-without-pi", quotient(sin(x), x), () =>
      quotient(sin(product(constant("pi"), x)), product(constant("pi"), x)),
    ),
  arg: (x) => product(negate(constant("i")), log(sign(x))),
  Re: (x) => product(half(), sum(requireScalar(x, { argumentOf: "Re" }), adjoint(x))),
  Im: (x) => product(half(), constant("i"), difference(adjoint(requireScalar(x, { argumentOf: "Im" })), x)),
} satisfies Partial<Record<DefinedFunction, (x: Term) => Term>>;

function exponential(exponent: Meaning): Meaning {
  return isTerm(exponent) ? exp(exponent) : exponentialMap(exponent);
}

type Call = TreeOf<"call">;

function logarithmTo({ text: base }: Script): (x: Term) => Term {
  const toBase = (x: Term, own: bigint): Term => quotient(log(x), log(number(own)));
  if (base === "e") return log;
  if (base === "")
    return (x) =>
      either(
        "log-is-natural",
        log(x),
        () => toBase(x, 2n),
        () => toBase(x, 10n),
      );
  if (!/^\d+$/.test(base)) throw problem("logarithm-base");
  return (x) => toBase(x, BigInt(base));
}

function diagonal({ argument }: Call, scope: Scope): Term {
  const items = argument.kind === "group" ? argument.items : [argument];
  return tabulate(items.length, items.length, (j, k) => (j === k ? termOf(items[j]!, scope) : number(0)));
}

/** max(a, b) = (a + b + |a − b|)/2, and min likewise. */
function extreme(side: 1 | -1, { argument, name }: Call, scope: Scope): Term {
  if (argument.kind !== "group" || argument.items.length < 2) throw problem("unsupported", { construct: name });
  return argument.items
    .map((item) => requireScalar(termOf(item, scope), { argumentOf: name }))
    .reduce((a, b) => {
      const gap = rationalOf(difference(a, b));
      if (gap) return gap.numerator * BigInt(side) > 0n ? a : b;
      return product(half(), sum(a, b, product(number(side), modulus(difference(a, b)))));
    });
}

/** The functions whose argument need not be a scalar. */
const ofAnything: Record<
  Exclude<DefinedFunction, keyof typeof ofScalar | "log">,
  (call: Call, scope: Scope) => Meaning
> = {
  exp: ({ argument }, scope) => exponential(meaningOf(argument, scope)),
  Tr: ({ argument, index }, scope) => trace(termOf(argument, scope), index, scope),
  det: ({ argument }, scope) => determinant(termOf(argument, scope)),
  diag: diagonal,
  max: (call, scope) => extreme(1, call, scope),
  min: (call, scope) => extreme(-1, call, scope),
};

function isKeyOf<Table extends object>(table: Table, key: PropertyKey): key is keyof Table {
  return key in table;
}

export function functionCall(call: Call, scope: Scope): Meaning {
  const { name, index, power: exponent, argument } = call;
  if (!isPrimitiveFunction(name) && !isDefinedFunction(name)) throw problem("unsupported", { construct: name });
  if (index.text && name !== "Tr" && name !== "log") throw problem("function-subscript", { name });
  if (exponent && name !== "Tr" && name !== "det" && integerOf(termOf(exponent, scope)) === -1)
    throw problem("inverse-or-reciprocal", { name });
  const raise = (value: Meaning): Meaning => (exponent ? raised(value, exponent, scope) : value);
  if (isKeyOf(ofAnything, name)) return raise(ofAnything[name](call, scope));
  const inside = termOf(argument, scope);
  if (isPrimitiveFunction(name)) return raise(primitive(name, inside));
  return raise((name === "log" ? logarithmTo(index) : ofScalar[name])(inside));
}

export function raised(base: Meaning, exponentTree: Tree, scope: Scope): Meaning {
  const scalarT =
    isPlain(exponentTree, "T") &&
    lookUp(exponentTree as TreeOf<"symbol">, scope) &&
    isTerm(base) &&
    isScalar(base.shape);
  if (isPlain(exponentTree, "T") && !scalarT && isTerm(base)) return transpose(base);
  const exponent = termOf(exponentTree, scope);
  const value = rationalOf(exponent);
  if (isTerm(base) && integerOf(exponent) === 2 && isColumn(base)) return product(transpose(base), base);
  if (!isTerm(base)) {
    if (integerOf(exponent) === -1) return inverseMap(base);
    if (value?.denominator !== 1n || value.numerator < 0n || value.numerator > 20n)
      throw problem("superoperator-power");
    return compose(Array<Meaning>(Number(value.numerator)).fill(base));
  }
  if (value) return power(base, value.numerator, value.denominator);
  return symbolicPower(base, exponent);
}

export function powerMeaning(tree: TreeOf<"power">, scope: Scope): Meaning {
  const { base, exponent } = tree;
  if (base.kind === "at") return betweenEnds(base, exponent, scope);
  if (base.kind !== "symbol") {
    const [usual, other] = [raised(meaningOf(base, scope), exponent, scope), withExponentInside(tree)];
    return other && isTerm(usual) ? either("extent-of-function", usual, () => termOf(other, scope)) : usual;
  }
  const entryOfBase = lookUp(base, scope);
  const isEuler =
    hasLetterIn(base, "upright", "e") ||
    (isPlain(base, "e") &&
      (!(entryOfBase || scope.mentioned.hasUnits) || rationalOf(termOf(exponent, scope)) === undefined));
  if (isEuler) return exponential(meaningOf(exponent, scope));
  if (entryOfBase?.kind === "symbol" && hasComponents(entryOfBase.variable)) {
    const along = (axis: string): Term => componentOf({ ...base, index: scriptOf(...base.index.atoms, axis) }, scope)!;
    if (isPlain(exponent, "x", "y", "z")) return along((exponent as TreeOf<"symbol">).letter);
    if (exponent.kind === "number" && exponent.digits === "2")
      return sum(...[..."xyz"].map((axis) => power(along(axis), 2)));
  }
  if (isUpperLabel(base, exponent, scope)) return termOf({ ...base, label: scriptOf(toLatex(exponent)) }, scope);
  return raised(meaningOf(base, scope), exponent, scope);
}

/** The z of Ŝᶻ, where nothing makes z a number. */
function isUpperLabel(base: TreeOf<"symbol">, exponent: Tree, scope: Scope): boolean {
  if (base.label.text || !isPlain(exponent, "x", "y", "z")) return false;
  if (lookUp(exponent as TreeOf<"symbol">, scope.viewed({ hideInferred: true }))) return false;
  if (lookUp({ ...base, label: scriptOf(toLatex(exponent)) }, scope)) return true;
  const meaning = meaningOf(base, scope);
  return isTerm(meaning) && !isScalar(meaning.shape);
}

/** lyapunov(A, D) is the X with AX + XAᵀ + D = 0, and riccati(A, G, Q) the stabilising X with AᵀX + XA + Q − XGX = 0. */
export function steadyMatrix(quadratic: boolean, args: readonly Term[]): Term {
  if (args.length !== (quadratic ? 3 : 2)) throw problem("steady-state-arguments", { quadratic });
  const zero = product(number(0), sum(...args));
  if (requireSquare(zero, "steady-state").shape.rows.length > 0) throw problem("steady-state-matrices");
  const [A, G, Q] = (quadratic ? args : [transpose(args[0]!), zero, args[1]!]).map((arg) => sum(arg, zero));
  return wrap({ op: "riccati" }, A!, G!, Q!);
}
