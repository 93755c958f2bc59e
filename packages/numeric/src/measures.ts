// What can be read off a state. Each function takes a ket or a density matrix.
import { InputError, whole } from "./checks.js";
import { eigh, hermitianFunction } from "./linear/functions.js";
import type { Complex } from "./linear/mathjs.js";
import { hermitianParts, Matrix, square, type MatrixLike } from "./linear/matrix.js";
import { densityMatrix } from "./states.js";

export function expectation(operator: MatrixLike, state: MatrixLike): Complex {
  const given = Matrix.from(state, ["state"]);
  const applied = square(operator, ["operator"], given.rows).times(given);
  return (given.columns === 1 ? given.dagger().times(applied) : applied).trace();
}

/** The state of the factors at the positions in `keep`, in a tensor product of the given dimensions. */
export function partialTrace(state: MatrixLike, dimensions: readonly number[], keep: readonly number[]): Matrix {
  const rho = densityMatrix(state);
  const total = dimensions.reduce((a, b) => a * b, 1);
  if (total !== rho.rows) throw new InputError(["dimensions"], `must multiply to ${rho.rows}, but they give ${total}`);
  keep.forEach((position, at) => whole(position, 0, dimensions.length - 1, ["keep", at]));
  if (new Set(keep).size < keep.length) throw new InputError(["keep"], "must not name a factor twice");
  const digit = (index: number, position: number): number =>
    Math.floor(index / dimensions.slice(position + 1).reduce((a, b) => a * b, 1)) % dimensions[position]!;
  const indexOver = (positions: readonly number[]): number[] =>
    Array.from({ length: total }, (_, index) =>
      positions.reduce((sum, position) => sum * dimensions[position]! + digit(index, position), 0),
    );
  const [kept, traced] = [
    indexOver(keep),
    indexOver([...dimensions.keys()].filter((position) => !keep.includes(position))),
  ];
  const size = keep.reduce((product, position) => product * dimensions[position]!, 1);
  const data = new Float64Array(2 * size * size);
  rho.each((row, column, re, im) => {
    if (traced[row] !== traced[column]) return;
    data[2 * (kept[row]! * size + kept[column]!)]! += re;
    data[2 * (kept[row]! * size + kept[column]!) + 1]! += im;
  });
  return Matrix.fromDense(size, size, data);
}

/** Tr ρ². */
export function purity(state: MatrixLike): number {
  return densityMatrix(state).values.reduce((total, part) => total + part * part, 0);
}

/** (Tr √(√ρ σ √ρ))², which is |⟨ψ|φ⟩|² for kets. */
export function fidelity(first: MatrixLike, second: MatrixLike): number {
  const [a, b] = [Matrix.from(first), Matrix.from(second)];
  if (a.columns === 1 || b.columns === 1)
    return a.columns === 1 ? expectation(densityMatrix(b), a).re : expectation(a, b).re;
  // Rounding leaves eigenvalues of 10⁻¹⁷, whose roots would show.
  const root = (value: number): number => (value > 1e-15 ? Math.sqrt(value) : 0);
  const half = hermitianFunction(a, root);
  return eigh(hermitianParts(half.times(b, half))[0]).values.reduce((total, value) => total + root(value), 0) ** 2;
}

/** ½ Tr|ρ − σ|. */
export function traceDistance(first: MatrixLike, second: MatrixLike): number {
  return eigh(hermitianParts(densityMatrix(first).minus(densityMatrix(second)))[0]).values.reduce(
    (total, value) => total + Math.abs(value) / 2,
    0,
  );
}

/** W(q, p) of one oscillator, with ∫W dq dp = 1. There is a row for each p, and in it a value for each q. */
export function wigner(state: MatrixLike, qs: readonly number[], ps: readonly number[]): number[][] {
  const rho = densityMatrix(state);
  const [size, data] = [rho.rows, rho.toDense()];
  const at = (q: number, p: number): number => {
    const [x, angle] = [2 * (q * q + p * p), Math.atan2(p, q)];
    let [total, start] = [0, Math.exp(-x / 2)];
    for (let k = 0; k < size; start *= Math.sqrt(x / ++k)) {
      // The Laguerre functions √(n!/(n + k)!) x^{k/2} e^{−x/2} Lₙᵏ(x), which stay below one.
      for (let [n, previous, current] = [0, 0, start]; n + k < size; n++) {
        const entry = 2 * (n * size + n + k);
        total +=
          (k ? 2 : 1) *
          (n % 2 ? -1 : 1) *
          current *
          (data[entry]! * Math.cos(k * angle) - data[entry + 1]! * Math.sin(k * angle));
        [previous, current] = [
          current,
          ((2 * n + k + 1 - x) * current - Math.sqrt(n * (n + k)) * previous) / Math.sqrt((n + 1) * (n + k + 1)),
        ];
      }
    }
    return total / Math.PI;
  };
  return ps.map((p) => qs.map((q) => at(q, p)));
}
