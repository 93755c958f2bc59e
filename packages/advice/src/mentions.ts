// The caveats that a formula in running text raises, together with the words beside it.
import {
  builtInMap,
  ifMeaningful,
  isOfSort,
  linkToLatex,
  partsOf,
  type Link,
  type Reading,
  type Term,
  type VariableKind,
} from "@qderive/meaning";
import {
  baseOf,
  factorsOf,
  isPlain,
  isTree,
  nameToLatex,
  parseChains,
  symbolsIn,
  toLatex,
  treesIn,
  type Display,
  type Name,
  type Span,
  type Tree,
} from "@qderive/syntax/internal";
import { chainsIn, type Sentence } from "./prose.js";

/** The package `report` has the words. */
export type Topic =
  | "stratonovich"
  | "correlated-noise"
  | "other-base"
  | "open-chain"
  | "stationary"
  | "steady-state"
  | "special-case"
  | "function-value"
  | "time-dependent"
  | "other-limit"
  | "other-algebra";

export interface Caveat {
  readonly topic: Topic;
  /** The formula that the words stand by. */
  readonly span: Span;
  /** Set where the words only add a premise, which spoils no proof. */
  readonly onlyAgainstFailure?: boolean;
  /** Set where they may add one, which leaves a likely slip as likely. */
  readonly onlyAgainstRefutation?: boolean;
  readonly bearsOn: (link: Link, reading: Reading) => boolean;
}

export function holdsKind({ readings }: Reading, ...kinds: readonly VariableKind[]): boolean {
  return readings.usual[0]!.layout.variables.some(({ kind }) => kinds.includes(kind));
}

export function holdsChange({ left, right }: Link): boolean {
  return [left, right]
    .flatMap(treesIn)
    .some((part) => part.kind === "differential" || (part.kind === "symbol" && part.accents[0] === "dot"));
}

export const VARIES =
  /(?<!not (explicitly )?)(time.(dependent|varying)(?! (phase|factor))|(depends?|depending) (explicitly )?on time|\b(var(y|ies)|changes?) (with|in|as|during|over)\b|\b(ramped|modulated|swept|chirped|pulsed|drift(s|ing)|evolves|in the (heisenberg|interaction) picture|switched on|periodically driven|time argument|time dependence)\b|\$ is driven)/;

/** "H is time-dependent", where later steps write H without its time. */
function ofDependence(formula: Display): Caveat | undefined {
  const [side, other] = ifMeaningful(() => parseChains(formula.tokens, formula.span))?.[0]?.sides ?? [];
  if (other || !isTree(side) || side.kind !== "symbol") return undefined;
  const name = nameToLatex(side);
  const bearsOn = (link: Link, { left, right, scope }: Reading): boolean => {
    const variable = [...left.free, ...right.free].find((own) => own.name === name);
    const isBare = [link.left, link.right].some(
      (tree) => symbolsIn(tree).some((own) => nameToLatex(own) === name) && !toLatex(tree).includes(`${name}(`),
    );
    return isBare && holdsChange(link) && variable !== undefined && !scope.facts.changes.has(variable);
  };
  return { topic: "time-dependent", span: formula.span, bearsOn };
}

const RANDOM = /\b(fluctuat\w+|random|stochastic (variable|parameter)|shot to shot)\b/;

/** "x is random", where no directive has said so and an average takes x for a constant. */
function ofChance({ tokens, span }: Display): Caveat {
  const name = tokens.map(({ text }) => text).join("");
  const isAverage = (own: Name): boolean => /^(average|ensemble)$/.test(builtInMap(own) ?? "");
  const bearsOn: Caveat["bearsOn"] = (link, { left, right, scope: { facts } }) =>
    [link.left, link.right].flatMap(symbolsIn).some(isAverage) &&
    [...left.free, ...right.free].some(
      (own) =>
        own.name === name && !isOfSort(own.kind, "increment") && !facts.random.includes(own) && !facts.changes.has(own),
    );
  return { topic: "other-algebra", span, bearsOn };
}

/** For each operation, the words for its built-in meaning. */
const USUAL_MEANINGS: Readonly<Record<string, RegExp>> = {
  "\\circ": /compos|stratonovich/,
  "\\cdot": /dot|scalar|inner/,
  "\\times": /cross|vector/,
  "\\otimes": /tensor|kronecker|direct/,
  "[": /^(the |a )?commutator/,
  "\\{": /^(the |an )?anti-?commutator/,
  dagger: /adjoint|hermit|conjugate|creation|raising/,
  star: /complex|(?<!hermitian )conjugate/,
  modulus: /modulus|absolute|norm|magnitude|length|amplitude/,
  covariance: /covarian|cumulant|connected/,
  transpose: /transpos/,
};

