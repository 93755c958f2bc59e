// What exactly a step claims: to which order, in which space, and under which premises.
import type { CoreTerm, Term } from "../terms/term.js";
import type { Variable } from "../terms/variable.js";
import type { Layout } from "./layout.js";
import type { Case, Convention, Doubt, Shortfall } from "./remarks.js";

export type Relation = "=" | "\\approx" | "\\neq" | "<" | "\\le";

export interface Premise<Side extends Term = Term> {
  readonly left: Side;
  readonly relation: "=" | "<" | "\\le" | "\\neq";
  readonly right: Side;
  /** LaTeX. */
  readonly text: string;
}

/** One reading of a step, as both judges get it. It is closed: it refers to no document and to no scope. */
export interface Claim {
  readonly left: CoreTerm;
  readonly right: CoreTerm;
  readonly relation: "=" | "<" | "\\le";
  /** The last power of √dt up to which the sides must agree; undefined where they must agree exactly. */
  readonly order?: number;
  /** Set where they must also agree up to the first power at which each is not zero. Only algebra can find that. */
  readonly toLeadingOrder?: boolean;
  /** Set where the rest is O(·), so that it must stay bounded, and not only fall faster than `order`. */
  readonly bounded?: boolean;
  /** Set where both sides were multiplied by dt, to compare their limits as dt → 0. */
  readonly inLimit?: boolean;
  /** Set where dt only counts the powers of these ordinary parameters. */
  readonly scaled?: readonly Variable[];
  /** Those that share a symbol with the claim, directly or through each other. */
  readonly premises: readonly Premise<CoreTerm>[];
  readonly layout: Layout;
  /** What a proof must list about this reading. */
  readonly conventions: readonly Convention[];
  /** Which case of its step this is. */
  readonly instance?: Case;
}

/** Another way to read a step. */
export interface Alternative {
  readonly claims: () => readonly Claim[];
  /** What to say if only this one holds, where that is not just another bracketing. */
  readonly doubt?: Doubt;
}

/** All the claims that one step stands for. */
export interface Readings {
  /** A proof needs all of these. So does a refutation, unless they are `cases`. */
  readonly usual: readonly Claim[];
  /** Whether they are the cases of one claim, such as the lengths of a sum, so that one that fails refutes it. */
  readonly cases?: boolean;
  /** Why it is only evidence if they all hold. */
  readonly partial?: Shortfall;
  /** Each gives claims that prove the step if they are all proved. */
  readonly proofs?: readonly (() => readonly Claim[])[];
  /** A refutation needs each of these too, where the notation is ambiguous. */
  readonly others?: readonly Alternative[];
  /** The step in the dimension that a basis fixes. It decides, unless the step holds in every dimension. */
  readonly narrower?: () => readonly Claim[];
  /** Set where the sides have changed places, as those of ≥ do. */
  readonly flipped?: boolean;
  /** Why a counter-example would not be enough to refute the step. */
  readonly doubt?: Doubt;
}
