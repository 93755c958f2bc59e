// Things written side by side: which are factors, which are arguments, and what a superoperator acts on.
import {
  baseOf,
  hasLetter,
  hasLetterIn,
  isPlain,
  isUnscripted,
  symbolsIn,
  toLatex,
  type Name,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { ifMeaningful, MeaningError, problem } from "../problem.js";
import { asTerm, isTerm, type Entry, type Meaning, type Scope, type Superoperator } from "../scope.js";
import { either, makeDelta, makeRemainder, number, product, sign, sum, wrap } from "../terms/build.js";
import { isScalar, isSquare } from "../terms/shape.js";
import { holdsIncrement, type Term } from "../terms/term.js";
import { applied, atArgument, atWrittenTime, isTime, primedCall, withConditionsAsArguments } from "./arguments.js";
import { averageUnder } from "./binders.js";
import { ensembleAverage, writtenAverage } from "./calculus.js";
import { marked, meaningOf, termOf } from "./elaborate.js";
import { extentsAt } from "./extents.js";
import { raised, steadyMatrix } from "./functions.js";
import { ordersOfBras, withKetsJoined } from "./joint-kets.js";
import { entryMeaning, isConstantLetter, isIdentity, lookUp, nameMeaning, withTime } from "./names.js";
import { wienerProcess } from "./noise.js";
import { normalOrdered } from "./normal-order.js";
import { withRepeatedAxesSummed } from "./space.js";
import { compose, dissipator, innovation } from "./superoperators.js";
import { call } from "./templates.js";
import { covariance } from "./tensor.js";
import { advance, isNextTime, isStep } from "./time.js";
import { withMicroJoined } from "./units.js";
import { binomial, gammaOfHalves } from "./whole.js";

/** Puts the outer marks and powers of a tree on a meaning that stands for its base. */
export function withScriptsOf(tree: Tree, base: Meaning, scope: Scope): Meaning {
  if (tree.kind === "mark") return marked(withScriptsOf(tree.base, base, scope), tree.mark);
  return tree.kind === "power" ? raised(withScriptsOf(tree.base, base, scope), tree.exponent, scope) : base;
}

/** Tells apart definitions such as R(t + dt) and U(t, t + dt), whose arguments are no parameters. */
export function literalSuffix({ items }: TreeOf<"group">): string {
  return `(${items.map(toLatex).join().replace(/\s/g, "")})`;
}

type Group = TreeOf<"group">;

/** The names that mean something with a bracket after them, unless the document says otherwise. */
export function builtInMap(
  name: Name,
): "remainder" | "dissipator" | "innovation" | "average" | "ensemble" | "lyapunov" | "riccati" | undefined {
  if (hasLetter(name, "O", "o") || hasLetterIn(name, "calligraphic", "O")) return "remainder";
  if (hasLetterIn(name, "calligraphic", "D", "H")) return name.letter === "D" ? "dissipator" : "innovation";
  if (hasLetterIn(name, "blackboard", "E", "M")) return name.letter === "E" ? "average" : "ensemble";
  return (["lyapunov", "riccati"] as const).find((word) => hasLetterIn(name, "upright", word));
}

/** O(…) is a remainder even where O is a symbol, if an increment stands in the bracket. */
function isRemainder(name: Name, entry: Entry | undefined, group: Group, scope: Scope): boolean {
  if (builtInMap(name) !== "remainder" || group.open !== "(" || !isUnscripted(name)) return false;
  const size = group.items[0]!;
  if (!entry || name.font) return !entry;
  return (
    isStep(size) || (!scope.exact(name) && !isTime(size) && !isNextTime(size) && holdsIncrement(termOf(group, scope)))
  );
}

function builtInApplication(name: Name, group: Group, dagger: boolean, scope: Scope): Meaning | undefined {
  const argument = (): Term => termOf(group, scope);
  const map = builtInMap(name);
  if (name.primes > 0 || name.label.text) return undefined;
  if (hasLetterIn(name, "upright", "binom") && group.items.length === 2)
    return binomial(termOf(group.items[0]!, scope), termOf(group.items[1]!, scope));
  if (scope.view.open && hasLetterIn(name, "upright", "transform") && group.items.length === 2)
    return wrap({ op: "transformed" }, ...group.items.map((item) => termOf(item, scope)));
  if (hasLetterIn(name, "upright", "normalorder")) return normalOrdered(argument());
  if (hasLetterIn(name, "upright", "cov", "Cov") && group.items.length === 2)
    return covariance(termOf(group.items[0]!, scope), termOf(group.items[1]!, scope), name.index, scope);
  if (hasLetterIn(name, "upright", "var", "Var")) return covariance(argument(), argument(), name.index, scope);
  if (
    hasLetter(name, "\\Gamma") &&
    isUnscripted(name) &&
    !lookUp(name, scope) &&
    group.items.length === 1 &&
    symbolsIn(group).length === 0
  )
    return gammaOfHalves(argument());
  // Heaviside's step.
  if (hasLetter(name, "\\Theta") && !name.index.text && !lookUp(name, scope) && group.open === "(")
    return product(number(1, 2), sum(number(1), sign(argument())));
  if (map === "lyapunov" || map === "riccati")
    return steadyMatrix(
      map === "riccati",
      group.items.map((item) => termOf(item, scope)),
    );
  if (name.index.text) return map === "average" ? averageUnder(name.index, argument(), scope) : undefined;
  if (map === "dissipator") return dissipator(argument(), dagger);
  if (map === "innovation") return innovation(argument(), scope);
  if (map === "average") return writtenAverage(argument(), scope);
  if (map === "ensemble") return ensembleAverage(argument(), scope);
  return hasLetter(name, "\\delta") && group.open === "(" ? makeDelta(argument()) : undefined;
}

/** A name with the bracket after it, where that bracket is its argument. */
function application(name: Name, group: TreeOf<"group">, dagger: boolean, scope: Scope): Meaning | undefined {
  const round = group.open === "(";
  const literal = round ? lookUp(name, scope, literalSuffix(group)) : undefined;
  if (literal) return entryMeaning(literal, name);
  const entry = lookUp(name, scope);
  if (entry?.kind === "template" && entry.parameters.length > 0 && group.open !== "\\{") {
    const [only] = entry.parameters;
    if (entry.parameters.length === 1 && isPlain(only, "t") && isNextTime(group.items[0]!))
      return advance(nameMeaning(name, scope) as Term, scope);
    return call(
      entry,
      group.items.map((item) => termOf(item, withTime(scope))),
      name,
    );
  }
  if (isRemainder(name, entry, group, scope)) return makeRemainder(termOf(group, scope), name.letter === "o");
  const isFree = !entry || (entry.kind === "symbol" && entry.variable.inferred);
  return (
    (isFree ? builtInApplication(name, group, dagger, scope) : undefined) ??
    (round && group.items.length === 1 ? wienerProcess(name, group.items[0], scope) : undefined) ??
    primedCall(name, group, scope) ??
    unknownFunction(name, entry, group, scope) ??
    (round ? atArgument(name, group, scope) : undefined)
  );
}

/** Where nothing declares f, f(x + y) is a product only if the document uses f as a factor and never as a function. */
function unknownFunction(name: Name, entry: Entry | undefined, group: TreeOf<"group">, scope: Scope): Term | undefined {
  const [first, second] = group.items;
  const defined = entry?.kind === "value" && entry.origins && isTerm(entry.meaning);
  const simple = second || first!.kind === "symbol" || first!.kind === "number";
  if (defined && simple && group.open === "(" && !isTime(first!)) throw problem("unexpected-arguments", { name });
  const takes = entry?.kind === "symbol" ? entry.variable.inferred?.takes : undefined;
  const timed = !second && (isPlain(first, "t") || isNextTime(first!) || toLatex(first!) === "0");
  if (!takes || takes === "nothing" || group.open === "\\{" || (group.open === "[" && (second || takes !== "anything")))
    return undefined;
  if (timed && group.open === "(") return undefined;
  const args = group.items.map((item) => termOf(item, withTime(scope)));
  if (takes === "scalars" && !args.every(({ shape }) => isScalar(shape))) return undefined;
  const symbol = entryMeaning(entry!, name) as Term;
  return applied(symbol, args, toLatex(group));
}

interface Item {
  readonly meaning: Meaning;
  /** Brackets, like the identity, show that this is all that a superoperator before it acts on. */
  readonly delimited: boolean;
}

/** A factor with the bracket after it, where the two belong together. */
function pair(head: Tree, next: Tree | undefined, scope: Scope): Meaning | undefined {
  const [name, group] = [baseOf(head), next && baseOf(next)];
  if (!next || group?.kind !== "group" || (head.kind === "power" && isPlainConstant(name, "e"))) return undefined;
  if (name.kind !== "symbol") {
    const timed = atWrittenTime(head, group, scope);
    return timed && withScriptsOf(next, timed, scope);
  }
  const hasDagger = (tree: Tree): boolean =>
    tree.kind === "mark" && tree.mark === "dagger" && tree.base.kind !== "mark";
  const dual = builtInMap(name) === "dissipator" && !lookUp(name, scope) && (hasDagger(head) || hasDagger(next));
  const called = application(name, group, dual, scope);
  if (!called || dual) return called;
  const value = withScriptsOf(next, withScriptsOf(head, called, scope), scope);
  const isInverse = head.kind === "power" && toLatex(head.exponent) === "-1" && group.open === "(";
  if (!isInverse || !isTerm(value) || !isScalar(value.shape)) return value;
  return wrap({ op: "either", note: "inverse-is-reciprocal" }, value);
}

/** Whether the bracket after a factor is its argument. */
export function isApplication(head: Tree, next: Tree, scope: Scope): boolean {
  return pair(head, next, scope) !== undefined;
}

export function isPlainConstant(tree: Tree | undefined, letter: string): boolean {
  return tree?.kind === "symbol" && isUnscripted(tree) && isConstantLetter(tree, letter);
}

function readItems(factors: readonly Tree[], scope: Scope): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < factors.length; at++) {
    const factor = factors[at]!;
    let applied: Meaning | undefined;
    try {
      applied = pair(factor, factors[at + 1], scope);
    } catch (error) {
      if (error instanceof MeaningError) error.span ??= factor.span;
      throw error;
    }
    if (applied) at++;
    const delimited =
      !applied &&
      ((factor.kind === "group" && factor.items.length === 1) ||
        (factor.kind === "symbol" && isIdentity(factor, scope)));
    items.push({ meaning: applied ?? meaningOf(factor, scope), delimited });
  }
  return items;
}

