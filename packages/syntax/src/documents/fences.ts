// What the fenced and indented blocks of Markdown hold, in GitHub's, MyST's, Quarto's and MkDocs's dialects.
import { DocumentError, readLimits, type Source } from "../source.js";
import { outlineOf, type Outlined, type Range } from "./commonmark.js";
import { Excerpt } from "./excerpt.js";

/** `text` is Markdown again, and `raw` is LaTeX for the typesetter. `doubtful` is code that may be meant as text. */
type Role = "formula" | "directives" | "text" | "raw" | "code" | "doubtful";

const containers = String.raw`admonition attention caution danger error hint important note seealso tip warning
  aside margin sidebar topic card dropdown toggle div container epigraph pull-quote blockquote figure table list-table
  grid grid-item grid-item-card tab-set tab-item exercise solution proof theorem lemma definition example remark
  corollary proposition prf:\w+ callout[\w-]*`;

/** The first pattern that fits the words after a fence gives its role. */
const roles: readonly (readonly [RegExp, Role])[] = [
  [/^\{?\.?qderive\b/i, "directives"],
  [/^\{?\.?math\b/, "formula"],
  [/^\{(=(la)?tex\}|=html\}|raw\}\s*(la)?tex)/, "raw"],
  [new RegExp(String.raw`^\{(${containers.split(/\s+/).join("|")})\}`), "text"],
  [/^\{(code[\w-]*|sourcecode|literalinclude|python|r|julia|ojs|bash|sh|mermaid|dot|[.=#][^}]*)[\s,}]/i, "code"],
  [/^\{/, "doubtful"],
];

/** An admonition of MkDocs, or a footnote, goes on in the indented lines after it. */
const OWNS_INDENTED = /^(!!!|\?\?\?|===\s+"|\[\^[^\]]+\]:)/;

export type Part = Outlined & { readonly role?: Role };

function roleOf(block: Outlined, isAlone: boolean): Role | undefined {
  if (block.kind === "heading") return undefined;
  // A document that is indented throughout stands in a string of some program.
  if (block.kind === "indented") return isAlone || OWNS_INDENTED.test(block.owner) ? "text" : "doubtful";
  return roles.find(([pattern]) => pattern.test(block.info))?.[1] ?? "code";
}

/** The outline of a text, in which each block that holds Markdown is replaced by its own outline and its two fences. */
export function partsOf(
  { file, text }: Pick<Source, "file" | "text">,
  depth = 0,
): { parts: Part[]; quoteMarks: number[] } {
  if (depth > readLimits.containers)
    throw new DocumentError(`${file}: its blocks nest deeper than the limit of ${readLimits.containers}`);
  const { blocks, quoteMarks } = outlineOf(text);
  const parts = blocks.flatMap((block): Part[] => {
    const isAlone = blocks.length === 1 && depth < 4 && !(text.slice(0, block.start) + text.slice(block.end)).trim();
    const role = roleOf(block, isAlone);
    if (block.kind === "heading" || (role !== "text" && role !== "raw") || !block.content[0])
      return [{ ...block, role }];
    const fence = (start: number, end: number): Part[] =>
      block.kind === "fence" ? [{ ...block, start, end, content: [], role: "code" }] : [];
    const inside = new Excerpt();
    for (const [start, end] of block.content) inside.add(text.slice(start, end), start);
    const inner = role === "text" ? partsOf({ file, text: inside.text }, depth + 1) : { parts: [], quoteMarks: [] };
    const outer = ([start, end]: Range): Range => [inside.offsetOf(start), inside.offsetOf(end - 1) + 1];
    for (const mark of inner.quoteMarks) quoteMarks.push(inside.offsetOf(mark));
    const moved = inner.parts.map((part): Part => {
      const [start, end] = outer([part.start, part.end]);
      return { ...part, start, end, ...(part.kind !== "heading" && { content: part.content.map(outer) }) };
    });
    return [...fence(block.start, block.content[0][0]), ...moved, ...fence(block.content.at(-1)![1], block.end)];
  });
  return { parts, quoteMarks };
}
