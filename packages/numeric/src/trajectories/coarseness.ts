// A positive map gives a valid state at any step, and so hides a step that is too long. These checks do not.
import { show } from "../checks.js";
import { Matrix } from "../linear/matrix.js";
import type { Generator } from "../system.js";
import { Sampled } from "../time/sampled.js";
import { peakWeights } from "./plan.js";

/** A step counts as coarse once the state turns or decays by this much in it. */
const coarseStep = 0.05;

/** K†K, summed over the terms of K at their peaks. Its mean is the square of the fastest rate that the state feels. */
export function paceOf({ size, decay }: Generator, times: readonly number[]): Sampled {
  const peaks = peakWeights(decay, times);
  return Sampled.constant(
    Matrix.zero(size).plus(
      ...decay.terms.map(({ matrix }, at) =>
        matrix
          .dagger()
          .times(matrix)
          .scale(peaks[at]! ** 2),
      ),
    ),
  );
}

export function stepWarnings(
  step: number,
  pace: number,
  { decay, currents }: Generator,
  landmarks: readonly number[],
): string[] {
  const rate = Math.sqrt(pace);
  const varying = [decay, ...currents].flatMap(({ terms }) => terms.flatMap(({ weight }) => weight ?? []));
  const marks = [...landmarks, ...landmarks.slice(1).map((time, at) => (time + landmarks[at]!) / 2)];
  // A feature is too short if its coefficient stands out from its values a step before and a step after.
  const brief = marks.find((time) =>
    varying.some((f) => [-step, step].every((by) => Math.abs(f(time + by)) < 0.5 * Math.abs(f(time)))),
  );
  const rough = (value: number): string => show(Number(value.toPrecision(2)));
  return [
    ...(rate * step > coarseStep
      ? [
          `the step ${show(step)} is coarse for a state that changes at the rate ${rough(rate)}; take ${rough((0.4 * coarseStep) / rate)} or less`,
        ]
      : []),
    ...(brief === undefined
      ? []
      : [`the step ${show(step)} is too long for what a coefficient does at t = ${show(brief)}`]),
  ];
}
