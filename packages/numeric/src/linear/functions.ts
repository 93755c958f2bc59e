// The matrix exponential and the Hermitian eigenproblem.
import { InputError, show } from "../checks.js";
import { identity, Matrix, square, type MatrixLike } from "./matrix.js";

/** e^A, by scaling and squaring a Taylor series. Blocks that A does not couple stay sparse. */
export function expm(matrix: MatrixLike): Matrix {
  const given = square(matrix, ["matrix"]);
  const halvings = Math.max(0, Math.ceil(Math.log2(given.norm())) + 1);
  const small = given.scale(2 ** -halvings);
  let [total, term] = [identity(given.rows), identity(given.rows)];
  for (let k = 1; term.norm() > 1e-18; k++) total = total.plus((term = small.times(term).scale(1 / k)));
  for (let k = 0; k < halvings; k++) total = total.times(total);
  return total;
}

/** Rotates the lines p and q of a dense matrix: columns where `stride` is its size, and rows where it is 1. */
function rotate(
  data: Float64Array,
  size: number,
  p: number,
  q: number,
  stride: number,
  cos: number,
  re: number,
  im: number,
): void {
  const across = stride === 1 ? size : 1;
  for (let k = 0; k < size; k++) {
    const [x, y] = [2 * (k * stride + p * across), 2 * (k * stride + q * across)];
    const [a, b, c, d] = [data[x]!, data[x + 1]!, data[y]!, data[y + 1]!];
    data[x] = cos * a - (re * c + im * d);
    data[x + 1] = cos * b - (re * d - im * c);
    data[y] = cos * c + (re * a - im * b);
    data[y + 1] = cos * d + (re * b + im * a);
  }
}

/** The rising eigenvalues of a Hermitian matrix, with its eigenvectors as columns, by Jacobi rotations. */
export function eigh(matrix: MatrixLike): { values: number[]; vectors: Matrix } {
  const given = square(matrix, ["matrix"]);
  if (!given.isHermitian())
    throw new InputError(
      ["matrix"],
      `must be Hermitian, but A − A† has norm ${show(given.minus(given.dagger()).norm())}`,
    );
  const { rows: size } = given;
  const [data, vectors, negligible] = [given.toDense(), identity(size).toDense(), 1e-17 * given.norm()];
  for (let [sweep, turned] = [0, true]; turned && sweep < 60; sweep++) {
    turned = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const at = 2 * (p * size + q);
        const coupling = Math.hypot(data[at]!, data[at + 1]!);
        if (coupling <= negligible) continue;
        const gap = (data[2 * q * (size + 1)]! - data[2 * p * (size + 1)]!) / (2 * coupling);
        const tan = (gap < 0 ? -1 : 1) / (Math.abs(gap) + Math.hypot(1, gap));
        const cos = 1 / Math.hypot(1, tan);
        const [re, im] = [(tan * cos * data[at]!) / coupling, (tan * cos * data[at + 1]!) / coupling];
        rotate(data, size, p, q, size, cos, re, im);
        rotate(data, size, p, q, 1, cos, re, -im);
        rotate(vectors, size, p, q, size, cos, re, im);
        data[at] = data[at + 1] = 0;
        turned = true;
      }
    }
  }
  const value = (k: number): number => data[2 * k * (size + 1)]!;
  const order = [...Array(size).keys()].sort((a, b) => value(a) - value(b));
  return {
    values: order.map(value),
    vectors: Matrix.build(size, size, (row, add) =>
      order.forEach((k, column) => add(column, vectors[2 * (row * size + k)]!, vectors[2 * (row * size + k) + 1]!)),
    ),
  };
}

export function diagonal(values: readonly number[]): Matrix {
  return Matrix.build(values.length, values.length, (row, add) => add(row, values[row]!, 0));
}

/** f(A) for a Hermitian A. */
export function hermitianFunction(matrix: Matrix, f: (value: number) => number): Matrix {
  const { values, vectors } = eigh(matrix);
  return vectors.times(diagonal(values.map(f)), vectors.dagger());
}
