import { SolverError } from "../checks.js";
import type { Matrix } from "../linear/matrix.js";
import { factorSparse } from "../linear/sparse-lu.js";
import { uniformAt } from "../random.js";
import type { System } from "../system.js";
import { fromCoordinates, liouvillian } from "./liouvillian.js";

/** The master equation has several steady states, so the late state depends on the initial one. */
export class NotUniqueError extends SolverError {
  override readonly name = "NotUniqueError";

  /** `dimension` counts the independent stationary operators, up to 16. */
  constructor(readonly dimension: number) {
    super(
      `the steady state is not unique: the stationary operators span ${dimension < mostCounted ? "" : "at least "}${dimension} dimensions, so the late state depends on the initial one`,
    );
  }
}

const mostCounted = 16;
/** A mode that decays slower than this share of the fastest rate counts as stationary. */
export const slowestRate = 1e-13;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at]! * b[at]!;
  return total;
}

/** The ρ with 𝓛ρ = 0, by a direct sparse method. Throws `NotUniqueError` if there are several. */
export function steadyState(system: System): Matrix {
  const matrix = liouvillian(system);
  const shift = slowestRate * matrix.scale;
  const solve = factorSparse(matrix, shift);
  // −s(𝓛 − s)⁻¹ keeps what is stationary and damps the rest, so random starts reveal the kernel one vector at a time.
  const kernel: Float64Array[] = [];
  for (let start = 0; start < Math.min(mostCounted, matrix.size); start++) {
    let x: Float64Array = Float64Array.from({ length: matrix.size }, (_, at) => uniformAt(0, start, 0, at) - 0.5);
    let [gain, change] = [1, 1];
    for (let pass = 0; pass < 60 && (pass < 3 || change > 1e-26) && (pass < 2 || gain > 0.5); pass++) {
      const y = solve(x);
      for (const known of kernel)
        for (let at = 0, overlap = dot(known, y); at < y.length; at++) y[at]! -= overlap * known[at]!;
      const length = Math.sqrt(dot(y, y)) * (dot(x, y) < 0 ? -1 : 1);
      [gain, change] = [Math.abs(length) * shift, 0];
      for (let at = 0; at < y.length; at++) change += ((y[at]! /= length) - x[at]!) ** 2;
      x = y;
    }
    if (!(gain > 0.5)) break;
    kernel.push(x);
  }
  if (kernel.length > 1) throw new NotUniqueError(kernel.length);
  if (kernel.length === 0)
    throw new SolverError("no steady state was found; the rates may span too many orders of magnitude");
  const rho = fromCoordinates(kernel[0]!, matrix.levels);
  return rho.scale(1 / rho.trace().re);
}
