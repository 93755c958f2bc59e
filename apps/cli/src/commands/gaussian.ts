// simulate and steady for quadratic models, from their moments.
import { formatRecord, toGaussianProblem, type GaussianProblem, type Model } from "@qderive/model/internal";
import {
  evolveGaussian,
  gaussianSteadyState,
  lqg,
  optimalGain,
  simulateGaussian,
  Tally,
  type Estimate,
  type Observed,
} from "@qderive/numeric/internal";
import { timesOf, type Series } from "../series.js";

/** `estimate` gets the position of an observable among the real and imaginary parts. */
function named({ observe }: GaussianProblem, estimate: (column: number) => Estimate): Record<string, Observed> {
  return Object.fromEntries(
    Object.entries(observe).map(([name, { hermitian }], at) => [
      name,
      { ...estimate(2 * at), ...(!hermitian && { imaginary: estimate(2 * at + 1) }) },
    ]),
  );
}

function read(
  { observe }: GaussianProblem,
  mean: readonly number[],
  covariance: readonly (readonly number[])[],
): number[] {
  return Object.values(observe)
    .map((observable) => observable.value(mean, covariance))
    .flatMap(({ re, im }) => [re, im]);
}

function exact(problem: GaussianProblem, rows: readonly number[][]): Record<string, Observed> {
  return named(problem, (column) => ({ mean: rows.map((row) => row[column]!), stderr: rows.map(() => 0) }));
}

export function gaussianSteady(model: Model): {
  observables: Record<string, Observed>;
  warnings: string[];
  gaussian: Record<string, unknown>;
} {
  const problem = toGaussianProblem(model, { averaged: true });
  const { A, D, B, E } = problem.system;
  const state = problem.control ? lqg(problem.system, problem.control) : gaussianSteadyState(problem.system);
  return {
    observables: exact(problem, [read(problem, state.mean, state.covariance)]),
    warnings: [],
    gaussian: { A, D, B, E, ...state },
  };
}

const batch = 256;

/** Without `trajectories` it gives the exact average. `onRecord` takes the record file of each trajectory. */
export function gaussianSeries(
  model: Model,
  trajectories: number | undefined,
  seed: number,
  onProgress: (share: number) => void,
  onRecord?: (trajectory: number, text: string) => void,
): Series {
  const problem = toGaussianProblem(model, { averaged: trajectories === undefined });
  const { system, initial, control } = problem;
  const times = timesOf(model);
  const options = { initial, times, feedback: control && { F: control.F, gain: optimalGain(system, control) } };
  if (trajectories === undefined) {
    const { mean, covariance } = evolveGaussian(system, options);
    return {
      times,
      observables: exact(
        problem,
        times.map((_, at) => read(problem, mean[at]!, covariance[at]!)),
      ),
      warnings: [],
    };
  }
  const fastest = Math.max(...system.A.map((row) => row.reduce((total, value) => total + Math.abs(value), 0)));
  const step = model.step ?? Math.min(times.at(-1)! / 1000, 0.01 / fastest);
  const width = 2 * Object.keys(problem.observe).length;
  const tally = new Tally(times.length * width);
  for (let first = 0; first < trajectories; first += batch) {
    const run = simulateGaussian(system, {
      ...options,
      step,
      seed,
      first,
      trajectories: Math.min(batch, trajectories - first),
      keepRecords: onRecord !== undefined,
    });
    for (const { mean, record } of run.trajectories) {
      times.forEach((_, at) =>
        read(problem, mean[at]!, run.covariance[at]!).forEach((value, column) => tally.add(at * width + column, value)),
      );
      onRecord?.(
        tally.count,
        formatRecord(
          record!,
          record!.values.map((_, at) => `dy${at + 1}`),
        ),
      );
      tally.count++;
    }
    onProgress(tally.count / trajectories);
  }
  const observables = named(problem, (column) => tally.column(width, column));
  return {
    times,
    observables,
    warnings:
      fastest * step > 0.05
        ? [`the step ${step} is coarse for moments that change at the rate ${fastest.toPrecision(2)}`]
        : [],
  };
}
