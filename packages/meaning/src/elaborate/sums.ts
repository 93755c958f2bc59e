// Sums and products over an index. Those with numbers as their ends are written out; the others wait for a size.
import { lettersOf, nameToLatex, noScript, treesIn, type Name, type Tree, type TreeOf } from "@qderive/syntax/internal";
import { problem } from "../problem.js";
import { isTerm, type Meaning, type Scope } from "../scope.js";
import { constant, either, integerOf, number, product, requireScalar, sum, variableTerm } from "../terms/build.js";
import { scalarShape } from "../terms/shape.js";
import { makeTerm, type Term } from "../terms/term.js";
import { newVariable } from "../terms/variable.js";
import { meaningOf, termOf } from "./elaborate.js";
import { INDEX_LETTERS, indexTerm } from "./families.js";
import { compose, sumOf } from "./superoperators.js";

const LONGEST_SUM = 200;

export function inScripts(letter: string, tree: Tree): boolean {
  return treesIn(tree).some(
    (part) =>
      ("index" in part &&
        [part.index, "label" in part ? part.label : noScript].some((script) => lettersOf(script).includes(letter))) ||
      ("labels" in part && part.labels.some((label) => mentions(letter, label))),
  );
}

/** Whether an index occurs in a tree, other than as the index of a sum inside it. */
export function mentions(letter: string, tree: Tree): boolean {
  const parts = treesIn(tree);
  if (parts.some((part) => part.kind === "big" && indicesOf(part).some((name) => nameToLatex(name) === letter)))
    return false;
  const bare = letter !== "i" && parts.some((part) => part.kind === "symbol" && nameToLatex(part) === letter);
  return bare || inScripts(letter, tree) || (tree.kind === "symbol" && nameToLatex(tree) === letter);
}

/** The indices of `\sum_k`, `\sum_{j,k}` and `\sum_{jk}`. */
function indicesOf({ variable, operator }: TreeOf<"big">): (Tree & Name)[] {
  const items =
    variable?.kind === "group" ? variable.items : variable?.kind === "product" ? variable.factors : [variable];
  return !operator.endsWith("int") && items.every((item) => item?.kind === "symbol") ? [...items] : [];
}

/** In Σₖ Aₖ − Bₖ the sum runs over the second term too, whose index would otherwise dangle. */
export function withWideSums(tree: TreeOf<"sum">): TreeOf<"sum"> {
  for (const [at, { sign, value }] of tree.terms.entries()) {
    if (value.kind !== "big" || value.operator !== "\\sum" || sign !== "+") continue;
    const dangles = (term: { value: Tree }): boolean =>
      indicesOf(value).some(
        (name) => inScripts(nameToLatex(name), term.value) && mentions(nameToLatex(name), term.value),
      );
    let end = at + 1;
    while (end < tree.terms.length && dangles(tree.terms[end]!)) end++;
    if (end === at + 1) continue;
    const body = { ...tree, terms: [{ sign, value: value.body }, ...tree.terms.slice(at + 1, end)] };
    return withWideSums({ ...tree, terms: tree.terms.toSpliced(at, end - at, { sign, value: { ...value, body } }) });
  }
  return tree;
}

function bodyAt(name: Name, value: Term, body: Tree, scope: Scope): Scope {
  const letter = nameToLatex(name);
  const twofold = letter === "i" && inScripts(letter, body);
  const meaning = twofold ? either("i-is-imaginary", constant("i"), () => value) : value;
  return scope.bind(name, meaning).withIndex(letter, value);
}

/** The values of an index, where they are all numbers. */
function listedValues({ relation, lower, upper }: TreeOf<"big">, scope: Scope): number[] | undefined {
  if (relation || !lower) return undefined;
  const valueOf = (end: Tree): number | undefined => integerOf(endOf(end, scope));
  const listed = lower.kind === "group" && !upper ? lower.items.map(valueOf) : undefined;
  if (listed) return listed.every((value) => value !== undefined) ? listed : undefined;
  const [from, to] = [valueOf(lower), upper && valueOf(upper)];
  if (from === undefined || to === undefined) return undefined;
  if (to - from >= LONGEST_SUM) throw problem("sum-too-long", { limit: LONGEST_SUM });
  return Array.from({ length: Math.max(0, to - from + 1) }, (_, k) => from + k);
}

