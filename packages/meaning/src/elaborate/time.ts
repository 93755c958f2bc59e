// Quantities at a stated time, and one step later. A change is the quantity at the new state minus that at the old one.
import { isPlain, type Tree } from "@qderive/syntax/internal";
import { Motion } from "../argument/motion.js";
import type { Premise } from "../claim/claim.js";
import { MeaningError, problem } from "../problem.js";
import { Scope } from "../scope.js";
import { dt, number, product, sum, variableTerm, wrap } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { holdsNoise, withArgs, type Term } from "../terms/term.js";
import { partsOf, rewrite, substitute } from "../terms/traverse.js";
import { isOfSort, isState, spelling, type Variable } from "../terms/variable.js";
import { timeVariable } from "./names.js";

export function isStep(tree: Tree | undefined): boolean {
  return tree?.kind === "differential" && tree.order === 1 && isPlain(tree.operand, "t");
}

/** Whether a tree is t + dt. */
export function isNextTime(tree: Tree): boolean {
  return (
    tree.kind === "sum" &&
    tree.terms.length === 2 &&
    tree.terms.every(({ sign }) => sign === "+") &&
    isPlain(tree.terms[0]!.value, "t") &&
    isStep(tree.terms[1]!.value)
  );
}

export function isTimed({ op }: Term): boolean {
  return op === "timed";
}

/** Whether a symbol has dynamics, or is written with a time. */
export function movesInTime(variable: Variable, { facts }: Scope): boolean {
  return facts.changes.has(variable) || facts.moving.includes(variable);
}

/** The symbols that a symbol, a component or a basis ket is about. Anything else has none of its own. */
function subjectsOf(part: Term): readonly Variable[] {
  if (part.op === "variable" || part.op === "component" || part.op === "level") return [part.variable];
  if (part.op === "member") return subjectsOf(part.args[0]!);
  return part.op === "basis" ? part.labels.map(({ system }) => system) : [];
}

/** A symbol, one of its components, or a member of its family. */
export function isSymbol(term: Term): boolean {
  return subjectsOf(term).length > 0 && term.op !== "basis";
}

/** The symbols that are written with an argument somewhere in the terms. */
export function timedSymbols(...terms: Term[]): Variable[] {
  return partsOf(...terms).flatMap((part) => (isTimed(part) ? subjectsOf(part.args[0]!) : []));
}

/** The term with a time written on each chosen symbol that has none. */
export function stamped(term: Term, time: Term, isChosen: (variable: Variable) => boolean): Term {
  return rewrite(term, (part) => {
    if (isTimed(part)) return part;
    return subjectsOf(part).some(isChosen) ? wrap({ op: "timed" }, part, time) : undefined;
  });
}

function canDependOnTime({ kind, bound }: Variable): boolean {
  return !bound && kind !== "alias" && kind !== "index" && !isOfSort(kind, "increment");
}

/** A quantity at a stated time. Where nothing in it is known to move, everything in it may. */
export function atTime(term: Term, time: Term, scope: Scope): Term {
  const now = timeVariable(scope);
  if (isSymbol(term)) return wrap({ op: "timed" }, term, time);
  const free = [...term.free];
  const isExplicit = term.free.has(now) || free.some((variable) => movesInTime(variable, scope));
  if (isExplicit && time === variableTerm(now)) return term;
  const isKnown = (variable: Variable): boolean => movesInTime(variable, scope) || isState(variable);
  const marked = stamped(term, variableTerm(now), isExplicit || free.some(isState) ? isKnown : canDependOnTime);
  if (!marked.free.has(now)) throw problem("timeless-given-time");
  return substitute(marked, new Map([[now, time]]));
}

/** ⟨a(s)⟩ is the mean of a in the state at s. This is the one time of all the system operators in a term, if there is one. */
export function heisenbergTime(term: Term): { time: Term; bare: Term } | undefined {
  const timed = partsOf(term).filter(isTimed);
  const isSystem = (part: Term): boolean => subjectsOf(part).some(({ kind }) => isOfSort(kind, "system"));
  const time = timed[0]?.args[1];
  if (!time || !timed.every(({ args }) => args[1] === time && isSystem(args[0]!))) return undefined;
  const rest = rewrite(term, (part) => (isTimed(part) ? number(0) : undefined));
  if ([...rest.free].some((variable) => !isOfSort(variable.kind, "scalar") || time.free.has(variable)))
    return undefined;
  return { time, bare: rewrite(term, (part) => (isTimed(part) ? part.args[0] : undefined)) };
}

/** A premise y = f(x) makes y a function of x, so x cannot vary while y is held fixed. */
function tiedTo(isVaried: (variable: Variable) => boolean, term: Term, { facts }: Scope): Premise | undefined {
  const isTied = (one: Term, other: Term): boolean => {
    const [own] = subjectsOf(one);
    return own !== undefined && term.free.has(own) && !isVaried(own) && [...other.free].some(isVaried);
  };
  return facts.premises.find(
    ({ left, relation, right }) => relation === "=" && (isTied(left, right) || isTied(right, left)),
  );
}

/** Refuses to vary a symbol in a term that also depends on it in a way that the term does not show. */
export function requireFreeToVary(variable: Variable, term: Term, scope: Scope): void {
  const premise = tiedTo((own) => own === variable, term, scope);
  if (premise) throw problem("tied-by-premise", { premise: premise.text });
}

