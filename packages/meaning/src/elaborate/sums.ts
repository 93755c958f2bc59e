// Sums and products over an index. Those with numbers as their ends are written out; the others wait for a size.
import {
  isPlain,
  lettersOf,
  nameToLatex,
  noScript,
  parseFormula,
  replaceAtoms,
  rewriteTree,
  symbolsIn,
  symbolTree,
  toLatex,
  treesIn,
  type Name,
  type Script,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { problem } from "../problem.js";
import { isTerm, type Meaning, type Scope } from "../scope.js";
import {
  constant,
  difference,
  either,
  integerOf,
  number,
  product,
  requireScalar,
  sum,
  variableTerm,
} from "../terms/build.js";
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
  if (!upper && /^\\pm ?1$/.test(toLatex(lower))) return [1, -1];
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
  "\\le": (own, other) => difference(number(1), makeTerm({ op: "before" }, [other, own], scalarShape)),
  "\\ge": (own, other) => difference(number(1), makeTerm({ op: "before" }, [own, other], scalarShape)),
  ">": (own, other) => makeTerm({ op: "before" }, [other, own], scalarShape),
};

/** k ≥ 1 and k > 0 give a lower end, and k ≤ N an upper one. A bound that is itself an open index is a condition. */
function withEnds(tree: TreeOf<"big">, scope: Scope): TreeOf<"big"> {
  const { relation, lower, upper, span } = tree;
  if (!lower || (relation !== "\\ge" && relation !== ">") || symbolsIn(lower).length > 0) return tree;
  const first = integerOf(termOf(lower, scope));
  if (first === undefined || first < 0) return tree;
  const digits = `${first + Number(relation === ">")}`;
  return {
    ...tree,
    relation: undefined,
    lower: { kind: "number", digits, span },
    upper: upper ?? symbolTree("\\infty", span),
  };
}

function symbolicSum(tree: TreeOf<"big">, name: Name, body: Tree, scope: Scope): Meaning {
  const { relation, lower, upper } = tree;
  const multiplies = tree.operator === "\\prod";
  if (relation && !conditions[relation]) throw problem("sum-condition-unsupported", { relation });
  if (!relation && lower && !upper) throw problem("upper-end-missing");
  const bound = newVariable(nameToLatex(name), "index", { bound: true });
  const index = variableTerm(bound);
  const ends = upper ? [lower && !relation ? endOf(lower, scope) : number(1), endOf(upper, scope)] : [];
  const other = relation ? indexTerm(lower!, true, scope) : undefined;
  if (relation && !other) throw problem("sum-condition");
  const weight = other && conditions[relation!]!(index, other);
  const meaning = meaningOf(body, bodyAt(name, index, body, scope));
  if (multiplies && !isTerm(meaning)) throw problem("product-ends");
  // A factor that the condition leaves out is 1.
  const rest = weight && multiplies ? [difference(number(1), weight)] : [];
  return summed(meaning, (term) =>
    makeTerm(
      { op: "series", bound, multiplies },
      [weight ? sum(product(weight, term), ...rest) : term, ...ends],
      term.shape,
    ),
  );
}

/** The terms of a sum over labels, as in k = x, y, z or s = ±. A sign is also the number ±1. */
function overLabels(name: Name, { relation, lower, upper }: TreeOf<"big">, body: Tree): Tree[] | undefined {
  const listed = lower?.kind === "group" ? lower.items : [];
  const labels = isPlain(lower, "\\pm") ? ["+", "-"] : listed.map(toLatex);
  if (relation || upper || labels.length === 0 || !listed.every((item) => item.kind === "symbol")) return undefined;
  const letter = nameToLatex(name);
  return labels.map((label) => {
    const put = (script: Script): Script => replaceAtoms(script, (atom) => (atom === letter ? label : undefined));
    const inLabels = new Set(treesIn(body).flatMap((part) => ("labels" in part ? part.labels : [])));
    return rewriteTree(body, (part) => {
      if (part.kind !== "symbol") return undefined;
      if (nameToLatex(part) !== letter) return { ...part, index: put(part.index), label: put(part.label) };
      if (inLabels.has(part) || listed.length > 0) return symbolTree(label, part.span);
      return { kind: "group", open: "(", items: [parseFormula(`${label}1`)], span: part.span };
    });
  });
}

