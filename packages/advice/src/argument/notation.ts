// Notation that only an argument gives a meaning: fluctuations δa, transforms X[ω], and what levels.ts spells.
import { AXES, withoutHat, type Link } from "@qderive/meaning";
import {
  baseOf,
  childrenOf,
  factorsOf,
  hasLetter,
  isAtom,
  isPlain,
  nameOf,
  nameToLatex,
  noScript,
  plainName,
  rewriteTree,
  scriptOf,
  symbolsIn,
  toLatex,
  treesIn,
  withoutAccent,
  type Name,
  type Tree,
} from "@qderive/syntax/internal";
import { headOf } from "../kinds/survey.js";
import { productOf } from "../repairs/summands.js";
import type { Said } from "./facts.js";
import { Levels } from "./levels.js";
import { Usage } from "./usage.js";

/** δa is one symbol, whose letter has this before it. */
export const FLUCTUATION = "\\delta ";

/** The name without what only says when it is taken, or how often it is differentiated. */
export function stillName(name: Name): Name {
  const plain = withoutAccent(withoutAccent(nameOf(name), "dot"), "ddot");
  return isAtom(plain.index, "t") ? { ...plain, index: noScript } : plain;
}

export function isInput({ index, label, letter }: Name): boolean {
  return [index, label].some(({ text }) => /(^|,)in($|,)/.test(text)) || letter === "\\xi";
}

function onBase(tree: Tree, change: (base: Tree) => Tree): Tree {
  return tree.kind === "mark" || tree.kind === "power" ? { ...tree, base: onBase(tree.base, change) } : change(tree);
}

export function isOutput({ index, label }: Name): boolean {
  return [index, label].some(({ text }) => /(^|,)out($|,)/.test(text));
}

/** The names that a tree differentiates in time, or writes with a time. */
function movingIn(tree: Tree, inTime = true): Name[] {
  const inner = (isInTime = inTime): Name[] => childrenOf(tree).flatMap((child) => movingIn(child, isInTime));
  const isStep = (own: Tree): boolean => own.kind === "differential" && symbolsIn(own).some((t) => isPlain(t, "t"));
  const isOperator = (own: Tree): boolean =>
    (own.kind === "differential" && isAtom(own.index, "t")) ||
    (own.kind === "fraction" && isStep(own.denominator) && symbolsIn(own.numerator).length === 0);
  if (tree.kind === "symbol") return tree.accents.some((own) => /^d?dot$/.test(own)) ? [tree] : [];
  if (tree.kind === "big") return inner(false);
  if (tree.kind === "accent") return [...inner(), ...[headOf(tree.base) ?? []].flat()];
  if (tree.kind === "differential") return inTime && tree.operand ? [headOf(tree.operand) ?? []].flat() : [];
  if (tree.kind === "fraction" && tree.denominator.kind === "differential")
    return movingIn(tree.numerator, isStep(tree.denominator));
  if (tree.kind !== "product") return inner();
  const own = tree.factors.flatMap((factor, at) => {
    const [before, next, head] = [tree.factors[at - 1], tree.factors[at + 1], baseOf(factor)];
    const argument = next && baseOf(next);
    const isTimed = argument?.kind === "group" && argument.items.length === 1 && isPlain(argument.items[0], "t");
    return head.kind === "symbol" && (isTimed || (before && isOperator(before))) ? [head] : [];
  });
  return [...own, ...inner()];
}

/** The sign in X[ω] = ∫ dt e^{±iωt} X(t), if the link is that definition or its inverse. */
export function signOfTransform({ left, right }: Link): number | undefined {
  const [head] = symbolsIn(left);
  const isTransform =
    treesIn(right).some(({ kind }) => kind === "big") && symbolsIn(right).some(({ letter }) => letter === head?.letter);
  const [, minus] = (isTransform && /e\}?\^\{\+?(-?)(?:i|\\mathrm\{i\}) ?\\omega t\}/.exec(toLatex(right))) || [];
  if (minus === undefined) return undefined;
  return (minus ? -1 : 1) * (symbolsIn(left).some((own) => isPlain(own, "\\omega")) ? 1 : -1);
}

export class Notation {
  /** The symbols that change in time, as LaTeX. */
  readonly moving = new Set<string>();
  readonly levels: Levels;
  private readonly usage: Usage;
  private readonly fluctuating = new Set<string>();
  private readonly known = new WeakMap<Tree, Tree>();

  constructor(statements: readonly Said[]) {
    const sides = statements.flatMap(({ link }) => [link.left, link.right]);
    this.usage = new Usage(statements);
    for (const { link } of statements) this.noteFluctuations(link);
    this.levels = new Levels(statements);
    for (const side of sides)
      for (const name of movingIn(this.withNames(side)))
        if (!hasLetter(name, "t")) this.moving.add(nameToLatex(stillName(name)));
  }

  /** δ is no factor in `a = α + δa`, in δa = …, or before a dot. */
  private noteFluctuations({ left, right }: Link): void {
    const after = (tree: Tree): Name[] => {
      const factors = factorsOf(tree);
      const at = factors.findIndex((own) => isPlain(own, "\\delta"));
      const next = at < 0 ? undefined : factors[at + 1] && baseOf(factors[at + 1]!);
      const isAlone = factors.slice(at + 2).every(({ kind }) => kind === "group");
      return next?.kind === "symbol" && isAlone && factors.slice(0, at).flatMap(symbolsIn).length <= 1 ? [next] : [];
    };
    const subject = headOf(left);
    const split = right.kind === "sum" ? right.terms.flatMap(({ value }) => after(value)) : [];
    for (const name of [
      ...(this.usage.standsAlone("\\delta") ? [] : after(left)),
      ...split.filter(({ letter }) => letter === subject?.letter),
    ])
      if (!hasLetter(name, "t")) this.fluctuating.add(name.letter);
  }

