// Small matrices of doubles, for operators and kets.
import { spend } from "@qderive/meaning";
import { exactly, plus, ROUNDING, sizeOf, type Estimate } from "./numbers.js";

const TAYLOR_TERMS = 14;

export class Grid {
  readonly re: Float64Array;
  readonly im: Float64Array;
  /** A bound on the error of each entry. */
  error = 0;
  /** How many ladder operators stand in its longest word. */
  degree = 0;

  constructor(
    readonly height: number,
    readonly width: number,
  ) {
    spend((height * width) / 40);
    [this.re, this.im] = [new Float64Array(height * width), new Float64Array(height * width)];
  }

  static of(
    height: number,
    width: number,
    at: (row: number, column: number) => readonly [number, number] | undefined,
  ): Grid {
    const grid = new Grid(height, width);
    for (let k = 0; k < height * width; k++) [grid.re[k], grid.im[k]] = at(Math.floor(k / width), k % width) ?? [0, 0];
    return grid.with(ROUNDING * grid.size, 0);
  }

  static identity(size: number): Grid {
    return Grid.of(size, size, (row, column) => [Number(row === column), 0]);
  }

  with(error: number, degree: number): this {
    [this.error, this.degree] = [error, degree];
    return this;
  }

  /** Of the largest entry. */
  get size(): number {
    let largest = 0;
    for (let k = 0; k < this.re.length; k++) largest = Math.max(largest, Math.abs(this.re[k]!) + Math.abs(this.im[k]!));
    return largest;
  }

  at(row: number, column: number): Estimate {
    const k = row * this.width + column;
    return { re: this.re[k]!, im: this.im[k]!, error: this.error };
  }

  plus(other: Grid): Grid {
    const total = new Grid(this.height, this.width);
    for (let k = 0; k < total.re.length; k++) {
      total.re[k] = this.re[k]! + other.re[k]!;
      total.im[k] = this.im[k]! + other.im[k]!;
    }
    return total.with(this.error + other.error + ROUNDING * this.size, Math.max(this.degree, other.degree));
  }

  scaled(factor: Estimate): Grid {
    const result = new Grid(this.height, this.width);
    for (let k = 0; k < result.re.length; k++) {
      result.re[k] = this.re[k]! * factor.re - this.im[k]! * factor.im;
      result.im[k] = this.re[k]! * factor.im + this.im[k]! * factor.re;
    }
    return result.with(this.error * sizeOf(factor) + factor.error * this.size, this.degree);
  }

  times(other: Grid): Grid {
    const { width } = other;
    const result = new Grid(this.height, width);
    for (let k = 0; k < this.re.length; k++) {
      const re = this.re[k]!;
      const im = this.im[k]!;
      if (re === 0 && im === 0) continue;
      const into = Math.floor(k / this.width) * width;
      const from = (k % this.width) * width;
      for (let column = 0; column < width; column++) {
        result.re[into + column]! += re * other.re[from + column]! - im * other.im[from + column]!;
        result.im[into + column]! += re * other.im[from + column]! + im * other.re[from + column]!;
      }
    }
    const error = 2 * (this.error * other.size + other.error * this.size);
    return result.with(error, this.degree + other.degree);
  }

  adjoint(): Grid {
    const at = (row: number, column: number): [number, number] => [this.at(column, row).re, -this.at(column, row).im];
    return Grid.of(this.width, this.height, at).with(this.error, this.degree);
  }

  trace(): Estimate {
    const diagonal = Array.from({ length: this.height }, (_, k) => this.at(k, k));
    return diagonal.reduce(plus);
  }

  /** By scaling and squaring. */
  exponential(): Grid {
    const halvings = Math.max(0, Math.ceil(Math.log2(this.size * this.height + 1)) + 1);
    const small = this.scaled(exactly(2 ** -halvings));
    let [term, total] = [Grid.identity(this.height), Grid.identity(this.height)];
    for (let k = 1; k <= TAYLOR_TERMS; k++) {
      term = term.times(small).scaled(exactly(1 / k));
      total = total.plus(term);
    }
    for (let k = 0; k < halvings; k++) total = total.times(total);
    return total;
  }
}
