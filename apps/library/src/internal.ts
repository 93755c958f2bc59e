// What the applications use. It is not published.
export { hasFailure, hasFault } from "@qderive/report/results";
export * from "./checker.js";
