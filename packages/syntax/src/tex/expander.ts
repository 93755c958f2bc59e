// Macro expansion. A token from the body of a macro takes the span of the call, and an argument keeps its own,
// so every position lies in the text that the author edits.
import type { DocumentWarning } from "../documents/warnings.js";
import { DocumentError, ReadError, readLimits, type Span } from "../source.js";
import { readArguments } from "./arguments.js";
import { guessConditional } from "./conditionals.js";
import { dropsDisplay, reportDoubted } from "./doubts.js";
import type { Input } from "./input.js";
import type { Macro, MacroTable, Meaning } from "./macros.js";
import { Operands } from "./operands.js";
import type { Primitive } from "./primitive.js";
import { primitives } from "./primitives.js";
import { storedTokens } from "./registers.js";
import {
  braceStep,
  DIRECTIVE,
  PARAGRAPH,
  placed,
  renamed,
  tokenAt,
  unbraced,
  wordsOf,
  type TexToken,
  type Tokens,
} from "./token.js";

/** A macro that calls itself, or multiplies its argument, has passed the limit. */
export class RunawayError extends ReadError {}

/** How often a call may hand on the text of its own arguments, besides the tokens that it may make. */
const FREE_COPIES = 4;
/** Commands that are reading their arguments, one inside the other. */
const MOST_NESTED = 300;
/** The work, in tokens, that an error counts as. */
const ERROR_COST = 200;

export class Expander {
  /** Set by `\global`, `\long` and `\protected`, for the next definition. */
  prefixes: { global?: true; long?: true; robust?: true } = {};
  /** The conditionals whose chosen branch is being read. */
  branches = 0;
  /** Names that start with \if, and that no \fi was found for. */
  readonly notConditionals = new Set<string>();
  /** Names that a class would define otherwise if a condition held, each with that condition. */
  readonly doubted = new Map<string, string>();
  inFormula: boolean;
  /** The call in the file that is being carried out, the tokens that it has made, and those read before it. */
  private outermost: TexToken | undefined;
  private made = 0;
  private lexedBefore = 0;
  private nested = 0;
  private readonly operands = new Operands();
  /** The last token that an argument took. */
  private last: TexToken | undefined;

  constructor(
    readonly input: Input,
    readonly macros: MacroTable,
    readonly warn: (reason: DocumentWarning, at: TexToken) => void = () => undefined,
    /** Whether the text is the built-in one, all of whose definitions are followed. */
    readonly isBuiltIn = false,
  ) {
    this.inFormula = input.role === "formula";
  }

  /** The next token that no macro or definition takes. */
  next(): TexToken | undefined {
    for (;;) {
      const fresh = this.input.waiting === 0;
      const token = this.input.next();
      if (!token) return undefined;
      // A formula by itself counts as one call. In a file, so does each command that comes later than the last.
      const { outermost } = this;
      const later = outermost?.source === token.source && token.start > outermost.start;
      if (!outermost || ((fresh || later) && this.input.role !== "formula")) {
        this.outermost = token;
        this.made = 0;
        this.lexedBefore = this.input.lexed;
      }
      if (this.operands.isAwaited && this.isConstant(token))
        this.insert([placed(tokenAt(token, "{"), token, token), token, tokenAt(token, "}")]);
      else if (!this.carryOut(token, true)) {
        if (this.inFormula) this.operands.see(token);
        else this.operands.clear();
        return token;
      }
    }
  }

  private isConstant(token: TexToken): boolean {
    const meaning = this.inFormula ? this.meaningOf(token) : undefined;
    return meaning !== undefined && "body" in meaning && meaning.parameters.length === 0;
  }

  /** Expands one token once. False if it is no macro, conditional or the like. */
  expand(token: TexToken): boolean {
    return this.carryOut(token, false);
  }

  meaningOf(token: TexToken): Meaning | undefined {
    return token.frozen || (token.text[0] !== "\\" && token.text < "\x80") ? undefined : this.macros.get(token.text);
  }

  /** The built-in name that a token acts as, or "" if it is a macro or a register. */
  builtInName(token: TexToken): string {
    const meaning = this.meaningOf(token);
    return !meaning ? token.text : "alias" in meaning ? meaning.alias : "";
  }

  primitiveNamed(name: string): Primitive | undefined {
    return primitives.get(name);
  }

