// A basis of d kets is modelled by the lowest d levels of an oscillator. With P the projector on those, every operator
// A becomes PAP, and the sides are compared between two P, so that the basis is complete.
import { levelKet } from "../elaborate/elements.js";
import { problem } from "../problem.js";
import type { Scope } from "../scope.js";
import { adjoint, power, product, quotient, sum } from "../terms/build.js";
import { braFactors, ketFactors, scalarShape } from "../terms/shape.js";
import { makeTerm, withArgs, type SymbolTerm, type Term } from "../terms/term.js";
import { rewrite } from "../terms/traverse.js";
import type { Variable } from "../terms/variable.js";
import type { Sides } from "./indices.js";

function confinement(system: Variable, size: number): (term: Term, other: Term) => Term {
  const { factor } = system;
  const kets = Array.from({ length: size }, (_, level) => levelKet(system, level));
  const projector = sum(...kets.map((ket) => product(ket, adjoint(ket))));
  const confined = (part: SymbolTerm): Term => {
    const { kind, name } = part.variable;
    if (kind === "ket") return product(projector, part, power(product(adjoint(part), projector, part), -1, 2));
    if (!["operator", "hermitian", "state"].includes(kind)) throw problem("kind-beside-basis", { name, kind });
    const block = product(projector, part, projector);
    const weight = makeTerm({ op: "trace", factors: [factor], systems: [] }, [block], scalarShape);
    return kind === "state" ? quotient(block, weight) : block;
  };
  return (term, other) => {
    const inner = rewrite(term, (part, recurse) => {
      if (!part.shape.rows.includes(factor) && part.op !== "trace") return undefined;
      if (part.op === "variable" || part.op === "component") return confined(part);
      const traced = part.op === "trace" && part.factors.includes(factor);
      return traced ? withArgs(part, [product(projector, recurse(part.args[0]!))]) : undefined;
    });
    const { shape } = sum(term, other);
    const square = shape.rows.includes(factor) && ![...ketFactors(shape), ...braFactors(shape)].includes(factor);
    return square ? product(projector, inner) : inner;
  };
}

/** Puts two sides inside each basis that `written` uses. */
export function withinBases(written: Sides, size: number, scope: Scope): (sides: Sides) => Sides {
  const confinements = scope.facts.bases
    .filter(({ system }) => system.kind !== "qubit" && written.some(({ free }) => free.has(system)))
    .map(({ system, labels }) => confinement(system, labels?.length ?? size));
  return (sides) =>
    confinements.reduce<Sides>(([left, right], confine) => [confine(left, right), confine(right, left)], sides);
}
