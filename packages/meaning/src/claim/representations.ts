// Equivalent forms of a claim in which both judges can work, and special cases in which its premises can hold.
import { ifMeaningful, problem } from "../problem.js";
import {
  adjoint,
  constant,
  derivativeAlong,
  exp,
  integerOf,
  number,
  product,
  sum,
  variableTerm,
} from "../terms/build.js";
import { isScalar, scalarShape } from "../terms/shape.js";
import { makeTerm, reshaped, type Axis, type Term } from "../terms/term.js";
import { partsOf, rewrite, substitute } from "../terms/traverse.js";
import { isGeneric, isOfSort, newVariable, type Variable } from "../terms/variable.js";
import type { Claim, Premise } from "./claim.js";
import { closeClaim } from "./close.js";
import { upFrom, type Sides } from "./indices.js";
import type { Case, Convention } from "./remarks.js";

function mapSides(sides: Sides, map: (side: Term) => Term): Sides {
  return [map(sides[0]), map(sides[1])];
}

function variablesOf(terms: readonly Term[]): Variable[] {
  return [...new Set(terms.flatMap(({ free }) => [...free]))];
}

/** Fermions anticommute wherever they are declared, so they share a factor if nothing else tells theirs apart. */
export function withFermionsTogether(sides: Sides): Sides {
  const fermions = variablesOf(sides).filter(({ kind }) => kind === "fermion");
  const factors = new Set(fermions.map(({ factor }) => factor));
  const isSeen =
    partsOf(...sides).some(({ op }) => op === "trace" || op === "basis") || variablesOf(sides).some(isGeneric);
  if (factors.size < 2 || isSeen) return sides;
  const moved = fermions.map(
    (own) => [own, variableTerm(newVariable(own.name, own.kind, { ...own, factor: fermions[0]!.factor }))] as const,
  );
  return mapSides(sides, (side) => substitute(side, new Map(moved)));
}

/** The state that ρ² = ρ or Tr ρ² = 1 declares pure. */
function pureState({ left, relation, right }: Premise): Variable | undefined {
  const square = left.op === "trace" && integerOf(right) === 1 ? left.args[0]! : left;
  const factors =
    square.op === "power" && square.exponent.numerator === 2n
      ? [square.args[0]!, square.args[0]!]
      : square.op === "product"
        ? square.args
        : [];
  const [state, same, extra] = factors;
  const isPure = relation === "=" && state === same && !extra && (square !== left || right === state);
  return isPure && state?.op === "variable" && state.variable.kind === "state" ? state.variable : undefined;
}

/** With |ψ⟩⟨ψ| for each state that a premise declares pure. */
export function withPureStates(
  sides: Sides,
  premises: readonly Premise[],
): { sides: Sides; premises: readonly Premise[]; notes: Convention[] } {
  const pure = premises.filter(pureState);
  const values = new Map(
    pure.map((premise) => {
      const state = pureState(premise)!;
      const ket = variableTerm(newVariable(`\\psi_{${state.name}}`, "ket", { factor: state.factor }));
      return [state, product(ket, adjoint(ket))];
    }),
  );
  const put = (term: Term): Term => (pure.length > 0 ? substitute(term, values) : term);
  const others = premises
    .filter((own) => !pure.includes(own))
    .map((own) => ({ ...own, left: put(own.left), right: put(own.right) }));
  return {
    sides: mapSides(sides, put),
    premises: others,
    notes: pure.map(({ text }) => ({ code: "pure", premise: text })),
  };
}

/**
 * Roots and inverses of x converge badly in a basis of levels. If they are all that a claim has besides powers of p,
 * both sides act on e^{kx} instead, with p = −iħ d/dx. The same goes for p and x = iħ d/dp.
 */
