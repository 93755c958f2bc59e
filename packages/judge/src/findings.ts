// What the judges say, as data. The package `report` has the words. Names and formulas are LaTeX.
import type { Case, Convention, Doubt, Shortfall } from "@qderive/meaning/core";

export type Verdict = "proved" | "tested" | "refuted" | "undecided" | "unread" | "definition" | "given";

const worstFirst: readonly Verdict[] = ["refuted", "unread", "undecided", "tested", "proved", "given", "definition"];

export function worstVerdict(verdicts: readonly Verdict[]): Verdict {
  return worstFirst.find((verdict) => verdicts.includes(verdict)) ?? "undecided";
}

export function isUpheld(verdict: Verdict): boolean {
  return verdict === "proved" || verdict === "tested";
}

/** Why one judge came to no finding. */
export type Obstacle =
  | {
      readonly code:
        | "algebra-work"
        | "too-large"
        | "stray-infinity"
        | "one-sided-limits"
        | "unbounded-label"
        | "needs-finite"
        | "rate-unknown"
        | "limit-with-increment"
        | "not-term-by-term"
        | "flow-exponent"
        | "normal-forms-differ"
        | "no-sign-argument"
        | "numeric-work"
        | "too-many-increments"
        | "not-linear"
        | "backward-integral"
        | "divergent"
        | "division-by-zero"
        | "singular"
        | "out-of-range"
        | "no-convergence"
        | "logarithm-of-zero"
        | "root-of-negative"
        | "complex-steady-state"
        | "ill-conditioned"
        | "rounding"
        | "unsettled"
        | "level-varies"
        | "integral-unsettled"
        | "sum-unsettled"
        | "not-positive"
        | "points-dropped"
        | "beyond-reach"
        | "nearly-touches"
        | "far-from-origin"
        | "premises-unmet"
        | "premises-unmet-in-limit"
        | "unconfirmed"
        | "other-records";
    }
  | { readonly code: "too-many-rows"; readonly limit: number }
  | { readonly code: "no-inverse"; readonly latex: string }
  /** An error of the libraries `symbolic` and `numeric`, whose messages are part of their interface. */
  | { readonly code: "library"; readonly message: string };

/** What goes with a verdict. */
export type Remark =
  | Obstacle
  | Doubt
  | {
      readonly code:
        | "too-close"
        | "no-counter-example"
        | "one-side-diverges"
        | "equal-unproved"
        | "equal-unevaluated"
        | "cases-work"
        | "small-one-unclear"
        | "matrices-too-special"
        | "no-series"
        | "dimension-fixed";
    }
  | { readonly code: "neither-judge"; readonly symbolic: Obstacle; readonly numeric: Obstacle }
  | { readonly code: "abstained" | "no-leading-order"; readonly obstacle: Obstacle }
  /** `tolerance` is a power of two. */
  | { readonly code: "sampled"; readonly obstacle: Obstacle; readonly points: number; readonly tolerance: number }
  | { readonly code: "cases-only"; readonly shortfall: Shortfall }
  | { readonly code: "holds-otherwise"; readonly conventions: readonly Convention[] }
  | { readonly code: "sides-differ"; readonly witness: Witness }
  /** The algebra proves what fails at this point. That is a fault of qderive. */
  | { readonly code: "judges-disagree"; readonly witness: Witness };

export type Complex = readonly [re: number, im: number];

/** A point at which the sides were compared, and what was found there. */
export interface Witness {
  readonly seed: number;
  readonly instance?: Case;
  readonly scalars: readonly { readonly name: string; readonly value: Complex }[];
  readonly matrices: readonly { readonly name: string; readonly rows: readonly (readonly Complex[])[] }[];
  /** The levels on which oscillators were compared, and the sizes of spins. */
  readonly oscillators: readonly { readonly name: string; readonly levels: number }[];
  readonly spins: readonly { readonly name: string; readonly levels: number }[];
  /** What tends to its limit, in a claim that holds to some order. */
  readonly small?: Convention | "dt";
  readonly test?: NoiseTest;
  /** The two values, where they are numbers. */
  readonly sides?: readonly [Complex, Complex];
  /** log₂ of the largest entry of their difference; −∞ where they are equal. */
  readonly difference: number;
}

/** Which part of a residual with increments is looked at. */
export type NoiseTest = { readonly code: "mean" } | { readonly code: "along" | "click"; readonly name: string };

/** What a verdict leans on. */
export type Assumption = Convention | { readonly code: "formula"; readonly latex: string };

export interface Ruling {
  readonly verdict: Verdict;
  readonly reason?: Remark;
  readonly assumptions?: readonly Assumption[];
  /** The exact value of left − right. */
  readonly residual?: string;
  readonly counterexample?: Witness;
  readonly normalForm?: string;
}

export function formulaAssumption(latex: string): Assumption {
  return { code: "formula", latex };
}

/** Without repeats. */
export function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
