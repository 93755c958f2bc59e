// Sums of unstated length, and indices that stay open, as finitely many claims without them.
import { freeIndex, memberTerm } from "../elaborate/families.js";
import { problem } from "../problem.js";
import type { Scope } from "../scope.js";
import { difference, integerOf, isZero, number, rationalOf, sum, variableTerm } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import type { Term, TermOf } from "../terms/term.js";
import { partsOf, rewrite, substitute } from "../terms/traverse.js";
import { isGeneric, newVariable, type Variable } from "../terms/variable.js";
import type { Premise } from "./claim.js";
import { degreeOf, indexed, isIndex, reachOf, type Reach } from "./index-degree.js";
import type { Case, Convention, Doubt, Shortfall } from "./remarks.js";
import { hasKinkIn } from "./kinks.js";
import { fromThenOn, inductiveStep } from "./summation.js";
import { whole, writtenOut, type IndexSetting } from "./write-out.js";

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

/** How many lengths of a sum are tried at most: with operators, and with numbers only. */
const MOST_LENGTHS = { operators: 6, numbers: 10 };
/** For a claim that is no polynomial in its sums. */
const USUAL_LENGTHS = { operators: 4, numbers: 7 };
const [MOST_CASES, LONGEST_START] = [150, 12];

function isDeclaredMember(variable: Variable): boolean {
  return Boolean(variable.family?.open) && ![...variable.family!.members.values()].includes(variable);
}

/** Once a claim has indices, the declared c_k is the member at the open index k. */
function opened(term: Term): Term {
  return rewrite(term, (part) => {
    const variable = part.op === "variable" || part.op === "component" ? part.variable : undefined;
    const family = variable?.family;
    return family && isDeclaredMember(variable!)
      ? memberTerm(part, variable!, family.letters.map(freeIndex))
      : undefined;
  });
}

export function assignments(variables: readonly Variable[], range: readonly number[]): Map<Variable, Term>[] {
  return variables.reduce<Map<Variable, Term>[]>(
    (partial, variable) =>
      partial.flatMap((values) => range.map((value) => new Map([...values, [variable, number(value)]]))),
    [new Map()],
  );
}

function openIndices(...terms: readonly Term[]): Variable[] {
  return [...new Set(terms.flatMap(({ free }) => [...free].filter(isIndex)))];
}

function hasIndices(...terms: Term[]): boolean {
  return partsOf(...terms).some(({ op }) => indexed.has(op)) || openIndices(...terms).length > 0;
}

export function upFrom(first: number, length: number): number[] {
  return Array.from({ length }, (_, k) => first + k);
}

/** Whether a condition on indices, such as i ≠ j, holds at their values. */
function isMet({ left, relation, right }: Premise, values: ReadonlyMap<Variable, Term>): boolean {
  const gap = whole(substitute(difference(right, left), values));
  return { "=": gap === 0, "\\neq": gap !== 0, "<": gap > 0, "\\le": gap >= 0 }[relation];
}

/** Whether a premise without symbols fails. */
export function isFalse({ left, relation, right }: Premise): boolean {
  const gap =
    isScalar(left.shape) && isScalar(right.shape) ? rationalOf(difference(right, left))?.numerator : undefined;
  return gap !== undefined && !{ "=": gap === 0n, "\\neq": gap !== 0n, "<": gap > 0n, "\\le": gap >= 0n }[relation];
}

/** What a claim with indices is made of. */
interface Indexed {
  readonly sides: Sides;
  readonly series: readonly TermOf<"series">[];
  /** The ends of all its sums, lower and upper in turn. */
  readonly ends: readonly Term[];
  /** The symbols in those. */
  readonly sizes: ReadonlySet<Variable>;
  readonly open: readonly Variable[];
  readonly reach: Reach;
  /** Whether it has the kets of a basis, and the size of that if it is listed. */
  readonly inBasis: boolean;
  readonly dimension?: number;
  /** The first value of an index. */
  readonly start: number;
  /** Whether a sum has no ends or runs to infinity. */
  readonly endless: boolean;
  /** Premises: on its indices, on every member of its families, and the others. */
  readonly conditions: readonly Premise[];
  readonly related: readonly Premise[];
  readonly plain: readonly Premise[];
}

/** Sums without ends whose indices are shifted or mirrored make sense on a ring. */
function isPeriodic({ reach, series, ends, inBasis }: Indexed): boolean {
  return reach.shift !== undefined && series.length > 0 && ends.length === 0 && !inBasis;
}

