// Linear maps on operators, written as their value on a placeholder, and their exponentials.
import { UnsupportedError } from "../errors.js";
import { context } from "../scalar/context.js";
import { closedExponential } from "./closure.js";
import { generic, letter, type Letter } from "./letter.js";
import { MAIN, Operator } from "./operator.js";
import { substituteLetter } from "./rewrite.js";

export function placeholder(): Letter {
  return generic("\\bullet", "operator");
}

export function applyMap(map: Operator, argument: Operator): Operator {
  return substituteLetter(map, placeholder(), argument);
}

export function mapsCommute(a: Operator, b: Operator): boolean {
  return applyMap(a, b).minus(applyMap(b, a)).isZero;
}

export function requireLinear(generator: Operator): void {
  const { key, name } = placeholder() as Letter & { name: string };
  const linear = generator.local.every(
    ([coefficient, letters]) =>
      letters
        .filter((one) => one.key.includes(name))
        .map((one) => one.key)
        .join() === key && !coefficient.atoms.some((atom) => atom.key.includes(name)),
  );
  if (!linear) throw new UnsupportedError("the exponent is not a sum of terms A•B");
}

/** e^L X, for a linear map L. */
export function flow(generator: Operator, argument: Operator): Operator {
  if (generator.isZero) return argument;
  if ([...generator.factors, ...argument.factors].some((factor) => factor !== MAIN)) {
    throw new UnsupportedError("the exponential of a superoperator acts outside the main tensor factor");
  }
  requireLinear(generator);
  const ofWord = (letters: readonly Letter[]): Operator => {
    const [only] = letters;
    if (letters.length === 1 && only?.kind === "flow" && mapsCommute(generator, only.generator))
      return flow(generator.plus(only.generator), only.argument);
    const word = Operator.letters(letters);
    return (
      closedExponential(word, (previous) => applyMap(generator, previous), 4) ??
      Operator.letters([letter({ kind: "flow", generator, argument: word })])
    );
  };
  return Operator.sum(
    argument.local.map(([weight, letters]) =>
      context.memo(`flow ${generator.key} ${Operator.letters(letters).key}`, () => ofWord(letters)).scale(weight),
    ),
  );
}