function endOf(tree: Tree, scope: Scope): Term {
  return indexTerm(tree, false, scope) ?? requireScalar(termOf(tree, scope), "end-of-sum");
}

/** A superoperator is summed once it has its operand. */
function summed(body: Meaning, close: (term: Term) => Term): Meaning {
  return isTerm(body) ? close(body) : { ...body, apply: (operand) => close(body.apply(operand)) };
}

const conditions: Readonly<Record<string, (own: Term, other: Term) => Term>> = {
  "\\neq": (own, other) =>
    sum(number(1), product(number(-1), makeTerm({ op: "kronecker" }, [own, other], scalarShape))),
  "<": (own, other) => makeTerm({ op: "before" }, [own, other], scalarShape),
  ">": (own, other) => makeTerm({ op: "before" }, [other, own], scalarShape),
};

function symbolicSum(tree: TreeOf<"big">, name: Name, body: Tree, scope: Scope): Meaning {
  const { relation, lower, upper } = tree;
  if (relation && !conditions[relation]) throw problem("sum-condition-unsupported", { relation });
  if (!relation && lower && !upper) throw problem("upper-end-missing");
  const bound = newVariable(nameToLatex(name), "index", { bound: true });
  const index = variableTerm(bound);
  const ends = upper ? [lower && !relation ? endOf(lower, scope) : number(1), endOf(upper, scope)] : [];
  const other = relation ? indexTerm(lower!, true, scope) : undefined;
  if (relation && !other) throw problem("sum-condition");
  const weight = other ? [conditions[relation!]!(index, other)] : [];
  return summed(meaningOf(body, bodyAt(name, index, body, scope)), (term) =>
    makeTerm({ op: "series", bound }, [product(...weight, term), ...ends], term.shape),
  );
}

export function indexedSum(tree: TreeOf<"big">, scope: Scope): Meaning {
  const { operator, relation, lower } = tree;
  const [name, ...others] = indicesOf(tree);
  if (!name) throw problem("index-missing");
  // Σ_{j<k} runs over k too, unless a sum around it already does.
  const pair = relation && lower?.kind === "symbol" && !scope.indices.has(nameToLatex(lower));
  if (pair && relation === "\\neq" && scope.mentioned.freeIndices.includes(nameToLatex(lower)))
    return symbolicSum(tree, name, tree.body, scope);
  if (pair) return indexedSum({ ...tree, variable: lower, relation: undefined, lower: undefined, body: tree }, scope);
  const body: Tree = others[0]
    ? { ...tree, variable: { kind: "group", open: "(", items: others, span: others[0].span } }
    : tree.body;
  const values = listedValues(tree, scope);
  if (values) {
    const terms = values.map((value) => meaningOf(body, bodyAt(name, number(value), body, scope)));
    return operator === "\\sum" ? sumOf(terms) : compose(terms);
  }
  if (operator !== "\\sum") throw problem("product-ends");
  return symbolicSum(tree, name, body, scope);
}

/** The indices that stand outside all sums of a statement, as the j of A_j Σ_{k≠j} B_k. */
export function freeLetters(trees: readonly Tree[]): string[] {
  const outside = (tree: Tree): Tree[] =>
    treesIn(tree).filter((part) => part.kind === "symbol" && !summedOver.has(part));
  const summedOver = new Set(trees.flatMap(treesIn).flatMap((part) => (part.kind === "big" ? treesIn(part) : [])));
  if (summedOver.size === 0) return [];
  return INDEX_LETTERS.filter((letter) => trees.flatMap(outside).some((part) => inScripts(letter, part)));
}
