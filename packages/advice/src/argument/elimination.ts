// Removes the unknowns of a step one by one, each by the latest fact that gives it, until nothing is left over.
import type { Bench } from "@qderive/judge";
import {
  adjoint,
  byOrders,
  constant,
  difference,
  entrywise,
  haveOneHead,
  identityClaims,
  ifMeaningful,
  isScalar,
  isSquare,
  mapEquation,
  number,
  partsOf,
  perCheck,
  product,
  solutionsOf,
  substitute,
  unknownsIn,
  withPlainUnknowns,
  withUnknownsAs,
  type Budget,
  type Derivation,
  type Equation,
  type Solution,
  type Term,
  type TermOf,
} from "@qderive/meaning";
import { unknownsWithin, type Fact } from "./facts.js";
import type { Laws } from "./laws.js";
import type { Worksheet } from "./worksheet.js";

/** A derivation, and what it has taken. */
export interface Trail {
  readonly derivation: Derivation;
  readonly used: readonly Fact[];
  /** The unknowns whose rates were set to zero. */
  readonly atRest: readonly Term[];
  readonly isTransformed: boolean;
}

/** What all the tries at one step share. */
export interface Workshop {
  readonly sheet: Worksheet;
  readonly laws: Laws;
  readonly bench: Bench;
  readonly budget: Budget;
}

export interface Policy {
  readonly facts: readonly Fact[];
  readonly banned: ReadonlySet<Fact>;
  /** Unknowns that must stay. */
  readonly kept: readonly Term[];
  /** Set where rates may vanish: the unknowns that keep moving, and those that may be solved for although they do not move. */
  readonly rest?: { readonly moving: readonly Term[]; readonly wanted: readonly Term[] };
}

interface Option {
  readonly order: number;
  readonly take: () => Trail | undefined;
  /** The unknowns that it puts in, where that is known beforehand. */
  readonly brings?: readonly Term[];
}

const MOST_STEPS = 24;
/** The order of what is tried after every law. */
const LAST = -5;
/** A relation between parameters is used only if it stands among this many of the last facts. */
const NEAR_FACTS = 6;

/** What a quick look at some equations shows. */
export interface Look {
  readonly isZero: boolean;
  /** How much is left over. */
  readonly size: number;
  /** Whether what is left over is free of a number. */
  readonly isFreeOf: (symbol: TermOf<"variable">) => boolean;
}

/** Numbers are tried in doubles, and the rest by the algebra. */
export function glanceAt(
  written: readonly Equation[],
  { sheet, bench }: Pick<Workshop, "sheet" | "bench">,
): Look | undefined {
  const { estimator } = sheet;
  const equations = ifMeaningful(() => written.flatMap(entrywise).flatMap(byOrders)) ?? written;
  const failing = equations.find((own) => estimator.holds(own) === false);
  if (failing) {
    const size = unknownsIn(failing.left, failing.right).length;
    return { isZero: false, size, isFreeOf: (symbol) => !estimator.dependsOn(failing, symbol) };
  }
  const open = equations.filter((own) => !estimator.holds(own));
  const glance = ifMeaningful(() => bench.glance(open.flatMap((own) => identityClaims(own, sheet.scope))));
  return glance && { ...glance, isFreeOf: ({ variable }) => !glance.scalars.has(variable.name) };
}

function isZero(term: Term, workshop: Workshop): boolean | undefined {
  return glanceAt([{ left: term, right: number(0) }], workshop)?.isZero;
}

function firstSolution(equation: Equation, unknown: Term, workshop: Workshop): Solution | undefined {
  for (const solution of solutionsOf(equation, unknown)) {
    const { linearity, divisor } = solution;
    if (!linearity || (glanceAt([linearity], workshop)?.isZero && isZero(divisor!, workshop) === false))
      return solution;
  }
  return undefined;
}

