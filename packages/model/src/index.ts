export { ModelError } from "./errors.js";
export { parseModel, type Model, type ModelOptions } from "./model.js";
export { toProblem, type Problem } from "./problem.js";
export { formatRecord, parseRecord } from "./tables.js";
export { toGaussianProblem, type GaussianProblem } from "./gaussian.js";
export { derive, type Derivation, type DeriveOptions } from "./derive/derive.js";
export type { DerivedLine, DerivedNote } from "./derive/sheet.js";
