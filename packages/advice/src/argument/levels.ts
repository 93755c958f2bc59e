// How a document writes its qubit or its few levels, and one spelling for all those ways.
import { linkToLatex, withoutHat } from "@qderive/meaning";
import {
  entriesOf,
  factorsOf,
  hasLetter,
  isAtom,
  isPlain,
  isUnscripted,
  noScript,
  parseFormula,
  scriptOf,
  symbolTree,
  toLatex,
  treesIn,
  type Name,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { DENSITY_MATRICES } from "../kinds/letters.js";
import { productOf } from "../repairs/summands.js";
import type { Said } from "./facts.js";

const LEVEL = /^([\da-hr]|\\(up|down)arrow)$/;
const QUBIT_LEVELS = ["e", "g", "\\uparrow", "\\downarrow"];
const PAULI_LETTERS = ["X", "Y", "Z"];

/** The two levels of ρ_jk or σ_jk. */
export function levelsIn({ index }: Name): [string, string] | undefined {
  const atoms = /^\d\d$/.test(index.text) ? [...index.text] : entriesOf(index).map(({ text }) => text);
  return atoms.length === 2 && atoms.every((own) => LEVEL.test(own)) && index.text !== "eq"
    ? (atoms as [string, string])
    : undefined;
}

function isSigma(tree: Tree): tree is TreeOf<"symbol"> {
  return tree.kind === "symbol" && hasLetter(withoutHat(tree), "\\sigma");
}

/** The axis of σ_z, σ^+ or σ^z, where σ has no other script. */
function axisOf(tree: Tree): string | undefined {
  if (tree.kind === "power" && isSigma(tree.base) && isUnscripted(tree.base) && isPlain(tree.exponent, ..."xyz"))
    return toLatex(tree.exponent);
  const text = isSigma(tree) ? tree.index.text + tree.label.text : "";
  return /^([-+xyz]|\\pm|\\mp)$/.test(text) ? text : undefined;
}

function labelOf(tree: Tree | undefined, kind: "ket" | "bra"): string | undefined {
  return tree?.kind === kind && tree.labels.length === 1 ? toLatex(tree.labels[0]!) : undefined;
}

/** The labels of the dyads, the σ_jk and the ρ_jk in a tree. */
function levelsWritten(tree: Tree): string[] {
  return treesIn(tree).flatMap((part) => {
    if (part.kind === "symbol") return (/sigma|rho/.test(part.letter) && levelsIn(part)) || [];
    return factorsOf(part).flatMap((own, at, all) => {
      const pair = [labelOf(own, "ket"), labelOf(all[at + 1], "bra")];
      return pair.every((label) => label !== undefined) ? pair : [];
    });
  });
}

export class Levels {
  readonly hasQubit: boolean;
  /** The labels of a system of a few levels that is no qubit. */
  readonly labels: readonly string[];
  private readonly hasPauliLetters: boolean;
  private readonly isQuantum: boolean;
  /** Whether I stands in a sum with Pauli matrices. */
  private readonly hasIdentityLetter: boolean;
  /** What each label of the qubit stands for. */
  private readonly upper = new Map([...QUBIT_LEVELS.map((own, at): [string, string] => [own, "eg"[at % 2]!])]);

  constructor(statements: readonly Said[]) {
    const links = statements.map(({ link }) => link);
    const parts = links.flatMap(({ left, right }) => [left, right]).flatMap(treesIn);
    const named = new Set(links.flatMap(({ left }) => labelOf(left, "ket") ?? []));
    const written = links.flatMap(({ left, right }) => [left, right]).flatMap(levelsWritten);
    const labels = [...new Set(written)].filter((own) => LEVEL.test(own) && !named.has(own));
    const axes = parts.flatMap((part) => axisOf(part) ?? []);
    const letters = PAULI_LETTERS.filter((own) =>
      parts.some((part) => part.kind === "symbol" && isUnscripted(part) && hasLetter(withoutHat(part), own)),
    );
    this.hasPauliLetters =
      axes.length === 0 && letters.length > 1 && statements.some(({ passage }) => passage.includes("pauli"));
    this.isQuantum = parts.some(
      (part) =>
        part.kind === "ket" ||
        (part.kind === "mark" && part.mark === "dagger") ||
        (part.kind === "symbol" && /rho|H/.test(part.letter)),
    );
    const hasPauli =
      this.hasPauliLetters ||
      axes.includes("z") ||
      (this.isQuantum && axes.some((own) => !/[xy]/.test(own))) ||
      (axes.includes("x") && axes.includes("y"));
    const isPair = labels.every((own) => QUBIT_LEVELS.includes(own) || (hasPauli && /^[01]$/.test(own)));
    const hasNamedKet = parts.some(
      (part) => part.kind === "ket" && part.labels.some((own) => isPlain(own, ...QUBIT_LEVELS)),
    );
    this.hasQubit = isPair && (hasPauli || labels.length > 0 || hasNamedKet);
    this.labels = isPair || labels.length < 2 ? [] : labels.sort();
    this.hasIdentityLetter = parts.some(
      (part) =>
        part.kind === "sum" && part.terms.some(({ value }) => isPlain(value, "I")) && treesIn(part).some(axisOf),
    );
    const hasMode = parts.some(
      (part) => part.kind === "mark" && part.mark === "dagger" && /^(\\hat\{)?[ab]\b/.test(toLatex(part)),
    );
    if (!this.hasQubit || hasNamedKet || (hasMode && labels.length === 0)) return;
    const texts = links.map((own) => linkToLatex(own).replaceAll(" ", ""));
    const says = (pattern: RegExp): boolean => texts.some((own) => pattern.test(own));
    const isZeroUpper =
      says(/(z\}?|Z\}?)(\|0\\rangle=\+?|=)\|0\\rangle/) ||
      !(says(/z\}?(\|1\\rangle=\+?|=)\|1\\rangle/) || axes.some((own) => !/[xyz]/.test(own)));
    this.upper.set("0", isZeroUpper ? "e" : "g").set("1", isZeroUpper ? "g" : "e");
  }

  /** Where nothing is quantum, σ₊ and σ₋ are numbers. */
  isPlainSigma({ letter, index }: Name): boolean {
    return !this.isQuantum && !this.hasQubit && letter === "\\sigma" && isAtom(index, "+", "-");
  }

  private level(label: string | undefined): string | undefined {
    return this.hasQubit ? this.upper.get(label ?? "") : undefined;
  }

  private pauli(axis: string, { span }: Tree): Tree {
    return { ...symbolTree("\\sigma", span), index: scriptOf(axis) };
  }

  /** |e⟩⟨g| is σ₊, which leaves any other system alone. */
  private dyad(row: string, column: string, like: Tree): Tree {
    const { span } = like;
    const side = (kind: "ket" | "bra", label: string): Tree => ({
      kind,
      labels: [/\d/.test(label) ? { kind: "number", digits: label, span } : symbolTree(label, span)],
      index: noScript,
      span,
    });
    const [first, second] = this.level(row) === "e" ? ["+", "-"] : ["-", "+"];
    const ladders = [this.pauli(first, like), ...(row === column ? [this.pauli(second, like)] : [])];
    const factors = this.hasQubit ? ladders : [side("ket", row), side("bra", column)];
    return { kind: "group", open: "(", items: [productOf(factors, span)], span };
  }

  /** The element ρ_jk with j ≤ k, or its conjugate. */
  private element(name: TreeOf<"symbol">, levels: readonly string[]): Tree {
    const [row, column] = levels.map((own) => this.level(own) ?? own) as [string, string];
    const upper = { ...name, index: (parseFormula(`x_{${[row, column].sort().join("")}}`) as Name).index };
    return row <= column ? upper : { kind: "mark", mark: "star", base: upper, span: name.span };
  }

  /** A symbol, a power or a ket in the one spelling. Undefined where it has that already. */
  lowered(part: Tree): Tree | undefined {
    const axis = this.hasQubit ? axisOf(part) : undefined;
    if (axis) return this.pauli(axis, part);
    if (part.kind === "ket" || part.kind === "bra") {
      const isJoint = part.labels.length > 1;
      const renamed = (own: Tree): string | undefined =>
        isJoint && own.kind === "number" ? undefined : this.level(toLatex(own));
      const labels = part.labels.map((own) => (renamed(own) ? symbolTree(renamed(own)!, own.span) : own));
      return part.labels.some(renamed) ? { ...part, labels, index: noScript } : undefined;
    }
    if (part.kind !== "symbol") return undefined;
    if (this.hasPauliLetters && isUnscripted(part) && hasLetter(withoutHat(part), ...PAULI_LETTERS))
      return this.pauli(part.letter.toLowerCase(), part);
    if (this.hasIdentityLetter && isPlain(part, "I")) return { kind: "number", digits: "1", span: part.span };
    if (isSigma(part) && isUnscripted(part) && this.hasQubit) return this.pauli("-", part);
    const levels = levelsIn(part);
    if (levels && isSigma(part) && !part.label.text && (this.hasQubit || this.labels.length > 0))
      return this.dyad(...levels, part);
    return levels && DENSITY_MATRICES.includes(part.letter)
      ? this.element(withoutHat(part) as TreeOf<"symbol">, levels)
      : undefined;
  }

  /** Two factors as one: a dyad of the qubit, or |e⟩|n⟩ as |e, n⟩. */
  joined(first: Tree, second: Tree): Tree | undefined {
    const [row, column] = [this.level(labelOf(first, "ket")), this.level(labelOf(second, "bra"))];
    if (row && column) return this.dyad(row, column, first);
    if ((first.kind !== "ket" && first.kind !== "bra") || second.kind !== first.kind) return undefined;
    const labels = [...first.labels, ...(second as TreeOf<"ket">).labels];
    const isMixed = this.hasQubit && labels.length === 2 && labels.filter((own) => isPlain(own, "e", "g")).length === 1;
    return isMixed ? { ...first, labels, index: noScript } : undefined;
  }
}
