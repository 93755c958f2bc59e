// The verdict on a step in its document. A ruling that rests on what the author has not declared is held back.
import { assumedConstant, guessesBehind, type Survey } from "@qderive/advice";
import { formulaAssumption, isUpheld, judgeSymbolically, type Ruling } from "@qderive/judge";
import {
  eitherHolds,
  spelling,
  timeVariable,
  type Link,
  type Read,
  type Reading,
  type Variable,
} from "@qderive/meaning";
import { isPlain, nameToLatex, treesIn, type Display } from "@qderive/syntax/internal";
import { failure } from "./failure.js";
import type { Grounds, Outcome, Reason, Reservation } from "./findings.js";

export type Judge = (link: Link, read: Read, display: Display | undefined) => Ruling;

export interface Setting {
  readonly judge: Judge;
  readonly read: Read;
  /** Reads as if nothing had been defined with =. */
  readonly readAfresh: Read;
  readonly survey: () => Survey;
  readonly display?: Display;
  /** Whether any directive has declared a symbol. */
  readonly declared: boolean;
  /** Why the step may not be meant to hold in general. */
  readonly reservation?: Reservation;
}

export interface Assessment {
  readonly outcome: Outcome;
  /** Set where the step fails, whether or not that refutes it: how it was read. */
  readonly failed?: Read;
}

export function directivesOf(variables: readonly Variable[]): string[] {
  return [...new Set(variables.flatMap(({ inferred }) => inferred?.directive || []))];
}

export function inferredIn({ readings }: Reading): Variable[] {
  return [...new Set(readings.usual.flatMap(({ layout }) => layout.variables.filter((variable) => variable.inferred)))];
}

/** The inferred symbols other than the time. */
function doubtfulIn(reading: Reading): Variable[] {
  return inferredIn(reading).filter(({ name }) => name !== "t");
}

/** Whether the document says something of a symbol that its inferred kind does not bear out. */
function isContested(reading: Reading): boolean {
  return inferredIn(reading).some(({ inferred }) => inferred!.contested);
}

function constantsIn({ left, right, scope }: Reading): Variable[] {
  return assumedConstant([left, right], scope.facts, timeVariable(scope));
}

function reservationAbout(link: Link, reading: Reading, setting: Setting): Reservation | undefined {
  const { declared } = setting;
  const inferred = inferredIn(reading);
  if (doubtfulIn(reading).length > 0) return { code: "fails-on-inferred", directives: directivesOf(inferred) };
  if (inferred.length > 0 && !declared) return { code: "time-undeclared" };
  const stale = reading.origins.find(
    ({ inline, tentative, section }) => !declared || inline || tentative || section < reading.scope.facts.section,
  );
  if (stale) return { code: "definition-may-have-lapsed", span: stale.span };
  // A step that is read to its digits has been tried with room for rounding.
  const isMeasured = reading.readings.usual[0]!.conventions.some(({ code }) => code === "to-digits");
  if (setting.reservation || declared || isMeasured) return setting.reservation;
  const parts = [link.left, link.right].flatMap(treesIn);
  if (parts.some((part) => part.kind === "number" && part.digits.includes("."))) return { code: "rounded" };
  return parts.some((part) => isPlain(part, "i", "e", "\\pi")) ? { code: "constants-undeclared" } : undefined;
}

