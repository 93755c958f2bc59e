// Walks a document and keeps its ledger. It is not published: `qderive/checker` adds the words of `report`.
export type { Judge } from "./assess.js";
export { check, type CheckSettings } from "./check.js";
export type * from "./findings.js";
export type { Ledger, Statement } from "./ledger.js";
