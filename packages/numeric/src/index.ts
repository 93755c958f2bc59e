export { InputError, SolverError } from "./checks.js";
export type { Complex, ComplexLike } from "./linear/mathjs.js";
export { identity, Matrix, type MatrixLike } from "./linear/matrix.js";
export { eigh, expm } from "./linear/functions.js";
export { oscillator, qubit, spin, tensor, type Oscillator, type Spin } from "./operators.js";
export { cat, coherent, densityMatrix, fock, normalised, squeezed, thermal } from "./states.js";
export { expectation, fidelity, partialTrace, purity, traceDistance, wigner } from "./measures.js";
export { timeDependent, type OperatorLike, type TimeDependent } from "./time/varying.js";
export type { Bath, Detector } from "./channels.js";
export type { Channel, System } from "./system.js";
export type { Estimate, Observables, Observed } from "./observe.js";
export { evolve, propagate, type Evolution, type EvolveOptions } from "./master/evolve.js";
export { NotUniqueError, steadyState } from "./master/steady.js";
export { correlation, spectrum, type CorrelationOptions } from "./master/correlation.js";
export { simulate } from "./trajectories/simulate.js";
export type {
  Control,
  ControlContext,
  Ensemble,
  MeasurementRecord,
  SimulateOptions,
  Trajectory,
} from "./trajectories/types.js";
export {
  clickRecord,
  filter,
  Filter,
  type Filtered,
  type FilterOptions,
  type FilterRecordOptions,
} from "./trajectories/filter.js";
export type { RealLike } from "./gaussian/dense.js";
export { lyapunov, riccati, type Solution } from "./gaussian/equations.js";
export { gaussianSystem, type GaussianChannel, type GaussianModel, type GaussianSystem } from "./gaussian/system.js";
export { gaussianPurity, squeezingDecibels, symplecticEigenvalues, uncertaintyMargin } from "./gaussian/covariance.js";
export {
  conditionalCovariance,
  controlCost,
  gaussianSteadyState,
  lqg,
  markovianFeedback,
  optimalGain,
  type ControlProblem,
  type GaussianSteadyState,
  type OptimalControl,
  type StateFeedback,
} from "./gaussian/control.js";
export {
  evolveGaussian,
  GaussianFilter,
  simulateGaussian,
  type GaussianMoments,
  type GaussianOptions,
  type GaussianSimulateOptions,
  type GaussianTrajectories,
} from "./gaussian/dynamics.js";
