// The value of each primitive function, at the working precision.
import type { PrimitiveFunction } from "@qderive/meaning/core";
import { imaginaryUnit, logarithm } from "./functions.js";
import { Matrix } from "./matrix.js";

/** arctan x = (i/2) [ln(1 − ix) − ln(1 + ix)]. */
function arcTangent(value: Matrix): Matrix {
  const turned = value.scale(imaginaryUnit());
  const one = Matrix.ratio(1);
  return logarithm(one.minus(turned))
    .minus(logarithm(one.plus(turned)))
    .scale(imaginaryUnit())
    .shifted(-1);
}

export const primitives: Readonly<Record<PrimitiveFunction, (value: Matrix) => Matrix>> = {
  ln: logarithm,
  arctan: arcTangent,
};
