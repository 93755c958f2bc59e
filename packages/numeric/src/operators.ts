import { finite, InputError, show, whole } from "./checks.js";
import { diagonal } from "./linear/functions.js";
import { I, Matrix, type MatrixLike } from "./linear/matrix.js";

/** The operators of an oscillator, with q = (a + a†)/√2 and p = i(a† − a)/√2. */
export interface Oscillator {
  readonly a: Matrix;
  readonly n: Matrix;
  readonly q: Matrix;
  readonly p: Matrix;
}

/** The operators of a qubit or a spin. Level 0 is the lowest. */
export interface Spin {
  readonly x: Matrix;
  readonly y: Matrix;
  readonly z: Matrix;
  readonly lowering: Matrix;
  readonly raising: Matrix;
}

function ladder(levels: number, element: (n: number) => number): [lowering: Matrix, sum: Matrix, difference: Matrix] {
  const lowering = Matrix.build(
    levels,
    levels,
    (row, add) => row + 1 < levels && add(row + 1, Math.sqrt(element(row + 1)), 0),
  );
  return [lowering, lowering.plus(lowering.dagger()), lowering.minus(lowering.dagger()).scale(I)];
}

/** An oscillator cut to the levels 0 to `levels` − 1. */
export function oscillator(levels: number): Oscillator {
  const [a, sum, difference] = ladder(whole(levels, 1, Infinity, ["levels"]), (n) => n);
  return { a, n: diagonal([...Array(levels).keys()]), q: sum.scale(Math.SQRT1_2), p: difference.scale(-Math.SQRT1_2) };
}

/** A spin of size j, with level 0 at m = −j. */
export function spin(j: number): Spin {
  const levels = 2 * finite(j, ["j"]) + 1;
  if (!Number.isInteger(levels) || levels < 2)
    throw new InputError(["j"], `must be one of ½, 1, 3/2, …, but it is ${show(j)}`);
  const [lowering, sum, difference] = ladder(levels, (n) => n * (levels - n));
  return {
    x: sum.scale(0.5),
    y: difference.scale(0.5),
    z: diagonal(Array.from({ length: levels }, (_, n) => n - j)),
    lowering,
    raising: lowering.dagger(),
  };
}

/** The Pauli matrices, with z = +1 on level 1. */
export function qubit(): Spin {
  const { x, y, z, lowering, raising } = spin(0.5);
  return { x: x.scale(2), y: y.scale(2), z: z.scale(2), lowering, raising };
}

/** The tensor product of operators or of kets. The first factor has the slowest index. */
export function tensor(first: MatrixLike, ...others: MatrixLike[]): Matrix {
  return others.reduce<Matrix>((left, given) => {
    const right = Matrix.from(given);
    return Matrix.build(left.rows * right.rows, left.columns * right.columns, (row, add) =>
      left.eachInRow(Math.floor(row / right.rows), (j, a, b) =>
        right.eachInRow(row % right.rows, (k, c, d) => add(j * right.columns + k, a * c - b * d, a * d + b * c)),
      ),
    );
  }, Matrix.from(first));
}
