// Things written side by side: which are factors, which are arguments, and what a superoperator acts on.
import { toLatex, type Name, type Tree, type TreeOf } from "@qderive/syntax/internal";
import { averageUnder } from "./binders.js";
import { either, makeDelta, makeRemainder, number, product } from "./build.js";
import { advance, atTime, ensembleAverage, isNextTime, isStep, stepAverage } from "./calculus.js";
import { marked, meaningOf, termOf } from "./elaborate.js";
import { raised, steadyMatrix } from "./functions.js";
import { entryMeaning, findMeaning, isIdentity, isNamed, lookUp, nameMeaning, show, withTime } from "./names.js";
import { isTerm, type Entry, type Meaning, type Scope, type Superoperator } from "./scope.js";
import { isScalar, isSquare } from "./shape.js";
import { compose, dissipator, innovation } from "./superoperators.js";
import { call } from "./templates.js";
import { holdsIncrement, makeTerm, MeaningError, type Term } from "./term.js";

/** A tree without its outer marks and powers, and the way to put them back on a meaning. */
export function peel(tree: Tree): { core: Tree; rewrap: (meaning: Meaning, scope: Scope) => Meaning } {
  if (tree.kind !== "mark" && tree.kind !== "power") return { core: tree, rewrap: (meaning) => meaning };
  const { core, rewrap } = peel(tree.base);
  return {
    core,
    rewrap: (meaning, scope) =>
      tree.kind === "mark"
        ? marked(rewrap(meaning, scope), tree.mark)
        : raised(rewrap(meaning, scope), tree.exponent, scope),
  };
}

/** Tells apart definitions such as R(t + dt) and U(t, t + dt), whose arguments are no parameters. */
export function literalSuffix({ items }: TreeOf<"group">): string {
  return `(${items.map(toLatex).join().replace(/\s/g, "")})`;
}

function isTime(tree: Tree): boolean {
  return tree.kind === "symbol" && tree.stem === "t";
}

/** X(t), X(t + dt), X(t₀) or X(0), where X takes no parameters. */
function timedMeaning(name: Name, { items: [written, extra] }: TreeOf<"group">, scope: Scope): Term | undefined {
  const time =
    written!.kind === "binary" && written!.connective === "=" && isTime(written!.left) ? written!.right : written;
  if (extra || !(isTime(time!) || isNextTime(time!) || time!.kind === "number" || time!.kind === "symbol"))
    return undefined;
  const meaning = findMeaning(name, scope);
  if (!meaning || !isTerm(meaning) || meaning.free.size === 0) return undefined;
  if (isNextTime(time!)) return advance(meaning, scope);
  if (isNamed(time, "t") && holdsIncrement(meaning)) return meaning;
  if (isTime(time!) || (time!.kind === "number" && time!.digits === "0"))
    return atTime(meaning, termOf(time!, withTime(scope)), scope);
  if (isScalar(meaning.shape) || !isScalar(termOf(time!, scope).shape)) return undefined;
  throw new MeaningError(
    `${show(name)}(…) may be a function or a product; define the function, or write the scalar first`,
  );
}

/** A name with the bracket after it, where that bracket is its argument. */
function application(name: Name, group: TreeOf<"group">, dagger: boolean, scope: Scope): Meaning | undefined {
  const argument = (): Term => termOf(group, scope);
  const round = group.open === "(";
  const literal = round ? lookUp(name, scope, literalSuffix(group)) : undefined;
  if (literal) return entryMeaning(literal, name);
  const entry = lookUp(name, scope);
  if (entry?.kind === "template" && entry.parameters.length > 0 && group.open !== "\\{") {
    const [only] = entry.parameters;
    if (entry.parameters.length === 1 && isNamed(only, "t") && isNextTime(group.items[0]!))
      return advance(nameMeaning(name, scope) as Term, scope);
    return call(
      entry,
      group.items.map((item) => termOf(item, withTime(scope))),
      name,
    );
  }
  const bare = name.index === "" && name.label === "";
  if (
    round &&
    bare &&
    (name.stem === "\\mathcal{O}"
      ? !entry
      : /^[Oo]$/.test(name.stem) &&
        (!entry ||
          isStep(group.items[0]) ||
          (!scope.exact(name) &&
            !isTime(group.items[0]!) &&
            !isNextTime(group.items[0]!) &&
            holdsIncrement(argument()))))
  ) {
    return makeRemainder(argument(), name.stem === "o");
  }
  if ((!entry || (entry.kind === "symbol" && entry.variable.inferred)) && name.label === "") {
    if (name.stem === "\\mathcal{D}" && bare) return dissipator(argument(), dagger);
    if (name.stem === "\\delta" && bare && round) return makeDelta(argument());
    if (/^\\mathrm\{(lyapunov|riccati)\}$/.test(name.stem))
      return steadyMatrix(
        name.stem.includes("riccati"),
        group.items.map((item) => termOf(item, scope)),
      );
    if (name.stem === "\\mathcal{H}" && bare) return innovation(argument(), scope);
    if (name.stem === "\\mathbb{E}")
      return name.index ? averageUnder(name.index, argument(), scope) : stepAverage(argument(), scope);
    if (name.stem === "\\mathbb{M}" && bare) return ensembleAverage(argument(), scope);
  }
  return unknownFunction(name, entry, group, scope) ?? (round ? timedMeaning(name, group, scope) : undefined);
}

