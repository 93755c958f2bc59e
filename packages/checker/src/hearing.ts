// Holds a verdict against the prose around its step. Prose decides nothing: it can only leave a step undecided.
import { DOUBT, linksIn, surroundingsOf, type Caveat, type Surroundings } from "@qderive/advice";
import { isUpheld, rule } from "@qderive/judge";
import {
  builtInMap,
  ifMeaningful,
  isNoise,
  isOfSort,
  isShort,
  linkToLatex,
  partsOf,
  signChoices,
  type Link,
  type Read,
  type Reading,
  type Variable,
} from "@qderive/meaning";
import {
  nameToLatex,
  symbolsIn,
  toLatex,
  treesIn,
  type Block,
  type Display,
  type Tree,
} from "@qderive/syntax/internal";
import type { Outcome } from "./findings.js";

/** How many conditions of the prose are tried, one by one. */
const MOST_CONDITIONS = 4;

/** A symbol whose algebra is built in, such as a boson or a Wiener increment. */
function hasFixedAlgebra(variable: Variable): boolean {
  return !variable.inferred && (isOfSort(variable.kind, "system") || isNoise(variable));
}

function variablesIn({ readings }: Reading): readonly Variable[] {
  return readings.usual[0]!.layout.variables;
}

/** The built-in function or map that a formula starts with. */
function builtInHead(tree: Tree): string | undefined {
  const head = tree.kind === "product" ? tree.factors[0]! : tree;
  if (head.kind === "symbol") return /^(dissipator|innovation)$/.exec(builtInMap(head) ?? "")?.[0];
  return head === tree && head.kind === "call" && !head.power && !head.index.text ? head.name : undefined;
}

/** Whether an equation is false in the usual reading, whatever other conventions would make of it. */
function fails({ readings: { usual, cases } }: Reading, seed: number): boolean {
  return rule({ usual, cases }, "=", { seed }).verdict === "refuted";
}

/** A noise under a mean is written, and is no symbol of the claim. */
function isAveraged(variable: Variable, link: Link): boolean {
  return isNoise(variable) && linkToLatex(link).includes(variable.name);
}

function namesIn({ left, right }: Link): string[] {
  return [left, right].flatMap(symbolsIn).map(nameToLatex);
}

export class Hearing {
  private readonly surroundings: ReadonlyMap<Display, Surroundings>;
  /** From equations in running text that the declared kinds do not obey. */
  private clashes: Caveat[] = [];

  constructor(
    blocks: readonly Block[],
    private readonly seed: number,
  ) {
    this.surroundings = surroundingsOf(blocks);
  }

  /** Notes a formula in running text that gives a built-in object another algebra, as [x, p] = i/2 does. */
  hear(formula: Display, isDeclared: boolean, read: Read): void {
    const { sentence } = this.surroundings.get(formula)!;
    if (DOUBT.test(sentence) || /\b(if|when(ever)?|not)\b|\b(for|at) \$/.test(sentence)) return;
    for (const link of linksIn(formula).filter(({ relation }) => /^(:?=|\\equiv)$/.test(relation))) {
      const head = /defin|denot|convention|\bour\b|we use/.test(sentence) ? builtInHead(link.left) : undefined;
      if (!isDeclared && link.left.kind !== "call") continue;
      const reading = ifMeaningful(() => read(signChoices({ ...link, relation: "=" })[0]!));
      if (!reading) continue;
      const fixed = variablesIn(reading).filter(hasFixedAlgebra);
      const isAlgebra = variablesIn(reading).every(
        (own) => fixed.includes(own) || isOfSort(own.kind, "scalar") || own.kind === "step",
      );
      // σ_z = 1, ⟨a⟩ = α and 𝔼[dN] = λ dt speak of a state, and H = ωa†a of a name.
      const givesValue =
        treesIn(link.left).some(({ kind }) => kind === "mean" || kind === "braket") ||
        (symbolsIn(link.left)[0]?.font === "blackboard" && !/dW|dw/.test(toLatex(link.left)));
      const isName =
        link.left.kind === "symbol" || (link.left.kind === "differential" && link.left.operand?.kind === "symbol");
      const isComponent = partsOf(reading.left).some(({ op }) => op === "component") && reading.left.depth <= 2;
      const relatesOperators = !isName || (isComponent && [...reading.right.free].some(hasFixedAlgebra));
      const isOwn = fixed.length > 0 && isAlgebra && relatesOperators;
      const bearsOn: Caveat["bearsOn"] = head
        ? ({ left, right }) => [left, right].flatMap(treesIn).some((part) => builtInHead(part) === head)
        : (written, other) => fixed.some((own) => variablesIn(other).includes(own) || isAveraged(own, written));
      if ((head || (isOwn && !givesValue)) && fails(reading, this.seed))
        this.clashes.push({ topic: "other-algebra", span: formula.span, bearsOn });
    }
  }

  /** The outcome of a displayed step, once the prose is heard. `under` judges it again with more premises. */
  review(
    link: Link,
    display: Display,
    outcome: Outcome,
    read: () => Reading,
    under: (premises: readonly Link[]) => Outcome,
  ): Outcome {
    const { caveats, beside, earlier } = this.surroundings.get(display)!;
    const isFailure = outcome.verdict === "refuted" || Boolean(outcome.slip);
    if (display.inline || !(isFailure || isUpheld(outcome.verdict))) return outcome;
    const open = [...caveats, ...this.clashes].filter(
      (own) => (isFailure || !own.onlyAgainstFailure) && (outcome.verdict === "refuted" || !own.onlyAgainstRefutation),
    );
    const reading = open.length > 0 ? ifMeaningful(read) : undefined;
    const caveat = reading && open.find(({ bearsOn }) => bearsOn(link, reading));
    if (caveat)
      return {
        verdict: "undecided",
        reason: { code: "caveat", topic: caveat.topic, span: caveat.span, fails: isFailure },
      };
    if (!isFailure) return outcome;
    const names = namesIn(link);
    const conditions = [...new Set([...earlier, ...beside])]
      .flatMap(linksIn)
      .filter((own) => isShort(own) && namesIn(own).some((name) => names.includes(name)))
      .slice(-MOST_CONDITIONS);
    for (const premises of [...conditions.map((own) => [own]), ...(conditions.length > 1 ? [conditions] : [])]) {
      const { verdict, needs } = under(premises);
      if (!isUpheld(verdict) && !needs) continue;
      const directives = [...premises.map((own) => `assume ${linkToLatex(own)}`), ...(needs ?? [])];
      const reason = { code: "holds-on-prose", proved: verdict !== "tested", directives } as const;
      return { verdict: "undecided", reason, needs: directives };
    }
    return outcome;
  }
}
