// The pieces that a document of any format is cut into.
import { ReadError, type Span } from "../source.js";
import { spelledOut } from "../tex/environments.js";
import { Expander } from "../tex/expander.js";
import { Input } from "../tex/input.js";
import type { MacroTable } from "../tex/macros.js";
import { labelsOf } from "../tidy.js";
import type { Token } from "../tokens.js";
import type { DocumentWarning } from "./warnings.js";

/** The tokens of some text, under the macros that were in force at one point of a document. */
export type Expand = (span: Span) => Token[];

export interface Display {
  readonly kind: "display";
  /** From the opening delimiter to the closing one. */
  readonly span: Span;
  /** The text that `expand` makes `tokens` of. */
  readonly body: Span;
  readonly tokens: readonly Token[];
  readonly expand: Expand;
  readonly labels: readonly string[];
  /** Whether it stands in running text. */
  readonly inline?: boolean;
  /** The words from the formula or heading before it, and those up to the next. A reference is `\ref{label}`. */
  readonly before: string;
  readonly after: string;
  /** Set when the display could not be told from what surrounds it, or its macros could not be expanded. */
  readonly error?: ReadError;
}

/** Formulas stay tokens, since reading one depends on the declarations before it. */
export type Block =
  | { readonly kind: "heading"; readonly level: number; readonly text: string; readonly span: Span }
  | { readonly kind: "prose"; readonly text: string; readonly span: Span }
  | { readonly kind: "warning"; readonly reason: DocumentWarning; readonly span: Span }
  | { readonly kind: "directive"; readonly span: Span; readonly expand: Expand }
  | Display;

/** Expands text, and keeps in `macros` what it defines. */
export function expandWith(macros: MacroTable, span: Span): Token[] {
  const input = new Input();
  input.open(span, "formula");
  const tex = new Expander(input, macros);
  const tokens: Token[] = [];
  for (let token = tex.next(); token; token = tex.next()) tokens.push(...spelledOut(token));
  return tokens;
}

export function expanderAt(macros: MacroTable): Expand {
  const fresh = macros.snapshot();
  return (span) => expandWith(fresh(), span);
}

export function displayOf(parts: Omit<Display, "kind" | "labels" | "after">): Display {
  return { kind: "display", ...parts, labels: labelsOf(parts.tokens), after: "" };
}

/** Characters that are kept of the text between two formulas. */
const KEPT_WORDS = 2000;

/** Takes the words that a reader has passed: they follow the last formula of `blocks`, and come before the next. */
export function closeWords(blocks: Block[], words: string): string {
  const at = blocks.findLastIndex(({ kind }) => kind === "display" || kind === "heading");
  const last = blocks[at];
  if (last?.kind === "display" && !last.after) blocks[at] = { ...last, after: words.slice(0, KEPT_WORDS) };
  return words.slice(-KEPT_WORDS);
}

/** Runs a reader. Input that nests past the call stack becomes an error at `span`. */
export function caught(span: Span, read: () => void): ReadError | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof ReadError) return error;
    if (error instanceof RangeError && /call stack/.test(error.message))
      return new ReadError("the macros nest too deeply; one may call itself", span);
    throw error;
  }
}
