// TeX's input stack: the open files, and above each the tokens that macros have put back.
import type { Source, Span } from "../source.js";
import { spell, tokenPattern, type Token } from "../tokens.js";

/** The text of the token that stands for a `% qderive:` comment. Its span is the directive. */
export const DIRECTIVE = "%qderive";
export const PARAGRAPH = "\\par";

const pattern = new RegExp(tokenPattern, "uy");
const internalName = /\\[A-Za-z@]+/y;

class Lexer {
  /** Reversed, so that the next token is the last. */
  readonly pending: Token[] = [];
  private previous: [string, string] = ["", ""];

  constructor(
    readonly source: Source | undefined,
    public offset = 0,
    /** Whether @ is a letter, as it is in style files. */
    public internal = false,
  ) {}

  read(): Token | undefined {
    const { source } = this;
    for (let blank = false; source && this.offset < source.text.length;) {
      const start = (pattern.lastIndex = internalName.lastIndex = this.offset);
      const match = (this.internal && internalName.exec(source.text)) || pattern.exec(source.text)!;
      const [text, end] = [match[0], (this.offset = start + match[0].length)];
      if (match[1] === undefined) {
        const afterCaret = this.previous[this.previous[1] === "{" ? 0 : 1] === "^";
        const tokens = spell(text, afterCaret).map((piece, at): Token =>
          blank && at === 0 ? { source, start, end, text: piece, gap: "blank" } : { source, start, end, text: piece },
        );
        this.previous = [this.previous[1], tokens.at(-1)!.text];
        if (tokens.length > 1) this.pending.push(...tokens.slice(1).reverse());
        return tokens[0];
      }
      const directive = /^%+\s*qderive\s*:\s*/i.exec(text);
      if (directive) return { source, start: start + directive[0].length, end, text: DIRECTIVE };
      if (text.indexOf("\n") !== text.lastIndexOf("\n")) return { source, start, end, text: PARAGRAPH };
      blank = true;
    }
    return undefined;
  }
}

export class Input {
  private readonly lexers: Lexer[] = [new Lexer(undefined)];

  private get top(): Lexer {
    return this.lexers.at(-1)!;
  }

  /** The files that are being read, the outermost first. */
  get files(): string[] {
    return this.lexers.flatMap(({ source }) => source?.file ?? []);
  }

  /** Whether the next token comes straight from a file. */
  get isFresh(): boolean {
    return this.top.pending.length === 0;
  }

  open(source: Source, internal = false): void {
    this.lexers.push(new Lexer(source, 0, internal));
  }

  /** Goes back to the file that included this one. False if there is none. */
  close(): boolean {
    if (this.lexers.length > 1) this.lexers.pop();
    return this.lexers.length > 1;
  }

  /** Undefined at the end of the present file, which no argument and no formula can pass. */
  next(): Token | undefined {
    return this.top.pending.pop() ?? this.top.read();
  }

  peek(): Token | undefined {
    const token = this.next();
    if (token) this.top.pending.push(token);
    return token;
  }

  putBack(tokens: readonly Token[]): void {
    for (let at = tokens.length - 1; at >= 0; at--) this.top.pending.push(tokens[at]!);
  }

  /** Drops what macros have put back. */
  abandon(): void {
    this.top.pending.length = 0;
  }

  setInternal(internal: boolean): void {
    this.top.internal = internal;
  }

  /** Passes over raw text up to and with the first match, or to the end of the file. */
  skipRaw(until: RegExp): Span | undefined {
    const { source, offset } = this.top;
    if (!source || !this.isFresh) return undefined;
    until.lastIndex = offset;
    const match = until.exec(source.text);
    this.top.offset = match ? match.index + match[0].length : until.sticky ? offset : source.text.length;
    return { source, start: offset, end: this.top.offset };
  }
}
