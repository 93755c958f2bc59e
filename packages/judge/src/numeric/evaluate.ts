// Terms to matrices, with no simplification: dt is a small number, a derivative a finite difference, a limit a near point.
import {
  holdsIncrement,
  holdsNoise,
  infinitySign,
  isNoise,
  partsOf,
  REAL,
  step,
  type CoreTerm,
  type CoreTermOf,
  type Variable,
} from "@qderive/meaning/core";
import { Environment } from "../environment.js";
import { AbstainError, DomainError } from "./arithmetic.js";
import { canIntegrateRoughly, roughIntegral } from "./doubles.js";
import {
  exponential,
  exponentialSeries,
  fractionalPower,
  imaginaryUnit,
  inverse,
  pi,
  rootOfRatio,
  squareRoot,
  wholePower,
} from "./functions.js";
import { flattened, LARGEST_MAP, matrixOfMap, unflattened } from "./maps.js";
import { addLogs, Matrix } from "./matrix.js";
import { primitives } from "./primitives.js";
import { centresBetween, integrateGaussian, integrateSmooth, normalRule, type Peaks } from "./quadrature.js";
import { stabilisingRoot } from "./riccati.js";
import { valueOf, type Point } from "./sample.js";
import { endlessSum, factorialOf, wholeNumber } from "./series.js";
import type { Space } from "./space.js";
import { matrixLogarithm, matrixPower } from "./spectral.js";
import { arrayFactors, scalar, type Tensor, type TensorAlgebra } from "./tensor.js";

export type Values = Environment<Tensor>;

/** How closely what cannot be evaluated exactly is approached. */
export interface Fineness {
  /** A derivative steps by 2^−approach, and a limit stops at the square of that. */
  readonly approach: number;
  /** Nodes for each Wiener increment. */
  readonly nodes: number;
  /** Bits to which a Gaussian integral is taken. */
  readonly integralBits: number;
  readonly level: number;
  /** Whether an integral may be taken in doubles. It may not where a difference quotient would magnify its error. */
  readonly allowsDoubles?: boolean;
}

/** Enough to tell where to look. */
export const ROUGH: Fineness = { approach: 32, nodes: 3, integralBits: 32, level: 0 };

function withMatrix(value: Tensor, map: (matrix: Matrix) => Matrix): Tensor {
  return { ...value, matrix: map(value.matrix) };
}

/** A value far out is only as near to its limit as it is to other such values: sin t/t has not settled at any t. */
function withSpread(value: Tensor, others: readonly Tensor[]): Tensor {
  const spread = Math.max(...others.map(({ matrix }) => value.matrix.minus(matrix).size));
  return withMatrix(value, (matrix) => matrix.withError(addLogs(matrix.error, spread + 4)));
}

export class NumericEvaluator {
  readonly root: Values = new Environment();
  /** Whether a value has come from doubles or from an extrapolation, so that more bits would not improve it. */
  isRough = false;
  private readonly algebra: TensorAlgebra;

  constructor(
    private readonly space: Space,
    private readonly point: Point,
    private readonly fineness: Fineness,
  ) {
    this.algebra = space.algebra;
  }

  value(term: CoreTerm, values: Values = this.root): Tensor {
    return values.remember(term, (home) => this.compute(term, home));
  }

  /** Every combination of quadrature nodes for the Wiener increments, with its weight. */
  noiseNodes(wieners: readonly Variable[], values: Values): { values: Values; weight: Matrix; normals: Matrix[] }[] {
    const count = this.noiseCount(wieners);
    const rule = count > 0 ? normalRule(this.fineness.nodes) : [];
    if (rule.length ** count > 3000) throw new AbstainError({ code: "too-many-increments" });
    let nodes = [{ weight: Matrix.ratio(1), normals: [] as Matrix[] }];
    for (let k = 0; k < count; k++)
      nodes = nodes.flatMap(({ weight, normals }) =>
        rule.map(([z, own]) => ({ weight: weight.times(own), normals: [...normals, z] })),
      );
    return nodes.map((node) => ({ ...node, values: this.withNoise(wieners, node.normals, values) }));
  }

  /** How many scalar increments these make. */
  noiseCount(wieners: readonly Variable[]): number {
    return wieners.reduce((total, { factor }) => total + (factor === REAL ? this.algebra.dimension(REAL) : 1), 0);
  }

