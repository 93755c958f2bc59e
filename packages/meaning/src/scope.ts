// What the names of a document mean at one point of it.
import {
  nameToLatex,
  plainName,
  stemToLatex,
  withAccent,
  withoutAccent,
  type Name,
  type Span,
  type Tree,
} from "@qderive/syntax/internal";
import type { Premise } from "./claim/claim.js";
import { problem } from "./problem.js";
import type { Term } from "./terms/term.js";
import { newVariable, type Inference, type Variable } from "./terms/variable.js";

/** A map on operators, such as 𝒟[c] or d/dt, that waits for its operand. */
export interface Superoperator {
  apply(operand: Term): Term;
  /** Whether it takes all of the product after it, as a derivative does. */
  readonly greedy?: boolean;
  /** The shape of operand that it is made for, where one is known. */
  readonly sample?: Term;
}

export type Meaning = Term | Superoperator;

export function isTerm(meaning: Meaning): meaning is Term {
  return "op" in meaning;
}

export function asTerm(meaning: Meaning): Term {
  if (!isTerm(meaning)) throw problem("operand-needed");
  return meaning;
}

/** A definition with parameters, which is read again for each call. */
export interface Template {
  readonly kind: "template";
  /** Those in brackets after the name, or in its subscript. */
  readonly parameters: readonly Tree[];
  /** The ρ of 𝒢[A]ρ. */
  readonly operand?: Tree;
  readonly body: Tree;
  readonly scope: Scope;
  /** Set where the parameters are the indices of a family, as the k of L_k := √γ_k c_k. */
  readonly letters?: readonly string[];
}

/** An equation that was taken as a definition although it was written with =. */
export interface Origin {
  readonly name: string;
  readonly text: string;
  readonly span: Span;
  readonly section: number;
  /** Whether it holds only to the end of its section. */
  readonly local: boolean;
  readonly inline: boolean;
  /** Set where it may only name one case, so that what rests on it rests on a guess. */
  readonly tentative?: boolean;
}

export interface Basis {
  /** A qubit, or the oscillator whose lowest levels stand for the basis. */
  readonly system: Variable;
  /** Undefined where the size is left open. */
  readonly labels?: readonly string[];
}

export type Entry = (
  | { readonly kind: "symbol"; readonly variable: Variable; readonly term?: Term }
  | { readonly kind: "value"; readonly meaning: Meaning }
  | Template
  /** Its definition failed, and an older one must not stand in. */
  | { readonly kind: "broken"; readonly line: number }
) & {
  /** Which member of a family was looked up, where that is not yet a number. */
  readonly indices?: readonly Term[];
  /** For a name defined with =: that equation, and then those that it rests on. */
  readonly origins?: readonly Origin[];
};

/** What a document has said, besides what its names mean. */
export interface Facts {
  /** Every declared symbol, in order. */
  readonly declared: readonly { readonly name: Name; readonly variable: Variable }[];
  /** For each symbol that evolves, its change over one step. */
  readonly changes: ReadonlyMap<Variable, Term>;
  /** Symbols that depend on time in a way that is not known. */
  readonly moving: readonly Variable[];
  /** The origins of the dynamics that were set with =. */
  readonly origins: ReadonlyMap<Variable, readonly Origin[]>;
  readonly bases: readonly Basis[];
  /** Counts the sections so far. */
  readonly section: number;
  readonly rates: ReadonlyMap<Variable, Term>;
  readonly premises: readonly Premise[];
  /** Premises that could not be used: where they stand, and the words in them. */
  readonly lost: readonly { readonly line: number; readonly words: ReadonlySet<string> }[];
  readonly small: readonly Variable[];
  readonly random: readonly Variable[];
  /** Symbols whose brackets are always their arguments. */
  readonly functions: readonly Variable[];
  /** Stands for t while t is not declared. */
  readonly time: Variable;
}

export function withoutHat(name: Name): Name {
  return withoutAccent(name, "hat");
}

/** How a statement writes a name, which tells f(x + y) from a product. */
export interface Usage {
  /** With a bracket that holds a single symbol. */
  called?: boolean;
  /** With no bracket after it. */
  bare?: boolean;
  /** In an exponent, with a bracket after it. */
  inExponent?: boolean;
  /** The brackets after it, as LaTeX. */
  readonly brackets: Set<string>;
}

/** What the statement being read mentions. It settles what a bare ket or mean refers to. */
export class Mentions {
  private readonly names = new Map<string, Name>();

  /** `freeIndices` stand outside all its sums. */
  constructor(
    readonly freeIndices: readonly string[] = [],
    readonly usage: ReadonlyMap<string, Usage> = new Map(),
    readonly hasUnits = false,
  ) {}

  add(name: Name): void {
    this.names.set(nameToLatex(withoutHat(name)), name);
  }

  has(name: Name): boolean {
    return this.names.has(nameToLatex(withoutHat(name)));
  }

  /** The same with any scripts. */
  hasStem(name: Name): boolean {
    return [...this.names.values()].some((own) => stemToLatex(withoutHat(own)) === stemToLatex(name));
  }
}

