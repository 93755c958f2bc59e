// x(t) = f(t) obeys the equations of motion, and has the right initial value.
import {
  adjoint,
  callUnknown,
  constant,
  infinitySign,
  isScalar,
  isUnknown,
  kindOfScalar,
  mapEquation,
  newVariable,
  number,
  partsOf,
  product,
  solutionsOf,
  substitute,
  sum,
  symbolOf,
  unknownsIn,
  variableTerm,
  withPlainUnknowns,
  withUnknownsAs,
  type Derivation,
  type Equation,
  type Motion,
  type Term,
} from "@qderive/meaning";
import { unknownsWithin, type Fact } from "../facts.js";
import { hasSource, nameOfUnknown, type Move, type Situation } from "./move.js";

const MOST_COUPLED = 4;

/** X = f(t), also where the step writes X(τ) = f(τ). */
function inTime({ left, right }: Equation, { now }: Motion): Equation {
  const [head, time] = left.op === "applied" && left.args.length === 2 ? left.args : [];
  if (time?.op !== "variable") return { left, right };
  return {
    left: head!,
    right: withPlainUnknowns(substitute(right, new Map([[time.variable, variableTerm(now)]])), now),
  };
}

/** The conditions on a solution at t = 0. */
class Start {
  constructor(private readonly situation: Situation) {}

  private valueOf(unknown: Term): Term {
    return callUnknown("applied", unknown, [number(0)], this.situation.sheet.motion.now);
  }

  isStated(unknown: Term): boolean {
    const { facts, values, step } = this.situation;
    const start = this.valueOf(unknown);
    return [...facts, ...values].some(({ subject }) => subject === start) || unknownsWithin(step.right).includes(start);
  }

  /** An initial value that is not stated may be a symbol such as x₀, or 0 or 1. An inversion may start at −1. */
  private guesses(unknown: Term): Term[] {
    const { step, facts } = this.situation;
    const letter = symbolOf(unknown)?.written?.letter;
    const named = unknownsIn(step.right).filter(
      (own) => nameOfUnknown(own)?.index.text === "0" && !hasSource(own, facts),
    );
    const namesakes = named.filter((own) => nameOfUnknown(own)!.letter === letter);
    const isInversion =
      /^[wz]$/.test(letter ?? "") || partsOf(unknown).some((own) => own.op === "component" && own.axis === "z");
    return namesakes.length > 0 ? namesakes : [number(0), number(1), ...(isInversion ? [number(-1)] : []), ...named];
  }

  condition(unknown: Term, solution: Term, { apply }: Derivation): Equation[] {
    const { motion, estimator } = this.situation.sheet;
    // What has run since t = −∞ has forgotten its start.
    if (partsOf(solution).some(({ op, args }) => op === "integral" && infinitySign(args[1]!) < 0)) return [];
    const left = motion.at(solution, number(0));
    if (this.isStated(unknown)) return [{ left, right: apply(this.valueOf(unknown)) }];
    if (symbolOf(unknown)?.kind === "state")
      return ["\\mathrm{Tr}(A)", "\\mathrm{Tr}(A^2)"].map((latex) => ({
        left: this.situation.sheet.formula(latex, { A: left }) ?? left,
        right: number(1),
      }));
    const all = [...this.guesses(unknown), this.valueOf(unknown)].map((own) => ({ left, right: apply(own) }));
    return [all.find((own) => estimator.holds(own)) ?? all[0]!];
  }
}

/** The last equation of motion of each number, in the real and imaginary parts of those that `isSplit` picks. */
function systemOf({ facts, sheet }: Situation, isSplit: boolean): { rates: Map<Term, Fact>; splits: [Term, Term][] } {
  const rates = new Map<Term, Fact>();
  for (const fact of facts)
    if (
      fact.subject?.op === "rate" &&
      !fact.subject.noise &&
      isScalar(fact.subject.shape) &&
      fact.subject.args[0]!.op !== "rate"
    )
      rates.set(fact.subject.args[0]!, fact);
  const complex = [...rates].filter(([own]) => isSplit && kindOfScalar(own) === "complex");
  const splits = complex.map(([own, fact]): [Term, Term] => {
    const [re, im] = [number(1), constant("i")].map((unit, at) => {
      const part = variableTerm(newVariable(`#part${at}${own.id}`, "real", { moves: true }));
      const share = product(number(1, 2), adjoint(unit), fact.equation.right);
      rates.set(part, { ...fact, equation: { left: sheet.motion.rate(part), right: sum(share, adjoint(share)) } });
      return product(unit, part);
    });
    rates.delete(own);
    return [own, sum(re!, im!)];
  });
  return { rates, splits };
}

