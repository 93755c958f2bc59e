// The highest power of √dt that a side writes out. What hides in a definition or in d(…) is not written.
import {
  baseOf,
  childrenOf,
  factorsOf,
  hasLetter,
  symbolsIn,
  toLatex,
  treesIn,
  type Tree,
} from "@qderive/syntax/internal";
import { differentialName, lookUp } from "../elaborate/names.js";
import { builtInMap } from "../elaborate/products.js";
import { isStep } from "../elaborate/time.js";
import { Scope } from "../scope.js";
import type { Link } from "./links.js";

/** The order of a product of increments and finite factors, or undefined for anything with a sum in it. */
function orderOfTerm(tree: Tree, scope: Scope): number | undefined {
  return treesIn(tree).some(({ kind }) => kind === "sum") ? undefined : highest(tree, scope);
}

function highest(tree: Tree, scope: Scope): number {
  const of = (part: Tree): number => highest(part, scope);
  if (tree.kind === "differential") {
    if (isStep(tree)) return 2;
    const name = tree.operand && baseOf(tree.operand);
    if (name?.kind !== "symbol") return 0;
    const entry = lookUp(differentialName(name), scope);
    const own = hasLetter(name, "t") ? 2 : Number(entry?.kind === "symbol" && entry.variable.kind === "wiener");
    return own * (tree.operand!.kind === "power" ? Number(toLatex(tree.operand!.exponent)) || 1 : 1);
  }
  if (tree.kind === "root") return tree.degree ? 0 : (orderOfTerm(tree.radicand, scope) ?? 0) / 2;
  if (tree.kind === "power") {
    const [above, below = 1] = toLatex(tree.exponent).match(/\d+/g)?.map(Number) ?? [];
    const order = orderOfTerm(tree.base, scope);
    return order === undefined ? of(tree.base) : order * (symbolsIn(tree.exponent).length > 0 ? 0 : above! / below);
  }
  if (tree.kind === "fraction" || (tree.kind === "binary" && tree.connective === "/")) {
    const [top, bottom] = childrenOf(tree) as [Tree, Tree];
    const [divisor, ...rest] = factorsOf(bottom);
    // In κ/2 dt the increment multiplies.
    const after = tree.kind === "binary" ? rest.reduce((total, factor) => total + of(factor), 0) : 0;
    return of(top) + after - (orderOfTerm(tree.kind === "binary" ? divisor! : bottom, scope) ?? 0);
  }
  if (tree.kind === "product" || tree.kind === "binary") {
    const [first] = factorsOf(tree);
    if (first!.kind === "symbol" && builtInMap(first!) === "remainder" && !lookUp(first!, scope)) return 0;
    const orders = childrenOf(tree).map((factor) => [orderOfTerm(factor, scope), factor] as const);
    const brackets = orders.flatMap(([order, factor]) => (order === undefined ? [of(factor)] : []));
    return orders.reduce((total, [order]) => total + (order ?? 0), 0) + Math.max(0, ...brackets);
  }
  return tree.kind === "limit" ? 0 : Math.max(0, ...childrenOf(tree).map(of));
}

function isBareProduct(tree: Tree): boolean {
  if (tree.kind === "differential") return true;
  if (tree.kind === "power") return isBareProduct(tree.base);
  return /^(product|group|binary)$/.test(tree.kind) && childrenOf(tree).every(isBareProduct);
}

/** The entries of Itô's table, such as dw dt = dt², write out nothing. */
export function writtenOrder({ left, right }: Link, scope: Scope): number {
  const [a, b] = [left, right].map((side) => (side.kind === "at" ? side.body : side)) as [Tree, Tree];
  const isEntry = (isBareProduct(a) || toLatex(a) === "0") && isBareProduct(b);
  return isEntry ? 0 : highest(b, scope);
}
