// Cuts a LaTeX document into headings, directives and formulas, following its macros and its includes.
import { DocumentError, joinSpans, readLimits, type Source, type Span } from "../source.js";
import { stepHeading } from "../tex/counters.js";
import { environmentMark, isDisplayEnvironment } from "../tex/environments.js";
import { Expander, RunawayError } from "../tex/expander.js";
import { Input } from "../tex/input.js";
import { startingMacros } from "../tex/packages.js";
import { ignoring } from "../tex/primitive.js";
import { DIRECTIVE, PARAGRAPH, spelled, type TexToken, type Tokens } from "../tex/token.js";
import { caught, closeWords, displayOf, expanderAt, type Block } from "./blocks.js";
import type { OpenFile } from "./includes.js";
import { Boxes } from "./latex/boxes.js";
import { BEGIN_DOCUMENT, Files } from "./latex/files.js";
import { FormulaReader } from "./latex/formula.js";
import { StrayMathematics } from "./latex/stray.js";
import { noticeFile, UnknownEnvironments } from "./latex/unknown.js";
import { Verbatim } from "./latex/verbatim.js";
import type { DocumentWarning } from "./warnings.js";

const headings = ["\\part", "\\chapter", "\\section", "\\subsection", "\\subsubsection"];
const references = /^\\(eq|auto|[cCv]|page)?ref$/;
const atBeginning = /^\\(AtBeginDocument|AtEndPreamble|AfterPreamble|AfterEndPreamble)$/;

/** Commands whose arguments are not printed where they stand, with their signatures. */
const unprinted = new Map(
  Object.entries({
    "typeout message wlog hypersetup lstset tikzset pgfplotsset index phantom hphantom vphantom": "m",
    "AtBeginEnvironment AtEndEnvironment BeforeBeginEnvironment AfterEndEnvironment lstdefinestyle": "mm",
    lstdefinelanguage: "om",
    newcolumntype: "mom",
  }).flatMap(([names, signature]) => names.split(" ").map((name) => [`\\${name}`, ignoring(signature)])),
);

/** The work, in tokens, that a formula or heading counts as if a macro has made it. */
const BLOCK_COST = 60;
/** After so many, a class is given up at its next, since it would use up the limit of the whole document. */
const LIBRARY_RUNAWAYS = 5;

class LatexReader {
  readonly blocks: Block[] = [];
  private readonly input = new Input();
  private readonly macros = startingMacros();
  private readonly tex: Expander;
  private readonly files: Files;
  private readonly verbatim: Verbatim;
  private readonly boxes: Boxes;
  private readonly unknown: UnknownEnvironments;
  private readonly stray: StrayMathematics;
  /** A text without a class is all body. */
  private part: "start" | "preamble" | "body" = "start";
  /** The documents that have begun: an included file may be one of its own. */
  private documents = 0;
  private formulas = 0;
  private readonly hooks: Record<"begin" | "end", Tokens[]> = { begin: [], end: [] };
  private readonly warned = new Set<string>();
  /** The text since the last formula or heading. */
  private words = "";

  constructor(
    private readonly source: Source,
    openFile: OpenFile | undefined,
  ) {
    this.input.open({ source, start: 0, end: source.text.length }, "document");
    this.tex = new Expander(this.input, this.macros, (reason, at) => this.warn(reason, at));
    this.files = new Files(this.tex, source, openFile);
    this.verbatim = new Verbatim(this.tex);
    this.boxes = new Boxes(this.tex, this.blocks);
    this.stray = new StrayMathematics(this.tex);
    this.unknown = new UnknownEnvironments(this.tex);
  }

