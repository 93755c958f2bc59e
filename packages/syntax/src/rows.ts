// Splits a display into its statements. A row may continue the one before it, or hold several equations.
import { joinTokens, type Token } from "./tokens.js";
import { relations } from "./vocabulary.js";

const layout =
  /^\\(begin|end)\{(align(ed|at|edat)?|lgathered|flalign|split|gather(ed)?|multline(d)?|equation|eqnarray)\}$/;
const joiners = new Set(["+", "-", "\\pm", "\\mp", "\\cdot", "\\times", "\\otimes", "\\circ"]);
/** Marks where a remark starts. */
export const REMARK = "\\remark";
/** Marks a statement that follows from the one before it, or is equivalent to it. */
export const IMPLIED = { "\\Rightarrow": "\\implied", "\\Leftrightarrow": "\\equivalent" } as const;
const filler = new Set(["&", "\\quad"]);
const punctuation = new Set([",", ".", ";", ":"]);
const connective =
  /^[,;]?(and|or|with|where|so|sothat|suchthat|hence|thus|then|therefore|while|i\.e\.,?|[,.]|[^\0-\x7f]+)$/;
const implications = new Set(["\\Rightarrow", "\\Leftrightarrow"]);
/** Words that open a remark, which limits the claim or explains it. */
const remark = /^(\(|if|for|when|as$|otherwise|else|at$|in$|by|since|because|using|provided|assuming|iff)/;

function isRelation(token: Token | undefined): boolean {
  return token !== undefined && relations.has(token.text);
}

/** How a token changes the nesting of braces and environments, and with `brackets` that of brackets too. */
function nesting({ text }: Token, brackets: boolean): number {
  if (text === "{" || text.startsWith("\\begin{") || (brackets && /^(\(|\[|\\\{)$/.test(text))) return 1;
  return text === "}" || text.startsWith("\\end{") || (brackets && /^(\)|\]|\\\})$/.test(text)) ? -1 : 0;
}

function outermost(tokens: readonly Token[], brackets: boolean): boolean[] {
  let depth = 0;
  return tokens.map((token) => (depth += nesting(token, brackets)) <= 0);
}

function holdsRelation(tokens: readonly Token[]): boolean {
  const outer = outermost(tokens, false);
  return tokens.some((token, index) => outer[index] && isRelation(token));
}

function trimEnd(tokens: readonly Token[]): Token[] {
  return tokens.slice(0, tokens.findLastIndex(({ text }) => !filler.has(text) && !punctuation.has(text)) + 1);
}

function splitRows(tokens: readonly Token[]): Token[][] {
  const outer = outermost(tokens, false);
  const rows: Token[][] = [[]];
  tokens.forEach((token, index) => (outer[index] && token.text === "\\\\" ? rows.push([]) : rows.at(-1)!.push(token)));
  return rows;
}

function continues(previous: readonly Token[], row: readonly Token[], gathered: boolean): boolean {
  const [last, first] = [trimEnd(previous).at(-1)!, row.find(({ text }) => !filler.has(text))!];
  if (isRelation(first) || isRelation(last) || joiners.has(last.text)) return true;
  if (previous.reduce((depth, token) => depth + nesting(token, true), 0) > 0) return true;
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

/** The words of the `\text{…}` that starts at `index`, and the index of its last token. */
function wordsAt(tokens: readonly Token[], index: number): [string, number] | undefined {
  const scripted = tokens.slice(Math.max(0, index - 2), index).some(({ text }) => text === "_" || text === "^");
  if (tokens[index]?.text !== "\\mathrm" || scripted) return undefined;
  const length = tokens.slice(index, index + 80).findIndex(({ text }) => text === "}");
  return length > 0 ? [joinTokens(tokens.slice(index + 2, index + length)), index + length] : undefined;
}

/** Turns a connecting word such as `\text{and}`, or ⇒ between equations, into a comma. */
function withoutConnectives(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  const outer = outermost(tokens, true);
  const last = tokens.findLastIndex((token) => isRelation(token) && !implications.has(token.text));
  let mark: Token | undefined;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index]!;
    const [words = "", end = index] = wordsAt(tokens, index) ?? [];
    const joins = connective.test(words) || (implications.has(token.text) && outer[index] && index < last);
    if (joins && implications.has(token.text)) mark = { ...token, text: IMPLIED[token.text as keyof typeof IMPLIED] };
    const opens = !joins && !filler.has(token.text) && !punctuation.has(token.text) && token.text !== "\\\\";
    if (mark && opens && !isRelation(token)) kept.push(mark);
    if (opens) mark = undefined;
    kept.push(joins ? { ...token, text: "," } : token);
    if (joins) index = end;
  }
  return kept;
}

/** Where a closing remark starts: `\forall t`, `\text{for } t > 0`, `\quad (n = 1, 2)` or `, n = 1, 2`. Otherwise −1. */
function remarkStart(tokens: readonly Token[]): number {
  const outer = outermost(tokens, true);
  const first = tokens.findIndex((token, index) => outer[index] && isRelation(token));
  const starts = (token: Token, index: number): boolean => {
    if (first < 0 || index <= first + 1 || !outer[index - 1]) return false;
    if (token.text === "\\forall" || remark.test(wordsAt(tokens, index)?.[0] ?? "")) return true;
    if (!/^(\\quad|,)$/.test(tokens[index - 1]!.text) || filler.has(token.text)) return false;
    const rest = trimEnd(tokens.slice(index, index + 200));
    if (token.text !== "(") return /^[^,=]{1,9}(,[^,=]{1,9})?=-?\d+,-?[\d\\]/.test(joinTokens(rest));
    return (
      outer.indexOf(true, index) === index + rest.length - 1 &&
      rest.some((own) => isRelation(own) || own.text === "\\mathrm")
    );
  };
  return tokens.findIndex(starts);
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
      const open = (side: Token): boolean => isRelation(side) || joiners.has(side.text);
      if (!open(before) && (!open(after) || (after.text === "-" && !filler.has(token.text)))) {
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
    const dropped = token.text === "\\quad" || (token.text === "&" && matrices === 0);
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

/** The statements of each row. A row that opens with a word such as "where" belongs to the one before it. */
export function splitStatements(tokens: readonly Token[]): Token[][][] {
  const gathered = tokens.some(({ text }) => text.startsWith("\\begin{gather"));
  const joined: { formula: Token[]; remarks: Token[] }[] = [];
  const plain = tokens.filter((token, at) => !layout.test(token.text) && !isRepeated(token, at, tokens));
  for (const whole of splitRows(withoutConnectives(plain))) {
    if (trimEnd(whole).length === 0) continue;
    const cut = remarkStart(whole);
    const [row, remarks] = cut < 0 ? [whole, []] : [whole.slice(0, cut), whole.slice(cut)];
    const previous = joined.at(-1);
    if (previous && continues(previous.formula, row, gathered)) {
      previous.formula = append(previous.formula, row);
      previous.remarks.push(...remarks);
    } else joined.push({ formula: row, remarks });
  }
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
