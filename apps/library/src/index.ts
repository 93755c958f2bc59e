// What users import as `qderive`: the one call that most programs need. The rest is under `qderive/NAME`.
export type { CheckResult } from "@qderive/report/results";
export { checkDocument, type CheckOptions } from "./check-document.js";
