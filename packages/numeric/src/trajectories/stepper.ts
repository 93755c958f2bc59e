import { InputError, requireMemory, show } from "../checks.js";
import type { Matrix } from "../linear/matrix.js";
import { asKetIfPure, densityMatrix } from "../states.js";
import type { Generator } from "../system.js";
import { normaliseInto, Sampled } from "../time/sampled.js";
import { krausDrift, type Drift } from "./kraus.js";
import { taylorDrift } from "./taylor.js";

export type StepMethod = "rouchon" | "euler" | "milstein";

/** The initial state as the solvers keep it: a ket if it is pure and nothing is lost. */
export function workingState(initial: Matrix, { size, lost }: Generator, densityOnly = false): Float64Array {
  const state = densityOnly || lost.length > 0 ? initial : asKetIfPure(initial);
  const pure = state.columns === 1 && !densityOnly && lost.length === 0;
  requireMemory(16 * 13 * size * (pure ? 1 : size), `a ${pure ? "ket" : "density matrix"} of ${size} levels`);
  return (pure ? state : densityMatrix(state)).toDense();
}

/** The clicks of a system, on a ket or a density matrix. */
export class Counters {
  private readonly jumps: Sampled[];
  private readonly intensities: Sampled[];
  private readonly next: Float64Array;
  private readonly scratch: Float64Array;

  constructor({ counters, intensities }: Generator, length: number) {
    [this.jumps, this.intensities] = [counters.map(Sampled.of), intensities.map(Sampled.of)];
    [this.next, this.scratch] = [
      new Float64Array(counters.length && length),
      new Float64Array(counters.length && length),
    ];
  }

  /** ⟨J†J⟩. */
  rate(counter: number, state: Float64Array, time: number): number {
    return this.intensities[counter]!.at(time).mean(state);
  }

  total(state: Float64Array, time: number): number {
    let total = 0;
    for (let counter = 0; counter < this.jumps.length; counter++) total += this.rate(counter, state, time);
    return total;
  }

  /** The first counter at which the summed rates pass `level`, or −1. */
  choose(state: Float64Array, time: number, level: number): number {
    for (let counter = 0; counter < this.jumps.length; counter++)
      if ((level -= this.rate(counter, state, time)) < 0) return counter;
    return -1;
  }

  /** Applies a click, and returns the rate that it had. */
  click(counter: number, state: Float64Array, time: number): number {
    const jump = this.jumps[counter]!.at(time);
    jump.addAction(state, 1, this.scratch, this.next.fill(0));
    return normaliseInto(state, this.next, jump.size);
  }
}

/** On a ket, Euler and Milstein step the linear equation and normalise; Milstein is then Rouchon's map. */
export function driftFor(method: StepMethod, generator: Generator, length: number): Drift {
  if (!["rouchon", "euler", "milstein"].includes(method))
    throw new InputError(["method"], `must be rouchon, euler, milstein or collision, but it is ${show(method)}`);
  const pure = length === 2 * generator.size;
  return method === "rouchon" || pure
    ? krausDrift(generator, length, method !== "euler")
    : taylorDrift(generator, method === "milstein");
}
