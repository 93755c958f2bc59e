// Sparse operators whose entries can be refilled, and their action on dense states. Nothing here allocates in a step.
import { Matrix } from "../linear/matrix.js";
import type { TimeDependent, VaryingTerm } from "./varying.js";

/** Σₖ weights[k] · matrices[k], on the union of their patterns. */
export class Sampled {
  readonly size: number;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
  readonly weights: Float64Array;
  /** For each term, the place of each of its entries. */
  readonly places: readonly Int32Array[];
  private readonly constant: boolean;

  constructor(
    size: number,
    readonly terms: readonly VaryingTerm[],
  ) {
    const pattern = Matrix.build(size, size, (row, add) =>
      terms.forEach(({ matrix }) => matrix.eachInRow(row, (column) => add(column, 1, 0))),
    );
    [this.size, this.starts, this.indices, this.values] = [size, pattern.starts, pattern.indices, pattern.values];
    this.places = terms.map(({ matrix }) => {
      const places: number[] = [];
      matrix.each((row, column) => places.push(pattern.indices.indexOf(column, pattern.starts[row])));
      return Int32Array.from(places);
    });
    this.weights = new Float64Array(terms.length).fill(1);
    this.constant = terms.every(({ weight }) => !weight);
    this.fill();
  }

  static of(operator: TimeDependent): Sampled {
    return new Sampled(operator.size, operator.terms);
  }

  static constant(matrix: Matrix): Sampled {
    return new Sampled(matrix.rows, [{ matrix }]);
  }

  fill(): void {
    const { values } = this;
    values.fill(0);
    for (let k = 0; k < this.terms.length; k++) {
      const own = this.terms[k]!.matrix.values;
      const places = this.places[k]!;
      const weight = this.weights[k]!;
      for (let at = 0; at < places.length; at++) {
        values[2 * places[at]!]! += weight * own[2 * at]!;
        values[2 * places[at]! + 1]! += weight * own[2 * at + 1]!;
      }
    }
  }

  at(time: number): this {
    if (this.constant) return this;
    for (let k = 0; k < this.terms.length; k++) this.weights[k] = this.terms[k]!.weight?.(time) ?? 1;
    this.fill();
    return this;
  }

  /** out += scale · A x, where x has `width` columns. */
  addLeft(x: Float64Array, width: number, scale: number, out: Float64Array): void {
    const { size, starts, indices, values } = this;
    for (let row = 0; row < size; row++) {
      for (let at = starts[row]!; at < starts[row + 1]!; at++) {
        const re = scale * values[2 * at]!;
        const im = scale * values[2 * at + 1]!;
        for (
          let from = 2 * indices[at]! * width, to = 2 * row * width, end = to + 2 * width;
          to < end;
          from += 2, to += 2
        ) {
          out[to]! += re * x[from]! - im * x[from + 1]!;
          out[to + 1]! += re * x[from + 1]! + im * x[from]!;
        }
      }
    }
  }

  /** out += scale · x A†, for a square x. */
  addRight(x: Float64Array, scale: number, out: Float64Array): void {
    const { size, starts, indices, values } = this;
    for (let base = 0; base < 2 * size * size; base += 2 * size) {
      for (let row = 0; row < size; row++) {
        let re = 0;
        let im = 0;
        for (let at = starts[row]!; at < starts[row + 1]!; at++) {
          const from = base + 2 * indices[at]!;
          re += values[2 * at]! * x[from]! + values[2 * at + 1]! * x[from + 1]!;
          im += values[2 * at]! * x[from + 1]! - values[2 * at + 1]! * x[from]!;
        }
        out[base + 2 * row]! += scale * re;
        out[base + 2 * row + 1]! += scale * im;
      }
    }
  }

  /** out += scale · A ρ A†, or for a ket out += scale · A ψ. */
  addAction(state: Float64Array, scale: number, scratch: Float64Array, out: Float64Array): void {
    if (isKet(state, this.size)) return this.addLeft(state, 1, scale, out);
    this.addLeft(state, this.size, 1, scratch.fill(0));
    this.addRight(scratch, scale, out);
  }

  /** Re Tr[A ρ], or Re ⟨ψ|A|ψ⟩. */
  mean(state: Float64Array): number {
    const { size, starts, indices, values } = this;
    const ket = isKet(state, size);
    let total = 0;
    for (let row = 0; row < size; row++) {
      for (let at = starts[row]!; at < starts[row + 1]!; at++) {
        const from = 2 * (ket ? indices[at]! : indices[at]! * size + row);
        const re = values[2 * at]! * state[from]! - values[2 * at + 1]! * state[from + 1]!;
        total += ket
          ? re * state[2 * row]! +
            (values[2 * at]! * state[from + 1]! + values[2 * at + 1]! * state[from]!) * state[2 * row + 1]!
          : re;
      }
    }
    return total;
  }
}

export function isKet(state: Float64Array, size: number): boolean {
  return state.length === 2 * size;
}

/** Tr ρ, or ⟨ψ|ψ⟩. */
export function weightOf(state: Float64Array, size: number): number {
  let total = 0;
  if (isKet(state, size))
    for (let at = 0; at < state.length; at += 2) total += state[at]! * state[at]! + state[at + 1]! * state[at + 1]!;
  else for (let k = 0; k < size; k++) total += state[2 * k * (size + 1)]!;
  return total;
}

/** Writes the normalised `source` to `state`, and returns the weight that it had. A zero weight changes nothing. */
export function normaliseInto(state: Float64Array, source: Float64Array, size: number): number {
  const weight = weightOf(source, size);
  const factor = isKet(source, size) ? 1 / Math.sqrt(weight) : 1 / weight;
  if (weight > 0) for (let at = 0; at < source.length; at++) state[at] = source[at]! * factor;
  return weight;
}

export function stateMatrix(state: Float64Array, size: number): Matrix {
  return Matrix.fromDense(size, isKet(state, size) ? 1 : size, state);
}
