import type { CheckResult, Equation, Verdict } from "./results.js";

export type Summary = Record<Verdict, number>;

/** The object that `--json` writes for `check` and `paper`. */
export interface CheckReport extends CheckResult {
  readonly schema: 1;
  /** How many equations have each verdict. */
  readonly summary: Summary;
}

export function summarise(equations: readonly Equation[]): Summary {
  const summary = { proved: 0, tested: 0, refuted: 0, undecided: 0, unread: 0, definition: 0, given: 0 };
  for (const { verdict } of equations) summary[verdict]++;
  return summary;
}

export function toJson(result: CheckResult): CheckReport {
  const { equations, inferred, warnings } = result;
  return { schema: 1, summary: summarise(equations), equations, inferred, warnings };
}
