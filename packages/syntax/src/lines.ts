// Joins each row that goes on with the one before it to that row.
import {
  filler,
  holdsRelation,
  isInfix,
  isRelation,
  isSeparator,
  joiners,
  nesting,
  punctuation,
  trimEnd,
} from "./outline.js";
import { splitEquations } from "./parting.js";
import type { Clause } from "./remarks.js";
import type { Token } from "./tokens.js";

export type Layout = "gathered" | "aligned" | "unknown";

export interface Line {
  readonly formula: Token[];
  readonly remarks: Token[];
  /** Whether its rows could be joined in another way. */
  isGuess: boolean;
}

/** A line to which rows may still be added. */
interface OpenLine extends Line {
  /** How many brackets are open at its end. */
  depth: number;
  hasRelation: boolean;
  /** How many tokens at its end stand beside the aligned equation, as the x > 0 of "a &= b && x > 0". */
  beside: number;
  /** Those that stood beside its earlier rows. */
  readonly asides: Token[];
}

/** Whether a row has a left side of its own: before the & that aligns it, or at least before it closes any bracket. */
function isWholeEquation(row: readonly Token[], afterOpenBracket: boolean): boolean {
  let depth = 0;
  const at = row.findIndex((token) => (depth += nesting(token, true)) < 0 || (depth === 0 && isRelation(token)));
  if (at < 0 || depth < 0) return false;
  const isAligned = row[0]!.text !== "&" && (row[at - 1]?.text === "&" || row[at + 1]?.text === "&");
  const closesLater = row.reduce((sum, token) => sum + nesting(token, true), 0) < 0;
  return afterOpenBracket ? !closesLater : isAligned && !joiners.has(row[0]!.text);
}

function isAligned(tokens: readonly Token[]): boolean {
  return tokens.some((token, at) => isRelation(token) && [tokens[at - 1]?.text, tokens[at + 1]?.text].includes("&"));
}

/** Whether a row goes on with a line. It is "unclear" for "−x = y" where nothing is aligned. */
function continues(line: OpenLine, row: readonly Token[], layout: Layout): boolean | "unclear" {
  const [last, first] = [
    line.formula.findLast((token) => !isSeparator(token)),
    row.find(({ text }) => !filler.has(text))!,
  ];
  if (isRelation(first)) return true;
  // A row that was left unfinished must not swallow the next equation.
  if (line.depth > 0 || isInfix(last)) return !(line.hasRelation && isWholeEquation(row, line.depth > 0));
  const closed = punctuation.has(line.formula.findLast(({ text }) => !filler.has(text))!.text);
  if (!holdsRelation(row)) return !closed || joiners.has(first.text);
  if (first.text !== "-") return joiners.has(first.text);
  // "-x &= y" starts an equation, and "& - x = y" goes on with one.
  if (closed || row.findIndex(({ text }) => text === "&") > row.indexOf(first)) return false;
  if (!line.hasRelation) return true;
  return layout === "unknown" ? "unclear" : layout === "aligned";
}

function lengthBeside(row: readonly Token[]): number {
  const [, second, ...others] = splitEquations(row).parts;
  const start = second ? row.indexOf(second[0]!) : -1;
  return start > 0 && isAligned(row.slice(0, start)) && ![second!, ...others].some(isAligned) ? row.length - start : 0;
}

function append(line: OpenLine, row: readonly Token[]): void {
  const { formula } = line;
  const start = row.findIndex(({ text }) => !filler.has(text));
  const first = row[start]!;
  const isFinished = line.depth <= 0 && !isInfix(formula.findLast((token) => !isSeparator(token)));
  if (line.beside > 0 && isFinished && start > 0 && isInfix(first))
    line.asides.push({ ...first, text: "," }, ...formula.splice(-line.beside));
  while (formula[0] && isSeparator(formula.at(-1)!)) formula.pop();
  if (formula.at(-1)?.text === first.text && isInfix(first)) formula.pop();
  formula.push({ ...first, gap: "space" }, ...row.slice(start + 1));
}

/** Whether a row is empty, or only has dots for the rows that are left out. */
function isBlank(row: readonly Token[]): boolean {
  return trimEnd(row).every(({ text }) => filler.has(text) || text === "\\dots");
}

export function joinedLines(clauses: readonly Clause[], layout: Layout): Line[] {
  const lines: OpenLine[] = [];
  /** A row of words alone may speak of the equation before it, or of the one after. */
  let pending: Token[] = [];
  for (const { formula, remarks, looksBack } of clauses) {
    const previous = lines.at(-1);
    if (isBlank(formula)) {
      previous?.remarks.push(...remarks);
      if (!previous || !looksBack) pending.push(...remarks);
      continue;
    }
    const goesOn = previous ? continues(previous, formula, layout) : false;
    const isGuess = goesOn === "unclear";
    if (isGuess) previous!.isGuess = true;
    if (goesOn === true) append(previous!, formula);
    else
      lines.push({
        formula: [...formula],
        remarks: pending,
        isGuess,
        depth: 0,
        hasRelation: false,
        beside: 0,
        asides: [],
      });
    const line = lines.at(-1)!;
    const beside = lengthBeside(formula);
    // Rows with a condition each may be cases of one left side, and no chain.
    if (goesOn === true && (beside > 0 || remarks.length > 0))
      line.isGuess ||= line.asides.length + line.remarks.length > 0;
    line.remarks.push(...remarks);
    line.depth = formula.reduce((depth, token) => depth + nesting(token, true), line.depth);
    line.hasRelation ||= holdsRelation(formula);
    line.beside = beside;
    pending = [];
  }
  return lines.map(({ formula, asides, remarks, isGuess }) => ({ formula: [...formula, ...asides], remarks, isGuess }));
}
