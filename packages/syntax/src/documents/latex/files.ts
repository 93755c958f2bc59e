// The commands that read other files: includes, packages and classes.
import { DocumentError, Source, type Span } from "../../source.js";
import { definedName, store } from "../../tex/definitions.js";
import type { Expander } from "../../tex/expander.js";
import type { Role } from "../../tex/input.js";
import { isCopyOfKnownPackage, loadKnownPackage } from "../../tex/packages.js";
import { groupsOf } from "../../tex/signatures.js";
import { PARAGRAPH, spelled, tokenAt, type TexToken } from "../../tex/token.js";
import { Includes, type OpenFile, type Request } from "../includes.js";
import type { DocumentWarning } from "../warnings.js";
import { listOf, Options } from "./options.js";

/** The work, in tokens, that looking for a file counts as. */
const SEARCH_COST = 400;
/** Longer than any file system allows. */
const LONGEST_NAME = 1000;

export const BEGIN_DOCUMENT = /\\begin\s*\{document\}(?<!%.{0,200})/g;

const allOf = (source: Source): Span => ({ source, start: 0, end: source.text.length });
const withoutExtension = (name: string): string => name.replace(/^\.\/|\.tex$/g, "");

export class Files {
  private readonly includes: Includes;
  /** The names in `\includeonly`. */
  private only: ReadonlySet<string> | undefined;
  private readonly options: Options;

  constructor(
    private readonly tex: Expander,
    private readonly main: Source,
    openFile: OpenFile | undefined,
  ) {
    this.includes = new Includes(openFile);
    this.options = new Options(tex);
  }

  /** Carries out a command. False if it is not about files. */
  run(token: TexToken): boolean {
    const { tex } = this;
    switch (token.text) {
      case "\\input":
      case "\\@input":
      case "\\@input@":
      case "\\@@input":
        this.include(token, this.fileName(token));
        break;
      case "\\include":
      case "\\subfileinclude":
        this.chapter(token);
        break;
      case "\\subfile":
      case "\\includestandalone":
        tex.optional(token);
        this.include(token, tex.name(token), { imports: true });
        break;
      case "\\import":
      case "\\inputfrom":
      case "\\includefrom":
      case "\\subimport":
      case "\\subinputfrom":
      case "\\subincludefrom": {
        tex.accept("*");
        const name = tex.name(token).replace(/([^/])$/, "$1/") + tex.name(token);
        this.include(token, name, { imports: true, nearFirst: token.text.startsWith("\\sub") });
        break;
      }
      case "\\includeonly":
        this.only = new Set(listOf(tex.name(token)).map(withoutExtension));
        break;
      case "\\IfFileExists":
      case "\\InputIfFileExists":
        this.ifExists(token);
        break;
      case "\\ExecuteMetaData": {
        tex.accept("*");
        const name = tex.optional(token);
        const part = this.taggedPart(token, name && tex.words(name), tex.name(token));
        if (part) this.open(part, token);
        break;
      }
      case "\\CatchFileDef":
      case "\\CatchFileEdef":
      case "\\CatchFileBetweenTags":
      case "\\CatchFileBetweenDelims":
        this.catchFile(token);
        break;
      case "\\usepackage":
      case "\\RequirePackage":
      case "\\RequirePackageWithOptions":
        this.style(token, ".sty");
        break;
      case "\\documentclass":
      case "\\LoadClass":
      case "\\LoadClassWithOptions":
        this.style(token, ".cls");
        break;
      case "\\endinput":
        // That of a package's macro is meant for the package, under a condition that may not have been followed.
        if (!token.library || tex.input.role === "library") tex.input.endFile();
        break;
      default:
        return this.options.run(token);
    }
    return true;
  }

  private find(request: Omit<Request, "paths"> & { at: TexToken }, imports = false): Source | DocumentWarning {
    const { tex } = this;
    const path = tex.macros.get("\\input@path");
    const groups = path && "body" in path ? groupsOf(tex, path.body, request.at) : [];
    tex.charge(SEARCH_COST * (1 + groups.length));
    const name = request.name.replaceAll('"', "").slice(0, LONGEST_NAME);
    return this.includes.find({ ...request, name, paths: groups.map((group) => tex.words(group)) }, imports);
  }

  private open(part: Span, token: TexToken, role: Role = this.tex.input.role): void {
    const { files } = this.tex.input;
    const { file } = part.source;
    if (files.includes(file) && part.end - part.start === part.source.text.length)
      throw new DocumentError(`the includes form a cycle: ${[...files, file].join(" → ")}`, token);
    this.tex.input.open(part, role);
  }

  /** TeX's own `\input` needs no braces. */
  private fileName(owner: TexToken): string {
    const { tex } = this;
    if (tex.input.peek()?.text === "{") return tex.name(owner);
    const tokens: TexToken[] = [];
    for (let next = tex.input.peek(); next && !(tokens.length > 0 && next.spaced); next = tex.input.peek()) {
      if (tex.expand(tex.takeAny()!)) continue;
      if (/^(\\|[{}%])/.test(next.text)) {
        tex.input.putBack([next]);
        break;
      }
      if (tokens.push(next) > LONGEST_NAME) break;
    }
    return tex.words(tokens);
  }

