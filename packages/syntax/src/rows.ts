// Splits a display into its statements. A row may continue the one before it, or hold several equations.
import { inColumnOrder } from "./columns.js";
import { withoutConnectives } from "./connectives.js";
import { joinedLines, type Layout } from "./lines.js";
import { filler, isRelation, isSeparator, nesting, outermost, trimEnd } from "./outline.js";
import { splitEquations } from "./parting.js";
import { clausesOf } from "./remarks.js";
import { ReadError, readLimits } from "./source.js";
import { withSystemsOpened } from "./systems.js";
import type { Token } from "./tokens.js";

const layout =
  /^\\(begin|end)\{(align(ed|at|edat)?|lgathered|flalign|split|gather(ed)?|multline(d)?|equation|eqnarray)\}$/;
/** Marks where a remark starts. */
export const REMARK = "\\remark";

function splitRows(tokens: readonly Token[]): Token[][] {
  const outer = outermost(tokens, false);
  const rows: Token[][] = [[]];
  tokens.forEach((token, index) => (outer[index] && token.text === "\\\\" ? rows.push([]) : rows.at(-1)!.push(token)));
  return rows;
}

/** Drops alignment marks outside matrices, and final punctuation. */
function bare(tokens: readonly Token[]): Token[] {
  let matrices = 0;
  let spaced = false;
  return trimEnd(tokens).flatMap((token): Token[] => {
    matrices += Number(token.text.startsWith("\\begin{")) - Number(token.text.startsWith("\\end{"));
    const dropped = token.text === "\\quad" || (/^(&|\\\\)$/.test(token.text) && matrices === 0);
    const kept = dropped ? [] : [spaced ? { ...token, gap: "space" as const } : token];
    spaced = dropped;
    return kept;
  });
}

/** A remark holds for every equation of its row, and of the rows that this continues. */
function withRemarks(statement: readonly Token[], remarks: readonly Token[]): Token[] {
  return remarks[0] ? [...trimEnd(statement), { ...remarks[0], text: REMARK }, ...remarks] : [...statement];
}

/** `&= &=` is one sign. */
function isRepeated(token: Token, at: number, tokens: readonly Token[]): boolean {
  return token.text === "=" && tokens[at - 1]?.text === "&" && tokens[at - 2]?.text === "=";
}

/** More gaps and commas in a row say nothing new, and each would be searched across. */
const LONGEST_GAP = 12;

function withShortGaps(tokens: readonly Token[]): Token[] {
  let length = 0;
  return tokens.filter((token) => (length = isSeparator(token) ? length + 1 : 0) <= LONGEST_GAP);
}

/** Whether rows are set in turn, aligned, or as the parts of one long formula. */
function layoutOf(tokens: readonly Token[]): Layout {
  const has = (pattern: RegExp): boolean => tokens.some(({ text }) => pattern.test(text));
  if (has(/^\\begin\{gather/)) return "gathered";
  return has(/^(&|\\begin\{(multline|split).*)$/) ? "aligned" : "unknown";
}

export interface WrittenStatement {
  readonly tokens: Token[];
  readonly isPartedByGuess?: boolean;
}

/** The statements of each row. A row that opens with a word such as "where" belongs to the one before it. */
export function splitStatements(tokens: readonly Token[]): WrittenStatement[][] {
  const plain = withSystemsOpened(tokens).filter(
    (token, at, all) => !layout.test(token.text) && !isRepeated(token, at, all),
  );
  const written = inColumnOrder(splitRows(withShortGaps(withoutConnectives(plain))));
  const lines = joinedLines(written.flatMap(clausesOf), layoutOf(tokens));
  const isFilled = (statement: WrittenStatement): boolean => statement.tokens.length > 0;
  // A display of nothing but words is still a display.
  if (lines.length === 0) return [[{ tokens: bare(plain) }].filter(isFilled)];
  const rows: WrittenStatement[][] = [];
  for (const line of lines) {
    const { parts, isGuess } = splitEquations(line.formula);
    if (parts.length * line.remarks.length > readLimits.expansion)
      throw new ReadError(
        `the remarks on the equations of this row pass the limit of ${readLimits.expansion} tokens`,
        line.remarks[0]!,
      );
    const isPartedByGuess = isGuess || line.isGuess;
    if (line.formula.find(({ text }) => !filler.has(text))?.text !== "," || rows.length === 0) rows.push([]);
    rows
      .at(-1)!
      .push(
        ...parts.map((part) => ({ tokens: bare(withRemarks(part, line.remarks)), isPartedByGuess })).filter(isFilled),
      );
  }
  return rows;
}

/** The sides of a statement that cannot be read whole, and the relations between them. */
export function splitSides(tokens: readonly Token[]): { sides: Token[][]; between: Token[] } {
  const balanced = tokens.reduce((depth, token) => depth + nesting(token, true), 0) === 0;
  const outer = outermost(tokens, balanced);
  const [sides, between]: [Token[][], Token[]] = [[[]], []];
  tokens.forEach((token, index) => {
    if (!outer[index] || !isRelation(token)) return void sides.at(-1)!.push(token);
    between.push(token);
    sides.push([]);
  });
  return { sides, between };
}
