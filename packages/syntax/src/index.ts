export { parseFormula, toLatex, toUnicode, type Tree } from "./published.js";
export { latexToUnicode } from "./unicode.js";
export { DocumentError, placeOf, ReadError, type Place, type Span } from "./source.js";
