// The factors that greatest common divisors reveal: those free of some atom, and repeated ones.
import type { Atom } from "./atom.js";
import { context } from "./context.js";
import { fromUnits, Monomial } from "./monomial.js";
import { Polynomial } from "./polynomial.js";

export type Factor = readonly [base: Polynomial, multiplicity: number];

/** Past this many terms a search for common factors is given up. The result is then less factored, and still right. */
const searchLimit = 150;

function primitive(polynomial: Polynomial): Polynomial {
  return polynomial.split().primitive;
}

function isUnit(polynomial: Polynomial): boolean {
  return polynomial.terms.length === 1;
}

function content(polynomial: Polynomial, atom: Atom): Polynomial {
  const coefficients = [...polynomial.collect(atom).values()].sort((a, b) => a.terms.length - b.terms.length);
  return primitive(coefficients.reduce(commonDivisor));
}

function leadingIn(polynomial: Polynomial, atom: Atom): [units: number, coefficient: Polynomial] {
  return [...polynomial.collect(atom)].reduce((a, b) => (b[0] > a[0] ? b : a));
}

/** A common divisor, the greatest unless the search grows too large, by primitive pseudo-remainders. */
function commonDivisor(first: Polynomial, second: Polynomial): Polynomial {
  if (isUnit(first) || isUnit(second)) return Polynomial.one;
  let [a, b] = [primitive(first), primitive(second)];
  if (a.key === b.key) return a;
  const shared = new Set(b.atoms);
  const atom = a.atoms.find((own) => shared.has(own));
  if (!atom) return Polynomial.one;
  const contents = [content(a, atom), content(b, atom)] as const;
  const outside = commonDivisor(...contents);
  [a, b] = [a.divide(contents[0])!, b.divide(contents[1])!];
  if (leadingIn(a, atom)[0] < leadingIn(b, atom)[0]) [a, b] = [b, a];
  for (let steps = 0; ;) {
    const [degree, lead] = leadingIn(b, atom);
    if (degree === 0) return outside;
    while (!a.isZero) {
      const [units, coefficient] = leadingIn(a, atom);
      if (units < degree) break;
      if (a.terms.length > searchLimit || steps++ > searchLimit) return outside;
      a = a.times(lead).minus(b.times(coefficient).scale(Monomial.of(atom, units - degree)));
    }
    if (a.isZero) {
      const found = primitive(b.times(outside));
      return first.divide(found) && second.divide(found) ? found : outside;
    }
    [a, b] = [b, primitive(a.divide(content(a, atom))!)];
  }
}

function properFactor(polynomial: Polynomial): Polynomial | undefined {
  if (polynomial.terms.length <= 2 || polynomial.terms.length > searchLimit) return undefined;
  const { atoms } = polynomial;
  for (const atom of atoms) {
    const found = content(polynomial, atom);
    if (!isUnit(found)) return found;
  }
  // A repeated factor gives every atom at least three different powers.
  if (atoms.some((atom) => polynomial.collect(atom).size < 3)) return undefined;
  const slope = polynomial.terms.map(
    ([monomial, c]) => [monomial, c.times(fromUnits(monomial.degreeIn(atoms[0]!)))] as const,
  );
  const repeated = commonDivisor(polynomial, Polynomial.sum(slope));
  return isUnit(repeated) ? undefined : repeated;
}

export function mergeFactors(factors: Iterable<Factor>): Factor[] {
  const merged = new Map<string, Factor>();
  for (const [base, count] of factors) merged.set(base.key, [base, count + (merged.get(base.key)?.[1] ?? 0)]);
  return [...merged.values()].filter(([, count]) => count !== 0).sort(([a], [b]) => (a.key < b.key ? -1 : 1));
}

function factorPrimitive(polynomial: Polynomial): Factor[] {
  if (isUnit(polynomial)) return [];
  return context.memo(`factor ${polynomial.key}`, () => {
    const found = properFactor(polynomial);
    if (!found) return [[polynomial, 1]];
    return mergeFactors([...factorPrimitive(found), ...factorPrimitive(primitive(polynomial.divide(found)!))]);
  });
}

/** A non-zero polynomial as one term times powers of primitive polynomials. */
export function factorise(polynomial: Polynomial): { unit: Polynomial; factors: Factor[] } {
  if (isUnit(polynomial)) return { unit: polynomial, factors: [] };
  const factors = factorPrimitive(primitive(polynomial));
  let [monomial, coefficient] = polynomial.leading;
  for (const [base, count] of factors) {
    const [leadMonomial, leadCoefficient] = base.leading;
    for (let k = 0; k < count; k++)
      [monomial, coefficient] = [monomial.over(leadMonomial), coefficient.times(leadCoefficient.inverse())];
  }
  return { unit: Polynomial.term(monomial, coefficient), factors };
}
