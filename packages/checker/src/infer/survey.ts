// What a document shows of its symbols, by how it writes them and by what it states.
import {
  childrenOf,
  nameToLatex,
  parseChains,
  ReadError,
  toLatex,
  treesIn,
  type Block,
  type Display,
  type Name,
  type Span,
  type Tree,
} from "@qderive/syntax/internal";
import { isNamed } from "../meaning/names.js";
import { peel } from "../meaning/products.js";
import { statedBy, type Stated } from "./statements.js";

export type Clue =
  /** A dagger, an entry of a commutator, or the whole of a trace or of a mean. */
  | "operator"
  /** An index, the end of a sum, or what a derivative, an integral or a limit is taken in. */
  | "variable"
  /** In a denominator, under a root, or in a sine. */
  | "arithmetic"
  /** In a numerator or an exponent. */
  | "coefficient"
  | "conjugated"
  | "modulus"
  /** The label of a ket. */
  | "label"
  | "differentiated"
  /** Without a bracket after it; with one that holds just t or 0; with one that holds another single thing. */
  | "bare"
  | "timed"
  | "called"
  /** Said by the words before it, or by a relation. */
  | "number"
  | "real"
  | "positive"
  | "hermitian"
  | "unitary"
  | "state";

/** The last words before an inline formula, and what they say of the symbol that it starts with. */
const nouns: readonly (readonly [RegExp, Clue])[] = [
  [/(?<!non-|anti-|skew-|not )(hermitian|self-adjoint)( operators?| matri(x|ces))?$|observables?$/, "hermitian"],
  [/(?<!non-|anti-|not )unitar(y|ies)( operators?| matri(x|ces)| transformations?)?$/, "unitary"],
  [/(?<!normali[sz]ed )density (matri(x|ces)|operators?)$/, "state"],
  [/(operators?|matri(x|ces)|hamiltonians?|vectors?)$/, "operator"],
  [/\b(positive( real)?( numbers?| constants?| parameters?)?|mass(es)?|temperatures?)$/, "positive"],
  [
    /\b(real( numbers?| constants?| parameters?)?|rates?|angles?|times?|detunings?|probabilit(y|ies)|efficienc(y|ies)|integers?)$/,
    "real",
  ],
  [
    /\b(complex( numbers?)?|c-numbers?|scalars?|constants?|parameters?|coefficients?|eigenvalues?|strengths?|frequenc(y|ies))$/,
    "number",
  ],
];

