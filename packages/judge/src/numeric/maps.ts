// A linear map on small matrices as one matrix, which can be inverted and exponentiated.
import { AbstainError } from "./arithmetic.js";
import { Matrix } from "./matrix.js";

export const LARGEST_MAP = 64;

/** The entries as one column. */
export function flattened(matrix: Matrix): Matrix {
  return matrix.rearranged(matrix.height * matrix.width, 1, (j, k) => [[j * matrix.width + k, 0]]);
}

export function unflattened(column: Matrix, { height, width }: Matrix): Matrix {
  return column.rearranged(height, width, (at) => [[Math.floor(at / width), at % width]]);
}

/** The matrix of `apply` on operands of the size of `like`. */
export function matrixOfMap(apply: (operand: Matrix) => Matrix, { height, width }: Matrix): Matrix {
  const size = height * width;
  if (size > LARGEST_MAP) throw new AbstainError({ code: "too-many-rows", limit: LARGEST_MAP });
  return Array.from({ length: size }, (_, at) => {
    const unit = Matrix.fromCells(height, width, [[Math.floor(at / width), at % width, Matrix.ratio(1)]]);
    return flattened(apply(unit)).rearranged(size, size, (row) => [[row, at]]);
  }).reduce((a, b) => a.plus(b));
}
