// The Markdown cells of a Jupyter notebook, each with the place of its characters in the file.
import { DocumentError, readLimits, Source } from "../source.js";
import { Excerpt } from "./excerpt.js";

interface Cell {
  readonly cell_type?: unknown;
}

function cellsOf({ file, text }: Source): readonly Cell[] {
  try {
    const { cells } = JSON.parse(text) as { cells?: unknown };
    if (Array.isArray(cells)) return cells as Cell[];
  } catch (error) {
    throw new DocumentError(`${file} is not a Jupyter notebook: ${(error as Error).message}`);
  }
  throw new DocumentError(`${file} is not a Jupyter notebook of format 4: it has no list of cells`);
}

/** For each cell, where each string of its source starts and ends. JSON.parse keeps no positions. */
function sourceStrings(json: string): Map<number, [start: number, end: number][]> {
  const found = new Map<number, [number, number][]>();
  const path: (string | number)[] = [];
  const marks = /["[\]{},]/g;
  for (let [match, expectsKey] = [marks.exec(json), false]; match; match = marks.exec(json)) {
    const [mark, start, last] = [match[0], match.index + 1, path.at(-1)];
    if (mark === '"') {
      let end = start;
      while (json[end] !== '"') end += json[end] === "\\" ? 2 : 1;
      marks.lastIndex = end + 1;
      if (expectsKey) path[path.length - 1] = json.slice(start, end);
      else if (path[0] === "cells" && path[2] === "source") {
        if (!found.has(path[1] as number)) found.set(path[1] as number, []);
        found.get(path[1] as number)!.push([start, end]);
      }
    } else if (mark === "{" || mark === "[") path.push(mark === "{" ? "" : 0);
    else if (mark !== ",") path.pop();
    else if (typeof last === "number") path[path.length - 1] = last + 1;
    expectsKey = mark === "{" || (mark === "," && typeof last === "string");
  }
  return found;
}

/** Adds the text of a JSON string that starts at `offset`, without the bytes of the images in it. */
function addString(excerpt: Excerpt, json: string, offset: number): void {
  const [special, imageEnd] = [/\\u....|\\.|;base64,/g, /[^A-Za-z\d+/=\\]|\\[^n/]/g];
  let from = 0;
  for (let match = special.exec(json); match && excerpt.text.length <= readLimits.file; match = special.exec(json)) {
    excerpt.add(json.slice(from, match.index), offset + from);
    excerpt.add(JSON.parse(`"${match[0]}"`) as string, offset + match.index);
    from = imageEnd.lastIndex = special.lastIndex;
    if (match[0] === ";base64,") from = special.lastIndex = imageEnd.exec(json)?.index ?? json.length;
  }
  excerpt.add(json.slice(from), offset + from);
}

export function markdownCells(notebook: Source): Source[] {
  const cells = cellsOf(notebook);
  const strings = sourceStrings(notebook.text);
  return cells.flatMap((cell, at) => {
    if (cell?.cell_type !== "markdown") return [];
    const excerpt = new Excerpt();
    for (const [start, end] of strings.get(at) ?? []) addString(excerpt, notebook.text.slice(start, end), start);
    const { length } = excerpt.text;
    if (length > readLimits.file)
      throw new DocumentError(
        `a cell of ${notebook.file} has ${length} characters of text, and the limit is ${readLimits.file}`,
      );
    return new Source(notebook.file, excerpt.text, {
      source: notebook,
      offsetOf: (offset) => excerpt.offsetOf(offset),
    });
  });
}
