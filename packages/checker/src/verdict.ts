// Puts a claim before both judges and weighs what they say.
import { latexToUnicode } from "@qderive/syntax";
import type { Claim, Readings, Relation } from "./claim/claim.js";
import { limits } from "./limits.js";
import { number } from "./meaning/build.js";
import { MeaningError } from "./meaning/term.js";
import { judgeNumerically, type NumericFinding } from "./numeric/judge.js";
import { JudgesDisagreeError, worstVerdict, type Step } from "./results.js";
import { judgeSymbolically, type SymbolicFinding } from "./symbolic/judge.js";

export type Ruling = Pick<Step, "verdict"> &
  Partial<Pick<Step, "assumptions" | "residual" | "counterexample" | "reason" | "normalForm">>;

export interface JudgeOptions {
  readonly seed: number;
  readonly normalForms: boolean;
}

function undecided(reason: string, residual?: string): Ruling {
  return { verdict: "undecided", reason, residual };
}

function conventions({ notes }: Claim): string[] {
  return notes.map((note) => `\\text{${note}}`);
}

/** The numeric judge on a claim that the algebra has proved. A failure must survive a finer dt before it is believed. */
function confirm(claim: Claim, seed: number): NumericFinding {
  const finding = judgeNumerically(claim, seed, "confirm");
  const settled = finding.outcome === "fails" ? judgeNumerically(claim, seed, "recheck") : finding;
  if (settled.outcome === "fails")
    throw new JudgesDisagreeError(`the algebra proves this step, but it fails ${settled.counterexample.description}`);
  return finding.outcome === "fails" && settled.outcome !== "holds"
    ? { outcome: "empty", reason: "the numeric judge could not confirm the proof" }
    : settled;
}

function withoutProof(
  symbolic: SymbolicFinding & { outcome: "differs" | "unsupported" },
  numeric: NumericFinding,
  claim: Claim,
): Ruling {
  const residual = symbolic.outcome === "differs" && claim.relation === "=" ? symbolic.residual : undefined;
  const why =
    symbolic.outcome === "unsupported"
      ? symbolic.reason
      : claim.relation === "="
        ? "the normal forms differ"
        : "no sign argument was found";
  if (numeric.outcome === "fails") return { verdict: "refuted", counterexample: numeric.counterexample, residual };
  if (numeric.outcome !== "holds")
    return undecided(numeric.outcome === "silent" ? `${why}, and ${numeric.reason}` : numeric.reason, residual);
  if (numeric.touches)
    return symbolic.outcome === "differs" && (symbolic.zero || claim.layout.variables.length > 0)
      ? { verdict: "refuted", counterexample: numeric.touches }
      : undecided("the sides are too close to tell apart");
  if (symbolic.outcome === "differs" && symbolic.complete)
    return undecided("the normal forms differ, but no counter-example was found", residual);
  const reason = `no proof (${why}); it holds at ${numeric.points} sampled point${numeric.points > 1 ? "s" : ""}, to ${numeric.tolerance}`;
  return { verdict: "tested", reason, assumptions: [...claim.premises.map(({ text }) => text), ...conventions(claim)] };
}

function judgeRelation(claim: Claim, { seed, normalForms }: JudgeOptions): Ruling {
  const symbolic = judgeSymbolically(claim);
  if (symbolic.outcome === "proved") {
    const numeric = confirm(claim, seed);
    if (numeric.outcome === "empty" || numeric.outcome === "divergent") return undecided(numeric.reason);
    const reason = numeric.outcome === "silent" ? `the numeric judge abstained: ${numeric.reason}` : undefined;
    return {
      verdict: "proved",
      reason,
      assumptions: [...symbolic.assumptions, ...conventions(claim)],
      ...(normalForms && { normalForm: symbolic.normalForm() }),
    };
  }
  if (symbolic.outcome !== "differs" && symbolic.outcome !== "unsupported")
    return undecided(
      symbolic.reason.replace(/^(.*) has no inverse$/, (_, latex: string) => `${latexToUnicode(latex)} has no inverse`),
    );
  return withoutProof(
    symbolic as SymbolicFinding & { outcome: "differs" | "unsupported" },
    judgeNumerically(claim, seed, "search"),
    claim,
  );
}

