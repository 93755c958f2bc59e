// Equations that say what kind of thing a symbol is.
import { INDEX_LETTERS, isPlainConstant, isStep, withoutHat } from "@qderive/meaning";
import {
  childrenOf,
  entriesOf,
  factorsOf,
  hasLetter,
  isAtom,
  isPlain,
  isUnscripted,
  nameToLatex,
  noScript,
  sameName,
  stemToLatex,
  toLatex,
  type Name,
  type Span,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";

export interface Stated {
  /** "commuting" is [a, b] = 0. */
  readonly kind:
    "boson" | "fermion" | "canonical" | "spin" | "commuting" | "hermitian" | "unitary" | "wiener" | "poisson";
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

function isUnit(tree: Tree): boolean {
  if (tree.kind !== "symbol" || !isUnscripted(tree)) return false;
  return tree.letter === "I" || (tree.letter === "1" && (tree.font === "blackboard" || Boolean(tree.bold)));
}

/** The factors of a right side, without a closing identity and without a lone 1. */
function valueOf(right: Tree): readonly Tree[] {
  const factors = factorsOf(right);
  const kept = isUnit(factors.at(-1)!) ? factors.slice(0, -1) : factors;
  return kept.length === 1 && toLatex(kept[0]!) === "1" ? [] : kept;
}

/** The c of ic, for the constants that [x, p] is usually given. It is empty for 1. */
function canonicalConstant([first, second, third]: readonly Tree[]): string | undefined {
  const isI = (tree: Tree | undefined): boolean => isPlainConstant(tree, "i");
  if (!first || third) return undefined;
  if (second)
    return isI(first) && isPlain(second, "\\hbar") ? "\\hbar" : toLatex(first) === "2" && isI(second) ? "2" : undefined;
  const divides = first.kind === "fraction" || (first.kind === "binary" && first.connective === "/");
  const [top, bottom] = divides ? childrenOf(first) : [];
  return isI(first) ? "" : isI(top) && toLatex(bottom!) === "2" ? "1/2" : undefined;
}

/** Whether the value is the δ of the indices of two members of one family. */
function isDeltaOf([delta, other]: readonly Tree[], a: Name, b: Name): boolean {
  if (delta?.kind !== "symbol" || other || !hasLetter(delta, "\\delta") || !isAtom(a.index, ...INDEX_LETTERS))
    return false;
  const indices = entriesOf(delta.index).map(({ text }) => text);
  return stemToLatex(a) === stemToLatex(b) && indices.join() === [a.index.text, b.index.text].join();
}

/** The J and the x of Jₓ or Jˣ. */
function componentIn(tree: Tree | undefined): { name: Name; axis: number } | undefined {
  const name = tree?.kind === "power" ? tree.base : tree;
  if (name?.kind !== "symbol") return undefined;
  const axis = [..."xyz"].indexOf(tree!.kind === "power" ? toLatex(tree!.exponent) : name.index.text);
  return axis < 0 ? undefined : { name: tree === name ? { ...name, index: noScript } : name, axis };
}

/** [Jₓ, J_y] = iJ_z, or a cyclic permutation of it. */
function fromComponents(
  { open, items }: TreeOf<"group">,
  [unit, ...rest]: readonly Tree[],
): Omit<Stated, "span"> | undefined {
  const three = [...items, ...rest].map(componentIn);
  const [first] = three;
  const isCyclic =
    three.length === 3 &&
    three.every((own, at) => own && sameName(own.name, first!.name) && own.axis === (first!.axis + at) % 3);
  return open === "[" && isPlainConstant(unit, "i") && isCyclic ? { kind: "spin", names: [first!.name] } : undefined;
}

function fromBracket(left: TreeOf<"group">, value: readonly Tree[]): Omit<Stated, "span"> | undefined {
  const [a, b] = left.items.map(ladder);
  if (!a || !b) return undefined;
  const kind = left.open === "[" ? "boson" : "fermion";
  const ordered = a.raised !== b.raised && (kind === "fermion" || b.raised);
  if (ordered && value.length === 0 && areAdjoint(left.items[0], left.items[1])) return { kind, names: [a.name] };
  if (ordered && isDeltaOf(value, a.name, b.name)) return { kind, names: [a.name], family: true };
  if (kind === "fermion") return undefined;
  if (value.length === 1 && toLatex(value[0]!) === "0") return { kind: "commuting", names: [a.name, b.name] };
  const constant = canonicalConstant(value);
  return constant === undefined || a.raised || b.raised
    ? undefined
    : { kind: "canonical", names: [a.name, b.name], constant };
}

/** The X of dX or dX(t), and the power to which that is raised, wherever the exponent stands. */
function incrementIn(tree: Tree): { name: Name; power: number } | undefined {
  const exponentOf = (own: Tree): number => (own.kind === "power" ? Number(toLatex(own.exponent)) : 1);
  const inner = (own: Tree): Tree => (own.kind === "power" ? own.base : own);
  const [head, time, extra] = factorsOf(tree);
  const argument = time && inner(time);
  if (extra || (argument && (argument.kind !== "group" || toLatex(argument) !== "(t)"))) return undefined;
  const [core, power] = [inner(head!), exponentOf(head!) * (time ? exponentOf(time) : 1)];
  if (core.kind === "group" && core.open === "(" && core.items.length === 1) {
    const inside = incrementIn(core.items[0]!);
    return inside && { ...inside, power: inside.power * power };
  }
  const operand = core.kind === "differential" && !core.partial && core.order === 1 ? core.operand : undefined;
  const name = operand && inner(operand);
  return name?.kind === "symbol" ? { name, power: power * exponentOf(operand!) } : undefined;
}

/** dW² = dt, or dN² = dN. */
function fromSquare(left: Tree, right: Tree): Omit<Stated, "span"> | undefined {
  const [square, value] = [incrementIn(left), incrementIn(right)];
  if (square?.power !== 2 || value?.power !== 1) return undefined;
  const kind = isStep(right) ? "wiener" : sameName(square.name, value.name) ? "poisson" : undefined;
  return kind && { kind, names: [{ ...square.name, differential: true }] };
}

function read(left: Tree, right: Tree): Omit<Stated, "span"> | undefined {
  const value = valueOf(right);
  if (left.kind === "group" && left.open !== "(" && left.items.length === 2)
    return fromComponents(left, value) ?? fromBracket(left, value);
  const hermitian = areAdjoint(left, right);
  if (hermitian) return { kind: "hermitian", names: [hermitian] };
  const unitary =
    left.kind === "product" && left.factors.length === 2 ? areAdjoint(left.factors[0], left.factors[1]) : undefined;
  // a†a = 1 says something else of a small letter.
  if (unitary && value.length === 0 && hasLetter(withoutHat(unitary), "U"))
    return { kind: "unitary", names: [unitary] };
  return fromSquare(left, right);
}

export function statedBy(left: Tree, right: Tree): Stated | undefined {
  const found = read(left, right);
  return found && { ...found, span: left.span };
}