/** Symbols that differ only in a running index share their clues. */
export function keyOf({ stem, index, label }: Name): string {
  const blank = (script: string): string =>
    /^\(?([i-n\d]'*,?)+([-+]\d)?\)?$/.test(script) && script !== "in" ? "#" : script;
  return nameToLatex({ stem, index: index === "t" ? "" : blank(index), label: blank(label) });
}

/** The name in X, X†, X² or X(t). */
export function headOf(tree: Tree): Name | undefined {
  const [first, second, third] = tree.kind === "product" ? tree.factors : [tree];
  const timed = second?.kind === "group" && second.items.length === 1 && second.items[0]!.kind === "symbol";
  const { core } = peel(first!);
  return core.kind === "symbol" && (!second || (timed && !third)) ? core : undefined;
}

export function startsSection(block: Block): boolean {
  return block.kind === "heading" && block.level <= 2;
}

/** One survey for each section, since authors use a letter again for something else. */
export function surveySections(blocks: readonly Block[]): Survey[] {
  const sections: Block[][] = [[]];
  for (const block of blocks) {
    if (startsSection(block)) sections.push([]);
    sections.at(-1)!.push(block);
  }
  const whole = new Survey([]);
  return sections.map((own) => new Survey(own, whole));
}

export class Survey {
  private readonly clues = new Map<string, Map<Clue, Span>>();
  readonly stated: Stated[] = [];
  /** The first symbol written with a ρ. */
  firstState: Name | undefined;
  private integrals = 0;
  /** For each name a, how many formulas write a†a + 1, or put it between coherent states. */
  private readonly ladders = new Map<string, Set<Span>>();
  private formulaSpan: Span | undefined;

  /** The survey of a section passes what it finds on to that of the whole document. */
  constructor(
    blocks: readonly Block[],
    readonly whole?: Survey,
  ) {
    for (const block of blocks) if (block.kind === "display" && !block.error) this.formula(block);
    whole?.stated.push(...this.stated);
  }

  /** Where the document first gives this clue. */
  clue(name: Name, clue: Clue): Span | undefined {
    return this.clues.get(keyOf(name))?.get(clue);
  }

  /** The same for any symbol with the stem of `name`. */
  stemClue({ stem }: Name, clue: Clue): Span | undefined {
    return this.clues.get(`${stem} any`)?.get(clue);
  }

  /** One such formula could be the very mistake that is being checked. */
  isLadder(name: Name): boolean {
    return (this.ladders.get(nameToLatex(name))?.size ?? 0) > 1;
  }

  private noteLadder(tree: Tree | undefined): void {
    const names = (tree ? treesIn(tree) : []).flatMap((part) =>
      part.kind === "mark" && part.mark === "dagger" ? (headOf(part) ?? []) : [],
    );
    for (const key of names.map(nameToLatex))
      this.whole!.ladders.set(key, (this.whole!.ladders.get(key) ?? new Set<Span>()).add(this.formulaSpan!));
  }

  private note(name: Name | undefined, clue: Clue, span: Span): void {
    this.whole?.note(name, clue, span);
    for (const key of name ? [keyOf(name), `${name.stem} any`] : []) {
      if (!this.clues.has(key)) this.clues.set(key, new Map());
      if (!this.clues.get(key)!.has(clue)) this.clues.get(key)!.set(clue, span);
    }
  }

  private formula({ tokens, span, inline }: Display): void {
    let chains;
    try {
      chains = parseChains(tokens, span);
    } catch (error) {
      if (error instanceof ReadError) return;
      throw error;
    }
    this.formulaSpan = span;
    const [first] = chains[0]!.sides;
    const words =
      inline?.before
        .toLowerCase()
        .replace(/[\s*_~]+/g, " ")
        .trim() ?? "";
    const noun = nouns.find(([pattern]) => pattern.test(words))?.[1];
    if (noun && !(first instanceof ReadError) && first!.kind !== "mark") this.note(headOf(first!), noun, span);
    for (const { sides, relations } of chains) {
      for (const side of sides)
        if (!(side instanceof ReadError)) this.visit(side, undefined, Boolean(inline) && sides.length === 1);
      relations.forEach((relation, at) => {
        const [left, right] = [sides[at]!, sides[at + 1]!];
        if (!(left instanceof ReadError || right instanceof ReadError)) this.relation(left, relation, right);
      });
    }
  }

  private relation(left: Tree, relation: string, right: Tree): void {
    const [low, high] = /^(>|\\ge)$/.test(relation) ? [right, left] : [left, right];
    const symbol = (tree: Tree): Name | undefined => (tree.kind === "symbol" ? tree : undefined);
    // Operators are compared with 0 too, so this counts only for small letters.
    if (/^(<|>|\\le|\\ge)$/.test(relation) && low.kind === "number" && /^\\?[a-z]+$/.test(symbol(high)?.stem ?? ""))
      this.note(symbol(high), relation.length === 1 ? "positive" : "real", left.span);
    const set = relation === "\\in" ? toLatex(right) : "";
    if (/^\\mathbb\{[RNZC]\}$|^[[(][^,]*,[^,]*[\])]$/.test(set))
      this.note(symbol(left), set.includes("{C}") ? "number" : "real", left.span);
    const stated = relation === "=" ? statedBy(left, right) : undefined;
    if (stated) this.stated.push(stated);
    if (stated?.kind === "hermitian" || stated?.kind === "unitary") this.note(stated.names[0], stated.kind, left.span);
  }

  /** `setting` is the clue that each factor here gets. A `mention` is a formula that only names something. */
  private visit(tree: Tree, setting: Clue | undefined, mention: boolean, next?: Tree): void {
    const inner = (child: Tree | undefined, own?: Clue): void => child && this.visit(child, own, false);
    const mark = (child: Tree | undefined, clue: Clue): void => child && this.note(headOf(child), clue, tree.span);
    switch (tree.kind) {
      case "symbol": {
        if (/rho/.test(tree.stem) && !/tilde|bar|dot/.test(tree.stem)) this.firstState ??= tree;
        if (setting) this.note(tree, setting, tree.span);
        const still = /^\\d?dot\{(.*)\}$/.exec(tree.stem)?.[1];
        if (still) this.note({ ...tree, stem: still }, "differentiated", tree.span);
        const group = next && peel(next).core;
        const [only, more] =
          group?.kind === "group" && group.open !== "\\{" && (group.open === "(" || group.items.length === 1)
            ? group.items
            : [];
        const single = only && (more || /^(symbol|number|ket)$/.test(peel(only).core.kind));
        if (single)
          this.note(tree, !more && (isNamed(only, "t") || toLatex(only) === "0") ? "timed" : "called", tree.span);
        else if (!only && !mention) this.note(tree, "bare", tree.span);
        return;
      }
      case "product":
        return tree.factors.forEach((factor, at) => this.visit(factor, setting, false, tree.factors[at + 1]));
      case "sum":
        if (tree.terms.length === 2 && /^(.+)\^\\dagger ?\1 \+ 1$/.test(toLatex(tree))) this.noteLadder(tree);
        return tree.terms.forEach(({ value }) => inner(value, setting));
      case "mark":
        mark(tree.base, tree.mark === "star" ? "conjugated" : tree.mark === "factorial" ? "variable" : "operator");
        return this.visit(tree.base, tree.mark === "dagger" ? undefined : setting, mention, next);
      case "power":
        if (isNamed(tree.exponent, "T")) mark(tree.base, "operator");
        this.visit(tree.base, setting, mention, next);
        return inner(tree.exponent, "coefficient");
      case "group":
        if (tree.items.length === 2 && tree.open !== "(") tree.items.forEach((item) => mark(item, "operator"));
        return tree.items.forEach((item) => inner(item, tree.items.length === 1 ? setting : undefined));
      case "fraction":
      case "binary": {
        const [top, bottom] = childrenOf(tree);
        const divides = tree.kind === "fraction" || tree.connective === "/";
        if (!divides && tree.connective === "\\otimes") [top, bottom].forEach((side) => mark(side, "operator"));
        if (divides && bottom!.kind === "differential") mark(bottom!.operand, "variable");
        inner(top, divides ? (setting ?? "coefficient") : setting);
        return inner(bottom, divides ? "arithmetic" : setting);
      }
      case "root":
        return inner(tree.radicand, "arithmetic");
      case "modulus":
        mark(tree.body, "conjugated");
        mark(tree.body, "modulus");
        return inner(tree.body, "arithmetic");
      case "call": {
        const argument = tree.argument.kind === "group" ? tree.argument.items[0] : tree.argument;
        if (tree.name === "Tr" || tree.name === "det") mark(argument, "operator");
        return inner(
          tree.argument,
          /^(sin|cos|tan)h?$/.test(tree.name) ? "arithmetic" : tree.name === "exp" ? "coefficient" : undefined,
        );
      }
      case "ket":
      case "bra":
        tree.labels.forEach((label) => mark(label, "label"));
        return;
      case "mean":
      case "braket":
        if (tree.kind === "braket" && /^\|\\(alpha|beta)\\rangle/.test(toLatex(tree.ket))) this.noteLadder(tree.middle);
        mark(tree.kind === "braket" ? tree.middle : tree.body, "operator");
        break;
      case "differential":
        mark(tree.operand, setting === "arithmetic" || this.integrals > 0 ? "variable" : "differentiated");
        break;
      case "limit":
      case "big":
        mark(tree.variable, "variable");
        if (tree.kind === "limit") break;
        for (const end of [tree.lower, tree.upper].flatMap((own) => (own ? treesIn(own) : []))) mark(end, "variable");
        this.integrals += Number(tree.operator.endsWith("int"));
        inner(tree.body);
        this.integrals -= Number(tree.operator.endsWith("int"));
        return;
    }
    childrenOf(tree).forEach((child) => inner(child));
  }
}
