import { InputError, requireMemory, show, type Path } from "../checks.js";
import { complex, mathjsMatrix, partsOf, type Complex, type ComplexLike, type MathjsMatrix } from "./mathjs.js";

/** A `Matrix`, a mathjs matrix, or rows of numbers. A flat list is a column, as for a ket. */
export type MatrixLike = Matrix | { toArray(): unknown } | readonly (readonly ComplexLike[])[] | readonly ComplexLike[];

/** An immutable sparse complex matrix. A ket has one column. */
export class Matrix {
  /** @internal Row j holds the entries from starts[j] up to starts[j + 1], by rising column. */
  readonly starts: Int32Array;
  /** @internal */
  readonly indices: Int32Array;
  /** @internal Real and imaginary parts in turn. */
  readonly values: Float64Array;

  private constructor(
    readonly rows: number,
    readonly columns: number,
    storage: [Int32Array, Int32Array, Float64Array],
  ) {
    [this.starts, this.indices, this.values] = storage;
  }

  /** @internal Builds a matrix row by row; entries at one place add up. */
  static build(
    rows: number,
    columns: number,
    fill: (row: number, add: (column: number, re: number, im: number) => void) => void,
  ): Matrix {
    requireMemory(40 * Math.max(rows, columns), `a ${rows}×${columns} matrix`);
    const [starts, sums, seen] = [new Int32Array(rows + 1), new Float64Array(2 * columns), new Int32Array(columns)];
    const [indices, values]: [number[], number[]] = [[], []];
    let touched: number[] = [];
    const add = (column: number, re: number, im: number): void => {
      if (seen[column]!++ === 0) touched.push(column);
      sums[2 * column]! += re;
      sums[2 * column + 1]! += im;
    };
    for (let row = 0; row < rows; row++, touched = []) {
      fill(row, add);
      for (const column of touched.sort((a, b) => a - b)) {
        if (sums[2 * column] !== 0 || sums[2 * column + 1] !== 0) {
          indices.push(column);
          values.push(sums[2 * column]!, sums[2 * column + 1]!);
        }
        sums[2 * column] = sums[2 * column + 1] = seen[column] = 0;
      }
      starts[row + 1] = indices.length;
      requireMemory(50 * indices.length, `a ${rows}×${columns} matrix`);
    }
    return new Matrix(rows, columns, [starts, Int32Array.from(indices), Float64Array.from(values)]);
  }

  /** @internal From entries row by row, with real and imaginary parts in turn. */
  static fromDense(rows: number, columns: number, data: ArrayLike<number>): Matrix {
    return Matrix.build(rows, columns, (row, add) => {
      for (let k = 0; k < columns; k++) add(k, data[2 * (row * columns + k)]!, data[2 * (row * columns + k) + 1]!);
    });
  }

  static from(given: MatrixLike, path: Path = ["matrix"]): Matrix {
    if (given instanceof Matrix) return given;
    const list: unknown = typeof given === "object" && given !== null && "toArray" in given ? given.toArray() : given;
    if (!Array.isArray(list) || list.length === 0)
      throw new InputError(path, `must be a matrix, but it is ${show(list)}`);
    const rows = list.map((row: unknown) => (Array.isArray(row) ? row : [row]) as ComplexLike[]);
    return Matrix.build(rows.length, rows[0]!.length, (row, add) => {
      if (rows[row]!.length !== rows[0]!.length)
        throw new InputError(
          [...path, row],
          `must have ${rows[0]!.length} entries like the first row, but it has ${rows[row]!.length}`,
        );
      rows[row]!.forEach((value, column) => {
        if (!partsOf(value).every(Number.isFinite))
          throw new InputError([...path, row, column], `must be a finite number, but it is ${String(value)}`);
        add(column, ...partsOf(value));
      });
    });
  }

  /** @internal */
  static zero(rows: number, columns = rows): Matrix {
    return Matrix.build(rows, columns, () => {});
  }

  /** @internal */
  eachInRow(row: number, visit: (column: number, re: number, im: number) => void): void {
    for (let at = this.starts[row]!; at < this.starts[row + 1]!; at++)
      visit(this.indices[at]!, this.values[2 * at]!, this.values[2 * at + 1]!);
  }

  /** @internal */
  each(visit: (row: number, column: number, re: number, im: number) => void): void {
    for (let row = 0; row < this.rows; row++) this.eachInRow(row, (column, re, im) => visit(row, column, re, im));
  }

