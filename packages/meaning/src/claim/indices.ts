// Sums of unstated length, and indices that stay open.
//
// Count each sum, each open index, and each power of an index or of the length N, as one degree. In a claim of degree
// d, the coefficient of a product of members is a polynomial of degree at most d in N and in the places of those
// members. So the claim holds for every N if it holds for N = 1, …, d + 1, and becomes that many finite claims.
import { levelKet } from "../elaborate/elements.js";
import { aboutMember, freeIndex, memberName, memberTerm, memberVariable } from "../elaborate/families.js";
import { entryMeaning, lookUp } from "../elaborate/names.js";
import { problem } from "../problem.js";
import { isTerm, type Scope } from "../scope.js";
import { integerOf, isZero, number, power, rationalOf, sum, variableTerm } from "../terms/build.js";
import type { Term } from "../terms/term.js";
import { memoised, partsOf, rewrite, substitute } from "../terms/traverse.js";
import { isGeneric, newVariable, type Variable } from "../terms/variable.js";
import type { Premise } from "./claim.js";
import type { Case, Convention, Doubt, Shortfall } from "./remarks.js";

export type Sides = readonly [Term, Term];

export interface Instance {
  readonly sides: Sides;
  readonly premises: readonly Premise[];
  readonly note?: Case;
  /** That of a basis whose size is left open. */
  readonly size?: number;
}

export interface Instances {
  readonly cases: readonly Instance[];
  /** Why the cases, if they all hold, are only evidence. */
  readonly partial?: Shortfall;
  /** Cases in which each index is any positive number. Together they imply the claim. */
  readonly general?: () => readonly Instance[];
  /** Each gives more cases. If those of one hold too, the claim is proved. */
  readonly closures?: readonly (() => readonly Instance[])[];
  readonly doubt?: Doubt;
  /** What a proof must list. */
  readonly convention?: Convention;
}

const [LARGEST_SIZE, MOST_CASES] = [6, 120];
const indexed = new Set(["series", "member", "kronecker", "before", "level"]);

/** Once a claim has indices, the declared c_k is the member at the open index k. */
function opened(term: Term): Term {
  return rewrite(term, (part) => {
    const variable = part.op === "variable" || part.op === "component" ? part.variable : undefined;
    const family = variable?.family;
    const declared = family?.open && ![...family.members.values()].includes(variable!);
    return declared ? memberTerm(part, variable!, family.letters.map(freeIndex)) : undefined;
  });
}

function isIndex({ kind }: Variable): boolean {
  return kind === "index";
}

/** The degree of the comment above, or Infinity where the claim is no polynomial. */
function degreeOf(root: Term, sizes: ReadonlySet<Variable>, general: boolean, inBasis: boolean): number {
  const isPlain = (index: Term): boolean => index.op === "variable" && isIndex(index.variable);
  // Each result is the degree, and the degree of a common denominator.
  const [degree, below] = memoised<readonly [number, number]>((term, recurse) => {
    if (term.op === "variable") {
      const { variable } = term;
      return [Number(sizes.has(variable) || (isIndex(variable) && !general) || (inBasis && isGeneric(variable))), 0];
    }
    if (indexed.has(term.op) && term.op !== "series") {
      const own = term.op === "member" ? recurse(term.args[0]!) : ([0, 0] as const);
      return term.args.slice(Number(term.op === "member")).every(isPlain) ? own : [Infinity, 0];
    }
    const inner = term.args.map(recurse);
    const [most, lowest] = [
      Math.max(0, ...inner.map(([own]) => own)),
      inner.reduce((total, [, own]) => total + own, 0),
    ];
    if (term.op === "series") return [1 + inner[0]![0], inner[0]![1]];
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
    const linear = /^(sum|adjoint|transpose|trace|move|array|entry|average|derivative|either|named|change|timed)$/;
    return linear.test(term.op)
      ? [most, term.op === "sum" ? Math.max(...inner.map(([, own]) => own)) : lowest]
      : [Infinity, 0];
  })(root);
  return degree + below;
}

interface Setting {
  /** The range of a sum without ends, and of an open index. */
  readonly range: readonly number[];
  readonly values: ReadonlyMap<Variable, Term>;
  /** Gives what an index is worth where it stands as a number. */
  readonly worth: (value: number) => Term;
  readonly scope: Scope;
}

function whole(term: Term): number {
  const value = integerOf(term);
  if (value === undefined) throw problem("index-not-whole");
  return value;
}

