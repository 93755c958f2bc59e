// A closed claim to a verdict. It is not published.
export { crosscheck, type Comparison, type SolverSetup } from "./crosscheck.js";
export * from "./findings.js";
export { limits } from "./limits.js";
export { judgeNumerically } from "./numeric/judge.js";
export { Bench, type Glance } from "./symbolic/bench.js";
export { judgeSymbolically } from "./symbolic/judge.js";
export { Screen } from "./symbolic/screen.js";
export { rule, type JudgeOptions } from "./verdict.js";
