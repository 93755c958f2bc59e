// Integrates the derived moment equations. No Hilbert space is built, so the number of levels costs nothing.
import {
  expectation,
  findLandmarks,
  Integrator,
  normalAt,
  plainFlow,
  show,
  SolverError,
  Tally,
  uniformAt,
  type Matrix,
  type Observed,
} from "@qderive/numeric/internal";
import { adjoint, type Letter, type Scalar } from "@qderive/symbolic/internal";
import { written, type Model } from "../model.js";
import { initialOf, initialState, partsOf } from "../problem.js";
import { multiply, real, type Pair } from "../scalars.js";
import { withAlgebra } from "./derive.js";
import { Moments, type Moment } from "./moments.js";
import { dynamicsOf, effectiveOf } from "./ports.js";
import type { ExactSystem } from "./exact.js";
import { Symbols } from "./symbols.js";
import { valueAt } from "./values.js";

export interface MomentOptions {
  /** Cumulants above this order are set to zero. */
  readonly order: number;
  readonly times: readonly number[];
  /** Without it, the averaged equations are solved. */
  readonly trajectories?: number;
  readonly seed?: number;
  readonly onProgress?: (share: number) => void;
}

/** Writes its value, as two numbers, at `into`. The state holds the real and imaginary part of each moment. */
type Compiled = (time: number, state: Float64Array, out: Float64Array, into: number) => void;

interface CompiledSystem {
  readonly initial: Float64Array;
  readonly drift: readonly Compiled[];
  /** For each current, and then for each moment. */
  readonly noise: readonly (readonly Compiled[])[];
  readonly jumps: readonly { readonly rate: Compiled; readonly weighted: readonly Compiled[] }[];
  readonly observed: readonly { readonly name: string; readonly hermitian: boolean; readonly value: Compiled }[];
  readonly symbols: Symbols;
  readonly warnings: string[];
}

const [mostEquations, tolerance] = [5000, 1e-9];

/** The mean of a†ᵐaⁿ, of J₊ˡJ_zᵐJ₋ⁿ or of a Pauli matrix, in a system's initial state. */
function initialMeans(
  model: Model,
  system: ExactSystem,
  warn: (text: string) => void,
): (powers: readonly number[]) => Pair {
  const { form, field } = initialOf(model, system.name) ?? {};
  const repeated = <Item>(item: Item, count = 0): Item[] => Array<Item>(count).fill(item);
  if (system.kind === "boson" && form === "coherent") {
    const { re, im } = model.number(written(field!));
    return ([m, n]) => [...repeated({ re, im: -im }, m), ...repeated({ re, im }, n)].reduce(multiply);
  }
  const state = initialState(model, system, warn);
  if (system.kind === "boson" && form === "thermal") {
    const number = model.real(written(field!));
    return ([m, n]) => real(m === n ? repeated(number, m).reduce((all, own, at) => all * own * (at + 1), 1) : 0);
  }
  const parts = partsOf(system);
  const lowering = parts[""]!;
  return (powers) => {
    const generators =
      system.kind === "spin" ? [lowering.dagger(), parts["z"]!, lowering] : [lowering.dagger(), lowering];
    const [first, ...rest]: Matrix[] =
      system.kind === "qubit"
        ? [parts["xyz"[powers[0]! - 1]!]!]
        : generators.flatMap((own, at) => repeated(own, powers[at]));
    return expectation(first!.times(...rest), state);
  };
}

function compile(model: Model, order: number, averaged: boolean): CompiledSystem {
  const symbols = new Symbols(model, false);
  const effective = effectiveOf(dynamicsOf(symbols));
  const moments = new Moments(effective);
  const observed = model.observe.map(([name, given]) => ({ name, operator: symbols.of(given).operator }));
  const means = observed.map(({ operator }) => moments.mean(operator));
  const { equations } = moments.hierarchy(means, { order, most: mostEquations, averaged });
  const places = new Map(equations.map(({ moment }, at) => [moment, 2 * at]));
  const compiled = (polynomial: Scalar): Compiled => {
    const terms = moments.terms(moments.cut(polynomial, order)).map(({ moments: product, coefficient }) => ({
      coefficient,
      varies: symbols.varies(coefficient),
      value: valueAt(coefficient, symbols.values),
      places: product.map((moment) => places.get(moments.representative(moment))!),
      signs: product.map((moment) => (moments.representative(moment) === moment ? 1 : -1)),
    }));
    return (time, state, out, into) => {
      let [sumRe, sumIm] = [0, 0];
      for (const term of terms) {
        let { re, im } = term.varies ? valueAt(term.coefficient, symbols.values, time) : term.value;
        for (let k = 0; k < term.places.length; k++) {
          const x = state[term.places[k]!]!;
          const y = term.signs[k]! * state[term.places[k]! + 1]!;
          const next = re * x - im * y;
          im = re * y + im * x;
          re = next;
        }
        sumRe += re;
        sumIm += im;
      }
      out[into] = sumRe;
      out[into + 1] = sumIm;
    };
  };
  const warnings: string[] = [];
  const starts = new Map(
    symbols.systems.map((own) => [own.algebra.name, initialMeans(model, own, (text) => warnings.push(text))]),
  );
  const start = ({ operator }: Moment): Pair =>
    (operator.allLetters as (Letter & { kind: "mode" })[])
      .map(({ system, powers }) => starts.get(system.name)!(powers))
      .reduce(multiply);
  const watched = averaged || equations.length === 0 ? undefined : equations[0]!;
  return {
    initial: Float64Array.from(equations.map(({ moment }) => start(moment)).flatMap(({ re, im }) => [re, im])),
    drift: equations.map(({ drift }) => compiled(drift)),
    noise: (watched?.noise ?? []).map((_, k) => equations.map(({ noise }) => compiled(noise[k]!))),
    jumps: (watched?.jumps ?? []).map(({ rate }, k) => ({
      rate: compiled(rate),
      weighted: equations.map(({ jumps }) => compiled(jumps[k]!.weighted)),
    })),
    observed: observed.map(({ name, operator }, at) => ({
      name,
      hermitian: operator.minus(adjoint(operator)).isZero,
      value: compiled(means[at]!),
    })),
    symbols,
    warnings,
  };
}