/** Whether a length leaves no sum empty, and breaks no bound that is put on it. */
function isProperLength({ series, sizes, start, plain }: Indexed, length: number): boolean {
  const values = new Map([...sizes].map((size) => [size, number(length)]));
  const valueOf = (end: Term): number | undefined =>
    end.op === "infinity" ? start + length - 1 : integerOf(substitute(end, values));
  const bounds = plain.filter(({ left, right }) => left.free.size + right.free.size === 1);
  return (
    !series.some(({ args: [, from, to] }) => from && valueOf(to!)! < valueOf(from)!) &&
    !bounds.some((own) => isFalse({ ...own, left: substitute(own.left, values), right: substitute(own.right, values) }))
  );
}

/** Whether the one length of a claim is stated to be at least 0, and the claim has a meaning there. */
function startsAtZero(claim: Indexed): boolean {
  const [size, other] = claim.sizes;
  if (!size || other || claim.endless || claim.open.length + claim.reach.named.length > 0) return false;
  const isStated =
    size.kind === "nonnegative" || claim.plain.some(({ left, right }) => isZero(left) && right === variableTerm(size));
  const isPole = (part: Term): boolean => {
    const value = part.args[0] && integerOf(part.args[0]);
    return part.op === "power" ? part.exponent.numerator < 0n && value === 0 : part.op === "factorial" && value! < 0;
  };
  const atZero = claim.sides.map((side) => substitute(side, new Map([[size, number(0)]])));
  return isStated && isProperLength(claim, 0) && !partsOf(...atZero).some(isPole);
}

/** The least proper length at which every member that is named exists. */
function leastLength(claim: Indexed): number {
  const { ends, start, reach } = claim;
  const farthest = Math.max(0, ...reach.named.map(Math.abs));
  if (isPeriodic(claim)) return 2 * Math.max(reach.shift!, farthest) + 1;
  const first = ends.length > 0 ? Math.max(1, farthest + (claim.endless ? 1 - start : 0)) : 1;
  const least = upFrom(first, LONGEST_START).find((length) => isProperLength(claim, length));
  if (least === undefined || least > LONGEST_START) throw problem("sum-too-long-to-write");
  return least;
}

/** What an open index, and a sum without ends, runs over. */
function rangeAt(claim: Indexed, length: number): number[] {
  const { series, ends, start, inBasis, reach } = claim;
  if (isPeriodic(claim)) return upFrom(-Math.floor((length - 1) / 2), length);
  if (inBasis || ends.length > 0) return upFrom(start, length);
  const around = series.length === 0 && reach.shift ? upFrom(-reach.shift - 1, 2 * reach.shift + 3) : [];
  const special = [...new Set([...reach.named, ...around])];
  const others = upFrom(start, length + special.length).filter((value) => !special.includes(value));
  return [...special, ...others.slice(0, around.length > 0 ? 0 : length)].sort((a, b) => a - b);
}

/** The sums without ends, the open indices and each stated length may all have ranges of their own. */
function lengthsOf({ sizes, endless }: Indexed): (Variable | undefined)[] {
  return [...sizes, ...(sizes.size === 0 || endless ? [undefined] : [])];
}

function casesUpTo(claim: Indexed, count: number, worth: IndexSetting["worth"], scope: Scope): Instance[] {
  const { sides, series, open, inBasis, dimension, conditions, related, plain } = claim;
  const keys = lengthsOf(claim).map((size) => size ?? newVariable("", "index"));
  const counts = dimension ? [dimension] : [...(startsAtZero(claim) ? [0] : []), ...upFrom(leastLength(claim), count)];
  return assignments(keys, series.length > 0 || inBasis ? counts : [count]).flatMap((chosen) => {
    const length = whole(chosen.get(keys.at(-1)!)!);
    const [range, periodic] = [rangeAt(claim, length), isPeriodic(claim)];
    const at = (term: Term, values: ReadonlyMap<Variable, Term>): Term =>
      writtenOut(term, { range, periodic, values: new Map([...chosen, ...values]), worth, scope });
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
    if (premises.some(isFalse)) return [];
    return assignments(open, range)
      .filter((values) => conditions.every((own) => isMet(own, new Map([...chosen, ...values]))))
      .map((values) => {
        const stated = [...chosen, ...values].filter(([{ name }]) => name !== "" || series.length > 0);
        const note: Case = {
          code: "with-values",
          values: stated.map(([{ name }, value]) => ({
            name: name || undefined,
            value: name ? whole(value) : range.length,
          })),
        };
        return { sides: [at(sides[0], values), at(sides[1], values)] as const, premises, note, size: length };
      });
  });
}

/** Whether an index also stands as a number, as the k of k aₖ does. */
function isValued({ sides }: Indexed): boolean {
  const bare = rewrite(sum(...sides), (part) => (indexed.has(part.op) && part.op !== "series" ? number(1) : undefined));
  return partsOf(bare).some((part) => part.op === "variable" && isIndex(part.variable));
}

function hasShiftedEnds({ ends, start }: Indexed): boolean {
  return ends.some((end, at) => (at % 2 ? end.op !== "variable" && end.op !== "infinity" : integerOf(end) !== start));
}

