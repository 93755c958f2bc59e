// The kinds that a symbol can be declared as. docs/extending.md shows how to add one.

export interface KindEntry {
  /**
   * An operator or a vector is generic: it has any dimension, and no rule but that of its kind.
   * A system brings its own operators and their algebra.
   */
  readonly sort: "scalar" | "operator" | "vector" | "system" | "increment" | "field";
  /** The words that may follow the names in its directive. `in` names a tensor factor. */
  readonly clauses: readonly string[];
  /** It has real entries, and acts on no quantum system. */
  readonly classical?: boolean;
  /** A positive multiple of it has the same kind, so it can be a small quantity. */
  readonly scalable?: boolean;
  /** Of a system: its name is its lowering operator, or needs a subscript x, y, z, + or −. */
  readonly names?: "lowering" | "components";
  /** Of a system: how many levels it has. */
  readonly levels?: number | "any finite number" | "infinitely many";
  /** Of a system: a ket can be labelled by its level. */
  readonly numbered?: boolean;
}

export const kinds = {
  real: { sort: "scalar", clauses: [], scalable: true },
  positive: { sort: "scalar", clauses: [], scalable: true },
  nonnegative: { sort: "scalar", clauses: [], scalable: true },
  integer: { sort: "scalar", clauses: [] },
  complex: { sort: "scalar", clauses: [], scalable: true },

  operator: { sort: "operator", clauses: ["in"], scalable: true },
  hermitian: { sort: "operator", clauses: ["in"], scalable: true },
  unitary: { sort: "operator", clauses: ["in"] },
  projector: { sort: "operator", clauses: ["in"] },
  state: { sort: "operator", clauses: ["in"] },
  ket: { sort: "vector", clauses: ["in"] },

  boson: { sort: "system", clauses: ["in"], names: "lowering", levels: "infinitely many", numbered: true },
  fermion: { sort: "system", clauses: ["in"], names: "lowering", levels: 2, numbered: true },
  canonical: { sort: "system", clauses: ["with", "in"], levels: "infinitely many" },
  qubit: { sort: "system", clauses: ["in"], names: "components", levels: 2, numbered: true },
  spin: { sort: "system", clauses: ["in"], names: "components", levels: "any finite number" },

  matrix: { sort: "operator", clauses: [], classical: true, scalable: true },
  symmetric: { sort: "operator", clauses: [], classical: true, scalable: true },
  vector: { sort: "vector", clauses: [], classical: true },

  wiener: { sort: "increment", clauses: [] },
  poisson: { sort: "increment", clauses: ["rate"] },
  field: { sort: "field", clauses: ["number", "squeezing", "amplitude", "centre"] },
} as const satisfies Record<string, KindEntry>;

export type Kind = keyof typeof kinds;
export type KindOfSort<Sort extends KindEntry["sort"]> = {
  [Own in Kind]: (typeof kinds)[Own]["sort"] extends Sort ? Own : never;
}[Kind];