function expand(root: Term, setting: Setting): Term {
  const { range, values, worth, scope } = setting;
  const at = (index: Term): number => whole(substitute(index, values));
  return rewrite(root, (part, recurse) => {
    const [first, ...others] = part.args as [Term, ...Term[]];
    if (part.op === "variable" && values.has(part.variable))
      return isIndex(part.variable) ? worth(at(part)) : values.get(part.variable);
    if (part.op === "kronecker") return number(Number(at(first) === at(others[0]!)));
    if (part.op === "before") return number(Number(at(first) < at(others[0]!)));
    if (part.op === "level") return levelKet(part.variable, range.indexOf(at(first)));
    const [exponent, logarithm] = part.op === "exp" && first.op === "product" ? first.args : [];
    const count =
      logarithm?.op === "function" && logarithm.name === "ln" && first.args.length === 2
        ? integerOf(recurse(exponent!))
        : undefined;
    if (count !== undefined) return power(recurse(logarithm!.args[0]!), count);
    if (part.op === "product") {
      // A term that a condition leaves out need have no value.
      const weight = partsOf(first).some(({ op }) => op === "kronecker" || op === "before") && first.depth < 5;
      return weight && rationalOf(recurse(first))?.numerator === 0n ? number(0) : undefined;
    }
    if (part.op === "member") {
      const { variable } = partsOf(first).find((own) => "variable" in own && own.variable.family) as Term & {
        variable: Variable;
      };
      const entries = others.map(at);
      const name = memberName(variable.family!, entries);
      const own = variable.kind === "ket" ? undefined : lookUp(name, scope);
      if (own?.kind === "value" && isTerm(own.meaning)) return entryMeaning(own, name) as Term;
      const declared = own?.kind === "symbol" && own.variable.kind === variable.kind;
      return recurse(aboutMember(first, declared ? own.variable : memberVariable(variable, entries), variable.family));
    }
    if (part.op !== "series") return undefined;
    const [from, to] = others.length
      ? [at(others[0]!), others[1]!.op === "infinity" ? range.at(-1)! : at(others[1]!)]
      : [];
    if (to! - from! > 40) throw problem("sum-too-long-to-write");
    const steps = from === undefined ? range : Array.from({ length: Math.max(0, to! - from + 1) }, (_, k) => from + k);
    const terms = steps.map((value) =>
      expand(first, { ...setting, values: new Map([...values, [part.bound, number(value)]]) }),
    );
    return sum(...terms.filter((term) => !isZero(term)));
  });
}

function assignments(variables: readonly Variable[], range: readonly number[]): Map<Variable, Term>[] {
  return variables.reduce<Map<Variable, Term>[]>(
    (partial, variable) =>
      partial.flatMap((values) => range.map((value) => new Map([...values, [variable, number(value)]]))),
    [new Map()],
  );
}

function openIndices(...terms: readonly Term[]): Variable[] {
  return [...new Set(terms.flatMap(({ free }) => [...free].filter(isIndex)))];
}

