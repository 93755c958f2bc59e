// The spectrum of a signal that is linear in white noises.
import {
  adjoint,
  callUnknown,
  isScalar,
  number,
  product,
  sum,
  symbolOf,
  variableTerm,
  WHITE,
  type Term,
} from "@qderive/meaning";
import { stemToLatex, type Name } from "@qderive/syntax/internal";
import type { Move, Situation } from "./move.js";

const MOST_SIGNALS = 3;

/** S(ω) is the strength of ⟨Z Z†⟩, of ⟨Z†Z⟩ or of their mean, for a transform Z(ω). */
export function* spectra(situation: Situation): Generator<Move> {
  const { step, facts, sheet, isCued } = situation;
  const name = symbolOf(step.left)?.written;
  if (name?.letter !== "S" || !isScalar(step.right.shape) || step.left.op === "rate") return;
  const { motion } = sheet;
  const stated = facts.filter(({ subject }) => subject?.op === "transformed").reverse();
  const frequency =
    step.left.op === "applied" ? step.left.args[1] : (stated[0]?.subject!.args[1] ?? sheet.formula("\\omega"));
  const isOutput = (own: Name): boolean => `${own.index.text}${own.label.text}`.includes("out");
  const namesakes = sheet.scope.facts.declared.filter((own) => own.name.letter === name.index.atoms[0]);
  const outputs = namesakes.flatMap((own) =>
    isOutput(own.name) ? [] : (sheet.formula(`${stemToLatex(own.name)}_{\\mathrm{out}}`) ?? []),
  );
  const hasOutput = sheet.scope.facts.declared.some(
    (own) => isOutput(own.name) && own.name.letter !== name.index.atoms[0],
  );
  const signals = [
    ...(hasOutput ? outputs : []),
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
