// Means are linear. Each is written with the means of single words, bosons in normal order, so that one moment has
// one spelling.
import { spend } from "../state.js";
import { adjoint, integerOf, number, product, sum } from "../terms/build.js";
import { isScalar, isSquare, scalarShape } from "../terms/shape.js";
import { makeTerm, type Term } from "../terms/term.js";
import { withAdjointsInside } from "./adjoints.js";

/** The label of a mean over trajectories. */
export const ENSEMBLE = "ensemble";
/** The label of the strength N in ⟨ξ(t) η(t′)⟩ = N δ(t − t′). */
export const WHITE = "white";

/** A product of letters, with the numbers before it. */
export interface Word {
  readonly factors: readonly Term[];
  readonly letters: readonly Term[];
}

const [MOST_WORDS, HIGHEST_POWER] = [200, 6];

export function meanUnknown(term: Term, label = ""): Term {
  return makeTerm({ op: "mean", label }, [term], label === ENSEMBLE ? term.shape : scalarShape);
}

/** The term multiplied out. What `isConstant` picks is a factor, and what is no sum, product or power is a letter. */
export function wordsOf(term: Term, isConstant: (part: Term) => boolean): Word[] {
  const whole = [{ factors: [], letters: [term] }];
  spend(1);
  if (isConstant(term)) return [{ factors: [term], letters: [] }];
  if (term.op === "sum") return term.args.flatMap((arg) => wordsOf(arg, isConstant));
  const count = term.op === "power" && term.exponent.denominator === 1n ? Number(term.exponent.numerator) : 0;
  const isPower = count >= 1 && count <= HIGHEST_POWER;
  const parts = isPower ? Array<Term>(count).fill(term.args[0]!) : term.op === "product" ? term.args : [];
  if (parts.length === 0 || !parts.every(({ shape }) => isSquare(shape))) return whole;
  const lists = parts.map((part) => wordsOf(part, isConstant));
  if (lists.reduce((total, { length }) => total * length, 1) > MOST_WORDS) return whole;
  return lists.reduce((left, right) =>
    left.flatMap((a) =>
      right.map((b) => ({ factors: [...a.factors, ...b.factors], letters: [...a.letters, ...b.letters] })),
    ),
  );
}

export function withoutDagger(letter: Term): Term {
  return letter.op === "adjoint" ? letter.args[0]! : letter;
}

export function isLadder(letter: Term): boolean {
  const mode = withoutDagger(letter);
  return mode.op === "variable" && mode.variable.kind === "boson";
}

function comesBefore(a: Term, b: Term): boolean {
  return a.op === b.op ? withoutDagger(a).id < withoutDagger(b).id : a.op === "adjoint";
}

/** By a a† = a†a + 1. */
function inNormalOrder(letters: readonly Term[]): (readonly Term[])[] {
  const at = letters.findIndex((own, k) => {
    const next = letters[k + 1];
    return next !== undefined && isLadder(own) && isLadder(next) && comesBefore(next, own);
  });
  if (at < 0) return [letters];
  const [a, b] = letters.slice(at) as [Term, Term];
  const contracted = withoutDagger(b) === a ? inNormalOrder(letters.toSpliced(at, 2)) : [];
  return [...inNormalOrder(letters.toSpliced(at, 2, b, a)), ...contracted];
}

export function lettersOfMean({ args: [word] }: Term): readonly Term[] {
  return word!.op === "product" && word!.args.every(({ shape }) => isSquare(shape)) ? word!.args : [word!];
}

function adjointWord(letters: readonly Term[], label: string): readonly Term[] {
  const turned = letters.map((own) => withAdjointsInside(adjoint(own))).reverse();
  return isCommuting(letters, label) ? turned.sort((a, b) => a.id - b.id) : inNormalOrder(turned)[0]!;
}

function isCommuting(letters: readonly Term[], label: string): boolean {
  return label === ENSEMBLE && letters.every(({ shape }) => isScalar(shape));
}

/** Whether the word of a mean is its own adjoint. */
export function isRealMean(mean: Term & { op: "mean" }): boolean {
  const letters = lettersOfMean(mean);
  return adjointWord(letters, mean.label).every((own, at) => own === letters[at]);
}

/** Of a word and its adjoint, the one with fewer daggers is the unknown, and the other its conjugate. */
function meanOfWord(letters: readonly Term[], label: string): Term {
  if (letters.length === 0) return number(label === WHITE ? 0 : 1);
  const turned = adjointWord(letters, label);
  const raising = (word: readonly Term[]): number =>
    word.filter((own) => own.op === "adjoint" || (own.op === "component" && own.axis === "+")).length;
  const first = letters.findIndex((own, at) => own !== turned[at]);
  const isTurned = first >= 0 && (raising(turned) - raising(letters) || turned[first]!.id - letters[first]!.id) < 0;
  return isTurned ? adjoint(meanUnknown(product(...turned), label)) : meanUnknown(product(...letters), label);
}

/** ⟨X⟩. `varies` tells what is random in a mean over trajectories. */
export function meanOf(term: Term, label: string, varies: (part: Term) => boolean): Term {
  const isClassical = label === ENSEMBLE || isScalar(term.shape);
  const isConstant = (part: Term): boolean => isScalar(part.shape) && !(isClassical && varies(part));
  const words = term.shape.array ? [] : wordsOf(withAdjointsInside(term), isConstant);
  // A random number of which nothing else is said is known only by its mean.
  if (words.length === 0 || (isConstant(term) && term.free.size > 0 && label === ENSEMBLE))
    return meanUnknown(term, label);
  return sum(
    ...words.flatMap(({ factors, letters }) => {
      if (factors.some((own) => integerOf(own) === 0)) return [];
      const ordered = isCommuting(letters, label) ? [letters.toSorted((a, b) => a.id - b.id)] : inNormalOrder(letters);
      return ordered.map((own) => product(...factors, meanOfWord(own, label)));
    }),
  );
}
