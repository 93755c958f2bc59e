// Sparse complex matrices of any precision. Each carries a bound on its rounding error, so that a residual is
// called non-zero only when it stands clear of that bound. A scalar is a 1×1 matrix.
import { limits } from "../limits.js";
import { AbstainError, arithmetic, chargeEntries, chargeProducts, DomainError } from "./arithmetic.js";

export interface Entry {
  readonly column: number;
  readonly re: bigint;
  readonly im: bigint;
}

export function checkSize(height: number, width = 1): void {
  if (Math.max(height, width) > limits.dimension)
    throw new AbstainError({ code: "too-many-rows", limit: limits.dimension });
}

export function bitLength(value: bigint): number {
  const size = value < 0n ? -value : value;
  const rough = Number(size);
  if (rough < Infinity) return Math.log2(rough);
  const extra = size.toString(16).length * 4 - 64;
  return extra + Math.log2(Number(size >> BigInt(extra)));
}

/** log₂(2^a + 2^b). */
export function addLogs(a: number, b: number): number {
  const top = Math.max(a, b);
  return Number.isFinite(top) && Math.min(a, b) > top - 60 ? top + Math.log2(1 + 2 ** (Math.min(a, b) - top)) : top;
}

export function shift(value: bigint, bits: number): bigint {
  return bits >= 0 ? value << BigInt(bits) : (value + (1n << BigInt(-bits - 1))) >> BigInt(-bits);
}

/** Entries times 2^exponent. `size` and `error` are log₂ of the largest entry and of the bound on any entry's error. */
export class Matrix {
  private constructor(
    readonly rows: readonly (readonly Entry[])[],
    readonly width: number,
    readonly exponent: number,
    readonly size: number,
    readonly error: number,
  ) {}

  /** Rounds to the working precision. */
  static of(rows: readonly (readonly Entry[])[], width: number, exponent = 0, error = -Infinity): Matrix {
    checkSize(rows.length, width);
    if (!(Math.abs(exponent) < 2 ** 50)) throw new DomainError({ code: "out-of-range" });
    let [high, low, count] = [0n, 0n, 0];
    for (const row of rows) {
      count += row.length;
      for (const { re, im } of row) {
        if (re > high) high = re;
        else if (re < low) low = re;
        if (im > high) high = im;
        else if (im < low) low = im;
      }
    }
    chargeEntries(count + rows.length);
    const bits = bitLength(high > -low ? high : low);
    const excess = Math.floor(bits) - arithmetic.bits;
    if (excess <= 0) return new Matrix(rows, width, exponent, bits + exponent, error);
    const [by, half] = [BigInt(excess), 1n << BigInt(excess - 1)];
    const rounded = rows.map((row) =>
      row
        .map(({ column, re, im }) => ({ column, re: (re + half) >> by, im: (im + half) >> by }))
        .filter(({ re, im }) => re !== 0n || im !== 0n),
    );
    return new Matrix(rounded, width, exponent + excess, bits + exponent, addLogs(error, exponent + excess));
  }

  static scalar(re: bigint, im = 0n, exponent = 0, error = -Infinity): Matrix {
    return Matrix.of([re === 0n && im === 0n ? [] : [{ column: 0, re, im }]], 1, exponent, error);
  }

  static ratio(numerator: bigint | number, denominator: bigint | number = 1n): Matrix {
    const [top, bottom] = [BigInt(numerator), BigInt(denominator)];
    if (bottom === 1n) return Matrix.scalar(top);
    const bits = arithmetic.bits + Math.ceil(bitLength(bottom));
    return (bottom & (bottom - 1n)) === 0n
      ? Matrix.scalar(top, 0n, -Math.round(bitLength(bottom)))
      : Matrix.scalar((top << BigInt(bits)) / bottom, 0n, -bits, -bits);
  }

