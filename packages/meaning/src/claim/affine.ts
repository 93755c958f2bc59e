// Just enough of a polynomial to see how an exponent, or the argument of a δ, depends on one real variable.
import { constant, fraction, number, product, rationalOf, sum, variableTerm } from "../terms/build.js";
import type { Fraction, Term } from "../terms/term.js";
import { isRealScalar, step, type Variable } from "../terms/variable.js";

/** A coefficient, perhaps times i, times a product of real variables. */
export interface Monomial {
  readonly coefficient: Fraction;
  readonly imaginary: boolean;
  readonly variables: readonly Variable[];
}

function merged(monomials: readonly Monomial[]): Monomial[] {
  const sums = new Map<string, Monomial>();
  for (const monomial of monomials) {
    const key = `${monomial.imaginary} ${monomial.variables
      .map(({ id }) => id)
      .sort()
      .join()}`;
    const [a, b] = [monomial.coefficient, sums.get(key)?.coefficient ?? fraction(0)];
    sums.set(key, {
      ...monomial,
      coefficient: fraction(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator),
    });
  }
  return [...sums.values()].filter(({ coefficient }) => coefficient.numerator !== 0n);
}

function multiplied(a: Monomial, b: Monomial): Monomial {
  const sign = a.imaginary && b.imaginary ? -1n : 1n;
  const coefficient = fraction(
    sign * a.coefficient.numerator * b.coefficient.numerator,
    a.coefficient.denominator * b.coefficient.denominator,
  );
  return { coefficient, imaginary: a.imaginary !== b.imaginary, variables: [...a.variables, ...b.variables] };
}

export function monomialsOf(term: Term): Monomial[] | undefined {
  const value = rationalOf(term);
  if (value || term.op === "i")
    return merged([{ coefficient: value ?? fraction(1), imaginary: !value, variables: [] }]);
  if (term.op === "variable")
    return isRealScalar(term.variable) || term.variable === step
      ? [{ coefficient: fraction(1), imaginary: false, variables: [term.variable] }]
      : undefined;
  const parts = term.args.map(monomialsOf);
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (term.op === "adjoint")
    return parts[0]!.map((own) =>
      multiplied(own, { coefficient: fraction(own.imaginary ? -1 : 1), imaginary: false, variables: [] }),
    );
  if (term.op === "sum") return merged(parts.flat());
  return term.op === "product"
    ? parts.reduce((a, b) => merged(a.flatMap((x) => b.map((y) => multiplied(x, y)))))
    : undefined;
}

/** The term as slope · x + rest, if it is a polynomial in real variables and linear in x. */
export function affineIn(term: Term, x: Variable): { slope: Monomial[]; rest: Monomial[] } | undefined {
  const monomials = monomialsOf(term);
  const count = ({ variables }: Monomial): number => variables.filter((variable) => variable === x).length;
  if (!monomials || monomials.some((monomial) => count(monomial) > 1)) return undefined;
  const slope = monomials
    .filter((monomial) => count(monomial) === 1)
    .map((own) => ({ ...own, variables: own.variables.filter((variable) => variable !== x) }));
  return { slope, rest: monomials.filter((monomial) => count(monomial) === 0) };
}

export function termOfMonomials(monomials: readonly Monomial[]): Term {
  return sum(
    ...monomials.map(({ coefficient: { numerator, denominator }, imaginary, variables }) =>
      product(
        ...(numerator === denominator ? [] : [number(numerator, denominator)]),
        ...(imaginary ? [constant("i")] : []),
        ...variables.map((variable) => variableTerm(variable)),
      ),
    ),
  );
}
