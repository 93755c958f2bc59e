// The words for why a formula has no value.
import type { Problem, Role, Shape } from "@qderive/meaning";
import {
  hasLetter,
  isAtom,
  latexToUnicode,
  nameToLatex,
  nameToUnicode,
  stemToLatex,
  withoutAccent,
  type Name,
  type Notation,
} from "@qderive/syntax/internal";
import type { Wording } from "./table.js";

const roles: Readonly<Record<Role & string, string>> = {
  radicand: "what stands under a root",
  base: "the base of a power",
  exponent: "an exponent",
  divisor: "the divisor of a superoperator",
  modulus: "what stands between bars, times its adjoint,",
  frequency: "a frequency",
  "steady-state": "each argument of a steady state",
  "end-of-integral": "the end of an integral",
  "end-of-sum": "the end of a sum",
  "target-of-limit": "the target of a limit",
  "ket-label": "the label of a ket",
  "commutator-constant": "the constant after `with`",
  "field-moment": "a moment of a field",
  phase: "the phase",
  rate: "the rate",
};

const notations: Readonly<Record<Notation, string>> = {
  symbol: "this sign",
  operation: "this operation",
  relation: "a relation inside a formula",
  list: "a list",
  brackets: "this kind of bracket",
  words: "text inside a formula",
  number: "this way to write a number",
  script: "this subscript or superscript",
  decoration: "this font or accent",
  label: "this label of a state",
  range: "this range",
  order: "an order of differentiation that is not a number",
  array: "this array",
  "bare-operator": "an operator with nothing to act on",
  "missing-side": "a relation with one side",
};

function roleText(role: Role): string {
  return typeof role === "string" ? roles[role] : `the argument of ${role.argumentOf}`;
}

function shapeText({ rows, columns, array }: Shape): string {
  if (array) return `a ${array.join("×")} matrix`;
  const real = [...rows, ...columns].includes("ℝ");
  if (rows.some((factor) => !columns.includes(factor))) return real ? "a column vector" : "a ket";
  if (columns.length > rows.length) return real ? "a row vector" : "a bra";
  return rows.length === 0 ? "a scalar" : real ? "a matrix" : "an operator";
}

/** The directive that would most likely declare a name. */
function likelyDirective(name: Name): string {
  const [latex, plain] = [nameToLatex(name), withoutAccent(name, "hat")];
  if (name.differential) return name.letter === "N" ? `poisson ${latex} rate R` : `wiener ${latex}`;
  if (name.letter === "\\rho" || name.letter === "\\varrho") return `state ${latex}`;
  const isComponent = isAtom(name.index, "x", "y", "z", "+", "-");
  if (isComponent && hasLetter(plain, "\\sigma", "\\tau")) return `qubit ${stemToLatex(plain)}`;
  if (isComponent && hasLetter(plain, "J", "S", "L")) return `spin ${stemToLatex(plain)}`;
  return plain !== name || hasLetter(name, ..."ABCDEFGHIJKLMNOPQRSTUVWXYZabc")
    ? `operator ${latex}\` or \`real ${latex}`
    : `real ${latex}\` or \`operator ${latex}`;
}

