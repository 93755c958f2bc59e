// Removes what only affects the look of a formula, and gives each remaining thing one spelling.
import { ReadError, readLimits } from "./source.js";
import { argumentAt, closingBrace, joinTokens, type Token } from "./tokens.js";
import { accents, functions, isKnownCommand, relations, synonyms } from "./vocabulary.js";

function commands(names: string): Set<string> {
  return new Set(names.split(/\s+/).map((name) => `\\${name}`));
}

const spaces = new Set([...commands(", ; : > enspace thinspace medspace thickspace"), "\\ ", "\\\n", "\\\r", "~"]);
const silent = commands(`! nonumber notag displaystyle textstyle scriptstyle limits nolimits allowbreak mathstrut strut
  hfill qedhere displaybreak relax negthinspace negmedspace scriptscriptstyle tiny scriptsize footnotesize small normalsize
  large Large hline boldmath numberthis MoveEqLeft nobreak /`);
const sizes = commands("middle big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr bigm Bigm");
const silentWithArgument = commands(
  "phantom vphantom hphantom hspace vspace color intertext shortintertext index footnote mspace noalign",
);
const wrappers = commands(
  "boxed smash mathop mathrel mathbin mathord ensuremath lefteqn mathit mathclap substack Aboxed fbox mathopen mathclose shoveleft shoveright mathnormal",
);
const fontSwitches = new Map(
  Object.entries({ bf: "mathbf", rm: "mathrm", sf: "mathrm", cal: "mathcal", it: "mathrm" }).map(([a, b]) => [
    `\\${a}`,
    `\\${b}`,
  ]),
);
const unitWidth = /^(mu|pt|em|ex|cm|mm|in)$/;

/** The `\tag`s and `\label`s of a display. `\tag{59,60}` gives two. */
export function labelsOf(tokens: readonly Token[]): string[] {
  return tokens.flatMap(({ text }, index) => {
    if (text !== "\\tag" && text !== "\\label") return [];
    const open = tokens[index + 1]?.text === "*" ? index + 2 : index + 1;
    const close = tokens.findIndex((token, at) => at > open && token.text === "}");
    if (tokens[open]?.text !== "{" || close < 0) return [];
    const name = tokens
      .slice(open + 1, close)
      .map((token, at) => (at > 0 && token.gap ? " " : "") + token.text)
      .join("");
    return text === "\\tag" ? name.split(",").map((part) => part.trim()) : [name];
  });
}

/** The two parts of `{a \over b}`, and the index after it. */
function splitAtOver(tokens: readonly Token[], open: number): [Token[], Token[], number] | undefined {
  if (!(
    hasOver.get(tokens) ??
    hasOver
      .set(
        tokens,
        tokens.some(({ text }) => text === "\\over"),
      )
      .get(tokens)
  ))
    return undefined;
  const close = closingBrace(tokens, open);
  for (let at = open + 1; at < close; at++) {
    if (tokens[at]!.text === "{") at = closingBrace(tokens, at);
    else if (tokens[at]!.text === "\\over") return [tokens.slice(open + 1, at), tokens.slice(at + 1, close), close + 1];
  }
  return undefined;
}
const hasOver = new WeakMap<readonly Token[], boolean>();

/** A box around a whole equation, whose definition may lie in a style file that is missing. */
function isFrame(tokens: readonly Token[], at: number): boolean {
  const { text } = tokens[at]!;
  const named = /^\\.*(box|frame|highlight|emph|result)/i.test(text) && !isKnownCommand(text);
  if (!named || tokens[at + 1]?.text !== "{") return false;
  return tokens
    .slice(at + 2, closingBrace(tokens, at + 1))
    .some((inner) => relations.has(synonyms.get(inner.text) ?? inner.text));
}

class Tidier {
  readonly out: Token[] = [];
  private spaced = false;
  /** The `\left` or `\big` before the next token, whose span takes it in. */
  private size: Token | undefined;
  /** Where each open `\left.` began in the output; other `\left`s hold −1. */
  private readonly lefts: number[] = [];

  private emit(origin: Token, ...texts: string[]): void {
    texts.forEach((text, index) => {
      const gap = this.spaced ? "space" : index === 0 ? origin.gap : undefined;
      const start = this.size?.source === origin.source ? Math.min(this.size.start, origin.start) : origin.start;
      this.out.push({ source: origin.source, start, end: origin.end, text, gap });
      [this.spaced, this.size] = [false, undefined];
    });
  }

