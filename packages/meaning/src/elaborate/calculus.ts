// Derivatives, differentials and averages. No rule of differentiation is applied here.
import { baseOf, hasLetter, isAtom, isPlain, nameOf, toLatex, type Tree, type TreeOf } from "@qderive/syntax/internal";
import { ENSEMBLE } from "../argument/moments.js";
import { Motion } from "../argument/motion.js";
import { problem } from "../problem.js";
import { isTerm, type Scope, type Superoperator } from "../scope.js";
import { perCheck } from "../state.js";
import {
  constant,
  derivativeAlong,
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
import { holdsIncrement, holdsNoise, withArgs, type SymbolTerm, type Term } from "../terms/term.js";
import { partsOf, polynomialDegree, rewrite, substitute } from "../terms/traverse.js";
import { isNoise, isOfSort, newVariable, REAL, step, type Variable } from "../terms/variable.js";
import { termOf } from "./elaborate.js";
import { AXES, differentialName, entryMeaning, lookUp, timeVariable, undeclared } from "./names.js";
import { averageWithIntegrals, itoIntegralsIn } from "./noise.js";
import { withScriptsOf } from "./products.js";
import { replaceable, standIn } from "./templates.js";
import { advance, changed, evolved, isTimed, movesInTime, requireFreeToVary, requireNoSolution } from "./time.js";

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

/** The mean rate of X under Wiener noise: its derivative along the drift, and half the second one along each noise. */
function generatorOn(term: Term, scope: Scope): Term {
  const changes = [...term.free].flatMap((variable) => scope.facts.changes.get(variable) ?? []);
  const noises = [...new Set(changes.flatMap(({ free }) => [...free].filter(isNoise)))];
  const drift = derivativeAlong((h) =>
    evolved(term, scope, h, (change) => product(h, rateOf(stepAverage(change, scope)))),
  );
  const diffusions = noises.map((noise) => {
    const unit = new Map([...noises, step].map((own) => [own, number(Number(own === noise))]));
    const along = (h: Term): Term => evolved(term, scope, number(0), (change) => product(h, substitute(change, unit)));
    return product(
      number(1, 2),
      derivativeAlong((h) => derivativeAlong((g) => along(sum(h, g)))),
    );
  });
  return sum(drift, ...diffusions);
}

/** dX = a dt + b dw, written out as such, with scalar Wiener increments. */
function isDiffusion(change: Term): boolean {
  const isIncrement = (part: Term): boolean => part.op === "variable" && holdsIncrement(part);
  const isPlainNoise = [...change.free].every((own) => !isNoise(own) || (own.kind === "wiener" && own.factor !== REAL));
  return isPlainNoise && polynomialDegree(change, isIncrement) === 1;
}

/** The rate of a quantity in which all that is noisy stands in averages over trajectories. It holds no increment. */
function rateOfAverages(term: Term, scope: Scope): Term | undefined {
  const random = randomSymbols(scope).filter((variable) => scope.facts.changes.has(variable));
  const averages = partsOf(term).filter((part) => part.op === "ensemble" && random.some((own) => part.free.has(own)));
  const stands = averages.map((own) => standIn(own));
  const outside = rewrite(term, (part) => stands[averages.indexOf(part)]);
  const isNested = averages.some(({ args }) => partsOf(args[0]!).some(({ op }) => op === "ensemble"));
  const areDiffusions = random.every((own) => !term.free.has(own) || isDiffusion(scope.facts.changes.get(own)!));
  if (isNested || holdsIncrement(term) || !areDiffusions || random.some((own) => outside.free.has(own)))
    return undefined;
  return derivativeAlong((h) => {
    const moved = averages.map((own, at) => {
      const rate = withArgs(own, [generatorOn(own.args[0]!, scope)]);
      return [stands[at]!.variable, sum(own, product(h, rate))] as const;
    });
    return substitute(
      evolved(outside, scope, h, (change) => product(h, rateOf(change))),
      new Map(moved),
    );
  });
}

export function timeDerivative(term: Term, given: Scope): Term {
  if (given.view.open) return new Motion(given).writtenRate(term);
  const scope = withUnknownRates(term, given);
  const noisy = [...term.free].some(
    (variable) => scope.facts.changes.has(variable) && holdsNoise(scope.facts.changes.get(variable)!),
  );
  const averaged = noisy ? rateOfAverages(term, scope) : undefined;
  if (averaged) return averaged;
  if (noisy) return quotient(difference(advance(term, scope), term), dt());
  return derivativeAlong((h) => changed(term, scope, h, (change) => product(h, rateOf(change))));
}

/** ∂/∂x. For a complex x it is ½(∂/∂Re x − i ∂/∂Im x), and with `conjugated` the derivative in x*. */
export function partialDerivative(term: Term, symbol: SymbolTerm, conjugated: boolean): Term {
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
    if (isPlain(name, "t") && (!partial || !term.free.has(timeVariable(scope)) || partsOf(term).some(isTimed)))
      return timeDerivative(term, scope);
    const symbol = replaceable(name, scope);
    if (!symbol) throw undeclared(name);
    if (!isOfSort(symbol.variable.kind, "scalar")) throw problem("derivative-in-operator");
    const isMoving = (variable: Variable): boolean => movesInTime(variable, scope);
    if (isPlain(name, "t") && [...term.free].some(isMoving)) return timeDerivative(term, scope);
    const action = name === written ? "derivative" : "conjugate-derivative";
    if (scope.view.open) return wrap({ op: "deferred", variable: symbol.variable, action }, term);
    if (term.free.size > 0 && !term.free.has(symbol.variable)) throw problem("nothing-varies", { name });
    requireFreeToVary(symbol.variable, term, scope);
    requireNoSolution(symbol.variable, term, scope);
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

/** What is declared random, and what noise or such a symbol drives. */
export function randomSymbols({ facts: { random, changes } }: Scope): Variable[] {
  const found = new Set(random);
  for (let before = -1; before < found.size;) {
    before = found.size;
    for (const [variable, change] of changes)
      if (holdsNoise(change) || [...change.free].some((own) => found.has(own))) found.add(variable);
  }
  return [...found];
}

/** 𝔼[…] as an author writes it. Where it could be the average over trajectories, it is not taken for that of a step. */
export function writtenAverage(term: Term, scope: Scope): Term {
  if (scope.view.open && !holdsIncrement(term)) return new Motion(scope).writtenMean(term, ENSEMBLE);
  if (itoIntegralsIn(term).length > 0) return averageWithIntegrals(term, scope);
  const now = variableTerm(timeVariable(scope));
  const elsewhen = partsOf(term).some((part) => isTimed(part) && part.args[1] !== now);
  const guessed = !holdsIncrement(term) && [...term.free].some(({ inferred }) => inferred);
  if (guessed && randomSymbols(scope).some((variable) => term.free.has(variable))) return ensembleAverage(term, scope);
  if (elsewhen || guessed) throw problem("average-unclear");
  return stepAverage(term, scope);
}

/** 𝕄[…]: the average over whole trajectories, this step included. */
export function ensembleAverage(term: Term, scope: Scope): Term {
  if (scope.view.open && !holdsIncrement(term)) return new Motion(scope).writtenMean(term, ENSEMBLE);
  if (itoIntegralsIn(term).length > 0) return averageWithIntegrals(term, scope);
  const random = randomSymbols(scope);
  if (random.length === 0) throw problem("nothing-random");
  return wrap({ op: "ensemble", random }, stepAverage(term, scope));
}
