// The words for why a judge came to no finding.
import type { Obstacle } from "@qderive/judge";
import { latexToUnicode } from "@qderive/syntax";
import { inWords, type Wording } from "./table.js";

export const obstacles: Wording<Obstacle> = {
  "algebra-work": "the algebra passed its limit of work",
  "too-large": "the expression is too large to hold",
  "stray-infinity": "∞ can stand only as the end of an integral or the target of a limit",
  "one-sided-limits": "the limits from above and from below differ; write 0^+ or 0^-",
  "unbounded-label": "the label of a ket grows without bound",
  "needs-finite": "an increment stands where only a finite quantity can",
  "rate-unknown": "the rate of a counter was not known where this average was defined",
  "limit-with-increment": "a limit holds another small quantity",
  "not-term-by-term": "the integrand cannot be integrated term by term",
  "flow-exponent": "the exponent of a superoperator is neither finite nor small",
  "normal-forms-differ": "the normal forms differ",
  "no-sign-argument": "no sign argument was found",
  "numeric-work": "the numeric test passed its limit of work",
  "too-many-increments": "there are too many Wiener increments to average over",
  "not-linear": "the exponent is not a linear superoperator",
  "backward-integral": "an integral runs backwards from infinity",
  divergent: "the integral diverges",
  "division-by-zero": "division by zero",
  singular: "a matrix has no inverse",
  "out-of-range": "a number is out of range",
  "no-convergence": "an exponential does not converge",
  "logarithm-of-zero": "the logarithm of zero",
  "root-of-negative": "a higher root is taken of a negative number",
  "complex-steady-state": "a steady state is asked of matrices that are not real",
  "ill-conditioned": "the steady state is too ill-conditioned to evaluate",
  rounding: "rounding errors stay too large at the highest precision",
  unsettled: "the numeric values did not settle as the approximations were refined",
  "points-dropped": "it could not be evaluated at some points, where it may fail",
  "beyond-reach": "it may fail at more levels than can be sampled",
  "nearly-touches": "the sides come so close that they may be equal somewhere",
  "far-from-origin": "a state or a peak lies too far out to be sampled",
  "premises-unmet": "no point was found at which the premises hold; they may contradict each other",
  "premises-unmet-in-limit": "no point at which the premises hold was found within the limit of work",
  unconfirmed: "the numeric judge could not confirm the proof",
  "other-records": "the solver has other records than this equation has increments",
  "too-many-rows": ({ limit }) => `the matrices would pass the limit of ${limit} rows`,
  "no-inverse": ({ latex }) => `${latexToUnicode(latex)} has no inverse`,
  library: ({ message }) => message,
};

export const obstacleText = (obstacle: Obstacle): string => inWords(obstacles, obstacle);
