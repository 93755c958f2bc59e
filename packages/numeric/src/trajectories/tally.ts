// Running sums over trajectories. They are exact, so the result does not depend on the order of adding or merging.
import type { Estimate } from "../observe.js";

/** Adds to a sum that is kept as non-overlapping doubles (Shewchuk's expansion). */
function grow(partials: number[], value: number): void {
  let kept = 0;
  for (let at = 0; at < partials.length; at++) {
    const partial = partials[at]!;
    const sum = value + partial;
    const absorbed = sum - value;
    const error = value - (sum - absorbed) + (partial - absorbed);
    if (error !== 0) partials[kept++] = error;
    value = sum;
  }
  partials[kept] = value;
  if (partials.length > kept + 1) partials.length = kept + 1;
}

/** The sum times 2^1074, which is a whole number. */
function exactly(partials: readonly number[]): bigint {
  const view = new DataView(new ArrayBuffer(8));
  return partials.reduce((total, partial) => {
    view.setFloat64(0, Math.abs(partial));
    const bits = view.getBigUint64(0);
    const size = bits >> 52n === 0n ? bits : ((bits & ((1n << 52n) - 1n)) | (1n << 52n)) << ((bits >> 52n) - 1n);
    return partial < 0 ? total - size : total + size;
  }, 0n);
}

/** value/2^bits, as a double. */
function rounded(value: bigint, bits: number): number {
  const drop = Math.max(0, value.toString(16).length * 4 - 120);
  const exponent = drop - bits;
  return Number(value / (1n << BigInt(drop))) * 2 ** Math.ceil(exponent / 2) * 2 ** Math.floor(exponent / 2);
}

export interface TallyData {
  readonly count: number;
  /** For each cell, the partial sums of the values, and then those of their squares. */
  readonly sums: readonly (readonly number[])[];
}

export class Tally implements TallyData {
  count = 0;
  readonly sums: number[][];

  constructor(cells: number) {
    this.sums = Array.from({ length: 2 * cells }, () => []);
  }

  add(cell: number, value: number): void {
    // Dekker's split makes the square exact.
    const scaled = value * 134217729;
    const high = scaled - (scaled - value);
    const low = value - high;
    const square = value * value;
    grow(this.sums[2 * cell]!, value);
    grow(this.sums[2 * cell + 1]!, square);
    grow(this.sums[2 * cell + 1]!, high * high - square + 2 * high * low + low * low);
  }

  merge({ count, sums }: TallyData): void {
    this.count += count;
    sums.forEach((partials, at) => partials.forEach((partial) => grow(this.sums[at]!, partial)));
  }

  /** One column of cells that are laid out in rows of `width`, with a row for each time. */
  column(width: number, at: number): Estimate {
    const estimates = Array.from({ length: this.sums.length / (2 * width) }, (_, row) =>
      this.estimate(row * width + at),
    );
    return { mean: estimates.map(([mean]) => mean), stderr: estimates.map(([, stderr]) => stderr) };
  }

  /** The mean, and its standard error. One trajectory gives no estimate of the error, and reports 0. */
  estimate(cell: number): [mean: number, stderr: number] {
    const { count } = this;
    const [sum, squares] = [exactly(this.sums[2 * cell]!), exactly(this.sums[2 * cell + 1]!)];
    const spread = rounded(((BigInt(count) * squares) << 1074n) - sum * sum, 2148);
    return [rounded(sum, 1074) / count, count > 1 && spread > 0 ? Math.sqrt(spread / (count - 1)) / count : 0];
  }
}
