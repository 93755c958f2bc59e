// Itô integrals ∫ K(s) dW(s), the Wiener process W(t) = ∫₀ᵗ dW, and their means.
import { factorsOf, formulaOf, hasLetter, nameOf, noScript, type Name, type Tree } from "@qderive/syntax/internal";
import { problem } from "../problem.js";
import { Scope } from "../scope.js";
import { perCheck } from "../state.js";
import {
  adjoint,
  difference,
  exp,
  isZero,
  modulus,
  number,
  power,
  product,
  requireScalar,
  sum,
  variableTerm,
  wrap,
} from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { holdsIncrement, withArgs, type Term, type TermOf } from "../terms/term.js";
import { partsOf, polynomialDegree, rewrite, substitute } from "../terms/traverse.js";
import { REAL, boundVariable, type Variable } from "../terms/variable.js";
import { ensembleAverage, randomSymbols } from "./calculus.js";
import { termOf } from "./elaborate.js";
import { differentialName, lookUp, timeVariable, undeclared, withTime } from "./names.js";
import { advance, isNextTime, isTimed } from "./time.js";

export type ItoIntegral = TermOf<"ito">;

const MOST_PRODUCTS = 256;

export function itoIntegralsIn(...terms: Term[]): ItoIntegral[] {
  return partsOf(...terms).filter((part) => part.op === "ito");
}

/** The scalar increment dW, for the name W. */
function incrementOf(name: Name, scope: Scope): Variable | undefined {
  const entry = lookUp(differentialName(name), scope);
  const variable = entry?.kind === "symbol" && !entry.indices ? entry.variable : undefined;
  return variable?.kind === "wiener" && variable.factor !== REAL ? variable : undefined;
}

/** W(time), where dW is a Wiener increment and W has no meaning of its own. */
export function wienerProcess(name: Name, time: Tree | undefined, scope: Scope): Term | undefined {
  const noise = time && !lookUp(name, scope) ? incrementOf(name, scope) : undefined;
  if (!time || !noise) return undefined;
  const upTo = (end: Term): Term => wrap({ op: "ito", bound: boundOf(noise), noise }, number(1), number(0), end);
  if (isNextTime(time)) return advance(upTo(variableTerm(timeVariable(scope))), scope);
  return upTo(requireScalar(termOf(time, withTime(scope)), "end-of-integral"));
}

const boundsOfCheck = perCheck(() => new Map<Variable, Variable>());

/** One variable of integration for each process, so that W(t) is the same term wherever it stands. */
function boundOf(noise: Variable): Variable {
  const known = boundsOfCheck();
  return known.get(noise) ?? known.set(noise, boundVariable()).get(noise)!;
}

/** The dW(s) or dW_s among the factors of an integrand: the increment, its time, and the other factors. */
export interface NoiseMeasure {
  readonly noise: Variable;
  readonly time: Name;
  readonly rest: Tree;
}

export function noiseMeasure(body: Tree, scope: Scope): NoiseMeasure | undefined {
  const factors = factorsOf(body);
  const at = factors.findIndex(({ kind }) => kind === "differential");
  const [differential, next] = [factors[at], factors[at + 1]];
  const name = differential?.kind === "differential" ? differential.operand : undefined;
  if (name?.kind !== "symbol") return undefined;
  const inBrackets =
    next?.kind === "group" && next.open === "(" && next.items.length === 1 && next.items[0]!.kind === "symbol";
  const time = inBrackets ? next.items[0] : formulaOf(name.index);
  const process = inBrackets ? nameOf(name) : { ...nameOf(name), index: noScript };
  const noise = incrementOf(process, scope);
  if (time?.kind !== "symbol") return undefined;
  if (!noise && hasLetter(process, "w", "W") && !lookUp(process, scope)) throw undeclared(differentialName(process));
  const others = factors.toSpliced(at, inBrackets ? 2 : 1);
  const rest: Tree =
    others.length > 1
      ? { kind: "product", factors: others, span: body.span }
      : (others[0] ?? { kind: "number", digits: "1", span: body.span });
  return noise && { noise, time, rest };
}

/** Whether the integrand differs from one trajectory to the next. If it does not, the integral is Gaussian. */
export function hasRandomKernel({ args: [kernel] }: ItoIntegral, scope: Scope): boolean {
  return itoIntegralsIn(kernel!).length > 0 || randomSymbols(scope).some((own) => kernel!.free.has(own));
}

