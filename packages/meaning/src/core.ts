// All that the judges may know: closed claims, their core terms, and the count of work.
export type { Kind, KindOfSort, PrimitiveFunction } from "@qderive/syntax/internal";
export type { Alternative, Claim, Premise, Readings, Relation } from "./claim/claim.js";
export { claimOfPremises, claimOfZero, withoutPremises } from "./claim/close.js";
export type { Layout } from "./claim/layout.js";
export type { Case, Convention, Doubt, Shortfall } from "./claim/remarks.js";
export { ifMeaningful } from "./problem.js";
export { Budget, spend } from "./state.js";
export { infinitySign } from "./terms/build.js";
export { holdsIncrement, holdsNoise, type Axis, type CoreTerm, type CoreTermOf } from "./terms/term.js";
export { memoised, partsOf } from "./terms/traverse.js";
export {
  baseFactor,
  isGeneric,
  isNoise,
  isOfSort,
  isOscillator,
  isRealScalar,
  REAL,
  step,
  traitsOf,
  type Variable,
} from "./terms/variable.js";
export { onOscillator } from "./claim/representations.js";
