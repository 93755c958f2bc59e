// Integrals of scalars: Gaussian ones in closed form, and others through a confirmed antiderivative.
import { DivergenceError, UnsupportedError } from "../errors.js";
import type { Atom } from "./atom.js";
import { context } from "./context.js";
import { exp, pi } from "./functions.js";
import { UNIT } from "./monomial.js";
import { propose } from "./nerdamer.js";
import { primitives } from "./primitives.js";
import { coefficientsIn, derivative, hasNegativeRealPart, substitute, wavesOf } from "./rewrite.js";
import { sqrt } from "./roots.js";
import { Scalar } from "./scalar.js";
import { isAtLeastZero, isNonzero, isPositive, vanishes } from "./sign.js";

/** An end of an interval. */
export type End = Scalar | "-infinity" | "+infinity";

/** polynomial(x) · exp(exponent(x)), each by its coefficients. */
interface Wave {
  readonly polynomial: Scalar[];
  readonly exponent: Scalar[];
}

function asWaves(scalar: Scalar, x: Atom): Wave[] | undefined {
  const waves = wavesOf(scalar, x).map(({ exponent, rest }) => ({
    polynomial: coefficientsIn(rest, x),
    exponent: coefficientsIn(exponent, x),
  }));
  return waves.every((wave): wave is Wave => wave.polynomial !== undefined && wave.exponent !== undefined)
    ? waves
    : undefined;
}

/** The average of a polynomial over a normal distribution, by m₊₁ = mean·mₖ + k·variance·m₋₁. */
export function gaussianMean(coefficients: readonly Scalar[], mean: Scalar, variance: Scalar): Scalar {
  let [previous, moment] = [Scalar.zero, Scalar.one];
  return Scalar.sum(
    coefficients.map((coefficient, k) => {
      const term = coefficient.times(moment);
      [previous, moment] = [moment, mean.times(moment).plus(Scalar.product([Scalar.of(k), variance, previous]))];
      return term;
    }),
  );
}

function overLine({ polynomial, exponent }: Wave): Scalar {
  const [constant, slope, curvature, ...higher] = exponent;
  if (!slope) throw new DivergenceError("the integral diverges");
  if (!curvature || higher.length > 0 || !hasNegativeRealPart(curvature)) {
    throw new UnsupportedError("the integrand is not known to be a polynomial times a decaying Gaussian");
  }
  const variance = curvature.times(Scalar.of(-2)).inverse();
  const mean = slope.times(variance);
  const height = exp(constant!.plus(Scalar.product([slope, mean, Scalar.of(1, 2)])));
  return Scalar.product([
    height,
    sqrt(Scalar.product([Scalar.of(2), pi(), variance])),
    gaussianMean(polynomial, mean, variance),
  ]);
}

/** The antiderivative of a polynomial times exp(a + bx), at one end. */
function wavePrimitive({ polynomial, exponent: [constant, slope] }: Wave, end: End): Scalar {
  if (typeof end === "string") {
    if (slope && hasNegativeRealPart(end === "+infinity" ? slope : slope.negate())) return Scalar.zero;
    throw new UnsupportedError("the integrand is not known to decay at infinity");
  }
  if (!slope)
    return exp(constant!).times(Scalar.sum(polynomial.map((c, k) => c.times(end.power(k + 1)).over(Scalar.of(k + 1)))));
  let carried = Scalar.zero;
  const terms = polynomial.toReversed().map((c, at) => {
    const k = polynomial.length - 1 - at;
    carried = c.minus(carried.times(Scalar.of(k + 1))).over(slope);
    return carried.times(end.power(k));
  });
  return Scalar.sum(terms).times(exp(constant!.plus(slope.times(end))));
}

/** Whether the scalar is smooth in x, under the bounds in force. */
function isSmooth(scalar: Scalar, x: Atom): boolean {
  const poles = scalar.isZero
    ? []
    : scalar.numerator.commonMonomial.powers.filter(([atom, units]) => units < 0 && atom.kind !== "exp");
  const divisors = [
    ...scalar.denominator.map(([base]) => Scalar.polynomial(base)),
    ...poles.map(([atom]) => Scalar.atom(atom, UNIT)),
  ];
  return (
    divisors.every((divisor) => !divisor.dependsOn(x) || isNonzero(divisor)) &&
    scalar.atoms.every((atom) => {
      if (atom.kind === "symbol" || !atom.symbols.has(x)) return true;
      if (atom.kind === "opaque") return false;
      const argument = atom.kind === "root" ? Scalar.polynomial(atom.base) : atom.argument;
      const smoothEverywhere =
        atom.kind === "exp" || (atom.kind === "function" && primitives[atom.name].domain === "real");
      return isSmooth(argument, x) && (smoothEverywhere || isPositive(argument));
    })
  );
}

/** An antiderivative from nerdamer whose derivative is the integrand. */
export function antiderivative(integrand: Scalar, x: Atom): Scalar {
  const [proposal] = propose("integrate", integrand, x);
  if (proposal && vanishes(derivative(proposal, x).minus(integrand))) return proposal;
  throw new UnsupportedError("no antiderivative was found that could be confirmed");
}

/**
 * The definite integral over a real x. `limitAt` gives the limit of an antiderivative at an end, from inside.
 * The antiderivative must be smooth between the ends, or ∫ dx/x² from −1 to 1 would come out as −2.
 */
export function integrateScalar(
  integrand: Scalar,
  x: Atom,
  from: End,
  to: End,
  limitAt: (value: Scalar, end: End, side: 1 | -1) => Scalar,
): Scalar {
  const waves = asWaves(integrand, x);
  if (waves && from === "-infinity" && to === "+infinity") {
    // One divergent part says nothing of a sum that has others.
    if (waves.length > 1 && waves.some(({ exponent }) => exponent.length < 3))
      throw new UnsupportedError("the integrand is not known to decay at infinity");
    return Scalar.sum(waves.map(overLine));
  }
  if (waves?.every(({ exponent }) => exponent.length <= 2))
    return Scalar.sum(waves.map((wave) => wavePrimitive(wave, to).minus(wavePrimitive(wave, from))));
  const even =
    typeof from !== "string" &&
    from.isZero &&
    to === "+infinity" &&
    substitute(integrand, new Map([[x, Scalar.atom(x).negate()]])).equals(integrand);
  if (waves && even) return Scalar.sum(waves.map(overLine)).times(Scalar.of(1, 2));
  if (
    from === "+infinity" ||
    to === "-infinity" ||
    (typeof from !== "string" && typeof to !== "string" && !isAtLeastZero(to.minus(from)))
  ) {
    throw new UnsupportedError("the ends of the integral are not known to be in order");
  }
  const outer = context.bounds;
  const gaps = [
    typeof from === "string" ? [] : [Scalar.atom(x).minus(from)],
    typeof to === "string" ? [] : [to.minus(Scalar.atom(x))],
  ].flat();
  context.bounds = [...outer, ...gaps.map((value) => ({ value, strict: true, text: "" }))];
  context.forget();
  try {
    const primitive = antiderivative(integrand, x);
    if (!isSmooth(primitive, x) || !isSmooth(integrand, x))
      throw new UnsupportedError("the integrand is not known to be smooth between the ends");
    return limitAt(primitive, to, -1).minus(limitAt(primitive, from, 1));
  } finally {
    context.bounds = outer;
    context.forget();
  }
}
