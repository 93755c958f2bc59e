import { ReadError, type Span } from "./source.js";
import { otherSigns } from "./symbols.js";
import { accents, letters, signs, styled, subscripts, superscripts } from "./vocabulary.js";

/**
 * One TeX token: a command or a character. It keeps its own span, so a pass that rewrites tokens,
 * such as macro expansion, loses no position.
 */
export interface Token extends Span {
  readonly text: string;
  /** What came just before: white space in the source, or a spacing command such as `\,`. */
  readonly gap?: "blank" | "space";
  /** Set after a space that is wider than is usual between factors, and narrower than a `\quad`. */
  readonly isSetApart?: boolean;
}

const pasted = new Map<string, string[]>([
  ...[...otherSigns, ...letters, ...signs]
    .filter(([, character]) => character > "\x7f")
    .map(([command, character]): [string, string[]] => [character, [command]]),
  ...["\\mathcal", "\\mathbb", "\\mathbf"].flatMap((font) =>
    [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz1"]
      .filter((character) => styled(font, character) !== character)
      .map((character): [string, string[]] => [styled(font, character), [font, "{", character, "}"]]),
  ),
  ...Object.entries({ "−–‐": "-", "′’": "'", "∗": "*", "⋅": "\\cdot", ℏ: "\\hbar", µ: "\\mu", "√": "\\sqrt" })
    .concat(Object.entries({ "≔": ":=", "∣": "|", "\u2329\u3008": "\\langle", "\u232a\u3009": "\\rangle" }))
    .concat(Object.entries({ "，": ",", "。．": ".", "（": "(", "）": ")", "\u2126": "\\Omega", "∆": "\\Delta" }))
    .concat(Object.entries({ "⋯⋮⋱": "\\dots", "≃": "\\approx", "⩽≦": "\\le", "⩾≧": "\\ge", "⟶": "\\to", "‖": "\\|" }))
    .concat(Object.entries({ "⟹": "\\Rightarrow", "⟺": "\\Leftrightarrow", "⊆": "\\subset", "∙": "\\cdot", "∕": "/" }))
    .concat(
      Object.entries({ "：": ":", "；": ";", "＝": "=", "＋": "+", ℎ: "h", "ı𝚤": "i", "ȷ𝚥": "j", "\u212b": "\\AA" }),
    )
    .flatMap(([characters, text]) => [...characters].map((character): [string, string[]] => [character, [text]])),
  ["½", ["\\frac", "1", "2"]],
  ["¼", ["\\frac", "1", "4"]],
  ["¾", ["\\frac", "3", "4"]],
  ["⅓", ["\\frac", "1", "3"]],
  ["⅔", ["\\frac", "2", "3"]],
  ["″", ["'", "'"]],
  ["ⅆ", ["\\mathrm", "{", "d", "}"]],
  ["ⅇ", ["\\mathrm", "{", "e", "}"]],
  ["ⅈ", ["\\mathrm", "{", "i", "}"]],
]);
const accentOf = new Map<string, string>(Object.values(accents).map(({ command, mark }) => [mark, command]));

/** One token, or in its first group what lies between tokens. */
export const tokenPattern = String.raw`(\s+|[\u200b\ufeff]|%.*)|\\[A-Za-z]+|\\[^]|:=|[†${superscripts[0]}]{1,99}|[${subscripts[0]}]{1,99}|[^]\p{M}{0,9}`;
const pattern = new RegExp(tokenPattern, "uy");

/** The blocks of Unicode's mathematical alphabets that are bold: Latin, Greek and digits. */
const BOLD =
  /[\u{1d400}-\u{1d433}\u{1d468}-\u{1d49b}\u{1d5d4}-\u{1d607}\u{1d63c}-\u{1d66f}\u{1d6a8}-\u{1d6e1}\u{1d71c}-\u{1d7d7}]/u;
/** Italic, which is the usual face of a letter, and sans-serif and typewriter, which count as upright. */
const ITALIC = /[\u{1d434}-\u{1d467}\u{1d6e2}-\u{1d71b}]/u;
const UPRIGHT = /[\u{1d5a0}-\u{1d5d3}\u{1d670}-\u{1d6a3}]/u;
/** Unicode's normal form would merge these with the other shape of their letter. */
const variants: Readonly<Record<string, string>> = { 𝜖: "ϵ", 𝜗: "ϑ", 𝜘: "ϰ", 𝜙: "ϕ", 𝜚: "ϱ", 𝜛: "ϖ" };

function spellStyled(text: string): string[] {
  const plain = variants[text] ?? text.normalize("NFKC");
  const letter = pasted.get(plain) ?? [plain];
  if (ITALIC.test(text)) return letter;
  if (UPRIGHT.test(text)) return ["\\mathrm", "{", ...letter, "}"];
  if (BOLD.test(text)) return ["\\mathbf", "{", ...letter, "}"];
  return [text];
}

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
  if (/^[\u{1d400}-\u{1d7ff}]$/u.test(text)) return spellStyled(text);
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
