// Substitution, derivatives, integrals, limits and roots. A complex symbol takes its conjugate along.
import { UndefinedError, UnsupportedError } from "../errors.js";
import { integrate as integrateOperator } from "../ito/coefficientwise.js";
import { scalarLimit } from "../ito/limits.js";
import type { Series } from "../ito/series.js";
import { differentiate, substituteSymbols } from "../operator/rewrite.js";
import { symbolAtom, type Atom, type Substitution } from "../scalar/atom.js";
import { exp } from "../scalar/functions.js";
import type { End } from "../scalar/integrate.js";
import { coefficientsIn, conjugate, isReal, substitute as substituteScalar } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { isAtMostZero, vanishes } from "../scalar/sign.js";
import { factorScalar, polynomialRoots } from "../scalar/solve.js";
import { Expression, type Operand } from "./expression.js";
import { requireOneOf, scalarIn } from "./require.js";

function symbolOf(variable: Expression, role: string): Atom {
  const scalar = Expression.of(variable).scalar(role);
  const [atom] = scalar.atoms;
  if (atom?.kind !== "symbol" || !scalar.equals(Scalar.atom(atom)))
    throw new RangeError(`${role} must be a scalar symbol, but it is ${variable.toString()}`);
  return atom;
}

/** z* for z, and x itself for a real x. */
function conjugateOf(symbol: Atom): Atom {
  return conjugate(Scalar.atom(symbol)).atoms[0]!;
}

function setting(symbol: Atom, value: Scalar): Substitution {
  const values = new Map([[symbol, value]]);
  return symbol.domain === "complex" ? values.set(conjugateOf(symbol), conjugate(value)) : values;
}

function varies(symbols: readonly Atom[], variable: Atom): boolean {
  return symbols.includes(variable) || symbols.includes(conjugateOf(variable));
}

/** A Poisson increment is no function of its rate, so it cannot follow a variable that the rate holds. */
function requireFixedRates({ rates }: Expression, variable: Atom, role: string): void {
  const holds = ({ terms }: Series): boolean => [...terms.values()].some(({ symbols }) => varies(symbols, variable));
  const [name] = [...rates].find(([, rate]) => holds(rate)) ?? [];
  if (name) throw new UnsupportedError(`${role}: the rate of ${name} depends on the variable; average it first`);
}

/** Puts a scalar in place of a scalar symbol. The value must be of the symbol's kind, on which the normal form rests. */
export function substitute(expression: Expression, variable: Expression, value: Operand): Expression {
  const atom = symbolOf(variable, "substitute: the variable");
  const values = setting(atom, scalarIn(atom.domain, value, `substitute: the value of ${variable.toString()}`));
  const rates = [...expression.rates].map(
    ([name, rate]) => [name, rate.map((part) => substituteSymbols(part, values))] as const,
  );
  return new Expression(
    expression.process.map((operator) => substituteSymbols(operator, values)),
    new Map(rates),
  );
}

/** The partial derivative. For a complex z it is Wirtinger's, in which z* is held fixed. */
export function derivative(expression: Expression, variable: Expression): Expression {
  const atom = symbolOf(variable, "derivative: the variable");
  requireFixedRates(expression, atom, "derivative");
  return expression.map((operator) => differentiate(operator, atom));
}

function endOf(value: Operand, variable: Atom, role: string): End {
  if (value === Infinity) return "+infinity";
  if (value !== -Infinity) return scalarIn(variable.domain, value, role);
  if (variable.domain === "real" || variable.domain === "complex") return "-infinity";
  throw new RangeError(`${role} must not be negative, but it is −∞`);
}

/** The line origin + slope · s, for a real s between two ends. */
interface Path {
  readonly origin: Scalar;
  readonly slope: Scalar;
  readonly ends: readonly [from: End, to: End];
}

function straightPath(from: End, to: End, variable: Atom): Path {
  const finite = [from, to].filter((end) => typeof end !== "string");
  const [first, second] = finite;
  if (!first || variable.domain !== "complex" || finite.every(isReal))
    return { origin: Scalar.zero, slope: Scalar.one, ends: [from, to] };
  if (second) return { origin: first, slope: second.minus(first), ends: [Scalar.zero, Scalar.one] };
  const shifted = (end: End): End => (typeof end === "string" ? end : Scalar.zero);
  return { origin: first, slope: Scalar.one, ends: [shifted(from), shifted(to)] };
}

