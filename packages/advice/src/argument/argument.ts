// Goes through one part of a document, and gives each displayed step the facts that stand before it.
import { Bench } from "@qderive/judge";
import {
  definitionsIn,
  identityClaims,
  ifMeaningful,
  isScalar,
  isUnknown,
  linkToLatex,
  number,
  partsOf,
  signChoices,
  symbolOf,
  unknownsIn,
  type Equation,
  type Link,
  type Origin,
  type Scope,
  type Term,
} from "@qderive/meaning";
import { treesIn, type MoveName } from "@qderive/syntax/internal";
import { Cases, distinct } from "./cases.js";
import { cites, factsOf, isHamiltonian, isSolution, unknownsWithin, type Fact, type Said } from "./facts.js";
import { signOfTransform } from "./notation.js";
import type { Goal } from "./search.js";
import type { Worksheet } from "./worksheet.js";

/** What `from` and `by` say of a display. */
export interface Hint {
  readonly premises: readonly Link[];
  readonly moves: readonly MoveName[];
}

/** A statement as the worksheet has read it. */
interface Entry {
  readonly said: Said;
  readonly scope: Scope;
  /** A statement that names a matrix has 0 as its left side. */
  readonly step?: Equation;
  readonly namesMatrix?: boolean;
  /** Earlier statements about matrices, once this one has given the last of their entries. */
  readonly earlier?: readonly Pick<Entry, "said" | "equations">[];
  readonly origins: readonly Origin[];
  /** What it states. In a chain A = B = C that is A = C as well. */
  readonly equations: readonly Equation[];
}

const IDENTITY_WORK = 100_000;
/** How many of the latest facts a step may rest on. */
const MOST_FACTS = 150;
/** How far back a statement is read again, once its matrices are known. */
const NEAR_STATEMENTS = 12;

function hasRemainder({ left, right }: Equation): boolean {
  return partsOf(left, right).some(({ op }: Term) => op === "remainder");
}

export class Argument {
  private readonly entries: Entry[] = [];
  private readonly facts = new Map<Entry, Fact[]>();
  private readonly cases: Cases;
  /** The first side of the chain that each side belongs to. */
  private readonly heads = new Map<Link["left"], Link["left"]>();

  /** `enter` is told of each statement before it is read. */
  constructor(
    statements: readonly Said[],
    readonly sheet: Worksheet,
    enter: (said: Said) => void,
  ) {
    for (const said of statements) {
      enter(said);
      this.entries.push(this.entryOf(said));
    }
    this.spreadMotion();
    const seen = new Set<Term>();
    this.entries.forEach((entry, order) => {
      const { origins, equations, earlier = [] } = entry;
      const facts = [entry, ...earlier].flatMap(({ said, equations: all }) =>
        all
          .filter((own) => !this.isIdentity(own))
          .flatMap((own) => factsOf(own, { order, said, origins, isEntry: said !== entry.said }, sheet.motion, seen)),
      );
      this.facts.set(entry, facts);
      for (const own of unknownsWithin(...equations.flatMap(({ left, right }) => [left, right]))) seen.add(own);
    });
    this.cases = new Cases(
      this.entries.map((own) => ({ ...own, facts: this.facts.get(own)! })),
      sheet,
    );
  }

  /** What a link adds to the argument. In `… ≡ X` the name comes last, and in `… = 𝓛ρ ≡ …` in the middle. */
  private statedBy(link: Link): Link[] {
    const head = this.heads.get(link.left);
    this.heads.set(link.right, head ?? link.left);
    const isNaming = head !== undefined && /^(\\equiv|:=)$/.test(link.relation);
    const namesLast = link.relation === "=:" || (isNaming && treesIn(link.right).length <= treesIn(link.left).length);
    if (isNaming && !namesLast) return [link, { ...link, left: head }];
    const whole = namesLast ? { ...link, left: link.right, right: link.left } : { ...link, left: head ?? link.left };
    return definitionsIn(whole).filter((own) => signChoices(own).length === 1);
  }

