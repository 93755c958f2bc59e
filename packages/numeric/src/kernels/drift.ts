// One step of the compiled map for given currents, as a filter takes it.
import type { Generator } from "../system.js";
import { normaliseInto } from "../time/sampled.js";
import type { Drift } from "../trajectories/kraus.js";
import { driftFor, type StepMethod } from "../trajectories/stepper.js";
import { kernelFor } from "./kraus.js";

/**
 * ρ → MρM† + Σ DρD† dt over the lost operators D, or ψ → Mψ; then normalised. M is that of `krausTerms`, at the
 * currents dyⱼ, which enter the kernel as the noise zⱼ = dyⱼ/√dt.
 */
export function tunedDrift(method: StepMethod, generator: Generator, length: number): Drift {
  // With ostensible means and rates of zero, the kernel takes its noise for the currents, and never stops for a click.
  const silent = { currents: new Float64Array(generator.currents.length), counters: generator.counters.map(() => 0) };
  const kernel = kernelFor(method, generator, length, silent);
  if (!kernel) return driftFor(method, generator, length);
  const { memory, state: code } = kernel;
  const [run, weight, noise] = [
    kernel.exports["run"]!,
    kernel.weight >> 3,
    Int32Array.from(kernel.noise, (tape) => tape >> 3),
  ];
  const signals = [...kernel.signals].map(([signal, tape]) => ({ signal, at: tape >> 3 }));
  let index = 0;
  return (state, time, dt, dy) => {
    code.write(memory, 0, state);
    memory[weight] = 1;
    for (let j = 0; j < noise.length; j++) memory[noise[j]!] = dy[j]! / Math.sqrt(dt);
    for (let k = 0; k < signals.length; k++) memory[signals[k]!.at] = signals[k]!.signal(time);
    run(0, 1, dt, (index = (index + 1) & 63));
    code.read(memory, 0, state);
    return normaliseInto(state, state, generator.size);
  };
}
