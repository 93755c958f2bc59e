// Directives that are kept outside a document, each with the label or line that it goes before.
import { DocumentError, type Source, type Span } from "../source.js";
import { expanderAt, type Block, type Display } from "./blocks.js";
import { startingMacros } from "../tex/packages.js";

/** `at eq:sme: …`, `at 120: …` or `at chapters/two.tex:120: …`. A label may hold colons, but none before a blank. */
const prefix = /^at\s+(.+?):(?:\s+|$)/;

/** Finds the index of the display that a label or a line names. */
function locator(blocks: readonly Block[], main: string): (anchor: string) => number | undefined {
  const labels = new Map<string, number>();
  const files = new Map<string, { at: number; last: number }[]>();
  blocks.forEach((block, at) => {
    if (block.kind !== "display") return;
    for (const label of block.labels) if (!labels.has(label)) labels.set(label, at);
    const { file, line } = block.span.source.locate(block.span.end - 1);
    if (!files.has(file)) files.set(file, []);
    files.get(file)!.push({ at, last: line });
  });
  return (anchor) => {
    const [, name, line] = /^(?:(.+):|line\s+)?(\d+)$/.exec(anchor) ?? [];
    if (labels.has(anchor) || !line) return labels.get(anchor);
    const named = [...files.keys()].filter((file) => `/${file}`.replaceAll("\\", "/").endsWith(`/${name}`));
    const [file, other] = name ? named : files.size === 1 ? files.keys() : [main];
    return file && !other ? files.get(file)?.find(({ last }) => last >= Number(line))?.at : undefined;
  };
}

function linesOf(source: Source): Span[] {
  return [...source.text.matchAll(/^([ \t]*(?:%+[ \t]*qderive:[ \t]*)?)([^\s%#`][^\r\n]*)/gm)].map((line) => ({
    source,
    start: line.index + line[1]!.length,
    end: line.index + line[0].length,
  }));
}

/** Puts each directive before its display. A prefix alone holds for the indented lines after it. Other lines go to the start. */
export function withDirectives(blocks: readonly Block[], sources: readonly Source[], main: string): Block[] {
  const locate = locator(blocks, main);
  const first = blocks.find((block): block is Display => block.kind === "display" && !block.inline);
  const added = new Map<number, Block[]>();
  let heading: string | undefined;
  for (const line of sources.flatMap(linesOf)) {
    const text = line.source.text.slice(line.start, line.end);
    const indented = /[ \t]/.test(line.source.text[line.start - 1] ?? "");
    const [written = "", anchor = indented ? heading : undefined] = prefix.exec(text) ?? [];
    const alone = /^(%.*)?$/.test(text.slice(written.length));
    if (written || !indented) heading = alone ? anchor : undefined;
    const at = anchor === undefined ? -1 : locate(anchor);
    if (at === undefined)
      throw new DocumentError(
        `no formula has the label "${anchor}", or stands on or after such a line; a line of an included file is written FILE:LINE`,
        line,
      );
    if (alone) continue;
    const expand = (at < 0 ? first : (blocks[at] as Display))?.expand ?? expanderAt(startingMacros());
    const span = { ...line, start: line.start + written.length };
    if (!added.has(at)) added.set(at, []);
    // The layout of a display is no part of a directive.
    added
      .get(at)!
      .push({ kind: "directive", span, expand: (own) => expand(own).filter(({ source }) => source === own.source) });
  }
  return [...(added.get(-1) ?? []), ...blocks.flatMap((block, at) => [...(added.get(at) ?? []), block])];
}
