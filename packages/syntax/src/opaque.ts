// Notation that is sound but has no meaning here. It is kept whole, so that a step can say what it could not use.
import type { Cursor } from "./cursor.js";
import { attempt, isTooDeep, ReadError } from "./source.js";
import { joinTokens, type Token } from "./tokens.js";
import type { Notation, Tree } from "./tree.js";
import { isSymbolCommand, relations } from "./vocabulary.js";

/** What was read from token `start` on, as formulas and the LaTeX between them. */
export function opaque(cursor: Cursor, start: number, notation: Notation, ...pieces: (string | Tree)[]): Tree {
  return cursor.finish(start, { kind: "opaque", notation, pieces });
}

/** Formulas with one sign between each two. */
export function parted(items: readonly Tree[], sign: string): (string | Tree)[] {
  return items.flatMap((item, at) => (at > 0 ? [sign, item] : [item]));
}

/** The commands that `tidy` writes itself, and what they stand for. */
const internal: Readonly<Record<string, string>> = {
  "\\d": "\\mathrm{d}",
  "\\hc": "\\mathrm{h.c.}",
  "\\normalorder": "\\mathrm{normalorder}",
};

/** Tidy tokens as LaTeX, with the blanks between their words. */
export function verbatim(tokens: readonly Token[]): string {
  return joinTokens(
    tokens.map(({ text, gap }, at) => ({ text: (at > 0 && gap ? " " : "") + (internal[text] ?? text) })),
  );
}

function isUnknownCommand(text: string): boolean {
  const isStructure = /^\\(quad|lim|binom|overset|underset|left\.|right\||(begin|end)\{.*)$/.test(text);
  return /^\\[A-Za-z]/.test(text) && !(isStructure || text in internal || relations.has(text) || isSymbolCommand(text));
}

/** The tokens from `start` to here, as they are written. A command that nothing defines is still an error. */
export function asWritten(cursor: Cursor, start: number, notation: Notation): Tree {
  const tokens = cursor.tokens.slice(start, cursor.index);
  const unknown = notation === "words" ? undefined : tokens.find(({ text }) => isUnknownCommand(text));
  if (unknown) cursor.fail(`unknown command ${unknown.text}`, unknown);
  return opaque(cursor, start, notation, verbatim(tokens));
}

export function hasBalancedBrackets(tokens: readonly Token[]): boolean {
  const count = (pattern: RegExp): number => tokens.filter(({ text }) => pattern.test(text)).length;
  return count(/^([([]|\\\{)$/) === count(/^([)\]]|\\\})$/);
}

/** Reads a place where authors put anything, such as a label or a script. What is no formula there is opaque. */
export function freely<Result>(
  cursor: Cursor,
  tokens: Token[],
  notation: Notation,
  read: (inner: Cursor) => Result,
): Result | Tree {
  const result = attempt(() => cursor.within(tokens, read));
  if (!(result instanceof ReadError)) return result;
  if (tokens.length === 0 || isTooDeep(result) || !hasBalancedBrackets(tokens)) throw result;
  return cursor.within(tokens, (inner) => {
    inner.index = tokens.length;
    return asWritten(inner, 0, notation);
  });
}
