import { latexToUnicode } from "@qderive/syntax";
import { UndefinedError } from "../errors.js";
import { itoProjection, normalsIn } from "../ito/increments.js";
import { processToLatex } from "../ito/latex.js";
import { leadingValue } from "../ito/limits.js";
import { Process } from "../ito/process.js";
import { Series } from "../ito/series.js";
import { adjoint, transpose } from "../operator/adjoint.js";
import { MAIN, Operator } from "../operator/operator.js";
import { reduceWords } from "../operator/relations.js";
import { mapScalars } from "../operator/rewrite.js";
import { partialTrace } from "../operator/trace.js";
import { Coefficient } from "../scalar/coefficient.js";
import { reduceScalar } from "../scalar/relations.js";
import { Scalar } from "../scalar/scalar.js";
import { vanishes } from "../scalar/sign.js";
import { canAdd, canMultiply, factorsWith, shapeOf } from "./shape.js";

/** An expression, or a number. A decimal such as 0.1 is read exactly, as 1/10. */
export type Operand = Expression | number | bigint;

/** A decimal number as the fraction that its digits spell. */
export function decimal(digits: string): Scalar {
  const match = /^(-?\d*)\.?(\d*)(?:e([-+]?\d+))?$/.exec(digits);
  if (!match) throw new RangeError(`a number must be finite, but it is ${digits}`);
  const [, whole, fraction, exponent = "0"] = match;
  return Scalar.of(BigInt(whole! + fraction!)).times(Scalar.of(10).power(Number(exponent) - fraction!.length));
}

/** What is left of an operator under the relations in force. */
export function reduced(operator: Operator): Operator {
  return mapScalars(reduceWords(operator), reduceScalar).mapCoefficients((value) =>
    vanishes(value) ? Scalar.zero : value,
  );
}

/** One name is one increment, so it cannot have two rates. */
function joinedRates(parts: readonly Expression[]): Map<string, Series> {
  const joined = new Map<string, Series>();
  for (const [name, rate] of parts.flatMap(({ rates }) => [...rates])) {
    const known = joined.get(name) ?? rate;
    if (known !== rate && known.minus(rate).map(reduced).terms.size > 0) {
      const [first, second] = [known, rate].map((own) => new Expression(new Process(own)).toString());
      throw new RangeError(`${latexToUnicode(name)} has two rates, ${first} and ${second}; give each its own name`);
    }
    joined.set(name, known);
  }
  return joined;
}

/**
 * An exact scalar, operator, ket or bra, which may hold the increments dt, dw and dN.
 * It is always in normal form, and immutable. Expressions come from `declare` and the functions of the algebra.
 *
 * @hideconstructor
 */
export class Expression {
  /** @internal */
  readonly process: Process;
  /** @internal The rate of each Poisson increment inside. */
  readonly rates: ReadonlyMap<string, Series>;

  /** @internal */
  constructor(process: Process, rates: ReadonlyMap<string, Series> = new Map()) {
    this.process = process;
    this.rates = rates;
  }

  /** @internal */
  static of(value: Operand | Operator | Scalar): Expression {
    if (value instanceof Expression) return value;
    if (value instanceof Operator) return new Expression(Process.of(value));
    if (value instanceof Scalar) return new Expression(Process.scalar(value));
    if (typeof value !== "number" && typeof value !== "bigint")
      throw new TypeError(`expected an expression or a number, but got ${String(value)}`);
    return Expression.of(decimal(String(value)));
  }

  /** @internal */
  static combine(operands: readonly Operand[], operation: (parts: Process[]) => Process): Expression {
    const parts = operands.map(Expression.of);
    return new Expression(operation(parts.map(({ process }) => process)), joinedRates(parts));
  }

  /** @internal */
  each(operation: (series: Series) => Series): Expression {
    return new Expression(this.process.each(operation), this.rates);
  }

  /** @internal */
  map(linear: (operator: Operator) => Operator): Expression {
    return this.each((series) => series.map(linear));
  }

  /** @internal */
  operator(role: string): Operator {
    const { finite } = this.process;
    if (!finite) throw new RangeError(`${role} must hold no increment, but it is ${this.toString()}`);
    return finite;
  }