/** The part of an equation between operators or kets along S, where S u is the term that holds the number u. */
function projected(equation: Equation, unknown: Term, { sheet }: Workshop): Equation | undefined {
  const gap = difference(equation.left, equation.right);
  if (!isScalar(unknown.shape) || isScalar(gap.shape) || gap.shape.array) return undefined;
  const at = (value: Term): Term => withUnknownsAs(gap, (own) => (own === unknown ? value : undefined));
  const slopeAlong = (direction: Term): Term => difference(at(direction), at(number(0)));
  const slope = difference(slopeAlong(number(1)), product(constant("i"), slopeAlong(constant("i"))));
  const left = isSquare(gap.shape)
    ? sheet.formula("\\mathrm{Tr}(A^\\dagger B)", { A: slope, B: gap })
    : product(adjoint(slope), gap);
  return left && { left, right: number(0) };
}

/** The trail after an equation, which is already in its terms, has been solved for an unknown. */
export function solving(
  trail: Trail,
  equation: Equation,
  unknown: Term,
  fact: Fact | undefined,
  workshop: Workshop,
): Trail | undefined {
  return ifMeaningful(() => {
    if (!unknownsIn(equation.left, equation.right).includes(unknown)) return undefined;
    const whole = firstSolution(equation, unknown, workshop);
    const part = whole ? undefined : projected(equation, unknown, workshop);
    // The trace hides no unknown from the algebra, so that the projection can be solved as it stands.
    const solution = whole ?? (part && firstSolution(part, unknown, workshop));
    return (
      solution && {
        ...trail,
        derivation: trail.derivation.with(unknown, solution),
        used: fact ? [...trail.used, fact] : trail.used,
      }
    );
  });
}

const unknownsOfSides = perCheck(() => new WeakMap<Term, readonly Term[]>());

export class Elimination {
  private readonly facts: readonly Fact[];

  constructor(
    private readonly workshop: Workshop,
    private readonly policy: Policy,
  ) {
    this.facts = [...workshop.laws.elements.filter(({ parts }) => parts), ...policy.facts].filter(
      (own) => !policy.banned.has(own),
    );
  }

  private unknownsOf(side: Term): readonly Term[] {
    const known = unknownsOfSides();
    return known.get(side) ?? known.set(side, unknownsIn(side)).get(side)!;
  }

  private by(trail: Trail, fact: Fact, unknown: Term, change = (side: Term): Term => side): Trail | undefined {
    const equation = ifMeaningful(() => mapEquation(fact.equation, (side) => trail.derivation.apply(change(side))));
    return equation && solving(trail, equation, unknown, fact, this.workshop);
  }

  /** The fact at the arguments of a call. */
  private instance({ parameters = [] }: Fact, call: Term): (side: Term) => Term {
    const values = new Map(parameters.map((own, at) => [own, call.args[at + 1]!]));
    return (side) => withPlainUnknowns(substitute(side, values), this.workshop.sheet.motion.now);
  }

  /** The facts and the laws that have an unknown as their subject. */
  private stated(trail: Trail, unknown: Term): Option[] {
    const isSubject = ({ subject, parameters }: Fact): boolean =>
      subject !== undefined &&
      (parameters ? haveOneHead(subject, unknown) : this.subjectNow(trail, subject) === unknown);
    const laws = this.workshop.laws.about(unknown).filter((own) => !this.policy.banned.has(own));
    return [...this.facts.filter((own) => !own.law && isSubject(own)), ...laws].map((fact) => ({
      order: fact.order,
      brings: fact.law || fact.parameters ? undefined : unknownsIn(fact.equation.right),
      take: () => this.by(trail, fact, unknown, fact.parameters && this.instance(fact, unknown)),
    }));
  }

  /** At rest x_ss is x, and under a condition r(ω) may be r(Δ). */
  private subjectNow({ derivation }: Trail, subject: Term): Term | undefined {
    const rule = derivation.rules.find(({ unknown }) => unknown === subject);
    return rule ? (rule.isAlias ? rule.value : undefined) : subject;
  }