function evaluate(all: readonly Compiled[], time: number, state: Float64Array, out: Float64Array): void {
  for (let at = 0; at < all.length; at++) all[at]!(time, state, out, 2 * at);
}

type Sample = (index: number, state: Float64Array) => void;

function solveAveraged({ initial, drift, symbols }: CompiledSystem, times: readonly number[], sample: Sample): void {
  // A last entry of 1 gives the tolerance a scale where all moments vanish.
  const flow = plainFlow(initial.length + 1, (time, state, out) => evaluate(drift, time, state, out));
  const integrator = new Integrator(
    flow,
    tolerance,
    findLandmarks([...new Set(symbols.signals)], times[0]!, times.at(-1)!),
  );
  integrator.reset(times[0]!, Float64Array.of(...initial, 1));
  times.forEach((time, index) => {
    integrator.advance(time);
    sample(index, integrator.state);
  });
}

/** Euler–Maruyama, with at most one click in a step. */
function solveConditional(
  system: CompiledSystem,
  times: readonly number[],
  step: number,
  seed: number,
  trajectory: number,
  sample: Sample,
): void {
  const state = system.initial.slice();
  const [next, slope, rate] = [state.slice(), state.slice(), new Float64Array(2)];
  let count = 0;
  const advance = (time: number, dt: number): void => {
    evaluate(system.drift, time, state, slope);
    for (let at = 0; at < state.length; at++) next[at] = state[at]! + slope[at]! * dt;
    system.noise.forEach((noise, k) => {
      const dw = normalAt(seed, trajectory, k + 1, count) * Math.sqrt(dt);
      evaluate(noise, time, state, slope);
      for (let at = 0; at < state.length; at++) next[at]! += slope[at]! * dw;
    });
    let chance = uniformAt(seed, trajectory, 0, count++);
    for (const jump of system.jumps) {
      jump.rate(time, state, rate, 0);
      evaluate(jump.weighted, time, state, slope);
      if ((chance -= Math.max(0, rate[0]!) * dt) < 0) return state.set(slope.map((value) => value / rate[0]!));
      for (let at = 0; at < state.length; at++) next[at]! -= (slope[at]! - rate[0]! * state[at]!) * dt;
    }
    state.set(next);
  };
  times.forEach((time, index) => {
    const from = times[index - 1] ?? time;
    const steps = Math.ceil((time - from) / step - 1e-9);
    for (let k = 0; k < steps; k++) advance(from + ((time - from) * k) / steps, (time - from) / steps);
    if (!state.every((value) => Math.abs(value) < 1e100))
      throw new SolverError(
        `the moments of trajectory ${trajectory} diverge before t = ${show(time)}; shorten the step, or try another order`,
      );
    sample(index, state);
  });
}

/** The observables of a model, from its moment equations cut at an order. */
export function simulateMoments(
  model: Model,
  { order, times, trajectories, seed = 1, onProgress }: MomentOptions,
): { times: readonly number[]; observables: Record<string, Observed>; warnings: string[] } {
  const system = withAlgebra(model, order, () => compile(model, order, trajectories === undefined));
  const values = system.observed.map(({ value }) => value);
  const row = new Float64Array(2 * values.length);
  const tally = new Tally(times.length * row.length);
  const sample: Sample = (index, state) => {
    evaluate(values, times[index]!, state, row);
    row.forEach((value, column) => tally.add(index * row.length + column, value));
  };
  const step = model.step ?? times.at(-1)! / 10_000;
  while (tally.count < (trajectories ?? 1)) {
    if (trajectories === undefined) solveAveraged(system, times, sample);
    else solveConditional(system, times, step, seed, tally.count, sample);
    tally.count++;
    onProgress?.(tally.count / (trajectories ?? 1));
  }
  const column = (at: number): Observed => tally.column(row.length, at);
  const observables = system.observed.map(({ name, hermitian }, at) => [
    name,
    { ...column(2 * at), ...(!hermitian && { imaginary: column(2 * at + 1) }) },
  ]);
  return { times, observables: Object.fromEntries(observables), warnings: system.warnings };
}
