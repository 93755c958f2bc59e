// Collects the tokens of one formula, up to the delimiter that closes it.
import { joinSpans, ReadError, readLimits } from "../../source.js";
import { environmentMark, isDisplayEnvironment, spelledOut } from "../../tex/environments.js";
import type { Expander } from "../../tex/expander.js";
import { braceStep, DIRECTIVE, PARAGRAPH, spelled, tokenAt, type TexToken } from "../../tex/token.js";
import { caught, expanderAt, type Display } from "../blocks.js";
import type { Files } from "./files.js";

export type Formula = Pick<Display, "span" | "body" | "tokens" | "expand" | "inline" | "error">;

/** Environments of which some part is text, and may hold formulas of its own. */
const TEXT_CELLS = /^\\(begin|end)\{.*(cases|tabular|minipage|picture|IEEE)/;
const INLINE = /^(\$|\\\)|\\end\{math\})$/;

/** In plain TeX, all after `\eqno` is the number of the equation. */
function withoutNumber(tokens: readonly TexToken[]): readonly TexToken[] {
  const at = tokens.findIndex(({ text }) => text === "\\eqno" || text === "\\leqno");
  return at < 0 ? tokens : tokens.slice(0, at);
}

export class FormulaReader {
  private readonly tokens: TexToken[] = [];
  private braces = 0;
  /** The displays that have opened inside this one. */
  private inner = 0;
  private hasEquals = false;
  private hasTextCells = false;
  /** The open pictures, which may have blank lines. */
  private pictures = 0;
  /** Whether a dollar inside braces has opened a formula in text. */
  private inText = false;
  private last: TexToken;
  /** How many files were open at its start. */
  private readonly inputDepth: number;

  constructor(
    private readonly tex: Expander,
    private readonly opener: TexToken,
    private readonly closer: string,
    private readonly host: { readonly files: Files; readonly directive: (token: TexToken) => void },
  ) {
    this.last = opener;
    this.inputDepth = tex.input.depth;
  }

  read(): Formula {
    const { tex, opener, closer, tokens } = this;
    const expand = expanderAt(tex.macros);
    const error = this.collect();
    const { last } = this;
    const written = last.source === opener.source && last.start >= opener.end;
    const body = written
      ? { source: opener.source, start: opener.end, end: last.start }
      : joinSpans(tokens[0] ?? opener, tokens.at(-1) ?? opener);
    const inline = INLINE.test(closer);
    const layout = closer.startsWith("\\end{gather") ? [tokenAt(opener, "\\begin{gather}")] : [];
    const framed = (own: readonly TexToken[]): TexToken[] =>
      closer.endsWith("numcases}") ? this.asCases(own) : [...layout, ...withoutNumber(own)];
    return {
      span: joinSpans(opener, last),
      body,
      tokens: framed(tokens),
      // The text of a macro's call brings the delimiters with it.
      expand: (span) => framed(expand(span).filter(({ text }) => !/^(\$|\\[[\]()])$/.test(text))),
      inline,
      error,
    };
  }

  /** `\begin{numcases}{f =}` has what stands before the brace as its argument. */
  private asCases(tokens: readonly TexToken[]): TexToken[] {
    let depth = 0;
    const close = tokens.findIndex((token) => (depth += braceStep(token)) === 0);
    const [head, rows] = [tokens.slice(1, close), tokens.slice(close + 1)];
    return [...spelled(this.opener, head, "\\begin{cases}", rows), ...spelled(this.last, "\\end{cases}")];
  }

  /** Gives the first error. After a fault in a macro, the rest of the formula is still passed over. */
  private collect(): ReadError | undefined {
    const { tex, opener } = this;
    const groups = tex.macros.depth;
    let first: ReadError | undefined;
    tex.macros.openGroup();
    tex.inFormula = true;
    for (let open = true; open;) {
      const error = caught(opener, () => {
        while (this.step());
      });
      if (error) tex.recover();
      [open, first] = [error !== undefined && error.span !== opener, first ?? error];
    }
    tex.inFormula = false;
    tex.macros.closeGroupsTo(groups);
    return first;
  }

  /** Takes one token. False at the end of the formula. */
  private step(): boolean {
    const { tex, closer } = this;
    const token = tex.next();
    if (!token && tex.input.depth > this.inputDepth) return tex.input.close();
    const inIncludedFile = tex.input.depth > this.inputDepth;
    if (token?.text === PARAGRAPH && (inIncludedFile || this.pictures > 0)) return true;
    if (!token || token.text === PARAGRAPH)
      throw new ReadError(`this formula is never closed by ${closer}`, this.opener);
    if (token.text !== closer && this.standsOutside(token)) {
      tex.input.putBack([token]);
      throw new ReadError(`this formula is never closed by ${closer}`, this.opener);
    }
    this.last = token;
    const { text } = token;
    if (text === DIRECTIVE) this.host.directive(token);
    else if (text === "$" && this.braces > 0) return this.dollarInBraces();
    else if (text === closer || (text === "$" && closer === "$$" && tex.accept("$"))) return false;
    else if (text[0] !== "\\" || !this.host.files.run(token)) this.keep(token);
    return true;
  }

  /** Whether a token shows that the closing delimiter is missing. The formula must not swallow those after it. */
  private standsOutside(token: TexToken): boolean {
    // Braces in a display may hold paragraphs, as those of \intertext do.
    const mayHoldText = this.braces > 0 && !INLINE.test(this.closer);
    // Inside an environment it may be a bracket of a style file that is missing.
    if (token.text === "\\[") return !mayHoldText && !this.closer.startsWith("\\end");
    const mark = environmentMark(token);
    if (mark?.name === "document") return true;
    if (!mark || mayHoldText || !isDisplayEnvironment(mark.name)) return false;
    // One display may fill another, though only before any equals sign. An alignat still has its count of columns.
    if (mark.opens && !mark.name.startsWith("alignat") && (this.hasEquals || INLINE.test(this.closer))) return true;
    this.inner += mark.opens ? 1 : -1;
    return this.inner < 0;
  }

  /** It belongs to a `\text`, unless it is the end of a display with a brace too few. */
  private dollarInBraces(): boolean {
    const { tex } = this;
    if (!this.inText && this.closer === "$$" && !tex.input.peek()?.gap && tex.accept("$")) return false;
    this.inText = !this.inText;
    return true;
  }

  private keep(token: TexToken): void {
    const step = braceStep(token);
    this.hasTextCells ||= TEXT_CELLS.test(token.text);
    if (token.text === "\\(" && this.braces === 0 && !this.hasTextCells && !TEXT_CELLS.test(this.closer))
      throw new ReadError(
        "\\( cannot open a formula inside another; a style file that redefines it may be missing",
        token,
      );
    if (step > 0) this.tex.macros.openGroup();
    else if (step < 0 && this.braces > 0) this.tex.macros.closeGroup();
    this.braces += step;
    this.hasEquals ||= token.text === "=";
    if (token.text.endsWith("picture}")) this.pictures += environmentMark(token)?.opens ? 1 : -1;
    // Each label is looked up among the tokens of its formula.
    if (token.text === "\\label" || token.text === "\\tag") this.tex.charge(this.tokens.length >> 4);
    if (token.text.length > 40) this.tex.charge(token.text.length);
    if (this.tokens.length <= readLimits.tokens) for (const own of spelledOut(token)) this.tokens.push(own);
  }
}
