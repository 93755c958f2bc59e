import { nameToLatex, type Name, type Tree } from "@qderive/syntax/internal";
import { newVariable, type Term, type Variable } from "./term.js";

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

/** A definition with parameters, which is read again for each call. */
export interface Template {
  readonly kind: "template";
  /** Those in brackets after the name, or in its subscript. */
  readonly parameters: readonly Tree[];
  /** The ρ of 𝒢[A]ρ. */
  readonly operand?: Tree;
  readonly body: Tree;
  readonly scope: Scope;
}

export type Entry =
  | { readonly kind: "symbol"; readonly variable: Variable; readonly term?: Term }
  | { readonly kind: "value"; readonly meaning: Meaning }
  | Template
  /** Its definition failed, and an older one must not stand in. */
  | { readonly kind: "broken"; readonly line: number };

export interface Premise {
  readonly left: Term;
  readonly relation: "=" | "<" | "\\le" | "\\neq";
  readonly right: Term;
  /** LaTeX. */
  readonly text: string;
}

/** What a document has said, besides what its names mean. */
export interface Facts {
  /** Every declared symbol, in order. */
  readonly declared: readonly { readonly name: Name; readonly variable: Variable }[];
  /** For each symbol that evolves, its change over one step. */
  readonly changes: ReadonlyMap<Variable, Term>;
  readonly rates: ReadonlyMap<Variable, Term>;
  readonly premises: readonly Premise[];
  /** Premises that could not be used: where they stand, and the words in them. */
  readonly lost: readonly { readonly line: number; readonly words: ReadonlySet<string> }[];
  readonly small: readonly Variable[];
  readonly random: readonly Variable[];
  /** Stands for t while t is not declared. */
  readonly time: Variable;
}

export function withoutHat(name: Name): Name {
  // A stem is commands around one letter, so its closing braces all stand at the end.
  return name.stem.includes("\\hat{") ? { ...name, stem: name.stem.replace("\\hat{", "").slice(0, -1) } : name;
}

/** The names in force at one point of a document. A scope never changes, so a definition keeps the one it was made in. */
export class Scope {
  private constructor(
    /** Shared by all scopes of a document: for each key its entries, with the version that made them. */
    private readonly table: Map<string, [version: number, entry: Entry][]>,
    private readonly version: number,
    readonly facts: Facts,
    private readonly locals: ReadonlyMap<string, Entry>,
    /** The present values of summation indices. */
    readonly indices: ReadonlyMap<string, number>,
    /** The names that the statement being read mentions, which settle what a bare ket or mean refers to. */
    readonly mentioned: ReadonlySet<string>,
  ) {}

  static empty(): Scope {
    const facts = {
      declared: [],
      changes: new Map(),
      rates: new Map(),
      premises: [],
      lost: [],
      small: [],
      random: [],
      time: newVariable("t", "real"),
    };
    return new Scope(new Map(), 0, facts, new Map(), new Map(), new Set());
  }

  private copy(changes: {
    version?: number;
    facts?: Facts;
    locals?: ReadonlyMap<string, Entry>;
    indices?: ReadonlyMap<string, number>;
    mentioned?: ReadonlySet<string>;
  }): Scope {
    const {
      version = this.version,
      facts = this.facts,
      locals = this.locals,
      indices = this.indices,
      mentioned = this.mentioned,
    } = changes;
    return new Scope(this.table, version, facts, locals, indices, mentioned);
  }

  private get(key: string): Entry | undefined {
    return this.locals.get(key) ?? this.table.get(key)?.findLast(([version]) => version <= this.version)?.[1];
  }

  /** The entry under exactly this spelling. `suffix` tells apart forms such as R(t + dt). */
  exact(name: Name, suffix = ""): Entry | undefined {
    return this.get(nameToLatex(name) + suffix);
  }

  /** The entry for a name, with or without its hat. */
  find(name: Name, suffix = ""): Entry | undefined {
    return this.exact(name, suffix) ?? this.get(`^${nameToLatex(withoutHat(name))}${suffix}`);
  }

  /** Only the newest scope of a document may define. */
  define(name: Name, entry: Entry, suffix = ""): Scope {
    const version = this.version + 1;
    for (const key of [nameToLatex(name) + suffix, `^${nameToLatex(withoutHat(name))}${suffix}`]) {
      const entries = this.table.get(key) ?? [];
      entries.push([version, entry]);
      this.table.set(key, entries);
    }
    return this.copy({ version });
  }

  /** Binds a parameter or a variable of integration. */
  bind(name: Name, meaning: Meaning): Scope {
    const entry: Entry = { kind: "value", meaning };
    const plain = withoutHat(name);
    const twin = this.exact(plain) && this.exact({ ...plain, stem: `\\hat{${plain.stem}}` });
    const keys = twin ? [nameToLatex(name)] : [nameToLatex(name), `^${nameToLatex(plain)}`];
    return this.copy({ locals: new Map([...this.locals, ...keys.map((key) => [key, entry] as const)]) });
  }

  withIndex(letter: string, value: number): Scope {
    return this.copy({ indices: new Map([...this.indices, [letter, value]]) });
  }

  withFacts(changes: Partial<Facts>): Scope {
    return this.copy({ facts: { ...this.facts, ...changes } });
  }

  mentioning(mentioned: ReadonlySet<string>): Scope {
    return this.copy({ mentioned });
  }
}
