// What a check finds, as data. The package `report` has the words. Names and formulas are LaTeX.
import type { KindProposal, SourceEdit, Topic } from "@qderive/advice";
import type { Assumption, Comparison, Obstacle, Remark, Ruling, Verdict } from "@qderive/judge";
import type { Link, Problem } from "@qderive/meaning";
import type { DocumentWarning, Span } from "@qderive/syntax/internal";
import type { Ledger } from "./ledger.js";

/** Why a counter-example does not refute a step. */
export type Reservation =
  | {
      readonly code:
        | "time-undeclared"
        | "in-running-text"
        | "has-remark"
        | "parting-unclear"
        | "hypothesis"
        | "rounded"
        | "constants-undeclared";
    }
  | { readonly code: "definition-may-have-lapsed"; readonly span: Span }
  | { readonly code: "fails-on-inferred"; readonly directives: readonly string[] };

export type Reason =
  | Problem
  | Remark
  | Reservation
  | {
      readonly code:
        | "too-deep"
        | "no-claim"
        | "skipped"
        | "states-kind"
        | "no-display"
        | "one-sign-fails"
        | "both-signs-fail"
        | "condition"
        | "own-convention"
        | "kets-unnormalised"
        | "solver-state";
    }
  /** An error of the library `syntax`, whose messages are part of its interface. */
  | { readonly code: "unreadable" | "crash"; readonly message: string }
  /** The text by the formula at `span` may give the step another meaning than the one in which it holds or fails. */
  | { readonly code: "caveat"; readonly topic: Topic; readonly span: Span; readonly fails: boolean }
  | { readonly code: "holds-on-prose"; readonly proved: boolean; readonly directives: readonly string[] }
  | { readonly code: "repeats"; readonly span: Span }
  | { readonly code: "solver-failed"; readonly obstacle: Obstacle }
  | { readonly code: "does-not-follow"; readonly names: readonly string[]; readonly directives: readonly string[] }
  | { readonly code: "differs-on-inferred"; readonly directives: readonly string[] }
  /** `constant` is the symbol that was taken to be one, if that is the guess. */
  | {
      readonly code: "holds-on-guess";
      readonly proved: boolean;
      readonly constant?: string;
      readonly directives: readonly string[];
    };

export type Grounds = Assumption | { readonly code: "inferred"; readonly directive: string };

export interface Outcome extends Omit<Ruling, "reason" | "assumptions"> {
  readonly reason?: Reason;
  readonly assumptions?: readonly Grounds[];
  /** Where the formula stopped making sense. */
  readonly span?: Span;
  readonly repairs?: readonly SourceEdit[];
  /** Set where the step fails on inferred kinds, and a small edit mends it. */
  readonly slip?: boolean;
  /** The directives under which an undecided step is proved. */
  readonly needs?: readonly string[];
}

export interface StepFinding extends Outcome {
  /** A side that could not be read is missing. */
  readonly link: Partial<Link>;
  /** Set where = was taken to define a name, or the dynamics of a symbol. */
  readonly defines?: { readonly name: string; readonly dynamics: boolean };
}

export interface EquationFinding {
  readonly kind: "display" | "inline" | "directive";
  readonly span: Span;
  readonly labels: readonly string[];
  readonly steps: readonly StepFinding[];
  readonly verdict: Verdict;
  readonly expectsRefutation: boolean;
  readonly comparison?: Comparison;
  readonly section?: string;
  readonly prose?: string;
}

export interface KindFinding extends KindProposal {
  /** Where it was first needed. */
  readonly span: Span;
  /** Whether its directive could stand at the top of the document. */
  readonly declarable: boolean;
}

export interface Findings {
  readonly equations: readonly EquationFinding[];
  readonly kinds: readonly KindFinding[];
  /** What the reader of the document had to leave out. */
  readonly warnings: readonly { readonly span: Span; readonly reason: DocumentWarning }[];
  readonly ledger: Ledger;
}
