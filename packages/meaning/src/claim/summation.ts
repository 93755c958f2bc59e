// Sums that the judges take whole: those whose index is only a number, and names no member of a family.
import { problem } from "../problem.js";
import {
  adjoint,
  bracket,
  constant,
  difference,
  infinitySign,
  integerOf,
  negate,
  number,
  power,
  product,
  sum,
  variableTerm,
  wrap,
} from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import type { Term, TermOf } from "../terms/term.js";
import { partsOf, polynomialDegree, rewrite, substitute } from "../terms/traverse.js";
import { boundVariable, newVariable, step, type Variable } from "../terms/variable.js";
import { affineIn, termOfMonomials } from "./affine.js";
import type { Premise } from "./claim.js";
import { indexed } from "./index-degree.js";
import { upFrom, type Instance, type Sides } from "./indices.js";

function isPlainSum({ bound, multiplies, args: [body] }: TermOf<"series">): boolean {
  return (
    !multiplies && !partsOf(body!).some((part) => indexed.has(part.op) && part.op !== "series" && part.free.has(bound))
  );
}

function summation(series: TermOf<"series">, body: Term, from: Term, to: Term, direction = 1): Term {
  const bound = boundVariable("integer");
  const index = direction > 0 ? variableTerm(bound) : negate(variableTerm(bound));
  return wrap({ op: "summation", bound }, substitute(body, new Map([[series.bound, index]])), from, to);
}

/** Whether the index counts quanta, as that of |n⟩ or n! does, so that a sum without ends runs from 0. */
function countsQuanta({ bound, args: [body] }: TermOf<"series">): boolean {
  return partsOf(body!).some(({ op, free }) => (op === "basis" || op === "factorial") && free.has(bound));
}

/** With `finiteToo`, also those that have an upper end. */
export function withSummations(term: Term, finiteToo = false): Term {
  const infinity = constant("infinity");
  return rewrite(term, (part, recurse) => {
    if (part.op !== "series" || !isPlainSum(part)) return undefined;
    const [body, from, to] = part.args as [Term, Term?, Term?];
    const isEndless = to ? infinitySign(to) > 0 : countsQuanta(part);
    if (!isEndless && !(finiteToo && to)) return undefined;
    // A finite sum inside may end at this index.
    const inner = isEndless && !finiteToo ? withSummations(body, true) : recurse(body);
    if (!from || infinitySign(from) === 0) return summation(part, inner, from ?? number(0), to ?? infinity);
    return sum(summation(part, inner, number(0), infinity), summation(part, inner, number(1), infinity, -1));
  });
}

/** The relations of aᵐ and of |m⟩, for the boson a. With them each is just an operator or a ket. */
class Ladder {
  readonly premises: Premise[] = [];
  private readonly made = new Map<string, Term>();

  constructor(private readonly count: Variable) {}

  /** The c of m + c. */
  private offset(term: Term): number {
    const [at0, at1, at2] = [0, 1, 2].map((value) =>
      integerOf(substitute(term, new Map([[this.count, number(value)]]))),
    );
    const isShift = polynomialDegree(term, (part) => part === variableTerm(this.count)) === 1;
    if (at0 === undefined || at0 < 0 || at1 !== at0 + 1 || at2 !== at0 + 2 || !isShift)
      throw problem("index-not-whole");
    return at0;
  }

  private symbol(boson: Variable, kind: "operator" | "ket", relations: (own: Term, a: Term) => [Term, Term][]): Term {
    const name = `#${kind}${boson.id}`;
    if (!this.made.has(name)) {
      const own = variableTerm(newVariable(name, kind, { factor: boson.factor }));
      this.made.set(name, own);
      for (const [left, right] of relations(own, variableTerm(boson)))
        this.premises.push({ left, relation: "=", right, text: name });
    }
    return this.made.get(name)!;
  }

