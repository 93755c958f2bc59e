// Model formulas. mathjs parses them and never evaluates them: its tree is copied into one that holds only arithmetic.
import { create, parseDependencies, type MathJsInstance, type MathNode } from "mathjs";
import type { Field } from "./document.js";

export type Formula = { readonly text: string } & (
  | { readonly kind: "number"; readonly value: number }
  /** A name, perhaps with a part, as in a.q. */
  | { readonly kind: "name"; readonly name: string; readonly part?: string }
  /** A function, or an operator under its mathjs name, such as "add". */
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Formula[] }
);

/** The fields of mathjs's nodes that are read here. */
interface Node {
  readonly type: string;
  readonly value?: unknown;
  readonly name?: string;
  readonly fn?: string | Node;
  readonly args?: readonly Node[];
  readonly content?: Node;
  readonly object?: Node;
  readonly index?: { readonly dotNotation: boolean; readonly dimensions: readonly Node[] };
  readonly conditionals?: readonly string[];
  readonly params?: readonly Node[];
  readonly condition?: Node;
  readonly trueExpr?: Node;
  readonly falseExpr?: Node;
}

const longestFormula = 20_000;
let mathjs: MathJsInstance | undefined;

function copy(node: Node, field: Field): Formula {
  const text = (node as unknown as MathNode).toString();
  const call = (name: string, args: readonly Node[]): Formula => ({
    kind: "call",
    name,
    args: args.map((arg) => copy(arg, field)),
    text,
  });
  if (node.type === "ParenthesisNode") return copy(node.content!, field);
  if (node.type === "ConstantNode" && typeof node.value === "number" && Number.isFinite(node.value))
    return { kind: "number", value: node.value, text };
  if (node.type === "SymbolNode") return { kind: "name", name: node.name!, text };
  if (node.type === "AccessorNode" && node.object!.type === "SymbolNode" && node.index!.dotNotation) {
    return { kind: "name", name: node.object!.name!, part: String(node.index!.dimensions[0]!.value), text };
  }
  if (node.type === "OperatorNode") return call(node.fn === "ctranspose" ? "dag" : (node.fn as string), node.args!);
  if (node.type === "FunctionNode" && (node.fn as Node).type === "SymbolNode")
    return call((node.fn as Node).name!, node.args!);
  if (node.type === "ConditionalNode") return call("?", [node.condition!, node.trueExpr!, node.falseExpr!]);
  if (node.type !== "RelationalNode")
    return field.fail(`may hold only arithmetic on finite numbers, parameters and operators, but it holds ${text}`);
  return node
    .conditionals!.map((name, at) => call(name, node.params!.slice(at, at + 2)))
    .reduce((a, b) => ({ kind: "call", name: "and", args: [a, b], text }));
}

export function parseFormula(field: Field, given: unknown = field.value): Formula {
  if (typeof given === "number" && Number.isFinite(given)) return { kind: "number", value: given, text: `${given}` };
  if (typeof given !== "string" || given.trim() === "")
    return field.fail(`must be a finite number or a formula, but it is ${field.shown}`);
  if (given.length > longestFormula) field.fail(`is longer than the limit of ${longestFormula} characters`);
  let tree: Node;
  try {
    tree = (mathjs ??= create({ parseDependencies: parseDependencies! })).parse(
      given.replace(/\s+/g, " ").replaceAll("−", "-"),
    ) as unknown as Node;
  } catch (error) {
    const hint = /\d,\d/.test(given)
      ? "; if this is a decimal comma, write a point"
      : given.includes("**")
        ? "; a power is written ^"
        : "";
    return field.fail(`cannot be read as a formula: ${(error as Error).message} in "${given.slice(0, 80)}"${hint}`);
  }
  return copy(tree, field);
}

/** A formula and every formula inside it. */
export function partsIn(formula: Formula): Formula[] {
  return [formula, ...(formula.kind === "call" ? formula.args.flatMap(partsIn) : [])];
}

/** mathjs reads g (a + b) as a call. This makes it a product wherever g is a value. */
export function withProducts(formula: Formula, isValue: (name: string) => boolean): Formula {
  if (formula.kind !== "call") return formula;
  const { name } = formula;
  const args = formula.args.map((arg) => withProducts(arg, isValue));
  return args.length === 1 && isValue(name)
    ? { ...formula, name: "multiply", args: [{ kind: "name", name, text: name }, ...args] }
    : { ...formula, args };
}
