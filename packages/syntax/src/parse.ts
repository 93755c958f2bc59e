import { Cursor, type ReadOptions } from "./cursor.js";
import { readList, readSum } from "./expression.js";
import { splitStatements } from "./rows.js";
import { joinSpans, ReadError, wholeOf, type Span } from "./source.js";
import { tidy } from "./tidy.js";
import { joinTokens, tokenize, type Token } from "./tokens.js";
import type { Statement, Tree } from "./tree.js";
import { relations } from "./vocabulary.js";

function readStatement(cursor: Cursor): Statement {
  const sides = [readSum(cursor)];
  const between: string[] = [];
  while (relations.has(cursor.peek() ?? "")) {
    between.push(cursor.tokens[cursor.index++]!.text);
    sides.push(readSum(cursor));
  }
  const statement = { sides, relations: between, span: joinSpans(sides[0]!.span, sides.at(-1)!.span) };
  if (cursor.peek() === "," && cursor.peek(1) === "\\forall") cursor.index++;
  if (cursor.peek() !== "\\forall") return statement;
  const qualifier = joinTokens(cursor.tokens.slice(cursor.index));
  cursor.index = cursor.tokens.length;
  return { ...statement, qualifier };
}

function readWhole<Result>(
  tokens: Token[],
  around: Span,
  options: ReadOptions,
  read: (cursor: Cursor) => Result,
): Result {
  return new Cursor([], options, around).within(tokens, read);
}

/** The statements of a display. It is read whole, or a `ReadError` says where it stopped making sense. */
export function parseDisplay(tokens: readonly Token[], around: Span, options: ReadOptions = {}): Statement[] {
  const statements = splitStatements(tidy(tokens));
  if (statements.length === 0) throw new ReadError("the display is empty", around);
  return statements.map((statement) => readWhole(statement, around, options, readStatement));
}

/** Expressions parted by commas. */
export function parseList(span: Span, options: ReadOptions = {}): Tree[] {
  return readWhole(tidy(tokenize(span)), span, options, readList);
}

/** One LaTeX expression. Throws a `ReadError` unless all of it is read. */
export function parseFormula(latex: string): Tree {
  const span = wholeOf(latex);
  return readWhole(tidy(tokenize(span)), span, {}, readSum);
}
