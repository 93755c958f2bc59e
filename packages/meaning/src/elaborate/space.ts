// Vectors in space: the Pauli vector, the components of a declared vector, cross products, and indices over x, y and z.
import {
  hasLetter,
  isAtom,
  noScript,
  scriptOf,
  stemToLatex,
  symbolsIn,
  symbolTree,
  withAccent,
  withoutAccent,
  type Name,
  type Script,
  type Tree,
} from "@qderive/syntax/internal";
import { problem } from "../problem.js";
import { Scope } from "../scope.js";
import { perCheck } from "../state.js";
import { array, difference, entry, integerOf, number, product, tabulate, variableTerm } from "../terms/build.js";
import { ketFactors } from "../terms/shape.js";
import { makeTerm, type Term } from "../terms/term.js";
import { hasComponents, newVariable, REAL, type Variable } from "../terms/variable.js";
import { INDEX_LETTERS, indexTerm, memberTerm } from "./families.js";
import { componentTerm, isVectorName, lookUp } from "./names.js";

const DIRECTIONS = ["x", "y", "z"] as const;
const componentsOfCheck = perCheck(() => new Map<Variable, Term[]>());

function componentsOf(vector: Variable): Term[] {
  const known = componentsOfCheck();
  const letter = vector.written ? stemToLatex({ ...vector.written, bold: false, accents: [] }) : vector.name;
  const label = vector.written?.index.text ? `${vector.written.index.text},` : "";
  // The algebra tells symbols apart by name, and another vector may have the same letter.
  const primes = "'".repeat(
    [...known.keys()].filter(({ written }) => written?.letter === vector.written?.letter).length,
  );
  const make = (axis: string): Term =>
    variableTerm(newVariable(`${letter}_{${label}${axis}}${primes}`, "real", { vector }));
  return known.get(vector) ?? known.set(vector, DIRECTIONS.map(make)).get(vector)!;
}

export function isColumn({ shape }: Term): boolean {
  return shape.array?.[1] === 1 || ketFactors(shape).includes(REAL);
}

/** A declared vector as the column of its three components. */
export function inSpace(term: Term): Term {
  if (term.op !== "variable" || term.variable.kind !== "vector") return term;
  return array(componentsOf(term.variable).map((own) => [own]));
}

function withoutVectorMarks(name: Name): Name {
  return { ...withoutAccent(name, "vec"), bold: false };
}

/** The three components of the qubit, the spin or the vector that has this letter. */
function tripleOf(stem: Name, scope: Scope): Term[] | undefined {
  const entry = lookUp(withoutVectorMarks(stem), scope);
  if (entry?.kind === "symbol" && hasComponents(entry.variable) && !entry.indices)
    return DIRECTIONS.map((axis) => componentTerm(entry.variable, axis));
  const spellings = [{ ...stem, bold: true }, withAccent(stem, "vec"), stem];
  const vector = spellings
    .map((own) => lookUp(own, scope))
    .find((own) => own?.kind === "symbol" && own.variable.kind === "vector");
  return vector?.kind === "symbol" ? componentsOf(vector.variable) : undefined;
}

function axisIndex(script: Script, scope: Scope): Term | undefined {
  const known = DIRECTIONS.findIndex((axis) => axis === script.text);
  return known >= 0 ? number(known + 1) : indexTerm(script, true, scope);
}

function along(index: Term, components: readonly Term[]): Term | undefined {
  const value = integerOf(index);
  return value === undefined
    ? makeTerm({ op: "axis" }, [index, ...components], components[0]!.shape)
    : components[value - 1];
}

function isLeviCivita(name: Name): boolean {
  return hasLetter(name, "\\epsilon", "\\varepsilon") && name.index.atoms.filter((atom) => atom !== ",").length === 3;
}

/** εᵢⱼₖ = (i − j)(j − k)(k − i)/2. */
function leviCivita(name: Name, scope: Scope): Term | undefined {
  const places = name.index.atoms.filter((atom) => atom !== ",").map((atom) => axisIndex(scriptOf(atom), scope));
  const [i, j, k] = places.map(
    (index) =>
      index &&
      along(
        index,
        [1, 2, 3].map((value) => number(value)),
      ),
  );
  return i && j && k && product(number(1, 2), difference(i, j), difference(j, k), difference(k, i));
}

/** 𝛔, σₖ, σ₁, nₓ or εᵢⱼₖ, where nothing else gives the name a meaning. */
export function spatialMeaning(name: Name, scope: Scope): Term | undefined {
  if (isLeviCivita(name)) return leviCivita(name, scope);
  if (isVectorName(name) && !isAtom(name.index, ...DIRECTIONS)) {
    const entry = lookUp(withoutVectorMarks(name), scope);
    const isSystem = entry?.kind === "symbol" && hasComponents(entry.variable);
    if (entry?.kind === "symbol" && entry.variable.kind === "vector" && !entry.indices)
      return scope.view.inSpace ? inSpace(variableTerm(entry.variable)) : variableTerm(entry.variable);
    if (isSystem)
      return array(
        DIRECTIONS.map((axis) => [memberTerm(componentTerm(entry.variable, axis), entry.variable, entry.indices)]),
      );
  }
  const components =
    name.index.atoms.length === 1
      ? tripleOf({ ...name, index: noScript }, scope.viewed({ hideInferred: true }))
      : undefined;
  const index = components && axisIndex(name.index, scope);
  return index && along(index, components);
}

export function crossProduct(a: Term, b: Term): Term {
  if (a.shape.array?.[0] !== 3 || b.shape.array?.[0] !== 3) throw problem("vector-in-two-forms");
  const term = (j: number, k: number): Term => product(entry(a, j % 3, 0), entry(b, k % 3, 0));
  return tabulate(3, 1, (k) => difference(term(k + 1, k + 2), term(k + 2, k + 1)));
}

/** Whether terms hold a vector of open size beside its own components. */
export function mixesForms(...terms: Term[]): boolean {
  const free = terms.flatMap((term) => [...term.free]);
  return free.some(({ vector }) => vector && free.includes(vector));
}

/** Einstein's convention, for an index of ε that stands in one more factor of its product and in no sum. */
export function withRepeatedAxesSummed(factors: readonly Tree[], scope: Scope): readonly Tree[] {
  const tensor = factors.find((own) => own.kind === "symbol" && isLeviCivita(own) && !lookUp(own, scope));
  const hasLetterAt = (letter: string, factor: Tree): boolean =>
    symbolsIn(factor).some(({ index }) => index.atoms.includes(letter));
  const letter = (tensor as Name | undefined)?.index.atoms.find(
    (own) =>
      INDEX_LETTERS.includes(own) &&
      !scope.indices.has(own) &&
      factors.filter((factor) => hasLetterAt(own, factor)).length === 2,
  );
  if (!letter) return factors;
  const { span } = tensor!;
  return [
    {
      kind: "big",
      operator: "\\sum",
      variable: symbolTree(letter, span),
      body: { kind: "product", factors, span },
      span,
    },
  ];
}