/** Lets a superoperator act on the terms after it. It gives undefined where they hold no operand. */
function act(map: Superoperator, after: readonly (Item & { meaning: Term })[]): Term | undefined {
  const terms = after.map(({ meaning }) => meaning);
  const on = (from: number, to: number): Term =>
    product(...terms.slice(0, from), map.apply(product(...terms.slice(from, to))), ...terms.slice(to));
  if (terms.length === 0) return undefined;
  if (map.greedy)
    return after[0]!.delimited
      ? either("derivative-acts-on-bracket", on(0, 1), () => on(0, terms.length))
      : on(0, terms.length);
  const first = terms.findIndex(({ shape }) => !isScalar(shape));
  if (first < 0) return after[0]!.delimited ? on(0, 1) : undefined;
  let end = first + 1;
  while (end < terms.length && !isSquare(product(...terms.slice(first, end)).shape)) end++;
  const last = terms.findLastIndex(({ shape }) => !isScalar(shape)) + 1;
  const usual = on(first, end);
  return after[first]!.delimited || last <= end
    ? usual
    : either("superoperator-acts-on-first", usual, () => on(first, last));
}

function combine(items: readonly Item[]): Meaning {
  let rest: Item[] = [];
  for (const item of items.toReversed()) {
    const ready = rest.every((other): other is Item & { meaning: Term } => isTerm(other.meaning));
    const result = !isTerm(item.meaning) && ready ? act(item.meaning, rest as (Item & { meaning: Term })[]) : undefined;
    rest = result ? [{ meaning: result, delimited: true }] : [item, ...rest];
  }
  return compose(rest.map(({ meaning }) => meaning));
}

