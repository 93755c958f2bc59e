// Limits count work and not time, so that a calculation ends in the same way on every machine and under any load.
import { LimitError } from "../errors.js";

/** Hears of work that was done, and throws to stop the calculation. The algebra never catches what it throws. */
export type Spend = (work: number) => void;

/** The work of each elementary step. One unit takes about a microsecond; docs/symbolic.md has the measurements. */
export const COST = {
  /** Making a monomial, and each atom in it. */
  monomial: 0.2,
  power: 0.25,
  /** Adding a term into a polynomial, or multiplying it. */
  term: 0.4,
  /** Each term in the key of a sum. */
  sortedKey: 1,
  /** Looking at a term, an atom or a letter in passing. */
  visit: 0.03,
  /** A sum or a product of scalars, apart from its terms. */
  scalar: 0.3,
  /** Adding a word into an operator. */
  word: 1.5,
  /** Making a letter, or multiplying two. */
  letter: 0.5,
  /** Making a series, and each power in it. */
  series: 0.5,
  /** Looking up a remembered result. */
  memo: 0.3,
  /** Each character of a key or of a printed text. */
  character: 0.003,
  /** Printing a term or an atom. */
  print: 1,
  /** A division of integers, and each limb of 64 bits in a sum or a step of Euclid's algorithm. */
  division: 0.06,
  limb: 0.016,
  /** Each pair of limbs in a product. */
  limbPair: 0.0005,
  /** A question to nerdamer, each term that it copies, each operation on its integers, and each pair of their limbs. */
  question: 1000,
  nerdamerCopy: 5,
  nerdamerInteger: 0.3,
  nerdamerLimbPair: 0.001,
} as const;

/** Work is reported once this much has gathered. */
const BATCH = 50;

/** Gathers the work of one calculation, and reports it in whole units. */
export class Meter {
  private pending = 0;

  constructor(private readonly spend?: Spend) {}

  add(work: number): void {
    if ((this.pending += work) < BATCH) return;
    const whole = Math.floor(this.pending);
    this.pending -= whole;
    this.spend?.(whole);
  }
}

/** A `spend` that throws a `LimitError` at every call, once more than `limit` units have been spent in all. */
export function workBudget(limit: number): Spend {
  let spent = 0;
  return (work) => {
    if ((spent += work) > limit) throw new LimitError(`the algebra passed the limit of ${limit} units of work`);
  };
}
