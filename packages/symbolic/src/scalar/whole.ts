// Powers and factorials whose argument is a whole number that is not known, such as xⁿ⁺¹ and (2n)!.
import { UnsupportedError } from "../errors.js";
import { internAtom } from "./atom.js";
import { factorial } from "./coefficient.js";
import { factorise } from "./factor.js";
import { exp } from "./functions.js";
import { scalarToLatex } from "./latex.js";
import { fromUnits, UNIT } from "./monomial.js";
import { Polynomial } from "./polynomial.js";
import { applyPrimitive } from "./primitives.js";
import { conjugate, derivative, isReal, substitute } from "./rewrite.js";
import { Scalar } from "./scalar.js";
import { isPositive } from "./sign.js";

/** a₁n₁ + a₂n₂ + … + b, with whole aⱼ and b. */
function linearForm(value: Scalar): { parts: [Scalar, number][]; constant: number } {
  const terms = value.numerator.terms.map(([monomial, { re, im, denominator }]) => {
    const isLinear = monomial.powers.every(([atom, units]) => atom.kind === "symbol" && units === UNIT);
    if (im !== 0n || denominator !== 1n || !isLinear || monomial.powers.length > 1 || value.denominator.length > 0)
      throw new UnsupportedError("an exponent or a factorial is not linear in whole numbers");
    return [Scalar.polynomial(Polynomial.term(monomial)), Number(re)] as [Scalar, number];
  });
  return {
    parts: terms.filter(([part]) => !part.asNumber),
    constant: terms.find(([part]) => part.asNumber)?.[1] ?? 0,
  };
}

/** baseⁿ as a generator, for a base of unknown sign. */
function powerAtom(base: Scalar, n: Scalar): Scalar {
  const atom = internAtom(
    `(${base.key})^${n.key}`,
    isReal(base) ? "real" : "complex",
    {
      kind: "opaque",
      independent: false,
      latex: () => `(${scalarToLatex(base)})^{${scalarToLatex(n)}}`,
      conjugate: () => wholePower(conjugate(base), n),
      derivative: (symbol) => {
        if (n.dependsOn(symbol)) throw new UnsupportedError("a whole number is varied");
        return Scalar.product([n, derivative(base, symbol), Scalar.atom(atom)]).over(base);
      },
      substitute: (values) => wholePower(substitute(base, values), substitute(n, values)),
    },
    [...base.symbols, ...n.symbols],
  );
  return Scalar.atom(atom);
}

/** For a whole n, (xy)ⁿ = xⁿyⁿ, so each factor of the base gets its own generator. */
function toSymbolPower(base: Scalar, n: Scalar): Scalar {
  if (base.isZero) throw new UnsupportedError("zero is raised to a power that may be zero");
  if (isPositive(base)) return exp(n.times(applyPrimitive("ln", base)));
  const { unit, factors } = factorise(base.numerator);
  const [monomial, coefficient] = unit.terms[0]!;
  const pieces = [
    ...monomial.powers.map(([atom, units]): [Scalar, number] =>
      units % UNIT === 0 && atom.kind !== "exp" ? [Scalar.atom(atom), units / UNIT] : [Scalar.atom(atom, units), 1],
    ),
    ...factors.map(([factor, count]): [Scalar, number] => [Scalar.polynomial(factor), count]),
    ...base.denominator.map(([factor, count]): [Scalar, number] => [Scalar.polynomial(factor), -count]),
  ];
  let number = Scalar.number(coefficient);
  const ofPiece = (piece: Scalar): Scalar => {
    const [only, other] = piece.atoms;
    if (only?.kind === "exp" && !other && piece.numerator.terms.length === 1)
      return exp(
        Scalar.product([n, only.argument, Scalar.number(fromUnits(piece.numerator.terms[0]![0].degreeIn(only)))]),
      );
    return isPositive(piece) ? toSymbolPower(piece, n) : powerAtom(piece, n);
  };
  const powers = pieces.map(([piece, count]) => {
    if (!isPositive(piece.negate())) return ofPiece(piece).power(count);
    if (count % 2) number = number.negate();
    return ofPiece(piece.negate()).power(count);
  });
  const sign = isPositive(number.negate())
    ? [powerAtom(Scalar.of(-1), n), ofPiece(number.negate())]
    : [ofPiece(number)];
  return Scalar.product([...sign, ...powers]);
}

export function wholePower(base: Scalar, exponent: Scalar): Scalar {
  const { parts, constant } = linearForm(exponent);
  const isSign = base.plus(Scalar.one).isZero;
  const powers = parts.map(([n, count]) => toSymbolPower(base, n).power(isSign ? Math.abs(count % 2) : count));
  return Scalar.product([base.power(constant), ...powers]);
}

const LARGEST_SHIFT = 1000;

/** (n + b)! as n! times a rational function of n. */
export function wholeFactorial(argument: Scalar): Scalar {
  const { parts, constant } = linearForm(argument);
  if (Math.abs(constant) > LARGEST_SHIFT) throw new UnsupportedError("a factorial is too large");
  if (parts.length === 0) {
    if (constant < 0) throw new UnsupportedError("a factorial is taken of a negative number");
    return Scalar.of(factorial(constant));
  }
  const n = argument.minus(Scalar.of(constant));
  const atom = internAtom(
    `(${n.key})!`,
    "positive",
    {
      kind: "opaque",
      independent: false,
      latex: () => `(${scalarToLatex(n)})!`,
      conjugate: () => Scalar.atom(atom),
      derivative: () => {
        throw new UnsupportedError("a whole number is varied");
      },
      substitute: (values) => wholeFactorial(substitute(n, values)),
    },
    n.symbols,
  );
  const steps = Array.from({ length: Math.abs(constant) }, (_, k) => n.plus(Scalar.of(constant > 0 ? k + 1 : -k)));
  return Scalar.atom(atom).times(Scalar.product(steps).power(Math.sign(constant)));
}