  private entryOf(said: Said): Entry {
    const { sheet } = this;
    const stated = this.statedBy(said.link);
    const [first, second] = stated;
    const isSingle = first !== undefined && (!second || first === said.link) && !said.isCase;
    if (isSingle && !sheet.isDefined(first) && sheet.define(first, said.order)) {
      const matrix = sheet.matrices.find(({ order }) => order === said.order && said.link.right === first.right);
      const step = matrix && { left: number(0), right: matrix.value };
      return {
        said,
        scope: sheet.scope,
        origins: [],
        equations: [(second && sheet.read(second)) ?? []].flat(),
        step,
        namesMatrix: true,
        earlier: matrix && this.inEntries(),
      };
    }
    const steps = signChoices(said.link).map((own) => sheet.read(own));
    const [scope, origins] = [sheet.scope, [...sheet.scope.trail]];
    const isRedefined = isSingle && sheet.isDefined(first) && sheet.define(first, said.order);
    const equations = isRedefined ? [] : stated.flatMap((own) => sheet.read(own) ?? []);
    return { said, scope, origins, equations, step: steps.every(Boolean) ? steps[0] : undefined };
  }

  private inEntries(): Entry["earlier"] {
    const isAbstract = ({ right }: Equation): boolean => !isScalar(right.shape) && !right.shape.array;
    const done = this.entries.flatMap(({ earlier = [] }) => earlier.map(({ said }) => said));
    return this.entries
      .slice(-NEAR_STATEMENTS)
      .filter(({ said, equations }) => equations.some(isAbstract) && !done.includes(said))
      .flatMap(({ said }) => {
        const equation = ifMeaningful(() => this.sheet.reread(said.link, this.sheet.scope));
        return equation?.left.shape.array && isScalar({ ...equation.right.shape, array: undefined })
          ? [{ said, equations: [equation] }]
          : [];
      });
  }

  /** A name for something that moves, moves too. */
  private spreadMotion(): void {
    const { sheet } = this;
    for (const { left, right } of this.entries.flatMap(({ equations }) => equations))
      if (
        left.op === "variable" &&
        !left.variable.inferred?.directive.match(/^(real|positive|complex)/) &&
        sheet.motion.varies(right)
      )
        sheet.setMoving([left]);
  }

  private isIdentity(equation: Equation): boolean {
    const { left, right } = equation;
    if (isUnknown(left) && left.op !== "component" && !unknownsIn(right).includes(left)) return false;
    return (
      ifMeaningful(() => this.sheet.estimator.holds(equation)) ??
      ifMeaningful(() => new Bench(IDENTITY_WORK).glance(identityClaims(equation, this.sheet.scope))?.isZero) ??
      false
    );
  }

  /** A step that was found to be a slip holds in its mended form too. */
  addMended(said: Said, right: Link["right"]): void {
    const entry = this.entries.find((own) => own.said === said)!;
    const link = { ...said.link, left: this.heads.get(said.link.right)!, right };
    const equations = ifMeaningful(() => definitionsIn(link).map((own) => this.sheet.reread(own, entry.scope))) ?? [];
    const base = { order: this.entries.indexOf(entry) + 0.25, said: { ...said, link }, isMended: true };
    this.facts.get(entry)!.push(...equations.flatMap((own) => factsOf(own, base, this.sheet.motion, new Set())));
  }

  /** A "where Δ = …" after a display is read before it, and so is a name that a later row of the display gives. */
  private definedAfter(at: number, step: Equation): Fact[] {
    const { formula } = this.entries[at]!.said;
    const later = this.entries.slice(at + 1);
    const end = later.findIndex(({ said }) => said.formula !== formula && !said.formula.inline);
    const wanted = new Set(
      unknownsWithin(step.right, ...(isUnknown(step.left) ? [] : [step.left])).map((own) => symbolOf(own) ?? own),
    );
    const isNamed = ({ subject, said, equation }: Fact): boolean => {
      const isInClause =
        said!.formula === formula ||
        /^[\s,]*(where|with|in which|here|and)\b/.test(said!.sentence) ||
        said!.passage === said!.sentence;
      const isWanted =
        subject !== undefined &&
        subject.op !== "rate" &&
        wanted.has(symbolOf(subject) ?? subject) &&
        symbolOf(subject) !== symbolOf(step.left);
      if (isInClause && isWanted) for (const own of unknownsWithin(equation.right)) wanted.add(symbolOf(own) ?? own);
      return isInClause && isWanted && !said!.isCase;
    };
    return later
      .slice(0, end < 0 ? undefined : end)
      .flatMap((own) => this.facts.get(own)!)
      .filter(isNamed);
  }

