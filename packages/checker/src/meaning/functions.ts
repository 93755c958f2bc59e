// Named functions and powers.
import type { Tree, TreeOf } from "@qderive/syntax/internal";
import {
  adjoint,
  constant,
  difference,
  entry,
  exp,
  integerOf,
  negate,
  number,
  power,
  product,
  quotient,
  rationalOf,
  requireScalar,
  requireSquare,
  sum,
  tabulate,
  transpose,
  wrap,
} from "./build.js";
import { meaningOf, termOf } from "./elaborate.js";
import { componentOf, isNamed, lookUp } from "./names.js";
import { isTerm, type Meaning, type Scope } from "./scope.js";
import { isScalar } from "./shape.js";
import { compose, exponentialMap } from "./superoperators.js";
import { trace } from "./tensor.js";
import { holdsIncrement, MeaningError, type Term } from "./term.js";

const half = (): Term => number(1, 2);
const cosh = (x: Term): Term => product(half(), sum(exp(x), exp(negate(x))));
const sinh = (x: Term): Term => product(half(), difference(exp(x), exp(negate(x))));
const cos = (x: Term): Term => cosh(product(constant("i"), x));
const sin = (x: Term): Term => product(negate(constant("i")), sinh(product(constant("i"), x)));
const log = (x: Term): Term => wrap({ op: "log" }, requireScalar(x, "the argument of a logarithm"));
const arctan = (x: Term): Term => wrap({ op: "arctan" }, requireScalar(x, "the argument of an arc tangent"));
const arcsin = (x: Term): Term =>
  product(number(2), arctan(quotient(x, sum(number(1), power(difference(number(1), power(x, 2)), 1, 2)))));

const largestDeterminant = 6;

