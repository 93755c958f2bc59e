// One relation between two sides: from its trees to its terms, and from its ruling to its step.
import { freeLetters } from "../meaning/sums.js";
import {
  nameToLatex,
  placeOf,
  ReadError,
  toLatex,
  treesIn,
  type Span,
  type Statement,
  type Tree,
} from "@qderive/syntax/internal";
import type { Relation } from "../claim/claim.js";
import { difference } from "../meaning/build.js";
import { meaningOf } from "../meaning/elaborate.js";
import { lookUp } from "../meaning/names.js";
import { isTerm, withoutHat, type Meaning, type Scope } from "../meaning/scope.js";
import { applyTo, arbitraryOperand } from "../meaning/superoperators.js";
import { MeaningError, type Term } from "../meaning/term.js";
import type { Step } from "../results.js";
import type { Ruling } from "../verdict.js";

/** One relation between two sides, as written. */
export interface Link {
  readonly left: Tree;
  readonly relation: string;
  readonly right: Tree;
}

export type Outcome = Ruling & Partial<Step>;

const relations: Readonly<Record<string, readonly [Relation, flipped: boolean]>> = {
  "=": ["=", false],
  "\\equiv": ["=", false],
  "\\approx": ["\\approx", false],
  "\\neq": ["\\neq", false],
  "<": ["<", false],
  "\\le": ["\\le", false],
  ">": ["<", true],
  "\\ge": ["\\le", true],
};

export function linksOf({ sides, relations: between }: Statement): Link[] {
  return between.map((relation, at) => ({ left: sides[at]!, relation, right: sides[at + 1]! }));
}

export function linkToLatex({ left, relation, right }: Link): string {
  return `${toLatex(left)} ${relation} ${toLatex(right)}`;
}

export function stepOf(link: Partial<Link>, outcome: Outcome): Step {
  const {
    verdict,
    assumptions = [],
    residual = null,
    counterexample = null,
    repairs = [],
    reason = null,
    ...extra
  } = outcome;
  const [left, right] = [link.left, link.right].map((side) => (side ? toLatex(side) : "")) as [string, string];
  return {
    left,
    relation: link.relation ?? "",
    right,
    verdict,
    assumptions,
    residual,
    counterexample,
    repairs,
    reason,
    ...extra,
  };
}

export function failure(error: unknown, fallback: Span): Outcome {
  if (error instanceof RangeError && /call stack/.test(error.message))
    return { verdict: "undecided", reason: "the formula nests too deeply", place: placeOf(fallback) };
  // One odd formula must not cost the verdicts on all the others.
  if (error instanceof TypeError)
    return {
      verdict: "undecided",
      reason: `a fault in qderive, please report it: ${error.message}`,
      place: placeOf(fallback),
    };
  if (!(error instanceof ReadError || error instanceof MeaningError)) throw error;
  return {
    verdict: error instanceof ReadError ? "unread" : "undecided",
    reason: error.message,
    place: placeOf(error.span ?? fallback),
  };
}

/** The scope for reading some trees, which knows the names in them and in their definitions. */
export function scopeFor(trees: readonly Tree[], scope: Scope): Scope {
  const names = new Set<string>(freeLetters(trees));
  const visit = (tree: Tree): void => {
    for (const part of treesIn(tree).filter((own) => own.kind === "symbol")) {
      const name = nameToLatex(withoutHat(part));
      const entry = names.has(name) ? undefined : lookUp(part, scope);
      names.add(name);
      if (entry?.kind === "template") visit(entry.body);
      if (entry?.kind !== "value" || !isTerm(entry.meaning)) continue;
      const { free } = entry.meaning;
      for (const own of scope.facts.declared)
        if (free.has(own.variable) && own.variable.kind !== "state") names.add(nameToLatex(withoutHat(own.name)));
    }
  };
  trees.forEach(visit);
  return scope.viewed({ mentioned: names });
}

/** Reads with explicit matrices as they are, and if they then meet an operator, as operators in a basis. */
export function inEitherBasis<Result>(scope: Scope, read: (scope: Scope) => Result): Result {
  try {
    return read(scope);
  } catch (error) {
    if (error instanceof MeaningError && error.mixed) return read(scope.viewed({ inBasis: true }));
    throw error;
  }
}

/** `known` keeps the meanings of sides that were read before, so that they give the very same terms. */
export function sidesOf(
  { left, relation, right }: Link,
  scope: Scope,
  known = new Map<string, Meaning>(),
): [Term, Relation, Term] {
  const [checked, flipped] = relations[relation] ?? [];
  if (!checked) throw new MeaningError(`${relation} is not a relation that can be checked`, right.span);
  return inEitherBasis(scopeFor([left, right], scope), (inner) => {
    const meanings = (flipped ? [right, left] : [left, right]).map((side) => {
      const key = `${inner.view.inBasis} ${toLatex(side)}`;
      return known.get(key) ?? known.set(key, meaningOf(side, inner)).get(key)!;
    });
    if (meanings.some((meaning) => !isTerm(meaning) && meaning.greedy))
      throw new MeaningError("a derivative has nothing to act on");
    const operand = meanings.every(isTerm) ? undefined : arbitraryOperand(meanings);
    const [a, b] = meanings.map((meaning) => (operand ? applyTo(meaning, operand) : (meaning as Term)));
    difference(a!, b!);
    return [a!, checked, b!];
  });
}