/** Where nothing declares f, f(x + y) is a product only if the document uses f as a factor and never as a function. */
function unknownFunction(name: Name, entry: Entry | undefined, group: TreeOf<"group">, scope: Scope): Term | undefined {
  const [first, second] = group.items;
  const defined = entry?.kind === "value" && entry.origins && isTerm(entry.meaning);
  const simple = second || first!.kind === "symbol" || first!.kind === "number";
  if (defined && simple && group.open === "(" && !isTime(first!))
    throw new MeaningError(`${show(name)} was defined without arguments, and is given some here`);
  const takes = entry?.kind === "symbol" ? entry.variable.inferred?.takes : undefined;
  const timed = !second && (isNamed(first, "t") || isNextTime(first!) || toLatex(first!) === "0");
  if (!takes || takes === "nothing" || group.open === "\\{" || (group.open === "[" && (second || takes !== "anything")))
    return undefined;
  if (timed && group.open === "(") return undefined;
  const args = group.items.map((item) => termOf(item, withTime(scope)));
  if (takes === "scalars" && !args.every(({ shape }) => isScalar(shape))) return undefined;
  const symbol = entryMeaning(entry!, name) as Term;
  return makeTerm({ op: "applied", text: toLatex(group) }, [symbol, ...args], symbol.shape);
}

interface Item {
  readonly meaning: Meaning;
  /** Brackets, like the identity, show that this is all that a superoperator before it acts on. */
  readonly delimited: boolean;
}

function pair(head: Tree, next: Tree | undefined, scope: Scope): Meaning | undefined {
  const [outer, inner] = [peel(head), next && peel(next)];
  if (inner?.core.kind !== "group" || (head.kind === "power" && isNamed(outer.core, "e", "\\mathrm{e}")))
    return undefined;
  const [time, extra] = inner.core.items;
  if (outer.core.kind !== "symbol") {
    // ⟨A⟩(t) and dρ(t) are just ⟨A⟩ and dρ.
    const timed =
      ["differential", "mean", "indexed"].includes(head.kind) &&
      inner.core.open === "(" &&
      !extra &&
      isNamed(time, "t") &&
      !isStep(head);
    const initial = head.kind === "mean" && inner.core.open === "(" && !extra && toLatex(time!) === "0";
    if (initial) return inner.rewrap(atTime(termOf(head, scope), number(0), scope), scope);
    return timed ? inner.rewrap(meaningOf(head, scope), scope) : undefined;
  }
  const isDual = (tree: Tree | undefined): boolean =>
    outer.core.kind === "symbol" &&
    outer.core.stem === "\\mathcal{D}" &&
    tree?.kind === "mark" &&
    tree.mark === "dagger" &&
    tree.base.kind !== "mark";
  const dual = !lookUp(outer.core, scope) && (isDual(head) || isDual(next));
  const applied = application(outer.core, inner.core, dual, scope);
  return !applied || dual ? applied : inner.rewrap(outer.rewrap(applied, scope), scope);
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
      ? either("a derivative acts on the bracket after it", on(0, 1), () => on(0, terms.length))
      : on(0, terms.length);
  const first = terms.findIndex(({ shape }) => !isScalar(shape));
  if (first < 0) return after[0]!.delimited ? on(0, 1) : undefined;
  let end = first + 1;
  while (end < terms.length && !isSquare(product(...terms.slice(first, end)).shape)) end++;
  const last = terms.findLastIndex(({ shape }) => !isScalar(shape)) + 1;
  const usual = on(first, end);
  return after[first]!.delimited || last <= end
    ? usual
    : either("a superoperator acts on the first operator after it", usual, () => on(first, last));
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

export function productMeaning(factors: readonly Tree[], scope: Scope): Meaning {
  return combine(readItems(factors, scope));
}

/** The factors of a product, with each argument joined to its function. */
export function factorMeanings(tree: Tree, scope: Scope): Meaning[] {
  return readItems(tree.kind === "product" ? tree.factors : [tree], scope).map(({ meaning }) => meaning);
}

export function multiply(meanings: readonly Meaning[]): Meaning {
  return combine(meanings.map((meaning) => ({ meaning, delimited: false })));
}
