// What a document shows of its symbols, by how it writes them and by what it states.
import { differentialName, isStep, type Link } from "@qderive/meaning";
import {
  baseOf,
  childrenOf,
  factorsOf,
  hasLetter,
  hasLetterIn,
  isAtom,
  isPlain,
  isTree,
  isUnscripted,
  nameToLatex,
  noScript,
  parseChains,
  plainName,
  ReadError,
  scriptOf,
  stemToLatex,
  symbolsIn,
  toLatex,
  treesIn,
  withoutAccent,
  withoutBrackets,
  type Block,
  type Display,
  type Name,
  type Script,
  type Span,
  type Token,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { contradictsPauli } from "../conventions.js";
import { cluesFromWords, sentenceAround, statesFact, type Sentence } from "../prose.js";
import { AMPLITUDES, DENSITY_MATRICES, isBareSmallLetter } from "./letters.js";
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
  /** Before a density matrix, or a bracket that holds one, as a superoperator stands. */
  | "acts"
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
  | "state"
  | "fermion"
  /** Said in a way that leaves it open: under a condition, or beside a word such as "complex" or "not". */
  | "maybe-positive"
  | "maybe-complex"
  | "maybe-general"
  | "maybe-operator"
  | "maybe-approximate"
  | "maybe-spin"
  | "maybe-other-noise"
  /** The equation that gives its kind is said to hold only roughly. */
  | "stated-loosely"
  /** An equation in running text gives it another algebra than the built-in one. */
  | "other-convention";

/** Whether a script is a list of indices and digits, perhaps with a shift, as in k + 1. */
function isRunning(script: Script): boolean {
  const { atoms } = withoutBrackets(script);
  const shifted = atoms.length > 2 && /^[-+]$/.test(atoms.at(-2)!) && /^\d$/.test(atoms.at(-1)!);
  const list = shifted ? atoms.slice(0, -2) : atoms;
  return list.length > 0 && script.text !== "in" && list.every((atom) => /^([i-n]|\d+|,)'*$/.test(atom));
}

/** Symbols that differ only in a running index share their clues. */
export function keyOf(name: Name): string {
  const blank = (script: Script): Script => (isRunning(script) ? scriptOf("#") : script);
  return nameToLatex({
    ...name,
    index: isAtom(name.index, "t") ? noScript : blank(name.index),
    label: blank(name.label),
  });
}

/** The name in X, X†, X² or X(t). */
export function headOf(tree: Tree): Name | undefined {
  const [first, second, third] = tree.kind === "product" ? tree.factors : [tree];
  const timed = second?.kind === "group" && second.items.length === 1 && second.items[0]!.kind === "symbol";
  const core = baseOf(first!);
  return core.kind === "symbol" && (!second || (timed && !third)) ? core : undefined;
}

/** a†a + 1. */
function isNumberPlusOne({ terms: [first, second, third] }: TreeOf<"sum">): boolean {
  if (!first || !second || third || first.sign !== "+" || second.sign !== "+" || toLatex(second.value) !== "1")
    return false;
  const [raising, lowering, other] = factorsOf(first.value);
  return (
    !other &&
    raising?.kind === "mark" &&
    raising.mark === "dagger" &&
    lowering !== undefined &&
    toLatex(raising.base) === toLatex(lowering)
  );
}

function isCoherent(ket: Tree): boolean {
  return ket.kind === "ket" && ket.labels.length === 1 && isPlain(ket.labels[0], ...AMPLITUDES);
}

/** The dW of a formula that holds no other differential. */
function noiseIn(tree: Tree): Name | undefined {
  const operands = treesIn(tree).flatMap((part) =>
    part.kind === "differential" ? [part.operand && headOf(part.operand)] : [],
  );
  const areNoises = operands.length > 0 && operands.every((name) => name && hasLetter(name, "w", "W"));
  return areNoises ? differentialName(operands[0]!) : undefined;
}

/** dW dW* = dt or ⟨dW²⟩ = 2D dt: a product of dW's alone is given a value that Itô's table does not have. */
function givesOtherVariance({ left, right }: Link): boolean {
  const others = symbolsIn(left).filter((name) => !hasLetter(name, "w", "W", "t", "E") && name.font !== "blackboard");
  const parts = treesIn(left);
  if (others.length > 0 || parts.some(({ kind }) => kind === "sum")) return false;
  const isSquare = parts.filter(({ kind }) => kind === "differential").length === 2 || /\^2/.test(toLatex(left));
  const isConjugated = parts.some((part) => part.kind === "mark");
  return (
    isSquare && (isConjugated || !(isStep(right) || /^(0|\\delta_\S+dt)$/.test(toLatex(right).replace("\\,", ""))))
  );
}

/** A list of names in running text, as in "A, B", mentions each of them. */
function itemsOf(formula: Display): Display[] {
  const items: Token[][] = [[]];
  let depth = 0;
  for (const token of formula.inline ? formula.tokens : []) {
    if (/^([=<>([|]|\\(in|le|ge|leq|geq|langle|\{))$/.test(token.text)) return [formula];
    depth += Number(token.text === "{") - Number(token.text === "}");
    if (token.text === "," && depth === 0) items.push([]);
    else items.at(-1)!.push(token);
  }
  return items.length > 1 ? items.map((tokens) => ({ ...formula, tokens })) : [formula];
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
    const formulas = blocks.filter((block) => block.kind === "display");
    formulas.forEach(
      (formula, at) =>
        formula.error ??
        itemsOf(formula).forEach((item) =>
          this.formula(item, formula.inline ? sentenceAround(formulas, at) : undefined),
        ),
    );
    whole?.stated.push(...this.stated);
  }

  /** Where the document first gives this clue. */
  clue(name: Name, clue: Clue): Span | undefined {
    return this.clues.get(keyOf(name))?.get(clue);
  }

  /** The same for any symbol with the stem of `name`. */
  stemClue(name: Name, clue: Clue): Span | undefined {
    return this.clues.get(`${stemToLatex(name)} any`)?.get(clue);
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
    for (const key of name ? [keyOf(name), `${stemToLatex(name)} any`] : []) {
      if (!this.clues.has(key)) this.clues.set(key, new Map());
      if (!this.clues.get(key)!.has(clue)) this.clues.get(key)!.set(clue, span);
    }
  }

  private formula({ tokens, span, inline, before }: Display, sentence?: Sentence): void {
    let chains;
    try {
      chains = parseChains(tokens, span);
    } catch (error) {
      if (error instanceof ReadError) return;
      throw error;
    }
    this.formulaSpan = span;
    const [first] = chains[0]!.sides;
    const head = isTree(first) && first.kind !== "mark" ? (headOf(first) ?? noiseIn(first)) : undefined;
    const clues = sentence ? cluesFromWords(sentence, chains[0]!.sides.length === 1) : [];
    for (const clue of clues) this.note(head, clue, span);
    const statedBefore = this.stated.length;
    const manner = !inline ? "displayed" : statesFact(before) ? "stated" : "supposed";
    for (const { sides, relations } of chains) {
      for (const side of sides)
        if (!(side instanceof ReadError)) this.visit(side, undefined, Boolean(inline) && sides.length === 1);
      relations.forEach((relation, at) => {
        const [left, right] = [sides[at]!, sides[at + 1]!];
        if (!(left instanceof ReadError || right instanceof ReadError))
          this.relation({ left, relation, right }, manner);
      });
    }
    if (clues.includes("maybe-approximate"))
      for (const name of this.stated.slice(statedBefore).flatMap(({ names }) => names))
        this.note(name, "stated-loosely", span);
  }

  private relation(link: Link, manner: "displayed" | "stated" | "supposed"): void {
    const { left, relation, right } = link;
    const [low, high] = relation === ">" || relation === "\\ge" ? [right, left] : [left, right];
    const symbol = (tree: Tree): Name | undefined => (tree.kind === "symbol" ? tree : undefined);
    // Operators are compared with 0 too, so this counts only for small letters.
    if (
      ["<", ">", "\\le", "\\ge"].includes(relation) &&
      low.kind === "number" &&
      high.kind === "symbol" &&
      isBareSmallLetter(high)
    )
      this.note(
        symbol(high),
        relation.length > 1 ? "real" : manner === "stated" ? "positive" : "maybe-positive",
        left.span,
      );
    if (["<", ">", "\\le", "\\ge"].includes(relation) && toLatex(high) === "0")
      this.note(symbol(low), "maybe-general", left.span);
    if (
      relation === "\\in" &&
      right.kind === "symbol" &&
      isUnscripted(right) &&
      hasLetterIn(right, "blackboard", ..."RNZC")
    )
      this.note(symbol(left), right.letter === "C" ? "number" : "real", left.span);
    if (relation === "\\in" && right.kind === "group" && right.open !== "\\{" && right.items.length === 2)
      this.note(symbol(left), "real", left.span);
    const stated = relation === "=" ? statedBy(left, right) : undefined;
    if (stated) this.stated.push(stated);
    if (manner !== "displayed" && contradictsPauli(link))
      this.note(plainName("\\sigma"), "other-convention", left.span);
    if (relation === "=" && !stated && givesOtherVariance(link))
      this.note(noiseIn(left), "other-convention", left.span);
    if (stated?.kind === "hermitian" || stated?.kind === "unitary") this.note(stated.names[0], stated.kind, left.span);
  }

  /** `setting` is the clue that each factor here gets. A `mention` is a formula that only names something. */
  private visit(tree: Tree, setting: Clue | undefined, mention: boolean, next?: Tree): void {
    const inner = (child: Tree | undefined, own?: Clue): void => child && this.visit(child, own, false);
    const mark = (child: Tree | undefined, clue: Clue): void => child && this.note(headOf(child), clue, tree.span);
    switch (tree.kind) {
      case "symbol": {
        if (DENSITY_MATRICES.includes(tree.letter) && tree.accents.every((accent) => accent === "hat"))
          this.firstState ??= tree;
        if (setting) this.note(tree, setting, tree.span);
        const [outer] = tree.accents;
        if (outer === "dot" || outer === "ddot") this.note(withoutAccent(tree, outer), "differentiated", tree.span);
        const group = next && baseOf(next);
        const [only, more] =
          group?.kind === "group" && group.open !== "\\{" && (group.open === "(" || group.items.length === 1)
            ? group.items
            : [];
        // The brackets of n (a†)² are there for the power.
        const isBase = only?.kind === "mark" && next?.kind === "power";
        const single = only && !isBase && (more || ["symbol", "number", "ket"].includes(baseOf(only).kind));
        if (single)
          this.note(tree, !more && (isPlain(only, "t") || toLatex(only) === "0") ? "timed" : "called", tree.span);
        else if ((!only || isBase) && !mention) this.note(tree, "bare", tree.span);
        return;
      }
      case "product":
        tree.factors.forEach((factor, at) => {
          const after = tree.factors.slice(at + 1).flatMap(symbolsIn);
          if (after.some(({ letter }) => DENSITY_MATRICES.includes(letter))) mark(factor, "acts");
        });
        return tree.factors.forEach((factor, at) => this.visit(factor, setting, false, tree.factors[at + 1]));
      case "sum":
        if (isNumberPlusOne(tree)) this.noteLadder(tree);
        return tree.terms.forEach(({ value }) => inner(value, setting));
      case "mark":
        mark(tree.base, tree.mark === "star" ? "conjugated" : tree.mark === "factorial" ? "variable" : "operator");
        return this.visit(tree.base, tree.mark === "dagger" ? undefined : setting, mention, next);
      case "power":
        if (isPlain(tree.exponent, "T")) mark(tree.base, "operator");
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
        if (tree.kind === "braket" && isCoherent(tree.ket)) this.noteLadder(tree.middle);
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
