// Notation that is a name applied to arguments: :X: is normalorder(X), ⟨A, B⟩ is cov(A, B), and likewise binom(n, k).
import type { Cursor } from "./cursor.js";
import { hasLetterIn, plainName } from "./name.js";
import { noScript, type Script } from "./script.js";
import { readIndex, readScripts } from "./scripts.js";
import { baseOf, treesIn, type Tree, type TreeOf } from "./tree.js";

const argumentCounts = { normalorder: 1, binom: 2, cov: 2 } as const;
export type AppliedName = keyof typeof argumentCounts;

/** The tree of `\mathrm{name}(items)`, for notation that began at token `start`, with the scripts that follow it. */
export function applied(cursor: Cursor, start: number, name: AppliedName, items: readonly Tree[]): Tree {
  const group = cursor.finish(start, { kind: "group", open: "(", items });
  const index = name === "cov" ? readIndex(cursor) : noScript;
  const head: Tree = { kind: "symbol", ...plainName(name), font: "upright", index, span: group.span };
  return cursor.finish(start, { kind: "product", factors: [head, readScripts(cursor, start, group)] });
}

export interface Application {
  readonly name: AppliedName;
  readonly index: Script;
  readonly group: TreeOf<"group">;
}

/** What two neighbouring factors apply, if it has a notation of its own. */
export function applicationOf(head: Tree | undefined, next: Tree | undefined): Application | undefined {
  if (head?.kind !== "symbol" || !next || head.primes > 0 || head.label.text) return undefined;
  const name = (Object.keys(argumentCounts) as AppliedName[]).find((own) => hasLetterIn(head, "upright", own));
  const group = baseOf(next);
  if (!name || group.kind !== "group" || group.open !== "(" || group.items.length !== argumentCounts[name])
    return undefined;
  // Colons do not nest, and a bar would make a bra of ⟨A, B⟩.
  const isUnclear = (part: Tree): boolean =>
    name === "cov"
      ? /^(ket|bra|braket|modulus|at)$/.test(part.kind) || (part.kind === "binary" && /[=|]/.test(part.connective))
      : name === "normalorder" && part.kind === "symbol" && part.letter === name;
  if ((head.index.text && name !== "cov") || treesIn(group).some(isUnclear)) return undefined;
  return { name, index: head.index, group };
}

/** The factors with each application as one, which `print` has written out. */
export function withApplicationsPrinted(factors: readonly Tree[], print: (own: Application) => string): Tree[] {
  return factors.flatMap((factor, at) => {
    if (applicationOf(factor, factors[at + 1])) return [];
    const application = applicationOf(factors[at - 1], factor);
    const printed = (part: Tree): Tree =>
      part.kind === "mark" || part.kind === "power"
        ? { ...part, base: printed(part.base) }
        : { kind: "opaque", notation: "symbol", pieces: [print(application!)], span: part.span };
    return [application ? printed(factor) : factor];
  });
}
