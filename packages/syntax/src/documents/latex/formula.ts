// Collects the tokens of one formula, up to the delimiter that closes it.
import { joinSpans, ReadError, readLimits } from "../../source.js";
import { spelledOut } from "../../tex/environments.js";
import type { Expander } from "../../tex/expander.js";
import { braceStep, DIRECTIVE, PARAGRAPH, spelled, tokenAt, type TexToken } from "../../tex/token.js";
import { caught, expanderAt, type Display } from "../blocks.js";
import type { Files } from "./files.js";

export type Formula = Pick<Display, "span" | "body" | "tokens" | "expand" | "inline" | "error">;

export class FormulaReader {
  private readonly tokens: TexToken[] = [];
  private braces = 0;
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
    const inline = /^(\$|\\\)|\\end\{math\})$/.test(closer);
    const layout = closer.startsWith("\\end{gather") ? [tokenAt(opener, "\\begin{gather}")] : [];
    const framed = closer.endsWith("numcases}") ? this.asCases : (own: readonly TexToken[]) => [...layout, ...own];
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
  private readonly asCases = (tokens: readonly TexToken[]): TexToken[] => {
    let depth = 0;
    const close = tokens.findIndex((token) => (depth += braceStep(token)) === 0);
    const [head, rows] = [tokens.slice(1, close), tokens.slice(close + 1)];
    return [...spelled(this.opener, head, "\\begin{cases}", rows), ...spelled(this.last, "\\end{cases}")];
  };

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
    if (token?.text === PARAGRAPH && inIncludedFile) return true;
    if (!token || token.text === PARAGRAPH)
      throw new ReadError(`this formula is never closed by ${closer}`, this.opener);
    this.last = token;
    const { text } = token;
    if (text === DIRECTIVE) this.host.directive(token);
    // Inside braces a dollar belongs to a \text.
    else if (text === "$" && this.braces > 0) return true;
    else if (text === closer || (text === "$" && closer === "$$" && tex.accept("$"))) return false;
    else if (text === "\\input" || text === "\\ExecuteMetaData") this.host.files.run(token);
    else this.keep(token);
    return true;
  }

  private keep(token: TexToken): void {
    const step = braceStep(token);
    if (step > 0) this.tex.macros.openGroup();
    else if (step < 0 && this.braces > 0) this.tex.macros.closeGroup();
    this.braces += step;
    // Each label is looked up among the tokens of its formula.
    if (token.text === "\\label" || token.text === "\\tag") this.tex.charge(this.tokens.length >> 4);
    if (token.text.length > 40) this.tex.charge(token.text.length);
    if (this.tokens.length <= readLimits.tokens) for (const own of spelledOut(token)) this.tokens.push(own);
  }
}
