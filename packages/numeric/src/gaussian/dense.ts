// Dense real matrices.
import { finite, InputError, show, SolverError, type Path } from "../checks.js";
import { eigh } from "../linear/functions.js";

/** Rows of numbers, or a mathjs matrix. */
export type RealLike = readonly (readonly number[])[] | { toArray(): unknown };

export class Dense {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly data: Float64Array = new Float64Array(rows * columns),
  ) {}

  static tabulate(rows: number, columns: number, entry: (row: number, column: number) => number): Dense {
    const matrix = new Dense(rows, columns);
    for (let j = 0; j < rows; j++) for (let k = 0; k < columns; k++) matrix.data[j * columns + k] = entry(j, k);
    return matrix;
  }

  static identity(size: number): Dense {
    return Dense.tabulate(size, size, (j, k) => Number(j === k));
  }

  /** With `rows` or `columns`, any other size is refused. */
  static from(given: RealLike, path: Path, rows?: number, columns?: number): Dense {
    const list = (
      typeof given === "object" && given !== null && "toArray" in given ? given.toArray() : given
    ) as number[][];
    if (
      !Array.isArray(list) ||
      list.length === 0 ||
      !list.every((row) => Array.isArray(row) && row.length === list[0]!.length)
    )
      throw new InputError(path, "must be a matrix, given as rows of equal length");
    const [height, width] = [list.length, list[0]!.length];
    if (height !== (rows ?? height) || width !== (columns ?? width))
      throw new InputError(path, `must be ${rows ?? height}×${columns ?? width}, but it is ${height}×${width}`);
    return Dense.tabulate(height, width, (j, k) =>
      Number.isFinite(list[j]![k]) ? list[j]![k]! : finite(list[j]![k], [...path, j, k]),
    );
  }

  static square(given: RealLike, path: Path, size?: number): Dense {
    const { rows } = Dense.from(given, path);
    return Dense.from(given, path, size ?? rows, size ?? rows);
  }

  static symmetric(given: RealLike, path: Path, size?: number): Dense {
    const matrix = Dense.square(given, path, size);
    const skew = matrix.minus(matrix.transpose()).norm();
    if (skew > 1e-10 * matrix.norm())
      throw new InputError(path, `must be symmetric, but it differs from its transpose by ${show(skew)}`);
    return matrix.symmetrised();
  }

  at(row: number, column = 0): number {
    return this.data[row * this.columns + column]!;
  }

  toArray(): number[][] {
    return Array.from({ length: this.rows }, (_, j) => [
      ...this.data.subarray(j * this.columns, (j + 1) * this.columns),
    ]);
  }

  block(row: number, column: number, rows: number, columns: number): Dense {
    return Dense.tabulate(rows, columns, (j, k) => this.at(row + j, column + k));
  }

  transpose(): Dense {
    return Dense.tabulate(this.columns, this.rows, (j, k) => this.at(k, j));
  }

  symmetrised(): Dense {
    return Dense.tabulate(this.rows, this.rows, (j, k) => (this.at(j, k) + this.at(k, j)) / 2);
  }

  plus(other: Dense, factor = 1): Dense {
    const data = this.data.slice();
    for (let at = 0; at < data.length; at++) data[at]! += factor * other.data[at]!;
    return new Dense(this.rows, this.columns, data);
  }

  minus(other: Dense): Dense {
    return this.plus(other, -1);
  }

  scale(factor: number): Dense {
    return new Dense(this.rows, this.columns).plus(this, factor);
  }

  times(...others: Dense[]): Dense {
    return others.reduce(multiply, this);
  }

  /** M Mᵀ. */
  gram(): Dense {
    return this.times(this.transpose());
  }

  trace(): number {
    return this.data.reduce((total, value, at) => (at % (this.columns + 1) === 0 ? total + value : total), 0);
  }

  /** The Frobenius norm. */
  norm(): number {
    let total = 0;
    for (let at = 0; at < this.data.length; at++) total += this.data[at]! * this.data[at]!;
    return Math.sqrt(total);
  }

  /** The rising eigenvalues of a symmetric matrix. */
  spectrum(): number[] {
    return eigh(this.toArray()).values;
  }
}

/** to[…] += factor · from[…], over `count` entries. */
function addScaled(
  to: Float64Array,
  at: number,
  from: Float64Array,
  start: number,
  count: number,
  factor: number,
): void {
  let k = 0;
  for (; k + 3 < count; k += 4) {
    to[at + k]! += factor * from[start + k]!;
    to[at + k + 1]! += factor * from[start + k + 1]!;
    to[at + k + 2]! += factor * from[start + k + 2]!;
    to[at + k + 3]! += factor * from[start + k + 3]!;
  }
  for (; k < count; k++) to[at + k]! += factor * from[start + k]!;
}

