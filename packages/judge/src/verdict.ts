// Puts a claim before both judges and weighs what they say. Every "proved" and every "refuted" comes from here.
import {
  Budget,
  claimOfPremises,
  claimOfZero,
  holdsNoise,
  ifMeaningful,
  isGeneric,
  isOscillator,
  onOscillator,
  partsOf,
  withoutPremises,
  type Claim,
  type CoreTerm,
  type Readings,
  type Relation,
} from "@qderive/meaning/core";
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
import { judgeNumerically, type NumericFinding } from "./numeric/judge.js";
import type { Effort } from "./numeric/schedule.js";
import { judgeSymbolically, leadingOrder, type SymbolicFinding } from "./symbolic/judge.js";

export interface JudgeOptions {
  readonly seed: number;
  /** Whether a proof comes with what both sides reduce to. */
  readonly normalForms?: boolean;
}

function undecided(reason: Remark, residual?: string): Ruling {
  return { verdict: "undecided", reason, residual };
}

/** Whether a premise relates products of operators, as a commutator does. */
function hasCommutator({ premises }: Claim): boolean {
  const isProduct = (part: CoreTerm): boolean =>
    part.op === "product" && part.args.filter(({ shape }) => shape.rows.length > 0).length > 1;
  return premises.some(({ left, right }) =>
    partsOf(left, right).some((part) => part.op === "sum" && partsOf(part).some(isProduct)),
  );
}

/** The numeric judge, on an oscillator too where matrices may not meet the premises. That is only a special case. */
function sampled(claim: Claim, seed: number, effort: Effort): NumericFinding {
  const special = onOscillator(claim);
  const run = (own: Claim): NumericFinding => {
    const found = judgeNumerically(own, seed, own === special && effort === "search" ? "confirm" : effort);
    // That the nodes of a rule find no decay does not show that an integral diverges.
    if (found.outcome === "divergent") return { outcome: "silent", obstacle: { code: "integral-unsettled" } };
    return found.outcome === "fails"
      ? { ...found, counterexample: { ...found.counterexample, instance: own.instance } }
      : found;
  };
  if (!special) return run(claim);
  const goesFirst = hasCommutator(claim) || claim.layout.variables.some(({ kind }) => kind === "ket");
  const first = run(goesFirst ? special : claim);
  if (first.outcome === "fails" || (first.outcome === "holds" && effort !== "search")) return first;
  const second = run(goesFirst ? claim : special);
  return second.outcome === "fails" || first.outcome !== "holds" ? second : first;
}

/** Why the premises may not be able to hold. From premises that contradict each other, anything follows. */
function troubleWithPremises(claim: Claim, { seed }: JudgeOptions): Obstacle | undefined {
  const outcome = claim.premises.length > 0 && sampled(claimOfPremises(claim), seed, "confirm").outcome;
  if (!outcome || outcome === "holds") return undefined;
  return { code: outcome === "silent" ? "premises-unmet-in-limit" : "premises-unmet" };
}

/** Why agreement at the sampled points would say too little. */
function gapInSampling(claim: Claim, symbolic: SymbolicFinding): Remark | undefined {
  const hasOscillator = claim.layout.variables.some(isOscillator);
  // Finite matrices obey more than is assumed: AB = 1 gives BA = 1, and [A, B] = z gives z = 0.
  const relates = ({ left, relation, right }: Claim["premises"][number]): boolean =>
    relation === "=" &&
    [left, right].some(({ shape }) => shape.rows.length > 0 && (shape.columns.length > 0 || hasOscillator)) &&
    [...left.free, ...right.free].some(isGeneric);
  if (claim.premises.some(relates)) return { code: "matrices-too-special" };
  return claim.bounded && symbolic.outcome === "unsupported" ? { code: "no-series" } : undefined;
}

/** A claim that the algebra has proved. A numeric failure must survive a finer dt before it is believed. */
function withProof(proof: SymbolicFinding & { outcome: "proved" }, claim: Claim, options: JudgeOptions): Ruling {
  const first = sampled(claim, options.seed, "confirm");
  const numeric = first.outcome === "fails" ? sampled(claim, options.seed, "recheck") : first;
  if (numeric.outcome === "fails") return undecided({ code: "judges-disagree", witness: numeric.counterexample });
  if (numeric.outcome !== "holds" && first.outcome === "fails") return undecided({ code: "unconfirmed" });
  if (numeric.outcome === "empty") return undecided(numeric.obstacle);
  const trouble = numeric.outcome === "silent" && troubleWithPremises(claim, options);
  if (trouble) return undecided(trouble);
  return {
    verdict: "proved",
    reason: numeric.outcome === "silent" ? { code: "abstained", obstacle: numeric.obstacle } : undefined,
    assumptions: [...proof.assumptions.map(formulaAssumption), ...claim.conventions],
    ...(options.normalForms && { normalForm: proof.normalForm() }),
  };
}

/** Whether every Wiener increment stands only in sums, products, whole powers and exponents that vanish with dt. */
function isSmoothInNoise({ left, right }: Claim): boolean {
  const isRoot = (part: CoreTerm): boolean =>
    part.op === "function" || (part.op === "power" && (part.exponent.denominator > 1n || part.exponent.numerator < 0n));
  return !partsOf(left, right).some(
    (part) => holdsNoise(part) && (isRoot(part) || (part.op === "exp" && partsOf(part).some(isRoot))),
  );
}