/** How many lengths decide it. With `general`, each index that stands as a number is any positive one. */
function lengthsNeeded({ sides, sizes, inBasis, open, series }: Indexed, general: boolean): number {
  const degree = Math.max(...sides.map((side) => degreeOf(side, sizes, general, inBasis)));
  return degree + open.length + Number(series.length > 0 || !general);
}

/** Why a case that fails may not refute the claim. */
function doubtAbout(claim: Indexed): Doubt | undefined {
  const { sides, series, ends, open, endless, inBasis, reach } = claim;
  const vague =
    endless &&
    !inBasis &&
    (ends.some(({ op }) => op === "infinity") ||
      isValued(claim) ||
      lengthsOf(claim).length > 1 ||
      !Number.isFinite(lengthsNeeded(claim, true)) ||
      partsOf(...sides).some(({ op }) => op === "basis") ||
      series.some(({ bound, args }) => !args[0]!.free.has(bound)));
  if (vague) return { code: "range-not-stated" };
  const namesake = open.find(({ name }) =>
    sides.some(({ free }) => [...free].some((own) => own.name === name && !isIndex(own))),
  );
  if (namesake) return { code: "index-and-symbol", name: namesake.name };
  const leavesRange = hasShiftedEnds(claim) || reach.shift !== undefined;
  return leavesRange && open.length > 0 ? { code: "index-range-not-stated" } : undefined;
}

function plan(claim: Indexed, isEquality: boolean, scope: Scope): Instances {
  const { sides, series, ends, open, dimension, inBasis, reach, related } = claim;
  if (dimension) return { cases: casesUpTo(claim, 1, number, scope), doubt: doubtAbout(claim) };
  const valued = isValued(claim);
  if (isPeriodic(claim) && valued) throw problem("index-on-ring");
  const sort = partsOf(...sides).every(({ shape }) => isScalar(shape)) ? "numbers" : "operators";
  const fits = (count: number): boolean =>
    count <= MOST_LENGTHS[sort] &&
    count ** lengthsOf(claim).length * rangeAt(claim, leastLength(claim) + count - 1).length ** open.length <=
      MOST_CASES;
  const hasGaps = reach.named.length > 0 && valued && ends.length === 0;
  const limit = related.length > 0 ? "premises" : hasShiftedEnds(claim) || hasGaps ? "ends" : undefined;
  // The degree says nothing of an inequality in which a length or an index is a number.
  // Nor do the first cases say where a minimum or a modulus of an index turns.
  const turns = sides.some((side) => hasKinkIn(side, (own) => isIndex(own) && valued));
  const grows = turns || (!isEquality && (series.length > 0 || inBasis || valued));
  const needed = lengthsNeeded(claim, false);
  const exact = !limit && !grows && fits(needed);
  const usual = isPeriodic(claim) ? 2 : Math.max(USUAL_LENGTHS[sort], (reach.shift ?? 0) + 2);
  const wanted = exact ? needed : grows ? MOST_LENGTHS[sort] : Number.isFinite(needed) ? needed : usual;
  const tried = upFrom(1, wanted).findLast(fits) ?? 1;
  const standIns = new Map<number, Term>();
  const standIn = (value: number): Term =>
    standIns.get(value) ?? standIns.set(value, variableTerm(newVariable(`n_{[${value}]}`, "positive"))).get(value)!;
  const isTooFew = tried < Math.min(wanted, Number.isFinite(needed) ? needed : (reach.shift ?? 0) + 2);
  const partial: Shortfall =
    grows || isTooFew ? { code: "too-few-members", tried } : { code: "few-members", tried, cause: limit ?? "degree" };
  const isConfined = ends.length > 0 && open.length > 0;
  const canGeneralise = !limit && (isEquality || (series.length === 0 && !inBasis)) && fits(lengthsNeeded(claim, true));
  return {
    cases: casesUpTo(claim, tried, number, scope),
    partial: exact ? undefined : partial,
    general: !exact && canGeneralise ? () => casesUpTo(claim, lengthsNeeded(claim, true), standIn, scope) : undefined,
    closures: exact || !isEquality ? [] : forEveryLength(claim),
    doubt: doubtAbout(claim),
    convention: isPeriodic(claim) ? { code: "on-ring" } : isConfined ? { code: "index-in-range" } : undefined,
  };
}

/** The claim for every length at once: in closed form, where the algebra knows its sums, or by induction. */
function forEveryLength(claim: Indexed): (() => Instance[])[] {
  const lengths = new Map([...claim.sizes].map((size) => [size, leastLength(claim)]));
  const [size, other] = claim.sizes;
  const step = size && !other ? inductiveStep(claim.sides, size) : undefined;
  return [claim.sides, ...(step ? [step] : [])].map((sides) => () => [
    fromThenOn({ sides, premises: claim.plain }, lengths),
  ]);
}

