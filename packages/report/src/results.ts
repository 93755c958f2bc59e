// The result of a check, as users get it.
import type { Place } from "@qderive/syntax";

export { resultOf } from "./wording/findings.js";

export type Verdict = "proved" | "tested" | "refuted" | "undecided" | "unread" | "definition" | "given";

/** A point at which a claim fails. */
export interface Counterexample {
  /** Checking again with this seed finds the same point. */
  readonly seed: number;
  /** The value of each scalar. */
  readonly parameters: Readonly<Record<string, string>>;
  /** Each operator, as rows of [re, im]. */
  readonly matrices: Readonly<Record<string, readonly (readonly (readonly [number, number])[])[]>>;
  readonly description: string;
}

/** An edit of the source after which the step is proved. */
export interface Repair {
  /** What was wrong, such as "the sign". */
  readonly description: string;
  /** The author's text from `line` and `column` up to `endLine` and `endColumn`, and what replaces it. */
  readonly before: string;
  readonly after: string;
  /** The same for reading: the changed lines, each after - or +. */
  readonly diff: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** The sides of the step after the edit. */
  readonly left: string;
  readonly right: string;
}

/** A justification that both judges accepted. */
export interface Follows {
  /** The statements that it rests on. */
  readonly from: readonly { readonly file: string; readonly line: number; readonly labels: readonly string[] }[];
  /** The justification, as directives for its display. */
  readonly directives: readonly string[];
}

/** One relation of a chain such as A = B = C. Formulas are LaTeX. */
export interface Step {
  readonly left: string;
  readonly relation: string;
  readonly right: string;
  readonly verdict: Verdict;
  /** The premises and conditions that a proof used. */
  readonly assumptions: readonly string[];
  /** The exact value of left − right, where it is not zero. */
  readonly residual: string | null;
  readonly counterexample: Counterexample | null;
  readonly repairs: readonly Repair[];
  /** Set where the step fails on inferred kinds, so that it is undecided, but a small edit mends it. */
  readonly slip?: boolean;
  /** Set where both judges uphold it, given earlier statements and the guesses of `needs`. */
  readonly follows?: Follows | null;
  /** For a likely slip: the guesses, and the `from` and `by`, under which it is refuted. */
  readonly against?: { readonly needs: readonly string[]; readonly directives: readonly string[] };
  /** The directives under which an undecided step is proved. */
  readonly needs?: readonly string[];
  /** Why the step is undecided or unread, or how it was tested. */
  readonly reason: string | null;
  /** Where the formula stopped making sense. */
  readonly place?: Place;
  /** Set where the two judges contradict each other. That is a fault of qderive, and the step is undecided. */
  readonly fault?: boolean;
  /** What both sides of a proved step reduce to; only with the option `normalForms`. */
  readonly normalForm?: string;
}

/** How a master equation compares with one step of the solver that a `solver` directive describes. */
export interface Crosscheck {
  readonly solver: string;
  /** The largest difference in the drift, a noise term or a jump. */
  readonly difference: number;
  readonly agrees: boolean;
}

export interface Equation {
  /** A directive appears only if it could not be used, and a formula in running text only if it is proved or fails. */
  readonly kind: "display" | "inline" | "directive";
  readonly file: string;
  /** Where the display opens. */
  readonly line: number;
  readonly column: number;
  /** Its `\tag`s and `\label`s. */
  readonly labels: readonly string[];
  /** The worst verdict of its steps. */
  readonly verdict: Verdict;
  /** "refuted" after `expect refuted`. */
  readonly expected: "refuted" | null;
  readonly steps: readonly Step[];
  readonly warnings: readonly string[];
  readonly crosscheck?: Crosscheck;
  /** The heading above it. */
  readonly section: string | null;
  /** The bold words that open the paragraph before it. */
  readonly title: string | null;
  /** The text between it and the display before. */
  readonly prose: string | null;
}

/** The kind of a symbol that no directive declares. */
export interface Inferred {
  readonly directive: string;
  readonly reason: string;
  /** Whether the document shows less than the directive says. No proof leans on the difference. */
  readonly guess: boolean;
  /** False where the document also defines the name or gives it arguments, so that the directive would mislead. */
  readonly declarable: boolean;
  /** Where it was first needed. */
  readonly file: string;
  readonly line: number;
}

/** Something about a document as a whole, such as an include that is missing. */
export interface Warning {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export interface CheckResult {
  readonly equations: readonly Equation[];
  readonly inferred: readonly Inferred[];
  readonly warnings: readonly Warning[];
}

/** Whether an equation makes a check fail. With `strict`, so do open verdicts and warnings. */
export function isFailure(equation: Equation, options: { strict?: boolean } = {}): boolean {
  const { verdict, expected, warnings, crosscheck, steps } = equation;
  const { strict = false } = options;
  if (steps.some(({ fault }) => fault)) return true;
  if ((verdict === "refuted") !== (expected === "refuted")) return true;
  if (crosscheck && !crosscheck.agrees && verdict !== "refuted") return true;
  return strict && (verdict === "undecided" || verdict === "unread" || warnings.length > 0);
}

/** The same for a whole result. With `strict`, its own warnings fail it too, and so does having no equation. */
export function hasFailure({ equations, warnings }: CheckResult, strict = false): boolean {
  if (strict && (warnings.length > 0 || equations.length === 0)) return true;
  return equations.some((equation) => isFailure(equation, { strict }));
}

export function hasFault({ equations }: CheckResult): boolean {
  return equations.some(({ steps }) => steps.some(({ fault }) => fault));
}
