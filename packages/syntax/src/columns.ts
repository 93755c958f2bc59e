// Equations that stand side by side in an alignment, each of which may go on in the rows below it.
import { filler, holdsRelation, isInfix, isRelation, outermost, trimEnd } from "./outline.js";
import type { Token } from "./tokens.js";

type Row = readonly Token[];

/** Each cell but the first starts with its &. */
function cellsOf(row: Row): Token[][] {
  const outer = outermost(row, false);
  const cells: Token[][] = [[]];
  row.forEach((token, at) => (outer[at] && token.text === "&" ? cells.push([token]) : cells.at(-1)!.push(token)));
  return cells;
}

function firstOf(tokens: Row = []): Token | undefined {
  return tokens.find(({ text }) => !filler.has(text));
}

/** The cells at which an aligned equation starts. */
function columnStarts(cells: readonly Row[]): number[] {
  const starts = [0];
  let [related, last]: [boolean, Token?] = [false];
  cells.forEach((cell, at) => {
    const [first, end] = [firstOf(cell), trimEnd(cell).at(-1)];
    const isLeftSide = first && (!isInfix(first) || first.text === "-");
    const isAligned = isRelation(end) || (!holdsRelation(cell) && isRelation(firstOf(cells[at + 1])));
    if (related && !isInfix(last) && isLeftSide && isAligned) {
      starts.push(at);
      related = false;
    }
    related ||= holdsRelation(cell);
    last = end ?? last;
  });
  return starts;
}

/** The rows in reading order: down each column that goes on, and then to the next, which opens with a comma. */
export function inColumnOrder(rows: readonly Row[]): Row[] {
  const ordered: Row[] = [];
  for (let at = 0; at < rows.length;) {
    const starts = columnStarts(cellsOf(rows[at]!));
    const cut = (row: Row): Token[][] => {
      const cells = cellsOf(row);
      return starts.map((start, column) => cells.slice(start, starts[column + 1]).flat());
    };
    const block = [cut(rows[at++]!)];
    while (starts.length > 1 && at < rows.length && cut(rows[at]!).some(goesOn)) block.push(cut(rows[at++]!));
    if (block.length === 1) ordered.push(rows[at - 1]!);
    else
      starts.forEach((_, column) => {
        const [head, ...below] = block.map((parts) => parts[column]!) as [Token[], ...Token[][]];
        ordered.push(column > 0 ? head.with(0, { ...head[0]!, text: "," }) : head, ...below);
      });
  }
  return ordered;
}

/** "&= b" and "& + b" go on with the row above, and "−a &= b" does not. */
function goesOn(part: Row): boolean {
  const first = firstOf(part);
  return isInfix(first) && (first!.text !== "-" || !holdsRelation(part));
}
