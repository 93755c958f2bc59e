// To which order in a small quantity the sides of a step must agree. Orders count powers of √dt.
import { problem } from "../problem.js";
import { Scope } from "../scope.js";
import { difference, dt, isZero, number, power, product, variableTerm } from "../terms/build.js";
import { holdsIncrement, type Term } from "../terms/term.js";
import { partsOf, rewrite, substitute } from "../terms/traverse.js";
import { traitsOf, type Variable } from "../terms/variable.js";
import type { Relation } from "./claim.js";
import type { OpenClaim } from "./close.js";
import type { Sides } from "./indices.js";
import { directions, highestWrittenOrder, isDifferenceQuotient, isTruncated, orderOfRemainders } from "./orders.js";
import type { Convention } from "./remarks.js";

export type Ordered = Omit<OpenClaim, "relation" | "premises">;

/** What a step asks for, besides its sides. */
export interface Demand {
  readonly relation: Relation;
  /** Whether it uses the dynamics, which are known to first order only. */
  readonly stepped: boolean;
  /** The highest order that its right side writes out. */
  readonly written: number;
  /** Whether to ask only for what a refutation needs: first order for =, and the leading one between closed forms. */
  readonly lenient: boolean;
}

/** In powers of dt. */
const HIGHEST_ORDER = 12;
const FIRST_ORDER = 2;

function scale(sides: Sides, symbols: ReadonlyMap<Term, 1 | -1>): { sides: Sides; scaled: Variable[] } {
  const values = new Map(
    [...symbols].map(([symbol, sign]) => [[...symbol.free][0]!, product(symbol, power(dt(), sign))]),
  );
  const fixed = [...values.keys()].find((variable) => !traitsOf(variable).scalable);
  if (fixed) throw problem("cannot-be-small", { name: fixed.name });
  return { sides: [substitute(sides[0], values), substitute(sides[1], values)], scaled: [...values.keys()] };
}

/** ≈ holds to the order that the more truncated side writes, and at least to the leading one. */
function orderOfApproximation(sides: Sides, lenient: boolean): number {
  const truncated = sides.filter(isTruncated);
  if (truncated.length > 0) return Math.floor(Math.min(...truncated.map(highestWrittenOrder)));
  return lenient ? -2 * HIGHEST_ORDER : Math.floor(Math.max(...sides.map(highestWrittenOrder)));
}

/** The order that O(·) states. A rest on the left must fit into what the right side claims. */
function orderOfRests(sides: Sides, relation: Relation, isScaled: boolean): number {
  const [left, right] = sides.map((side) => orderOfRemainders(side, false)) as [number, number];
  const written = highestWrittenOrder(sides[1]);
  const exact = relation === "\\approx" ? written : isScaled ? Infinity : Math.max(FIRST_ORDER, written);
  const claimed = right < Infinity ? right : isTruncated(sides[1]) ? exact : left;
  if (left < claimed) throw problem("left-known-less");
  return Math.min(left, right);
}