  private carryOut(token: TexToken, commandsToo: boolean): boolean {
    if (token.text[0] !== "\\" && token.text < "\x80") return false;
    const meaning = this.meaningOf(token);
    if (meaning && "body" in meaning) {
      this.call(meaning, token);
      return true;
    }
    const name = !meaning ? token.text : "alias" in meaning ? meaning.alias : "\\@assigncount";
    const primitive = primitives.get(name);
    if (primitive) {
      if (primitive.kind === "command" && !commandsToo) return false;
      this.last = token;
      this.nest(() => primitive.run(this, token));
    } else if (meaning && commandsToo) this.insert([renamed(token, name, true)]);
    else return !meaning && guessConditional(this, token);
    return true;
  }

  /** Runs a reader that may come to call itself. */
  nest<Result>(read: () => Result): Result {
    this.spend(2);
    if (this.nested >= MOST_NESTED) this.runAway("nests too deeply");
    this.nested++;
    try {
      return read();
    } finally {
      this.nested--;
    }
  }

  /** Counts work against the limit for the whole document. */
  charge(count: number): void {
    if ((this.macros.work += count) <= readLimits.allExpansions) return;
    const message = `the macros expand past the limit of ${readLimits.allExpansions} tokens in all`;
    throw new DocumentError(message, this.outermost);
  }

  /** Counts it against the limit for one call too. */
  spend(count: number): void {
    // A call is stopped before it does work past its limit.
    this.charge(Math.min(count, readLimits.argument));
    if ((this.made += count) > readLimits.expansion + FREE_COPIES * (this.input.lexed - this.lexedBefore))
      this.runAway(`expands past the limit of ${readLimits.expansion} tokens`);
  }

  private runAway(fault: string): never {
    const { outermost, last } = this;
    // It is a class's own fault if none of the document's text is lost by it.
    const library = this.input.abandon() && last?.library === true;
    const at = { ...outermost!, library };
    this.made = 0;
    throw new RunawayError(`${at.text} ${fault}; a macro may call itself`, at);
  }

  /** Counts an error that has been caught, so that a loop of errors ends like any other. */
  recover(): void {
    this.made += ERROR_COST;
    this.prefixes = {};
    this.charge(ERROR_COST);
  }

  /** Puts tokens back to be read next. */
  insert(tokens: Tokens): void {
    this.spend(tokens.length);
    this.input.putBack(tokens);
  }

  call(macro: Macro, name: TexToken): void {
    this.spend(1);
    this.last = name;
    if (macro.quoted) return this.insert(macro.body);
    for (const text of macro.prefix ?? []) this.accept(text);
    const values = readArguments(this, macro.parameters, name);
    const span = this.spanFrom(name);
    if (this.doubted.has(name.text) && dropsDisplay(macro, values)) reportDoubted(this, name.text, name);
    if (macro.defines) {
      const { name: defined, body, quoted } = macro.defines;
      this.macros.set(defined, { parameters: [], body: this.substitute(body, values, span), quoted });
    }
    const result = this.substitute(macro.body, values, span);
    if (result[0] && (name.gap || result[0].spaced)) result[0] = placed(result[0], result[0], name);
    this.input.putBack(result);
  }

  /** `body` at `span`, with `values` for #1, #2 and so on. */
  substitute(body: Tokens, values: readonly Tokens[], span: Span): TexToken[] {
    const result: TexToken[] = [];
    this.spend(body.length);
    for (let at = 0; at < body.length; at++) {
      const token = body[at]!;
      const value = token.text === "#" ? values[Number(body[at + 1]?.text) - 1] : undefined;
      if (token.text === "#" && (value || body[at + 1]?.text === "#")) at++;
      if (!value) {
        if (token.text !== DIRECTIVE) result.push(placed(token, span));
        continue;
      }
      this.spend(value.length);
      const first = result.length;
      for (const own of value) {
        if (own.source === span.source) result.push(own);
        else if (own.text !== DIRECTIVE) result.push(placed(own, span));
      }
      const lead = result[first];
      if (lead && !lead.spaced !== !token.spaced) result[first] = { ...lead, spaced: token.spaced };
    }
    return result;
  }

  /** From a command to the end of the arguments that have been read. */
  spanFrom({ source, start, end }: TexToken): Span {
    return { source, start, end: this.last?.source === source ? Math.max(end, this.last.end) : end };
  }

  /** A command, widened to the arguments that have been read. */
  whole(owner: TexToken): TexToken {
    return placed(owner, this.spanFrom(owner));
  }

  /** The next token as it stands, even a directive. */
  takeAny(): TexToken | undefined {
    const token = this.input.next();
    this.last = token ?? this.last;
    return token;
  }

