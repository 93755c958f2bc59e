import { CancelledError, MeaningError } from "@qderive/meaning";
import { DocumentError, ReadError, type Span } from "@qderive/syntax/internal";
import type { Outcome } from "./findings.js";

/** The outcome of a step on which `error` was thrown. One odd formula must not cost the verdicts on all the others. */
export function failure(error: unknown, fallback: Span): Outcome {
  if (error instanceof ReadError)
    return { verdict: "unread", reason: { code: "unreadable", message: error.message }, span: error.span };
  if (error instanceof MeaningError)
    return { verdict: "undecided", reason: error.problem, span: error.span ?? fallback };
  // The engine throws a RangeError when its stack is full.
  if (error instanceof RangeError) return { verdict: "undecided", reason: { code: "too-deep" }, span: fallback };
  if (error instanceof Error && !(error instanceof CancelledError || error instanceof DocumentError))
    return { verdict: "undecided", reason: { code: "crash", message: error.message }, span: fallback };
  throw error;
}
