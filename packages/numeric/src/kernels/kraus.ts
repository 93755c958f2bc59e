// Rouchon's map, compiled for one system. It takes a run of steps for two trajectories, and stops before a step with a click.
import { allJumps, type Generator } from "../system.js";
import type { Signal, VaryingTerm } from "../time/varying.js";
import { krausTerms } from "../trajectories/kraus.js";
import { defineNoise, noiseOverrun } from "./noise.js";
import { countEntries, patternOf } from "./pattern.js";
import { StateCode, type Rows, type Value } from "./sandwich.js";
import {
  Assembly,
  call,
  canCompile,
  F64,
  get,
  I32,
  int,
  leave,
  pair,
  set,
  total,
  V128,
  when,
  type Body,
  type Code,
  type Exports,
} from "./wasm.js";

/** The most steps in one run. A tape holds a value for each lane at each of them, and one spare pair. */
export const tapeLength = 256;

export interface KrausKernel {
  /** `run(first, end, dt, index)` takes the steps at those places of the tapes, and returns where it stopped. */
  readonly exports: Exports;
  readonly memory: Float64Array;
  readonly state: StateCode;
  /** Addresses of the tapes that it reads: standard normal noise, uniform numbers for clicks, and coefficients. */
  readonly noise: readonly number[];
  readonly levels: number;
  readonly signals: ReadonlyMap<Signal, number>;
  /** Addresses of the tapes that it writes: the normalised currents, and each step's likelihood ratio. */
  readonly currents: readonly number[];
  readonly ratios: number;
  /** The address of the state's present weight. */
  readonly weight: number;
}

type Ostensible = { currents: Float64Array; counters: readonly number[] };

/** The kernel for states of this length, if there is one. The methods that are only for comparison stay in plain TypeScript. */
export function kernelFor(
  method: string,
  generator: Generator,
  length: number,
  ostensible?: Ostensible,
): KrausKernel | undefined {
  const pure = length === 2 * generator.size;
  if (method !== "rouchon" && !(pure && (method === "euler" || method === "milstein"))) return undefined;
  const entries = countEntries([...krausTerms(generator, true), ...allJumps(generator).flatMap(({ terms }) => terms)]);
  return canCompile(entries, 16 * length * (2 + generator.lost.length))
    ? compileKraus(generator, pure, method !== "euler", ostensible)
    : undefined;
}

/**
 * ρ → (MρM† + Σ DρD† dt)/Tr ρ over the lost operators D, or ψ → Mψ/‖ψ‖, with
 * M = 1 − K dt + Σ Cⱼ dyⱼ + ½ Σ CⱼCₖ (dyⱼ dyₖ − δⱼₖ dt) and dyⱼ = ⟨Cⱼ + Cⱼ†⟩ dt + √dt zⱼ for standard normal zⱼ.
 * The last sum needs `secondOrder`. The new weight, Tr ρ or ‖ψ‖², is the step's likelihood ratio. A run stops where a
 * uniform number falls below Σ ⟨J†J⟩ dt over the counted operators J. Ostensible means and rates replace the state's own.
 */
