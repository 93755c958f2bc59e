// Sufficient conditions for an operator to be positive semidefinite.
import { conjugate } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { isAtLeastZero, isPositive } from "../scalar/sign.js";
import { adjoint } from "./adjoint.js";
import { findClosure, longestMinimalPolynomial } from "./closure.js";
import { compareLetters, isBra, type Letter } from "./letter.js";
import { MAIN, Operator } from "./operator.js";
import { generatorsOf } from "./systems.js";
import { isSquare } from "./trace.js";

/** A Hermitian X has no negative eigenvalue if the coefficients of its minimal polynomial alternate in sign. */
function bySpectrum(operator: Operator, strict: boolean): boolean {
  const closure = findClosure(Operator.one, (power) => power.times(operator), longestMinimalPolynomial(operator));
  if (!closure) return false;
  const alternated = closure.polynomial.toReversed().map((value, k) => (k % 2 ? value.negate() : value));
  return alternated.every(isAtLeastZero) && (!strict || isPositive(alternated.at(-1)!));
}

function spelled(letters: readonly Letter[]): Operator {
  return Operator.product(letters.map((one) => Operator.letters([one])));
}

const mostSquares = 40;

/** Takes away squares Y†PY from the top down, as a Cholesky factorisation does, until a constant is left. */
function bySquares(operator: Operator, strict: boolean): boolean {
  let rest = operator;
  for (let count = 0; count < mostSquares && !rest.asScalar; count++) {
    const terms = rest.local.map(([weight, letters]) => [weight, letters.flatMap(generatorsOf)] as const);
    const squares = terms
      .filter(([, letters]) => letters.length > 0 && isSquare(letters))
      .sort((a, b) => compareLetters(b[1], a[1]));
    const [weight, letters] = squares[0] ?? [];
    if (!weight || !letters || !isAtLeastZero(weight)) return false;
    const half = letters.length >> 1;
    const head = letters.slice(0, letters.length - half);
    const middle = spelled(head.slice(half));
    const row = terms.filter(
      ([, own]) => own.length <= letters.length && head.every((one, at) => own[at]?.key === one.key),
    );
    if (row.length > 1 && !isPositive(weight)) return false;
    // A Hermitian word such as x in x² + 2x is its own adjoint, and so is counted from both sides.
    const tail = Operator.sum(
      row.map(([own, whole]) => {
        const both =
          whole !== letters && adjoint(spelled(whole)).minus(spelled(whole)).isZero && conjugate(own).equals(own);
        return spelled(whole.slice(head.length)).scale(
          whole === letters ? Scalar.one : own.over(weight).times(both ? Scalar.of(1, 2) : Scalar.one),
        );
      }),
    );
    if (row.some(([, own]) => own.slice(head.length).some(isBra) !== letters.slice(head.length).some(isBra)))
      return false;
    rest = rest.minus(Operator.product([adjoint(tail), middle, tail]).scale(weight));
  }
  return rest.asScalar !== undefined && (strict ? isPositive(rest.asScalar) : isAtLeastZero(rest.asScalar));
}

export function isPositiveOperator(operator: Operator, strict: boolean): boolean {
  if (operator.asScalar) return strict ? isPositive(operator.asScalar) : isAtLeastZero(operator.asScalar);
  if (!adjoint(operator).minus(operator).isZero) return false;
  return (
    bySpectrum(operator, strict) ||
    (operator.factors.length === 1 &&
      bySquares(
        operator.moved(() => MAIN),
        strict,
      ))
  );
}
