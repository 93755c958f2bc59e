// Bars and angles: kets, bras, matrix elements, expectation values and moduli.
import { applied } from "./applied.js";
import type { Cursor } from "./cursor.js";
import { readClause, readList, readSum } from "./expression.js";
import { freely, asWritten, hasBalancedBrackets, opaque, parted } from "./opaque.js";
import { noScript, type Script } from "./script.js";
import { orIndex, readIndex } from "./scripts.js";
import { joinSpans } from "./source.js";
import { closingBrace, joinTokens, type Token } from "./tokens.js";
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

/** One entry of a label. Signs alone are a name, as in |n, +⟩. */
function readLabel(cursor: Cursor): Tree {
  const start = cursor.index;
  let end = start;
  while (/^([-+]|\\pm|\\mp|\\perp|\\parallel)$/.test(cursor.tokens[end]?.text ?? "")) end++;
  if (end === start || !/^[,;]$/.test(cursor.tokens[end]?.text ?? ",")) return readClause(cursor);
  cursor.index = end;
  const signs = cursor.tokens.slice(start, end);
  return symbolTree(signs.map(({ text }) => text).join(""), joinSpans(signs[0]!, signs.at(-1)!));
}

function readLabels(cursor: Cursor, end: number): Tree[] {
  const braces = Number(cursor.peek() === "{" && closingBrace(cursor.tokens, cursor.index) === end - 1);
  const tokens = cursor.tokens.slice(cursor.index + braces, end - braces);
  cursor.index = end + 1;
  const labels = freely(cursor, tokens, "label", (inner) => {
    const entries = [readLabel(inner)];
    while (inner.accept(",") || inner.accept(";")) entries.push(readLabel(inner));
    return entries;
  });
  return [labels].flat();
}

function readKet(cursor: Cursor, start: number): Tree {
  const labels = readLabels(cursor, labelEnd(cursor, cursor.index, "\\rangle"));
  return cursor.finish(start, { kind: "ket", labels, index: readIndex(cursor) });
}

/** Whether brackets pair in a way of their own: ⟨⟨A|B⟩⟩, ⟨j‖T‖k⟩, or the round ket |A) and bra (A|. */
export function hasForeignBrackets(tokens: readonly Token[]): boolean {
  const text = joinTokens(tokens);
  const doubled =
    /\\llangle|\\rrangle|\\langle\\langle[^|]{1,99}\||\|[^|]{1,99}\\rangle\\rangle|\\langle[^|]{1,99}(\\\||\|\|)/;
  // The interval ]0, 1[, and a modulus as the label of a ket.
  if (/^[[\]][^[\],]+,[^[\],]+[[\]]$/.test(text) && !/^\[.*\]$/.test(text)) return true;
  if (/^\|\|[^|]+\|[^|]*\\rangle$/.test(text) || doubled.test(text)) return hasBalancedBrackets(tokens);
  const withoutRound = text.replace(/\([^|()]{1,40}\|[^|()]{1,40}\)|\|[^|()]{1,40}\)|\([^|()]{1,40}\|/g, "");
  return !/[|()]/.test(withoutRound.replace(/\([^|()]*\)/g, "")) && withoutRound !== text && !text.includes("angle");
}

