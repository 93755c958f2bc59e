import { ifMeaningful, number } from "@qderive/meaning";
import { eliminations, frames, rotatingWaves } from "./hamiltonians.js";
import { characteristicEquations, eigenvalues, matrices } from "./matrices.js";
import { SUBSTITUTION, type Move, type Situation } from "./move.js";
import { renamings, specialValues } from "./names.js";
import { extrema, relations } from "./relations.js";
import { limits, series } from "./series.js";
import { solutions } from "./solutions.js";
import { spectra, spectralIntegrals } from "./spectra.js";
import { linearisations, steadyStates } from "./steady.js";

const kinds = [
  solutions,
  steadyStates,
  relations,
  linearisations,
  frames,
  rotatingWaves,
  eliminations,
  eigenvalues,
  characteristicEquations,
  series,
  limits,
  specialValues,
  extrema,
  spectra,
  spectralIntegrals,
  renamings,
];

/** The moves that may justify a step, the likeliest first. */
export function movesFor(situation: Situation): Move[] {
  const namesMatrix = Boolean(situation.step.right.shape.array) && situation.step.left === number(0);
  const of = (kind: (own: Situation) => Iterable<Move>): Move[] => ifMeaningful(() => [...kind(situation)]) ?? [];
  return namesMatrix ? of(matrices) : [SUBSTITUTION, ...kinds.flatMap(of)];
}