  /** aᵐ commutes with a, and [aᵐ⁺¹, a†] = (m + 1) aᵐ. */
  power(base: Term, exponent: Term): Term {
    const lowering = base.op === "adjoint" ? base.args[0]! : base;
    if (lowering.op !== "variable" || lowering.variable.kind !== "boson") throw problem("index-not-whole");
    const m = variableTerm(this.count);
    const own = this.symbol(lowering.variable, "operator", (P, a) => [
      [bracket(a, P, -1), number(0)],
      [bracket(product(P, a), adjoint(a), -1), product(sum(m, number(1)), P)],
    ]);
    return product(base === lowering ? own : adjoint(own), power(base, this.offset(exponent)));
  }

  /** |m + c⟩ = a†ᶜ|m⟩/√((m + 1)…(m + c)), where |m⟩ is an eigenstate of a†a. */
  ket({ labels: [label, other], args: [level] }: TermOf<"basis">): Term {
    if (other || label!.system.kind !== "boson") throw problem("index-not-whole");
    const m = variableTerm(this.count);
    const own = this.symbol(label!.system, "ket", (ket, a) => [
      ...upFrom(0, MOST_STEPS).map((k): [Term, Term] => [
        product(adjoint(a), power(a, k + 1), ket),
        product(difference(m, number(k)), power(a, k), ket),
      ]),
      ...upFrom(1, MOST_STEPS).flatMap((k) =>
        [a, adjoint(a)].map((step): [Term, Term] => [product(adjoint(ket), power(step, k), ket), number(0)]),
      ),
    ]);
    const steps = upFrom(1, this.offset(level!)).map((k) =>
      product(power(sum(m, number(k)), -1, 2), adjoint(variableTerm(label!.system))),
    );
    return product(...steps, own);
  }
}

/** The relations of aᵏ|m⟩ are stated up to this k. */
const MOST_STEPS = 8;

/** One claim that covers every value of each symbol from its given least one on. It serves for proofs only. */
export function fromThenOn({ sides, premises }: Instance, least: ReadonlyMap<Variable, number>): Instance {
  const counts = [...least.keys()].map((own) => newVariable(`#${own.id}`, "integer"));
  const values = new Map([...least].map(([own, first], at) => [own, sum(variableTerm(counts[at]!), number(first))]));
  const ladder = new Ladder(counts[0] ?? step);
  const general = (term: Term): Term =>
    rewrite(substitute(withSummations(term, true), values), (part) => {
      if (part.op === "basis" && part.labels.some((label) => "count" in label) && part.free.has(counts[0]!))
        return ladder.ket(part);
      return part.op === "raised" && !isScalar(part.shape) ? ladder.power(part.args[0]!, part.args[1]!) : undefined;
    });
  const [left, right] = sides.map(general) as [Term, Term];
  const bounds = counts.map((own): Premise => ({
    left: number(0),
    relation: "\\le",
    right: variableTerm(own),
    text: own.name,
  }));
  const kept = premises.map((own) => ({
    ...own,
    left: substitute(own.left, values),
    right: substitute(own.right, values),
  }));
  return { sides: [left, right], premises: [...kept, ...bounds, ...ladder.premises] };
}

/** Σ f(k) = g(N) or Π f(k) = g(N), from N to N + 1: the step of an induction. Undefined for any other claim. */
export function inductiveStep(sides: Sides, size: Variable): Sides | undefined {
  const [series, closed] = sides[0].op === "series" ? sides : [sides[1], sides[0]];
  if (series.op !== "series" || series.args.length < 3 || partsOf(closed).some(({ op }) => op === "series"))
    return undefined;
  const [body, from, to] = series.args as [Term, Term, Term];
  const next = (term: Term): Term => substitute(term, new Map([[size, sum(variableTerm(size), number(1))]]));
  const slope = affineIn(to, size)?.slope;
  if (body.free.has(size) || from.free.has(size) || !slope || integerOf(termOfMonomials(slope)) !== 1) return undefined;
  const last = substitute(body, new Map([[series.bound, next(to)]]));
  return [series.multiplies ? product(closed, last) : sum(closed, last), next(closed)];
}
