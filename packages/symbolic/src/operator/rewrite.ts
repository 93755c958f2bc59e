// Substitution and differentiation, through the scalars inside letters too.
import { UnsupportedError } from "../errors.js";
import type { Atom, Substitution } from "../scalar/atom.js";
import { derivative, substitute } from "../scalar/rewrite.js";
import type { Scalar } from "../scalar/scalar.js";
import { exponential } from "./exponential.js";
import { applyMap, flow, mapsCommute } from "./flow.js";
import { inverse } from "./inverse.js";
import { letter, symbolsOf, type Letter } from "./letter.js";
import { Operator } from "./operator.js";
import { basisKet } from "./states.js";
import { adjoint } from "./adjoint.js";

function rebuild(
  operator: Operator,
  mapLetter: (one: Letter) => Operator,
  mapCoefficient: (value: Scalar) => Scalar,
): Operator {
  return Operator.sum(
    operator.list.map(([word, coefficient]) =>
      Operator.product(
        word.map(([factor, letters]) => Operator.product(letters.map(mapLetter)).moved(() => factor)),
      ).scale(mapCoefficient(coefficient)),
    ),
  );
}

/** Replaces a letter where it stands in a word; `value` lives on the main factor. */
export function substituteLetter(operator: Operator, old: Letter, value: Operator): Operator {
  return rebuild(
    operator,
    (one) => (one.key === old.key ? value : Operator.letters([one])),
    (coefficient) => coefficient,
  );
}

/** Applies `map` to every scalar, wherever it stands. */
export function mapScalars(operator: Operator, map: (value: Scalar) => Scalar): Operator {
  if (operator.allLetters.every((one) => symbolsOf(one).length === 0))
    return operator.mapCoefficients((value) => map(value));
  const mapLetter = (one: Letter): Operator => {
    if (one.kind === "exp") return exponential(mapScalars(one.argument, map));
    if (one.kind === "inverse") return inverse(mapScalars(one.argument, map));
    if (one.kind === "flow") return flow(mapScalars(one.generator, map), mapScalars(one.argument, map));
    if (one.kind === "gaussian")
      return Operator.letters([letter({ ...one, number: map(one.number), squeezing: map(one.squeezing) })]);
    if (one.kind !== "basis") return Operator.letters([one]);
    const ket = basisKet(
      one.states.map((state) =>
        "level" in state
          ? state
          : "amplitude" in state
            ? { ...state, amplitude: map(state.amplitude) }
            : { ...state, position: map(state.position), phase: map(state.phase) },
      ),
    );
    return one.bra ? adjoint(ket) : ket;
  };
  return rebuild(operator, mapLetter, map);
}

export function substituteSymbols(operator: Operator, values: Substitution): Operator {
  return mapScalars(operator, (value) => substitute(value, values));
}

function letterDerivative(one: Letter, symbol: Atom): Operator {
  const self = Operator.letters([one]);
  if (one.kind === "inverse") return Operator.product([self, differentiate(one.argument, symbol), self]).negate();
  if (one.kind === "exp") {
    const slope = differentiate(one.argument, symbol);
    if (slope.commutator(one.argument).isZero) return slope.times(self);
  }
  if (one.kind === "flow") {
    const slope = differentiate(one.generator, symbol);
    if (mapsCommute(slope, one.generator))
      return applyMap(slope, self).plus(flow(one.generator, differentiate(one.argument, symbol)));
  }
  throw new UnsupportedError("an exponential or a state is differentiated along a direction that has no closed form");
}

export function differentiate(operator: Operator, symbol: Atom): Operator {
  const throughLetters = operator.list.flatMap(([word, coefficient]) =>
    word.flatMap(([factor, letters]) =>
      letters.flatMap((one, at) => {
        if (!symbolsOf(one).includes(symbol)) return [];
        const strand = Operator.product([
          Operator.letters(letters.slice(0, at)),
          letterDerivative(one, symbol),
          Operator.letters(letters.slice(at + 1)),
        ]);
        return [
          Operator.word(
            word.filter(([other]) => other !== factor),
            coefficient,
          ).times(strand.moved(() => factor)),
        ];
      }),
    ),
  );
  return Operator.sum([operator.mapCoefficients((value) => derivative(value, symbol)), ...throughLetters]);
}
