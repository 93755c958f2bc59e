// Equations that say what kind of thing a symbol is.
import { nameToLatex, toLatex, type Name, type Span, type Tree } from "@qderive/syntax/internal";
import { peel } from "../meaning/products.js";

export interface Stated {
  /** "commuting" is [a, b] = 0. */
  readonly kind: "boson" | "fermion" | "canonical" | "commuting" | "hermitian" | "unitary" | "wiener" | "poisson";
  readonly names: readonly Name[];
  /** The c of [x, p] = ic, where it is not 1. */
  readonly constant?: string;
  /** Whether it is said of all pairs of a family, with a δ. */
  readonly family?: boolean;
  /** Of its left side. */
  readonly span: Span;
}

/** A symbol with or without a dagger. */
function ladder(tree: Tree | undefined): { name: Name; raised: boolean } | undefined {
  if (tree?.kind === "symbol") return { name: tree, raised: false };
  return tree?.kind === "mark" && tree.mark === "dagger" && tree.base.kind === "symbol"
    ? { name: tree.base, raised: true }
    : undefined;
}

function areAdjoint(first: Tree | undefined, second: Tree | undefined): Name | undefined {
  const [a, b] = [ladder(first), ladder(second)];
  return a && b && a.raised !== b.raised && nameToLatex(a.name) === nameToLatex(b.name) ? a.name : undefined;
}

const identity = String.raw`(\\hat\{)?(\\math(bb|bf)\{[1I]\}|I)\}?`;

function fromBracket(left: Tree & { kind: "group" }, value: string): Omit<Stated, "span"> | undefined {
  const [a, b] = left.items.map(ladder);
  if (!a || !b) return undefined;
  const kind = left.open === "[" ? "boson" : "fermion";
  const ordered = a.raised !== b.raised && (kind === "fermion" || b.raised);
  if (ordered && value === "1" && areAdjoint(left.items[0], left.items[1])) return { kind, names: [a.name] };
  const delta = `\\delta_{${a.name.index}${b.name.index}}`;
  const family = /^[i-n]$/.test(a.name.index) && value.replace(",", "").includes(delta);
  const rest = value.replace(",", "").replace(delta, "");
  if (ordered && family && rest === "" && a.name.stem === b.name.stem) return { kind, names: [a.name], family };
  if (kind === "fermion") return undefined;
  if (value === "0") return { kind: "commuting", names: [a.name, b.name] };
  const constant = { i: "", "i\\hbar": "\\hbar", "i/2": "1/2", "\\frac{i}{2}": "1/2", "2i": "2" }[
    value.replace("\\mathrm{i}", "i")
  ];
  return constant === undefined || a.raised || b.raised
    ? undefined
    : { kind: "canonical", names: [a.name, b.name], constant };
}

function read(left: Tree, right: Tree): Omit<Stated, "span"> | undefined {
  const value = toLatex(right)
    .replace(/\s/g, "")
    .replace(new RegExp(`^${identity}$`), "1")
    .replace(new RegExp(`${identity}$`), "");
  if (left.kind === "group" && left.open !== "(" && left.items.length === 2) return fromBracket(left, value);
  const hermitian = areAdjoint(left, right);
  if (hermitian) return { kind: "hermitian", names: [hermitian] };
  const unitary =
    left.kind === "product" && left.factors.length === 2 ? areAdjoint(left.factors[0], left.factors[1]) : undefined;
  // a†a = 1 says something else of a small letter.
  if (unitary && value === "1" && /^(\\hat\{)?U/.test(unitary.stem)) return { kind: "unitary", names: [unitary] };
  const squared = /^\(?d(.+?)(\(t\))?\)?\^2(\(t\))?$/.exec(toLatex(left))?.[1];
  if (!squared) return undefined;
  const core = [left, ...("factors" in left ? left.factors : [])].map((tree) => peel(tree).core);
  const inner = core
    .map((tree) => (tree.kind === "group" ? tree.items[0]! : tree))
    .map((tree) => (tree.kind === "product" ? tree.factors[0]! : tree));
  const operand = inner
    .map((tree) => (tree.kind === "differential" && tree.operand ? peel(tree.operand).core : tree))
    .find((tree) => tree.kind === "symbol");
  const kind = value === "dt" ? "wiener" : value.replace("(t)", "") === `d${squared}` ? "poisson" : undefined;
  return operand && kind && { kind, names: [{ ...operand, stem: `d${operand.stem}` }] };
}

export function statedBy(left: Tree, right: Tree): Stated | undefined {
  const found = read(left, right);
  return found && { ...found, span: left.span };
}
