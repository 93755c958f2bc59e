// What the other workspaces use. It is not published.
export * from "./index.js";
export type { ReadOptions } from "./cursor.js";
export { factorName, parseDirective, type DeclarationKind, type Directive } from "./directives.js";
export { adjoin, nameToLatex, statementToLatex } from "./latex.js";
export type { Block, Display, Expand } from "./documents/blocks.js";
export type { OpenFile } from "./documents/includes.js";
export { formatOf, readDocument, type Format } from "./documents/read.js";
export { parseChains, parseDisplay, parseList, type Chain } from "./parse.js";
export { joinSpans, readLimits, Source, wholeOf } from "./source.js";
export { tokenize } from "./tokens.js";
export { childrenOf, factorsOf, rewriteTree, treesIn, type Name, type Statement, type TreeOf } from "./tree.js";
export { letters } from "./vocabulary.js";
export {
  functionToLatex,
  isDefinedFunction,
  isPrimitiveFunction,
  type DefinedFunction,
  type FunctionName,
  type PrimitiveFunction,
} from "./functions.js";
