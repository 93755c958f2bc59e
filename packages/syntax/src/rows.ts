// Splits a display into its statements. A row may continue the one before it, or hold several equations.
import {
  filler,
  holdsRelation,
  implications,
  isInfix,
  isRelation,
  isSeparator,
  joiners,
  nesting,
  outermost,
  punctuation,
  trimEnd,
} from "./outline.js";
import { clausesOf } from "./remarks.js";
import { withSystemsOpened } from "./systems.js";
import type { Token } from "./tokens.js";
import { isConnective, textAt } from "./words.js";

const layout =
  /^\\(begin|end)\{(align(ed|at|edat)?|lgathered|flalign|split|gather(ed)?|multline(d)?|equation|eqnarray)\}$/;
/** Marks where a remark starts. */
export const REMARK = "\\remark";
/** Marks a statement that follows from the one before it, or is equivalent to it. */
export const IMPLIED = { "\\Rightarrow": "\\implied", "\\Leftrightarrow": "\\equivalent" } as const;

function splitRows(tokens: readonly Token[]): Token[][] {
  const outer = outermost(tokens, false);
  const rows: Token[][] = [[]];
  tokens.forEach((token, index) => (outer[index] && token.text === "\\\\" ? rows.push([]) : rows.at(-1)!.push(token)));
  return rows;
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

function continues(previous: readonly Token[], row: readonly Token[], gathered: boolean): boolean {
  const [last, first] = [trimEnd(previous).at(-1)!, row.find(({ text }) => !filler.has(text))!];
  const isOpen = previous.reduce((depth, token) => depth + nesting(token, true), 0) > 0;
  if (isRelation(first)) return true;
  // A row that was left unfinished must not swallow the next equation.
  if (isOpen || isInfix(last)) return !(holdsRelation(previous) && isWholeEquation(row, isOpen));
  const closed = punctuation.has(previous.findLast(({ text }) => !filler.has(text))!.text);
  if (!holdsRelation(row)) return !closed || joiners.has(first.text);
  if (first.text !== "-") return joiners.has(first.text);
  // "-x &= y" starts an equation, and "& - x = y" goes on with one.
  const aligned = row.findIndex(({ text }) => text === "&") > row.indexOf(first);
  return !(aligned || closed || gathered);
}

function append(previous: readonly Token[], row: readonly Token[]): Token[] {
  const head = trimEnd(previous);
  const tail = row.slice(row.findIndex(({ text }) => !filler.has(text)));
  const [last, first] = [head.at(-1)!, tail[0]!];
  const repeated = last.text === first.text && (isRelation(first) || joiners.has(first.text));
  return [...(repeated ? head.slice(0, -1) : head), { ...first, gap: "space" }, ...tail.slice(1)];
}

/** Turns a connecting word such as `\text{and}`, or ⇒ between equations, into a comma. */
function withoutConnectives(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  const outer = outermost(tokens, true);
  const last = tokens.findLastIndex((token) => isRelation(token) && !implications.has(token.text));
  let mark: Token | undefined;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index]!;
    const { words = "", end = index } = textAt(tokens, index) ?? {};
    const joins = isConnective(words) || (implications.has(token.text) && outer[index] && index < last);
    if (joins && implications.has(token.text)) mark = { ...token, text: IMPLIED[token.text as keyof typeof IMPLIED] };
    const opens = !joins && !filler.has(token.text) && !punctuation.has(token.text) && token.text !== "\\\\";
    if (mark && opens && !isRelation(token)) kept.push(mark);
    if (opens) mark = undefined;
    kept.push(joins ? { ...token, text: "," } : token);
    if (joins) index = end;
  }
  return kept;
}

/** Cuts at a comma or a wide gap that has a whole equation on each side. */
function splitEquations(tokens: readonly Token[]): Token[][] {
  const outer = outermost(tokens, true);
  const lastRelation = tokens.findLastIndex((token, index) => outer[index] && isRelation(token));
  const parts: Token[][] = [[]];
  let related = false;
  tokens.forEach((token, index) => {
    const part = parts.at(-1)!;
    const separates = outer[index] && (filler.has(token.text) || token.text === "," || token.text === ";");
    if (separates && related && index < lastRelation) {
      const before = trimEnd(part).at(-1)!;
      const after = tokens.find(({ text }, at) => at > index && !filler.has(text) && !punctuation.has(text))!;
      if (!isInfix(before) && (!isInfix(after) || (after.text === "-" && !filler.has(token.text)))) {
        parts.push([]);
        related = false;
        return;
      }
    }
    related ||= outer[index]! && isRelation(token);
    if (part.length > 0 || !(filler.has(token.text) || token.text === ",")) part.push(token);
  });
  return parts;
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

/** Whether a row is empty, or only has dots for the rows that are left out. */
function isBlank(row: readonly Token[]): boolean {
  const content = trimEnd(row).filter(({ text }) => !filler.has(text));
  return content.every(({ text }) => text === "\\dots");
}

/** The statements of each row. A row that opens with a word such as "where" belongs to the one before it. */
export function splitStatements(tokens: readonly Token[]): Token[][][] {
  const gathered = tokens.some(({ text }) => text.startsWith("\\begin{gather"));
  const joined: { formula: Token[]; remarks: Token[] }[] = [];
  const plain = withSystemsOpened(tokens).filter(
    (token, at, all) => !layout.test(token.text) && !isRepeated(token, at, all),
  );
  /** A row of words alone may speak of the equation before it, or of the one after. */
  let pending: Token[] = [];
  for (const { formula, remarks, looksBack } of splitRows(withShortGaps(withoutConnectives(plain))).flatMap(
    clausesOf,
  )) {
    const previous = joined.at(-1);
    if (isBlank(formula)) {
      previous?.remarks.push(...remarks);
      if (!previous || !looksBack) pending.push(...remarks);
      continue;
    }
    if (previous && continues(previous.formula, formula, gathered)) {
      previous.formula = append(previous.formula, formula);
      previous.remarks.push(...remarks);
    } else joined.push({ formula, remarks: [...pending, ...remarks] });
    pending = [];
  }
  // A display of nothing but words is still a display.
  if (joined.length === 0) return [[bare(plain)].filter((statement) => statement.length > 0)];
  const rows: Token[][][] = [];
  for (const { formula, remarks } of joined) {
    const statements = splitEquations(formula).map((part) => bare(withRemarks(part, remarks)));
    const goesOn = formula.find(({ text }) => !filler.has(text))?.text === "," && rows.length > 0;
    rows.push([...(goesOn ? rows.pop()! : []), ...statements.filter((statement) => statement.length > 0)]);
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
