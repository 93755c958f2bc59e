// The value of each primitive function, at the working precision.
import type { PrimitiveFunction } from "@qderive/meaning/core";
import { arithmetic } from "./arithmetic.js";
import { cleaned, exponential, imaginaryUnit, inverse, logarithm, pi, squareRoot } from "./functions.js";
import { addLogs, Matrix } from "./matrix.js";

/** arctan x = (i/2) [ln(1 − ix) − ln(1 + ix)]. */
function arcTangent(value: Matrix): Matrix {
  const turned = value.scale(imaginaryUnit());
  const one = Matrix.ratio(1);
  return logarithm(one.minus(turned))
    .minus(logarithm(one.plus(turned)))
    .scale(imaginaryUnit())
    .shifted(-1);
}

/** erf x = (2/√π) e^{−x²} Σₖ 2ᵏ x^{2k+1}/(2k + 1)!!, whose terms have one sign for a real x. */
function errorFunction(given: Matrix): Matrix {
  const x = cleaned(given);
  const square = x.times(x);
  const [entry] = x.rows[0]!;
  // Beyond x² = bits, 1 − |erf x| < e^{−x²} is below the precision.
  if (entry?.im === 0n && 2 ** square.size > arithmetic.bits && !x.isNegligible)
    return Matrix.ratio(entry.re < 0n ? -1 : 1).withError(-arithmetic.bits);
  let [total, term] = [x, x];
  for (let k = 1; k < 2 ** (square.size + 1) || term.size > total.size - arithmetic.bits; k++) {
    term = term.times(square).scale(Matrix.ratio(2, 2 * k + 1));
    total = total.plus(term);
  }
  const series = total.withError(addLogs(total.error, term.size + 1));
  return series
    .times(exponential(square.negate()))
    .times(inverse(squareRoot(pi())))
    .shifted(1);
}

export const primitives: Readonly<Record<PrimitiveFunction, (value: Matrix) => Matrix>> = {
  ln: logarithm,
  arctan: arcTangent,
  erf: errorFunction,
};
