// The complex Schur form A = U T U†, by Householder reduction and shifted QR steps.
import { SolverError } from "../checks.js";
import { Dense } from "./dense.js";

export interface ComplexDense {
  readonly re: Dense;
  readonly im: Dense;
}

/** T, and U† (so that both are updated along their rows). */
export interface Schur {
  readonly T: ComplexDense;
  readonly V: ComplexDense;
}

function toHessenberg(A: Dense, V: Dense): void {
  const { rows: size, data } = A;
  const [mirror, sums] = [new Float64Array(size), new Float64Array(size)];
  for (let k = 0; k + 2 < size; k++) {
    let length = 0;
    for (let j = k + 1; j < size; j++) length += (mirror[j] = A.at(j, k)) ** 2;
    if (length === 0) continue;
    const first = mirror[k + 1]!;
    mirror[k + 1]! += Math.sqrt(length) * (first < 0 ? -1 : 1);
    const weight = 2 / (length - first * first + mirror[k + 1]! ** 2);
    for (const target of [data, V.data]) {
      sums.fill(0);
      for (let j = k + 1; j < size; j++) for (let m = 0; m < size; m++) sums[m]! += mirror[j]! * target[j * size + m]!;
      for (let j = k + 1; j < size; j++)
        for (let m = 0; m < size; m++) target[j * size + m]! -= weight * mirror[j]! * sums[m]!;
    }
    for (let j = 0; j < size; j++) {
      let sum = 0;
      for (let m = k + 1; m < size; m++) sum += data[j * size + m]! * mirror[m]!;
      for (let m = k + 1; m < size; m++) data[j * size + m]! -= weight * sum * mirror[m]!;
    }
    for (let j = k + 2; j < size; j++) data[j * size + k] = 0;
  }
}

/** (x, y) → (c x + s y, c y − s* x), for `count` pairs. */
function rotate(
  re: Float64Array,
  im: Float64Array,
  first: number,
  gap: number,
  stride: number,
  count: number,
  c: number,
  sRe: number,
  sIm: number,
): void {
  for (let x = first, end = first + count * stride; x < end; x += stride) {
    const a = re[x]!;
    const b = im[x]!;
    const p = re[x + gap]!;
    const q = im[x + gap]!;
    re[x] = c * a + sRe * p - sIm * q;
    im[x] = c * b + sRe * q + sIm * p;
    re[x + gap] = c * p - sRe * a - sIm * b;
    im[x + gap] = c * q - sRe * b + sIm * a;
  }
}

/** The eigenvalue of the trailing 2×2 block that is nearer to its last entry. */
function wilkinsonShift({ re, im }: ComplexDense, k: number): [number, number] {
  const [hRe, hIm] = [re, im].map((part) => (part.at(k - 1, k - 1) - part.at(k, k)) / 2) as [number, number];
  const x = hRe * hRe - hIm * hIm + re.at(k - 1, k) * re.at(k, k - 1) - im.at(k - 1, k) * im.at(k, k - 1);
  const y = 2 * hRe * hIm + re.at(k - 1, k) * im.at(k, k - 1) + im.at(k - 1, k) * re.at(k, k - 1);
  const [size, angle] = [Math.sqrt(Math.hypot(x, y)), Math.atan2(y, x) / 2];
  const sign = hRe * Math.cos(angle) + hIm * Math.sin(angle) < 0 ? size : -size;
  return [re.at(k, k) + hRe + sign * Math.cos(angle), im.at(k, k) + hIm + sign * Math.sin(angle)];
}

