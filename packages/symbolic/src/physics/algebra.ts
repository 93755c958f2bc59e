// The functions of the public algebra.
import { UndefinedError } from "../errors.js";
import { Process } from "../ito/process.js";
import { Operator } from "../operator/operator.js";
import { assumeOperatorZero } from "../operator/relations.js";
import { context, within } from "../scalar/context.js";
import { Scalar } from "../scalar/scalar.js";
import { isAtMostZero, isPositive } from "../scalar/sign.js";
import { Expression, toLatex, type Operand } from "./expression.js";
import { requireOneOf, scalarIn } from "./require.js";
import { factorsWith, shapeOf } from "./shape.js";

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
  return Expression.of(value)
    .square("exp: the argument")
    .each((series) => series.exp());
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

/** A state says nothing of a tensor factor that it does not live on, so no mean can be taken there. */
export function requireStateOn(factors: Iterable<string>, rho: Expression, role: string): void {
  const covered = shapeOf(rho.process);
  const missing = [...factors].find((factor) => !covered.has(factor));
  if (missing !== undefined && covered.size > 0)
    throw new RangeError(`${role}: ${rho.toString()} is no state of the ${missing ? `factor "${missing}"` : "system"}`);
}

/** ℋ[c]ρ = cρ + ρc† − Tr[cρ + ρc†] ρ. */
export function innovation(c: Expression, rho: Expression): Expression {
  requireStateOn(shapeOf(c.process).keys(), rho, "innovation");
  const linear = c.times(rho).plus(rho.times(c.dagger()));
  return linear.minus(linear.trace().times(rho));
}

/**
 * Tr[Aρ] in a state, or ⟨ψ|A|ψ⟩ in a ket, with no division by the norm. It is taken over the tensor factors of the
 * state, so the part of A on any other factor stays an operator.
 */
export function expectation(observable: Expression, state: Expression): Expression {
  observable.square("expectation: the observable");
  const shape = shapeOf(state.process);
  if (shape.size === 0) return observable.times(state).trace();
  if (factorsWith("ket", shape).length === shape.size) return state.dagger().times(observable, state);
  if (factorsWith("operator", shape).length < shape.size)
    throw new RangeError(`expectation: the state must be a ket or a density operator, but it is ${state.toString()}`);
  return [...shape.keys()].reduce((rest, factor) => rest.trace(factor), observable.times(state));
}

/** A premise: left = right, or a bound between real scalars. */
export type Premise = readonly [left: Operand, relation: "=" | "<" | "<=" | ">" | ">=", right: Operand];

function assume([left, relation, right]: Premise): void {
  requireOneOf("assuming: a relation", relation, ["=", "<", "<=", ">", ">="]);
  const gap = relation.startsWith(">") ? Expression.of(left).minus(right) : Expression.of(right).minus(left);
  const text = `${toLatex(left)} ${relation} ${toLatex(right)}`;
  if (relation === "=") return assumeOperatorZero(gap.operator("assuming: a relation"), text);
  const value = scalarIn("real", gap, "assuming: the difference of the sides of a bound");
  const strict = !relation.endsWith("=");
  if (strict ? isAtMostZero(value) : isPositive(value.negate()))
    throw new UndefinedError(`assuming: ${text} contradicts what is already known`);
  context.bounds = [...context.bounds, { value, strict, text }];
}

/**
 * Calculates under premises, which are trusted unless they plainly contradict each other. What it returns holds only
 * where they do. They are in force until `calculate` returns, so not after an `await` in it.
 */
export function assuming<Value>(premises: readonly Premise[], calculate: () => Value): Value {
  return within(context.branch(), () => {
    for (const premise of premises) {
      assume(premise);
      context.forget();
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
