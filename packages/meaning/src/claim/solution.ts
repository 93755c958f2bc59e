// A stated solution, held against the dynamics. With F = left − right, the claim is that F = 0 along every solution.
import { timeDerivative } from "../elaborate/calculus.js";
import { timeVariable } from "../elaborate/names.js";
import { hasRandomKernel, itoIntegralsIn } from "../elaborate/noise.js";
import { advance, atMidpoint } from "../elaborate/time.js";
import { problem } from "../problem.js";
import type { Scope } from "../scope.js";
import { difference, number, product, sum, variableTerm, wrap } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { holdsIncrement, type Term } from "../terms/term.js";
import { partsOf, rewrite } from "../terms/traverse.js";
import { isNoise, newVariable, type Variable } from "../terms/variable.js";
import { upFrom, type Instance, type Instances } from "./indices.js";
import { areOnlyAdded } from "./noise.js";
import type { Case } from "./remarks.js";

const DERIVATIVES_TRIED = { smooth: 3, noisy: 2 };

function isInitial(term: Term): boolean {
  return term.op === "timed" && term.args[1] === number(0);
}

/** The term with the present value of some symbols replaced. Their initial values stay. */
function withPresent(term: Term, valueOf: (variable: Variable, part: Term) => Term | undefined): Term {
  return rewrite(term, (part) => {
    if (isInitial(part)) return part;
    const symbol = part.op === "timed" && part.args[1]!.op === "variable" ? part.args[0]! : part;
    return symbol.op === "variable" ? valueOf(symbol.variable, symbol) : undefined;
  });
}

/** Stratonovich products as Itô's. The midpoint is that of the dynamics, so it is taken before a solution is put in. */
function withMidpoints(term: Term, scope: Scope): Term {
  return rewrite(term, (part, recurse) =>
    part.op === "midpoint" ? atMidpoint(recurse(part.args[0]!), scope) : undefined,
  );
}

function determinant(rows: readonly (readonly Term[])[]): Term {
  const [first, ...others] = rows;
  if (!first) return number(1);
  return sum(
    ...first.map((cell, at) =>
      product(number(at % 2 ? -1 : 1), cell, determinant(others.map((row) => row.toSpliced(at, 1)))),
    ),
  );
}

