// Which failed tries at a step may show a slip. A false alarm costs more than a miss, so each doubt rules one out.
import {
  holdsIncrement,
  isCall,
  isScalar,
  isZero,
  partsOf,
  unknownsIn,
  type Equation,
  type Term,
} from "@qderive/meaning";
import { says } from "./cues.js";
import type { Fact, Said } from "./facts.js";
import { SUBSTITUTION } from "./moves/move.js";
import type { Attempt, Goal } from "./search.js";

interface Evidence {
  readonly goal: Goal;
  readonly step: Equation;
  readonly identitiesOf: (attempt: Attempt) => readonly Equation[];
  readonly holds: (identity: Equation) => boolean;
}

/** By how many symbols a second value of one name must differ from the first, to be derived and no variant of it. */
const LEAST_DIFFERENCE = 3;

function statementsOf({ move, trail }: Attempt): Fact[] {
  return [...(move.premises ?? []), ...trail.used].filter(({ said }) => said && !said.isCase);
}

function startsSomethingNew({ passage, sentence }: Said): boolean {
  const isNew = says(passage, "novelty") || says(sentence, "addition") || says(sentence, "premise");
  return (isNew && !says(sentence, "result")) || says(sentence, "replacement") || says(sentence, "counterfactual");
}

/** A second value for one name is a new model, unless the text derives it, expands it or names a special case. */
function isNewModel(attempt: Attempt, { goal, step }: Evidence): boolean {
  const { sentence, formula } = goal.said;
  const { name } = attempt.move;
  const taken = statementsOf(attempt);
  const earlier = goal.facts.filter(
    ({ subject, said, isEntry }) => !isEntry && goal.subjects.includes(subject!) && said!.formula !== formula,
  );
  const isByDynamics =
    name !== "solution" &&
    taken.every((own) => !earlier.includes(own)) &&
    taken.some(({ subject }) => subject?.op === "rate");
  if (
    earlier.length === 0 ||
    isByDynamics ||
    /^(series|limit)$/.test(name) ||
    attempt.trail.used.some(({ said }) => said?.isCase)
  )
    return false;
  if (taken.every((own) => earlier.includes(own))) return !says(sentence, "citation") && !says(sentence, "restatement");
  const [before, now] = [earlier.at(-1)!.equation.right.free, step.right.free];
  const differing = [...before, ...now].filter((own) => before.has(own) !== now.has(own));
  return !says(sentence, "result") && !says(sentence, "restatement") && differing.length < LEAST_DIFFERENCE;
}

/** A solution with another initial value than one that was guessed, or stated long before, is no slip. */
function isOtherSolution({ move, trail }: Attempt, dynamics: Equation, { goal: { said }, holds }: Evidence): boolean {
  const { premises = [] } = move;
  const isGuessed = premises.some(({ law }) => law === "initial-value") && premises.length < 3;
  const isFar = trail.used.some(
    (own) => own.subject?.op === "applied" && own.said?.isCase && own.said.section !== said.section,
  );
  return move.name === "solution" && (says(said.passage, "truncation") || ((isGuessed || isFar) && holds(dynamics)));
}

/** Whether the premises of a miss determine the step, so that a small edit could make it follow. */
function isNearMiss(attempt: Attempt, evidence: Evidence): boolean {
  const { move, glance } = attempt;
  const { goal, step } = evidence;
  const taken = statementsOf(attempt);
  const hasPremise =
    taken.length > 0 ||
    move.origins !== undefined ||
    (goal.isContinued && move === SUBSTITUTION && !isZero(step.right) && !holdsIncrement(step.left));
  if (
    !glance ||
    move.isUncued ||
    !hasPremise ||
    taken.some(({ isOutdated }) => isOutdated) ||
    isNewModel(attempt, evidence)
  )
    return false;
  const [identity] = evidence.identitiesOf(attempt);
  if (!identity || partsOf(identity.left, identity.right).some(({ op }: Term) => op === "series")) return false;
  // What an integral over an unknown comes to takes more than algebra.
  const isIntegrated = (side: Term): boolean =>
    partsOf(side).some(
      (part: Term) => part.op === "integral" && unknownsIn(part).some((own) => isCall(own) || !isScalar(own.shape)),
    );
  if (isIntegrated(identity.left) !== isIntegrated(identity.right)) return false;
  if (isOtherSolution(attempt, identity, evidence)) return false;
  if (move.isIndirect || move.givesName) return true;
  const [left, right] = [identity.left, identity.right].map((side) => unknownsIn(side)) as [Term[], Term[]];
  const isOpen = (own: Term): boolean => own === step.left && !right.includes(own);
  return !left.some(isOpen) && right.filter((own) => !left.includes(own) && own.op !== "component").length <= 1;
}

/** That by the latest facts, then the first of each other move, and then the closest. */
export function nearMisses(misses: readonly Attempt[], evidence: Evidence): Attempt[] {
  const near = startsSomethingNew(evidence.goal.said) ? [] : misses.filter((own) => isNearMiss(own, evidence));
  const firsts = near.filter((own) => near.find(({ move }) => move === own.move) === own);
  const bySize = (a: Attempt, b: Attempt): number => a.glance!.size - b.glance!.size;
  const [closest] = near.toSorted(bySize);
  return [
    ...new Set([...near.slice(0, 1), ...(closest ? [closest] : []), ...firsts.sort(bySize), ...near.toSorted(bySize)]),
  ];
}
