// Roots and logarithms of positive matrices.
import { arithmetic, DomainError } from "./arithmetic.js";
import { exponential, fractionalPower, inverse, logarithm, wholePower } from "./functions.js";
import { addLogs, Matrix } from "./matrix.js";
import { lowestEigenvalue } from "./spectrum.js";

/** f of each entry of a diagonal matrix, or undefined for any other. */
function onDiagonal(matrix: Matrix, f: (value: Matrix) => Matrix): Matrix | undefined {
  if (!matrix.rows.every((row, at) => row.every(({ column }) => column === at))) return undefined;
  return Matrix.fromCells(
    matrix.height,
    matrix.width,
    matrix.rows.map((_, at) => [at, at, f(matrix.cell(at, at))]),
  );
}

const MOST_ITERATIONS = 60;

/** By the iteration of Denman and Beavers. The error is bounded afterwards, from the residual. */
function definiteRoot(matrix: Matrix): Matrix {
  let [root, other] = [matrix.withError(-Infinity), Matrix.identity(matrix.height)];
  for (let count = 0; count < MOST_ITERATIONS; count++) {
    const [next, nextOther] = [root.plus(inverse(other)), other.plus(inverse(root))].map((own) =>
      own.shifted(-1).withError(-Infinity),
    );
    const change = next!.minus(root).size - root.size;
    [root, other] = [next!, nextOther!];
    if (change > -arithmetic.bits / 2) continue;
    const residual = root.times(root).minus(matrix);
    return root.withError(addLogs(residual.size, residual.error) + other.size + 2 * Math.log2(matrix.height) + 1);
  }
  throw new DomainError({ code: "no-convergence" });
}

/** ln A = 2ᵏ⁺¹ artanh[(R − 1)(R + 1)⁻¹], where R = A^{1/2ᵏ} is close to 1. */
function definiteLogarithm(matrix: Matrix): Matrix {
  const one = Matrix.identity(matrix.height);
  let [root, halvings] = [matrix, 0];
  for (; root.minus(one).size + Math.log2(matrix.height) > -1; halvings++) root = definiteRoot(root);
  const ratio = root.minus(one).times(inverse(root.plus(one)));
  const square = ratio.times(ratio).withError(-Infinity);
  let [total, power] = [ratio, ratio.withError(-Infinity)];
  for (let k = 3; power.size > -arithmetic.bits; k += 2) {
    power = power.times(square).withError(-Infinity);
    total = total.plus(power.scale(Matrix.ratio(1, k)));
  }
  return total.withError(addLogs(total.error + 2, 6 - arithmetic.bits)).shifted(halvings + 1);
}

function requirePositive(matrix: Matrix, strictly: boolean): void {
  const lowest = lowestEigenvalue(matrix);
  if (lowest < 0) throw new DomainError({ code: "not-positive" });
  if (lowest === 0 && strictly) throw new DomainError({ code: "singular" });
}

export function matrixLogarithm(matrix: Matrix): Matrix {
  requirePositive(matrix, true);
  return onDiagonal(matrix, logarithm) ?? definiteLogarithm(matrix);
}

export function matrixPower(matrix: Matrix, numerator: bigint, denominator: bigint): Matrix {
  requirePositive(matrix, false);
  const diagonal = onDiagonal(matrix, (value) => fractionalPower(value, numerator, denominator));
  if (diagonal) return diagonal;
  requirePositive(matrix, true);
  if (denominator === 2n) return wholePower(definiteRoot(matrix), numerator);
  return exponential(definiteLogarithm(matrix).scale(Matrix.ratio(numerator, denominator)));
}
