// Whether the terms of a step have the right order in dt. This needs no kind of any symbol.
import { isStep, type Link } from "@qderive/meaning";
import {
  baseOf,
  childrenOf,
  factorsOf,
  hasLetter,
  isPlain,
  symbolsIn,
  treesIn,
  type Tree,
} from "@qderive/syntax/internal";
import { headOf } from "../kinds/survey.js";

/** The package `report` has the words. */
export type OrderFault = "term-lacks-increment" | "rate-holds-increment" | "old-value-missing";

/** Whether a term vanishes with the step, stays finite, or may do either. */
type Size = "small" | "finite" | "unknown";

/** Δt, δt or ΔW: a finite step, written as two factors. */
function isFiniteStep(factor: Tree | undefined, next: Tree | undefined): boolean {
  const base = next && baseOf(next);
  return isPlain(factor, "\\Delta", "\\delta") && base?.kind === "symbol" && hasLetter(base, "t", "W", "w");
}

function holdsStep(tree: Tree): boolean {
  return treesIn(tree).some(
    (part) => part.kind === "differential" || factorsOf(part).some((own, at, all) => isFiniteStep(own, all[at + 1])),
  );
}

function termsOf(tree: Tree): Tree[] {
  if (tree.kind === "group" && tree.items.length === 1) return termsOf(tree.items[0]!);
  return tree.kind === "sum"
    ? tree.terms.flatMap(({ value }) => (value.kind === "conjugate" ? [] : termsOf(value)))
    : [tree];
}

/** dt or dW, whose order is beyond doubt. */
function isPlainIncrement(tree: Tree): boolean {
  const name = tree.kind === "differential" && !tree.partial && tree.operand && headOf(tree.operand);
  return Boolean(name && hasLetter(name, "t", "W", "w", "N"));
}

export class Orders {
  /** The letters that some statement gives a value with an increment in it. */
  private readonly stepped = new Set<string>();

  constructor(links: readonly Link[]) {
    for (const { left, right } of links) {
      const [head] = factorsOf(left);
      const isAdvanced = head!.kind === "symbol" && /rho|psi/.test(head!.letter);
      const hasIncrement = treesIn(right).some(isPlainIncrement) && !treesIn(right).some(({ kind }) => kind === "big");
      if (head!.kind === "symbol" && hasIncrement && !isAdvanced && !this.isAdvanced(left))
        this.stepped.add(head!.letter);
    }
  }

  /** X(t + dt) or X(t + Δt). */
  private isAdvanced(tree: Tree): boolean {
    const [head, bracket, extra] = factorsOf(tree.kind === "ket" ? tree.labels[0]! : tree);
    const [time, other] = head!.kind === "symbol" && !extra && bracket?.kind === "group" ? bracket.items : [];
    return !other && time?.kind === "sum" && isPlain(time.terms[0]!.value, "t") && holdsStep(time);
  }

  private sizeOf(tree: Tree): Size {
    const ofProduct = (parts: readonly Tree[]): Size => {
      const sizes = parts.map((own, at) => (isFiniteStep(own, parts[at + 1]) ? "small" : this.sizeOf(own)));
      return sizes.includes("small") ? "small" : sizes.includes("unknown") ? "unknown" : "finite";
    };
    switch (tree.kind) {
      case "differential":
        return tree.partial || !tree.operand ? "unknown" : "small";
      case "symbol":
        return this.stepped.has(tree.letter) ||
          hasLetter(tree, "O", "o", "d", "\\dots", "\\delta", "\\epsilon", "\\varepsilon") ||
          tree.letter === "O"
          ? "unknown"
          : "finite";
      case "product":
        return ofProduct(tree.factors);
      case "sum": {
        const sizes = new Set(termsOf(tree).map((own) => this.sizeOf(own)));
        return sizes.size === 1 ? [...sizes][0]! : "unknown";
      }
      case "fraction":
      case "binary": {
        const [top, bottom] = childrenOf(tree) as [Tree, Tree];
        const divides = tree.kind === "fraction" || tree.connective === "/";
        return divides && bottom.kind !== "product" && holdsStep(bottom)
          ? "unknown"
          : divides && tree.kind === "fraction" && holdsStep(bottom)
            ? "unknown"
            : ofProduct([top, bottom]);
      }
      case "group":
      case "mean":
      case "mark":
      case "root":
      case "indexed":
        return ofProduct(childrenOf(tree));
      default:
        return holdsStep(tree) || symbolsIn(tree).some((own) => this.sizeOf(own) !== "finite") ? "unknown" : "finite";
    }
  }

  faultOf({ left, right }: Link): OrderFault | undefined {
    const terms = termsOf(right);
    const sizes = terms.map((own) => this.sizeOf(own));
    const isIto = treesIn(right).some(isPlainIncrement);
    if (this.isAdvanced(left))
      return terms.length > 1 && sizes.every((own) => own === "small") ? "old-value-missing" : undefined;
    const [head] = factorsOf(left);
    const isChange = head!.kind === "differential" && this.sizeOf(head!) === "small" && left.kind !== "sum";
    // Finite terms may cancel, as those of MρM† − ρ do.
    const mayCancel =
      sizes.includes("unknown") ||
      terms.some(
        (own) =>
          treesIn(own).length <= 4 &&
          this.sizeOf(own) === "finite" &&
          symbolsIn(left).some((name) => symbolsIn(own)[0]?.letter === name.letter),
      );
    if (isChange && isIto && sizes.includes("small") && sizes.includes("finite") && !mayCancel)
      return "term-lacks-increment";
    const isRate =
      (head!.kind === "symbol" && head!.accents[0] === "dot") || (left.kind === "fraction" && isStep(left.denominator));
    const isStepped = (own: Tree): boolean =>
      this.sizeOf(own) === "small" &&
      factorsOf(own).some(isStep) &&
      !treesIn(own).some(({ kind }) => kind === "big" || kind === "limit" || kind === "binary");
    return isRate && terms.some(isStepped) ? "rate-holds-increment" : undefined;
  }
}
