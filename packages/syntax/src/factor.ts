// One factor of a product, with its scripts.
import { applicationOf, applied } from "./applied.js";
import { NORMAL_ORDER } from "./colons.js";
import type { Cursor } from "./cursor.js";
import { readDecorated } from "./decorated.js";
import { readAngle, readBar } from "./dirac.js";
import { readEnvironment } from "./environments.js";
import { atFactor, atPlaceholder, readArguments, readProduct, readSum, withSign } from "./expression.js";
import type { FunctionName } from "./functions.js";
import { plainName } from "./name.js";
import { readQuantity } from "./numbers.js";
import { asWritten, freely, opaque, parted } from "./opaque.js";
import { endOfEnvironment } from "./outline.js";
import { readBig, readEvaluation, readLimit } from "./ranges.js";
import { noScript } from "./script.js";
import { orIndex, readIndex, readScripts, scriptIn } from "./scripts.js";
import { otherDecorations, otherLargeOperators, otherOrdinaries } from "./symbols.js";
import { joinTokens, type Token } from "./tokens.js";
import { symbolTree, type Tree } from "./tree.js";
import { accentOf, isFontCommand, isFunctionCommand, letters, relations } from "./vocabulary.js";

const closers: Readonly<Record<string, string>> = { "(": ")", "[": "]", "\\{": "\\}" };
const fences: Readonly<Record<string, string>> = {
  "\\lfloor": "\\rfloor",
  "\\lceil": "\\rceil",
  "\\llbracket": "\\rrbracket",
  "\\ulcorner": "\\urcorner",
};

function isLargeOperator(text: string): boolean {
  return /^\\(i?int|sum|prod)$/.test(text) || otherLargeOperators.has(text);
}

function isLetter(text: string): boolean {
  return /^[A-Za-z]$/.test(text) || letters.has(text);
}

function startsName(text: string): boolean {
  return isLetter(text) || isFontCommand(text) || accentOf.has(text);
}

export function readFactor(cursor: Cursor, afterKet = false): Tree {
  const start = cursor.index;
  return readScripts(cursor, start, readPrimary(cursor, afterKet));
}

function readPrimary(cursor: Cursor, afterKet: boolean): Tree {
  const start = cursor.index;
  const text = cursor.peek()!;
  if (/^\d$/.test(text) || (text === "." && /^\d$/.test(cursor.peek(1) ?? ""))) return readQuantity(cursor);
  if (text === "|" || text === "\\|") return readBar(cursor);
  if (text === "\\langle") return readAngle(cursor, start, noScript, afterKet);
  if (text === "_" || text === "^") return readPrescripts(cursor, start, afterKet);
  if (text.startsWith("\\begin{")) return readArray(cursor);
  if (text in fences) return readFenced(cursor);
  if (atPlaceholder(cursor)) return symbolTree("\\bullet", cursor.tokens[cursor.index++]!);
  if (text === "{") return readBraces(cursor, afterKet);
  if (text in closers) return readGroup(cursor);
  if (text === "\\d" || text === "\\partial" || (text === "d" && isDifferential(cursor)))
    return readDifferential(cursor);
  if (isFunctionCommand(text)) return readCall(cursor);
  if (isLargeOperator(text)) return readBig(cursor);
  if (text === "\\lim") return readLimit(cursor);
  const token = cursor.tokens[cursor.index++]!;
  if (isLetter(text)) return cursor.finish(start, { kind: "symbol", ...plainName(text) });
  if (isFontCommand(text) || accentOf.has(text)) return readDecorated(cursor, start);
  if (text === "\\hc") return cursor.finish(start, { kind: "conjugate" });
  if (text === "\\frac") return readFraction(cursor, start);
  if (text === NORMAL_ORDER && cursor.peek() === "(")
    return applied(cursor, start, "normalorder", readBrackets(cursor));
  if (text === "\\binom") {
    const items = [cursor.argument(), cursor.argument()].map((part) => cursor.within(part, readSum));
    return applied(cursor, start, "binom", items);
  }
  if (text === "\\sqrt") {
    const [degree, extra] = cursor.peek() === "[" ? readBrackets(cursor) : [];
    if (extra) cursor.fail("a root has one degree", extra.span);
    const radicand = cursor.peek() === "(" ? readGroup(cursor) : cursor.within(cursor.argument(), readSum);
    return cursor.finish(start, { kind: "root", radicand, ...(degree && { degree }) });
  }
  if (text === "\\left.") {
    const body = cursor.nested(() => readSum(cursor));
    cursor.close("\\right|", token);
    return readEvaluation(cursor, start, body);
  }
  if (otherDecorations.has(text) || text === "\\overset" || text === "\\underset") {
    cursor.index = start;
    cursor.argument();
    return asWritten(cursor, start, "decoration");
  }
  if (otherOrdinaries.has(text) || /^(\?|\\forall|[^\0-\x7f]+)$/.test(text)) return asWritten(cursor, start, "symbol");
  return cursor.fail(/^\\[A-Za-z]/.test(text) ? `unknown command ${text}` : `unexpected ${text}`, token);
}