  run(tokens: readonly Token[], depth: number): void {
    if (depth > readLimits.nesting && tokens[0]) throw tooDeep(tokens[0]);
    for (let index = 0; index < tokens.length;) index = this.step(tokens, index, depth);
  }

  private step(tokens: readonly Token[], index: number, depth: number): number {
    const token = tokens[index++]!;
    const text = synonyms.get(token.text) ?? token.text;
    const peek = (): string | undefined => tokens[index] && (synonyms.get(tokens[index]!.text) ?? tokens[index]!.text);
    const argument = (): Token[] => {
      const [inside, next] = argumentAt(tokens, index);
      index = next;
      return inside;
    };
    const wrap = (before: string[], inside: readonly Token[], ...after: string[]): void => {
      this.emit(token, ...before);
      this.run(inside, depth + 1);
      this.emit({ ...tokens[index - 1]!, gap: undefined }, ...after);
    };
    const skipStar = (): void => void (peek() === "*" && index++);

    if (sizes.has(text) || ((text === "\\left" || text === "\\right") && peek() !== ".")) this.size = token;
    if (spaces.has(text)) this.spaced = true;
    else if (sizes.has(text) && /^[<>.]$/.test(peek() ?? "") && !text.endsWith("m")) this.delimiter(tokens[index++]!);
    else if (silent.has(text) || sizes.has(text)) return index;
    else if (text === "{" && splitAtOver(tokens, index - 1)) {
      const [top, bottom, next] = splitAtOver(tokens, index - 1)!;
      index = next;
      wrap(["{", "\\frac", "{"], top, "}");
      wrap(["{"], bottom, "}", "}");
    } else if (isFrame(tokens, index - 1)) wrap([], argument());
    else if (text === "\\xrightarrow") {
      if (peek() === "[") index = tokens.findIndex((inner, at) => at > index && inner.text === "]") + 1 || index;
      argument();
      this.emit(token, "\\to");
    } else if (text === "\\binom" || text === "\\dbinom" || text === "\\tbinom") {
      wrap(["\\mathrm", "{", ..."binom", "}", "("], argument(), ",");
      wrap([], argument(), ")");
    } else if (text === ":" && peek() === "=") this.emit(tokens[index++]!, ":=");
    else if (silentWithArgument.has(text) || text === "\\tag" || text === "\\label") {
      skipStar();
      argument();
    } else if (/^\\(m?kern|[mh]skip)$/.test(text)) {
      while (/^[-\d.]$/.test(peek() ?? "")) index++;
      if (unitWidth.test(joinTokens(tokens.slice(index, index + 2)))) index += 2;
    } else if (text === "\\\\") {
      this.emit(token, text);
      const length = /^\[-?[\d.]+(pt|em|ex|mm|cm)\]/.exec(joinTokens(tokens.slice(index, index + 10)));
      if (length) index += length[0].length;
    } else if (wrappers.has(text)) wrap(["{"], argument(), "}");
    else if (["\\textcolor", "\\overset", "\\underset", "\\stackrel"].includes(text)) {
      const above = joinTokens(argument());
      const inside = argument();
      const equals = joinTokens(inside) === "=" && text !== "\\textcolor";
      if (equals && /def/.test(above)) this.emit(token, ":=");
      // A condition or a question over the sign takes the claim back.
      else if (equals && /[!?=<>]|\\(to|rightarrow|approx|ll|gg)/.test(above)) this.emit(token, "\\cong");
      else wrap([], inside);
    } else if (text === "\\underbrace" || text === "\\overbrace") {
      const inside = argument();
      if (peek() === (text === "\\underbrace" ? "_" : "^")) index = argumentAt(tokens, index + 1)[1];
      wrap(["{"], inside, "}");
    } else if (text === "\\left") {
      this.lefts.push(peek() === "." ? this.out.length : -1);
      if (peek() === "." || peek() === "<") this.delimiter(tokens[index++]!);
    } else if (text === "\\right") {
      const start = this.lefts.pop() ?? -1;
      if (peek() === "." || peek() === ">") this.delimiter(tokens[index++]!);
      else if (start >= 0 && peek() === "|" && tokens[index + 1]?.text === "_") {
        this.out.splice(start, 0, { ...(this.out[start] ?? token), text: "\\left." });
        this.emit(tokens[index++]!, "\\right|");
      }
    } else if (text === "\\ket" || text === "\\bra") {
      skipStar();
      wrap([text === "\\ket" ? "|" : "\\langle"], argument(), text === "\\ket" ? "\\rangle" : "|");
    } else if (text === "\\braket") {
      const first = argument();
      const barred = first.some((inner) => (synonyms.get(inner.text) ?? inner.text) === "|");
      if (barred || peek() !== "{") wrap(["\\langle"], first, "\\rangle");
      else {
        wrap(["\\langle"], first, "|");
        wrap([], argument(), "\\rangle");
      }
    } else if (text === "\\ketbra") {
      wrap(["|"], argument(), "\\rangle");
      wrap(["\\langle"], argument(), "|");
    } else if (text === "\\begin" || text === "\\end") {
      const name = joinTokens(argument()).replace("*", "");
      if (text === "\\begin" && /^(array|alignat|alignedat)$/.test(name)) argument();
      this.emit(token, `${text}{${name}}`);
    } else if (fontSwitches.has(text)) {
      let end = index;
      for (let open = 0; end < tokens.length && (open > 0 || tokens[end]!.text !== "}"); end++) {
        open += Number(tokens[end]!.text === "{") - Number(tokens[end]!.text === "}");
      }
      const inside = tokens.slice(index, end);
      index = end;
      this.run(
        [
          { ...token, text: fontSwitches.get(text)! },
          { ...token, text: "{" },
          ...inside,
          { ...(inside.at(-1) ?? token), text: "}", gap: undefined },
        ],
        depth + 1,
      );
    } else if (text === "\\mathfrak" && /^\{(Re|Im)\}/.test(joinTokens(tokens.slice(index, index + 4)))) {
      this.emit(token, `\\${joinTokens(argument())}`);
    } else if (text === "\\mathrm" || text === "\\mathbf") {
      skipStar();
      const inside = argument();
      const word = joinTokens(inside).replace(/\\[, ]|[~{}]/g, "");
      if (text === "\\mathrm" && functions.has(word === "tr" ? "Tr" : word))
        this.emit({ ...token, end: Math.max(token.end, tokens[index - 1]!.end) }, `\\${word === "tr" ? "Tr" : word}`);
      else if (/^[hc]\.?c\.?$/i.test(word) && word.includes(".")) this.emit(token, "\\hc");
      else if (word === "d" && text === "\\mathrm") this.emit(token, "\\d");
      // An upright or bold dw is the differential of w.
      else if (/^d[A-Za-z]$/.test(word) && !/^[_^]$/.test(this.scriptSign())) {
        wrap(text === "\\mathbf" ? ["d", text, "{"] : ["d"], inside.slice(1), ...(text === "\\mathbf" ? ["}"] : []));
      } else if (text === "\\mathrm" && accents.has(synonyms.get(inside[0]?.text ?? "") ?? inside[0]?.text ?? ""))
        wrap(["{"], inside, "}");
      else wrap([text, "{"], inside, "}");
    } else if (/^[hHc]\.c\.$/.test(joinTokens(tokens.slice(index - 1, index + 3)))) {
      this.emit(token, "\\hc");
      index += 3;
    } else if (text === "\\not" && peek() === "=") this.emit(tokens[index++]!, "\\neq");
    else if (text === "=" && peek() === ":") this.emit(tokens[index++]!, "=:");
    else if (text === "\\openone") this.emit(token, "\\mathbb", "{", "1", "}");
    else this.emit(token, text === "\\qquad" ? "\\quad" : text);
    return index;
  }

  private delimiter(token: Token): void {
    if (token.text !== ".") this.emit(token, token.text === "<" ? "\\langle" : "\\rangle");
  }

  private scriptSign(): string {
    return (this.out.at(-1)?.text === "{" ? this.out.at(-2) : this.out.at(-1))?.text ?? "";
  }
}

export function tooDeep(token: Token): ReadError {
  return new ReadError(`the formula nests deeper than the limit of ${readLimits.nesting}`, token);
}

export function tidy(tokens: readonly Token[]): Token[] {
  const excess = tokens[readLimits.tokens];
  if (excess) throw new ReadError(`the formula is longer than the limit of ${readLimits.tokens} tokens`, excess);
  const tidier = new Tidier();
  tidier.run(tokens, 0);
  return tidier.out;
}
