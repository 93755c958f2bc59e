// Cuts Markdown into headings, prose, directives and formulas.
import { DocumentError, ReadError, readLimits, Source, wholeOf, type Span } from "../source.js";
import { RunawayError } from "../tex/expander.js";
import type { MacroTable } from "../tex/macros.js";
import { tokenize, type Token } from "../tokens.js";
import { caught, closeWords, displayOf, expanderAt, expandWith, type Block, type Display } from "./blocks.js";
import { closerOf, DISPLAY_ENVIRONMENT, frontMatterOf, type Range } from "./commonmark.js";
import { partsOf, type Part } from "./fences.js";
import type { DocumentWarning } from "./warnings.js";
import { definitionsIn, isMyst, withRowsAtBlankLines } from "./myst.js";

/** What matters in running text. */
const landmark = new RegExp(
  [
    /(?<comment><!--)|<(?<verbatim>pre|code|script|style|textarea)(?=[\s>])/.source,
    /^[ \t]*(?<hidden>%|\[[^\]\n]{1,200}\]:[ \t]+(?:#|<>)(?=\s))/.source,
    /\{\{<\s*(?<shortcode>include|embed)\s+(?<included>[^\s>]{1,500})/.source,
    /\{math\}`(?<role>[^`\n]{1,2000})`|\$`(?<ticked>[^`\n]{1,2000})`\$/.source,
    /``[^\n]{0,2000}?``|`[^`\n]{0,2000}`|\\\$/.source,
    String.raw`(?<open>\$\$|^[ \t]*(?:(?:[-+*]|\d+[.)])[ \t]+)?(?:\\\[|\\begin\{${DISPLAY_ENVIRONMENT}\}))`,
    // Within a line, \[1\] is only a pair of escaped brackets. Some renderers want the backslashes doubled.
    String.raw`(?<within>\\begin\{(?:equation|align|gather|multline|eqnarray)\*?\}|\\\\\[(?![-\d.]+[a-z]{2}\])|\\\[(?=(?:(?!\\[[\]])[^\n]){0,500}=))`,
    /^[ \t]*\\begin\{(?<environment>[A-Za-z*]{1,40})\}/.source,
    /^[ \t]*(?:- )?(?<definition>\\(?:(?:re)?newcommand|providecommand|def|let|Declare[A-Za-z]+|NewDocumentCommand)\*?\s*\{?\\)/
      .source,
    // As in Pandoc, so that prices are not formulas: no blank inside either dollar, and no digit after the second.
    /\$(?<dollars>[^\s$](?:(?:[^$\n]|\n(?![ \t\r]*\n)){0,2000}?[^\s$\\])?)\$(?!\d)|\\\((?<round>(?:(?!\\\()[^\n]){1,2000}?)\\\)/
      .source,
  ].join("|"),
  "gm",
);

/** Quarto's `{#eq-name}` and MyST's `(name)` after a display. */
const LABEL_AFTER = /[ \t]*(?:\{#([\w:.-]+)[^}\n]{0,200}\}|\(([A-Za-z][\w:.-]*)\)(?=[ \t\r]*$))/my;
/** MyST's `:label: name` and its kin, at the top of a block. */
const OPTIONS = /(?:\s*:[a-z][\w-]*:(?:[ \t].*)?\r?$){1,20}|\s*---[^]{0,2000}?\n\s*---/my;
const ENTITIES: Readonly<Record<string, string>> = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };

const mostRunaways = readLimits.allExpansions / readLimits.expansion;

/** The source without its quote marks and HTML entities. Every other character keeps its offset. */
function unmarked(source: Source, quoteMarks: readonly number[]): Source {
  const cuts = [-1, ...quoteMarks.toSorted((a, b) => a - b)];
  const text = cuts
    .map((cut, at) => source.text.slice(cut + 1, cuts[at + 1]))
    .join(" ")
    .replace(/&(lt|gt|amp);/g, (entity) => ENTITIES[entity]!.padEnd(entity.length));
  return text === source.text ? source : new Source(source.file, text, { source, offsetOf: (offset) => offset });
}

/** With `rows`, a blank line parts two equations. */
type Setting = Pick<Display, "inline" | "error"> & { readonly rows?: boolean };

class MarkdownReader {
  private readonly blocks: Block[] = [];
  private readonly text: string;
  private readonly isMyst: boolean;
  /** All before this offset has been read. */
  private offset = 0;
  private proseStart = 0;
  private wordsStart = 0;
  private runaways = 0;
  /** The HTML tags that no longer have an end tag after them. */
  private readonly unclosed = new Set<string>();

  constructor(
    private readonly source: Source,
    private readonly macros: MacroTable,
  ) {
    this.text = source.text;
    this.isMyst = isMyst(source.text);
  }

  read(parts: readonly Part[]): Block[] {
    for (const { definition, start, end } of definitionsIn(frontMatterOf(this.text)))
      this.define(wholeOf(definition), this.span(start, end));
    for (const part of parts) {
      this.runningText(part.start);
      // A display or a comment may have run over it.
      if (this.offset <= part.start) this.part(part);
    }
    const { length } = this.text;
    this.runningText(length);
    this.endProse(length, length);
    this.takeWords(length, length);
    return this.blocks;
  }

  private span(start: number, end: number): Span {
    return { source: this.source, start, end };
  }

  private find(pattern: RegExp, from: number): Range {
    pattern.lastIndex = from;
    const match = pattern.exec(this.text);
    return match ? [match.index, match.index + match[0].length] : [this.text.length, this.text.length];
  }

  private takeWords(end: number, resume: number): string {
    const words = closeWords(this.blocks, this.text.slice(this.wordsStart, end));
    this.wordsStart = resume;
    return words;
  }

  private endProse(at: number, resume: number): void {
    const prose = this.text.slice(this.proseStart, at).trim();
    if (prose) this.blocks.push({ kind: "prose", text: prose, span: this.span(this.proseStart, at) });
    this.offset = this.proseStart = resume;
  }

  private part(part: Part): void {
    const whole = this.span(part.start, part.end);
    this.endProse(part.start, part.end);
    if (part.kind === "heading") {
      this.takeWords(part.start, part.end);
      return void this.blocks.push({ kind: "heading", level: part.level, text: part.title, span: whole });
    }
    const body = this.span(part.content[0]?.[0] ?? part.end, part.content.at(-1)?.[1] ?? part.end);
    if (part.role === "formula" && part.kind === "fence") return this.fencedFormula(whole, body, part.info);
    this.takeWords(part.start, part.end);
    const content = this.text.slice(body.start, body.end);
    if (part.role === "directives") this.directives(content, body.start);
    if (part.role === "doubtful" && /^[ \t]*(\$\$|\\\[|\\begin\{|\.\. math::|`{3,}qderive)/m.test(content)) {
      const reason = { code: "mathematics-in-code", ...(part.kind === "fence" && { info: part.info }) } as const;
      this.warn(reason, whole);
    }
    const [, name] = (part.kind === "fence" && /^\{include\}\s*(.*)/.exec(part.info)) || [];
    if (name) this.warn({ code: "unfollowed-file", command: "{include}", name: name.trim() }, whole);
  }

  private directives(content: string, offset: number): void {
    for (const line of content.matchAll(/^([ \t]*)([^\s%#][^\r\n]*)/gm)) {
      const first = offset + line.index + line[1]!.length;
      const span = this.span(first, first + line[2]!.length);
      this.blocks.push({ kind: "directive", span, expand: expanderAt(this.macros) });
    }
  }

  private fencedFormula(whole: Span, body: Span, info: string): void {
    const isDirective = info.startsWith("{");
    OPTIONS.lastIndex = 0;
    const options = (isDirective && OPTIONS.exec(this.text.slice(body.start, body.end))?.[0]) || "";
    const label = /\b(?:label|name):\s*(\S+)/.exec(options)?.[1];
    // MyST takes a formula on the line of the fence too.
    const written = isDirective ? info.replace(/^[^}]*\}\s*/, "") : "";
    const start = written && !options ? this.text.indexOf(info, whole.start) + info.length - written.length : undefined;
    const end = start !== undefined && body.start === body.end ? start + written.length : body.end;
    this.formula(whole, this.span(start ?? body.start + options.length, end), { rows: isDirective }, label);
  }

  private formula(whole: Span, body: Span, { rows, ...parts }: Setting = {}, label?: string): void {
    const { macros } = this;
    const [expanded, { version }] = [expanderAt(macros), macros];
    const parted = (tokens: Token[]): Token[] => (rows ? withRowsAtBlankLines(tokens) : tokens);
    const expand = (span: Span): Token[] => parted(expanded(span));
    let tokens: Token[] = [];
    const error = caught(whole, () => (tokens = parted(expandWith(macros, body))));
    this.count(error);
    if (tokens.length === 0 && macros.version > version) return;
    const before = this.takeWords(whole.start, whole.end);
    const display = displayOf({
      span: whole,
      body,
      before,
      tokens: error ? tokenize(body) : tokens,
      expand,
      error,
      ...parts,
    });
    this.blocks.push(label ? { ...display, labels: [...display.labels, label] } : display);
  }

  private count(error: ReadError | undefined): void {
    if (error instanceof RunawayError && ++this.runaways > mostRunaways)
      throw new DocumentError(error.message, error.span);
  }

  private runningText(end: number): void {
    const from = this.offset;
    const text = this.text.slice(from, end);
    while (this.offset < end) {
      landmark.lastIndex = this.offset - from;
      const match = landmark.exec(text);
      if (!match) return;
      const { comment, hidden, verbatim, open, within, environment, definition, shortcode, included } = match.groups!;
      const { role, ticked, dollars, round } = match.groups!;
      const [start, after] = [from + match.index, from + match.index + match[0].length];
      const inline = role ?? ticked ?? dollars ?? round;
      this.offset = after;
      if (comment) this.endProse(start, this.find(/-->/g, after)[1]);
      else if (hidden && (hidden !== "%" || this.isMyst)) this.endProse(start, this.find(/$/gm, after)[0]);
      else if (shortcode)
        this.warn({ code: "unfollowed-file", command: shortcode, name: included! }, this.span(start, after));
      else if (environment) this.otherEnvironment(environment, start, after);
      else if (within) this.display(within, after);
      else if (verbatim) this.skipElement(verbatim, start);
      else if (open) this.display(open.replace(/^[^\\$]*/, ""), after);
      else if (definition) this.definition(after - definition.length, end);
      else if (inline) {
        const last = after - ((ticked ?? round) ? 2 : 1);
        this.formula(this.span(start, after), this.span(last - inline.length, last), { inline: true });
      }
    }
  }

  private skipElement(tag: string, start: number): void {
    const end = this.unclosed.has(tag) ? -1 : this.text.indexOf(`</${tag}>`, start);
    if (end < 0) this.unclosed.add(tag);
    else this.endProse(start, end + `</${tag}>`.length);
  }

  /** Pandoc obeys a definition that stands in the text. It ends with the line on which its braces close. */
  private definition(start: number, limit: number): void {
    let end = start;
    for (let depth = 0; end < limit && (depth > 0 || this.text[end] !== "\n"); end++) {
      if (this.text[end] === "\\") end++;
      else depth += Number(this.text[end] === "{") - Number(this.text[end] === "}");
      if (/^\n\r?\n/.test(this.text.slice(end, end + 3))) break;
    }
    const span = this.span(start, Math.min(end, limit));
    this.define(span);
    this.endProse(start, span.end);
  }

  /** `written` is where a definition stands that is not typed as TeX. */
  private define(definition: Span, written?: Span): void {
    const error = caught(definition, () => expandWith(this.macros, definition));
    this.count(error);
    if (error) this.warn({ code: "unreadable", message: error.message }, written ?? error.span);
  }

  private warn(reason: DocumentWarning, span: Span): void {
    this.blocks.push({ kind: "warning", reason, span });
  }

  /** Any other environment is text. It draws a warning if it holds an equation that no dollars or display mark. */
  private otherEnvironment(name: string, start: number, after: number): void {
    const ahead = this.text.slice(after, after + 2000);
    const [inside = ""] = /^[^$]*?(?=\\(?:begin|end)\{|\\[[(])/.exec(ahead) ?? [];
    if (/=/.test(inside.replace(/^\[[^\]]*\]/, "")))
      this.warn({ code: "unknown-environment", name }, this.span(start, after));
  }

  private display(opener: string, after: number): void {
    const [start, closer] = [after - opener.length, closerOf(opener)];
    // TeX ends a display at a blank line too, so one lost delimiter does not swallow the rest of the file.
    const quoted = closer.replace(/[\\${}*\]]/g, "\\$&");
    const [end, resume] = this.find(
      new RegExp(`${quoted}|(?<=\\S)[ \\t\\r]*\\n[ \\t\\r]*\\n(?!\\s*${quoted}[ \\t\\r]*(?:$|[{(]))`, "gm"),
      this.find(/\S/g, after)[0],
    );
    const closed = this.text.startsWith(closer, end);
    LABEL_AFTER.lastIndex = resume;
    const [written = "", quarto, myst] = (closed && LABEL_AFTER.exec(this.text)) || [];
    this.endProse(start, resume + written.length);
    const whole = this.span(start, resume);
    const body = closed && opener.startsWith("\\begin") ? whole : this.span(after, end);
    const parts = closed ? {} : { error: new ReadError(`this display is never closed by ${closer}`, whole) };
    this.formula(whole, body, parts, quarto ?? myst);
    if (this.wordsStart === resume) this.wordsStart += written.length;
  }
}

/** Macros that the document defines go to `macros`. */
export function parseMarkdown(source: Source, macros: MacroTable): Block[] {
  const { parts, quoteMarks } = partsOf(source);
  return new MarkdownReader(unmarked(source, quoteMarks), macros).read(parts);
}
