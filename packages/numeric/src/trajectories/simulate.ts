import { paceOf, stepWarnings } from "./coarseness.js";
import { InputError, show, SolverError, whole } from "../checks.js";
import { Matrix } from "../linear/matrix.js";
import { Observer } from "../observe.js";
import type { System } from "../system.js";
import { Sampled, stateMatrix } from "../time/sampled.js";
import { tunedEngine } from "../kernels/engine.js";
import { markedTimes, planOf, type Plan } from "./plan.js";
import { Tally } from "./tally.js";
import type { Engine, Ensemble, SimulateOptions, Sink, Trajectory } from "./types.js";

/** A simulation that is ready to run any range of its trajectories. */
export class Simulation {
  readonly plan: Plan;
  private readonly observer: Observer;
  private readonly pace: Sampled;
  private readonly width: number;
  private engine: Engine | undefined;

  constructor(
    system: System,
    options: SimulateOptions,
    private readonly engineFor: (plan: Plan) => Engine = tunedEngine,
  ) {
    const plan = (this.plan = planOf(system, options));
    const { size } = plan.generator;
    const ostensibleRate = plan.ostensible?.counters.reduce((a, b) => a + b, 0) ?? 0;
    if (ostensibleRate * (plan.step ?? 0) >= 1)
      throw new InputError(["step"], `must be below 1/${show(ostensibleRate)}, the ostensible time between clicks`);
    this.observer = new Observer(options.observe ?? {}, size);
    this.pace =
      plan.step === undefined ? Sampled.constant(Matrix.zero(size)) : paceOf(plan.generator, markedTimes(plan));
    this.width = this.observer.columns.length + 1;
  }

  emptyTally(): Tally {
    return new Tally(this.plan.times.length * this.width);
  }

  private sinkFor(tally: Tally, kept: Trajectory[] | undefined): Sink & { finish(): void } {
    const { times, generator, options, unravelled } = this.plan;
    const [rows, states, logWeights]: [number[][], Matrix[], number[]] = [[], [], []];
    const record = { times: [] as number[], values: unravelled.records.names.map((): number[] => []) };
    const keep = kept && options.keep;
    return {
      sample: (index, state, logWeight) => {
        const row = this.observer.read(times[index]!, state);
        row.push(this.pace.mean(state));
        const weight = Math.exp(logWeight);
        if (!(row.reduce((total, value) => total + Math.abs(value * weight), 0) < 1e140))
          throw new SolverError(`a trajectory diverged before t = ${show(times[index])}; take a smaller step`);
        for (let column = 0; column < row.length; column++)
          tally.add(index * this.width + column, weight * row[column]!);
        if (!keep) return;
        rows.push(row);
        logWeights.push(logWeight);
        if (keep.states) states.push(stateMatrix(state, generator.size));
      },
      record: keep?.records
        ? (time, values) => {
            record.times.push(time);
            values.forEach((value, at) => record.values[at]!.push(value));
          }
        : undefined,
      finish: () => {
        tally.count++;
        if (keep)
          kept.push({
            observables: this.observer.exact(rows),
            ...(keep.states && { states }),
            ...(keep.records && { record }),
            ...(options.linear && { logWeights }),
          });
      },
    };
  }

  /** Adds the trajectories from `first` up to, but without, `end`. */
  run(first: number, end: number, tally: Tally, kept?: Trajectory[], onDone?: (next: number) => void): void {
    const engine = (this.engine ??= this.engineFor(this.plan));
    for (let at = first; at < end; at += engine.lanes) {
      const sinks = Array.from({ length: Math.min(engine.lanes, end - at) }, () => this.sinkFor(tally, kept));
      engine.run(at, sinks);
      for (const sink of sinks) sink.finish();
      onDone?.(at + sinks.length);
    }
  }

  private warnings(tally: Tally): string[] {
    const { step, times, unravelled, generator } = this.plan;
    if (step === undefined) return [];
    const pace = times.reduce((most, _, index) => Math.max(most, tally.estimate((index + 1) * this.width - 1)[0]), 0);
    const longest = Math.min(
      step,
      times.reduce((most, time, at) => Math.max(most, time - (times[at - 1] ?? time)), 0),
    );
    return stepWarnings(
      longest,
      pace,
      generator,
      unravelled.landmarks.filter((time) => time - longest >= times[0]!),
    );
  }

  summarise(tally: Tally): Ensemble {
    const { times, unravelled } = this.plan;
    const observables = this.observer.named((column) => tally.column(this.width, column));
    return { times: [...times], observables, records: unravelled.records.names, warnings: this.warnings(tally) };
  }
}

/**
 * dρ = (−i[H, ρ] + Σ 𝒟[L]ρ) dt + Σ √η ℋ[L e^{iθ}]ρ dw for homodyne channels, with the record
 * dy = √η ⟨L e^{iθ} + L† e^{−iθ}⟩ dt + dw; and jumps ρ → LρL†/⟨L†L⟩ at the rate η⟨L†L⟩ for counted ones.
 * Averages many trajectories. Trajectory k of a seed is always the same.
 */
export function simulate(system: System, options: SimulateOptions): Ensemble {
  const count = whole(options.trajectories ?? 100, 1, 2 ** 32, ["trajectories"]);
  const simulation = new Simulation(system, options);
  const [tally, kept] = [simulation.emptyTally(), options.keep && ([] as Trajectory[])];
  simulation.run(0, count, tally, kept, (done) => options.onProgress?.(done / count));
  return { ...simulation.summarise(tally), ...(kept && { trajectories: kept }) };
}
