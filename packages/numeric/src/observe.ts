import { hermitianParts } from "./linear/matrix.js";
import { Sampled } from "./time/sampled.js";
import { TimeDependent, type OperatorLike } from "./time/varying.js";

export interface Estimate {
  /** One value for each time. */
  readonly mean: number[];
  /** The standard error of each mean; zero where nothing is random. */
  readonly stderr: number[];
}

/** The real part of ⟨A⟩, and for an A that is not Hermitian its imaginary part too. */
export interface Observed extends Estimate {
  readonly imaginary?: Estimate;
}

export type Observables = Readonly<Record<string, OperatorLike>>;

/** Reads named operators as a flat list of real columns. */
export class Observer {
  readonly columns: Sampled[] = [];
  private readonly entries: [name: string, real: number, imaginary: number | undefined][];

  constructor(observe: Observables, size: number) {
    this.entries = Object.entries(observe).map(([name, given]) => {
      const operator = TimeDependent.from(given, ["observe", name], size);
      const add = (which: 0 | 1): number =>
        this.columns.push(Sampled.of(operator.map((matrix) => hermitianParts(matrix)[which]))) - 1;
      return [name, add(0), operator.terms.every(({ matrix }) => matrix.isHermitian()) ? undefined : add(1)];
    });
  }

  read(time: number, state: Float64Array): number[] {
    return this.columns.map((column) => column.at(time).mean(state));
  }

  named(estimate: (column: number) => Estimate): Record<string, Observed> {
    return Object.fromEntries(
      this.entries.map(([name, real, imaginary]) => [
        name,
        { ...estimate(real), ...(imaginary !== undefined && { imaginary: estimate(imaginary) }) },
      ]),
    );
  }

  /** Rows that `read` gave, as exact values. */
  exact(rows: readonly (readonly number[])[]): Record<string, Observed> {
    return this.named((column) => ({ mean: rows.map((row) => row[column]!), stderr: rows.map(() => 0) }));
  }
}
