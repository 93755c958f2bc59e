// Removes what only affects the look of a formula, and gives each remaining thing one spelling.
import { ReadError, readLimits } from "./source.js";
import { argumentAt, joinTokens, type Token } from "./tokens.js";
import { functions, synonyms } from "./vocabulary.js";

function commands(names: string): Set<string> {
  return new Set(names.split(/\s+/).map((name) => `\\${name}`));
}

const spaces = new Set([...commands(", ; : > enspace thinspace medspace thickspace"), "\\ ", "\\\n", "\\\r", "~"]);
const silent = commands(`! nonumber notag displaystyle textstyle scriptstyle limits nolimits allowbreak middle mathstrut
  big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr bigm Bigm hfill qedhere displaybreak relax negthinspace`);
const silentWithArgument = commands("phantom vphantom hphantom hspace vspace color intertext shortintertext index");
const wrappers = commands("boxed smash mathop mathrel mathbin mathord ensuremath lefteqn mathit mathclap substack");
const fontSwitches = new Map(
  Object.entries({ bf: "mathbf", rm: "mathrm", sf: "mathrm", cal: "mathcal", it: "mathrm" }).map(([a, b]) => [
    `\\${a}`,
    `\\${b}`,
  ]),
);
const unitWidth = /^(mu|pt|em|ex|cm|mm)$/;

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

class Tidier {
  readonly out: Token[] = [];
  private spaced = false;
  /** Where each open `\left.` began in the output; other `\left`s hold −1. */
  private readonly lefts: number[] = [];

  private emit(origin: Token, ...texts: string[]): void {
    texts.forEach((text, index) => {
      const gap = this.spaced ? "space" : index === 0 ? origin.gap : undefined;
      this.out.push({ source: origin.source, start: origin.start, end: origin.end, text, gap });
      this.spaced = false;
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

    if (spaces.has(text)) this.spaced = true;
    else if (silent.has(text)) return index;
    else if (silentWithArgument.has(text) || text === "\\tag" || text === "\\label") {
      skipStar();
      argument();
    } else if (text === "\\mkern" || text === "\\kern") {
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
      if (joinTokens(inside) === "=" && /def/.test(above)) this.emit(token, ":=");
      else wrap([], inside);
    } else if (text === "\\underbrace" || text === "\\overbrace") {
      const inside = argument();
      if (peek() === (text === "\\underbrace" ? "_" : "^")) index = argumentAt(tokens, index + 1)[1];
      wrap(["{"], inside, "}");
    } else if (text === "\\left") {
      this.lefts.push(peek() === "." ? this.out.length : -1);
      if (peek() === "." || peek() === "<") this.emit(token, ...(tokens[index++]!.text === "<" ? ["\\langle"] : []));
    } else if (text === "\\right") {
      const start = this.lefts.pop() ?? -1;
      if (peek() === "." || peek() === ">") this.emit(token, ...(tokens[index++]!.text === ">" ? ["\\rangle"] : []));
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
        [{ ...token, text: fontSwitches.get(text)! }, { ...token, text: "{" }, ...inside, { ...token, text: "}" }],
        depth + 1,
      );
    } else if (text === "\\mathrm" || text === "\\mathbf") {
      skipStar();
      const inside = argument();
      const word = joinTokens(inside).replace(/\\[, ]|[~{}]/g, "");
      if (text === "\\mathrm" && functions.has(word === "tr" ? "Tr" : word))
        this.emit(token, `\\${word === "tr" ? "Tr" : word}`);
      else if (/^[hc]\.?c\.?$/i.test(word) && word.includes(".")) this.emit(token, "\\hc");
      else if (word === "d" && text === "\\mathrm") this.emit(token, "\\d");
      // An upright or bold dw is the differential of w.
      else if (/^d[A-Za-z]$/.test(word) && !/^[_^]$/.test(this.scriptSign())) {
        wrap(text === "\\mathbf" ? ["d", text, "{"] : ["d"], inside.slice(1), ...(text === "\\mathbf" ? ["}"] : []));
      } else wrap([text, "{"], inside, "}");
    } else if (/^[hHc]\.c\.$/.test(joinTokens(tokens.slice(index - 1, index + 3)))) {
      this.emit(token, "\\hc");
      index += 3;
    } else if (text === "\\not" && peek() === "=") this.emit(tokens[index++]!, "\\neq");
    else if (text === "=" && peek() === ":") this.emit(tokens[index++]!, "=:");
    else if (text === "\\openone") this.emit(token, "\\mathbb", "{", "1", "}");
    else this.emit(token, text === "\\qquad" ? "\\quad" : text);
    return index;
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