/** ≠ says that the sides are not identically equal, so a counter-example to equality shows it. */
function judgeInequation(claim: Claim, options: JudgeOptions): Ruling {
  const alone = (side: Claim["left"]): Claim => ({ ...claim, left: side, right: number(0) });
  if (judgeSymbolically(claim).outcome === "divergent") {
    const sides = [claim.left, claim.right].map((side) => [
      judgeSymbolically(alone(side)).outcome,
      judgeNumerically(alone(side), options.seed, "confirm").outcome,
    ]);
    const diverging = sides.filter((outcomes) => outcomes.every((outcome) => outcome === "divergent"));
    const finite = sides.filter(([symbolic]) => symbolic === "proved" || symbolic === "differs");
    if (diverging.length === 1 && finite.length === 1)
      return { verdict: "proved", reason: "one side diverges, and the other is finite" };
  }
  const equal = judgeRelation(claim, options);
  if (equal.verdict === "refuted")
    return {
      verdict: equal.residual ? "proved" : "tested",
      reason: `the sides differ ${equal.counterexample!.description}`,
      assumptions: conventions(claim),
    };
  if (equal.verdict !== "proved")
    return equal.verdict === "tested"
      ? undecided("the sides agree at every sampled point, but no proof that they are equal was found")
      : equal;
  const numeric = judgeNumerically(claim, options.seed, "confirm");
  return numeric.outcome === "holds"
    ? { verdict: "refuted", counterexample: numeric.witness(), residual: "0" }
    : undecided("the sides are equal, but no point could be evaluated");
}

function judgeAll(claims: readonly Claim[], cases: boolean, relation: Relation, options: JudgeOptions): Ruling {
  const rulings: Ruling[] = [];
  const deadline = Date.now() + 1000 * limits.casesSeconds;
  for (const claim of claims) {
    if (Date.now() > deadline) return undecided(`its cases passed the limit of ${limits.casesSeconds} s`);
    const ruling = (relation === "\\neq" ? judgeInequation : judgeRelation)(claim, options);
    const { counterexample } = ruling;
    if (counterexample && claim.instance) {
      const description = [claim.instance, counterexample.description].filter(Boolean).join(", ");
      return { ...ruling, counterexample: { ...counterexample, description } };
    }
    rulings.push(ruling);
  }
  const verdict = worstVerdict(rulings.map((ruling) => ruling.verdict));
  if (verdict === "refuted" && !cases && rulings.some((ruling) => ruling.verdict !== "refuted"))
    return undecided("it depends on which symbol in O(·) is the small one; say so with `small`");
  const ruling = rulings.find((own) => own.verdict === verdict)!;
  return {
    ...ruling,
    ...(cases && { normalForm: undefined }),
    assumptions:
      verdict === "proved" || verdict === "tested"
        ? [...new Set(rulings.flatMap(({ assumptions }) => assumptions ?? []))]
        : [],
  };
}

/** What `read` gives, or nothing where its formulas have no meaning. */
export function orNothing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof MeaningError) return undefined;
    throw error;
  }
}

/** Cases that all hold are evidence only, until one of the further proofs succeeds. */
function completed(ruling: Ruling, { partial, proofs = [] }: Readings): Ruling {
  if (!partial || !/proved|tested/.test(ruling.verdict)) return ruling;
  const proved = proofs.some((proof) =>
    orNothing(proof)?.every((claim) => judgeSymbolically(claim).outcome === "proved"),
  );
  return proved
    ? { ...ruling, verdict: "proved", reason: undefined }
    : { ...ruling, verdict: "tested", reason: `no proof; ${partial}` };
}

export function rule(readings: Readings, relation: Relation, options: JudgeOptions): Ruling {
  const { usual, other, doubt, cases = false } = readings;
  const ruling = completed(judgeAll(usual, cases, relation, options), readings);
  if (ruling.verdict !== "refuted") return ruling;
  const { residual } = ruling;
  if (doubt) return undecided(doubt, residual ?? undefined);
  const alternative = other && orNothing(() => judgeAll(other(), cases, relation, options));
  if (!alternative || !/proved|tested/.test(alternative.verdict)) return ruling;
  return undecided(
    `it fails as read (${usual[0]!.notes.join("; ")}) but holds under another reading; add brackets to say which is meant`,
    residual ?? undefined,
  );
}
