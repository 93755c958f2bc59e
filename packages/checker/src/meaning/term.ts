// A formula with its names resolved. This is all that the two judges share: no algebra has been done on it.
import type { Name, Span } from "@qderive/syntax/internal";

/** What a declaration could supply: a symbol, or any state. */
export type Missing = { readonly name: Name; readonly ket?: boolean; readonly running?: readonly string[] } | "state";

/** A formula was read but cannot be given a value: a symbol is undeclared, shapes do not fit, a construct is unsupported. */
export class MeaningError extends Error {
  override readonly name = "MeaningError";
  missing?: Missing;
  /** Set where an explicit matrix meets an operator. */
  mixed?: boolean;

  constructor(
    message: string,
    public span?: Span,
  ) {
    super(message);
  }
}

export const scalarKinds = ["real", "positive", "nonnegative", "complex"] as const;
export const genericKinds = ["operator", "hermitian", "unitary", "projector", "state", "matrix", "symmetric"] as const;
export const systemKinds = ["boson", "fermion", "canonical", "qubit", "spin"] as const;
export const incrementKinds = ["step", "wiener", "poisson"] as const;
export type VariableKind =
  | (typeof scalarKinds | typeof genericKinds | typeof systemKinds | typeof incrementKinds)[number]
  | "ket"
  | "vector"
  | "alias"
  | "index"
  | "field";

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

/** How the kind of a symbol was found, where no directive gave it. */
export interface Inference {
  /** The directive that would declare it so. */
  readonly directive: string;
  /** The most special kind that the document gives evidence for. Whatever goes beyond it is a guess. */
  readonly evident: VariableKind;
  /** Whether the document gives it arguments or takes its derivative, so that it may not be a constant. */
  readonly varying: boolean;
  /** Whether it is written with a time, a dot or a differential. */
  readonly moving?: boolean;
  /** What a bracket after it is taken to be the argument of: nothing, scalars, or anything. */
  readonly takes: "nothing" | "scalars" | "anything";
  /** Whether its script is an index. Otherwise ω_m and ω_l are just two symbols. */
  readonly family?: boolean;
}

export interface Variable {
  readonly id: number;
  /** LaTeX. */
  readonly name: string;
  readonly kind: VariableKind;
  readonly factor: string;
  /** Set for the variable of an integral, a limit or a derivative. */
  readonly bound?: boolean;
  readonly family?: Family;
  /** Cleared once a directive confirms the kind. */
  inferred?: Inference;
  /** Of a canonical pair: the name of p. */
  readonly momentum?: string;
  /** Of a real symbol that labels the eigenstates of a quadrature. */
  readonly quadrature?: { readonly system: Variable; readonly phase: Term };
}

export function isOneOf<Kind extends string>(kinds: readonly Kind[], kind: string): kind is Kind {
  return (kinds as readonly string[]).includes(kind);
}

/** The tensor factor of operators that were put on no other. */
export const MAIN = "";
/** The factor of real matrices of unstated size. */
export const REAL = "ℝ";

/** The factor of all continuum modes. */
export const CONTINUUM = "∞";

/** The factor that a position in A ⊗ B is a copy of. */
export function baseFactor(factor: string): string {
  return factor.replace(/^#\d+/, "");
}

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
  { readonly level: number } | { readonly amplitude: number } | { readonly position: number; readonly phase: number }
);

/** What a term does with its `args`. */
export type Operation =
  | { readonly op: "number"; readonly value: Fraction }
  | { readonly op: "i" | "pi" | "infinity" | "sum" | "product" | "exp" | "log" | "arctan" | "adjoint" }
  | { readonly op: "variable"; readonly variable: Variable }
  /** A component of a qubit or a spin; or of a canonical pair, x or p (as "y"), with ħ as the argument. */
  | { readonly op: "component"; readonly variable: Variable; readonly axis: Axis }
  /** A basis ket. Its labels hold indices into `args`. */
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
  /** The stabilising X with AᵀX + XA + Q − XGX = 0, from A, G and Q. */
  | { readonly op: "riccati" }
  // The rest are gone by the time a claim reaches the judges.
  /** A sum over `bound`: the body, and the two ends if it has any. */
  | { readonly op: "series"; readonly bound: Variable }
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
  /** A symbol written with a time: the symbol, and that time. */
  | { readonly op: "timed" }
  /** The usual reading of an ambiguous formula, and another. */
  | { readonly op: "either"; readonly note: string }
  /** An integral written without ends, and the symbol that it runs over. */
  | { readonly op: "endless" }
  /** The change over one step, which is known to first order only. */
  | { readonly op: "change" }
  /** The average over whole trajectories. */
  | { readonly op: "ensemble"; readonly random: readonly Variable[] }
  /** O(·), or o(·) if little. It is `inherited` when it came in through a definition. */
  | { readonly op: "remainder"; readonly little: boolean; readonly inherited: boolean };