function withoutProof(
  symbolic: SymbolicFinding & { outcome: "differs" | "unsupported" },
  claim: Claim,
  { seed }: JudgeOptions,
): Ruling {
  const numeric = sampled(claim, seed, "search");
  const isEquality = claim.relation === "=";
  const residual = symbolic.outcome === "differs" && isEquality ? symbolic.residual : undefined;
  const obstacle: Obstacle =
    symbolic.outcome === "unsupported"
      ? symbolic.obstacle
      : { code: isEquality ? "normal-forms-differ" : "no-sign-argument" };
  if (numeric.outcome === "fails") {
    // The rule for averages is exact for a series in the increments, and only rough for |dw| and its like.
    const averages = numeric.counterexample.test || partsOf(claim.left, claim.right).some(({ op }) => op === "average");
    const isRough =
      symbolic.outcome === "unsupported" && averages && claim.order !== undefined && !isSmoothInNoise(claim);
    return isRough
      ? undecided({ code: "no-series" })
      : { verdict: "refuted", counterexample: numeric.counterexample, residual };
  }
  if (numeric.outcome === "silent")
    return undecided({ code: "neither-judge", symbolic: obstacle, numeric: numeric.obstacle }, residual);
  if (numeric.outcome !== "holds") return undecided(numeric.obstacle, residual);
  if (numeric.touches)
    return symbolic.outcome === "differs" && (symbolic.zero || claim.layout.variables.length > 0)
      ? { verdict: "refuted", counterexample: numeric.touches }
      : undecided({ code: "too-close" });
  if (symbolic.outcome === "differs" && symbolic.complete) return undecided({ code: "no-counter-example" }, residual);
  const gap = gapInSampling(claim, symbolic);
  if (gap) return undecided(gap, residual);
  return {
    verdict: "tested",
    reason: { code: "sampled", obstacle, points: numeric.points, tolerance: numeric.tolerance },
    assumptions: [...claim.premises.map(({ text }) => formulaAssumption(text)), ...claim.conventions],
  };
}

/** A claim that needs no premise and no condition is proved whatever has been assumed. */
function withoutAnyPremise(claim: Claim, options: JudgeOptions): Ruling | undefined {
  const bare = withoutPremises(claim);
  const proof = judgeSymbolically(bare);
  const ruling = proof.outcome === "proved" && proof.assumptions.length === 0 && withProof(proof, bare, options);
  return ruling && ruling.verdict === "proved" ? ruling : undefined;
}

function judgeRelation(given: Claim, options: JudgeOptions): Ruling {
  const leading = given.toLeadingOrder ? leadingOrder(given) : given.order;
  if (typeof leading === "object") return undecided({ code: "no-leading-order", obstacle: leading });
  const claim = { ...given, order: leading, toLeadingOrder: false };
  // Relations are costly, so they are tried last. Bounds are cheap, and mostly needed.
  const hasRelations = claim.premises.some(({ relation }) => relation === "=");
  const ruling = (hasRelations ? withoutAnyPremise(claim, options) : undefined) ?? underPremises(claim, options);
  const isStuck = !hasRelations && claim.premises.length > 0 && ruling.reason?.code === "premises-unmet";
  return (isStuck ? withoutAnyPremise(claim, options) : undefined) ?? ruling;
}

function underPremises(claim: Claim, options: JudgeOptions): Ruling {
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
  const numeric = sampled(claim, options.seed, "confirm");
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
  if (proved) return { ...ruling, verdict: "proved", reason: undefined };
  const reason = { code: "cases-only", shortfall: partial } as const;
  return partial.code === "few-members" || partial.code === "few-values"
    ? { ...ruling, verdict: "tested", reason }
    : undecided(reason);
}

/** The verdict on a step, from all the claims that it stands for. */
export function rule(readings: Readings, relation: Relation, options: JudgeOptions): Ruling {
  const { usual, others = [], narrower, doubt, cases = false } = readings;
  const judged = (claims: readonly Claim[]): Ruling => completed(judgeAll(claims, cases, relation, options), readings);
  let ruling = judged(usual);
  if (narrower && (relation === "\\neq" || ruling.verdict !== "proved")) {
    const inBasis = ifMeaningful(() => judged(narrower()));
    if (inBasis || ruling.verdict === "refuted" || relation === "\\neq")
      ruling = inBasis ?? undecided({ code: "dimension-fixed" });
  }
  // That the sides differ is a counter-example too.
  if (relation === "\\neq" && doubt && isUpheld(ruling.verdict)) return undecided(doubt);
  if (ruling.verdict !== "refuted") return ruling;
  if (doubt) return undecided(doubt, ruling.residual);
  for (const other of others) {
    const verdict = ifMeaningful(() => judgeAll(other.claims(), cases, relation, options).verdict);
    if (!verdict || !isUpheld(verdict)) continue;
    return undecided(other.doubt ?? { code: "holds-otherwise", conventions: usual[0]!.conventions }, ruling.residual);
  }
  const witness = ruling.counterexample!;
  const sides = readings.flipped && witness.sides ? ([witness.sides[1], witness.sides[0]] as const) : witness.sides;
  return { ...ruling, counterexample: { ...witness, sides } };
}