  /** Gives the increments the values z√dt. */
  withNoise(wieners: readonly Variable[], normals: readonly Matrix[], values: Values): Values {
    const root = squareRoot(values.valueOf(step)!.matrix);
    const left = normals.map((z) => z.times(root));
    const next = (wiener: Variable): Tensor => {
      const own = left.splice(0, this.noiseCount([wiener]));
      return wiener.factor === REAL
        ? {
            matrix: Matrix.fromCells(
              own.length,
              1,
              own.map((value, at) => [at, 0, value]),
            ),
            rows: [REAL],
            columns: [],
          }
        : scalar(own[0]!);
    };
    return values.with(...wieners.map((wiener) => [wiener, next(wiener)] as const));
  }

  private compute(term: CoreTerm, values: Values): Tensor {
    const { algebra, space } = this;
    const arg = (at: number): Tensor => this.value(term.args[at]!, values);
    switch (term.op) {
      case "number":
        return scalar(Matrix.ratio(term.value.numerator, term.value.denominator));
      case "i":
        return scalar(imaginaryUnit());
      case "pi":
        return scalar(pi());
      case "variable": {
        const { variable } = term;
        const drawn = this.point.get(variable);
        return (
          values.valueOf(variable) ??
          (drawn ? valueOf(variable, drawn, space) : space.on(variable, space.lowering(variable)))
        );
      }
      case "component":
        return space.component(term.variable, term.axis, term.args[0] && arg(0).matrix);
      case "basis":
        return this.basis(term, values);
      case "sum":
        return term.args.map((_, at) => arg(at)).reduce((a, b) => algebra.plus(a, b));
      case "product":
        return this.product(term.args, values);
      case "power": {
        const { numerator, denominator } = term.exponent;
        return withMatrix(arg(0), (base) =>
          denominator === 1n
            ? wholePower(base, numerator)
            : (base.height > 1 ? matrixPower : fractionalPower)(base, numerator, denominator),
        );
      }
      case "raised":
        return withMatrix(arg(0), (base) => wholePower(base, wholeNumber(arg(1).matrix)));
      case "factorial":
        return scalar(factorialOf(wholeNumber(arg(0).matrix)));
      case "summation":
        return this.summation(term, values);
      case "exp":
        return withMatrix(arg(0), exponential);
      case "function":
        return withMatrix(arg(0), arg(0).matrix.height > 1 ? matrixLogarithm : primitives[term.name]);
      case "adjoint":
      case "transpose":
        return { matrix: arg(0).matrix[term.op](), rows: arg(0).columns, columns: arg(0).rows };
      case "trace":
        return algebra.trace(arg(0), term.factors);
      case "move": {
        const moved = (factors: readonly string[]): string[] =>
          factors.map((factor) => term.to[term.from.indexOf(factor)] ?? factor);
        return algebra.extend({ matrix: arg(0).matrix, rows: moved(arg(0).rows), columns: moved(arg(0).columns) }, []);
      }
      case "array": {
        const [height, width] = term.shape.array!;
        const unit = (at: number): Tensor => ({
          matrix: Matrix.fromCells(height, width, [[Math.floor(at / width), at % width, Matrix.ratio(1)]]),
          rows: arrayFactors(height),
          columns: arrayFactors(width),
        });
        const filled = term.args
          .map((_, at) => at)
          .filter((at) => arg(at).matrix.size > -Infinity || arg(at).matrix.error > -Infinity);
        return (filled.length ? filled : [0])
          .map((at) => algebra.times(unit(at), arg(at)))
          .reduce((a, b) => algebra.plus(a, b));
      }
      case "entry":
        return algebra.entry(arg(0), term.args[0]!.shape.array!, term.row, term.column);
      case "average":
        return this.average(term, values);
      case "derivative": {
        const { approach } = this.fineness;
        const at = (sign: number): Tensor =>
          this.value(term.args[0]!, values.with([term.bound, scalar(Matrix.ratio(sign).shifted(-approach))]));
        return withMatrix(
          algebra.plus(
            at(1),
            withMatrix(at(-1), (matrix) => matrix.negate()),
          ),
          (matrix) => matrix.shifted(approach - 1),
        );
      }
      case "riccati": {
        const factors = arrayFactors(term.shape.array?.[0] ?? 1);
        const [A, G, Q] = [0, 1, 2].map((at) => algebra.extend(arg(at), arg(at).rows.length ? [] : factors).matrix);
        return { matrix: stabilisingRoot(A!, G!, Q!), rows: factors, columns: factors };
      }
      case "limit":
        return this.limit(term, values);
      case "integral":
        return this.integral(term, values);
      case "flow":
      case "resolvent":
        return this.functionOfMap(term, values);
      case "infinity":
        throw new DomainError({ code: "stray-infinity" });
    }
  }

