// Time evolution, derivatives and averages. A change is the quantity at the new state minus that at the old one;
// no rule of differentiation is applied here.
import { baseOf, hasLetter, isAtom, isPlain, nameOf, toLatex, type Tree, type TreeOf } from "@qderive/syntax/internal";
import { problem, type MeaningError } from "../problem.js";
import { isTerm, type Scope, type Superoperator } from "../scope.js";
import { perCheck } from "../state.js";
import {
  constant,
  difference,
  dt,
  either,
  negate,
  number,
  product,
  quotient,
  sum,
  variableTerm,
  wrap,
} from "../terms/build.js";
import { holdsNoise, withArgs, type SymbolTerm, type Term } from "../terms/term.js";
import { partsOf, rewrite, substitute } from "../terms/traverse.js";
import { boundVariable, isOfSort, isState, newVariable, spelling, step, type Variable } from "../terms/variable.js";
import { termOf } from "./elaborate.js";
import { AXES, differentialName, entryMeaning, lookUp, timeVariable, undeclared } from "./names.js";
import { withScriptsOf } from "./products.js";
import { replaceable } from "./templates.js";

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

/** A quantity at a stated time. */
export function atTime(term: Term, time: Term, scope: Scope): Term {
  if (term.op === "variable" || term.op === "member" || (term.op === "component" && term.variable.inferred))
    return wrap({ op: "timed" }, term, time);
  const now = timeVariable(scope);
  if (time.op === "variable" && time.variable === now) return term;
  const stamp = [...term.free].filter((variable) => scope.facts.changes.has(variable) || isState(variable));
  const stamped = rewrite(term, (part) =>
    part.op === "timed"
      ? part
      : part.op === "variable" && stamp.includes(part.variable)
        ? wrap({ op: "timed" }, part, variableTerm(now))
        : undefined,
  );
  if (!stamped.free.has(now)) throw problem("timeless-given-time");
  return substitute(stamped, new Map([[now, time]]));
}

/** The term with t, and every symbol that has dynamics, moved on. */
function evolved(term: Term, scope: Scope, elapsed: Term, changeOf: (change: Term) => Term): Term {
  const { changes } = scope.facts;
  const now = timeVariable(scope);
  const unknown = (variable: Variable): MeaningError => problem("no-dynamics", { name: spelling(variable) });
  const evolvingFamilies = [...changes.keys()].flatMap(({ family }) => (family?.open ? [family] : []));
  for (const variable of term.free) {
    for (const origin of scope.facts.origins.get(variable) ?? []) scope.trail.add(origin);
    if (!changes.has(variable) && evolvingFamilies.includes(variable.family!)) throw unknown(variable);
  }
  const result = rewrite(term, (part, recurse) => {
    if (part.op === "timed") {
      const [symbol, time] = part.args as [Term, Term];
      if (!time.free.has(now)) return part;
      if (time.op !== "variable" || (symbol.op === "variable" && !changes.has(symbol.variable)))
        throw unknown([...symbol.free][0] ?? now);
      return recurse(symbol);
    }
    // The rates of this step stay those of the present state.
    if (part.op === "average") return withArgs(part, part.args.with(0, recurse(part.args[0]!)));
    if (part.op !== "variable") return undefined;
    if (part.variable === now) return sum(part, elapsed);
    const change = changes.get(part.variable);
    if (
      !change &&
      part.variable.kind === "state" &&
      part.variable.name !== "\\bullet" &&
      !term.free.has(now) &&
      changes.size === 0
    )
      throw unknown(part.variable);
    return change ? sum(part, changeOf(change)) : part;
  });
  if (result === term && changes.size === 0 && term.free.size > 0) throw unknown([...term.free][0]!);
  const idle = [...term.free].find((variable) => isState(variable));
  if (result === term && idle) throw unknown(idle);
  return result;
}

/** X(t + dt). */
export function advance(term: Term, scope: Scope): Term {
  return wrap(
    { op: "change" },
    evolved(term, scope, dt(), (change) => change),
  );
}

function derivativeAlong(shift: (h: Term) => Term): Term {
  const bound = boundVariable();
  return wrap({ op: "derivative", bound }, shift(variableTerm(bound)));
}

/** The rate of a change without noise. */
function rateOf(change: Term): Term {
  const [rate, last, extra] = change.op === "product" ? change.args : [];
  return last === dt() && !extra && !rate!.free.has(step)
    ? rate!
    : wrap({ op: "limit", bound: step, side: 1 }, quotient(change, dt()), number(0));
}

const ratesOfCheck = perCheck(() => new Map<Variable, Term>());

/** An undeclared symbol that may depend on time changes at a rate about which nothing is known. */
function withUnknownRates(term: Term, scope: Scope): Scope {
  const { changes } = scope.facts;
  const unknownRates = ratesOfCheck();
  const moving = [...term.free].filter(
    (variable) =>
      variable.inferred?.moving &&
      !changes.has(variable) &&
      !variable.unnamed &&
      (isOfSort(variable.kind, "scalar") || ["operator", "hermitian", "unitary"].includes(variable.kind)),
  );
  for (const variable of moving.filter((own) => !unknownRates.has(own))) {
    const kind = isOfSort(variable.kind, "scalar") ? (variable.kind === "complex" ? "complex" : "real") : "operator";
    const evident =
      variable.inferred!.evident === "operator" || kind === "operator"
        ? "operator"
        : variable.inferred!.evident === "complex"
          ? "complex"
          : "real";
    const rate = newVariable(`\\dot{${variable.name}}`, kind, {
      written: variable.written,
      inferred: { ...variable.inferred!, evident },
    });
    unknownRates.set(variable, product(variableTerm(rate), dt()));
  }
  return moving.length > 0
    ? scope.withFacts({
        changes: new Map([...changes, ...moving.map((own) => [own, unknownRates.get(own)!] as const)]),
      })
    : scope;
}

