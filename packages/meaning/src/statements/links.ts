// One relation between two sides, from its trees to its terms.
import { symbolsIn, toLatex, type Statement, type Tree } from "@qderive/syntax/internal";
import type { Relation } from "../claim/claim.js";
import { usageIn } from "../elaborate/arguments.js";
import { meaningOf } from "../elaborate/elaborate.js";
import { lookUp } from "../elaborate/names.js";
import { mixesForms } from "../elaborate/space.js";
import { freeLetters } from "../elaborate/sums.js";
import { applyTo, arbitraryOperand } from "../elaborate/superoperators.js";
import { movesInTime, timedSymbols } from "../elaborate/time.js";
import { writesUnits } from "../elaborate/units.js";
import { MeaningError, problem } from "../problem.js";
import { isTerm, Mentions, type Meaning, type Scope } from "../scope.js";
import { difference } from "../terms/build.js";
import type { Term } from "../terms/term.js";

/** One relation between two sides, as written. */
export interface Link {
  readonly left: Tree;
  readonly relation: string;
  readonly right: Tree;
}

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

/** Whether the sides change places on the way to a claim, as those of ≥ do. */
export function isFlipped({ relation }: Link): boolean {
  return relations[relation]?.[1] ?? false;
}

export function relationOf({ relation, right }: Link): Relation {
  const [checked] = relations[relation] ?? [];
  if (!checked) throw problem("relation-unsupported", { relation }).at(right.span);
  return checked;
}

export function linksOf({ sides, relations: between }: Statement): Link[] {
  return between.map((relation, at) => ({ left: sides[at]!, relation, right: sides[at + 1]! }));
}

export function linkToLatex({ left, relation, right }: Link): string {
  return `${toLatex(left)} ${relation} ${toLatex(right)}`;
}

/** The scope for reading some trees, which knows the names in them and in their definitions. */
export function scopeFor(trees: readonly Tree[], scope: Scope): Scope {
  const names = new Mentions(freeLetters(trees), usageIn(trees), writesUnits(trees));
  const visit = (tree: Tree): void => {
    for (const part of symbolsIn(tree)) {
      const entry = names.has(part) ? undefined : lookUp(part, scope);
      names.add(part);
      if (entry?.kind === "template") visit(entry.body);
      if (entry?.kind !== "value" || !isTerm(entry.meaning)) continue;
      const { free } = entry.meaning;
      for (const own of scope.facts.declared)
        if (free.has(own.variable) && own.variable.kind !== "state") names.add(own.name);
    }
  };
  trees.forEach(visit);
  return scope.viewed({ mentioned: names });
}

/** Reads with explicit matrices as they are, and if they then meet an operator, as operators in a basis. Likewise for vectors in space. */
export function inEitherBasis<Result>(scope: Scope, read: (scope: Scope) => Result): Result {
  try {
    return read(scope);
  } catch (error) {
    if (error instanceof MeaningError && error.problem.code === "matrix-meets-operator")
      return read(scope.viewed({ inBasis: true }));
    if (error instanceof MeaningError && error.problem.code === "vector-in-two-forms" && !scope.view.inSpace)
      return inEitherBasis(scope.viewed({ inSpace: true }), read);
    throw error;
  }
}

/** `known` keeps the meanings of sides that were read before, so that they give the very same terms. */
export function sidesOf(
  { left, relation, right }: Link,
  scope: Scope,
  known = new Map<string, Meaning>(),
): [Term, Relation, Term] {
  const [checked, flipped] = [relationOf({ left, relation, right }), isFlipped({ left, relation, right })];
  return inEitherBasis(scopeFor([left, right], scope), (inner) => {
    const meanings = (flipped ? [right, left] : [left, right]).map((side) => {
      const key = `${inner.view.inBasis} ${inner.view.inSpace} ${toLatex(side)}`;
      return known.get(key) ?? known.set(key, meaningOf(side, inner)).get(key)!;
    });
    if (meanings.some((meaning) => !isTerm(meaning) && meaning.greedy)) throw problem("derivative-of-nothing");
    const operand = meanings.every(isTerm) ? undefined : arbitraryOperand(meanings);
    const [a, b] = meanings.map((meaning) => (operand ? applyTo(meaning, operand) : (meaning as Term)));
    if (mixesForms(a!, b!)) throw problem("vector-in-two-forms");
    difference(a!, b!);
    // A symbol that is written with a time in one place depends on time in all.
    const moving = timedSymbols(a!, b!).filter((variable) => !movesInTime(variable, scope));
    if (moving.length === 0) return [a!, checked, b!];
    return sidesOf({ left, relation, right }, scope.withFacts({ moving: [...scope.facts.moving, ...moving] }));
  });
}
