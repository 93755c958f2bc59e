// How unknowns change. Each one that moves has dX = Ẋ dt + Σ X_w dw, with a drift and a coefficient for each noise
// that are unknowns themselves. The change of anything else follows by Itô's rule.
import { timeVariable } from "../elaborate/names.js";
import { problem } from "../problem.js";
import type { Scope } from "../scope.js";
import {
  derivativeAlong,
  difference,
  negate,
  number,
  power,
  product,
  sum,
  variableTerm,
  wrap,
} from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { holdsIncrement, withArgs, type SymbolTerm, type Term, type TermOf } from "../terms/term.js";
import { memoised, partsOf, polynomialDegree, rewrite, substitute } from "../terms/traverse.js";
import { isNoise, newVariable, REAL, step, type Variable } from "../terms/variable.js";
import { withEntriesOut } from "./entries.js";
import { ENSEMBLE, meanOf } from "./moments.js";
import { callUnknown, isCall, isUnknown, rebuilt, unknownsIn, withPlainUnknowns, withUnknownsAs } from "./unknowns.js";

function isSquareOfRoot(term: Term): boolean {
  const hasExponent = (own: Term, numerator: bigint, denominator: bigint): boolean =>
    own.op === "power" && own.exponent.numerator === numerator && own.exponent.denominator === denominator;
  return hasExponent(term, 2n, 1n) && hasExponent(term.args[0]!, 1n, 2n);
}

export class Motion {
  readonly now: Variable;
  readonly noises: readonly Variable[];
  private readonly holdsMoving = memoised<boolean>((term, recurse) =>
    isUnknown(term) ? this.moves(term) : term.op !== "member" && term.args.some(recurse),
  );
  private readonly rates = new Map<string, Term>();

  constructor(readonly scope: Scope) {
    this.now = timeVariable(scope);
    this.noises = scope.facts.declared
      .map(({ variable }) => variable)
      .filter((own) => isNoise(own) && own.factor !== REAL);
  }

  moves(unknown: Term): boolean {
    if (isCall(unknown)) return false;
    if (unknown.op === "mean") return unknown.label === "" || unknown.label === ENSEMBLE;
    const { variable } = unknown as SymbolTerm;
    return unknown.op === "rate" || Boolean(variable.moves) || this.scope.facts.moving.includes(variable);
  }

  /** ⟨X⟩, in the means of single words. */
  mean(term: Term, label = ""): Term {
    const isRandom = (part: Term): boolean =>
      unknownsIn(part).some((own) => this.moves(isCall(own) ? own.args[0]! : own));
    return meanOf(term, label, isRandom);
  }

  varies(term: Term): boolean {
    return term.free.has(this.now) || this.holdsMoving(term);
  }

  /** The term with each moving unknown displaced by `size` times its drift, or its coefficient of `noise`. */
  private displaced(term: Term, size: Term, noise: Variable | undefined): Term {
    return rewrite(term, (part, recurse) => {
      if (part === variableTerm(this.now)) return noise ? part : sum(part, size);
      if (isCall(part)) return withArgs(part, [part.args[0]!, ...part.args.slice(1).map(recurse)]);
      if (part.op === "ensemble" || part.op === "integral" || isUnknown(part))
        return this.varies(part) ? sum(part, product(size, this.rate(part, noise))) : part;
      return undefined;
    });
  }

  /** The drift of a term, or its coefficient of one noise. */
  rate(term: Term, noise?: Variable): Term {
    const key = `${term.id} ${noise?.id}`;
    return this.rates.get(key) ?? this.rates.set(key, this.newRate(term, noise)).get(key)!;
  }

  private newRate(term: Term, noise: Variable | undefined): Term {
    if (!this.varies(term)) return number(0);
    const isAverage = term.op === "ensemble" || (term.op === "mean" && term.label === ENSEMBLE);
    if (isAverage && noise) return number(0);
    if (isUnknown(term) && this.moves(term)) return wrap({ op: "rate", noise }, term);
    if (term.op === "array")
      return withArgs(
        term,
        term.args.map((arg) => this.rate(arg, noise)),
      );
    if (term.op === "integral" && !noise) return this.rateOfIntegral(term);
    // |z|² has a rate at z = 0 too.
    if (isSquareOfRoot(term)) return this.rate(term.args[0]!.args[0]!, noise);
    const varying = term.args.filter((arg) => this.varies(arg));
    if (term.op === "sum") return sum(...varying.map((arg) => this.rate(arg, noise)));
    if (/^(product|adjoint|trace|ensemble)$/.test(term.op) && varying.length === 1)
      return withArgs(
        term,
        term.args.map((arg) => (arg === varying[0] ? this.rate(arg, noise) : arg)),
      );
    if (noise?.kind === "poisson") return difference(this.displaced(term, number(1), noise), term);
    const byRule = this.byRule(term, noise);
    if (byRule) return byRule;
    const slope = derivativeAlong((h) => this.displaced(term, h, noise));
    const isLinear =
      polynomialDegree(term, (part) => part.op === "variable" && isUnknown(part) && this.moves(part)) <= 1 &&
      !partsOf(term).some(({ op }) => op === "mean");
    const curvatures = this.noises
      .filter(({ kind }) => kind === "wiener" && !noise && !isLinear)
      .map((own) =>
        product(
          number(1, 2),
          derivativeAlong((h) => derivativeAlong((g) => this.displaced(term, sum(h, g), own))),
        ),
      );
    return sum(slope, ...curvatures);
  }

