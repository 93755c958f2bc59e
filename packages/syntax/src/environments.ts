// Matrices and case distinctions.
import type { Cursor } from "./cursor.js";
import { readSum } from "./expression.js";
import { noScript } from "./script.js";
import { joinTokens, type Token } from "./tokens.js";
import type { Tree } from "./tree.js";

/** The cells of the environment that opens here, row by row. */
function readCells(cursor: Cursor, name: string): Token[][][] {
  const opener = cursor.tokens[cursor.index++]!;
  const rows: Token[][][] = [[[]]];
  for (let depth = 0; depth > 0 || !cursor.accept(`\\end{${name}}`); cursor.index++) {
    const token = cursor.tokens[cursor.index] ?? cursor.fail(`${opener.text} is never closed`, opener);
    depth += Number(/^(\{|\\begin\{.*)$/.test(token.text)) - Number(/^(\}|\\end\{.*)$/.test(token.text));
    if (depth === 0 && token.text === "\\\\") rows.push([[]]);
    else if (depth === 0 && token.text === "&") rows.at(-1)!.push([]);
    else rows.at(-1)!.at(-1)!.push(token);
  }
  const filled = rows.filter((row) => row.some((cell) => cell.length > 0));
  return filled.length > 0 ? filled : cursor.fail(`${opener.text} is empty`, opener);
}

function readCase(cursor: Cursor, [first, ...others]: Token[][]): { value: Tree; condition: string } {
  // Without an &, the condition starts at the word "if" or "for".
  const word = first!.findIndex((_, at) =>
    /^\\mathrm\{(if|for|otherwise|else)/.test(joinTokens(first!.slice(at, at + 12))),
  );
  const value = word > 0 ? first!.slice(0, word) : first!;
  const condition = joinTokens([...first!.slice(value.length), ...others.flat()]);
  return { value: cursor.within(value.at(-1)?.text === "," ? value.slice(0, -1) : value, readSum), condition };
}

export function readEnvironment(cursor: Cursor): Tree {
  const start = cursor.index;
  const opener = cursor.tokens[start]!;
  const name = opener.text.slice("\\begin{".length, -1);
  if (!/^([pbBv]?(small)?matrix|array|d?cases)$/.test(name)) cursor.fail(`unknown environment ${name}`);
  const cells = readCells(cursor, name);
  if (name.endsWith("cases"))
    return cursor.finish(start, { kind: "cases", rows: cells.map((row) => readCase(cursor, row)) });
  const uneven = cells.find((row) => row.length !== cells[0]!.length);
  if (uneven)
    cursor.fail(`this row has ${uneven.length} entries, and the first has ${cells[0]!.length}`, uneven.flat()[0]);
  // A column without entries only adds space. Any other blank is zero, except in an array, where it may be layout too.
  const isFilled = cells[0]!.map((_, column) => cells.some((row) => row[column]!.length > 0));
  const entries = cells.map((row) => row.filter((_, column) => isFilled[column]));
  const blank = name === "array" ? [] : [{ ...opener, text: "0" }];
  const matrix = cursor.finish(start, {
    kind: "matrix",
    rows: entries.map((row) => row.map((cell) => cursor.within(cell.length > 0 ? cell : blank, readSum))),
  });
  return name.startsWith("v")
    ? cursor.finish(start, { kind: "call", name: "det", index: noScript, argument: matrix })
    : matrix;
}
