import type { Matrix } from "./matrix.js";

/** A row of a lower triangle, from its first entry that is not zero. Cholesky's factor has no entries before that either. */
interface Row {
  readonly first: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

function lowerTriangle(entries: readonly (readonly (readonly [number, number])[])[]): Row[] {
  return entries.map((row, j) => ({
    first: row.findIndex(([re, im], k) => k === j || re !== 0 || im !== 0),
    re: Float64Array.from(row.slice(0, j + 1), ([re]) => re),
    im: Float64Array.from(row.slice(0, j + 1), ([, im]) => im),
  }));
}

/** Whether M + shift is positive definite, by Cholesky's method: L_jk = (M_jk − Σ_m L_jm L_km*) / L_kk. */
function isDefinite(triangle: readonly Row[], shift: number): boolean {
  const lower = triangle.map(({ first, re, im }) => ({ first, re: re.slice(), im: im.slice() }));
  return lower.every((row, j) => {
    for (let k = row.first; k <= j; k++) {
      const other = lower[k]!;
      let [re, im] = [row.re[k]!, row.im[k]!];
      for (let m = Math.max(row.first, other.first); m < k; m++) {
        re -= row.re[m]! * other.re[m]! + row.im[m]! * other.im[m]!;
        im -= row.im[m]! * other.re[m]! - row.re[m]! * other.im[m]!;
      }
      if (k === j && re + shift <= 0) return false;
      row.re[k] = k === j ? Math.sqrt(re + shift) : re / other.re[k]!;
      row.im[k] = k === j ? 0 : im / other.re[k]!;
    }
    return true;
  });
}

const RESOLUTION = 1e-9;

/**
 * The lowest eigenvalue in units of the largest entry, to the resolution; for a scalar, its sign.
 * It is 0 where it cannot be told from zero, and −∞ for a matrix that is not Hermitian.
 */
export function lowestEigenvalue(matrix: Matrix): number {
  if (matrix.isNegligible) return 0;
  const skew = matrix.height === matrix.width ? matrix.minus(matrix.adjoint()) : matrix;
  if (!skew.isNegligible && skew.size > matrix.size - 30) return -Infinity;
  const entries = matrix.toDoubles(matrix.size);
  if (matrix.height === 1) return Math.sign(entries[0]![0]![0]);
  const triangle = lowerTriangle(entries);
  let [low, high] = [-2 * matrix.height, 2 * matrix.height];
  while (high - low > RESOLUTION / 10)
    [low, high] = isDefinite(triangle, -(low + high) / 2) ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return Math.abs(low) < Math.max(RESOLUTION, 2 ** (matrix.error - matrix.size + 12)) ? 0 : low;
}
