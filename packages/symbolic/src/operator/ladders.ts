import { Scalar } from "../scalar/scalar.js";
import { componentToLatex } from "./letter-latex.js";
import { generic, type Letter } from "./letter.js";
import { lettersOn, MAIN, Operator } from "./operator.js";

function isTransverse(one: Letter): one is Letter & { kind: "mode" } {
  return one.kind === "mode" && one.system.kind === "qubit" && one.powers[0] !== 3;
}

function ladder(one: Letter): Operator {
  if (!isTransverse(one)) return Operator.letters([one]);
  const [up, down] = [..."+-"].map((axis) =>
    Operator.letters([generic(componentToLatex(one.system.name, axis), "operator")]),
  );
  return one.powers[0] === 1 ? up!.plus(down!) : down!.minus(up!).scale(Scalar.i);
}

function concatenate(a: Operator, b: Operator): Operator {
  return Operator.combination(
    a.local.flatMap(([x, first]) => b.local.map(([y, second]) => [x.times(y), [...first, ...second]] as const)),
  );
}

/** The operator with σx and σy written through σ±, where that has fewer terms. The result serves for printing only. */
export function withLadders(operator: Operator): Operator {
  const counts = operator.list.map(([word]) => lettersOn(word, MAIN).filter(isTransverse).length);
  if (
    operator.factors.join() !== MAIN ||
    operator.factors.length !== 1 ||
    Math.max(...counts) > 6 ||
    counts.every((count) => count === 0)
  )
    return operator;
  const rewritten = Operator.sum(
    operator.local.map(([weight, letters]) => letters.map(ladder).reduce(concatenate, Operator.scalar(weight))),
  );
  return rewritten.terms.size < operator.terms.size ? rewritten : operator;
}
