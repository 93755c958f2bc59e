// Constructs that bind a symbol: integrals, limits, evaluation bars and averages under a stated density.
import {
  formulaOf,
  hasLetter,
  isPlain,
  symbolsIn,
  toLatex,
  type Name,
  type Script,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { affineIn, termOfMonomials } from "../claim/affine.js";
import { ifMeaningful, problem } from "../problem.js";
import { asTerm, isTerm, type Meaning, type Scope } from "../scope.js";
import {
  adjoint,
  constant,
  difference,
  infinitySign,
  integerOf,
  negate,
  number,
  product,
  requireScalar,
  sum,
  variableTerm,
  wrap,
} from "../terms/build.js";
import { isScalar, sameShape } from "../terms/shape.js";
import { holdsIncrement, type Term } from "../terms/term.js";
import { partsOf, substitute } from "../terms/traverse.js";
import { boundVariable, isNoise, step, type Variable } from "../terms/variable.js";
import { meaningOf, termOf } from "./elaborate.js";
import { differentialName, findMeaning, isVectorName, lookUp, timeVariable, withTime } from "./names.js";
import { noiseMeasure, type NoiseMeasure } from "./noise.js";
import { indexedSum } from "./sums.js";
import { call, parameterName, replaceable, substituteIn } from "./templates.js";
import { isStep, movesInTime, stamped } from "./time.js";

/** Reads `body` with a name standing for `value`, also inside earlier definitions. */
function withValue(name: Name, value: Term, body: Tree, scope: Scope): Meaning {
  const symbol = replaceable(name, scope);
  if (!symbol || !isScalar(symbol.shape)) return meaningOf(body, scope.bind(name, value));
  return substituteIn(
    meaningOf(body, lookUp(name, scope) ? scope : scope.bind(name, symbol)),
    new Map([[symbol.variable, value]]),
    scope,
  );
}

/** The point c, where an integrand holds |x − c| and no δ. */
function kinkOf(integrand: Term, x: Variable): Term | undefined {
  const parts = partsOf(integrand);
  const inside = parts.flatMap((part) => {
    const [square] = part.op === "power" && part.exponent.denominator === 2n && part.free.has(x) ? part.args : [];
    return square?.op === "product" && square.args[0] === adjoint(square.args.at(-1)!) ? [square.args.at(-1)!] : [];
  });
  const { slope: [slope, other] = [], rest = [] } = (inside[0] && affineIn(inside[0], x)) ?? {};
  const isReal =
    slope && !other && slope.variables.length === 0 && ![slope, ...rest].some(({ imaginary }) => imaginary);
  if (
    !isReal ||
    parts.some(({ op }) => op === "delta") ||
    rest.some(({ variables }) => variables.some((own) => own.bound))
  )
    return undefined;
  return product(number(-slope.coefficient.denominator, slope.coefficient.numerator), termOfMonomials(rest));
}

function integralOver(bound: Variable, integrand: Term, ends?: readonly [Term, Term]): Term {
  const kink = !ends || (infinitySign(ends[0]) < 0 && infinitySign(ends[1]) > 0) ? kinkOf(integrand, bound) : undefined;
  if (kink) {
    const half = (direction: number): Term => {
      const y = boundVariable("positive");
      const body = substitute(integrand, new Map([[bound, sum(kink, product(number(direction), variableTerm(y)))]]));
      return integralOver(y, body, [number(0), constant("infinity")]);
    };
    return sum(half(1), half(-1));
  }
  return wrap({ op: "integral", bound }, integrand, ...(ends ?? [negate(constant("infinity")), constant("infinity")]));
}

/** Takes the last differential that can be a measure out of a product, or out of the numerator of a fraction in it. */
function splitMeasure(body: Tree): { measure: TreeOf<"differential">; rest: Tree } | undefined {
  const one: Tree = { kind: "number", digits: "1", span: body.span };
  if (body.kind === "differential")
    return body.operand?.kind === "symbol" && !body.partial ? { measure: body, rest: one } : undefined;
  if (body.kind === "fraction" || (body.kind === "binary" && body.connective === "/")) {
    const inner =
      body.kind === "fraction" && body.denominator.kind === "differential"
        ? undefined
        : splitMeasure(body.kind === "fraction" ? body.numerator : body.left);
    return (
      inner && {
        ...inner,
        rest: body.kind === "fraction" ? { ...body, numerator: inner.rest } : { ...body, left: inner.rest },
      }
    );
  }
  if (body.kind !== "product") return undefined;
  for (const at of [0, body.factors.length - 1, ...body.factors.keys()]) {
    const inner = splitMeasure(body.factors[at]!);
    if (!inner) continue;
    const factors = inner.rest.kind === "number" ? body.factors.toSpliced(at, 1) : body.factors.with(at, inner.rest);
    return { ...inner, rest: factors.length === 1 ? factors[0]! : { ...body, factors } };
  }
  return undefined;
}

/** Refuses an integral that is not along the real line: one over noise, or over all of an unstated space. */
function requireOrdinaryMeasure(name: Name, ends: readonly Tree[], order: number, scope: Scope): void {
  const symbol = replaceable(name, scope)?.variable;
  const increment = lookUp(differentialName(name), scope);
  const isNoisy = increment !== undefined || hasLetter(name, "w", "W") || (symbol && movesInTime(symbol, scope));
  const endsInTime = ends.flatMap(symbolsIn).some((part) => hasLetter(part, "t", "T", "\\tau"));
  if ((isNoisy && endsInTime) || (increment?.kind === "symbol" && isNoise(increment.variable)))
    throw problem("stochastic-integral");
  const isDeclared = symbol && !symbol.inferred && symbol.kind !== "real";
  if (ends.length === 0 && order === 1 && (isDeclared || isVectorName(name)))
    throw problem("range-of-integral", { name });
}

function itoIntegral({ noise, time, rest }: NoiseMeasure, ends: readonly Tree[], scope: Scope): Term {
  const bound = boundVariable();
  const kernel = asTerm(withValue(time, variableTerm(bound), rest, withTime(scope)));
  if (holdsIncrement(kernel)) throw problem("stochastic-integral");
  const [from, to] = ends.map((end) => requireScalar(termOf(end, withTime(scope)), "end-of-integral"));
  return wrap(
    { op: "ito", bound, noise },
    stamped(kernel, variableTerm(bound), (own) => movesInTime(own, scope)),
    from!,
    to!,
  );
}

function integral(tree: TreeOf<"big">, scope: Scope): Term {
  const { body, lower, upper } = tree;
  const overNoise = lower && upper ? noiseMeasure(body, scope) : undefined;
  if (overNoise) return itoIntegral(overNoise, [lower!, upper!], scope);
  const nested = body.kind === "big" ? splitLast(body) : undefined;
  const { measure, rest } = nested ?? splitMeasure(body) ?? {};
  if (!measure || !rest) throw problem("measure-missing");
  if (Boolean(lower) !== Boolean(upper)) throw problem("one-end");
  const name = measure.operand as Name;
  requireOrdinaryMeasure(name, lower && upper ? [lower, upper] : [], measure.order, scope);
  const isPositive = lower && toLatex(lower) === "0" && isPlain(upper, "\\infty");
  const [x, y] = [boundVariable(isPositive ? "positive" : "real"), boundVariable()];
  if (measure.order === 2 && !lower) {
    const plane = sum(variableTerm(x), product(constant("i"), variableTerm(y)));
    return integralOver(y, integralOver(x, asTerm(withValue(name, plane, rest, scope))));
  }
  if (measure.order > 1) throw problem("integral-dimension");
  const ends =
    lower &&
    upper &&
    ([lower, upper].map((end) => requireScalar(termOf(end, scope), "end-of-integral")) as [Term, Term]);
  const integrand = asTerm(withValue(name, variableTerm(x), rest, scope));
  // In ∫₀ᵗ x ds, an x that moves is x(s).
  const overTime = hasLetter(name, "t", "\\tau", "s") || ends?.some(({ free }) => free.has(timeVariable(scope)));
  const moves = (variable: Variable): boolean => Boolean(overTime) && movesInTime(variable, scope);
  const result = integralOver(x, stamped(integrand, variableTerm(x), moves), ends);
  // Without ends it may be meant as an antiderivative, if x also stands outside it; the claim sees to that.
  const outer = ends ? undefined : replaceable(name, scope);
  return outer ? wrap({ op: "endless" }, result, outer) : result;
}

/** In ∫∫ f dx dy the outer measure stands at the end of the inner integral, and in ∫∫ dx dy f at its start. */
function splitLast(inner: TreeOf<"big">): { measure: TreeOf<"differential">; rest: Tree } | undefined {
  const factors = inner.body.kind === "product" ? inner.body.factors : [];
  const [first, last] = [factors[0], factors.at(-1)];
  if (first?.kind === "differential" && factors[1]?.kind === "differential" && factors.length > 2)
    return { measure: first, rest: { ...inner, body: { ...inner.body, factors: factors.slice(1) } as Tree } };
  return last?.kind === "differential" && factors.length > 2
    ? { measure: last, rest: { ...inner, body: { ...inner.body, factors: factors.slice(0, -1) } as Tree } }
    : undefined;
}

export function bigOperator(tree: TreeOf<"big">, scope: Scope): Meaning {
  if (tree.operator === "\\sum" || tree.operator === "\\prod") return indexedSum(tree, scope);
  if (tree.operator === "\\int") return integral(tree, scope);
  if (tree.operator === "\\iint") return integral({ ...tree, body: { ...tree, operator: "\\int" } }, scope);
  throw problem("unsupported", { construct: tree.operator });
}

export function limit({ variable, target, side, body }: TreeOf<"limit">, scope: Scope): Term {
  const goal = requireScalar(termOf(target, scope), "target-of-limit");
  if (isStep(variable)) {
    if (integerOf(goal) !== 0) throw problem("step-limit");
    return wrap({ op: "limit", bound: step, side: 1 }, termOf(body, scope), goal);
  }
  if (variable.kind !== "symbol") throw problem("limit-variable");
  const symbol = replaceable(variable, scope)?.variable;
  if (symbol?.kind === "complex") throw problem("complex-limit");
  if (scope.view.open && symbol && !side)
    return wrap({ op: "deferred", variable: symbol, action: "limit" }, termOf(body, scope), goal);
  // A symbol that is bounded can approach its bound from one side only.
  const fromAbove = integerOf(goal) === 0 && (symbol?.kind === "positive" || symbol?.kind === "nonnegative");
  const bound = boundVariable();
  const value = asTerm(withValue(variable, variableTerm(bound), body, scope));
  return wrap({ op: "limit", bound, side: side === "-" ? -1 : side || fromAbove ? 1 : 0 }, value, goal);
}

export function evaluatedAt({ body, bindings }: TreeOf<"at">, scope: Scope): Meaning {
  const values = new Map<Variable, Term>();
  let inner = scope;
  for (const binding of bindings) {
    const name = binding.name && parameterName(binding.name);
    if (!name) throw problem("bar-without-symbol").at(binding.value.span);
    const [symbol, value] = [replaceable(name, scope), termOf(binding.value, scope)];
    if (symbol && !sameShape(symbol.shape, value.shape) && !isScalar(value.shape))
      throw problem("value-shape", { name }).at(binding.value.span);
    if (!symbol && ifMeaningful(() => findMeaning(name, scope)) && !hasLetter(name, "i", "e"))
      throw problem("no-value-possible", { name }).at(binding.value.span);
    if (symbol) values.set(symbol.variable, value);
    if (!lookUp(name, scope)) inner = inner.bind(name, symbol ?? value);
  }
  const meaning = meaningOf(body, inner);
  if (!scope.view.open || !isTerm(meaning) || values.has(timeVariable(scope)))
    return substituteIn(meaning, values, scope);
  return [...values].reduce(
    (term, [variable, value]) => wrap({ op: "deferred", variable, action: "value" }, term, value),
    meaning,
  );
}

/** F|ₓ₌ₐᵇ = F(b) − F(a). */
export function betweenEnds(lower: TreeOf<"at">, end: Tree, scope: Scope): Term {
  const [binding, other] = lower.bindings;
  if (other) throw problem("bar-without-symbol");
  const upper = { ...lower, bindings: [{ ...binding, value: end }] };
  return difference(termOf(upper, scope), termOf(lower, scope));
}

/** 𝔼_p[X], where p(v) is a defined density of the outcome v: an integral over v, or for a click the sum over 0 and 1. */
export function averageUnder(index: Script, term: Term, scope: Scope): Term {
  const name = formulaOf(index);
  const density = name?.kind === "symbol" ? lookUp(name, scope) : undefined;
  const [parameter, extra] = density?.kind === "template" ? density.parameters : [];
  const outcome = parameter && !extra ? replaceable(parameterName(parameter)!, scope)?.variable : undefined;
  if (density?.kind !== "template" || !outcome) throw problem("density-missing");
  const weighted = (value: Term): Term =>
    product(asTerm(call(density, [value], name as Name)), substitute(term, new Map([[outcome, value]])));
  if (outcome.kind === "poisson") return sum(weighted(number(0)), weighted(number(1)));
  const bound = boundVariable();
  return integralOver(bound, weighted(variableTerm(bound)));
}
