// The files that a LaTeX document pulls in. Whoever calls the reader decides what may be opened.
import { DocumentError, readLimits, Source, type Span } from "../source.js";
import type { DocumentWarning } from "./warnings.js";

/**
 * Opens the first of `names` that exists, each taken from the folder of the main document. It gives undefined if
 * none does, and throws an error if it refuses. One file must always get the same `file`.
 */
export type OpenFile = (names: readonly string[]) => { file: string; text: string } | undefined;

export interface Request {
  readonly name: string;
  /** Added to a name that lacks it. */
  readonly extension: string;
  readonly at: Span;
  /** Whether the folder of the file that asks is tried before that of the main document, as after `\subimport`. */
  readonly nearFirst?: boolean;
  /** The folders of `\input@path`. */
  readonly paths?: readonly string[];
}

export class Includes {
  /** For each included file, the folder that its own includes are looked for in too. */
  private readonly folders = new Map<string, string>();
  /** The files that were imported, and so look in their own folder first. */
  private readonly imported = new Set<string>();
  private count = 0;
  private length = 0;

  constructor(private readonly openFile: OpenFile | undefined) {}

  /** The file, or why it cannot be had. */
  find({ name, extension, at, nearFirst, paths = [] }: Request, imports = false): Source | DocumentWarning {
    const here = this.folders.get(at.source.file) ?? "";
    const spellings = name.endsWith(extension) ? [name] : [name + extension, ...(extension === ".tex" ? [name] : [])];
    const isNearFirst = nearFirst || this.imported.has(at.source.file);
    const folders = new Set(name.startsWith("/") ? [""] : [...(isNearFirst ? [here, ""] : ["", here]), ...paths]);
    let refusal: DocumentWarning | undefined;
    // Each folder is asked by itself: `../a` may be refused from the main folder, and be fine from a chapter's.
    for (const folder of folders) {
      try {
        const found = this.openFile?.(spellings.map((spelling) => folder + spelling));
        if (!found) continue;
        this.admit(found.text, at);
        this.folders.set(found.file, (folder + name).replace(/[^/]*$/, ""));
        if (imports) this.imported.add(found.file);
        return new Source(found.file, found.text);
      } catch (error) {
        if (error instanceof DocumentError) throw error;
        refusal ??= { code: "refused-file", name, cause: (error as Error).message };
      }
    }
    return refusal ?? { code: "missing-file", name };
  }

  private admit(text: string, at: Span): void {
    if (++this.count > readLimits.includes)
      throw new DocumentError(`the document includes more files than the limit of ${readLimits.includes}`, at);
    if ((this.length += text.length) > readLimits.document)
      throw new DocumentError(`the included files pass the limit of ${readLimits.document / 1e6} MB in all`, at);
  }
}
