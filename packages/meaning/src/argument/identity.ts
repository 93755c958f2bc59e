// What a derivation leaves to be judged, as claims. Each unknown that remains becomes a symbol of its own.
import { noScript } from "@qderive/syntax/internal";
import type { Claim, Readings, Relation } from "../claim/claim.js";
import { closeClaim } from "../claim/close.js";
import { indexed } from "../claim/index-degree.js";
import { basesUsed, withinBases } from "../claim/levels.js";
import { prepare } from "../claim/prepare.js";
import { applied } from "../elaborate/arguments.js";
import { expectation } from "../elaborate/tensor.js";
import type { Scope } from "../scope.js";
import { perCheck, spend } from "../state.js";
import { difference, product, sum, variableTerm, wrap } from "../terms/build.js";
import { holdsIncrement, type Term, type TermOf } from "../terms/term.js";
import { partsOf, polynomialDegree, rewrite, substitute } from "../terms/traverse.js";
import { newVariable, type Variable } from "../terms/variable.js";
import { withAdjointsInside } from "./adjoints.js";
import { carriedOut } from "./derivation.js";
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
    if (part.op === "deferred") return recurse(carriedOut(part));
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

/**
 * An identity that is linear in integrals over unknowns holds if it does for their integrands. Each such integral
 * becomes its integrand at one free point, times a free weight for its range.
 */
function withIntegrands({ left, right }: Equation): Equation {
  const isOpen = (part: Term): part is TermOf<"integral"> =>
    part.op === "integral" && partsOf(part.args[0]!).some((own) => isUnknown(own) && own.free.has(part.bound));
  const replace = (sides: readonly Term[], depth: number): readonly Term[] => {
    const marker = variableTerm(newVariable("#", "alias"));
    const marked = rewrite(sum(...sides), (part) => (isOpen(part) ? marker : undefined));
    if (polynomialDegree(marked, (part) => part === marker) !== 1) return sides;
    const point = variableTerm(newVariable(`#point${depth}`, "real"));
    const atPoint = (part: TermOf<"integral">): Term => {
      const [body, from, to] = part.args as [Term, Term, Term];
      const weight = applied(variableTerm(weightOfRange()), [from, to], "");
      return product(weight, substitute(body, new Map([[part.bound, point]])));
    };
    const next = sides.map((side) => rewrite(side, (part) => (isOpen(part) ? atPoint(part) : undefined)));
    return replace(next, depth + 1);
  };
  const [a, b] = partsOf(left, right).some(isOpen) ? replace([left, right], 0) : [left, right];
  return { left: a!, right: b! };
}

const weightOfRange = perCheck(() => newVariable("#weight", "real"));
const positiveTwins = perCheck(() => new Map<Variable, Term>());

/** Under a root, a symbol that is only guessed to be real is guessed to be positive, and a real radicand is too. */
function withRootsReal(sides: readonly [Term, Term]): readonly [Term, Term] {
  const roots = partsOf(...sides).filter((part) => part.op === "power" && part.exponent.denominator > 1n);
  const twins = positiveTwins();
  const signed = roots
    .flatMap(({ free }) => [...free])
    .filter((own) => own.kind === "real" && own.inferred && !own.inferred.contested);
  for (const own of signed.filter((other) => !twins.has(other)))
    twins.set(own, variableTerm(newVariable(own.name, "positive", { written: own.written })));
  const values = new Map(signed.map((own) => [own, twins.get(own)!]));
  const favoured = (side: Term): Term => substitute(withAdjointsInside(side), values);
  return roots.length > 0 ? [favoured(sides[0]), favoured(sides[1])] : sides;
}

function closedSides(equation: Equation, scope: Scope): readonly [Term, Term] {
  const { left, right } = withIntegrands(equation);
  return withRootsReal([withSymbols(left, scope), withSymbols(right, scope)]);
}

/** `small` are the symbols that ≈ refers to. */
export function identityReadings(
  equation: Equation,
  relation: Relation,
  scope: Scope,
  small: readonly Variable[] = [],
): Readings {
  const [left, right] = closedSides(equation, scope);
  const twins = small.flatMap((own) => [own, ...(positiveTwins().get(own)?.free ?? [])]);
  return prepare(left, relation, right, scope.withFacts({ small: twins }));
}

/** The same claims for an equality, without the passes that a plain one does not need. It serves for screening. */
export function identityClaims(equation: Equation, scope: Scope): readonly Claim[] {
  const written = closedSides(equation, scope);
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
