// The verdict on a step in its document. A ruling that rests on what the author has not declared is held back.
import { latexToUnicode, placeOf, treesIn, type Display } from "@qderive/syntax/internal";
import type { Readings, Relation } from "../claim/claim.js";
import { guessesBehind } from "../infer/cautious.js";
import type { Survey } from "../infer/survey.js";
import { isNamed } from "../meaning/names.js";
import type { Origin } from "../meaning/scope.js";
import type { Term, Variable } from "../meaning/term.js";
import { JudgesDisagreeError } from "../results.js";
import { judgeSymbolically } from "../symbolic/judge.js";
import { failure, type Link, type Outcome } from "./links.js";

export interface Reading {
  readonly readings: Readings;
  readonly relation: Relation;
  /** The definitions written with = that it rests on. */
  readonly origins: readonly Origin[];
  /** The inferred symbols that it takes to be constant. */
  readonly constants: readonly Variable[];
  /** Whether its two sides are the very same term. */
  readonly repeats: boolean;
  readonly left: Term;
}

/** Prepares a step, or a variant of it, in the scope where it stands. */
export type Read = (variant: Link) => Reading;
export type Judge = (link: Link, read: Read, display: Display | undefined) => Outcome;

export interface Setting {
  readonly judge: Judge;
  readonly read: Read;
  /** Reads as if nothing had been defined with =. */
  readonly readAfresh: Read;
  readonly survey: () => Survey;
  readonly display?: Display;
  readonly section: number;
  /** Whether any directive has declared a symbol. */
  readonly declared: boolean;
  /** Why the step may not be meant to hold in general. */
  readonly reservation?: string;
}

export interface Assessment {
  readonly outcome: Outcome;
  /** Set where the step fails, whether or not that refutes it: how it was read. */
  readonly failed?: Read;
}

function directivesOf(variables: readonly Variable[]): string[] {
  return [...new Set(variables.flatMap(({ inferred }) => inferred?.directive || []))];
}

function quoted(directives: readonly string[]): string {
  return directives.map((directive) => `\`${directive}\``).join(", ");
}

/** Why a counter-example does not refute the step. */
function excuse(link: Link, { origins }: Reading, inferred: readonly Variable[], setting: Setting): string | undefined {
  if (inferred.length > 0 && !setting.declared)
    return "t is not declared, and it fails if t is the time; it may be a condition";
  const stale = origins.find((origin) => !setting.declared || origin.inline || origin.section < setting.section);
  if (stale) return `it fails if the equation on line ${stale.line} still holds here; write that one with := to say so`;
  if (setting.reservation || setting.declared) return setting.reservation;
  const parts = [link.left, link.right].flatMap(treesIn);
  if (parts.some((part) => part.kind === "number" && part.digits.includes(".")))
    return "it fails, but its decimals may be rounded";
  return parts.some((part) => isNamed(part, "i", "e", "\\pi"))
    ? "it fails, but nothing is declared, and i, e or π may be an ordinary symbol"
    : undefined;
}

function inferredIn({ readings }: Reading): Variable[] {
  return [...new Set(readings.usual.flatMap(({ layout }) => layout.variables.filter((variable) => variable.inferred)))];
}

/** On inferred kinds only a proof can decide a step, so without one the numeric judge is not asked. */
function unproved(reading: Reading): Outcome | undefined {
  const doubtful = inferredIn(reading).filter(({ name }) => name !== "t");
  for (const claim of doubtful.length > 0 && reading.relation !== "\\neq" ? reading.readings.usual : []) {
    const finding = judgeSymbolically(claim);
    if (finding.outcome === "proved") continue;
    if (finding.outcome !== "differs") return { verdict: "undecided", reason: finding.reason };
    const names = [
      ...new Set(doubtful.map(({ name, kind }) => latexToUnicode(kind === "ket" ? `|${name}\\rangle` : name))),
    ];
    const subject = `${names.slice(0, 6).join(", ")} ${names.length > 1 ? "are" : "is"} not declared`;
    const kinds = quoted(directivesOf(doubtful)) || "kets";
    const reason = `${subject}, and it does not follow from the inferred ${kinds}; it may be a premise, or use another convention. A declaration settles it`;
    return {
      verdict: "undecided",
      reason,
      residual: claim.relation === "=" && !claim.instance ? finding.residual : undefined,
    };
  }
  return undefined;
}