  /** ẋ from the equation of motion of what x is a part of. */
  private ofPart(trail: Trail, rate: Term & { op: "rate" }): Option[] {
    const { motion } = this.workshop.sheet;
    return this.facts
      .filter(({ parts }) => parts?.includes(rate.args[0]!))
      .flatMap((split) => {
        const whole = motion.rate(split.subject!, rate.noise);
        const dynamics = [...this.facts.filter(({ subject }) => subject === whole), ...this.workshop.laws.about(whole)];
        return dynamics
          .filter((own) => !this.policy.banned.has(own))
          .map((fact) => ({
            order: Math.max(fact.order, split.order) + fact.order / 1e3 - 0.1,
            take: (): Trail | undefined => {
              const written = trail.used.includes(split) ? trail : this.by(trail, split, split.subject!);
              const known = written && this.withOperators(written, fact);
              return known && this.by(known, fact, rate);
            },
          }));
      });
  }

  /** A projection needs the Hamiltonian and the other named operators of an equation written out. */
  private withOperators(start: Trail, { equation }: Fact): Trail | undefined {
    let trail: Trail | undefined = start;
    for (let count = 0; trail && count < MOST_STEPS; count++) {
      const current: Trail = trail;
      const named = unknownsIn(current.derivation.apply(equation.right)).filter(
        (own) => own.op !== "component" && !isScalar(own.shape),
      );
      const next = this.best(named.flatMap((own) => this.stated(current, own)));
      if (!next) return trail;
      trail = next;
    }
    return trail;
  }

  /** X[ω] from the transform of an equation of motion. */
  private ofTransform(trail: Trail, unknown: Term): Option[] {
    const { motion, slope } = trail.derivation.setting;
    const [signal, frequency] = unknown.args as [Term, Term];
    const rates = [motion.rate(signal), motion.rate(motion.rate(signal))];
    return this.facts
      .filter(({ subject, equation }) =>
        subject ? rates.includes(subject) : rates.some((own) => unknownsIn(equation.left).includes(own)),
      )
      .map((fact) => ({
        order: fact.order,
        take: (): Trail | undefined => {
          const next = this.by(trail, fact, unknown, (side) => motion.transformed(side, frequency, slope));
          return next && { ...next, isTransformed: true };
        },
      }));
  }

  /** Facts that are solved for another unknown than their subject. */
  private related(trail: Trail, unknown: Term): Option[] {
    const { motion } = this.workshop.sheet;
    const isDependent = unknown.op !== "variable" || motion.moves(unknown);
    const orderOf = (fact: Fact, at: number): number | undefined => {
      const { subject, equation, order } = fact;
      const [onLeft, onRight] = [equation.left, equation.right].map((side) => this.unknownsOf(side).includes(unknown));
      if (subject) {
        if (!onRight || !isScalar(unknown.shape) || !isScalar(subject.shape) || subject.op === "rate") return undefined;
        // The definition of a name that must stay, or that has been given a value since.
        if (this.policy.kept.includes(subject)) return isDependent || motion.moves(subject) ? undefined : LAST;
        const hasValue = this.facts
          .slice(at + 1)
          .some((own) => own.subject === subject && !motion.varies(own.equation.right));
        return isDependent && hasValue && this.policy.rest ? this.facts.at(-1)!.order : undefined;
      }
      if (!onLeft && !(onRight && equation.left.op === "number")) return undefined;
      if (isDependent || (equation.left.op === "power" && equation.left.args[0] === unknown)) return order - 0.5;
      return at >= this.facts.length - NEAR_FACTS ? LAST : undefined;
    };
    return this.facts.flatMap((fact, at) => {
      const order = unknown.op === "component" || trail.used.includes(fact) ? undefined : orderOf(fact, at);
      return order === undefined ? [] : [{ order, take: () => this.by(trail, fact, unknown) }];
    });
  }

  private ofRate(trail: Trail, rate: Term): Option[] {
    return rate.op === "rate"
      ? [...this.stated(trail, rate), ...this.ofPart(trail, rate), ...this.related(trail, rate)]
      : [];
  }