  /** A double, taken as exact. */
  static double(re: number, im = 0): Matrix {
    const exponent = Math.floor(Math.log2(Math.max(Math.abs(re), Math.abs(im), 2 ** -900))) - 60;
    return Matrix.scalar(BigInt(Math.round(re / 2 ** exponent)), BigInt(Math.round(im / 2 ** exponent)), exponent);
  }

  static identity(size: number): Matrix {
    return Matrix.of(
      Array.from({ length: size }, (_, column) => [{ column, re: 1n, im: 0n }]),
      size,
    );
  }

  /** A matrix from scalars at the given places. */
  static fromCells(
    height: number,
    width: number,
    cells: readonly (readonly [row: number, column: number, value: Matrix])[],
  ): Matrix {
    const top = cells.reduce((most, [, , { size }]) => Math.max(most, size), -Infinity);
    const exponent = Number.isFinite(top) ? Math.floor(top) - arithmetic.bits : 0;
    const rows = Array.from({ length: height }, (): Entry[] => []);
    let error = -Infinity;
    for (const [row, column, value] of cells) {
      const [entry] = value.rows[0]!;
      const by = value.exponent - exponent;
      if (entry && value.size > exponent - 2)
        rows[row]!.push({ column, re: shift(entry.re, by), im: shift(entry.im, by) });
      error = Math.max(error, value.error, entry && by < 0 ? exponent : -Infinity);
    }
    return Matrix.of(rows, width, exponent, error + 1);
  }

  get height(): number {
    return this.rows.length;
  }

  /** Whether it cannot be told from zero. */
  get isNegligible(): boolean {
    return this.size <= this.error + 10;
  }

  get fullestRow(): number {
    return this.rows.reduce((most, row) => Math.max(most, row.length), 1);
  }

  withError(error: number): Matrix {
    return new Matrix(this.rows, this.width, this.exponent, this.size, error);
  }

  /** Times 2^bits. */
  shifted(bits: number): Matrix {
    return new Matrix(this.rows, this.width, this.exponent + bits, this.size + bits, this.error + bits);
  }

  cell(row: number, column: number): Matrix {
    const entry = this.rows[row]!.find((own) => own.column === column);
    return Matrix.scalar(entry?.re ?? 0n, entry?.im ?? 0n, this.exponent, this.error);
  }

  /** The entries as doubles, divided by 2^scale. */
  toDoubles(scale = 0): [re: number, im: number][][] {
    const drop = Math.max(0, Math.floor(this.size - this.exponent) - 100);
    const double = (value: bigint): number =>
      value === 0n ? 0 : Number(shift(value, -drop)) * 2 ** (drop + this.exponent - scale);
    return this.rows.map((row) => {
      const dense = Array.from({ length: this.width }, (): [number, number] => [0, 0]);
      for (const { column, re, im } of row) dense[column] = [double(re), double(im)];
      return dense;
    });
  }

  /** Sends each entry to the places that `to` gives, adding where they meet. At most `overlap` entries may meet. */
  rearranged(
    height: number,
    width: number,
    to: (row: number, column: number) => readonly (readonly [number, number])[],
    overlap = 1,
  ): Matrix {
    checkSize(height, width);
    const rows = Array.from({ length: height }, (): Entry[] => []);
    this.rows.forEach((row, at) => {
      for (const { column, re, im } of row) for (const [j, k] of to(at, column)) rows[j]!.push({ column: k, re, im });
    });
    return Matrix.of(overlap > 1 ? rows.map(merged) : rows, width, this.exponent, this.error + Math.log2(overlap));
  }

  transpose(): Matrix {
    return this.rearranged(this.width, this.height, (row, column) => [[column, row]]);
  }

  private mapped(map: (entry: Entry) => Entry): Matrix {
    return new Matrix(
      this.rows.map((row) => row.map(map)),
      this.width,
      this.exponent,
      this.size,
      this.error,
    );
  }

  conjugate(): Matrix {
    return this.mapped(({ column, re, im }) => ({ column, re, im: -im }));
  }

