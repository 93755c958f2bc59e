// What a check finds, as data. The package `report` has the words. Names and formulas are LaTeX.
import type { KindProposal, Law, OrderFault, PropertyFault, SourceEdit, Topic } from "@qderive/advice";
import type { Assumption, Comparison, Obstacle, Remark, Ruling, Verdict } from "@qderive/judge";
import type { Link, Origin, Problem } from "@qderive/meaning";
import type { Display, DocumentWarning, MoveName, Span } from "@qderive/syntax/internal";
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
        | "laid-down"
        | "names-transformation"
        | "first-statement"
        | "own-convention"
        | "kets-unnormalised"
        | "solver-state";
    }
  /** An error of the library `syntax`, whose messages are part of its interface. */
  | { readonly code: "unreadable" | "crash"; readonly message: string }
  /** The text by the formula at `span` may give the step another meaning than the one in which it holds or fails. */
  | { readonly code: "caveat"; readonly topic: Topic; readonly span: Span; readonly fails: boolean }
  | { readonly code: "holds-on-prose"; readonly proved: boolean; readonly directives: readonly string[] }
  | { readonly code: "form"; readonly fault: OrderFault | PropertyFault }
  | { readonly code: "would-follow"; readonly justification: Justification }
  | { readonly code: "bracket-mended"; readonly result: "holds" | "fails" }
  | { readonly code: "repeats"; readonly span: Span }
  | { readonly code: "solver-failed"; readonly obstacle: Obstacle }
  | { readonly code: "does-not-follow"; readonly names: readonly string[]; readonly directives: readonly string[] }
  | { readonly code: "differs-on-inferred"; readonly directives: readonly string[] }
  /** `constant` is the symbol that was taken to be one, if that is the guess. */
  | {
      readonly code: "holds-on-guess";
      readonly proved: boolean;
      readonly constant?: string;
      /** What the judges listed. */
      readonly conditions?: readonly Grounds[];
      readonly directives: readonly string[];
    };

/** What a step follows from, and how. */
export interface Justification {
  readonly move: MoveName;
  /** Unset where the numeric judge alone upholds it. */
  readonly isProved?: boolean;
  /** Set where the move did no more than substitute. */
  readonly isPlain: boolean;
  /** For a series: the symbol in which it is taken. */
  readonly small?: { readonly name: string; readonly isLarge: boolean };
  readonly isTransformed: boolean;
  /** A case is a special value, such as η = 1. A statement that is mended is used with its slip put right. */
  readonly statements: readonly {
    readonly text: string;
    /** Missing where words say it. */
    readonly formula?: Display;
    readonly isCase: boolean;
    readonly isMended: boolean;
  }[];
  /** The matrices and maps that it uses. */
  readonly definitions: readonly Origin[];
  readonly laws: readonly Law[];
}

export type Grounds = Assumption | { readonly code: "inferred" | "accepted"; readonly directive: string };

export interface Outcome extends Omit<Ruling, "reason" | "assumptions"> {
  readonly reason?: Reason;
  readonly assumptions?: readonly Grounds[];
  /** Where the formula stopped making sense. */
  readonly span?: Span;
  readonly repairs?: readonly SourceEdit[];
  /** Set where the step fails on inferred kinds, and a small edit mends it. */
  readonly slip?: boolean;
  readonly follows?: Justification;
  /** For a likely slip: the guesses under which the judges refute it. */
  readonly against?: {
    readonly needs: readonly string[];
    readonly refutation: Pick<Ruling, "counterexample" | "residual">;
  };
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
