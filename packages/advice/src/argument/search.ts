// Looks for a justification of one step. It only proposes: the caller puts what it finds before both judges.
import { Bench, judgeSymbolically } from "@qderive/judge";
import {
  Budget,
  byOrders,
  constant,
  Derivation,
  entrywise,
  identityClaims,
  identityReadings,
  ifMeaningful,
  isScalar,
  isUnknown,
  mapEquation,
  number,
  partsOf,
  product,
  signChoices,
  symbolOf,
  unknownsIn,
  withinWork,
  type Claim,
  type Equation,
  type Link,
  type Meaning,
  type Origin,
  type Readings,
  type Relation,
  type Scope,
  type Term,
} from "@qderive/meaning";
import { factorsOf, rewriteTree, type MoveName, type Tree } from "@qderive/syntax/internal";
import { agreements } from "../form/agreements.js";
import { propertiesOf, type Property } from "../form/properties.js";
import { isRemainderName, scaled, summandsOf } from "../repairs/summands.js";
import { says, type Cue } from "./cues.js";
import { Elimination, glanceAt, solving, type Look, type Trail, type Workshop } from "./elimination.js";
import { exactly, plus, type Estimate } from "./estimate/numbers.js";
import { unknownsWithin, type Fact, type Said } from "./facts.js";
import { Laws } from "./laws.js";
import { nearMisses } from "./misses.js";
import { movesFor } from "./moves/index.js";
import { isNewName, type Move } from "./moves/move.js";
import type { Worksheet } from "./worksheet.js";

/** A step with all that it may rest on. */
export interface Goal {
  readonly said: Said;
  /** What its names meant where it stood. */
  readonly scope: Scope;
  readonly facts: readonly Fact[];
  /** Whether it is a later link of a chain. */
  readonly isContinued: boolean;
  /** The unknowns that it gives a value. */
  readonly subjects: readonly Term[];
  /** The other rows of its display, and all the words before it. */
  readonly siblings: readonly Fact[];
  readonly words: string;
  /** Set where it gives a matrix a name, so that only its right side is read. */
  readonly namesMatrix?: boolean;
  /** The sets of special values that may be meant, the likeliest first. */
  readonly cases: readonly (readonly Fact[])[];
  /** The matrices and maps that it was read with. */
  readonly origins: readonly Origin[];
  /** The sign in the e^{±iωt} of a transform, where the document has shown it. */
  readonly transformSign?: number;
  /** The moves that directives name, and the facts, where they name any. */
  readonly moves: readonly MoveName[];
  readonly usable?: ReadonlySet<Fact>;
}

/** One try at a step. */
export interface Attempt {
  readonly move: Move;
  readonly trail: Trail;
  /** What is left over. */
  readonly glance?: Look;
}

/** The work for one step, and the most tries with one move, each without some facts of an earlier one. */
const [STEP_WORK, MOST_TRIES] = [300_000, 16];

/** What holds from where the text says it. */
const STANDING: readonly Cue[] = ["vacuum", "gaussian", "average"];

/** One try that goes astray must leave work for the others. */
const TRY_WORK = 200_000;

export class Search {
  private readonly workshop: Workshop;
  /** With the upper signs, and with the lower ones. */
  private readonly steps: readonly Equation[];
  /** The sides that have been read, and the last variant of the step. */
  private readonly known = new Map<string, Meaning>();
  private last: { readonly link: Link; readonly steps: readonly Equation[] } | undefined;
  /** For the looks at variants of the step. */
  private spare: Bench | undefined;
  readonly misses: Attempt[] = [];

  constructor(
    private readonly goal: Goal,
    private readonly sheet: Worksheet,
  ) {
    sheet.estimator.dropMatrices();
    this.steps = this.stepsOf(goal.said.link);
    const sides = this.steps.flatMap(({ left, right }) => [left, right]);
    const laws = new Laws(sheet, goal.facts, sides, (cue) =>
      says(STANDING.includes(cue) ? goal.words : goal.said.passage, cue),
    );
    this.workshop = { sheet, laws, bench: new Bench(STEP_WORK), budget: new Budget(2 * STEP_WORK) };
  }

  get step(): Equation {
    return this.steps[0]!;
  }

