export { parseFormula } from "./parse.js";
export { toLatex } from "./latex.js";
export { latexToUnicode, toUnicode } from "./unicode.js";
export { DocumentError, placeOf, ReadError, type Place, type Span } from "./source.js";
export type { Tree } from "./tree.js";
