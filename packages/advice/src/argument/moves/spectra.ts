// The spectrum of a signal that is linear in white noises.
import {
  adjoint,
  callUnknown,
  constant,
  infinitySign,
  isScalar,
  lettersOfMean,
  newVariable,
  number,
  partsOf,
  product,
  rewrite,
  substitute,
  sum,
  symbolOf,
  variableTerm,
  WHITE,
  withAdjointsInside,
  type Term,
  type TermOf,
} from "@qderive/meaning";
import { stemToLatex, type Name } from "@qderive/syntax/internal";
import { isOutput } from "../notation.js";
import { hasSource, type Move, type Situation } from "./move.js";

const MOST_SIGNALS = 3;

/** S(ω) is the strength of ⟨Z Z†⟩, of ⟨Z†Z⟩ or of their mean, for a transform Z(ω). */
export function* spectra(situation: Situation): Generator<Move> {
  const { step, facts, sheet, isCued } = situation;
  const name = symbolOf(step.left)?.written;
  if (name?.letter !== "S" || hasSource(step.left, facts) || !isScalar(step.right.shape) || step.left.op === "rate")
    return;
  const { motion } = sheet;
  const stated = facts.filter(({ subject }) => subject?.op === "transformed").reverse();
  const frequency =
    step.left.op === "applied" ? step.left.args[1] : (stated[0]?.subject!.args[1] ?? sheet.formula("\\omega"));
  const namesakes = sheet.scope.facts.declared.filter((own) => own.name.letter === name.index.atoms[0]);
  const isOut = (own: { name: Name }): boolean => isOutput(own.name);
  const stems = sheet.scope.facts.declared.some(isOut) ? namesakes.filter((own) => !own.name.index.text) : [];
  const outputs = stems.flatMap((own) => sheet.formula(`${stemToLatex(own.name)}_{\\mathrm{out}}`) ?? []);
  const signals = [
    ...outputs,
    ...namesakes.map(({ variable }) => variableTerm(variable)),
    ...stated.map(({ subject }) => subject!.args[0]!),
  ];
  for (const signal of frequency
    ? [...new Set(signals)].filter((own) => motion.moves(own)).slice(0, MOST_SIGNALS)
    : []) {
    const z = callUnknown("transformed", signal, [frequency!], motion.now);
    const [anti, normal] = [product(z, adjoint(z)), product(adjoint(z), z)].map((own) => motion.mean(own, WHITE)) as [
      Term,
      Term,
    ];
    for (const value of isScalar(z.shape) ? [anti] : [anti, normal, product(number(1, 2), sum(anti, normal))]) {
      const aim: Move["aim"] = ({ right }, { apply }) => [{ left: apply(value), right: apply(right) }];
      yield { name: "spectrum", aim, givesName: true, hasTransform: true, isUncued: !isCued("result") };
    }
  }
}

/** ⟨AB⟩ = ∫ dω/2π S_AB(ω), compared by its integrand. */
export function* spectralIntegrals({ step, sheet }: Situation): Generator<Move> {
  const { motion } = sheet;
  const letters = step.left.op === "mean" ? lettersOfMean(step.left) : [];
  const isWhole = (part: Term): part is TermOf<"integral"> =>
    part.op === "integral" && infinitySign(part.args[1]!) < 0 && infinitySign(part.args[2]!) > 0;
  if (letters.length !== 2 || !partsOf(step.right).some(isWhole)) return;
  const frequency = variableTerm(newVariable("#frequency", "real"));
  for (const sign of [1, -1]) {
    const [first, second] = [adjoint(letters[0]!), letters[1]!].map((own) =>
      motion.transformed(withAdjointsInside(own), product(number(sign), frequency), number(0)),
    );
    const value = motion.mean(product(adjoint(first!), second!), WHITE);
    const integrand = (part: Term): Term | undefined =>
      isWhole(part)
        ? product(number(2), constant("pi"), substitute(part.args[0]!, new Map([[part.bound, frequency]])))
        : undefined;
    const aim: Move["aim"] = ({ right }, { apply }) => [
      { left: apply(value), right: apply(rewrite(right, integrand)) },
    ];
    yield { name: "spectrum", aim, hasTransform: true };
  }
}
