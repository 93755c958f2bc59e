// The Euler–Maruyama and Milstein steps of the nonlinear master equation. They are for comparison: neither keeps ρ positive.
import { lindbladRate } from "../master/flow.js";
import type { Generator } from "../system.js";
import { normaliseInto, Sampled, weightOf } from "../time/sampled.js";
import type { Drift } from "./kraus.js";

/**
 * ρ → ρ + 𝓛ρ dt + Σ bⱼ dwⱼ with bⱼ = ℋ[Cⱼ]ρ. Milstein adds ½ Σ (∂bⱼ · bₖ)(dwⱼ dwₖ − δⱼₖ dt), which leaves out the
 * Lévy areas, and so has strong order 1 only where the Cⱼ commute.
 */
export function taylorDrift({ size, decay, currents, lost }: Generator, milstein: boolean): Drift {
  const length = 2 * size * size;
  const [rate, operators] = [lindbladRate(decay, [...currents, ...lost], false), currents.map(Sampled.of)];
  const [next, mixed, means, dw] = [length, length, currents.length, currents.length].map(
    (count) => new Float64Array(count),
  ) as [Float64Array, Float64Array, Float64Array, Float64Array];
  const noises = currents.map(() => new Float64Array(length));
  const addScaled = (out: Float64Array, scale: number, x: Float64Array): void => {
    for (let at = 0; at < length; at++) out[at]! += scale * x[at]!;
  };
  /** out += CX + XC† − ⟨C + C†⟩X. */
  const addKick = (j: number, x: Float64Array, out: Float64Array): void => {
    operators[j]!.addLeft(x, size, 1, out);
    operators[j]!.addRight(x, 1, out);
    addScaled(out, -means[j]!, x);
  };
  return (state, time, dt, dy) => {
    rate(time, state, mixed.fill(0));
    const loss = weightOf(mixed, size);
    next.set(state);
    addScaled(next, dt, mixed);
    let logRatio = loss * dt;
    for (let j = 0; j < operators.length; j++) {
      means[j] = 2 * operators[j]!.at(time).mean(state);
      dw[j] = dy[j]! - means[j]! * dt;
      logRatio += means[j]! * (dy[j]! - (means[j]! * dt) / 2);
      addKick(j, state, noises[j]!.fill(0));
      addScaled(next, dw[j]!, noises[j]!);
    }
    for (let j = 0; milstein && j < operators.length; j++) {
      mixed.fill(0);
      for (let k = 0; k < operators.length; k++)
        addScaled(mixed, (dw[j]! * dw[k]! - (j === k ? dt : 0)) / 2, noises[k]!);
      addKick(j, mixed, next);
      addScaled(next, -2 * operators[j]!.mean(mixed), state);
    }
    normaliseInto(state, next, size);
    return Math.exp(logRatio);
  };
}