/** The finite claims that a step stands for. One without indices stands for itself. */
export function instancesOf(written: Sides, scope: Scope): Instances {
  const hasIndices = (...terms: Term[]): boolean =>
    partsOf(...terms).some(({ op }) => indexed.has(op)) || openIndices(...terms).length > 0;
  const families = new Set(written.flatMap(({ free }) => [...free].flatMap(({ family }) => family ?? [])));
  const [related, others] = [true, false].map((wanted) =>
    scope.facts.premises.filter(
      ({ left, right }) =>
        wanted === [...left.free, ...right.free].some(({ family }) => family?.open && families.has(family)),
    ),
  ) as [Premise[], Premise[]];
  const plain = others.filter(({ left, right }) => !hasIndices(left, right));
  if (!hasIndices(...written)) {
    const usable = related.filter(({ left, right }) => !hasIndices(left, right));
    const shared = related.length > 0 && [...families].some(({ members }) => members.size > 0);
    const premises = scope.facts.premises.filter((premise) => plain.includes(premise) || usable.includes(premise));
    return {
      cases: [{ sides: written, premises }],
      doubt: shared ? { code: "premise-for-every-index", premise: related[0]!.text } : undefined,
    };
  }

  const sides = written.map(opened) as [Term, Term];
  const parts = partsOf(...sides);
  const series = parts.filter((part) => part.op === "series");
  const ends = series.flatMap(({ args }) => args.slice(1));
  const sizes = new Set(ends.flatMap(({ free }) => [...free].filter((variable) => !isIndex(variable))));
  const open = openIndices(...sides);
  const basis = parts.find((part) => part.op === "level");
  const dimension = scope.facts.bases.find(({ system }) => system === basis?.variable)?.labels;
  if (
    parts.some((part) => part.op === "trace" && part.systems.some(({ family }) => family?.open)) &&
    !sides.some(({ free }) => [...free].some(isGeneric))
  )
    throw problem("trace-over-family");
  if (basis && (dimension ? ends.length > 0 : ends.some(({ op }, at) => at % 2 === 1 && op !== "infinity")))
    throw problem("basis-sum-ends");
  const start = Math.min(1, ...series.map(({ args }) => (args[1] && integerOf(args[1])) ?? 1));
  const endless = series.some(({ args }) => args.length === 1 || args[2]!.op === "infinity");
  // The sums without ends, the open indices and each stated length may all have ranges of their own.
  const lengths = [...sizes, ...(sizes.size === 0 || endless ? [undefined] : [])];
  const casesUpTo = (largest: number, worth: Setting["worth"]): Instance[] => {
    const keys = lengths.map((size) => size ?? newVariable("", "index"));
    const counts = dimension ? [dimension.length] : Array.from({ length: largest }, (_, k) => k + 1);
    return assignments(keys, series.length > 0 || basis ? counts : [largest]).flatMap((chosen) => {
      const length = whole(chosen.get(keys.at(-1)!)!);
      const range = Array.from({ length }, (_, k) => start + k);
      const at = (term: Term, values: ReadonlyMap<Variable, Term>): Term =>
        expand(term, { range, values: new Map([...chosen, ...values]), worth, scope });
      const general = related.flatMap((premise) => {
        const [left, right] = [opened(premise.left), opened(premise.right)];
        return assignments(openIndices(left, right), range).map((values) => ({
          ...premise,
          left: at(left, values),
          right: at(right, values),
        }));
      });
      const premises = [
        ...plain.map((own) => ({ ...own, left: at(own.left, new Map()), right: at(own.right, new Map()) })),
        ...general,
      ];
      return assignments(open, range).map((values) => {
        const stated = [...chosen, ...values].filter(([{ name }]) => name !== "" || series.length > 0);
        const note: Case = {
          code: "with-values",
          values: stated.map(([{ name }, value]) => ({ name: name || undefined, value: whole(value) })),
        };
        return { sides: [at(sides[0], values), at(sides[1], values)] as const, premises, note, size: length };
      });
    });
  };
  const shifted = ends.some((end, at) =>
    at % 2 ? end.op !== "variable" && end.op !== "infinity" : integerOf(end) !== start,
  );
  const singled = sides.some(({ free }) => [...free].some(({ family, unnamed }) => family?.open && !unnamed));
  const needed = (general: boolean): number =>
    Math.max(...sides.map((side) => degreeOf(side, sizes, general, basis !== undefined))) +
    open.length +
    Number(series.length > 0 || !general);
  const fits = (size: number): boolean => size <= LARGEST_SIZE && size ** (lengths.length + open.length) <= MOST_CASES;
  const limit = related.length > 0 ? "premises" : shifted || singled ? "ends" : undefined;
  const exact = dimension !== undefined || (!limit && fits(needed(false)));
  const tried = exact ? needed(false) : ([4, 3, 2].find(fits) ?? 1);
  const standIns = new Map<number, Term>();
  const standIn = (value: number): Term =>
    standIns.get(value) ?? standIns.set(value, variableTerm(newVariable(`n_{[${value}]}`, "positive"))).get(value)!;
  const valued = degreeOf(sum(...sides), new Set(), false, false) > degreeOf(sum(...sides), new Set(), true, false);
  const infinite = ends.some(({ op }) => op === "infinity");
  const vague =
    endless &&
    !basis &&
    (infinite ||
      valued ||
      lengths.length > 1 ||
      !Number.isFinite(needed(true)) ||
      parts.some(({ op }) => op === "basis") ||
      series.some(({ bound, args }) => !args[0]!.free.has(bound)));
  const namesake = open.find(({ name }) =>
    sides.some(({ free }) => [...free].some((own) => own.name === name && !isIndex(own))),
  );
  return {
    cases: casesUpTo(dimension ? 1 : tried, number),
    partial: exact ? undefined : { code: "few-members", tried, cause: limit ?? "degree" },
    general: !exact && !limit && fits(needed(true)) ? () => casesUpTo(needed(true), standIn) : undefined,
    doubt: vague
      ? { code: "range-not-stated" }
      : namesake
        ? { code: "index-and-symbol", name: namesake.name }
        : shifted && open.length > 0
          ? { code: "index-range-not-stated" }
          : undefined,
  };
}
