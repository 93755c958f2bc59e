// Tests a claim at one point. A difference counts only if it stands clear of rounding, stays put when the oscillators
// get more levels, and does not shrink when dt and every other approximation do.
import { memoised, partsOf, step, type Claim, type CoreTerm } from "@qderive/meaning/core";
import type { NoiseTest } from "../findings.js";
import { limits } from "../limits.js";
import { AbstainError, arithmetic, DomainError } from "./arithmetic.js";
import { NumericEvaluator, type Fineness, type Values } from "./evaluate.js";
import { decadesWritten } from "./magnitude.js";
import { Matrix } from "./matrix.js";
import { meetPremises } from "./premises.js";
import type { Point } from "./sample.js";
import type { Sizes } from "./sizes.js";
import { Space } from "./space.js";
import { lowestEigenvalue } from "./spectrum.js";
import { scalar } from "./tensor.js";

/** No point near this one meets the premises. */
export class PremiseError extends Error {}

export interface Measurement {
  /** The largest of the tests, each of which must vanish. */
  readonly residual: Matrix;
  /** Which test that was. */
  readonly test?: NoiseTest;
  readonly left: Matrix;
  readonly right: Matrix;
  /** log₂ of the size below which a residual passes. */
  readonly tolerance: number;
  readonly point: Point;
  readonly space: Space;
}

export interface Finding {
  readonly outcome: "holds" | "fails" | "unclear";
  readonly measurement: Measurement;
}

const MOST_REFINEMENTS = 4;
/** The least accuracy that counts, where more bits cannot raise it. */
const ROUGH_BITS = 17;

export class Probe {
  private readonly parts: readonly CoreTerm[];
  /** Whether dt, a limit, a derivative or an integral is approximated. */
  private readonly approximate: boolean;

  constructor(
    private readonly claim: Claim,
    private readonly sizes: Sizes,
    private point: Point,
  ) {
    this.parts = partsOf(claim.left, claim.right);
    this.approximate = claim.order !== undefined || this.has("limit", "derivative", "integral", "summation");
  }

  private has(...operations: CoreTerm["op"][]): boolean {
    return this.parts.some(({ op }) => operations.includes(op));
  }

  /** √dt is 2^−small. The precision is a first guess, which `measure` raises if the error bounds ask for it. */
  private plan(level: number): { small: number; fineness: Fineness; bits: number; accuracy: number } {
    const { order } = this.claim;
    const small = 20 << level;
    const depth = order === undefined ? small : small * (Math.max(order, 0) + 1);
    const approach = depth + small;
    const nesting = memoised<number, CoreTerm>(
      (term, inner) =>
        Math.max(0, ...term.args.map(inner)) + (term.op === "derivative" ? 1 : term.op === "limit" ? 2 : 0),
    );
    const bits =
      (128 << level) +
      (order === undefined ? 0 : depth) +
      approach * Math.max(nesting(this.claim.left), nesting(this.claim.right));
    const fineness = {
      approach,
      level,
      nodes: Math.max(3, Math.ceil((order ?? 0) / 2) + 2) + level,
      integralBits: depth + small,
      allowsDoubles: order === undefined && !this.has("limit", "derivative") && decadesWritten(this.claim).greatest < 2,
    };
    const accuracy = order !== undefined ? small / 2 : this.has("limit", "integral") ? small * 1.5 : 2 * small;
    return { small, fineness, bits, accuracy };
  }

  private tests(
    evaluator: NumericEvaluator,
    space: Space,
    small: number,
  ): { tests: [NoiseTest | undefined, Matrix][]; left: Matrix; right: Matrix } {
    const { left, right, order } = this.claim;
    const sides = (values: Values): [Matrix, Matrix, Matrix] => {
      const [a, b] = [evaluator.value(left, values), evaluator.value(right, values)];
      return [
        space.visible(space.algebra.plus(a, { ...b, matrix: b.matrix.negate() })),
        space.visible(a),
        space.visible(b),
      ];
    };
    if (order === undefined) {
      const [gap, a, b] = sides(evaluator.root);
      return { tests: [[undefined, gap]], left: a, right: b };
    }
    const free = [...new Set([...left.free, ...right.free])];
    const [wieners, counters] = ["wiener", "poisson"].map((kind) => free.filter((variable) => variable.kind === kind));
    const base = evaluator.root.with([step, scalar(Matrix.ratio(1).shifted(-2 * small))]);
    const clicking = (clicked?: unknown): Values =>
      base.with(...counters!.map((counter) => [counter, scalar(Matrix.ratio(Number(counter === clicked)))] as const));
    const normals = Array.from({ length: evaluator.noiseCount(wieners!) }, (_, at) =>
      Matrix.ratio(at % 2 ? -53 - 9 * at : 83 + 7 * at, 64),
    );
    const sampled = (values: Values): Values => evaluator.withNoise(wieners!, normals, values);
    const quiet = clicking();
    const [gap, a, b] = sides(sampled(quiet));
    const tests: [NoiseTest | undefined, Matrix][] = [
      [undefined, gap.shifted(small * (wieners!.length ? Math.min(order, 1) : order))],
    ];
    // Itô's rules hold only on average, so from order dt on it is the averages times 1 and dwⱼ that must vanish.
    if (wieners!.length > 0 && order >= 2) {
      const nodes = evaluator.noiseNodes(wieners!, quiet).map((node) => ({
        ...node,
        gap: sides(node.values)[0]
          .scale(node.weight)
          .shifted(small * order),
      }));
      tests.push([{ code: "mean" }, nodes.map((node) => node.gap).reduce((x, y) => x.plus(y))]);
      wieners!
        .flatMap((wiener) => Array<string>(evaluator.noiseCount([wiener])).fill(wiener.name))
        .forEach((name, at) =>
          tests.push([
            { code: "along", name },
            nodes.map((node) => node.gap.scale(node.normals[at]!)).reduce((x, y) => x.plus(y)),
          ]),
        );
    }
    for (const counter of counters!)
      tests.push([
        { code: "click", name: counter.name },
        sides(sampled(clicking(counter)))[0].shifted(small * Math.max(0, order - 2)),
      ]);
    return { tests, left: a, right: b };
  }

