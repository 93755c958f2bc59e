// What `accept` and `by` settle. An accepted guess counts for a proof and against a likely slip, and for nothing else.
import { formulaAssumption } from "@qderive/judge";
import type { Grounds, Outcome } from "./findings.js";

function groundsOf({ needs = [], follows, reason }: Outcome): Grounds[] {
  const premises = follows
    ? [...follows.definitions, ...follows.statements].map(({ text }) => formulaAssumption(text))
    : [];
  const conditions = reason?.code === "holds-on-guess" ? (reason.conditions ?? []) : [];
  return [...premises, ...conditions, ...needs.map((directive) => ({ code: "accepted", directive }) as const)];
}

/** `isJustified` says whether a directive names the move of the step. */
export function settled<Own extends Outcome>(outcome: Own, accepted: ReadonlySet<string>, isJustified: boolean): Own {
  const { needs, follows, reason, against } = outcome;
  const areAccepted = (guesses: readonly string[]): boolean =>
    guesses.every((own) => accepted.has(own.replace(/\s+/g, " ")));
  if (against && (reason?.code === "would-follow" ? isJustified : accepted.size > 0) && areAccepted(against.needs))
    return {
      ...outcome,
      ...against.refutation,
      verdict: "refuted",
      slip: undefined,
      reason: reason?.code === "would-follow" ? reason : undefined,
      against: undefined,
    };
  if (!needs || !areAccepted(needs)) return outcome;
  const isHeldBack = reason?.code === "holds-on-guess" || reason?.code === "holds-on-prose";
  if (follows ? !isJustified : !isHeldBack) return outcome;
  const isProved = follows ? follows.isProved : isHeldBack && reason.proved;
  return {
    ...outcome,
    verdict: isProved ? "proved" : "tested",
    assumptions: groundsOf(outcome),
    needs: undefined,
    reason: undefined,
    defines: undefined,
  };
}