  take(): TexToken | undefined {
    let token = this.takeAny();
    while (token?.text === DIRECTIVE) token = this.takeAny();
    return token;
  }

  /** The next token that cannot be expanded. */
  takeExpanded(): TexToken | undefined {
    let token = this.take();
    while (token && this.expand(token)) token = this.take();
    return token;
  }

  accept(text: string): boolean {
    return this.input.peek()?.text === text && this.take() !== undefined;
  }

  /**
   * The tokens before a delimiter that stands outside all braces. `open` nests, as ( does before ). If the delimiter
   * is missing they stay unread, so that the fault costs nothing that follows.
   */
  until(delimiter: readonly string[], owner: TexToken, { open = "", long = false } = {}): TexToken[] {
    const tokens: TexToken[] = [];
    const comeBack = this.input.waiting <= 1 ? this.input.mark() : () => this.input.putBack(tokens);
    const final = delimiter.at(-1);
    for (let braces = 0, nested = 0, token = this.takeAny(); token; token = this.takeAny()) {
      tokens.push(token);
      const mayEnd = braces === 0 && token.text === final;
      if (mayEnd && delimiter.length > 1) this.charge(delimiter.length);
      const ends = mayEnd && delimiter.every((text, at) => tokens.at(at - delimiter.length)?.text === text);
      if (ends && nested-- === 0) {
        tokens.length -= delimiter.length;
        return final === "}" ? tokens : unbraced(tokens);
      }
      if (!ends && braces === 0 && token.text === open) nested++;
      braces += braceStep(token);
      if (braces < 0 || (token.text === PARAGRAPH && final !== "}" && braces === 0 && !long)) break;
      if (tokens.length > readLimits.argument) break;
    }
    comeBack();
    this.charge(2 * tokens.length);
    const fault =
      tokens.length > readLimits.argument
        ? `passes the limit of ${readLimits.argument} tokens`
        : `is never closed by ${delimiter.join("")}`;
    throw new ReadError(`the argument of ${owner.text} ${fault}`, owner);
  }

  /** One token, or a group without its braces. */
  argument(owner: TexToken): TexToken[] {
    while (this.input.peek()?.text === DIRECTIVE) this.takeAny();
    const next = this.input.peek()?.text;
    if (next === undefined || next === "}") throw new ReadError(`an argument of ${owner.text} is missing`, owner);
    const first = this.take()!;
    return next === "{" ? this.until(["}"], owner) : [first];
  }

  optional(owner: TexToken, open = "[", close = "]"): TexToken[] | undefined {
    return this.accept(open) ? this.until([close], owner, { open: open === "{" ? "" : open }) : undefined;
  }

  /** Tokens with their macros expanded, as by `\edef`. Those that `keeps` picks stay as they are. */
  expanded(tokens: Tokens, keeps: (token: TexToken) => boolean = () => false): TexToken[] {
    this.spend(tokens.length);
    return this.input.within(tokens, () => {
      const result: TexToken[] = [];
      for (let token = this.take(); token; token = this.take()) {
        const name = this.builtInName(token);
        const stored = name === "\\the" ? storedTokens(this) : undefined;
        if (stored) for (const own of stored) result.push(own);
        else if (name === "\\noexpand" || token.text === "\\protect") result.push(this.take() ?? token);
        else if (name === "\\unexpanded") for (const own of this.balancedText(token)) result.push(own);
        else if (keeps(token) || !this.expand(token)) result.push(token);
      }
      return result;
    });
  }

  /** A group whose opening brace may come out of an expansion, as after `\unexpanded\expandafter`. */
  balancedText(owner: TexToken): TexToken[] {
    const first = this.takeExpanded();
    if (first) this.input.putBack([first]);
    return this.argument(owner);
  }

  words(tokens: Tokens): string {
    this.charge(tokens.reduce((length, { text }) => length + (text.length >> 3), 0));
    const plain = tokens.every(({ text }) => text.length === 1);
    const expanded = plain ? tokens : this.expanded(tokens);
    this.charge(expanded.reduce((length, { text }) => length + (text.length >> 3), 0));
    return wordsOf(expanded);
  }

  /** An argument that is a name, such as that of a file or an environment, with its macros expanded. */
  name(owner: TexToken): string {
    const tokens = this.argument(owner);
    const { last } = this;
    const name = this.words(tokens);
    this.last = last;
    return name;
  }
}