  /** Where a Hamiltonian was last given a second time. Equations of motion from before then may no longer hold. */
  private renewalBefore(at: number): number {
    const stated = this.entries
      .slice(0, at)
      .flatMap((own) => this.facts.get(own)!.filter(({ subject, isMended }) => isHamiltonian(subject) && !isMended));
    const isRenewed = (fact: Fact): boolean =>
      stated.some(
        (own) => own.subject === fact.subject && own.said!.formula !== fact.said!.formula && own.order < fact.order,
      );
    return stated.findLast(isRenewed)?.order ?? 0;
  }

  /** Undefined where the step could not be read. */
  goalOf(said: Said, { premises, moves }: Hint): Goal | undefined {
    const at = this.entries.findIndex((own) => own.said === said);
    const { step, scope, origins, namesMatrix } = this.entries[at]!;
    if (!step) return undefined;
    const head = this.heads.get(said.link.right);
    const written = unknownsWithin(step.left, step.right);
    const isApart = (own: Entry): boolean => !own.said.isCase && this.heads.get(own.said.link.right) !== head;
    const renewal = this.renewalBefore(at);
    const isOutdated = (fact: Fact): boolean =>
      fact.order < renewal &&
      (isSolution(fact, this.sheet.motion) ||
        (fact.subject?.op === "rate" && !unknownsIn(fact.equation.right).some(isHamiltonian)));
    const isOfRates = unknownsIn(step.left).some(({ op }) => op === "rate");
    const isExpanded = hasRemainder(step) || said.link.relation === "\\approx";
    const earlier = this.entries
      .slice(0, at)
      .filter(isApart)
      .flatMap((own) => {
        // What was derived for δ = 0 is the last thing to try on a step that holds δ, and so is a solution on a rate.
        const isSpecial = this.cases.specialised(own.said).some((subject) => written.includes(subject));
        const isLast = (fact: Fact): boolean =>
          isSpecial || isOutdated(fact) || (isOfRates && isSolution(fact, this.sheet.motion));
        return this.facts
          .get(own)!
          .filter(({ equation }) => isExpanded || !hasRemainder(equation))
          .map((fact) => {
            if (cites(said, own.said)) return { ...fact, order: fact.order + this.entries.length };
            return isLast(fact)
              ? { ...fact, order: fact.order / this.entries.length, isOutdated: isOutdated(fact) }
              : fact;
          });
      });
    const transformSign = this.entries
      .slice(0, at)
      .map((own) => signOfTransform(own.said.link))
      .findLast(Boolean);
    const siblings = this.entries
      .filter((own) => own.said.formula === said.formula && isApart(own))
      .flatMap((own) => this.facts.get(own)!);
    const subjects = (this.facts.get(this.entries[at]!) ?? []).flatMap(
      ({ subject }) => (head === said.link.left && subject) || [],
    );
    const words = [...new Set(this.entries.slice(0, at + 1).map((own) => own.said.passage))].join(". ");
    const goal = {
      said,
      scope,
      origins,
      moves,
      transformSign,
      namesMatrix,
      siblings,
      words,
      subjects,
      isContinued: head !== said.link.left,
    };
    const facts = [...earlier.slice(-MOST_FACTS), ...this.definedAfter(at, step)];
    // A row about the conjugate of an earlier row has to agree with that row.
    const mirrored =
      step.left.op === "adjoint"
        ? facts.filter((own) => own.said!.formula === said.formula && subjects.includes(own.subject!))
        : [];
    if (mirrored.length > 0) return { ...goal, facts: mirrored, cases: [[]] };
    if (premises.length === 0) return { ...goal, facts, cases: this.cases.setsAt(at, step) };
    const texts = premises.map(linkToLatex);
    const isNamed = (own: Fact): boolean => own.said !== said && texts.includes(linkToLatex(own.said!.link));
    const cases = distinct(this.cases.setsAt(at, step).map((own) => own.filter(isNamed)));
    return { ...goal, facts, cases, usable: new Set(facts.filter(isNamed)) };
  }
}
