// The slips that a repair can undo.

/** Each with its rank, which is lower for the more common ones. The package `report` has the words. */
export const RANKS = {
  sign: 0,
  "operator-order": 1,
  "missing-dt": 1,
  "raising-for-lowering": 1,
  "extra-dagger": 1,
  "extra-conjugate": 1,
  "extra-transpose": 1,
  "missing-dagger": 1.1,
  "commutator-order": 1.2,
  "missing-transpose": 1.5,
  "missing-conjugate": 1.5,
  "extra-factor": 1.8,
  number: 2,
  "extra-root": 2,
  "extra-power": 2,
  "missing-root": 2,
  "missing-square": 2,
  "near-twin": 2.2,
  "other-function": 2.2,
  "off-by-one": 2.6,
  "constant-factor": 2.5,
  "parameter-factor": 3,
  "root-of-dt": 3,
  bracket: 3,
  "rate-and-dt": 3.2,
  "solved-factor": 3.5,
  "other-symbol": 3.6,
  "extra-term": 4,
  "missing-term": 4.5,
  "missing-adjoint": 4.8,
} as const;

export type Fault = keyof typeof RANKS;

/** A slip deep inside a formula is a little less likely than one at its top. */
export const RANK_PER_DEPTH = 0.1;

/** Whether an edit is narrow enough to point to a slip where nothing refutes the step. */
export function isTelling(fault: Fault, rank: number): boolean {
  const removes = fault === "extra-factor" || fault === "extra-root" || fault === "extra-power";
  return rank < (removes ? RANKS["missing-conjugate"] : RANKS["parameter-factor"]);
}
