// Concrete things for the third opinion: seeded draws, and plain mathjs. Nothing in this folder imports qderive.
import * as math from "mathjs";

export const tex = String.raw;
export const I = math.complex(0, 1);

/** Seeded draws (mulberry32). */
export class Dice {
  constructor(seed) {
    this.counter = seed | 0;
  }

  uniform(low = 0, high = 1) {
    this.counter = (this.counter + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.counter ^ (this.counter >>> 15), this.counter | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return low + ((high - low) * ((bits ^ (bits >>> 14)) >>> 0)) / 2 ** 32;
  }

  /** Both ends are included. */
  integer(low, high) {
    return Math.floor(this.uniform(low, high + 1));
  }

  pick(...items) {
    return items[this.integer(0, items.length - 1)];
  }

  normal() {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  complex() {
    return math.complex(this.normal(), this.normal());
  }

  matrix(rows, columns = rows) {
    return range(rows).map(() => range(columns).map(() => this.complex()));
  }

  hermitian(size) {
    const matrix = this.matrix(size);
    return plus(matrix, dagger(matrix));
  }

  state(size, rank = size) {
    const root = this.matrix(size, rank);
    const square = times(root, dagger(root));
    return math.divide(square, math.trace(square));
  }
}

export const range = (length, first = 0) => Array.from({ length }, (_, at) => at + first);
export const plus = (...terms) => terms.reduce((a, b) => math.add(a, b));
export const times = (...factors) => factors.reduce((a, b) => math.multiply(a, b));
export const minus = (a, b) => math.subtract(a, b);
export const dagger = (matrix) => math.ctranspose(matrix);
export const kron = (...factors) => factors.reduce((a, b) => math.kron(a, b));
export const identity = (size) => math.identity(size).toArray();
export const commutator = (a, b, sign = -1) => plus(times(a, b), times(sign, b, a));
export const mean = (operator, state) => math.trace(times(operator, state));
export const lowering = (size) => range(size).map((m) => range(size).map((n) => (n === m + 1 ? Math.sqrt(n) : 0)));
export const basisKet = (size, level) => range(size).map((at) => [Number(at === level)]);

export const pauli = {
  x: [
    [0, 1],
    [1, 0],
  ],
  y: [
    [0, math.complex(0, -1)],
    [I, 0],
  ],
  z: [
    [1, 0],
    [0, -1],
  ],
};

/** Of a matrix on two factors of one size, the trace over factor 1 or 2. */
export function partialTrace(matrix, size, factor) {
  const at = (kept, summed) => (factor === 2 ? kept * size + summed : summed * size + kept);
  return range(size).map((m) => range(size).map((n) => plus(...range(size).map((k) => matrix[at(m, k)][at(n, k)]))));
}

export function derivative(f, x, step = 1e-4) {
  return math.divide(minus(f(x + step), f(x - step)), 2 * step);
}

/** Simpson's rule. */
export function integral(f, from, to, steps = 200) {
  const width = (to - from) / steps;
  const weight = (k) => (k === 0 || k === steps ? 1 : 2 + 2 * (k % 2));
  return times(width / 3, plus(...range(steps + 1).map((k) => times(weight(k), f(from + k * width)))));
}

const largest = (value) => Math.max(...[value].flat(2).map((entry) => math.abs(entry)));

// An observation is "holds", "fails", or "unclear" in the wide band between, where the claim is not used.

export function equal(left, right, { holds = 1e-6, fails = 1e-3 } = {}) {
  const gap = largest(minus(left, right)) / (1 + Math.min(largest(left), largest(right)));
  return gap < holds ? "holds" : gap > fails ? "fails" : "unclear";
}

export function atMost(left, right) {
  const excess = math.re(left) - math.re(right);
  return excess < 1e-9 ? "holds" : excess > 1e-4 ? "fails" : "unclear";
}

/** Whether f(ε) = O(ε^order), from how f(ε)/ε^order changes as ε shrinks a hundredfold. It works with 64 digits. */
export function isOfOrder(f, order) {
  const [coarse, fine] = ["1e-4", "1e-6"]
    .map((digits) => math.bignumber(digits))
    .map((small) => f(small).abs().div(small.pow(order)));
  return fine.lte(coarse.times(1.05).plus(1e-9)) ? "holds" : fine.gt(coarse.times(1.3)) ? "fails" : "unclear";
}

/** What several observations say together: one failure is a counter-example. */
export function together(observations) {
  return ["fails", "unclear"].find((own) => observations.includes(own)) ?? "holds";
}
