/**
 * What one claim may cost. Past a limit the claim is undecided; docs/verdicts.md lists them all.
 * Work is counted, never timed, so that a verdict is the same on every machine. A unit is about a microsecond.
 */
export const limits = {
  /** Terms in one sum of the normal form. */
  terms: 20_000,
  symbolicWork: 3_000_000,
  numericWork: 3_000_000,
  /** For all the cases of a step with open indices. */
  casesWork: 12_000_000,
  /** Rows of a matrix of the numeric judge, and the bits of its entries. */
  dimension: 6000,
  bits: 12_000,
} as const;
