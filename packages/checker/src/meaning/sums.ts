// Sums and products over an index. Those with numbers as their ends are written out; the others wait for a size.
import { nameToLatex, treesIn, type Name, type Tree, type TreeOf } from "@qderive/syntax/internal";
import { constant, either, integerOf, number, product, requireScalar, sum, variableTerm } from "./build.js";
import { meaningOf, termOf } from "./elaborate.js";
import { entriesOf, indexTerm } from "./families.js";
import { isTerm, type Meaning, type Scope } from "./scope.js";
import { scalarShape } from "./shape.js";
import { compose, sumOf } from "./superoperators.js";
import { makeTerm, MeaningError, newVariable, type Term } from "./term.js";

const longestSum = 200;

function inScripts(letter: string, tree: Tree): boolean {
  return treesIn(tree).some(
    (part) =>
      ("index" in part &&
        [part.index, "label" in part ? part.label : ""].some((script) => holdsLetter(script, letter))) ||
      ("labels" in part && part.labels.some((label) => mentions(letter, label))),
  );
}

function holdsLetter(script: string, letter: string): boolean {
  return entriesOf(script).some((entry) => entry.match(/(\\[A-Za-z]+|[A-Za-z])'*/g)?.includes(letter));
}

/** Whether an index occurs in a tree, other than as the index of a sum inside it. */
export function mentions(letter: string, tree: Tree): boolean {
  const parts = treesIn(tree);
  if (parts.some((part) => part.kind === "big" && lettersOf(part).some((name) => nameToLatex(name) === letter)))
    return false;
  const bare = letter !== "i" && parts.some((part) => part.kind === "symbol" && nameToLatex(part) === letter);
  return bare || inScripts(letter, tree) || (tree.kind === "symbol" && nameToLatex(tree) === letter);
}

/** The indices of `\sum_k`, `\sum_{j,k}` and `\sum_{jk}`. */
function lettersOf({ variable, operator }: TreeOf<"big">): (Tree & Name)[] {
  const items =
    variable?.kind === "group" ? variable.items : variable?.kind === "product" ? variable.factors : [variable];
  return !operator.endsWith("int") && items.every((item) => item?.kind === "symbol") ? [...items] : [];
}

/** In Σₖ Aₖ − Bₖ the sum runs over the second term too, whose index would otherwise dangle. */
export function withWideSums(tree: TreeOf<"sum">): TreeOf<"sum"> {
  for (const [at, { sign, value }] of tree.terms.entries()) {
    if (value.kind !== "big" || value.operator !== "\\sum" || sign !== "+") continue;
    const dangles = (term: { value: Tree }): boolean =>
      lettersOf(value).some(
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
  const meaning = twofold ? either("outside a subscript, i is the imaginary unit", constant("i"), () => value) : value;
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
  if (to - from >= longestSum) throw new MeaningError(`a sum has more terms than the limit of ${longestSum}`);
  return Array.from({ length: Math.max(0, to - from + 1) }, (_, k) => from + k);
}

function endOf(tree: Tree, scope: Scope): Term {
  return indexTerm(tree, false, scope) ?? requireScalar(termOf(tree, scope), "the end of a sum");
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
  if (relation && !conditions[relation])
    throw new MeaningError(`a sum over a condition with ${relation} is not supported`);
  if (!relation && lower && !upper) throw new MeaningError("a sum needs its upper end");
  const bound = newVariable(nameToLatex(name), "index", { bound: true });
  const index = variableTerm(bound);
  const ends = upper ? [lower && !relation ? endOf(lower, scope) : number(1), endOf(upper, scope)] : [];
  const other = relation ? indexTerm(lower!, true, scope) : undefined;
  if (relation && !other) throw new MeaningError("the condition of a sum must compare two indices");
  const weight = other ? [conditions[relation!]!(index, other)] : [];
  return summed(meaningOf(body, bodyAt(name, index, body, scope)), (term) =>
    makeTerm({ op: "series", bound }, [product(...weight, term), ...ends], term.shape),
  );
}

export function indexedSum(tree: TreeOf<"big">, scope: Scope): Meaning {
  const { operator, relation, lower } = tree;
  const [name, ...others] = lettersOf(tree);
  if (!name) throw new MeaningError("a sum needs an index, as in \\sum_{k=1}^{N}");
  // Σ_{j<k} runs over k too, unless a sum around it already does.
  const pair = relation && lower?.kind === "symbol" && !scope.indices.has(nameToLatex(lower));
  if (pair && relation === "\\neq" && scope.mentioned.has(`free ${nameToLatex(lower)}`))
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
  if (operator !== "\\sum") throw new MeaningError("a product needs numbers as its ends, as in \\prod_{k=1}^{3}");
  return symbolicSum(tree, name, body, scope);
}

/** Marks for the indices that stand outside all sums of a statement, as the j of A_j Σ_{k≠j} B_k. */
export function freeLetters(trees: readonly Tree[]): string[] {
  const outside = (tree: Tree): Tree[] =>
    treesIn(tree).filter((part) => part.kind === "symbol" && !summedOver.has(part));
  const summedOver = new Set(trees.flatMap(treesIn).flatMap((part) => (part.kind === "big" ? treesIn(part) : [])));
  if (summedOver.size === 0) return [];
  return [..."ijklmn"]
    .filter((letter) => trees.flatMap(outside).some((part) => inScripts(letter, part)))
    .map((letter) => `free ${letter}`);
}
