// A derivation solves equations for unknowns, one after the other. Each unknown that is solved for is gone from all
// that follows, so its premises cannot contradict each other. What is left for the judges is an identity.
import { partialDerivative } from "../elaborate/calculus.js";
import { problem } from "../problem.js";
import { spend } from "../state.js";
import {
  adjoint,
  constant,
  difference,
  exp,
  isZero,
  negate,
  number,
  power,
  product,
  sum,
  variableTerm,
  wrap,
} from "../terms/build.js";
import { isScalar, isSquare } from "../terms/shape.js";
import type { Term, TermOf } from "../terms/term.js";
import { memoised, partsOf, rewrite, substitute } from "../terms/traverse.js";
import { boundVariable, newVariable } from "../terms/variable.js";
import { isolated, type Equation } from "./equations.js";
import type { Motion } from "./motion.js";
import { callUnknown, isCall, isUnknown, kindOfScalar, rebuilt, unknownsIn, withUnknownsAs } from "./unknowns.js";

interface Rule {
  readonly unknown: Term;
  readonly value: Term;
  /** Set where the unknown is just another name for its value. */
  readonly isAlias: boolean;
}

/** What the derivation takes from the document, beside its equations. */
export interface Setting {
  readonly motion: Motion;
  /** What d/dt becomes in a transform, over the frequency: ∓i, or 1. */
  readonly slope: Term;
}

/** A way to solve an equation. It is valid if `linearity` holds and `divisor` is not zero. */
export interface Solution {
  readonly value: Term;
  readonly linearity?: Equation;
  readonly divisor?: Term;
}

/** Whether two calls differ only in their arguments. */
export function haveOneHead(a: Term, b: Term): boolean {
  return isCall(a) && a.op === b.op && a.args[0] === b.args[0] && a.args.length === b.args.length;
}

export function carriedOut({ variable, action, args: [body, target] }: TermOf<"deferred">): Term {
  if (!body!.free.has(variable)) throw problem("nothing-varies", { name: variable.written! });
  if (!target) return partialDerivative(body!, variableTerm(variable), action !== "derivative");
  if (action === "value") return substitute(body!, new Map([[variable, target]]));
  const bound = boundVariable(variable.kind === "positive" ? "positive" : "real");
  const side = variable.kind === "positive" && isZero(target) ? 1 : 0;
  return wrap({ op: "limit", bound, side }, substitute(body!, new Map([[variable, variableTerm(bound)]])), target);
}

function holds(term: Term, unknown: Term): boolean {
  return unknownsIn(term).some((own) => own === unknown || (!isCall(own) && partsOf(own).includes(unknown)));
}

/** The ways to solve for an unknown u: as it stands; from E = E₀ + s u; from E = E₀ + s u + r u†;
 * and from E = E₀ + s |u|², where a real u is taken to be the positive root. */
