// What MyST adds to the formulas of Markdown.
import { nesting } from "../outline.js";
import type { Token } from "../tokens.js";

/** Whether a text has a directive, a role or a target. Only there does a % open a comment. */
export function isMyst(text: string): boolean {
  return /^(`{3,9}|:{3,9})\{[a-z][\w:-]*\}|\{(math|eq|ref|cite)\}`|^\([\w:.-]{1,99}\)=/m.test(text);
}

/** The macros under `math:` in front matter, each as TeX and with its place. */
export function definitionsIn(frontMatter: string): { definition: string; start: number; end: number }[] {
  const entry = /^[ \t]+(["']?)\\?(\\[A-Za-z]+)\1:(?:\s{1,99}macro:)?[ \t]+(["']?)(.*)\3[ \t\r]*$/gm;
  return [...frontMatter.matchAll(entry)].map(({ 0: line, 2: name, 3: quote, 4: written, index }) => {
    const body = quote === '"' ? written!.replaceAll("\\\\", "\\") : written!.replaceAll("''", "'");
    const count = [..."123456789"].findLastIndex((digit) => body.includes(`#${digit}`)) + 1;
    const parameters = "#1#2#3#4#5#6#7#8#9".slice(0, 2 * count);
    return { definition: `\\def${name}${parameters}{${body}}`, start: index, end: index + line.length };
  });
}

/** In a `{math}` block a blank line starts another equation. */
export function withRowsAtBlankLines(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.flatMap((token, at) => {
    const before = tokens[at - 1];
    const between = before?.source === token.source ? token.source.text.slice(before.end, token.start) : "";
    const opensRow = depth === 0 && /\n[ \t\r]*\n/.test(between);
    depth += nesting(token, false) + Number(token.text === "\\begin") - Number(token.text === "\\end");
    return opensRow ? [{ ...token, text: "\\\\" }, token] : [token];
  });
}
