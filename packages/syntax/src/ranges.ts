// What stands under and over a sum, an integral, a limit or an evaluation bar.
import type { Cursor } from "./cursor.js";
import { atFactor, readClause, readList, readSum, readTerm } from "./expression.js";
import { toLatex } from "./latex.js";
import { plainName } from "./name.js";
import { asWritten, opaque } from "./opaque.js";
import { attempt, isTooDeep, ReadError } from "./source.js";
import { argumentAt, closingBrace, joinTokens, type Token } from "./tokens.js";
import { childrenOf, factorsOf, treesIn, type Tree, type TreeOf } from "./tree.js";
import { relations } from "./vocabulary.js";

type Range = Pick<TreeOf<"big">, "variable" | "relation" | "lower" | "conditions" | "upper">;

interface Limits {
  below?: Token[];
  above?: Token[];
  /** A prime on a sum leaves terms out, and the prose says which. */
  primed?: boolean;
}

function readLimits(cursor: Cursor): Limits {
  const limits: Limits = {};
  for (;;) {
    if (cursor.accept("'")) limits.primed = true;
    else if (!limits.below && cursor.accept("_")) limits.below = cursor.argument();
    else if (!limits.above && cursor.accept("^")) limits.above = cursor.argument();
    else return limits;
  }
}

/** What `read` gives, or nothing where the limits say more than it can hold. */
function ifPlain<Result>(read: () => Result | undefined): Result | undefined {
  const result = attempt(read);
  if (result instanceof ReadError && isTooDeep(result)) throw result;
  return result instanceof ReadError ? undefined : result;
}

/** What a sum or a limit acts on. It ends at the bar that closes a modulus around it. */
function readOperand(cursor: Cursor): Tree | undefined {
  if (!atFactor(cursor) && !/^([-+]|\\pm|\\mp)$/.test(cursor.peek() ?? "")) return undefined;
  const { bars } = cursor;
  return cursor.nested(() => {
    cursor.bars = bars;
    return readTerm(cursor);
  });
}

/** An operator whose limits were just read, with its operand. Without a `shape` for the two it is opaque. */
function withOperand(cursor: Cursor, start: number, shape: ((body: Tree) => Tree) | undefined): Tree {
  const end = cursor.index;
  const head = shape ? undefined : asWritten(cursor, start, "range");
  const body = readOperand(cursor);
  if (body) return shape ? shape(body) : opaque(cursor, start, "range", head!, " ", body);
  cursor.index = end;
  return asWritten(cursor, start, "bare-operator");
}

function readBound(cursor: Cursor): Tree {
  const start = cursor.index;
  if (/^(\\pm|[-+])$/.test(joinTokens(cursor.tokens.slice(start))))
    return cursor.finish(cursor.index++, { kind: "symbol", ...plainName(cursor.tokens[start]!.text) });
  const items = readList(cursor);
  return items.length > 1 ? cursor.finish(start, { kind: "group", open: "(", items }) : items[0]!;
}

/** The rows of a `\substack`, and the parts of `k = 1, k \neq 2`: a comma after a relation and before another. */
function clausesOf(tokens: readonly Token[]): Token[][] {
  // `{a \atop b}` has become `\overset{a}{b}`.
  if (tokens[0]?.text === "\\overset") {
    const [upper, next] = argumentAt(tokens, 1);
    const [lower, end] = argumentAt(tokens, next);
    if (end === tokens.length) return [upper, lower];
  }
  const isStack = tokens[0]?.text === "{" && /^\\(begin\{subarray\}|overset)$/.test(tokens[1]?.text ?? "");
  if (isStack && closingBrace(tokens, 0) === tokens.length - 1) return clausesOf(tokens.slice(1, -1));
  const clauses: Token[][] = [[]];
  const isRelation = ({ text }: Token): boolean => relations.has(text);
  const lastRelation = tokens.findLastIndex(isRelation);
  tokens.forEach((token, at) => {
    const parts = /^[,;]$/.test(token.text) && at < lastRelation && clauses.at(-1)!.some(isRelation);
    if (parts || token.text === "\\\\") clauses.push([]);
    else if (!token.text.endsWith("{subarray}")) clauses.at(-1)!.push(token);
  });
  return clauses.filter((clause) => clause.length > 0);
}

/** `k`, `k = 1`, `j \neq k` or `0 \le k \le n`. */
function readIndexRange(cursor: Cursor): Range {
  const first = readBound(cursor);
  if (!relations.has(cursor.peek() ?? "")) return { variable: first };
  const relation = cursor.tokens[cursor.index++]!.text;
  const second = readBound(cursor);
  if (relation === "\\le" && second.kind === "symbol" && first.kind !== "group" && cursor.accept("\\le"))
    return { variable: second, lower: first, upper: readSum(cursor) };
  return { variable: first, ...(relation !== "=" && { relation }), lower: second };
}

/** An end, and the name in `x = 0`. */
function readEnd(cursor: Cursor, tokens: Token[]): { name?: string; value: Tree } {
  const end = cursor.within(tokens, readClause);
  return end.kind === "binary" && end.connective === "="
    ? { name: toLatex(end.left), value: end.right }
    : { value: end };
}

/** `j, k` over `j < k` is the sum over `j < k`. */
function orderedPair(variable: Tree, condition: Tree): Range | undefined {
  const [left, sign, right, extra] = condition.kind === "opaque" ? condition.pieces : [];
  if (typeof left !== "object" || typeof sign !== "string" || typeof right !== "object" || extra) return undefined;
  const isPair = childrenOf(variable).map(toLatex).join() === [left, right].map(toLatex).join();
  return isPair ? { variable: left, relation: sign.trim(), lower: right } : undefined;
}

