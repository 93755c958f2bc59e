// The parts of the checker, for the applications, and for tests that ask one judge alone. They are not published.
export * from "./index.js";
export { checkWith } from "./check.js";
export { limits } from "./limits.js";
export { judgeNumerically } from "./numeric/judge.js";
export { hasFailure } from "./results.js";
export { judgeSymbolically } from "./symbolic/judge.js";
export { rule } from "./verdict.js";
