import type { Span } from "./source.js";

/** A symbol as written: `\hat{b}_{t}^{(j)}` has the stem `\hat{b}`, the index `t` and the label `(j)`. */
export interface Name {
  readonly stem: string;
  readonly index: string;
  /** Primes, then a superscript that is no exponent. */
  readonly label: string;
}

export type Sign = "+" | "-" | "\\pm" | "\\mp";
export type Mark = "dagger" | "star" | "transpose" | "factorial";
export type Connective =
  "\\cdot" | "\\times" | "\\otimes" | "\\oplus" | "\\circ" | "/" | "\\wedge" | "\\cup" | "\\cap" | "=" | "|";

/** The shapes of a formula. They record what is written; what it means depends on the declarations. */
export type Shape =
  | { readonly kind: "number"; readonly digits: string }
  | ({ readonly kind: "symbol" } & Name)
  | { readonly kind: "sum"; readonly terms: readonly { readonly sign: Sign; readonly value: Tree }[] }
  | { readonly kind: "product"; readonly factors: readonly Tree[] }
  | { readonly kind: "binary"; readonly connective: Connective; readonly left: Tree; readonly right: Tree }
  | { readonly kind: "fraction"; readonly numerator: Tree; readonly denominator: Tree }
  | { readonly kind: "root"; readonly radicand: Tree; readonly degree?: Tree }
  | { readonly kind: "power"; readonly base: Tree; readonly exponent: Tree }
  | { readonly kind: "mark"; readonly mark: Mark; readonly base: Tree }
  | { readonly kind: "indexed"; readonly base: Tree; readonly index: string }
  | { readonly kind: "accent"; readonly accent: string; readonly base: Tree }
  | { readonly kind: "group"; readonly open: "(" | "[" | "\\{"; readonly items: readonly Tree[] }
  | { readonly kind: "mean" | "modulus" | "norm"; readonly body: Tree }
  | { readonly kind: "ket" | "bra"; readonly labels: readonly Tree[]; readonly index: string }
  | { readonly kind: "braket"; readonly bra: Tree; readonly middle?: Tree; readonly ket: Tree }
  | {
      readonly kind: "call";
      readonly name: string;
      readonly index: string;
      readonly power?: Tree;
      readonly argument: Tree;
    }
  | { readonly kind: "matrix"; readonly rows: readonly (readonly Tree[])[] }
  | { readonly kind: "cases"; readonly rows: readonly { readonly value: Tree; readonly condition: string }[] }
  | {
      readonly kind: "big";
      readonly operator: string;
      /** The summation index, where the lower bound is written `k = 1`. */
      readonly variable?: Tree;
      /** How the index stands to `lower`, where that is not =, as in `j \neq k`. */
      readonly relation?: string;
      /** A group for `k = 1, 2`. */
      readonly lower?: Tree;
      readonly upper?: Tree;
      readonly body: Tree;
    }
  | {
      readonly kind: "limit";
      readonly variable: Tree;
      readonly target: Tree;
      readonly side: "" | "+" | "-";
      readonly body: Tree;
    }
  | {
      readonly kind: "differential";
      readonly partial: boolean;
      readonly order: number;
      readonly index: string;
      readonly operand?: Tree;
    }
  | {
      readonly kind: "at";
      readonly body: Tree;
      readonly bindings: readonly { readonly name?: Tree; readonly value: Tree }[];
    }
  | { readonly kind: "conjugate" };

/** A formula, with the place that each part came from. */
export type Tree = Shape & { readonly span: Span };
export type TreeOf<Kind extends Tree["kind"]> = Tree & { readonly kind: Kind };

/** `A = B \le C` has three sides and two relations. A bare expression has one side. */
export interface Statement<Side = Tree> {
  readonly sides: readonly Side[];
  readonly relations: readonly string[];
  /** A closing remark such as `\forall t`, as LaTeX. */
  readonly qualifier?: string;
  readonly span: Span;
}

/** The trees directly inside a tree, in reading order. */
export function childrenOf(tree: Tree): Tree[] {
  const found: Tree[] = [];
  const visit = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return;
    if ("kind" in value) found.push(value as Tree);
    else Object.values(value).forEach(visit);
  };
  if (tree.kind === "symbol" || tree.kind === "number") return found;
  for (const key in tree) if (key !== "span") visit(tree[key as keyof Tree]);
  return found;
}

export function factorsOf(tree: Tree): readonly Tree[] {
  return tree.kind === "product" ? tree.factors : [tree];
}

/** A tree and all the trees inside it, in reading order. */
export function treesIn(tree: Tree): Tree[] {
  const found: Tree[] = [];
  const visit = (part: Tree): void => {
    found.push(part);
    childrenOf(part).forEach(visit);
  };
  visit(tree);
  return found;
}

/** Rebuilds a tree, taking what `replace` gives wherever it gives something. Parts that do not change are shared. */
export function rewriteTree(tree: Tree, replace: (part: Tree) => Tree | undefined): Tree {
  const visit = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    const fresh = "kind" in value ? replace(value as Tree) : undefined;
    if (fresh) return fresh;
    const entries = Object.entries(value).map(([key, own]) => [key, key === "span" ? own : visit(own)] as const);
    if (entries.every(([key, own]) => own === (value as Record<string, unknown>)[key])) return value;
    return Array.isArray(value) ? entries.map(([, own]) => own) : Object.fromEntries(entries);
  };
  return visit(tree) as Tree;
}
