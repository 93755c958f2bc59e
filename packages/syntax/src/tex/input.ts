// TeX's input stack: the open files, and above each the tokens that macros have put back.
import type { Span } from "../source.js";
import { spell, tokenPattern } from "../tokens.js";
import { DIRECTIVE, PARAGRAPH, type TexToken, type Tokens } from "./token.js";

const pattern = new RegExp(tokenPattern, "uy");
/** What a command's name may hold besides letters: @ in style files, and also _ and : in the syntax of expl3. */
const names = { document: undefined, internal: /\\[A-Za-z@]+/y, expl3: /\\[A-Za-z@_:]+/y };
export type Syntax = keyof typeof names;

/** A file of the document, a class or package with all that it includes, or one formula. */
export type Role = "document" | "library" | "formula";

class Lexer {
  /** Reversed, so that the next token is the last. */
  pending: TexToken[] = [];
  offset = 0;
  syntax: Syntax;
  readonly text: string;
  private previous = "";
  private beforePrevious = "";
  /** The token that was read last, and the offset before it. */
  private latest: TexToken | undefined;
  private latestOffset = 0;

  constructor(
    readonly span: Span | undefined,
    readonly role: Role,
  ) {
    this.text = span ? span.source.text.slice(span.start, span.end) : "";
    this.syntax = role === "library" ? "internal" : "document";
  }

  read(): TexToken | undefined {
    const { text: whole, role } = this;
    this.latestOffset = this.offset;
    let [blank, spaced] = [false, false];
    let skipsBlanks = this.previous.length > 1 && /^\\[A-Za-z@]/.test(this.previous);
    while (this.offset < whole.length) {
      const start = this.offset;
      const text = this.match();
      this.offset += text.length;
      if (!/^[\s%\u200b]/.test(text)) return this.spelled(text, start, blank, spaced);
      if (text[0] === "%") {
        const directive = role !== "formula" && /^%+\s*qderive\s*:\s*/i.exec(text);
        if (directive) return this.token(DIRECTIVE, start + directive[0].length);
        skipsBlanks = true;
      } else if (role !== "formula" && text.indexOf("\n") !== text.lastIndexOf("\n"))
        return this.token(PARAGRAPH, start);
      blank = true;
      spaced ||= !skipsBlanks;
    }
    return undefined;
  }

  /** Takes back a token that was only looked at, so that its text can be read in another way. */
  unread(): void {
    if (this.pending.length !== 1 || this.pending[0] !== this.latest) return;
    this.pending.pop();
    this.offset = this.latestOffset;
  }

  private match(): string {
    const { text, offset } = this;
    const first = text[offset]!;
    if (first >= "a" && first <= "z" && text.charCodeAt(offset + 1) < 0x80) return first;
    const name = first === "\\" ? names[this.syntax] : undefined;
    if (name) name.lastIndex = offset;
    pattern.lastIndex = offset;
    return (name?.exec(text) ?? pattern.exec(text)!)[0];
  }

  private spelled(written: string, start: number, blank: boolean, spaced: boolean): TexToken {
    const pieces = spell(written, (this.previous === "{" ? this.beforePrevious : this.previous) === "^");
    for (let at = pieces.length - 1; at > 0; at--) this.pending.push(this.token(pieces[at]!, start));
    [this.beforePrevious, this.previous] = [this.previous, pieces.at(-1)!];
    return this.token(pieces[0] ?? written, start, blank, spaced);
  }

  private token(text: string, from: number, blank = false, spaced = false): TexToken {
    const { source, start: base } = this.span!;
    const [start, end, library] = [base + from, base + this.offset, this.role === "library"];
    return (this.latest = {
      source,
      start,
      end,
      text,
      gap: blank ? "blank" : undefined,
      spaced,
      frozen: false,
      library,
    });
  }
}

export class Input {
  private top = new Lexer(undefined, "formula");
  private readonly lexers: Lexer[] = [this.top];
  /** How many tokens have come straight from a file. */
  lexed = 0;

  /** The files that are being read, the outermost first. */
  get files(): string[] {
    return this.lexers.flatMap(({ span }) => span?.source.file ?? []);
  }

  get depth(): number {
    return this.lexers.length - 1;
  }

  /** False while tokens are read as if they were a file. */
  get inFile(): boolean {
    return this.top.span !== undefined;
  }

  get role(): Role {
    return this.top.role;
  }

  /** How many tokens are waiting before the next one of the file. */
  get waiting(): number {
    return this.top.pending.length;
  }

  open(span: Span | undefined, role: Role): void {
    const { syntax } = this.top;
    this.lexers.push((this.top = new Lexer(span, role)));
    if (syntax === "internal") this.top.syntax = syntax;
  }

  /** Goes back to the file that included this one. False if there is none. */
  close(): boolean {
    if (this.depth > 0) this.lexers.pop();
    this.top = this.lexers.at(-1)!;
    return this.depth > 0;
  }

  /** Reads some tokens as if they were a file of their own. */
  within<Result>(tokens: Tokens, read: () => Result): Result {
    this.open(undefined, this.role);
    this.putBack(tokens);
    try {
      return read();
    } finally {
      this.close();
    }
  }

  /** Undefined at the end of the present file, which no argument can pass. */
  next(): TexToken | undefined {
    const waiting = this.top.pending.pop();
    if (waiting) return waiting;
    this.lexed++;
    return this.top.read();
  }

  peek(): TexToken | undefined {
    const token = this.next();
    if (token) this.top.pending.push(token);
    return token;
  }

  /** Roughly the text of the next `count` tokens, which stay unread. */
  ahead(count: number): string {
    const { pending, text, offset } = this.top;
    const waiting = pending.slice(-count).reduceRight((joined, token) => joined + token.text.slice(0, 40), "");
    return pending.length < count ? waiting + text.slice(offset, offset + count) : waiting;
  }

  putBack(tokens: Tokens): void {
    for (let at = tokens.length - 1; at >= 0; at--) this.top.pending.push(tokens[at]!);
  }

  /** Gives a function that comes back to this point. */
  mark(): () => void {
    const { top } = this;
    const [offset, pending] = [top.offset, top.pending.slice()];
    return () => void ([top.offset, top.pending] = [offset, pending]);
  }

  /** Drops what macros have put back since the last token of the file. True if it was all a class's or a package's. */
  abandon(): boolean {
    let isLibrary = true;
    const file = this.lexers.findLastIndex(({ span }) => span);
    for (const { pending } of this.lexers.slice(Math.max(0, file))) {
      isLibrary &&= pending.every(({ library }) => library);
      pending.length = 0;
    }
    return isLibrary;
  }

  setSyntax(syntax: Syntax): void {
    this.top.unread();
    this.top.syntax = syntax === "document" && this.top.syntax === "expl3" ? "internal" : syntax;
  }

  /**
   * Passes over raw text up to and with the first match, and gives that text. Without a match it gives undefined,
   * and stays where it is. It does so too if the next token is not the file's.
   */
  skipRaw(until: RegExp): string | undefined {
    this.top.unread();
    const { text, offset, pending } = this.top;
    until.lastIndex = offset;
    const match = pending.length === 0 && until.exec(text);
    return match ? text.slice(offset, (this.top.offset = match.index + match[0].length)) : undefined;
  }

  /** Leaves out the rest of the present file's text. */
  endFile(): void {
    this.top.unread();
    this.top.offset = this.top.text.length;
  }
}
