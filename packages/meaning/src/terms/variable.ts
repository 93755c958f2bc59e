// The symbols that terms are made of.
import { kinds, plainName, type Kind, type KindEntry, type KindOfSort, type Name } from "@qderive/syntax/internal";
import { perCheck } from "../state.js";
import type { Term } from "./term.js";

/** Besides the kinds that can be declared: dt, a name that stands for a term, and the index of a sum. */
const ownKinds = {
  step: { sort: "increment", clauses: [] },
  alias: { sort: "placeholder" },
  index: { sort: "placeholder" },
} as const;

export type VariableKind = Kind | keyof typeof ownKinds;
type Traits = Omit<KindEntry, "sort" | "clauses"> & { readonly sort: KindEntry["sort"] | "placeholder" };
const traits: Readonly<Record<VariableKind, Traits>> = { ...kinds, ...ownKinds };

/** The symbols that differ only in the indices of one script. */
export interface Family {
  readonly id: number;
  /** As declared, and with its indices blanked out. */
  readonly name: Name;
  readonly key: Name;
  readonly slot: "index" | "label";
  readonly letters: readonly string[];
  /** Whether its letters are the usual indices, i to n. Other letters are indices only inside a sum over them. */
  readonly open: boolean;
  readonly members: Map<string, Variable>;
}

/** How the kind of a symbol was found, where no directive gave it. The judges never look at this. */
export interface Inference {
  /** The directive that would declare it so. */
  readonly directive: string;
  /** The most special kind that the document gives evidence for. Whatever goes beyond it is a guess. */
  readonly evident: VariableKind;
  /** Set where the document states another convention for it, so that a step which fails need be no slip. */
  readonly contested?: boolean;
  /** Whether the document gives it arguments or takes its derivative, so that it may not be a constant. */
  readonly varying: boolean;
  /** Whether it is written with a time, a dot or a differential. */
  readonly moving?: boolean;
  /** What a bracket after it is taken to be the argument of. */
  readonly takes: "nothing" | "scalars" | "anything";
  /** Whether its script is an index. Otherwise ω_m and ω_l are just two symbols. */
  readonly family?: boolean;
}

export interface Variable {
  readonly id: number;
  /** LaTeX, for print. The algebra tells symbols apart by it. */
  readonly name: string;
  /** The name in the document that it comes from. */
  readonly written?: Name;
  readonly kind: VariableKind;
  /** The tensor factor that it acts on. */
  readonly factor: string;
  /** Set for the variable of an integral, a limit, a derivative or a sum. */
  readonly bound?: boolean;
  /** Set for a part of something that moves in time, where no document names it. */
  readonly moves?: boolean;
  readonly family?: Family;
  /** Set for the member of a family whose indices have no values yet. */
  readonly unnamed?: boolean;
  /** Cleared once a directive confirms the kind. */
  inferred?: Inference;
  /** Of a component of a vector in space: that vector. */
  readonly vector?: Variable;
  /** Of a canonical pair: the name of p. */
  readonly momentum?: string;
  /** Of a real symbol that labels the eigenstates of a quadrature. */
  readonly quadrature?: { readonly system: Variable; readonly phase: Term };
}

/** The tensor factor of operators that were put on no other. */
export const MAIN = "";
/** The factor of real matrices of unstated size. */
export const REAL = "ℝ";
/** The factor of all continuum modes. */
export const CONTINUUM = "∞";

/** The copy of a factor that stands at one position of A ⊗ B, counted from 1. */
export function placedFactor(factor: string, position: number | string): string {
  return `#${position}${factor}`;
}

export function isPlaced(factor: string): boolean {
  return factor.startsWith("#");
}

/** The factor that a position in A ⊗ B is a copy of. */
export function baseFactor(factor: string): string {
  return factor.replace(/^#\d+/, "");
}

const counter = perCheck(() => ({ next: 1 }));

/** Rises in the order in which things are made. */
export function newId(): number {
  return counter().next++;
}

export function newVariable(name: string, kind: VariableKind, details: Partial<Variable> = {}): Variable {
  return { factor: MAIN, ...details, id: newId(), name, kind };
}

export function newFamily(details: Omit<Family, "id" | "members">): Family {
  return { ...details, id: newId(), members: new Map() };
}

/** A variable that an integral, a limit, a derivative or a sum binds. */
export function boundVariable(kind: "real" | "positive" | "integer" = "real"): Variable {
  return newVariable(`#${newId()}`, kind, { bound: true });
}

/** The time step, dt. */
export const step: Variable = {
  id: 0,
  name: "dt",
  written: { ...plainName("t"), differential: true },
  kind: "step",
  factor: MAIN,
};

export function traitsOf({ kind }: Pick<Variable, "kind">): Traits {
  return traits[kind];
}

export function isOfSort<Sort extends KindEntry["sort"]>(kind: VariableKind, sort: Sort): kind is KindOfSort<Sort> {
  return traits[kind].sort === sort;
}

/** An operator or a vector of any dimension. */
export function isGeneric({ kind }: Variable): boolean {
  return isOfSort(kind, "operator") || isOfSort(kind, "vector");
}

export function isOscillator(variable: Variable): boolean {
  return traitsOf(variable).levels === "infinitely many";
}

/** Whether its name needs one of the subscripts x, y, z, + and −. */
export function hasComponents(variable: Variable): boolean {
  return traitsOf(variable).names === "components";
}

export function isNoise({ kind }: Variable): boolean {
  return kind === "wiener" || kind === "poisson";
}

export function isState({ kind }: Variable): boolean {
  return kind === "state" || kind === "ket";
}

export function isRealScalar({ kind }: Variable): boolean {
  return isOfSort(kind, "scalar") && kind !== "complex";
}

/** LaTeX for a symbol as a formula has it. */
export function spelling({ kind, name }: Variable): string {
  return kind === "ket" ? `|${name}\\rangle` : name;
}
