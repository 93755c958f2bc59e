// Cuts a LaTeX document into headings, directives and formulas, following its macros and its includes.
import { DocumentError, joinSpans, ReadError, readLimits, type Source } from "../source.js";
import { Expander, RunawayError } from "../tex/expander.js";
import { DIRECTIVE, Input, PARAGRAPH } from "../tex/input.js";
import { loadKnownPackage, startingMacros } from "../tex/packages.js";
import type { Token } from "../tokens.js";
import { caught, closeWords, displayOf, expanderAt, type Block } from "./blocks.js";
import { Includes, type OpenFile } from "./includes.js";

const displays =
  /^(equation|align|gather|multline|eqnarray|flalign|x?alignat|displaymath|dmath|IEEEeqnarray|empheq)\*?$/;
const verbatim = /^(verbatim|Verbatim|lstlisting|minted|comment|filecontents|alltt)\*?$/;
const headings = ["\\part", "\\chapter", "\\section", "\\subsection", "\\subsubsection"];
const references = /^\\(eq|auto|[cCv]|page)?ref$/;

class LatexReader {
  readonly blocks: Block[] = [];
  private readonly input = new Input();
  private readonly macros = startingMacros();
  private readonly tex = new Expander(this.input, this.macros);
  private readonly includes: Includes;
  /** The text since the last formula or heading. */
  private words = "";

  constructor(openFile: OpenFile | undefined) {
    this.includes = new Includes(openFile);
  }

  read(source: Source): Block[] {
    this.input.open(source);
    let token: Token | undefined;
    for (let more = true; more;) {
      const error = caught(token ?? { source, start: 0, end: 0 }, () => {
        while ((token = this.tex.next())) this.text(token);
        more = this.input.close();
      });
      if (this.tex.total > readLimits.allExpansions) this.refuse(error?.span);
      // A style file may use more of TeX than is followed here. Its macros matter only once a formula calls them.
      if (error && (error instanceof RunawayError || !/\.(sty|cls)$/.test(error.span.source.file)))
        this.blocks.push({ kind: "warning", reason: { code: "unreadable", message: error.message }, span: error.span });
      if (error) this.input.abandon();
    }
    this.takeWords();
    return this.blocks;
  }

  private takeWords(): string {
    const words = closeWords(this.blocks, this.words);
    this.words = "";
    return words;
  }

  private refuse(span?: Token | ReadError["span"]): never {
    throw new DocumentError(`the macros expand past the limit of ${readLimits.allExpansions} tokens in all`, span);
  }

