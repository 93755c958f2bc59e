// Steady states, with and without feedback. A control u adds F u dt to dr̄.
import { InputError, show, SolverError } from "../checks.js";
import { Dense, invert, leastSquares, type RealLike } from "./dense.js";
import { stabilisingRoot, stableForm } from "./equations.js";
import { lyapunovBySchur } from "./schur.js";
import { matricesOf, type GaussianSystem, type Matrices } from "./system.js";

/** The control u = −K r̄, acting through F. */
export interface StateFeedback {
  readonly F: RealLike;
  readonly gain: RealLike;
}

export interface GaussianSteadyState {
  readonly mean: number[];
  /** σ_unc, of the average over all records. */
  readonly covariance: number[][];
  /** σ_c, of each trajectory. */
  readonly conditional: number[][];
  /** Σ = σ_unc − σ_c, the spread of the conditional means. */
  readonly excessNoise: number[][];
}

export function closedLoop({ A }: Matrices, feedback?: StateFeedback): Dense {
  const F = feedback && Dense.from(feedback.F, ["control", "F"], A.rows);
  return F ? A.minus(F.times(Dense.from(feedback.gain, ["control", "gain"], F.columns, A.rows))) : A;
}

function conditionalOf({ A, D, B, E }: Matrices): Dense {
  return stabilisingRoot(
    A.plus(E.times(B.transpose())).transpose(),
    B.gram(),
    D.minus(E.gram()),
    "the system cannot be detected: the currents do not see",
  ).X;
}

/** The steady σ_c: the stabilising root of Aσ + σAᵀ + D − (E − σB)(E − σB)ᵀ = 0. It may exist where A is not stable. */
export function conditionalCovariance(system: GaussianSystem): number[][] {
  return conditionalOf(matricesOf(system)).toArray();
}

/** The steady moments. Throws if the drift, with any feedback, is not stable. */
export function gaussianSteadyState(system: GaussianSystem, feedback?: StateFeedback): GaussianSteadyState {
  const matrices = matricesOf(system);
  const drift = closedLoop(matrices, feedback);
  const form = stableForm(drift, feedback ? "the closed loop A − FK" : "the drift matrix A");
  const conditional = conditionalOf(matrices);
  const excess = lyapunovBySchur(form, matrices.E.minus(conditional.times(matrices.B)).gram());
  const covariance = feedback ? conditional.plus(excess) : lyapunovBySchur(form, matrices.D);
  return {
    mean: [...leastSquares(drift, matrices.b.scale(-1)).data],
    covariance: covariance.toArray(),
    conditional: conditional.toArray(),
    excessNoise: excess.toArray(),
  };
}

/** The cost is ⟨rᵀPr⟩ + uᵀQu. */
export interface ControlProblem {
  readonly F: RealLike;
  readonly P: RealLike;
  readonly Q: RealLike;
}

function weightsOf({ F, P, Q }: ControlProblem, size: number): Record<"F" | "P" | "Q", Dense> {
  const drive = Dense.from(F, ["control", "F"], size);
  const [state, effort] = [
    Dense.symmetric(P, ["control", "P"], size),
    Dense.symmetric(Q, ["control", "Q"], drive.columns),
  ];
  const [lowestP, lowestQ] = [state.spectrum()[0]!, effort.spectrum()[0]!];
  if (lowestP < -1e-12 * state.norm())
    throw new InputError(["control", "P"], `must be positive semidefinite, but it has the eigenvalue ${show(lowestP)}`);
  if (lowestQ <= 1e-15 * effort.norm())
    throw new InputError(["control", "Q"], `must be positive definite, but it has the eigenvalue ${show(lowestQ)}`);
  return { F: drive, P: state, Q: effort };
}

function costIn(
  { mean, covariance, excessNoise }: GaussianSteadyState,
  problem: ControlProblem,
  gain: RealLike,
): number {
  const { P, Q } = weightsOf(problem, mean.length);
  const K = Dense.from(gain, ["control", "gain"]);
  const second = (spread: number[][]): Dense =>
    Dense.tabulate(mean.length, mean.length, (j, k) => spread[j]![k]! / 2 + mean[j]! * mean[k]!);
  return P.times(second(covariance)).trace() + K.transpose().times(Q, K, second(excessNoise)).trace();
}

/** The steady mean cost of the control u = −K r̄. */
export function controlCost(system: GaussianSystem, problem: ControlProblem, gain: RealLike): number {
  return costIn(gaussianSteadyState(system, { F: problem.F, gain }), problem, gain);
}

/** K = Q⁻¹FᵀY, where Y is the stabilising root of AᵀY + YA + P − YFQ⁻¹FᵀY = 0. */
export function optimalGain(system: GaussianSystem, problem: ControlProblem): number[][] {
  const { A } = matricesOf(system);
  const { F, P, Q } = weightsOf(problem, A.rows);
  const steering = invert(Q).inverse.times(F.transpose());
  return steering
    .times(
      stabilisingRoot(A, F.times(steering).symmetrised(), P, "the system cannot be stabilised: F does not reach").X,
    )
    .toArray();
}

export interface OptimalControl extends GaussianSteadyState, StateFeedback {
  readonly gain: number[][];
  /** A − FK. */
  readonly closedLoop: number[][];
  readonly cost: number;
}

/** The linear-quadratic-Gaussian control with the least steady cost. It does not offset a constant drive. */
export function lqg(system: GaussianSystem, problem: ControlProblem): OptimalControl {
  const feedback = { F: problem.F, gain: optimalGain(system, problem) };
  const state = gaussianSteadyState(system, feedback);
  return {
    ...feedback,
    ...state,
    closedLoop: closedLoop(matricesOf(system), feedback).toArray(),
    cost: costIn(state, problem, feedback.gain),
  };
}

/**
 * The M for which u = M dy/dt cancels the noise of the steady mean: E − σ_c B + √2 FM = 0, so that σ_unc = σ_c.
 * F may be singular, as long as that has a solution.
 */
export function markovianFeedback(
  system: GaussianSystem,
  F: RealLike,
): { gain: number[][]; closedLoop: number[][]; covariance: number[][] } {
  const matrices = matricesOf(system);
  const { A, B, E } = matrices;
  const [drive, sigma] = [Dense.from(F, ["F"], A.rows), conditionalOf(matrices)];
  const wanted = sigma.times(B).minus(E).scale(Math.SQRT1_2);
  const gain = leastSquares(drive, wanted);
  const missed = drive.times(gain).minus(wanted).norm();
  if (missed > 1e-9 * (E.norm() + sigma.norm() * B.norm()))
    throw new SolverError(
      `no Markovian feedback through this F cancels the noise: a part of size ${show(missed)} lies outside its range`,
    );
  const loop = A.plus(drive.times(gain, B.transpose()), -Math.SQRT2);
  stableForm(loop, "the closed loop A − √2 FMBᵀ");
  return { gain: gain.toArray(), closedLoop: loop.toArray(), covariance: sigma.toArray() };
}
