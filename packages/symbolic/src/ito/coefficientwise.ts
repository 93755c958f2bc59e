// Integrals, sums and limits of operators in whose coefficients alone the variable stands.
import { UnsupportedError } from "../errors.js";
import { symbolsOf } from "../operator/letter.js";
import { Operator } from "../operator/operator.js";
import type { Atom } from "../scalar/atom.js";
import { integrateScalar, type End } from "../scalar/integrate.js";
import { UNIT } from "../scalar/monomial.js";
import { substitute } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { sumOver } from "../scalar/summation.js";
import { limitAtInfinity, scalarLimit } from "./limits.js";
import { integrateByResidues } from "./residues.js";

function eachCoefficient(operator: Operator, x: Atom, map: (value: Scalar) => Scalar): Operator {
  if (operator.allLetters.some((one) => symbolsOf(one).includes(x)))
    throw new UnsupportedError("an operator exponential or a state depends on the variable of integration");
  return operator.mapCoefficients((value) => map(value));
}

function integral(value: Scalar, x: Atom, from: End, to: End): Scalar {
  const isEven = (): boolean => substitute(value, new Map([[x, Scalar.atom(x).negate()]])).equals(value);
  const isHalf = typeof from !== "string" && from.isZero && to === "+infinity";
  if (from === "-infinity" && to === "+infinity") {
    const whole = integrateByResidues(value, x);
    if (whole) return whole;
  } else if (isHalf && value.atoms.every((atom) => atom === x || atom.kind === "exp" || !atom.symbols.has(x))) {
    const whole =
      [...value.numerator.collect(x).keys()].every((units) => units % UNIT === 0) &&
      isEven() &&
      integrateByResidues(value, x);
    if (whole) return whole.times(Scalar.of(1, 2));
  }
  return integrateScalar(value, x, from, to, (primitive, end, side) => scalarLimit(primitive, x, end, side));
}

/** Integrates over the real symbol x. */
export function integrate(operator: Operator, x: Atom, from: End, to: End): Operator {
  return eachCoefficient(operator, x, (value) => integral(value, x, from, to));
}

/** Sums over the whole number n. Without `to` the sum has no end. */
export function summation(operator: Operator, n: Atom, from: Scalar, to: Scalar | undefined): Operator {
  return eachCoefficient(operator, n, (value) => sumOver(value, n, from, to));
}

export function longTimeLimit(operator: Operator, t: Atom, end: End): Operator {
  return eachCoefficient(operator, t, (value) => limitAtInfinity(value, t, end));
}
