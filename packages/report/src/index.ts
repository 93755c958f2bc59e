export { toJson, type CheckReport, type Summary } from "./json.js";
export { toText, type TextOptions } from "./text.js";
export { toSarif } from "./sarif.js";
