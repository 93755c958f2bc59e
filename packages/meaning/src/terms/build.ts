// Makes terms, checking their shapes. Nothing is simplified.
import type { PrimitiveFunction } from "@qderive/syntax/internal";
import type { Ambiguity } from "../claim/remarks.js";
import { ifMeaningful, problem, type Role } from "../problem.js";
import {
  braFactors,
  flipped,
  isScalar,
  isSquare,
  ketFactors,
  productShape,
  scalarShape,
  sumShape,
  tensorFactors,
  withArray,
} from "./shape.js";
import { makeTerm, type Fraction, type Operation, type Shape, type SymbolTerm, type Term } from "./term.js";
import { polynomialDegree } from "./traverse.js";
import { baseFactor, boundVariable, CONTINUUM, isOfSort, REAL, step, traitsOf, type Variable } from "./variable.js";

export function fraction(numerator: bigint | number, denominator: bigint | number = 1n): Fraction {
  let [a, b] = [BigInt(numerator), BigInt(denominator)];
  while (b !== 0n) [a, b] = [b, a % b];
  const common = (a < 0n ? -a : a) * (denominator < 0 ? -1n : 1n);
  return { numerator: BigInt(numerator) / common, denominator: BigInt(denominator) / common };
}

export function number(numerator: bigint | number, denominator: bigint | number = 1n): Term {
  return makeTerm({ op: "number", value: fraction(numerator, denominator) }, [], scalarShape);
}

export function constant(op: "i" | "pi" | "infinity"): Term {
  return makeTerm({ op }, [], scalarShape);
}

export function operatorShape(factor: string): Shape {
  return { rows: [factor], columns: [factor] };
}

export function variableTerm(variable: Variable, shape?: Shape): SymbolTerm {
  const { kind, factor } = variable;
  const operator = isOfSort(kind, "operator") || traitsOf(variable).names === "lowering";
  const own =
    isOfSort(kind, "vector") || (kind === "wiener" && factor === REAL)
      ? { rows: [factor], columns: [] }
      : operator
        ? operatorShape(factor)
        : scalarShape;
  return makeTerm({ op: "variable", variable }, [], shape ?? own) as SymbolTerm;
}

export function dt(): Term {
  return variableTerm(step);
}

/** A term of the same shape as its first argument. */
export function wrap(operation: Operation, ...args: Term[]): Term {
  return makeTerm(operation, args, args[0]!.shape);
}

export function isZero(term: Term): boolean {
  return term.op === "number" && term.value.numerator === 0n;
}

/** A zero and a remainder fit any shape. */
function fitsAnyShape(term: Term): boolean {
  return (
    isZero(term) ||
    term.op === "remainder" ||
    (term.op === "product" && isScalar(term.shape) && term.args.some(fitsAnyShape))
  );
}

export function sum(...terms: Term[]): Term {
  if (terms.length <= 1) return terms[0] ?? number(0);
  const shapes = terms.filter((term) => !fitsAnyShape(term)).map(({ shape }) => shape);
  return makeTerm({ op: "sum" }, terms, shapes.length ? shapes.reduce(sumShape) : scalarShape);
}

/** Where a stretch that multiplies out to a scalar on some factor begins: ⟨a|…|b⟩, or a row times a column. */
function innerProductStart(factors: readonly Term[], end: number): number {
  const { shape } = factors[end]!;
  const kets = ketFactors(shape);
  const column = shape.array?.[1] === 1;
  for (let at = end - 1; at >= 0; at--) {
    const other = factors[at]!.shape;
    if (braFactors(other).some((factor) => kets.includes(factor)) || (column && other.array?.[0] === 1)) return at;
  }
  return -1;
}

export function product(...given: Term[]): Term {
  if (given.length <= 1) return given[0] ?? number(1);
  for (let end = 1; end < given.length; end++) {
    const start = innerProductStart(given, end);
    if (start >= 0 && end - start + 1 < given.length)
      return product(...given.slice(0, start), product(...given.slice(start, end + 1)), ...given.slice(end + 1));
  }
  return makeTerm({ op: "product" }, given, given.map(({ shape }) => shape).reduce(productShape));
}

export function negate(term: Term): Term {
  return product(number(-1), term);
}

export function difference(a: Term, b: Term): Term {
  return sum(a, negate(b));
}

export function requireScalar(term: Term, role: Role): Term {
  if (!isScalar(term.shape)) throw problem("not-scalar", { role, shape: term.shape });
  return term;
}

export function requireSquare(term: Term, role: Role): Term {
  if (!isSquare(term.shape)) throw problem("not-square", { role, shape: term.shape });
  return term;
}

export function power(base: Term, numerator: bigint | number, denominator: bigint | number = 1n): Term {
  const exponent = fraction(numerator, denominator);
  if (exponent.numerator < 0n && rationalOf(base)?.numerator === 0n) throw problem("division-by-zero");
  return wrap({ op: "power", exponent }, requireSquare(base, exponent.denominator === 1n ? "base" : "radicand"));
}

export function quotient(numerator: Term, denominator: Term): Term {
  if (!isScalar(denominator.shape) && !isScalar(numerator.shape)) {
    throw problem("quotient-of-operators");
  }
  return product(numerator, power(denominator, -1));
}

export function exp(argument: Term): Term {
  return wrap({ op: "exp" }, requireSquare(argument, "exponent"));
}

export function primitive(name: PrimitiveFunction, argument: Term): Term {
  return wrap(
    { op: "function", name },
    (name === "ln" ? requireSquare : requireScalar)(argument, { argumentOf: name }),
  );
}

export function adjoint(term: Term): Term {
  return makeTerm({ op: "adjoint" }, [term], flipped(term.shape));
}

