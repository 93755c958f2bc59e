import { check } from "@qderive/checker";
import { resultOf, type CheckResult } from "@qderive/report/results";
import type { Format, OpenFile } from "@qderive/syntax/internal";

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

/**
 * Checks the equations of a Markdown, LaTeX or Jupyter document. A bad formula never throws: it gets the verdict
 * `unread` or `undecided`. A `DocumentError` means that the document cannot be read at all.
 */
export function checkDocument(text: string, options: CheckOptions = {}): CheckResult {
  const { directives = [] } = options;
  const beside = typeof directives === "string" ? [{ file: "directives", text: directives }] : directives;
  return resultOf(check(text, { ...options, directives: beside }));
}

/** @deprecated It is not thrown. Where the two judges contradict each other, the step is undecided and has `fault` set. */
export class JudgesDisagreeError extends Error {
  override readonly name = "JudgesDisagreeError";
}
