// The Dormand–Prince 5(4) method, with error control and its continuous extension.
import { positive, SolverError } from "../checks.js";

/** dy/dt = f(t, y), with the vector operations that the method needs. */
export interface Flow {
  /** Nine vectors: seven slopes, the state and a trial state. */
  readonly vectors: readonly Float64Array[];
  /** vectors[into] = f(time, vectors[from]). */
  rate(time: number, from: number, into: number): void;
  /** vectors[TRIAL] = vectors[STATE] + step · Σₖ tableau[stage][k] · vectors[k]. */
  combine(stage: number, step: number): void;
  /** The squared length of Σₖ errorWeights[k] · vectors[k], over that of the trial state. */
  error(): number;
  /** Where f does not depend on time: all stages of a step, and then `error`, in one call. */
  readonly stages?: (step: number) => number;
}

export const [STATE, TRIAL] = [7, 8];
export const tableau = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
export const errorWeights = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
const nodes = [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const denseWeights = [
  -12715105075 / 11282082432,
  0,
  87487479700 / 32700410799,
  -10690763975 / 1880347072,
  701980252875 / 199316789632,
  -1453857185 / 822651844,
  69997945 / 29380423,
];

/** A flow on plain arrays. */
export function plainFlow(length: number, rate: (time: number, y: Float64Array, out: Float64Array) => void): Flow {
  const vectors = Array.from({ length: 9 }, () => new Float64Array(length));
  const [state, trial] = [vectors[STATE]!, vectors[TRIAL]!];
  return {
    vectors,
    rate: (time, from, into) => rate(time, vectors[from]!, vectors[into]!.fill(0)),
    combine(stage, step) {
      trial.set(state);
      for (let k = 0; k <= stage; k++)
        for (let at = 0, weight = step * tableau[stage]![k]!, slope = vectors[k]!; at < length; at++)
          trial[at]! += weight * slope[at]!;
    },
    error() {
      let error = 0;
      let size = 1e-300;
      for (let at = 0; at < length; at++) {
        let part = 0;
        for (let k = 0; k < 7; k++) part += errorWeights[k]! * vectors[k]![at]!;
        error += part * part;
        size += trial[at]! * trial[at]!;
      }
      return error / size;
    },
  };
}

export class Integrator {
  time = 0;
  /** The length of the step that `attempt` last took. */
  taken = 0;
  private proposal = Infinity;
  private previousLog = 0;
  private fresh = false;
  private end = 0;
  private nextLandmark = 0;
  readonly state: Float64Array;
  readonly trial: Float64Array;

  /** `tolerance` bounds the error of a step, relative to the length of the state. */
  constructor(
    private readonly flow: Flow,
    private readonly tolerance: number,
    private landmarks: readonly number[] = [],
  ) {
    positive(tolerance, ["tolerance"]);
    [this.state, this.trial] = [flow.vectors[STATE]!, flow.vectors[TRIAL]!];
  }

  /** Starts again, with no memory of earlier steps. */
  reset(time: number, state: Float64Array, landmarks = this.landmarks): void {
    this.state.set(state);
    [this.time, this.proposal, this.previousLog, this.nextLandmark, this.fresh, this.landmarks] = [
      time,
      Infinity,
      0,
      0,
      false,
      landmarks,
    ];
  }

  /** To be called after the state was changed from outside. */
  moved(time: number): void {
    this.time = time;
    this.fresh = false;
  }

  /** Finds a step towards `target` that meets the tolerance, and leaves its end in `trial`. */
  attempt(target: number): void {
    const { flow, landmarks, time } = this;
    const close = 1e-13 * Math.max(Math.abs(time), Math.abs(target));
    while (this.nextLandmark < landmarks.length && landmarks[this.nextLandmark]! <= time + close) {
      this.nextLandmark++;
      this.fresh = false;
    }
    const landmark = landmarks[this.nextLandmark] ?? Infinity;
    const stop = landmark < target - close ? landmark : target;
    // A coefficient may jump at either end, so it is read just inside.
    const inset = Math.min(2 * close + 1e-300, (stop - time) / 4);
    if (!this.fresh) flow.rate(time + inset, STATE, 0);
    this.fresh = true;
    for (;;) {
      const step = Math.min(this.proposal, stop - time);
      for (let stage = 0; !flow.stages && stage < 6; stage++) {
        flow.combine(stage, step);
        flow.rate(Math.min(time + Math.max(inset, nodes[stage]! * step), stop - inset), TRIAL, stage + 1);
      }
      const error = (step * Math.sqrt(flow.stages ? flow.stages(step) : flow.error())) / this.tolerance;
      if (error <= 1) {
        // A proportional–integral controller, which does not ring where stability limits the step.
        const logError = Math.log(Math.max(error, 1e-10));
        const grown = step * Math.min(5, 0.9 * Math.exp(0.04 * this.previousLog - 0.17 * logError));
        this.proposal = step < this.proposal && this.proposal < Infinity ? Math.max(this.proposal, grown) : grown;
        this.previousLog = Math.max(logError, Math.log(1e-4));
        this.taken = step;
        this.end = step === stop - time ? stop : time + step;
        return;
      }
      this.proposal = step * (error < 1e5 ? 0.9 * error ** -0.2 : 0.1);
      if (this.proposal < 1e-15 * Math.abs(time) + 1e-200)
        throw new SolverError(`the step shrank to nothing at t = ${time}; a coefficient may be singular there`);
    }
  }

  /** Moves to the end of the attempted step. */
  accept(): void {
    this.state.set(this.trial);
    this.flow.vectors[0]!.set(this.flow.vectors[6]!);
    this.time = this.end;
  }

  advance(target: number): void {
    while (this.time < target) {
      this.attempt(target);
      this.accept();
    }
  }

  /** The state at this share of the attempted step, to fourth order. */
  interpolate(share: number, out: Float64Array): void {
    const { vectors } = this.flow;
    const rest = 1 - share;
    const chord = share * (1 + rest * (2 * share - 1));
    const { state, trial } = this;
    const weight = (k: number, end: number): number =>
      this.taken * share * rest * (share * rest * denseWeights[k]! + end);
    // Slope 1 has no weight.
    const [w0, w2, w3, w4, w5, w6] = [
      weight(0, rest),
      weight(2, 0),
      weight(3, 0),
      weight(4, 0),
      weight(5, 0),
      weight(6, -share),
    ];
    const [k0, k2, k3, k4, k5, k6] = [vectors[0]!, vectors[2]!, vectors[3]!, vectors[4]!, vectors[5]!, vectors[6]!];
    for (let at = 0; at < out.length; at++)
      out[at] =
        state[at]! +
        chord * (trial[at]! - state[at]!) +
        (w0 * k0[at]! + w2 * k2[at]! + w3 * k3[at]!) +
        (w4 * k4[at]! + w5 * k5[at]! + w6 * k6[at]!);
  }
}