function atOrder(sides: Sides, demand: Demand, scaled?: readonly Variable[]): Ordered {
  const { relation, stepped, lenient } = demand;
  const gap = difference(...sides);
  const stated = orderOfRests(sides, relation, scaled !== undefined);
  const rates = sides.map(isDifferenceQuotient);
  const inLimit =
    !scaled && stated === Infinity && rates.some(Boolean) && (stepped || sides.some((side) => !holdsIncrement(side)));
  const clicks = partsOf(gap).some((part) => part.op === "variable" && part.variable.kind === "poisson");
  const approximate = relation === "\\approx" && !inLimit && stated === Infinity && !sides.some(isZero);
  const needed = stated < Infinity ? stated : approximate ? orderOfApproximation(sides, lenient) : FIRST_ORDER;
  // What the right side writes beyond first order must hold too, with each change taken as it is defined.
  const extra = stated === Infinity && !approximate && !inLimit && !lenient ? Math.floor(demand.written) : needed;
  const order = Math.max(needed, extra);
  if (orderOfRemainders(gap, true) + (inLimit ? 2 : 0) < order) throw problem("definition-order");
  if (order > 2 * HIGHEST_ORDER) throw problem("order-too-high", { limit: HIGHEST_ORDER });
  if (order > 3 && clicks) throw problem("two-clicks");
  if (stepped && (needed > FIRST_ORDER || (stated > 0 && stated < Infinity && rates.some(Boolean))))
    throw problem("dynamics-first-order");
  const [left, right] = sides.map((side) =>
    rewrite(inLimit ? product(side, dt()) : side, (part) => (part.op === "remainder" ? number(0) : undefined)),
  ) as [Term, Term];
  const noisy = [...gap.free].some(({ kind }) => kind === "wiener");
  const conventions: Convention[] = [
    ...(inLimit ? [{ code: "in-the-limit" } as const] : []),
    ...(noisy && order > FIRST_ORDER ? [{ code: "in-the-mean" } as const] : []),
  ];
  const bounded = partsOf(gap).some((part) => part.op === "remainder" && !part.little && !part.inherited);
  if (approximate && clicks) return { left, right, order: Math.max(order, FIRST_ORDER), conventions };
  return { left, right, order, inLimit, conventions, bounded, toLeadingOrder: approximate, ...(scaled && { scaled }) };
}

type Directions = (readonly [Term, 1 | -1])[];

/** Which symbols tend to their limit together. O(xy) has one reading for each; O(x²) + O(y²) has both at once. */
function smallQuantities(sizes: readonly Term[], small: Directions, isApproximate: boolean): Directions[] {
  const each = sizes.map((size) => [...directions(size)]);
  const named = [...new Map(each.flat())];
  if (small.length > 0 && (isApproximate || named.some(([symbol]) => small.some(([own]) => own === symbol))))
    return [small];
  return each.every(({ length }) => length === named.length) ? named.map((one) => [one]) : [named];
}

/** The readings of a step, each to its order. */
export function ordered(sides: Sides, demand: Demand, scope: Scope): Ordered[] {
  const { relation } = demand;
  const sizes = partsOf(...sides).flatMap((part) => (part.op === "remainder" ? part.args : []));
  const infinitesimal = sides.some(holdsIncrement);
  if ((relation === "<" || relation === "\\le") && (infinitesimal || sizes.length > 0))
    throw problem("infinitesimal-inequality");
  const ordinary = sizes.filter((size) => size.free.size > 0 && !holdsIncrement(size));
  if (infinitesimal && ordinary.length > 0) throw problem("two-small-quantities");
  if (sizes.some(({ free }) => free.size === 0) && ordinary.length === 0 && !infinitesimal)
    throw problem("remainder-of-nothing");
  if (infinitesimal) return [atOrder(sides, demand)];
  const small = scope.facts.small
    .filter((variable) => sides.some(({ free }) => free.has(variable)))
    .map((variable) => [variableTerm(variable), 1] as const);
  const groups = smallQuantities(ordinary, small, relation === "\\approx");
  if (groups.length === 0 || (sizes.length === 0 && sides.some(isZero)))
    return [{ left: sides[0], right: sides[1], conventions: [] }];
  return groups.map((group) => {
    const rescaled = scale(sides, new Map(group));
    const orders = rescaled.sides.map((side) => partsOf(side).filter(({ op }) => op === "remainder"));
    const differ = (rests: readonly Term[]): boolean =>
      new Set(rests.map((rest) => orderOfRemainders(rest, false))).size > 1;
    if (group.length > 1 && orders.some(differ)) throw problem("remainders-differ");
    return {
      ...atOrder(rescaled.sides, { ...demand, stepped: false, written: 0 }, rescaled.scaled),
      conventions: group.map(([symbol, sign]) => ({
        code: "tends",
        name: [...symbol.free][0]!.name,
        to: sign > 0 ? "0" : "∞",
      })),
    };
  });
}
