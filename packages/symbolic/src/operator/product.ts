// Multiplies two strands. Each is in normal form, so only their junction can need a rule.
import { context } from "../scalar/context.js";
import { Scalar } from "../scalar/scalar.js";
import { COST } from "../scalar/work.js";
import { multiplyUnits } from "./array.js";
import { combineExponential } from "./exponential.js";
import { generic, isBra, isKet, type Letter, type LetterOf } from "./letter.js";
import type { Combination } from "./operator.js";
import { combineStates } from "./states.js";
import { multiplyModes } from "./systems.js";
import { bracket } from "./trace.js";

function combineGeneric(a: LetterOf<"generic">, b: LetterOf<"generic">): Combination | undefined {
  if (a.name !== b.name) return undefined;
  if (a.is === "projector") return a.key === b.key ? [[Scalar.one, [a]]] : undefined;
  return generic(a.name, a.is, { ...a, inverted: !a.inverted }).key === b.key ? [[Scalar.one, []]] : undefined;
}

/** The normal form of `a b`, or undefined where that is `a b` itself. */
function combine(a: Letter, b: Letter): Combination | undefined {
  if (a.kind === "generic") return b.kind === "generic" ? combineGeneric(a, b) : undefined;
  if (b.kind === "generic" && a.kind !== "exp") return undefined;
  return context.memo(a.key + b.key, () => {
    if (a.kind === "mode" && b.kind === "mode") return multiplyModes(a, b);
    if (a.kind === "unit" && b.kind === "unit") return multiplyUnits(a, b);
    if (a.kind === "exp" || b.kind === "exp") return combineExponential(a, b);
    return combineStates(a, b);
  });
}

function joinThree(prefix: readonly Letter[], middles: Combination, suffix: readonly Letter[]): Combination {
  if (prefix.length + suffix.length === 0) return middles;
  return middles.flatMap(([a, middle]) =>
    join(prefix, middle).flatMap(([b, head]) =>
      join(head, suffix).map(([c, whole]) => [a.times(b).times(c), whole] as const),
    ),
  );
}

export function join(left: readonly Letter[], right: readonly Letter[]): Combination {
  if (left.length === 0 || right.length === 0) return [[Scalar.one, left.length ? left : right]];
  context.spend(COST.letter + COST.visit * (left.length + right.length));
  const combined = combine(left.at(-1)!, right[0]!);
  if (combined) return joinThree(left.slice(0, -1), combined, right.slice(1));
  const bra = left.findLastIndex(isBra);
  const ket = bra < 0 ? -1 : right.findIndex(isKet);
  if (ket < 0) return [[Scalar.one, [...left, ...right]]];
  return joinThree(
    left.slice(0, bra),
    [[bracket([...left.slice(bra), ...right.slice(0, ket + 1)]), []]],
    right.slice(ket + 1),
  );
}
