// Series that close: where x, Tx, T²x, … become linearly dependent, a function of T acts on x as a polynomial.
import { factorial } from "../scalar/coefficient.js";
import { context } from "../scalar/context.js";
import { exp } from "../scalar/functions.js";
import { Scalar } from "../scalar/scalar.js";
import { polynomialRoots } from "../scalar/solve.js";
import { Operator } from "./operator.js";
import { hasWordRules } from "./relations.js";

/** A search is given up once an iterate has this many terms. */
const largestIterate = 64;

export interface Closure {
  /** x, Tx, …, up to the last independent one. */
  readonly iterates: readonly Operator[];
  /** The monic polynomial p of lowest degree with p(T)x = 0, from the constant up. */
  readonly polynomial: readonly Scalar[];
}

export function findClosure(
  seed: Operator,
  step: (previous: Operator) => Operator,
  longest: number,
): Closure | undefined {
  const iterates: Operator[] = [];
  const echelon: { pivot: string; row: Operator; origin: Scalar[] }[] = [];
  for (let next = seed; next.terms.size <= largestIterate; next = step(next)) {
    let row = next;
    let origin = [...iterates.map(() => Scalar.zero), Scalar.one];
    for (const known of echelon) {
      const entry = row.terms.get(known.pivot)?.[1];
      if (!entry) continue;
      // The relation found is an identity, so it needs no pivot to be non-zero, only its own denominators.
      const ratio = context.tracking(() => entry.over(known.row.terms.get(known.pivot)![1])).value;
      row = row.minus(known.row.scale(ratio));
      origin = origin.map((value, k) => value.minus(ratio.times(known.origin[k] ?? Scalar.zero)));
    }
    if (row.isZero) return { iterates, polynomial: origin.map((value) => value.requireFinite()) };
    if (iterates.length === longest) break;
    const size = (value: Scalar): number => value.numerator.terms.length + value.denominator.length;
    const [pivot] = [...row.terms].reduce((a, b) => (size(b[1][1]) < size(a[1][1]) ? b : a));
    echelon.push({ pivot, row, origin });
    iterates.push(next);
  }
  return undefined;
}

/** e^T x, by Newton's interpolation of the exponential at the roots of the closure. */
export function closedExponential(
  seed: Operator,
  step: (previous: Operator) => Operator,
  longest: number,
): Operator | undefined {
  const { value, used } = context.tracking(() => {
    const closure = findClosure(seed, step, longest);
    const found = closure && polynomialRoots(closure.polynomial);
    if (!closure || !found) return undefined;
    const roots = found.toSorted(
      (a, b) => found.findIndex((root) => root.equals(a)) - found.findIndex((root) => root.equals(b)),
    );
    let differences = roots.map(exp);
    let basis = [Scalar.one];
    const terms: Operator[] = [];
    roots.forEach((root, order) => {
      terms.push(...basis.map((weight, k) => closure.iterates[k]!.scale(weight.times(differences[0]!))));
      basis = [...basis, Scalar.zero].map((weight, k) => (basis[k - 1] ?? Scalar.zero).minus(weight.times(root)));
      differences = differences.slice(1).map((upper, k) => {
        const gap = roots[k + order + 1]!.minus(roots[k]!);
        return gap.isZero
          ? exp(roots[k]!).over(Scalar.of(factorial(order + 1)))
          : upper.minus(differences[k]!).over(gap);
      });
    });
    return Operator.sum(terms);
  });
  if (!value) return undefined;
  // The exponential is entire, so roots that meet do no harm unless they are left in a denominator.
  for (const premise of used) if (!premise.endsWith("\\neq 0")) context.used.add(premise);
  return value.mapCoefficients((coefficient) => coefficient.requireFinite());
}

/** How many powers of an operator to try: its minimal polynomial exists if all its letters span a finite algebra. */
export function longestMinimalPolynomial(operator: Operator): number {
  const finite = operator.allLetters.every(
    (one) =>
      one.kind === "unit" ||
      one.kind === "basis" ||
      one.kind === "vector" ||
      (one.kind === "mode" && /qubit|fermion/.test(one.system.kind)),
  );
  return finite ? 8 : hasWordRules() ? 4 : operator.terms.size <= 4 ? 2 : 0;
}
