// Checks of the public functions' arguments. What cannot be used is refused, and never ignored.
import { UnsupportedError } from "../errors.js";
import type { Domain } from "../scalar/atom.js";
import { conjugate } from "../scalar/rewrite.js";
import type { Scalar } from "../scalar/scalar.js";
import { isPositive, vanishes } from "../scalar/sign.js";
import { reduceScalar } from "../scalar/relations.js";
import { Expression, type Operand } from "./expression.js";

/**
 * A misspelt option would take its default in silence. A wider object may serve as the options, so an unknown key is
 * refused only where it begins like an option that is absent, or where no key is known.
 */
export function requireOptions(role: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options) || options instanceof Expression)
    throw new TypeError(`${role} takes an object with ${known.join(", ")}, but got ${String(options)}`);
  const absent = known.filter((option) => !(option in options));
  const isMisspelt = (key: string): boolean =>
    absent.length === known.length || absent.some((option) => option.startsWith(key.slice(0, 3).toLowerCase()));
  const unknown = Object.keys(options).find((key) => !known.includes(key) && isMisspelt(key));
  if (unknown !== undefined)
    throw new RangeError(`${role} has no option ${JSON.stringify(unknown)}; it takes ${known.join(", ")}`);
}

export function requireOneOf(role: string, value: string, known: readonly string[]): void {
  if (!known.includes(value))
    throw new RangeError(`${role} must be one of ${known.join(", ")}, but it is ${JSON.stringify(value)}`);
}

/** Whether it differs from its conjugate. A root of unknown sign is not known to. */
export function isComplex(value: Scalar): boolean {
  try {
    return !vanishes(reduceScalar(conjugate(value).minus(value)));
  } catch (error) {
    if (error instanceof UnsupportedError) return false;
    throw error;
  }
}

/** The scalar, unless it is known to lie outside the domain. Zero counts as the edge of the positive numbers. */
export function scalarIn(domain: Domain, operand: Operand, role: string): Scalar {
  const expression = Expression.of(operand);
  const value = expression.scalar(role);
  if (domain === "complex") return value;
  if (isComplex(value)) throw new RangeError(`${role} must be real, but it is ${expression.toString()}`);
  if (domain !== "real" && isPositive(value.negate()))
    throw new RangeError(`${role} must not be negative, but it is ${expression.toString()}`);
  return value;
}
