// What a name can mean, and which meanings are in force at each point of a document.
import type { Tokens } from "./token.js";

export type Parameter = (
  | { readonly kind: "required" }
  /** Between two delimiters, such as [ and ]. If it is `adjacent`, no space may come before it. */
  | {
      readonly kind: "optional";
      readonly open: string;
      readonly close: string;
      readonly fallback?: Tokens;
      readonly adjacent?: boolean;
    }
  /** Whether a token, such as a star, follows. */
  | { readonly kind: "flag"; readonly token: string; readonly adjacent?: boolean }
  /** A `long` one may hold several paragraphs. */
  | { readonly kind: "until"; readonly delimiter: readonly string[]; readonly long?: boolean }
  | { readonly kind: "until-space" | "until-brace" | "verbatim" }
  /** One argument for each of some marks, such as ^ and _, which may come in any order. */
  | { readonly kind: "embellishments"; readonly marks: readonly string[]; readonly fallbacks: readonly Tokens[] }
  /** All up to the end of the present environment. */
  | { readonly kind: "body" }
  /** A star, `\big` or `[\big]` before the arguments. It only affects the look, and has no number. */
  | { readonly kind: "size" }
) & {
  /** Makes a group of each part between the separators, and fills up to `count` groups. */
  readonly split?: { readonly separator: string; readonly count?: number };
};

export interface Macro {
  /** What must follow the name, as the ( of `\def\f(#1)`. */
  readonly prefix?: readonly string[];
  readonly parameters: readonly Parameter[];
  readonly body: Tokens;
  /** Whether `\edef` leaves it as it is. */
  readonly robust?: boolean;
  /** Whether the body is a piece of the document, whose tokens keep their places. */
  readonly quoted?: boolean;
  /** A macro that each call defines, with the call's arguments: the end of an environment, or its `\BODY`. */
  readonly defines?: { readonly name: string; readonly body: Tokens; readonly quoted?: boolean };
}

export type Meaning = (
  | Macro
  /** After `\let`: the built-in meaning of another name, whatever that name is redefined to. */
  | { readonly alias: string }
  /** A register. Its value is undefined once it depends on something that is not followed. */
  | { readonly count: number | undefined }
) & {
  /** Set where a common package's meaning stands in for a name that the document has not defined. */
  readonly assumed?: boolean;
};

interface Entry {
  readonly version: number;
  readonly meaning: Meaning | undefined;
  /** The depth of the group that made it, or 0 if it is global. */
  readonly depth: number;
}

/** Every definition is kept with its version, so that a formula can be expanded again later as it was. */
export class MacroTable {
  private readonly history = new Map<string, Entry[]>();
  /** What local definitions have hidden, and how much of it there was as each open group began. */
  private readonly hidden: [name: string, entry: Entry | undefined][] = [];
  private readonly groups: number[] = [];
  version = 0;
  /** The tokens that have been made with these macros. */
  work = 0;

  /** `inherited` gives the meaning of a name that this table does not define. */
  constructor(private readonly inherited: (name: string) => Meaning | undefined = () => undefined) {}

  get depth(): number {
    return this.groups.length;
  }

  get(name: string): Meaning | undefined {
    return this.history.get(name)?.at(-1)?.meaning ?? this.inherited(name);
  }

  /** The meaning, unless it is only assumed. */
  defined(name: string): Meaning | undefined {
    const meaning = this.get(name);
    return meaning?.assumed ? undefined : meaning;
  }

  /** What this table itself defines. */
  entries(): [string, Meaning][] {
    return [...this.history].flatMap(([name, entries]): [string, Meaning][] => {
      const { meaning } = entries.at(-1)!;
      return meaning ? [[name, meaning]] : [];
    });
  }

  set(name: string, meaning: Meaning | undefined, global = false): void {
    const [entry, depth] = [this.history.get(name)?.at(-1), global ? 0 : this.depth];
    if (depth > 0 && entry?.depth !== depth) this.hidden.push([name, entry]);
    this.record(name, meaning, depth);
  }

  openGroup(): void {
    this.groups.push(this.hidden.length);
  }

  closeGroup(): void {
    for (const start = this.groups.pop() ?? 0; this.hidden.length > start;) {
      const [name, entry] = this.hidden.pop()!;
      if (this.history.get(name)!.at(-1)!.depth > 0) this.record(name, entry?.meaning, entry?.depth ?? 0);
    }
  }

  closeGroupsTo(depth: number): void {
    while (this.depth > depth) this.closeGroup();
  }

  /** A table that starts from this one as it is now, and leaves it alone. */
  snapshot(): () => MacroTable {
    const { version } = this;
    return () => new MacroTable((name) => this.meaningAt(name, version) ?? this.inherited(name));
  }

  private record(name: string, meaning: Meaning | undefined, depth: number): void {
    const entry = { version: ++this.version, meaning, depth };
    if (!this.history.get(name)?.push(entry)) this.history.set(name, [entry]);
  }

  private meaningAt(name: string, version: number): Meaning | undefined {
    const entries = this.history.get(name) ?? [];
    let [low, high] = [0, entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (entries[middle]!.version <= version) low = middle + 1;
      else high = middle;
    }
    return entries[low - 1]?.meaning;
  }
}
