/** What one claim may cost. Past a limit the claim is undecided; docs/verdicts.md lists them all. */
export const limits = {
  /** Terms in one sum of the normal form. */
  terms: 20_000,
  symbolicSeconds: 2,
  numericSeconds: 2,
  /** For all the cases of a step with open indices, and for the search for its repairs. */
  casesSeconds: 10,
  repairSeconds: 5,
  /** Rows of a matrix of the numeric judge. */
  dimension: 6000,
} as const;
