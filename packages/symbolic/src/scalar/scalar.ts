import { UndefinedError } from "../errors.js";
import type { Atom } from "./atom.js";
import { Coefficient } from "./coefficient.js";
import { context } from "./context.js";
import { factorise, mergeFactors, type Factor } from "./factor.js";
import { scalarToLatex } from "./latex.js";
import { Monomial, UNIT } from "./monomial.js";
import { Polynomial } from "./polynomial.js";
import { isNonzero } from "./sign.js";
import { COST } from "./work.js";

function expand(factors: readonly Factor[]): Polynomial {
  return factors.reduce((product, [base, count]) => product.times(base.power(count)), Polynomial.one);
}

function inverted(factors: readonly Factor[]): Factor[] {
  return factors.map(([base, count]) => [base, -count]);
}

/** Records that a division needs this to be non-zero, unless the premises show it. */
function requireNonzero(base: Polynomial): void {
  context.memo(`nonzero ${base.key}`, () => {
    const value = Scalar.polynomial(base);
    if (!isNonzero(value)) context.used.add(`${scalarToLatex(value)} \\neq 0`);
  });
}

/** An exact scalar: a polynomial in the atoms over a product of primitive polynomials. It is zero when its numerator is. */
export class Scalar {
  private constructor(
    readonly numerator: Polynomial,
    readonly denominator: readonly Factor[],
  ) {}

  private static constants: readonly [Scalar, Scalar, Scalar] | undefined;

  // Getters, since modules that import each other may ask for these before `Polynomial` is ready.
  private static constant(index: 0 | 1 | 2): Scalar {
    Scalar.constants ??= [
      new Scalar(Polynomial.zero, []),
      new Scalar(Polynomial.one, []),
      Scalar.number(Coefficient.i),
    ];
    return Scalar.constants[index];
  }

  static get zero(): Scalar {
    return Scalar.constant(0);
  }

  static get one(): Scalar {
    return Scalar.constant(1);
  }

  static get i(): Scalar {
    return Scalar.constant(2);
  }

  static number(coefficient: Coefficient): Scalar {
    return new Scalar(Polynomial.term(Monomial.one, coefficient), []);
  }

  static of(numerator: number | bigint, denominator: number | bigint = 1n): Scalar {
    return Scalar.number(Coefficient.of(BigInt(numerator), 0n, BigInt(denominator)));
  }

  static atom(atom: Atom, units = UNIT): Scalar {
    if (atom.kind === "root" && units < 0) return Scalar.atom(atom, -units).inverse();
    return Scalar.polynomial(Polynomial.term(Monomial.of(atom, units)));
  }

  static polynomial(polynomial: Polynomial): Scalar {
    return new Scalar(polynomial.reduced(), []);
  }

  static sum(scalars: Iterable<Scalar>): Scalar {
    const all = [...scalars];
    if (all.length === 1) return all[0]!;
    const whole = Polynomial.sum(all.flatMap((scalar) => (scalar.denominator.length ? [] : scalar.numerator.terms)));
    return all.reduce(
      (total, scalar) => (scalar.denominator.length ? total.plus(scalar) : total),
      new Scalar(whole, []),
    );
  }

  static product(scalars: readonly Scalar[]): Scalar {
    return scalars.reduce((total, scalar) => total.times(scalar), Scalar.one);
  }

  private static quotient(numerator: Polynomial, denominator: readonly Factor[]): Scalar {
    if (numerator.isZero) return Scalar.zero;
    const kept: Factor[] = [];
    for (const [base, count] of denominator) {
      let left = count;
      for (let quotient; left > 0 && (quotient = numerator.divide(base)); left--) numerator = quotient;
      if (left > 0) kept.push([base, left]);
    }
    return new Scalar(numerator, kept);
  }

  get key(): string {
    return this.numerator.key + this.denominator.map(([base, count]) => `/(${base.key})${count}`).join("");
  }

  get isZero(): boolean {
    return this.numerator.isZero;
  }

  /** The value, where it is a Gaussian rational. */
  get asNumber(): Coefficient | undefined {
    const { terms } = this.numerator;
    if (terms.length === 0) return Coefficient.zero;
    return terms.length === 1 && terms[0]![0].key === "" && this.denominator.length === 0 ? terms[0]![1] : undefined;
  }

