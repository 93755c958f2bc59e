// A direct solver for sparse real systems: reverse Cuthill–McKee ordering, then banded elimination with row pivoting.
import { requireMemory, SolverError } from "../checks.js";

/** Entries as parallel lists. Repeated places add up. */
export interface Triplets {
  readonly size: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** The new position of each unknown. */
function narrowOrder({ size, rows, columns }: Triplets): Int32Array {
  const starts = new Int32Array(size + 1);
  for (let at = 0; at < rows.length; at++) {
    starts[rows[at]! + 1]!++;
    starts[columns[at]! + 1]!++;
  }
  for (let k = 0; k < size; k++) starts[k + 1]! += starts[k]!;
  const [neighbours, filled] = [new Int32Array(starts[size]!), starts.slice()];
  for (let at = 0; at < rows.length; at++) {
    neighbours[filled[rows[at]!]!++] = columns[at]!;
    neighbours[filled[columns[at]!]!++] = rows[at]!;
  }
  const [position, mark, queue] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  const sweep = (root: number, from: number, stamp: number): number => {
    let end = from;
    mark[(queue[end++] = root)] = stamp;
    for (let head = from; head < end; head++) {
      for (let at = starts[queue[head]!]!; at < starts[queue[head]! + 1]!; at++)
        if (mark[neighbours[at]!] !== stamp) mark[(queue[end++] = neighbours[at]!)] = stamp;
    }
    return end;
  };
  // A second sweep, from where the first ended, starts at the rim of the graph.
  for (let [root, done] = [0, 0]; root < size; root++)
    if (mark[root] === 0) done = sweep(queue[sweep(root, done, 1) - 1]!, done, 2);
  queue.forEach((unknown, at) => (position[unknown] = size - 1 - at));
  return position;
}

/** Factors a matrix, less `shift` times the identity, and returns the function that solves with it. */
export function factorSparse(matrix: Triplets, shift = 0): (b: Float64Array) => Float64Array {
  const { size, rows, columns, values } = matrix;
  const position = narrowOrder(matrix);
  let reach = 0;
  for (let at = 0; at < rows.length; at++)
    reach = Math.max(reach, Math.abs(position[rows[at]!]! - position[columns[at]!]!));
  // Row j keeps the columns from j − reach to j + 2 reach, at j · stride + reach + column.
  const stride = 3 * reach;
  requireMemory(8 * size * (stride + 1), `the direct solver for ${size} unknowns`);
  const [band, last, pivots] = [new Float64Array(size * (stride + 1)), new Int32Array(size), new Int32Array(size)];
  const bottom = Int32Array.from({ length: size }, (_, k) => k);
  for (let k = 0; k < size; k++) band[(last[k] = k) * stride + reach + k] = -shift;
  for (let at = 0; at < rows.length; at++) {
    const row = position[rows[at]!]!;
    const column = position[columns[at]!]!;
    band[row * stride + reach + column]! += values[at]!;
    if (last[row]! < column) last[row] = column;
    if (bottom[column]! < row) bottom[column] = row;
  }
  for (let k = 0; k < size; k++) {
    if (k > 0) bottom[k] = Math.max(bottom[k]!, bottom[k - 1]!);
    eliminate(band, k, bottom[k]!, stride, reach, last, pivots);
  }
  return (b) => {
    const x = new Float64Array(size);
    for (let k = 0; k < size; k++) x[position[k]!] = b[k]!;
    for (let k = 0; k < size; k++) {
      const value = x[pivots[k]!]!;
      x[pivots[k]!] = x[k]!;
      x[k] = value;
      for (let row = k + 1, end = bottom[k]!, at = row * stride + reach + k; row <= end; row++, at += stride)
        x[row]! -= band[at]! * value;
    }
    for (let k = size - 1; k >= 0; k--) {
      let rest = x[k]!;
      for (let column = k + 1, end = last[k]!, base = k * stride + reach; column <= end; column++)
        rest -= band[base + column]! * x[column]!;
      x[k] = rest / band[k * stride + reach + k]!;
    }
    return b.map((_, k) => x[position[k]!]!);
  };
}

/** Each row's factor stands at its start, and the `count` entries after it are updated. */
function subtractFromRows(band: Float64Array, first: number, second: number, pivot: number, count: number): void {
  const a = band[first]!;
  const b = band[second]!;
  let m = 1;
  for (; m < count; m += 2) {
    const x = band[(pivot + m) | 0]!;
    const y = band[(pivot + m + 1) | 0]!;
    band[(first + m) | 0]! -= a * x;
    band[(first + m + 1) | 0]! -= a * y;
    band[(second + m) | 0]! -= b * x;
    band[(second + m + 1) | 0]! -= b * y;
  }
  if (m > count) return;
  band[first + m]! -= a * band[pivot + m]!;
  band[second + m]! -= b * band[pivot + m]!;
}

function eliminate(
  band: Float64Array,
  k: number,
  bottom: number,
  stride: number,
  reach: number,
  last: Int32Array,
  pivots: Int32Array,
): void {
  const top = k * stride + reach;
  let best = k;
  // The diagonal is kept unless another entry is ten times larger, since a swap widens the band.
  for (let row = k + 1, largest = 10 * Math.abs(band[top + k]!); row <= bottom; row++) {
    const size = Math.abs(band[row * stride + reach + k]!);
    if (size > largest) [best, largest] = [row, size];
  }
  pivots[k] = best;
  if (best !== k) {
    for (
      let column = k, other = best * stride + reach, end = Math.max(last[k]!, last[best]!);
      column <= end;
      column++
    ) {
      const kept = band[top + column]!;
      band[top + column] = band[other + column]!;
      band[other + column] = kept;
    }
    [last[k], last[best]] = [last[best]!, last[k]!];
  }
  if (band[top + k] === 0) throw new SolverError("a linear system is singular");
  const end = last[k]!;
  // Rows go in pairs, which read the pivot row once.
  let waiting = -1;
  for (let row = k + 1; row <= bottom; row++) {
    const at = row * stride + reach + k;
    if (band[at] === 0) continue;
    band[at]! /= band[top + k]!;
    if (last[row]! < end) last[row] = end;
    if (waiting >= 0) subtractFromRows(band, waiting, at, top + k, end - k);
    waiting = waiting < 0 ? at : -1;
  }
  for (let m = 1; waiting >= 0 && m <= end - k; m++) band[waiting + m]! -= band[waiting]! * band[top + k + m]!;
}