  stepsOf(link: Link): readonly Equation[] {
    const read: Link = this.goal.namesMatrix
      ? { ...link, left: { kind: "number", digits: "0", span: link.left.span } }
      : link;
    if (this.last?.link !== link)
      this.last = { link, steps: signChoices(read).map((own) => this.sheet.reread(own, this.goal.scope, this.known)) };
    return this.last.steps;
  }

  private identities({ move, trail }: Attempt, link: Link): Equation[] {
    return this.stepsOf(link).flatMap((step) => move.aim(step, trail.derivation));
  }

  /** What the judges must uphold for the step, or a variant of it, to follow by an attempt. */
  readings(attempt: Attempt, link: Link): { relation: Relation; readings: Readings }[] {
    const { small } = attempt.move;
    const read = (equation: Equation, relation: Relation): { relation: Relation; readings: Readings } => ({
      relation,
      readings: identityReadings(equation, relation, this.sheet.scope, relation === "=" ? [] : [small!.variable]),
    });
    return [
      ...this.identities(attempt, link).map((own) => read(own, small ? "\\approx" : "=")),
      ...attempt.trail.derivation.obligations.map((own) => read(own, "=")),
    ];
  }

  /** The same claims, for a quick look. */
  claims(attempt: Attempt, link: Link): Claim[] {
    const { small } = attempt.move;
    const { scope } = this.sheet;
    return this.identities(attempt, link).flatMap((own) =>
      small ? identityReadings(own, "\\approx", scope, [small.variable]).usual : identityClaims(own, scope),
    );
  }

  seemsToHold(attempt: Attempt, link: Link): boolean | undefined {
    return ifMeaningful(() => {
      if (attempt.move.small)
        return this.claims(attempt, link).every((claim) => judgeSymbolically(claim).outcome === "proved");
      this.spare ??= new Bench(2 * STEP_WORK);
      return glanceAt(this.identities(attempt, link), { sheet: this.sheet, bench: this.spare })?.isZero;
    });
  }

  /** Whether a variant only differs in that a bracket is no longer read as an argument. */
  dropsCall(link: Link): boolean {
    const callsIn = ({ left, right }: Equation): Term[] =>
      unknownsWithin(left, right).filter(({ op }) => op === "applied");
    const heads = (equation: Equation): Term[] => callsIn(equation).map(({ args }) => args[0]!);
    const known = [this.stepsOf(link)[0]!, ...this.goal.facts.map(({ equation }) => equation)].flatMap(heads);
    return heads(this.step).some((own) => !known.includes(own));
  }

  /** What is left over of all the identities together. */
  gap(attempt: Attempt, link: Link): Estimate | undefined {
    const gaps = ifMeaningful(() =>
      this.identities(attempt, link)
        .flatMap(entrywise)
        .flatMap(byOrders)
        .map((own) => this.sheet.estimator.gap(own)),
    );
    return !attempt.move.small && gaps?.every((own) => own !== undefined) ? gaps.reduce(plus, exactly(0)) : undefined;
  }

  /** With enough freedom anything follows. A justification is sharp if it fails once any one term is doubled. */
  isSharp(attempt: Attempt, link: Link, deepest = 0): boolean {
    const isZero = (tree: Tree): boolean => tree.kind === "number" && Number(tree.digits) === 0;
    const side = isZero(link.right) && link.left.kind === "sum" ? "left" : "right";
    const all = summandsOf(link[side]).filter(
      ({ value }) => value.kind !== "conjugate" && !isRemainderName(factorsOf(value)[0]!),
    );
    const reach = deepest + Number(all.filter(({ depth }) => depth === 0).length === 1);
    const terms = all.filter(({ depth }) => depth <= reach);
    return terms.every((summand) => {
      const { old, fresh } = scaled(summand, "2", "constant-factor");
      return (
        isZero(summand.value) ||
        this.seemsToHold(attempt, {
          ...link,
          [side]: rewriteTree(link[side], (part) => (part === old ? fresh : undefined)),
        }) === false
      );
    });
  }

