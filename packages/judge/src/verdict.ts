// Puts a claim before both judges and weighs what they say. Every "proved" and every "refuted" comes from here.
import { Budget, claimOfZero, ifMeaningful, type Claim, type Readings, type Relation } from "@qderive/meaning/core";
import {
  distinct,
  formulaAssumption,
  isUpheld,
  worstVerdict,
  type Obstacle,
  type Remark,
  type Ruling,
} from "./findings.js";
import { limits } from "./limits.js";
import { judgeNumerically } from "./numeric/judge.js";
import { judgeSymbolically, type SymbolicFinding } from "./symbolic/judge.js";

export interface JudgeOptions {
  readonly seed: number;
  /** Whether a proof comes with what both sides reduce to. */
  readonly normalForms?: boolean;
}

function undecided(reason: Remark, residual?: string): Ruling {
  return { verdict: "undecided", reason, residual };
}

/** A claim that the algebra has proved. A numeric failure must survive a finer dt before it is believed. */
function withProof(proof: SymbolicFinding & { outcome: "proved" }, claim: Claim, options: JudgeOptions): Ruling {
  const first = judgeNumerically(claim, options.seed, "confirm");
  const numeric = first.outcome === "fails" ? judgeNumerically(claim, options.seed, "recheck") : first;
  if (numeric.outcome === "fails") return undecided({ code: "judges-disagree", witness: numeric.counterexample });
  if (numeric.outcome !== "holds" && first.outcome === "fails") return undecided({ code: "unconfirmed" });
  if (numeric.outcome === "empty" || numeric.outcome === "divergent") return undecided(numeric.obstacle);
  return {
    verdict: "proved",
    reason: numeric.outcome === "silent" ? { code: "abstained", obstacle: numeric.obstacle } : undefined,
    assumptions: [...proof.assumptions.map(formulaAssumption), ...claim.conventions],
    ...(options.normalForms && { normalForm: proof.normalForm() }),
  };
}

function withoutProof(
  symbolic: SymbolicFinding & { outcome: "differs" | "unsupported" },
  claim: Claim,
  { seed }: JudgeOptions,
): Ruling {
  const numeric = judgeNumerically(claim, seed, "search");
  const isEquality = claim.relation === "=";
  const residual = symbolic.outcome === "differs" && isEquality ? symbolic.residual : undefined;
  const obstacle: Obstacle =
    symbolic.outcome === "unsupported"
      ? symbolic.obstacle
      : { code: isEquality ? "normal-forms-differ" : "no-sign-argument" };
  if (numeric.outcome === "fails") return { verdict: "refuted", counterexample: numeric.counterexample, residual };
  if (numeric.outcome === "silent")
    return undecided({ code: "neither-judge", symbolic: obstacle, numeric: numeric.obstacle }, residual);
  if (numeric.outcome !== "holds") return undecided(numeric.obstacle, residual);
  if (numeric.touches)
    return symbolic.outcome === "differs" && (symbolic.zero || claim.layout.variables.length > 0)
      ? { verdict: "refuted", counterexample: numeric.touches }
      : undecided({ code: "too-close" });
  if (symbolic.outcome === "differs" && symbolic.complete) return undecided({ code: "no-counter-example" }, residual);
  return {
    verdict: "tested",
    reason: { code: "sampled", obstacle, points: numeric.points, tolerance: numeric.tolerance },
    assumptions: [...claim.premises.map(({ text }) => formulaAssumption(text)), ...claim.conventions],
  };
}

function judgeRelation(claim: Claim, options: JudgeOptions): Ruling {
  const symbolic = judgeSymbolically(claim);
  switch (symbolic.outcome) {
    case "proved":
      return withProof(symbolic, claim, options);
    case "differs":
    case "unsupported":
      return withoutProof(symbolic, claim, options);
    case "limit":
    case "undefined":
    case "divergent":
      return undecided(symbolic.obstacle);
  }
}

