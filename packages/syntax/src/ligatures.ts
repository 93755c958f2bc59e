// Signs that are typed as several tokens, or in braces that only change their spacing.
import { isInfix, isRelation, nesting } from "./outline.js";
import { joinSpans } from "./source.js";
import { otherLargeOperators } from "./symbols.js";
import { joinTokens, type Token } from "./tokens.js";
import { relations } from "./vocabulary.js";

/** Whether the `{}` between two tokens only spaces a sign, as in `={}&` and `&{}+`. */
function isSpacer(before: Token | undefined, after: Token | undefined): boolean {
  const isSign = (token: Token | undefined): boolean =>
    !token || isInfix(token) || /^(&|\\\\|\\quad|,)$/.test(token.text);
  return isSign(before) && !/^[_^']$/.test(after?.text ?? "");
}

function takesLimits({ text }: Token): boolean {
  return /^\\(i?int|sum|prod|lim)$/.test(text) || otherLargeOperators.has(text);
}

/** `{:}`, `\mathop{\sum}` and `\mathrel{=}` are the bare sign, unless the braces are an argument. */
export function withoutSpacingBraces(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (const [at, token] of tokens.entries()) {
    const [owner, open, sign] = [kept.at(-3), kept.at(-2), kept.at(-1)];
    const isSign = sign !== undefined && (sign.text === ":" || relations.has(sign.text));
    const isArgument = /^([_^]|\\math[a-z]+|\\(over|under)set)$/.test(owner?.text ?? "");
    if (token.text === "}" && open?.text === "{" && isSign && !isArgument)
      kept.splice(-2, 2, { ...sign, gap: open.gap });
    else if (
      token.text === "}" &&
      open?.text === "{" &&
      takesLimits(sign!) &&
      !isArgument &&
      !/^(\}|\\frac)$/.test(owner?.text ?? "")
    )
      kept.splice(-2, 2, sign!);
    else if (token.text === "}" && sign?.text === "{" && isSpacer(open, tokens[at + 1])) kept.pop();
    else kept.push(token);
  }
  return kept;
}

/** Braces a sign that is a script, as in σ_+ and G^<, so that nothing takes it for an operator or a relation. */
export function withScriptSignsBraced(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token, at) =>
    /^[_^]$/.test(tokens[at - 1]?.text ?? "") && (isInfix(token) || /^(\\?\||[:,.])$/.test(token.text))
      ? [
          { ...token, text: "{" },
          { ...token, gap: undefined },
          { ...token, text: "}", gap: undefined },
        ]
      : [token],
  );
}

/** Each entry is the tokens as typed, and the sign that they make. */
const ligatures: readonly (readonly [readonly string[], string])[] = [
  [[".", ".", "."], "\\dots"],
  [["\\cdot", "\\cdot", "\\cdot"], "\\dots"],
  [["+", "/", "-"], "\\pm"],
  [["=", "="], "="],
  [["<", "<"], "\\ll"],
  [[">", ">"], "\\gg"],
  [["<", "="], "\\le"],
  [[">", "="], "\\ge"],
  [["=", ">"], "\\Rightarrow"],
  [["-", ">"], "\\to"],
];

export function withLigatures(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const [typed, sign] = ligatures.find(([own]) => own.every((text, k) => tokens[at + k]?.text === text)) ?? [];
    if (typed && sign) at += typed.length - 1;
    joined.push(sign ? { ...token, ...joinSpans(token, tokens[at]!), text: sign } : token);
  }
  return joined;
}

