// How far a function reaches where no brackets say so: cos ω(t − s), cos θ σₓ, Re z e^{iθ}, Tr(A + B)ρ.
// And how far back an evaluation bar does.
import { baseOf, factorsOf, toLatex, treesIn, type Tree, type TreeOf } from "@qderive/syntax/internal";
import { MeaningError } from "../problem.js";
import { isTerm, Scope } from "../scope.js";
import { isScalar } from "../terms/shape.js";
import { holdsIncrement } from "../terms/term.js";
import { isTime, isTimeLike } from "./arguments.js";
import { meaningOf } from "./elaborate.js";
import { isApplication } from "./products.js";
import { mentions } from "./sums.js";

type Call = TreeOf<"call">;

function joined(factors: readonly Tree[]): Tree {
  const span = { ...factors[0]!.span, end: factors.at(-1)!.span.end };
  return factors.length === 1 ? factors[0]! : { kind: "product", factors, span };
}

function bracketed(tree: Tree): Tree {
  return { kind: "group", open: "(", items: [tree], span: tree.span };
}

function hasBareArgument(tree: Tree): boolean {
  return tree.kind === "call" && tree.argument.kind !== "group" && tree.argument.kind !== "matrix";
}

/** Whether factors make a finite scalar. Those that have no meaning by themselves do not. */
function areNumbers(factors: readonly Tree[], scope: Scope): boolean {
  try {
    const meaning = meaningOf(joined(factors), scope);
    return isTerm(meaning) && isScalar(meaning.shape) && !holdsIncrement(meaning);
  } catch (error) {
    if (error instanceof MeaningError && !error.missing) return false;
    throw error;
  }
}

/** How many of the factors a bare argument usually takes. It leaves out operators and increments, as in cos θ σₓ. */
function usualLength({ name }: Call, inside: readonly Tree[], after: readonly Tree[], scope: Scope): number {
  const [last, next] = [inside.at(-1)!, after[0]];
  const isApplied =
    next?.kind === "group" &&
    baseOf(last).kind === "symbol" &&
    ((next.items.length === 1 && isTimeLike(next.items[0]!)) || isApplication(last, next, scope));
  const all = isApplied ? [...inside, next] : inside;
  if (name === "Tr" || name === "det" || name === "exp" || name === "diag") return all.length;
  const ends = [...all.keys()].map((at) => at + 1).filter((end) => all[end]?.kind !== "group");
  const cut = ends.findLast((end) => areNumbers(all.slice(0, end), scope));
  // The 2 of cos 2A is no argument by itself.
  return cut === undefined || (cut === 1 && all[0]!.kind === "number") ? all.length : cut;
}

/** The ways to read the function among `factors` at `at`, the usual one first. There are none if it has one way only. */
function callExtents(call: Call, before: readonly Tree[], after: readonly Tree[], scope: Scope): Tree[][] {
  const inside = factorsOf(call.argument);
  const all = [...inside, ...after];
  const taking = (count: number): Tree[] => [
    ...before,
    { ...call, argument: bracketed(joined(all.slice(0, count))) },
    ...all.slice(count),
  ];
  const stop = after.findIndex(({ kind }) => kind === "call" || kind === "differential" || kind === "big");
  const longest = inside.length + (stop < 0 ? after.length : stop);
  if (!hasBareArgument(call))
    return call.name === "Tr" && longest > 1 ? [[...before, call, ...after], taking(longest)] : [];
  const usual = usualLength(call, inside, after, scope);
  // Nobody means (cos ω) t or (cos 2) x.
  const mayEnd = (count: number): boolean =>
    !(count === 1 && all[0]!.kind === "number" && call.name !== "ln") && !(all[count] && isTime(all[count]));
  const others = Array.from({ length: longest }, (_, at) => at + 1).filter((own) => own !== usual && mayEnd(own));
  return [usual, ...others].map(taking);
}

