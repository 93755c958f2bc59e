// Walking through terms. They share their parts, so each part is visited once.
import { problem } from "../problem.js";
import { spend } from "../state.js";
import { withArgs, type CoreTerm, type Term } from "./term.js";
import type { Variable } from "./variable.js";

/** A function of terms that is computed once for each. */
export function memoised<Value, Own extends Term = Term>(
  compute: (term: Own, recurse: (inner: Own) => Value) => Value,
): (term: Own) => Value {
  const known = new Map<Own, Value>();
  const recurse = (term: Own): Value => {
    if (!known.has(term)) known.set(term, compute(term, recurse));
    return known.get(term)!;
  };
  return recurse;
}

/** Rebuilds a term, taking what `replace` gives wherever it gives something. */
export function rewrite(term: Term, replace: (part: Term, recurse: (inner: Term) => Term) => Term | undefined): Term {
  return memoised<Term>((part, recurse) => {
    spend(1);
    return replace(part, recurse) ?? withArgs(part, part.args.map(recurse));
  })(term);
}

export function substitute(term: Term, values: ReadonlyMap<Variable, Term>): Term {
  const families = [...values.keys()].flatMap(({ family }) => family ?? []);
  if (families.length > 0 && [...term.free].some(({ family, unnamed }) => unnamed && families.includes(family!)))
    throw problem("member-varied-in-sum");
  return rewrite(term, (part) => {
    if (![...values.keys()].some((variable) => part.free.has(variable))) return part;
    if ((part.op === "variable" || part.op === "named") && values.has(part.variable)) return values.get(part.variable);
    const [symbol, time] = part.op === "timed" ? part.args : [];
    const value = symbol?.op === "variable" ? values.get(symbol.variable) : undefined;
    if (!value || value.op === "variable") return undefined;
    // What is put in for x is its present value, unless it is a constant.
    if (value.free.size > 0 && (time!.op !== "variable" || time!.variable.name !== "t"))
      throw problem("varied-at-other-time");
    return value;
  });
}

/** Every distinct part of the terms. */
export function partsOf(...terms: readonly CoreTerm[]): CoreTerm[];
export function partsOf(...terms: readonly Term[]): Term[];
export function partsOf(...terms: readonly Term[]): Term[] {
  const seen = new Set(terms);
  for (const term of seen) for (const arg of term.args) seen.add(arg);
  return [...seen];
}

/** Operations that are linear in their first argument, or in all of them together. */
const LINEAR =
  /^(sum|array|either|adjoint|transpose|trace|move|entry|average|derivative|limit|integral|summation|ensemble|named|change|endless)$/;

/** The degree of a term in the parts that `isCounted` picks, or Infinity where it is no polynomial in them. */
export function polynomialDegree(root: Term, isCounted: (part: Term) => boolean): number {
  return memoised<number>((term, degreeOf) => {
    const inner = term.args.map(degreeOf);
    const most = Math.max(0, ...inner);
    if (isCounted(term)) return term.op === "ensemble" ? 1 + most : most > 0 ? Infinity : 1;
    if (most === 0) return 0;
    if (term.op === "product" || term.op === "contraction") return inner.reduce((a, b) => a + b);
    if (term.op === "power" && term.exponent.denominator === 1n && term.exponent.numerator >= 0n)
      return most * Number(term.exponent.numerator);
    const takesAll = term.op === "sum" || term.op === "array" || term.op === "either";
    return LINEAR.test(term.op) && (takesAll || !inner.slice(1).some(Boolean)) ? most : Infinity;
  })(root);
}
