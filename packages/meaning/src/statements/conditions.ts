// Conditions that hold for one display: "x ≥ 0" after an equation, or what stands before ⇒.
import {
  hasLetter,
  isTree,
  nameToLatex,
  symbolsIn,
  toLatex,
  treesIn,
  type Chain,
  type Name,
  type Tree,
} from "@qderive/syntax/internal";
import type { Premise } from "../claim/claim.js";
import { termOf } from "../elaborate/elaborate.js";
import { INDEX_LETTERS, indexTerm } from "../elaborate/families.js";
import { lookUp } from "../elaborate/names.js";
import { inScripts } from "../elaborate/sums.js";
import { parameterName, replaceable } from "../elaborate/templates.js";
import { ifMeaningful } from "../problem.js";
import { Scope } from "../scope.js";
import { isScalar } from "../terms/shape.js";
import { substitute } from "../terms/traverse.js";
import { isFlipped, linkToLatex, relationOf, type Link } from "./links.js";

/** In trees: the longest side of a condition. */
const LONGEST_SIDE = 7;

/** Whether a relation is as short as a condition usually is. */
export function isShort({ left, right }: Link): boolean {
  return [left, right].every((side) => treesIn(side).length <= LONGEST_SIDE);
}

/** x, −x, |x| or x + y. */
function isSubject(side: Tree): boolean {
  const parts = treesIn(side);
  return symbolsIn(side).length > 0 && parts.every(({ kind }) => /^(symbol|modulus|sum)$/.test(kind));
}

/** Whether a statement holds only inequalities. */
export function isBound({ relations }: Pick<Chain, "relations">): boolean {
  return relations.length > 0 && relations.every((relation) => /^([<>]|\\(le|ge|neq))$/.test(relation));
}

/** Whether a statement after an equation reads as its condition: a bound on a symbol, or a value for one. */
export function isCondition({ sides, relations }: Chain, scope: Scope): boolean {
  if (relations.length === 0 || !sides.every(isTree) || sides.some((side) => treesIn(side).length > LONGEST_SIDE))
    return false;
  if (isBound({ relations })) return sides.some(isSubject) || sides.some((side) => toLatex(side) === "0");
  const [left, right, extra] = sides;
  const isKnown = left!.kind === "symbol" && lookUp(left!, scope.viewed({ hideInferred: true }))?.kind === "symbol";
  const isNumber = right!.kind === "symbol" || symbolsIn(right!).every((part) => hasLetter(part, "\\pi"));
  return relations[0] === "=" && !extra && isKnown && isNumber;
}

/** The premise that a link such as i ≠ j or k > 1 puts on indices of `subjects`, if it is about those alone. */
export function indexPremise(link: Link, subjects: readonly Tree[], scope: Scope): Premise | undefined {
  const names = [link.left, link.right].flatMap(symbolsIn);
  const isIndex = (name: Name): boolean =>
    hasLetter(name, ...INDEX_LETTERS) && subjects.some((tree) => inScripts(nameToLatex(name), tree));
  if (!names.some(isIndex)) return undefined;
  const [left, right] = (isFlipped(link) ? [link.right, link.left] : [link.left, link.right]).map((side) =>
    indexTerm(side, true, scope),
  );
  const relation = relationOf(link);
  return left && right && relation !== "\\approx" ? { left, relation, right, text: linkToLatex(link) } : undefined;
}

/** The premises with the values of `where` put in, so that they speak of the same case as the step. */
export function premisesWhere(values: readonly Link[], scope: Scope): readonly Premise[] {
  const known = new Map(
    values.flatMap(({ left, right }) => {
      const name = parameterName(left);
      const symbol = name && replaceable(name, scope);
      const value = symbol && ifMeaningful(() => termOf(right, scope));
      return symbol && value && isScalar(symbol.shape) ? [[symbol.variable, value] as const] : [];
    }),
  );
  return scope.facts.premises.flatMap((premise) => {
    const [left, right] = [premise.left, premise.right].map((side) => ifMeaningful(() => substitute(side, known)));
    if (left === premise.left && right === premise.right) return [premise];
    // A value may lie on the edge of a bound, as η = 1 does on that of η < 1.
    return left && right && left.free.size + right.free.size > 0 ? [{ ...premise, left, right }] : [];
  });
}
