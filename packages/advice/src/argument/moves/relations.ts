// Steps that are not linear in their unknowns: multiples of an earlier relation, its roots, and extrema.
import {
  adjoint,
  carriedOut,
  derivativeAlong,
  difference,
  isScalar,
  isUnknown,
  kindOfScalar,
  mapEquation,
  number,
  polynomialDegree,
  power,
  product,
  rewrite,
  substitute,
  sum,
  unknownsIn,
  variableTerm,
  type Derivation,
  type Equation,
  type Term,
  type TermOf,
} from "@qderive/meaning";
import { noScript, sameName, scriptOf } from "@qderive/syntax/internal";
import { says, type Cue } from "../cues.js";
import { unknownsWithin, type Fact } from "../facts.js";
import { hasSource, isNewName, nameOfUnknown, plainly, recent, type Move, type Situation } from "./move.js";

/** How many of the last facts a step may be a root or a multiple of. */
const NEAR_RELATIONS = 8;

/** The symbol that a tagged name is a value of: the n of n_± and of n_min. */
export function untagged(unknown: Term, { sheet }: Situation): Term | undefined {
  const name = nameOfUnknown(unknown);
  if (!name) return undefined;
  const { atoms } = name.index;
  const stems = [
    name.label.text && { ...name, label: noScript },
    atoms.includes(",") && { ...name, index: scriptOf(...atoms.slice(0, atoms.lastIndexOf(","))) },
    name.index.text && { ...name, index: noScript },
  ];
  const [found] = stems.flatMap((stem) => sheet.scope.facts.declared.filter((own) => stem && sameName(own.name, stem)));
  const term = found && variableTerm(found.variable);
  return term && isScalar(term.shape) === isScalar(unknown.shape) ? term : undefined;
}

/** The step is a multiple of a relation or of its squared modulus, or gives a root of one. */
export function* relations(situation: Situation): Generator<Move> {
  const { step, facts, sheet, isCued } = situation;
  const { left } = step;
  const isAtRest = isCued("steady") || facts.slice(-3).some(({ said }) => says(said!.passage, "steady"));
  const written = unknownsIn(left, step.right);
  if (!isScalar(left.shape) || written.some(({ op }) => op === "rate")) return;
  const sought = isNewName(situation) ? untagged(left, situation) : isUnknown(left) ? left : undefined;
  const known = unknownsWithin(...facts.flatMap(({ equation }) => [equation.left, equation.right]));
  for (const fact of facts.slice(-NEAR_RELATIONS).toReversed()) {
    const isRate = fact.subject?.op === "rate";
    if (isRate && (!isAtRest || (fact.subject as TermOf<"rate">).noise)) continue;
    const equation = isRate ? mapEquation(fact.equation, (side) => sheet.motion.atRest(side)) : fact.equation;
    const held = unknownsIn(equation.left, equation.right);
    if (!isScalar(equation.right.shape) || held.some(({ op }) => op === "rate")) continue;
    const base = { premises: [fact], excludes: (own: Fact): boolean => own === fact };
    const isShared = held.filter((own) => written.includes(own)).length > 1;
    const degree = sought ? polynomialDegree(difference(equation.left, equation.right), (part) => part === sought) : 0;
    if (isShared && (isRate || !fact.subject) && (!isUnknown(left) || degree > 1))
      yield {
        ...base,
        name: isRate ? "steady-state" : "substitution",
        aim: plainly,
        pivot: equation,
        isUncued: written.some((own) => !known.includes(own)),
        isIndirect: true,
      };
    if (isShared && isCued("modulus") && fact.subject && kindOfScalar(fact.subject) === "complex") {
      const pivot = mapEquation(equation, (side) => product(adjoint(side), side));
      yield { ...base, name: "substitution", aim: plainly, pivot, isIndirect: true };
    }
    if (sought && degree > 1 && (isRate || !fact.subject)) {
      const aim: Move["aim"] = ({ right }, derivation) => [
        mapEquation(equation, derivation.with(sought, { value: derivation.apply(right) }).apply),
      ];
      yield { ...base, name: "root", aim, kept: [sought], givesName: true, isIndirect: true };
    }
  }
}

/** How many displays back, and in how many expressions, an extremum or a zero is looked for. */
const [NEAR_DISPLAYS, MOST_EXPRESSIONS] = [4, 3];

/** g² = X as g = √X. */
function withoutSquare({ left, right }: Equation): Equation {
  const isSquared = left.op === "power" && left.exponent.numerator === 2n && left.exponent.denominator === 1n;
  return isSquared ? { left: left.args[0]!, right: power(right, 1, 2) } : { left, right };
}

/** At the value that the step gives, a recent expression is stationary, vanishes or diverges. */
export function* extrema(situation: Situation): Generator<Move> {
  const { facts, isCued } = situation;
  const step = withoutSquare(situation.step);
  const sought = isNewName({ ...situation, step })
    ? untagged(step.left, situation)
    : hasSource(step.left, facts)
      ? undefined
      : step.left;
  if (sought?.op !== "variable" || !isScalar(step.right.shape)) return;
  const dependent = new Set<Term | undefined>([sought]);
  const holds = ({ equation }: Fact): boolean => unknownsWithin(equation.right).some((own) => dependent.has(own));
  for (const fact of facts) if (fact.subject && holds(fact)) dependent.add(fact.subject);
  const expressions = recent(facts, NEAR_DISPLAYS).filter((own) => isScalar(own.equation.right.shape) && holds(own));
  for (const fact of expressions.slice(0, MOST_EXPRESSIONS)) {
    const at = ({ apply }: Derivation, value: Term): Term => {
      const expression = apply(fact.equation.right);
      const taken = rewrite(expression, (part) => (part.op === "deferred" ? carriedOut(part) : undefined));
      return expression.free.has(sought.variable)
        ? substitute(taken, new Map([[sought.variable, value]]))
        : sum(expression, value);
    };
    const move = (name: Move["name"], cue: Cue, left: (value: Term, derivation: Derivation) => Term): Move => ({
      name,
      aim: (own, derivation) => [
        { left: left(derivation.apply(withoutSquare(own).right), derivation), right: number(0) },
      ],
      premises: [fact],
      kept: [sought],
      givesName: true,
      isIndirect: true,
      isUncued: !isCued(cue),
    });
    yield move("extremum", "extremum", (value, derivation) => derivativeAlong((h) => at(derivation, sum(value, h))));
    yield move("root", "zero", (value, derivation) => at(derivation, value));
  }
}