/** Π_k a_k Π_j b_j is the product of two products, unless the second holds the index of the first. */
function productExtents(outer: TreeOf<"big">, before: readonly Tree[], after: readonly Tree[]): Tree[][] {
  const inside = factorsOf(outer.body);
  const index = outer.variable && toLatex(outer.variable);
  const end = inside.findLastIndex((factor) => index !== undefined && mentions(index, factor)) + 1;
  if (end === 0 || end === inside.length) return [];
  const narrow = [
    ...before,
    bracketed({ ...outer, body: joined(inside.slice(0, end)) }),
    ...inside.slice(end),
    ...after,
  ];
  const wide = [...before, bracketed({ ...outer, body: bracketed(outer.body) }), ...after];
  return inside[end]!.kind === "big" ? [narrow, wide] : [wide, narrow];
}

/** The factors with brackets put around what the one at `at` acts on: the usual way first, and then the others. */
export function extentsAt(factors: readonly Tree[], at: number, scope: Scope): Tree[][] {
  const [head, before, after] = [factors[at]!, factors.slice(0, at), factors.slice(at + 1)];
  if (head.kind === "call") return callExtents(head, before, after, scope);
  return head.kind === "big" && head.operator === "\\prod" ? productExtents(head, before, after) : [];
}

/** Whether a tree has extents of its own, with no factor beside it. */
export function isOpenEnded(tree: Tree): boolean {
  if (hasBareArgument(tree)) return true;
  return tree.kind === "big" && tree.operator === "\\prod" && productExtents(tree, [], []).length > 0;
}

/** sin x/2 as sin(x/2), where the numerator ends in a bare argument. */
export function withDivisorInside({ left, right, span }: TreeOf<"binary">): Tree | undefined {
  const factors = factorsOf(left);
  const last = factors.at(-1)!;
  if (last.kind !== "call" || !hasBareArgument(last)) return undefined;
  const argument = bracketed({ kind: "binary", connective: "/", left: last.argument, right, span });
  return joined(factors.with(-1, { ...last, argument }));
}

/** The evaluation bar that a term ends in, unless a `\left.` says where its reach begins. */
function openBar(term: Tree): TreeOf<"at"> | undefined {
  const bar = term.kind === "power" ? term.base : term;
  return bar.kind === "at" && bar.span.start === bar.body.span.start && bar.span.end > bar.body.span.end
    ? bar
    : undefined;
}

/** The other ways to read an open bar: x + x²|ₓ₌₁ as (x + x²)|ₓ₌₁, and x f′(x)|ₓ₌₀ as x (f′(x)|ₓ₌₀). */
export function barExtents(tree: Tree): Tree[] {
  const isBound = ({ bindings }: TreeOf<"at">, part: Tree): boolean =>
    bindings.some(({ name }) => name && mentions(toLatex(name), part));
  const over = (term: Tree, bar: TreeOf<"at">, body: Tree): Tree => {
    const closed = { ...bar, body: bracketed(body), span: body.span };
    return term.kind === "power" ? { ...term, base: closed } : closed;
  };
  if (tree.kind === "sum")
    return tree.terms.flatMap(({ sign, value }, at) => {
      const [bar, before] = [openBar(value), tree.terms.slice(0, at)];
      if (!bar || !before.some((term) => !openBar(term.value) && isBound(bar, term.value))) return [];
      const whole = over(value, bar, { ...tree, terms: [...before, { sign, value: bar.body }] });
      return [{ ...tree, terms: [{ sign: "+" as const, value: whole }, ...tree.terms.slice(at + 1)] }];
    });
  const bar = openBar(tree);
  const factors = bar ? factorsOf(bar.body) : [];
  return factors.flatMap((factor, at) => {
    const before = factors.slice(0, at);
    const isCoefficient = !before.flatMap(treesIn).some(({ kind }) => kind === "differential");
    return factor.kind !== "group" && isCoefficient && before.some((own) => isBound(bar!, own))
      ? [joined([...before, over(tree, bar!, joined(factors.slice(at)))])]
      : [];
  });
}

/** Tr(A + B)² as the trace of the square. */
export function withExponentInside(tree: TreeOf<"power">): Tree | undefined {
  const { base } = tree;
  if (base.kind !== "call" || base.argument.kind !== "group" || base.power) return undefined;
  return { ...base, argument: bracketed({ ...tree, base: base.argument }) };
}
