// Macro expansion. A token from the body of a macro takes the span of the call, and an argument keeps its own,
// so every position lies in the text that the author edits.
import { ReadError, readLimits, type Span } from "../source.js";
import { joinTokens, type Token } from "../tokens.js";
import { FALSE, NO_VALUE, primitives, TRUE } from "./primitives.js";
import { DIRECTIVE, PARAGRAPH, type Input } from "./input.js";
import type { Macro, MacroTable, Parameter } from "./macros.js";

/** A macro that calls itself, or multiplies its argument, has passed the limit. */
export class RunawayError extends ReadError {}

/** A token that `\let` has tied to its built-in meaning. */
type Frozen = Token & { readonly frozen?: true };

export class Expander {
  /** Set by `\global`, for the next definition. */
  global = false;
  /** The conditionals whose chosen branch is being read. */
  branches = 0;
  /** The tokens made so far: for the present call in the file, and in all. */
  private made = 0;
  total = 0;
  private outermost: Token | undefined;
  /** The last token that an argument took. */
  private last: Token | undefined;

  constructor(
    readonly input: Input,
    readonly macros: MacroTable,
  ) {}

  /** The next token that no macro or definition takes. */
  next(): Token | undefined {
    for (;;) {
      const fresh = this.input.isFresh;
      const token = this.input.next();
      if (fresh || !this.outermost) [this.made, this.outermost] = [0, token];
      if (!token || !this.expand(token)) return token;
    }
  }

  /** Carries out one token. False if it stands for itself. */
  expand(token: Frozen): boolean {
    if (token.text[0] !== "\\" && token.text < "\x80") return false;
    const macro = token.frozen ? undefined : this.macros.get(token.text);
    const primitive = macro ? undefined : primitives.get(token.text);
    if (!macro && !primitive) return false;
    this.spend(1);
    this.last = token;
    if (primitive) primitive(this, token);
    else if ("alias" in macro!) this.input.putBack([{ ...token, text: macro.alias, frozen: true } as Frozen]);
    else this.call(macro!, token);
    return true;
  }

  spend(count: number): void {
    this.total += count;
    if ((this.made += count) <= readLimits.expansion) return;
    this.input.abandon();
    this.made = 0;
    throw new RunawayError(
      `${this.outermost!.text} expands past the limit of ${readLimits.expansion} tokens; a macro may call itself`,
      this.outermost!,
    );
  }

  /** Puts tokens back to be read next. */
  insert(tokens: readonly Token[]): void {
    this.spend(tokens.length);
    this.input.putBack(tokens);
  }

  call({ prefix = [], parameters, body }: Exclude<Macro, { alias: string }>, name: Token): void {
    this.last = name;
    for (const text of prefix) this.accept(text);
    const values = parameters.map((parameter) => this.read(parameter, name));
    const span = this.spanFrom(name);
    const result: Token[] = [];
    for (let at = 0; at < body.length; at++) {
      const { text, gap } = body[at]!;
      const value = text === "#" ? values[Number(body[at + 1]?.text) - 1] : undefined;
      if (text === "#" && (value || body[at + 1]?.text === "#")) at++;
      this.spend(value?.length ?? 1);
      if (value) for (const token of value) result.push(token.source === span.source ? token : { ...token, ...span });
      else result.push({ ...span, text, gap });
    }
    if (result[0] && name.gap) result[0] = { ...result[0], gap: name.gap };
    this.input.putBack(result);
  }

  /** From a command to the end of the arguments that have been read. */
  spanFrom({ source, start, end }: Token): Span {
    return { source, start, end: this.last?.source === source ? Math.max(end, this.last.end) : end };
  }

  /** The next token as it stands. */
  take(): Token | undefined {
    let token = this.input.next();
    while (token?.text === DIRECTIVE) token = this.input.next();
    this.last = token ?? this.last;
    return token;
  }

  accept(text: string): boolean {
    return this.input.peek()?.text === text && this.take() !== undefined;
  }

  /** The tokens before a delimiter that stands outside all braces. `open` nests, as ( does before ). */
  until(delimiter: readonly string[], owner: Token, open?: string): Token[] {
    const tokens: Token[] = [];
    for (let [braces, nested] = [0, 0]; ;) {
      const token = this.take();
      if (!token) throw new ReadError(`the argument of ${owner.text} is never closed by ${delimiter.join("")}`, owner);
      tokens.push(token);
      const ends = braces === 0 && delimiter.every((text, at) => tokens.at(at - delimiter.length)?.text === text);
      if (ends && nested-- === 0) return tokens.slice(0, -delimiter.length);
      if (!ends && braces === 0 && token.text === open) nested++;
      braces += Number(token.text === "{") - Number(token.text === "}");
      if (braces < 0 || (token.text === PARAGRAPH && delimiter[0] !== "}" && braces === 0)) {
        this.input.putBack([token]);
        throw new ReadError(`the argument of ${owner.text} is never closed by ${delimiter.join("")}`, owner);
      }
    }
  }

  /** One token, or a group without its braces. */
  argument(owner: Token): Token[] {
    const next = this.input.peek()?.text;
    if (next === undefined || next === "}") throw new ReadError(`an argument of ${owner.text} is missing`, owner);
    const first = this.take();
    return first?.text === "{" ? this.until(["}"], owner) : first ? [first] : [];
  }

  optional(owner: Token, open = "[", close = "]"): Token[] | undefined {
    return this.accept(open) ? this.until([close], owner, open === "{" ? undefined : open) : undefined;
  }

  /** An argument that is a name, such as that of a file or an environment, with its macros expanded. */
  name(owner: Token): string {
    const end = { ...owner, text: "\\endname" };
    this.insert([...this.argument(owner), end]);
    return this.wordsUntil(end.text);
  }

  wordsUntil(end: string): string {
    let text = "";
    for (let token = this.input.next(); token && token.text !== end; token = this.input.next()) {
      if (this.expand(token) || token.text === "{" || token.text === "}") continue;
      const { source, start } = token;
      // Pasted letters are spelled as commands, but a name keeps them.
      const raw = source.text[start]! > "\x7f";
      if (raw && this.last?.start === start && this.last.source === source) continue;
      text += (text && token.gap ? " " : "") + (raw ? source.text.slice(start, token.end) : joinTokens([token]));
      if (raw) this.last = token;
    }
    return text;
  }

  private read(parameter: Parameter, owner: Token): readonly Token[] {
    if (parameter.kind === "required") return this.argument(owner);
    if (parameter.kind === "until") return this.until(parameter.delimiter, owner);
    if (parameter.kind === "flag") return [{ ...owner, text: this.accept(parameter.token) ? TRUE : FALSE }];
    const value = this.optional(owner, parameter.open, parameter.close);
    return value ?? (parameter.fallback ?? [{ text: NO_VALUE }]).map(({ text }) => ({ ...owner, text }));
  }
}