export function onWaveFunctions(sides: Sides): Sides {
  const parts = partsOf(...sides);
  const operators = variablesOf(sides).filter((own) => !isOfSort(own.kind, "scalar"));
  const axesOf = (term: Term): Axis[] => [
    ...new Set(partsOf(term).flatMap((part) => (part.op === "component" ? [part.axis] : []))),
  ];
  const isRough = (part: Term): boolean =>
    part.op === "function" || (part.op === "power" && (part.exponent.numerator < 0n || part.exponent.denominator > 1n));
  const [axis, other] = new Set(parts.filter(isRough).flatMap(axesOf));
  const components = parts.filter((part) => part.op === "component");
  if (
    !axis ||
    other ||
    operators.length > 1 ||
    operators[0]!.kind !== "canonical" ||
    parts.some(({ op }) => op === "trace")
  )
    return sides;
  const [hbar = number(1)] = components[0]!.args;
  const coordinate = newVariable(axis === "x" ? operators[0]!.name : operators[0]!.momentum!, "real");
  const x = variableTerm(coordinate);
  const asNumber = (term: Term): Term =>
    rewrite(term, (part, recurse) =>
      part.op === "component" ? x : reshaped(part, part.args.map(recurse), scalarShape),
    );
  const act = (term: Term, wave: Term): Term => {
    if (axesOf(term).every((own) => own === axis)) return product(asNumber(term), wave);
    if (term.op === "sum") return sum(...term.args.map((arg) => act(arg, wave)));
    if (term.op === "product") return term.args.reduceRight((value, factor) => act(factor, value), wave);
    if (term.op === "power" && term.exponent.numerator <= 4n)
      return upFrom(0, Number(term.exponent.numerator)).reduce((value) => act(term.args[0]!, value), wave);
    if (term.op !== "component") throw problem("construct-out-of-place", { operation: term.op });
    const slope = derivativeAlong((h) => substitute(wave, new Map([[coordinate, sum(x, h)]])));
    return product(number(axis === "x" ? -1 : 1), constant("i"), hbar, slope);
  };
  const wave = exp(product(variableTerm(newVariable("\\mathsf{k}", "real")), x));
  return ifMeaningful(() => mapSides(sides, (side) => act(side, wave))) ?? sides;
}

/**
 * A special case of a claim whose premises no finite matrices may meet, as with [A, B] = 1 or a|ψ⟩ = α|ψ⟩. Each operator
 * of those premises becomes u a + v a† + w on an oscillator, and each ket a coherent state.
 */
export function onOscillator(claim: Claim): Claim | undefined {
  const relations = claim.premises.filter(
    ({ relation, left, right }) => relation === "=" && ![left, right].every(({ shape }) => isScalar(shape)),
  );
  const tied = variablesOf(relations.flatMap(({ left, right }) => [left, right])).filter(isGeneric);
  const [factor, other] = new Set(tied.map((own) => own.factor));
  if (factor === undefined || other !== undefined) return undefined;
  const [declared, second] = claim.layout.factors.get(factor)!.systems;
  const system = tied.some(({ kind }) => kind === "ket") ? declared : newVariable("\\mathsf{a}", "boson", { factor });
  if (system?.kind !== "boson" || (system === declared && second)) return undefined;
  const a = variableTerm(system);
  const valueOf = ({ name, kind }: Variable): Term => {
    const scalar = (letter: string, own: "real" | "complex" = "complex"): Term =>
      variableTerm(newVariable(`${letter}_{${name}}`, own));
    if (kind === "ket")
      return makeTerm({ op: "basis", labels: [{ system, amplitude: 0 }] }, [scalar("z")], {
        rows: [factor],
        columns: [],
      });
    if (kind !== "operator" && kind !== "hermitian") throw problem("kind-beside-basis", { name, kind });
    const lowering = product(scalar("u"), a);
    return kind === "hermitian"
      ? sum(lowering, adjoint(lowering), scalar("w", "real"))
      : sum(lowering, product(scalar("v"), adjoint(a)), scalar("w"));
  };
  return ifMeaningful(() => {
    const values = new Map(tied.map((own) => [own, valueOf(own)]));
    const put = <Own extends { left: Term; right: Term }>(
      own: Own,
    ): Omit<Own, "left" | "right"> & { left: Term; right: Term } => ({
      ...own,
      left: substitute(own.left, values),
      right: substitute(own.right, values),
    });
    const instance: Case = { code: "on-oscillator", names: tied.map(({ name }) => name), mode: system.name };
    return closeClaim({ ...put(claim), premises: claim.premises.map(put), instance });
  });
}