  private withNames(tree: Tree): Tree {
    return rewriteTree(tree, (part) => {
      const spelled = this.levels.lowered(part);
      if (spelled) return spelled;
      if (part.kind === "symbol") return /^(H|\\(var)?rho)$/.test(part.letter) ? withoutAccent(part, "hat") : part;
      if (
        part.kind === "power" &&
        part.base.kind === "symbol" &&
        !part.base.label.text &&
        isPlain(part.exponent, "\\infty")
      )
        return this.withNames({ ...part.base, label: scriptOf("\\infty") });
      if (part.kind === "binary" && part.connective === "\\otimes")
        return this.levels.joined(this.withNames(part.left), this.withNames(part.right));
      if (part.kind === "binary" && part.connective === "=" && isPlain(part.left, "t")) return part.right;
      if (part.kind !== "product") return undefined;
      const factors = part.factors.reduce<Tree[]>((done, factor) => {
        const [own, base] = [this.withNames(factor), baseOf(factor)];
        const pair = done.length > 0 ? this.levels.joined(done.at(-1)!, own) : undefined;
        const last = done.at(-1);
        if (pair) return [...done.slice(0, -1), pair];
        if (last && this.usage.isFactorBefore(last, factor))
          return [...done.slice(0, -1), { kind: "product", factors: [last], span: last.span }, own];
        if (last && base.kind === "symbol" && this.usage.isStep(last, base))
          return [...done.slice(0, -1), onBase(own, () => ({ ...base, letter: `${toLatex(last)} ${base.letter}` }))];
        if (!isPlain(done.at(-1), "\\delta") || base.kind !== "symbol" || !this.fluctuating.has(base.letter))
          return [...done, own];
        const joined = (name: Tree): Tree =>
          name.kind === "symbol" ? { ...name, letter: FLUCTUATION + name.letter } : name;
        return [...done.slice(0, -1), onBase(own, joined)];
      }, []);
      return productOf(factors, part.span);
    });
  }

  /** X[ω] or X(ω), as a call of `transform`. X†[ω] is the transform of X†, which is X[−ω]†. */
  private transform(head: Tree, bracket: Tree): Tree | undefined {
    const [written, group] = [baseOf(head), baseOf(bracket)];
    if (written.kind !== "symbol" || group.kind !== "group" || group.items.length > 1 || head.kind === "power")
      return undefined;
    const [frequency] = group.items as [Tree];
    const name = withoutAccent(written, "tilde");
    const isSignal = this.moving.has(nameToLatex(name)) || isInput(name) || isOutput(name);
    const terms = frequency.kind === "sum" ? frequency.terms.map(({ value }) => value) : [frequency];
    const [only, other] = terms;
    const isFrequency = !other && only?.kind === "symbol" && hasLetter(only, "\\omega", "\\nu");
    if (!isFrequency || !(isSignal || group.open === "[") || group.open === "\\{") return undefined;
    this.moving.add(nameToLatex(name));
    const { span } = head;
    const mirrored: Tree = { kind: "sum", terms: [{ sign: "-", value: { ...group, open: "(" } }], span };
    const items = [name, head.kind === "mark" ? mirrored : frequency];
    const factors: Tree[] = [
      { kind: "symbol", ...plainName("transform"), font: "upright", span },
      { kind: "group", open: "(", items, span },
    ];
    const call: Tree = { kind: "group", open: "(", items: [{ kind: "product", factors, span }], span };
    return onBase(bracket, () => onBase(head, () => call));
  }

  private withTransforms(tree: Tree): Tree {
    return rewriteTree(tree, (part) => {
      if (part.kind !== "product") return undefined;
      const factors = part.factors.reduce<Tree[]>((done, factor) => {
        const call = done.length > 0 ? this.transform(done.at(-1)!, factor) : undefined;
        return call ? [...done.slice(0, -1), call] : [...done, this.withTransforms(factor)];
      }, []);
      return productOf(factors, part.span);
    });
  }

  /** ẑ beside a z that moves is its estimate, and no operator. */
  isEstimate(name: Name): boolean {
    return name.accents.includes("hat") && this.usage.isDriven(name) && this.usage.isDriven(withoutHat(name));
  }

  /** Whether J_+ or another of its components moves. */
  hasMovingComponent(name: Name): boolean {
    return (
      name.letter !== "\\sigma" && AXES.some((axis) => this.moving.has(nameToLatex({ ...name, index: scriptOf(axis) })))
    );
  }

  isDrivenByPhase(name: Name): boolean {
    return this.usage.phased.has(nameToLatex(name));
  }

  isDriven(name: Name): boolean {
    return this.usage.isDriven(name);
  }

  isNoise(name: Name): boolean {
    return this.usage.isNoise(name);
  }

  /** The tree in the notation that has a meaning. */
  lowered(tree: Tree): Tree {
    if (!this.known.has(tree)) this.known.set(tree, this.withTransforms(this.withNames(tree)));
    return this.known.get(tree)!;
  }
}
