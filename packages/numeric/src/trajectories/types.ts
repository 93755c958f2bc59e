import type { Matrix, MatrixLike } from "../linear/matrix.js";
import type { Observables, Observed } from "../observe.js";
import type { StepMethod } from "./stepper.js";

/** What was measured: for each step its end, and the dy or dN of each record over it. */
export interface MeasurementRecord {
  readonly times: readonly number[];
  /** One list for each record, in the order of the channels. */
  readonly values: readonly (readonly number[])[];
}

/** What a controller may look at before a step. */
export interface ControlContext {
  readonly time: number;
  /** The real part of ⟨A⟩ in the conditional state. */
  mean(operator: Matrix): number;
  state(): Matrix;
  /** This trajectory's record so far. It starts empty. */
  readonly record: MeasurementRecord;
}

/** State-based feedback: the Hamiltonian Σ uₖ Fₖ is added during each step. */
export interface Control {
  /** The Hermitian Fₖ. */
  readonly operators: readonly MatrixLike[];
  /** The uₖ for the coming step. */
  amplitudes(context: ControlContext): ArrayLike<number>;
}

export interface SimulateOptions {
  /** A ket or a density matrix, at the first time. */
  readonly initial: MatrixLike;
  readonly times: ArrayLike<number>;
  readonly observe?: Observables;
  /** The default is 100. */
  readonly trajectories?: number;
  /** Below 2³². The default is 1. */
  readonly seed?: number;
  /** The longest step of a fixed-step method. The default is a hundredth of the system's shortest time scale. */
  readonly step?: number;
  /** Without it, a system that only counts photons uses waiting times, and any other Rouchon's map. */
  readonly method?: StepMethod | "collision";
  /** For waiting times: the error allowed in one step. The default is 10⁻⁶. */
  readonly tolerance?: number;
  /** Keep a density matrix even where a ket would do. */
  readonly densityMatrix?: boolean;
  /**
   * Linear trajectories: records are drawn from an ostensible distribution, and each state is weighted by its likelihood.
   * For each record, `ostensible` is the mean of dy/dt (default 0) or the rate of clicks (default 1).
   */
  readonly linear?: boolean | { readonly ostensible: readonly number[] };
  readonly control?: Control;
  /** What to keep of each trajectory. With any of these, its observables are kept too. */
  readonly keep?: { readonly observables?: boolean; readonly records?: boolean; readonly states?: boolean };
  /** Called with the share of the work that is done. */
  readonly onProgress?: (share: number) => void;
}

export interface Trajectory {
  readonly observables: Record<string, Observed>;
  /** Normalised; kets where the state stays pure. */
  readonly states?: Matrix[];
  readonly record?: MeasurementRecord;
  /** For linear trajectories, the logarithm of the weight at each time. */
  readonly logWeights?: number[];
}

export interface Ensemble {
  readonly times: number[];
  readonly observables: Record<string, Observed>;
  /** The name of each record: dy1, dN2, … */
  readonly records: string[];
  readonly warnings: string[];
  readonly trajectories?: Trajectory[];
}

/** Receives a trajectory as it is computed. The arrays are reused. */
export interface Sink {
  sample(index: number, state: Float64Array, logWeight: number): void;
  readonly record?: (time: number, values: Float64Array) => void;
}

/** Computes the trajectories from `first` on, one for each sink. */
export interface Engine {
  /** How many it takes at once. */
  readonly lanes: number;
  run(first: number, sinks: readonly Sink[]): void;
}
