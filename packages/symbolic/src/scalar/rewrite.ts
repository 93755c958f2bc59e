// Operations that rebuild a scalar atom by atom: conjugation, substitution and differentiation.
import { UnsupportedError } from "../errors.js";
import { symbolAtom, type Atom, type Substitution } from "./atom.js";
import { Coefficient } from "./coefficient.js";
import { exp } from "./functions.js";
import { fromUnits, Monomial, UNIT, type Power } from "./monomial.js";
import { Polynomial } from "./polynomial.js";
import { applyPrimitive, primitives } from "./primitives.js";
import { rationalPower } from "./roots.js";
import { Scalar } from "./scalar.js";
import { isPositive } from "./sign.js";

/** The new value of a power of an atom, or undefined to keep it. */
type PowerMap = (atom: Atom, units: number) => Scalar | undefined;

function rebuild(scalar: Scalar, map: PowerMap, mapCoefficient = (c: Coefficient): Coefficient => c): Scalar {
  const known = new Map<string, Scalar>();
  const power = (atom: Atom, units: number): Scalar => {
    const key = `${atom.id} ${units}`;
    if (!known.has(key)) known.set(key, map(atom, units) ?? Scalar.atom(atom, units));
    return known.get(key)!;
  };
  const convert = ({ terms }: Polynomial): Scalar =>
    Scalar.sum(
      terms.map(([{ powers }, c]) =>
        Scalar.product([Scalar.number(mapCoefficient(c)), ...powers.map((p) => power(...p))]),
      ),
    );
  return scalar.denominator.reduce(
    (value, [base, count]) => value.times(convert(base).power(-count)),
    convert(scalar.numerator),
  );
}

export function conjugate(scalar: Scalar): Scalar {
  const { numerator } = scalar;
  if (scalar.denominator.length === 0 && numerator.atoms.every(({ domain }) => domain !== "complex")) {
    if (numerator.terms.every(([, { im }]) => im === 0n)) return scalar;
    return Scalar.polynomial(Polynomial.sum(numerator.terms.map(([monomial, c]) => [monomial, c.conjugate()])));
  }
  const map: PowerMap = (atom, units) => {
    if (atom.domain !== "complex") return undefined;
    if (atom.kind === "symbol") return Scalar.atom(symbolAtom(atom.name, "complex", !atom.conjugated), units);
    if (atom.kind === "exp") return exp(conjugate(atom.argument).times(Scalar.number(fromUnits(units))));
    if (atom.kind === "opaque") return atom.conjugate().power(units / UNIT);
    throw new UnsupportedError(`a ${atom.kind} is conjugated, and its argument is not known to be positive`);
  };
  return rebuild(scalar, map, (c) => c.conjugate());
}

export function isReal(scalar: Scalar): boolean {
  try {
    return conjugate(scalar).equals(scalar);
  } catch (error) {
    if (error instanceof UnsupportedError) return false;
    throw error;
  }
}

export function substitute(scalar: Scalar, values: Substitution): Scalar {
  const affected = (atom: Atom): boolean => values.has(atom) || [...atom.symbols].some((symbol) => values.has(symbol));
  if (!scalar.atoms.some(affected)) return scalar;
  return rebuild(scalar, (atom, units) => {
    if (!affected(atom)) return undefined;
    const exponent = fromUnits(units);
    if (values.has(atom) || atom.kind === "symbol") return rationalPower(values.get(atom)!, exponent);
    if (atom.kind === "opaque") return rationalPower(atom.substitute(values), exponent);
    if (atom.kind === "root") return rationalPower(substitute(Scalar.polynomial(atom.base), values), exponent);
    const argument = substitute(atom.argument, values);
    if (atom.kind === "exp") return exp(argument.times(Scalar.number(exponent)));
    return rationalPower(applyPrimitive(atom.name, argument), exponent);
  });
}

