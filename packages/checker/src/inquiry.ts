// Whether one open step follows from earlier ones, or would after a small edit.
// The search proposes. A justification counts only once both judges uphold the identities that it leaves.
import {
  findRepairs,
  linksIn,
  Search,
  type Attempt,
  type Estimate,
  type Failure,
  type Fault,
  type Goal,
  type Said,
  type SourceEdit,
  type Worksheet,
} from "@qderive/advice";
import { isUpheld, rule, type Ruling } from "@qderive/judge";
import {
  ifMeaningful,
  isOfSort,
  linkToLatex,
  type Link,
  type Reading,
  type Readings,
  type Variable,
} from "@qderive/meaning";
import { sameName, stemToLatex, type Name, type Span } from "@qderive/syntax/internal";
import type { Justification, Outcome } from "./findings.js";

/** How many near misses are searched for a slip. */
const MOST_MISSES = 7;

/** Where a symbol is tried in the place of another: of how many of the last facts, and how many in all. */
const [NEAR_FACTS, MOST_NAMES] = [4, 12];

/** How deep into brackets a mended step must be sharp, so that no edit mends it by making a term vanish. */
const SHARP_DEPTH = 3;

/** The same step of a display, in an edited copy of its text. */
function rereader({ link, formula }: Said): Failure["reread"] {
  const linksAt = (body: Span): Link[] => linksIn({ ...formula, tokens: formula.expand(body), span: body });
  const at = linksIn(formula).findIndex(({ right }) => right.span.start === link.right.span.start);
  return (body) => linksAt(body)[at];
}

export class Inquiry {
  private readonly search: Search;

  /** `isDeclared` says whether a directive has given a symbol the kind that it has here. */
  constructor(
    private readonly goal: Goal,
    private readonly sheet: Worksheet,
    private readonly isDeclared: (variable: Variable) => boolean,
    private readonly seed: number,
  ) {
    this.search = new Search(goal, sheet);
  }