/** The entries of the bracket that opens here. */
function readBrackets(cursor: Cursor, closer = closers[cursor.peek()!]!): Tree[] {
  const opener = cursor.tokens[cursor.index++]!;
  const items = cursor.nested(() => readArguments(cursor));
  cursor.close(closer, opener);
  return items;
}

function readGroup(cursor: Cursor): Tree {
  const start = cursor.index;
  const opener = cursor.tokens[cursor.index++]!;
  const closer = closers[opener.text]!;
  // (−)ⁿ, the signature (+, −, −, −) and () hold no formula.
  let signs = 0;
  while (/^([-+,*]|\\(pm|mp|dagger))$/.test(cursor.peek(signs) ?? "")) signs++;
  if (cursor.peek(signs) === closer) {
    cursor.index += signs + 1;
    return asWritten(cursor, start, "brackets");
  }
  const items = cursor.nested(() => readArguments(cursor));
  const other = { "(": "]", "[": ")" }[opener.text];
  if (other && items.length === 2 && cursor.accept(other))
    return opaque(cursor, start, "brackets", opener.text, ...parted(items, ", "), other);
  cursor.close(closer, opener);
  return cursor.finish(start, { kind: "group", open: opener.text as "(", items });
}

function readFenced(cursor: Cursor): Tree {
  const start = cursor.index;
  const opener = cursor.peek()!;
  const items = readBrackets(cursor, fences[opener]);
  const name = opener.slice("\\l".length);
  return (name === "floor" || name === "ceil") && items.length === 1
    ? cursor.finish(start, { kind: "call", name, index: noScript, argument: items[0]! })
    : opaque(cursor, start, "brackets", opener, ...parted(items, ", "), fences[opener]!);
}