function operationOf(tree: Tree): string | undefined {
  const [head] = tree.kind === "product" ? tree.factors : [];
  if (head?.kind === "symbol" && head.letter === "cov") return "covariance";
  if (tree.kind === "group") return tree.items.length === 2 ? tree.open : undefined;
  return tree.kind === "binary" ? tree.connective : tree.kind === "mark" ? tree.mark : tree.kind;
}

/** "A ∘ B denotes the Jordan product": an operation is given a meaning that is not the built-in one. */
function ofNotation({ tokens, span, error }: Display, { before, after }: Sentence): Caveat | undefined {
  const [, meaning] =
    /^(?:here |always |now )?(?:denotes?|stands? for|means|represents?|we (?:mean|denote|understand)|(?:is|be) (?=the (?:[\w -]+ (?:product|bracket)|adjoint|transpose|hermitian conj)))\s*(.*)/.exec(
      after,
    ) ??
    (/\b(writ\w+|us(e|ing))( the (notation|symbol))?$/.test(before) ? /^(?:for|to denote) (.*)/.exec(after) : null) ??
    [];
  const [side, other] = (meaning && !error && ifMeaningful(() => parseChains(tokens, span))?.[0]?.sides) || [];
  const operation = isTree(side) && !other ? operationOf(side) : undefined;
  if (USUAL_MEANINGS[operation ?? ""]?.test(meaning!) !== false) return undefined;
  const bearsOn: Caveat["bearsOn"] = ({ left, right }) =>
    [left, right].flatMap(treesIn).some((part) => operationOf(part) === operation);
  return { topic: "other-algebra", span, bearsOn };
}

const JOINT = /\b(jointly|joint (operator|space|system)|acts? on both|on the (whole|total|combined|composite))/;

/** "X acts on both systems", where a directive has put X on one. */
function ofFactors({ tokens, span }: Display): Caveat {
  const text = tokens.map((token) => token.text).join("");
  const bearsOn: Caveat["bearsOn"] = (_, { readings: { usual } }) =>
    usual[0]!.layout.factors.size > 1 &&
    usual[0]!.layout.variables.some(({ name }) => name.replace(/[{}]/g, "") === text.replace(/[{}]/g, ""));
  return { topic: "other-algebra", span, bearsOn };
}

/** Whether a directive or an equation has given [x, p] a constant. */
function hasOwnConstant({ left, right }: Reading): boolean {
  return partsOf(left, right).some((part: Term) => part.op === "component" && part.args.length > 0);
}

/** "The noise has variance 2D dt", "ħ = 2" and "the excited state has the eigenvalue −1", where the formula is just that value. */
function ofValue({ tokens, span }: Display, { before, after }: Sentence): Caveat | undefined {
  const value = tokens.flatMap(({ text }) => (/^(\\[,;! ]|\\mathrm|[{}])$/.test(text) ? [] : text)).join("");
  if (/variance( of| is| equal to)?$/.test(before) && /^[^=]+dt$/.test(value))
    return { topic: "other-algebra", span, bearsOn: (link) => /d[wW]/.test(linkToLatex(link)) };
  const isKept = value === "\\hbar" && /\b(keep|restore|retain|reinstate)\w*( the| all)?( factors? of)?$/.test(before);
  const isScaled =
    isKept || /^\\hbar=(?!1$)[\d\\]/.test(value) || (/^\\hbar[^=]+$/.test(value) && /eigenvalues?$/.test(before));
  const lacksHbar = ({ readings }: Reading): boolean =>
    !readings.usual[0]!.layout.variables.some(({ name }) => name === "\\hbar");
  if (isScaled)
    return {
      topic: "other-algebra",
      span,
      bearsOn: (_, reading) =>
        holdsKind(reading, "canonical", "spin") && lacksHbar(reading) && !hasOwnConstant(reading),
    };
  const level = [...before.matchAll(/\b(excited|upper|ground|lower)\b/g)].at(-1)?.[1];
  const expected = level === "excited" || level === "upper" ? "1" : "-1";
  const isOther = /^[-+]?1$/.test(value) && value.replace("+", "") !== expected;
  if (!level || !isOther || !`${before.slice(-20)} ${after.slice(0, 20)}`.includes("eigen")) return undefined;
  const hasLevel = ({ left, right }: Link): boolean =>
    [left, right].flatMap(treesIn).some(({ kind }) => kind === "ket");
  const bearsOn: Caveat["bearsOn"] = (link, reading) => hasLevel(link) && holdsKind(reading, "qubit");
  return { topic: "other-algebra", span, bearsOn };
}

