// Trajectories in equal steps, in plain TypeScript.
import { finite, InputError } from "../checks.js";
import type { Matrix } from "../linear/matrix.js";
import { clickStream, normalAt, uniformAt } from "../random.js";
import { Sampled, stateMatrix } from "../time/sampled.js";
import { collisionStep } from "./collision.js";
import { stepsIn, type Plan } from "./plan.js";
import { Counters, driftFor, type StepMethod } from "./stepper.js";
import type { Engine, Sink } from "./types.js";

/** Takes step number `index` of a trajectory, writes its record, and returns the change of the log-weight. */
type Step = (
  state: Float64Array,
  time: number,
  dt: number,
  trajectory: number,
  index: number,
  record: Float64Array,
) => number;

/** The counter that ostensibly clicks, or −1. */
export function ostensibleClick(rates: readonly number[], level: number): number {
  for (let counter = 0; counter < rates.length; counter++) if ((level -= rates[counter]!) < 0) return counter;
  return -1;
}

/** The logarithm of a step's true likelihood, given as `ratio`, over its ostensible one. */
export function stepLogWeight(
  { currents, counters }: NonNullable<Plan["ostensible"]>,
  dy: Float64Array,
  dt: number,
  ratio: number,
  clicked: number,
): number {
  let [logWeight, silence] = [0, 1];
  for (let j = 0; j < dy.length; j++) logWeight -= currents[j]! * (dy[j]! - (currents[j]! * dt) / 2);
  for (let counter = 0; counter < counters.length; counter++) silence -= counters[counter]! * dt;
  return logWeight + Math.log(ratio / (clicked < 0 ? silence : counters[clicked]!));
}

/** dyⱼ = ⟨Cⱼ + Cⱼ†⟩ dt + dwⱼ, and a click comes with probability ⟨J†J⟩ dt. It acts at the end of its step. */
function diffusiveStep({ generator, unravelled: { records }, initial, seed, options, ostensible }: Plan): Step {
  const drift = driftFor((options.method ?? "rouchon") as StepMethod, generator, initial.length);
  const [counters, currents, dy] = [
    new Counters(generator, initial.length),
    generator.currents.map(Sampled.of),
    new Float64Array(generator.currents.length),
  ];

  return (state, time, dt, trajectory, index, record) => {
    for (let j = 0; j < dy.length; j++) {
      const mean = ostensible ? ostensible.currents[j]! : 2 * currents[j]!.at(time).mean(state);
      dy[j] = mean * dt + Math.sqrt(dt) * normalAt(seed, trajectory, j + 1, index);
    }
    const level = records.counters.length > 0 ? uniformAt(seed, trajectory, clickStream, index) / dt : Infinity;
    const clicked = ostensible ? ostensibleClick(ostensible.counters, level) : counters.choose(state, time, level);
    const ratio = drift(state, time, dt, dy);
    const rate = clicked < 0 ? 1 : counters.click(clicked, state, time);
    records.write(dy, dt, record.fill(0));
    if (clicked >= 0 && rate > 0) record[records.counters[clicked]!] = 1;
    return ostensible ? stepLogWeight(ostensible, dy, dt, ratio * rate, clicked) : 0;
  };
}

function finiteCollisions({ unravelled, initial, seed }: Plan): Step {
  const { records } = unravelled;
  const [collide, outcomes] = [collisionStep(unravelled, initial.length), new Float64Array(records.names.length)];
  return (state, time, dt, trajectory, index, record) => {
    collide(state, time, dt, [seed, trajectory, index], outcomes);
    records.write(outcomes, dt, record);
    records.counters.forEach((position, at) => (record[position] = outcomes[records.currents.length + at]!));
    return 0;
  };
}

/** Asks the controller before each step. Each trajectory gets a history of its own. */
export function controller(
  { options: { control }, generator: { size }, unravelled, amplitudes }: Plan,
  state: () => Float64Array,
): { decide(time: number): void; remember(time: number, values: Float64Array): void } | undefined {
  if (!control) return undefined;
  const record = { times: [] as number[], values: unravelled.records.names.map((): number[] => []) };
  const prepared = new WeakMap<Matrix, Sampled>();
  const mean = (operator: Matrix): number =>
    (prepared.get(operator) ?? prepared.set(operator, Sampled.constant(operator)).get(operator)!).mean(state());
  const context = { time: 0, record, mean, state: () => stateMatrix(state(), size) };
  return {
    decide(time) {
      context.time = time;
      const chosen = control.amplitudes(context);
      if (chosen?.length !== amplitudes.length)
        throw new InputError(
          ["control", "amplitudes"],
          `must return ${amplitudes.length} numbers, one for each operator`,
        );
      for (let at = 0; at < amplitudes.length; at++) amplitudes[at] = finite(chosen[at], amplitudePath);
    },
    remember(time, values) {
      record.times.push(time);
      values.forEach((value, at) => record.values[at]!.push(value));
    },
  };
}

const amplitudePath = ["control", "amplitudes"];

export function fixedStepEngine(plan: Plan): Engine {
  const { times, initial } = plan;
  const step = plan.options.method === "collision" ? finiteCollisions(plan) : diffusiveStep(plan);
  const [state, record] = [initial.slice(), new Float64Array(plan.unravelled.records.names.length)];
  const runOne = (trajectory: number, sink: Sink): void => {
    const control = controller(plan, () => state);
    let [index, logWeight] = [0, 0];
    state.set(initial);
    sink.sample(0, state, 0);
    for (let sample = 1; sample < times.length; sample++) {
      const [start, stop] = [times[sample - 1]!, times[sample]!];
      const count = stepsIn(stop - start, plan.step!);
      const dt = (stop - start) / count;
      for (let k = 0; k < count; k++) {
        const end = k + 1 < count ? start + (k + 1) * dt : stop;
        control?.decide(start + k * dt);
        logWeight += step(state, start + (k + 0.5) * dt, dt, trajectory, index++, record);
        control?.remember(end, record);
        sink.record?.(end, record);
      }
      sink.sample(sample, state, logWeight);
    }
  };
  return { lanes: 1, run: (first, sinks) => runOne(first, sinks[0]!) };
}