function sumRange(cursor: Cursor, { below, above }: Limits): Range | undefined {
  const [first, ...others] = clausesOf(below ?? []);
  const range = first ? cursor.within(first, readIndexRange) : {};
  const { variable } = range;
  // In "k odd", "⟨j, k⟩" and "{n}", the words and the brackets say what is summed over.
  const isWord = (own: Tree): boolean => own.kind === "symbol" && own.font === "upright" && own.letter.length > 1;
  const words = variable && (factorsOf(variable).some(isWord) || (variable.kind === "group" && variable.open !== "("));
  const upper = above?.length ? readEnd(cursor, above) : undefined;
  if (words || (upper && range.upper) || (upper?.name && (!variable || upper.name !== toLatex(variable))))
    return undefined;
  const conditions = others.map((clause) => cursor.within(clause, readClause));
  const pair = !range.lower && !upper && variable && conditions.length === 1 && orderedPair(variable, conditions[0]!);
  return pair || { ...range, ...(conditions.length > 0 && { conditions }), ...(upper && { upper: upper.value }) };
}

/** Whether each name in ends such as `x = 0` is the one variable that the body integrates over. */
function namesMeasure(names: readonly string[], body: Tree): boolean {
  const measures = treesIn(body).flatMap((part) =>
    part.kind === "differential" && part.operand ? [part.operand] : [],
  );
  return names.every((name) => measures.length > 0 && measures.every((measure) => toLatex(measure) === name));
}

function readIntegral(cursor: Cursor, start: number, operator: string, { below, above, primed }: Limits): Tree {
  const ends = ifPlain(() => [below, above].map((end) => (end?.length ? readEnd(cursor, end) : undefined)));
  const head = asWritten(cursor, start, "range");
  if (!ends || primed) return withOperand(cursor, start, undefined);
  const [lower, upper] = ends;
  const names = ends.flatMap((end) => end?.name ?? []);
  const range = { ...(lower && { lower: lower.value }), ...(upper && { upper: upper.value }) };
  return withOperand(cursor, start, (body) =>
    names.length === 0 || namesMeasure(names, body)
      ? cursor.finish(start, { kind: "big", operator, ...range, body })
      : opaque(cursor, start, "range", head, " ", body),
  );
}

export function readBig(cursor: Cursor): Tree {
  const start = cursor.index;
  const operator = cursor.tokens[cursor.index++]!.text;
  const limits = readLimits(cursor);
  if (operator.endsWith("int")) return readIntegral(cursor, start, operator, limits);
  const range = limits.primed ? undefined : ifPlain(() => sumRange(cursor, limits));
  return withOperand(
    cursor,
    start,
    range && ((body) => cursor.finish(start, { kind: "big", operator, ...range, body })),
  );
}

const sideOfArrow: Readonly<Record<string, "+" | "-">> = {
  "\\downarrow": "+",
  "\\searrow": "+",
  "\\uparrow": "-",
  "\\nearrow": "-",
};

/** `x \to 0`, `x \to 0^+` or `x \downarrow 0`. */
function approach(cursor: Cursor, below: Token[]): Pick<TreeOf<"limit">, "variable" | "target" | "side"> | undefined {
  const at = below.findIndex(({ text }) => text === "\\to" || text in sideOfArrow);
  if (at < 0) return undefined;
  const [written = "", sign = ""] = /(?:\^\{?)?([-+])\}?$/.exec(joinTokens(below)) ?? [];
  const [variable, target] = [below.slice(0, at), below.slice(at + 1, below.length - written.length)];
  const side = sideOfArrow[below[at]!.text] ?? (sign as "" | "+" | "-");
  return { variable: cursor.within(variable, readSum), target: cursor.within(target, readSum), side };
}

export function readLimit(cursor: Cursor): Tree {
  const start = cursor.index++;
  const { below, above, primed } = readLimits(cursor);
  const own = below && !above && !primed ? ifPlain(() => approach(cursor, below)) : undefined;
  return withOperand(cursor, start, own && ((body) => cursor.finish(start, { kind: "limit", ...own, body })));
}

function readBindings(cursor: Cursor): TreeOf<"at">["bindings"] {
  const bindings = [];
  do {
    const first = readSum(cursor);
    bindings.push(cursor.accept("=") ? { name: first, value: readSum(cursor) } : { value: first });
  } while (cursor.accept(",") || cursor.accept("\\\\"));
  return bindings;
}

/** The scripts of an evaluation bar after `body`: values such as `x = 0, y = 1`, an upper end, or a mere label. */
export function readEvaluation(cursor: Cursor, start: number, body: Tree): Tree {
  const scripts = cursor.index;
  const { below, above, primed } = readLimits(cursor);
  const bindings = below && !primed ? ifPlain(() => cursor.within(below, readBindings)) : undefined;
  const end = above && ifPlain(() => readEnd(cursor, above));
  const name = bindings?.[0]?.name;
  if (!bindings || (above && !end) || (end?.name && (!name || end.name !== toLatex(name))))
    return opaque(cursor, start, "range", "\\left.", body, "\\right|", asWritten(cursor, scripts, "range"));
  const lower = cursor.finish(start, { kind: "at", body, bindings });
  return end ? cursor.finish(start, { kind: "power", base: lower, exponent: end.value }) : lower;
}
