// The layers beneath the public API, for the other workspaces. They are not published.
export * from "./index.js";
export { Context, context, within, type Limits } from "./scalar/context.js";
export { workBudget, type Spend } from "./scalar/work.js";
export { DivergenceError, NoInverseError, OrderError, SingularityError } from "./errors.js";
export { approach, leadingValue, withEnoughOrder } from "./ito/limits.js";
export { Process } from "./ito/process.js";
export { Series } from "./ito/series.js";
export { adjoint, transpose } from "./operator/adjoint.js";
export { entriesOf, entryOf, matrixUnit } from "./operator/array.js";
export { flow, placeholder, requireLinear } from "./operator/flow.js";
export { generic, letter, symbolsOf, type Letter, type System, type SystemState } from "./operator/letter.js";
export { ARRAY, MAIN, Operator } from "./operator/operator.js";
export { isPositiveOperator } from "./operator/positivity.js";
export { assumeOperatorZero } from "./operator/relations.js";
export { differentiate, substituteSymbols } from "./operator/rewrite.js";
export { basisKet, quadrature } from "./operator/states.js";
export { component, generatorsOf, modeOperator, type Axis } from "./operator/systems.js";
export { partialTrace, unknownDimension } from "./operator/trace.js";
export { decimal, reduced } from "./physics/expression.js";
export { processToLatex } from "./ito/latex.js";
export { operatorToLatex } from "./operator/latex.js";
export { symbolAtom, type Atom, type Domain } from "./scalar/atom.js";
export { Coefficient } from "./scalar/coefficient.js";
export { pi } from "./scalar/functions.js";
export { primitives } from "./scalar/primitives.js";
export type { End } from "./scalar/integrate.js";
export { Scalar } from "./scalar/scalar.js";
export { isAtLeastZero, isNonzero, isPositive } from "./scalar/sign.js";
export { hurwitzConditions, stabilisingRoot } from "./operator/riccati.js";
export { normalVector } from "./ito/increments.js";
export { componentToLatex } from "./operator/letter-latex.js";
export {
  commonFactor,
  joinFactors,
  joinSum,
  scalarFactor,
  scalarTerms,
  scalarToLatex,
  type Signed,
} from "./scalar/latex.js";
export { Monomial, UNIT } from "./scalar/monomial.js";
export { Polynomial } from "./scalar/polynomial.js";
export { conjugate, isReal } from "./scalar/rewrite.js";
export { integrate as integrateOperator, longTimeLimit, summation } from "./ito/coefficientwise.js";
export { SignError } from "./ito/residues.js";
export { inverseOfMap, operatorFunction, thermalTrace, type Spectral } from "./operator/functions.js";
export { hasWordRules } from "./operator/relations.js";
export { applyPrimitive } from "./scalar/primitives.js";
export { rationalPower } from "./scalar/roots.js";
export { wholeFactorial, wholePower } from "./scalar/whole.js";