  private functionOfMap(
    { op, bound, shape, args: [map, operand] }: CoreTermOf<"flow" | "resolvent">,
    values: Values,
  ): Tensor {
    const { algebra } = this;
    const given = this.value(operand!, values);
    const start = algebra.extend(
      given,
      shape.rows.filter((factor) => !given.rows.includes(factor)),
    );
    const apply = (matrix: Matrix): Matrix =>
      algebra.plus(
        withMatrix(start, (own) => own.scale(Matrix.ratio(0))),
        this.value(map!, values.with([bound, { ...start, matrix }])),
      ).matrix;
    const image = apply(start.matrix);
    if (!apply(start.matrix.shifted(1)).minus(image.shifted(1)).isNegligible)
      throw new AbstainError({ code: "not-linear" });
    const isLong = [...map!.free].some((own) => own.bound) && start.matrix.height * start.matrix.width <= LARGEST_MAP;
    if (op === "resolvent" || isLong) {
      const whole = (op === "flow" ? exponential : inverse)(matrixOfMap(apply, start.matrix));
      return { ...start, matrix: unflattened(whole.times(flattened(start.matrix)), start.matrix) };
    }
    // Bounds carried from term to term would grow far faster than the error does, so each term starts afresh.
    const total = exponentialSeries(start.matrix, (previous) => apply(previous.withError(-Infinity)));
    return { ...start, matrix: total.withError(total.error + 24) };
  }

  private summation({ bound, args: [body, first, last] }: CoreTermOf<"summation">, values: Values): Tensor {
    const term = (n: bigint): Tensor => this.value(body!, values.with([bound, scalar(Matrix.ratio(n))]));
    const from = wholeNumber(this.value(first!, values).matrix);
    if (infinitySign(last!)) {
      const { level, approach, allowsDoubles } = this.fineness;
      this.isRough ||= Boolean(allowsDoubles);
      return endlessSum(term, from, this.algebra, allowsDoubles ? 72 + 16 * level : 64 + 3 * approach);
    }
    const count = Number(wholeNumber(this.value(last!, values).matrix) - from) + 1;
    const terms = Array.from({ length: Math.max(0, count) }, (_, k) => term(from + BigInt(k)));
    return terms.reduce((a, b) => this.algebra.plus(a, b), scalar(Matrix.ratio(0)));
  }

  /** From the right, so that an exponential before a ket is applied to it and never written out. */
  private product(factors: readonly CoreTerm[], values: Values): Tensor {
    const { algebra } = this;
    const lazy = (term: CoreTerm): boolean => term.op === "exp" && term.shape.rows.length > 0;
    const isScalar = ({ shape }: CoreTerm): boolean => shape.rows.length + shape.columns.length === 0 && !shape.array;
    const weight = factors.filter(isScalar).map((factor) => this.value(factor, values));
    const operators = factors.filter((factor) => !isScalar(factor));
    const chain = operators.reduceRight<Tensor | undefined>((right, factor) => {
      if (!right) return this.value(factor, values);
      if (!lazy(factor) || right.matrix.width >= right.matrix.height)
        return algebra.times(this.value(factor, values), right);
      const [argument, operand] = algebra.aligned(this.value(factor.args[0]!, values), right);
      return { ...operand, matrix: exponential(argument.matrix, operand.matrix) };
    }, undefined);
    return [...weight, ...(chain ? [chain] : [])].reduce((a, b) => algebra.times(a, b));
  }