export const problems: Wording<Problem> = {
  "adjoint-of-superoperator": "the adjoint of a superoperator is supported only for 𝒟",
  "argument-count": ({ name, wanted, given }) =>
    `${nameToUnicode(name)} takes ${wanted} argument(s), but is given ${given}`,
  "arguments-missing": ({ name }) => `${nameToUnicode(name)} needs its arguments`,
  "axes-and-members": "an index over x, y and z stands beside indices of another range",
  "bar-without-symbol": "an evaluation bar must give a symbol its value, as in x = 0",
  "basis-label-twice": "a basis has a label twice",
  "basis-labels": "a basis needs its labels, as in `basis 0, 1`, or one index, as in `basis k`",
  "basis-of": "`of` gives the two levels of a declared qubit their labels, the upper one first",
  "basis-sum-ends": "a sum over a basis runs over all of it; leave out its ends",
  "block-matrix": "a matrix of blocks is not supported",
  "bracket-entries": "a commutator or an anticommutator takes two entries",
  "cannot-be-small": ({ name }) => `${latexToUnicode(name)} cannot be small`,
  "canonical-pairs": "canonical takes pairs of names, as in `canonical x, p`",
  cases: "a distinction of cases is not supported",
  "complex-limit": "a limit in a complex symbol is not supported",
  "component-missing": ({ name }) => `${nameToUnicode(name)} needs one of the subscripts x, y, z, + and -`,
  "conjugate-of-nothing": "h.c. must follow the terms that it mirrors",
  "conjugate-outside-sum": "h.c. must be a term of a sum",
  "connective-unsupported": ({ connective }) => `${latexToUnicode(connective)} inside a formula is not supported`,
  "construct-out-of-place": ({ operation }) => `a construct (${operation}) stands where it is not supported`,
  "definition-broken": ({ name, line }) => `the definition of ${nameToUnicode(name)} on line ${line} could not be used`,
  "definition-order": "a definition with O(·) is not known to the order of this claim",
  "definitions-too-deep": ({ limit }) => `definitions nest deeper than the limit of ${limit}`,
  "definitions-too-long": ({ limit }) => `expanding the definitions passed the limit of ${limit} steps`,
  "delta-left-over": "a δ is left that no real variable can be integrated over",
  "density-missing": "the subscript of 𝔼 must be a density defined as p(v) := …, for a symbol v of the document",
  "derivative-in-operator": "a derivative is taken in something that is not a declared scalar",
  "derivative-of-nothing": "a derivative has nothing to act on",
  "derivative-orders": "the orders above and below in a derivative do not agree",
  "derivative-too-high": ({ limit }) => `a derivative passed the limit of order ${limit}`,
  "derivative-variable": "a derivative is taken in something that is not a symbol",
  "determinant-size": ({ limit }) => `det needs an explicit matrix of scalars, at most ${limit}×${limit}`,
  "distribution-in-function": "a continuum mode or a δ can only be added, multiplied and integrated",
  "division-by-zero": "division by zero",
  dots: "what the dots leave out is not known; write a sum or a product",
  "dynamics-first-order": "d(…) and X(t + dt) follow from the dynamics to first order in dt only",
  "ensemble-degree": ({ limit }) =>
    `the claim is not a polynomial of degree ${limit} or less in its averages over trajectories`,
  "exponential-of-derivative": "the exponential or the inverse of a derivative is not supported",
  "factorial-range": "a factorial needs a whole number from 0 to 1000",
  "fermions-on-factors": "fermions on different tensor factors are not supported; declare them on one",
  "fields-in-mean": "at most four continuum modes can be averaged",
  "fields-too-many": ({ limit }) => `the continuum modes expand past the limit of ${limit} terms`,
  "function-or-product": ({ name }) =>
    `${nameToUnicode(name)}(…) may be a function or a product; define the function, or write the scalar first`,
  "function-subscript": ({ name }) => `${name} takes no subscript`,
  "holds-increment": ({ role }) => `${roleText(role)} must hold no increment`,
  "index-missing": "a sum needs an index, as in \\sum_{k=1}^{N}",
  "index-not-whole": "an index or the end of a sum is not a whole number",
  "inequation-with-indices": "≠ with open indices is not supported",
  "infinitesimal-inequality": "an inequality between infinitesimals is not supported",
  "integral-dimension": "only integrals over a line or the complex plane are supported",
  "inverse-or-reciprocal": ({ name }) => `${name}⁻¹ may be an inverse function or a reciprocal; write which`,
  "ket-label":
    "the label of a ket must be a declared ket, a level, a whole number such as n, a complex amplitude, or a symbol declared with `quadrature`",
  "ket-labels": ({ ket, systems }) => `${latexToUnicode(ket)} needs one label for each of the ${systems} systems`,
  "ket-misses-system": ({ name }) =>
    `a ket says nothing of ${latexToUnicode(name)}; give it a label for each system, or put the systems on factors of their own with \`in\``,
  "ket-of-no-system": ({ ket, label }) =>
    `${latexToUnicode(ket)} is not declared; declare it with \`ket ${label}\`, or declare the \`boson\` or \`basis\` that it belongs to`,
  "ket-subscript": ({ index }) => `the subscript ${index} of a ket names no system and no tensor factor`,
  "ket-undeclared": ({ name }) =>
    `|${nameToUnicode(name)}⟩ is not declared; declare it with \`ket ${nameToLatex(name)}\``,
  "kind-beside-basis": ({ name, kind }) =>
    `${latexToUnicode(name)} is a ${kind}, which cannot share a factor with a \`basis\``,
  "kronecker-size": "⊗ joins an explicit matrix and something of unstated size; write the identity as \\mathbb{1}_2",
  "limit-variable": "a limit is taken in something that is not a symbol",
  "logarithm-base": "the base of a logarithm must be a number",
  "matrix-in-matrix": "a matrix stands inside a matrix; write out its entries",
  "matrix-meets-operator": ({ matrix, operator }) =>
    `${shapeText(matrix)} of numbers meets ${shapeText(operator)} whose entries are not known; declare a \`basis\``,
  "mean-of-field-and-operator": "⟨…⟩ of continuum modes must hold no other operator",
  "mean-of-increment": "⟨…⟩ is the quantum mean; the average over increments is \\mathbb{E}[…]",
  "mean-of-tensor-product": "⟨…⟩ of a tensor product needs named factors, each with a state",
  "measure-missing": "an integral lacks its measure, such as dx",
  "member-varied-in-sum": "one member of a family is varied inside a sum over them all",
  "nested-tensor-product": "a tensor product stands inside a tensor product; write all its positions in one row",
  "no-dynamics": ({ name }) =>
    `nothing says how ${latexToUnicode(name)} changes in time; set \`\\frac{d${name}}{dt} := …\` first`,
  "no-operand": "a superoperator or a derivative has nothing to act on",
  "no-such-entry": ({ index }) => `the subscript ${index} picks no entry of an explicit matrix`,
  "no-such-factor": ({ index, factor }) =>
    `no tensor factor is called ${index}; put operators on one with \`in ${factor}\``,
  "no-such-state": ({ index }) => `the subscript ${index} of ⟨…⟩ names no declared state`,
  "no-value-possible": ({ name }) => `${nameToUnicode(name)} is no single symbol, and cannot be given a value`,
  "notation-unsupported": ({ notation, text }) => `${notations[notation]} is not supported: ${text}`,
  "not-a-name": ({ directive }) => `${directive} takes single names, parted by commas`,
  "normal-order": "only a polynomial in bosons and fermions can be put into normal order",
  "not-definable": "only a name, with or without arguments, or the change of a declared symbol can be defined",
  "not-scalar": ({ role, shape }) => `${roleText(role)} must be a scalar, but it is ${shapeText(shape)}`,
  "not-square": ({ role, shape }) =>
    `${roleText(role)} must be a scalar, an operator or a square matrix, but it is ${shapeText(shape)}`,
  "nothing-random": "𝕄[…] averages over trajectories, but nothing is declared `random`",
  "one-end": "an integral needs both its ends, or neither for the whole line",
  "operand-left-over": ({ name }) => `${nameToUnicode(name)} is defined as a superoperator that still lacks an operand`,
  "operand-needed": "a superoperator needs its operand here",
  "order-too-high": ({ limit }) => `the order of the claim passes the limit of ${limit}`,
  "plus-minus": "± stands for two formulas; write them apart",
  "poisson-rate": "a Poisson increment needs its rate, as in `poisson dN rate \\lambda`",
  "premise-to-an-order":
    "a premise that holds only to some order cannot be used; state it as a definition or as dynamics",
  "premise-with-distribution": "a premise about continuum modes or δ cannot be used",
  "premise-with-ensemble": "a premise averages over trajectories, and the claim does not",
  "product-ends": "a product of superoperators needs numbers as its ends, as in \\prod_{k=1}^{3}",
  "product-shapes": ({ a, b }) => `the shapes do not match: ${shapeText(a)} times ${shapeText(b)}`,
  "quadrature-boson": "a quadrature needs its boson, as in `quadrature x of a phase \\theta`",
  "quotient-of-operators": "a quotient of two operators does not say their order; write A B^{-1} or B^{-1} A",
  "random-undeclared": ({ name }) => `${nameToUnicode(name)} must be declared before it is called random`,
  "relation-missing": ({ directive }) =>
    `${directive} needs a relation, as in \`${directive} x ${directive === "define" ? ":=" : "="} 1\``,
  "relation-unsupported": ({ relation }) => `${relation} is not a relation that can be checked`,
  "remainder-form": "O(·) must hold a product of powers",
  "remainder-in-binder": "O(·) inside a limit or an integral is not supported",
  "remainder-of-nothing": "O(·) holds no quantity that can be small",
  "root-degree": "the degree of a root must be a whole number from 1",
  "small-parameter-tied": ({ premise }) => `the small parameter is tied by the premise ${latexToUnicode(premise)}`,
  "state-is-superoperator": "the state was redefined as a superoperator",
  "state-missing": ({ factor }) => `⟨…⟩ needs a state; declare one with \`state \\rho${factor && ` in ${factor}`}\``,
  "steady-state-arguments": ({ quadratic }) => (quadratic ? "riccati takes A, G and Q" : "lyapunov takes A and D"),
  "steady-state-matrices": "a steady state needs explicit matrices of scalars",
  "step-declared": "dt is the time step, and cannot be declared",
  "step-limit": "dt can tend only to 0",
  "stray-differential": "a differential stands outside a derivative or an integral",
  "sum-condition": "the condition of a sum must compare two indices",
  "sum-condition-unsupported": ({ relation }) => `a sum over a condition with ${relation} is not supported`,
  "sum-shapes": ({ a, b }) => `the shapes do not match: ${shapeText(a)} and ${shapeText(b)}`,
  "sum-too-long": ({ limit }) => `a sum has more terms than the limit of ${limit}`,
  "sum-too-long-to-write": "a sum is too long to be written out",
  "superoperator-in-denominator": "a superoperator stands in a denominator",
  "superoperator-power": "a superoperator can be raised only to a small whole power, or to −1",
  "superoperators-on-factors": "superoperators on several tensor factors can be compared only on an operand",
  "tensor-product-meets-operator":
    "a tensor product meets an operator that is not one; write A \\otimes 1, or declare the operators on named factors with `in`",
  "timeless-given-time": "a quantity that does not depend on t is given a time",
  "too-many-counts": ({ limit }) => `more than ${limit} whole numbers, or too large ones, would have to be tried`,
  "trace-of-identity": "a trace runs over an identity whose dimension is not stated",
  "trace-of-scalar": "the trace of a scalar depends on a dimension that is not stated",
  "trace-over-family": "a trace over a family depends on how many members it has",
  "trace-without-state":
    "with an oscillator, a trace is defined only where every term holds a state, or a factor such as e^{−βa†a}",
  "two-clicks": "beyond O(dt²) two clicks can fall in one step, which is not modelled",
  "two-small-quantities":
    "O(·) of an ordinary parameter stands beside increments; expand in one small quantity at a time",
  undeclared: ({ name }) => `${nameToUnicode(name)} is not declared; declare it with \`${likelyDirective(name)}\``,
  "unexpected-arguments": ({ name }) => `${nameToUnicode(name)} was defined without arguments, and is given some here`,
  unsupported: ({ construct }) => `${construct} is not supported`,
  "upper-end-missing": "a sum needs its upper end",
  "value-shape": ({ name }) => `the value given to ${nameToUnicode(name)} has another shape`,
  "vector-in-two-forms": "a vector stands both by its three components and with its size left open",
  "varying-argument": "a function that is not defined is needed at a varying argument",
  "varying-time": "a symbol whose dependence on time is not known is needed at a varying time",
  "vectors-undeclared": "a dot or cross product needs its vectors declared, as in `vector \\mathbf{r}`",
  "average-unclear":
    "𝔼[…] averages over one step, and here the average over trajectories may be meant; write that as \\mathbb{M}[…]",
  "circle-unclear": "∘ is read only before a Wiener increment, or between operators or superoperators",
  "distribution-as-limit": "a limit or a derivative stands beside a δ, and may itself be a distribution",
  "increment-at-other-time": "an increment is given another time than t",
  "index-on-ring": "an index of a sum without ends is shifted, and also stands as a number; state the ends",
  indicator: "𝟙 with a condition or a label is not the identity, and is not supported",
  "left-known-less": "the O(·) on the left leaves open what the right side claims",
  "mean-of-scalar": "⟨…⟩ is taken of a number, and nothing in it is declared `random`",
  "derivative-of-jump":
    "a jump or a kink is differentiated, which may give a δ; a bound such as `assume x > 0` settles it",
  "index-may-leave-sum": "a condition on an index could not be used, and it may put that index outside the sum",
  "no-index-fits": "no value of the indices was found that meets their conditions",
  "nothing-varies": ({ name }) => `nothing says how what is differentiated depends on ${nameToUnicode(name)}`,
  "range-of-integral": ({ name }) => `the range of the integral over ${nameToUnicode(name)} is not stated`,
  "remainders-differ": "the O(·) of several small quantities have different orders",
  "solution-depends-on": ({ name }) =>
    `the solution of the dynamics depends on ${latexToUnicode(name)} in an unknown way`,
  "mean-of-noise":
    "a mean is taken only of polynomials and exponentials of integrals over noise whose kernels are not random",
  "stochastic-integral":
    "this integral over noise, or along a path, is not supported; an Itô integral is written `\\int_0^t f(s)\\,dW(s)`",
  "transform-not-linear": "only a linear equation with constant coefficients can be transformed",
  "stratonovich-form": "∘ needs one Wiener increment, with its factors outside any bracket",
  "tied-by-premise": ({ premise }) =>
    `the premise ${latexToUnicode(premise)} ties a symbol to what is varied; write it as a definition`,
  "times-across-factors": "operators at different times stand on different tensor factors, and need not commute",
  "trace-of-copies": "it is not clear which system stands at which position of ⊗; put them on factors with `in`",
  "varied-at-other-time": "a symbol is varied, and also stands at another time",
  "where-form": "where gives symbols their values, as in `where \\mu = 0`",
  "wide-accent": ({ accent }) => `${accent} over more than a symbol has no fixed meaning`,
};
