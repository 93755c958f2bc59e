// The commands of the package physics that write the entries of a matrix.
import type { Expander } from "./expander.js";
import { numberIn } from "./numbers.js";
import { entries, type Action } from "./primitive.js";
import { spelled, splitAt, type TexToken, type Tokens } from "./token.js";

type Entry = (row: number, column: number) => string | Tokens;

function write(tex: Expander, owner: TexToken, rows: number, columns: number, entry: Entry): void {
  tex.spend(rows * (columns + 1));
  const whole = tex.whole(owner);
  for (let row = rows - 1; row >= 0; row--)
    for (let column = columns - 1; column >= 0; column--)
      tex.insert(spelled(whole, column > 0 ? "&" : row > 0 ? "\\cr" : "", entry(row, column)));
}

function size(tex: Expander, tokens: Tokens): number {
  return Math.max(0, numberIn(tex, tokens) ?? 0);
}

function diagonal(anti: boolean): Action {
  return (tex, owner) => {
    const filler = tex.optional(owner) ?? [];
    const items = splitAt(tex.argument(owner), ",");
    const { length } = items;
    write(tex, owner, length, length, (row, column) =>
      column === (anti ? length - 1 - row : row) ? items[row]! : filler,
    );
  };
}

const pauli: Readonly<Record<string, string>> = { 0: "1 0 0 1", 1: "0 1 1 0", 2: "0 -i i 0", 3: "1 0 0 -1" };

export const matrices = entries("command", {
  "physics@imat": (tex, owner) => {
    const count = size(tex, tex.argument(owner));
    write(tex, owner, count, count, (row, column) => (row === column ? "1" : "0"));
  },
  "physics@xmat": (tex, owner) => {
    const [indexed, entry] = [tex.accept("*"), tex.argument(owner)];
    const [rows, columns] = [size(tex, tex.argument(owner)), size(tex, tex.argument(owner))];
    write(tex, owner, rows, columns, (row, column) =>
      spelled(owner, entry, indexed ? `_{${rows > 1 ? row + 1 : ""}${columns > 1 ? column + 1 : ""}}` : ""),
    );
  },
  "physics@pmat": (tex, owner) => {
    const name = tex.name(owner).replace(/^[xyz]$/, (axis) => `${"xyz".indexOf(axis) + 1}`);
    const values = Object.hasOwn(pauli, name) ? pauli[name]!.split(" ") : [];
    write(tex, owner, values.length / 2, 2, (row, column) => values[2 * row + column]!);
  },
  "physics@dmat": diagonal(false),
  "physics@admat": diagonal(true),
});