  private measure(level: number, refinement: number): Measurement {
    const { small, fineness, bits, accuracy } = this.plan(level);
    const space = new Space(this.claim.layout, this.sizes, refinement);
    const evaluatorAt = (point: Point): NumericEvaluator => new NumericEvaluator(space, point, fineness);
    for (let [precision, retried] = [bits, false]; precision <= limits.bits;) {
      arithmetic.bits = precision;
      try {
        const point = meetPremises(this.claim.premises, this.point, evaluatorAt, space);
        if (!point) throw new PremiseError();
        this.point = point;
        const evaluator = evaluatorAt(point);
        const { tests, left, right } = this.tests(evaluator, space, small);
        const clear = (matrix: Matrix): number => (matrix.isNegligible ? -Infinity : matrix.size);
        const [worst, residual] = tests.reduce((a, b) => (clear(b[1]) > clear(a[1]) ? b : a));
        const test = clear(tests[0]![1]) > small / 2 ? undefined : worst;
        const noise = Math.max(...tests.map(([, { error }]) => error)) + 10;
        // Relative to the sides, but a side that grows as dt shrinks is no excuse for a larger difference.
        const scale = this.claim.order === undefined ? Math.max(0, clear(left), clear(right)) : 0;
        const wanted = scale - (evaluator.isRough ? ROUGH_BITS : this.approximate ? accuracy + 8 : 64);
        if (noise <= wanted || clear(residual) > noise + 24)
          return {
            residual,
            test,
            left,
            right,
            point,
            space,
            tolerance: this.approximate ? Math.max(noise, Math.min(scale, 0) - accuracy) : noise,
          };
        if (evaluator.isRough && retried) break;
        retried ||= evaluator.isRough;
        precision += Math.ceil(Math.min(noise - wanted, limits.bits)) + 48;
      } catch (error) {
        // A divisor may only have been too small for this precision.
        if (!(error instanceof DomainError) || retried) throw error;
        [precision, retried] = [precision * 2 + 200, true];
      }
    }
    throw new AbstainError({ code: "rounding" });
  }

  /** log₂ of how far the relation is from holding. */
  private violation({ residual, tolerance }: Measurement): number {
    if (residual.size <= tolerance) return -Infinity;
    if (this.claim.relation === "=") return residual.size;
    const lowest = lowestEigenvalue(residual.negate());
    return lowest < 0 ? residual.size + Math.log2(Math.min(-lowest, 1e3)) : -Infinity;
  }

  run(level: number): Finding {
    let refinement = 0;
    let measurement = this.measure(level, refinement);
    let gap = this.violation(measurement);
    const holds = (tolerance = measurement.tolerance): Finding => ({
      outcome: "holds",
      measurement: { ...measurement, tolerance },
    });
    if (gap === -Infinity) return holds();
    for (let settled = this.sizes.margin.size === 0; !settled;) {
      if (++refinement > MOST_REFINEMENTS) return { outcome: "unclear", measurement };
      const before = measurement.residual;
      measurement = this.measure(level, refinement);
      const previous = gap;
      gap = this.violation(measurement);
      if (gap === -Infinity || (gap < previous - 5 && gap < -22))
        return holds(Math.max(gap + 1, measurement.tolerance));
      settled = measurement.residual.minus(before).size < before.size - 8;
    }
    // A point that was moved onto the premises meets them only to the working precision.
    const isMoved = [...this.point.values()].some(({ correction }) => correction);
    if (!this.approximate && !(isMoved && gap < -12)) return { outcome: "fails", measurement };
    const coarse = measurement;
    const finer = this.violation((measurement = this.measure(level + 1, refinement)));
    if (finer === -Infinity || (finer < gap - 8 && finer < -12))
      return holds(Math.max(finer + 1, measurement.tolerance));
    // With dt a true difference may grow, being of lower order. A limit or an integral must have converged.
    const converged =
      this.claim.order !== undefined && !this.has("integral")
        ? finer > gap - 0.1
        : Math.abs(finer - gap) < 0.05 ||
          (finer > gap + 8 && (this.claim.order !== undefined || !this.has("integral")));
    return { outcome: converged ? "fails" : "unclear", measurement: coarse };
  }
}
