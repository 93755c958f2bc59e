// Bars and angles: kets, bras, matrix elements, expectation values and moduli.
import { applied } from "./applied.js";
import type { Cursor } from "./cursor.js";
import { readList, readSum } from "./expression.js";
import type { Script } from "./script.js";
import { orIndex, readIndex } from "./scripts.js";
import { joinSpans } from "./source.js";
import { symbolTree, type Tree } from "./tree.js";

/** The index of the next bar or angle from `from` on, or −1 if the enclosing bracket ends first. */
function nextFence(cursor: Cursor, from: number): number {
  for (let [index, depth] = [from, 0]; index < cursor.tokens.length && depth >= 0; index++) {
    const { text } = cursor.tokens[index]!;
    if (depth === 0 && /^(\||\\langle|\\rangle|=|&)$/.test(text)) return index;
    depth += Number(/^([{([]|\\\{)$/.test(text)) - Number(/^([})\]]|\\\})$/.test(text));
  }
  return -1;
}

/** Where the label that starts at `from` ends with `closer`, or −1. */
function labelEnd(cursor: Cursor, from: number, closer: string): number {
  const end = nextFence(cursor, from);
  return end > from && cursor.tokens[end]!.text === closer ? end : -1;
}

export function atKet(cursor: Cursor): boolean {
  return cursor.peek() === "|" && labelEnd(cursor, cursor.index + 1, "\\rangle") >= 0;
}

function readLabels(cursor: Cursor, end: number): Tree[] {
  const tokens = cursor.tokens.slice(cursor.index, end);
  cursor.index = end + 1;
  if (tokens.every(({ text }) => /^([-+]|\\pm|\\mp)$/.test(text))) {
    const signs = tokens.map(({ text }) => text).join("");
    return [symbolTree(signs, joinSpans(tokens[0]!, tokens.at(-1)!))];
  }
  return cursor.within(tokens, readList);
}

function readKet(cursor: Cursor, start: number): Tree {
  const labels = readLabels(cursor, labelEnd(cursor, cursor.index, "\\rangle"));
  return cursor.finish(start, { kind: "ket", labels, index: readIndex(cursor) });
}

/** After a `|`: a ket or a modulus. */
export function readBar(cursor: Cursor): Tree {
  const start = cursor.index;
  const ket = atKet(cursor);
  const opener = cursor.tokens[cursor.index++]!;
  if (ket) return readKet(cursor, start);
  const body = cursor.nested(() => {
    cursor.bars = 1;
    return readSum(cursor);
  });
  cursor.close(opener.text, opener);
  return cursor.finish(start, { kind: opener.text === "|" ? "modulus" : "norm", body });
}

/**
 * After a `\langle`: a bra, a matrix element or an expectation value. A bra that completes |a⟩⟨b| stands alone,
 * so that |0⟩⟨0|A + A|0⟩⟨0| is not read as holding ⟨0|A + A|0⟩.
 */
export function readAngle(cursor: Cursor, start: number, index: Script, afterKet: boolean): Tree {
  const opener = cursor.tokens[cursor.index++]!;
  const end = labelEnd(cursor, cursor.index, "|");
  if (end < 0) {
    if (index.text) cursor.fail("a subscript before ⟨ needs a bra", opener);
    const items = cursor.nested(() => readList(cursor));
    cursor.close("\\rangle", opener);
    if (items.length > 2) cursor.fail("too many entries", opener);
    return items[1] ? applied(cursor, start, "cov", items) : cursor.finish(start, { kind: "mean", body: items[0]! });
  }
  const labels = readLabels(cursor, end);
  const bra = cursor.finish(start, { kind: "bra", labels, index: orIndex(index, cursor) });
  if (labelEnd(cursor, cursor.index, "\\rangle") >= 0) {
    const ket = readKet(cursor, cursor.index - 1);
    return cursor.finish(start, { kind: "braket", bra, ket });
  }
  const bar = labelEnd(cursor, cursor.index, "|");
  const joined = /^([_^]|\\otimes|\\cdot)$/.test(cursor.peek() ?? "");
  if (afterKet || joined || bar < 0 || labelEnd(cursor, bar + 1, "\\rangle") < 0) return bra;
  const middle = cursor.within(cursor.tokens.slice(cursor.index, bar), readSum);
  cursor.index = bar + 1;
  const ket = readKet(cursor, bar);
  return cursor.finish(start, { kind: "braket", bra, middle, ket });
}