/** Adds `count` rows of `from`, each times its factor, to one row of `to`. Four at once pass over that row least often. */
function addRows(
  to: Float64Array,
  at: number,
  width: number,
  from: Float64Array,
  factors: Float64Array,
  first: number,
  count: number,
): void {
  let row = 0;
  for (; row + 3 < count; row += 4) {
    const a = factors[first + row]!;
    const b = factors[first + row + 1]!;
    const c = factors[first + row + 2]!;
    const d = factors[first + row + 3]!;
    for (let k = at, m = row * width, end = at + width; k < end; k = (k + 1) | 0, m = (m + 1) | 0)
      to[k]! +=
        a * from[m]! + b * from[(m + width) | 0]! + (c * from[(m + 2 * width) | 0]! + d * from[(m + 3 * width) | 0]!);
  }
  for (; row < count; row++) addScaled(to, at, from, row * width, width, factors[first + row]!);
}

function multiply(left: Dense, right: Dense): Dense {
  const product = new Dense(left.rows, right.columns);
  for (let j = 0; j < left.rows; j++)
    addRows(product.data, j * right.columns, right.columns, right.data, left.data, j * left.columns, left.columns);
  return product;
}

/** The inverse, by Gauss–Jordan elimination with row pivoting, and the logarithm of |det|. */
export function invert({ rows: size, data: given }: Dense): { inverse: Dense; logDeterminant: number } {
  const [data, swaps] = [given.slice(), new Int32Array(size)];
  const swap = (a: number, b: number): void => {
    const kept = data[a]!;
    data[a] = data[b]!;
    data[b] = kept;
  };
  let logDeterminant = 0;
  // A panel of columns is eliminated alone. It then holds the row operations that the other columns still need.
  for (let first = 0; first < size; first += 4) {
    const end = Math.min(size, first + 4);
    for (let k = first; k < end; k++) {
      let best = k;
      for (let j = k + 1; j < size; j++) if (Math.abs(data[j * size + k]!) > Math.abs(data[best * size + k]!)) best = j;
      if ((swaps[k] = best) !== k)
        for (let column = 0; column < size; column++) swap(k * size + column, best * size + column);
      const pivot = data[k * size + k]!;
      if (!(Math.abs(pivot) > 0)) throw new SolverError("a matrix is singular");
      logDeterminant += Math.log(Math.abs(pivot));
      data[k * size + k] = 1;
      for (let column = first; column < end; column++) data[k * size + column]! /= pivot;
      for (let j = 0; j < size; j++) {
        if (j === k) continue;
        const factor = data[j * size + k]!;
        data[j * size + k] = 0;
        addScaled(data, j * size + first, data, k * size + first, end - first, -factor);
      }
    }
    const pivotRows = data.slice(first * size, end * size);
    for (let k = first; k < end; k++) {
      pivotRows.fill(0, (k - first) * size + first, (k - first) * size + end);
      data.fill(0, k * size, k * size + first).fill(0, k * size + end, (k + 1) * size);
    }
    for (let j = 0; j < size; j++) addRows(data, j * size, size, pivotRows, data, j * size + first, end - first);
  }
  for (let k = size - 1; k >= 0; k--)
    if (swaps[k] !== k) for (let j = 0; j < size; j++) swap(j * size + k, j * size + swaps[k]!);
  return { inverse: new Dense(size, size, data), logDeterminant };
}

/** An X that minimises |AX − B|, by Householder reflections with column pivoting. Unknowns that are not needed are zero. */
export function leastSquares(A: Dense, B: Dense): Dense {
  const { rows, columns } = A;
  const lines = [A, B].flatMap((matrix) =>
    matrix
      .transpose()
      .toArray()
      .map((line) => Float64Array.from(line)),
  );
  const dot = (a: Float64Array, b: Float64Array, from: number): number => {
    let total = 0;
    for (let k = from; k < rows; k++) total += a[k]! * b[k]!;
    return total;
  };
  const order = [...Array(columns).keys()];
  let rank = 0;
  for (const floor = 1e-26 * A.norm() ** 2; rank < Math.min(rows, columns); rank++) {
    const lengths = order.map((column, at) => (at < rank ? -1 : dot(lines[column]!, lines[column]!, rank)));
    const best = lengths.indexOf(Math.max(...lengths));
    if (lengths[best]! <= floor) break;
    [order[rank], order[best]] = [order[best]!, order[rank]!];
    const mirror = lines[order[rank]!]!.slice();
    mirror[rank]! += Math.sqrt(lengths[best]!) * (mirror[rank]! < 0 ? -1 : 1);
    const weight = -2 / dot(mirror, mirror, rank);
    for (const line of [...order.slice(rank).map((column) => lines[column]!), ...lines.slice(columns)])
      addScaled(line, rank, mirror, rank, rows - rank, weight * dot(mirror, line, rank));
  }
  const X = new Dense(columns, B.columns);
  lines.slice(columns).forEach((line, k) => {
    for (let j = rank - 1; j >= 0; j--)
      addScaled(
        line,
        0,
        lines[order[j]!]!,
        0,
        j,
        -(X.data[order[j]! * B.columns + k] = line[j]! / lines[order[j]!]![j]!),
      );
  });
  return X;
}

/** Ω, for the order q₁, p₁, q₂, p₂, … */
export function symplecticForm(size: number): Dense {
  return Dense.tabulate(size, size, (j, k) => (j % 2 === 0 && k === j + 1 ? 1 : j % 2 === 1 && k === j - 1 ? -1 : 0));
}
