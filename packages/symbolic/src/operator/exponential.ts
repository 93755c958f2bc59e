// Exponentials of finite operators. The normal form merges them, and moves them to the right of what they can pass.
import { UnsupportedError } from "../errors.js";
import { factorial } from "../scalar/coefficient.js";
import { context } from "../scalar/context.js";
import { exp } from "../scalar/functions.js";
import { conjugate } from "../scalar/rewrite.js";
import { sqrt } from "../scalar/roots.js";
import { Scalar } from "../scalar/scalar.js";
import { adjoint } from "./adjoint.js";
import { closedExponential, longestMinimalPolynomial } from "./closure.js";
import { degreeOf, isKet, letter, systemKey, type Letter, type LetterOf } from "./letter.js";
import { Operator, MAIN, type Combination } from "./operator.js";
import { hasWordRules } from "./relations.js";
import { basisKet } from "./states.js";
import { generatorsOf, modeOperator } from "./systems.js";

type Exponential = LetterOf<"exp">;

/** f(U X U⁻¹) = U f(X) U⁻¹, where every word of the argument is so enclosed. */
export function outsideSimilarity(argument: Operator, f: (inner: Operator) => Operator): Operator | undefined {
  const letters = argument.local[0]![1];
  const [first, last] = [letters[0]!, letters.at(-1)!];
  if (letters.length < 3 || first.kind === "mode" || last.kind === "mode") return undefined;
  const [left, right] = [Operator.letters([first]), Operator.letters([last])];
  const enclosed = argument.local.every(
    ([, own]) => own.length >= 3 && own[0]!.key === first.key && own.at(-1)!.key === last.key,
  );
  if (!enclosed || first.kind !== "generic" || !right.times(left).minus(Operator.one).isZero) return undefined;
  return Operator.product([left, f(Operator.product([right, argument, left])), right]);
}

function exponentialOfWords(argument: Operator): Operator {
  const closed = closedExponential(Operator.one, (power) => power.times(argument), longestMinimalPolynomial(argument));
  if (closed) return closed;
  const [factor, ...others] = argument.factors;
  if (argument.list.some(([word]) => word.length > 1)) {
    throw new UnsupportedError("an exponential couples tensor factors, and its series does not close");
  }
  if (others.length > 0) {
    return Operator.product(
      argument.factors.map((own) =>
        exponential(argument.mapCoefficients((value, word) => (word[0]![0] === own ? value : Scalar.zero))),
      ),
    );
  }
  const local = argument.moved(() => MAIN);
  return (outsideSimilarity(local, exponential) ?? Operator.letters([letter({ kind: "exp", argument: local })])).moved(
    () => factor!,
  );
}

export function exponential(argument: Operator): Operator {
  const words = argument.minus(Operator.scalar(argument.constant));
  const value = words.isZero ? Operator.one : context.memo(`exp ${words.key}`, () => exponentialOfWords(words));
  return value.scale(exp(argument.constant));
}

/** e^X Y e^{−X} = Y + [X, Y] + …, where that series closes. */
function conjugated({ argument }: Exponential, operator: Operator): Operator | undefined {
  const ofGenerator = (one: Letter): Operator | undefined =>
    context.memo(`conjugate ${argument.key} ${one.key}`, () =>
      closedExponential(
        Operator.letters([one]),
        (previous) => argument.commutator(previous),
        one.kind === "mode" || hasWordRules() ? 4 : 1,
      ),
    );
  const terms: Operator[] = [];
  for (const [coefficient, letters] of operator.local) {
    const images = letters.flatMap(generatorsOf).map(ofGenerator);
    if (!images.every((image) => image !== undefined)) return undefined;
    terms.push(Operator.product(images).scale(coefficient));
  }
  return Operator.sum(terms);
}

/** Displacements go left of squeezers, and squeezers left of rotations. */
function rank({ argument }: Exponential): number {
  const diagonal = argument.allLetters.every((one) => one.kind === "mode" && one.powers[0] === one.powers.at(-1));
  return 2 * Math.max(...argument.local.map(([, letters]) => degreeOf(letters))) + Number(diagonal);
}

function combineTwo(a: Exponential, b: Exponential): Operator | undefined {
  const commutator = a.argument.commutator(b.argument);
  // Baker–Campbell–Hausdorff, where the commutator commutes with both.
  if ([a, b].every(({ argument }) => argument.commutator(commutator).isZero)) {
    return exponential(Operator.sum([a.argument, b.argument, commutator.scale(Scalar.of(1, 2))]));
  }
  const passed = rank(a) > rank(b) ? conjugated(a, b.argument) : undefined;
  const moved = passed && exponential(passed);
  return moved?.allLetters.every((one) => one.kind === "exp" && rank(one) < rank(a))
    ? moved.times(Operator.letters([a]))
    : undefined;
}

/** A displacement or a rotation of one oscillator, on a Fock or a coherent state. */
function displaced({ argument }: Exponential, ket: Letter): Operator | undefined {
  const state = ket.kind === "basis" && ket.states.length === 1 ? ket.states[0]! : undefined;
  if (!state || state.system.kind !== "boson" || "position" in state) return undefined;
  const { system } = state;
  if (!argument.allLetters.every((one) => one.kind === "mode" && systemKey(one.system) === systemKey(system)))
    return undefined;
  const [raising, lowering, number] = [
    modeOperator(system, 1, 0),
    modeOperator(system, 0, 1),
    modeOperator(system, 1, 1),
  ];
  const [u, v, w] = [raising, lowering, number].map(
    (part) => argument.terms.get([...part.terms.keys()][0]!)?.[1] ?? Scalar.zero,
  ) as [Scalar, Scalar, Scalar];
  const linear = argument.terms.size === Number(!u.isZero) + Number(!v.isZero);
  if (!linear && (w.isZero || argument.terms.size > 1)) return undefined;
  const [start, level] = "level" in state ? [Scalar.zero, state.level] : [state.amplitude, 0];
  if (!linear && level > 0) return undefined;
  const end = linear ? start.plus(u) : start.times(exp(w));
  const gain = end
    .times(conjugate(end))
    .minus(start.times(conjugate(start)))
    .plus(u.times(v));
  const weight = exp(gain.times(Scalar.of(1, 2)).plus(v.times(start))).over(sqrt(Scalar.of(factorial(level))));
  return raising
    .plus(Operator.scalar(v))
    .power(level)
    .times(basisKet([{ system, amplitude: end }]))
    .scale(weight);
}

function onKet(a: Exponential, ket: Letter): Operator | undefined {
  return closedExponential(Operator.letters([ket]), (previous) => a.argument.times(previous), 4) ?? displaced(a, ket);
}

export function combineExponential(a: Letter, b: Letter): Combination | undefined {
  if (a.kind !== "exp") {
    if (!("bra" in a) || !a.bra || b.kind !== "exp") return undefined;
    const mirrored = onKet(letter({ kind: "exp", argument: adjoint(b.argument) }), letter({ ...a, bra: false }));
    return mirrored && adjoint(mirrored).local;
  }
  if (b.kind === "exp") return combineTwo(a, b)?.local;
  if (isKet(b)) return onKet(a, b)?.local;
  return "bra" in b ? undefined : conjugated(a, Operator.letters([b]))?.times(Operator.letters([a])).local;
}
