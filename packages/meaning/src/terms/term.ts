// A term is a formula with its names resolved and its shapes checked. No algebra has been done on it.
import type { PrimitiveFunction } from "@qderive/syntax/internal";
import type { Ambiguity } from "../claim/remarks.js";
import { problem } from "../problem.js";
import { perCheck, spend } from "../state.js";
import { isNoise, isOfSort, newId, step, type Variable } from "./variable.js";

/** A ket has a factor in `rows` only, a bra in `columns` only, and an operator in both. On any other it is the identity. */
export interface Shape {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** The size of an explicit matrix. */
  readonly array?: readonly [rows: number, columns: number];
}

export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export type Axis = "x" | "y" | "z" | "+" | "-";
export type StateLabel = { readonly system: Variable } & (
  | { readonly level: number }
  | { readonly count: number }
  | { readonly amplitude: number }
  | { readonly position: number; readonly phase: number }
);

/** What a term does with its `args`, as far as the judges know it. */
export type CoreOperation =
  | { readonly op: "number"; readonly value: Fraction }
  | { readonly op: "i" | "pi" | "infinity" | "sum" | "product" | "exp" | "adjoint" }
  | { readonly op: "function"; readonly name: PrimitiveFunction }
  | { readonly op: "variable"; readonly variable: Variable }
  /** A component of a qubit or a spin; or of a canonical pair, x or p (as "y"), with ħ as the argument. */
  | { readonly op: "component"; readonly variable: Variable; readonly axis: Axis }
  /** A basis ket. Its labels hold indices into `args`, but for a `level`; a `count` is a level that is calculated. */
  | { readonly op: "basis"; readonly labels: readonly StateLabel[] }
  | { readonly op: "power"; readonly exponent: Fraction }
  | { readonly op: "transpose"; readonly factors: readonly string[] }
  /** `systems` are the declared finite systems, which the trace runs over whether the formula names them or not. */
  | { readonly op: "trace"; readonly factors: readonly string[]; readonly systems: readonly Variable[] }
  | { readonly op: "move"; readonly from: readonly string[]; readonly to: readonly string[] }
  /** An explicit matrix, its entries row by row. */
  | { readonly op: "array" }
  | { readonly op: "entry"; readonly row: number; readonly column: number }
  /** The step average of the first argument. The others are the rates of `counters`. */
  | { readonly op: "average"; readonly counters: readonly Variable[] }
  /** d/d(bound) at 0. */
  | { readonly op: "derivative"; readonly bound: Variable }
  /** Body and target; a side of 0 means both. */
  | { readonly op: "limit"; readonly bound: Variable; readonly side: 1 | -1 | 0 }
  /** Body and the two ends. */
  | { readonly op: "integral"; readonly bound: Variable }
  /** exp(L) X, where the first argument is L applied to `bound`, and the second is X. */
  | { readonly op: "flow"; readonly bound: Variable }
  /** L⁻¹X, in the same way. */
  | { readonly op: "resolvent"; readonly bound: Variable }
  /** A base and an exponent, or the argument of a factorial. Exponent and argument are whole. */
  | { readonly op: "raised" | "factorial" }
  /** Body and the two ends of a sum over the whole numbers. */
  | { readonly op: "summation"; readonly bound: Variable }
  /** The stabilising X with AᵀX + XA + Q − XGX = 0, from A, G and Q. */
  | { readonly op: "riccati" };

/** What only serves while a formula is read. `claim/` replaces each of these by core operations. */
export type SurfaceOperation =
  /** A sum, or a product, over `bound`: the body, and the two ends if it has any. */
  | { readonly op: "series"; readonly bound: Variable; readonly multiplies: boolean }
  /** ∫ kernel d(noise) over `bound`: the kernel, and the two ends. */
  | { readonly op: "ito"; readonly bound: Variable; readonly noise: Variable }
  /** In an open reading: the drift of an unknown or its coefficient of one noise; a mean; a transform at a frequency. */
  | { readonly op: "rate"; readonly noise: Variable | undefined }
  | { readonly op: "mean"; readonly label: string }
  | { readonly op: "transformed" }
  /** In an open reading: what is done to a symbol only once the unknowns in the body are written out. A target may follow. */
  | {
      readonly op: "deferred";
      readonly variable: Variable;
      readonly action: "derivative" | "conjugate-derivative" | "value" | "limit";
    }
  /** Functions of whole numbers that wait for their values. */
  | { readonly op: "binomial" | "double-factorial" }
  /** |j, m⟩ of a spin. */
  | { readonly op: "spin-ket"; readonly variable: Variable }
  /** One of the x, y and z components, by an index from 1 to 3: the index, and the three. */
  | { readonly op: "axis" }
  /** A term about an unnamed member of a family, and the indices that name it. */
  | { readonly op: "member" }
  /** 1 if two indices are equal, or if the first is the smaller, and otherwise 0. */
  | { readonly op: "kronecker" | "before" }
  /** The ket of a basis that an index names. */
  | { readonly op: "level"; readonly variable: Variable }
  /** A function about which nothing is known: a symbol, and its arguments. */
  | { readonly op: "applied"; readonly text: string }
  /** A defined scalar, which can still be substituted for by name. */
  | { readonly op: "named"; readonly variable: Variable }
  /** A continuum mode at a frequency, and then the number, squeezing, amplitude and centre of its state. */
  | { readonly op: "field"; readonly variable: Variable }
  | { readonly op: "delta" }
  /** The mean of continuum modes, or the commutator of two. */
  | { readonly op: "contraction"; readonly mean: boolean }
  /** A symbol written with a time, or with another scalar argument: the symbol, and that argument. */
  | { readonly op: "timed" }
  /** A factor of a Stratonovich product. Dynamics may hold one, so it waits until all of them are known. */
  | { readonly op: "midpoint" }
  /** The usual reading of an ambiguous formula, and the others. */
  | { readonly op: "either"; readonly note: Ambiguity }
  /** An integral written without ends, and the symbol that it runs over. */
  | { readonly op: "endless" }
  /** The change over one step, which is known to first order only. */
  | { readonly op: "change" }
  /** The average over whole trajectories. */
  | { readonly op: "ensemble"; readonly random: readonly Variable[] }
  /** O(·), or o(·) if little. It is `inherited` when it came in through a definition. */
  | { readonly op: "remainder"; readonly little: boolean; readonly inherited: boolean };

