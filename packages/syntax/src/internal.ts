// What the other workspaces use. It is not published.
export type { ReadOptions } from "./cursor.js";
export * from "./directives.js";
export type { Block, Display, Expand } from "./documents/blocks.js";
export type { OpenFile } from "./documents/includes.js";
export { formatOf, readDocument, type Format } from "./documents/read.js";
export type { DocumentWarning } from "./documents/warnings.js";
export * from "./functions.js";
export * from "./kinds.js";
export { adjoin, statementToLatex, toLatex } from "./latex.js";
export * from "./name.js";
export {
  conditionsIn,
  formulaOf,
  isTree,
  parseChains,
  parseDisplay,
  parseFormula,
  parseList,
  type Chain,
} from "./parse.js";
export * from "./script.js";
export * from "./source.js";
export { tokenize, type Token } from "./tokens.js";
export * from "./tree.js";
export { latexToUnicode, nameToUnicode, toUnicode } from "./unicode.js";
export { letters, type Accent, type Font } from "./vocabulary.js";
export { otherSigns } from "./symbols.js";