/** A solution x(t) depends on all that its equation of motion holds. */
export function requireNoSolution(variable: Variable, term: Term, scope: Scope): void {
  const solved = timedSymbols(term).filter((own) => own !== variable);
  const reached = new Set(solved);
  for (const own of reached) for (const next of scope.facts.changes.get(own)?.free ?? []) reached.add(next);
  if (reached.has(variable) && variable !== timeVariable(scope) && !scope.facts.changes.has(variable))
    throw problem("solution-depends-on", { name: variable.name });
}

/** The term with t, and every symbol that has dynamics, moved on. */
export function evolved(term: Term, scope: Scope, elapsed: Term, changeOf: (change: Term) => Term): Term {
  const { changes } = scope.facts;
  const now = timeVariable(scope);
  const unknown = (variable: Variable): MeaningError => problem("no-dynamics", { name: spelling(variable) });
  const evolvingFamilies = [...changes.keys()].flatMap(({ family }) => (family?.open ? [family] : []));
  for (const variable of term.free) {
    for (const origin of scope.facts.origins.get(variable) ?? []) scope.trail.add(origin);
    if (!changes.has(variable) && evolvingFamilies.includes(variable.family!)) throw unknown(variable);
  }
  const isVaried = (variable: Variable): boolean => variable === now || changes.has(variable);
  const premise = tiedTo(isVaried, term, scope);
  if (premise) throw problem("tied-by-premise", { premise: premise.text });
  return rewrite(term, (part, recurse) => {
    if (part.op === "timed") {
      const [symbol, time] = part.args as [Term, Term];
      if (![...time.free].some(isVaried)) return part;
      if (time === variableTerm(now) && symbol.op === "variable" && changes.has(symbol.variable))
        return recurse(symbol);
      // What has no dynamics may be noisy, and need not be smooth over one step.
      if (time.free.has(now) && elapsed === dt()) throw unknown(subjectsOf(symbol)[0] ?? now);
      return withArgs(part, [symbol, recurse(time)]);
    }
    if (part.op === "ito" && part.args.slice(1).some(({ free }) => free.has(now))) {
      const [kernel, from, to] = part.args as [Term, Term, Term];
      if (elapsed !== dt() || to !== variableTerm(now) || from.free.has(now)) throw problem("stochastic-integral");
      const latest = product(substitute(kernel, new Map([[part.bound, to]])), variableTerm(part.noise));
      return sum(withArgs(part, [recurse(kernel), from, to]), latest);
    }
    // The rates of this step stay those of the present state.
    if (part.op === "average") return withArgs(part, part.args.with(0, recurse(part.args[0]!)));
    // A mean changes with its state. Only in Tr[A e^{t𝓛}ρ] and its like is ρ the fixed initial one.
    const isMean = isScalar(part.shape) && part.args.some(({ shape }) => !isScalar(shape));
    const idle = isMean && ![...part.free].some(isVaried) ? [...part.free].find(isState) : undefined;
    if (idle && idle.name !== "\\bullet") throw unknown(idle);
    if (part.op !== "variable" && part.op !== "component") return undefined;
    if (part.variable === now) return sum(part, elapsed);
    const change = changes.get(part.variable);
    if (!change && movesInTime(part.variable, scope)) return recurse(wrap({ op: "timed" }, part, variableTerm(now)));
    return change ? sum(part, changeOf(change)) : undefined;
  });
}

/** The same, for a quantity whose change is asked for. If nothing in it moves, the author knows more than is stated. */
export function changed(term: Term, scope: Scope, elapsed: Term, changeOf: (change: Term) => Term): Term {
  const result = evolved(term, scope, elapsed, changeOf);
  const free = [...term.free].filter(canDependOnTime);
  if (result === term && free.length > 0)
    throw problem("no-dynamics", { name: spelling(free.find(isState) ?? free[0]!) });
  return result;
}

/** X(t + dt). */
export function advance(term: Term, scope: Scope): Term {
  if (scope.view.open) return new Motion(scope).oneStepOn(term);
  // A second step would need increments of its own.
  const isNoisy = [...term.free].some((variable) => holdsNoise(scope.facts.changes.get(variable) ?? dt()));
  if (isNoisy && partsOf(term).some(({ op }) => op === "change")) throw problem("dynamics-first-order");
  return wrap(
    { op: "change" },
    changed(term, scope, dt(), (change) => change),
  );
}

/** (X(t) + X(t + dt))/2, the factor of a Stratonovich product. The dynamics are needed only to their leading order. */
export function atMidpoint(term: Term, scope: Scope): Term {
  const guessed = [...term.free].find((variable) => variable.inferred?.moving && !scope.facts.changes.has(variable));
  const loose = guessed ?? (scope.facts.changes.size === 0 ? [...term.free].find(canDependOnTime) : undefined);
  if (loose && loose !== timeVariable(scope)) throw problem("no-dynamics", { name: spelling(loose) });
  const leading = (change: Term): Term =>
    rewrite(change, (part, recurse) => (part.op === "midpoint" ? recurse(part.args[0]!) : undefined));
  return product(number(1, 2), sum(term, evolved(term, scope, dt(), leading)));
}
