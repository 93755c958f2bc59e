import { arithmetic, DomainError } from "./arithmetic.js";
import { addLogs, Matrix } from "./matrix.js";
import { InputError, lyapunov, riccati, SolverError } from "@qderive/numeric";

/** The stabilising root of AᵀX + XA + Q − XGX = 0: the solver's answer in doubles, corrected to the working precision. */
export function stabilisingRoot(A: Matrix, G: Matrix, Q: Matrix): Matrix {
  const doubles = (matrix: Matrix, scale = 0): number[][] =>
    matrix.toDoubles(scale).map((row) => row.map(([re]) => re));
  const exact = (rows: number[][]): Matrix =>
    Matrix.fromCells(
      A.height,
      A.height,
      rows.flatMap((row, j) => row.map((value, k) => [j, k, Matrix.double(value)] as const)),
    ).withError(-Infinity);
  if ([A, G, Q].some((matrix) => !matrix.minus(matrix.conjugate()).isNegligible))
    throw new DomainError({ code: "complex-steady-state" });
  try {
    let X = exact(riccati(doubles(A), doubles(G), doubles(Q)).solution);
    const loop = doubles(A.minus(G.times(X)).transpose());
    const gain = exact(lyapunov(loop, doubles(Matrix.identity(A.height))).solution).size + Math.log2(A.height);
    for (let count = 0; count < arithmetic.bits / 4; count++) {
      const half = X.times(A.minus(G.times(X).shifted(-1))).plus(Q.shifted(-1));
      const defect = half.plus(half.transpose());
      if (defect.isNegligible || defect.size + gain < X.size - arithmetic.bits)
        return X.withError(addLogs(defect.size, defect.error) + gain + 2);
      const scale = Math.floor(defect.size);
      X = X.plus(exact(lyapunov(loop, doubles(defect, scale)).solution).shifted(scale)).withError(-Infinity);
    }
  } catch (error) {
    throw error instanceof SolverError || error instanceof InputError
      ? new DomainError({ code: "library", message: error.message })
      : error;
  }
  throw new DomainError({ code: "ill-conditioned" });
}