  private basis({ labels, args, shape }: CoreTermOf<"basis">, values: Values): Tensor {
    const number = (at: number): Matrix => this.value(args[at]!, values).matrix;
    return this.space.ket(shape.rows[0]!, (system, levels) => {
      const label = labels.find((own) => own.system === system)!;
      if ("level" in label || "count" in label) {
        const level = "level" in label ? label.level : Number(wholeNumber(number(label.count)));
        return Array.from({ length: levels }, (_, n) => Matrix.ratio(Number(n === level)));
      }
      const x = number("amplitude" in label ? label.amplitude : label.position);
      // A state beyond the cut would look like zero at every refinement. Under an integral its weight is negligible.
      const isIntegrated = [...args["amplitude" in label ? label.amplitude : label.position]!.free].some(
        (own) => own.bound,
      );
      if (4 ** x.size > levels / 2 && !isIntegrated) throw new AbstainError({ code: "far-from-origin" });
      const amplitudes = [exponential(x.times(x.conjugate()).shifted(-1).negate())];
      if ("amplitude" in label) {
        for (let n = 1; n < levels; n++) amplitudes.push(amplitudes[n - 1]!.times(x).times(rootOfRatio(1, n)));
        return amplitudes;
      }
      // ψₙ = √(2/n) x ψₙ₋₁ − √((n − 1)/n) ψₙ₋₂, and ⟨n|x⟩ = e^{−inθ} ψₙ(x).
      amplitudes[0] = amplitudes[0]!.times(inverse(squareRoot(squareRoot(pi()))));
      for (let n = 1; n < levels; n++)
        amplitudes.push(
          amplitudes[n - 1]!.times(x)
            .times(rootOfRatio(2, n))
            .minus((amplitudes[n - 2] ?? amplitudes[0]).times(rootOfRatio(n - 1, n))),
        );
      const turn = this.value(args[label.phase]!, values).matrix.scale(imaginaryUnit().negate());
      const phase = turn.size === -Infinity ? Matrix.ratio(1) : exponential(turn);
      return amplitudes.map((value, n) => value.times(wholePower(phase, BigInt(n))));
    });
  }

  private average({ counters, args: [body, ...rates] }: CoreTermOf<"average">, values: Values): Tensor {
    const { algebra } = this;
    if (!holdsIncrement(body!)) return this.value(body!, values);
    const clicking = [...body!.free].filter(({ kind }) => kind === "poisson");
    const wieners = [...body!.free].filter(({ kind }) => kind === "wiener");
    const given = (clicked?: Variable): Tensor => {
      const fixed = values.with(
        ...clicking.map((counter) => [counter, scalar(Matrix.ratio(Number(counter === clicked)))] as const),
      );
      return this.noiseNodes(wieners, fixed)
        .map((node) => withMatrix(this.value(body!, node.values), (matrix) => matrix.scale(node.weight)))
        .reduce((a, b) => algebra.plus(a, b));
    };
    const quiet = given();
    return clicking.reduce((total, counter) => {
      const rate = rates[counters.indexOf(counter)];
      if (!rate) throw new AbstainError({ code: "rate-unknown" });
      const chance = algebra.times(this.value(rate, values), values.valueOf(step)!);
      return algebra.plus(
        total,
        algebra.times(
          chance,
          algebra.plus(
            given(counter),
            withMatrix(quiet, (matrix) => matrix.negate()),
          ),
        ),
      );
    }, quiet);
  }

  private limit({ bound, side, args: [body, target] }: CoreTermOf<"limit">, values: Values): Tensor {
    if (holdsNoise(body!)) throw new AbstainError({ code: "limit-with-increment" });
    // Two limits at one distance would be taken along the diagonal, and not one after the other.
    if (partsOf(body!).some(({ op, free }) => op === "limit" && free.has(bound)))
      throw new AbstainError({ code: "limit-with-increment" });
    const gap = Matrix.ratio(1).shifted(-2 * this.fineness.approach);
    const sign = infinitySign(target!);
    const at = (x: Matrix): Tensor => this.value(body!, values.with([bound, scalar(x)]));
    // An exponential has settled long before, and would be out of range so far out.
    const grows = partsOf(body!).some(({ op, free }) => (op === "exp" || op === "flow") && free.has(bound));
    const far = grows ? Matrix.ratio(1).shifted(20 + 12 * Math.min(this.fineness.level, 1)) : inverse(gap);
    const outAt = (numerator: number, denominator: number): Tensor =>
      at(far.scale(Matrix.ratio(sign * numerator, denominator)));
    if (sign) return grows ? withSpread(outAt(1, 1), [outAt(5, 8), outAt(3, 1024)]) : outAt(1, 1);
    const near = (direction: number): Tensor =>
      at(this.value(target!, values).matrix.plus(gap.scale(Matrix.ratio(direction))));
    const value = near(side || 1);
    const jump = side
      ? undefined
      : this.algebra.plus(
          value,
          withMatrix(near(-1), (matrix) => matrix.negate()),
        ).matrix;
    if (jump && !jump.isNegligible && jump.size > Math.max(0, value.matrix.size) - this.fineness.approach / 2)
      throw new DomainError({ code: "one-sided-limits" });
    return value;
  }

