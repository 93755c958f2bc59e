// The numeric judge: evaluates both sides at seeded random points. A clear difference is a counter-example.
import { isGeneric, type Claim } from "@qderive/meaning/core";
import type { Obstacle, Witness } from "../findings.js";
import { AbstainError, arithmetic, DomainError, withArithmetic } from "./arithmetic.js";
import { witnessOf } from "./counterexample.js";
import { NumericEvaluator } from "./evaluate.js";
import { satisfies } from "./premises.js";
import { PremiseError, Probe, type Measurement } from "./probe.js";
import { DivergentError } from "./quadrature.js";
import { draw, needsDraw, randomStream, scalarDraw, type Point } from "./sample.js";
import { schedule, type Effort } from "./schedule.js";
import { sizesFor, type Sizes } from "./sizes.js";
import { Space } from "./space.js";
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

export function drawPoint(claim: Claim, sizes: Sizes, seed: number, attempt: number, decades: number): Point {
  const space = new Space(claim.layout, sizes, 0);
  const variables = claim.layout.variables.filter(needsDraw);
  const bounds = claim.premises.filter(({ relation }) => relation !== "=");
  const once = (round: number): Point => {
    const point = new Map(
      variables.map((variable) => [
        variable,
        draw(
          variable,
          space,
          randomStream(`${seed} ${attempt} ${round} ${variable.name} ${variable.kind}`),
          Math.max(decades, round >> 4),
        ),
      ]),
    );
    // An inequality tends to fail at zero, at one, or where symbols are equal.
    if (claim.relation !== "=" && attempt % 4 === 3) {
      const random = randomStream(`${seed} ${attempt} ${round}`);
      for (const variable of variables.filter((own) => !isGeneric(own))) {
        const choices =
          variable.kind === "positive"
            ? [100, 100, 50, 200]
            : variable.kind === "nonnegative"
              ? [0, 0, 100]
              : [0, 0, 100, -100];
        point.set(
          variable,
          scalarDraw(choices[attempt === 3 && round === 0 ? 0 : Math.floor(random() * choices.length)]!),
        );
      }
    }
    return point;
  };
  arithmetic.bits = 128;
  for (let round = 0; round < 64 && bounds.length > 0; round++) {
    const point = once(round);
    try {
      if (
        satisfies(
          bounds,
          new NumericEvaluator(space, point, { approach: 32, nodes: 3, integralBits: 32, level: 0 }),
          space,
        )
      )
        return point;
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
    }
  }
  return once(0);
}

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

function summary(claim: Claim, passed: readonly Measurement[], seed: number): NumericFinding {
  const touching =
    claim.relation === "<"
      ? passed.find(({ residual }) => residual.height === 1 && lowestEigenvalue(residual.negate()) === 0)
      : undefined;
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

function sample(claim: Claim, seed: number, effort: Effort): NumericFinding {
  const passed: Measurement[] = [];
  let [unclear, spare] = [false, 0];
  let trouble: Trouble | undefined;
  const queue = schedule(claim, effort);
  for (const { attempt, level, decades } of queue) {
    try {
      const sizes = sizesFor(claim, attempt >= FIRST_SPARE ? [1, 3, 0][attempt % 3]! : attempt);
      if (sizes.truncated && (level > 0 || attempt > 4) && passed.length > 0) continue;
      const point = drawPoint(claim, sizes, seed, attempt, sizes.truncated ? 0 : decades);
      const { outcome, measurement } = new Probe(claim, sizes, point).run(level);
      if (outcome === "fails")
        return { outcome, counterexample: withArithmetic(() => witnessOf(claim, measurement, seed)) };
      if (outcome === "unclear") unclear = true;
      else passed.push(measurement);
    } catch (error) {
      const own = troubleOf(error);
      if (own.outcome === "divergent") return own;
      if (own.outcome === "silent" || !trouble) trouble = own;
      if (arithmetic.budget.isExhausted) break;
      const replaceable =
        own.outcome === "empty" && level === queue[0]!.level && claim.layout.variables.some(needsDraw);
      if (replaceable && spare < SPARE_ATTEMPTS) queue.push({ attempt: FIRST_SPARE + spare++, level, decades });
    }
  }
  if (passed.length === 0 && trouble?.outcome === "silent" && claim.premises.some(({ relation }) => relation === "="))
    return { outcome: "empty", obstacle: { code: "premises-unmet-in-limit" } };
  if (passed.length === 0 || (unclear && passed.length < LEAST_CLEAR_POINTS))
    return trouble ?? { outcome: "silent", obstacle: { code: "unsettled" } };
  return summary(claim, passed, seed);
}

export function judgeNumerically(claim: Claim, seed: number, effort: Effort): NumericFinding {
  return withArithmetic(() => sample(claim, seed, effort));
}
