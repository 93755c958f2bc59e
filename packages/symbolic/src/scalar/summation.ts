// Sums over a whole number n of P(n) H(n), where P is a polynomial and H is geometric, exponential or binomial.
// By Newton's formula P(n) = Σⱼ ΔʲP(0) C(n, j), so only the sums with the weight C(n, j) are needed.
import { UnsupportedError } from "../errors.js";
import type { Atom } from "./atom.js";
import { factorial } from "./coefficient.js";
import { exp } from "./functions.js";
import type { Power } from "./monomial.js";
import { Polynomial } from "./polynomial.js";
import { applyPrimitive } from "./primitives.js";
import { coefficientsIn, conjugate, groupedBy, substitute } from "./rewrite.js";
import { eitherRoot } from "./roots.js";
import { Scalar } from "./scalar.js";
import { isPositive } from "./sign.js";
import { wholePower } from "./whole.js";

function at(value: Scalar, n: Atom, point: Scalar): Scalar {
  return substitute(value, new Map([[n, point]]));
}

/** Σⱼ ΔʲP(start) · weighted(j). */
function byDifferences(polynomial: Scalar, n: Atom, start: Scalar, weighted: (j: number) => Scalar): Scalar {
  const terms: Scalar[] = [];
  for (let rest = polynomial; !rest.isZero; rest = at(rest, n, Scalar.atom(n).plus(Scalar.one)).minus(rest))
    terms.push(at(rest, n, start).times(weighted(terms.length)));
  return Scalar.sum(terms);
}

/** C(top, j), for any top. */
function choose(top: Scalar, j: number): Scalar {
  return Scalar.product(Array.from({ length: j }, (_, k) => top.minus(Scalar.of(k)).over(Scalar.of(k + 1))));
}

interface Summand {
  readonly n: Atom;
  /** Rational in n. */
  readonly weight: Scalar;
  /** The powers, exponentials and factorials, and H(n + 1)/H(n). */
  readonly kernel: Scalar;
  readonly ratio: Scalar;
}

function summandsOf(term: Scalar, n: Atom): Summand[] {
  const isKernel = ([atom]: Power): boolean => atom.kind !== "symbol" && atom.symbols.has(n);
  return groupedBy(term, isKernel).map(([monomial, weight]) => {
    const kernel = Scalar.polynomial(Polynomial.term(monomial));
    return { n, weight, kernel, ratio: at(kernel, n, Scalar.atom(n).plus(Scalar.one)).over(kernel) };
  });
}

function geometric({ n, weight, kernel, ratio }: Summand, from: Scalar, to: Scalar | undefined): Scalar | undefined {
  const gap = Scalar.one.minus(ratio);
  if (gap.isZero) {
    if (!to) return undefined;
    return at(kernel, n, from).times(
      byDifferences(weight, n, from, (j) => choose(to.minus(from).plus(Scalar.one), j + 1)),
    );
  }
  if (!to && !isInsideUnitCircle(ratio)) return undefined;
  const tail = (start: Scalar): Scalar =>
    at(kernel, n, start).times(byDifferences(weight, n, start, (j) => ratio.power(j).over(gap.power(j + 1))));
  return to ? tail(from).minus(tail(to.plus(Scalar.one))) : tail(from);
}

function isInsideUnitCircle(ratio: Scalar): boolean {
  const square = ratio.times(conjugate(ratio));
  const byExponent = square.denominator.length === 0 && square.atoms.every(({ kind }) => kind === "exp");
  if (byExponent && square.numerator.terms.length === 1 && isPositive(applyPrimitive("ln", square).negate()))
    return true;
  return (
    isPositive(Scalar.one.minus(square)) || (isPositive(Scalar.one.minus(ratio)) && isPositive(Scalar.one.plus(ratio)))
  );
}

/** Σ P(m) rᵐ/m! over all m ≥ 0. */
function exponentialSum(polynomial: Scalar, m: Atom, r: Scalar): Scalar {
  return byDifferences(polynomial, m, Scalar.zero, (j) => r.power(j).over(Scalar.of(factorial(j)))).times(exp(r));
}

