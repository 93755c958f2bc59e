export { ModelError } from "./errors.js";
export { parseModel, type Model, type ModelOptions } from "./model.js";
export { toProblem, type Problem } from "./problem.js";
export { formatRecord, parseRecord } from "./tables.js";
export { toGaussianProblem, type GaussianProblem } from "./gaussian.js";
