import type { Place } from "@qderive/syntax";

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
  readonly before: string;
  readonly after: string;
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
  /** Why the step is undecided or unread, or how it was tested. */
  readonly reason: string | null;
  /** Where the formula stopped making sense. */
  readonly place?: Place;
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

/** One display, or a directive that could not be used. */
export interface Equation {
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

/** The two judges contradict each other. This is a fault of qderive, and never a verdict. */
export class JudgesDisagreeError extends Error {
  override readonly name = "JudgesDisagreeError";
}

const ranking: readonly Verdict[] = ["refuted", "unread", "undecided", "tested", "proved", "given", "definition"];

export function worstVerdict(verdicts: readonly Verdict[]): Verdict {
  return ranking.find((verdict) => verdicts.includes(verdict)) ?? "undecided";
}

/** Whether an equation makes a check fail. With `strict`, so do open verdicts and warnings. */
export function isFailure(
  { verdict, expected, warnings, crosscheck }: Equation,
  { strict = false }: { strict?: boolean } = {},
): boolean {
  if ((verdict === "refuted") !== (expected === "refuted")) return true;
  if (crosscheck && !crosscheck.agrees && verdict !== "refuted") return true;
  return strict && (verdict === "undecided" || verdict === "unread" || warnings.length > 0);
}
