// ∫ R(x) e^{ikx} dx over the real line, for a rational R, as a sum of residues.
import { sqrt } from "../scalar/roots.js";
import { UnsupportedError } from "../errors.js";
import type { Atom } from "../scalar/atom.js";
import { exp, pi } from "../scalar/functions.js";
import type { End } from "../scalar/integrate.js";
import { UNIT } from "../scalar/monomial.js";
import { coefficientsIn, conjugate, isReal, wavesOf } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { isPositive, vanishes } from "../scalar/sign.js";
import { polynomialRoots } from "../scalar/solve.js";
import { approach, expandAt, leadingValue, withEnoughOrder } from "./limits.js";
import { Series } from "./series.js";

/** The calculation can go on once the sign of this real scalar is known. */
export class SignError extends UnsupportedError {
  constructor(readonly scalar: Scalar) {
    super("the result depends on a sign that is not known");
  }
}

function signOf(value: Scalar): number {
  if (value.isZero) return 0;
  if (isPositive(value)) return 1;
  if (isPositive(value.negate())) return -1;
  throw isReal(value) ? new SignError(value) : new UnsupportedError("a frequency is not known to be real");
}

function imaginaryPart(value: Scalar): Scalar {
  return conjugate(value).minus(value).times(Scalar.i).times(Scalar.of(1, 2));
}

/** The distinct zeros of the denominator, or undefined if the scalar is not rational in x apart from e^{ikx}. */
function polesOf(integrand: Scalar, x: Atom): Scalar[] | undefined {
  const atOrigin = integrand.numerator.commonMonomial.degreeIn(x) < 0 ? [[Scalar.zero]] : [];
  const others = integrand.denominator.map(([base]) => {
    const coefficients = coefficientsIn(Scalar.polynomial(base), x);
    return coefficients && polynomialRoots(coefficients);
  });
  if (!others.every((roots) => roots !== undefined)) return undefined;
  return [...atOrigin, ...others]
    .flat()
    .filter((root, at, all) => all.findIndex((own) => vanishes(own.minus(root))) === at);
}

function laurent(scalar: Scalar, x: Atom, end: End): Series {
  return expandAt(scalar, x, approach(end, 1));
}

/**
 * The spectrum of a damped oscillator, whose poles are real or complex with the damping. For q > 0 and p + 2√q > 0,
 * ∫ (b + c x²)/(x⁴ + p x² + q) dx = π (b/√q + c)/√(p + 2√q).
 */
function overEvenQuartic(integrand: Scalar, x: Atom): Scalar | undefined {
  const below = Scalar.product(integrand.denominator.map(([base, count]) => Scalar.polynomial(base).power(count)));
  const [above, quartic] = [Scalar.polynomial(integrand.numerator), below].map((own) => coefficientsIn(own, x));
  if (!above || above.length > 3 || quartic?.length !== 5 || !quartic[1]!.isZero || !quartic[3]!.isZero)
    return undefined;
  const [b, c, q, p] = [above[0], above[2], quartic[0], quartic[2]].map((own) =>
    (own ?? Scalar.zero).over(quartic[4]!),
  );
  if (!isPositive(q!)) return undefined;
  const width = p!.plus(sqrt(q!).times(Scalar.of(2)));
  return isPositive(width)
    ? pi()
        .times(b!.over(sqrt(q!)).plus(c!))
        .over(sqrt(width))
    : undefined;
}

/** Undefined where the integrand has another form, or no pole. */
export function integrateByResidues(integrand: Scalar, x: Atom): Scalar | undefined {
  const resonance = overEvenQuartic(integrand, x);
  if (resonance) return resonance;
  const waves = wavesOf(integrand, x).map((wave) => ({ ...wave, line: coefficientsIn(wave.exponent, x) }));
  const isRational = ({ atoms, numerator }: Scalar): boolean =>
    atoms.every((atom) => atom === x || !atom.symbols.has(x)) &&
    [...numerator.collect(x).keys()].every((units) => units % UNIT === 0);
  if (!waves.every(({ rest, line }) => line && line.length <= 2 && isRational(rest))) return undefined;
  const poles = polesOf(integrand, x)?.map((pole) => ({ pole, side: signOf(imaginaryPart(pole)) }));
  if (!poles?.length) return undefined;
  // Where the whole is regular at a real pole, the path may pass below it in every term.
  for (const { pole } of poles.filter(({ side }) => side === 0))
    withEnoughOrder(3, () => leadingValue(laurent(integrand, x, pole)));
  const parts = waves.flatMap(({ exponent, rest, line: [, slope = Scalar.zero] = [] }) => {
    const turn = signOf(slope.over(Scalar.i));
    // Jordan's lemma needs R = O(1/x). With no wave it takes O(1/x²); one power of x is two of ε.
    const least = turn === 0 ? 4 : 2;
    const decays = withEnoughOrder(least + 1, () => {
      const series = laurent(rest, x, "+infinity");
      series.at(least - 1);
      return series.valuation >= least;
    });
    if (!decays) throw new UnsupportedError("the integrand is not known to decay at infinity");
    return poles
      .filter(({ side }) => side < 0 === turn < 0)
      .map(({ pole }) => withEnoughOrder(3, () => laurent(rest.times(exp(exponent)), x, pole).at(-2).constant))
      .map((residue) => (turn < 0 ? residue.negate() : residue));
  });
  return Scalar.product([Scalar.of(2), pi(), Scalar.i, Scalar.sum(parts)]);
}