/** A matrix or cases. One with empty cells, or with more than formulas in them, is opaque. */
function readArray(cursor: Cursor): Tree {
  const start = cursor.index;
  const written = cursor.tokens.slice(start, endOfEnvironment(cursor.tokens, start) + 1);
  // Some authors end each entry of a row with a comma.
  const tokens = written.filter(({ text }, at) => text !== "," || !/^(&|\\\\)$/.test(written[at + 1]!.text));
  const isLoose = tokens.some(({ text }, at) => {
    const isEmptyCell = /^(&|\\\\|\\begin\{.*)$/.test(text) && tokens[at + 1]?.text === "&";
    const endsEmpty = text === "&" && /^\\(\\|end)/.test(tokens[at + 1]?.text ?? "");
    return isEmptyCell || endsEmpty || relations.has(text) || /^\\(dots|mathrm|begin\{subarray\})$/.test(text);
  });
  if (tokens.length === 0) return readEnvironment(cursor);
  cursor.index += written.length;
  return isLoose ? freely(cursor, tokens, "array", readEnvironment) : cursor.within(tokens, readEnvironment);
}

/** Scripts before what they belong to: the system of a bra, or else as in ⁸⁷Rb and ₂F₁. */
function readPrescripts(cursor: Cursor, start: number, afterKet: boolean): Tree {
  const index = readIndex(cursor);
  if (cursor.peek() === "\\langle") return readAngle(cursor, start, index, afterKet);
  while (cursor.accept("^") || cursor.accept("_")) cursor.argument();
  if (!atFactor(cursor) && start === 0) cursor.fail("a script has nothing to stand on", cursor.tokens[start]);
  return asWritten(cursor, start, "script");
}

/** Braces before a script: `{g}_k`, `{a^\dagger}^2`, or the `{}_t` before a bra. */
function readBraces(cursor: Cursor, afterKet: boolean): Tree {
  const start = cursor.index;
  const inside = cursor.argument();
  if (inside.length === 0) return readPrescripts(cursor, start, afterKet);
  const tree = cursor.within(inside, readSum);
  if (tree.kind === "sum")
    cursor.fail("braces do not show in print; put brackets around what the script applies to", cursor.tokens[start]);
  // In print the script stands on the last factor, and the author may have meant all of them.
  const isSeveral =
    tree.kind === "binary" ||
    (tree.kind === "product" && (tree.factors.length > 2 || !applicationOf(tree.factors[0], tree.factors[1])));
  return isSeveral ? opaque(cursor, start, "script", "{", tree, "}") : tree;
}

/** Under d², the {dx}² that a macro makes is dx². */
function withPowerInside(denominator: Tree, top: readonly Token[]): Tree {
  if (denominator.kind !== "power" || !/^(d|\\d|\\partial)\^/.test(joinTokens(top))) return denominator;
  const { base, span } = denominator;
  return base.kind === "differential" && base.operand
    ? { ...base, span, operand: { ...denominator, base: base.operand } }
    : denominator;
}

/** A macro with an optional order writes `d^{}x` where none is given. */
function withoutEmptyPowers(tokens: readonly Token[]): Token[] {
  const startsEmpty = (at: number): boolean => joinTokens(tokens.slice(Math.max(at, 0), at + 3)) === "^{}";
  return tokens.filter((_, at) => ![0, 1, 2].some((back) => startsEmpty(at - back)));
}

function readFraction(cursor: Cursor, start: number): Tree {
  const [top, bottom] = [withoutEmptyPowers(cursor.argument()), withoutEmptyPowers(cursor.argument())];
  // The d of dⁿf/dxⁿ is no symbol, though a letter stands for its order.
  if (
    /^(\\?d|\\partial)\^(?!\d|\{\d+\})/.test(joinTokens(top)) &&
    /^\{?(\\?d(?!elta)|\\partial).*\^/.test(joinTokens(bottom))
  )
    return asWritten(cursor, start, "order");
  const denominator = withPowerInside(cursor.within(bottom, readSum), top);
  // The d of d/dt has no operand to mark it as a differential.
  const loneD = top[0]?.text === "d" && /^d(\^.*)?$/.test(joinTokens(top)) && denominator.kind === "differential";
  const numerator = cursor.within(loneD ? [{ ...top[0]!, text: "\\d" }, ...top.slice(1)] : top, readSum);
  return cursor.finish(start, { kind: "fraction", numerator, denominator });
}

function isDifferential(cursor: Cursor): boolean {
  const ordered = cursor.peek(1) === "^" ? (cursor.peek(2) === "{" ? 4 : 2) : 0;
  if (ordered && !/^\d$/.test(cursor.peek(ordered === 4 ? 3 : 2) ?? "")) return false;
  let ahead = 1 + ordered;
  while (cursor.peek(ahead) === "{") ahead++;
  const next = cursor.peek(ahead) ?? "";
  const operand =
    startsName(next) ||
    isFunctionCommand(next) ||
    next in closers ||
    next === "\\langle" ||
    (next === "|" && cursor.bars === 0);
  return operand && (cursor.options.differentialBefore?.(next) ?? true);
}

function readDifferential(cursor: Cursor): Tree {
  const start = cursor.index;
  const partial = cursor.tokens[cursor.index++]!.text === "\\partial";
  let index = readIndex(cursor);
  const order = cursor.accept("^") ? Number(scriptIn(cursor.argument()).text) : 1;
  index = orIndex(index, cursor);
  if (!Number.isInteger(order) || order < 1) return asWritten(cursor, start, "order");
  const operand = !index.text && atFactor(cursor) ? cursor.nested(() => readFactor(cursor)) : undefined;
  return cursor.finish(start, { kind: "differential", partial, order, index, ...(operand && { operand }) });
}

/** A bare argument, as in `\cos\omega t`, ends at a space, a bracket, another function or an exponential. */
function continuesArgument(cursor: Cursor): boolean {
  const { text, gap } = cursor.tokens[cursor.index]!;
  if (gap === "space" || text === "d" || (text === "e" && cursor.peek(1) === "^")) return false;
  return startsName(text) || /^\\(frac|sqrt|binom)$/.test(text);
}

function readCall(cursor: Cursor): Tree {
  const start = cursor.index;
  const name = cursor.tokens[cursor.index++]!.text.slice(1) as FunctionName;
  let index = readIndex(cursor);
  const power = cursor.accept("^") ? freely(cursor, cursor.argument(), "script", readSum) : undefined;
  index = orIndex(index, cursor);
  if (cursor.accept("'")) return asWritten(cursor, start, "script");
  // `\sin{}x` only mends the spacing.
  if (cursor.peek() === "{" && cursor.peek(1) === "}") cursor.index += 2;
  const isSigned = cursor.peek() === "-";
  if (cursor.peek() !== "{" && cursor.peek() !== "|" && !isSigned && !atFactor(cursor))
    return asWritten(cursor, start, "bare-operator");
  const { bars } = cursor;
  const argument = cursor.nested(() => {
    if (cursor.peek() === "{") return cursor.within(cursor.argument(), readSum);
    if ((cursor.peek() ?? "") in closers) return readGroup(cursor);
    cursor.bars = bars;
    const more = (next: Cursor): boolean =>
      name === "Tr" ? !isFunctionCommand(next.peek()!) : continuesArgument(next);
    return isSigned ? withSign(cursor, () => readProduct(cursor, more)) : readProduct(cursor, more);
  });
  return cursor.finish(start, { kind: "call", name, index, ...(power && { power }), argument });
}
