import { LimitError, UnsupportedError } from "../errors.js";
import type { Atom } from "./atom.js";
import { Coefficient } from "./coefficient.js";
import { context } from "./context.js";
import { COST } from "./work.js";

/** Exponents are whole multiples of 1/UNIT, which holds halves, thirds and three decimal places exactly. */
export const UNIT = 2 ** 6 * 3 ** 3 * 5 ** 3 * 7 * 11 * 13;

export function toUnits(numerator: bigint, denominator: bigint): number {
  const scaled = numerator * BigInt(UNIT);
  if (scaled % denominator !== 0n)
    throw new UnsupportedError(`the exponent ${numerator}/${denominator} is too fine a fraction`);
  return checked(Number(scaled / denominator));
}

export function fromUnits(power: number): Coefficient {
  return Coefficient.of(BigInt(power), 0n, BigInt(UNIT));
}

function checked(power: number): number {
  if (!Number.isSafeInteger(power)) throw new LimitError("an exponent passed the limit of 40 million");
  return power;
}

export type Power = readonly [atom: Atom, units: number];

/** A product of powers of atoms, in the order of their ids. */
export class Monomial {
  static readonly one = new Monomial([]);
  readonly key: string;

  constructor(readonly powers: readonly Power[]) {
    let key = "";
    for (const [atom, units] of powers) key += units === UNIT ? `${atom.id} ` : `${atom.id}^${units / UNIT} `;
    this.key = key;
    context.spend(COST.monomial + COST.power * powers.length);
  }

  static of(atom: Atom, units = UNIT): Monomial {
    return units === 0 ? Monomial.one : new Monomial([[atom, units]]);
  }

  /** Applies `merge` to the two exponents of every atom. */
  zip(other: Monomial, merge: (own: number, others: number) => number): Monomial {
    const a = this.powers;
    const b = other.powers;
    const powers: Power[] = [];
    for (let i = 0, j = 0; i < a.length || j < b.length;) {
      const order = (a[i]?.[0].id ?? Infinity) - (b[j]?.[0].id ?? Infinity);
      const atom = (order <= 0 ? a[i] : b[j])![0];
      if (order === 0 && atom !== b[j]![0]) throw new Error("values of two separate calculations are combined");
      const units = merge(order <= 0 ? a[i++]![1] : 0, order >= 0 ? b[j++]![1] : 0);
      if (units !== 0) powers.push([atom, checked(units)]);
    }
    return new Monomial(powers);
  }

  times(other: Monomial): Monomial {
    if (other.powers.length === 0) return this;
    return this.powers.length === 0 ? other : this.zip(other, (a, b) => a + b);
  }

  over(other: Monomial): Monomial {
    return this.zip(other, (a, b) => a - b);
  }

  degreeIn(atom: Atom): number {
    context.spend(COST.visit * this.powers.length);
    return this.powers.find(([own]) => own === atom)?.[1] ?? 0;
  }

  without(atom: Atom): Monomial {
    return new Monomial(this.powers.filter(([own]) => own !== atom));
  }

  /** Lexicographic order. */
  compare(other: Monomial): number {
    const [a, b] = [this.powers, other.powers];
    for (let i = 0; i < a.length || i < b.length; i++) {
      const order = (a[i]?.[0].id ?? Infinity) - (b[i]?.[0].id ?? Infinity);
      if (order !== 0) return order < 0 ? a[i]![1] : -b[i]![1];
      if (a[i]![1] !== b[i]![1]) return a[i]![1] - b[i]![1];
    }
    return 0;
  }
}
