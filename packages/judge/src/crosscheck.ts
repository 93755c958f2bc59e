// Holds a master equation against the solvers: its right side, evaluated at random matrices, must be their step.
import { step, type Claim, type CoreTerm } from "@qderive/meaning/core";
import {
  allJumps,
  densityMatrix,
  Filter,
  generatorOf,
  InputError,
  lindbladRate,
  Matrix as SolverMatrix,
  unravel,
  type Channel,
  type System,
} from "@qderive/numeric/internal";
import type { Obstacle } from "./findings.js";
import { AbstainError, arithmetic, DomainError, withArithmetic } from "./numeric/arithmetic.js";
import { NumericEvaluator, type Values } from "./numeric/evaluate.js";
import { Matrix } from "./numeric/matrix.js";
import { drawPoint } from "./numeric/points.js";
import { sizesFor } from "./numeric/sizes.js";
import { Space } from "./numeric/space.js";
import { scalar } from "./numeric/tensor.js";

/** The system that a `solver` directive describes, with each quantity as the index of a term. */
export interface SolverSetup {
  readonly state: number;
  readonly hamiltonian?: number;
  readonly channels: readonly ({ readonly detect?: Channel["detect"] } & Partial<
    Record<
      "operator" | "efficiency" | "phase" | "feedback" | "ostensible" | "number" | "squeezing" | "amplitude",
      number
    >
  >)[];
}

/** How a master equation compares with one step of a solver. */
export interface Comparison {
  /** The solver's detector. Without one it is the master equation. */
  readonly detect?: Channel["detect"];
  readonly linear: boolean;
  /** The largest difference in the drift, a noise term or a jump. */
  readonly difference: number;
  readonly agrees: boolean;
}

/** The step is 2^−26: small enough that terms beyond first order are below the tolerance, and large enough for doubles. */
const HALF_BITS = 13;
const TOLERANCE = 1e-4;

