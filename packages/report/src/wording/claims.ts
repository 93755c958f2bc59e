// The words for what a claim says about itself.
import type { Case, Convention, Doubt, Shortfall } from "@qderive/meaning";
import { latexToUnicode } from "@qderive/syntax";
import { counted, inWords, type Wording } from "./table.js";

const conventions: Wording<Convention> = {
  "conjugate-mirrors-all": "h.c. mirrors all the terms before it in its sum",
  "slash-divides-by-first": "a/b c is read as (a/b) c",
  "slash-divides-by-all": "a/bc is read as a/(bc)",
  "derivative-acts-on-bracket": "a derivative acts on the bracket after it",
  "superoperator-acts-on-first": "a superoperator acts on the first operator after it",
  "differential-of-power": "dX² is read as d(X²)",
  "first-row-is-upper": "the first row of a matrix has σz = +1",
  "level-one-is-upper": "a qubit's level 1 has σz = +1",
  "i-is-imaginary": "outside a subscript, i is the imaginary unit",
  "bracket-is-argument": "a bracket after a symbol is its argument",
  "extent-of-function": "a function without brackets takes the numbers after it",
  "extent-of-bar": "an evaluation bar acts on the whole product before it, and on no other term",
  "order-of-bras": "in ⟨a|⟨b|…|c⟩|d⟩ the bras stand in the same order as the kets",
  "inverse-is-reciprocal": "f⁻¹(x) is 1/f(x)",
  "star-is-conjugate": "a* is the conjugate of each entry, and not the adjoint",
  "circle-is-composition": "A ∘ B is AB",
  "log-is-natural": "log is the natural logarithm",
  "sinc-without-pi": "sinc x is (sin x)/x",
  "prime-is-derivative": "a prime on a function is its derivative",
  "half-at-end": "a δ at the end of an integral counts half",
  "minus-ket": "|−⟩ is (|e⟩ − |g⟩)/√2",
  "decaying-functions": "the unknown functions vanish at infinity",
  "to-digits": "to the digits that are written",
  "trace-over-all": "a trace runs over every declared system",
  "digit-for-each-system": "each digit of a ket labels one system",
  "index-in-range": "each free index lies between the ends of the sums",
  "on-ring": "the indices run over a ring",
  "in-the-limit": "in the limit dt → 0",
  "in-the-mean": "terms beyond √dt agree in the mean",
  "test-function": "both sides are integrated against a test function",
  "no-initial-value": "it solves the equation of motion; no initial value is stated",
  pure: ({ premise }) => `the state is pure, by ${latexToUnicode(premise)}`,
  "with-value": ({ premise }) => latexToUnicode(premise),
  tends: ({ name, to }) => `${latexToUnicode(name)} → ${to}`,
};

const cases: Wording<Case> = {
  "with-values": ({ values }) =>
    `with ${values
      .map(({ name, value }) => (name ? `${latexToUnicode(name)} = ${value}` : `${counted(value, "term")} in each sum`))
      .join(", ")}`,
  "at-start": ({ derivative }) => (derivative > 0 ? `on derivative ${derivative} at t = 0` : "at t = 0"),
  "on-oscillator": ({ names, mode }) => {
    const a = latexToUnicode(mode);
    return `with ${names.map(latexToUnicode).join(" and ")} on an oscillator (an operator is u ${a} + v ${a}† + w, a ket the coherent state z)`;
  },
  "on-equation-of-motion": "on the equation of motion",
};

const causes = {
  premises: "premises tie the members together",
  ends: "the ends of the sums differ, or single members stand beside them",
  degree: "it is no polynomial of low degree in its sums",
};

const shortfalls: Wording<Shortfall> = {
  "few-members": ({ tried, cause }) => `it holds up to ${tried} terms or members; ${causes[cause]}`,
  "too-few-members": ({ tried }) =>
    `it holds for the first ${tried} lengths or values, which says little of the others`,
  "few-values": ({ tried }) => `it holds in the ${tried} cases of its whole numbers that were tried`,
  "few-derivatives": ({ tried }) => `it holds at t = 0, with its first ${tried} derivatives`,
};

export const doubts: Wording<Doubt> = {
  "nothing-small": "≈ needs a small quantity; declare one with `small`, or write O(·)",
  "range-not-stated": "it does not hold term by term, and the range of a sum is infinite or not stated",
  "index-range-not-stated": "the range of an open index is not stated",
  "initial-values-not-stated": "it holds only for some initial values; state them, as in `assume \\rho(0) = …`",
  "inverse-function": "it fails if f⁻¹(x) is 1/f(x), but the inverse function may be meant",
  "peak-in-limit": "it seems to fail, but its integrand may form a peak in the limit, which no rule resolves",
  "delta-at-end": "it fails if a δ at the end of an integral counts half, which is a convention",
  "gives-value": "it gives a value to symbols that have none",
  "holds-but-for-scale": "it fails as written, but holds roughly, up to a full turn, or with ° or % on both sides",
  "holds-roughly": "it fails in the digits that are written, but holds roughly or up to a factor 2π",
  "about-zero": "≈ 0 does not say to which order; write O(·)",
  "higher-order-fails": "it holds to first order in dt, but not to the order that its right side writes out",
  "holds-to-leading-order": "the sides agree at their leading order only, and ≈ does not say how far they should",
  "premise-unused": ({ premise }) => `the premise ${latexToUnicode(premise)} could not be used`,
  "times-unrelated": ({ name }) =>
    `${latexToUnicode(name)} occurs at different times or arguments, and how those are related is not known`,
  "maybe-antiderivative": ({ name }) =>
    `∫ without ends is read as over the whole line, but ${latexToUnicode(name)} also stands outside it`,
  "index-and-symbol": ({ name }) => `${latexToUnicode(name)} is both an index and a symbol`,
  "unknown-functions": ({ names }) => `nothing is known about ${names.map(latexToUnicode).join(" and ")}`,
  "premise-for-every-index": ({ premise }) => `the premise ${latexToUnicode(premise)} may be meant for every index`,
  "premise-lost": ({ line }) => `the premise on line ${line} could not be used`,
};

export const conventionText = (convention: Convention): string => inWords(conventions, convention);
export const caseText = (instance: Case): string => inWords(cases, instance);
export const shortfallText = (shortfall: Shortfall): string => inWords(shortfalls, shortfall);
