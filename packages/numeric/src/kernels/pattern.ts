import type { VaryingTerm } from "../time/varying.js";

/** One place of a sparse operator: what each term puts into its real part, and into its imaginary part. */
export interface Place {
  readonly column: number;
  readonly parts: readonly [re: [term: number, value: number][], im: [term: number, value: number][]];
}

/** The places of each row, by rising column. A part with no terms is zero at all times, and gets no code. */
export function patternOf(size: number, terms: readonly VaryingTerm[]): Place[][] {
  return Array.from({ length: size }, (_, row) => {
    const places = new Map<number, Place>();
    terms.forEach(({ matrix }, term) =>
      matrix.eachInRow(row, (column, ...values) => {
        if (!places.has(column)) places.set(column, { column, parts: [[], []] });
        values.forEach((value, part) => value !== 0 && places.get(column)!.parts[part]!.push([term, value]));
      }),
    );
    return [...places.values()].sort((a, b) => a.column - b.column);
  });
}

export function countEntries(terms: readonly VaryingTerm[]): number {
  return terms.reduce((count, { matrix }) => count + matrix.indices.length, 0);
}
