// The small edits of one side of a step: each as a new tree, and as changes to the author's text.
import {
  factorsOf,
  childrenOf,
  latexToUnicode,
  nameToLatex,
  parseFormula,
  toLatex,
  treesIn,
  type Span,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { isNextTime, isStep } from "../meaning/calculus.js";
import { isNamed } from "../meaning/names.js";
import { peel } from "../meaning/products.js";
import { balanced, signsBefore, textOf, type Splice } from "./text.js";

export interface Edit {
  readonly description: string;
  /** Lower for the slips that are more common. */
  readonly rank: number;
  readonly old: Tree;
  readonly fresh: Tree;
  /** What is shown: the term around the change. */
  readonly term: Span;
  /** The same edit in the source. Where it would not read back, the term is printed anew. */
  readonly splices: () => Splice[];
}

/** One term of a sum, or a formula that stands where a sum could. */
export interface Summand {
  readonly parent: Tree;
  readonly at: number;
  readonly sign: string;
  readonly value: Tree;
  readonly depth: number;
}

function group(item: Tree): Tree {
  return { kind: "group", open: "(", items: [item], span: item.span };
}

function productOf(factors: readonly Tree[], span: Span): Tree {
  return factors.length === 1
    ? factors[0]!
    : factors.length
      ? { kind: "product", factors, span }
      : { kind: "number", digits: "1", span };
}

/** A time or the size of a remainder is no part of the algebra. */
function isInert(factor: Tree, before: Tree | undefined): boolean {
  if (factor.kind !== "group" || !before) return false;
  return (
    isNamed(before, "O", "o", "\\mathcal{O}") || factor.items.every((item) => isNamed(item, "t") || isNextTime(item))
  );
}

function activeChildren(tree: Tree): readonly Tree[] {
  if (tree.kind === "product") return tree.factors.filter((factor, at) => !isInert(factor, tree.factors[at - 1]));
  if (/^(ket|bra)$/.test(tree.kind) || (tree.kind === "differential" && tree.operand?.kind === "symbol")) return [];
  if (tree.kind === "big" && tree.operator.endsWith("int")) return childrenOf(tree);
  return tree.kind === "at" || tree.kind === "limit" || tree.kind === "big" ? [tree.body] : childrenOf(tree);
}

function termsOf(tree: Tree): TreeOf<"sum">["terms"] {
  return tree.kind === "sum" ? tree.terms : [{ sign: "+", value: tree }];
}

export function summandsOf(tree: Tree, depth = 0): Summand[] {
  const inside = (part: Tree): Summand[] =>
    activeChildren(part).flatMap((child) => {
      const whole =
        part.kind === "power"
          ? child === part.exponent
          : part.kind === "big"
            ? child !== part.body
            : !/^(product|mark|binary|indexed|differential|at|limit)$/.test(part.kind);
      return whole && !(part.kind === "call" && child.kind === "group") && !/^(ket|bra)$/.test(child.kind)
        ? summandsOf(child, depth + 1)
        : inside(child);
    });
  return termsOf(tree).flatMap(({ sign, value }, at) => [{ parent: tree, at, sign, value, depth }, ...inside(value)]);
}

function withTerms({ parent, at }: Summand, ...fresh: TreeOf<"sum">["terms"]): Tree {
  const terms = termsOf(parent).toSpliced(at, 1, ...fresh);
  return terms.length === 1 && terms[0]!.sign === "+" ? terms[0]!.value : { kind: "sum", terms, span: parent.span };
}

/** The term with its sign. */
function signedSpan({ parent, at, value }: Summand): Span {
  const [first] = signsBefore(parent, at);
  const own = balanced(value.span);
  return first ? { ...own, start: first.start } : own;
}

function edit(
  summand: Summand,
  description: string,
  rank: number,
  fresh: TreeOf<"sum">["terms"],
  splices: () => Splice[],
): Edit {
  return {
    description,
    rank: rank + summand.depth / 10,
    old: summand.parent,
    fresh: withTerms(summand, ...fresh),
    term: signedSpan(summand),
    splices,
  };
}

function flipSplices(summand: Summand): Splice[] {
  const signs = signsBefore(summand.parent, summand.at);
  const { start, source } = balanced(summand.value.span);
  if (signs.length === 0) return [{ span: { source, start, end: start }, text: "-" }];
  return signs.map((span) => ({ span, text: summand.sign === "+" ? "-" : summand.at === 0 ? "" : "+" }));
}

/** The term times a factor, which may be negative. An increment goes last. */
export function scaled(
  summand: Summand,
  factor: string,
  rank: number,
  description = `a factor ${latexToUnicode(factor)}`,
): Edit {
  const [negative, size] = [factor.startsWith("-"), factor.replace(/^-/, "")];
  const { value } = summand;
  const sign = negative === (summand.sign === "+") ? "-" : "+";
  const flips = (): Splice[] => (negative ? flipSplices(summand) : []);
  if (size === "1") return edit(summand, "the sign", rank, [{ sign, value }], flips);
  const [tree, last] = [parseFormula(size), size.endsWith("dt")];
  const loose = value.kind === "binary" && last;
  const digits = factorsOf(value)[0]!.kind === "number" || /^\d/.test(toLatex(value));
  const inner = loose || (digits && !last) ? [group(value)] : factorsOf(value);
  const fresh = productOf(
    last ? [...inner, ...factorsOf(tree)] : [tree.kind === "sum" ? group(tree) : tree, ...inner],
    value.span,
  );
  return edit(summand, description, rank, [{ sign, value: fresh }], () => {
    const span = balanced(value.span);
    const written = loose ? `(${textOf(span)})` : textOf(span);
    const front = tree.kind === "sum" ? `(${size})` : size;
    return [
      ...flips(),
      { span, text: last ? `${written} \\, ${size}` : `${front}${digits ? " \\cdot" : ""} ${written}` },
    ];
  });
}

export function without(summand: Summand, rank: number): Edit {
  const alone = termsOf(summand.parent).length === 1;
  const zero = { sign: "+", value: { kind: "number", digits: "0", span: summand.value.span } } as const;
  return edit(summand, "a term too many", rank, alone ? [zero] : [], () => [
    { span: signedSpan(summand), text: alone ? "0" : "" },
  ]);
}

/** More terms after one. */
export function withMore(summand: Summand, more: Tree, negative: boolean, rank: number): Edit {
  const added = termsOf(more).map(
    ({ sign, value }) => ({ sign: negative === (sign === "+") ? "-" : "+", value }) as const,
  );
  const { source, end } = balanced(summand.value.span);
  const text = added.map(({ sign, value }) => ` ${sign} ${toLatex(value)}`).join("");
  const own = termsOf(summand.parent)[summand.at]!;
  return edit(summand, "a missing term", rank, [own, ...added], () => [{ span: { source, start: end, end }, text }]);
}

/** A term that has lost its adjoint partner. */
function withPartner(summand: Summand): Edit[] {
  const { value } = summand;
  const base = value.kind === "symbol" ? value : group(value);
  return [false, true].map((negative) =>
    withMore(summand, { kind: "mark", mark: "dagger", base, span: value.span }, negative, 4.8),
  );
}

/** A dt on every term of a side that has no increment. */
function withSteps(side: Tree): Edit[] {
  const hasIncrement = (tree: Tree): boolean => treesIn(tree).some((part) => part.kind === "differential");
  const bare = summandsOf(side).filter(
    ({ depth, value }) => depth === 0 && !hasIncrement(value) && value.kind !== "conjugate",
  );
  if (bare.length < 2) return [];
  const edits = bare.map((summand) => scaled(summand, "dt", 0));
  const terms = termsOf(side).map(
    (term, at) => termsOf(edits[bare.findIndex((own) => own.at === at)]?.fresh ?? side)[at] ?? term,
  );
  const term = { ...edits[0]!.term, end: edits.at(-1)!.term.end };
  return [
    {
      description: "a missing dt",
      rank: 1,
      old: side,
      fresh: { kind: "sum", terms, span: side.span },
      term,
      splices: () => edits.flatMap((own) => own.splices()),
    },
  ];
}

export interface Vocabulary {
  /** LaTeX for the scalar symbols of the step. */
  readonly scalars: readonly string[];
  readonly isScalar: (tree: Tree) => boolean;
  readonly increments: boolean;
}

/** The edits of one part, as its replacement and the text for that. */
function replacements(
  part: Tree,
  next: Tree | undefined,
  { isScalar, scalars }: Vocabulary,
): [string, number, Tree, () => string][] {
  const { span } = part;
  const own = (tree: Tree = part): string => textOf(balanced(tree.span));
  const printed = (description: string, rank: number, latex: string): [string, number, Tree, () => string] => [
    description,
    rank,
    parseFormula(latex),
    () => latex,
  ];
  switch (part.kind) {
    case "number": {
      const value = Number(part.digits);
      const near = [2 * value, value / 2, value + 1, value - 1, 4 * value, value / 4, 1, 2, 4];
      return [...new Set(near)]
        .filter((other) => Number.isInteger(other) && other > 0 && other < 1e9 && other !== value)
        .map((other) => printed("a number", 2, `${other}`));
    }
    case "mark":
      return part.mark === "factorial"
        ? []
        : [
            [
              `a ${part.mark === "star" ? "conjugate" : part.mark} too many`,
              1,
              part.base,
              () => own().replace(/\^\s*(\{\s*)?(\\[A-Za-z]+|\*)(\s*\})?$|†$/, ""),
            ],
          ];
    case "root":
      return [
        [
          "a root too many",
          2,
          group(part.radicand),
          () => (part.radicand.kind === "sum" ? `(${own(part.radicand)})` : `{${own(part.radicand)}}`),
        ],
      ];
    case "power":
      return isNamed(part.base, "e", "\\mathrm{e}") ? [] : [["a power too many", 2, part.base, () => own(part.base)]];
    case "differential":
      return isStep(part)
        ? [["a root of dt", 3, { kind: "root", radicand: part, span }, () => `\\sqrt{${own()}}`]]
        : [];
    case "group":
      if (part.items.length === 2 && part.open !== "(") {
        const [open, close] = part.open === "[" ? (["\\{", "\\}"] as const) : (["[", "]"] as const);
        return [
          ["the kind of bracket", 3, { ...part, open }, () => `${open}${part.items.map(own).join(", ")}${close}`],
        ];
      }
      return isScalar(part) ? [] : marks(part);
    case "symbol": {
      const latex = nameToLatex(part);
      if (!scalars.includes(latex))
        return /^\\math(cal|bb)|^[ieOo]$|^\\pi$/.test(part.stem) ? [] : [...marks(part), ...flipped(part)];
      const called = next?.kind === "group" && isInert(next, part);
      return called
        ? []
        : [
            ["a missing root", 2, { kind: "root", radicand: part, span }, () => `\\sqrt{${own()}}`],
            [
              "a missing square",
              2,
              { kind: "power", base: part, exponent: parseFormula("2"), span },
              () => (/\^/.test(own()) ? `{${own()}}^2` : `${own()}^2`),
            ],
            [
              "a missing conjugate",
              1.5,
              { kind: "mark", mark: "star", base: part, span },
              () => (/\^/.test(own()) ? `{${own()}}^*` : `${own()}^*`),
            ],
          ];
    }
    default:
      return [];
  }

  function marks(base: Tree): [string, number, Tree, () => string][] {
    const raised = (script: string): string =>
      (base.kind === "symbol" && /\^/.test(own()) ? `{${own()}}^${script} ` : `${own()}^${script} `).trimEnd();
    return [
      ["a missing dagger", 1.1, { kind: "mark", mark: "dagger", base, span }, () => raised("{\\dagger}")],
      ["a missing transpose", 1.5, { kind: "mark", mark: "transpose", base, span }, () => raised("{\\top}")],
    ];
  }

  function flipped(symbol: TreeOf<"symbol">): [string, number, Tree, () => string][] {
    const slot = (["index", "label"] as const).find((script) => /^[-+]$/.test(symbol[script]));
    const other = slot && (symbol[slot] === "+" ? "-" : "+");
    return slot ? [["raising for lowering", 1, { ...symbol, [slot]: other }, () => own().replace(/[-+]/, other!)]] : [];
  }
}

/** A factor with the bracket that is its argument. */
function unitsOf(factors: readonly Tree[]): Tree[][] {
  return factors.reduce<Tree[][]>((units, factor, at) => {
    if (
      isInert(factor, factors[at - 1]) ||
      (factor.kind === "group" && /^\\math(cal|bb)/.test(toLatex(peel(factors[at - 1] ?? factor).core)))
    )
      units.at(-1)?.push(factor);
    else units.push([factor]);
    return units;
  }, []);
}

function editsWithin(summand: Summand, vocabulary: Vocabulary): Edit[] {
  const edits: Edit[] = [];
  const term = signedSpan(summand);
  const add = (description: string, rank: number, old: Tree, fresh: Tree, splices: () => Splice[]): number =>
    edits.push({ description, rank, old, fresh, term, splices });
  const hull = (unit: readonly Tree[]): Span => balanced({ ...unit[0]!.span, end: unit.at(-1)!.span.end });
  const swap = (a: Span, b: Span): Splice[] => [
    { span: a, text: `${textOf(b)} ` },
    { span: b, text: `${textOf(a)} ` },
  ];
  const visit = (part: Tree, next?: Tree): void => {
    for (const [description, rank, fresh, text] of replacements(part, next, vocabulary))
      add(description, rank, part, fresh, () => [{ span: balanced(part.span), text: text() }]);
    if (part.kind === "group" && part.items.length === 2 && part.open === "[")
      add("the order in a commutator", 1.2, part, { ...part, items: part.items.toReversed() }, () =>
        swap(balanced(part.items[0]!.span), balanced(part.items[1]!.span)),
      );
    if (part.kind === "product") {
      const units = unitsOf(part.factors);
      const operators = units.flatMap((unit, at) => (vocabulary.isScalar(productOf(unit, part.span)) ? [] : [at]));
      operators.slice(1).forEach((second, k) => {
        const first = operators[k]!;
        const factors = units.with(first, units[second]!).with(second, units[first]!).flat();
        add("the order of two operators", 1, part, { ...part, factors }, () =>
          swap(hull(units[first]!), hull(units[second]!)),
        );
      });
      units.forEach((unit, at) => {
        if (units.length > 1 && !operators.includes(at))
          add("a factor too many", 1.8, part, productOf(units.toSpliced(at, 1).flat(), part.span), () => [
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
    if (value.kind === "conjugate") return [scaled(summand, "-1", 0)];
    if (isNamed(factorsOf(value)[0], "O", "o", "\\mathcal{O}") && factorsOf(value)[1]?.kind === "group") return [];
    return [
      scaled(summand, "-1", 0),
      ...(increments ? [scaled(summand, "dt", 1, "a missing dt")] : []),
      ...(increments && depth === 0 ? scalars.map((name) => scaled(summand, `${name}\\,dt`, 3.2)) : []),
      ...constants.map((factor) => scaled(summand, factor, 2.5)),
      ...(depth < 3 ? powers.map((factor) => scaled(summand, factor, 3)) : []),
      ...(parent.kind === "sum" && parent.terms.length > 1 ? [without(summand, 4)] : []),
      ...(value.kind === "number" ? [] : withPartner(summand)),
      ...editsWithin(summand, vocabulary),
    ];
  });
  return [...edits, ...(increments ? withSteps(side) : [])];
}
