// Matrices whose rows and columns run over named tensor factors. On a factor that it lacks, a value is the identity.
import { checkSize, Matrix } from "./matrix.js";

export interface Tensor {
  readonly matrix: Matrix;
  readonly rows: readonly string[];
  readonly columns: readonly string[];
}

export function scalar(matrix: Matrix): Tensor {
  return { matrix, rows: [], columns: [] };
}

/** The factor that carries one index of an explicit matrix; a single row or column needs none. */
export function arrayFactors(size: number): string[] {
  return size > 1 ? [`[${size}]`] : [];
}

function isScalar({ rows, columns }: Tensor): boolean {
  return rows.length + columns.length === 0;
}

function missing(wanted: readonly string[], present: readonly string[]): string[] {
  return wanted.filter((factor) => !present.includes(factor));
}

export class TensorAlgebra {
  constructor(private readonly dimensionOf: (factor: string) => number) {}

  dimension(factor: string): number {
    return factor.startsWith("[") ? Number(factor.slice(1, -1)) : this.dimensionOf(factor);
  }

  size(factors: readonly string[]): number {
    return factors.reduce((total, factor) => total * this.dimension(factor), 1);
  }

  /** For each index over `from`, its share of the index over `to`. Factors that `to` lacks add nothing. */
  private offsets(from: readonly string[], to: readonly string[]): number[] {
    return from.reduce(
      (partial, factor) => {
        const at = to.indexOf(factor);
        const stride = at < 0 ? 0 : this.size(to.slice(at + 1));
        return partial.flatMap((offset) =>
          Array.from({ length: this.dimension(factor) }, (_, k) => offset + k * stride),
        );
      },
      [0],
    );
  }

  /** The same value with the identity on `added` written out, and its factors in sorted order. */
  extend(value: Tensor, added: readonly string[]): Tensor {
    const [rows, columns] = [value.rows, value.columns].map((own) => [...own, ...added].sort()) as [string[], string[]];
    if (String(rows) === String(value.rows) && String(columns) === String(value.columns) && added.length === 0)
      return value;
    checkSize(this.size(rows), this.size(columns));
    const [row, column, extraRow, extraColumn] = [
      this.offsets(value.rows, rows),
      this.offsets(value.columns, columns),
      this.offsets(added, rows),
      this.offsets(added, columns),
    ];
    const matrix = value.matrix.rearranged(this.size(rows), this.size(columns), (j, k) =>
      extraRow.map((offset, at) => [row[j]! + offset, column[k]! + extraColumn[at]!]),
    );
    return { matrix, rows, columns };
  }

  plus(a: Tensor, b: Tensor): Tensor {
    // A zero has no shape of its own.
    if (isScalar(a) && a.matrix.size === -Infinity)
      return { ...b, matrix: b.matrix.withError(Math.max(a.matrix.error, b.matrix.error) + 1) };
    if (isScalar(b) && b.matrix.size === -Infinity) return this.plus(b, a);
    const [left, right] = [this.extend(a, missing(b.rows, a.rows)), this.extend(b, missing(a.rows, b.rows))];
    return { ...left, matrix: left.matrix.plus(right.matrix) };
  }

  /** The two written out over the same inner factors. */
  aligned(a: Tensor, b: Tensor): [Tensor, Tensor] {
    return [this.extend(a, missing(b.rows, a.columns)), this.extend(b, missing(a.columns, b.rows))];
  }

  times(a: Tensor, b: Tensor): Tensor {
    if (isScalar(a) || isScalar(b))
      return isScalar(a) ? { ...b, matrix: b.matrix.scale(a.matrix) } : { ...a, matrix: a.matrix.scale(b.matrix) };
    const [left, right] = this.aligned(a, b);
    return { matrix: left.matrix.times(right.matrix), rows: left.rows, columns: right.columns };
  }

  trace(value: Tensor, factors: readonly string[]): Tensor {
    const absent = missing(factors, value.rows);
    const traced = missing(factors, absent);
    const [rows, columns] = [missing(value.rows, traced), missing(value.columns, traced)];
    const [row, column, innerRow, innerColumn] = [
      this.offsets(value.rows, rows),
      this.offsets(value.columns, columns),
      this.offsets(value.rows, traced),
      this.offsets(value.columns, traced),
    ];
    const matrix = value.matrix.rearranged(
      this.size(rows),
      this.size(columns),
      (j, k) => (innerRow[j] === innerColumn[k] ? [[row[j]!, column[k]!]] : []),
      this.size(traced),
    );
    return { matrix: absent.length ? matrix.scale(Matrix.ratio(this.size(absent))) : matrix, rows, columns };
  }

  /** The block of an explicit matrix at one place. */
  entry(value: Tensor, size: readonly [number, number], row: number, column: number): Tensor {
    const basis = (length: number, at: number): Matrix => Matrix.fromCells(length, 1, [[at, 0, Matrix.ratio(1)]]);
    const left = { matrix: basis(size[0], row).transpose(), rows: [], columns: arrayFactors(size[0]) };
    return this.times(
      left,
      this.times(value, { matrix: basis(size[1], column), rows: arrayFactors(size[1]), columns: [] }),
    );
  }

  /** Keeps the rows and columns at which `keep` holds for every factor. */
  restrict(value: Tensor, keep: (factor: string, index: number) => boolean): Matrix {
    const [rows, columns] = [value.rows, value.columns].map((factors) => {
      const kept = factors.reduce(
        (flags, factor) =>
          flags.flatMap((flag) =>
            Array.from(
              { length: this.dimension(factor) },
              (_, k) => flag && (factor.startsWith("[") || keep(factor, k)),
            ),
          ),
        [true],
      );
      let count = 0;
      return { places: kept.map((flag) => (flag ? count++ : -1)), count };
    });
    return value.matrix.rearranged(rows!.count, columns!.count, (j, k) =>
      rows!.places[j]! < 0 || columns!.places[k]! < 0 ? [] : [[rows!.places[j]!, columns!.places[k]!]],
    );
  }
}
