// The generators of the operator algebra. Keys sort states first and exponentials last, which the normal form relies on.
import type { Atom } from "../scalar/atom.js";
import { context } from "../scalar/context.js";
import type { Scalar } from "../scalar/scalar.js";
import { COST } from "../scalar/work.js";
import type { Operator } from "./operator.js";

export type GenericKind = "operator" | "hermitian" | "unitary" | "projector" | "state" | "matrix" | "symmetric";

/** An oscillator, a fermion mode, a qubit or a spin. */
export type System =
  | { readonly kind: "boson" | "fermion" | "qubit" | "spin"; readonly name: string }
  /** [name, momentum] = i hbar. */
  | { readonly kind: "canonical"; readonly name: string; readonly momentum: string; readonly hbar: Scalar };

export type SystemState =
  | { readonly system: System; readonly level: number }
  | { readonly system: System; readonly amplitude: Scalar }
  /** The eigenstate of (e^{iθ}a + e^{−iθ}a†)/√2. */
  | { readonly system: System; readonly position: Scalar; readonly phase: Scalar };

type Form =
  | {
      readonly kind: "generic";
      readonly name: string;
      readonly is: GenericKind;
      readonly transposed: boolean;
      readonly conjugated: boolean;
      readonly inverted: boolean;
    }
  /** A unit ket, or a real vector. */
  | {
      readonly kind: "vector";
      readonly name: string;
      readonly real: boolean;
      readonly bra: boolean;
      readonly noise?: boolean;
    }
  /** a†^m a^n, x^m p^n, J₊^l J_z^m J₋^n, or the Pauli matrix number 1, 2 or 3. */
  | { readonly kind: "mode"; readonly system: System; readonly powers: readonly number[] }
  | { readonly kind: "basis"; readonly states: readonly SystemState[]; readonly bra: boolean }
  /** The Gaussian state of zero mean with ⟨a†a⟩ = number and ⟨aa⟩ = squeezing. */
  | {
      readonly kind: "gaussian";
      readonly name: string;
      readonly system: System;
      readonly number: Scalar;
      readonly squeezing: Scalar;
    }
  /** The explicit matrix with a single entry 1. */
  | {
      readonly kind: "unit";
      readonly row: number;
      readonly column: number;
      readonly rows: number;
      readonly columns: number;
    }
  | { readonly kind: "exp"; readonly argument: Operator }
  | { readonly kind: "inverse"; readonly argument: Operator }
  /** exp(generator) applied to a word, where the generator is a linear map written with a placeholder. */
  | { readonly kind: "flow"; readonly generator: Operator; readonly argument: Operator };

export type Letter = Form & { readonly key: string; readonly degree: number };
export type LetterOf<Kind extends Letter["kind"]> = Letter & { readonly kind: Kind };

export function systemKey(system: System): string {
  return `${system.name}:${system.kind}${system.kind === "canonical" ? system.momentum + system.hbar.key : ""}`;
}

function stateKey(state: SystemState): string {
  const label =
    "level" in state
      ? state.level
      : "amplitude" in state
        ? `α${state.amplitude.key}`
        : `x${state.position.key}θ${state.phase.key}`;
  return `${systemKey(state.system)}=${label}`;
}

function keyOf(form: Form): string {
  switch (form.kind) {
    case "generic":
      return `${form.is === "state" ? "a" : "g"}(${form.name}:${form.is}${Number(form.conjugated)}${Number(form.transposed)}${Number(form.inverted)})`;
    case "gaussian":
      return `a(${form.name} ${systemKey(form.system)} ${form.number.key} ${form.squeezing.key})`;
    case "vector":
      return `k(${form.name}${Number(form.real)}${Number(form.bra)})`;
    case "basis":
      return `k(${form.states.map(stateKey).join()}${Number(form.bra)})`;
    case "mode":
      return `m(${systemKey(form.system)} ${form.powers.toReversed().join()})`;
    case "unit":
      return `u(${form.row},${form.column},${form.rows},${form.columns})`;
    case "flow":
      return `f(${form.generator.key};${form.argument.key})`;
    default:
      return `${form.kind === "exp" ? "x" : "i"}(${form.argument.key})`;
  }
}

export function letter<Given extends Form>(form: Given): Given & Letter {
  const counted = form.kind === "mode" && form.system.kind !== "qubit";
  const key = keyOf(form);
  context.spend(COST.letter + COST.character * key.length);
  return { ...form, key, degree: counted ? form.powers.reduce((a, b) => a + b) : 1 } as Given & Letter;
}

/** A generic letter, with the flags that its kind makes redundant taken out. */
export function generic(
  name: string,
  is: GenericKind,
  flags: { transposed?: boolean; conjugated?: boolean; inverted?: boolean } = {},
): LetterOf<"generic"> {
  let { transposed = false, conjugated = false, inverted = false } = flags;
  if (is === "unitary" && inverted) [transposed, conjugated, inverted] = [!transposed, !conjugated, false];
  if (is === "hermitian" || is === "projector" || is === "state")
    [transposed, conjugated] = [transposed !== conjugated, false];
  if (is === "matrix" || is === "symmetric") [transposed, conjugated] = [transposed && is === "matrix", false];
  return letter({ kind: "generic", name, is, transposed, conjugated, inverted });
}

export function isBra(candidate: Letter): boolean {
  return "bra" in candidate && candidate.bra;
}

export function isKet(candidate: Letter): boolean {
  return "bra" in candidate && !candidate.bra;
}

export function isState(candidate: Letter): boolean {
  return (
    candidate.kind === "gaussian" || (candidate.kind === "generic" && candidate.is === "state" && !candidate.inverted)
  );
}

/** The scalar symbols inside a letter. */
export function symbolsOf(inner: Letter): Atom[] {
  switch (inner.kind) {
    case "basis":
      return inner.states.flatMap((state) =>
        "level" in state
          ? []
          : "amplitude" in state
            ? state.amplitude.symbols
            : [...state.position.symbols, ...state.phase.symbols],
      );
    case "gaussian":
      return [...inner.number.symbols, ...inner.squeezing.symbols];
    case "flow":
      return [...inner.generator.symbols, ...inner.argument.symbols];
    case "exp":
    case "inverse":
      return inner.argument.symbols;
    default:
      return [];
  }
}

export function lettersKey(letters: readonly Letter[]): string {
  context.spend(COST.visit * letters.length);
  let key = "";
  for (const one of letters) key += one.key;
  return key;
}

export function degreeOf(letters: readonly Letter[]): number {
  return letters.reduce((total, { degree }) => total + degree, 0);
}

/** A well-order: by degree, then by length, then by key. */
export function compareLetters(a: readonly Letter[], b: readonly Letter[]): number {
  const [first, second] = [lettersKey(a), lettersKey(b)];
  return degreeOf(a) - degreeOf(b) || a.length - b.length || Number(first > second) - Number(first < second);
}
