// Principal rational powers. A root is split over a product only where the signs of the factors are known.
import { UndefinedError, UnsupportedError } from "../errors.js";
import { internAtom, isNonnegative, type Atom } from "./atom.js";
import { Coefficient, divisionCost, limbsOf, productCost } from "./coefficient.js";
import { context } from "./context.js";
import { factorise } from "./factor.js";
import { fromUnits, Monomial, toUnits, UNIT } from "./monomial.js";
import { Polynomial } from "./polynomial.js";
import { conjugate, isReal } from "./rewrite.js";
import { Scalar } from "./scalar.js";
import { isAtLeastZero, isAtMostZero, isPositive } from "./sign.js";

function units({ re, denominator }: Coefficient): number {
  return toUnits(re, denominator);
}

function integerRoot(value: bigint): bigint {
  let root = 1n << BigInt(Math.ceil(value.toString(2).length / 2));
  const stepCost = productCost(limbsOf(value));
  for (let next = (root + value / root) / 2n; next < root; next = (root + value / root) / 2n) {
    root = next;
    context.spend(stepCost);
  }
  return root;
}

const TRIAL_DIVISORS = 5000n;

/** Small primes by trial division; what remains counts as one factor, or as a square. */
export function primeFactors(value: bigint): [bigint, number][] {
  const factors: [bigint, number][] = [];
  const stepCost = divisionCost(limbsOf(value));
  for (let prime = 2n; prime < TRIAL_DIVISORS && prime * prime <= value; prime++) {
    let count = 0;
    for (; value % prime === 0n; count++) value /= prime;
    context.spend((1 + 2 * count) * stepCost);
    if (count > 0) factors.push([prime, count]);
  }
  if (value === 1n) return factors;
  const root = integerRoot(value);
  return [...factors, root * root === value ? [root, 2] : [value, 1]];
}

/** base^exponent through one root atom. */
function rootOf(base: Scalar, exponent: Coefficient, nonnegative: boolean): Scalar {
  const whole = Math.floor(units(exponent) / UNIT);
  const fraction = units(exponent) - whole * UNIT;
  if (fraction === 0) return base.power(whole);
  const domain = !nonnegative ? "complex" : isPositive(base) ? "positive" : "nonnegative";
  const atom = internAtom(base.key, domain, { kind: "root", base: base.numerator }, base.symbols);
  return base.power(whole).times(Scalar.atom(atom, fraction));
}

/** A scalar as a number times powers of atoms and of primitive polynomials. */
export function takeApart(scalar: Scalar): {
  number: Coefficient;
  atoms: Map<Atom, number>;
  parts: [Scalar, number][];
} {
  const { unit, factors } = factorise(scalar.numerator);
  const [monomial, number] = unit.terms[0]!;
  const all = [...factors, ...scalar.denominator.map(([base, count]) => [base, -count] as const)];
  return {
    number,
    atoms: new Map(monomial.powers),
    parts: all.map(([base, count]) => [Scalar.polynomial(base), count]),
  };
}

const LARGEST_SHIFT = 12;

/** n² + 3n + 2 as n + 1 and n + 2, as far as those are positive. Roots of such products come from number states. */
function linearFactors(part: Scalar): Scalar[] {
  const [n, other] = part.atoms;
  if (n?.kind !== "symbol" || other || part.numerator.terms.length < 3) return [part];
  for (let shift = 1; shift <= LARGEST_SHIFT; shift++) {
    const factor = Scalar.atom(n).plus(Scalar.of(shift));
    const rest = part.numerator.divide(factor.numerator);
    if (rest && isPositive(factor)) return [factor, ...linearFactors(Scalar.polynomial(rest))];
  }
  return [part];
}