export function entry(matrix: Term, row: number, column: number): Term {
  return matrix.shape.array ? makeTerm({ op: "entry", row, column }, [matrix], withArray(matrix.shape, 1, 1)) : matrix;
}

export function array(rows: readonly (readonly Term[])[]): Term {
  const entries = rows.flat();
  if (entries.some(({ shape }) => shape.array)) throw problem("matrix-in-matrix");
  return entries.length === 1
    ? entries[0]!
    : makeTerm({ op: "array" }, entries, withArray(sum(...entries).shape, rows.length, rows[0]!.length));
}

export function tabulate(rows: number, columns: number, at: (row: number, column: number) => Term): Term {
  return array(
    Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => at(row, column))),
  );
}

/** Transposes an explicit matrix, but not the quantum operators that are its entries. */
export function transpose(term: Term): Term {
  const { array: size } = term.shape;
  const real = tensorFactors(term.shape).every((factor) => baseFactor(factor) === REAL);
  if (size)
    return tabulate(size[1], size[0], (row, column) =>
      real ? transpose(entry(term, column, row)) : entry(term, column, row),
    );
  return isScalar(term.shape)
    ? term
    : makeTerm({ op: "transpose", factors: tensorFactors(term.shape) }, [term], flipped(term.shape));
}

export function conjugate(term: Term): Term {
  return transpose(adjoint(term));
}

/** [A, B] for sign −1 and {A, B} for +1. Of a column and a row it is the matrix of the brackets of their entries. */
export function bracket(a: Term, b: Term, sign: 1 | -1): Term {
  const [column, row] = [a.shape.array, b.shape.array];
  if (column?.[1] === 1 && row?.[0] === 1)
    return tabulate(column[0], row[1], (j, k) => bracket(entry(a, j, 0), entry(b, 0, k), sign));
  if (sign < 0 && [a, b].every(holdsField)) {
    const isLinear = [a, b].every((side) => polynomialDegree(side, ({ op }) => op === "field") === 1);
    const rest = tensorFactors(product(a, b).shape).filter((factor) => factor !== CONTINUUM || !isLinear);
    return makeTerm({ op: "contraction", mean: false }, [a, b], { rows: rest, columns: rest });
  }
  if (ketFactors(a.shape).includes(REAL) && braFactors(b.shape).includes(REAL)) return product(number(1 + sign), a, b);
  return sum(product(a, b), sign > 0 ? product(b, a) : negate(product(b, a)));
}

/** The value of a term that is plain arithmetic on small numbers. */
export function rationalOf(term: Term): Fraction | undefined {
  if (term.op === "number") return term.value;
  if (!["sum", "product", "power", "named", "either"].includes(term.op) || term.depth > 12) return undefined;
  const values = term.args.map(rationalOf);
  if (!values.every((value) => value !== undefined)) return undefined;
  if (term.op === "sum")
    return values.reduce((a, b) =>
      fraction(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator),
    );
  if (term.op === "product")
    return values.reduce((a, b) => fraction(a.numerator * b.numerator, a.denominator * b.denominator));
  const { numerator, denominator } = values[0]!;
  if (term.op !== "power")
    return values.every((value) => value.numerator === numerator && value.denominator === denominator)
      ? values[0]
      : undefined;
  const count = term.exponent.numerator;
  const size = count < 0n ? -count : count;
  if (
    term.exponent.denominator !== 1n ||
    size * BigInt(`${numerator}${denominator}`.length) > 400n ||
    (count < 0n && numerator === 0n)
  )
    return undefined;
  return count < 0n
    ? fraction(denominator ** size, numerator ** size)
    : fraction(numerator ** size, denominator ** size);
}

export function integerOf(term: Term): number | undefined {
  const value = rationalOf(term);
  return value?.denominator === 1n ? Number(value.numerator) : undefined;
}

/** The usual reading, with the others that a refutation must hold for too. */
export function either(note: Ambiguity, usual: Term, ...others: (() => Term)[]): Term {
  const alternatives = others.flatMap((other) => {
    const fitting = ifMeaningful(() => {
      const own = other();
      sumShape(usual.shape, own.shape);
      return own;
    });
    return fitting && fitting !== usual ? [fitting] : [];
  });
  return alternatives.length > 0 ? wrap({ op: "either", note }, usual, ...new Set(alternatives)) : usual;
}

/** O(size), or o(size). */
export function makeRemainder(size: Term, little: boolean): Term {
  return makeTerm({ op: "remainder", little, inherited: false }, [size], scalarShape);
}

/** +1 for ∞, −1 for −∞, and 0 for anything else. */
export function infinitySign(term: Term): number {
  if (term.op === "infinity") return 1;
  return term.op === "product" && term.args.length === 2 && integerOf(term.args[0]!) === -1
    ? -infinitySign(term.args[1]!)
    : 0;
}

export function makeDelta(argument: Term): Term {
  return makeTerm({ op: "delta" }, [requireScalar(argument, { argumentOf: "δ" })], scalarShape);
}

export function holdsField({ shape }: Term): boolean {
  return shape.rows.includes(CONTINUUM);
}

export function modulus(value: Term): Term {
  return power(requireScalar(product(adjoint(value), value), "modulus"), 1, 2);
}

/** The sign of a real number other than zero. */
export function sign(value: Term): Term {
  return quotient(value, modulus(value));
}

/** The derivative at h = 0 of what `shifted` gives for h. */
export function derivativeAlong(shifted: (h: Term) => Term): Term {
  const bound = boundVariable();
  return wrap({ op: "derivative", bound }, shifted(variableTerm(bound)));
}