/** "As x → ∞" or "for x ≫ 1", before a step that is read for small x, and the reverse. */
export function ofLimit({ tokens, span, before, after }: Display): Caveat | undefined {
  const says = (adjective: RegExp, verb: RegExp): boolean => adjective.test(before) || verb.test(after);
  const isLarge = says(
    /\b(large|big|long|high|late)\s*$/,
    /^\s*(grows|diverges|(tends|goes|going) to infinity|(is |becomes |gets )?(very )?large)/,
  );
  const isSmall = says(
    /\b(small|short|low)\s*$/,
    /^\s*(vanishes|(tends|goes|going) to zero|(is |becomes |gets )?(very )?small)/,
  );
  const size = isLarge ? " \\gg 1" : isSmall ? " \\ll 1" : "";
  const text = tokens.map((token) => token.text).join(" ") + (tokens.length === 1 ? size : "");
  const [, name, large] =
    /^(\S+) (?:(\\(?:to|rightarrow) (?:[-+] )?\\infty|\\gg 1)|\\(?:to|rightarrow) 0|\\ll 1)$/.exec(text) ?? [];
  const bearsOn: Caveat["bearsOn"] = (_, { readings }) =>
    readings.usual[0]!.conventions.some(
      (own) => own.code === "tends" && own.name === name && (own.to === "0") === Boolean(large),
    );
  return name ? { topic: "other-limit", span, bearsOn } : undefined;
}

/** Prose names g(t + τ) as a value, x¹ as a component and i as a current: none is what it is read as. */
function ofMention(formula: Display, { before, after }: Sentence): Caveat | undefined {
  const { span } = formula;
  const [side, other] = chainsIn(formula)[0]?.sides ?? [];
  if (other || !isTree(side)) return undefined;
  const bearsOn =
    (test: (part: Tree) => boolean): Caveat["bearsOn"] =>
    ({ left, right }) =>
      [left, right].flatMap(treesIn).some(test);
  const callOf = (tree: Tree, at: number): string | undefined => {
    const [head, next] = factorsOf(tree).slice(at);
    const bracket = next && baseOf(next);
    return head?.kind === "symbol" && bracket?.kind === "group" && bracket.items[0]?.kind === "sum"
      ? nameToLatex(head)
      : undefined;
  };
  const called = factorsOf(side).length === 2 ? callOf(side, 0) : undefined;
  if (called && /\b(value|evaluated|function|at)\b/.test(`${before} ${after}`)) {
    const isWritten = bearsOn((part) => factorsOf(part).some((_, at) => callOf(part, at) === called));
    const isProduct = (reading: Reading): boolean =>
      !partsOf(reading.left, reading.right).some(({ op }: Term) => op === "timed" || op === "applied");
    return {
      topic: "function-value",
      span,
      bearsOn: (link, reading) => isWritten(link, reading) && isProduct(reading),
    };
  }
  if (side.kind === "power" && /^[01]$/.test(toLatex(side.exponent)))
    return {
      topic: "other-algebra",
      span,
      bearsOn: bearsOn((part) => part.kind === "power" && toLatex(part.base) === toLatex(side.base)),
    };
  const isNamed = /^(is|denotes) (the|an?) (?!.*(imaginary|index|label|integer))/.test(after);
  return isPlain(side, "i") && isNamed
    ? { topic: "other-algebra", span, bearsOn: bearsOn((part) => isPlain(part, "i")) }
    : undefined;
}

export function caveatsOf(formula: Display, around: Sentence): Caveat[] {
  // Only the words up to the next formula are about this one, unless the two stand in a list.
  const before = around.before
    .replace(/(\$( ?,| and| ?, and) ?)+$/, "")
    .split("$")
    .at(-1)!;
  const after = around.after.replace(/^((, and|,|and) \$ ?)+/, "").split("$")[0]!;
  const sentence = `${before} $ ${after}`;
  return [
    VARIES.test(sentence) ? ofDependence(formula) : undefined,
    RANDOM.test(sentence) ? ofChance(formula) : undefined,
    JOINT.test(sentence) ? ofFactors(formula) : undefined,
    ofValue(formula, around),
    ofNotation(formula, around),
    ofMention(formula, around),
  ].filter((own) => own !== undefined);
}