  /** What the judges say of the identities of an attempt, up to the first that they do not uphold, and the guesses in them. */
  private judged(attempt: Attempt, link: Link): { rulings: Ruling[]; needs: string[] } | undefined {
    const all = ifMeaningful(() => this.search.readings(attempt, link));
    if (!all) return undefined;
    const rulings: Ruling[] = [];
    for (const { readings, relation } of all)
      if (rulings.every(({ verdict }) => isUpheld(verdict)))
        rulings.push(rule(readings, relation, { seed: this.seed }));
    const variables = all.flatMap(({ readings }) => readings.usual.flatMap(({ layout }) => layout.variables));
    const guessed = variables.filter((own) => own.written && !/^(#|t$|dt$)/.test(own.name) && !this.isDeclared(own));
    return {
      rulings,
      needs: [...new Set(guessed.map(({ inferred, kind, name }) => inferred?.directive || `${kind} ${name}`))],
    };
  }

  private replay(attempt: Attempt, link: Link): { needs: string[]; isProved: boolean } | undefined {
    const { rulings, needs = [] } = this.judged(attempt, link) ?? {};
    return rulings?.every(({ verdict }) => isUpheld(verdict))
      ? { needs, isProved: rulings.every(({ verdict }) => verdict === "proved") }
      : undefined;
  }

  private refutation(attempt: Attempt): Outcome["against"] {
    const { rulings = [], needs = [] } = this.judged(attempt, this.goal.said.link) ?? {};
    const { verdict, counterexample } = rulings.at(-1) ?? {};
    return verdict === "refuted" ? { needs, refutation: { counterexample } } : undefined;
  }

  private justification({ move, trail }: Attempt): Justification {
    const facts = [...new Set([...(move.premises ?? []), ...trail.used])].sort((a, b) => a.order - b.order);
    const origins = [...this.goal.origins, ...(move.origins ?? []), ...facts.flatMap((own) => own.origins ?? [])];
    return {
      move: move.name,
      isPlain: move.name === "steady-state" && trail.atRest.length === 0 && !move.pivot,
      small: move.small && { name: move.small.variable.name, isLarge: move.small.isLarge },
      isTransformed: trail.isTransformed,
      statements: facts.flatMap(({ said, isMended = false }) =>
        said
          ? [
              {
                text: linkToLatex(said.link),
                formula: said.isImplied ? undefined : said.formula,
                isCase: Boolean(said.isCase),
                isMended,
              },
            ]
          : [],
      ),
      definitions: [...new Set(origins)],
      laws: [...new Set(facts.flatMap(({ law }) => law ?? []))],
    };
  }

  follows(): Partial<Outcome> | undefined {
    for (const attempt of this.search.justifications()) {
      const { needs, isProved } = this.replay(attempt, this.goal.said.link) ?? {};
      if (needs) return { follows: { ...this.justification(attempt), isProved }, needs, residual: undefined };
    }
    return undefined;
  }

  definition(): Partial<Outcome> | undefined {
    const verdict = this.search.role;
    return verdict && { verdict, reason: { code: "first-statement" }, residual: undefined };
  }

  /** The numbers that the premises of an attempt and the last few facts write, as LaTeX. */
  private namesNear({ move, trail }: Attempt): string[] {
    const facts = [...(move.premises ?? []), ...trail.used, ...this.goal.facts.slice(-NEAR_FACTS)];
    const variables = facts.flatMap(({ equation }) => [...equation.left.free, ...equation.right.free]);
    const names = variables.filter(
      ({ kind, written, name }) => isOfSort(kind, "scalar") && written && !/^(t|\\hbar)$/.test(name),
    );
    return [...new Set(names.map(({ name }) => name))].slice(0, MOST_NAMES);
  }

  /** The edits of the step after which it holds by an attempt. */
  private repairsBy(attempt: Attempt, faults?: readonly Fault[]): SourceEdit[] {
    const { search, sheet } = this;
    const { said } = this.goal;
    const read = (link: Link): Reading => ({
      ...search.stepsOf(link)[0]!,
      link,
      relation: "=",
      get readings(): Readings {
        return { usual: search.claims(attempt, link) };
      },
      origins: [],
      repeats: false,
      scope: sheet.scope,
    });
    const proves = ({ link }: Reading): boolean =>
      !search.dropsCall(link) &&
      (Boolean(faults) || search.isSharp(attempt, link, SHARP_DEPTH)) &&
      this.replay(attempt, link) !== undefined;
    const names = sheet.scope.facts.declared
      .filter(({ variable }) => isOfSort(variable.kind, "scalar"))
      .map(({ name }) => name);
    const twinsOf = (name: Name): Name[] =>
      names.filter((own) => stemToLatex(own) === stemToLatex(name) && !sameName(own, name));
    const failure = { link: said.link, read, reread: rereader(said), body: said.formula.body, slip: true, proves };
    const determined = {
      faults,
      twinsOf,
      others: this.namesNear(attempt),
      editsLeft: this.goal.subjects.length === 0,
      seemsToHold: (link: Link): boolean => search.seemsToHold(attempt, link) ?? false,
      gap: (link: Link): Estimate | undefined => search.gap(attempt, link),
    };
    const repairs = ifMeaningful(() => findRepairs({ ...failure, determined })) ?? [];
    // Authors leave ħ out at will, and a modulus only shows that a sign was not known.
    return repairs.filter(({ factor = "" }) => !/\\hbar|\|/.test(factor));
  }

  slip(): Partial<Outcome> | undefined {
    for (const attempt of this.search.nearMisses().slice(0, MOST_MISSES)) {
      const repairs = this.repairsBy(attempt);
      if (repairs.length > 0)
        return {
          slip: true,
          repairs,
          residual: undefined,
          against: this.refutation(attempt),
          reason: { code: "would-follow", justification: this.justification(attempt) },
        };
    }
    return undefined;
  }

  /** A property that the step must have whatever it follows from, and that it would have after a small edit. */
  faultOfForm(): Partial<Outcome> | undefined {
    for (const { fault, attempt, faults } of this.search.brokenProperties()) {
      const repairs = this.repairsBy(attempt, faults);
      if (repairs.length > 0) return { slip: true, repairs, residual: undefined, reason: { code: "form", fault } };
    }
    return undefined;
  }
}