  adjoint(): Matrix {
    return this.transpose().conjugate();
  }

  negate(): Matrix {
    return this.mapped(({ column, re, im }) => ({ column, re: -re, im: -im }));
  }

  plus(other: Matrix): Matrix {
    const [large, small] = this.size >= other.size ? [this, other] : [other, this];
    const error = addLogs(this.error, other.error);
    if (small.size < large.size - arithmetic.bits - 8 || small.size === -Infinity)
      return large.withError(addLogs(error, small.size));
    const exponent = Math.min(this.exponent, other.exponent);
    const aligned = ({ rows, exponent: own }: Matrix, at: number): readonly Entry[] => {
      const by = BigInt(own - exponent);
      return by === 0n ? rows[at]! : rows[at]!.map(({ column, re, im }) => ({ column, re: re << by, im: im << by }));
    };
    return Matrix.of(
      this.rows.map((_, at) => merged([...aligned(this, at), ...aligned(other, at)])),
      this.width,
      exponent,
      error,
    );
  }

  minus(other: Matrix): Matrix {
    return this.plus(other.negate());
  }

  private productError(other: Matrix, terms: number): number {
    const crossed = addLogs(this.error + other.size, other.error + this.size);
    return addLogs(crossed, this.error + other.error) + Math.log2(terms) + 1;
  }

  /** Times a scalar. */
  scale(factor: Matrix): Matrix {
    const [by] = factor.rows[0]!;
    const times = ({ column, re, im }: Entry): Entry =>
      by!.im === 0n
        ? { column, re: re * by!.re, im: im * by!.re }
        : { column, re: re * by!.re - im * by!.im, im: re * by!.im + im * by!.re };
    chargeProducts(this.height * this.fullestRow);
    return Matrix.of(
      this.rows.map((row) => (by ? row.map(times) : [])),
      this.width,
      this.exponent + factor.exponent,
      this.productError(factor, 1),
    );
  }

  times(other: Matrix): Matrix {
    const [sumRe, sumIm] = [Array<bigint | undefined>(other.width), Array<bigint>(other.width)];
    const rows = this.rows.map((row) => {
      const touched: number[] = [];
      let products = 0;
      for (const { column: inner, re: a, im: b } of row) {
        products += other.rows[inner]!.length;
        for (const { column, re: c, im: d } of other.rows[inner]!) {
          // Even a product with zero allocates.
          const re = b === 0n || d === 0n ? a * c : a * c - b * d;
          const im = b === 0n ? (d === 0n ? d : a * d) : d === 0n ? b * c : a * d + b * c;
          const before = sumRe[column];
          if (before === undefined) touched.push(column);
          sumRe[column] = before === undefined ? re : before + re;
          if (before === undefined) sumIm[column] = im;
          else if (im !== 0n) sumIm[column]! += im;
        }
      }
      chargeProducts(products);
      const entries = touched.map((column) => ({ column, re: sumRe[column]!, im: sumIm[column]! }));
      for (const column of touched) sumRe[column] = undefined;
      return entries.filter(({ re, im }) => re !== 0n || im !== 0n);
    });
    return Matrix.of(rows, other.width, this.exponent + other.exponent, this.productError(other, this.fullestRow));
  }
}

function merged(entries: readonly Entry[]): Entry[] {
  if (entries.length === 2 && entries[0]!.column === entries[1]!.column) {
    const [re, im] = [entries[0]!.re + entries[1]!.re, entries[0]!.im + entries[1]!.im];
    return re === 0n && im === 0n ? [] : [{ column: entries[0]!.column, re, im }];
  }
  const columns = new Map<number, Entry>();
  for (const entry of entries) {
    const known = columns.get(entry.column);
    columns.set(
      entry.column,
      known ? { column: entry.column, re: known.re + entry.re, im: known.im + entry.im } : entry,
    );
  }
  return [...columns.values()].filter(({ re, im }) => re !== 0n || im !== 0n);
}
