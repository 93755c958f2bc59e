// Rules of integration at the working precision.
import { AbstainError, arithmetic, DomainError } from "./arithmetic.js";
import { cleaned, constantAt, exponential, inverse, pi } from "./functions.js";
import { Matrix } from "./matrix.js";
import type { Tensor, TensorAlgebra } from "./tensor.js";

/** The integrand does not fall off. */
export class DivergentError extends Error {}

/** Heₙ(x) and Heₙ₋₁(x). */
function hermite(n: number, x: Matrix): [Matrix, Matrix] {
  let [previous, current] = [Matrix.ratio(0), Matrix.ratio(1)];
  for (let k = 0; k < n; k++) [previous, current] = [current, x.times(current).minus(previous.scale(Matrix.ratio(k)))];
  return [current, previous];
}

/** The roots of Heₙ, by bisection between those of Heₙ₋₁. */
function roughRoots(n: number): number[] {
  if (n === 0) return [];
  const edges = [-2 * Math.sqrt(n), ...roughRoots(n - 1), 2 * Math.sqrt(n)];
  const sign = (x: number): number => {
    let [previous, current] = [0, 1];
    for (let k = 0; k < n; k++) [previous, current] = [current, x * current - k * previous];
    return Math.sign(current);
  };
  return edges.slice(1).map((end, at) => {
    let [low, high] = [edges[at]!, end];
    for (let k = 0; k < 60; k++)
      [low, high] = sign((low + high) / 2) === sign(low) ? [(low + high) / 2, high] : [low, (low + high) / 2];
    return high;
  });
}

/** Nodes and weights that average polynomials of degree below 2n exactly over the standard normal distribution. */
export function normalRule(n: number): [node: Matrix, weight: Matrix][] {
  const nodes = roughRoots(n).map((rough, at) =>
    constantAt(`node ${n} ${at}`, () => {
      let x = Matrix.double(2 * at + 1 === n ? 0 : rough);
      for (let good = 30; good < 2 * arithmetic.bits; good *= 2) {
        const [value, previous] = hermite(n, x);
        x = x.minus(value.times(inverse(previous.scale(Matrix.ratio(n))))).withError(-Infinity);
      }
      return x.withError(-arithmetic.bits + 8);
    }),
  );
  const factorial = Array.from({ length: n - 1 }, (_, k) => BigInt(k + 1)).reduce((a, b) => a * b, 1n);
  return nodes.map((node, at) => [
    node,
    constantAt(`weight ${n} ${at}`, () =>
      inverse(hermite(n, node)[1].times(hermite(n, node)[1])).scale(Matrix.ratio(factorial, n)),
    ),
  ]);
}

/** Σₖ term(k) over all whole k, outwards until the terms have fallen by `bits`, and at least up to ±`least`. */
function outwardSum(
  term: (k: number) => Tensor,
  algebra: TensorAlgebra,
  bits: number,
  most: number,
  least = 0,
): Tensor {
  let total = term(0);
  let peak = total.matrix.size;
  for (const direction of [1, -1]) {
    for (let [k, quiet] = [1, 0]; quiet < 3 || k <= least; k++) {
      if (k > most + least) throw new DivergentError();
      const next = term(direction * k);
      peak = Math.max(peak, next.matrix.size);
      quiet = next.matrix.size < peak - bits || next.matrix.isNegligible ? quiet + 1 : 0;
      total = algebra.plus(total, next);
    }
  }
  return total;
}

function weighted(value: Tensor, weight: Matrix): Tensor {
  return { ...value, matrix: value.matrix.scale(weight) };
}

/** Where the Gaussians of an integrand lie, the narrowest first, and log₂ of the width of that one. */
export interface Peaks {
  readonly centres: readonly Matrix[];
  readonly width: number;
}

const MOST_STRIDES = 2000;

/** The centres that lie well inside a range, in rising order. A missing end is infinite. */
export function centresBetween(centres: readonly Matrix[], from?: Matrix, to?: Matrix): Matrix[] {
  const valueOf = (x: Matrix): number => x.toDoubles()[0]![0]![0];
  const [low, high] = [from ? valueOf(from) : -Infinity, to ? valueOf(to) : Infinity];
  const inside = centres.map(valueOf).filter((x) => x > Math.min(low, high) + 2 && x < Math.max(low, high) - 2);
  return [...new Set(inside)].sort((a, b) => (low < high ? a - b : b - a)).map((x) => Matrix.double(x));
}

/** The trapezoid rule, whose error on a Gaussian of width 2^width falls as exp(−2π²σ²/h²). */
export function integrateGaussian(
  integrand: (x: Matrix) => Tensor,
  algebra: TensorAlgebra,
  { centres, width }: Peaks,
  bits: number,
): Tensor {
  const reach = Math.sqrt(2 * Math.LN2 * (bits + 24));
  const stride = Matrix.double(((2 * Math.PI) / reach) * 2 ** (width % 1)).shifted(Math.trunc(width));
  const centre = centres[0]!;
  const farthest = 2 ** (Math.max(...centres.map((own) => own.minus(centre).size)) - stride.size);
  if (farthest > MOST_STRIDES) throw new AbstainError({ code: "far-from-origin" });
  const total = outwardSum(
    (k) => integrand(centre.plus(stride.scale(Matrix.ratio(k)))),
    algebra,
    bits + 8,
    reach * reach,
    farthest,
  );
  return weighted(total, stride);
}

/** The double-exponential rules, with step 2^−fineness. A missing end is infinite. */
export function integrateSmooth(
  integrand: (x: Matrix) => Tensor,
  algebra: TensorAlgebra,
  from: Matrix | undefined,
  to: Matrix | undefined,
  fineness: number,
  bits: number,
): Tensor {
  const one = Matrix.ratio(1);
  const term = (k: number): Tensor => {
    const rising = constantAt(`rise ${k} ${fineness}`, () => exponential(Matrix.ratio(k).shifted(-fineness)));
    const slope = rising
      .plus(inverse(rising))
      .times(pi())
      .shifted(-2 - fineness);
    const u = constantAt(`stretch ${k} ${fineness}`, () =>
      cleaned(exponential(rising.minus(inverse(rising)).times(pi()).shifted(-2))),
    );
    if (from && to) {
      const share = inverse(one.plus(u.times(u)));
      const length = to.minus(from);
      // Measured from the nearer end, so that no digits are lost beside it.
      const x = k < 0 ? from.plus(length.times(share).times(u).times(u)) : to.minus(length.times(share));
      return weighted(integrand(x), length.times(share).times(share).times(u).times(u).times(slope).shifted(1));
    }
    if (from ?? to) return weighted(integrand(from ? from.plus(u) : to!.minus(u)), u.times(slope));
    return weighted(integrand(u.minus(inverse(u))), u.plus(inverse(u)).times(slope));
  };
  try {
    return outwardSum(term, algebra, bits, 5.5 * 2 ** fineness);
  } catch (error) {
    if (error instanceof DomainError && error.obstacle.code === "out-of-range") throw new DivergentError();
    throw error;
  }
}
