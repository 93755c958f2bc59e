// What stands outermost in a row of tidy tokens: its relations, gaps and punctuation.
import type { Token } from "./tokens.js";
import { relations } from "./vocabulary.js";

export const joiners = new Set(["+", "-", "\\pm", "\\mp", "\\cdot", "\\times", "\\otimes", "\\circ", "\\oplus", "/"]);
export const filler = new Set(["&", "\\quad"]);
export const punctuation = new Set([",", ".", ";", ":"]);
export const implications = new Set(["\\Rightarrow", "\\Leftrightarrow"]);

export function isRelation(token: Token | undefined): boolean {
  return token !== undefined && relations.has(token.text);
}

export function isSeparator({ text }: Token): boolean {
  return filler.has(text) || punctuation.has(text);
}

/** How a token changes the nesting of braces and environments, and with `brackets` that of brackets too. */
export function nesting({ text }: Token, brackets: boolean): number {
  if (text === "{" || text.startsWith("\\begin{") || (brackets && /^(\(|\[|\\\{)$/.test(text))) return 1;
  return text === "}" || text.startsWith("\\end{") || (brackets && /^(\)|\]|\\\})$/.test(text)) ? -1 : 0;
}

export function outermost(tokens: readonly Token[], brackets: boolean): boolean[] {
  let depth = 0;
  return tokens.map((token) => (depth += nesting(token, brackets)) <= 0);
}

export function holdsRelation(tokens: readonly Token[]): boolean {
  const outer = outermost(tokens, false);
  return tokens.some((token, index) => outer[index] && isRelation(token));
}

export function trimEnd(tokens: readonly Token[]): Token[] {
  return tokens.slice(0, tokens.findLastIndex(({ text }) => !filler.has(text) && !punctuation.has(text)) + 1);
}

/** Whether a formula could neither start nor end with this token. */
export function isInfix(token: Token | undefined): boolean {
  return token !== undefined && (isRelation(token) || joiners.has(token.text));
}

/** The index of the `\end` of the environment that begins at `begin`, or −1. */
export function endOfEnvironment(tokens: readonly Token[], begin: number): number {
  for (let [at, depth] = [begin, 0]; at < tokens.length; at++) {
    const { text } = tokens[at]!;
    depth += Number(text.startsWith("\\begin{")) - Number(text.startsWith("\\end{"));
    if (depth === 0) return at;
  }
  return -1;
}
