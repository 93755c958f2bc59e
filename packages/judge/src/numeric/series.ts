// Sums without end, term by term.
import { AbstainError, DomainError } from "./arithmetic.js";
import { constantAt } from "./functions.js";
import { addLogs, Matrix } from "./matrix.js";
import { TensorAlgebra, type Tensor } from "./tensor.js";

/** Terms are added until this many in a row no longer count, but never fewer than the first. */
const [FEWEST_TERMS, QUIET_TERMS, MOST_TERMS] = [16, 6, 640];
const NODES = 14;

export function wholeNumber(value: Matrix): bigint {
  const rounded = Math.round(value.toDoubles()[0]![0]![0]);
  if (!Number.isSafeInteger(rounded) || !value.minus(Matrix.ratio(rounded)).isNegligible)
    throw new DomainError({ code: "out-of-range" });
  return BigInt(rounded);
}

export function factorialOf(n: bigint): Matrix {
  if (n < 0n) throw new DomainError({ code: "division-by-zero" });
  if (n > 4n * BigInt(MOST_TERMS)) throw new DomainError({ code: "out-of-range" });
  return constantAt(`factorial ${n}`, () => (n === 0n ? Matrix.ratio(1) : factorialOf(n - 1n).scale(Matrix.ratio(n))));
}

/** Richardson's extrapolation to N = ∞, from partial sums at N = stride · k for the last `count` values of k. */
function extrapolated(sums: readonly Matrix[], stride: number, count: number): Matrix {
  const last = Math.floor(sums.length / stride);
  const nodes = Array.from({ length: count }, (_, k) => last - k);
  const weight = (own: number): Matrix =>
    nodes
      .filter((other) => other !== own)
      .reduce(
        (total, other) => total.scale(Matrix.ratio(own * Math.sign(own - other), Math.abs(own - other))),
        Matrix.ratio(1),
      );
  return nodes.map((own) => sums[own * stride - 1]!.scale(weight(own))).reduce((a, b) => a.plus(b));
}

/** Σ term(n) from `from` on. Terms that fall only as a power of n are extrapolated. */
export function endlessSum(term: (n: bigint) => Tensor, from: bigint, algebra: TensorAlgebra, bits: number): Tensor {
  let total = term(from);
  const sums = [total.matrix];
  let [peak, quiet, last] = [total.matrix.size, 0, Infinity];
  while (sums.length < FEWEST_TERMS || quiet < QUIET_TERMS) {
    if (sums.length === MOST_TERMS) {
      // An even stride sees alternating terms in pairs.
      const [rough, fine] = [NODES - 3, NODES].map((count) => extrapolated(sums, 32, count)) as [Matrix, Matrix];
      const doubt = rough.minus(fine).size;
      if (last > peak - 4) throw new DomainError({ code: "no-convergence" });
      if (doubt > peak - 50) throw new AbstainError({ code: "sum-unsettled" });
      return { ...total, matrix: fine.withError(addLogs(fine.error, doubt + 4)) };
    }
    const next = term(from + BigInt(sums.length));
    if (next.matrix.size > -Infinity) last = next.matrix.size;
    peak = Math.max(peak, next.matrix.size);
    quiet = next.matrix.size < peak - bits || next.matrix.size === -Infinity ? quiet + 1 : 0;
    total = algebra.plus(total, next);
    sums.push(total.matrix);
  }
  return { ...total, matrix: total.matrix.withError(addLogs(total.matrix.error, peak - bits + 8)) };
}