/** The copies of a symbol that a claim makes, at other arguments or as coefficients, go by its own name. */
function writtenName(variable: Variable): string {
  return variable.written && /^[#{]/.test(variable.name) ? nameToLatex(variable.written) : spelling(variable);
}

/** On inferred kinds only a proof can decide a step, so without one the numeric judge is not asked. */
function unproved(reading: Reading): Outcome | undefined {
  const doubtful = doubtfulIn(reading);
  for (const claim of doubtful.length > 0 && reading.relation !== "\\neq" ? reading.readings.usual : []) {
    const finding = judgeSymbolically(claim);
    if (finding.outcome === "proved") continue;
    if (finding.outcome !== "differs") return { verdict: "undecided", reason: finding.obstacle };
    return {
      verdict: "undecided",
      reason: {
        code: "does-not-follow",
        names: [...new Set(doubtful.map(writtenName))],
        directives: directivesOf(doubtful),
      },
      residual: claim.relation === "=" && !claim.instance ? finding.residual : undefined,
    };
  }
  return undefined;
}

function heldBack({ residual }: Ruling, reason: Reason): Outcome {
  return { verdict: "undecided", reason, residual };
}

/** A step that the judges uphold stands only if it leans on no guess. */
function upheld(ruling: Ruling, reading: Reading, setting: Setting): Outcome {
  const { origins, readings } = reading;
  const [inferred, constants] = [inferredIn(reading), constantsIn(reading)];
  if (reading.repeats && origins[0])
    return { verdict: "definition", reason: { code: "repeats", span: origins[0].span } };
  if (reading.relation === "\\neq" && inferred.length > 0)
    return heldBack(ruling, { code: "differs-on-inferred", directives: directivesOf(inferred) });
  const proved = ruling.verdict === "proved";
  const guessedKinds = (): Variable[] => {
    if (!proved) return doubtfulIn(reading);
    return inferred.length > 0 ? readings.usual.flatMap((claim) => guessesBehind(claim, setting.survey())) : [];
  };
  const conditions = [...(ruling.assumptions ?? []), ...origins.map(({ text }) => formulaAssumption(text))];
  const guesses = constants.length > 0 ? constants : guessedKinds();
  if (guesses.length > 0) {
    const needs = directivesOf(guesses);
    const reason: Reason =
      needs.length > 0
        ? { code: "holds-on-guess", proved, constant: constants[0]?.name, directives: needs, conditions }
        : { code: "kets-unnormalised" };
    return { ...heldBack(ruling, reason), needs };
  }
  const cases = origins.filter(({ tentative }) => tentative).map(({ text }) => `define ${text.replace("=", ":=")}`);
  if (cases.length > 0)
    return { ...heldBack(ruling, { code: "holds-on-guess", proved, directives: cases, conditions }), needs: cases };
  const evident = inferred.filter(({ kind, inferred: own }) => kind === own!.evident && kind !== "operator");
  const assumptions: Grounds[] = [
    ...conditions,
    ...directivesOf(evident).map((directive) => ({ code: "inferred", directive }) as const),
  ];
  return { ...ruling, assumptions };
}

function weighReading(link: Link, reading: Reading, read: Read, setting: Setting): Assessment {
  const open = unproved(reading);
  if (open) {
    const isOfCases = open.reason?.code === "does-not-follow" && reading.readings.cases && reading.relation === "=";
    const suspect =
      (open.residual ?? isOfCases) &&
      !reading.readings.doubt &&
      !isContested(reading) &&
      constantsIn(reading).length === 0;
    return { outcome: open, failed: suspect ? read : undefined };
  }
  const ruling = setting.judge(link, (variant) => (variant === link ? reading : read(variant)), setting.display);
  if (ruling.verdict !== "refuted")
    return { outcome: isUpheld(ruling.verdict) ? upheld(ruling, reading, setting) : ruling };
  const reservation = reservationAbout(link, reading, setting);
  if (!reservation) return { outcome: ruling, failed: read };
  return {
    outcome: heldBack(ruling, reservation),
    failed: constantsIn(reading).length > 0 || isContested(reading) ? undefined : read,
  };
}

/** `restsOnDefinitions` is set too where the step could not be read at all. */
function weigh(link: Link, read: Read, setting: Setting): Assessment & { restsOnDefinitions: boolean } {
  try {
    const reading = read(link);
    return { ...weighReading(link, reading, read, setting), restsOnDefinitions: reading.origins.length > 0 };
  } catch (error) {
    return { outcome: failure(error, link.left.span), restsOnDefinitions: true };
  }
}

/** A step may hold whatever its symbols were defined as. */
function weighBothWays(link: Link, setting: Setting): Assessment {
  const first = weigh(link, setting.read, setting);
  const { verdict, needs } = first.outcome;
  if ((verdict !== "undecided" && verdict !== "tested") || !first.restsOnDefinitions) return first;
  const second = weigh(link, setting.readAfresh, setting);
  return second.outcome.verdict === "proved" || (second.outcome.needs && !needs) ? second : first;
}

/** `variants` are the readings of ±. A proof needs both, and a refutation a point at which neither holds. */
export function assess(variants: readonly Link[], setting: Setting): Assessment {
  const all = variants.map((link) => weighBothWays(link, setting));
  if (all.length === 1) return all[0]!;
  const outcomes = all.map(({ outcome }) => outcome);
  const failing = outcomes.find(({ verdict, needs }) => !isUpheld(verdict) && verdict !== "definition" && !needs);
  if (!failing) {
    const needs = [...new Set(outcomes.flatMap((own) => own.needs ?? []))];
    const weakest = outcomes.find((own) => own.needs) ?? outcomes.find(({ verdict }) => verdict === "tested");
    return { outcome: { ...(weakest ?? outcomes[0]!), ...(needs.length > 0 && { needs }) } };
  }
  const bothFail = outcomes.every(({ verdict }) => verdict === "refuted") && variants[0]!.relation === "=";
  const joint = bothFail ? weigh(eitherHolds(variants), setting.read, setting).outcome : undefined;
  if (joint?.verdict === "refuted") return { outcome: { ...failing, reason: { code: "both-signs-fail" } } };
  const fails = failing.residual ?? failing.counterexample;
  const reason: Reason | undefined = fails ? { code: "one-sign-fails" } : failing.reason;
  return { outcome: { ...failing, verdict: "undecided", counterexample: undefined, reason } };
}
