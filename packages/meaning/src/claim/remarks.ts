// What a claim says about itself, as data. The package `report` has the words. Names and formulas are LaTeX.

/** Notation that has two readings, named by the usual one. */
export type Ambiguity =
  | "conjugate-mirrors-all"
  | "slash-divides-by-first"
  | "slash-divides-by-all"
  | "derivative-acts-on-bracket"
  | "superoperator-acts-on-first"
  | "differential-of-power"
  | "first-row-is-upper"
  | "level-one-is-upper"
  | "i-is-imaginary"
  | "bracket-is-argument"
  | "extent-of-function"
  | "extent-of-bar"
  | "order-of-bras"
  | "inverse-is-reciprocal"
  | "star-is-conjugate"
  | "circle-is-composition"
  | "log-is-natural"
  | "sinc-without-pi"
  | "prime-is-derivative"
  | "minus-ket"
  | "trace-over-all"
  | "digit-for-each-system";

/** A choice that was made in reading a step. */
export type Convention =
  | {
      readonly code:
        | Ambiguity
        | "in-the-limit"
        | "on-ring"
        | "index-in-range"
        | "in-the-mean"
        | "test-function"
        | "half-at-end"
        | "decaying-functions"
        | "to-digits"
        | "no-initial-value";
    }
  | { readonly code: "pure" | "with-value"; readonly premise: string }
  | { readonly code: "tends"; readonly name: string; readonly to: "0" | "∞" };

/** One of the finite claims that a step stands for. A length without a name is that of the sums without ends. */
export type Case =
  | { readonly code: "with-values"; readonly values: readonly { readonly name?: string; readonly value: number }[] }
  | { readonly code: "on-oscillator"; readonly names: readonly string[]; readonly mode: string }
  | { readonly code: "at-start"; readonly derivative: number }
  | { readonly code: "on-equation-of-motion" };

/** Why cases that all hold are no proof. Only with "few-members" and "few-values" are they evidence. */
export type Shortfall =
  | { readonly code: "few-members"; readonly tried: number; readonly cause: "premises" | "ends" | "degree" }
  | { readonly code: "few-values" | "few-derivatives" | "too-few-members"; readonly tried: number };

/** Why a counter-example would not refute a step. */
export type Doubt =
  | {
      readonly code:
        | "nothing-small"
        | "range-not-stated"
        | "index-range-not-stated"
        | "initial-values-not-stated"
        | "inverse-function"
        | "about-zero"
        | "gives-value"
        | "peak-in-limit"
        | "delta-at-end"
        | "holds-roughly"
        | "holds-but-for-scale"
        | "higher-order-fails"
        | "holds-to-leading-order";
    }
  | { readonly code: "times-unrelated" | "maybe-antiderivative" | "index-and-symbol"; readonly name: string }
  | { readonly code: "unknown-functions"; readonly names: readonly string[] }
  | { readonly code: "premise-for-every-index" | "premise-unused"; readonly premise: string }
  | { readonly code: "premise-lost"; readonly line: number };