export type Operation = CoreOperation | SurfaceOperation;

interface Structure {
  readonly id: number;
  readonly operation: Operation;
  readonly shape: Shape;
  readonly free: ReadonlySet<Variable>;
  readonly depth: number;
}

/** A surface term: what a formula means as it is read. */
export type Term = Operation & Structure & { readonly args: readonly Term[] };
export type TermOf<Op extends Term["op"]> = Term & { readonly op: Op };
export type SymbolTerm = Term & { readonly variable: Variable };

/** A term that holds core operations only. `toCore` is the one way to get one. */
export type CoreTerm = CoreOperation & Structure & { readonly args: readonly CoreTerm[] };
export type CoreTermOf<Op extends CoreTerm["op"]> = CoreTerm & { readonly op: Op };

/** The terms made so far, and the keys of those that a search will drop. */
const table = perCheck(() => ({ terms: new Map<string, Term>(), scratch: undefined as string[] | undefined }));

/** Runs a search whose terms nothing keeps, and lets them be collected. */
export function withScratchTerms<Result>(search: () => Result): Result {
  const own = table();
  const outer = own.scratch;
  const keys: string[] = (own.scratch = []);
  try {
    return search();
  } finally {
    for (const key of keys) own.terms.delete(key);
    own.scratch = outer;
  }
}

const DEEPEST_TERM = 600;
const WORK_PER_TERM = 3;

function briefly(_: string, value: unknown): unknown {
  return typeof value === "bigint"
    ? `${value}`
    : typeof value === "object" && value && "id" in value
      ? value.id
      : value;
}

/** Equal terms are the same object, so a judge evaluates each once. */
export function makeTerm(operation: Operation, args: readonly Term[], shape: Shape): Term {
  let details = "";
  for (const value of Object.values(operation) as unknown[])
    details += `${typeof value === "object" ? ("id" in value! ? value.id : JSON.stringify(value, briefly)) : value}|`;
  const key = `${details}${args.map(({ id }) => id).join()}`;
  const { terms, scratch } = table();
  spend(WORK_PER_TERM);
  let term = terms.get(key);
  if (!term) {
    const depth = 1 + args.reduce((deepest, arg) => Math.max(deepest, arg.depth), 0);
    if (depth > DEEPEST_TERM) throw problem("definitions-too-deep", { limit: DEEPEST_TERM });
    term = { ...operation, id: newId(), operation, args, shape, depth, free: freeVariables(operation, args) };
    terms.set(key, term);
    scratch?.push(key);
  }
  return term;
}

function freeVariables(operation: Operation, args: readonly Term[]): Set<Variable> {
  const free = new Set(args.flatMap((arg) => [...arg.free]));
  if ("variable" in operation) free.add(operation.variable);
  if ("bound" in operation) free.delete(operation.bound);
  if (operation.op === "basis") for (const { system } of operation.labels) free.add(system);
  if (operation.op === "average" && holdsIncrement(args[0]!)) {
    for (const variable of free) if (isNoise(variable)) free.delete(variable);
    free.add(step);
  }
  return free;
}

export function withArgs(term: Term, args: readonly Term[]): Term {
  return args.every((arg, at) => arg === term.args[at]) ? term : makeTerm(term.operation, args, term.shape);
}

export function withVariable(term: Term, variable: Variable): Term {
  return makeTerm({ ...term.operation, variable } as Operation, term.args, term.shape);
}

/** The same operation on arguments of other shapes. */
export function reshaped(term: Term, args: readonly Term[], shape: Shape): Term {
  return makeTerm(term.operation, args, shape);
}

export function holdsIncrement({ free }: Term): boolean {
  for (const { kind } of free) if (isOfSort(kind, "increment")) return true;
  return false;
}

export function holdsNoise({ free }: Term): boolean {
  return [...free].some(isNoise);
}
