import type { FunctionName } from "./functions.js";
import { isUnscripted, hasLetter, plainName, type Name } from "./name.js";
import type { Script } from "./script.js";
import type { Span } from "./source.js";

export type Sign = "+" | "-" | "\\pm" | "\\mp";
export type Mark = "dagger" | "star" | "transpose" | "factorial" | "degree" | "percent";
export type Connective =
  "\\cdot" | "\\times" | "\\otimes" | "\\oplus" | "\\circ" | "/" | "\\wedge" | "\\cup" | "\\cap" | "=" | "|";

/** What an opaque part of a formula is. */
export type Notation =
  | "symbol"
  | "operation"
  | "relation"
  | "list"
  | "brackets"
  | "words"
  | "number"
  | "script"
  | "decoration"
  | "label"
  | "range"
  | "order"
  | "array"
  | "bare-operator"
  | "missing-side";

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
  | { readonly kind: "indexed"; readonly base: Tree; readonly index: Script }
  | { readonly kind: "accent"; readonly accent: string; readonly base: Tree }
  | { readonly kind: "group"; readonly open: "(" | "[" | "\\{"; readonly items: readonly Tree[] }
  | { readonly kind: "mean" | "modulus" | "norm"; readonly body: Tree }
  | { readonly kind: "ket" | "bra"; readonly labels: readonly Tree[]; readonly index: Script }
  | { readonly kind: "braket"; readonly bra: Tree; readonly middle?: Tree; readonly ket: Tree }
  | {
      readonly kind: "call";
      readonly name: FunctionName;
      readonly index: Script;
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
      /** What else stands under the sign, as the `k \neq 2` of `k = 1, k \neq 2`. Each is an opaque relation. */
      readonly conditions?: readonly Tree[];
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
      readonly index: Script;
      readonly operand?: Tree;
    }
  | {
      readonly kind: "at";
      readonly body: Tree;
      readonly bindings: readonly { readonly name?: Tree; readonly value: Tree }[];
    }
  | { readonly kind: "conjugate" }
  /** Sound notation that has no meaning here. Its pieces are LaTeX, and the formulas between that. */
  | { readonly kind: "opaque"; readonly notation: Notation; readonly pieces: readonly (string | Tree)[] };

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

export function symbolTree(letter: string, span: Span): TreeOf<"symbol"> {
  return { kind: "symbol", ...plainName(letter), span };
}

/** Whether a tree is one of these letters, with no font, accent or script. */
export function isPlain(tree: Tree | undefined, ...letters: readonly string[]): boolean {
  return tree?.kind === "symbol" && hasLetter(tree, ...letters) && isUnscripted(tree);
}

/** Whether a tree is a number in degrees or in percent. */
export function isScaled(tree: Tree): boolean {
  return tree.kind === "mark" && (tree.mark === "degree" || tree.mark === "percent");
}

/** The tree with `change` applied to each tree directly inside it, in reading order. */
function mapChildren(tree: Tree, change: (child: Tree) => Tree): Tree {
  const optional = <Key extends string>(key: Key, child: Tree | undefined): Partial<Record<Key, Tree>> =>
    (child ? { [key]: change(child) } : {}) as Partial<Record<Key, Tree>>;
  const each = (children: readonly Tree[]): Tree[] => children.map((child) => change(child));
  switch (tree.kind) {
    case "number":
    case "symbol":
    case "conjugate":
      return tree;
    case "sum":
      return { ...tree, terms: tree.terms.map(({ sign, value }) => ({ sign, value: change(value) })) };
    case "product":
      return { ...tree, factors: each(tree.factors) };
    case "binary":
      return { ...tree, left: change(tree.left), right: change(tree.right) };
    case "fraction":
      return { ...tree, numerator: change(tree.numerator), denominator: change(tree.denominator) };
    case "root":
      return { ...tree, radicand: change(tree.radicand), ...optional("degree", tree.degree) };
    case "power":
      return { ...tree, base: change(tree.base), exponent: change(tree.exponent) };
    case "mark":
    case "indexed":
    case "accent":
      return { ...tree, base: change(tree.base) };
    case "group":
      return { ...tree, items: each(tree.items) };
    case "mean":
    case "modulus":
    case "norm":
      return { ...tree, body: change(tree.body) };
    case "ket":
    case "bra":
      return { ...tree, labels: each(tree.labels) };
    case "braket":
      return { ...tree, bra: change(tree.bra), ...optional("middle", tree.middle), ket: change(tree.ket) };
    case "call":
      return { ...tree, ...optional("power", tree.power), argument: change(tree.argument) };
    case "matrix":
      return { ...tree, rows: tree.rows.map(each) };
    case "cases":
      return { ...tree, rows: tree.rows.map((row) => ({ ...row, value: change(row.value) })) };
    case "big":
      return {
        ...tree,
        ...optional("variable", tree.variable),
        ...optional("lower", tree.lower),
        ...(tree.conditions && { conditions: each(tree.conditions) }),
        ...optional("upper", tree.upper),
        body: change(tree.body),
      };
    case "limit":
      return { ...tree, variable: change(tree.variable), target: change(tree.target), body: change(tree.body) };
    case "differential":
      return { ...tree, ...optional("operand", tree.operand) };
    case "opaque":
      return { ...tree, pieces: tree.pieces.map((piece) => (typeof piece === "string" ? piece : change(piece))) };
    case "at":
      return {
        ...tree,
        body: change(tree.body),
        bindings: tree.bindings.map(({ name, value }) => ({ ...optional("name", name), value: change(value) })),
      };
  }
}

/** The trees directly inside a tree, in reading order. */
export function childrenOf(tree: Tree): Tree[] {
  const found: Tree[] = [];
  mapChildren(tree, (child) => {
    found.push(child);
    return child;
  });
  return found;
}

/** A tree without its outer marks and powers: the a of (a†)². */
export function baseOf(tree: Tree): Tree {
  return tree.kind === "mark" || tree.kind === "power" ? baseOf(tree.base) : tree;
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

export function symbolsIn(tree: Tree): TreeOf<"symbol">[] {
  return treesIn(tree).filter((part) => part.kind === "symbol");
}

/** Rebuilds a tree, taking what `replace` gives wherever it gives something. Parts that do not change are shared. */
export function rewriteTree(tree: Tree, replace: (part: Tree) => Tree | undefined): Tree {
  const fresh = replace(tree);
  if (fresh) return fresh;
  let changed = false;
  const rebuilt = mapChildren(tree, (child) => {
    const own = rewriteTree(child, replace);
    changed ||= own !== child;
    return own;
  });
  return changed ? rebuilt : tree;
}
