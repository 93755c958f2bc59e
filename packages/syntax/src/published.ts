// The trees that users of the library get and give. In them a name is three pieces of LaTeX, and a script is one.
import { toLatex as treeToLatex } from "./latex.js";
import { plainName, stemToLatex, type Name } from "./name.js";
import { parseFormula as parseTree } from "./parse.js";
import { scriptFromTokens, type Script } from "./script.js";
import { ReadError, wholeOf, type Span } from "./source.js";
import { tokenize } from "./tokens.js";
import { isScaled, treesIn, type Connective, type Mark, type Sign, type Tree as InnerTree } from "./tree.js";
import { toUnicode as treeToUnicode } from "./unicode.js";
import { accentOf, fontOf } from "./vocabulary.js";

/** The shapes of a formula. They record what is written; what it means depends on the declarations. */
type Shape =
  | { readonly kind: "number"; readonly digits: string }
  /** `\hat{b}_{t}^{(j)}` has the stem `\hat{b}`, the index `t` and the label `(j)`. Primes open the label. */
  | { readonly kind: "symbol"; readonly stem: string; readonly index: string; readonly label: string }
  | { readonly kind: "sum"; readonly terms: readonly { readonly sign: Sign; readonly value: Tree }[] }
  | { readonly kind: "product"; readonly factors: readonly Tree[] }
  | { readonly kind: "binary"; readonly connective: Connective; readonly left: Tree; readonly right: Tree }
  | { readonly kind: "fraction"; readonly numerator: Tree; readonly denominator: Tree }
  | { readonly kind: "root"; readonly radicand: Tree; readonly degree?: Tree }
  | { readonly kind: "power"; readonly base: Tree; readonly exponent: Tree }
  | { readonly kind: "mark"; readonly mark: Exclude<Mark, "degree" | "percent">; readonly base: Tree }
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
      readonly variable?: Tree;
      readonly relation?: string;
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

type Node = Readonly<Record<string, unknown>>;

/** Copies nested arrays and objects, and passes each copied tree through `change`. */
function converted(value: unknown, change: (node: Node) => Node): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => converted(item, change));
  const copy = Object.fromEntries(
    Object.entries(value).map(([key, own]) => [key, key === "span" ? own : converted(own, change)]),
  );
  return "kind" in copy ? change(copy) : copy;
}

function publish(tree: InnerTree): Tree {
  return converted(tree, (node) => {
    if (node.kind !== "symbol") return "index" in node ? { ...node, index: (node.index as Script).text } : node;
    const name = node as unknown as Name;
    const label = "'".repeat(name.primes) + name.label.text;
    return { kind: "symbol", stem: stemToLatex(name), index: name.index.text, label, span: node.span };
  }) as Tree;
}

function readScript(latex: string): Script {
  return scriptFromTokens(tokenize(wholeOf(latex)).map(({ text }) => text));
}

function readStem(stem: string): Name {
  const [, command = "", inside] = /^(\\[a-z]+)\{(.*)\}$/.exec(stem) ?? [];
  const inner = inside === undefined ? undefined : readStem(inside);
  const [accent, font] = [accentOf.get(command), fontOf.get(command)];
  if (inner && accent) return { ...inner, accents: [accent, ...inner.accents] };
  if (inner?.accents.length === 0 && !inner.bold && command === "\\mathbf") return { ...inner, bold: true };
  return inner?.letter === inside && inner && font ? { ...inner, font } : plainName(stem);
}

function unpublish(tree: Tree): InnerTree {
  return converted(tree, (node) => {
    const index = typeof node.index === "string" ? { index: readScript(node.index) } : {};
    if (node.kind !== "symbol") return { ...node, ...index };
    const label = (node.label as string).replace(/^'+/, "");
    const primes = (node.label as string).length - label.length;
    return { ...node, ...readStem(node.stem as string), ...index, primes, label: readScript(label) };
  }) as InnerTree;
}

/** One LaTeX expression. Throws a `ReadError` unless all of it is read. */
export function parseFormula(latex: string): Tree {
  const tree = parseTree(latex);
  // The published shapes have none for notation without a meaning, nor for ° and %.
  const opaque = treesIn(tree).find((part) => part.kind === "opaque" || isScaled(part));
  if (opaque) throw new ReadError(`${treeToLatex(opaque)} is not supported`, opaque.span);
  return publish(tree);
}

/** Prints a tree so that reading the text gives the same tree. */
export function toLatex(tree: Tree): string {
  return treeToLatex(unpublish(tree));
}

/** Prints a tree as one line of readable text. */
export function toUnicode(tree: Tree): string {
  return treeToUnicode(unpublish(tree));
}
