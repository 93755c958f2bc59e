// Whether a value is an operator, a ket or a bra on each tensor factor. The algebra beneath multiplies any words.
import type { Process } from "../ito/process.js";
import { isBra, isKet, type Letter } from "../operator/letter.js";
import type { Word } from "../operator/operator.js";

export type Role = "operator" | "ket" | "bra";

/** The role on each factor where the value is not a multiple of the identity. */
export type Shape = ReadonlyMap<string, Role>;

function roleOf(letters: readonly Letter[]): Role {
  const excess = letters.filter(isKet).length - letters.filter(isBra).length;
  return excess > 0 ? "ket" : excess < 0 ? "bra" : "operator";
}

function wordsOf({ branches }: Process): Word[] {
  return branches.flatMap(({ terms }) => [...terms.values()].flatMap(({ list }) => list.map(([word]) => word)));
}

export function shapeOf(process: Process): Shape {
  return new Map(wordsOf(process).flatMap((word) => word.map(([factor, letters]) => [factor, roleOf(letters)])));
}

export function factorsWith(role: Role, shape: Shape): string[] {
  return [...shape.keys()].filter((factor) => shape.get(factor) === role).sort();
}

/** Zero may be added to anything. */
export function canAdd(terms: readonly Process[]): boolean {
  const shapes = terms.filter(({ branches }) => branches.some((series) => series.terms.size > 0)).map(shapeOf);
  return new Set(shapes.map((own) => JSON.stringify([factorsWith("ket", own), factorsWith("bra", own)]))).size <= 1;
}

/** On one factor, only a bra may follow a ket, and only a ket may stand before a bra. */
export function canMultiply(left: Process, right: Process): boolean {
  const following = shapeOf(right);
  return [...shapeOf(left)].every(
    ([factor, role]) => !following.has(factor) || (role === "ket") === (following.get(factor) === "bra"),
  );
}
