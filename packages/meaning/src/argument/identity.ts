// What a derivation leaves to be judged, as claims. Each unknown that remains becomes a symbol of its own.
import { noScript } from "@qderive/syntax/internal";
import type { Claim, Readings, Relation } from "../claim/claim.js";
import { closeClaim } from "../claim/close.js";
import { indexed } from "../claim/index-degree.js";
import { basesUsed, withinBases } from "../claim/levels.js";
import { prepare } from "../claim/prepare.js";
import { expectation } from "../elaborate/tensor.js";
import type { Scope } from "../scope.js";
import { spend } from "../state.js";
import { difference, wrap } from "../terms/build.js";
import { holdsIncrement, type Term } from "../terms/term.js";
import { partsOf, rewrite } from "../terms/traverse.js";
import type { Variable } from "../terms/variable.js";
import type { Equation } from "./equations.js";
import { Motion } from "./motion.js";
import { isUnknown, symbolFor, unknownsIn } from "./unknowns.js";

/** What it costs to write out the cases of a claim with sums, beyond the terms that they are made of. */
const WORK_OF_CASES = 80_000;

/** A mean cannot be a symbol if a sum or an integral runs through it, and is then written out. */
function withSymbols(side: Term, scope: Scope): Term {
  const motion = new Motion(scope);
  const isRunning = (term: Term): boolean => [...term.free].some(({ bound, kind }) => bound || kind === "index");
  return rewrite(side, (part, recurse) => {
    if (part.op === "member") return part;
    if (part.op === "ensemble") {
      const random = unknownsIn(part.args[0]!)
        .filter((own) => motion.moves(own))
        .flatMap((own) => [...recurse(own).free]);
      return wrap({ op: "ensemble", random }, recurse(part.args[0]!));
    }
    if (!isUnknown(part) || part.op === "component") return undefined;
    if (!isRunning(part)) return symbolFor(part);
    return part.op === "mean" ? recurse(expectation(part.args[0]!, noScript, scope.viewed({ open: false }))) : part;
  });
}

/** `small` are the symbols that ≈ refers to. */
export function identityReadings(
  { left, right }: Equation,
  relation: Relation,
  scope: Scope,
  small: readonly Variable[] = [],
): Readings {
  return prepare(withSymbols(left, scope), relation, withSymbols(right, scope), scope.withFacts({ small }));
}

/** The same claims for an equality, without the passes that a plain one does not need. It serves for screening. */
export function identityClaims(equation: Equation, scope: Scope): readonly Claim[] {
  const written = [withSymbols(equation.left, scope), withSymbols(equation.right, scope)] as const;
  const isPlainPart = (part: Term): boolean =>
    part.op === "basis"
      ? part.args.length === 0
      : /^(number|i|pi|variable|component|sum|product|power|exp|function|adjoint|trace|array|entry|derivative)$/.test(
          part.op,
        );
  const parts = partsOf(...written);
  if (parts.some(({ op }) => indexed.has(op))) spend(WORK_OF_CASES);
  if (!parts.every(isPlainPart)) return identityReadings(equation, "=", scope).usual;
  difference(...written);
  const [left, right] = withinBases(basesUsed(written, scope), 1)(written);
  return [
    closeClaim({
      left,
      right,
      relation: "=",
      order: written.some(holdsIncrement) ? 2 : undefined,
      premises: [],
      conventions: [],
    }),
  ];
}