/** Undefined unless the step gives evolving symbols as functions of t. */
export function solutionOf(left: Term, right: Term, scope: Scope): Instances | undefined {
  const { changes, premises } = scope.facts;
  const now = timeVariable(scope);
  const integrals = itoIntegralsIn(left, right);
  if ((changes.size === 0 && integrals.length === 0) || [left, right].some(holdsIncrement)) return undefined;
  const parts = partsOf(left, right);
  const evolves = (variable: Variable): boolean => changes.has(variable);
  const moving = [...new Set([...left.free, ...right.free])].filter(evolves);
  const timeless = rewrite(right, (part) => (part.op === "timed" ? number(0) : undefined));
  const noisy = moving.some((variable) => [...changes.get(variable)!.free].some(isNoise));
  const otherTimes = parts.some(
    (part) => part.op === "timed" && !isInitial(part) && part.args[1] !== variableTerm(now),
  );
  const holdsPresent = (side: Term): boolean =>
    withPresent(side, (variable) => (evolves(variable) ? number(0) : undefined)) !== side;
  const explicit = !holdsPresent(right);
  const solves =
    moving.some((variable) => left.free.has(variable)) && (explicit ? holdsPresent(left) : parts.some(isInitial));
  // Under noise only averages over trajectories follow an equation.
  const bare = rewrite(difference(left, right), (part) => (part.op === "ensemble" ? number(0) : undefined));
  const isRandom = noisy && moving.some((variable) => bare.free.has(variable));
  const isPathwise =
    integrals.some((own) => hasRandomKernel(own, scope)) || (integrals.length > 0 && [left, right].some(holdsPresent));
  const isSolution = solves && (timeless.free.has(now) || parts.some(isInitial)) && !isRandom && !otherTimes;
  if (!isPathwise && (!isSolution || parts.some(({ op }) => op === "derivative"))) return undefined;

  const atStart = (term: Term): Term =>
    withPresent(term, (variable, part) =>
      variable === now ? number(0) : evolves(variable) ? wrap({ op: "timed" }, part, number(0)) : undefined,
    );
  // An initial value that is stated outright is put in.
  const values = premises.filter((own) => own.relation === "=" && isInitial(own.left));
  const known = (term: Term): Term => rewrite(term, (part) => values.findLast((own) => own.left === part)?.right);
  const instance = (note: Case | undefined, one: Term, other: Term): Instance => ({
    sides: [known(one), known(other)],
    premises: premises.filter((own) => !values.includes(own)),
    note,
  });
  const initial = instance({ code: "at-start", derivative: 0 }, atStart(left), atStart(right));
  const stated = [...parts, ...partsOf(...premises.flatMap((own) => [own.left, own.right]))].some(isInitial);
  const symbol = left.op === "timed" ? left.args[0]! : left;
  const standsAlone =
    symbol.op === "variable" &&
    evolves(symbol.variable) &&
    explicit &&
    !isInitial(left) &&
    [...changes.get(symbol.variable)!.free].every((variable) => variable === symbol.variable || !evolves(variable));
  const changeOf = (side: Term): Term =>
    isPathwise ? difference(advance(side, scope), side) : timeDerivative(side, scope);
  if (isPathwise && (!areOnlyAdded(difference(left, right), scope) || !difference(left, right).free.has(now)))
    throw problem("stochastic-integral");
  if (standsAlone) {
    const change = withPresent(withMidpoints(changeOf(left), scope), (variable) =>
      variable === symbol.variable ? right : undefined,
    );
    const obeys = instance({ code: "on-equation-of-motion" }, change, changeOf(right));
    return stated ? { cases: [initial, obeys] } : { cases: [obeys], convention: { code: "no-initial-value" } };
  }
  if (isPathwise) {
    const differential = instance({ code: "on-equation-of-motion" }, changeOf(difference(left, right)), number(0));
    return {
      cases: [initial, differential],
      doubt: moving.length > 0 ? { code: "initial-values-not-stated" } : undefined,
    };
  }

  const derivatives = [difference(left, right)];
  const tried = noisy ? DERIVATIVES_TRIED.noisy : DERIVATIVES_TRIED.smooth;
  while (derivatives.length <= tried) derivatives.push(timeDerivative(derivatives.at(-1)!, scope));
  // If F, F′, …, F⁽ⁿ⁾ at n + 1 unrelated points have no determinant, F obeys a linear equation with constant
  // coefficients. Then it vanishes if its first n derivatives do at t = 0.
  const copy = (at: number, order: number): Term[] => {
    const copies = new Map<Term, Term>();
    const fresh = (key: Term, { name, kind, ...details }: Variable): Term =>
      copies.get(key) ??
      copies.set(key, variableTerm(newVariable(`{${name}}_{[${at}.${copies.size}]}`, kind, details))).get(key)!;
    return derivatives.slice(0, order + 1).map((term) =>
      rewrite(term, (part, recurse) => {
        if (part.op === "ensemble") {
          const body = recurse(part.args[0]!);
          const moved = [...copies].flatMap(([key, own]) => (key === variableTerm(now) ? [] : [...own.free]));
          return wrap({ op: "ensemble", random: [...part.random, ...moved] }, body);
        }
        const own = part.op === "timed" ? part.args[0]! : part;
        if (own.op !== "variable" || !(own.variable === now || evolves(own.variable))) return undefined;
        return fresh(isInitial(part) ? part : own, own.variable);
      }),
    );
  };
  const conserved = (): Instance[] => [instance(undefined, derivatives[1]!, number(0))];
  const closure = (order: number): Instance[] => [
    instance(undefined, determinant(Array.from({ length: order + 1 }, (_, at) => copy(at, order))), number(0)),
  ];
  return {
    cases: [
      initial,
      ...derivatives
        .slice(1)
        .map((term, at) => instance({ code: "at-start", derivative: at + 1 }, atStart(term), number(0))),
    ],
    partial: { code: "few-derivatives", tried },
    closures: [
      conserved,
      ...(isScalar(derivatives[0]!.shape) ? upFrom(1, tried).map((order) => () => closure(order)) : []),
    ],
    doubt: stated ? undefined : { code: "initial-values-not-stated" },
  };
}