/** In j ≤ N the j may have been read as a number. It is the open index of that name. */
function onNamesakes(premise: Premise, open: readonly Variable[]): Premise {
  const values = new Map(
    [...premise.left.free, ...premise.right.free].flatMap((own) => {
      const index = own.inferred && open.find(({ name }) => name === own.name);
      return index ? [[own, variableTerm(index)] as const] : [];
    }),
  );
  return values.size > 0
    ? { ...premise, left: substitute(premise.left, values), right: substitute(premise.right, values) }
    : premise;
}

/** Whether the conditions let an open index go just past an end of the sums, as j ≤ N + 1 and 0 ≤ j do. */
function allowsOutside({ conditions, open, sizes, start }: Indexed): boolean {
  const length = 2 * LONGEST_START;
  return open.some((index) => {
    const own = conditions.filter(({ left, right }) =>
      open.every((other) => (other === index) === (left.free.has(other) || right.free.has(other))),
    );
    const allows = (value: number): boolean =>
      own.every((condition) =>
        isMet(
          condition,
          new Map([...[...sizes].map((size) => [size, number(length)] as const), [index, number(value)]]),
        ),
      );
    return (allows(length + 1) && !allows(10 * length)) || (allows(start - 1) && !allows(-10 * length));
  });
}

/** The finite claims that a step stands for. One without indices stands for itself. */
export function instancesOf(written: Sides, isEquality: boolean, scope: Scope): Instances {
  const { bases } = scope.facts;
  const premises = scope.facts.premises.map((own) => onNamesakes(own, openIndices(...written.map(opened))));
  const families = new Set(written.flatMap(({ free }) => [...free].flatMap(({ family }) => family ?? [])));
  const isRelated = ({ left, right }: Premise): boolean =>
    [...left.free, ...right.free].some(({ family }) => family?.open && families.has(family));
  const related = premises.filter(isRelated);
  const finite = premises.filter(({ left, right }) => !hasIndices(left, right));
  // Beside c₅, the declared cᵢ is any member, the fifth too.
  const members = written.flatMap(({ free }) => [...free].filter(({ family }) => family?.open));
  const meetsMember = members.some(
    (own) => isDeclaredMember(own) && members.some((other) => other !== own && other.family === own.family),
  );
  if (!hasIndices(...written) && !meetsMember) {
    const shared = related.length > 0 && [...families].some(({ members }) => members.size > 0);
    return {
      cases: [{ sides: written, premises: finite }],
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
  const hasAxes = parts.some(({ op }) => op === "axis");
  if (hasAxes && (basis || ends.length > 0 || parts.some(({ op }) => op === "member")))
    throw problem("axes-and-members");
  const dimension = hasAxes ? 3 : bases.find(({ system }) => system === basis?.variable)?.labels?.length;
  if (
    parts.some((part) => part.op === "trace" && part.systems.some(({ family }) => family?.open)) &&
    !sides.some(({ free }) => [...free].some(isGeneric))
  )
    throw problem("trace-over-family");
  if (basis && (dimension ? ends.length > 0 : ends.some(({ op }, at) => at % 2 === 1 && op !== "infinity")))
    throw problem("basis-sum-ends");
  const onIndices = premises.filter((own) => !finite.includes(own) && !isRelated(own));
  const conditions = onIndices.filter(({ left, right }) =>
    [...left.free, ...right.free].every((variable) => open.includes(variable) || sizes.has(variable)),
  );
  const claim: Indexed = {
    sides,
    series,
    ends,
    sizes,
    open,
    reach: reachOf(
      sides,
      conditions
        .flatMap(({ left, right }) => [left, right])
        .filter(({ free }) => ![...free].some((own) => sizes.has(own))),
    ),
    inBasis: basis !== undefined || hasAxes,
    dimension,
    start: Math.min(1, ...series.map(({ args }) => (args[1] && integerOf(args[1])) ?? 1)),
    endless: series.some(({ args }) => args.length === 1 || args[2]!.op === "infinity"),
    conditions,
    related,
    plain: finite.filter((own) => !isRelated(own)),
  };
  const planned = plan(claim, isEquality, scope);
  if (planned.cases.length === 0) throw problem("no-index-fits");
  const unused = onIndices.find((own) => !conditions.includes(own) && openIndices(own.left, own.right).length > 0);
  const isLost = scope.facts.lost.some(({ words }) => open.some(({ name }) => words.has(name)));
  if (ends.length > 0 && open.length > 0 && (unused || isLost || allowsOutside(claim)))
    throw problem("index-may-leave-sum");
  return { ...planned, doubt: planned.doubt ?? (unused && { code: "premise-unused", premise: unused.text }) };
}