function compare(claim: Claim, terms: readonly CoreTerm[], setup: SolverSetup, seed: number): Comparison {
  const sizes = sizesFor(claim, 0);
  const space = new Space(claim.layout, sizes, 0);
  const point = drawPoint(claim, sizes, seed, { attempt: 0, decades: 0 });
  arithmetic.bits = 320;
  const evaluator = new NumericEvaluator(space, point, { approach: 40, nodes: 3, integralBits: 64, level: 0 });
  const [root, dt] = [2 ** -HALF_BITS, 4 ** -HALF_BITS];
  const base = evaluator.root.with([step, scalar(Matrix.double(dt))]);
  const { rows: factors } = evaluator.value(terms[setup.state]!, base);
  const valueOf = (term: CoreTerm, values: Values): SolverMatrix => {
    const value = evaluator.value(term, values);
    const { matrix } = space.algebra.extend(
      value,
      factors.filter((factor) => !value.rows.includes(factor)),
    );
    return SolverMatrix.from(matrix.toDoubles().map((row) => row.map(([re, im]) => ({ re, im }))));
  };
  const operator = (at?: number): SolverMatrix | undefined =>
    at === undefined ? undefined : valueOf(terms[at]!, base);
  const number = (at?: number): { re: number; im: number } | undefined => operator(at)?.get(0, 0);
  const channels = setup.channels.map((own): Channel => ({
    operator: operator(own.operator)!,
    detect: own.detect,
    efficiency: number(own.efficiency)?.re,
    phase: number(own.phase)?.re,
    feedback: operator(own.feedback),
    bath: { number: number(own.number)?.re, squeezing: number(own.squeezing), amplitude: number(own.amplitude) },
  }));
  const system: System = { hamiltonian: operator(setup.hamiltonian), channels };
  const state = operator(setup.state)!;
  const conclude = (gaps: readonly SolverMatrix[], detect?: Channel["detect"], linear = false): Comparison => {
    const difference = Math.max(...gaps.map((gap) => gap.norm()));
    return { detect, linear, difference, agrees: difference < TOLERANCE };
  };

  const [wieners, counters] = ["wiener", "poisson"].map((kind) =>
    [...claim.right.free].filter((variable) => variable.kind === kind).sort((a, b) => a.id - b.id),
  );
  if (wieners!.length + counters!.length === 0) {
    const generator = generatorOf(unravel(system, state.rows, 0, 0));
    const rate = new Float64Array(2 * state.rows ** 2);
    lindbladRate(generator.decay, allJumps(generator), false)(0, state.toDense(), rate);
    const right = valueOf(claim.right, base).scale(claim.right.free.has(step) ? 1 / dt : 1);
    return conclude([right.minus(SolverMatrix.fromDense(state.rows, state.rows, rate))]);
  }

  const weight = state.columns === 1 ? 1 : state.trace().re;
  const ostensible = number(setup.channels[0]?.ostensible)?.re;
  const gapAt = (signs: readonly number[], clicked: number): SolverMatrix => {
    const follower = new Filter(system, {
      initial: state.scale(1 / weight),
      method: "rouchon",
      densityMatrix: state.columns > 1,
    });
    const { records } = follower.unravelled;
    if (records.currents.length !== signs.length || records.counters.length !== counters!.length)
      throw new AbstainError({ code: "other-records" });
    const [record, means] = [new Float64Array(records.names.length), follower.rates()];
    records.write(
      signs.map((sign) => sign * root),
      0,
      record,
    );
    for (const position of records.currents) record[position]! += means[position]! * dt;
    if (clicked >= 0) record[records.counters[clicked]!] = 1;
    follower.step(dt, record);
    const logOstensible =
      ostensible === undefined
        ? follower.logLikelihood
        : signs.length
          ? ostensible * (record[0]! - (ostensible * dt) / 2)
          : clicked >= 0
            ? Math.log(ostensible)
            : -ostensible * dt;
    const after = (state.columns === 1 ? follower.state : densityMatrix(follower.state)).scale(
      weight * Math.exp(follower.logLikelihood - logOstensible),
    );
    const values = base.with(
      ...wieners!.map((wiener, at) => [wiener, scalar(Matrix.double(signs[at]! * root))] as const),
      ...counters!.map((counter, at) => [counter, scalar(Matrix.ratio(Number(at === clicked)))] as const),
    );
    return valueOf(claim.right, values).minus(after.minus(state));
  };
  // With dw = ±√dt Itô's rule holds exactly. The mean over the signs is the drift, and the part along each is its noise.
  const choices = wieners!.reduce<number[][]>(
    (partial) =>
      partial.flatMap((signs) => [
        [...signs, 1],
        [...signs, -1],
      ]),
    [[]],
  );
  const gaps = choices.map((signs) => gapAt(signs, -1));
  const average = (factor: (at: number) => number): SolverMatrix =>
    gaps.map((gap, at) => gap.scale(factor(at) / gaps.length)).reduce((a, b) => a.plus(b));
  const tests = [
    average(() => 1 / dt),
    ...wieners!.map((_, j) => average((at) => choices[at]![j]! / root)),
    ...counters!.map((_, at) =>
      gapAt(
        wieners!.map(() => 0),
        at,
      ),
    ),
  ];
  return conclude(tests, setup.channels.find(({ detect }) => detect)?.detect, ostensible !== undefined);
}

/** The comparison, or why the solver cannot be run. */
export function crosscheck(
  claim: Claim,
  terms: readonly CoreTerm[],
  setup: SolverSetup,
  seed: number,
): Comparison | Obstacle {
  try {
    return withArithmetic(() => compare(claim, terms, setup, seed));
  } catch (error) {
    if (error instanceof InputError) return { code: "library", message: error.message };
    if (error instanceof AbstainError || error instanceof DomainError) return error.obstacle;
    throw error;
  }
}
