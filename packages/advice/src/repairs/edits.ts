// The small edits of one side of a step, down to those of single symbols.
import { isMapName, isPlainConstant, isStep } from "@qderive/meaning";
import {
  baseOf,
  factorsOf,
  hasLetter,
  isAtom,
  nameToLatex,
  parseFormula,
  scriptOf,
  type Span,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { RANKS, type Fault } from "./faults.js";
import {
  activeChildren,
  group,
  isInert,
  isRemainderName,
  productOf,
  scaled,
  signedSpan,
  summandsOf,
  without,
  withPartner,
  withSteps,
  type Edit,
  type Summand,
} from "./summands.js";
import { balanced, textOf, type Splice } from "./text.js";

export interface Vocabulary {
  /** LaTeX for the scalar symbols of the step. */
  readonly scalars: readonly string[];
  readonly isScalar: (tree: Tree) => boolean;
  readonly increments: boolean;
}

/** What stands in place of one part, and the text for that. */
type Replacement = [fault: Fault, fresh: Tree, text: () => string];

function replacements(part: Tree, next: Tree | undefined, { isScalar, scalars }: Vocabulary): Replacement[] {
  const { span } = part;
  const own = (tree: Tree = part): string => textOf(balanced(tree.span));
  const printed = (fault: Fault, latex: string): Replacement => [fault, parseFormula(latex), () => latex];
  switch (part.kind) {
    case "number": {
      const value = Number(part.digits);
      const near = [2 * value, value / 2, value + 1, value - 1, 4 * value, value / 4, 1, 2, 4];
      return [...new Set(near)]
        .filter((other) => Number.isInteger(other) && other > 0 && other < 1e9 && other !== value)
        .map((other) => printed("number", `${other}`));
    }
    case "mark":
      return part.mark === "factorial"
        ? []
        : [
            [
              part.mark === "star" ? "extra-conjugate" : `extra-${part.mark}`,
              part.base,
              () => own().replace(/\^\s*(\{\s*)?(\\[A-Za-z]+|\*)(\s*\})?$|†$/, ""),
            ],
          ];
    case "root":
      return [
        [
          "extra-root",
          group(part.radicand),
          () => (part.radicand.kind === "sum" ? `(${own(part.radicand)})` : `{${own(part.radicand)}}`),
        ],
      ];
    case "power":
      return isPlainConstant(part.base, "e") ? [] : [["extra-power", part.base, () => own(part.base)]];
    case "differential":
      return isStep(part) ? [["root-of-dt", { kind: "root", radicand: part, span }, () => `\\sqrt{${own()}}`]] : [];
    case "group":
      if (part.items.length === 2 && part.open !== "(") {
        const [open, close] = part.open === "[" ? (["\\{", "\\}"] as const) : (["[", "]"] as const);
        return [["bracket", { ...part, open }, () => `${open}${part.items.map(own).join(", ")}${close}`]];
      }
      return isScalar(part) ? [] : marks(part);
    case "symbol": {
      const latex = nameToLatex(part);
      if (!scalars.includes(latex))
        return isMapName(part) || hasLetter(part, "i", "e", "O", "o", "\\pi") ? [] : [...marks(part), ...flipped(part)];
      const called = next?.kind === "group" && isInert(next, part);
      return called
        ? []
        : [
            ["missing-root", { kind: "root", radicand: part, span }, () => `\\sqrt{${own()}}`],
            [
              "missing-square",
              { kind: "power", base: part, exponent: parseFormula("2"), span },
              () => (/\^/.test(own()) ? `{${own()}}^2` : `${own()}^2`),
            ],
            [
              "missing-conjugate",
              { kind: "mark", mark: "star", base: part, span },
              () => (/\^/.test(own()) ? `{${own()}}^*` : `${own()}^*`),
            ],
          ];
    }
    default:
      return [];
  }

  function marks(base: Tree): Replacement[] {
    const raised = (script: string): string =>
      (base.kind === "symbol" && /\^/.test(own()) ? `{${own()}}^${script} ` : `${own()}^${script} `).trimEnd();
    return [
      ["missing-dagger", { kind: "mark", mark: "dagger", base, span }, () => raised("{\\dagger}")],
      ["missing-transpose", { kind: "mark", mark: "transpose", base, span }, () => raised("{\\top}")],
    ];
  }

  function flipped(symbol: TreeOf<"symbol">): Replacement[] {
    const slot = (["index", "label"] as const).find((script) => isAtom(symbol[script], "+", "-"));
    const other = slot && (isAtom(symbol[slot], "+") ? "-" : "+");
    return slot
      ? [["raising-for-lowering", { ...symbol, [slot]: scriptOf(other!) }, () => own().replace(/[-+]/, other!)]]
      : [];
  }
}

/** A factor with the bracket that is its argument. */
function unitsOf(factors: readonly Tree[]): Tree[][] {
  return factors.reduce<Tree[][]>((units, factor, at) => {
    const before = baseOf(factors[at - 1] ?? factor);
    if (isInert(factor, factors[at - 1]) || (factor.kind === "group" && before.kind === "symbol" && isMapName(before)))
      units.at(-1)?.push(factor);
    else units.push([factor]);
    return units;
  }, []);
}

function editsWithin(summand: Summand, vocabulary: Vocabulary): Edit[] {
  const edits: Edit[] = [];
  const term = signedSpan(summand);
  const add = (fault: Fault, old: Tree, fresh: Tree, splices: () => Splice[]): number =>
    edits.push({ fault, rank: RANKS[fault], old, fresh, term, splices });
  const hull = (unit: readonly Tree[]): Span => balanced({ ...unit[0]!.span, end: unit.at(-1)!.span.end });
  const swap = (a: Span, b: Span): Splice[] => [
    { span: a, text: `${textOf(b)} ` },
    { span: b, text: `${textOf(a)} ` },
  ];
  const visit = (part: Tree, next?: Tree): void => {
    for (const [fault, fresh, text] of replacements(part, next, vocabulary))
      add(fault, part, fresh, () => [{ span: balanced(part.span), text: text() }]);
    if (part.kind === "group" && part.items.length === 2 && part.open === "[")
      add("commutator-order", part, { ...part, items: part.items.toReversed() }, () =>
        swap(balanced(part.items[0]!.span), balanced(part.items[1]!.span)),
      );
    if (part.kind === "product") {
      const units = unitsOf(part.factors);
      const operators = units.flatMap((unit, at) => (vocabulary.isScalar(productOf(unit, part.span)) ? [] : [at]));
      operators.slice(1).forEach((second, k) => {
        const first = operators[k]!;
        const factors = units.with(first, units[second]!).with(second, units[first]!).flat();
        add("operator-order", part, { ...part, factors }, () => swap(hull(units[first]!), hull(units[second]!)));
      });
      units.forEach((unit, at) => {
        if (units.length > 1 && !operators.includes(at))
          add("extra-factor", part, productOf(units.toSpliced(at, 1).flat(), part.span), () => [
            { span: hull(unit), text: "" },
          ]);
      });
    }
    // The sums inside are summands of their own.
    const children = activeChildren(part);
    children.forEach(
      (child) =>
        child.kind !== "sum" &&
        !nested.has(child) &&
        visit(child, part.kind === "product" ? part.factors[part.factors.indexOf(child) + 1] : undefined),
    );
  };
  const nested = new Set(
    summandsOf(summand.value)
      .slice(1)
      .map(({ value }) => value),
  );
  visit(summand.value);
  return edits;
}

export function editsOf(side: Tree, vocabulary: Vocabulary): Edit[] {
  const { scalars, increments } = vocabulary;
  const constants = ["2", "\\frac{1}{2}", "i", "-i", "\\sqrt{2}", "\\frac{1}{\\sqrt{2}}", "4", "\\frac{1}{4}"];
  const powers = scalars.flatMap((name) => [
    name,
    `\\frac{1}{${name}}`,
    `\\sqrt{${name}}`,
    `\\frac{1}{\\sqrt{${name}}}`,
  ]);
  const edits = summandsOf(side).flatMap((summand) => {
    const { value, parent, depth } = summand;
    if (value.kind === "conjugate") return [scaled(summand, "-1", "sign")];
    if (isRemainderName(factorsOf(value)[0]!) && factorsOf(value)[1]?.kind === "group") return [];
    return [
      scaled(summand, "-1", "sign"),
      ...(increments ? [scaled(summand, "dt", "missing-dt")] : []),
      ...(increments && depth === 0 ? scalars.map((name) => scaled(summand, `${name}\\,dt`, "rate-and-dt")) : []),
      ...constants.map((factor) => scaled(summand, factor, "constant-factor")),
      ...(depth < 3 ? powers.map((factor) => scaled(summand, factor, "parameter-factor")) : []),
      ...(parent.kind === "sum" && parent.terms.length > 1 ? [without(summand)] : []),
      ...(value.kind === "number" ? [] : withPartner(summand)),
      ...editsWithin(summand, vocabulary),
    ];
  });
  return [...edits, ...(increments ? withSteps(side) : [])];
}
