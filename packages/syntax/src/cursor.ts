import { joinSpans, ReadError, readLimits, tooDeep, type Span } from "./source.js";
import { otherDecorations } from "./symbols.js";
import { argumentAt, closingBrace, type Token } from "./tokens.js";
import type { Shape, Tree } from "./tree.js";
import { accentOf, isFontCommand, isFunctionCommand } from "./vocabulary.js";

export interface ReadOptions {
  /** Whether an italic d is a differential before this letter. It is, unless d is a symbol of its own. */
  readonly differentialBefore?: (letter: string) => boolean;
  /** Gives the tokens of a directive's formulas, under the macros of its document. */
  readonly expand?: (span: Span) => Token[];
}

function argumentCount(command: string): number {
  if (/^\\(frac|binom|overset|underset)$/.test(command)) return 2;
  return Number(
    isFontCommand(command) || accentOf.has(command) || otherDecorations.has(command) || command === "\\sqrt",
  );
}

/** A position in a list of tokens. */
export class Cursor {
  index = 0;
  /** How many |…| are open around this point. */
  bars = 0;

  constructor(
    readonly tokens: Token[],
    readonly options: ReadOptions,
    /** Where to point when the tokens run out. */
    private readonly around: Span,
    public depth = 0,
  ) {}

  peek(ahead = 0): string | undefined {
    return this.tokens[this.index + ahead]?.text;
  }

  get here(): Span {
    const last = this.tokens.at(-1) ?? this.around;
    return this.tokens[this.index] ?? { source: last.source, start: last.end, end: last.end };
  }

  accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.index++;
    return true;
  }

  fail(message: string, at: Span = this.here): never {
    throw new ReadError(message, at);
  }

  /** Consumes the delimiter that closes `opener`. */
  close(text: string, opener: Token): void {
    if (this.accept(text)) return;
    if (this.peek() === undefined) this.fail(`this ${opener.text} is never closed`, opener);
    this.fail(`expected ${text} to close the ${opener.text}, but found ${this.peek()}`);
  }

  /** Gives a shape the span from token `start` to the last one read. */
  finish(start: number, shape: Shape): Tree {
    return { ...shape, span: joinSpans(this.tokens[start]!, this.tokens[this.index - 1]!) };
  }

  /** A TeX argument. A font or a fraction brings its own arguments along, as in `H_\text{int}` and `x^\frac12`. */
  argument(): Token[] {
    const start = this.index;
    for (let wanted = 1; wanted > 0; wanted--) {
      const text = this.peek() ?? "";
      this.index = argumentAt(this.tokens, this.index)[1];
      wanted += argumentCount(text);
    }
    const tokens = this.tokens.slice(start, this.index);
    return tokens[0]!.text === "{" ? tokens.slice(1, -1) : tokens;
  }

  /** Reads all of `tokens` with `read`. */
  within<Result>(tokens: Token[], read: (inner: Cursor) => Result): Result {
    const inner = new Cursor([...tokens], this.options, this.tokens[this.index - 1] ?? this.around, this.depth);
    const result = inner.nested(() => read(inner));
    if (inner.peek() !== undefined) inner.fail(`unexpected ${inner.peek()}`);
    return result;
  }

  /** Reads one level further in, where no outer |…| is open. */
  nested<Result>(read: () => Result): Result {
    this.checkDepth(1);
    const { bars } = this;
    this.depth++;
    this.bars = 0;
    const result = read();
    this.depth--;
    this.bars = bars;
    return result;
  }

  checkDepth(extra: number): void {
    if (this.depth + extra > readLimits.nesting) throw tooDeep(this.here);
  }

  /** Removes braces that no script follows: TeX does not show them, so they group nothing. */
  dropInvisibleBraces(): void {
    while (this.peek() === "{") {
      const close = closingBrace(this.tokens, this.index);
      const named = close === this.index + 2 && isFunctionCommand(this.peek(1)!);
      if (!named && /^[_^']$/.test(this.tokens[close + 1]?.text ?? "")) return;
      const [open] = this.tokens.splice(this.index, 1);
      this.tokens.splice(close - 1, 1);
      const first = this.tokens[this.index];
      if (first && !first.gap) this.tokens[this.index] = { ...first, gap: open!.gap ?? "blank" };
    }
  }
}
