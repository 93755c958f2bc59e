// Which shapes can be added and multiplied.
import { problem } from "../problem.js";
import type { Shape } from "./term.js";
import { isPlaced } from "./variable.js";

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

export function tensorFactors({ rows, columns }: Shape): string[] {
  return union(rows, columns);
}

export function ketFactors({ rows, columns }: Shape): string[] {
  return without(rows, columns);
}

export function braFactors({ rows, columns }: Shape): string[] {
  return without(columns, rows);
}

export function isScalar(shape: Shape): boolean {
  return tensorFactors(shape).length === 0 && !shape.array;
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

/** Refuses combinations whose natural reading would need a basis or a size that nobody stated. */
function checkMixing(a: Shape, b: Shape): void {
  const all = union(tensorFactors(a), tensorFactors(b));
  const placed = all.filter((factor) => isPlaced(factor));
  if (placed.length > 0 && placed.length < all.length) {
    throw problem("tensor-product-meets-operator");
  }
  for (const [one, other] of [
    [a, b],
    [b, a],
  ] as const) {
    if (one.array && tensorFactors(one).length === 0 && !other.array && tensorFactors(other).length > 0) {
      throw problem("matrix-meets-operator", { matrix: one, operator: other });
    }
  }
}

export function sumShape(a: Shape, b: Shape): Shape {
  checkMixing(a, b);
  const array = a.array ?? b.array;
  const arraysFit = a.array && b.array ? String(a.array) === String(b.array) : array?.[0] === array?.[1];
  if (!arraysFit || !sameList(ketFactors(a), ketFactors(b)) || !sameList(braFactors(a), braFactors(b))) {
    throw problem("sum-shapes", { a, b });
  }
  return { rows: union(a.rows, b.rows), columns: union(a.columns, b.columns), ...(array && { array }) };
}

export function productShape(a: Shape, b: Shape): Shape {
  checkMixing(a, b);
  const clash = tensorFactors(a).some(
    (factor) => tensorFactors(b).includes(factor) && a.columns.includes(factor) !== b.rows.includes(factor),
  );
  if (clash || (a.array && b.array && a.array[1] !== b.array[0])) {
    throw problem("product-shapes", { a, b });
  }
  const shape = {
    rows: union(a.rows, without(b.rows, a.columns)),
    columns: union(b.columns, without(a.columns, b.rows)),
  };
  return withArray(shape, (a.array ?? b.array)?.[0] ?? 1, (b.array ?? a.array)?.[1] ?? 1);
}
