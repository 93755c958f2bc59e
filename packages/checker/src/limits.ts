/** What one claim may cost. Past a limit the claim is undecided; docs/verdicts.md lists them all. */
export const limits = {
  /** Characters in one document. */
  documentLength: 5_000_000,
  /** Terms in one sum of the normal form. */
  terms: 20_000,
  symbolicSeconds: 2,
  numericSeconds: 2,
  /** Rows of a matrix of the numeric judge. */
  dimension: 6000,
} as const;
