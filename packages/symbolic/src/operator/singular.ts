// Operators that are known to have no inverse, though they satisfy no polynomial: a, a†a − 2, J₊.
import { symbolAtom } from "../scalar/atom.js";
import { coefficientsIn, conjugate } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { isPositive } from "../scalar/sign.js";
import { polynomialRoots } from "../scalar/solve.js";
import { adjoint } from "./adjoint.js";
import { systemKey, type Letter, type LetterOf } from "./letter.js";
import type { Operator } from "./operator.js";

/** weight · a†^raised a^lowered. */
interface Ladder {
  readonly weight: Scalar;
  readonly raised: number;
  readonly lowered: number;
}

function isBoson(one: Letter): one is LetterOf<"mode"> {
  return one.kind === "mode" && one.system.kind === "boson";
}

/** Whether the word sends the lowest state of all the modes to zero. Distinct modes pass each other. */
function annihilatesGround(letters: readonly Letter[]): boolean {
  const trailing = letters.slice(letters.findLastIndex(({ kind }) => kind !== "mode") + 1);
  return trailing.some(
    (one) => one.kind === "mode" && ["boson", "fermion", "spin"].includes(one.system.kind) && one.powers.at(-1)! > 0,
  );
}

function endInOneProjector({ local }: Operator): boolean {
  const last = local.map(([, letters]) => letters.at(-1));
  return last.every((one) => one?.kind === "generic" && one.is === "projector" && one.key === last[0]!.key);
}

/** ⟨n|X|n⟩ is a polynomial in n. Whether it vanishes at some level. */
function hasZeroOnDiagonal(terms: readonly Ladder[]): boolean {
  const n = symbolAtom("level", "nonnegative");
  const falling = (count: number): Scalar =>
    Scalar.product(Array.from({ length: count }, (_, k) => Scalar.atom(n).minus(Scalar.of(k))));
  const diagonal = Scalar.sum(
    terms
      .filter(({ raised, lowered }) => raised === lowered)
      .map(({ weight, raised }) => weight.times(falling(raised))),
  );
  const coefficients = coefficientsIn(diagonal, n)!;
  if (coefficients.length > 2 && !coefficients.every(({ asNumber }) => asNumber)) return false;
  return (polynomialRoots(coefficients) ?? []).some(
    ({ asNumber: root }) => root?.im === 0n && root.denominator === 1n && root.re >= 0n,
  );
}

/** Whether a polynomial in one boson sends some state to zero. */
function hasNullState(terms: readonly Ladder[]): boolean {
  // A coherent state at a root of the polynomial.
  if (terms.every(({ raised }) => raised === 0)) return terms.some(({ lowered }) => lowered > 0);
  // The matrix is triangular.
  if (terms.every(({ raised, lowered }) => raised <= lowered)) return hasZeroOnDiagonal(terms);
  // A squeezed state, for μa + νa† + c with |μ| > |ν|.
  const excess = terms.map(({ weight, raised, lowered }) =>
    weight.asNumber ? weight.times(conjugate(weight)).times(Scalar.of(lowered - raised)) : undefined,
  );
  return (
    terms.every(({ raised, lowered }) => raised + lowered <= 1) &&
    excess.every((part) => part !== undefined) &&
    isPositive(Scalar.sum(excess))
  );
}

/** The action on one boson while the others are empty, or undefined if they do not stay empty. */
function onOneBoson({ local }: Operator, key: string): Ladder[] | undefined {
  const terms: Ladder[] = [];
  for (const [weight, letters] of local) {
    const modes = letters.filter(isBoson);
    const others = modes.filter(({ system }) => systemKey(system) !== key);
    if (modes.length < letters.length) return undefined;
    if (annihilatesGround(others)) continue;
    if (others.length > 0) return undefined;
    const [raised = 0, lowered = 0] = modes[0]?.powers ?? [];
    terms.push({ weight, raised, lowered });
  }
  return terms;
}

function hasKernel(operator: Operator): boolean {
  if (operator.local.every(([, letters]) => annihilatesGround(letters)) || endInOneProjector(operator)) return true;
  const bosons = new Set(operator.allLetters.filter(isBoson).map(({ system }) => systemKey(system)));
  return [...bosons].some((key) => {
    const terms = onOneBoson(operator, key);
    return terms !== undefined && hasNullState(terms);
  });
}

/** Whether an operator on the main factor, or its adjoint, is known to send a state to zero. */
export function isSingular(operator: Operator): boolean {
  const hasAdjoint =
    operator.allLetters.every(({ kind }) => kind === "mode" || kind === "generic") &&
    operator.local.every(([{ atoms }]) =>
      atoms.every(({ kind, domain }) => domain !== "complex" || (kind !== "root" && kind !== "function")),
    );
  return hasKernel(operator) || (hasAdjoint && hasKernel(adjoint(operator)));
}
