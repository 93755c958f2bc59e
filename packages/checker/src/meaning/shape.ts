// Which shapes can be added and multiplied.
import { MeaningError, REAL, type Shape } from "./term.js";

export const scalarShape: Shape = { rows: [], columns: [] };

function union(a: readonly string[], b: readonly string[]): string[] {
  return [...new Set([...a, ...b])].sort();
}

function without(a: readonly string[], b: readonly string[]): string[] {
  return a.filter((factor) => !b.includes(factor));
}

function sameList(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((factor, at) => factor === b[at]);
}

export function factorsOf({ rows, columns }: Shape): string[] {
  return union(rows, columns);
}

export function ketFactors({ rows, columns }: Shape): string[] {
  return without(rows, columns);
}

export function braFactors({ rows, columns }: Shape): string[] {
  return without(columns, rows);
}

export function isScalar(shape: Shape): boolean {
  return factorsOf(shape).length === 0 && !shape.array;
}

export function isSquare(shape: Shape): boolean {
  return ketFactors(shape).length + braFactors(shape).length === 0 && shape.array?.[0] === shape.array?.[1];
}

export function sameShape(a: Shape, b: Shape): boolean {
  return sameList(a.rows, b.rows) && sameList(a.columns, b.columns) && String(a.array) === String(b.array);
}

export function withArray(shape: Shape, rows: number, columns: number): Shape {
  return { rows: shape.rows, columns: shape.columns, ...(rows * columns > 1 && { array: [rows, columns] as const }) };
}

export function flipped({ rows, columns, array }: Shape): Shape {
  return withArray({ rows: columns, columns: rows }, array?.[1] ?? 1, array?.[0] ?? 1);
}

export function describe(shape: Shape): string {
  if (shape.array) return `a ${shape.array.join("×")} matrix`;
  const real = factorsOf(shape).includes(REAL);
  if (ketFactors(shape).length > 0) return real ? "a column vector" : "a ket";
  if (braFactors(shape).length > 0) return real ? "a row vector" : "a bra";
  return isScalar(shape) ? "a scalar" : real ? "a matrix" : "an operator";
}

/** Refuses combinations whose natural reading would need a basis or a size that nobody stated. */
function checkMixing(a: Shape, b: Shape): void {
  const all = union(factorsOf(a), factorsOf(b));
  const placed = all.filter((factor) => factor.startsWith("#"));
  if (placed.length > 0 && placed.length < all.length) {
    throw new MeaningError(
      "a tensor product meets an operator that is not one; write A \\otimes 1, or declare the operators on named factors with `in`",
    );
  }
  for (const [one, other] of [
    [a, b],
    [b, a],
  ] as const) {
    if (one.array && factorsOf(one).length === 0 && !other.array && factorsOf(other).length > 0) {
      const message = `${describe(one)} of numbers meets ${describe(other)} whose entries are not known; declare a \`basis\``;
      throw Object.assign(new MeaningError(message), { mixed: true });
    }
  }
}

export function sumShape(a: Shape, b: Shape): Shape {
  checkMixing(a, b);
  const array = a.array ?? b.array;
  const arraysFit = a.array && b.array ? String(a.array) === String(b.array) : array?.[0] === array?.[1];
  if (!arraysFit || !sameList(ketFactors(a), ketFactors(b)) || !sameList(braFactors(a), braFactors(b))) {
    throw new MeaningError(`the shapes do not match: ${describe(a)} and ${describe(b)}`);
  }
  return { rows: union(a.rows, b.rows), columns: union(a.columns, b.columns), ...(array && { array }) };
}

export function productShape(a: Shape, b: Shape): Shape {
  checkMixing(a, b);
  const clash = factorsOf(a).some(
    (factor) => factorsOf(b).includes(factor) && a.columns.includes(factor) !== b.rows.includes(factor),
  );
  if (clash || (a.array && b.array && a.array[1] !== b.array[0])) {
    throw new MeaningError(`the shapes do not match: ${describe(a)} times ${describe(b)}`);
  }
  const shape = {
    rows: union(a.rows, without(b.rows, a.columns)),
    columns: union(b.columns, without(a.columns, b.rows)),
  };
  return withArray(shape, (a.array ?? b.array)?.[0] ?? 1, (b.array ?? a.array)?.[1] ?? 1);
}