  read(): Block[] {
    const { source, tex, input } = this;
    let token: TexToken | undefined = { source, start: 0, end: 0, text: "" };
    const job = source.file.replace(/^.*[/\\]|\.[^.]*$/g, "");
    this.macros.set("\\jobname", { parameters: [], body: spelled(token, job) });
    for (let [more, runaways] = [true, 0]; more;) {
      const error = caught(token ?? { source, start: 0, end: 0 }, () => {
        while ((token = tex.next())) this.text(token);
        more = input.close();
      });
      if (!error) continue;
      tex.recover();
      if (error instanceof RunawayError && input.role === "library" && ++runaways > LIBRARY_RUNAWAYS) input.endFile();
      this.warn({ code: "unreadable", message: error.message }, error.span);
    }
    this.takeWords();
    return this.blocks;
  }

  /** A class may use more of TeX than is followed here. Its macros matter only once a formula calls them. */
  private warn(reason: DocumentWarning, at: Span & { library?: boolean }): void {
    this.tex.charge(BLOCK_COST);
    if (at.library || this.input.role === "library" || /\.(sty|cls)$/.test(at.source.file)) return;
    const { source, start, end } = at;
    const key = `${source.file}:${start}:${reason.code}:${"name" in reason ? reason.name : ""}`;
    if (!this.warned.has(key)) this.blocks.push({ kind: "warning", reason, span: { source, start, end } });
    this.warned.add(key);
  }

  private takeWords(): string {
    const words = closeWords(this.blocks, this.words);
    this.words = "";
    return words;
  }

  private text(token: TexToken): void {
    const { text } = token;
    this.unknown.see(token);
    if (this.input.role === "library") this.limitLibrary();
    else if (this.part !== "preamble" && !this.unknown.explains) this.stray.see(token);
    if (text === "{") this.macros.openGroup();
    else if (text === "}") this.closeGroup();
    else if (text === DIRECTIVE) this.directive(token);
    else if (text[0] === "\\") this.command(token);
    else if (this.input.role === "library") return;
    else if (text === "$") this.dollar(token);
    else if (this.verbatim.isShortVerb(text)) this.verbatim.run(token);
    else this.words += (token.gap ? " " : "") + (text === "~" ? " " : text);
  }

  /** Classes and packages leave the document at least half of the limit. */
  private limitLibrary(): void {
    if (this.macros.work < readLimits.allExpansions / 2) return;
    this.input.abandon();
    this.input.endFile();
  }

  private closeGroup(): void {
    this.macros.closeGroup();
    this.boxes.close();
  }

  private command(token: TexToken): void {
    const { text } = token;
    const { tex } = this;
    if (text.length > 40) tex.charge(text.length >> 3);
    if (text === "\\documentclass" && this.part === "body") return this.skipPreamble();
    if (text === "\\documentclass") this.part = "preamble";
    if (this.files.run(token)) return;
    if (atBeginning.test(text)) return this.hook("begin", tex.argument(token));
    if (text === "\\AtEndDocument") return this.hook("end", tex.argument(token));
    if (text === "\\AtEndOfPackage" || text === "\\AtEndOfClass") return tex.insert(tex.argument(token));
    if (text === "\\AddToHook") return this.namedHook(token);
    if (this.verbatim.run(token)) return;
    // A class prints nothing while it is read.
    if (this.input.role === "library" || this.boxes.run(token)) return;
    const mark = environmentMark(token);
    if (mark) this.environment(token, mark.name, mark.opens);
    else if (text === "\\[" || text === "\\(") this.formula(token, text === "\\[" ? "\\]" : "\\)");
    else if (headings.includes(text)) this.heading(token);
    else if (references.test(text)) this.reference(token);
    else if (unprinted.has(text)) unprinted.get(text)!(tex, token);
    else {
      this.words += text === PARAGRAPH ? "\n\n" : token.gap ? " " : "";
      if (text !== PARAGRAPH) noticeFile(tex, token);
    }
  }

  private hook(time: "begin" | "end", code: Tokens): void {
    if (time === "begin" && this.part !== "preamble") this.tex.insert(code);
    else this.hooks[time].push(code);
  }

