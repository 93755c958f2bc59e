// Removes what only affects the look of a formula, and gives each remaining thing one spelling.
// What it does for each command stands in commands.ts.
import { withColonsRead } from "./colons.js";
import { infixes, ruleFor } from "./commands.js";
import {
  withItalicWords,
  withLabelsBraced,
  withLigatures,
  withoutSpacingBraces,
  withScriptSignsBraced,
  withTypedAngles,
} from "./ligatures.js";
import { ReadError, readLimits, tooDeep } from "./source.js";
import { MIDDLING, WIDE } from "./spacing.js";
import { argumentAt, joinTokens, type Token } from "./tokens.js";
import { standardSpelling } from "./vocabulary.js";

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

/** The tidy tokens so far. */
export class Output {
  readonly tokens: Token[] = [];
  /** The width of the spacing commands before the next token, in em. */
  space = 0;
  /** The `\left` or `\big` before the next token, whose span takes it in. */
  size: Token | undefined;
  /** Each open `\left.`, with where it began in `tokens`. Other `\left`s hold nothing. */
  readonly lefts: ({ token: Token; start: number } | undefined)[] = [];

  /** `hasOver` spares most formulas the search for an `\over` in each pair of braces. */
  constructor(readonly hasOver: boolean) {}

  /** Spaces that add up to a wide one part two equations, as a `\quad` does. */
  widen(origin: Token, width: number): void {
    this.space += width;
    if (this.space >= WIDE) this.emit(origin, "\\quad");
  }

  emit(origin: Token, ...texts: string[]): void {
    texts.forEach((text, index) => {
      const gap = this.space > 0 ? "space" : index === 0 ? origin.gap : undefined;
      const start = this.size?.source === origin.source ? Math.min(this.size.start, origin.start) : origin.start;
      this.tokens.push({
        source: origin.source,
        start,
        end: origin.end,
        text,
        gap,
        isSetApart: this.space >= MIDDLING,
      });
      [this.space, this.size] = [0, undefined];
    });
  }

  tidy(tokens: readonly Token[], depth: number): void {
    if (depth > readLimits.nesting && tokens[0]) throw tooDeep(tokens[0]);
    for (let index = 0; index < tokens.length;) {
      const use = new Use(this, tokens, index, depth);
      ruleFor(use.command)(use);
      index = use.next;
    }
  }
}

/** One use of a command: its rule takes arguments from here, and writes what stands for it. */
export class Use {
  readonly token: Token;
  readonly command: string;
  /** The index of the first token that is not yet taken. */
  next: number;

  constructor(
    readonly output: Output,
    readonly tokens: readonly Token[],
    at: number,
    private readonly depth: number,
  ) {
    this.token = tokens[at]!;
    this.command = standardSpelling(this.token.text);
    this.next = at + 1;
  }

  peek(ahead = 0): string | undefined {
    const token = this.tokens[this.next + ahead];
    return token && standardSpelling(token.text);
  }

  /** The text of the next few tokens. */
  ahead(count: number): string {
    return joinTokens(this.tokens.slice(this.next, this.next + count));
  }

  take(): Token {
    return this.tokens[this.next++]!;
  }

  accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.next++;
    return true;
  }

  argument(): Token[] {
    const [inside, next] = argumentAt(this.tokens, this.next);
    this.next = next;
    return inside;
  }

  /** A delimited argument of plain TeX. */
  upTo(delimiter: string): Token[] {
    const start = this.next;
    while (this.peek() !== undefined && this.peek() !== delimiter) this.next++;
    if (!this.accept(delimiter)) throw new ReadError(`this ${this.command} has no ${delimiter}`, this.token);
    return this.tokens.slice(start, this.next - 1);
  }

  /** An argument in square brackets, if one follows. */
  option(): Token[] | undefined {
    const close = this.peek() === "[" ? this.tokens.findIndex(({ text }, at) => at > this.next && text === "]") : -1;
    if (close < 0) return undefined;
    const inside = this.tokens.slice(this.next + 1, close);
    this.next = close + 1;
    return inside;
  }

  emit(...texts: string[]): void {
    this.output.emit(this.token, ...texts);
  }

  /** Writes `inside`, tidied, between other tokens. */
  wrap(before: readonly string[], inside: readonly Token[], ...after: string[]): void {
    this.emit(...before);
    this.output.tidy(inside, this.depth + 1);
    this.output.emit({ ...this.tokens[this.next - 1]!, gap: undefined }, ...after);
  }
}

export function tidy(tokens: readonly Token[]): Token[] {
  const excess = tokens[readLimits.tokens];
  if (excess) throw new ReadError(`the formula is longer than the limit of ${readLimits.tokens} tokens`, excess);
  const output = new Output(tokens.some(({ text }) => infixes.has(text)));
  output.tidy(tokens, 0);
  const passes = [
    withoutSpacingBraces,
    withScriptSignsBraced,
    withTypedAngles,
    withLigatures,
    withItalicWords,
    withColonsRead,
    withLabelsBraced,
  ];
  return passes.reduce((own, pass) => pass(own), output.tokens);
}
