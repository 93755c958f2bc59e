// Counting trajectories by waiting times. Between clicks the unnormalised state follows its linear equation, and its
// weight is the probability that no click has come. A click comes when that falls to a uniform random number.
import { lindbladFlow } from "../master/flow.js";
import { clickStream, uniformAt } from "../random.js";
import { Integrator } from "../time/integrator.js";
import { normaliseInto, weightOf } from "../time/sampled.js";
import type { Plan } from "./plan.js";
import { Counters } from "./stepper.js";
import type { Engine, Sink } from "./types.js";

/** The share of the attempted step at which the weight falls to `level`, by regula falsi. Leaves the state there in `out`. */
function locateClick(
  integrator: Integrator,
  size: number,
  level: number,
  tolerance: number,
  out: Float64Array,
): number {
  let [low, high] = [0, 1];
  let above = Math.log(weightOf(integrator.state, size) / level);
  let below = Math.log(weightOf(integrator.trial, size) / level);
  for (let round = 0; ; round++) {
    const share = low + ((high - low) * above) / (above - below);
    integrator.interpolate(share, out);
    const gap = Math.log(weightOf(out, size) / level);
    if (Math.abs(gap) < tolerance || round === 60) return share;
    // The Anderson–Björck weighting keeps an end from sticking.
    const damping = 1 - gap / (gap > 0 ? above : below);
    if (gap > 0) [low, above, below] = [share, gap, below * (damping > 0 ? damping : 0.5)];
    else [high, below, above] = [share, gap, above * (damping > 0 ? damping : 0.5)];
  }
}

export function waitingEngine({
  generator,
  unravelled,
  initial,
  times,
  seed,
  options: { tolerance = 1e-6 },
}: Plan): Engine {
  const { size, decay, lost } = generator;
  const integrator = new Integrator(
    lindbladFlow(decay, lost, initial.length === 2 * size),
    tolerance,
    unravelled.landmarks,
  );
  const [counters, shown, record] = [
    new Counters(generator, initial.length),
    initial.slice(),
    new Float64Array(generator.counters.length),
  ];
  const runOne = (trajectory: number, sink: Sink): void => {
    let draws = 0;
    const uniform = (): number => uniformAt(seed, trajectory, clickStream, draws++);
    let level = record.length > 0 ? uniform() : 0;
    integrator.reset(times[0]!, initial);
    sink.sample(0, initial, 0);
    for (let sample = 1; sample < times.length; sample++) {
      while (integrator.time < times[sample]!) {
        integrator.attempt(times[sample]!);
        if (weightOf(integrator.trial, size) > level) {
          integrator.accept();
          continue;
        }
        const time = integrator.time + integrator.taken * locateClick(integrator, size, level, tolerance, shown);
        normaliseInto(integrator.state, shown, size);
        const clicked = counters.choose(integrator.state, time, uniform() * counters.total(integrator.state, time));
        integrator.moved(time);
        level = uniform();
        if (clicked < 0) continue;
        counters.click(clicked, integrator.state, time);
        record[clicked] = 1;
        sink.record?.(time, record);
        record[clicked] = 0;
      }
      normaliseInto(shown, integrator.state, size);
      sink.record?.(times[sample]!, record);
      sink.sample(sample, shown, 0);
    }
  };
  return { lanes: 1, run: (first, sinks) => runOne(first, sinks[0]!) };
}
