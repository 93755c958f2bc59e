// Watches the highest levels of each oscillator, to warn where it is cut too low.
import { evolve, type Observables, type Observed } from "@qderive/numeric";
import type { Problem } from "./problem.js";

const topPrefix = "\0top ";

/** The model's observables, and beside them the top levels of its oscillators. */
export function watched({ observe, topLevels }: Problem): Observables {
  return {
    ...observe,
    ...Object.fromEntries(Object.entries(topLevels).map(([name, projector]) => [topPrefix + name, projector])),
  };
}

const fullestTop = 1e-4;

/** Takes the top levels out again, with a warning for each that fills. */
export function unwatched(all: Readonly<Record<string, Observed>>): {
  observables: Record<string, Observed>;
  warnings: string[];
} {
  const entries = Object.entries(all);
  const warnings = entries.flatMap(([name, { mean }]) => {
    const most = mean.reduce((a, b) => Math.max(a, b), 0);
    return name.startsWith(topPrefix) && most > fullestTop
      ? [
          `the top levels of ${name.slice(topPrefix.length)} fill to ${Number(most.toPrecision(2))}; give it more levels`,
        ]
      : [];
  });
  return { observables: Object.fromEntries(entries.filter(([name]) => !name.startsWith(topPrefix))), warnings };
}

/** Solves the master equation, with the warnings of the problem and of its top levels. */
export function evolveWatched(
  problem: Problem,
  times: readonly number[],
  onProgress?: (share: number) => void,
): { times: number[]; observables: Record<string, Observed>; warnings: string[] } {
  const result = evolve(problem.system, { initial: problem.initial, times, observe: watched(problem), onProgress });
  const { observables, warnings } = unwatched(result.observables);
  return { times: result.times, observables, warnings: [...problem.warnings, ...warnings] };
}
