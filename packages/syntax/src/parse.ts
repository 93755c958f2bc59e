import { Cursor, type ReadOptions } from "./cursor.js";
import { readList, readSum } from "./expression.js";
import { REMARK, splitSides, splitStatements } from "./rows.js";
import type { Script } from "./script.js";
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
  return { sides, relations: between, span: joinSpans(sides[0]!.span, sides.at(-1)!.span) };
}

function readWhole<Result>(
  tokens: Token[],
  around: Span,
  options: ReadOptions,
  read: (cursor: Cursor) => Result,
): Result {
  return new Cursor([], options, around).within(tokens, read);
}

function attempt<Result>(read: () => Result): Result | ReadError {
  try {
    return read();
  } catch (error) {
    if (error instanceof ReadError) return error;
    throw error;
  }
}

/** A statement in which each side that cannot be read is the error that says why. */
export type Chain = Statement<Tree | ReadError>;

function readChain(tokens: Token[], around: Span, options: ReadOptions): Chain {
  const whole = attempt(() => readWhole(tokens, around, options, readStatement));
  if (!(whole instanceof ReadError)) return whole;
  const { sides, between } = splitSides(tokens);
  const trees = sides.map((side) => (side[0] ? attempt(() => readWhole(side, around, options, readSum)) : whole));
  const span = whole.span;
  return trees.some((tree) => tree instanceof ReadError)
    ? { sides: trees, relations: between.map(({ text }) => text), span }
    : { sides: [whole], relations: [], span };
}

/** The statements of a display. Throws a `ReadError` only if they cannot be told apart. */
export function parseChains(tokens: readonly Token[], around: Span, options: ReadOptions = {}): Chain[] {
  const statements = splitStatements(tidy(tokens));
  if (statements.length === 0) throw new ReadError("the display is empty", around);
  return statements.map((statement) => {
    const cut = statement.findIndex(({ text }) => text === REMARK);
    if (cut < 0) return readChain(statement, around, options);
    const qualifier = statement
      .slice(cut + 1)
      .map(({ text, gap }, at) => ({ text: at > 0 && gap ? ` ${text}` : text }));
    return { ...readChain(statement.slice(0, cut), around, options), qualifier: joinTokens(qualifier) };
  });
}

/** The statements of a display. It is read whole, or a `ReadError` says where it stopped making sense. */
export function parseDisplay(tokens: readonly Token[], around: Span, options: ReadOptions = {}): Statement[] {
  const chains = parseChains(tokens, around, options);
  const error = chains.flatMap(({ sides }) => sides).find((side) => side instanceof ReadError);
  if (error) throw error;
  return chains as Statement[];
}

/** Expressions parted by commas. */
export function parseList(span: Span, options: ReadOptions = {}): Tree[] {
  return readWhole(tidy((options.expand ?? tokenize)(span)), span, options, readList);
}

/** One LaTeX expression. Throws a `ReadError` unless all of it is read. */
export function parseFormula(latex: string): Tree {
  const span = wholeOf(latex);
  return readWhole(tidy(tokenize(span)), span, {}, readSum);
}

/** A script as a formula, where it is one. */
export function formulaOf(script: Script): Tree | undefined {
  const tree = attempt(() => parseFormula(script.text));
  return tree instanceof ReadError ? undefined : tree;
}

/** Whether a side of a chain could be read. */
export function isTree(side: Tree | ReadError | undefined): side is Tree {
  return side !== undefined && !(side instanceof ReadError);
}
