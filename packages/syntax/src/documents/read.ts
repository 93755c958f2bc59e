import { DocumentError, readLimits, Source } from "../source.js";
import { startingMacros } from "../tex/packages.js";
import { withDirectives } from "./beside.js";
import type { Block } from "./blocks.js";
import type { OpenFile } from "./includes.js";
import { parseLatex } from "./latex.js";
import { parseMarkdown } from "./markdown.js";
import { markdownCells } from "./notebook.js";

export type Format = "markdown" | "latex" | "notebook";

/** By the extension, or else by what the text holds. */
export function formatOf(file: string, text: string): Format {
  if (/\.(tex|ltx|latex)$/i.test(file)) return "latex";
  if (/\.ipynb$/i.test(file)) return "notebook";
  if (/\.(md|markdown|qmd|rmd)$/i.test(file) || /^[ \t>]*(```|~~~)/m.test(text)) return "markdown";
  if (/^\s*\{\s*"/.test(text) && text.includes('"cells"')) return "notebook";
  const commands = /^[ \t]*(%|\\(documentclass|usepackage|input|include|section|chapter|(re)?newcommand|def|begin)\b)/m;
  return commands.test(text) ? "latex" : "markdown";
}

export interface DocumentOptions {
  readonly file: string;
  readonly format: Format;
  readonly openFile?: OpenFile;
  /** Directives from outside the document. */
  readonly directives?: readonly { readonly file: string; readonly text: string }[];
}

export function readDocument(text: string, { file, format, openFile, directives = [] }: DocumentOptions): Block[] {
  const limit = format === "notebook" ? readLimits.notebook : readLimits.file;
  if (text.length > limit) throw new DocumentError(`${file} has ${text.length} characters, and the limit is ${limit}`);
  const source = new Source(file, text);
  const macros = startingMacros();
  const blocks =
    format === "latex"
      ? parseLatex(source, openFile)
      : (format === "notebook" ? markdownCells(source) : [source]).flatMap((part) => parseMarkdown(part, macros));
  return withDirectives(
    blocks,
    directives.map((own) => new Source(own.file, own.text)),
    file,
  );
}
