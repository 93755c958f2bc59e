// The numeric judge: evaluates both sides at seeded random points. A clear difference is a counter-example.
import { partsOf, type Claim } from "@qderive/meaning/core";
import type { Obstacle, Witness } from "../findings.js";
import { AbstainError, arithmetic, DomainError, withArithmetic } from "./arithmetic.js";
import { witnessOf } from "./counterexample.js";
import { descend } from "./descent.js";
import { levelsWritten, mayNeverRepeat } from "./magnitude.js";
import { drawPoint } from "./points.js";
import { PremiseError, Probe, type Measurement } from "./probe.js";
import { DivergentError } from "./quadrature.js";
import { needsDraw } from "./sample.js";
import { isEndlessSum, schedule, type Effort } from "./schedule.js";
import { largeSizes, sizesFor } from "./sizes.js";
import { lowestEigenvalue } from "./spectrum.js";

export type NumericFinding =
  /** `witness` describes one point at which the sides agree; `touches` is one where a strict inequality is an equality. */
  | {
      readonly outcome: "holds";
      readonly points: number;
      /** log₂ of the largest relative difference that would have passed. */
      readonly tolerance: number;
      readonly witness: () => Witness;
      readonly touches?: Witness;
    }
  | { readonly outcome: "fails"; readonly counterexample: Witness }
  /** "silent": it could not tell. "empty": it found no point at which the premises hold and the formula has a value. */
  | { readonly outcome: "silent" | "empty" | "divergent"; readonly obstacle: Obstacle };

/** Points that lie outside the domain are replaced, up to this many. Their attempts are numbered from `FIRST_SPARE`. */
const [SPARE_ATTEMPTS, FIRST_SPARE] = [24, 1000];
/** Where some points are unclear, this many must pass. */
const LEAST_CLEAR_POINTS = 3;

type Trouble = Extract<NumericFinding, { obstacle: Obstacle }>;

function troubleOf(error: unknown): Trouble {
  if (error instanceof DivergentError) return { outcome: "divergent", obstacle: { code: "divergent" } };
  if (error instanceof AbstainError) return { outcome: "silent", obstacle: error.obstacle };
  if (error instanceof PremiseError) return { outcome: "empty", obstacle: { code: "premises-unmet" } };
  if (error instanceof DomainError) return { outcome: "empty", obstacle: error.obstacle };
  throw error;
}

function summary(claim: Claim, passed: readonly Measurement[], seed: number, touching?: Measurement): NumericFinding {
  const relative = ({ tolerance, left, right }: Measurement): number =>
    tolerance - (claim.order === undefined ? Math.max(0, left.size, right.size) : 0);
  const fingerprint = ({ point, space }: Measurement): string =>
    [...point.values()].map(({ digits, places }) => `${digits.rows[0]?.[0]?.re} ${places}`).join() +
    [...space.sizes.window.values()].join();
  const witness = (measurement: Measurement): Witness => withArithmetic(() => witnessOf(claim, measurement, seed));
  return {
    outcome: "holds",
    points: new Set(passed.map(fingerprint)).size,
    tolerance: Math.max(...passed.map(relative), -1000),
    witness: () => witness(passed[0]!),
    ...(touching && { touches: witness(touching) }),
  };
}

/** A point that is lost in one of these ways is in the domain, so the claim may fail there. */
const LOSSES: readonly Obstacle["code"][] = ["out-of-range", "no-convergence", "one-sided-limits", "far-from-origin"];
/** A strict inequality whose sides come closer than this, relative to its terms, may have a point of equality. */
const NEAR_TOUCH = 1e-4;
const TOUCH_LEVEL = 3;

function silent(code: "points-dropped" | "beyond-reach" | "nearly-touches" | "unsettled"): Trouble {
  return { outcome: "silent", obstacle: { code } };
}

/** Whether right − left has a zero on its diagonal, so that it is not positive definite. */
function touches({ residual }: Measurement): boolean {
  return residual.rows.some((_, at) => at < residual.width && residual.cell(at, at).isNegligible);
}

function failure(claim: Claim, measurement: Measurement, seed: number): NumericFinding {
  return { outcome: "fails", counterexample: withArithmetic(() => witnessOf(claim, measurement, seed)) };
}

