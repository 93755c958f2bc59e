// :X:, in which every creation operator is moved to the left as if it commuted, or anticommuted, with the rest.
import { problem } from "../problem.js";
import { adjoint, number, product, sum } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import type { Term } from "../terms/term.js";
import { traitsOf } from "../terms/variable.js";

/** Scalars, and ladder operators. */
type Word = readonly Term[];

const MOST_WORDS = 4096;

function isLadder(term: Term): boolean {
  const own = term.op === "adjoint" ? term.args[0]! : term;
  const symbol = own.op === "member" || own.op === "timed" ? own.args[0]! : own;
  return symbol.op === "variable" && traitsOf(symbol.variable).names === "lowering";
}

function wordsOf(term: Term): Word[] {
  const times = (a: Word[], b: Word[]): Word[] => {
    if (a.length * b.length > MOST_WORDS) throw problem("normal-order");
    return a.flatMap((left) => b.map((right) => [...left, ...right]));
  };
  if (isScalar(term.shape) || isLadder(term)) return [[term]];
  if (term.op === "sum") return term.args.flatMap(wordsOf);
  if (term.op === "product") return term.args.map(wordsOf).reduce(times);
  if (term.op === "either") return wordsOf(term.args[0]!);
  if (term.op === "adjoint")
    return wordsOf(term.args[0]!).map((word) =>
      word.toReversed().map((own) => (own.op === "adjoint" ? own.args[0]! : adjoint(own))),
    );
  const count = term.op === "power" && term.exponent.denominator === 1n ? Number(term.exponent.numerator) : -1;
  if (count < 0 || count > 24) throw problem("normal-order");
  return Array<Word[]>(count).fill(wordsOf(term.args[0]!)).reduce(times, [[]]);
}

export function normalOrdered(term: Term): Term {
  const isRaising = (own: Term): boolean => own.op === "adjoint" && isLadder(own);
  const isOdd = (own: Term): boolean => isLadder(own) && [...own.free].some(({ kind }) => kind === "fermion");
  return sum(
    ...wordsOf(term).map((word) => {
      const odd = word.filter(isOdd);
      const swaps = odd.flatMap((own, at) =>
        isRaising(own) ? odd.slice(0, at).filter((before) => !isRaising(before)) : [],
      );
      return product(number((-1) ** swaps.length), ...word.filter(isRaising), ...word.filter((own) => !isRaising(own)));
    }),
  );
}
