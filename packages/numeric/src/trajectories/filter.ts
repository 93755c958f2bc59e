import { tunedDrift } from "../kernels/drift.js";
import { paceOf, stepWarnings } from "./coarseness.js";
import { finite, increasing, InputError, positive, show, SolverError } from "../checks.js";
import { Matrix, type MatrixLike } from "../linear/matrix.js";
import { lindbladFlow } from "../master/flow.js";
import { Observer, type Observables, type Observed } from "../observe.js";
import { physicalState } from "../states.js";
import { generatorOf, unravel, type Generator, type System, type Unravelling } from "../system.js";
import { Integrator } from "../time/integrator.js";
import { normaliseInto, Sampled, stateMatrix } from "../time/sampled.js";
import type { Drift } from "./kraus.js";
import { Counters, workingState, type StepMethod } from "./stepper.js";
import type { MeasurementRecord } from "./types.js";

export interface FilterOptions {
  /** A ket or a density matrix. */
  readonly initial: MatrixLike;
  /** The time at which the record begins. The default is 0. */
  readonly start?: number;
  /** Without it, a system that only counts photons is integrated exactly between clicks, and any other by Rouchon's map. */
  readonly method?: StepMethod;
  /** Keep a density matrix even where a ket would do. */
  readonly densityMatrix?: boolean;
  /** When the record will end. A system that only counts photons needs it, to find short pulses in its coefficients. */
  readonly stop?: number;
}

/** Follows the conditional state one sample at a time, for use in real time. */
export class Filter {
  /** The name of each record: dy1, dN2, … */
  readonly records: readonly string[];
  /** @internal */
  readonly data: Float64Array;
  /** @internal */
  readonly unravelled: Unravelling;
  /** @internal */
  readonly generator: Generator;
  private readonly drift: Drift;
  private readonly counters: Counters;
  private readonly currents: Sampled[];
  private readonly dy: Float64Array;
  private readonly prepared = new WeakMap<Matrix, Sampled>();
  /** The time, a sum of logarithms, and a product that is yet to join it. */
  private readonly running: Float64Array;

  constructor(system: System, options: FilterOptions) {
    const { initial, start = 0, stop = start, method, densityMatrix } = options;
    const { rows: size } = Matrix.from(initial, ["initial"]);
    this.unravelled = unravel(system, size, finite(start, ["start"]), stop);
    const generator = (this.generator = generatorOf(this.unravelled));
    this.data = workingState(physicalState(initial, size, ["initial"]), generator, densityMatrix);
    this.drift =
      generator.currents.length === 0 && !method
        ? this.exactDrift(start)
        : tunedDrift(method ?? "rouchon", generator, this.data.length);
    [this.counters, this.currents] = [new Counters(generator, this.data.length), generator.currents.map(Sampled.of)];
    [this.dy, this.running, this.records] = [
      new Float64Array(this.currents.length),
      Float64Array.of(start, 0, 1),
      this.unravelled.records.names,
    ];
  }

  private exactDrift(start: number): Drift {
    const { size, decay, lost } = this.generator;
    const integrator = new Integrator(
      lindbladFlow(decay, lost, this.data.length === 2 * size),
      1e-9,
      this.unravelled.landmarks,
    );
    integrator.reset(start, this.data);
    return (state, _, dt) => {
      integrator.state.set(state);
      integrator.moved(this.time);
      // Normalising as it goes, since a long silence can be too unlikely for a double.
      for (const end = this.time + dt; integrator.time < end; integrator.moved(integrator.time)) {
        integrator.attempt(end);
        integrator.accept();
        this.running[1]! += Math.log(normaliseInto(integrator.state, integrator.state, size));
      }
      state.set(integrator.state);
      return 1;
    };
  }

  get time(): number {
    return this.running[0]!;
  }

  /** The logarithm of the record's probability density: relative to white noise for currents, and per unit time for each click. */
  get logLikelihood(): number {
    return this.running[1]! + Math.log(this.running[2]!);
  }

  /** Normalised; a ket where the state stays pure. */
  get state(): Matrix {
    return stateMatrix(this.data, this.generator.size);
  }

  /** The real part of ⟨A⟩. */
  mean(operator: Matrix): number {
    return (this.prepared.get(operator) ?? this.prepared.set(operator, Sampled.constant(operator)).get(operator)!).mean(
      this.data,
    );
  }

  /** For each record, the expected dy/dt or the rate of clicks. */
  rates(): number[] {
    const { records } = this.unravelled;
    const rates = new Float64Array(records.names.length);
    records.write(
      this.currents.map((C) => 2 * C.at(this.time).mean(this.data)),
      1,
      rates,
    );
    records.counters.forEach(
      (position, counter) => (rates[position] = this.counters.rate(counter, this.data, this.time)),
    );
    return [...rates];
  }

  private check(dt: number, values: ArrayLike<number>): void {
    const { names, counters } = this.unravelled.records;
    if (!(dt > 0 && dt < Infinity)) positive(dt, ["dt"]);
    if (values.length !== names.length)
      throw new InputError(
        ["values"],
        `must hold ${names.length} numbers (${names.join(", ")}), but it holds ${values.length}`,
      );
    for (let at = 0; at < names.length; at++) if (!Number.isFinite(values[at])) finite(values[at], [names[at]!]);
    for (let at = 0; at < counters.length; at++) {
      const count = values[counters[at]!]!;
      if (!Number.isInteger(count) || count < 0 || count > 1e6)
        throw new InputError(
          [names[counters[at]!]!],
          `must be a count of clicks, but at t = ${show(this.time + dt)} it is ${show(count)}`,
        );
    }
  }

