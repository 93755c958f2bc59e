import { Process } from "../ito/process.js";
import { Series } from "../ito/series.js";
import { assuming, dt, exp, i, product, requireStateOn, sqrt, toOrder } from "./algebra.js";
import { asList, type Collision } from "./collision.js";
import { poisson } from "./declare.js";
import { readout, type Detector, type Readout } from "./detectors.js";
import { Expression, type Operand } from "./expression.js";

/** dρ = drift · dt + Σ coefficient · increment. */
export interface StochasticEquation {
  /** The whole of dρ. */
  readonly change: Expression;
  readonly drift: Expression;
  /** One entry for each record: its dw or dN, and what multiplies it. */
  readonly noise: readonly { readonly increment: Expression; readonly coefficient: Expression }[];
  /** Each record, dy or dN, in terms of the increments. */
  readonly records: readonly Expression[];
  /** dρ/dt for the average over all records. */
  average(): Expression;
}

/** One current or counter. */
interface Output {
  readonly channel: number;
  readonly suffix: string;
  /** For a current: the variance of its noise and its ostensible mean, per unit time. */
  readonly current?: { readonly variance: Expression; readonly offset: Expression };
}

/** A collision whose ancillas are measured, and perhaps fed back. */
export class Measurement {
  private readonly readouts: readonly (Readout | undefined)[];
  private readonly outputs: readonly Output[];

  /** @internal */
  constructor(
    private readonly collision: Collision,
    private readonly detectors: readonly (Detector | undefined)[],
    /** The stages of feedback in their order, each with one operator for each record. */
    private readonly stages: readonly (readonly Expression[])[] = [],
  ) {
    this.readouts = detectors.map((detector, at) => detector && readout(detector, collision.ancillas[at]!));
    const outputs = this.readouts.flatMap((own, channel): Omit<Output, "suffix">[] => {
      if (!own) return [];
      return own.variances.length
        ? own.variances.map((variance, at) => ({ channel, current: { variance, offset: own.offsets[at]! } }))
        : [{ channel }];
    });
    this.outputs = outputs.map((output, at) => ({ ...output, suffix: outputs.length > 1 ? `_{${at + 1}}` : "" }));
  }

  /**
   * Follows the measurement, and any earlier feedback, with exp(−iF dy) or exp(−iF dN). It takes one Hermitian F for
   * each record, or 0.
   */
  feedback(operator: Operand | readonly Operand[]): Measurement {
    const drives = asList(operator).map(Expression.of);
    if (drives.length !== this.outputs.length)
      throw new RangeError(
        `feedback: ${this.outputs.length} records need as many operators, but there are ${drives.length}`,
      );
    for (const drive of drives) this.collision.onSystem(drive, "feedback: F").operator("feedback: F");
    const skew = drives.find((drive) => !drive.equals(drive.dagger()));
    if (skew) throw new RangeError(`feedback: the operator must be Hermitian, but it is ${skew.toString()}`);
    return new Measurement(this.collision, this.detectors, [...this.stages, drives]);
  }

  /** The unnormalised state after the given records, from the joint state after the collision. */
  private condition(joint: Expression, records: readonly Expression[]): Expression {
    return this.collision.ancillas.reduce((state, { factor }, channel) => {
      const effect = this.readouts[channel]?.effect(records.filter((_, at) => this.outputs[at]!.channel === channel));
      return (effect ? effect.times(state) : state).trace(factor);
    }, joint);
  }

  private fedBack(state: Expression, records: readonly Expression[]): Expression {
    return this.stages.reduce((turned, drives) => this.driven(turned, drives, records), state);
  }

  private driven(state: Expression, drives: readonly Expression[], records: readonly Expression[]): Expression {
    // Currents act together, and a click acts after them.
    const turn = (counters: boolean): Expression =>
      exp(
        Expression.of(0).plus(
          ...drives.flatMap((drive, at) =>
            !this.outputs[at]!.current === counters ? [product(-1, i, drive, records[at]!)] : [],
          ),
        ),
      );
    const unitary = turn(true).times(turn(false));
    return unitary.times(state, unitary.dagger());
  }

  /** Increments for the given mean of each record per unit time, and the records that they make. */
  private draw(means: readonly Expression[], letter: string): { increments: Expression[]; records: Expression[] } {
    const increments = this.outputs.map(({ current, suffix }, at) =>
      current
        ? new Expression(Process.wiener(`d${letter}${suffix}`))
        : poisson(`dN${suffix.replace(/[{}]/g, "")}`, means[at]!),
    );
    const records = this.outputs.map(({ current }, at) =>
      current
        ? means[at]!.times(dt).plus(
            assuming([[0, "<", current.variance]], () => sqrt(current.variance)).times(increments[at]!),
          )
        : increments[at]!,
    );
    return { increments, records };
  }

  private ostensible(): { increments: Expression[]; records: Expression[] } {
    return this.draw(
      this.outputs.map(({ current }) => current?.offset ?? Expression.of(1)),
      "y",
    );
  }

  /**
   * The linear equation for the unnormalised state, under the ostensible measure: each current is noise alone, and
   * each counter clicks at unit rate. The trace of its solution is the likelihood ratio of the record.
   */
  linear(rho: Expression): StochasticEquation {
    return toOrder(1, () => {
      const { increments, records } = this.ostensible();
      return equation(
        this.fedBack(this.condition(this.collision.jointState(rho), records), records).minus(rho),
        increments,
        records,
      );
    });
  }

  /** The stochastic master equation for the normalised state, with each record drawn from its true distribution. */
  normalise(rho: Expression): StochasticEquation {
    return toOrder(1, () => {
      const joint = this.collision.jointState(rho);
      requireStateOn(this.collision.systemFactors, rho, "normalise");
      if (!rho.trace().equals(1))
        throw new RangeError(`normalise: the state must have unit trace, but it has ${rho.trace().toString()}`);
      const reference = this.ostensible().records;
      const likelihood = this.condition(joint, reference).trace();
      const { increments, records } = this.draw(
        reference.map((record) => record.times(likelihood).average().perUnitTime()),
        "w",
      );
      const conditioned = this.condition(joint, records).process;
      // A counter that cannot click has no state after a click.
      const possible = new Map([...conditioned.jumps].filter(([, state]) => state.terms.size > 0));
      const state = new Expression(
        new Process(conditioned.quiet, possible),
        new Map(records.flatMap(({ rates }) => [...rates])),
      );
      return equation(this.fedBack(state.over(state.trace()), records).minus(rho), increments, records);
    });
  }
}

function equation(
  step: Expression,
  increments: readonly Expression[],
  records: readonly Expression[],
): StochasticEquation {
  const change = step.ito();
  const { quiet, jumps } = change.process;
  const smooth = new Expression(new Process(quiet));
  const noise = increments.map((increment) => {
    const [counter] = increment.process.jumps.keys();
    const jump = counter === undefined ? undefined : (jumps.get(counter)?.minus(quiet) ?? new Series([]));
    return {
      increment,
      coefficient: jump ? new Expression(new Process(jump)) : smooth.times(increment).average().perUnitTime(),
    };
  });
  return {
    change,
    drift: smooth.average().perUnitTime(),
    noise,
    records,
    average: () => change.average().perUnitTime(),
  };
}