/** d(atom^units)/d(symbol). */
function powerDerivative(atom: Atom, units: number, symbol: Atom): Scalar {
  const exponent = Scalar.number(fromUnits(units));
  if (atom.kind === "exp")
    return Scalar.product([exponent, Scalar.atom(atom, units), derivative(atom.argument, symbol)]);
  const lowered = exponent.times(Scalar.atom(atom, units - UNIT));
  if (atom.kind === "symbol") return lowered;
  if (atom.kind === "opaque") return lowered.times(atom.derivative(symbol));
  if (atom.kind === "root") return lowered.times(derivative(Scalar.polynomial(atom.base), symbol));
  return Scalar.product([lowered, derivative(atom.argument, symbol), primitives[atom.name].derivative(atom.argument)]);
}

/** The partial derivative; a complex symbol and its conjugate count as independent. */
export function derivative(scalar: Scalar, symbol: Atom): Scalar {
  const slope = (polynomial: Polynomial): Scalar =>
    Scalar.sum(
      polynomial.atoms
        .filter((atom) => atom.symbols.has(symbol))
        .flatMap((atom) =>
          [...polynomial.collect(atom)]
            .filter(([units]) => units !== 0)
            .map(([units, rest]) => powerDerivative(atom, units, symbol).times(Scalar.polynomial(rest))),
        ),
    );
  return scalar.denominator.reduce(
    (total, [base, count]) =>
      base.atoms.some((atom) => atom.symbols.has(symbol))
        ? total.minus(Scalar.product([scalar, Scalar.of(count), slope(base)]).over(Scalar.polynomial(base)))
        : total,
    slope(scalar.numerator).times(scalar.withNumerator(Polynomial.one)),
  );
}

/** The coefficients of 1, x, x², … if the scalar is a polynomial in the symbol x. */
export function coefficientsIn(scalar: Scalar, symbol: Atom): Scalar[] | undefined {
  const hidden = scalar.numerator.atoms.some((atom) => atom !== symbol && atom.symbols.has(symbol));
  if (hidden || scalar.withNumerator(Polynomial.one).dependsOn(symbol)) return undefined;
  const groups = scalar.numerator.collect(symbol);
  if ([...groups.keys()].some((units) => units < 0 || units % UNIT !== 0 || units > 1000 * UNIT)) return undefined;
  const length = Math.max(0, ...groups.keys()) / UNIT + 1;
  return Array.from({ length }, (_, k) => scalar.withNumerator(groups.get(k * UNIT) ?? Polynomial.zero));
}

/** A scalar as Σ monomial · rest, where the monomials are the parts of its terms that `isChosen` picks. */
export function groupedBy(scalar: Scalar, isChosen: (power: Power) => boolean): [Monomial, Scalar][] {
  const groups = new Map<string, { monomial: Monomial; rest: Polynomial }>();
  for (const [whole, coefficient] of scalar.numerator.terms) {
    const monomial = new Monomial(whole.powers.filter(isChosen));
    const before = groups.get(monomial.key)?.rest ?? Polynomial.zero;
    groups.set(monomial.key, { monomial, rest: before.plus(Polynomial.term(whole.over(monomial), coefficient)) });
  }
  return [...groups.values()].map(({ monomial, rest }) => [monomial, scalar.withNumerator(rest)]);
}

/** The E of a monomial e^E, which holds exponentials only. */
export function exponentOf({ powers }: Monomial): Scalar {
  return Scalar.sum(
    powers.map(([atom, units]) => (atom as Atom & { kind: "exp" }).argument.times(Scalar.number(fromUnits(units)))),
  );
}

/** A scalar as Σ e^E · rest, where only the exponents E hold exponentials of x in the numerator. */
export function wavesOf(scalar: Scalar, x: Atom): { exponent: Scalar; rest: Scalar }[] {
  return groupedBy(scalar, ([atom]) => atom.kind === "exp" && atom.symbols.has(x)).map(([monomial, rest]) => ({
    exponent: exponentOf(monomial),
    rest,
  }));
}

export function hasNegativeRealPart(scalar: Scalar): boolean {
  return isPositive(scalar.plus(conjugate(scalar)).negate());
}
