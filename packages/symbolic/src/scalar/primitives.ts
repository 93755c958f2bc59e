// The functions that the algebra knows by name. Substitution, differentiation, series, printing and integration
// all follow from a function's one record in `primitives`.
import type { PrimitiveFunction } from "@qderive/syntax/internal";
import { UndefinedError, UnsupportedError } from "../errors.js";
import { internAtom, isNonnegative, symbolAtom, type Atom, type Domain } from "./atom.js";
import { factorial } from "./coefficient.js";
import { context } from "./context.js";
import { exp, pi } from "./functions.js";
import { fromUnits } from "./monomial.js";
import { derivative, isReal, substitute } from "./rewrite.js";
import { primeFactors, sqrt, takeApart } from "./roots.js";
import { Scalar } from "./scalar.js";
import { isAtLeastZero, isAtMostZero } from "./sign.js";

export interface Primitive {
  /** How a message names it, with its article. */
  readonly noun: string;
  /** Its name in plain-text formulas, such as nerdamer's. */
  readonly plainName: string;
  /** Where it may be taken. It must be analytic and real there, so that each value is its own conjugate. */
  readonly domain: "real" | "positive";
  /** f(−x) = −f(x), or f(−x) = f(x). */
  readonly parity?: "odd" | "even";
  /** f(x) in closed form or through simpler arguments, where there is such a form. Parity has been applied to x. */
  exact(x: Scalar): Scalar | undefined;
  /** f′(x). */
  derivative(x: Scalar): Scalar;
  /** cₖ in f(x) ~ Σₖ cₖ/xᵏ as x → sign · ∞. It is absent where f has no such series. */
  asymptotic?(k: number, sign: 1 | -1): Scalar;
}

const table = {
  ln: {
    noun: "a logarithm",
    plainName: "log",
    domain: "positive",
    exact: expandLogarithm,
    derivative: (x) => x.inverse(),
  },
  arctan: {
    noun: "an arc tangent",
    plainName: "atan",
    domain: "real",
    parity: "odd",
    exact: (x) => (x.asNumber?.isOne ? pi().times(Scalar.of(1, 4)) : undefined),
    derivative: (x) => x.power(2).plus(Scalar.one).inverse(),
    // arctan x = ±π/2 − 1/x + 1/3x³ − …
    asymptotic: (k, sign) => {
      if (k === 0) return pi().times(Scalar.of(sign, 2));
      return k % 2 === 0 ? Scalar.zero : Scalar.of(k % 4 === 1 ? -1 : 1, k);
    },
  },
  erf: {
    noun: "an error function",
    plainName: "erf",
    domain: "real",
    parity: "odd",
    exact: () => undefined,
    derivative: (x) => exp(x.power(2).negate()).times(Scalar.of(2)).over(sqrt(pi())),
    // erf x nears ±1 faster than any power of 1/x.
    asymptotic: (k, sign) => Scalar.of(k === 0 ? sign : 0),
  },
} satisfies Record<PrimitiveFunction, Primitive>;

export const primitives: Readonly<Record<PrimitiveFunction, Primitive>> = table;
export const primitiveNames = Object.keys(table) as readonly PrimitiveFunction[];

function functionAtom(name: PrimitiveFunction, argument: Scalar, range: Domain = "real"): Scalar {
  const form = { kind: "function", name, argument } as const;
  return Scalar.atom(internAtom(`${name} ${argument.key}`, range, form, argument.symbols));
}

/** The named function of a scalar, in normal form. */
export function applyPrimitive(name: PrimitiveFunction, argument: Scalar): Scalar {
  const { noun, domain, parity, exact } = primitives[name];
  if (!(domain === "positive" ? isAtLeastZero(argument) : isReal(argument)))
    throw new UnsupportedError(`${noun} is taken of something not known to be ${domain}`);
  if (parity === "odd" && argument.isZero) return Scalar.zero;
  if (parity && !argument.isZero && argument.numerator.leading[1].re < 0n) {
    const mirrored = applyPrimitive(name, argument.negate());
    return parity === "odd" ? mirrored.negate() : mirrored;
  }
  return exact(argument) ?? functionAtom(name, argument);
}

/** f⁽ᵏ⁾(t), for k ≥ 1. */
function higherDerivative(name: PrimitiveFunction, k: number, t: Atom): Scalar {
  return context.memo(`derivative ${name} ${k}`, () =>
    k === 1 ? primitives[name].derivative(Scalar.atom(t)) : derivative(higherDerivative(name, k - 1, t), t),
  );
}

/** f⁽ᵏ⁾(a)/k!. */
export function taylorCoefficient(name: PrimitiveFunction, k: number, a: Scalar): Scalar {
  if (k === 0) return applyPrimitive(name, a);
  const t = symbolAtom("argument of a function", primitives[name].domain);
  // A condition on t is no premise. The substitution records those on a.
  const { value: general } = context.tracking(() => higherDerivative(name, k, t));
  return substitute(general, new Map([[t, a]])).times(Scalar.of(1, factorial(k)));
}

function logarithmOfInteger(value: bigint): Scalar {
  return Scalar.sum(
    primeFactors(value).map(([prime, count]) =>
      functionAtom("ln", Scalar.of(prime), "positive").times(Scalar.of(count)),
    ),
  );
}

function logarithmOfAtom(atom: Atom): Scalar {
  if (atom.kind === "exp") return atom.argument;
  if (atom.kind === "root") return applyPrimitive("ln", Scalar.polynomial(atom.base));
  return functionAtom("ln", Scalar.atom(atom));
}

/** ln ∏ xⱼ^nⱼ = Σ nⱼ ln |xⱼ|, where the sign of every factor is known. */
function expandLogarithm(argument: Scalar): Scalar | undefined {
  if (argument.isZero) throw new UndefinedError("the logarithm of zero");
  const { number, atoms, parts } = takeApart(argument);
  const moduli = parts.map(([part, count]) => [isAtMostZero(part) ? part.negate() : part, count] as const);
  if (number.im !== 0n || ![...atoms.keys()].every(isNonnegative) || !moduli.every(([part]) => isAtLeastZero(part)))
    return undefined;
  const ofAtoms = [...atoms].map(([atom, units]) => logarithmOfAtom(atom).times(Scalar.number(fromUnits(units))));
  const numerator = number.re < 0n ? -number.re : number.re;
  const ofNumber = logarithmOfInteger(numerator).minus(logarithmOfInteger(number.denominator));
  const ofParts = moduli.map(([part, count]) => functionAtom("ln", part).times(Scalar.of(count)));
  return Scalar.sum([ofNumber, ...ofAtoms, ...ofParts]);
}
