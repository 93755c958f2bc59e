// Limits and integrals. A limit is read off a series, which is also the only confirmation that one could have.
import { OrderError, SingularityError, UndefinedError, UnsupportedError } from "../errors.js";
import { Operator } from "../operator/operator.js";
import { exp } from "../scalar/functions.js";
import type { Atom } from "../scalar/atom.js";
import { context } from "../scalar/context.js";
import type { End } from "../scalar/integrate.js";
import { fromUnits } from "../scalar/monomial.js";
import type { Polynomial } from "../scalar/polynomial.js";
import { wavesOf } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { Series } from "./series.js";

const highestOrder = 25;

/** Repeats a calculation at higher working orders until its series are known far enough. */
export function withEnoughOrder<Value>(first: number, compute: () => Value): Value {
  const outer = context.order;
  try {
    for (let order = first; ; order += 2) {
      context.order = order;
      try {
        return compute();
      } catch (error) {
        if (!(error instanceof OrderError) || order >= highestOrder) throw error;
      }
    }
  } finally {
    context.order = outer;
  }
}

/** The value as ε → 0. */
export function leadingValue(series: Series): Operator {
  const value = series.at(0);
  if (series.valuation < 0) throw new UndefinedError("the limit is not finite");
  return value;
}

/** The point ε² inside an end, seen from the given side. */
export function approach(end: End, side: 1 | -1): Series {
  if (typeof end === "string") return Series.of(Operator.scalar(Scalar.of(end === "+infinity" ? 1 : -1)), -2);
  return new Series([
    [0, Operator.scalar(end)],
    [2, Operator.scalar(Scalar.of(side))],
  ]);
}

/** A scalar with a series in place of one symbol. */
export function expandAt(scalar: Scalar, x: Atom, value: Series): Series {
  const constant = (part: Scalar): Series => Series.of(Operator.scalar(part));
  const ofPower = ([atom, units]: readonly [Atom, number]): Series => {
    const exponent = fromUnits(units);
    if (!atom.symbols.has(x)) return constant(Scalar.atom(atom, units));
    if (atom.kind === "opaque") throw new UnsupportedError("a trace depends on the variable of a limit");
    if (atom.kind === "symbol") return value.power(exponent);
    if (atom.kind === "root") return ofPolynomial(atom.base).power(exponent);
    const argument = expandAt(atom.argument, x, value);
    return atom.kind === "exp"
      ? argument.scale(Scalar.number(exponent)).exp()
      : argument.apply(atom.name).power(exponent);
  };
  const ofPolynomial = ({ terms }: Polynomial): Series =>
    Series.sum(
      terms.map(([{ powers }, c]) => powers.map(ofPower).reduce((a, b) => a.times(b), constant(Scalar.number(c)))),
    );
  return scalar.denominator.reduce(
    (total, [base, count]) => total.times(ofPolynomial(base).power(Scalar.of(-count).asNumber!)),
    ofPolynomial(scalar.numerator),
  );
}

export function scalarLimit(scalar: Scalar, x: Atom, end: End, side: 1 | -1): Scalar {
  return withEnoughOrder(3, () => leadingValue(expandAt(scalar, x, approach(end, side)))).constant;
}

/** The limit at ±∞ of a scalar with exponentials, where those of each term count together, as in e^{−γt} cos Δt. */
export function limitAtInfinity(scalar: Scalar, x: Atom, end: End): Scalar {
  const point = approach(end, 1);
  const seriesOf = (value: Scalar): Series =>
    Series.sum(
      wavesOf(value, x).map(({ exponent, rest }) =>
        expandAt(exponent, x, point)
          .exp()
          .times(expandAt(rest, x, point)),
      ),
    );
  const divisors = scalar.denominator.map(([base, count]) => Scalar.polynomial(base).power(count));
  const [above, below] = [Scalar.polynomial(scalar.numerator), Scalar.product(divisors)];
  // Both are divided by the exponential that grows fastest below.
  for (const { exponent } of wavesOf(below, x)) {
    const [top, bottom] = [above, below].map((own) => own.times(exp(exponent.negate())));
    try {
      return withEnoughOrder(3, () => leadingValue(seriesOf(top!).times(seriesOf(bottom!).inverse()))).constant;
    } catch (error) {
      if (!(error instanceof SingularityError)) throw error;
    }
  }
  throw new SingularityError("an exponent grows without bound, or keeps turning");
}
