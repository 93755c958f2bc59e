// Gaussian moments in time: averaged, along trajectories, and for a measured record.
import { finite, increasing, InputError, positive, show, SolverError, whole } from "../checks.js";
import { normalAt } from "../random.js";
import { Integrator, plainFlow } from "../time/integrator.js";
import { stepsIn } from "../trajectories/plan.js";
import type { MeasurementRecord } from "../trajectories/types.js";
import { closedLoop, type StateFeedback } from "./control.js";
import { physicalCovariance } from "./covariance.js";
import { Dense, type RealLike } from "./dense.js";
import { matricesOf, vectorOf, type GaussianSystem, type Matrices } from "./system.js";

export interface GaussianOptions {
  /** The default is the vacuum. */
  readonly initial?: { readonly mean?: readonly number[]; readonly covariance?: RealLike };
  readonly feedback?: StateFeedback;
}

export interface GaussianMoments {
  readonly times: number[];
  /** Each has one value for each time. */
  readonly mean: number[][];
  readonly covariance: number[][][];
  readonly conditional: number[][][];
  readonly excessNoise: number[][][];
}

function startOf({ initial = {} }: GaussianOptions, size: number): [mean: Dense, covariance: Dense] {
  return [
    vectorOf(initial.mean, size, ["initial", "mean"]),
    initial.covariance ? physicalCovariance(initial.covariance, ["initial", "covariance"], size) : Dense.identity(size),
  ];
}

function spread(drift: Dense, X: Dense): Dense {
  return drift.times(X).symmetrised().scale(2);
}

function kick({ E, B }: Matrices, sigma: Dense): Dense {
  return E.minus(sigma.times(B));
}

function riccatiRate(matrices: Matrices, sigma: Dense): Dense {
  return spread(matrices.A, sigma).plus(matrices.D).minus(kick(matrices, sigma).gram());
}

/** Integrates matrices together, each time from where the last call ended. */
function solver(start: readonly Dense[], time: number, rates: (parts: Dense[]) => Dense[]): (until: number) => Dense[] {
  const unpack = (y: Float64Array, at = 0): Dense[] =>
    start.map(({ rows, columns }) => new Dense(rows, columns, y.slice(at, (at += rows * columns))));
  const pack = (parts: readonly Dense[]): Float64Array => Float64Array.from(parts.flatMap(({ data }) => [...data]));
  const integrator = new Integrator(
    plainFlow(pack(start).length, (_, y, out) => out.set(pack(rates(unpack(y))))),
    1e-11,
  );
  integrator.reset(time, pack(start));
  return (until) => {
    integrator.advance(until);
    return unpack(integrator.state);
  };
}

/** σ_c by its Riccati equation, dΣ/dt = A′Σ + ΣA′ᵀ + (E − σ_c B)(E − σ_c B)ᵀ with A′ = A − FK, and σ_unc = σ_c + Σ. */
export function evolveGaussian(
  system: GaussianSystem,
  options: GaussianOptions & { readonly times: ArrayLike<number> },
): GaussianMoments {
  const [matrices, times] = [matricesOf(system), increasing(options.times, ["times"])];
  const drift = closedLoop(matrices, options.feedback);
  const [mean, sigma] = startOf(options, drift.rows);
  const at = solver([mean, sigma, sigma.scale(0)], times[0]!, ([r, conditional, excess]) => [
    drift.times(r!).plus(matrices.b),
    riccatiRate(matrices, conditional!),
    spread(drift, excess!).plus(kick(matrices, conditional!).gram()),
  ]);
  const samples = times.map(at) as [Dense, Dense, Dense][];
  return {
    times,
    mean: samples.map(([r]) => [...r.data]),
    covariance: samples.map(([, conditional, excess]) => conditional.plus(excess).toArray()),
    conditional: samples.map(([, conditional]) => conditional.toArray()),
    excessNoise: samples.map(([, , excess]) => excess.toArray()),
  };
}

/** One step of the mean for many trajectories at once: a column of `means` and of `noise` for each. */
class MeanStep {
  readonly matrices: Matrices;
  private readonly drift: Dense;
  private readonly bias: Dense;

  constructor(system: GaussianSystem, feedback?: StateFeedback) {
    this.matrices = matricesOf(system);
    this.drift = closedLoop(this.matrices, feedback);
    this.bias = vectorOf(system.readout?.bias.length ? system.readout.bias : undefined, this.matrices.B.columns, [
      "bias",
    ]);
  }

  /** The expected normalised currents per unit time. */
  signal(means: Dense): Dense {
    return withColumn(this.matrices.B.transpose().times(means).scale(-Math.SQRT2), this.bias);
  }

  /** The kick of the noise, then the drift to second order. */
  next(means: Dense, sigma: Dense, noise: Dense, dt: number): Dense {
    const kicked = means.plus(kick(this.matrices, sigma).times(noise), Math.SQRT1_2);
    const slope = withColumn(this.drift.times(kicked), this.matrices.b);
    return kicked.plus(slope, dt).plus(this.drift.times(slope), (dt * dt) / 2);
  }
}