  /** The product rule and the chain rule, with Itô's terms in a drift. */
  private byRule(term: Term, noise: Variable | undefined): Term | undefined {
    const wieners = noise ? [] : this.noises.filter(({ kind }) => kind === "wiener");
    const [base] = term.args as [Term];
    if (term.op === "product" && term.args.every(({ shape }) => !shape.array)) {
      const places = term.args.flatMap((arg, at) => (this.varies(arg) ? [at] : []));
      const changed = (args: readonly Term[], at: number, by: Variable | undefined): Term[] =>
        args.with(at, this.rate(args[at]!, by));
      const pairs = places.flatMap((j) =>
        places.filter((k) => k > j).flatMap((k) => wieners.map((own) => changed(changed(term.args, j, own), k, own))),
      );
      return sum(
        ...[...places.map((at) => changed(term.args, at, noise)), ...pairs].map((args) => rebuilt(term, args)),
      );
    }
    if ((term.op !== "power" && term.op !== "exp") || !isScalar(base.shape)) return undefined;
    const derivative = (order: 1 | 2): Term => {
      if (term.op !== "power") return term;
      const { numerator, denominator } = term.exponent;
      const lower = numerator - BigInt(order) * denominator;
      const factor =
        order === 1 ? number(numerator, denominator) : number(numerator * (numerator - denominator), denominator ** 2n);
      return lower === 0n ? factor : product(factor, power(base, lower, denominator));
    };
    const curvatures = wieners.map((own) =>
      product(number(1, 2), derivative(2), this.rate(base, own), this.rate(base, own)),
    );
    return sum(product(derivative(1), this.rate(base, noise)), ...curvatures);
  }

  /** Leibniz's rule. */
  private rateOfIntegral(integral: TermOf<"integral">): Term {
    const [body, from, to] = integral.args as [Term, Term, Term];
    const atEnd = (end: Term): Term[] =>
      this.varies(end)
        ? [product(this.rate(end), withPlainUnknowns(substitute(body, new Map([[integral.bound, end]])), this.now))]
        : [];
    const inside = this.varies(body) ? [withArgs(integral, [this.rate(body), from, to])] : [];
    return sum(...inside, ...atEnd(to), ...atEnd(from).map(negate));
  }

  private moving(written: Term): Term {
    const term = withEntriesOut(withPlainUnknowns(written, this.now));
    if (holdsIncrement(term)) throw problem("dynamics-first-order");
    if (!this.varies(term)) throw problem("no-dynamics", { name: [...term.free][0]?.name ?? "1" });
    return term;
  }

  writtenMean(written: Term, label: string): Term {
    return this.mean(withPlainUnknowns(written, this.now), label);
  }

  /** dX/dt. */
  writtenRate(written: Term): Term {
    return this.rate(this.moving(written));
  }

  /** X(t + dt). */
  oneStepOn(written: Term): Term {
    const term = this.moving(written);
    return sum(
      term,
      ...[undefined, ...this.noises].map((noise) => product(this.rate(term, noise), variableTerm(noise ?? step))),
    );
  }

  /** The term at another time. */
  at(term: Term, time: Term): Term {
    const stamp = (own: Term): Term => callUnknown("applied", own, [time], this.now);
    return rewrite(term, (part, recurse) => {
      if (part === variableTerm(this.now)) return time;
      if (isCall(part))
        return callUnknown(part.op as "applied", part.args[0]!, part.args.slice(1).map(recurse), this.now);
      return isUnknown(part) ? (this.moves(part) ? stamp(part) : part) : undefined;
    });
  }

  /** With every drift and every noise at zero. */
  atRest(term: Term): Term {
    return withUnknownsAs(term, ({ op }) => (op === "rate" ? number(0) : undefined));
  }

  /**
   * The transform of a term that is linear in its signals, with d/dt as `slope` times the frequency. A constant would
   * give a δ at frequency zero, and is left out.
   */
  transformed(term: Term, frequency: Term, slope: Term): Term {
    const isSignal = (part: Term): boolean => isUnknown(part) && this.moves(part);
    const marker = variableTerm(newVariable("#", "alias"));
    const marked = withUnknownsAs(term, (own) => (isSignal(own) ? marker : undefined));
    if (marked.free.has(this.now) || polynomialDegree(marked, (part) => part === marker) > 1)
      throw problem("transform-not-linear");
    const at = (inner: Term, own: Term): Term =>
      rewrite(inner, (part, recurse) => {
        if (part.op === "adjoint") return withArgs(part, [at(part.args[0]!, negate(own))]);
        if (part.op === "rate") return product(slope, own, recurse(part.args[0]!));
        return isSignal(part) ? callUnknown("transformed", part, [own], this.now) : isUnknown(part) ? part : undefined;
      });
    return difference(
      at(term, frequency),
      withUnknownsAs(term, (own) => (isSignal(own) ? number(0) : undefined)),
    );
  }
}