const comparisons: Readonly<Record<string, (gap: number) => boolean>> = {
  "\\neq": (gap) => gap !== 0,
  "<": (gap) => gap < 0,
  "\\le": (gap) => gap <= 0,
  "\\ge": (gap) => gap >= 0,
  ">": (gap) => gap > 0,
};

/** The sides of a condition under a sum, and the relation between them. */
function conditionOf(tree: Tree): [Tree, string, Tree] {
  const [left, sign, right, extra] = tree.kind === "opaque" && tree.notation === "relation" ? tree.pieces : [];
  const relation = typeof sign === "string" && !extra ? sign.trim() : "";
  if (!comparisons[relation] || typeof left !== "object" || typeof right !== "object") throw problem("sum-condition");
  return [left, relation, right];
}

/** A sum with ends and conditions: one with numbers alone, as in k = 1, k ≠ 2, or one from 1 on with k ≠ j. */
function conditionalSum(tree: TreeOf<"big">, name: Name, scope: Scope): Meaning {
  const { body, lower, upper } = tree;
  const own = (tree.conditions ?? []).map(conditionOf);
  const [[left, relation, right] = []] = own;
  const fromOne = lower && upper && toLatex(lower) === "1";
  if (own.length === 1 && fromOne && toLatex(left!) === nameToLatex(name) && isPlain(right, ...INDEX_LETTERS))
    return symbolicSum({ ...tree, relation, lower: right }, name, body, scope);
  const meets = ([first, sign, second]: [Tree, string, Tree], value: number): boolean => {
    const inner = scope.bind(name, number(value));
    const gap = integerOf(difference(termOf(first, inner), termOf(second, inner)));
    if (gap === undefined) throw problem("sum-condition");
    return comparisons[sign]!(gap);
  };
  const terms = listedValues(tree, scope)
    ?.filter((value) => own.every((condition) => meets(condition, value)))
    .map((value) => meaningOf(body, bodyAt(name, number(value), body, scope)));
  if (!terms) throw problem("sum-condition");
  return tree.operator === "\\sum" ? sumOf(terms) : compose(terms);
}

export function indexedSum(written: TreeOf<"big">, scope: Scope): Meaning {
  const tree = withEnds(written, scope);
  const { operator, relation, lower } = tree;
  const [name, ...others] = indicesOf(tree);
  if (!name) throw problem("index-missing");
  if (tree.conditions && (relation || others.length > 0)) throw problem("sum-condition");
  // Σ_{j<k} runs over k too, unless a sum around it already does.
  const pair = relation && lower?.kind === "symbol" && !scope.indices.has(nameToLatex(lower));
  if (pair && relation === "\\neq" && scope.mentioned.freeIndices.includes(nameToLatex(lower)))
    return symbolicSum(tree, name, tree.body, scope);
  if (pair) return indexedSum({ ...tree, variable: lower, relation: undefined, lower: undefined, body: tree }, scope);
  const body: Tree = others[0]
    ? { ...tree, variable: { kind: "group", open: "(", items: others, span: others[0].span } }
    : tree.body;
  if (tree.conditions) return conditionalSum(tree, name, scope);
  const terms =
    overLabels(name, tree, body)?.map((term) => meaningOf(term, scope)) ??
    listedValues(tree, scope)?.map((value) => meaningOf(body, bodyAt(name, number(value), body, scope)));
  if (terms) return operator === "\\sum" ? sumOf(terms) : compose(terms);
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
