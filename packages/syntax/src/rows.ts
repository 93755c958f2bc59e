// Splits a display into its statements. A row may continue the one before it, or hold several equations.
import { joinTokens, type Token } from "./tokens.js";
import { relations } from "./vocabulary.js";

const layout = /^\\(begin|end)\{(align(ed|at|edat)?|flalign|split|gather(ed)?|multline(d)?|equation|eqnarray)\}$/;
const joiners = new Set(["+", "-", "\\pm", "\\mp", "\\cdot", "\\times", "\\otimes", "\\circ"]);
const filler = new Set(["&", "\\quad"]);
const punctuation = new Set([",", ".", ";", ":"]);
const connective = /^(and|with|where|so|hence|thus|then|i\.e\.|,)$/;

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

/** Turns a connecting word such as `\text{and}` into a comma. */
function withoutConnectives(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index]!;
    const length =
      token.text === "\\mathrm" ? tokens.slice(index, index + 9).findIndex(({ text }) => text === "}") : -1;
    const scripted = tokens.slice(Math.max(0, index - 2), index).some(({ text }) => text === "_" || text === "^");
    if (length > 0 && !scripted && connective.test(joinTokens(tokens.slice(index + 2, index + length)))) {
      kept.push({ ...token, text: "," });
      index += length;
    } else kept.push(token);
  }
  return kept;
}

/** Cuts at a comma or a wide gap that has a whole equation on each side. */
function splitEquations(tokens: readonly Token[]): Token[][] {
  const outer = outermost(tokens, true);
  const qualifier = tokens.findIndex(({ text }) => text === "\\forall");
  const lastRelation = tokens.findLastIndex(
    (token, index) => outer[index] && isRelation(token) && (qualifier < 0 || index < qualifier),
  );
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

export function splitStatements(tokens: readonly Token[]): Token[][] {
  const gathered = tokens.some(({ text }) => text.startsWith("\\begin{gather"));
  const joined: Token[][] = [];
  for (const row of splitRows(withoutConnectives(tokens.filter(({ text }) => !layout.test(text))))) {
    if (trimEnd(row).length === 0) continue;
    const previous = joined.at(-1);
    if (previous && continues(previous, row, gathered)) joined[joined.length - 1] = append(previous, row);
    else joined.push(row);
  }
  return joined
    .flatMap(splitEquations)
    .map(bare)
    .filter((statement) => statement.length > 0);
}
