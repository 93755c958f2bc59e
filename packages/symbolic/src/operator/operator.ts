import type { Atom } from "../scalar/atom.js";
import { context } from "../scalar/context.js";
import { Scalar } from "../scalar/scalar.js";
import { COST } from "../scalar/work.js";
import { lettersKey, symbolsOf, type Letter } from "./letter.js";
import { join } from "./product.js";
import { hasWordRules, reduceWords } from "./relations.js";

/** The tensor factor of operators that were not put on another. Rules that act within one factor work on this one. */
export const MAIN = "";
/** The factor that holds the shape of an explicit matrix. */
export const ARRAY = "[]";

export type Strand = readonly [factor: string, letters: readonly Letter[]];

/** A product of letters: one strand for each tensor factor on which it is not the identity, sorted by factor. */
export type Word = readonly Strand[];
export type OperatorTerm = readonly [word: Word, coefficient: Scalar];

/** A linear combination of strands on one factor. */
export type Combination = readonly (readonly [coefficient: Scalar, letters: readonly Letter[]])[];

export function wordKey(word: Word): string {
  let key = "";
  for (const [factor, letters] of word) key += `${factor}@${lettersKey(letters)}`;
  return key;
}

export function lettersOn(word: Word, factor: string): readonly Letter[] {
  return word.find(([own]) => own === factor)?.[1] ?? [];
}

/** Adds up terms as they come. */
export class OperatorSum {
  private readonly terms = new Map<string, OperatorTerm>();

  add(word: Word, coefficient: Scalar, key = wordKey(word)): void {
    const total = this.terms.get(key)?.[1].plus(coefficient) ?? coefficient;
    if (total.isZero) this.terms.delete(key);
    else this.terms.set(key, [word, total]);
    context.spend(COST.word + COST.character * key.length, this.terms.size);
  }

  get total(): Operator {
    return new Operator(this.terms);
  }
}

function multiplyWords(left: Word, right: Word, coefficient: Scalar, into: OperatorSum, done: Word = []): void {
  const [a, b] = [left[0], right[0]];
  if (!a || !b) return into.add([...done, ...left, ...right], coefficient);
  if (a[0] < b[0]) return multiplyWords(left.slice(1), right, coefficient, into, [...done, a]);
  if (b[0] < a[0]) return multiplyWords(left, right.slice(1), coefficient, into, [...done, b]);
  for (const [weight, letters] of join(a[1], b[1])) {
    multiplyWords(
      left.slice(1),
      right.slice(1),
      coefficient.times(weight),
      into,
      letters.length ? [...done, [a[0], letters]] : done,
    );
  }
}

/** A sum of words over exact scalars, in normal form. Scalars, kets and explicit matrices are operators too. */
export class Operator {
  private cachedKey: string | undefined;

  constructor(readonly terms: ReadonlyMap<string, OperatorTerm>) {}

  static get zero(): Operator {
    return new Operator(new Map());
  }

  static get one(): Operator {
    return Operator.scalar(Scalar.one);
  }

  static scalar(value: Scalar): Operator {
    return Operator.word([], value);
  }

  static word(word: Word, coefficient = Scalar.one): Operator {
    context.spend(COST.word);
    return new Operator(new Map(coefficient.isZero ? [] : [[wordKey(word), [word, coefficient]]]));
  }

  /** Letters that are already in normal form. */
  static letters(letters: readonly Letter[], factor = MAIN): Operator {
    return Operator.word(letters.length ? [[factor, letters]] : []);
  }

  static combination(terms: Combination, factor = MAIN): Operator {
    return Operator.sum(terms.map(([coefficient, letters]) => Operator.letters(letters, factor).scale(coefficient)));
  }

  static sum(operators: readonly Operator[]): Operator {
    if (operators.length === 1) return operators[0]!;
    const sum = new OperatorSum();
    for (const { terms } of operators) for (const [key, [word, coefficient]] of terms) sum.add(word, coefficient, key);
    return sum.total;
  }

  static product(operators: readonly Operator[]): Operator {
    return operators.reduce((total, operator) => total.times(operator), Operator.one);
  }

  get key(): string {
    // A single term is free, as in the key of a polynomial.
    if (this.cachedKey === undefined && this.terms.size > 1) context.spend(COST.sortedKey * this.terms.size);
    return (this.cachedKey ??= [...this.terms]
      .map(([key, [, coefficient]]) => `${key}*${coefficient.key}`)
      .sort()
      .join(" + "));
  }

  get isZero(): boolean {
    return this.terms.size === 0;
  }

  get list(): OperatorTerm[] {
    context.spend(COST.term * this.terms.size);
    return [...this.terms.values()];
  }

  /** The coefficient of the identity. */
  get constant(): Scalar {
    return this.terms.get("")?.[1] ?? Scalar.zero;
  }

  /** The value, where this is a multiple of the identity. */
  get asScalar(): Scalar | undefined {
    return this.terms.size === Number(this.terms.has("")) ? this.constant : undefined;
  }

  /** The terms of an operator that lives on one factor. */
  get local(): Combination {
    return this.list.map(([word, coefficient]) => [coefficient, word[0]?.[1] ?? []]);
  }

  get factors(): string[] {
    return [...new Set(this.list.flatMap(([word]) => word.map(([factor]) => factor)))];
  }

  get allLetters(): Letter[] {
    return this.list.flatMap(([word]) => word.flatMap(([, letters]) => letters));
  }

  get symbols(): Atom[] {
    return [
      ...new Set([
        ...this.list.flatMap(([, coefficient]) => coefficient.symbols),
        ...this.allLetters.flatMap(symbolsOf),
      ]),
    ];
  }

  plus(other: Operator): Operator {
    return this.isZero ? other : other.isZero ? this : Operator.sum([this, other]);
  }

  minus(other: Operator): Operator {
    return this.plus(other.negate());
  }

  negate(): Operator {
    return this.mapCoefficients((coefficient) => coefficient.negate());
  }

  scale(factor: Scalar): Operator {
    return factor === Scalar.one ? this : this.mapCoefficients((coefficient) => coefficient.times(factor));
  }

  mapCoefficients(map: (coefficient: Scalar, word: Word) => Scalar): Operator {
    const sum = new OperatorSum();
    for (const [key, [word, coefficient]] of this.terms) sum.add(word, map(coefficient, word), key);
    return sum.total;
  }

  /** Puts each strand on the factor that `move` names. */
  moved(move: (factor: string) => string): Operator {
    const relabel = (word: Word): Word =>
      word.map(([factor, letters]): Strand => [move(factor), letters]).sort(([a], [b]) => (a < b ? -1 : 1));
    return Operator.sum(this.list.map(([word, coefficient]) => Operator.word(relabel(word), coefficient)));
  }

  /** The product by the built-in rules alone. */
  timesFreely(other: Operator): Operator {
    const sum = new OperatorSum();
    for (const [left, a] of this.terms.values())
      for (const [right, b] of other.terms.values()) multiplyWords(left, right, a.times(b), sum);
    return sum.total;
  }

  times(other: Operator): Operator {
    const product = this.timesFreely(other);
    return hasWordRules() ? reduceWords(product) : product;
  }

  commutator(other: Operator): Operator {
    return this.times(other).minus(other.times(this));
  }

  power(exponent: number): Operator {
    let result = Operator.one;
    for (let k = 0; k < exponent && !result.isZero; k++) result = result.times(this);
    return result;
  }
}
