// Two-time correlations by the quantum regression theorem, and spectra from the resolvent.
import { between, finite, increasing } from "../checks.js";
import type { Complex } from "../linear/mathjs.js";
import { hermitianParts, I, Matrix, square, type MatrixLike } from "../linear/matrix.js";
import { factorSparse } from "../linear/sparse-lu.js";
import { expectation } from "../measures.js";
import { densityMatrix, physicalState } from "../states.js";
import type { System } from "../system.js";
import { propagate } from "./evolve.js";
import { fromCoordinates, liouvillian, toCoordinates } from "./liouvillian.js";
import { slowestRate, steadyState } from "./steady.js";

export interface CorrelationOptions {
  /** The state at `time`. The default is the steady state. */
  readonly state?: MatrixLike;
  /** The earlier of the two times. The default is 0. */
  readonly time?: number;
  /** An operator C to stand on the left, for ⟨C(t) A(t + τ) B(t)⟩. */
  readonly left?: MatrixLike;
  readonly tolerance?: number;
}

/** ⟨A(t + τ) B(t)⟩ = Tr[A e^{𝓛τ}(Bρ)], for rising delays τ ≥ 0. */
export function correlation(
  system: System,
  A: MatrixLike,
  B: MatrixLike,
  delays: ArrayLike<number>,
  options: CorrelationOptions = {},
): Complex[] {
  const { state, time = 0, left, tolerance } = options;
  const [later, list] = [square(A, ["A"]), increasing(delays, ["delays"])];
  between(list[0], 0, Infinity, ["delays", 0]);
  const rho = state ? densityMatrix(physicalState(state, later.rows, ["state"])) : steadyState(system);
  const start = square(B, ["B"], later.rows).times(rho, ...(left ? [left] : []));
  const times = [...(list[0] === 0 ? [] : [0]), ...list].map((delay) => time + delay);
  return propagate(system, start, times, { tolerance })
    .slice(-list.length)
    .map((operator) => later.times(operator).trace());
}

/**
 * S(ω) = ∫ ⟨δc†(τ) δc(0)⟩ e^{−iωτ} dτ over all τ, in the steady state, with δc = c − ⟨c⟩.
 * Each frequency is one direct solve, so no window or sampling rate spoils the tails.
 */
export function spectrum(system: System, operator: MatrixLike, frequencies: ArrayLike<number>): number[] {
  const [rho, real] = [steadyState(system), liouvillian(system)];
  const c = square(operator, ["operator"], real.levels);
  const [even, odd] = hermitianParts(c.times(rho).minus(rho.scale(expectation(c, rho)))).map(toCoordinates);
  const source = Float64Array.from({ length: 2 * real.size }, (_, at) => -(at % 2 ? odd : even)![at >> 1]!);
  // Each entry stands once for X and once for Y, and the entries that ω couples them with come last.
  const [size, coupled] = [2 * real.size, 2 * real.values.length];
  const places = (own: Int32Array, flip: number): Int32Array =>
    Int32Array.from({ length: coupled + size }, (_, k) =>
      k < coupled ? 2 * own[k >> 1]! + (k % 2) : (k - coupled) ^ flip,
    );
  const doubled = {
    size,
    rows: places(real.rows, 0),
    columns: places(real.columns, 1),
    values: new Float64Array(coupled + size).map((_, k) => real.values[k >> 1] ?? 0),
  };
  return Array.from(frequencies, (omega, at) => {
    finite(omega, ["frequencies", at]);
    // (𝓛 − iω)(X + iY) = −source, as a real system in the Hermitian X and Y.
    for (let k = 0; k < size; k++) doubled.values[coupled + k] = k % 2 ? -omega : omega;
    const solution = factorSparse(doubled, slowestRate * real.scale)(source);
    const [X, Y] = [0, 1].map((parity) =>
      fromCoordinates(
        solution.filter((_, k) => k % 2 === parity),
        real.levels,
      ),
    ) as [Matrix, Matrix];
    const response = X.plus(Y.scale(I));
    return (
      2 *
      c
        .dagger()
        .times(response.minus(rho.scale(response.trace())))
        .trace().re
    );
  });
}
