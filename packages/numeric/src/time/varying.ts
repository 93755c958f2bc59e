import { InputError, type Path } from "../checks.js";
import { partsOf, type ComplexLike } from "../linear/mathjs.js";
import { I, Matrix, square, type MatrixLike } from "../linear/matrix.js";

/** A real function of time. */
export type Signal = (time: number) => number;

export interface VaryingTerm {
  readonly matrix: Matrix;
  /** Absent where the term is constant. */
  readonly weight?: Signal;
}

export type OperatorLike = MatrixLike | TimeDependent;

/** Σₖ fₖ(t) Aₖ. Make one with `timeDependent`. */
export class TimeDependent {
  /** @internal */
  readonly terms: readonly VaryingTerm[];
  /** @internal Functions whose zeros, peaks and jumps an integrator must not step over; inner ones first. */
  readonly signals: readonly Signal[];
  readonly size: number;

  /** @internal */
  constructor(size: number, terms: readonly VaryingTerm[], signals: readonly Signal[] = []) {
    const sums = new Map<Signal | undefined, Matrix>();
    for (const { matrix, weight } of terms) sums.set(weight, sums.get(weight)?.plus(matrix) ?? matrix);
    this.terms = [...sums]
      .filter(([, matrix]) => matrix.indices.length > 0)
      .map(([weight, matrix]) => ({ matrix, weight }));
    this.signals = [...new Set(signals)];
    this.size = size;
  }

  /** @internal */
  static from(given: OperatorLike, path: Path, size?: number): TimeDependent {
    if (!(given instanceof TimeDependent)) {
      const matrix = square(given, path, size);
      return new TimeDependent(matrix.rows, [{ matrix }]);
    }
    if (size !== undefined && given.size !== size)
      throw new InputError(path, `must be ${size}×${size}, but it is ${given.size}×${given.size}`);
    return given;
  }

  /** @internal */
  get isConstant(): boolean {
    return this.terms.every(({ weight }) => !weight);
  }

  at(time: number): Matrix {
    return Matrix.zero(this.size).plus(
      ...this.terms.map(({ matrix, weight }) => (weight ? matrix.scale(weight(time)) : matrix)),
    );
  }

  /** @internal */
  map(linear: (matrix: Matrix) => Matrix): TimeDependent {
    return new TimeDependent(
      this.size,
      this.terms.map(({ matrix, weight }) => ({ matrix: linear(matrix), weight })),
      this.signals,
    );
  }

  /** @internal */
  plus(...others: TimeDependent[]): TimeDependent {
    const all = [this, ...others];
    return new TimeDependent(
      this.size,
      all.flatMap(({ terms }) => terms),
      all.flatMap(({ signals }) => signals),
    );
  }

  /** @internal */
  scale(factor: ComplexLike): TimeDependent {
    return this.map((matrix) => matrix.scale(factor));
  }

  /** @internal */
  dagger(): TimeDependent {
    return this.map((matrix) => matrix.dagger());
  }

  /** @internal */
  times(other: TimeDependent): TimeDependent {
    const terms = this.terms.flatMap(({ matrix, weight: f }) =>
      other.terms.map(({ matrix: right, weight: g }) => ({
        matrix: matrix.times(right),
        weight: f && g ? (time: number) => f(time) * g(time) : (f ?? g),
      })),
    );
    return new TimeDependent(this.size, terms, [...this.signals, ...other.signals]);
  }
}

function checked(signal: Signal, path: Path): Signal {
  return (time) => {
    const value = signal(time);
    if (!Number.isFinite(value)) throw new InputError(path, `must be finite, but at t = ${time} it is ${value}`);
    return value;
  };
}

/**
 * A constant operator plus operators that each have a coefficient f(t), real or complex.
 *
 * @example timeDependent(H0, [x, (t) => Math.cos(t)])
 */
export function timeDependent(
  constant: MatrixLike | 0,
  ...drives: (readonly [operator: MatrixLike, coefficient: (time: number) => ComplexLike])[]
): TimeDependent {
  const { rows: size } = square(constant === 0 ? (drives[0]?.[0] ?? []) : constant, ["constant"]);
  const terms = drives.flatMap(([operator, coefficient], at) => {
    const matrix = square(operator, ["drives", at], size);
    const part = (which: 0 | 1): Signal => checked((time) => partsOf(coefficient(time))[which], ["drives", at]);
    return [
      { matrix, weight: part(0) },
      { matrix: matrix.scale(I), weight: part(1) },
    ];
  });
  return new TimeDependent(
    size,
    [...(constant === 0 ? [] : [{ matrix: Matrix.from(constant) }]), ...terms],
    terms.map(({ weight }) => weight),
  );
}