export type Term = Operation & {
  readonly id: number;
  readonly args: readonly Term[];
  readonly shape: Shape;
  readonly free: ReadonlySet<Variable>;
  readonly depth: number;
};
export type TermOf<Op extends Term["op"]> = Term & { readonly op: Op };

let nextId = 0;
let interned = new Map<string, Term>();

/** Stops sharing with the terms made so far, so that they can be collected. */
export function forgetTerms(): void {
  interned = new Map();
}

let scratch: string[] | undefined;

/** Runs a search whose terms nothing keeps, and lets them be collected. */
export function withScratchTerms<Result>(search: () => Result): Result {
  const keys: string[] = (scratch = []);
  try {
    return search();
  } finally {
    for (const key of keys) interned.delete(key);
    scratch = undefined;
  }
}

export function newVariable(name: string, kind: VariableKind, details: Partial<Variable> = {}): Variable {
  return { factor: MAIN, ...details, id: nextId++, name, kind };
}

/** A real variable that an integral, a limit or a derivative binds. */
export function boundVariable(): Variable {
  return newVariable(`#${nextId}`, "real", { bound: true });
}

/** The time step, dt. */
export const step = newVariable("dt", "step");

export const deepestTerm = 600;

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
  let term = interned.get(key);
  if (!term) {
    const depth = 1 + args.reduce((deepest, arg) => Math.max(deepest, arg.depth), 0);
    if (depth > deepestTerm) throw new MeaningError(`definitions nest deeper than the limit of ${deepestTerm}`);
    term = { ...operation, id: nextId++, args, shape, depth, free: freeVariables(operation, args) };
    interned.set(key, term);
    scratch?.push(key);
    operations.set(term, operation);
  }
  return term;
}

const operations = new WeakMap<Term, Operation>();

function freeVariables(operation: Operation, args: readonly Term[]): Set<Variable> {
  const free = new Set(args.flatMap((arg) => [...arg.free]));
  if ("variable" in operation) free.add(operation.variable);
  if ("bound" in operation) free.delete(operation.bound);
  if (operation.op === "basis") for (const { system } of operation.labels) free.add(system);
  if (operation.op === "average" && holdsIncrement(args[0]!)) {
    for (const variable of free) if (variable.kind === "wiener" || variable.kind === "poisson") free.delete(variable);
    free.add(step);
  }
  return free;
}

export function withArgs(term: Term, args: readonly Term[]): Term {
  return args.every((arg, at) => arg === term.args[at]) ? term : makeTerm(operations.get(term)!, args, term.shape);
}

export function withVariable(term: Term, variable: Variable): Term {
  return makeTerm({ ...operations.get(term)!, variable } as Operation, term.args, term.shape);
}

/** The same operation on arguments of other shapes. */
export function reshaped(term: Term, args: readonly Term[], shape: Shape): Term {
  return makeTerm(operations.get(term)!, args, shape);
}

export function newFamily(details: Omit<Family, "id" | "members">): Family {
  return { ...details, id: nextId++, members: new Map() };
}

/** A function of terms that is computed once for each. */
export function memoised<Value>(
  compute: (term: Term, recurse: (inner: Term) => Value) => Value,
): (term: Term) => Value {
  const known = new Map<Term, Value>();
  const recurse = (term: Term): Value => {
    if (!known.has(term)) known.set(term, compute(term, recurse));
    return known.get(term)!;
  };
  return recurse;
}

/** Rebuilds a term, taking what `replace` gives wherever it gives something. */
export function rewrite(term: Term, replace: (part: Term, recurse: (inner: Term) => Term) => Term | undefined): Term {
  return memoised<Term>((part, recurse) => replace(part, recurse) ?? withArgs(part, part.args.map(recurse)))(term);
}

export function substitute(term: Term, values: ReadonlyMap<Variable, Term>): Term {
  const families = [...values.keys()].flatMap(({ family }) => family ?? []);
  if (
    families.length > 0 &&
    [...term.free].some(({ family, name }) => families.includes(family!) && name.includes("#"))
  )
    throw new MeaningError("one member of a family is varied inside a sum over them all");
  return rewrite(term, (part, recurse) => {
    if (![...values.keys()].some((variable) => part.free.has(variable))) return part;
    if ((part.op === "variable" || part.op === "named") && values.has(part.variable)) return values.get(part.variable);
    const [symbol] = part.args;
    return part.op === "timed" &&
      symbol?.op === "variable" &&
      values.has(symbol.variable) &&
      part.args[1]!.op === "variable"
      ? recurse(symbol)
      : undefined;
  });
}

/** Every distinct part of the terms. */
export function partsOf(...terms: readonly Term[]): Term[] {
  const seen = new Set<Term>(terms);
  for (const term of seen) for (const arg of term.args) seen.add(arg);
  return [...seen];
}

export function holdsIncrement({ free }: Term): boolean {
  return [...free].some(({ kind }) => isOneOf(incrementKinds, kind));
}
