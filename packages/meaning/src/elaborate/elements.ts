// Bases: their kets, the matrix elements of operators, and explicit matrices that stand for operators.
import {
  entriesOf,
  formulaOf,
  nameToLatex,
  noScript,
  toLatex,
  type Name,
  type Script,
  type Tree,
} from "@qderive/syntax/internal";
import { isTerm, type Basis, type Scope } from "../scope.js";
import { adjoint, either, integerOf, product, sum } from "../terms/build.js";
import { isScalar, isSquare } from "../terms/shape.js";
import { makeTerm, type Term } from "../terms/term.js";
import { hasComponents, traitsOf, type Variable } from "../terms/variable.js";
import { indexTerm } from "./families.js";
import { ketTerm } from "./kets.js";
import { entryMeaning, lookUp } from "./names.js";

export function levelKet(system: Variable, level: number): Term {
  return makeTerm({ op: "basis", labels: [{ system, level }] }, [], { rows: [system.factor], columns: [] });
}

/** The first label of a qubit's basis has σz = +1, which is its level 1. */
function ketAt({ system }: Basis, position: number): Term {
  return levelKet(system, system.kind === "qubit" ? 1 - position : position);
}

/** The ket of a declared basis that has this label. */
export function labelledKet(label: Tree, factor: string | undefined, scope: Scope): Term | undefined {
  for (const basis of scope.facts.bases.toReversed()) {
    const { system, labels } = basis;
    if (factor !== undefined && system.factor !== factor) continue;
    const running = label.kind === "symbol" ? scope.indices.get(nameToLatex(label)) : undefined;
    const position = labels?.indexOf(running ? `${integerOf(running)}` : toLatex(label)) ?? -1;
    if (position >= 0) return ketAt(basis, position);
    const index = running ?? (labels || label.kind !== "symbol" ? undefined : indexTerm(label, true, scope));
    if (index && integerOf(index) === undefined && system.kind !== "qubit")
      return makeTerm({ op: "level", variable: system }, [index], { rows: [system.factor], columns: [] });
  }
  return undefined;
}

/** ⟨j|A|k⟩, for the subscript jk. */
export function matrixElement(operator: Term, index: Script, scope: Scope): Term | undefined {
  const labels = entriesOf(index).map(formulaOf);
  const [factor, other] = operator.shape.rows;
  if (labels.length !== 2 || factor === undefined || other !== undefined || !isSquare(operator.shape)) return undefined;
  const systems = scope.facts.declared.filter(
    ({ variable }) => variable.factor === factor && traitsOf(variable).numbered && !variable.inferred,
  );
  const isLevel = (label: Tree): boolean =>
    systems.length === 1 && (systems[0]!.variable.kind === "qubit" ? /^[01eg]$/ : /^\d$/).test(toLatex(label));
  const [row, column] = labels.map(
    (label) =>
      label &&
      (labelledKet(label, factor, scope) ??
        (isLevel(label)
          ? ketTerm({ kind: "ket", labels: [label], index: noScript, span: label.span }, scope)
          : undefined)),
  );
  return row && column && product(adjoint(row), operator, column);
}

/** ρ_{jk}, for a declared or defined operator ρ. */
export function elementNamed(name: Name, scope: Scope): Term | undefined {
  const whole = { ...name, index: noScript };
  const entry = entriesOf(name.index).length === 2 ? lookUp(whole, scope) : undefined;
  if (entry?.kind !== "value" && (entry?.kind !== "symbol" || hasComponents(entry.variable))) return undefined;
  const meaning = entryMeaning(entry, whole);
  return isTerm(meaning) ? matrixElement(meaning, name.index, scope) : undefined;
}

/** An explicit matrix or column as the operator or ket with those elements, in the last basis or qubit of its size. */
export function asOperator(rows: readonly (readonly Term[])[], scope: Scope): Term | undefined {
  const [height, width] = [rows.length, rows[0]!.length];
  if (!rows.flat().every(({ shape }) => isScalar(shape)) || (width !== height && width !== 1)) return undefined;
  const build = (ket: (position: number) => Term): Term =>
    sum(
      ...rows.flatMap((row, j) => row.map((cell, k) => product(cell, ket(j), ...(width > 1 ? [adjoint(ket(k))] : [])))),
    );
  const basis = scope.facts.bases.findLast(({ labels }) => labels?.length === height);
  if (basis) return build((position) => ketAt(basis, position));
  const [qubit, other] = scope.facts.declared.filter(({ variable }) => variable.kind === "qubit");
  if (!qubit || other || height !== 2) return undefined;
  const upperFirst = build((position) => levelKet(qubit.variable, 1 - position));
  return either("first-row-is-upper", upperFirst, () => build((position) => levelKet(qubit.variable, position)));
}
