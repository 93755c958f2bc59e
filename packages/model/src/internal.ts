// What the applications use. It is not published.
export * from "./index.js";
export { located } from "./problem.js";
export { formatTable } from "./tables.js";
