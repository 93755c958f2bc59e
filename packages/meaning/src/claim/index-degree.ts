// How many cases decide a claim with sums of unstated length.
//
// Count each sum, each open index, and each power of an index or of the length N, as one degree. In an equality of
// degree d, the coefficient of a product of members is a polynomial of degree at most d in N and in the places of
// those members. So it holds for every N if it holds for d + 1 successive ones, each with all the members that it names.
import { entriesOf, stemToLatex, withoutBrackets } from "@qderive/syntax/internal";
import { integerOf } from "../terms/build.js";
import type { Term } from "../terms/term.js";
import { memoised, partsOf } from "../terms/traverse.js";
import { isGeneric, type Family, type Variable } from "../terms/variable.js";

export const indexed = new Set(["series", "member", "kronecker", "before", "level", "axis"]);

export function isIndex({ kind }: Variable): boolean {
  return kind === "index";
}

/** The degree of the comment above, or Infinity where the claim is no polynomial. */
export function degreeOf(root: Term, sizes: ReadonlySet<Variable>, general: boolean, inBasis: boolean): number {
  // Each result is the degree, and the degree of a common denominator.
  const [degree, below] = memoised<readonly [number, number]>((term, recurse) => {
    if (term.op === "variable") {
      const { variable } = term;
      return [Number(sizes.has(variable) || (isIndex(variable) && !general) || (inBasis && isGeneric(variable))), 0];
    }
    if (indexed.has(term.op) && term.op !== "series") {
      const own = term.op === "member" ? recurse(term.args[0]!) : ([0, 0] as const);
      const fits = (index: Term): boolean => isPlainIndex(index) || (term.op !== "before" && isWhole(index));
      return indicesIn(term).every(fits) ? own : [Infinity, 0];
    }
    const inner = term.args.map(recurse);
    const [most, lowest] = [
      Math.max(0, ...inner.map(([own]) => own)),
      inner.reduce((total, [, own]) => total + own, 0),
    ];
    if (term.op === "series") return [term.multiplies ? Infinity : 1 + inner[0]![0], inner[0]![1]];
    if (term.op === "product") return [inner.reduce((total, [own]) => total + own, 0), lowest];
    if (most + lowest === 0) return [0, 0];
    if (term.op === "power") {
      const { numerator, denominator } = term.exponent;
      const ofSize =
        [...term.free].every((variable) => sizes.has(variable)) && !partsOf(term).some(({ op }) => op === "series");
      if (denominator === 1n && numerator >= 0n) return [most * Number(numerator), lowest * Number(numerator)];
      // In √N the degree doubles, which counting it as N²/N covers.
      const count = (most + lowest) * Math.abs(Number(numerator));
      if (ofSize && denominator <= 2n) return numerator < 0n ? [0, count] : [count, denominator === 2n ? count : 0];
    }
    const linear =
      /^(sum|adjoint|transpose|trace|move|array|entry|average|derivative|either|named|change|timed|midpoint)$/;
    return linear.test(term.op)
      ? [most, term.op === "sum" ? Math.max(...inner.map(([, own]) => own)) : lowest]
      : [Infinity, 0];
  })(root);
  return degree + below;
}

function isPlainIndex(index: Term): boolean {
  return index.op === "variable" && isIndex(index.variable);
}

function isWhole(index: Term): boolean {
  return integerOf(index) !== undefined;
}

function indicesIn(part: Term): readonly Term[] {
  if (part.op === "axis") return part.args.slice(0, 1);
  return indexed.has(part.op) && part.op !== "series" ? part.args.slice(Number(part.op === "member")) : [];
}

/** The values of an index that a claim can tell from the others. */
export interface Reach {
  /** Those of the members that it names, as the 5 of c₅. */
  readonly named: readonly number[];
  /** Set where it calculates with indices, as in a₋ₖ and aₖ₊₂: the largest number in those, and at least 1. */
  readonly shift?: number;
}

/** The indices of a symbol such as c₅, if one of the families holds it. */
function placesOf({ written }: Variable, families: readonly Family[]): number[] {
  const family = written && families.find(({ name }) => stemToLatex(name) === stemToLatex(written));
  if (!family) return [];
  const script = withoutBrackets(written[family.slot]);
  const entries = family.letters.length === 1 && !script.atoms.includes(",") ? [script] : entriesOf(script);
  return entries.filter(({ text }) => /^-?\d+$/.test(text)).map(({ text }) => Number(text));
}

/** `conditions` are the sides of the conditions on its indices. */
export function reachOf(sides: readonly Term[], conditions: readonly Term[]): Reach {
  const parts = partsOf(...sides);
  const variables = sides.flatMap(({ free }) => [...free]);
  const families = variables.flatMap(({ family, unnamed }) => (unnamed ? [family!] : []));
  const indices = [...parts.flatMap(indicesIn), ...conditions];
  // An index is compared with a number from both sides.
  const borders = [...parts.filter(({ op }) => op === "before").flatMap(indicesIn), ...conditions].filter(isWhole);
  const named = [
    ...variables.flatMap((variable) => placesOf(variable, families)),
    ...indices.filter(isWhole).map((index) => integerOf(index)!),
    ...borders.flatMap((border) => [integerOf(border)! - 1, integerOf(border)! + 1]),
  ];
  const calculated = indices.filter((index) => !isPlainIndex(index) && !isWhole(index));
  const numbers = partsOf(...calculated).map((part) => Math.abs(integerOf(part) ?? 0));
  return { named: [...new Set(named)], shift: calculated.length > 0 ? Math.max(1, ...numbers) : undefined };
}