  private include(token: TexToken, name: string, { imports = false, nearFirst = false } = {}): void {
    const found = this.find({ name, extension: ".tex", at: token, nearFirst }, imports);
    // Only a class or package may ask for a file in silence, and not a macro of it that the document calls.
    if (found instanceof Source) this.open(allOf(found), token);
    else if (!isInstalled(name) || found.code !== "missing-file") this.tex.warn(found, { ...token, library: false });
  }

  private chapter(token: TexToken): void {
    const name = this.tex.name(token);
    if (this.only?.has(withoutExtension(name)) === false)
      this.tex.warn({ code: "excluded-file", name }, { ...token, library: false });
    else this.include(token, name, { imports: token.text !== "\\include" });
  }

  private ifExists(token: TexToken): void {
    const { tex } = this;
    const [name, yes, no] = [tex.name(token), tex.argument(token), tex.argument(token)];
    const found = this.find({ name, extension: ".tex", at: token });
    if (!(found instanceof Source)) {
      if (found.code === "refused-file") tex.warn(found, token);
      return tex.insert(name.endsWith(".sty") && token.text === "\\IfFileExists" ? yes : no);
    }
    if (token.text === "\\InputIfFileExists") this.open(allOf(found), token);
    tex.insert(yes);
  }

  /** What stands between `%<*tag>` and `%</tag>`, in a file or else in the main document. */
  private taggedPart(token: TexToken, written: string | undefined, tag: string): Span | undefined {
    const { tex } = this;
    const name = written ?? this.main.file;
    const source = written ? this.find({ name, extension: ".tex", at: token }) : this.main;
    const at = { ...token, library: false };
    if (!(source instanceof Source)) return void tex.warn(source, at);
    tex.charge(SEARCH_COST + (source.text.length >> 8));
    const start = source.text.indexOf(`%<*${tag}>`);
    const end = start < 0 ? -1 : source.text.indexOf(`%</${tag}>`, start);
    if (end < 0) return void tex.warn({ code: "missing-tag", name, tag }, at);
    if (!written) tex.charge(end - start);
    return { source, start: start + `%<*${tag}>`.length, end };
  }

  /** `\CatchFileDef\name{file}{}` and `\CatchFileBetweenTags\name{file}{tag}` keep the text in a macro. */
  private catchFile(token: TexToken): void {
    const { tex } = this;
    tex.accept("*");
    const [macro, name, last] = [definedName(tex, token), tex.name(token), tex.argument(token)];
    const at = { ...token, library: false };
    if (token.text.endsWith("Delims")) return tex.warn({ code: "unfollowed-file", command: token.text, name }, at);
    const found = token.text.endsWith("Tags")
      ? this.taggedPart(token, name, tex.words(last))
      : this.find({ name, extension: ".tex", at: token });
    if (!found) return;
    if ("code" in found) return tex.warn(found, at);
    const part = found instanceof Source ? allOf(found) : found;
    tex.charge(4 * (part.end - part.start));
    const body: TexToken[] = [];
    tex.input.open(part, "document");
    for (let own = tex.input.next(); own; own = tex.input.next()) body.push(own);
    tex.input.close();
    while (body.at(-1)?.text === PARAGRAPH) body.pop();
    store(tex, token, macro, { parameters: [], body, quoted: true });
  }

  /** A package that is not beside the document belongs to the TeX installation, unless it names a folder. */
  private style(token: TexToken, extension: ".sty" | ".cls"): void {
    const { tex } = this;
    const written = tex.optional(token) ?? [];
    const [name, ...others] = listOf(tex.name(token));
    if (name === undefined) return;
    for (const other of others.toReversed())
      tex.insert(spelled(token, [tokenAt(token, token.text)], "[", written, `]{${other}}`));
    const options = listOf(tex.words(written));
    const version = `\\ver@${name}${extension}`;
    if (tex.macros.get(version)) return;
    tex.macros.set(version, { parameters: [], body: [] }, true);
    if (name === "subfiles" && extension === ".cls") return this.mainPreamble(token, options[0] ?? "");
    if (token.text === "\\documentclass") this.options.ofClass = options.slice(0, 100);
    tex.macros.set(`\\opt@${name}${extension}`, { parameters: [], body: spelled(token, options.join(",")) }, true);
    const found = this.find({ name, extension, at: token });
    if (found instanceof Source && !isCopyOfKnownPackage(name, found.text)) {
      if (this.options.begin(found.file, name, options)) this.open(allOf(found), token, "library");
      return;
    }
    loadKnownPackage(name, tex.macros);
    const isOwn = extension === ".sty" && name.includes("/");
    if (!(found instanceof Source) && (found.code === "refused-file" || isOwn)) tex.warn(found, token);
  }

  /** A subfile that is read by itself has the preamble of its main document. */
  private mainPreamble(token: TexToken, name: string): void {
    const source = this.find({ name, extension: ".tex", at: token }, true);
    if (!(source instanceof Source)) return this.tex.warn(source, token);
    const end = source.text.search(BEGIN_DOCUMENT);
    this.open({ source, start: 0, end: end < 0 ? source.text.length : end }, token);
  }
}

/** Whether a file is one that TeX installs or writes, and that holds none of the author's mathematics. */
function isInstalled(name: string): boolean {
  return /\.(sty|clo|def|cfg|fd|ldf|aux|bbl|toc|code\.tex)$|^(glyphtounicode|xy|xypic|epsf|Qcircuit)(\.tex)?$/.test(
    name,
  );
}
