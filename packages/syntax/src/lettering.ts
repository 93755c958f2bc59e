// Fonts and text: what is a name, a function, a few words, or mathematics that only has another face.
import { isFunctionName } from "./functions.js";
import type { Use } from "./tidy.js";
import { argumentAt, joinTokens, type Token } from "./tokens.js";
import { accentOf, greek, letters, signs, standardSpelling } from "./vocabulary.js";

function inScript({ output: { tokens } }: Use): boolean {
  return /^[_^]$/.test((tokens.at(-1)?.text === "{" ? tokens.at(-2) : tokens.at(-1))?.text ?? "");
}

function inFont(use: Use, tokens: readonly Token[]): Token[] {
  const [first, last] = [tokens[0]!, tokens.at(-1)!];
  const font = { ...first, text: use.token.text };
  return [font, { ...first, text: "{", gap: undefined }, ...tokens, { ...last, text: "}", gap: undefined }];
}

/** Writes what one command has become. As a script or an argument it must stay one piece. */
function writePieces(use: Use, tokens: readonly Token[]): void {
  const last = use.output.tokens.at(-1)?.text ?? "";
  if (/^([_^]|\\frac|\\sqrt)$/.test(last) || accentOf.has(last)) use.wrap(["{"], tokens, "}");
  else use.wrap([], tokens);
}

function isMathShift({ text }: Token): boolean {
  return /^(\$|\\[()])$/.test(text);
}

/** `\text{if $x > 0$}` is `\text{if } x > 0`. */
function withMathOutside(use: Use, inside: readonly Token[]): Token[] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of inside) {
    depth += Number(token.text === "{") - Number(token.text === "}");
    if (depth === 0 && isMathShift(token)) parts.push([]);
    else if (!isMathShift(token)) parts.at(-1)!.push(token);
  }
  return parts.flatMap((part, at) => (at % 2 === 0 && part.length > 0 ? inFont(use, part) : part));
}

/** The font on each name: `\mathbf{k + q}` letter by letter, and `\mathrm{m/s^2}` word by word. Scripts keep their face. */
function distributed(use: Use, inside: readonly Token[]): Token[] {
  const upright = use.command === "\\mathrm";
  const isLatin = (at: number): boolean => /^[A-Za-z]$/.test(inside[at]?.text ?? "");
  const result: Token[] = [];
  for (let at = 0, end = 1; at < inside.length; at = end++) {
    const text = standardSpelling(inside[at]!.text);
    if (/^[_^]$/.test(text) && end < inside.length) end = argumentAt(inside, end)[1];
    while (upright && isLatin(at) && isLatin(end) && !inside[end]!.gap) end++;
    const piece = inside.slice(at, end);
    result.push(...(isLatin(at) || (!upright && letters.has(text)) ? inFont(use, piece) : piece));
  }
  return result;
}

/** Whether a font holds a formula, and not just one name or some words. */
function holdsFormula(use: Use, inside: readonly Token[]): boolean {
  const texts = inside.map(({ text }) => standardSpelling(text));
  const hasSign = texts.some((text) => signs.has(text) && text !== "\\dagger");
  if (use.command === "\\mathbf") {
    const stem = texts.slice(0, texts.findIndex((text) => /^[_^]$/.test(text)) >>> 0);
    const isSeveral = stem.filter((text) => letters.has(text) || /^[A-Za-z]$/.test(text)).length > 1;
    const hasOperator = stem.some((text) => /^[-+=/()[\]|]$/.test(text) || signs.has(text));
    return use.token.text !== "\\textbf" && (hasOperator || (isSeveral && stem.some((text) => letters.has(text))));
  }
  if (texts[0] === "(" || texts.some((text) => /^\\.*(ref|cite)/.test(text))) return false;
  const isQuotient = texts.includes("/") && !inside.some(({ gap }, at) => at > 0 && gap);
  return hasSign || isQuotient || texts.some((text) => letters.has(text) || /^([_^]|\\frac|\\sqrt)$/.test(text));
}

