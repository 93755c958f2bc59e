// The errors of the algebra, as obstacles.
import { Budget, spend } from "@qderive/meaning/core";
import {
  Context,
  DivergenceError,
  LimitError,
  NoInverseError,
  UndefinedError,
  UnsupportedError,
} from "@qderive/symbolic/internal";
import type { Obstacle } from "../findings.js";
import { limits } from "../limits.js";

/** An error of a class that the algebra knows how to handle, which stands for an obstacle. */
export function obstruction<Own extends Error>(Class: new (message: string) => Own, obstacle: Obstacle): Own {
  return Object.assign(new Class(obstacle.code), { obstacle });
}

export function obstacleOf(error: Error): Obstacle {
  if ("obstacle" in error) return error.obstacle as Obstacle;
  if (error instanceof RangeError) return { code: "too-large" };
  return error instanceof NoInverseError
    ? { code: "no-inverse", latex: error.latex }
    : { code: "library", message: error.message };
}

/** How a calculation ended, if this is an error that the algebra may end with. */
export function outcomeOf(error: unknown): "limit" | "unsupported" | "divergent" | "undefined" | undefined {
  // The engine throws a RangeError when the stack, a bigint or a string is full.
  if (error instanceof LimitError || error instanceof RangeError) return "limit";
  if (error instanceof UnsupportedError) return "unsupported";
  if (error instanceof DivergenceError) return "divergent";
  return error instanceof UndefinedError ? "undefined" : undefined;
}

/** A fresh context for the algebra, whose work counts as that of the check. */
export function newContext(work: number): Context {
  const budget = new Budget(work);
  return new Context({
    terms: limits.terms,
    spend(units) {
      spend(units);
      if (budget.isExhausted) throw obstruction(LimitError, { code: "algebra-work" });
    },
  });
}
