// What the applications use. It is not published.
export * from "./index.js";
export { pad, paint, printable, widthOf, wrap, type TextStyle } from "./layout.js";
export { alignedTable, formatEstimate, formatNumber } from "./table.js";
export { evidenceFor, toErrata } from "./errata.js";
export { summaryLine } from "./text.js";
export { toDirectives } from "./directive-file.js";
export { derivationJson, derivationLatex, derivationText, holds, itemsOf } from "./derivation.js";
export { flatten, runsFigure } from "./figure.js";