/** Whether the font changes nothing of what this is: ∂, an upright π or 2, an italic x. */
function isFaceless(use: Use, word: string): boolean {
  if (standardSpelling(word) === "\\partial") return true;
  if (use.command !== "\\mathrm") return false;
  const isItalic = /^\\(textit|textsl|emph)$/.test(use.token.text) && /^[A-Za-z]$/.test(word);
  return isItalic || greek.has(standardSpelling(word)) || (/^\d+(\.\d+)?$/.test(word) && !inScript(use));
}

/** Whether upright letters are the exponent of an e, as in `e^{\rm i\pi}`, and so no label. */
function isPhase({ output }: Use, word: string): boolean {
  return /^-?i./.test(word) && /(e|e\})\^\{?$/.test(joinTokens(output.tokens.slice(-4)));
}

/** Upright or bold text may be a function, h.c., or the d of a differential. */
export function lettering(use: Use): void {
  use.accept("*");
  const inside = use.argument();
  const spelled = joinTokens(inside).replace(/\\[, ;:!]|[~{}]/g, "");
  const word = spelled === "tr" ? "Tr" : spelled;
  const upright = use.command === "\\mathrm";
  const isDecibel = word === "dB" && /^\d$/.test(use.output.tokens.at(-1)?.text ?? "");
  if (word === "") use.output.widen(use.token, 0.3);
  else if (/^1[lI]$/.test(word)) use.emit("\\mathbb", "{", "1", "}");
  else if (inside.some(isMathShift)) writePieces(use, withMathOutside(use, inside));
  else if (upright && isFunctionName(word))
    use.output.emit({ ...use.token, end: Math.max(use.token.end, use.tokens[use.next - 1]!.end) }, `\\${word}`);
  else if (upright && word === "lim" && !inScript(use)) use.emit("\\lim");
  else if (/^[hc]\.?c\.?$/i.test(word) && word.includes(".")) use.emit("\\hc");
  else if (upright && word === "d") use.emit("\\d");
  else if (/^d[A-Za-z]$/.test(word) && !inScript(use) && !isDecibel) {
    if (upright) use.wrap(["d"], inside.slice(1));
    else use.wrap(["d", use.command, "{"], inside.slice(1), "}");
  } else if (isFaceless(use, word)) writePieces(use, inside);
  else if (upright && accentOf.has(standardSpelling(inside[0]!.text))) use.wrap(["{"], inside, "}");
  else if (!(upright && inScript(use) && !isPhase(use, word)) && holdsFormula(use, inside))
    writePieces(use, distributed(use, inside));
  // Bold words with blanks or punctuation are text like any other.
  else use.wrap([use.token.text === "\\textbf" && /[(:.]/.test(word) ? "\\mathrm" : use.command, "{"], inside, "}");
}

/** `\mathfrak{Re}` is a function, and the d, e and i of a special font are the upright ones. */
export function specialFont(use: Use): void {
  const [, word] = /^\{(Re|Im|[dei])\}/.exec(use.ahead(4)) ?? [];
  if (!word || (use.command === "\\mathfrak" ? /^[de]$/ : /^(Re|Im)$/).test(word)) return use.emit(use.command);
  use.wrap([], inFont(use, use.argument()).with(0, { ...use.token, text: "\\mathrm" }));
}

/** `\bf` and its kin last to the end of their braces, or of their cell. */
export function fontSwitch(font: string): (use: Use) => void {
  return (use) => {
    const { tokens, token, next: start } = use;
    for (
      let open = 0;
      use.next < tokens.length && (open > 0 || !/^(\}|&|\\\\|\\end|\\right)$/.test(use.peek()!));
      use.next++
    )
      open += Number(use.peek() === "{") - Number(use.peek() === "}");
    const inside = tokens.slice(start, use.next);
    const close = { ...(inside.at(-1) ?? token), text: "}", gap: undefined };
    use.wrap([], [{ ...token, text: font }, { ...token, text: "{" }, ...inside, close]);
  };
}

/** A command that prints its own name upright, as `\Pr` does. */
export function operatorName(use: Use): void {
  use.emit("\\mathrm", "{", ...use.command.slice(1), "}");
}

/** A reference prints a number in brackets, for which its label stands in. */
export function reference(use: Use): void {
  use.accept("*");
  use.option();
  use.emit("\\mathrm", "{", "(", ...joinTokens(use.argument()).replace(/[^A-Za-z\d]/g, ""), ")", "}");
}
