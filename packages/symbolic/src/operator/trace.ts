// Traces and matrix elements. Those with no closed form become scalar atoms, one for each cyclic word.
import { UndefinedError, UnsupportedError } from "../errors.js";
import { internAtom, symbolAtom, type Domain } from "../scalar/atom.js";
import { context } from "../scalar/context.js";
import { exp, pi } from "../scalar/functions.js";
import { sqrt } from "../scalar/roots.js";
import { Scalar } from "../scalar/scalar.js";
import { COST } from "../scalar/work.js";
import { adjoint, transpose } from "./adjoint.js";
import { bracketToLatex, traceToLatex } from "./letter-latex.js";
import {
  compareLetters,
  degreeOf,
  generic,
  isBra,
  isState,
  letter,
  lettersKey,
  symbolsOf,
  type Letter,
  type LetterOf,
} from "./letter.js";
import { lettersOn, MAIN, Operator } from "./operator.js";
import { hasWordRules, reduceWords } from "./relations.js";
import { differentiate, substituteSymbols } from "./rewrite.js";
import { quadrature, quadratureEffect, qubitDyad, wickMoment } from "./states.js";
import { generatorsOf } from "./systems.js";

/** The dimension of a factor whose size is not stated. */
export function unknownDimension(factor: string): Scalar {
  return Scalar.atom(symbolAtom(`\\mathrm{dim}${factor && `_{\\mathrm{${factor.replace(/\W/g, "")}}}`}`, "positive"));
}

function isRealLetter(one: Letter): boolean {
  if (one.kind === "vector") return one.real;
  if (one.kind === "exp" || one.kind === "inverse") return one.argument.allLetters.every(isRealLetter);
  return one.kind === "generic" && (one.is === "matrix" || one.is === "symmetric");
}

function isPositiveLetter(one: Letter): boolean {
  return isState(one) || (one.kind === "generic" && one.is === "projector");
}

function adjointKey(one: Letter): string | undefined {
  if (one.kind === "generic")
    return generic(one.name, one.is, { ...one, transposed: !one.transposed, conjugated: !one.conjugated }).key;
  if (one.kind === "vector" || one.kind === "basis") return letter({ ...one, bra: !one.bra }).key;
  if (one.kind !== "mode") return undefined;
  return one.system.kind === "canonical" ? one.key : letter({ ...one, powers: one.powers.toReversed() }).key;
}

/** Whether the generators read X†X, or X†PX with a positive P. */
export function isSquare(generators: readonly Letter[]): boolean {
  const half = generators.length >> 1;
  const mirrored = generators.slice(0, half).every((one, at) => adjointKey(one) === generators.at(-1 - at)!.key);
  return mirrored && (generators.length % 2 === 0 || isPositiveLetter(generators[half]!));
}

function rotations(letters: readonly Letter[]): Letter[][] {
  context.spend(COST.visit * letters.length ** 2);
  return letters.map((_, at) => [...letters.slice(at), ...letters.slice(0, at)]);
}

function opaque(letters: readonly Letter[], nonnegative: boolean, closed: boolean): Scalar {
  const word = Operator.letters(letters);
  const value = (operator: Operator): Scalar => (closed ? operator.constant : trace(operator));
  const real = letters.every((one) => isRealLetter(one) && "name" in one);
  const domain: Domain = nonnegative ? "nonnegative" : real ? "real" : "complex";
  const atom = internAtom(
    `${closed ? "" : "Tr"}${lettersKey(letters)}`,
    domain,
    {
      kind: "opaque",
      independent: letters.every(
        (one) =>
          one.kind === "vector" ||
          (one.kind === "generic" && !one.inverted) ||
          (one.kind === "mode" && letters.some(isState)),
      ),
      latex: () => (closed ? bracketToLatex(letters) : traceToLatex(letters)),
      conjugate: () => context.memo(`conjugate ${atom.key}`, () => value(adjoint(word))),
      derivative: (symbol) => value(differentiate(word, symbol)),
      substitute: (values) => value(substituteSymbols(word, values)),
    },
    letters.flatMap(symbolsOf),
  );
  return Scalar.atom(atom);
}

function isSmaller(candidate: Operator, letters: readonly Letter[]): boolean {
  return candidate.local.every(([, own]) => compareLetters(own, letters) < 0);
}

function isTransposable(letters: readonly Letter[]): boolean {
  return (
    letters.every(isRealLetter) ||
    (letters.every((one) => one.kind === "generic") && letters.some((one) => one.transposed !== one.conjugated))
  );
}

function traceOfModes(letters: readonly LetterOf<"mode">[], dimension: Scalar): Scalar | undefined {
  const kinds = letters.map(({ system }) => system.kind);
  if (kinds.includes("boson") || kinds.includes("canonical"))
    throw new UndefinedError("with an oscillator, a trace needs a state in every term");
  if (
    letters.some(
      ({ system, powers }) => system.kind === "qubit" || powers[0] !== powers.at(-1) || powers.join() === "0,1,0",
    )
  )
    return Scalar.zero;
  return kinds.includes("spin") ? undefined : dimension.over(Scalar.of(2 ** letters.length));
}

