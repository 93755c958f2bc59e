// The rotating-wave approximation, as an average over four phases. A term that turns once, twice or three times
// with the phase sums to zero, and one that does not turn stays as it is.
import { componentTerm } from "../elaborate/names.js";
import { constant, difference, number, power, product, quotient, sum, variableTerm } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import type { Term } from "../terms/term.js";
import { rewrite, substitute } from "../terms/traverse.js";
import type { Variable } from "../terms/variable.js";

/** What turns: every frequency ω in a phase e^{iωt}; all systems alike; or the first system against the others. */
export type Rotation = "time" | "exchange" | "pairs";

/** With each ωt advanced by a number of quarter turns, so that e^{i(ω₁ − ω₂)t} stays. */
function withPhasesAdvanced(term: Term, quarters: number, now: Variable): Term {
  const shift = quotient(product(number(quarters, 2), constant("pi")), variableTerm(now));
  return rewrite(term, (part) => {
    if (part.op !== "exp" || !isScalar(part.shape) || !part.free.has(now)) return undefined;
    const frequencies = [...part.free].filter(({ written }) => written?.letter === "\\omega");
    return substitute(part, new Map(frequencies.map((own) => [own, sum(variableTerm(own), shift)])));
  });
}

/** With each lowering operator times i to the power that `quartersOf` gives for its system. */
function withSystemsTurned(term: Term, quartersOf: (system: Variable) => number): Term {
  return rewrite(term, (part) => {
    if (part.op !== "variable" && part.op !== "component") return undefined;
    const { variable } = part;
    const turned = (own: Term, sign: number): Term => product(power(constant("i"), sign * quartersOf(variable)), own);
    if (part.op === "variable") return variable.kind === "boson" ? turned(part, 1) : part;
    if (variable.kind !== "qubit" || part.axis === "z") return part;
    const [raising, lowering] = [turned(componentTerm(variable, "+"), -1), turned(componentTerm(variable, "-"), 1)];
    const y = product(constant("i"), difference(lowering, raising));
    return { "+": raising, "-": lowering, x: sum(raising, lowering), y }[part.axis];
  });
}

export function withRotatingTermsOnly(term: Term, rotation: Rotation, now: Variable): Term {
  const first = [...term.free].find(({ kind }) => kind === "boson");
  const turned = (quarters: number): Term =>
    rotation === "time"
      ? withPhasesAdvanced(term, quarters, now)
      : withSystemsTurned(term, (system) => (rotation === "pairs" && system === first ? -quarters : quarters));
  return product(number(1, 4), sum(term, ...[1, 2, 3].map(turned)));
}