  /** @internal */
  scalar(role: string): Scalar {
    const value = this.operator(role).asScalar;
    if (!value) throw new RangeError(`${role} must be a scalar, but it is ${this.toString()}`);
    return value;
  }

  /** @internal Itself, if it is a scalar or an operator. */
  square(role: string): Expression {
    const shape = shapeOf(this.process);
    if (factorsWith("operator", shape).length < shape.size)
      throw new RangeError(`${role} must be a scalar or an operator, but it is ${this.toString()}`);
    return this;
  }

  plus(...others: Operand[]): Expression {
    return Expression.combine([this, ...others], (terms) => {
      if (canAdd(terms)) return Process.sum(terms);
      throw new RangeError(`the shapes do not match in the sum of ${[this, ...others].join(" and ")}`);
    });
  }

  minus(other: Operand): Expression {
    return this.plus(Expression.of(other).negate());
  }

  negate(): Expression {
    return this.map((operator) => operator.negate());
  }

  /** The product, in this order. */
  times(...others: Operand[]): Expression {
    return Expression.combine([this, ...others], (factors) =>
      factors.reduce((left, right) => {
        if (canMultiply(left, right)) return left.times(right);
        throw new RangeError(`the shapes do not match in the product of ${[this, ...others].join(" and ")}`);
      }),
    );
  }

  /** this · other⁻¹. The divisor is taken to be invertible, unless it is known not to be. */
  over(other: Operand): Expression {
    return this.times(Expression.of(other).power(-1));
  }

  /** The power numerator/denominator. A fractional power needs a scalar, and is the principal one. */
  power(numerator: number, denominator = 1): Expression {
    if (!Number.isInteger(denominator))
      throw new RangeError(`power: the denominator must be a whole number, but it is ${denominator}`);
    if (numerator !== denominator) this.square("power: the base");
    const exponent = decimal(String(numerator)).asNumber!.times(Coefficient.of(1n, 0n, BigInt(denominator)));
    return this.each((series) => series.power(exponent));
  }

  dagger(): Expression {
    return this.map(adjoint);
  }

  transpose(): Expression {
    return this.map((operator) => transpose(operator));
  }

  /** The trace over the named tensor factor, or else over each factor that it acts on; a scalar acts on the system. */
  trace(factor?: string): Expression {
    const shape = shapeOf(this.process);
    const factors = factor !== undefined ? [factor] : shape.size > 0 ? [...shape.keys()] : [MAIN];
    if (factors.some((one) => (shape.get(one) ?? "operator") !== "operator"))
      throw new RangeError(`trace: a ket or a bra has none, and this is ${this.toString()}`);
    return this.map((operator) => factors.reduce((rest, one) => partialTrace(rest, one), operator));
  }

  /** The average over this step's increments, given the present state. */
  average(): Expression {
    return new Expression(new Process(this.process.average((name) => this.rates.get(name)!)));
  }

  /** To first order in dt, with the Itô rules dwⱼ dwₖ = δⱼₖ dt, dN² = dN and dN dt = dN dw = 0 applied. */
  ito(): Expression {
    return new Expression(this.process.significant(2), this.rates);
  }

  /** The limit of this/dt as dt → 0, in which dw² counts as dt. */
  perUnitTime(): Expression {
    if (this.process.jumps.size > 0) throw new RangeError("a jump has no rate of change; average it first");
    const rate = itoProjection(leadingValue(this.process.quiet.shifted(-2)));
    if (normalsIn(rate).length > 0) throw new UndefinedError("noise has no rate of change; average it first");
    return Expression.of(rate);
  }

  /** Whether the two are provably equal; with increments, to first order in dt. False means "not proved". */
  equals(other: Operand): boolean {
    return this.minus(other)
      .ito()
      .map(reduced)
      .process.branches.every(({ terms }) => terms.size === 0);
  }

  /** Unicode text, such as 𝒟[c]ρ dt. */
  toString(): string {
    return latexToUnicode(toLatex(this));
  }
}

/** LaTeX, with dissipators and commutators wherever they shorten it. */
export function toLatex(expression: Operand): string {
  return processToLatex(Expression.of(expression).process);
}
