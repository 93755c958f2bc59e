// At how many points a claim is tried, and how hard.
import { infinitySign, partsOf, traitsOf, type Claim, type CoreTerm } from "@qderive/meaning/core";
import { decadesWritten } from "./magnitude.js";
import { needsDraw } from "./sample.js";

/** "confirm" takes a few cheap points, "search" looks hard for a counter-example, and "recheck" is confirm at a finer dt. */
export type Effort = "confirm" | "search" | "recheck";

export interface Attempt {
  /** Seeds the point, and picks the sizes. */
  readonly attempt: number;
  /** Each level doubles the precision. */
  readonly level: number;
  /** How many powers of ten a scalar may lie from one. */
  readonly decades: number;
  /** Set where the operators and states are extreme ones, which is where an inequality tends to fail. */
  readonly extreme?: boolean;
  /** Set where the spaces are as large as the numbers in the claim. */
  readonly large?: boolean;
}

/** Sample points for each purpose. A claim with matrices or an integral is costly, and gets fewer. */
const POINTS = {
  confirm: { cheap: 4, costly: 2 },
  equality: { cheap: 48, costly: 12 },
  inequality: { cheap: 400, costly: 60 },
};
/** The first attempts keep their scalars near one. */
const TAME_ATTEMPTS = 5;
const RECHECK_LEVEL = 2;
/** One for each form of an extreme state that needs many levels. */
const LARGE_ATTEMPTS = 3;
/** A tiny difference shows only at higher precision. The first levels come early, and the costly ones last. */
const DEEPER_LEVELS = { early: [1, 2], last: [3, 4, 5] };

export function isEndlessSum({ op, args }: CoreTerm): boolean {
  return op === "summation" && infinitySign(args[2]!) !== 0;
}

/** Scalars range as widely as the numbers that the claim writes. */
function widestDecades(claim: Claim, parts: readonly CoreTerm[], cheap: boolean): number {
  const isEndless = ({ op, args }: CoreTerm): boolean =>
    op === "integral" && args.slice(1).some((end) => infinitySign(end) !== 0);
  if (parts.some(isEndless) || (claim.order !== undefined && !cheap)) return 0;
  const { least, greatest } = decadesWritten(claim);
  // Far out, even a series that always converges needs too many terms.
  const margin = parts.some(isEndlessSum) ? 0.3 : 1.3;
  return cheap ? Math.ceil(margin + Math.max(greatest, -least)) : 1;
}

export function schedule(claim: Claim, effort: Effort): Attempt[] {
  const parts = partsOf(claim.left, claim.right);
  const varies = claim.layout.variables.some((own) => needsDraw(own) || typeof traitsOf(own).levels === "string");
  const cheap = claim.layout.factors.size === 0 && !parts.some(({ op }) => op === "integral");
  const purpose = effort !== "search" ? "confirm" : claim.relation === "=" ? "equality" : "inequality";
  const wide = widestDecades(claim, parts, cheap);
  const attempts = Array.from({ length: varies ? POINTS[purpose][cheap ? "cheap" : "costly"] : 1 }, (_, attempt) => ({
    attempt,
    level: effort === "recheck" ? RECHECK_LEVEL : 0,
    decades: attempt < TAME_ATTEMPTS || attempt % 2 === 0 ? 0 : wide,
    extreme: purpose === "inequality" && attempt >= TAME_ATTEMPTS && attempt % 5 > 0,
  }));
  const deeper = (levels: readonly number[]): Attempt[] =>
    effort === "search" ? levels.map((level) => ({ attempt: 0, level, decades: 0 })) : [];
  const large = (purpose === "inequality" && !cheap ? attempts.slice(0, LARGE_ATTEMPTS) : []).map((own) => ({
    ...own,
    extreme: true,
    large: true,
  }));
  // An integral may use up the work, so the last tame attempt, whose real symbols are negative, goes first.
  const tame = attempts.slice(0, TAME_ATTEMPTS);
  const hasIntegral = effort === "search" && parts.some(({ op }) => op === "integral");
  return [
    ...(hasIntegral ? [...tame.slice(-1), ...tame.slice(0, -1)] : tame),
    ...deeper(DEEPER_LEVELS.early),
    ...large,
    ...attempts.slice(TAME_ATTEMPTS),
    ...deeper(DEEPER_LEVELS.last),
  ];
}