function determinant(matrix: Term): Term {
  const size = requireSquare(matrix, "the argument of det").shape.array?.[0];
  if (!size || size > largestDeterminant || matrix.shape.rows.length > 0)
    throw new MeaningError(
      `det needs an explicit matrix of scalars, at most ${largestDeterminant}×${largestDeterminant}`,
    );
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

const elementary: Readonly<Record<string, (x: Term) => Term>> = {
  cos,
  sin,
  cosh,
  sinh,
  arctan,
  arcsin,
  exp,
  ln: log,
  det: determinant,
  tan: (x) => product(sin(x), power(cos(x), -1)),
  cot: (x) => product(cos(x), power(sin(x), -1)),
  tanh: (x) => product(sinh(x), power(cosh(x), -1)),
  coth: (x) => product(cosh(x), power(sinh(x), -1)),
  sec: (x) => power(cos(x), -1),
  csc: (x) => power(sin(x), -1),
  sech: (x) => power(cosh(x), -1),
  arccos: (x) => difference(product(half(), constant("pi")), arcsin(x)),
  Re: (x) => product(half(), sum(requireScalar(x, "the argument of Re"), adjoint(x))),
  Im: (x) => product(half(), constant("i"), difference(adjoint(requireScalar(x, "the argument of Im")), x)),
};

function exponential(exponent: Meaning): Meaning {
  return isTerm(exponent) ? exp(exponent) : exponentialMap(exponent);
}

/** In `\cos\theta\sigma_x` and `\sin\theta dt`, the operator and the increment are not part of the argument. */
function splitArgument(argument: Tree, scope: Scope): [inside: Term, outside: Term[]] {
  if (argument.kind !== "product") return [termOf(argument, scope), []];
  const whole = termOf(argument, scope);
  const factors = whole.op === "product" ? whole.args : [whole];
  const cut = factors.findIndex((factor) => !isScalar(factor.shape) || holdsIncrement(factor));
  return cut > 0 && factors.slice(0, cut).some(({ free }) => free.size > 0 || cut > 1)
    ? [product(...factors.slice(0, cut)), factors.slice(cut)]
    : [whole, []];
}

export function functionCall({ name, index, power: exponent, argument }: TreeOf<"call">, scope: Scope): Meaning {
  const items = argument.kind === "group" ? argument.items : [argument];
  if (name === "diag")
    return tabulate(items.length, items.length, (j, k) => (j === k ? termOf(items[j]!, scope) : number(0)));
  if (name !== "Tr" && name !== "log" && !elementary[name]) throw new MeaningError(`${name} is not supported`);
  if (index && name !== "Tr" && name !== "log") throw new MeaningError(`${name} takes no subscript`);
  if (exponent && name !== "Tr" && name !== "det" && integerOf(termOf(exponent, scope)) === -1)
    throw new MeaningError(`${name}⁻¹ may be an inverse function or a reciprocal; write which`);
  const raise = (value: Meaning): Meaning => (exponent ? raised(value, exponent, scope) : value);
  if (name === "exp") return raise(exponential(meaningOf(argument, scope)));
  if (name === "Tr") return raise(trace(termOf(argument, scope), index, scope));
  const [inside, outside] = name === "det" ? [termOf(argument, scope), []] : splitArgument(argument, scope);
  if (name === "log" && !/^(\d*|e)$/.test(index)) throw new MeaningError("the base of a logarithm must be a number");
  const value =
    name !== "log"
      ? elementary[name]!(inside)
      : /\d/.test(index)
        ? quotient(log(inside), log(number(BigInt(index))))
        : log(inside);
  return compose([raise(value), ...outside]);
}

export function raised(base: Meaning, exponentTree: Tree, scope: Scope): Meaning {
  const scalarT =
    isNamed(exponentTree, "T") &&
    lookUp(exponentTree as TreeOf<"symbol">, scope) &&
    isTerm(base) &&
    isScalar(base.shape);
  if (isNamed(exponentTree, "T") && !scalarT && isTerm(base)) return transpose(base);
  const exponent = termOf(exponentTree, scope);
  const value = rationalOf(exponent);
  if (!isTerm(base)) {
    if (value?.denominator !== 1n || value.numerator < 0n || value.numerator > 20n)
      throw new MeaningError("a superoperator can be raised only to a small whole power");
    return compose(Array<Meaning>(Number(value.numerator)).fill(base));
  }
  if (value) return power(base, value.numerator, value.denominator);
  return exp(product(exponent, log(requireScalar(base, "the base of a power whose exponent is not a number"))));
}

export function powerMeaning({ base, exponent }: TreeOf<"power">, scope: Scope): Meaning {
  if (base.kind !== "symbol") return raised(meaningOf(base, scope), exponent, scope);
  const entryOfBase = lookUp(base, scope);
  const isEuler =
    base.stem === "\\mathrm{e}" ||
    (isNamed(base, "e") && (!entryOfBase || rationalOf(termOf(exponent, scope)) === undefined));
  if (isEuler) return exponential(meaningOf(exponent, scope));
  if (entryOfBase?.kind === "symbol" && /qubit|spin/.test(entryOfBase.variable.kind)) {
    const along = (axis: string): Term => componentOf({ ...base, label: base.label, index: base.index + axis }, scope)!;
    if (isNamed(exponent, "x", "y", "z")) return along((exponent as TreeOf<"symbol">).stem);
    if (exponent.kind === "number" && exponent.digits === "2")
      return sum(...[..."xyz"].map((axis) => power(along(axis), 2)));
  }
  return raised(meaningOf(base, scope), exponent, scope);
}

/** lyapunov(A, D) is the X with AX + XAᵀ + D = 0, and riccati(A, G, Q) the stabilising X with AᵀX + XA + Q − XGX = 0. */
export function steadyMatrix(quadratic: boolean, args: readonly Term[]): Term {
  if (args.length !== (quadratic ? 3 : 2))
    throw new MeaningError(quadratic ? "riccati takes A, G and Q" : "lyapunov takes A and D");
  const zero = product(number(0), sum(...args));
  if (requireSquare(zero, "each argument of a steady state").shape.rows.length > 0)
    throw new MeaningError("a steady state needs explicit matrices of scalars");
  const [A, G, Q] = (quadratic ? args : [transpose(args[0]!), zero, args[1]!]).map((arg) => sum(arg, zero));
  return wrap({ op: "riccati" }, A!, G!, Q!);
}
