// The edits of whole terms of a sum: each as a new tree, and as changes to the author's text.
import { builtInMap, isNextTime } from "@qderive/meaning";
import {
  childrenOf,
  factorsOf,
  isPlain,
  isUnscripted,
  parseFormula,
  toLatex,
  treesIn,
  type Sign,
  type Span,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { RANK_PER_DEPTH, RANKS, type Fault } from "./faults.js";
import { balanced, signsBefore, textOf, type Splice } from "./text.js";

export interface Edit {
  readonly fault: Fault;
  /** LaTeX for the factor that was missing. */
  readonly factor?: string;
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
  /** What it stands in, where a sign or a factor of it could as well stand before that. */
  readonly inside?: "bracket" | "fraction";
}

export function group(item: Tree): Tree {
  return { kind: "group", open: "(", items: [item], span: item.span };
}

export function productOf(factors: readonly Tree[], span: Span): Tree {
  return factors.length === 1
    ? factors[0]!
    : factors.length
      ? { kind: "product", factors, span }
      : { kind: "number", digits: "1", span };
}

export function isRemainderName(tree: Tree): boolean {
  return tree.kind === "symbol" && isUnscripted(tree) && builtInMap(tree) === "remainder";
}

/** A time or the size of a remainder is no part of the algebra. */
export function isInert(factor: Tree, before: Tree | undefined): boolean {
  if (factor.kind !== "group" || !before) return false;
  return (
    isRemainderName(before) ||
    factor.items.every((item) => isPlain(item, "t") || isNextTime(item) || /^(t = )?0$/.test(toLatex(item)))
  );
}

export function activeChildren(tree: Tree): readonly Tree[] {
  if (tree.kind === "product") return tree.factors.filter((factor, at) => !isInert(factor, tree.factors[at - 1]));
  if (/^(ket|bra)$/.test(tree.kind) || (tree.kind === "differential" && tree.operand?.kind === "symbol")) return [];
  if (tree.kind === "big" && tree.operator.endsWith("int")) return childrenOf(tree);
  return tree.kind === "at" || tree.kind === "limit" || tree.kind === "big" ? [tree.body] : childrenOf(tree);
}

function termsOf(tree: Tree): TreeOf<"sum">["terms"] {
  return tree.kind === "sum" ? tree.terms : [{ sign: "+", value: tree }];
}

/** Whether the part is linear in each entry: a mean, a matrix element, a commutator, or the argument of Tr, 𝔼 or 𝕄. */
function isLinearBracket(part: Tree, before: Tree | undefined): boolean {
  if (part.kind === "mean" || part.kind === "braket") return true;
  if (part.kind === "call") return part.name === "Tr";
  if (part.kind !== "group") return false;
  if (part.items.length === 2) return part.open !== "(";
  return before?.kind === "symbol" ? /^\\mathbb\{[EM]\}/.test(toLatex(before)) : isTrace(before);
}

function isTrace(tree: Tree | undefined): boolean {
  return tree?.kind === "call" && tree.name === "Tr";
}

export function summandsOf(tree: Tree, depth = 0, inside?: Summand["inside"]): Summand[] {
  const below = (part: Tree, before?: Tree): Summand[] =>
    activeChildren(part).flatMap((child) => {
      const whole =
        part.kind === "power"
          ? child === part.exponent
          : part.kind === "big"
            ? child !== part.body
            : !/^(product|mark|binary|indexed|differential|at|limit)$/.test(part.kind);
      if (whole && !(part.kind === "call" && child.kind === "group") && !/^(ket|bra)$/.test(child.kind)) {
        const holder = part.kind === "fraction" ? "fraction" : isLinearBracket(part, before) ? "bracket" : undefined;
        return summandsOf(child, depth + 1, holder);
      }
      if (part.kind !== "product") return below(child, part.kind === "call" ? part : undefined);
      const previous = part.factors[part.factors.indexOf(child) - 1];
      return below(child, previous?.kind === "symbol" ? previous : undefined);
    });
  const terms = termsOf(tree);
  return terms.flatMap(({ sign, value }, at) => [
    { parent: tree, at, sign, value, depth, inside: terms.length === 1 ? inside : undefined },
    ...below(value),
  ]);
}

/** Nobody writes ⟨−a†²⟩ or ⟨2a⟩: the same edit of the term around it says that. A stray sign may still go. */
export function takesFactor({ inside, sign }: Summand, factor: string): boolean {
  if (!inside || (factor === "-1" && sign === "-")) return true;
  return inside === "fraction" && !factor.startsWith("-");
}

function withTerms({ parent, at }: Summand, ...fresh: TreeOf<"sum">["terms"]): Tree {
  const terms = termsOf(parent).toSpliced(at, 1, ...fresh);
  return terms.length === 1 && terms[0]!.sign === "+" ? terms[0]!.value : { kind: "sum", terms, span: parent.span };
}

/** The term with its sign. */
export function signedSpan({ parent, at, value }: Summand): Span {
  const [first] = signsBefore(parent, at);
  const own = balanced(value.span);
  return first ? { ...own, start: first.start } : own;
}

function edit(summand: Summand, fault: Fault, fresh: TreeOf<"sum">["terms"], splices: () => Splice[]): Edit {
  return {
    fault,
    rank: RANKS[fault] + summand.depth * RANK_PER_DEPTH,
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
const OPPOSITES: Readonly<Record<Sign, Sign>> = { "+": "-", "-": "+", "\\pm": "\\mp", "\\mp": "\\pm" };

export function scaled(summand: Summand, factor: string, fault: Fault): Edit {
  const [negative, size] = [factor.startsWith("-"), factor.replace(/^-/, "")];
  const { value } = summand;
  const sign = negative ? OPPOSITES[summand.sign as Sign] : (summand.sign as Sign);
  const flips = (): Splice[] => (negative ? flipSplices(summand) : []);
  if (size === "1") return { ...edit(summand, fault, [{ sign, value }], flips), fault: "sign" };
  const [tree, last] = [parseFormula(size), size.endsWith("dt")];
  const loose = value.kind === "binary" && last;
  const digits = factorsOf(value)[0]!.kind === "number" || /^\d/.test(toLatex(value));
  const inner = loose || (digits && !last) ? [group(value)] : factorsOf(value);
  const fresh = productOf(
    last ? [...inner, ...factorsOf(tree)] : [tree.kind === "sum" ? group(tree) : tree, ...inner],
    value.span,
  );
  const made = edit(summand, fault, [{ sign, value: fresh }], () => {
    const span = balanced(value.span);
    const written = loose ? `(${textOf(span)})` : textOf(span);
    const front = tree.kind === "sum" ? `(${size})` : size;
    return [
      ...flips(),
      { span, text: last ? `${written} \\, ${size}` : `${front}${digits ? " \\cdot" : ""} ${written}` },
    ];
  });
  return { ...made, factor };
}

export function without(summand: Summand): Edit {
  const alone = termsOf(summand.parent).length === 1;
  const zero = { sign: "+", value: { kind: "number", digits: "0", span: summand.value.span } } as const;
  return edit(summand, "extra-term", alone ? [zero] : [], () => [
    { span: signedSpan(summand), text: alone ? "0" : "" },
  ]);
}

/** More terms after one. */
export function withMore(summand: Summand, more: Tree, negative: boolean, fault: Fault): Edit {
  const added = termsOf(more).map(
    ({ sign, value }) => ({ sign: negative === (sign === "+") ? "-" : "+", value }) as const,
  );
  const { source, end } = balanced(summand.value.span);
  const text = added.map(({ sign, value }) => ` ${sign} ${toLatex(value)}`).join("");
  const own = termsOf(summand.parent)[summand.at]!;
  return edit(summand, fault, [own, ...added], () => [{ span: { source, start: end, end }, text }]);
}

/** A term that has lost its adjoint partner. */
export function withPartner(summand: Summand): Edit[] {
  const { value } = summand;
  const base = value.kind === "symbol" ? value : group(value);
  const partner: Tree =
    value.kind === "mark" && value.mark === "dagger"
      ? value.base
      : { kind: "mark", mark: "dagger", base, span: value.span };
  return [false, true].map((negative) => withMore(summand, partner, negative, "missing-adjoint"));
}

/** A dt on every term of a side that has no increment. */
export function withSteps(side: Tree): Edit[] {
  const hasIncrement = (tree: Tree): boolean => treesIn(tree).some((part) => part.kind === "differential");
  const bare = summandsOf(side).filter(
    ({ depth, value }) => depth === 0 && !hasIncrement(value) && value.kind !== "conjugate",
  );
  if (bare.length < 2) return [];
  const edits = bare.map((summand) => scaled(summand, "dt", "missing-dt"));
  const terms = termsOf(side).map(
    (term, at) => termsOf(edits[bare.findIndex((own) => own.at === at)]?.fresh ?? side)[at] ?? term,
  );
  const term = { ...edits[0]!.term, end: edits.at(-1)!.term.end };
  return [
    {
      fault: "missing-dt",
      rank: RANKS["missing-dt"],
      old: side,
      fresh: { kind: "sum", terms, span: side.span },
      term,
      splices: () => edits.flatMap((own) => own.splices()),
    },
  ];
}