function compileKraus(generator: Generator, pure: boolean, secondOrder: boolean, ostensible?: Ostensible): KrausKernel {
  const { size } = generator;
  const assembly = new Assembly();
  const state = new StateCode(assembly, size, pure);
  const tape = (): number => assembly.reserve(16 * (tapeLength + 2 + noiseOverrun));
  const cell = (): number => assembly.reserve(16);
  const [noise, currents, levels, ratios] = [
    generator.currents.map(tape),
    generator.currents.map(tape),
    tape(),
    tape(),
  ];
  const [weight, dtCell, scale, lostScale] = [cell(), cell(), cell(), cell()];
  const signals = new Map<Signal, number>();
  const one = assembly.constant(1);
  const preparations: Code[] = [];
  defineNoise(assembly, "normals", true);
  defineNoise(assembly, "uniforms", false);
  const flush = assembly.define(undefined, [], [], (body) => state.flush(body));

  /** Appends to `code` the storing of a value in a cell of its own, and gives the code that reads it. */
  const throughCell = (code: Code[], value: Code): Code => {
    const address = cell();
    code.push(pair.store(address, value));
    return pair.load(address);
  };

  /** An operator's entries. What changes from step to step is computed here in `body`, and the rest once for a run. */
  const rowsOf = (body: Body, at: Code, terms: readonly (VaryingTerm & { noise?: Code; slow?: boolean })[]): Rows => {
    const factors = terms.map(({ weight: signal, noise: own, slow }) => {
      if (signal && !signals.has(signal)) signals.set(signal, tape());
      const parts = [signal && pair.load(signals.get(signal)!, at), own, slow ? pair.load(dtCell) : undefined].filter(
        (part) => part !== undefined,
      );
      const code = parts.length ? parts.reduce((a, b) => pair.mul(a, b)) : undefined;
      return signal || own ? { code: body.keep(code!), changes: true } : { code, changes: false };
    });
    const part = (shares: readonly [number, number][]): Code | undefined => {
      const sumOf = (changes: boolean): Code | undefined =>
        total(
          shares
            .filter(([term]) => factors[term]!.changes === changes)
            .map(([term, value]) =>
              factors[term]!.code ? pair.mul(factors[term]!.code, assembly.constant(value)) : assembly.constant(value),
            ),
        );
      const [steady, changing] = [sumOf(false), sumOf(true)];
      const prepared = steady === undefined ? undefined : throughCell(preparations, steady);
      if (changing === undefined) return prepared;
      const now = prepared === undefined ? changing : pair.add(prepared, changing);
      // A small step waits on its chain of dependencies, which a trip through memory would lengthen.
      return state.isUnrolled ? body.keep(now) : throughCell(body.code, now);
    };
    return patternOf(size, terms).map((row) =>
      row.map(({ column, parts }) => ({ column, value: parts.map(part) as unknown as Value })),
    );
  };

  const steps = assembly.define(undefined, [I32, I32, I32], [I32], (body) => {
    const dt = body.keep(pair.load(dtCell));
    const root = body.keep(pair.sqrt(dt));
    const present = body.local(V128);
    body.code.push(set(present, pair.load(weight)));
    body.loop(get(0), get(1), 1, (step) => {
      const at = body.keep(int.mul(step, int.of(16)), I32);
      const inverse = body.keep(pair.div(one, get(present)));
      const perStep = body.keep(pair.mul(inverse, dt));
      if (generator.counters.length > 0) {
        const chance = ostensible
          ? pair.mul(dt, assembly.constant(ostensible.counters.reduce((a, b) => a + b)))
          : pair.mul(perStep, state.mean(rowsOf(body, at, generator.intensities.reduce((a, b) => a.plus(b)).terms)));
        body.code.push(when(pair.any(pair.less(pair.load(levels, at), chance)), leave(step)));
      }
      const dy = generator.currents.map((C, j) => {
        const signal = ostensible
          ? pair.mul(dt, assembly.constant(ostensible.currents[j]!))
          : pair.div(pair.mul(dt, state.mean(rowsOf(body, at, C.scale(2).terms))), get(present));
        const value = body.keep(pair.add(signal, pair.mul(root, pair.load(noise[j]!, at))));
        body.code.push(pair.store(currents[j]!, value, at));
        return value;
      });
      const terms = krausTerms(generator, secondOrder).map((term) => {
        if (typeof term.factor === "string") return { ...term, slow: term.factor === "dt" };
        const [j, k] = term.factor;
        return {
          ...term,
          noise: k === undefined ? dy[j]! : j === k ? pair.sub(pair.mul(dy[j]!, dy[k]!), dt) : pair.mul(dy[j]!, dy[k]!),
        };
      });
      // The state is never divided by its weight: the next step's coefficients are.
      body.code.push(pair.store(scale, pure ? pair.sqrt(inverse) : inverse), pair.store(lostScale, perStep));
      const ratio = state.apply(
        body,
        [terms, ...generator.lost.map((D) => D.terms)].map((own) => rowsOf(body, at, own)),
        [scale, ...generator.lost.map(() => lostScale)],
      );
      body.code.push(
        set(present, ratio),
        pair.store(weight, ratio),
        pair.store(ratios, ratio, at),
        when(int.isZero(int.and(int.add(step, get(2)), int.of(63))), call(flush)),
      );
    });
    body.code.push(get(1));
  });
  assembly.define("run", [I32, I32, F64, I32], [I32], (body) =>
    body.code.push(pair.store(dtCell, pair.splat(get(2))), preparations, call(steps, get(0), get(1), get(3))),
  );
  return { ...assembly.instantiate(Math.log), state, noise, levels, signals, currents, ratios, weight };
}
