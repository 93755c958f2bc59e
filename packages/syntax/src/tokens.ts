import { ReadError, type Span } from "./source.js";
import { accents, letters, signs, styled, subscripts, superscripts } from "./vocabulary.js";

/**
 * One TeX token: a command or a character. It keeps its own span, so a pass that rewrites tokens,
 * such as macro expansion, loses no position.
 */
export interface Token extends Span {
  readonly text: string;
  /** What came just before: white space in the source, or a spacing command such as `\,`. */
  readonly gap?: "blank" | "space";
}

const pasted = new Map<string, string[]>([
  ...[...letters, ...signs].map(([command, character]): [string, string[]] => [character, [command]]),
  ...["\\mathcal", "\\mathbb", "\\mathbf"].flatMap((font) =>
    [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz1"]
      .filter((character) => styled(font, character) !== character)
      .map((character): [string, string[]] => [styled(font, character), [font, "{", character, "}"]]),
  ),
  ...Object.entries({ "−–‐": "-", "′’": "'", "∗": "*", "⋅": "\\cdot", ℏ: "\\hbar", µ: "\\mu", "√": "\\sqrt" })
    .concat(Object.entries({ "≔": ":=", "∣": "|", "\u2329\u3008": "\\langle", "\u232a\u3009": "\\rangle" }))
    .concat(Object.entries({ "，": ",", "。．": ".", "（": "(", "）": ")", "\u2126": "\\Omega", "∆": "\\Delta" }))
    .flatMap(([characters, text]) => [...characters].map((character): [string, string[]] => [character, [text]])),
  ["½", ["\\frac", "1", "2"]],
  ["¼", ["\\frac", "1", "4"]],
]);
const accentOf = new Map<string, string>(Object.values(accents).map(({ command, mark }) => [mark, command]));

/** One token, or in its first group what lies between tokens. */
export const tokenPattern = String.raw`(\s+|[\u200b\ufeff]|%.*)|\\[A-Za-z]+|\\[^]|:=|[†${superscripts[0]}]{1,99}|[${subscripts[0]}]{1,99}|[^]\p{M}{0,9}`;
const pattern = new RegExp(tokenPattern, "uy");

/** The LaTeX for one piece of pasted Unicode mathematics. */
export function spell(text: string, afterCaret: boolean): string[] {
  if (text.length === 1 && text < "\x80") return [text];
  if (text.startsWith("\\") || text === ":=") return [text];
  if (text === "†" && afterCaret) return ["\\dagger"];
  for (const [[raised, plain], script] of [[superscripts, "^"] as const, [subscripts, "_"] as const]) {
    if (!raised.includes(text[0]!) && !(script === "^" && text[0] === "†")) continue;
    return [script, "{", ...[...text].map((one) => plain[raised.indexOf(one)] ?? "\\dagger"), "}"];
  }
  const known = pasted.get(text);
  if (known) return known;
  const [base, ...marks] = [...text.normalize("NFD")];
  if (!marks.every((mark) => accentOf.has(mark))) return [text];
  return marks.reduce((inner, mark) => [accentOf.get(mark)!, "{", ...inner, "}"], pasted.get(base!) ?? [base!]);
}

export function tokenize({ source, start, end }: Span): Token[] {
  const tokens: Token[] = [];
  const text = source.text.slice(start, end);
  let blank = false;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match[1] === undefined) {
      const span = { source, start: start + match.index, end: start + match.index + match[0].length };
      const afterCaret = (tokens.at(-1)?.text === "{" ? tokens.at(-2) : tokens.at(-1))?.text === "^";
      for (const piece of spell(match[0], afterCaret)) {
        tokens.push(blank ? { ...span, text: piece, gap: "blank" } : { ...span, text: piece });
        blank = false;
      }
    } else blank = true;
  }
  return tokens;
}

/** The index of the brace that closes the one at `open`. */
export function closingBrace(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const { text } = tokens[index]!;
    if (text === "{") depth++;
    else if (text === "}" && --depth === 0) return index;
  }
  throw new ReadError("this { is never closed", tokens[open]!);
}

/** The TeX argument that starts at `index`, without its braces, and the index after it. */
export function argumentAt(tokens: readonly Token[], index: number): [Token[], number] {
  const first = tokens[index];
  if (!first || first.text === "}") {
    const owner = tokens[Math.min(index, tokens.length) - 1]!;
    throw new ReadError("an argument is missing after this", owner);
  }
  if (first.text !== "{") return [[first], index + 1];
  const close = closingBrace(tokens, index);
  return [tokens.slice(index + 1, close), close + 1];
}

/** Tokens as LaTeX, with a blank only where a command would run into a letter. */
export function joinTokens(tokens: readonly { text: string }[]): string {
  return tokens
    .map(({ text }, i) => (/^\\[A-Za-z]/.test(text) && /^[A-Za-z]/.test(tokens[i + 1]?.text ?? "") ? `${text} ` : text))
    .join("");
}
