// Drives the compiled map. What is rare or belongs to the user stays here: clicks, coefficients, controllers and samples.
import { clickStream } from "../random.js";
import { normaliseInto } from "../time/sampled.js";
import { controller, fixedStepEngine, ostensibleClick, stepLogWeight } from "../trajectories/fixed-step.js";
import { stepsIn, type Plan } from "../trajectories/plan.js";
import { Counters } from "../trajectories/stepper.js";
import type { Engine, Sink } from "../trajectories/types.js";
import { waitingEngine } from "../trajectories/waiting.js";
import { kernelFor, tapeLength, type KrausKernel } from "./kraus.js";

/**
 * In each step ρ → MρM† + Σ DρD† dt by the kernel, and at a click then ρ → JρJ†, each normalised.
 * The counted operator J clicks with the probability ⟨J†J⟩ dt.
 */
class KernelEngine implements Engine {
  readonly lanes = 2;
  private readonly counters: Counters;
  private readonly shown: Float64Array;
  private readonly dy: Float64Array;
  private readonly record: Float64Array;
  private readonly logWeights = new Float64Array(2);

  constructor(
    private readonly plan: Plan,
    private readonly kernel: KrausKernel,
  ) {
    this.counters = new Counters(plan.generator, plan.initial.length);
    [this.shown, this.dy, this.record] = [
      plan.initial.slice(),
      new Float64Array(kernel.currents.length),
      new Float64Array(plan.unravelled.records.names.length),
    ];
  }

  private stateOf(lane: number): Float64Array {
    this.kernel.state.read(this.kernel.memory, lane, this.shown);
    normaliseInto(this.shown, this.shown, this.plan.generator.size);
    return this.shown;
  }

  private setState(lane: number, state: Float64Array): void {
    this.kernel.state.write(this.kernel.memory, lane, state);
    this.kernel.memory[this.kernel.weight / 8 + lane] = 1;
  }

  /** Random numbers come in pairs, so an odd step starts at place 1 of the tapes. */
  private drawNoise(first: number, index: number, end: number): void {
    const { exports, noise, levels } = this.kernel;
    const [{ seed, generator }, from, count] = [this.plan, index >>> 1, (end + 1) >> 1];
    for (let j = 0; j < noise.length; j++) exports["normals"]!(seed, first, j + 1, from, count, noise[j]!);
    if (generator.counters.length > 0) exports["uniforms"]!(seed, first, clickStream, from, count, levels);
  }

  /** Passes on what the step at one place of the tapes did in one lane. */
  private report(
    lane: number,
    place: number,
    dt: number,
    end: number,
    listen: Sink["record"],
    clicked = -1,
    rate = 1,
  ): void {
    const { memory, currents, ratios } = this.kernel;
    const { ostensible, unravelled } = this.plan;
    for (let j = 0; j < currents.length; j++) this.dy[j] = memory[currents[j]! / 8 + 2 * place + lane]!;
    if (ostensible)
      this.logWeights[lane]! += stepLogWeight(
        ostensible,
        this.dy,
        dt,
        memory[ratios / 8 + 2 * place + lane]! * rate,
        clicked,
      );
    if (!listen) return;
    unravelled.records.write(this.dy, dt, this.record.fill(0));
    if (clicked >= 0 && rate > 0) this.record[unravelled.records.counters[clicked]!] = 1;
    listen(end, this.record);
  }

  /** The counter that clicks in a lane at this place, or −1. The kernel will not stop for it again. */
  private takeClick(lane: number, place: number, time: number, dt: number): number {
    const at = this.kernel.levels / 8 + 2 * place + lane;
    const level = this.kernel.memory[at]! / dt;
    this.kernel.memory[at] = Infinity;
    return this.plan.ostensible
      ? ostensibleClick(this.plan.ostensible.counters, level)
      : this.counters.choose(this.stateOf(lane), time, level);
  }

  run(first: number, sinks: readonly Sink[]): void {
    const { plan, kernel } = this;
    const { memory, signals } = kernel;
    const controls = sinks.map((_, lane) => controller(plan, () => this.stateOf(lane)));
    const listeners = sinks.map(({ record }, lane): Sink["record"] =>
      controls[lane]
        ? (time, values) => [controls[lane]!.remember, record].forEach((listen) => listen?.(time, values))
        : record,
    );
    const reporting = plan.ostensible !== undefined || listeners.some(Boolean);
    for (const lane of [0, 1]) this.setState(lane, plan.initial);
    this.logWeights.fill(0);
    sinks.forEach((sink) => sink.sample(0, plan.initial, 0));
    for (let [sample, index] = [1, 0]; sample < plan.times.length; sample++) {
      const [start, stop] = [plan.times[sample - 1]!, plan.times[sample]!];
      const count = stepsIn(stop - start, plan.step!);
      const dt = (stop - start) / count;
      for (let done = 0; done < count;) {
        const from = index & 1;
        const to = from + Math.min(controls[0] ? 1 : tapeLength, count - done);
        const offset = done - from;
        const middle = (place: number): number => start + (offset + place + 0.5) * dt;
        const endOf = (place: number): number =>
          offset + place + 1 < count ? start + (offset + place + 1) * dt : stop;
        this.drawNoise(first, index, to);
        for (let lane = 0; lane < 2; lane++) {
          controls[lane]?.decide(start + done * dt);
          for (const [signal, tape] of signals) {
            for (let place = from, at = tape / 8 + 2 * from + lane; place < to; place++, at += 2)
              memory[at] = lane === 0 || controls[1] ? signal(middle(place)) : memory[at - 1]!;
          }
        }
        for (let place = from; place < to; place++) {
          const reached = kernel.exports["run"]!(place, to, dt, index - from);
          for (; reporting && place < reached; place++)
            for (let lane = 0; lane < sinks.length; lane++) this.report(lane, place, dt, endOf(place), listeners[lane]);
          if ((place = reached) === to) break;
          const clicks = [0, 1].map((lane) => this.takeClick(lane, place, middle(place), dt));
          kernel.exports["run"]!(place, place + 1, dt, index - from);
          sinks.forEach((_, lane) => {
            const rate = clicks[lane]! < 0 ? 1 : this.counters.click(clicks[lane]!, this.stateOf(lane), middle(place));
            if (clicks[lane]! >= 0) this.setState(lane, this.shown);
            this.report(lane, place, dt, endOf(place), listeners[lane], clicks[lane], rate);
          });
        }
        done += to - from;
        index += to - from;
      }
      sinks.forEach((sink, lane) => sink.sample(sample, this.stateOf(lane), this.logWeights[lane]!));
    }
  }
}

/** The fastest engine for a plan. */
export function tunedEngine(plan: Plan): Engine {
  if (plan.step === undefined) return waitingEngine(plan);
  const { generator, initial, options, ostensible } = plan;
  const kernel = kernelFor(options.method ?? "rouchon", generator, initial.length, ostensible);
  return kernel ? new KernelEngine(plan, kernel) : fixedStepEngine(plan);
}
