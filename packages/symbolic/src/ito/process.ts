import { Operator } from "../operator/operator.js";
import { Scalar } from "../scalar/scalar.js";
import { gaussianAverage, itoProjection, normalVariable } from "./increments.js";
import { Series } from "./series.js";

/**
 * A quantity over one time step. A Poisson increment is 0 or 1, and at most one is 1, so
 * f(dN) = f(0) + (f(1) − f(0)) dN: every operation acts on the step without a click and on each click apart.
 */
export class Process {
  constructor(
    readonly quiet: Series,
    /** The value when the named increment is 1. */
    readonly jumps: ReadonlyMap<string, Series> = new Map(),
  ) {}

  static of(value: Operator, power = 0): Process {
    return new Process(Series.of(value, power));
  }

  static scalar(value: Scalar, power = 0): Process {
    return Process.of(Operator.scalar(value), power);
  }

  static wiener(name: string): Process {
    return Process.scalar(Scalar.atom(normalVariable(name)), 1);
  }

  static poisson(name: string): Process {
    return new Process(new Series([]), new Map([[name, Series.of(Operator.one)]]));
  }

  static combine(parts: readonly Process[], operation: (values: Series[]) => Series): Process {
    const names = new Set(parts.flatMap(({ jumps }) => [...jumps.keys()]));
    const onClick = (name: string): [string, Series] => [
      name,
      operation(parts.map(({ quiet, jumps }) => jumps.get(name) ?? quiet)),
    ];
    return new Process(operation(parts.map(({ quiet }) => quiet)), new Map([...names].map(onClick)));
  }

  static sum(parts: readonly Process[]): Process {
    return Process.combine(parts, Series.sum);
  }

  static product(parts: readonly Process[]): Process {
    return Process.combine(parts, (values) => values.reduce((a, b) => a.times(b)));
  }

  get branches(): Series[] {
    return [this.quiet, ...this.jumps.values()];
  }

  /** The value, where no increment occurs. */
  get finite(): Operator | undefined {
    return this.jumps.size === 0 ? this.quiet.finite : undefined;
  }

  each(operation: (value: Series) => Series): Process {
    return Process.combine([this], ([value]) => operation(value!));
  }

  /** Applies a linear map to every coefficient. */
  map(linear: (value: Operator) => Operator): Process {
    return this.each((series) => series.map(linear));
  }

  plus(other: Process): Process {
    return Process.sum([this, other]);
  }

  minus(other: Process): Process {
    return this.plus(other.map((value) => value.negate()));
  }

  times(other: Process): Process {
    return Process.product([this, other]);
  }

  /** The average over this step's increments, where E[dN] = rate · dt. */
  average(rate: (name: string) => Series): Series {
    const clicks = [...this.jumps].map(([name, jump]) => jump.minus(this.quiet).times(rate(name).shifted(2)));
    return Series.sum([this.quiet, ...clicks]).map(gaussianAverage);
  }

  /**
   * What counts up to and including the power `last` of √dt. A click has probability of order dt, so two powers
   * fewer count there: dN dt = dN dw = 0 at first order. From order dt on, Wiener increments count in the mean.
   */
  significant(last: number): Process {
    const upTo = (series: Series, power: number, first: number): Series => {
      series.at(power);
      return new Series(
        [...series.truncated(power + 1).terms].map(([k, value]) => [k, k >= first ? itoProjection(value) : value]),
      );
    };
    const quiet = upTo(this.quiet, last, 2);
    const change = (jump: Series): Series => upTo(jump.minus(this.quiet), Math.max(0, last - 2), Infinity);
    return new Process(quiet, new Map([...this.jumps].map(([name, jump]) => [name, quiet.plus(change(jump))])));
  }
}
