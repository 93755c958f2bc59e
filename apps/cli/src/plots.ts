// The plots of `simulate` and `filter`.
import { evenTimes, type Model } from "@qderive/model/internal";
import { printable } from "@qderive/report/internal";
import { runsFigure, toSvg, type Figure, type Runs, type TimeSeries } from "@qderive/report/plot";
import type { Series } from "./series.js";
import { writeAtomically } from "./files.js";
import type { Sweep } from "./parallel/study.js";

/** Solves a model: on average, or for some trajectories. */
export type Solver = (model: Model, trajectories?: number, seed?: number) => Series;

const [fineSamples, fewTrajectories] = [400, 3];

export function fineTimes(stop: number): number[] {
  return evenTimes(stop, fineSamples);
}

/** The master equation may be too large where trajectories are not. The plot then goes without it. */
export function ifSolvable(solve: () => TimeSeries): TimeSeries | undefined {
  try {
    return solve();
  } catch (error) {
    if (!/^(Model|Input|Solver)Error$/.test((error as Error).name)) throw error;
    console.error(printable(`warning: the plot leaves out a curve: ${(error as Error).message}`));
    return undefined;
  }
}

export function writePlot(file: string, figure: Figure): void {
  writeAtomically(file, `<!-- qderive plot, format 1 -->\n${toSvg(figure)}`);
}

export interface Simulated {
  readonly models: readonly Model[];
  readonly series: readonly Series[];
  /** Undefined where the series are exact. */
  readonly trajectories?: number;
  readonly seed: number;
  readonly solve: Solver;
  readonly sweep?: Sweep;
  readonly exactName?: string;
}

/** The last value of each series, against the parameter. */
function lastValues({ values }: Sweep, all: readonly TimeSeries[]): TimeSeries {
  const observables = Object.keys(all[0]!.observables).map((name) => {
    const last = (part: "real" | "imaginary", which: "mean" | "stderr"): number[] =>
      all.map(({ observables: own }) => (part === "real" ? own[name] : own[name]!.imaginary)?.[which].at(-1) ?? 0);
    const complex = all.some(({ observables: own }) => own[name]!.imaginary);
    const imaginary = complex && {
      imaginary: { mean: last("imaginary", "mean"), stderr: last("imaginary", "stderr") },
    };
    return [name, { mean: last("real", "mean"), stderr: last("real", "stderr"), ...imaginary }];
  });
  return { times: values, observables: Object.fromEntries(observables) };
}

/** The smooth curves are solved again on a finer grid than the model's samples. */
export function simulationFigure({ models, series, trajectories, seed, solve, sweep, exactName }: Simulated): Figure {
  const stop = series[0]!.times.at(-1)!;
  const figure = (mean: TimeSeries, rest: Runs): Figure =>
    runsFigure({ ...rest, exactName, ...(trajectories !== undefined && { mean: { ...mean, count: trajectories } }) });
  if (sweep) {
    const mean = lastValues(sweep, series);
    const exact = (): TimeSeries =>
      lastValues(
        sweep,
        models.map((model) => solve(model)),
      );
    const drawn = figure(mean, { exact: trajectories === undefined ? mean : ifSolvable(exact) });
    return { ...drawn, title: `At t = ${stop}`, xLabel: sweep.parameter };
  }
  const fine = series[0]!.times.length > fineSamples ? models[0]! : models[0]!.sampledAt(fineTimes(stop));
  const seeds = Array.from(
    { length: trajectories === undefined ? 0 : fewTrajectories },
    (_, k) => (seed + k) % 2 ** 32,
  );
  return figure(series[0]!, {
    exact: trajectories === undefined ? solve(fine) : ifSolvable(() => solve(fine)),
    samples: seeds.flatMap((own) => ifSolvable(() => solve(fine, 1, own)) ?? []),
  });
}
