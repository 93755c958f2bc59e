// The words for the reason that goes with a verdict.
import type { Reason } from "@qderive/checker";
import { latexToUnicode, placeOf } from "@qderive/syntax";
import { conventionText, doubts, shortfallText } from "./claims.js";
import { obstacles, obstacleText } from "./obstacles.js";
import { problems } from "./problems.js";
import { counted, inWords, quoted, type Wording } from "./table.js";
import { counterexampleOf, decimalSize } from "./witness.js";
import { justificationText } from "./argument.js";

const faultsOfForm: Readonly<Record<(Reason & { code: "form" })["fault"], string>> = {
  "term-lacks-increment":
    "the left side is a change over one step, but a term on the right has no dt or other increment",
  "rate-holds-increment": "the left side is a rate, but a term on the right has a dt",
  "old-value-missing": "for a step of length zero the right side is 0, and not the old value",
  "trace-not-kept": "this master equation does not keep the trace",
  "hermiticity-not-kept": "this master equation does not keep the state Hermitian",
  "not-hermitian": "this Hamiltonian is not Hermitian",
  "against-commutator": "this definition does not give the stated commutator",
  "against-record": "the noise of the record and the innovation of the state do not agree",
};

const topics: Readonly<Record<(Reason & { code: "caveat" })["topic"], string>> = {
  stratonovich: "speaks of Stratonovich's rule; write such products with \\circ",
  "correlated-noise": "speaks of correlated noises; define them from independent ones",
  "other-base": "gives logarithms another base; write it, as in \\log_2",
  "open-chain": "gives the chain ends, and it was read as a ring; write the ends of its sums",
  stationary: "speaks of a stationary state, which relates means at different times",
  "steady-state": "speaks of a steady state, in which changes vanish",
  "special-case": "speaks of a special case; state it with `assume`",
  "function-value": "speaks of a function, and its bracket was read as a factor; declare it with `function`",
  "time-dependent": "lets a symbol depend on time; write it with its (t)",
  "other-limit": "takes another limit",
  "other-algebra": "states another convention than the built-in one; say it with a directive",
};

const MOST_NAMES = 6;

const reasons: Wording<Reason> = {
  ...problems,
  ...doubts,
  ...obstacles,

  // From the judges.
  "too-close": "the sides are too close to tell apart",
  "no-counter-example": "the normal forms differ, but no counter-example was found",
  "one-side-diverges": "one side diverges, and the other is finite",
  "equal-unproved": "the sides agree at every sampled point, but no proof that they are equal was found",
  "equal-unevaluated": "the sides are equal, but no point could be evaluated",
  "cases-work": "its cases passed their limit of work",
  "small-one-unclear": "it depends on which symbol in O(·) is the small one; say so with `small`",
  "matrices-too-special": "no proof was found, and finite matrices that meet the premises obey more than those say",
  "no-series": "it has no series in the small quantity, and sampling cannot decide it",
  "dimension-fixed": "it depends on the dimension, and could not be put into the declared basis",
  "no-leading-order": ({ obstacle }) => `≈ needs the leading order of each side, but ${obstacleText(obstacle)}`,
  "neither-judge": ({ symbolic, numeric }) => `${obstacleText(symbolic)}, and ${obstacleText(numeric)}`,
  abstained: ({ obstacle }) => `the numeric judge abstained: ${obstacleText(obstacle)}`,
  sampled: ({ obstacle, points, tolerance }) =>
    `no proof (${obstacleText(obstacle)}); it holds at ${counted(points, "sampled point")}, to ${decimalSize(tolerance)}`,
  "cases-only": ({ shortfall }) => `no proof; ${shortfallText(shortfall)}`,
  "holds-otherwise": ({ conventions }) =>
    `it fails as read (${conventions.map(conventionText).join("; ")}) but holds under another reading; add brackets to say which is meant`,
  "sides-differ": ({ witness }) => `the sides differ ${counterexampleOf(witness).description}`,
  "judges-disagree": ({ witness }) =>
    `a fault in qderive, please report it: the algebra proves this step, but it fails ${counterexampleOf(witness).description}`,

  // From the document.
  "time-undeclared": "t is not declared, and it fails if t is the time; it may be a condition",
  "in-running-text": "it fails, but a formula in running text may be a condition",
  "has-remark": "it fails in general, but its remark may limit it; state the limit with `assume` or `where`",
  "parting-unclear": "it fails as read, but it is not clear where its equation ends; put a comma between two equations",
  rounded: "it fails, but its decimals may be rounded",
  "constants-undeclared": "it fails, but nothing is declared, and i, e or π may be an ordinary symbol",
  "definition-may-have-lapsed": ({ span }) =>
    `it fails if the equation on line ${placeOf(span).line} still holds here; write that one with := to say so`,
  "fails-on-inferred": ({ directives }) => `it fails for the inferred ${quoted(directives)}; declare them to settle it`,
  "differs-on-inferred": ({ directives }) =>
    `the sides differ for the inferred ${quoted(directives)}, but more may be meant; declare them to settle it`,
  "does-not-follow"({ names, directives }) {
    const shown = [...new Set(names.map(latexToUnicode))];
    const subject = `${shown.slice(0, MOST_NAMES).join(", ")} ${shown.length > 1 ? "are" : "is"} not declared`;
    return `${subject}, and it does not follow from the inferred ${quoted(directives) || "kets"}; it may be a premise, or use another convention. A declaration settles it`;
  },
  "holds-on-guess": ({ proved, constant, directives }) =>
    `it ${proved ? "holds" : "seems to hold"} if ${constant ? `${latexToUnicode(constant)} is constant` : "what was guessed is right"}; declare ${quoted(directives)} to settle it`,
  "holds-on-prose": ({ proved, directives }) =>
    `it ${proved ? "holds" : "seems to hold"} under a condition that the text mentions; write ${quoted(directives)} to settle it`,
  caveat: ({ topic, span, fails }) =>
    `it ${fails ? "fails" : "holds"} as it was read, but the text by line ${placeOf(span).line} ${topics[topic]}`,
  "first-statement": "nothing before it speaks of what it gives",
  "names-transformation": "the arrow names a transformation",
  "bracket-mended": ({ result }) => `with the likeliest bracket put right, it ${result}`,
  "laid-down": "the text lays it down, and nothing before it gives it",
  form: ({ fault }) => faultsOfForm[fault],
  "would-follow": ({ justification }) =>
    `it does not follow ${justificationText(justification)}, but would after a small edit`,
  "kets-unnormalised": "it holds if its kets are normalised; declare them with `ket` or `basis` to settle it",
  "one-sign-fails": "± may mean either sign or both, and one of them fails",
  "both-signs-fail": "both signs fail; this is the upper one",
  hypothesis: "it fails in general, but it may be the hypothesis of what follows",
  condition: "it is the condition of the step beside it",
  "own-convention": "the document's own convention, which replaces the built-in one",
  repeats: ({ span }) => `it repeats line ${placeOf(span).line}`,
  "states-kind": "the kind of its symbols is taken from it",
  "no-claim": "this is an expression, and claims nothing",
  skipped: "a directive skips it",
  "no-display": "no display follows this directive",
  "too-deep": "the formula nests too deeply",
  "solver-state": "the solver needs its state, as in `solver state \\rho`",
  "solver-failed": ({ obstacle }) => `the solver cannot be run: ${obstacleText(obstacle)}`,
  unreadable: ({ message }) => message,
  crash: ({ message }) => `a fault in qderive, please report it: ${message}`,
};

export const reasonText = (reason: Reason): string => inWords(reasons, reason);
