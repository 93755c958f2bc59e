// What the whole of an argument shows of a symbol: whether it is a factor or a function, a step, or a noise.
import { builtInMap, isPlainConstant, isTimeLike } from "@qderive/meaning";
import {
  baseOf,
  childrenOf,
  factorsOf,
  hasLetter,
  isPlain,
  nameToLatex,
  toLatex,
  treesIn,
  type Name,
  type Tree,
} from "@qderive/syntax/internal";
import { headOf } from "../kinds/survey.js";
import type { Said } from "./facts.js";

const USUAL_NOISES = ["w", "W", "N"];
const OTHER_NOISES = ["B", "V", "Z", "\\xi", "\\zeta"];

export class Usage {
  /** As LaTeX: the symbols that somewhere have no bracket after them, and those that are defined with an argument. */
  private readonly bare = new Set<string>();
  private readonly functions = new Set<string>();
  /** The symbols that a left side gives a value, and those that it gives an increment. */
  private readonly given = new Set<string>();
  private readonly driven = new Set<string>();
  /** Those whose increment is written with i and with no conjugate, and so is not real. */
  readonly phased = new Set<string>();
  /** δ and Δ, where they stand somewhere with no symbol after them. */
  private readonly plain = new Set<string>();

  constructor(statements: readonly Said[]) {
    for (const { left, right } of statements.map(({ link }) => link)) {
      const [head, bracket] = factorsOf(left);
      const [argument] = bracket?.kind === "group" ? bracket.items : [];
      if (head!.kind === "symbol" && argument?.kind === "symbol" && !isTimeLike(argument))
        this.functions.add(nameToLatex(head!));
      const subject = headOf(left.kind === "differential" && left.operand ? left.operand : left);
      if (subject) (left.kind === "differential" ? this.driven : this.given).add(nameToLatex(subject));
      const hasPhase =
        treesIn(right).some((part) => isPlainConstant(part, "i")) &&
        !treesIn(right).some(({ kind }) => kind === "mark" || kind === "mean");
      if (subject && left.kind === "differential" && hasPhase) this.phased.add(nameToLatex(subject));
      for (const side of [left, right]) this.note(side, undefined);
    }
  }

  private note(tree: Tree, next: Tree | undefined): void {
    if (tree.kind === "product") return tree.factors.forEach((own, at) => this.note(own, tree.factors[at + 1]));
    if (tree.kind === "mark") return this.note(tree.base, next);
    if (tree.kind !== "symbol")
      return tree.kind === "differential" ? undefined : childrenOf(tree).forEach((own) => this.note(own, undefined));
    if (!next || baseOf(next).kind !== "group") this.bare.add(nameToLatex(tree));
    if (!next) this.plain.add(nameToLatex(tree));
  }

  /** Whether a symbol stands somewhere at the end of a product, so that it is no prefix. */
  standsAlone(latex: string): boolean {
    return this.plain.has(latex);
  }

  /** The u of u(1 − u). */
  isFactorBefore(head: Tree, next: Tree): boolean {
    const bracket = baseOf(next);
    const [content, other] = bracket.kind === "group" && bracket.open !== "\\{" ? bracket.items : [];
    const name =
      head.kind === "symbol" && !builtInMap(head) && !hasLetter(head, "\\delta", "e") ? nameToLatex(head) : "";
    return (
      content?.kind === "sum" &&
      !other &&
      !isTimeLike(content) &&
      this.bare.has(name) &&
      !this.functions.has(name) &&
      !(head as Name).font
    );
  }

  /** Δt is one symbol, unless Δ is one too. */
  isStep(prefix: Tree, name: Name): boolean {
    return isPlain(prefix, "\\Delta", "\\delta") && hasLetter(name, "t") && !this.standsAlone(toLatex(prefix));
  }

  isDriven(name: Name): boolean {
    return this.driven.has(nameToLatex(name));
  }

  /** Whether its differential is a noise. */
  isNoise(name: Name): boolean {
    const latex = nameToLatex(name);
    if (hasLetter(name, ...USUAL_NOISES)) return !this.given.has(latex) || !this.bare.has(latex);
    return (
      hasLetter(name, ...OTHER_NOISES) &&
      this.driven.size > 0 &&
      ![this.bare, this.given, this.driven].some((own) => own.has(latex))
    );
  }
}
