// What users import as `qderive/checker`.
export {
  isFailure,
  type CheckResult,
  type Counterexample,
  type Crosscheck,
  type Equation,
  type Inferred,
  type Repair,
  type Step,
  type Verdict,
  type Warning,
} from "@qderive/report/results";
export { checkDocument, JudgesDisagreeError, type CheckOptions } from "./check-document.js";