  /** Takes in the dy or dN of each record over the next dt. Clicks act at the end of the step. */
  step(dt: number, values: ArrayLike<number>): void {
    this.check(dt, values);
    const { running, data } = this;
    const { records } = this.unravelled;
    const end = running[0]! + dt;
    const time = this.dy.length > 0 ? end - dt / 2 : end;
    records.read(values, dt, this.dy);
    running[2]! *= this.drift(data, end - dt / 2, dt, this.dy);
    for (let counter = 0; counter < records.counters.length; counter++) {
      for (let k = values[records.counters[counter]!]!; k > 0; k--) {
        const rate = this.counters.click(counter, data, time);
        if (!(rate > 0))
          throw new SolverError(
            `the record has a click in ${records.names[records.counters[counter]!]} at t = ${show(end)}, which the model makes impossible`,
          );
        running[1]! += Math.log(rate);
      }
    }
    running[0] = end;
    if (running[2]! > 1e-100 && running[2]! < 1e100) return;
    if (!(running[2]! > 0 && running[2]! < Infinity))
      throw new SolverError(`the state was lost at t = ${show(end)}; the record's values may be far too large`);
    running[1] = this.logLikelihood;
    running[2] = 1;
  }
}

/** Click times as a record: one list of times for each counter, and when counting stopped. */
export function clickRecord(clicks: readonly (readonly number[])[], stop: number): MeasurementRecord {
  const late = clicks.flat().find((time) => !(time <= stop));
  if (late !== undefined)
    throw new InputError(["clicks"], `must come no later than ${show(stop)}, but one is at ${show(late)}`);
  const times = [...new Set([...clicks.flat(), stop])].sort((a, b) => a - b);
  const positions = new Map(times.map((time, at) => [time, at]));
  const values = clicks.map(() => times.map(() => 0));
  clicks.forEach((own, counter) => own.forEach((time) => values[counter]![positions.get(time)!]!++));
  return { times, values };
}

export interface FilterRecordOptions extends Omit<FilterOptions, "stop"> {
  readonly observe?: Observables;
  /** When to report. With currents, each time moves to the end of the step that it falls in. The default is every step. */
  readonly times?: ArrayLike<number>;
  readonly keepStates?: boolean;
  /** Called with the share of the work that is done. */
  readonly onProgress?: (share: number) => void;
}

export interface Filtered {
  readonly times: number[];
  readonly observables: Record<string, Observed>;
  /** At each time, as `Filter.logLikelihood` defines it. */
  readonly logLikelihood: number[];
  readonly states?: Matrix[];
  readonly finalState: Matrix;
  readonly warnings: string[];
}

/** The conditional states and the likelihood of a measured record, by the equations of `simulate`. */
export function filter(system: System, record: MeasurementRecord, options: FilterRecordOptions): Filtered {
  const { start = 0, keepStates, onProgress } = options;
  const ends = increasing(record.times, ["record", "times"]);
  if (ends[0]! <= start)
    throw new InputError(
      ["record", "times", 0],
      `must be the end of a step, and so later than ${show(start)}, but it is ${show(ends[0])}`,
    );
  const follower = new Filter(system, { ...options, stop: ends.at(-1) });
  if (record.values.length !== follower.records.length)
    throw new InputError(
      ["record", "values"],
      `must hold ${follower.records.length} lists (${follower.records.join(", ")}), but it holds ${record.values.length}`,
    );
  const uneven = record.values.findIndex((column) => column.length !== ends.length);
  if (uneven >= 0)
    throw new InputError(
      ["record", "values", uneven],
      `must hold ${ends.length} numbers, one for each time, but it holds ${record.values[uneven]!.length}`,
    );
  const observer = new Observer(options.observe ?? {}, follower.unravelled.size);
  const wanted = options.times ? increasing(options.times, ["times"]) : [start, ...ends];
  const [times, rows, logLikelihood, states]: [number[], number[][], number[], Matrix[]] = [[], [], [], []];
  const { generator, unravelled } = follower;
  const pace = paceOf(generator, [start, ...unravelled.landmarks, ends.at(-1)!]);
  let [next, fastest] = [0, 0];
  const report = (time: number, slack: number): void => {
    if (!(wanted[next]! <= time + slack)) return;
    while (wanted[next]! <= time + slack) next++;
    times.push(time);
    fastest = Math.max(fastest, pace.mean(follower.data));
    rows.push(observer.read(time, follower.data));
    logLikelihood.push(follower.logLikelihood);
    if (keepStates) states.push(follower.state);
  };
  const values = new Float64Array(record.values.length);
  const counting = follower.unravelled.currents.length === 0 && !options.method;
  report(start, 0);
  ends.forEach((end, row) => {
    let from = ends[row - 1] ?? start;
    const slack = 1e-6 * (end - from);
    while (counting && wanted[next]! < end - slack) {
      follower.step(wanted[next]! - from, values.fill(0));
      report((from = wanted[next]!), 0);
    }
    for (let at = 0; at < values.length; at++) values[at] = record.values[at]![row]!;
    follower.step(end - from, values);
    report(end, slack);
    if (row % 256 === 0) onProgress?.(row / ends.length);
  });
  const longest = ends.reduce((most, end, row) => Math.max(most, end - (ends[row - 1] ?? start)), 0);
  const warnings = counting
    ? []
    : stepWarnings(
        longest,
        fastest,
        generator,
        unravelled.landmarks.filter((time) => time - longest >= start),
      );
  return {
    warnings,
    times,
    observables: observer.exact(rows),
    logLikelihood,
    ...(keepStates && { states }),
    finalState: follower.state,
  };
}
