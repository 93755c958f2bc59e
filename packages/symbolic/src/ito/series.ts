import type { PrimitiveFunction } from "@qderive/syntax/internal";
import { OrderError, SingularityError, UndefinedError, UnsupportedError } from "../errors.js";
import { exponential } from "../operator/exponential.js";
import { inverse } from "../operator/inverse.js";
import { Operator } from "../operator/operator.js";
import { Coefficient, factorial } from "../scalar/coefficient.js";
import { context } from "../scalar/context.js";
import { applyPrimitive, primitives, taylorCoefficient } from "../scalar/primitives.js";
import { conjugate, hasNegativeRealPart, isReal } from "../scalar/rewrite.js";
import { rationalPower } from "../scalar/roots.js";
import { Scalar } from "../scalar/scalar.js";
import { isAtLeastZero, isPositive } from "../scalar/sign.js";
import { COST } from "../scalar/work.js";

/** Σₖ Xₖ εᵏ + O(ε^order), with ε = √dt and operator coefficients. No Itô rule is applied here. */
export class Series {
  /** By power of ε, in rising order, without zeros. */
  readonly terms: ReadonlyMap<number, Operator>;
  /** The first power that is not known; infinite for an exact sum. */
  readonly order: number;

  constructor(terms: Iterable<readonly [number, Operator]>, order = Infinity) {
    this.order = order;
    this.terms = new Map(
      [...terms].filter(([power, value]) => power < order && !value.isZero).sort(([a], [b]) => a - b),
    );
    context.spend(COST.series * (1 + this.terms.size));
  }

  static of(value: Operator, power = 0): Series {
    return new Series([[power, value]]);
  }

  static sum(parts: readonly Series[]): Series {
    const order = parts.reduce((least, part) => Math.min(least, part.order), Infinity);
    const byPower = new Map<number, Operator[]>();
    for (const { terms } of parts) {
      terms.forEach((value, power) => {
        const known = byPower.get(power);
        if (known) known.push(value);
        else if (power < order) byPower.set(power, [value]);
      });
    }
    return new Series(
      Array.from(byPower, ([power, values]) => [power, Operator.sum(values)] as const),
      order,
    );
  }

  /** The lowest power that may be present. */
  get valuation(): number {
    return this.terms.keys().next().value ?? this.order;
  }

  /** The value, where ε does not occur. */
  get finite(): Operator | undefined {
    return this.order === Infinity && this.terms.size === Number(this.terms.has(0)) ? this.at(0) : undefined;
  }

  at(power: number): Operator {
    if (power >= this.order) throw new OrderError("the series is not known to the order that is needed");
    return this.terms.get(power) ?? Operator.zero;
  }

  /** Applies a linear map to each coefficient. */
  map(linear: (value: Operator, power: number) => Operator): Series {
    return new Series(
      [...this.terms].map(([power, value]) => [power, linear(value, power)]),
      this.order,
    );
  }

  truncated(order: number): Series {
    return new Series(this.terms, Math.min(this.order, order));
  }

  shifted(by: number): Series {
    return new Series(
      [...this.terms].map(([power, value]) => [power + by, value]),
      this.order + by,
    );
  }

  plus(other: Series): Series {
    return Series.sum([this, other]);
  }

  minus(other: Series): Series {
    return this.plus(other.map((value) => value.negate()));
  }

  scale(factor: Scalar): Series {
    return factor.isZero ? new Series([]) : this.map((value) => value.scale(factor));
  }

  times(other: Series): Series {
    let order = Math.min(this.order + other.valuation, other.order + this.valuation);
    // The lowest term is always kept, so that dt³/dt³ is 1 at any working order.
    const cut = Math.max(context.order, this.valuation + other.valuation + 1);
    const parts = new Map<number, Operator[]>();
    for (const [j, a] of this.terms) {
      context.spend(COST.visit * other.terms.size);
      for (const [k, b] of other.terms) {
        if (j + k >= cut) order = Math.min(order, j + k);
        if (j + k < order) parts.set(j + k, [...(parts.get(j + k) ?? []), a.times(b)]);
      }
    }
    return new Series(
      [...parts].map(([power, values]) => [power, Operator.sum(values)]),
      order,
    );
  }

  /** Σₖ coefficient(k) xᵏ for a small x: the one routine behind exponentials, inverses, roots and named functions. */
  private taylor(coefficient: (k: number) => Scalar): Series {
    if (this.valuation <= 0) throw new OrderError("the leading term of a series is not known");
    const parts = [Series.of(Operator.scalar(coefficient(0)))];
    let power: Series = this.truncated(Infinity);
    for (let k = 1; power.valuation < context.order; k++, power = power.times(this))
      parts.push(power.scale(coefficient(k)));
    return Series.sum(parts).truncated(power.valuation);
  }