/**
 * The definite integral, along the straight line for a complex variable. An antiderivative counts only if its
 * derivative is the integrand.
 */
export function integrate(expression: Expression, variable: Expression, from: Operand, to: Operand): Expression {
  const atom = symbolOf(variable, "integrate: the variable");
  requireFixedRates(expression, atom, "integrate");
  const role = `integrate: an end for ${variable.toString()}`;
  const { origin, slope, ends } = straightPath(endOf(from, atom, role), endOf(to, atom, role), atom);
  if (atom.domain !== "complex" && !ends.some((end) => typeof end !== "string" && end.dependsOn(atom)))
    return expression.map((operator) => integrateOperator(operator, atom, ...ends));
  const position = symbolAtom("position on a path", atom.domain === "complex" ? "real" : atom.domain);
  const along = setting(atom, origin.plus(slope.times(Scalar.atom(position))));
  return expression.map((operator) =>
    integrateOperator(substituteSymbols(operator, along), position, ...ends).scale(slope),
  );
}

/** The limit as z nears a point along a direction, or ±∞ along the real axis. */
function complexLimit(value: Scalar, z: Atom, end: End, direction: Scalar): Scalar {
  const distance = symbolAtom("position on a path", "real");
  const infinite = typeof end === "string";
  const point = infinite ? Scalar.atom(distance) : end.plus(direction.times(Scalar.atom(distance)));
  return scalarLimit(substituteScalar(value, setting(z, point)), distance, infinite ? end : Scalar.zero, 1);
}

/**
 * The limit of a scalar, from above unless `from` says otherwise. A complex z moves parallel to the real axis; where
 * z* occurs and no side is given, every direction must give the same limit.
 */
export function limit(
  expression: Expression,
  variable: Expression,
  target: Operand,
  from?: "above" | "below",
): Expression {
  requireOneOf("limit: the side", from ?? "above", ["above", "below"]);
  const [value, atom] = [expression.scalar("limit: the expression"), symbolOf(variable, "limit: the variable")];
  const end = endOf(target, atom, `limit: the target of ${variable.toString()}`);
  const side = from === "below" ? -1 : 1;
  if (typeof end !== "string" && varies(end.symbols, atom))
    throw new RangeError(`limit: the target must not hold the variable, but it is ${String(target)}`);
  if (atom.domain !== "complex") {
    if (atom.domain !== "real" && side < 0 && typeof end !== "string" && isAtMostZero(end))
      throw new RangeError(`limit: ${variable.toString()} is never negative, so it cannot near 0 from below`);
    return Expression.of(scalarLimit(value, atom, end, side));
  }
  const result = complexLimit(value, atom, end, Scalar.of(side));
  if (!from && value.dependsOn(conjugateOf(atom))) {
    const anyDirection = exp(Scalar.i.times(Scalar.atom(symbolAtom("angle of a path", "real"))));
    if (!vanishes(complexLimit(value, atom, end, anyDirection).minus(result)))
      throw new UndefinedError(`limit: that of ${expression.toString()} depends on the direction`);
  }
  return Expression.of(result);
}

/** All complex roots of a polynomial in the variable, whatever its kind, each confirmed by substitution. */
export function solve(expression: Expression, variable: Expression): Expression[] {
  const [value, atom] = [expression.scalar("solve: the expression"), symbolOf(variable, "solve: the variable")];
  if (atom.domain === "complex" && value.dependsOn(conjugateOf(atom)))
    throw new UnsupportedError(`solve: ${expression.toString()} holds the conjugate of the variable`);
  const coefficients = coefficientsIn(value, atom);
  const roots = coefficients && !expression.equals(0) && polynomialRoots(coefficients);
  if (!roots) throw new UnsupportedError(`solve: not all roots of ${expression.toString()} were found`);
  return roots.map(Expression.of);
}

/** Factors of a scalar, confirmed by multiplying them. They need not be irreducible. */
export function factor(expression: Expression): Expression[] {
  return factorScalar(expression.scalar("factor: the expression")).map(Expression.of);
}
