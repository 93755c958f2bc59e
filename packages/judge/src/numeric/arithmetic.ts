// The working precision and the allowance of work. They are ambient, like the premises of the algebra, and belong to
// one judgement.
import { Budget, spend } from "@qderive/meaning/core";
import type { Obstacle } from "../findings.js";
import { limits } from "../limits.js";
import type { Matrix } from "./matrix.js";

class NumericError extends Error {
  constructor(readonly obstacle: Obstacle) {
    super(obstacle.code);
  }
}

/** The point is outside the domain of the formula, or too close to its edge for this precision. */
export class DomainError extends NumericError {}
/** The numeric judge cannot evaluate this claim. */
export class AbstainError extends NumericError {}

interface Arithmetic {
  bits: number;
  readonly budget: Budget;
  /** Numbers such as π, for each precision at which they were needed. */
  readonly constants: Map<string, Matrix>;
}

export let arithmetic: Arithmetic;

export function withArithmetic<Result>(run: () => Result): Result {
  const outer = arithmetic;
  arithmetic = { bits: 160, budget: new Budget(limits.numericWork), constants: new Map() };
  try {
    return run();
  } finally {
    arithmetic = outer;
  }
}

export function charge(work: number): void {
  spend(work);
  if (arithmetic.budget.isExhausted) throw new AbstainError({ code: "numeric-work" });
}

/** Counts the work of complex products at the working precision. */
export function chargeProducts(count: number): void {
  charge(count * (0.25 + (arithmetic.bits / 900) ** 1.7));
}

/** Counts the work of making a matrix. */
export function chargeEntries(count: number): void {
  charge(0.6 + count * (0.2 + arithmetic.bits / 6000));
}