function traceOfWord(letters: readonly Letter[], dimension: Scalar): Scalar {
  const [first] = letters;
  if (!first) return dimension;
  if (first.kind === "unit") return Scalar.of(Number(first.row === first.column));
  if (letters.length === 1 && isState(first)) return Scalar.one;
  const turned = (at: number, of = letters): Operator =>
    Operator.letters(of.slice(at)).times(Operator.letters(of.slice(0, at)));
  const bra = letters.findIndex(isBra);
  if (bra >= 0) return turned(bra).constant;
  if (letters.every((one) => one.kind === "mode"))
    return traceOfModes(letters, dimension) ?? opaque(letters, false, false);
  const second = letters[1];
  if (
    first.kind === "gaussian" &&
    letters.length === 2 &&
    second?.kind === "mode" &&
    second.system.name === first.system.name
  ) {
    return wickMoment(first, second.powers[0]!, second.powers[1]!);
  }
  // A generator that takes away no trace leaves it as it was.
  if (first.kind === "flow" && letters.length === 1 && trace(first.generator).isZero)
    return trace(first.argument, dimension);
  const flipped = isTransposable(letters) ? transpose(Operator.letters(letters)).local : [];
  const variants = [letters, ...(flipped.length === 1 && flipped[0]![0].asNumber?.isOne ? [flipped[0]![1]] : [])];
  for (const variant of variants) {
    for (let at = 0; at < variant.length; at++) {
      const candidate = turned(at, variant);
      if (isSmaller(candidate, letters)) return trace(candidate, dimension);
    }
  }
  const nonnegative = rotations(letters.flatMap(generatorsOf)).some(
    (own) => isSquare(own) || (isPositiveLetter(own[0]!) && isSquare(own.slice(1))),
  );
  return opaque(letters, nonnegative, false);
}

/** The trace of an operator on the main factor. */
export function trace(operator: Operator, dimension = unknownDimension(MAIN)): Scalar {
  return Scalar.sum(
    operator.local.map(([weight, letters]) =>
      weight.times(context.memo(`Tr ${dimension.key} ${lettersKey(letters)}`, () => traceOfWord(letters, dimension))),
    ),
  );
}

export function partialTrace(operator: Operator, factor: string, dimension = unknownDimension(factor)): Operator {
  return Operator.sum(
    operator.list.map(([word, coefficient]) =>
      Operator.word(
        word.filter(([other]) => other !== factor),
        coefficient.times(trace(Operator.letters(lettersOn(word, factor)), dimension)),
      ),
    ),
  );
}

/** ⟨x|P μ Q|x⟩ for a Gaussian state μ and polynomials P and Q. */
function quadratureDensity(
  bra: LetterOf<"basis">,
  middle: readonly Letter[],
  ket: LetterOf<"basis">,
): Scalar | undefined {
  const [state, ...others] = bra.states;
  const [gaussian, ...rest] = middle.filter((one) => one.kind !== "mode");
  if (!state || !("position" in state) || others.length + rest.length > 0 || gaussian?.kind !== "gaussian")
    return undefined;
  if (letter({ ...bra, bra: false }).key !== ket.key)
    throw new UnsupportedError("a Gaussian state stands between two different quadrature states");
  const measured = quadrature(state.system, state.phase);
  const variance = trace(Operator.product([Operator.letters([gaussian]), measured, measured]));
  const twice = variance.times(Scalar.of(2));
  const density = exp(state.position.power(2).over(twice).negate()).over(sqrt(twice.times(pi())));
  return density.times(
    trace(quadratureEffect(state.position, measured, variance, degreeOf(middle) - 1).times(Operator.letters(middle))),
  );
}

/** The value of a word that runs from a bra to a ket. */
export function bracket(letters: readonly Letter[]): Scalar {
  return context.memo(`bracket ${lettersKey(letters)}`, () => {
    const [bra, ket, middle] = [letters[0]!, letters.at(-1)!, letters.slice(1, -1)];
    if (middle.length === 0 && bra.kind === "vector" && !bra.real && adjointKey(bra) === ket.key) return Scalar.one;
    const word = Operator.letters(letters);
    const reduced = hasWordRules() ? reduceWords(word) : word;
    if (reduced !== word) return reduced.constant;
    if (bra.kind === "basis" && ket.kind === "basis") {
      const dyad = qubitDyad(ket, bra);
      const value = dyad
        ? trace(dyad.times(Operator.letters(middle)), Scalar.of(2 ** ket.states.length))
        : quadratureDensity(bra, middle, ket);
      if (value) return value;
    }
    if (letters.every(isRealLetter)) {
      const flipped = Operator.product([...middle].reverse().map((one) => transpose(Operator.letters([one]))));
      const ends = [ket, bra].map((one) => letter({ ...(one as LetterOf<"vector">), bra: one === ket }));
      const mirrored = flipped.local.map(([weight, own]) => [weight, [ends[0]!, ...own, ends[1]!]] as const);
      if (mirrored.every(([, own]) => compareLetters(own, letters) < 0))
        return Scalar.sum(mirrored.map(([weight, own]) => weight.times(bracket(own))));
    }
    return opaque(letters, isSquare(letters.flatMap(generatorsOf)), true);
  });
}
