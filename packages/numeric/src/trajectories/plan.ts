// The checked options of a simulation, and the grid of its steps.
import { finite, increasing, InputError, positive, show, whole } from "../checks.js";
import { Matrix, square } from "../linear/matrix.js";
import { physicalState } from "../states.js";
import { generatorOf, requireHermitian, unravel, type Generator, type System, type Unravelling } from "../system.js";
import { TimeDependent } from "../time/varying.js";
import { workingState } from "./stepper.js";
import type { SimulateOptions } from "./types.js";

export interface Plan {
  readonly options: SimulateOptions;
  readonly unravelled: Unravelling;
  readonly generator: Generator;
  readonly initial: Float64Array;
  readonly times: readonly number[];
  readonly seed: number;
  /** Undefined where waiting times are used. */
  readonly step?: number;
  /** For linear trajectories: the ostensible mean of each normalised current, and the rate of each counter. */
  readonly ostensible?: { readonly currents: Float64Array; readonly counters: readonly number[] };
  /** The controller's present amplitudes, which the Hamiltonian reads. */
  readonly amplitudes: Float64Array;
}

/** The largest that each term gets, at the samples and the landmarks. */
export function peakWeights(operator: TimeDependent, times: readonly number[]): number[] {
  const probes = [...times, ...times.slice(1).map((time, at) => (time + times[at]!) / 2)];
  return operator.terms.map(({ weight }) =>
    weight ? probes.reduce((most, time) => Math.max(most, Math.abs(weight(time))), 0) : 1,
  );
}

export function markedTimes({ times, unravelled }: Pick<Plan, "times" | "unravelled">): number[] {
  return [...times, ...unravelled.landmarks].sort((a, b) => a - b);
}

/** How many equal steps, none longer than `step`, an interval takes. */
export function stepsIn(length: number, step: number): number {
  return Math.max(1, Math.ceil(length / step - 1e-9));
}

function ostensibleOf({ linear }: SimulateOptions, { records }: Unravelling): Plan["ostensible"] {
  if (!linear) return undefined;
  const currents = new Float64Array(records.currents.length);
  if (linear === true) return { currents, counters: records.counters.map(() => 1) };
  const { ostensible } = linear;
  if (ostensible.length !== records.names.length)
    throw new InputError(
      ["linear", "ostensible"],
      `must hold ${records.names.length} values, one for each record, but it holds ${ostensible.length}`,
    );
  records.read(
    ostensible.map((value, at) => finite(value, ["linear", "ostensible", at])),
    1,
    currents,
  );
  return { currents, counters: records.counters.map((at) => positive(ostensible[at], ["linear", "ostensible", at])) };
}

export function planOf(system: System, options: SimulateOptions): Plan {
  const times = increasing(options.times, ["times"]);
  const { rows: size } = Matrix.from(options.initial, ["initial"]);
  const span = times.at(-1)! - times[0]!;
  const drives = (options.control?.operators ?? []).map((operator, at) =>
    square(operator, ["control", "operators", at], size),
  );
  drives.forEach((matrix, at) =>
    requireHermitian(new TimeDependent(size, [{ matrix }]), ["control", "operators", at], []),
  );
  const amplitudes = new Float64Array(drives.length);
  const bare = unravel(system, size, times[0]!, times.at(-1)!);
  const unravelled = {
    ...bare,
    hamiltonian: bare.hamiltonian.plus(
      new TimeDependent(
        size,
        drives.map((matrix, at) => ({ matrix, weight: () => amplitudes[at]! })),
      ),
    ),
  };
  const generator = generatorOf(unravelled);
  if (options.linear && options.method === "collision")
    throw new InputError(["method"], "cannot be collision for linear trajectories");
  const waiting = generator.currents.length === 0 && !options.method && !options.linear && !options.control;
  const marks = markedTimes({ times, unravelled });
  const fastest = peakWeights(generator.decay, marks).reduce(
    (total, peak, at) => total + peak * generator.decay.terms[at]!.matrix.norm(),
    0,
  );
  const step =
    options.step === undefined ? Math.min(span / 1000 || 1, 0.01 / fastest) : positive(options.step, ["step"]);
  if (!waiting && span / step > 2 ** 31 - times.length)
    throw new InputError(["step"], `of ${show(step)} makes ${show(span / step)} steps, and the limit is 2³¹`);
  const initial = workingState(physicalState(options.initial, size, ["initial"]), generator, options.densityMatrix);
  return {
    options,
    unravelled,
    generator,
    initial,
    times,
    seed: whole(options.seed ?? 1, 0, 2 ** 32 - 1, ["seed"]),
    step: waiting ? undefined : step,
    ostensible: ostensibleOf(options, unravelled),
    amplitudes,
  };
}