  /** @internal */
  toDense(): Float64Array {
    requireMemory(16 * this.rows * this.columns, `a dense ${this.rows}×${this.columns} matrix`);
    const data = new Float64Array(2 * this.rows * this.columns);
    this.each((row, column, re, im) => {
      data[2 * (row * this.columns + column)] = re;
      data[2 * (row * this.columns + column) + 1] = im;
    });
    return data;
  }

  get(row: number, column = 0): Complex {
    let found = complex(0);
    this.eachInRow(row, (own, re, im) => own === column && (found = complex(re, im)));
    return found;
  }

  /** A mathjs matrix. Entries with no imaginary part are plain numbers. */
  toMathjs(): MathjsMatrix {
    const rows = Array.from({ length: this.rows }, () => Array<number | Complex>(this.columns).fill(0));
    this.each((row, column, re, im) => (rows[row]![column] = im === 0 ? re : complex(re, im)));
    return mathjsMatrix(rows);
  }

  private get size(): string {
    return `${this.rows}×${this.columns}`;
  }

  plus(...others: MatrixLike[]): Matrix {
    const all = [this, ...others.map((other) => Matrix.from(other))];
    const misfit = all.find(({ size }) => size !== this.size);
    if (misfit) throw new InputError([], `a ${this.size} matrix and a ${misfit.size} matrix cannot be added`);
    return Matrix.build(this.rows, this.columns, (row, add) => all.forEach((matrix) => matrix.eachInRow(row, add)));
  }

  minus(other: MatrixLike): Matrix {
    return this.plus(Matrix.from(other).scale(-1));
  }

  scale(factor: ComplexLike): Matrix {
    const [a, b] = partsOf(factor);
    if (!Number.isFinite(a + b)) throw new InputError(["factor"], `must be a finite number, but it is ${show(a + b)}`);
    return Matrix.build(this.rows, this.columns, (row, add) =>
      this.eachInRow(row, (column, re, im) => add(column, a * re - b * im, a * im + b * re)),
    );
  }

  /** The product, in this order. */
  times(...others: MatrixLike[]): Matrix {
    return others.reduce<Matrix>((left, given) => {
      const right = Matrix.from(given);
      if (left.columns !== right.rows)
        throw new InputError([], `a ${left.size} matrix and a ${right.size} matrix cannot be multiplied`);
      return Matrix.build(left.rows, right.columns, (row, add) =>
        left.eachInRow(row, (inner, a, b) =>
          right.eachInRow(inner, (column, c, d) => add(column, a * c - b * d, a * d + b * c)),
        ),
      );
    }, this);
  }

  dagger(): Matrix {
    const columns = Array.from({ length: this.columns }, (): number[] => []);
    this.each((row, column, re, im) => columns[column]!.push(row, re, -im));
    return Matrix.build(this.columns, this.rows, (row, add) => {
      for (let at = 0; at < columns[row]!.length; at += 3)
        add(columns[row]![at]!, columns[row]![at + 1]!, columns[row]![at + 2]!);
    });
  }

  trace(): Complex {
    let [re, im] = [0, 0];
    this.each((row, column, a, b) => row === column && ([re, im] = [re + a, im + b]));
    return complex(re, im);
  }

  /** The largest sum of absolute values along a row. */
  norm(): number {
    const sums = new Float64Array(this.rows);
    this.each((row, _, re, im) => (sums[row]! += Math.hypot(re, im)));
    return sums.reduce((a, b) => Math.max(a, b), 0);
  }

  isHermitian(): boolean {
    return this.rows === this.columns && this.minus(this.dagger()).norm() <= 1e-10 * this.norm();
  }
}

export const I = { re: 0, im: 1 } as const;
export const minusI = { re: 0, im: -1 } as const;

export function identity(size: number): Matrix {
  return Matrix.build(size, size, (row, add) => add(row, 1, 0));
}

export function square(given: MatrixLike, path: Path, size?: number): Matrix {
  const matrix = Matrix.from(given, path);
  if (matrix.rows !== matrix.columns || (size !== undefined && matrix.rows !== size)) {
    throw new InputError(
      path,
      `must be ${size === undefined ? "square" : `${size}×${size}`}, but it is ${matrix.rows}×${matrix.columns}`,
    );
  }
  return matrix;
}

/** The Hermitian A and B of X = A + iB. */
export function hermitianParts(matrix: Matrix): [Matrix, Matrix] {
  return [matrix.plus(matrix.dagger()).scale(0.5), matrix.minus(matrix.dagger()).scale({ re: 0, im: -0.5 })];
}