  private text(token: Token): void {
    const { text } = token;
    const { tex, input, macros } = this;
    if (tex.total > readLimits.allExpansions) this.refuse(token);
    if (text === "{" || text === "\\begingroup") macros.openGroup();
    else if (text === "}" || text === "\\endgroup") macros.closeGroup();
    else if (text === DIRECTIVE) this.directive(token);
    else if (text === "$") this.formula(token, !input.peek()?.gap && tex.accept("$") ? "$$" : "$");
    else if (text[0] !== "\\") this.words += (token.gap ? " " : "") + text.replace("~", " ");
    else if (text === "\\[" || text === "\\(") this.formula(token, text === "\\[" ? "\\]" : "\\)");
    else if (text === "\\begin" || text === "\\end") this.environment(token);
    else if (headings.includes(text)) this.heading(token);
    else if (text === "\\verb" || text === "\\lstinline") input.skipRaw(/\*?(\S).*?\1/y);
    else if (text === "\\url" || text === "\\href") input.skipRaw(/\{[^}\n]*\}/y);
    else if (text === "\\endinput") input.skipRaw(/$(?![^])/g);
    else if (/^\\(input|include|subfile|InputIfFileExists)$/.test(text)) this.include(token, this.fileName(token));
    else if (/^\\(sub)?(import|inputfrom|includefrom)$/.test(text)) {
      tex.accept("*");
      this.include(token, tex.name(token).replace(/([^/])$/, "$1/") + tex.name(token));
    } else if (/^\\(usepackage|RequirePackage|documentclass|LoadClass)$/.test(text)) this.style(token);
    else if (references.test(text)) this.reference(token);
    else this.words += text === PARAGRAPH ? "\n\n" : token.gap ? " " : "";
  }

  private reference(token: Token): void {
    this.tex.accept("*");
    for (const label of this.tex.name(token).split(",")) this.words += ` \\ref{${label.trim()}}`;
  }

  private directive(span: Token): void {
    if (span.end > span.start) this.blocks.push({ kind: "directive", span, expand: expanderAt(this.macros) });
  }

  private heading(token: Token): void {
    this.takeWords();
    this.tex.accept("*");
    this.tex.optional(token);
    const title = this.tex.argument(token);
    const span = title[0] ? joinSpans(title[0], title.at(-1)!) : token;
    const text = span.source.text.slice(span.start, span.end).replace(/\s+/g, " ");
    this.blocks.push({ kind: "heading", level: Math.max(1, headings.indexOf(token.text)), text, span: token });
  }

  private fileName(owner: Token): string {
    const bare = this.input.skipRaw(/[ \t]+[^\s{}\\%]+/y);
    return bare && bare.end > bare.start ? bare.source.text.slice(bare.start, bare.end).trim() : this.tex.name(owner);
  }

  private include(token: Token, written: string): void {
    const name = written.replace(/^"(.*)"$/, "$1");
    const source = this.includes.find(name, ".tex", token, this.input.files);
    if (source && "text" in source) this.input.open(source);
    else this.blocks.push({ kind: "warning", reason: source ?? { code: "missing-file", name }, span: token });
  }

  /** A package that is not beside the document belongs to the TeX installation, so it is not missed. */
  private style(token: Token): void {
    this.tex.optional(token);
    const names = this.tex
      .name(token)
      .split(",")
      .map((name) => name.trim());
    const extension = /class/i.test(token.text) ? ".cls" : ".sty";
    if (names.length > 1) {
      const one = (name: string): string[] => [token.text, "{", ...name, "}"];
      return this.tex.insert(names.flatMap(one).map((text) => ({ ...token, text, gap: undefined })));
    }
    loadKnownPackage(names[0]!, this.macros);
    const source = names[0] ? this.includes.find(names[0], extension, token, this.input.files) : undefined;
    if (source && "text" in source) this.input.open(source, true);
  }

  /** Expands an environment that the document has defined. */
  private callEnvironment(token: Token, name: string): boolean {
    const macro = this.macros.get(`${token.text}{${name}}`);
    if (!macro || "alias" in macro || displays.test(name)) return false;
    this.tex.call(macro, { ...token, ...this.tex.spanFrom(token) });
    return true;
  }

  private environment(token: Token): void {
    const name = this.tex.name(token);
    const opens = token.text === "\\begin";
    if (name === "document") return void (opens || this.input.skipRaw(/$(?![^])/g));
    if (opens && verbatim.test(name))
      return void this.input.skipRaw(new RegExp(String.raw`\\end\s*\{${name.replace("*", "\\*")}\}`, "g"));
    if (opens && (displays.test(name) || name === "math")) {
      if (/empheq|dmath|IEEE/.test(name)) this.tex.optional(token);
      if (/alignat|IEEE|empheq/.test(name)) this.tex.argument(token);
      return this.formula(token, `\\end{${name}}`);
    }
    // Each problem of a collection has symbols of its own.
    if (opens && /^(prob(lem)?|question)$/.test(name))
      this.blocks.push({ kind: "heading", level: 2, text: name, span: token });
    if (opens) this.macros.openGroup();
    else this.macros.closeGroup();
    this.callEnvironment(token, name);
  }

  /** The next token of a formula, or undefined at `closer`. */
  private inFormula(opener: Token, closer: string, nested: boolean): Token[] | undefined {
    const token = this.tex.next();
    if (!token || token.text === PARAGRAPH) throw new ReadError(`this formula is never closed by ${closer}`, opener);
    this.latest = token;
    const { text } = token;
    if (text === DIRECTIVE) this.directive(token);
    if (text === DIRECTIVE || (text === "$" && nested)) return [];
    if (text === "$" && closer === "$$" && this.tex.accept("$")) return undefined;
    if (text !== "\\begin" && text !== "\\end") return text === closer ? undefined : [token];
    const name = this.tex.name(token);
    if (`${text}{${name}}` === closer) return undefined;
    const span = this.tex.spanFrom(token);
    return this.callEnvironment(token, name)
      ? []
      : [text, "{", ...name, "}"].map((piece) => ({ ...span, text: piece }));
  }

  private latest: Token | undefined;

  private formula(first: Token, closer: string): void {
    const opener = { ...first, ...(/^\\end|\$\$/.test(closer) && this.tex.spanFrom(first)) };
    const expand = expanderAt(this.macros);
    const tokens: Token[] = [];
    let [depth, error] = [0, undefined as ReadError | undefined];
    this.macros.openGroup();
    for (let open = true; open;) {
      const trouble = caught(opener, () => {
        for (let next; (next = this.inFormula(opener, closer, depth > 0));) {
          depth += Number(next[0]?.text === "{") - Number(next[0]?.text === "}");
          if (tokens.length <= readLimits.tokens) tokens.push(...next);
          if (this.tex.total > readLimits.allExpansions) this.refuse(opener);
        }
      });
      if (this.tex.total > readLimits.allExpansions) this.refuse(opener);
      // After a fault in a macro, the rest of the formula is still passed over.
      [open, error] = [trouble !== undefined && trouble.span !== opener, error ?? trouble];
    }
    this.macros.closeGroup();
    const last = this.latest ?? opener;
    const written = last.source === opener.source && last.start >= opener.end;
    const body = written
      ? { source: opener.source, start: opener.end, end: last.start }
      : joinSpans(tokens[0] ?? opener, tokens.at(-1) ?? opener);
    const inline = /^(\$|\\\)|\\end\{math\})$/.test(closer);
    const layout = closer.startsWith("\\end{gather") ? [{ ...opener, text: "\\begin{gather}" }] : [];
    const before = this.takeWords();
    if (inline && error?.span === opener)
      this.blocks.push({ kind: "warning", reason: { code: "unreadable", message: error.message }, span: opener });
    this.blocks.push(
      displayOf({
        span: joinSpans(opener, last),
        body,
        tokens: [...layout, ...tokens],
        expand: (span) => [...layout, ...expand(span)],
        inline,
        before,
        error,
      }),
    );
  }
}

export function parseLatex(source: Source, openFile?: OpenFile): Block[] {
  return new LatexReader(openFile).read(source);
}
