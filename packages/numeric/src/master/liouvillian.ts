// The master equation as a sparse real matrix. A Hermitian ρ has N² real coordinates: place (j, k) holds Re ρⱼₖ
// where j ≤ k, and Im ρₖⱼ where j > k.
import { InputError, requireMemory } from "../checks.js";
import { identity, Matrix } from "../linear/matrix.js";
import type { Triplets } from "../linear/sparse-lu.js";
import { allJumps, generatorOf, sizeOf, unravel, type System } from "../system.js";

export function toCoordinates(hermitian: Matrix): Float64Array {
  const { rows: size } = hermitian;
  const x = new Float64Array(size * size);
  hermitian.each((row, column, re, im) => (x[row * size + column] = row <= column ? re : -im));
  return x;
}

export function fromCoordinates(x: ArrayLike<number>, size: number): Matrix {
  return Matrix.build(size, size, (row, add) => {
    for (let k = 0; k < size; k++)
      add(
        k,
        x[Math.min(row, k) * size + Math.max(row, k)]!,
        Math.sign(k - row) * x[Math.max(row, k) * size + Math.min(row, k)]!,
      );
  });
}

export interface Liouvillian extends Triplets {
  readonly levels: number;
  /** Its largest entry, as the scale of its rates. */
  readonly scale: number;
}

export function liouvillian(system: System): Liouvillian {
  const levels = sizeOf(system);
  const generator = generatorOf(unravel(system, levels, 0, 0));
  if (![generator.decay, ...allJumps(generator)].every(({ isConstant }) => isConstant))
    throw new InputError([], "a steady state needs a system that does not depend on time");
  const [damping, one] = [generator.decay.at(0).scale(-1), identity(levels)];
  const pairs = [[damping, one], [one, damping], ...allJumps(generator).map((jump) => [jump.at(0), jump.at(0)])] as [
    Matrix,
    Matrix,
  ][];
  const most = pairs.reduce((total, [a, b]) => total + 4 * a.indices.length * b.indices.length, 0);
  requireMemory(16 * most, `the master equation of ${levels} levels as a matrix`);
  const [rows, columns, values] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  let count = 0;
  const add = (row: number, column: number, value: number): void => {
    if (value === 0) return;
    rows[count] = row;
    columns[count] = column;
    values[count++] = value;
  };
  // (AρB†)ⱼₖ = Σ Aⱼₘ ρₘₙ B*ₖₙ.
  for (const [A, B] of pairs) {
    for (let j = 0; j < levels; j++) {
      for (let first = A.starts[j]!; first < A.starts[j + 1]!; first++) {
        for (let k = j; k < levels; k++) {
          for (let second = B.starts[k]!; second < B.starts[k + 1]!; second++) {
            const m = A.indices[first]!;
            const n = B.indices[second]!;
            const re =
              A.values[2 * first]! * B.values[2 * second]! + A.values[2 * first + 1]! * B.values[2 * second + 1]!;
            const im =
              A.values[2 * first + 1]! * B.values[2 * second]! - A.values[2 * first]! * B.values[2 * second + 1]!;
            const real = Math.min(m, n) * levels + Math.max(m, n);
            const imaginary = Math.max(m, n) * levels + Math.min(m, n);
            add(j * levels + k, real, re);
            add(j * levels + k, imaginary, -im * Math.sign(n - m));
            if (j === k) continue;
            add(k * levels + j, real, im);
            add(k * levels + j, imaginary, re * Math.sign(n - m));
          }
        }
      }
    }
  }
  let scale = 0;
  for (let at = 0; at < count; at++) scale = Math.max(scale, Math.abs(values[at]!));
  return {
    size: levels * levels,
    rows: rows.subarray(0, count),
    columns: columns.subarray(0, count),
    values: values.subarray(0, count),
    levels,
    scale: scale || 1,
  };
}
