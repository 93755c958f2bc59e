// Assumed relations between scalars, as rules that rewrite towards lower degree.
import { UndefinedError } from "../errors.js";
import type { Atom } from "./atom.js";
import { context } from "./context.js";
import { Monomial, UNIT } from "./monomial.js";
import { Polynomial } from "./polynomial.js";
import { substitute } from "./rewrite.js";
import { Scalar } from "./scalar.js";
import { isNonzero } from "./sign.js";

export type ScalarRule = { readonly text: string; readonly value: Scalar } & (
  { readonly atom: Atom } | { readonly lead: Monomial }
);

function degree({ powers }: Monomial): number {
  return powers.reduce((total, [, units]) => total + units, 0);
}

/** Solves for an atom that occurs linearly, or else for the monomial of highest degree. */
function orient(zero: Polynomial, text: string): ScalarRule {
  const { atoms } = zero;
  for (const atom of atoms.filter(({ kind }) => kind === "symbol" || kind === "opaque")) {
    const groups = zero.collect(atom);
    const slope = groups.get(UNIT);
    const linear =
      groups.size === 1 + Number(groups.has(0)) && !atoms.some((other) => other !== atom && other.symbols.has(atom));
    if (!slope || !linear || !isNonzero(Scalar.polynomial(slope))) continue;
    return {
      text,
      atom,
      value: Scalar.polynomial(groups.get(0) ?? Polynomial.zero)
        .negate()
        .over(Scalar.polynomial(slope)),
    };
  }
  const [lead, coefficient] = zero.terms.reduce((a, b) =>
    (degree(b[0]) - degree(a[0]) || b[0].compare(a[0])) > 0 ? b : a,
  );
  return {
    text,
    lead,
    value: Scalar.polynomial(Polynomial.term(lead).minus(zero.scale(Monomial.one, coefficient.inverse()))),
  };
}

function applyRule(scalar: Scalar, rule: ScalarRule): Scalar {
  if ("atom" in rule) return substitute(scalar, new Map([[rule.atom, rule.value]]));
  const divides = (monomial: Monomial): boolean =>
    rule.lead.powers.every(([atom, units]) => monomial.degreeIn(atom) >= units);
  // Negative powers would hide a multiple of the leading monomial.
  const poles = scalar.isZero ? Monomial.one : scalar.numerator.commonMonomial.zip(Monomial.one, Math.min);
  let numerator = scalar.numerator.scale(Monomial.one.over(poles));
  if (!numerator.terms.some(([monomial]) => divides(monomial))) return scalar;
  while (numerator.terms.some(([monomial]) => divides(monomial))) {
    const terms = numerator.terms.flatMap((term) =>
      divides(term[0]) ? rule.value.numerator.scale(term[0].over(rule.lead), term[1]).terms : [term],
    );
    numerator = Polynomial.sum(terms);
  }
  return scalar.withNumerator(numerator.scale(poles));
}

const passes = 4;

export function reduceScalar(scalar: Scalar): Scalar {
  for (let pass = 0, before; pass < passes && before !== scalar; pass++) {
    before = scalar;
    for (const rule of context.scalarRules) {
      const next = applyRule(scalar, rule);
      if (next !== scalar) context.used.add(rule.text);
      scalar = next;
    }
  }
  return scalar;
}

export function assumeScalarZero(value: Scalar, text: string): void {
  const { value: reduced, used } = context.tracking(() => reduceScalar(value));
  if (reduced.isZero) return;
  if (isNonzero(reduced)) throw new UndefinedError("the premises contradict each other");
  const { numerator } = reduced;
  const cleared = numerator.scale(Monomial.one.over(numerator.commonMonomial.zip(Monomial.one, Math.min)));
  context.scalarRules = [...context.scalarRules, orient(cleared, joinPremises([text, ...used]))];
}

/** Several premises as one entry of `context.used`, for a rule that follows from all of them. */
export function joinPremises(texts: readonly string[]): string {
  return [...new Set(texts.flatMap((text) => text.split("\n")))].join("\n");
}