  get atoms(): Atom[] {
    if (this.denominator.length === 0) return this.numerator.atoms;
    return [...new Set([...this.numerator.atoms, ...this.denominator.flatMap(([base]) => base.atoms)])];
  }

  get symbols(): Atom[] {
    return [...new Set(this.atoms.flatMap((atom) => [...atom.symbols]))];
  }

  dependsOn(symbol: Atom): boolean {
    return this.atoms.some((atom) => atom.symbols.has(symbol));
  }

  /** Another numerator over the same denominator. */
  withNumerator(numerator: Polynomial): Scalar {
    return Scalar.quotient(numerator.reduced(), this.denominator);
  }

  plus(other: Scalar): Scalar {
    context.spend(COST.scalar);
    if (this.isZero || other.isZero) return this.isZero ? other : this;
    if (this.denominator.length + other.denominator.length === 0)
      return new Scalar(this.numerator.plus(other.numerator), this.denominator);
    const excess = mergeFactors([...this.denominator, ...inverted(other.denominator)]);
    const [forOther, forThis] = [excess, inverted(excess)].map((side) => side.filter(([, count]) => count > 0));
    const numerator = this.numerator.times(expand(forThis!)).plus(other.numerator.times(expand(forOther!)));
    return Scalar.quotient(numerator.reduced(), mergeFactors([...this.denominator, ...forThis!]));
  }

  minus(other: Scalar): Scalar {
    return this.plus(other.negate());
  }

  negate(): Scalar {
    return new Scalar(this.numerator.negate(), this.denominator);
  }

  times(other: Scalar): Scalar {
    context.spend(COST.scalar);
    if (this.numerator === Polynomial.one && this.denominator.length === 0) return other;
    if (other.numerator === Polynomial.one && other.denominator.length === 0) return this;
    if (this.denominator.length + other.denominator.length === 0) {
      return new Scalar(this.numerator.times(other.numerator).reduced(), this.denominator);
    }
    const [a, b] = [
      Scalar.quotient(this.numerator, other.denominator),
      Scalar.quotient(other.numerator, this.denominator),
    ];
    const [product, denominator] = [a.numerator.times(b.numerator), mergeFactors([...a.denominator, ...b.denominator])];
    const reduced = product.reduced();
    return reduced === product && !product.isZero
      ? new Scalar(product, denominator)
      : Scalar.quotient(reduced, denominator);
  }

  over(other: Scalar): Scalar {
    return this.times(other.inverse());
  }

  inverse(): Scalar {
    if (this.isZero) throw new UndefinedError("division by zero");
    const { unit, factors } = factorise(this.numerator);
    const [monomial, coefficient] = unit.terms[0]!;
    for (const [base] of factors) requireNonzero(base);
    let result = Scalar.quotient(expand(this.denominator).reduced(), factors).times(
      Scalar.number(coefficient.inverse()),
    );
    for (const [atom, units] of monomial.powers) {
      // 1/√p = √p/p keeps the exponents of roots in [0, 1).
      if (atom.kind === "root")
        result = result.times(Scalar.atom(atom, UNIT - units)).over(Scalar.polynomial(atom.base));
      else {
        if (units > 0 && atom.kind !== "exp") requireNonzero(Polynomial.term(Monomial.of(atom)));
        result = result.times(Scalar.atom(atom, -units));
      }
    }
    return result;
  }

  /** Records the conditions under which this has a value. */
  requireFinite(): this {
    for (const [base] of this.denominator) requireNonzero(base);
    const poles = this.isZero
      ? []
      : this.numerator.commonMonomial.powers.filter(([atom, units]) => units < 0 && atom.kind !== "exp");
    for (const [atom] of poles) requireNonzero(Polynomial.term(Monomial.of(atom)));
    return this;
  }

  /** A whole power. */
  power(exponent: number): Scalar {
    if (exponent < 0) return this.inverse().power(-exponent);
    if (exponent <= 1) return exponent === 1 ? this : Scalar.one;
    const half = this.power(Math.floor(exponent / 2));
    return exponent % 2 ? half.times(half).times(this) : half.times(half);
  }

  equals(other: Scalar): boolean {
    return this.minus(other).isZero;
  }
}
