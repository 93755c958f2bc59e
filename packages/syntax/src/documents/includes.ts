// The files that a LaTeX document pulls in. Whoever calls the reader decides what may be opened.
import { DocumentError, readLimits, Source, type Span } from "../source.js";
import type { DocumentWarning } from "./warnings.js";

/**
 * Opens the first of `names` that exists, each taken from the folder of the main document. It gives undefined if
 * none does, and throws an error if it refuses. One file must always get the same `file`.
 */
export type OpenFile = (names: readonly string[]) => { file: string; text: string } | undefined;

export class Includes {
  private readonly styles = new Set<string>();
  /** For each included file, the folder that its own includes are looked for in too. */
  private readonly folders = new Map<string, string>();
  private count = 0;
  private length = 0;

  constructor(private readonly openFile: OpenFile | undefined) {}

  /** `reading` holds the files that are open now. */
  find(name: string, extension: string, at: Span, reading: readonly string[]): Source | DocumentWarning | undefined {
    const here = this.folders.get(at.source.file) ?? "";
    const spellings = name.endsWith(extension) ? [name] : [name + extension, ...(extension === ".tex" ? [name] : [])];
    const names = [...spellings, ...(here ? spellings.map((spelling) => here + spelling) : [])];
    let found: ReturnType<OpenFile>;
    try {
      found = this.openFile?.(names);
    } catch (error) {
      return { code: "refused-file", name, cause: (error as Error).message };
    }
    if (!found || (extension !== ".tex" && this.styles.has(found.file))) return undefined;
    if (extension !== ".tex") this.styles.add(found.file);
    if (reading.includes(found.file))
      throw new DocumentError(`the includes form a cycle: ${[...reading, found.file].join(" → ")}`, at);
    if (++this.count > readLimits.includes)
      throw new DocumentError(`the document includes more files than the limit of ${readLimits.includes}`, at);
    if ((this.length += found.text.length) > readLimits.document)
      throw new DocumentError(`the included files pass the limit of ${readLimits.document / 1e6} MB in all`, at);
    const folder = name.replace(/[^/]*$/, "");
    this.folders.set(found.file, found.file.endsWith(here + spellings[0]!) ? here + folder : folder);
    return new Source(found.file, found.text);
  }
}
