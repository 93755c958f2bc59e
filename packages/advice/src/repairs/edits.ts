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
  takesFactor,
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

function replacements(part: Tree, parent: Tree | undefined, { isScalar, scalars }: Vocabulary): Replacement[] {
  const { span } = part;
  const next = parent?.kind === "product" ? parent.factors[parent.factors.indexOf(part) + 1] : undefined;
  const above = (parent?.kind === "power" || parent?.kind === "mark") && parent.base === part ? parent : undefined;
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
      return part.mark === "factorial" || part.mark === "degree" || part.mark === "percent"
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
      return isScalar(part) ? [] : marks();
    case "symbol": {
      const latex = nameToLatex(part);
      if (!scalars.includes(latex))
        return isMapName(part) || hasLetter(part, "i", "e", "O", "o", "\\pi") ? [] : [...marks(), ...flipped(part)];
      const called = next?.kind === "group" && isInert(next, part);
      return called
        ? []
        : [
            ["missing-root", { kind: "root", radicand: part, span }, () => `\\sqrt{${own()}}`],
            ["missing-square", { kind: "power", base: part, exponent: parseFormula("2"), span }, () => raised("2")],
            ...marked("missing-conjugate", "star", "*"),
          ];
    }
    default:
      return [];
  }

  /** The part with a superscript, kept apart from one that it has, and from one that follows it. */
  function raised(script: string): string {
    const base = part.kind === "symbol" && /[\^']/.test(own() + nameToLatex(part)) ? `{${own()}}` : own();
    return above ? `(${base}^${script})` : `${base}^${script}`;
  }

  /** The same mark twice is better said by removing the first. */
  function marked(fault: Fault, mark: TreeOf<"mark">["mark"], script: string): Replacement[] {
    if (above?.kind === "mark" && above.mark === mark) return [];
    return [[fault, { kind: "mark", mark, base: part, span }, () => raised(script)]];
  }

  function marks(): Replacement[] {
    return [
      ...marked("missing-dagger", "dagger", "{\\dagger}"),
      ...marked("missing-transpose", "transpose", "{\\top}"),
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
  const visit = (part: Tree, parent?: Tree): void => {
    for (const [fault, fresh, text] of replacements(part, parent, vocabulary))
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
    children.forEach((child) => child.kind !== "sum" && !nested.has(child) && visit(child, part));
  };
  const nested = new Set(
    summandsOf(summand.value)
      .slice(1)
      .map(({ value }) => value),
  );
  visit(summand.value);
  return edits;
}

/** To be off by one is as common as a wrong number. */
function ranked(removal: Edit, term: Tree): Edit {
  return term.kind === "number" && term.digits === "1" ? { ...removal, rank: RANKS["constant-factor"] } : removal;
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
    const times = (fault: Fault, factors: readonly string[]): Edit[] =>
      factors.filter((factor) => takesFactor(summand, factor)).map((factor) => scaled(summand, factor, fault));
    return [
      ...times("sign", ["-1"]),
      ...times("missing-dt", increments ? ["dt"] : []),
      ...times("rate-and-dt", increments && depth === 0 ? scalars.map((name) => `${name}\\,dt`) : []),
      ...times("constant-factor", constants),
      ...times("parameter-factor", depth < 3 ? powers : []),
      ...(parent.kind === "sum" && parent.terms.length > 1 ? [ranked(without(summand), value)] : []),
      ...(value.kind === "number" ? [] : withPartner(summand)),
      ...editsWithin(summand, vocabulary),
    ];
  });
  return [...edits, ...(increments ? withSteps(side) : [])];
}
