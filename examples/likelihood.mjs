// Estimates the Rabi frequency from one record, by filtering that record under each candidate value.
import { readFileSync } from "node:fs";
import { parseModel, toProblem } from "qderive/model";
import { filter, simulate } from "qderive/numeric";

const text = readFileSync(`${import.meta.dirname}/likelihood.yaml`, "utf8");
const { system, initial } = toProblem(parseModel(text));
const times = [0, 1000];
const [{ record }] = simulate(system, {
  initial,
  times,
  step: 0.005,
  trajectories: 1,
  keep: { records: true },
}).trajectories;

const spacing = 0.05;
const candidates = Array.from({ length: 41 }, (_, k) => 2 + k * spacing);
const scores = candidates.map((Omega) => {
  const guess = toProblem(parseModel(text, { set: { Omega } })).system;
  return filter(guess, record, { initial, times }).logLikelihood.at(-1);
});

// A parabola through the best three gives the peak, and its curvature the error.
const best = scores.indexOf(Math.max(...scores));
const [before, peak, after] = scores.slice(best - 1, best + 2);
const curvature = 2 * peak - before - after;
console.log(
  "estimate and error:",
  candidates[best] + (spacing * (after - before)) / (2 * curvature),
  spacing / Math.sqrt(curvature),
);