function weigh(link: Link, read: Read, setting: Setting): Assessment & { origins: readonly Origin[] } {
  let reading: Reading;
  let outcome: Outcome;
  try {
    reading = read(link);
    const open = unproved(reading);
    const suspect = open?.residual && reading.constants.length === 0 && !reading.readings.doubt;
    if (open) return { outcome: open, failed: suspect ? read : undefined, origins: reading.origins };
    outcome = setting.judge(link, (variant) => (variant === link ? reading : read(variant)), setting.display);
  } catch (error) {
    if (!(error instanceof JudgesDisagreeError)) return { outcome: failure(error, link.left.span), origins: [] };
    const { file, line } = placeOf(link.left.span);
    throw new JudgesDisagreeError(`${file}:${line}: ${error.message}`);
  }
  const { origins, readings, constants } = reading;
  const inferred = inferredIn(reading);
  const held = (reason: string): Outcome => ({ verdict: "undecided", reason, residual: outcome.residual });
  if (outcome.verdict === "refuted") {
    const guessed = inferred.some(({ name }) => name !== "t");
    const reason = guessed
      ? `it fails for the inferred ${quoted(directivesOf(inferred))}; declare them to settle it`
      : excuse(link, reading, inferred, setting);
    return {
      outcome: reason ? held(reason) : outcome,
      failed: reason && constants.length > 0 ? undefined : read,
      origins,
    };
  }
  if (outcome.verdict !== "proved" && outcome.verdict !== "tested") return { outcome, origins };
  if (reading.repeats && origins.length > 0)
    return { outcome: { verdict: "definition", reason: `it repeats line ${origins[0]!.line}` }, origins: [] };
  const sure = outcome.verdict === "proved";
  if (reading.relation === "\\neq" && inferred.length > 0)
    return {
      outcome: held(
        `the sides differ for the inferred ${quoted(directivesOf(inferred))}, but more may be meant; declare them to settle it`,
      ),
      origins,
    };
  const unsure = inferred.filter(({ name }) => name !== "t");
  const guesses =
    constants.length > 0
      ? constants
      : !sure
        ? unsure
        : inferred.length > 0
          ? readings.usual.flatMap((claim) => guessesBehind(claim, setting.survey()))
          : [];
  if (guesses.length > 0) {
    const needs = directivesOf(guesses);
    const what =
      constants.length > 0 ? `${latexToUnicode(constants[0]!.name)} is constant` : "what was guessed is right";
    const reason =
      needs.length > 0
        ? `it ${sure ? "holds" : "seems to hold"} if ${what}; declare ${quoted(needs)} to settle it`
        : "it holds if its kets are normalised; declare them with `ket` or `basis` to settle it";
    return { outcome: { ...held(reason), needs }, origins };
  }
  const leaned = [
    ...origins.map(({ text }) => text),
    ...directivesOf(inferred.filter(({ kind, inferred: own }) => kind === own!.evident && kind !== "operator")).map(
      (own) => `\\text{inferred: ${own}}`,
    ),
  ];
  return { outcome: { ...outcome, assumptions: [...(outcome.assumptions ?? []), ...leaned] }, origins };
}

/** `variants` are the readings of ±, which must all hold. */
export function assess(variants: readonly Link[], setting: Setting): Assessment {
  const all = variants.map((link) => {
    const first = weigh(link, setting.read, setting);
    if (/proved|definition|refuted/.test(first.outcome.verdict) || (first.origins.length === 0 && !first.outcome.place))
      return first;
    // A step may hold whatever its symbols were defined as.
    const second = weigh(link, setting.readAfresh, setting);
    const better = second.outcome.verdict === "proved" || (second.outcome.needs && !first.outcome.needs);
    return better ? second : first;
  });
  const open = all.find(({ outcome }) => outcome.verdict !== "proved");
  if (all.length === 1 || !open) return all[0]!;
  const reason =
    open.outcome.residual || open.outcome.counterexample
      ? "± may mean either sign or both, and one of them fails"
      : open.outcome.reason;
  return {
    outcome: {
      ...open.outcome,
      verdict: open.outcome.verdict === "tested" ? "tested" : "undecided",
      counterexample: null,
      reason,
    },
  };
}
