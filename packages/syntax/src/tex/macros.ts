// What a macro is, and which ones are in force at each point of a document.
import type { Token } from "../tokens.js";

export type Parameter =
  | { readonly kind: "required" }
  /** Between two delimiters, such as [ and ]. */
  | { readonly kind: "optional"; readonly open: string; readonly close: string; readonly fallback?: readonly Token[] }
  /** Whether a token, such as a star, follows. */
  | { readonly kind: "flag"; readonly token: string }
  | { readonly kind: "until"; readonly delimiter: readonly string[] };

export type Macro =
  | {
      /** What must follow the name, as the ( of `\def\f(#1)`. */
      readonly prefix?: readonly string[];
      readonly parameters: readonly Parameter[];
      readonly body: readonly Token[];
    }
  /** After `\let`: the built-in meaning of another name, whatever that name is redefined to. */
  | { readonly alias: string };

/** Every definition is kept with its version, so that a formula can be expanded again later as it was. */
export class MacroTable {
  private readonly history = new Map<string, [version: number, macro: Macro | undefined][]>();
  /** For each open group, the meanings that come back when it closes. */
  private readonly groups: Map<string, Macro | undefined>[] = [];
  version = 0;

  /** `inherited` gives the meaning of a name that this table does not define. */
  constructor(private readonly inherited: (name: string) => Macro | undefined = () => undefined) {}

  own(name: string, version = this.version): Macro | undefined {
    return this.history.get(name)?.findLast(([since]) => since <= version)?.[1];
  }

  get(name: string, version = this.version): Macro | undefined {
    return this.own(name, version) ?? this.inherited(name);
  }

  set(name: string, macro: Macro | undefined, global = false): void {
    const group = this.groups.at(-1);
    if (global) for (const open of this.groups) open.delete(name);
    else if (group && !group.has(name)) group.set(name, this.own(name));
    const entries = this.history.get(name) ?? [];
    entries.push([++this.version, macro]);
    this.history.set(name, entries);
  }

  openGroup(): void {
    this.groups.push(new Map());
  }

  closeGroup(): void {
    for (const [name, macro] of this.groups.pop() ?? []) this.history.get(name)!.push([++this.version, macro]);
  }

  /** A table that starts from this one as it is now, and leaves it alone. */
  snapshot(): () => MacroTable {
    const { version } = this;
    return () => new MacroTable((name) => this.get(name, version));
  }
}
