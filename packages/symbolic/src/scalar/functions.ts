// Exponentials and π. The trigonometric and hyperbolic functions are written with exponentials.
import { internAtom, symbolAtom } from "./atom.js";
import { Coefficient } from "./coefficient.js";
import { toUnits, UNIT, type Monomial } from "./monomial.js";
import { Polynomial, type PolynomialTerm } from "./polynomial.js";
import { isReal } from "./rewrite.js";
import { rationalPower, sqrt } from "./roots.js";
import { Scalar } from "./scalar.js";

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
    logarithm?.kind === "function" && logarithm.name === "ln"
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