function justOneSideDiverges(claim: Claim, { seed }: JudgeOptions): boolean {
  if (judgeSymbolically(claim).outcome !== "divergent") return false;
  const sides = [claim.left, claim.right].map((side) => {
    const alone = claimOfZero(claim, side);
    const { outcome } = judgeSymbolically(alone);
    if (outcome === "proved" || outcome === "differs") return "finite";
    return outcome === "divergent" ? judgeNumerically(alone, seed, "confirm").outcome : undefined;
  });
  return sides.includes("finite") && sides.includes("divergent");
}

/** ≠ says that the sides are not identically equal, so a counter-example to equality shows it. */
function judgeInequation(claim: Claim, options: JudgeOptions): Ruling {
  if (justOneSideDiverges(claim, options)) return { verdict: "proved", reason: { code: "one-side-diverges" } };
  const equal = judgeRelation(claim, options);
  if (equal.counterexample)
    return {
      verdict: equal.residual ? "proved" : "tested",
      reason: { code: "sides-differ", witness: equal.counterexample },
      assumptions: claim.conventions,
    };
  if (equal.verdict === "tested") return undecided({ code: "equal-unproved" });
  if (equal.verdict !== "proved") return equal;
  const numeric = judgeNumerically(claim, options.seed, "confirm");
  return numeric.outcome === "holds"
    ? { verdict: "refuted", counterexample: numeric.witness(), residual: "0" }
    : undecided({ code: "equal-unevaluated" });
}

function judgeAll(claims: readonly Claim[], cases: boolean, relation: Relation, options: JudgeOptions): Ruling {
  const rulings: Ruling[] = [];
  const budget = new Budget(limits.casesWork);
  for (const claim of claims) {
    if (budget.isExhausted) return undecided({ code: "cases-work" });
    const ruling = (relation === "\\neq" ? judgeInequation : judgeRelation)(claim, options);
    const { counterexample } = ruling;
    if (ruling.reason?.code === "judges-disagree") return ruling;
    if (counterexample && claim.instance)
      return { ...ruling, counterexample: { ...counterexample, instance: claim.instance } };
    rulings.push(ruling);
  }
  const verdict = worstVerdict(rulings.map((ruling) => ruling.verdict));
  if (verdict === "refuted" && !cases && rulings.some((ruling) => ruling.verdict !== "refuted"))
    return undecided({ code: "small-one-unclear" });
  return {
    ...rulings.find((own) => own.verdict === verdict)!,
    ...(cases && { normalForm: undefined }),
    assumptions: isUpheld(verdict) ? distinct(rulings.flatMap(({ assumptions }) => assumptions ?? [])) : [],
  };
}

/** Cases that all hold are evidence only, until one of the further proofs succeeds. */
function completed(ruling: Ruling, { partial, proofs = [] }: Readings): Ruling {
  if (!partial || !isUpheld(ruling.verdict)) return ruling;
  const proved = proofs.some((proof) =>
    ifMeaningful(proof)?.every((claim) => judgeSymbolically(claim).outcome === "proved"),
  );
  return proved
    ? { ...ruling, verdict: "proved", reason: undefined }
    : { ...ruling, verdict: "tested", reason: { code: "cases-only", shortfall: partial } };
}

/** The verdict on a step, from all the claims that it stands for. */
export function rule(readings: Readings, relation: Relation, options: JudgeOptions): Ruling {
  const { usual, other, doubt, cases = false } = readings;
  const ruling = completed(judgeAll(usual, cases, relation, options), readings);
  if (ruling.verdict !== "refuted") return ruling;
  if (doubt) return undecided(doubt, ruling.residual);
  const alternative = other && ifMeaningful(() => judgeAll(other(), cases, relation, options));
  return alternative && isUpheld(alternative.verdict)
    ? undecided({ code: "holds-otherwise", conventions: usual[0]!.conventions }, ruling.residual)
    : ruling;
}
