// A study is all that fixes a result: the model's text, the options and the sweep. Any process can compute a share of it.
import { located, parseModel, toProblem, type Model, unwatched, watched } from "@qderive/model/internal";
import { Simulation, type SimulateOptions, type Tally, type TallyData } from "@qderive/numeric/internal";
import { timesOf, type Series } from "../series.js";

export interface Sweep {
  readonly parameter: string;
  readonly values: readonly number[];
}

export interface Study {
  readonly file: string;
  readonly text: string;
  readonly set: Readonly<Record<string, string>>;
  readonly sweep?: Sweep;
  readonly trajectories: number;
  readonly seed: number;
  readonly method?: SimulateOptions["method"];
  readonly linear?: boolean;
}

/** A study, with the model at each point of its sweep. Without a sweep there is one point. */
export interface ParsedStudy {
  readonly study: Study;
  readonly models: readonly [Model, ...Model[]];
}

export function parseStudy(study: Study): ParsedStudy {
  const laterPoints = [...(study.sweep?.values ?? []).keys()].slice(1);
  return { study, models: [modelAt(study, 0), ...laterPoints.map((point) => modelAt(study, point))] };
}

export function modelAt({ file, text, set, sweep }: Study, point: number): Model {
  return parseModel(text, { file, set: { ...set, ...(sweep && { [sweep.parameter]: String(sweep.values[point]) }) } });
}

/** One point of a study, ready to run. */
export class Point {
  readonly simulation: Simulation;
  private readonly warnings: readonly string[];

  constructor(
    readonly study: Study,
    readonly model: Model,
  ) {
    const [problem, { seed, method, linear }] = [toProblem(model), study];
    const options = { initial: problem.initial, times: timesOf(model), observe: watched(problem), step: model.step };
    this.simulation = located(
      model,
      () => new Simulation(problem.system, { ...options, seed, method, linear, keep: { records: true } }),
    );
    this.warnings = problem.warnings;
  }

  run(first: number, end: number): Tally {
    const tally = this.simulation.emptyTally();
    located(this.model, () => this.simulation.run(first, end, tally));
    return tally;
  }

  summarise(shares: readonly TallyData[]): Series & Pick<Study, "trajectories" | "seed"> {
    const tally = this.simulation.emptyTally();
    shares.forEach((share) => tally.merge(share));
    const result = this.simulation.summarise(tally);
    const { observables, warnings } = unwatched(result.observables);
    return {
      times: result.times,
      observables,
      trajectories: tally.count,
      seed: this.study.seed,
      warnings: [...this.warnings, ...result.warnings, ...warnings],
    };
  }
}
