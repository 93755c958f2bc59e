// Lyapunov and algebraic Riccati equations.
import { show, SolverError } from "../checks.js";
import { eigh } from "../linear/functions.js";
import { identity, Matrix } from "../linear/matrix.js";
import { Dense, invert, leastSquares, type RealLike } from "./dense.js";
import { eigenvalues, lyapunovBySchur, schur, type Schur } from "./schur.js";

export interface Solution {
  readonly solution: number[][];
  /** The norm of what the solution leaves over, relative to the sizes of the terms of the equation. */
  readonly residual: number;
}

function showComplex({ re, im }: { re: number; im: number }): string {
  const part = (value: number): string => show(Math.abs(value) < 1e-13 ? 0 : value);
  return Math.abs(im) < 1e-13 ? part(re) : `${part(re)} ± ${part(Math.abs(im))}i`;
}

function unstableModes(form: Schur, scale: number): { re: number; im: number }[] {
  return eigenvalues(form)
    .filter(({ re }) => !(re < -1e-13 * scale))
    .sort((a, b) => b.re - a.re);
}

/** The Schur form of a matrix whose eigenvalues must all decay. */
export function stableForm(A: Dense, name: string): Schur {
  const form = schur(A);
  const [worst] = unstableModes(form, A.norm());
  if (worst)
    throw new SolverError(
      `there is no steady state: ${name} is not stable, since it has the eigenvalue ${showComplex(worst)}`,
    );
  return form;
}

/** The X with AX + XAᵀ + D = 0, for a stable A. */
export function lyapunov(A: RealLike, D: RealLike): Solution {
  const drift = Dense.square(A, ["A"]);
  const diffusion = Dense.symmetric(D, ["D"], drift.rows);
  const X = lyapunovBySchur(stableForm(drift, "A"), diffusion);
  return {
    solution: X.toArray(),
    residual:
      drift.times(X).symmetrised().scale(2).plus(diffusion).norm() /
      (2 * drift.norm() * X.norm() + diffusion.norm() || 1),
  };
}

/** The stable invariant subspace of the Hamiltonian matrix, from its sign function, as a first X. */
function signEstimate(A: Dense, G: Dense, Q: Dense): Dense {
  const { rows: n } = A;
  const balance = Math.sqrt(Q.norm() / G.norm()) || 1;
  const unit = Number.isFinite(balance) ? balance : 1;
  let Z = Dense.tabulate(2 * n, 2 * n, (j, k) =>
    j < n ? (k < n ? A.at(j, k) : -unit * G.at(j, k - n)) : k < n ? -Q.at(j - n, k) / unit : -A.at(k - n, j - n),
  );
  for (let [count, change] = [0, 1]; change > 1e-5; count++) {
    if (count > 100) throw new SolverError("the sign iteration did not converge");
    const { inverse, logDeterminant } = invert(Z);
    const factor = Math.exp(-logDeterminant / (2 * n));
    const next = Z.scale(factor / 2).plus(inverse, 0.5 / factor);
    [Z, change] = [next, next.minus(Z).norm() / next.norm()];
  }
  const kernel = Z.plus(Dense.identity(2 * n));
  return leastSquares(kernel.block(0, n, 2 * n, n), kernel.block(0, 0, 2 * n, n))
    .scale(-unit)
    .symmetrised();
}

/** Why there is no stabilising root, by the Popov–Belevitch–Hautus test. */
function diagnose(A: Dense, G: Dense, flaw: string): SolverError {
  const unreached = unstableModes(schur(A), A.norm()).find((mode) => {
    const shifted = Matrix.from(A.toArray())
      .minus(identity(A.rows).scale(mode))
      .scale(1 / (A.norm() || 1));
    return eigh(shifted.times(shifted.dagger()).plus(G.scale(1 / (G.norm() || 1)).toArray())).values[0]! < 1e-12;
  });
  return new SolverError(
    unreached
      ? `${flaw} the mode with eigenvalue ${showComplex(unreached)}, which does not decay`
      : "the Riccati equation has no stabilising root: a mode lies on the imaginary axis, or too near it",
  );
}

/** Newton steps, each a Lyapunov equation in Schur form, bring the estimate to a residual at rounding level. */
export function stabilisingRoot(
  A: Dense,
  G: Dense,
  Q: Dense,
  flaw = "the pair (A, G) cannot be stabilised: G does not reach",
): { X: Dense; residual: number } {
  const defect = (X: Dense): Dense =>
    X.times(A.scale(2).minus(G.times(X)))
      .symmetrised()
      .plus(Q);
  try {
    let X = signEstimate(A, G, Q);
    let form: Schur | undefined;
    for (let [count, previous] = [0, Infinity]; count < 50; count++) {
      const left = defect(X);
      const residual = left.norm() / (X.norm() * (2 * A.norm() + G.norm() * X.norm()) + Q.norm() || 1);
      if (form && residual < 1e-12 && (residual < 1e-16 || residual > previous / 4)) return { X, residual };
      form ??= stableForm(A.minus(G.times(X)).transpose(), "the closed loop");
      const step = lyapunovBySchur(form, left);
      [X, previous] = [X.plus(step), residual];
      // After a small step the closed loop has hardly moved, and its Schur form serves again.
      if (step.norm() > 1e-7 * X.norm()) form = undefined;
    }
  } catch (error) {
    if (!(error instanceof SolverError)) throw error;
  }
  throw diagnose(A, G, flaw);
}

/** The X with AᵀX + XA + Q − XGX = 0 for which A − GX is stable. */
export function riccati(A: RealLike, G: RealLike, Q: RealLike): Solution {
  const drift = Dense.square(A, ["A"]);
  const { X, residual } = stabilisingRoot(
    drift,
    Dense.symmetric(G, ["G"], drift.rows),
    Dense.symmetric(Q, ["Q"], drift.rows),
  );
  return { solution: X.toArray(), residual };
}