  private start(move: Move, values: readonly Fact[], slope: Term): Trail | undefined {
    const empty = {
      derivation: Derivation.start({ motion: this.sheet.motion, slope }),
      used: [],
      atRest: [],
      isTransformed: false,
    };
    let trail: Trail | undefined = move.begin ? ifMeaningful(() => move.begin!(empty)) : empty;
    for (const fact of values.filter((own) => own !== move.approaches)) {
      const before: Trail | undefined = trail;
      const equation = before && ifMeaningful(() => mapEquation(fact.equation, before.derivation.apply));
      trail =
        (equation && isUnknown(equation.left) && solving(before, equation, equation.left, fact, this.workshop)) ||
        before;
    }
    const { pivot } = move;
    const equation = trail && pivot && ifMeaningful(() => mapEquation(pivot, trail.derivation.apply));
    if (!equation) return pivot ? undefined : trail;
    const shared = unknownsIn(this.step.left, this.step.right).filter(
      (own) => own.op === "variable" && isScalar(own.shape),
    );
    return shared.reduce<Trail | undefined>(
      (found, own) => found ?? solving(trail!, equation, own, undefined, this.workshop),
      undefined,
    );
  }

  /** A special value is a premise only if something holds its symbol. */
  private withoutIdleValues(trail: Trail, { premises = [], origins }: Move): Trail {
    const general = [...premises, ...trail.used].filter(({ said }) => !said?.isCase);
    const equations = [this.step, ...general.map(({ equation }) => equation)];
    const held = unknownsWithin(...equations.flatMap(({ left, right }) => [left, right]));
    const isIdle = ({ said, subject }: Fact): boolean =>
      Boolean(said?.isCase) && !held.includes(subject!) && subject!.op !== "applied" && !origins;
    return { ...trail, used: trail.used.filter((own) => !isIdle(own)) };
  }

  /** Tries a move with the latest facts, and then without one or another of those that it took. */
  private *attempts(move: Move, values: readonly Fact[], slope: Term, tries: number): Generator<Attempt> {
    const { budget } = this.workshop;
    const start = budget.isExhausted ? undefined : this.start(move, values, slope);
    const extras = (move.extras ?? []).map((own) => ({ ...own, order: Infinity }));
    const facts = [
      ...this.goal.facts.filter((own) => !move.excludes?.(own) && this.goal.usable?.has(own) !== false),
      ...extras,
    ];
    const queue: Fact[][] = start ? [[]] : [];
    const seen = new Set<string>();
    for (const [count, banned] of queue.entries()) {
      if (count >= tries || budget.isExhausted) return;
      const elimination = new Elimination(this.workshop, {
        facts,
        banned: new Set(banned),
        kept: move.kept ?? [],
        rest: move.rest,
      });
      const aim = (derivation: Derivation): Equation[] => this.steps.flatMap((step) => move.aim(step, derivation));
      const found = withinWork(TRY_WORK, () => elimination.run(start!, aim));
      if (!found) continue;
      const key = found.trail.derivation.rules.map(({ unknown, value }) => `${unknown.id}=${value.id}`).join();
      if (seen.has(key)) continue;
      seen.add(key);
      yield { move, ...found, trail: this.withoutIdleValues(found.trail, move) };
      if (!found.glance && count > 0) continue;
      const hasRival = (fact: Fact): boolean =>
        fact.law
          ? fact.law !== "mean" && fact.law !== "picture"
          : !fact.subject ||
            fact.subject.op === "rate" ||
            fact.parts?.length !== 0 ||
            this.sheet.motion.moves(fact.subject) ||
            move.rest !== undefined ||
            facts.some((own) => own !== fact && own.subject === fact.subject);
      const taken = [...new Set(found.trail.used)].filter((own) => !values.includes(own));
      queue.push(...taken.filter(hasRival).map((fact) => [...banned, fact]));
    }
  }