  private namedHook(token: TexToken): void {
    const name = this.tex.name(token);
    this.tex.optional(token);
    const code = this.tex.argument(token);
    if (/^(begin|end)document/.test(name)) this.hook(name.startsWith("begin") ? "begin" : "end", code);
  }

  /** Each is read like a file of its own, so that a fault in one cannot take the document's text with it. */
  private runHooks(time: "begin" | "end"): void {
    for (const code of this.hooks[time].splice(0).reverse()) {
      this.tex.charge(code.length + BLOCK_COST);
      this.input.open(undefined, "document");
      this.input.putBack(code);
    }
  }

  /** The packages subfiles, standalone and docmute leave out the preamble of an included document. */
  private skipPreamble(): void {
    if (this.input.skipRaw(BEGIN_DOCUMENT) !== undefined) this.documents++;
    else this.tex.charge(this.source.text.length >> 6);
  }

  private document(opens: boolean): void {
    if (!this.input.inFile) return;
    this.documents += opens ? 1 : -1;
    if (opens) {
      this.part = "body";
      return this.runHooks("begin");
    }
    this.input.abandon();
    this.input.endFile();
    if (this.documents <= 0) this.runHooks("end");
  }

  private reference(token: TexToken): void {
    this.tex.accept("*");
    for (const label of this.tex.name(token).split(",")) this.words += ` \\ref{${label.trim()}}`;
  }

  private directive(span: TexToken): void {
    if (this.input.waiting > 0) this.tex.charge(BLOCK_COST);
    if (span.end > span.start) this.blocks.push({ kind: "directive", span, expand: expanderAt(this.macros) });
  }

  private heading(token: TexToken): void {
    this.takeWords();
    if (!this.tex.accept("*")) stepHeading(this.tex, token);
    this.tex.optional(token);
    const title = this.tex.argument(token);
    const span = title[0] ? joinSpans(title[0], title.at(-1)!) : token;
    if (this.input.waiting > 0) this.tex.charge(BLOCK_COST + ((span.end - span.start) >> 3));
    const text = span.source.text.slice(span.start, span.end).replace(/\s+/g, " ");
    this.blocks.push({ kind: "heading", level: Math.max(1, headings.indexOf(token.text)), text, span: token });
  }

  private environment(token: TexToken, name: string, opens: boolean): void {
    if (name === "document") return this.document(opens);
    if (!opens) {
      this.unknown.end(name);
      return this.closeGroup();
    }
    if (this.verbatim.environment(token, name)) return;
    if (isDisplayEnvironment(name) || name === "math") return this.formula(token, `\\end{${name}}`);
    // Each problem of a collection has symbols of its own.
    if (/^(prob(lem)?|question)$/.test(name)) this.blocks.push({ kind: "heading", level: 2, text: name, span: token });
    this.unknown.begin(token, name);
    this.boxes.environment(token, name);
    this.macros.openGroup();
  }

  private dollar(token: TexToken): void {
    const isDisplay = !this.input.peek()?.gap && this.tex.accept("$");
    this.formula(isDisplay ? this.tex.whole(token) : token, isDisplay ? "$$" : "$");
  }

  private formula(opener: TexToken, closer: string): void {
    if (++this.formulas > readLimits.formulas)
      throw new DocumentError(`the document has more formulas than the limit of ${readLimits.formulas}`, opener);
    if (this.input.waiting > 1) this.tex.charge(BLOCK_COST);
    const host = { files: this.files, directive: (token: TexToken) => this.directive(token) };
    const formula = new FormulaReader(this.tex, opener, closer, host).read();
    const before = this.takeWords();
    if (formula.inline && formula.error?.span === opener)
      this.warn({ code: "unreadable", message: formula.error.message }, opener);
    this.blocks.push(displayOf({ ...formula, before }));
  }
}

export function parseLatex(source: Source, openFile?: OpenFile): Block[] {
  return new LatexReader(source, openFile).read();
}
