// A way in which a step can follow. It turns the step into the identities that must hold.
import {
  mapEquation,
  withoutRates,
  type Derivation,
  type Equation,
  type Origin,
  type Term,
  type Variable,
} from "@qderive/meaning";
import type { MoveName, Name } from "@qderive/syntax/internal";
import type { Cue } from "../cues.js";
import type { Policy, Trail } from "../elimination.js";
import type { Fact, Said } from "../facts.js";
import type { Worksheet } from "../worksheet.js";

export interface Move {
  readonly name: MoveName;
  /** The identities that a step comes to, once the derivation has been applied to it. */
  readonly aim: (step: Equation, derivation: Derivation) => Equation[];
  /** Rules that hold from the start. */
  readonly begin?: (trail: Trail) => Trail | undefined;
  /** What it takes besides the facts of its trail. */
  readonly premises?: readonly Fact[];
  readonly origins?: readonly Origin[];
  /** Set where it gives a value to a left side that is new. */
  readonly givesName?: boolean;
  /** An equation that is solved first, for any number that is linear in it. */
  readonly pivot?: Equation;
  readonly kept?: readonly Term[];
  readonly rest?: Policy["rest"];
  /** Facts that it cannot use. */
  readonly excludes?: (fact: Fact) => boolean;
  /** A special value that it approaches, and so does not put in. */
  readonly approaches?: Fact;
  /** Facts that only this move may use. */
  readonly extras?: readonly Fact[];
  /** Set where the text gives no sign of it, so that its failure shows no slip. */
  readonly isUncued?: boolean;
  /** Set where the step need not hold the unknowns of its identities, as a root does not. */
  readonly isIndirect?: boolean;
  readonly hasTransform?: boolean;
  /** For a series: the symbol that is small, or large. */
  readonly small?: { readonly variable: Variable; readonly isLarge: boolean };
}

/** A step, with all that stands before it. */
export interface Situation {
  readonly step: Equation;
  readonly said: Said;
  readonly facts: readonly Fact[];
  /** The other rows of its display. */
  readonly siblings: readonly Fact[];
  /** The special values that the text has named. */
  readonly values: readonly Fact[];
  readonly sheet: Worksheet;
  readonly isCued: (cue: Cue, within?: "sentence" | "passage") => boolean;
}

export const plainly: Move["aim"] = (step, { apply }) => [mapEquation(step, apply)];

export const SUBSTITUTION: Move = { name: "substitution", aim: plainly };

export function naming(trail: Trail, pairs: readonly (readonly [Term, Term])[], isAlias = true): Trail {
  const rule = (before: Derivation, [unknown, value]: readonly [Term, Term]): Derivation =>
    before.apply(unknown) === unknown ? before.with(unknown, { value: before.apply(value) }, isAlias) : before;
  return { ...trail, derivation: pairs.reduce(rule, trail.derivation) };
}

export function nameOfUnknown(unknown: Term): Name | undefined {
  return unknown.op === "variable" ? unknown.variable.written : undefined;
}

export function hasSource(unknown: Term, facts: readonly Fact[]): boolean {
  return facts.some(({ subject }) => subject && withoutRates(subject) === unknown);
}

/** Whether the left side is a name that no earlier statement holds. */
export function isNewName({ step: { left }, facts }: Situation): boolean {
  const head = left.op === "applied" ? left.args[0]! : left;
  return (
    head.op === "variable" &&
    !facts.some(({ equation }) => equation.left.free.has(head.variable) || equation.right.free.has(head.variable))
  );
}

/** The facts of the last few displays, and of the text between them, the latest first. */
export function recent(facts: readonly Fact[], displays: number): Fact[] {
  const all = [...new Set(facts.flatMap(({ said }) => (said!.formula.inline ? [] : said!.formula)))];
  const first = all.at(-displays - 1);
  return facts.slice(facts.findLastIndex(({ said }) => said!.formula === first) + 1).reverse();
}