/** The ways to look at a scope. */
interface View {
  /** The present values of summation indices. */
  readonly indices: ReadonlyMap<string, Term>;
  readonly mentioned: Mentions;
  /** Whether to pass over the names that were inferred, or defined with =. */
  readonly hideInferred?: boolean;
  readonly hideImplicit?: boolean;
  /** Whether explicit matrices stand for operators in a basis. */
  readonly inBasis?: boolean;
  /** Whether rates and means stay unknowns, for the statements of an argument to relate. */
  readonly open?: boolean;
  /** Whether vectors have three components. */
  readonly inSpace?: boolean;
  /** Gives the ket for labels that nothing declares, where kinds are inferred. */
  readonly unknownKet?: (labels: string) => Variable;
  /** What new entries are marked with. */
  readonly inferring?: Inference;
  readonly origins?: () => readonly Origin[];
}

interface Shared {
  /** For each key its entries, with the version that made them. */
  readonly table: Map<string, [version: number, entry: Entry][]>;
  /** What was inferred holds in every scope, unless something is declared or defined. */
  readonly inferred: Map<string, Entry>;
  /** The origins of the entries that have been looked up. */
  readonly trail: Set<Origin>;
}

/** The names in force at one point of a document. A scope never changes, so a definition keeps the one it was made in. */
export class Scope {
  private constructor(
    private readonly shared: Shared,
    private readonly version: number,
    readonly facts: Facts,
    private readonly locals: ReadonlyMap<string, Entry>,
    readonly view: View,
  ) {}

  static empty(): Scope {
    const facts = {
      declared: [],
      changes: new Map(),
      moving: [],
      origins: new Map(),
      bases: [],
      section: 0,
      rates: new Map(),
      premises: [],
      lost: [],
      small: [],
      random: [],
      functions: [],
      time: newVariable("t", "real", { written: plainName("t") }),
    };
    const shared = { table: new Map(), inferred: new Map(), trail: new Set<Origin>() };
    return new Scope(shared, 0, facts, new Map(), { indices: new Map(), mentioned: new Mentions() });
  }

  get indices(): View["indices"] {
    return this.view.indices;
  }

  get mentioned(): View["mentioned"] {
    return this.view.mentioned;
  }

  get trail(): Set<Origin> {
    return this.shared.trail;
  }

  private copy({ version = this.version, facts = this.facts, locals = this.locals, view = this.view }): Scope {
    return new Scope(this.shared, version, facts, locals, view);
  }

  private get(key: string): Entry | undefined {
    const entry =
      this.locals.get(key) ?? this.shared.table.get(key)?.findLast(([version]) => version <= this.version)?.[1];
    const [own] = entry?.origins ?? [];
    const lapsed = own && (this.view.hideImplicit || (own.local && own.section < this.facts.section));
    return lapsed ? undefined : entry;
  }

  private noted(entry: Entry | undefined): Entry | undefined {
    for (const origin of entry?.origins ?? []) this.trail.add(origin);
    return entry;
  }

  /** The entry under exactly this spelling. `suffix` tells apart forms such as R(t + dt). */
  exact(name: Name, suffix = ""): Entry | undefined {
    return this.noted(this.get(nameToLatex(name) + suffix));
  }

  /** The entry for a name, with or without its hat. Only a directive or := makes x̂ and x one symbol for certain. */
  find(name: Name, suffix = ""): Entry | undefined {
    const own = this.exact(name, suffix);
    if (own) return own;
    const twin = this.get(`^${nameToLatex(withoutHat(name))}${suffix}`);
    if (twin && !twin.origins) return twin;
    const inferred = this.shared.inferred.get(nameToLatex(name) + suffix);
    return inferred ? (this.view.hideInferred ? undefined : inferred) : this.noted(twin);
  }

  /** Only the newest scope of a document may define. */
  define(name: Name, given: Entry, suffix = ""): Scope {
    if (this.view.inferring) {
      this.shared.inferred.set(nameToLatex(name) + suffix, given);
      return this;
    }
    const entry = this.view.origins ? { ...given, origins: this.view.origins() } : given;
    const version = this.version + 1;
    for (const key of [nameToLatex(name) + suffix, `^${nameToLatex(withoutHat(name))}${suffix}`]) {
      const entries = this.shared.table.get(key) ?? [];
      entries.push([version, entry]);
      this.shared.table.set(key, entries);
    }
    return this.copy({ version });
  }

  dropInferred(lapses: (variable: Variable) => boolean): void {
    for (const [key, entry] of this.shared.inferred)
      if (entry.kind === "symbol" && lapses(entry.variable)) this.shared.inferred.delete(key);
  }

  isBound(name: Name): boolean {
    return this.locals.has(nameToLatex(name));
  }

  /** Binds a parameter or a variable of integration. */
  bind(name: Name, meaning: Meaning): Scope {
    const entry: Entry = { kind: "value", meaning };
    const plain = withoutHat(name);
    const twin = this.exact(plain) && this.exact(withAccent(plain, "hat"));
    const keys = twin ? [nameToLatex(name)] : [nameToLatex(name), `^${nameToLatex(plain)}`];
    return this.copy({ locals: new Map([...this.locals, ...keys.map((key) => [key, entry] as const)]) });
  }

  withIndex(letter: string, value: Term): Scope {
    return this.viewed({ indices: new Map([...this.indices, [letter, value]]) });
  }

  withFacts(changes: Partial<Facts>): Scope {
    return this.copy({ facts: { ...this.facts, ...changes } });
  }

  viewed(changes: Partial<View>): Scope {
    return this.copy({ view: { ...this.view, ...changes } });
  }
}