  /** The Gaussians in an integrand, from three values of each exponent. */
  private findGaussians(body: CoreTerm, bound: Variable, values: Values): Peaks | undefined {
    const sized = partsOf(body).filter(
      (part) =>
        part.free.has(bound) &&
        [...part.free].every((variable) => !variable.bound || variable === bound || values.valueOf(variable)),
    );
    const found = sized.flatMap((part) => {
      const inner =
        part.op === "exp" && part.shape.rows.length === 0
          ? part.args[0]
          : part.op === "basis"
            ? part.args.find((label) => label.free.has(bound))
            : undefined;
      if (
        !inner ||
        (part.op === "exp" && [...inner.free].some((variable) => isNoise(variable) && !values.valueOf(variable)))
      )
        return [];
      const [low, middle, high, far] = [-1, 0, 1, 2].map((x) => {
        const { matrix } = this.value(inner, values.with([bound, scalar(Matrix.ratio(x))]));
        const exponent = part.op === "exp" ? matrix : matrix.times(matrix.conjugate()).negate();
        return exponent.plus(exponent.conjugate()).shifted(-1);
      }) as [Matrix, Matrix, Matrix, Matrix];
      const curvature = high.plus(low).minus(middle.shifted(1));
      const quadratic = far.plus(middle).minus(high.shifted(1)).minus(curvature).isNegligible;
      if (!quadratic || curvature.isNegligible || curvature.rows[0]![0]!.re > 0n) return [];
      return [{ centre: low.minus(high).shifted(-1).times(inverse(curvature)), curvature }];
    });
    const sharpest = found.sort((a, b) => b.curvature.size - a.curvature.size)[0];
    // Two equal Gaussians multiply to a narrower one.
    const factors = sized.some((part) => part.op === "basis")
      ? 1
      : found.length +
        Number(sized.some((part) => part.op === "power" && partsOf(part).some(({ op }) => op === "exp")));
    return (
      sharpest && {
        centres: found.map(({ centre }) => centre.withError(-Infinity)),
        width: -(sharpest.curvature.size + Math.log2(factors)) / 2,
      }
    );
  }

  private integral(term: CoreTermOf<"integral">, values: Values): Tensor {
    const isHard = (part: CoreTerm): boolean =>
      part.op === "integral" ||
      (part.op === "power" &&
        part.exponent.denominator > 1n &&
        part.free.has(term.bound) &&
        partsOf(part).some(({ op }) => op === "adjoint"));
    const isEndless = term.args.slice(1).some((end) => infinitySign(end) !== 0);
    const turns = (part: CoreTerm): boolean =>
      part.op === "exp" && part.free.has(term.bound) && partsOf(part).some(({ op }) => op === "i");
    const parts = partsOf(term.args[0]!);
    const oscillates = (): boolean =>
      isEndless && parts.some(turns) && !this.findGaussians(term.args[0]!, term.bound, values);
    if (!this.fineness.allowsDoubles || !(parts.some(isHard) || oscillates()) || !canIntegrateRoughly(term))
      return this.preciseIntegral(term, values);
    this.isRough = true;
    return scalar(roughIntegral(term, (part) => this.value(part, values).matrix));
  }

  private preciseIntegral({ bound, args: [body, ...ends] }: CoreTermOf<"integral">, values: Values): Tensor {
    const integrand = (x: Matrix): Tensor => this.value(body!, values.with([bound, scalar(x)]));
    const signs = ends.map(infinitySign);
    if (signs[0]! > 0 || signs[1]! < 0) throw new AbstainError({ code: "backward-integral" });
    const [from, to] = ends.map((end, at) => (signs[at] ? undefined : this.value(end, values).matrix));
    const { integralBits, level } = this.fineness;
    const peaks = this.findGaussians(body!, bound, values);
    if (peaks && !from && !to)
      return integrateGaussian(integrand, this.algebra, { ...peaks, width: peaks.width - level / 4 }, integralBits);
    // The rule has its nodes near the ends, so each peak becomes one.
    const cuts = [from, ...centresBetween(peaks?.centres ?? [], from, to), to];
    return cuts
      .slice(1)
      .map((end, at) => integrateSmooth(integrand, this.algebra, cuts[at], end, 4 + level, 48 << level))
      .reduce((a, b) => this.algebra.plus(a, b));
  }
}