  /** An unknown from an equation of motion whose rate vanishes: its own, or else another that holds it. */
  private atRest(trail: Trail, unknown: Term): Option[] {
    const { rest } = this.policy;
    const { motion } = this.workshop.sheet;
    if (!rest || unknown.op === "rate" || rest.moving.includes(unknown)) return [];
    if (!motion.moves(unknown) && !rest.wanted.includes(unknown)) return [];
    const settle = (from: Trail | undefined, value: Term, still: Term, fact?: Fact): Trail | undefined => {
      const left = from && ifMeaningful(() => motion.atRest(from.derivation.apply(value)));
      const next = left && solving(from, { left, right: number(0) }, unknown, fact, this.workshop);
      return next && { ...next, atRest: [...next.atRest, still] };
    };
    const rate = motion.rate(unknown);
    const own = trail.atRest.includes(unknown) ? [] : this.ofRate(trail, rate);
    const latest = new Map(
      this.facts.flatMap((fact) =>
        fact.subject?.op === "rate" && !fact.subject.noise ? [[fact.subject.args[0]!, fact] as const] : [],
      ),
    );
    const others = [...latest].filter(([still]) => !trail.atRest.includes(still) && !rest.moving.includes(still));
    return [
      ...own.map(({ order, take }) => ({ order, take: () => settle(take(), rate, unknown) })),
      ...others.map(([still, fact]) => ({
        order: -1.5 + fact.order / 1e4,
        take: () => settle(trail, fact.equation.right, still, fact),
      })),
    ];
  }

  private best(options: readonly Option[]): Trail | undefined {
    for (const { take } of options.toSorted((a, b) => b.order - a.order)) {
      const next = this.workshop.budget.isExhausted ? undefined : take();
      if (next) return next;
    }
    return undefined;
  }

  private step(trail: Trail, equations: readonly Equation[], glance: Look | undefined): Trail | undefined {
    const sides = equations.flatMap(({ left, right }) => [left, right]);
    const outer = unknownsIn(...sides);
    const nested = unknownsWithin(...outer.flatMap(({ args }) => args));
    const differentiated = unknownsIn(...partsOf(...sides).filter(({ op }: Term) => op === "deferred"));
    const cancels = (own: Term): boolean =>
      own.op === "variable" && isScalar(own.shape) && Boolean(glance?.isFreeOf(own)) && !differentiated.includes(own);
    const unknowns = [...new Set([...outer.filter((own) => !cancels(own)), ...nested])].filter(
      (own) => !this.policy.kept.includes(own),
    );
    const optionsFor = (own: Term): Option[] =>
      own.op === "rate"
        ? this.ofRate(trail, own)
        : [
            ...this.stated(trail, own),
            ...(own.op === "transformed" ? this.ofTransform(trail, own) : []),
            ...this.related(trail, own),
            ...(isScalar(own.shape) || outer.includes(own) ? this.atRest(trail, own) : []),
          ];
    const rates = unknowns.filter(({ op }) => op === "rate");
    const byRate = this.best(rates.flatMap(optionsFor));
    const options = byRate ? [] : unknowns.map(optionsFor);
    // What brings in nothing new cannot lead astray.
    const closing = options
      .flatMap((own) => own.toSorted((a, b) => b.order - a.order).slice(0, 1))
      .filter(({ brings }) => brings?.length && brings.every((own) => outer.includes(own)));
    return byRate ?? this.best(closing) ?? this.best(options.flat());
  }

  /** Goes on until the equations that `left` gives hold, or no unknown can be removed. */
  run(start: Trail, left: (derivation: Derivation) => readonly Equation[]): { trail: Trail; glance?: Look } {
    let trail = start;
    for (let count = 0; ; count++) {
      const { derivation } = trail;
      const equations = ifMeaningful(() => left(derivation));
      const glance = equations && glanceAt(equations, this.workshop);
      const goesOn = !glance?.isZero && count < MOST_STEPS && !this.workshop.budget.isExhausted;
      const next = equations && goesOn ? this.step(trail, equations, glance) : undefined;
      if (!next) return { trail, glance };
      trail = next;
    }
  }
}
