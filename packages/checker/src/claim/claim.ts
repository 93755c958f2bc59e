// What exactly a step claims: to which order, in which space, and under which premises.
import type { Premise } from "../meaning/scope.js";
import type { Term, Variable } from "../meaning/term.js";
import type { Layout } from "./layout.js";

export type Relation = "=" | "\\approx" | "\\neq" | "<" | "\\le";

/** One reading of a step, as both judges get it. */
export interface Claim {
  readonly left: Term;
  readonly right: Term;
  readonly relation: "=" | "<" | "\\le";
  /** The last power of √dt up to which the sides must agree; undefined where they must agree exactly. */
  readonly order?: number;
  /** Set where both sides were multiplied by dt, to compare their limits as dt → 0. */
  readonly inLimit?: boolean;
  /** Set where dt only counts the powers of these ordinary parameters. */
  readonly scaled?: readonly Variable[];
  /** Those that share a symbol with the claim, directly or through each other. */
  readonly premises: readonly Premise[];
  readonly layout: Layout;
  /** Conventions of this reading that a proof must list, as plain text. */
  readonly notes: readonly string[];
  /** Which case of its step this is, in words. */
  readonly instance?: string;
}

export interface Readings {
  /** A proof needs all of these. So does a refutation, unless they are `cases`. */
  readonly usual: readonly Claim[];
  /** Whether they are the cases of one claim, such as the lengths of a sum, so that one that fails refutes it. */
  readonly cases?: boolean;
  /** Why it is only evidence if they all hold. */
  readonly partial?: string;
  /** Each gives claims that prove the step if they are all proved. */
  readonly proofs?: readonly (() => readonly Claim[])[];
  /** A refutation needs this too, where the notation is ambiguous. */
  readonly other?: () => readonly Claim[];
  /** Why a counter-example would not be enough to refute the step. */
  readonly doubt?: string;
}
