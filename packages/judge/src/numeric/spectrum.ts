import type { Matrix } from "./matrix.js";

/** Whether M + shift is positive definite, by Cholesky's method. */
function isDefinite(entries: readonly (readonly (readonly [number, number])[])[], shift: number): boolean {
  const lower = entries.map((row) => row.map(([re, im]): [number, number] => [re, im]));
  return lower.every((row, j) => {
    for (let k = 0; k <= j; k++) {
      let [re, im] = row[k]!;
      for (let m = 0; m < k; m++) {
        const [[a, b], [c, d]] = [row[m]!, lower[k]![m]!];
        [re, im] = [re - a * c - b * d, im - b * c + a * d];
      }
      if (k === j && re + shift <= 0) return false;
      row[k] = k === j ? [Math.sqrt(re + shift), 0] : [re / lower[k]![k]![0], im / lower[k]![k]![0]];
    }
    return true;
  });
}

/**
 * The lowest eigenvalue in units of the largest entry, to about 10⁻⁹; for a scalar, its sign.
 * It is 0 where it cannot be told from zero, and −∞ for a matrix that is not Hermitian.
 */
export function lowestEigenvalue(matrix: Matrix): number {
  if (matrix.isNegligible) return 0;
  const skew = matrix.height === matrix.width ? matrix.minus(matrix.adjoint()) : matrix;
  if (!skew.isNegligible && skew.size > matrix.size - 30) return -Infinity;
  const entries = matrix.toDoubles(matrix.size);
  if (matrix.height === 1) return Math.sign(entries[0]![0]![0]);
  let [low, high] = [-2 * matrix.height, 2 * matrix.height];
  for (let k = 0; k < 40; k++)
    [low, high] = isDefinite(entries, -(low + high) / 2) ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return Math.abs(low) < Math.max(1e-9, 2 ** (matrix.error - matrix.size + 12)) ? 0 : low;
}
