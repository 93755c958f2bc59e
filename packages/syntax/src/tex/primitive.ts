// The form of a built-in command.
import type { Expander } from "./expander.js";
import type { TexToken } from "./token.js";

export type Action = (tex: Expander, owner: TexToken) => void;

export interface Primitive {
  readonly run: Action;
  /** An `expansion` or a `conditional` also happens inside `\edef` and in names, and `\fi` closes the second. */
  readonly kind: "command" | "expansion" | "conditional";
}

export type Entries = readonly (readonly [command: string, primitive: Primitive])[];

/** Each key is names without their backslash, parted by blanks. */
export function entries(kind: Primitive["kind"], actions: Readonly<Record<string, Action>>): Entries {
  return Object.entries(actions).flatMap(([names, run]) =>
    names.split(/\s+/).map((name) => [`\\${name}`, { run, kind }] as const),
  );
}

/** Takes arguments and does nothing: `s` is an optional star, `o` an option in brackets, and `m` is mandatory. */
export function ignoring(signature = ""): Action {
  return (tex, owner) => {
    for (const letter of signature) {
      if (letter === "s") tex.accept("*");
      else if (letter === "o") tex.optional(owner);
      else tex.argument(owner);
    }
  };
}
