// The numeric judge: evaluates both sides at seeded random points. A clear difference is a counter-example.
import type { Claim } from "../claim/claim.js";
import { isGeneric } from "../claim/layout.js";
import { limits } from "../limits.js";
import { partsOf } from "../meaning/term.js";
import type { Counterexample } from "../results.js";
import { decimalSize, describeCounterexample } from "./counterexample.js";
import { NumericEvaluator } from "./evaluate.js";
import { AbstainError, arithmetic, bitLength, DomainError } from "./matrix.js";
import { satisfies } from "./premises.js";
import { PremiseError, Probe, type Finding } from "./probe.js";
import { DivergentError } from "./quadrature.js";
import { draw, needsDraw, randomStream, scalarDraw, type Point } from "./sample.js";
import { sizesFor, type Sizes } from "./sizes.js";
import { Space } from "./space.js";
import { lowestEigenvalue } from "./spectrum.js";

export type NumericFinding =
  /** `witness` describes one point at which the sides agree; `touches` is one where a strict inequality is an equality. */
  | {
      readonly outcome: "holds";
      readonly points: number;
      readonly tolerance: string;
      readonly witness: () => Counterexample;
      readonly touches?: Counterexample;
    }
  | { readonly outcome: "fails"; readonly counterexample: Counterexample }
  /** "silent": it could not tell. "empty": it found no point at which the premises hold and the formula has a value. */
  | { readonly outcome: "silent" | "empty" | "divergent"; readonly reason: string };

/** "confirm" takes a few cheap points, "search" looks hard for a counter-example, and "recheck" is confirm at a finer dt. */
export type Effort = "confirm" | "search" | "recheck";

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

/** The attempts to make, each with its level of precision and the range of its scalars in powers of ten. */
function schedule(claim: Claim, effort: Effort): { attempt: number; level: number; decades: number }[] {
  const parts = partsOf(claim.left, claim.right);
  const fixed = claim.layout.variables.every(
    (variable) => !needsDraw(variable) && !/spin|boson|canonical/.test(variable.kind),
  );
  const plain = claim.layout.factors.size === 0 && !parts.some(({ op }) => op === "integral");
  const literal = Math.max(
    0,
    ...parts.map((part) =>
      part.op === "number" ? Math.max(bitLength(part.value.numerator), bitLength(part.value.denominator)) : 0,
    ),
  );
  const wide =
    parts.some(({ op }) => op === "integral") || (claim.order !== undefined && !plain)
      ? 0
      : Math.ceil(1 + literal * 0.31);
  const count = fixed
    ? 1
    : effort !== "search"
      ? plain
        ? 4
        : 2
      : plain
        ? claim.relation === "="
          ? 48
          : 400
        : claim.relation === "="
          ? 12
          : 60;
  const first = effort === "recheck" ? 2 : 0;
  const attempts = Array.from({ length: count }, (_, attempt) => ({
    attempt,
    level: first,
    decades: attempt < 5 || attempt % 2 === 0 ? 0 : plain ? wide : Math.min(wide, 1),
  }));
  // A tiny difference shows only at higher precision.
  const deeper = effort === "search" ? [1, 2, 3, 4, 5].map((level) => ({ attempt: 0, level, decades: 0 })) : [];
  return [...attempts.slice(0, 5), ...deeper.slice(0, 2), ...attempts.slice(5), ...deeper.slice(2)];
}

const spareAttempts = 24;

export function judgeNumerically(claim: Claim, seed: number, effort: Effort): NumericFinding {
  arithmetic.deadline = Date.now() + limits.numericSeconds * 1000;
  const passed: Finding[] = [];
  let [unclear, spare] = [false, 0];
  let trouble: { outcome: "silent" | "empty" | "divergent"; reason: string } | undefined;
  const queue = schedule(claim, effort);
  for (const { attempt, level, decades } of queue) {
    try {
      const sizes = sizesFor(claim, attempt >= 1000 ? [1, 3, 0][attempt % 3]! : attempt);
      if (sizes.truncated && (level > 0 || attempt > 4) && passed.length > 0) continue;
      const finding = new Probe(
        claim,
        sizes,
        drawPoint(claim, sizes, seed, attempt, sizes.truncated ? 0 : decades),
      ).run(level);
      if (finding.outcome === "fails")
        return { outcome: "fails", counterexample: describeCounterexample(claim, finding.measurement, seed) };
      if (finding.outcome === "unclear") unclear = true;
      else passed.push(finding);
    } catch (error) {
      if (error instanceof DivergentError) return { outcome: "divergent", reason: "the integral diverges" };
      if (error instanceof AbstainError) trouble = { outcome: "silent", reason: error.message };
      else if (error instanceof PremiseError)
        trouble ??= {
          outcome: "empty",
          reason: "no point was found at which the premises hold; they may contradict each other",
        };
      else if (error instanceof DomainError) trouble ??= { outcome: "empty", reason: error.message };
      else throw error;
      if (Date.now() > arithmetic.deadline) break;
      if (
        !(error instanceof AbstainError) &&
        level === queue[0]!.level &&
        spare < spareAttempts &&
        claim.layout.variables.some(needsDraw)
      )
        queue.push({ attempt: 1000 + spare++, level, decades });
    }
  }
  if (passed.length === 0 && trouble?.outcome === "silent" && claim.premises.some(({ relation }) => relation === "=")) {
    return { outcome: "empty", reason: "no point was found in time at which the premises hold" };
  }
  if (passed.length === 0 || (unclear && passed.length < 3))
    return (
      trouble ?? { outcome: "silent", reason: "the numeric values did not settle as the approximations were refined" }
    );
  const touching =
    claim.relation === "<"
      ? passed.find(
          ({ measurement }) =>
            lowestEigenvalue(measurement.residual.negate()) === 0 && measurement.residual.height === 1,
        )
      : undefined;
  const relative = ({ measurement: { tolerance, left, right } }: Finding): number =>
    tolerance - (claim.order === undefined ? Math.max(0, left.size, right.size) : 0);
  return {
    outcome: "holds",
    points: new Set(
      passed.map(
        ({ measurement }) =>
          [...measurement.point.values()].map(({ digits, places }) => `${digits.rows[0]?.[0]?.re} ${places}`).join() +
          [...measurement.space.sizes.window.values()].join(),
      ),
    ).size,
    tolerance: decimalSize(Math.max(...passed.map(relative), -1000)),
    witness: () => describeCounterexample(claim, passed[0]!.measurement, seed),
    ...(touching && { touches: describeCounterexample(claim, touching.measurement, seed) }),
  };
}
