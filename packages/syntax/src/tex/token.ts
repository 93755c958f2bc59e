// Tokens as the macro pass sees them.
import type { Span } from "../source.js";
import type { Token } from "../tokens.js";

export interface TexToken extends Token {
  /** Whether TeX has a space before it. The blanks after a command's name or a comment are none. */
  readonly spaced?: boolean;
  /** Whether it has its built-in meaning, whatever its name has been defined as. */
  readonly frozen?: boolean;
  /** Whether it was written in a class or a package, and not in the document. */
  readonly library?: boolean;
}

export type Tokens = readonly TexToken[];

/** The text of the token that stands for a `% qderive:` comment. Its span is the directive. */
export const DIRECTIVE = "%qderive";
export const PARAGRAPH = "\\par";
/** What an absent optional argument, and a star that is there or not, are passed on as. */
export const [NO_VALUE, TRUE, FALSE] = ["\\NoValue", "\\BooleanTrue", "\\BooleanFalse"];

// Every token is made with the same fields in the same order, which is several times faster than a spread.

/** A copy of `token` at another place, with the blanks that stand before `lead`. */
export function placed(token: TexToken, { source, start, end }: Span, lead = token): TexToken {
  const { text, frozen, library } = token;
  return { source, start, end, text, gap: lead.gap ?? token.gap, spaced: lead.spaced, frozen, library };
}

export function renamed(
  { source, start, end, gap, spaced, library }: TexToken,
  text: string,
  frozen = false,
): TexToken {
  return { source, start, end, text, gap, spaced, frozen, library };
}

export function tokenAt({ source, start, end, library }: TexToken, text: string): TexToken {
  return { source, start, end, text, gap: undefined, spaced: false, frozen: false, library };
}

/** Joins pieces of LaTeX, which take the place of `owner`, and tokens, which keep their own. */
export function spelled(owner: TexToken, ...parts: readonly (string | Tokens)[]): TexToken[] {
  return parts.flatMap((part) =>
    typeof part === "string" ? (part.match(/\\[A-Za-z@]+|\\?\S/gu) ?? []).map((text) => tokenAt(owner, text)) : part,
  );
}

export function isCommand({ text }: Token): boolean {
  return text.length > 1 && text[0] === "\\";
}

export function braceStep({ text }: Token): number {
  return text === "{" ? 1 : text === "}" ? -1 : 0;
}

/** TeX takes the braces off an argument that is one group. */
export function unbraced(tokens: TexToken[]): TexToken[] {
  if (tokens[0]?.text !== "{") return tokens;
  let depth = 0;
  return tokens.findIndex((token) => (depth += braceStep(token)) === 0) === tokens.length - 1
    ? tokens.slice(1, -1)
    : tokens;
}

/** The parts between the separators that stand outside all braces. */
export function splitAt(tokens: Tokens, separator: string): TexToken[][] {
  const parts: TexToken[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += braceStep(token);
    if (depth === 0 && token.text === separator) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts.map(unbraced);
}

/** Tokens as the name of a file, a command or an environment. */
export function wordsOf(tokens: Tokens): string {
  let words = "";
  tokens.forEach((token, at) => {
    const { source, start, end, text } = token;
    // Pasted letters are spelled as commands, but a name keeps them.
    const pasted = source.text[start]! > "\x7f";
    if (pasted && tokens[at - 1]?.start === start && tokens[at - 1]!.source === source) return;
    if (words && token.spaced) words += " ";
    if (pasted) words += source.text.slice(start, end);
    else if (!/^([{}]|\\relax|\\protect|%qderive)$/.test(text)) words += text === "\\space" ? " " : text;
  });
  return words;
}