  /** this = lead · ε^power · (1 + small). */
  private normalised(): { power: number; lead: Operator; leadInverse: Operator; small: Series } {
    const power = this.valuation;
    if (power === Infinity) throw new UndefinedError("division by zero");
    const lead = this.at(power);
    const leadInverse = inverse(lead);
    return {
      power,
      lead,
      leadInverse,
      small: Series.of(leadInverse).times(this.shifted(-power).minus(Series.of(lead))),
    };
  }

  private scalarAt(power: number, what: string): Scalar {
    if (![...this.terms.values()].every((value) => value.asScalar))
      throw new UnsupportedError(`${what} is taken of an operator`);
    return this.at(power).constant;
  }

  /** A root or a logarithm jumps where this small part leads off the negative axis, and has no series there. */
  private requireOffCut(point: Scalar, what: string): void {
    if (isReal(point) && ![...this.terms.values()].every((value) => isReal(value.constant)) && !isAtLeastZero(point))
      throw new UnsupportedError(`${what} has no series on its branch cut`);
  }

  inverse(): Series {
    const { power, leadInverse, small } = this.normalised();
    return small
      .taylor((k) => Scalar.of(k % 2 ? -1 : 1))
      .times(Series.of(leadInverse))
      .shifted(-power);
  }

  /** The principal power. */
  power(exponent: Coefficient): Series {
    if (exponent.denominator === 1n) {
      const base = exponent.re < 0n ? this.inverse() : this;
      const count = Math.abs(Number(exponent.re));
      const { finite } = base;
      if (finite)
        return Series.of(finite.asScalar ? Operator.scalar(finite.asScalar.power(count)) : finite.power(count));
      let result = Series.of(Operator.one);
      for (let k = 0; k < count; k++) result = result.times(base);
      return result;
    }
    if (this.finite) return Series.of(Operator.scalar(rationalPower(this.scalarAt(0, "a root"), exponent)));
    const lead = this.scalarAt(this.valuation, "a root");
    const shift = exponent.times(Coefficient.of(BigInt(this.valuation)));
    if (shift.denominator !== 1n) throw new UnsupportedError("a power of dt is not a multiple of one half");
    const small = this.shifted(-this.valuation).minus(Series.of(Operator.scalar(lead)));
    small.requireOffCut(lead, "a root");
    const choose = (k: number): Scalar =>
      k === 0
        ? Scalar.one
        : choose(k - 1)
            .times(Scalar.number(exponent).minus(Scalar.of(k - 1)))
            .over(Scalar.of(k));
    return small
      .taylor((k) => choose(k).over(lead.power(k)))
      .scale(rationalPower(lead, exponent))
      .shifted(Number(shift.re));
  }

  exp(): Series {
    if (this.valuation < 0) {
      this.at(-1);
      // A part that only turns does not count; the first one that has a real part must fall.
      const poles = [...this.terms].filter(([power]) => power < 0).map(([, value]) => value.asScalar);
      const lead = poles.find((own) => !own || !own.plus(conjugate(own)).isZero);
      if (lead && !poles.includes(undefined) && hasNegativeRealPart(lead)) return new Series([], context.order);
      throw new SingularityError("an exponent grows without bound");
    }
    const finite = this.at(0);
    const small = this.minus(Series.of(finite));
    if (!finite.asScalar && [...small.terms.values()].some((value) => !value.commutator(finite).isZero)) {
      throw new UnsupportedError("the small part of an exponent does not commute with its finite part");
    }
    return Series.of(exponential(finite)).times(small.taylor((k) => Scalar.of(1, factorial(k))));
  }

  /** A named function of a scalar series: Taylor's series about a finite point, or the asymptotic one at ±∞. */
  apply(name: PrimitiveFunction): Series {
    const { noun, domain, asymptotic } = primitives[name];
    if (this.finite) return Series.of(Operator.scalar(applyPrimitive(name, this.scalarAt(0, noun))));
    if (this.valuation < 0) {
      const lead = this.scalarAt(this.valuation, noun);
      const sign = isPositive(lead) ? 1 : -1;
      const inDomain = sign === 1 || (domain === "real" && isPositive(lead.negate()));
      if (!asymptotic || !inDomain) throw new UnsupportedError(`${noun} has no series here`);
      return this.inverse().taylor((k) => asymptotic(k, sign));
    }
    const point = this.scalarAt(0, noun);
    // Zero is the edge of that domain, where the function need not be analytic.
    if (domain === "positive" && point.isZero) throw new UnsupportedError(`${noun} has no series here`);
    const small = this.minus(Series.of(Operator.scalar(point)));
    if (domain === "positive") small.requireOffCut(point, noun);
    return small.taylor((k) => taylorCoefficient(name, k, point));
  }
}
