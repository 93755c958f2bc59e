// The block structure of Markdown: CommonMark's, with displays, front matter and MyST's colon fences added.
import { parser, type BlockContext, type Element, type Line } from "@lezer/markdown";
import { readLimits } from "../source.js";

export type Range = readonly [start: number, end: number];

/** A block that is no running text. `content` holds the lines of code without the marks and indents around them. */
export type Outlined = { readonly start: number; readonly end: number } & (
  | { readonly kind: "heading"; readonly level: number; readonly title: string }
  | { readonly kind: "fence"; readonly info: string; readonly content: readonly Range[] }
  /** `owner` is the start of the paragraph before it. */
  | { readonly kind: "indented"; readonly owner: string; readonly content: readonly Range[] }
);

export const DISPLAY_ENVIRONMENT = String.raw`(?:equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|aligned|alignedat|gathered|split)\*?`;
const delimiters = new RegExp(
  String.raw`\x60[^\x60]{0,999}\x60|\\[\\$]|\$\$|^\\\[|\\\]|\\(?:begin|end)\{${DISPLAY_ENVIRONMENT}\}`,
  "g",
);
const FENCE = /^(```|~~~)/;
const COLON_FENCE = /^(:{3,})\s*(\{[a-z][\w:-]*\}.*)/;
/** An HTML tag around text that is typeset. */
const TEXT_TAG = /^<\/?(?!(pre|script|style|textarea)\b)[a-z]/i;

function rest(line: Line): string {
  return line.text.slice(line.pos);
}

export function closerOf(opener: string): string {
  return opener.replace("[", "]").replace("\\begin", "\\end");
}

/** The delimiter that is awaited after a line, given the one that was awaited before it. */
function awaitedAfter(line: Line, awaited?: string): string | undefined {
  for (const [found] of rest(line).matchAll(delimiters)) {
    if (awaited) awaited = found === awaited ? undefined : awaited;
    else if (/^(\$|\\\[|\\begin)/.test(found)) awaited = closerOf(found);
  }
  return awaited;
}

/** Takes the lines of a display as they are, so that "- x" opens no list and "> 0" no quote. */
function parseText(context: BlockContext, line: Line): boolean {
  let awaited = awaitedAfter(line);
  if (!awaited && !TEXT_TAG.test(rest(line))) return false;
  const [start, marks]: [number, Element[]] = [context.lineStart + line.pos, []];
  let empty = /^(\$\$|\\\[)\s*$/.test(rest(line));
  while (context.nextLine()) {
    const goesOn = line.next < 0 ? empty : awaited ? !FENCE.test(rest(line)) : line.indent >= line.baseIndent + 4;
    if (!goesOn) break;
    marks.push(...line.markers);
    empty &&= line.next < 0;
    awaited = awaitedAfter(line, awaited);
  }
  context.addElement(context.elt("Paragraph", start, context.prevLineEnd(), marks));
  return true;
}

function parseColonFence(context: BlockContext, line: Line): boolean {
  const [, colons, info] = COLON_FENCE.exec(rest(line)) ?? [];
  if (!colons || !info) return false;
  const [start, lineEnd] = [context.lineStart + line.pos, context.lineStart + line.text.length];
  const parts = [context.elt("CodeInfo", lineEnd - info.length, lineEnd)];
  let closed = false;
  while (context.nextLine() && !closed) {
    closed = /^:+\s*$/.test(rest(line)) && rest(line).startsWith(colons);
    parts.push(context.elt("CodeText", context.lineStart - 1, context.lineStart), ...line.markers);
    if (!closed)
      parts.push(context.elt("CodeText", context.lineStart + line.basePos, context.lineStart + line.text.length));
  }
  context.addElement(context.elt("FencedCode", start, Math.max(context.prevLineEnd(), parts.at(-1)!.to), parts));
  return true;
}

/** Leaves the rest of a line as text, once quotes and lists nest past the limit. */
function parseTooDeep(context: BlockContext): boolean {
  if (context.depth <= readLimits.nesting) return false;
  context.nextLine();
  return true;
}

/** Links and emphasis are left alone: a formula holds their marks with another meaning. */
const blockParser = parser.configure({
  remove: "Escape Entity InlineCode HTMLTag Emphasis HardBreak Link Image LinkEnd LinkReference".split(" "),
  parseBlock: [
    { name: "TooDeep", before: "IndentedCode", parse: parseTooDeep },
    {
      name: "ColonFence",
      before: "HTMLBlock",
      parse: parseColonFence,
      endLeaf: (_, line) => COLON_FENCE.test(rest(line)),
    },
    { name: "Text", before: "HTMLBlock", parse: parseText, endLeaf: (_, line) => awaitedAfter(line) !== undefined },
  ],
});

/** The YAML between two rules that opens a text, with the rules. It is empty if there is none. */
export function frontMatterOf(text: string): string {
  const end = /^\uFEFF?---[ \r]*\n[\w-]+:/.test(text) ? text.search(/\n(---|\.\.\.)[ \r]*(\n|$)/) : -1;
  return end < 0 ? "" : text.slice(0, end + 4);
}

/** It would be a heading. */
function withoutFrontMatter(text: string): string {
  const matter = frontMatterOf(text);
  return matter.replace(/[^\n]/g, " ") + text.slice(matter.length);
}

/** The headings and the code of a text in their order, and the offsets of the `>` that mark its quotes. */
export function outlineOf(text: string): { blocks: Outlined[]; quoteMarks: number[] } {
  const [blocks, quoteMarks]: [Outlined[], number[]] = [[], []];
  let owner = "";
  blockParser.parse(withoutFrontMatter(text.replaceAll("\r", " ")).replace(/^\uFEFF/, " ")).iterate({
    enter: (cursor) => {
      const { name, from: start, to: end } = cursor;
      const parts = (type: string): Range[] => cursor.node.getChildren(type).map(({ from, to }) => [from, to]);
      if (name === "QuoteMark") quoteMarks.push(start);
      else if (name === "Paragraph") owner = text.slice(start, Math.min(end, start + 40));
      else if (name === "CodeBlock") blocks.push({ kind: "indented", start, end, owner, content: parts("CodeText") });
      else if (name === "FencedCode") {
        const info = text.slice(...(parts("CodeInfo")[0] ?? [0, 0]));
        blocks.push({ kind: "fence", start, end, info, content: parts("CodeText") });
      } else if (/Heading\d$/.test(name)) {
        const [first, second] = parts("HeaderMark") as [Range, Range?];
        const isUnderlined = name.startsWith("Setext");
        const title = (isUnderlined ? text.slice(start, first[0]) : text.slice(first[1], second?.[0] ?? end)).trim();
        // A rule right under a display is only a rule.
        if (!isUnderlined || !/\$\$|\\\[|\\begin/.test(title))
          blocks.push({ kind: "heading", start, end, level: Number(name.at(-1)), title });
      }
    },
  });
  return { blocks, quoteMarks };
}
