// Edits that point to a slip only where earlier statements determine the step. Elsewhere chance would find one.
import {
  nameToLatex,
  parseFormula,
  toLatex,
  treesIn,
  type FunctionName,
  type Name,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import type { Estimate } from "../argument/estimate/numbers.js";
import type { Vocabulary } from "./edits.js";
import { RANKS, type Fault } from "./faults.js";
import { scaled, summandsOf, takesFactor, type Edit } from "./summands.js";
import { balanced, textOf } from "./text.js";

/** How many twins of one symbol are tried. */
const MOST_TWINS = 4;
const PARTNERS: Readonly<Record<string, FunctionName>> = {
  sin: "cos",
  cos: "sin",
  sinh: "cosh",
  cosh: "sinh",
  tanh: "coth",
  coth: "tanh",
  Re: "Im",
  Im: "Re",
};

function replaced(fault: Fault, old: Tree, fresh: Tree, text: string): Edit {
  const span = balanced(old.span);
  return { fault, rank: RANKS[fault], old, fresh, term: span, splices: () => [{ span, text: `${text} ` }] };
}

function printed(fault: Fault, old: Tree, latex: string): Edit {
  return replaced(fault, old, parseFormula(latex), latex);
}

/** ab for √(ab). */
function rootsOfPairs(old: TreeOf<"product">, scalars: readonly string[]): Edit[] {
  return old.factors.flatMap((first, at) => {
    const pair = old.factors.slice(at, at + 2);
    if (pair.length < 2 || !pair.every((own) => scalars.includes(toLatex(own)))) return [];
    const span = balanced({ ...first.span, end: pair[1]!.span.end });
    const root: Tree = { kind: "root", radicand: { kind: "product", factors: pair, span }, span };
    const edit = replaced("missing-root", old, { ...old, factors: old.factors.toSpliced(at, 2, root) }, "");
    return [{ ...edit, splices: () => [{ span, text: `\\sqrt{${textOf(span)}}` }] }];
  });
}

/** One part for another: κ for κ_e or for γ, n for n + 1, sin for cos, and a bracket for its square. */
export function substitutions(
  side: Tree,
  { scalars }: Vocabulary,
  twinsOf: (name: Name) => readonly Name[],
  near: readonly string[],
): Edit[] {
  return treesIn(side).flatMap((old): Edit[] => {
    if (old.kind === "call" && PARTNERS[old.name]) {
      const name = PARTNERS[old.name]!;
      return [replaced("other-function", old, { ...old, name }, textOf(balanced(old.span)).replace(old.name, name))];
    }
    if (old.kind === "group" && old.items.length === 1 && old.items[0]!.kind === "sum") {
      const fresh: Tree = { kind: "power", base: old, exponent: parseFormula("2"), span: old.span };
      return [replaced("missing-square", old, fresh, `${textOf(balanced(old.span))}^2`)];
    }
    if (old.kind === "fraction" && old.denominator.kind === "sum")
      return [printed("missing-square", old.denominator, `(${toLatex(old.denominator)})^2`)];
    if (old.kind === "product") return rootsOfPairs(old, scalars);
    if (old.kind !== "symbol") return [];
    const latex = nameToLatex(old);
    const others = scalars.includes(latex) ? [...new Set([...scalars, ...near])].filter((own) => own !== latex) : [];
    return [
      ...twinsOf(old)
        .slice(-MOST_TWINS)
        .map((twin) => printed("near-twin", old, nameToLatex(twin))),
      ...(/^[nNm]$/.test(old.letter)
        ? ["+", "-"].map((sign) => printed("off-by-one", old, `(${latex} ${sign} 1)`))
        : []),
      ...others.map((own) => printed("other-symbol", old, own)),
    ];
  });
}

const LARGEST_WHOLE = 16;
const CONSTANTS = [
  ["", 1],
  ["\\pi", Math.PI],
  ["\\sqrt{2}", Math.SQRT2],
  ["\\sqrt{3}", Math.sqrt(3)],
] as const;

/** LaTeX for a number that is a small fraction, perhaps times or over π or a root. */
function simpleNumber(value: number): string | undefined {
  for (const [latex, size] of CONSTANTS)
    for (const isBelow of [false, true])
      for (let bottom = 1; bottom <= LARGEST_WHOLE; bottom++) {
        const top = Math.abs(value) * bottom * (isBelow ? size : 1 / size);
        if (!(Math.abs(top - Math.round(top)) < 1e-7) || top < 0.5 || top > LARGEST_WHOLE) continue;
        const [above, below] = [Math.round(top), bottom].map((whole, at) => {
          const constant = isBelow === (at === 1) ? latex : "";
          return (whole === 1 && constant ? "" : `${whole}`) + constant;
        });
        return (value < 0 ? "-" : "") + (below === "1" ? above : `\\frac{${above}}{${below}}`);
      }
  return undefined;
}

/** The numbers that single terms lack. With a gap g that is linear in the factor, it is g(1) − g(2) that one more adds. */
export function estimatedFactors(side: Tree, gap: (edit?: Edit) => Estimate | undefined): Edit[] {
  const once = gap()!;
  return summandsOf(side)
    .filter(({ value }) => value.kind !== "conjugate")
    .flatMap((summand) => {
      const twice = gap(scaled(summand, "2", "solved-factor"));
      const [re, im] = [once.re - (twice?.re ?? NaN), once.im - (twice?.im ?? NaN)];
      const factor = simpleNumber(1 + (once.re * re + once.im * im) / (re * re + im * im));
      return factor && takesFactor(summand, factor) ? [scaled(summand, factor, "solved-factor")] : [];
    });
}
