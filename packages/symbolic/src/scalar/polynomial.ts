import type { Atom } from "./atom.js";
import { Coefficient, gcd } from "./coefficient.js";
import { context } from "./context.js";
import { Monomial, UNIT } from "./monomial.js";
import { COST } from "./work.js";

export type PolynomialTerm = readonly [monomial: Monomial, coefficient: Coefficient];

/** A Laurent polynomial in the atoms. Roots are free variables here, until `reduced` applies r² = p. */
export class Polynomial {
  static readonly zero = new Polynomial([]);
  static readonly one = new Polynomial([[Monomial.one, Coefficient.one]]);
  private cachedKey: string | undefined;

  private constructor(readonly terms: readonly PolynomialTerm[]) {}

  static term(monomial: Monomial, coefficient = Coefficient.one): Polynomial {
    return coefficient.isZero ? Polynomial.zero : new Polynomial([[monomial, coefficient]]);
  }

  static sum(terms: Iterable<PolynomialTerm>): Polynomial {
    const merged = new Map<string, PolynomialTerm>();
    for (const term of terms) {
      const known = merged.get(term[0].key);
      merged.set(term[0].key, known ? [term[0], known[1].plus(term[1])] : term);
      context.spend(COST.term, merged.size);
    }
    return new Polynomial([...merged.values()].filter(([, coefficient]) => !coefficient.isZero));
  }

  get key(): string {
    // A single term is free: constants such as 1 outlive a calculation, and their cached keys must not alter its work.
    if (this.cachedKey === undefined && this.terms.length > 1) context.spend(COST.sortedKey * this.terms.length);
    return (this.cachedKey ??= this.terms
      .map(([monomial, { key }]) => `${monomial.key}:${key}`)
      .sort()
      .join("+"));
  }

  get isZero(): boolean {
    return this.terms.length === 0;
  }

  get atoms(): Atom[] {
    context.spend(COST.term * this.terms.length);
    const atoms = new Set<Atom>();
    for (const term of this.terms) for (const power of term[0].powers) atoms.add(power[0]);
    return [...atoms];
  }

  get leading(): PolynomialTerm {
    context.spend(COST.visit * this.terms.length);
    return this.terms.reduce((best, term) => (term[0].compare(best[0]) > 0 ? term : best));
  }

  plus(other: Polynomial): Polynomial {
    const [a, b] = [this.terms, other.terms];
    if (a.length === 0 || b.length === 0) return a.length === 0 ? other : this;
    if (a.length === 1 && b.length === 1 && a[0]![0].key === b[0]![0].key)
      return Polynomial.term(a[0]![0], a[0]![1].plus(b[0]![1]));
    return Polynomial.sum([...a, ...b]);
  }

  minus(other: Polynomial): Polynomial {
    return this.plus(other.negate());
  }

  negate(): Polynomial {
    context.spend(COST.visit * this.terms.length);
    return new Polynomial(this.terms.map(([monomial, coefficient]) => [monomial, coefficient.negate()]));
  }

  scale(monomial: Monomial, coefficient = Coefficient.one): Polynomial {
    context.spend(COST.term * this.terms.length);
    return new Polynomial(this.terms.map((term) => [term[0].times(monomial), term[1].times(coefficient)]));
  }

  times(other: Polynomial): Polynomial {
    const [a, b] = [this.terms, other.terms];
    if (b.length === 1) return this.scale(...b[0]!);
    if (a.length === 1) return other.scale(...a[0]!);
    return Polynomial.sum(
      (function* (): Iterable<PolynomialTerm> {
        for (const [m, c] of a) for (const [n, d] of b) yield [m.times(n), c.times(d)];
      })(),
    );
  }

  power(exponent: number): Polynomial {
    let result = Polynomial.one;
    for (let k = 0; k < exponent; k++) result = result.times(this);
    return result;
  }

  /** Brings the exponent of every root into [0, 1), where it is 1 or more. */
  reduced(): Polynomial {
    context.spend(COST.visit * this.terms.length);
    const isFull = ([atom, units]: readonly [Atom, number]): boolean => atom.kind === "root" && units >= UNIT;
    if (!this.terms.some(([monomial]) => monomial.powers.some(isFull))) return this;
    const terms = this.terms.flatMap((term) => {
      const atom = term[0].powers.find(isFull)?.[0];
      return atom?.kind === "root" ? atom.base.scale(term[0].over(Monomial.of(atom)), term[1]).terms : [term];
    });
    return Polynomial.sum(terms).reduced();
  }

  /** The coefficient of each power of `atom`, by exponent in units. */
  collect(atom: Atom): Map<number, Polynomial> {
    const groups = new Map<number, PolynomialTerm[]>();
    for (const [monomial, coefficient] of this.terms) {
      const units = monomial.degreeIn(atom);
      if (!groups.has(units)) groups.set(units, []);
      groups.get(units)!.push([monomial.without(atom), coefficient]);
    }
    return new Map([...groups].map(([units, terms]) => [units, new Polynomial(terms)]));
  }

  /** The lowest power of every atom. */
  get commonMonomial(): Monomial {
    return this.terms.map(([monomial]) => monomial).reduce((a, b) => a.zip(b, Math.min));
  }

  /** this = coefficient · monomial · primitive, where primitive has whole, coprime coefficients and leads positive. */
  split(): { coefficient: Coefficient; monomial: Monomial; primitive: Polynomial } {
    const monomial = this.commonMonomial;
    const lead = this.leading[1];
    const monic = this.scale(Monomial.one.over(monomial), lead.inverse());
    const multiple = monic.terms.reduce((lcm, [, { denominator }]) => (lcm * denominator) / gcd(lcm, denominator), 1n);
    const primitive = monic.scale(Monomial.one, Coefficient.of(multiple));
    return { coefficient: lead.times(Coefficient.of(1n, 0n, multiple)), monomial, primitive };
  }

  /** The exact quotient by a primitive polynomial, if there is one. */
  divide(divisor: Polynomial): Polynomial | undefined {
    if (this.isZero) return this;
    if (this.terms.length === 1 && divisor.terms.length > 1) return undefined;
    const floor = this.commonMonomial;
    const [leadMonomial, leadCoefficient] = divisor.leading;
    const quotient: PolynomialTerm[] = [];
    for (let rest = this.negate(); !rest.isZero;) {
      const [monomial, coefficient] = rest.leading;
      const step: PolynomialTerm = [monomial.over(leadMonomial), coefficient.times(leadCoefficient.inverse()).negate()];
      if (step[0].over(floor).powers.some(([, units]) => units < 0)) return undefined;
      quotient.push(step);
      rest = rest.plus(divisor.scale(...step));
    }
    return new Polynomial(quotient);
  }
}
