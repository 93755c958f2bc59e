import { increasing } from "../checks.js";
import { hermitianParts, I, Matrix, square, type MatrixLike } from "../linear/matrix.js";
import { Observer, type Observables, type Observed } from "../observe.js";
import { densityMatrix, physicalState } from "../states.js";
import { allJumps, generatorOf, unravel, type System } from "../system.js";
import { Integrator } from "../time/integrator.js";
import { stateMatrix } from "../time/sampled.js";
import { lindbladFlow } from "./flow.js";

export interface EvolveOptions {
  /** A ket or a density matrix, at the first time. */
  readonly initial: MatrixLike;
  readonly times: ArrayLike<number>;
  readonly observe?: Observables;
  /** Also return the density matrix at each time. */
  readonly keepStates?: boolean;
  /** The error allowed in one step, relative to the state. The default is 10⁻⁸. */
  readonly tolerance?: number;
  /** Called with the share of the work that is done. */
  readonly onProgress?: (share: number) => void;
}

export interface Evolution {
  readonly times: number[];
  readonly observables: Record<string, Observed>;
  readonly states?: Matrix[];
}

function integrate<Sample>(
  system: System,
  start: Matrix,
  times: readonly number[],
  { tolerance = 1e-8, onProgress }: Partial<EvolveOptions>,
  sample: (time: number, state: Float64Array) => Sample,
): Sample[] {
  const [first, last] = [times[0]!, times.at(-1)!];
  const unravelled = unravel(system, start.rows, first, last);
  const generator = generatorOf(unravelled);
  const pure = start.columns === 1 && allJumps(generator).length === 0;
  const integrator = new Integrator(
    lindbladFlow(generator.decay, allJumps(generator), pure),
    tolerance,
    unravelled.landmarks,
  );
  integrator.reset(first, (pure ? start : densityMatrix(start)).toDense());
  return times.map((time) => {
    while (integrator.time < time) {
      integrator.attempt(time);
      integrator.accept();
      onProgress?.((integrator.time - first) / (last - first));
    }
    return sample(time, integrator.state);
  });
}

/**
 * dρ/dt = −i[H, ρ] + Σ 𝒟[L]ρ, the average over all records, with the terms of any bath and feedback.
 * The step adapts to the tolerance.
 */
export function evolve(system: System, options: EvolveOptions): Evolution {
  const times = increasing(options.times, ["times"]);
  const { rows: size } = Matrix.from(options.initial, ["initial"]);
  const observer = new Observer(options.observe ?? {}, size);
  const samples = integrate(
    system,
    physicalState(options.initial, size, ["initial"]),
    times,
    options,
    (time, state) => ({
      row: observer.read(time, state),
      state: options.keepStates ? densityMatrix(stateMatrix(state, size)) : undefined,
    }),
  );
  return {
    times,
    observables: observer.exact(samples.map(({ row }) => row)),
    ...(options.keepStates && { states: samples.map(({ state }) => state!) }),
  };
}

/** The same equation for any operator in place of ρ. It need not be Hermitian, and is never normalised. */
export function propagate(
  system: System,
  operator: MatrixLike,
  times: ArrayLike<number>,
  options: { tolerance?: number } = {},
): Matrix[] {
  const { tolerance } = options;
  const [start, list] = [square(operator, ["operator"]), increasing(times, ["times"])];
  const [real, imaginary] = hermitianParts(start).map((part) =>
    integrate(system, part, list, { tolerance }, (_, state) => stateMatrix(state, start.rows)),
  );
  return real!.map((part, at) => part.plus(imaginary![at]!.scale(I)));
}