  /** The attempts by which the step seems to follow. Those by which it does not are kept in `misses`. */
  *justifications(): Generator<Attempt> {
    const { said, facts, cases, siblings, transformSign } = this.goal;
    const sides = this.steps.flatMap(({ left, right }) => [left, right]);
    const hasTransform = unknownsWithin(...sides).some(({ op }) => op === "transformed");
    const slopesFor = (move: Move): Term[] =>
      (transformSign ? [transformSign] : hasTransform || move.hasTransform ? [1, -1] : [1]).map((sign) =>
        product(number(-sign), constant("i")),
      );
    const isCued = (cue: Cue, within: "sentence" | "passage" = "passage"): boolean =>
      this.goal.moves.length > 0 || says(said[within], cue);
    const situation = { step: this.step, said, facts, siblings, values: cases.flat(), sheet: this.sheet, isCued };
    const { left, right } = this.step;
    const head = left.op === "applied" ? left.args[0]! : left;
    // Nothing follows of a new name but by a move that gives it a meaning.
    const isOnlyName =
      isNewName(situation) &&
      !this.sheet.motion.moves(head) &&
      !unknownsWithin(right).includes(head) &&
      this.workshop.laws.about(head).length === 0;
    const { moves: named, usable } = this.goal;
    const isAllowed = ({ name, premises = [] }: Move): boolean =>
      (named.length === 0 || named.includes(name)) &&
      premises.every((own) => !usable || usable.has(own) || !facts.includes(own));
    const moves = movesFor(situation).filter((move) => isAllowed(move) && (move.givesName || !isOnlyName));
    const isBeyondAlgebra = (): boolean => this.misses.length > 1 && this.misses.every(({ glance }) => !glance);
    for (const tries of [1, MOST_TRIES])
      for (const values of cases)
        for (const move of moves)
          for (const slope of slopesFor(move)) {
            const found = this.attempts(move, values, slope, move.small ? Math.min(tries, 2) : tries);
            if (tries > 1) found.next();
            for (const attempt of found) {
              const holds = move.small ? this.seemsToHold(attempt, said.link) : attempt.glance?.isZero;
              if (!holds && isBeyondAlgebra() && this.misses.length > moves.length) return;
              if (!holds) this.misses.push(attempt);
              else if (this.isSharp(attempt, said.link)) yield attempt;
            }
          }
  }

  /** Whether it only brings in a name or the first equation of motion of a symbol, or only ties new symbols together. */
  get role(): "definition" | "given" | undefined {
    const { subjects, facts, said } = this.goal;
    const { left, right } = this.step;
    const isUnseen = (own: Term): boolean =>
      facts.every(({ equation }) => [equation.left, equation.right].every(({ free }) => !free.has(symbolOf(own)!)));
    const isFirst = (own: Term): boolean => {
      if (!symbolOf(own) || own.op === "component") return false;
      return own.op === "rate"
        ? facts.every(({ subject }) => subject !== own)
        : isUnseen(own) && !right.free.has(symbolOf(own)!);
    };
    if (subjects.length > 0) return subjects.every(isFirst) ? "definition" : undefined;
    const isPolynomial = partsOf(left, right).every(
      ({ op, shape }: Term) => /^(variable|number|sum|product)$/.test(op) && isScalar(shape),
    );
    const ties =
      isPolynomial && [...left.free].some((own) => !right.free.has(own)) && unknownsIn(left, right).every(isUnseen);
    return ties && !says(said.sentence, "result") ? "given" : undefined;
  }

  nearMisses(): Attempt[] {
    const identitiesOf = (attempt: Attempt): Equation[] =>
      ifMeaningful(() => this.identities(attempt, this.goal.said.link)) ?? [];
    const holds = (identity: Equation): boolean => glanceAt([identity], this.workshop)?.isZero ?? false;
    return nearMisses(this.misses, { goal: this.goal, step: this.step, identitiesOf, holds });
  }

  /** The properties that the step lacks, each as an attempt that an edit of it may pass. */
  *brokenProperties(): Generator<Property & { readonly attempt: Attempt }> {
    const workshop = { ...this.workshop, bench: new Bench(STEP_WORK) };
    for (const property of ifMeaningful(() =>
      propertiesOf(this.step, this.goal.said, this.sheet).concat(
        agreements(this.step, [...this.goal.facts, ...this.goal.siblings], this.sheet),
      ),
    ) ?? []) {
      const move: Move = { name: "substitution", aim: property.aim };
      const glance = ifMeaningful(() => glanceAt(property.aim(this.step).slice(0, 1), workshop));
      if (glance?.isZero === false) yield { ...property, attempt: { move, trail: this.start(move, [], number(1))! } };
    }
  }
}