/** The word of `\quad for\ x > 0` is text, though it is typed without `\text`. */
export function withItalicWords(tokens: readonly Token[]): Token[] {
  const marked: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const before = tokens[at - 2];
    const isSetOff =
      tokens[at - 1]?.text === "\\quad" && before && !isInfix(before) && !/^(&|\\\\|\\quad)$/.test(before.text);
    let end = at;
    while (isSetOff && /^[a-z]$/.test(tokens[end]?.text ?? "") && (end === at || !tokens[end]!.gap)) end++;
    const word = tokens.slice(at, end);
    const endsThere = tokens[end]?.text === "\\quad" || (tokens[end]?.gap && !isInfix(tokens[end]));
    if (endsThere && /^(for|if|when|where|with|and|or)$/.test(joinTokens(word))) {
      const mark = (text: string): Token => ({ ...token, text, gap: undefined });
      marked.push(mark("\\mathrm"), mark("{"), ...word.map(({ text }) => mark(text)), mark("}"));
      at = end - 1;
    } else marked.push(token);
  }
  return marked;
}

const beforeOperand = /^([-+=/({[,]|\\(pm|mp|cdot|times|approx|equiv|rangle))$/;
const afterKet = /^([-+=/)}\],.;<|_^&]|\\(pm|mp|otimes|approx|equiv|to|quad|\\))$/;

/** The next bar, angle or relation within a few tokens, or −1. */
function nextSign(tokens: readonly Token[], from: number, signs: RegExp): number {
  const found = tokens.slice(from, from + 40).findIndex(({ text }) => signs.test(text) || relations.has(text));
  return found > 0 ? from + found : -1;
}

/** The typewriter's <A>, <a|b> and |0> get true angles, where < and > can be no relations. */
export function withTypedAngles(written: readonly Token[]): Token[] {
  const tokens = [...written];
  const rename = (at: number, text: string): void => void (tokens[at] = { ...tokens[at]!, text });
  let bars = 0;
  tokens.forEach(({ text }, at) => {
    const before = tokens[at - 1]?.text;
    if (
      text === "<" &&
      (before === undefined || beforeOperand.test(before)) &&
      !/^[,}]$/.test(tokens[at + 1]?.text ?? "")
    ) {
      const [close, bar] = [nextSign(tokens, at + 1, /^(&|\\\\)$/), nextSign(tokens, at + 1, /^[|&]$/)];
      if (tokens[close]?.text === ">") rename(close, "\\rangle");
      else if (before !== "\\rangle" || tokens[bar]?.text !== "|") return;
      rename(at, "\\langle");
    } else if (text === "|" && bars++ % 2 === 0) {
      const close = nextSign(tokens, at + 1, /^([|&)]|\\[lr]angle|\\\\)$/);
      const isKet = tokens[close]?.text === ">" && !tokens[close].gap && afterKet.test(tokens[close + 1]?.text ?? ".");
      if (isKet && !/^\d$/.test(tokens[close + 1]?.text === "-" ? (tokens[close + 2]?.text ?? "") : ""))
        rename(close, "\\rangle");
    } else if (text === "\\rangle" || relations.has(text)) bars = 0;
  });
  return tokens;
}

/** The longest label that may hold a relation, in tokens. */
const LONGEST_LABEL = 60;

/** Braces a label such as that of |j = 1, m = 0⟩, so that its relations and commas do not part the row. */
export function withLabelsBraced(tokens: readonly Token[]): Token[] {
  const braced: Token[] = [];
  let fence = -1;
  for (const token of tokens) {
    if (/^(\||\\[lr]angle|&|\\\\|\\quad)$/.test(token.text)) {
      const isLabel = /^(\|\\rangle|\\langle\|)$/.test(braced[fence]?.text + token.text);
      const label = isLabel && braced.length - fence <= LONGEST_LABEL ? braced.slice(fence + 1) : [];
      const isWhole = label.reduce((depth, own) => (depth < 0 ? depth : depth + nesting(own, true)), 0) === 0;
      if (isWhole && label.some(isRelation) && label[0]!.text !== "=") {
        braced.splice(fence + 1, 0, { ...label[0]!, text: "{" });
        braced.push({ ...label.at(-1)!, text: "}" });
      }
      fence = braced.length;
    }
    braced.push(token);
  }
  return braced;
}
