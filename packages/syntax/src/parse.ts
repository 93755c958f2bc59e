import { IMPLIED } from "./connectives.js";
import { Cursor, type ReadOptions } from "./cursor.js";
import { hasForeignBrackets } from "./dirac.js";
import { readList, readSum } from "./expression.js";
import { asWritten, opaque, parted } from "./opaque.js";
import { REMARK, splitSides, splitStatements } from "./rows.js";
import type { Script } from "./script.js";
import { attempt, joinSpans, ReadError, wholeOf, type Span } from "./source.js";
import { tidy } from "./tidy.js";
import { joinTokens, tokenize, type Token } from "./tokens.js";
import type { Statement, Tree } from "./tree.js";
import { relations } from "./vocabulary.js";

/** One side of a relation. */
function readSide(cursor: Cursor): Tree {
  const start = cursor.index;
  const items = readList(cursor);
  return items.length > 1 ? opaque(cursor, start, "list", ...parted(items, ", ")) : items[0]!;
}

function readStatement(cursor: Cursor): Statement {
  const sides = [readSide(cursor)];
  const between: string[] = [];
  while (relations.has(cursor.peek() ?? "")) {
    between.push(cursor.tokens[cursor.index++]!.text);
    sides.push(readSide(cursor));
  }
  return { sides, relations: between, span: joinSpans(sides[0]!.span, sides.at(-1)!.span) };
}

/** A side that cannot be read with the rest of its statement. */
function readAlone(side: Token[], around: Span, options: ReadOptions): Tree | ReadError {
  const tree = attempt(() => readWhole(side, around, options, readSide));
  if (!(tree instanceof ReadError) || !hasForeignBrackets(side)) return tree;
  return attempt(() =>
    readWhole(side, around, options, (cursor) => {
      cursor.index = side.length;
      return asWritten(cursor, 0, "brackets");
    }),
  );
}

function readWhole<Result>(
  tokens: Token[],
  around: Span,
  options: ReadOptions,
  read: (cursor: Cursor) => Result,
): Result {
  return new Cursor([], options, around).within(tokens, read);
}

/** A statement in which each side that cannot be read is the error that says why. */
export interface Chain extends Statement<Tree | ReadError> {
  /** Counts the rows of its display. */
  readonly row: number;
  /** The sign between the statement before and this one. */
  readonly after?: keyof typeof IMPLIED;
  /** Set where the layout leaves open whether it is one equation, two, or a part of one. */
  readonly isPartedByGuess?: boolean;
}

function readChain(tokens: Token[], around: Span, options: ReadOptions): Statement<Tree | ReadError> {
  const whole = attempt(() => readWhole(tokens, around, options, readStatement));
  if (!(whole instanceof ReadError)) return whole;
  const { sides, between } = splitSides(tokens);
  const trees = sides.map((side, at): Tree | ReadError => {
    if (side[0]) return readAlone(side, around, options);
    // A display that opens with a relation takes up the one before it.
    return at === 0 && between[0]
      ? { kind: "opaque", notation: "missing-side", pieces: ["\\dots"], span: between[0] }
      : whole;
  });
  const signs = between.map(({ text }) => text);
  if (!trees.every(isTree)) return { sides: trees, relations: signs, span: whole.span };
  return trees.some(({ kind }) => kind === "opaque")
    ? { sides: trees, relations: signs, span: joinSpans(tokens[0]!, tokens.at(-1)!) }
    : { sides: [whole], relations: [], span: whole.span };
}

/** The statements of a display. Throws a `ReadError` only if they cannot be told apart. */
export function parseChains(tokens: readonly Token[], around: Span, options: ReadOptions = {}): Chain[] {
  const statements = splitStatements(tidy(tokens)).flatMap((own, row) => own.map((written) => ({ ...written, row })));
  if (statements.length === 0) throw new ReadError("the display is empty", around);
  return statements.map(({ tokens: marked, isPartedByGuess, row }) => {
    const after = (["\\Rightarrow", "\\Leftrightarrow"] as const).find((sign) => IMPLIED[sign] === marked[0]!.text);
    const statement = after ? marked.slice(1) : marked;
    const cut = statement.findIndex(({ text }) => text === REMARK);
    const chain = {
      ...readChain(cut < 0 ? statement : statement.slice(0, cut), around, options),
      row,
      after,
      isPartedByGuess,
    };
    if (cut < 0) return chain;
    const qualifier = statement
      .slice(cut + 1)
      .map(({ text, gap }, at) => ({ text: at > 0 && gap ? ` ${text}` : text }));
    return { ...chain, qualifier: joinTokens(qualifier) };
  });
}

/** The relations that a remark such as "for x > 0" or "(i ≠ j)" states, if that is all it says. */
export function conditionsIn(remark: string, options: ReadOptions = {}): Statement[] | undefined {
  const opener =
    /\\mathrm\{\s*(if|for( (all|any|each|every))?|when(ever)?|at|provided( that)?|assuming|since|because)\s*\}|\\forall/g;
  const text = remark.replace(opener, ",").replace(/^[\s,]*\((.*)\)[\s.,]*$/, "$1");
  const span = wholeOf(text);
  const statements = attempt(() => parseDisplay(tokenize(span), span, options));
  if (statements instanceof ReadError || text.includes("\\mathrm{")) return undefined;
  const isCondition = ({ relations: between, qualifier }: Statement): boolean =>
    !qualifier && between.length > 0 && between.every((own) => /^([<>=]|\\(le|ge|neq))$/.test(own));
  return statements.every(isCondition) ? statements : undefined;
}

/** The statements of a display. It is read whole, or a `ReadError` says where it stopped making sense. */
export function parseDisplay(tokens: readonly Token[], around: Span, options: ReadOptions = {}): Statement[] {
  const chains = parseChains(tokens, around, options);
  const error = chains.flatMap(({ sides }) => sides).find((side) => side instanceof ReadError);
  if (error) throw error;
  return chains.map(({ sides, relations: between, qualifier, span }) => ({
    sides: sides as Tree[],
    relations: between,
    ...(qualifier && { qualifier }),
    span,
  }));
}

/** Outside a display a wide gap parts nothing. */
function withoutWideGaps(tokens: readonly Token[]): Token[] {
  const isWide = (at: number): boolean => tokens[at]?.text === "\\quad";
  return tokens.flatMap((token, at) =>
    isWide(at) ? [] : [isWide(at - 1) ? { ...token, gap: "space" as const } : token],
  );
}

/** Expressions parted by commas. */
export function parseList(span: Span, options: ReadOptions = {}): Tree[] {
  return readWhole(withoutWideGaps(tidy((options.expand ?? tokenize)(span))), span, options, readList);
}

/** One LaTeX expression. Throws a `ReadError` unless all of it is read. */
export function parseFormula(latex: string): Tree {
  const span = wholeOf(latex);
  return readWhole(withoutWideGaps(tidy(tokenize(span))), span, {}, readSum);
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