export function* solutionsOf(equation: Equation, unknown: Term): Generator<Solution> {
  const direct = [equation, { left: equation.right, right: equation.left }]
    .map(isolated)
    .find((own) => own?.left === unknown && !holds(own.right, unknown));
  if (direct) return yield { value: direct.right };
  const gap = difference(equation.left, equation.right);
  const at = (value: Term, term = gap): Term => withUnknownsAs(term, (own) => (own === unknown ? value : undefined));
  const rest = at(number(0));
  const isOperator = (own: Term): boolean => !isScalar(own.shape);
  const needsProjection =
    !isOperator(unknown) &&
    isOperator(gap) &&
    partsOf(...unknownsIn(gap), gap).some((part) => isOperator(part) && (isUnknown(part) || part.op === "basis"));
  if (rest === gap || holds(rest, unknown) || !isSquare(unknown.shape) || needsProjection) return;
  const bare = isOperator(gap)
    ? withUnknownsAs(gap, (own) => (own !== unknown && isOperator(own) ? number(0) : undefined))
    : gap;
  const slopeAlong = (direction: Term): Term => difference(at(direction, bare), at(number(0), bare));
  const slope = slopeAlong(number(1));
  yield {
    value: negate(product(power(slope, -1), rest)),
    linearity: { left: gap, right: sum(rest, product(slope, unknown)) },
    divisor: slope,
  };
  const turned = product(constant("i"), slopeAlong(constant("i")));
  const [s, r] = [difference(slope, turned), sum(slope, turned)].map((own) => product(number(1, 2), own)) as [
    Term,
    Term,
  ];
  const divisor = difference(product(adjoint(s), s), product(adjoint(r), r));
  const isConjugated = partsOf(gap).some((part) => part.op === "adjoint" && holds(part, unknown));
  if (isConjugated)
    yield {
      value: product(power(divisor, -1), difference(product(r, adjoint(rest)), product(adjoint(s), rest))),
      linearity: { left: gap, right: sum(rest, product(s, unknown), product(r, adjoint(unknown))) },
      divisor,
    };
  if (isOperator(gap)) return;
  const root = power(negate(product(power(slope, -1), rest)), 1, 2);
  const isReal = kindOfScalar(unknown) !== "complex";
  const phase = variableTerm(newVariable(`#phase${unknown.id}`, "real"));
  yield {
    value: isReal ? root : product(root, exp(product(constant("i"), phase))),
    linearity: { left: gap, right: sum(rest, product(slope, isReal ? unknown : adjoint(unknown), unknown)) },
    divisor: slope,
  };
}

export class Derivation {
  /** The term with every unknown replaced that has been solved for. */
  readonly apply: (term: Term) => Term;
  private isRepeating = false;

  private constructor(
    readonly setting: Setting,
    readonly rules: readonly Rule[],
    /** The judges must confirm these too. */
    readonly obligations: readonly Equation[],
    private readonly before?: Derivation,
  ) {
    const last = memoised<Term>((part, recurse) => this.replaced(part, recurse));
    this.apply = before ? (term): Term => last(before.apply(term)) : (term): Term => term;
  }

  static start(setting: Setting): Derivation {
    return new Derivation(setting, [], []);
  }

  /** A rate or a transform that a rule has brought in may be one that an earlier rule gives. */
  private again(term: Term): Term {
    if (this.isRepeating) return term;
    this.isRepeating = true;
    try {
      return rewrite(this.before!.apply(term), (part, recurse) => this.replaced(part, recurse));
    } finally {
      this.isRepeating = false;
    }
  }

  /** The rate, the transform and the later value of an unknown go with it. */
  private replaced(part: Term, recurse: (inner: Term) => Term): Term {
    const { unknown, value } = this.rules.at(-1)!;
    const { motion, slope } = this.setting;
    spend(1);
    if (part === unknown) return value;
    if (part.op === "member") return part;
    if (part.op === "rate") {
      const inner = recurse(part.args[0]!);
      return inner === part.args[0] ? part : this.again(motion.rate(inner, part.noise));
    }
    if (part.op === "mean") {
      const inner = recurse(part.args[0]!);
      return inner === part.args[0] ? part : this.again(motion.mean(inner, part.label));
    }
    // A symbol gets its value only once the derivative or the limit in it has been taken.
    if (part.op === "deferred" && variableTerm(part.variable) === unknown)
      return recurse(part.action === "value" && part.args[1] === value ? part.args[0]! : carriedOut(part));
    if (!isCall(part)) return rebuilt(part, part.args.map(recurse));
    const [head, ...args] = part.args.map(recurse) as [Term, Term, ...Term[]];
    const isSignal = head !== part.args[0] && args.length === 1 && motion.moves(part.args[0]!);
    if (isSignal)
      return this.again(part.op === "applied" ? motion.at(head, args[0]) : motion.transformed(head, args[0], slope));
    return callUnknown(part.op as "applied", part.args[0]!, args, motion.now);
  }

  /** `solution` is one of `solutionsOf` an equation to which this derivation has been applied. */
  with(unknown: Term, { value, linearity }: Solution, isAlias = false): Derivation {
    const obligations = linearity ? [...this.obligations, linearity] : this.obligations;
    return new Derivation(this.setting, [...this.rules, { unknown, value, isAlias }], obligations, this);
  }
}