/** Where a step gives one of several coupled quantities, each equation gives the next one, and the last must hold. */
function coupled(situation: Situation, unknown: Term, start: Start): Move | undefined {
  const { motion, estimator } = situation.sheet;
  const { rates, splits } = systemOf(situation, kindOfScalar(unknown) !== "complex");
  const reached = new Set([unknown]);
  const holds = (own: Term, other: Term): boolean =>
    unknownsIn(rates.get(own)!.equation.right).some(
      (inner) =>
        inner === other || splits.some(([whole, parts]) => whole === inner && unknownsIn(parts).includes(other)),
    );
  if (!rates.has(unknown)) return undefined;
  for (const own of reached) for (const other of rates.keys()) if (holds(own, other)) reached.add(other);
  if (reached.size < 2 || reached.size > MOST_COUPLED) return undefined;
  const aim: Move["aim"] = (step, derivation) => {
    const solution = derivation.apply(inTime(step, motion).right);
    let inner = splits
      .reduce((before, [whole, value]) => before.with(whole, { value }), derivation)
      .with(unknown, { value: solution });
    const [solved, checks] = [[unknown], start.condition(unknown, solution, derivation)];
    for (const own of solved) {
      const equation = mapEquation(rates.get(own)!.equation, inner.apply);
      const open = unknownsIn(equation.right).filter((other) => reached.has(other));
      const [next, further] = open.filter((other) => estimator.dependsOn(equation, other));
      if (!next || further) {
        checks.unshift(equation);
        continue;
      }
      const idle = (side: Term): Term =>
        withUnknownsAs(side, (other) => (other !== next && open.includes(other) ? number(0) : undefined));
      const [found] = solutionsOf(mapEquation(equation, idle), next);
      if (!found) return [equation];
      inner = inner.with(next, found);
      solved.push(next);
      checks.push(mapEquation(equation, inner.apply), ...start.condition(next, found.value, derivation));
    }
    return checks;
  };
  const premises = [...new Set([...reached].map((own) => rates.get(own)!.order))]
    .map((order) => situation.facts.filter((own) => own.order === order))
    .flat();
  const all = [...reached, ...splits.map(([whole]) => whole)];
  return { name: "solution", aim, premises, kept: all.flatMap((own) => [own, motion.rate(own)]), isIndirect: true };
}

export function* solutions(situation: Situation): Generator<Move> {
  const { facts, siblings, sheet } = situation;
  const { motion } = sheet;
  const { left: unknown, right } = inTime(situation.step, motion);
  const holdsTime = (term: Term): boolean => term.free.has(motion.now);
  const isTimed =
    holdsTime(right) ||
    facts.some(
      ({ subject, equation }) =>
        subject && unknownsIn(right).includes(subject) && !motion.moves(subject) && holdsTime(equation.right),
    );
  if (!isUnknown(unknown) || unknown.op === "rate" || !motion.moves(unknown) || !isTimed) return;
  const start = new Start(situation);
  const guessed: Fact[] = start.isStated(unknown)
    ? []
    : [{ law: "initial-value", equation: { left: unknown, right }, order: 0 }];
  const rate = motion.rate(unknown);
  /** `dynamics` is the equation of motion, in the terms of the derivation. */
  const obeying =
    (dynamics: (solution: Term, derivation: Derivation) => Equation): Move["aim"] =>
    (step, derivation) => {
      const solution = derivation.apply(inTime(step, motion).right);
      return [dynamics(solution, derivation), ...start.condition(unknown, solution, derivation)];
    };
  const base = { name: "solution", isIndirect: true } as const;
  const byFirstOrder = obeying((value, derivation) => {
    const isKnown = !unknownsWithin(derivation.apply(rate)).includes(rate);
    return { left: isKnown ? derivation.with(unknown, { value }).apply(rate) : rate, right: motion.rate(value) };
  });
  const extras = siblings.filter(({ subject }) => subject && subject !== unknown && motion.moves(subject));
  yield { ...base, aim: byFirstOrder, premises: guessed, kept: [unknown], extras };
  const second = motion.rate(rate);
  const oscillator = facts.findLast(({ equation }) => unknownsIn(equation.left, equation.right).includes(second));
  if (oscillator) {
    const aim = obeying((value, derivation) =>
      mapEquation(oscillator.equation, derivation.with(unknown, { value }).apply),
    );
    yield { ...base, aim, premises: [oscillator, ...guessed], kept: [unknown, rate, second] };
  }
  const together = isScalar(unknown.shape) ? coupled(situation, unknown, start) : undefined;
  if (together) yield { ...together, premises: [...together.premises!, ...guessed] };
}
