import type { PrimitiveFunction } from "@qderive/syntax/internal";
import { context } from "./context.js";
import type { Polynomial } from "./polynomial.js";
import type { Scalar } from "./scalar.js";
import { COST } from "./work.js";

export type Domain = "positive" | "nonnegative" | "real" | "complex";

export type Substitution = ReadonlyMap<Atom, Scalar>;

/** What a generator of the scalars is. */
export type AtomForm =
  | { readonly kind: "symbol"; readonly name: string; readonly conjugated: boolean }
  /** Its power e stands for base^e, with 0 < e < 1. */
  | { readonly kind: "root"; readonly base: Polynomial }
  /** Its power c stands for exp(c · argument). */
  | { readonly kind: "exp"; readonly argument: Scalar }
  /** A function of the table in `primitives.ts`, at an argument inside its domain. */
  | { readonly kind: "function"; readonly name: PrimitiveFunction; readonly argument: Scalar }
  /** A trace or a matrix element, which the operator layer can recompute. */
  | {
      readonly kind: "opaque";
      /** Whether no relation among such atoms is missing from the algebra. */
      readonly independent: boolean;
      latex(): string;
      conjugate(): Scalar;
      derivative(symbol: Atom): Scalar;
      substitute(values: Substitution): Scalar;
    };

/** A commuting generator. Within one calculation, equal atoms are the same object. */
export type Atom = AtomForm & {
  readonly id: number;
  readonly key: string;
  readonly domain: Domain;
  /** The symbols that its value depends on. */
  readonly symbols: ReadonlySet<Atom>;
};

export function internAtom(name: string, domain: Domain, form: AtomForm, inside: Iterable<Atom> = []): Atom {
  const key = `${form.kind} ${name} ${domain}`;
  context.spend(COST.memo + COST.character * key.length);
  const { atoms } = context;
  let atom = atoms.get(key);
  if (!atom) {
    const symbols = new Set(inside);
    atoms.set(key, (atom = { ...form, id: atoms.size, key, domain, symbols }));
    if (form.kind === "symbol") symbols.add(atom);
  }
  return atom;
}

export function symbolAtom(name: string, domain: Domain, conjugated = false): Atom {
  return internAtom(conjugated ? `${name}*` : name, domain, { kind: "symbol", name, conjugated });
}

export function isNonnegative({ domain }: Atom): boolean {
  return domain === "positive" || domain === "nonnegative";
}