/** The factors before `from` are known to end where their trees do. */
export function productMeaning(written: readonly Tree[], scope: Scope, from = 0): Meaning {
  const [inOrder, reversed] = ordersOfBras(written).map((own) => (): Term => asTerm(productMeaning(own, scope)));
  const joint = inOrder && ifMeaningful(inOrder);
  if (joint) return either("order-of-bras", joint, reversed!);
  const called = withConditionsAsArguments(written);
  const factors =
    from === 0
      ? withKetsJoined(
          withRepeatedAxesSummed(scope.mentioned.hasUnits ? withMicroJoined(called) : called, scope),
          scope,
        )
      : written;
  for (let at = from; at < factors.length; at++) {
    const [first, ...others] = extentsAt(factors, at, scope);
    if (!first) continue;
    const usual = productMeaning(first, scope, at + 1);
    const reading = (own: readonly Tree[]) => (): Term => asTerm(productMeaning(own, scope, at + 1));
    return isTerm(usual) ? either("extent-of-function", usual, ...others.map(reading)) : usual;
  }
  return combine(readItems(factors, scope));
}

/** The factors of a product, with each argument joined to its function. */
export function factorMeanings(tree: Tree, scope: Scope): Meaning[] {
  return readItems(tree.kind === "product" ? tree.factors : [tree], scope).map(({ meaning }) => meaning);
}

export function multiply(meanings: readonly Meaning[]): Meaning {
  return combine(meanings.map((meaning) => ({ meaning, delimited: false })));
}
