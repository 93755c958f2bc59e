import { formatOf, readDocument, type Format, type OpenFile } from "@qderive/syntax/internal";
import type { Judge } from "./document/assess.js";
import { DocumentChecker } from "./document/checker.js";
import type { CheckResult } from "./results.js";
import { rule } from "./verdict.js";

export interface CheckOptions {
  /** The name that messages give the document. */
  readonly file?: string;
  /** By default it follows from the extension of `file`, or else from the text. */
  readonly format?: Format;
  /** Opens what a LaTeX document includes. Without it, each include is a warning. */
  readonly openFile?: OpenFile;
  /** Directives from outside the document, one a line, each with or without a prefix such as `at eq:sme:`. */
  readonly directives?: string | readonly { readonly file: string; readonly text: string }[];
  /** Whether to infer the kinds of symbols that no directive declares. The default is true. */
  readonly infer?: boolean;
  /** Whether to report formulas in running text too. The default is true, except for LaTeX. */
  readonly inline?: boolean;
  /** Whether to search for edits that mend a step that fails. The default is true. */
  readonly repairs?: boolean;
  /** Seeds the numeric judge. The default is 1. */
  readonly seed?: number;
  /** Also report what the two sides of each proved step reduce to. */
  readonly normalForms?: boolean;
}

export function checkWith(judge: Judge, text: string, options: CheckOptions): CheckResult {
  const { file = "document", format = formatOf(file, text), openFile, directives = [], seed } = options;
  const { infer = true, inline = format !== "latex", repairs = true } = options;
  const beside = typeof directives === "string" ? [{ file: "directives", text: directives }] : directives;
  const blocks = readDocument(text, { file, format, openFile, directives: beside });
  const ownDirectives = blocks.some(({ kind, span }) => kind === "directive" && span.source.file === file);
  const manuscript = format === "latex" || !ownDirectives;
  return new DocumentChecker({ judge, seed, manuscript, infer, inline, repairs }).read(blocks);
}

/**
 * Checks the equations of a Markdown, LaTeX or Jupyter document. A bad formula never throws: it gets the verdict
 * `unread` or `undecided`. A `DocumentError` means that the document cannot be read at all, and a
 * `JudgesDisagreeError` a fault in qderive.
 */
export function checkDocument(text: string, options: CheckOptions = {}): CheckResult {
  const { seed = 1, normalForms = false } = options;
  const judge: Judge = (link, read) => {
    const { readings, relation } = read(link);
    return rule(readings, relation, { seed, normalForms });
  };
  return checkWith(judge, text, options);
}
