export { checkDocument, type CheckOptions } from "./check.js";
export {
  isFailure,
  JudgesDisagreeError,
  type CheckResult,
  type Counterexample,
  type Crosscheck,
  type Equation,
  type Inferred,
  type Repair,
  type Step,
  type Verdict,
  type Warning,
} from "./results.js";