export function timeDerivative(term: Term, given: Scope): Term {
  const scope = withUnknownRates(term, given);
  const noisy = [...term.free].some(
    (variable) => scope.facts.changes.has(variable) && holdsNoise(scope.facts.changes.get(variable)!),
  );
  if (noisy) return quotient(difference(advance(term, scope), term), dt());
  return derivativeAlong((h) => evolved(term, scope, h, (change) => product(h, rateOf(change))));
}

/** ∂/∂x. For a complex x it is ½(∂/∂Re x − i ∂/∂Im x), and with `conjugated` the derivative in x*. */
function partialDerivative(term: Term, symbol: SymbolTerm, conjugated: boolean): Term {
  const along = (direction: Term): Term =>
    derivativeAlong((h) => substitute(term, new Map([[symbol.variable, sum(symbol, product(direction, h))]])));
  if (symbol.variable.kind !== "complex") return along(number(1));
  const turn = product(constant("i"), along(constant("i")));
  return product(number(1, 2), sum(along(number(1)), conjugated ? turn : negate(turn)));
}

const HIGHEST_DERIVATIVE = 8;

export function checkedOrder(order: number): number {
  if (order > HIGHEST_DERIVATIVE) throw problem("derivative-too-high", { limit: HIGHEST_DERIVATIVE });
  return order;
}

/** The derivative in what a tree names: t, x, α*, or x² for a second derivative. */
export function derivativeIn(tree: Tree, order: number, partial: boolean, scope: Scope): Superoperator {
  const powered = tree.kind === "power" && toLatex(tree.exponent) === `${order}`;
  if (order > 1 && !powered) throw problem("derivative-orders");
  const written = powered ? tree.base : tree;
  const name = written.kind === "mark" && written.mark === "star" ? written.base : written;
  if (name.kind !== "symbol") throw problem("derivative-variable");
  const once = (term: Term): Term => {
    if (isPlain(name, "t") && (!partial || !term.free.has(timeVariable(scope)))) return timeDerivative(term, scope);
    const symbol = replaceable(name, scope);
    if (!symbol) throw undeclared(name);
    if (!isOfSort(symbol.variable.kind, "scalar")) throw problem("derivative-in-operator");
    const evolving = isPlain(name, "t") && [...term.free].some((variable) => scope.facts.changes.has(variable));
    if (evolving || partsOf(term).some((part) => part.op === "timed" && part.free.has(symbol.variable)))
      return timeDerivative(term, scope);
    return partialDerivative(term, symbol, name !== written);
  };
  return { greedy: true, apply: (term) => Array.from({ length: checkedOrder(order) }).reduce<Term>(once, term) };
}

const USUAL_INCREMENTS = ["w", "W", "v", "N", "y", "\\xi"];

/** dX: an increment, a defined differential, or the change of X over one step. */
export function differential(tree: TreeOf<"differential">, scope: Scope): Term {
  if (!tree.operand || tree.order > 1 || tree.partial) throw problem("stray-differential");
  const { operand } = tree;
  const core = baseOf(operand);
  if (core.kind === "symbol") {
    const name = differentialName(core);
    const entry = lookUp(name, scope);
    const meaning = entry ? entryMeaning(entry, name) : isPlain(core, "t") ? dt() : undefined;
    if (meaning) {
      const wrapped = withScriptsOf(operand, meaning, scope);
      if (isTerm(wrapped)) return wrapped;
    }
    const own = lookUp(core, scope);
    const idle = own?.kind === "symbol" && own.variable.inferred && !scope.facts.changes.has(own.variable);
    if ((!own || (idle && hasLetter(core, "w", "W", "N"))) && !isAtom(core.index, ...AXES))
      throw undeclared(hasLetter(core, ...USUAL_INCREMENTS) ? name : nameOf(core));
  }
  const change = (term: Term): Term => difference(advance(term, scope), term);
  const usual = change(termOf(tree.operand, scope));
  if (tree.operand.kind !== "power") return usual;
  return either(
    "differential-of-power",
    usual,
    () => withScriptsOf(operand, change(termOf(core, scope)), scope) as Term,
  );
}

/** 𝔼[…]: the average over this step's increments, given the present state. */
export function stepAverage(term: Term, scope: Scope): Term {
  const rates = [...scope.facts.rates].filter(([counter]) => term.free.has(counter) || scope.facts.random.length > 0);
  return wrap({ op: "average", counters: rates.map(([counter]) => counter) }, term, ...rates.map(([, rate]) => rate));
}

/** 𝕄[…]: the average over whole trajectories, this step included. */
export function ensembleAverage(term: Term, scope: Scope): Term {
  const { random } = scope.facts;
  if (random.length === 0) throw problem("nothing-random");
  return wrap({ op: "ensemble", random }, stepAverage(term, scope));
}