function withColumn(matrix: Dense, column: Dense): Dense {
  return Dense.tabulate(matrix.rows, matrix.columns, (j, k) => matrix.at(j, k) + column.at(j));
}

/** The Kalman–Bucy filter, one sample at a time. */
export class GaussianFilter {
  time: number;
  /** Relative to white noise. */
  logLikelihood = 0;
  private readonly stepper: MeanStep;
  private readonly covarianceAt: (time: number) => Dense[];
  private moments: [mean: Dense, covariance: Dense];

  constructor(
    private readonly system: GaussianSystem,
    options: GaussianOptions & { readonly start?: number } = {},
  ) {
    this.stepper = new MeanStep(system, options.feedback);
    this.moments = startOf(options, this.stepper.matrices.A.rows);
    this.time = finite(options.start ?? 0, ["start"]);
    this.covarianceAt = solver([this.moments[1]], this.time, ([sigma]) => [riccatiRate(this.stepper.matrices, sigma!)]);
  }

  get mean(): number[] {
    return [...this.moments[0].data];
  }

  get covariance(): number[][] {
    return this.moments[1].toArray();
  }

  /** Takes in the dy of each current over the next dt. */
  step(dt: number, values: ArrayLike<number>): void {
    const [mean, sigma] = this.moments;
    const signal = this.stepper.signal(mean);
    if (values.length !== signal.rows)
      throw new InputError(
        ["values"],
        `must hold ${signal.rows} numbers, one for each current, but it holds ${values.length}`,
      );
    const dy = Dense.tabulate(signal.rows, 1, (j) => finite(values[j], ["values", j]));
    this.system.readout?.layout.read(values, dt, dy.data);
    this.time += positive(dt, ["dt"]);
    this.logLikelihood += signal
      .transpose()
      .times(dy.plus(signal, -dt / 2))
      .at(0);
    this.moments = [this.stepper.next(mean, sigma, dy.plus(signal, -dt), dt), this.covarianceAt(this.time)[0]!];
  }
}

export interface GaussianTrajectories {
  readonly times: number[];
  /** σ_c at each time, which all trajectories share. */
  readonly covariance: number[][][];
  /** For each trajectory, its mean at each time, and its photocurrents on request. */
  readonly trajectories: { readonly mean: number[][]; readonly record?: MeasurementRecord }[];
}

export interface GaussianSimulateOptions extends GaussianOptions {
  readonly times: ArrayLike<number>;
  readonly step: number;
  /** The default is 100. */
  readonly trajectories?: number;
  /** The number of the first trajectory, for work in batches. */
  readonly first?: number;
  readonly seed?: number;
  readonly keepRecords?: boolean;
}

/** Conditional means and photocurrents. Trajectory k of a seed has the same noise as in `simulate`. */
export function simulateGaussian(system: GaussianSystem, options: GaussianSimulateOptions): GaussianTrajectories {
  const { first = 0, keepRecords } = options;
  const [times, count, seed] = [
    increasing(options.times, ["times"]),
    whole(options.trajectories ?? 100, 1, 1e7, ["trajectories"]),
    whole(options.seed ?? 1, 0, 2 ** 32 - 1, ["seed"]),
  ];
  const stepper = new MeanStep(system, options.feedback);
  const { rows: size, columns: currents } = stepper.matrices.B;
  const [mean, start] = startOf(options, size);
  const covarianceAt = solver([start], times[0]!, ([own]) => [riccatiRate(stepper.matrices, own!)]);
  const ends: number[] = [];
  const trajectories = Array.from({ length: count }, () => ({
    mean: [] as number[][],
    ...(keepRecords && { record: { times: ends, values: Array.from({ length: currents }, (): number[] => []) } }),
  }));
  let [means, sigma, index] = [withColumn(new Dense(size, count), mean), start, 0];
  const covariance = times.map((stop, sample) => {
    const from = times[sample - 1] ?? stop;
    const steps = sample === 0 ? 0 : stepsIn(stop - from, positive(options.step, ["step"]));
    for (let k = 1, dt = (stop - from) / steps; k <= steps; k++, index++) {
      const noise = Dense.tabulate(
        currents,
        count,
        (j, own) => Math.sqrt(dt) * normalAt(seed, first + own, j + 1, index),
      );
      const end = k < steps ? from + k * dt : stop;
      if (keepRecords) ends.push(end);
      (keepRecords ? noise.plus(stepper.signal(means), dt).transpose().toArray() : []).forEach((dy, own) => {
        const recorded = Float64Array.from(dy);
        system.readout?.layout.write(dy, dt, recorded);
        recorded.forEach((value, j) => trajectories[own]!.record!.values[j]!.push(value));
      });
      [means, sigma] = [stepper.next(means, sigma, noise, dt), covarianceAt(end)[0]!];
    }
    if (!Number.isFinite(means.norm())) throw new SolverError(`the means diverged before t = ${show(stop)}`);
    means
      .transpose()
      .toArray()
      .forEach((own, at) => trajectories[at]!.mean.push(own));
    return sigma.toArray();
  });
  return { times, covariance, trajectories };
}
