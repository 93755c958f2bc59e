// A basis of d kets is modelled by the lowest d levels of an oscillator. With P the projector on those, every operator
// A becomes PAP, and the sides are compared between two P, so that the basis is complete.
import { levelKet } from "../elaborate/elements.js";
import { move } from "../elaborate/tensor.js";
import { problem } from "../problem.js";
import type { Basis, Scope } from "../scope.js";
import { adjoint, power, product, quotient, sum } from "../terms/build.js";
import { scalarShape } from "../terms/shape.js";
import { makeTerm, withArgs, type SymbolTerm, type Term } from "../terms/term.js";
import { rewrite } from "../terms/traverse.js";
import { baseFactor, isGeneric, type Variable } from "../terms/variable.js";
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
  const onCopies = (factors: readonly string[]): Term[] =>
    factors
      .filter((own) => baseFactor(own) === factor)
      .map((own) => (own === factor ? projector : move(projector, () => own)));
  return (term, other) => {
    const inner = rewrite(term, (part, recurse) => {
      if (part.op === "trace") return withArgs(part, [product(...onCopies(part.factors), recurse(part.args[0]!))]);
      const isSymbol = part.op === "variable" || part.op === "component";
      return isSymbol && part.shape.rows.includes(factor) ? confined(part) : undefined;
    });
    const { shape } = sum(term, other);
    return product(...onCopies(shape.rows.filter((own) => shape.columns.includes(own))), inner);
  };
}

function oscillatorBases({ facts }: Scope): Basis[] {
  return facts.bases.filter(({ system }) => system.kind !== "qubit");
}

/** The bases whose kets the sides hold. */
export function basesUsed(sides: Sides, scope: Scope): Basis[] {
  return oscillatorBases(scope).filter(({ system }) => sides.some(({ free }) => free.has(system)));
}

/** The listed bases that fix the dimension of operators in the sides, although none of their kets is written. */
export function basesImplied(sides: Sides, scope: Scope): Basis[] {
  const used = basesUsed(sides, scope).map(({ system }) => system.factor);
  const operators = sides.flatMap(({ free }) => [...free].filter(isGeneric));
  const factors = new Set(operators.map(({ factor }) => factor).filter((factor) => !used.includes(factor)));
  return [...factors].flatMap(
    (factor) => oscillatorBases(scope).findLast(({ system, labels }) => labels && system.factor === factor) ?? [],
  );
}

/** Puts two sides inside each of the bases. `size` is that of a basis which leaves it open. */
export function withinBases(bases: readonly Basis[], size: number): (sides: Sides) => Sides {
  const confinements = bases.map(({ system, labels }) => confinement(system, labels?.length ?? size));
  return (sides) =>
    confinements.reduce<Sides>(([left, right], confine) => [confine(left, right), confine(right, left)], sides);
}
