import { UnsupportedError } from "../errors.js";
import { conjugate } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { matrixUnit } from "./array.js";
import { exponential } from "./exponential.js";
import { flow, placeholder } from "./flow.js";
import { inverse } from "./inverse.js";
import { generic, letter, type Letter } from "./letter.js";
import { Operator } from "./operator.js";
import { adjointMode } from "./systems.js";
import { substituteLetter } from "./rewrite.js";

/** Reverses the strands on the chosen factors, and maps each of their letters. */
function mirror(
  operator: Operator,
  chosen: (factor: string) => boolean,
  map: (one: Letter) => Operator,
  mapCoefficient: (value: Scalar) => Scalar,
): Operator {
  return Operator.sum(
    operator.list.map(([word, coefficient]) => {
      const strands = word.map(([factor, letters]) =>
        chosen(factor)
          ? Operator.product(letters.toReversed().map(map)).moved(() => factor)
          : Operator.letters(letters, factor),
      );
      return Operator.product(strands).scale(mapCoefficient(coefficient));
    }),
  );
}

function adjointLetter(one: Letter): Operator {
  switch (one.kind) {
    case "generic":
      return Operator.letters([
        generic(one.name, one.is, { ...one, transposed: !one.transposed, conjugated: !one.conjugated }),
      ]);
    case "vector":
    case "basis":
      return Operator.letters([letter({ ...one, bra: !one.bra })]);
    case "mode":
      return adjointMode(one);
    case "gaussian":
      return Operator.letters([one]);
    case "unit":
      return transposeLetter(one);
    case "exp":
      return exponential(adjoint(one.argument));
    case "inverse":
      return inverse(adjoint(one.argument));
    case "flow": {
      // (e^L X)† = e^{L'} X†, with L'X = (L X†)†.
      const mirrored = adjointLetter(placeholder()).allLetters[0]!;
      return flow(
        substituteLetter(adjoint(one.generator), mirrored, Operator.letters([placeholder()])),
        adjoint(one.argument),
      );
    }
  }
}

function transposeLetter(one: Letter): Operator {
  if (one.kind === "generic")
    return Operator.letters([generic(one.name, one.is, { ...one, transposed: !one.transposed })]);
  if (one.kind === "unit") return Operator.combination(matrixUnit(one.column, one.row, one.columns, one.rows));
  if (one.kind === "exp") return exponential(transpose(one.argument));
  if (one.kind === "inverse") return inverse(transpose(one.argument));
  if (one.kind === "vector" && one.real) return adjointLetter(one);
  // The transpose refers to the eigenbasis of a†a or σz, in which a, σ± and J± are real.
  if (one.kind === "mode" && one.system.kind !== "canonical")
    return adjointMode(one).scale(Scalar.of(one.system.kind === "qubit" && one.powers[0] === 2 ? -1 : 1));
  throw new UnsupportedError("a transpose is taken that depends on the basis");
}

export function adjoint(operator: Operator): Operator {
  return mirror(operator, () => true, adjointLetter, conjugate);
}

/** The transpose on the chosen factors. */
export function transpose(operator: Operator, chosen: (factor: string) => boolean = () => true): Operator {
  return mirror(operator, chosen, transposeLetter, (value) => value);
}
