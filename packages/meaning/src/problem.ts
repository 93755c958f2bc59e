// Why a formula that was read has no value, as data. The package `report` has the words for each code.
import { ReadError, type Name, type Notation, type Span } from "@qderive/syntax/internal";
import type { Shape } from "./terms/term.js";

/** What a declaration could supply: a symbol, or any state. */
export type Missing = { readonly name: Name; readonly ket?: boolean; readonly running?: readonly string[] } | "state";

/** The place in a formula or a directive where a value stands. */
export type Role =
  | "radicand"
  | "base"
  | "exponent"
  | "divisor"
  | "modulus"
  | "frequency"
  | "steady-state"
  | "end-of-integral"
  | "end-of-sum"
  | "target-of-limit"
  | "ket-label"
  | "commutator-constant"
  | "field-moment"
  | "phase"
  | "rate"
  | { readonly argumentOf: string };

type PlainCode =
  | "adjoint-of-superoperator"
  | "average-unclear"
  | "axes-and-members"
  | "bar-without-symbol"
  | "basis-label-twice"
  | "basis-labels"
  | "basis-of"
  | "basis-sum-ends"
  | "block-matrix"
  | "bracket-entries"
  | "canonical-pairs"
  | "cases"
  | "circle-unclear"
  | "complex-limit"
  | "conjugate-of-nothing"
  | "conjugate-outside-sum"
  | "definition-order"
  | "delta-left-over"
  | "density-missing"
  | "derivative-in-operator"
  | "derivative-of-nothing"
  | "derivative-orders"
  | "derivative-variable"
  | "distribution-as-limit"
  | "distribution-in-function"
  | "division-by-zero"
  | "dots"
  | "dynamics-first-order"
  | "exponential-of-derivative"
  | "factorial-range"
  | "fermions-on-factors"
  | "fields-in-mean"
  | "increment-at-other-time"
  | "index-missing"
  | "index-not-whole"
  | "index-on-ring"
  | "indicator"
  | "inequation-with-indices"
  | "infinitesimal-inequality"
  | "integral-dimension"
  | "ket-label"
  | "kronecker-size"
  | "left-known-less"
  | "limit-variable"
  | "logarithm-base"
  | "matrix-in-matrix"
  | "mean-of-field-and-operator"
  | "mean-of-increment"
  | "mean-of-noise"
  | "mean-of-scalar"
  | "mean-of-tensor-product"
  | "measure-missing"
  | "member-varied-in-sum"
  | "nested-tensor-product"
  | "derivative-of-jump"
  | "index-may-leave-sum"
  | "no-index-fits"
  | "no-operand"
  | "normal-order"
  | "not-definable"
  | "nothing-random"
  | "one-end"
  | "operand-needed"
  | "plus-minus"
  | "poisson-rate"
  | "premise-to-an-order"
  | "premise-with-distribution"
  | "premise-with-ensemble"
  | "product-ends"
  | "quadrature-boson"
  | "quotient-of-operators"
  | "remainder-form"
  | "remainder-in-binder"
  | "remainder-of-nothing"
  | "remainders-differ"
  | "root-degree"
  | "state-is-superoperator"
  | "steady-state-matrices"
  | "step-declared"
  | "step-limit"
  | "stochastic-integral"
  | "stratonovich-form"
  | "stray-differential"
  | "sum-condition"
  | "sum-too-long-to-write"
  | "superoperator-in-denominator"
  | "superoperator-power"
  | "superoperators-on-factors"
  | "tensor-product-meets-operator"
  | "timeless-given-time"
  | "times-across-factors"
  | "trace-of-copies"
  | "trace-of-identity"
  | "trace-of-scalar"
  | "trace-over-family"
  | "trace-without-state"
  | "transform-not-linear"
  | "two-clicks"
  | "two-small-quantities"
  | "upper-end-missing"
  | "varied-at-other-time"
  | "vector-in-two-forms"
  | "varying-argument"
  | "varying-time"
  | "vectors-undeclared"
  | "where-form";

/** The codes that come with data. Formulas are LaTeX. */
interface Details {
  "argument-count": { name: Name; wanted: number; given: number };
  "arguments-missing": { name: Name };
  "cannot-be-small": { name: string };
  "component-missing": { name: Name };
  "connective-unsupported": { connective: string };
  "construct-out-of-place": { operation: string };
  "definition-broken": { name: Name; line: number };
  "definitions-too-deep": { limit: number };
  "definitions-too-long": { limit: number };
  "derivative-too-high": { limit: number };
  "determinant-size": { limit: number };
  "ensemble-degree": { limit: number };
  "fields-too-many": { limit: number };
  "function-or-product": { name: Name };
  "function-subscript": { name: string };
  "holds-increment": { role: Role };
  "inverse-or-reciprocal": { name: string };
  "ket-labels": { ket: string; systems: number };
  "ket-misses-system": { name: string };
  "ket-of-no-system": { ket: string; label: string };
  "ket-subscript": { index: string };
  "ket-undeclared": { name: Name };
  "kind-beside-basis": { name: string; kind: string };
  "matrix-meets-operator": { matrix: Shape; operator: Shape };
  "no-dynamics": { name: string };
  "no-such-entry": { index: string };
  "no-such-factor": { index: string; factor: string };
  "no-such-state": { index: string };
  "no-value-possible": { name: Name };
  "notation-unsupported": { notation: Notation; text: string };
  "not-a-name": { directive: string };
  "not-scalar": { role: Role; shape: Shape };
  "not-square": { role: Role; shape: Shape };
  "operand-left-over": { name: Name };
  "nothing-varies": { name: Name };
  "range-of-integral": { name: Name };
  "solution-depends-on": { name: string };
  "tied-by-premise": { premise: string };
  "too-many-counts": { limit: number };
  "order-too-high": { limit: number };
  "product-shapes": { a: Shape; b: Shape };
  "random-undeclared": { name: Name };
  "relation-missing": { directive: string };
  "relation-unsupported": { relation: string };
  "small-parameter-tied": { premise: string };
  "state-missing": { factor: string };
  "steady-state-arguments": { quadratic: boolean };
  "sum-condition-unsupported": { relation: string };
  "sum-shapes": { a: Shape; b: Shape };
  "sum-too-long": { limit: number };
  undeclared: { name: Name };
  "unexpected-arguments": { name: Name };
  unsupported: { construct: string };
  "value-shape": { name: Name };
  "wide-accent": { accent: string };
}

export type Problem =
  | { readonly code: PlainCode }
  | { [Code in keyof Details]: { readonly code: Code } & Readonly<Details[Code]> }[keyof Details];

/** A formula was read but cannot be given a value: a symbol is undeclared, shapes do not fit, a construct is unsupported. */
export class MeaningError extends Error {
  override readonly name = "MeaningError";
  span?: Span;
  missing?: Missing;

  constructor(readonly problem: Problem) {
    super(problem.code);
  }

  at(span: Span): this {
    this.span = span;
    return this;
  }

  lacking(missing: Missing | undefined): this {
    this.missing = missing;
    return this;
  }
}

export function problem(code: PlainCode): MeaningError;
export function problem<Code extends keyof Details>(code: Code, details: Details[Code]): MeaningError;
export function problem(code: string, details?: object): MeaningError {
  return new MeaningError({ code, ...details } as Problem);
}

/** What `read` gives, or nothing where its formulas cannot be read or have no meaning. */
export function ifMeaningful<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof MeaningError || error instanceof ReadError) return undefined;
    throw error;
  }
}