/** After a `|`: a ket or a modulus. */
export function readBar(cursor: Cursor): Tree {
  const start = cursor.index;
  // |⟩ is the vacuum, or any state.
  if (cursor.peek() === "|" && cursor.peek(1) === "\\rangle") {
    cursor.index += 2;
    return asWritten(cursor, start, "label");
  }
  const ket = atKet(cursor);
  const opener = cursor.tokens[cursor.index++]!;
  if (ket) return readKet(cursor, start);
  const body = cursor.nested(() => {
    cursor.bars = 1;
    return readSum(cursor);
  });
  cursor.close(opener.text, opener);
  const isSquare = body.kind === "matrix" && body.rows.length > 1 && body.rows.length === body.rows[0]!.length;
  // Bars in place of an array's brackets make a determinant.
  if (isSquare && opener.text === "|" && /array|\{matrix/.test(cursor.tokens[start + 1]!.text))
    return cursor.finish(start, { kind: "call", name: "det", index: noScript, argument: body });
  return cursor.finish(start, { kind: opener.text === "|" ? "modulus" : "norm", body });
}

/** After a ⟨: the ⟩ of ⟨|a|²⟩ or ⟨2|x|⟩, whose first or last bar can belong to no bra or ket. Otherwise −1. */
function endOfMeanOfModuli(cursor: Cursor): number {
  const bars: number[] = [];
  let at = nextFence(cursor, cursor.index);
  for (; cursor.tokens[at]?.text === "|"; at = nextFence(cursor, at + 1)) bars.push(at);
  if (cursor.tokens[at]?.text !== "\\rangle" || bars.length === 0 || bars.length % 2 === 1) return -1;
  return bars[0] === cursor.index || /^(\^|\\rangle)$/.test(cursor.tokens[bars.at(-1)! + 1]!.text) ? at : -1;
}

/** After ⟨j|: passes the rest of ⟨j||T||k⟩, whose inner bars are no modulus. */
function skipReducedElement(cursor: Cursor): boolean {
  const bar = cursor.peek() === "|" ? labelEnd(cursor, cursor.index + 1, "|") : -1;
  const isDouble = (at: number): boolean => cursor.tokens[at]?.text === "|" && !cursor.tokens[at].gap;
  const end = bar > 0 && isDouble(cursor.index) && isDouble(bar + 1) ? labelEnd(cursor, bar + 2, "\\rangle") : -1;
  if (end > 0) cursor.index = end + 1;
  return end > 0;
}

/**
 * After a `\langle`: a bra, a matrix element or an expectation value. A bra that completes |a⟩⟨b| stands alone,
 * so that |0⟩⟨0|A + A|0⟩⟨0| is not read as holding ⟨0|A + A|0⟩.
 */
export function readAngle(cursor: Cursor, start: number, index: Script, afterKet: boolean): Tree {
  const opener = cursor.tokens[cursor.index++]!;
  // The braces that a macro leaves in ⟨{…}⟩ must not hide the bars in them.
  const brace = cursor.peek() === "{" ? closingBrace(cursor.tokens, cursor.index) : -1;
  if (brace > 0 && cursor.tokens[brace + 1]?.text === "\\rangle") cursor.dropInvisibleBraces();
  const close = endOfMeanOfModuli(cursor);
  if (close > 0 && !index.text) {
    const body = cursor.within(cursor.tokens.slice(cursor.index, close), readSum);
    cursor.index = close + 1;
    return cursor.finish(start, { kind: "mean", body });
  }
  const end = labelEnd(cursor, cursor.index, "|");
  if (end < 0) {
    const items = cursor.nested(() => readList(cursor));
    cursor.close("\\rangle", opener);
    const before = index.text && `{}_{${index.text}}`;
    if (before || items.length > 2)
      return opaque(cursor, start, "brackets", `${before}\\langle`, ...parted(items, ", "), "\\rangle");
    return items[1] ? applied(cursor, start, "cov", items) : cursor.finish(start, { kind: "mean", body: items[0]! });
  }
  const labels = readLabels(cursor, end);
  const bra = cursor.finish(start, { kind: "bra", labels, index: orIndex(index, cursor) });
  if (labelEnd(cursor, cursor.index, "\\rangle") >= 0) {
    const ket = readKet(cursor, cursor.index - 1);
    return cursor.finish(start, { kind: "braket", bra, ket });
  }
  if (skipReducedElement(cursor)) return asWritten(cursor, start, "brackets");
  const bar = labelEnd(cursor, cursor.index, "|");
  const joined = /^([_^]|\\otimes|\\cdot)$/.test(cursor.peek() ?? "");
  if (afterKet || joined || bar < 0 || labelEnd(cursor, bar + 1, "\\rangle") < 0) return bra;
  const middle = cursor.within(cursor.tokens.slice(cursor.index, bar), readSum);
  cursor.index = bar + 1;
  const ket = readKet(cursor, bar);
  return cursor.finish(start, { kind: "braket", bra, middle, ket });
}
