// A bracket after a symbol that was not defined with parameters: its argument, or a factor.
import {
  baseOf,
  childrenOf,
  hasLetter,
  isPlain,
  nameToLatex,
  scriptOf,
  symbolsIn,
  toLatex,
  treesIn,
  type Name,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { problem } from "../problem.js";
import { asTerm, isTerm, Scope, withoutHat, type Meaning, type Usage } from "../scope.js";
import { derivativeAlong, either, product, sum, wrap } from "../terms/build.js";
import { isScalar, isSquare } from "../terms/shape.js";
import { holdsIncrement, makeTerm, type Term } from "../terms/term.js";
import { checkedOrder } from "./calculus.js";
import { meaningOf, termOf } from "./elaborate.js";
import { entryMeaning, findMeaning, lookUp, timeVariable, withTime } from "./names.js";
import { call } from "./templates.js";
import { advance, atTime, isNextTime, isStep, isSymbol, movesInTime } from "./time.js";

type Group = TreeOf<"group">;

/** P(a|b, c) as a function of a, b and c. It is another function than the P of P(a, b, c), so its name gets a label. */
export function withConditionsAsArguments(factors: readonly Tree[]): readonly Tree[] {
  const isBar = (item: Tree): item is TreeOf<"binary"> => item.kind === "binary" && item.connective === "|";
  const barIn = (at: number): number => {
    const group = factors[at];
    return factors[at - 1]?.kind === "symbol" && group?.kind === "group" && group.open === "("
      ? group.items.findIndex(isBar)
      : -1;
  };
  return factors.map((factor, at) => {
    if (factor.kind === "symbol" && barIn(at + 1) >= 0)
      return { ...factor, label: scriptOf("(", ...factor.label.atoms, `${barIn(at + 1) + 1}`, "|", ")") };
    if (factor.kind !== "group" || barIn(at) < 0) return factor;
    return { ...factor, items: factor.items.flatMap((item) => (isBar(item) ? [item.left, item.right] : [item])) };
  });
}

export function isTime(tree: Tree): boolean {
  return tree.kind === "symbol" && hasLetter(tree, "t");
}

function isZeroTree(tree: Tree): boolean {
  return tree.kind === "number" && tree.digits === "0";
}

/** A single symbol or 0. Nobody puts brackets round one of these to multiply by it. */
function isSimple(tree: Tree): boolean {
  return tree.kind === "symbol" || isZeroTree(tree);
}

/** Whether one of its terms is a time or a multiple of one, as in t + τ, 2t and t − L/c. */
export function isTimeLike(tree: Tree): boolean {
  const terms = tree.kind === "sum" ? tree.terms.map(({ value }) => value) : [tree];
  return terms.some((term) => {
    const [only, other] = symbolsIn(term);
    const isMultiple = treesIn(term).every(({ kind }) => /^(symbol|number|product|fraction|binary)$/.test(kind));
    return only !== undefined && !other && isMultiple && hasLetter(only, "t", "\\tau");
  });
}

/** Sums and multiples of symbols, without a term that is a plain number. */
function isCombination(tree: Tree): boolean {
  const isPlainNumber = (part: Tree): boolean =>
    part.kind === "sum" && part.terms.some(({ value }) => value.kind === "number");
  return treesIn(tree).every((part) => /^(symbol|number|product|sum)$/.test(part.kind) && !isPlainNumber(part));
}

function keyOf(name: Name): string {
  return nameToLatex(withoutHat(name));
}

export function usageIn(trees: readonly Tree[]): Map<string, Usage> {
  const usage = new Map<string, Usage>();
  const visit = (tree: Tree, inExponent: boolean, next?: Tree): void => {
    if (tree.kind === "product") return tree.factors.forEach((own, at) => visit(own, inExponent, tree.factors[at + 1]));
    if (tree.kind === "mark") return visit(tree.base, inExponent, next);
    if (tree.kind === "power") {
      visit(tree.base, inExponent, next);
      return visit(tree.exponent, true);
    }
    if (tree.kind !== "symbol")
      return childrenOf(tree).forEach((own) => visit(own, inExponent || (tree.kind === "call" && tree.name === "exp")));
    const own = usage.get(keyOf(tree)) ?? { brackets: new Set() };
    usage.set(keyOf(tree), own);
    const group = next && baseOf(next);
    if (group?.kind !== "group" || group.open !== "(") return void (own.bare = true);
    own.brackets.add(toLatex(group));
    own.called ||= group.items.every(isSimple);
    own.inExponent ||= inExponent;
  };
  for (const tree of trees) visit(tree, false);
  return usage;
}

/** Whether a bracket that holds more than a symbol is more likely an argument than a factor. */
function isArgument(content: Tree, name: Name, meaning: Term, scope: Scope): boolean {
  const { called, bare, inExponent, brackets } = scope.mentioned.usage.get(keyOf(name)) ?? {};
  const moves = meaning.op === "variable" && movesInTime(meaning.variable, scope);
  const isOperator = !isScalar(meaning.shape) && !inExponent;
  if (isTimeLike(content)) return Boolean(called || moves || isOperator);
  if (called && !moves && !bare) return true;
  return isCombination(content) && isOperator && !bare && (brackets?.size ?? 0) > 1;
}

/** A function about which nothing is known. Of an operator it is an operator. */
export function applied(symbol: Term, args: readonly Term[], text: string): Term {
  const operators = isScalar(symbol.shape) ? args.filter(({ shape }) => isSquare(shape) && !shape.array) : [];
  return makeTerm({ op: "applied", text }, [symbol, ...args], sum(symbol, ...operators).shape);
}

/** f′(x), where f is a function and f′ has no meaning of its own. */
export function primedCall(name: Name, group: Group, scope: Scope): Term | undefined {
  const plain = { ...name, primes: 0 };
  const entry =
    name.primes > 0 && group.open === "(" && group.items.length === 1 && !lookUp(name, scope) && lookUp(plain, scope);
  const isDefined = entry && entry.kind === "template" && entry.parameters.length === 1 && !entry.operand;
  const isUnknown =
    entry &&
    entry.kind === "symbol" &&
    (scope.facts.functions.includes(entry.variable) || scope.mentioned.usage.get(keyOf(plain))?.called);
  if (!isDefined && !isUnknown) return undefined;
  const valueAt = (x: Term): Term =>
    asTerm(isDefined ? call(entry, [x], plain) : applied(asTerm(entryMeaning(entry, plain)), [x], toLatex(group)));
  const slope = (order: number, x: Term): Term =>
    order === 0 ? valueAt(x) : derivativeAlong((h) => slope(order - 1, sum(x, h)));
  return wrap(
    { op: "either", note: "prime-is-derivative" },
    slope(checkedOrder(name.primes), termOf(group, withTime(scope))),
  );
}

/** The t₀ of X(t₀) and of X(t = t₀). */
function contentOf({ items: [only] }: Group): Tree {
  return only!.kind === "binary" && only!.connective === "=" && isTime(only!.left) ? only!.right : only!;
}

/** X(t), X(t + dt), X(t + τ), f(x) or f(x, y). Undefined where the bracket is a factor. */
export function atArgument(name: Name, group: Group, scope: Scope): Term | undefined {
  const meaning = findMeaning(name, scope);
  if (!meaning || !isTerm(meaning) || meaning.free.size === 0) return undefined;
  const isFunction = meaning.op === "variable" && scope.facts.functions.includes(meaning.variable);
  const ofOperator =
    group.items[0]!.kind === "symbol" &&
    isScalar(meaning.shape) &&
    isSymbol(meaning) &&
    !isScalar(termOf(group.items[0]!, withTime(scope)).shape);
  if (group.items.length > 1 || isFunction || ofOperator) {
    if (!isFunction && !group.items.every(isSimple)) return undefined;
    if (!isSymbol(meaning)) throw problem("unexpected-arguments", { name });
    const args = group.items.map((item) => termOf(item, withTime(scope)));
    const value = applied(meaning, args, toLatex(group));
    return isFunction || !ofOperator ? value : either("bracket-is-argument", value, () => product(meaning, ...args));
  }
  const content = contentOf(group);
  if (isNextTime(content)) return advance(meaning, scope);
  if (isPlain(content, "t") && holdsIncrement(meaning)) return meaning;
  const isStated = content !== group.items[0] || isTime(content) || isZeroTree(content);
  const isSingle = content.kind === "symbol" || content.kind === "number";
  if (!isStated && !isSingle && !isArgument(content, name, meaning, scope)) return undefined;
  const argument = termOf(content, withTime(scope));
  if (!isScalar(argument.shape)) return undefined;
  if (holdsIncrement(meaning)) throw problem("increment-at-other-time");
  if (isStated) return atTime(meaning, argument, scope);
  const takesTime = [...meaning.free].some((own) => own === timeVariable(scope) || movesInTime(own, scope));
  if (!takesTime && !isSymbol(meaning) && !isSingle && !isTimeLike(content)) return undefined;
  if (!takesTime && isSingle && ((!isSymbol(meaning) && isScalar(meaning.shape)) || content.kind === "number"))
    throw problem("function-or-product", { name });
  return either("bracket-is-argument", atTime(meaning, argument, scope), () => product(meaning, argument));
}

/** ⟨A⟩(t), (AB)(t) and dρ(t): a time after something that is no name. */
export function atWrittenTime(head: Tree, group: Group, scope: Scope): Meaning | undefined {
  if (group.open !== "(" || group.items.length > 1 || isStep(head)) return undefined;
  const content = contentOf(group);
  if (head.kind === "differential") {
    if (!head.operand) return undefined;
    if (isPlain(content, "t")) return meaningOf(head, scope);
    if (isSimple(content) || isTimeLike(content)) throw problem("increment-at-other-time");
    return undefined;
  }
  const { kind } = baseOf(head);
  const isValue = kind === "mean" || kind === "indexed" || kind === "braket" || kind === "accent";
  const holdsTime = isValue ? isSimple(content) || isTimeLike(content) : isTime(content) || isZeroTree(content);
  if (!holdsTime || !(isValue || kind === "group" || kind === "ket" || kind === "bra")) return undefined;
  const meaning = meaningOf(head, scope);
  if (!isTerm(meaning) || meaning.free.size === 0) return undefined;
  if (isNextTime(content)) return advance(meaning, scope);
  const time = termOf(content, withTime(scope));
  if (!isScalar(time.shape)) return undefined;
  const value = atTime(meaning, time, scope);
  return isTime(content) ? value : either("bracket-is-argument", value, () => product(meaning, time));
}