/** The value, where it is the same for every n. */
function constantIn(value: Scalar, n: Atom): Scalar | undefined {
  const first = at(value, n, Scalar.zero);
  return first.equals(value) ? first : undefined;
}

/** The sum from 0, where the kernel holds n!, (2n)! or (2n + 1)!, or C(to, n). */
function fromZero({ n, weight: rational, kernel: bare }: Summand, to: Scalar | undefined): Scalar | undefined {
  // A denominator such as the 2n + 1 of (2n + 1)! belongs to the kernel.
  const [weight, kernel] = [Scalar.polynomial(rational.numerator), bare.times(rational.withNumerator(Polynomial.one))];
  if (!coefficientsIn(weight, n)) return undefined;
  const count = Scalar.atom(n);
  const next = count.plus(Scalar.one);
  const [first, ratio] = [at(kernel, n, Scalar.zero), at(kernel, n, next).over(kernel)];
  const r = constantIn(to ? ratio.times(next).over(to.minus(count)) : ratio.times(next), n);
  if (r && !to) return first.times(exponentialSum(weight, n, r));
  if (to) {
    const weighted = (j: number): Scalar =>
      Scalar.product([choose(to, j), r!.power(j), wholePower(r!.plus(Scalar.one), to.minus(Scalar.of(j)))]);
    return r && first.times(byDifferences(weight, n, Scalar.zero, weighted));
  }
  // The even or the odd part of an exponential series, with m = 2n + parity.
  for (const parity of [0, 1]) {
    const m = count.times(Scalar.of(2)).plus(Scalar.of(parity));
    const square = constantIn(Scalar.product([ratio, m.plus(Scalar.one), m.plus(Scalar.of(2))]), n);
    if (!square) continue;
    const root = eitherRoot(square);
    const inM = at(weight, n, count.minus(Scalar.of(parity)).times(Scalar.of(1, 2)));
    const [plus, minus] = [root, root.negate()].map((own) => exponentialSum(inM, n, own));
    return Scalar.product([first, parity ? plus!.minus(minus!).over(root) : plus!.plus(minus!), Scalar.of(1, 2)]);
  }
  return undefined;
}

/** How far a sum is shifted in search of a polynomial weight, as for 1/(n + 1)!, and how late it may start. */
const [MOST_SHIFTS, LATEST_START] = [3, 12];

function closedForm(summand: Summand, from: Scalar, to: Scalar | undefined, shifts = 0): Scalar {
  const { n, weight, kernel, ratio } = summand;
  const start = from.asNumber?.denominator === 1n ? Number(from.asNumber.re) : NaN;
  if (!ratio.dependsOn(n)) {
    const value = coefficientsIn(weight, n) && geometric(summand, from, to);
    if (value) return value;
  } else if (start >= 0 && start <= LATEST_START) {
    const whole = fromZero(summand, to);
    const head = (): Scalar[] => Array.from({ length: start }, (_, k) => at(weight.times(kernel), n, Scalar.of(k)));
    if (whole) return whole.minus(Scalar.sum(head()));
    const shifted =
      shifts < MOST_SHIFTS && !to ? summandsOf(at(weight.times(kernel), n, Scalar.atom(n).minus(Scalar.one)), n) : [];
    if (shifted.length === 1) return closedForm(shifted[0]!, from.plus(Scalar.one), to, shifts + 1);
  }
  throw new UnsupportedError("the sum is not known to be a convergent geometric, exponential or binomial one");
}

/** Σ term over n from `from` up to `to`, or without end. It needs `to` ≥ `from` − 1. */
export function sumOver(term: Scalar, n: Atom, from: Scalar, to: Scalar | undefined): Scalar {
  const hidden = term.denominator.some(([base]) =>
    base.atoms.some((own) => own.kind !== "symbol" && own.symbols.has(n)),
  );
  if (hidden) throw new UnsupportedError("a power or a factorial of the index stands in a sum in a denominator");
  return Scalar.sum(summandsOf(term, n).map((summand) => closedForm(summand, from, to)));
}