export function schur(A: Dense): Schur {
  const { rows: size } = A;
  const [T, V] = [A.scale(1), Dense.identity(size)].map((re) => ({ re, im: new Dense(size, size) })) as [
    ComplexDense,
    ComplexDense,
  ];
  toHessenberg(T.re, V.re);
  const [re, im, negligible] = [T.re.data, T.im.data, 1e-16 * A.norm()];
  const below = (k: number): number => Math.hypot(T.re.at(k, k - 1), T.im.at(k, k - 1));
  for (let [high, sweeps] = [size - 1, 0]; high > 0;) {
    let low = high;
    while (low > 0 && below(low) > negligible) low--;
    if (low > 0) re[low * size + low - 1] = im[low * size + low - 1] = 0;
    if (low === high) {
      [high, sweeps] = [high - 1, 0];
      continue;
    }
    if (++sweeps > 300) throw new SolverError("the QR iteration did not converge");
    // A symmetric spectrum, as of a cyclic permutation, stalls the usual shift; an odd one now and then breaks it.
    const shift =
      sweeps % 10 === 0 ? [T.re.at(high, high) + 0.75 * below(high), 0.4 * below(high)] : wilkinsonShift(T, high);
    for (let k = low; k < high; k++) {
      const column = k === low ? low : k - 1;
      const [a, b] = [
        T.re.at(k, column) - (k === low ? shift[0]! : 0),
        T.im.at(k, column) - (k === low ? shift[1]! : 0),
      ];
      const [p, q] = [T.re.at(k + 1, column), T.im.at(k + 1, column)];
      const [top, length] = [Math.hypot(a, b), Math.hypot(a, b, p, q)];
      if (length === 0) continue;
      const [u, v] = top === 0 ? [1, 0] : [a / top, b / top];
      const [c, sRe, sIm] = [top / length, (u * p + v * q) / length, (v * p - u * q) / length];
      rotate(re, im, k * size + column, size, 1, size - column, c, sRe, sIm);
      rotate(re, im, k, 1, size, Math.min(k + 2, high) + 1, c, sRe, -sIm);
      rotate(V.re.data, V.im.data, k * size, size, 1, size, c, sRe, sIm);
      if (k > low) re[(k + 1) * size + column] = im[(k + 1) * size + column] = 0;
    }
  }
  return { T, V };
}

export function eigenvalues({ T }: Schur): { re: number; im: number }[] {
  return Array.from({ length: T.re.rows }, (_, k) => ({ re: T.re.at(k, k), im: T.im.at(k, k) }));
}

/** The symmetric X with AX + XAᵀ + D = 0, by the Bartels–Stewart substitution. */
export function lyapunovBySchur({ T, V }: Schur, D: Dense): Dense {
  const { rows: size } = D;
  const [left, Ut] = [
    { re: V.re.times(D), im: V.im.times(D) },
    { re: V.re.transpose(), im: V.im.transpose() },
  ];
  // Y = V X V† starts as −V D V†, and is solved in place from its last row and column.
  const re = left.re.times(Ut.re).plus(left.im.times(Ut.im)).scale(-1);
  const im = left.re.times(Ut.im).minus(left.im.times(Ut.re));
  const [yRe, yIm, tRe, tIm] = [re.data, im.data, T.re.data, T.im.data];
  for (let j = size - 1; j >= 0; j--) {
    for (let m = j + 1; m < size; m++) {
      for (let k = 0, a = tRe[j * size + m]!, b = tIm[j * size + m]!; k < size; k++) {
        yRe[j * size + k]! -= a * yRe[m * size + k]! - b * yIm[m * size + k]!;
        yIm[j * size + k]! -= a * yIm[m * size + k]! + b * yRe[m * size + k]!;
      }
    }
    for (let k = size - 1; k >= 0; k--) {
      let x = yRe[j * size + k]!;
      let y = yIm[j * size + k]!;
      for (let m = k + 1; m < size; m++) {
        x -= yRe[j * size + m]! * tRe[k * size + m]! + yIm[j * size + m]! * tIm[k * size + m]!;
        y -= yIm[j * size + m]! * tRe[k * size + m]! - yRe[j * size + m]! * tIm[k * size + m]!;
      }
      const [a, b] = [T.re.at(j, j) + T.re.at(k, k), T.im.at(j, j) - T.im.at(k, k)];
      yRe[j * size + k] = (x * a + y * b) / (a * a + b * b);
      yIm[j * size + k] = (y * a - x * b) / (a * a + b * b);
    }
  }
  return Ut.re
    .times(re.times(V.re).minus(im.times(V.im)))
    .plus(Ut.im.times(re.times(V.im).plus(im.times(V.re))))
    .symmetrised();
}
