export { checkDocument, type CheckOptions } from "./check.js";
export {
  isFailure,
  JudgesDisagreeError,
  type Counterexample,
  type Crosscheck,
  type Equation,
  type Repair,
  type Step,
  type Verdict,
} from "./results.js";