function fractionalPower(scalar: Scalar, exponent: Coefficient): Scalar {
  const { number, atoms, parts: whole } = takeApart(scalar);
  const parts = whole.flatMap(([part, count]) => linearFactors(part).map((own): [Scalar, number] => [own, count]));
  const scaled = (count: number): Coefficient => exponent.times(Coefficient.of(BigInt(count)));
  const outside: Scalar[] = [];
  let inside = Scalar.number(number);
  if (number.im === 0n) {
    inside = Scalar.of(number.re < 0n ? -1 : 1);
    for (const [value, direction] of [
      [number.re < 0n ? -number.re : number.re, 1] as const,
      [number.denominator, -1] as const,
    ]) {
      for (const [prime, count] of primeFactors(value))
        outside.push(rootOf(Scalar.of(prime), scaled(direction * count), true));
    }
  }
  for (const [atom, power] of atoms) {
    if (isNonnegative(atom)) outside.push(Scalar.atom(atom, units(exponent.times(fromUnits(power)))).requireFinite());
    else if (atom.kind === "exp" || power % UNIT !== 0) inside = inside.times(Scalar.atom(atom, power));
    else parts.push([Scalar.atom(atom), power / UNIT]);
  }
  for (let next = parts.pop(); next; next = parts.pop()) {
    const [part, count] = next;
    if (isAtLeastZero(part)) outside.push(rootOf(part, scaled(count), true));
    else if (isAtMostZero(part)) {
      outside.push(rootOf(part.negate(), scaled(count), true));
      if (count % 2) inside = inside.negate();
    } else if (isReal(part)) {
      const pairs = Math.floor(count / 2);
      outside.push(rootOf(part.power(2), scaled(pairs), true));
      inside = inside.times(part.power(count - 2 * pairs));
    } else {
      // A complex factor and its conjugate make a squared modulus.
      const mirror = part.atoms.every((atom) => atom.kind !== "root" || atom.domain !== "complex")
        ? conjugate(part)
        : undefined;
      const partner = parts.findIndex(([other, times]) => times === count && mirror?.equals(other));
      if (partner >= 0) outside.push(rootOf(part.times(parts.splice(partner, 1)[0]![0]), scaled(count), true));
      else inside = inside.times(part.power(count));
    }
  }
  if (inside.denominator.length > 0) throw new UnsupportedError("a root is taken of a quotient of complex numbers");
  if (inside.asNumber?.isOne) return Scalar.product(outside);
  if (isAtLeastZero(inside)) return Scalar.product([...outside, rootOf(inside, exponent, true)]);
  if (isAtMostZero(inside)) {
    if (exponent.denominator !== 2n) throw new UnsupportedError("a higher root is taken of a negative number");
    const magnitude = inside.negate().asNumber?.isOne ? Scalar.one : rootOf(inside.negate(), exponent, true);
    return Scalar.product([...outside, Scalar.i.power(Number(exponent.re)), magnitude]);
  }
  return Scalar.product([...outside, rootOf(inside, exponent, false)]);
}

export function rationalPower(scalar: Scalar, exponent: Coefficient): Scalar {
  if (exponent.denominator === 1n) return scalar.power(units(exponent) / UNIT);
  if (scalar.isZero) {
    if (exponent.re < 0n) throw new UndefinedError("division by zero");
    return scalar;
  }
  return context.memo(`power ${scalar.key} ${exponent.key}`, () => fractionalPower(scalar, exponent));
}

export function sqrt(scalar: Scalar): Scalar {
  return rationalPower(scalar, Coefficient.of(1n, 0n, 2n));
}

/** One of the two square roots, with every square taken out whatever its sign. */
export function eitherRoot(scalar: Scalar): Scalar {
  if (scalar.isZero) return scalar;
  const { atoms, parts } = takeApart(scalar);
  const halves = [...atoms].map(([atom, power]) =>
    Polynomial.term(
      Monomial.of(atom, atom.kind === "exp" && power % 2 === 0 ? power / 2 : Math.trunc(power / UNIT / 2) * UNIT),
    ),
  );
  const outside = Scalar.product([
    ...halves.map(Scalar.polynomial),
    ...parts.map(([part, count]) => part.power(Math.floor(count / 2))),
  ]);
  return outside.times(sqrt(context.tracking(() => scalar.over(outside.power(2))).value));
}
