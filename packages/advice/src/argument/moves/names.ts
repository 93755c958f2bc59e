// A new name for a result: for the last one, or for a known quantity at special values.
import { isScalar, unknownsIn, type Term } from "@qderive/meaning";
import { cites, unknownsWithin } from "../facts.js";
import { isNewName, nameOfUnknown, naming, plainly, recent, type Move, type Situation } from "./move.js";
import { untagged } from "./relations.js";

/** How many displays back the special values of symbols are looked for. */
const NEAR_DISPLAYS = 3;

/** u_opt is u, perhaps at the τ_opt that was just found. */
export function* specialValues(situation: Situation): Generator<Move> {
  const { step, facts } = situation;
  const isFresh = (own: Term): boolean =>
    !facts.some(({ equation }) => unknownsWithin(equation.left, equation.right).includes(own));
  const paired = (own: Term): [Term, Term][] => [untagged(own, situation) ?? []].flat().map((stem) => [own, stem]);
  const aliases = unknownsIn(step.left).filter(isFresh).flatMap(paired);
  if (aliases.length === 0) return;
  const found = recent(facts, NEAR_DISPLAYS).filter(({ subject, equation }) => {
    const stem = subject && untagged(subject, situation);
    return stem && stem !== aliases[0]![1] && !unknownsWithin(step.right, equation.right).includes(stem);
  });
  const tag = nameOfUnknown(aliases[0]![0])!.index.text;
  const alike = found.filter(({ subject }) => nameOfUnknown(subject!)!.index.text === tag);
  const special = alike.length > 0 ? alike : found.slice(0, 1);
  for (const premises of special.length > 0 ? [special, []] : [[]]) {
    const values = premises.map(({ subject }): [Term, Term] => [untagged(subject!, situation)!, subject!]);
    const begin: Move["begin"] = (trail) => naming(naming(trail, aliases), values, false);
    yield {
      name: "substitution",
      aim: plainly,
      begin,
      givesName: true,
      isUncued: alike.length === 0 || premises.length === 0,
    };
  }
}

/** The step says the last result again, under a name of its own. */
export function* renamings(situation: Situation): Generator<Move> {
  const { step, said, facts, isCued } = situation;
  if (!isNewName(situation) || step.right.free.size === 0) return;
  const results = [facts.findLast((own) => !own.said!.formula.inline), facts.findLast((own) => cites(said, own.said!))];
  for (const last of new Set(results)) {
    if (
      !last ||
      isScalar(last.equation.right.shape) !== isScalar(step.right.shape) ||
      unknownsWithin(step.right).includes(last.subject!)
    )
      continue;
    const aim: Move["aim"] = ({ right }, { apply }) => [{ left: apply(last.equation.right), right: apply(right) }];
    yield {
      name: "substitution",
      aim,
      premises: [last],
      givesName: true,
      isUncued: !isCued("restatement", "sentence"),
    };
  }
}
