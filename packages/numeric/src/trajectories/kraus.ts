// Rouchon's map. This is the reference that the compiled kernels are held to.
import { identity } from "../linear/matrix.js";
import type { Generator } from "../system.js";
import { isKet, normaliseInto, Sampled } from "../time/sampled.js";
import type { TimeDependent, VaryingTerm } from "../time/varying.js";

/** What multiplies a term of M besides its own function of time: 1, dt, dyⱼ, or dyⱼ dyₖ − δⱼₖ dt. */
export type Factor = "one" | "dt" | readonly [j: number] | readonly [j: number, k: number];
export type KrausTerm = VaryingTerm & { readonly factor: Factor };

/** The terms of M = 1 − K dt + Σ Cⱼ dyⱼ + ½ Σ CⱼCₖ (dyⱼ dyₖ − δⱼₖ dt). */
export function krausTerms({ size, decay, currents }: Generator, secondOrder: boolean): KrausTerm[] {
  const tagged = ({ terms }: TimeDependent, factor: Factor): KrausTerm[] => terms.map((term) => ({ ...term, factor }));
  const pairs = currents.flatMap((a, j) =>
    currents
      .slice(0, j + 1)
      .flatMap((b, k) => tagged((j === k ? a.times(a) : a.times(b).plus(b.times(a))).scale(0.5), [j, k])),
  );
  return [
    { matrix: identity(size), factor: "one" },
    ...tagged(decay.scale(-1), "dt"),
    ...currents.flatMap((C, j) => tagged(C, [j])),
    ...(secondOrder ? pairs : []),
  ];
}

/** Moves a state over one step with no click, given the normalised currents. Returns the step's likelihood ratio. */
export type Drift = (state: Float64Array, time: number, dt: number, dy: Float64Array) => number;

/** ρ → MρM† + Σ DρD† dt over the lost operators D, or ψ → Mψ; then normalised. Coefficients are read at `time`. */
export function krausDrift(generator: Generator, length: number, secondOrder: boolean): Drift {
  const { size } = generator;
  const terms = krausTerms(generator, secondOrder);
  const [M, lost] = [new Sampled(size, terms), generator.lost.map(Sampled.of)];
  const [next, scratch] = [new Float64Array(length), new Float64Array(length)];
  return (state, time, dt, dy) => {
    for (let at = 0; at < terms.length; at++) {
      const { factor, weight } = terms[at]!;
      const noise =
        factor === "one"
          ? 1
          : factor === "dt"
            ? dt
            : factor.length === 1
              ? dy[factor[0]]!
              : dy[factor[0]]! * dy[factor[1]]! - (factor[0] === factor[1] ? dt : 0);
      M.weights[at] = weight ? weight(time) * noise : noise;
    }
    M.fill();
    M.addAction(state, 1, scratch, next.fill(0));
    if (!isKet(state, size)) for (const D of lost) D.at(time).addAction(state, dt, scratch, next);
    return normaliseInto(state, next, size);
  };
}
