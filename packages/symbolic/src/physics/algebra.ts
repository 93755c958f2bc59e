// The functions of the public algebra.
import { UnsupportedError } from "../errors.js";
import { integrate as integrateOperator, scalarLimit } from "../ito/limits.js";
import { Process } from "../ito/process.js";
import { isKet } from "../operator/letter.js";
import { Operator } from "../operator/operator.js";
import { assumeOperatorZero } from "../operator/relations.js";
import { differentiate, substituteSymbols } from "../operator/rewrite.js";
import type { Atom } from "../scalar/atom.js";
import { context, within } from "../scalar/context.js";
import type { End } from "../scalar/integrate.js";
import { coefficientsIn, conjugate } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { factorScalar, polynomialRoots } from "../scalar/solve.js";
import { Expression, toLatex, type Operand } from "./expression.js";

/** The imaginary unit. */
export const i: Expression = Expression.of(Scalar.i);
/** The time step. */
export const dt: Expression = new Expression(Process.of(Operator.one, 2));

export function sum(...terms: Operand[]): Expression {
  return Expression.of(0).plus(...terms);
}

export function product(...factors: Operand[]): Expression {
  return Expression.of(1).times(...factors);
}

export function sqrt(value: Operand): Expression {
  return Expression.of(value).power(1, 2);
}

/** The exponential: a series where the argument is infinitesimal, and a closed form where one is found. */
export function exp(value: Operand): Expression {
  return Expression.of(value).each((series) => series.exp());
}

export function commutator(a: Expression, b: Expression): Expression {
  return a.times(b).minus(b.times(a));
}

export function anticommutator(a: Expression, b: Expression): Expression {
  return a.times(b).plus(b.times(a));
}

/** 𝒟[c]ρ = cρc† − ½{c†c, ρ}. */
export function dissipator(c: Expression, rho: Expression): Expression {
  return c.times(rho, c.dagger()).minus(anticommutator(c.dagger().times(c), rho).over(2));
}

/** ℋ[c]ρ = cρ + ρc† − Tr[cρ + ρc†] ρ. */
export function innovation(c: Expression, rho: Expression): Expression {
  const linear = c.times(rho).plus(rho.times(c.dagger()));
  return linear.minus(linear.trace().times(rho));
}

/** ⟨A⟩ in a state or a ket. */
export function expectation(observable: Expression, state: Expression): Expression {
  const letters = state.process.finite?.allLetters ?? [];
  return letters.length > 0 && isKet(letters.at(-1)!)
    ? state.dagger().times(observable, state)
    : observable.times(state).trace();
}

export function symbolOf(variable: Expression, role: string): Atom {
  const scalar = variable.scalar(role);
  const [atom] = scalar.atoms;
  if (atom?.kind !== "symbol" || !scalar.equals(Scalar.atom(atom)))
    throw new RangeError(`${role} must be a scalar symbol, but it is ${variable.toString()}`);
  return atom;
}

/** Puts a scalar in place of a scalar symbol. */
export function substitute(expression: Expression, variable: Expression, value: Operand): Expression {
  const [atom, by] = [
    symbolOf(variable, "substitute: the variable"),
    Expression.of(value).scalar("substitute: the value"),
  ];
  const values = new Map([[atom, by]]);
  if (atom.domain === "complex") values.set(conjugate(Scalar.atom(atom)).atoms[0]!, conjugate(by));
  const rates = [...expression.rates].map(
    ([name, rate]) => [name, rate.map((part) => substituteSymbols(part, values))] as const,
  );
  return new Expression(
    expression.process.map((operator) => substituteSymbols(operator, values)),
    new Map(rates),
  );
}

export function derivative(expression: Expression, variable: Expression): Expression {
  const atom = symbolOf(variable, "derivative: the variable");
  return expression.map((operator) => differentiate(operator, atom));
}

function endOf(value: Operand): End {
  return value === Infinity
    ? "+infinity"
    : value === -Infinity
      ? "-infinity"
      : Expression.of(value).scalar("an end of the interval");
}

/** The definite integral. An antiderivative counts only if its derivative is the integrand. */
export function integrate(expression: Expression, variable: Expression, from: Operand, to: Operand): Expression {
  const atom = symbolOf(variable, "integrate: the variable");
  return expression.map((operator) => integrateOperator(operator, atom, endOf(from), endOf(to)));
}

/** The limit of a scalar, from above unless `from` says otherwise. */
export function limit(
  expression: Expression,
  variable: Expression,
  target: Operand,
  from: "above" | "below" = "above",
): Expression {
  return Expression.of(
    scalarLimit(
      expression.scalar("limit: the expression"),
      symbolOf(variable, "limit: the variable"),
      endOf(target),
      from === "above" ? 1 : -1,
    ),
  );
}

/** All roots of a scalar that is a polynomial in the variable, each confirmed by substitution. */
export function solve(expression: Expression, variable: Expression): Expression[] {
  const coefficients = coefficientsIn(
    expression.scalar("solve: the expression"),
    symbolOf(variable, "solve: the variable"),
  );
  const roots = coefficients && !expression.equals(0) && polynomialRoots(coefficients);
  if (!roots) throw new UnsupportedError(`solve: not all roots of ${expression.toString()} were found`);
  return roots.map(Expression.of);
}

/** Factors of a scalar, confirmed by multiplying them. They need not be irreducible. */
export function factor(expression: Expression): Expression[] {
  return factorScalar(expression.scalar("factor: the expression")).map(Expression.of);
}

/** A premise: left = right, or a bound between real scalars. */
export type Premise = readonly [left: Operand, relation: "=" | "<" | "<=", right: Operand];

/** Calculates under premises, which are trusted. What it returns holds only where they do. */
export function assuming<Value>(premises: readonly Premise[], calculate: () => Value): Value {
  const inner = context.branch();
  return within(inner, () => {
    for (const [left, relation, right] of premises) {
      const gap = Expression.of(right).minus(left);
      const text = `${toLatex(left)} ${relation} ${toLatex(right)}`;
      if (relation === "=") assumeOperatorZero(gap.operator("assuming: a relation"), text);
      else inner.bounds = [...inner.bounds, { value: gap.scalar("assuming: a bound"), strict: relation === "<", text }];
      inner.forget();
    }
    return calculate();
  });
}

/** Calculates with series that keep the powers of dt up to `order`. The default is 2. */
export function toOrder<Value>(order: number, calculate: () => Value): Value {
  if (!(order >= 0) || !Number.isInteger(2 * order))
    throw new RangeError(`toOrder: the order must be a multiple of one half, but it is ${order}`);
  return within(Object.assign(context.branch(), { order: 2 * order + 1 }), calculate);
}
