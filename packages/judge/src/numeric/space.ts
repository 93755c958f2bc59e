// The matrices of modes, qubits and spins, at given sizes.
import { baseFactor, isOscillator, type Axis, type Layout, type Variable } from "@qderive/meaning/core";
import { imaginaryUnit, rootOfRatio, squareRoot } from "./functions.js";
import { checkSize, Matrix } from "./matrix.js";
import type { Sizes } from "./sizes.js";
import { TensorAlgebra, type Tensor } from "./tensor.js";

function kronecker(a: Matrix, b: Matrix): Matrix {
  const left = a.rearranged(a.height * b.height, a.width * b.height, (j, k) =>
    Array.from({ length: b.height }, (_, at) => [j * b.height + at, k * b.height + at]),
  );
  return left.times(
    b.rearranged(a.width * b.height, a.width * b.width, (j, k) =>
      Array.from({ length: a.width }, (_, at) => [at * b.height + j, at * b.width + k]),
    ),
  );
}

function diagonal(values: readonly Matrix[]): Matrix {
  return Matrix.fromCells(
    values.length,
    values.length,
    values.map((value, at) => [at, at, value]),
  );
}

export class Space {
  readonly algebra = new TensorAlgebra((factor) => this.dimensions(factor).reduce((a, b) => a * b));
  private readonly windows = new Map<string, number[]>();

  /** Each `refinement` adds levels to the oscillators and changes nothing inside the windows. */
  constructor(
    private readonly layout: Layout,
    readonly sizes: Sizes,
    private readonly refinement: number,
  ) {}

  private systems(factor: string): readonly Variable[] {
    return this.layout.factors.get(baseFactor(factor))!.systems;
  }

  levels(system: Variable): number {
    const margin = this.sizes.margin.get(system) ?? 0;
    return (
      this.sizes.window.get(system)! +
      (isOscillator(system) ? margin + Math.ceil(Math.max(2, margin * 0.6) * this.refinement) : 0)
    );
  }

  private dimensions(factor: string): number[] {
    return [...this.systems(factor).map((system) => this.levels(system)), this.sizes.rest.get(baseFactor(factor))!];
  }

  /** The indices of a factor at which every oscillator is inside its window. */
  window(factor: string): number[] {
    if (!this.windows.has(factor)) {
      const dimensions = this.dimensions(factor);
      checkSize(this.algebra.dimension(factor));
      const counts = [...this.systems(factor).map((system) => this.sizes.window.get(system)!), dimensions.at(-1)!];
      this.windows.set(
        factor,
        counts.reduce(
          (partial, count, at) =>
            partial.flatMap((index) => Array.from({ length: count }, (_, k) => index * dimensions[at]! + k)),
          [0],
        ),
      );
    }
    return this.windows.get(factor)!;
  }

  /** What is compared of a value: the part far from where the oscillators were cut. */
  visible(value: Tensor): Matrix {
    return this.sizes.margin.size === 0
      ? value.matrix
      : this.algebra.restrict(value, (factor, index) => this.window(factor).includes(index));
  }

  /** A matrix on the window as one on the whole factor, with zero or the identity outside. */
  embed(factor: string, block: Matrix, identityOutside: boolean): Tensor {
    const [window, size] = [this.window(factor), this.algebra.dimension(factor)];
    const ket = block.width === 1 && block.height > 1;
    const placed =
      size === window.length
        ? block
        : block.rearranged(size, ket ? 1 : size, (j, k) => [[window[j]!, ket ? 0 : window[k]!]]);
    const outside =
      identityOutside && size > window.length
        ? Matrix.identity(size).rearranged(size, size, (j) => (window.includes(j) ? [] : [[j, j]]))
        : undefined;
    return { matrix: outside ? placed.plus(outside) : placed, rows: [factor], columns: ket ? [] : [factor] };
  }

  /** A matrix of one system on its whole factor. A fermion carries the Jordan–Wigner string of those before it. */
  on(system: Variable, matrix: Matrix): Tensor {
    const systems = this.systems(system.factor);
    checkSize(this.algebra.dimension(system.factor));
    const parts = this.dimensions(system.factor).map((size, at) => {
      const other = systems[at];
      if (other === system) return matrix;
      return system.kind === "fermion" && other?.kind === "fermion" && other.id < system.id
        ? diagonal([Matrix.ratio(1), Matrix.ratio(-1)])
        : Matrix.identity(size);
    });
    return { matrix: parts.reduce(kronecker), rows: [system.factor], columns: [system.factor] };
  }

  lowering(system: Variable): Matrix {
    const size = this.levels(system);
    const element = (n: number): Matrix => rootOfRatio(system.kind === "spin" ? n * (size - n) : n);
    return Matrix.fromCells(
      size,
      size,
      Array.from({ length: size - 1 }, (_, n) => [n, n + 1, element(n + 1)]),
    );
  }

  component(system: Variable, axis: Axis, hbar?: Matrix): Tensor {
    const lowering = this.lowering(system);
    const size = lowering.height;
    if (axis === "-" || axis === "+") return this.on(system, axis === "-" ? lowering : lowering.adjoint());
    const twice =
      axis === "z"
        ? diagonal(Array.from({ length: size }, (_, n) => Matrix.ratio(2 * n - size + 1)))
        : axis === "x"
          ? lowering.plus(lowering.adjoint())
          : lowering.minus(lowering.adjoint()).scale(imaginaryUnit());
    if (system.kind !== "canonical") return this.on(system, system.kind === "spin" ? twice.shifted(-1) : twice);
    // x = √(ħ/2)(a + a†) and p = i√(ħ/2)(a† − a).
    return this.on(
      system,
      (axis === "x" ? twice : twice.negate()).scale(squareRoot((hbar ?? Matrix.ratio(1)).shifted(-1))),
    );
  }

  /** The product ket with the given amplitudes on each system of a factor. */
  ket(factor: string, amplitudesOf: (system: Variable, levels: number) => readonly Matrix[]): Tensor {
    const parts = this.systems(factor).map((system) =>
      Matrix.fromCells(
        this.levels(system),
        1,
        amplitudesOf(system, this.levels(system)).map((value, at) => [at, 0, value]),
      ),
    );
    return { matrix: parts.reduce(kronecker), rows: [factor], columns: [] };
  }
}