/** Itô's isometry: the mean of ∫K dW ∫L dW is ∫KL ds, over the times that the two share. */
function covarianceOf(a: ItoIntegral, b: ItoIntegral): Term {
  if (a.noise !== b.noise) return number(0);
  const extreme = (side: 1 | -1, x: Term, y: Term): Term =>
    x === y ? x : product(number(1, 2), sum(x, y, product(number(side), modulus(difference(x, y)))));
  const [from, end] = [extreme(1, a.args[1]!, b.args[1]!), extreme(-1, a.args[2]!, b.args[2]!)];
  const bound = boundVariable();
  const kernels = [a, b].map((own) => substitute(own.args[0]!, new Map([[own.bound, variableTerm(bound)]])));
  return wrap(
    { op: "integral", bound },
    product(...kernels),
    from,
    a.args[1] === b.args[1] ? end : extreme(1, from, end),
  );
}

/** A term as a sum of products. Each factor is an Itô integral, an exponential, or free of the noise. */
function productsOf(term: Term): Term[][] {
  const times = (a: Term[][], b: Term[][]): Term[][] => {
    if (a.length * b.length > MOST_PRODUCTS) throw problem("mean-of-noise");
    return a.flatMap((left) => b.map((right) => [...left, ...right]));
  };
  if (itoIntegralsIn(term).length === 0) return [[term]];
  if (!isScalar(term.shape)) throw problem("mean-of-noise");
  if (term.op === "ito" || term.op === "exp") return [[term]];
  if (term.op === "named") return productsOf(term.args[0]!);
  if (term.op === "sum") return term.args.flatMap(productsOf);
  if (term.op === "product") return term.args.map(productsOf).reduce(times);
  const conjugated = (own: Term): Term =>
    own.op === "ito" || own.op === "exp" ? withArgs(own, own.args.with(0, adjoint(own.args[0]!))) : adjoint(own);
  if (term.op === "adjoint") return productsOf(term.args[0]!).map((factors) => factors.map(conjugated));
  const [base, exponent] = [term.args[0]!, term.op === "power" ? term.exponent : undefined];
  // |X|² is the root of X*X, squared.
  if (
    exponent?.numerator === 2n &&
    base.op === "power" &&
    base.exponent.numerator === 1n &&
    base.exponent.denominator === 2n
  )
    return productsOf(base.args[0]!);
  if (exponent?.denominator !== 1n || exponent.numerator < 1n || exponent.numerator > 8n)
    throw problem("mean-of-noise");
  return Array<Term[][]>(Number(exponent.numerator)).fill(productsOf(base)).reduce(times);
}

/** Wick's theorem, for a product of integrals under the weight e^L, where L is linear in the noise. */
function wick([first, ...others]: readonly ItoIntegral[], exponent: Term): Term {
  if (!first) return number(1);
  return sum(
    ...(isZero(exponent) ? [] : [product(meanOverNoise(product(first, exponent)), wick(others, exponent))]),
    ...others.map((other, at) => product(covarianceOf(first, other), wick(others.toSpliced(at, 1), exponent))),
  );
}

/** The mean of a term in which only Gaussian integrals are random. That of e^L is exp(mean + variance/2). */
export function meanOverNoise(term: Term): Term {
  const means = productsOf(term).map((factors) => {
    const isNoisy = (own: Term): boolean => itoIntegralsIn(own).length > 0;
    const exponent = sum(...factors.flatMap((own) => (own.op === "exp" && isNoisy(own) ? own.args : [])));
    const integrals = wick(
      factors.filter((own) => own.op === "ito"),
      exponent,
    );
    const fixed = factors.filter((own) => !isNoisy(own));
    if (isZero(exponent)) return product(...fixed, integrals);
    if (polynomialDegree(exponent, ({ op }) => op === "ito") > 1) throw problem("mean-of-noise");
    const mean = meanOverNoise(exponent);
    const variance = difference(meanOverNoise(power(exponent, 2)), power(mean, 2));
    return product(...fixed, integrals, exp(sum(mean, product(number(1, 2), variance))));
  });
  return sum(...means);
}

/** The average over trajectories of a term with Itô integrals. Initial values are independent of the noise. */
export function averageWithIntegrals(term: Term, scope: Scope): Term {
  const later = rewrite(term, (part) => (isTimed(part) && isZero(part.args[1]!) ? number(0) : undefined));
  const random = randomSymbols(scope);
  const isGaussian = !itoIntegralsIn(term).some((own) => hasRandomKernel(own, scope));
  if (!isGaussian || holdsIncrement(term) || random.some((own) => later.free.has(own))) throw problem("mean-of-noise");
  const mean = meanOverNoise(term);
  return random.some((own) => mean.free.has(own)) ? ensembleAverage(mean, scope) : mean;
}
