import { parseMarkdown } from "@qderive/syntax/internal";
import { DocumentChecker } from "./document/checker.js";
import { limits } from "./limits.js";
import type { Equation } from "./results.js";
import { rule } from "./verdict.js";

export interface CheckOptions {
  /** The name that messages give the document. */
  readonly file?: string;
  /** Seeds the numeric judge. The default is 1. */
  readonly seed?: number;
  /** Also report what the two sides of each proved step reduce to. */
  readonly normalForms?: boolean;
}

/**
 * Checks every display of a Markdown document. Bad input never throws: it gets the verdict `unread` or `undecided`.
 * A `JudgesDisagreeError` means a fault in qderive.
 */
export function checkDocument(
  text: string,
  { file = "document.md", seed = 1, normalForms = false }: CheckOptions = {},
): Equation[] {
  if (text.length > limits.documentLength)
    throw new RangeError(`${file} has ${text.length} characters, and the limit is ${limits.documentLength}`);
  const checker = new DocumentChecker((link, read) => {
    const { readings, relation } = read(link);
    return rule(readings, relation, { seed, normalForms });
  }, seed);
  return checker.read(parseMarkdown(text, file)).equations;
}
