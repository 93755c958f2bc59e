// Exponentials, logarithms and π. The trigonometric and hyperbolic functions are written with exponentials.
import { UndefinedError, UnsupportedError } from "../errors.js";
import { internAtom, isNonnegative, symbolAtom } from "./atom.js";
import { Coefficient } from "./coefficient.js";
import { fromUnits, toUnits, UNIT, type Monomial } from "./monomial.js";
import { Polynomial, type PolynomialTerm } from "./polynomial.js";
import { isReal } from "./rewrite.js";
import { primeFactors, rationalPower, sqrt, takeApart } from "./roots.js";
import { Scalar } from "./scalar.js";
import { isAtLeastZero, isAtMostZero } from "./sign.js";

export function pi(): Scalar {
  return Scalar.atom(symbolAtom("\\pi", "positive"));
}

/** exp(iπk/12), from cos 15° = (√6 + √2)/4 and sin 15° = (√6 − √2)/4. */
function rootOfUnity(twelfths: bigint): Scalar {
  const [six, two] = [sqrt(Scalar.of(6)), sqrt(Scalar.of(2))];
  const step = six.plus(two).plus(six.minus(two).times(Scalar.i)).times(Scalar.of(1, 4));
  return step.power(Number(((twelfths % 24n) + 24n) % 24n));
}

function expOfTerm(argument: Scalar, monomial: Monomial, { re, im, denominator }: Coefficient): Scalar {
  const direction = argument.withNumerator(Polynomial.term(monomial));
  const real = isReal(direction);
  const generator = (of: Scalar, part: bigint, positive: boolean): Scalar => {
    if (part === 0n) return Scalar.one;
    const atom = internAtom(of.key, positive ? "positive" : "complex", { kind: "exp", argument: of }, of.symbols);
    return Scalar.atom(atom, toUnits(part, denominator));
  };
  const [only] = monomial.powers;
  const logarithm =
    monomial.powers.length === 1 && direction.denominator.length === 0 && only![1] === UNIT ? only![0] : undefined;
  const growth =
    logarithm?.kind === "log"
      ? rationalPower(logarithm.argument, Coefficient.of(re, 0n, denominator))
      : generator(direction, re, real);
  const turn = direction.key === pi().key && (12n * im) % denominator === 0n;
  return growth.times(turn ? rootOfUnity((12n * im) / denominator) : generator(direction.times(Scalar.i), im, false));
}

/** (x²b + p²a)/ab as x²/a and p²/b: terms that agree in the atoms outside the denominator cancel against it together. */
function fractionsOf(argument: Scalar): Scalar[] {
  if (argument.denominator.length === 0) return [argument];
  const below = new Set(argument.denominator.flatMap(([factor]) => factor.atoms));
  const groups = new Map<string, PolynomialTerm[]>();
  for (const term of argument.numerator.terms) {
    const { key } = [...below].reduce((rest, atom) => rest.without(atom), term[0]);
    groups.set(key, [...(groups.get(key) ?? []), term]);
  }
  return [...groups.values()].map((terms) => argument.withNumerator(Polynomial.sum(terms)));
}

export function exp(argument: Scalar): Scalar {
  return Scalar.product(
    fractionsOf(argument).flatMap((part) => part.numerator.terms.map((term) => expOfTerm(part, ...term))),
  );
}

function logAtom(argument: Scalar): Scalar {
  return Scalar.atom(
    internAtom(argument.key, argument.asNumber ? "positive" : "real", { kind: "log", argument }, argument.symbols),
  );
}

export function log(argument: Scalar): Scalar {
  if (argument.isZero) throw new UndefinedError("the logarithm of zero");
  if (!isAtLeastZero(argument))
    throw new UnsupportedError("a logarithm is taken of something not known to be positive");
  const { number, atoms, parts } = takeApart(argument);
  const signed = parts.map(([part, count]) => [isAtMostZero(part) ? part.negate() : part, count] as const);
  if (number.im !== 0n || ![...atoms.keys()].every(isNonnegative) || !signed.every(([part]) => isAtLeastZero(part)))
    return logAtom(argument);
  const ofInteger = (value: bigint): Scalar =>
    Scalar.sum(primeFactors(value).map(([prime, count]) => logAtom(Scalar.of(prime)).times(Scalar.of(count))));
  const ofAtoms = [...atoms].map(([atom, units]) => {
    const value =
      atom.kind === "exp"
        ? atom.argument
        : atom.kind === "root"
          ? log(Scalar.polynomial(atom.base))
          : logAtom(Scalar.atom(atom));
    return value.times(Scalar.number(fromUnits(units)));
  });
  const ofNumber = ofInteger(number.re < 0n ? -number.re : number.re).minus(ofInteger(number.denominator));
  return Scalar.sum([ofNumber, ...ofAtoms, ...signed.map(([part, count]) => logAtom(part).times(Scalar.of(count)))]);
}

export function arctan(argument: Scalar): Scalar {
  if (argument.isZero) return argument;
  if (!isReal(argument)) throw new UnsupportedError("an arc tangent is taken of something not known to be real");
  if (argument.numerator.leading[1].re < 0n) return arctan(argument.negate()).negate();
  if (argument.asNumber?.isOne) return pi().times(Scalar.of(1, 4));
  return Scalar.atom(internAtom(argument.key, "real", { kind: "arctan", argument }, argument.symbols));
}
