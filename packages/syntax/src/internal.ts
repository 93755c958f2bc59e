// What the other workspaces use. It is not published.
export * from "./index.js";
export type { ReadOptions } from "./cursor.js";
export { factorName, parseDirective, type DeclarationKind, type Directive } from "./directives.js";
export { adjoin, nameToLatex, statementToLatex } from "./latex.js";
export { parseMarkdown, type Block, type Display } from "./markdown.js";
export { parseDisplay, parseList } from "./parse.js";
export { joinSpans, Source, wholeOf } from "./source.js";
export { tokenize } from "./tokens.js";
export { childrenOf, type Name, type Statement, type TreeOf } from "./tree.js";