/** What the search for the tightest point finds against an inequality that holds at every sample. */
function atTightest(claim: Claim, passed: readonly Measurement[], seed: number): NumericFinding | undefined {
  const starts = passed.map(({ point, space }) => ({ point, sizes: space.sizes }));
  const ends = claim.layout.variables.some(needsDraw) ? withArithmetic(() => descend(claim, starts, seed)) : [];
  for (const { point, sizes } of ends.filter(({ gap }) => gap < 0)) {
    try {
      const { outcome, measurement } = withArithmetic(() => new Probe(claim, sizes, point).run(0));
      if (outcome === "fails") return failure(claim, measurement, seed);
      if (outcome === "unclear") return silent("unsettled");
    } catch (error) {
      troubleOf(error);
      return silent("points-dropped");
    }
  }
  const { sizes, complete } = largeSizes(claim, levelsWritten(claim));
  if (!complete || sizes.truncated || mayNeverRepeat(claim)) return silent("beyond-reach");
  const isTight =
    ends.some(({ gap }) => gap < NEAR_TOUCH) ||
    passed.some(({ residual }) => withArithmetic(() => lowestEigenvalue(residual.negate())) === 0);
  return claim.relation === "<" && isTight ? silent("nearly-touches") : undefined;
}

function sample(claim: Claim, seed: number, effort: Effort): NumericFinding {
  const passed: Measurement[] = [];
  let [unclear, lost, spare] = [false, false, 0];
  let trouble: Trouble | undefined;
  const hasLimit = partsOf(claim.left, claim.right).some((part) => part.op === "limit" || isEndlessSum(part));
  const queue = schedule(claim, effort);
  for (const plan of queue) {
    const { attempt, level, decades, large } = plan;
    const mustCount = level === 0 && (decades === 0 || hasLimit);
    try {
      const sizes = large
        ? largeSizes(claim, levelsWritten(claim)).sizes
        : sizesFor(claim, attempt >= FIRST_SPARE ? [1, 3, 0][attempt % 3]! : attempt);
      if (sizes.truncated && (level > 0 || attempt > 4) && passed.length > 0) continue;
      const point = drawPoint(claim, sizes, seed, { ...plan, decades: sizes.truncated ? 0 : decades });
      const probe = new Probe(claim, sizes, point);
      const { outcome, measurement } = probe.run(level);
      if (outcome === "fails") return failure(claim, measurement, seed);
      if (outcome === "unclear") [unclear, lost] = [true, lost || (mustCount && !sizes.truncated)];
      else passed.push(measurement);
      // Far out, sides such as tanh x and 1 only seem to touch.
      if (claim.relation === "<" && outcome === "holds" && decades === 0 && touches(measurement)) {
        const closer = probe.run(TOUCH_LEVEL).measurement;
        if (touches(closer)) return summary(claim, passed, seed, closer);
      }
    } catch (error) {
      const own = troubleOf(error);
      // A singular end needs more nodes as the precision grows.
      if (own.outcome === "divergent" && level > queue[0]!.level && passed.length > 0) continue;
      if (own.outcome === "divergent") return own;
      if (own.outcome === "silent" || !trouble) trouble = own;
      lost ||=
        (own.outcome === "silent" && (large || (hasLimit && mustCount))) ||
        (!large && mustCount && LOSSES.includes(own.obstacle.code));
      // An integral that has no value where the real symbols are negative may diverge there.
      lost ||= plan === queue[0] && attempt > 0 && claim.layout.variables.some(({ kind }) => kind === "real");
      if (arithmetic.budget.isExhausted) break;
      const replaceable =
        own.outcome === "empty" && level === queue[0]!.level && claim.layout.variables.some(needsDraw);
      if (replaceable && spare < SPARE_ATTEMPTS) queue.push({ attempt: FIRST_SPARE + spare++, level, decades });
    }
  }
  if (passed.length === 0 || (unclear && passed.length < LEAST_CLEAR_POINTS)) return trouble ?? silent("unsettled");
  if (effort !== "search") return summary(claim, passed, seed);
  const against = claim.relation === "=" ? undefined : withArithmetic(() => atTightest(claim, passed, seed));
  return against ?? (lost ? silent("points-dropped") : summary(claim, passed, seed));
}

export function judgeNumerically(claim: Claim, seed: number, effort: Effort): NumericFinding {
  return withArithmetic(() => sample(claim, seed, effort));
}
