export { LimitError, UndefinedError, UnsupportedError } from "./errors.js";
export { Expression, toLatex, type Operand } from "./physics/expression.js";
export {
  coherent,
  declare,
  fock,
  poisson,
  quadratureState,
  type CanonicalPair,
  type Components,
  type Declared,
  type SymbolKind,
} from "./physics/declare.js";
export {
  anticommutator,
  assuming,
  commutator,
  dissipator,
  dt,
  exp,
  expectation,
  i,
  innovation,
  product,
  sqrt,
  sum,
  toOrder,
  type Premise,
} from "./physics/algebra.js";
export { derivative, factor, integrate, limit, solve, substitute } from "./physics/calculus.js";
export { quantumNoise, vacuum, type Bath } from "./physics/bath.js";
export { heterodyne, homodyne, photodetection, type Detector } from "./physics/detectors.js";
export { collide, type Collision, type CollisionModel } from "./physics/collision.js";
export type { Measurement, StochasticEquation } from "./physics/measurement.js";
