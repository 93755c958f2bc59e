// The algebras of oscillators, fermions, qubits and spins.
import { binomial, factorial } from "../scalar/coefficient.js";
import { context } from "../scalar/context.js";
import { Scalar } from "../scalar/scalar.js";
import { COST } from "../scalar/work.js";
import { letter, systemKey, type Letter, type LetterOf, type System } from "./letter.js";
import { Operator, type Combination } from "./operator.js";

type Mode = LetterOf<"mode">;

function monomial(system: System, ...powers: number[]): Letter[] {
  return powers.some((power) => power > 0) ? [letter({ kind: "mode", system, powers })] : [];
}

export function modeOperator(system: System, ...powers: number[]): Operator {
  return Operator.letters(monomial(system, ...powers));
}

/** (A^m B^n)(A^p B^q) = Σₖ k! C(n,k) C(p,k) [B,A]^k A^{m+p−k} B^{n+q−k}. */
function multiplyOscillator({ system, powers: [m, n] }: Mode, { powers: [p, q] }: Mode): Combination {
  const commutator = system.kind === "canonical" ? Scalar.i.times(system.hbar).negate() : Scalar.one;
  return Array.from({ length: Math.min(n!, p!) + 1 }, (_, k) => [
    k === 0 ? Scalar.one : Scalar.of(factorial(k) * binomial(n!, k) * binomial(p!, k)).times(commutator.power(k)),
    monomial(system, m! + p! - k, n! + q! - k),
  ]);
}

function multiplyFermion({ system, powers: [m, n] }: Mode, { powers: [p, q] }: Mode): Combination {
  const crossing = n === 1 && p === 1;
  const ordered: Combination =
    m! + p! > 1 || n! + q! > 1 ? [] : [[Scalar.of(crossing ? -1 : 1), monomial(system, m! + p!, n! + q!)]];
  return crossing ? [[Scalar.one, monomial(system, m!, q!)], ...ordered] : ordered;
}

/** σⱼσₖ = δⱼₖ + i εⱼₖₗ σₗ. */
function multiplyPauli({ system, powers: [j] }: Mode, { powers: [k] }: Mode): Combination {
  if (j === k) return [[Scalar.one, []]];
  return [[(k! - j! + 3) % 3 === 1 ? Scalar.i : Scalar.i.negate(), monomial(system, 6 - j! - k!)]];
}

/** Moves one generator of the right operand in, by J₋ⁿJ_z = (J_z + n)J₋ⁿ and [J₋ⁿ, J₊] = −n(2J_z + n − 1)J₋ⁿ⁻¹. */
function multiplySpin(left: Mode, right: Mode): Combination {
  const { system } = left;
  const [l, m, n] = left.powers as [number, number, number];
  const [up, level, down] = right.powers as [number, number, number];
  const term = (coefficient: number | bigint, ...powers: number[]): Combination =>
    coefficient ? [[Scalar.of(coefficient), monomial(system, ...powers)]] : [];
  if (up + level === 0) return term(1, l, m, n + down);
  const moved =
    up === 0
      ? [...term(1, l, m + 1, n), ...term(n, l, m, n)]
      : [
          ...Array.from({ length: m + 1 }, (_, k) => term(binomial(m, k), l + 1, k, n)).flat(),
          ...term(-2 * n, l, m + 1, n - 1),
          ...term(-n * (n - 1), l, m, n - 1),
        ];
  const rest = up === 0 ? modeOperator(system, 0, level - 1, down) : modeOperator(system, up - 1, level, down);
  return Operator.combination(moved).timesFreely(rest).local;
}

const products = {
  boson: multiplyOscillator,
  canonical: multiplyOscillator,
  fermion: multiplyFermion,
  qubit: multiplyPauli,
  spin: multiplySpin,
};

export function multiplyModes(a: Mode, b: Mode): Combination | undefined {
  const [first, second] = [systemKey(a.system), systemKey(b.system)];
  if (first === second) return products[a.system.kind](a, b);
  if (first < second) return undefined;
  const odd = [a, b].every(({ system, degree }) => system.kind === "fermion" && degree % 2 === 1);
  return [[Scalar.of(odd ? -1 : 1), [b, a]]];
}

export function adjointMode({ system, powers }: Mode): Operator {
  if (system.kind !== "canonical") return modeOperator(system, ...powers.toReversed());
  return modeOperator(system, 0, powers[1]!).timesFreely(modeOperator(system, powers[0]!, 0));
}

/** A letter as a product of letters of degree one. */
export function generatorsOf(whole: Letter): Letter[] {
  context.spend(COST.term * whole.degree);
  if (whole.kind !== "mode" || whole.degree === 1) return [whole];
  return whole.powers.flatMap((count, at) =>
    Array<Letter>(count).fill(monomial(whole.system, ...whole.powers.map((_, other) => Number(other === at)))[0]!),
  );
}

export type Axis = "x" | "y" | "z" | "+" | "-";

/** σ± = (σx ± iσy)/2 for a qubit, and J± = Jx ± iJy for a spin. */
export function component(system: System, axis: Axis): Operator {
  const half = Scalar.of(1, 2);
  if (system.kind === "qubit") {
    if (axis !== "+" && axis !== "-") return modeOperator(system, "xyz".indexOf(axis) + 1);
    return component(system, "x")
      .plus(component(system, "y").scale(axis === "+" ? Scalar.i : Scalar.i.negate()))
      .scale(half);
  }
  const [raising, lowering] = [modeOperator(system, 1, 0, 0), modeOperator(system, 0, 0, 1)];
  if (axis === "x") return raising.plus(lowering).scale(half);
  if (axis === "y") return lowering.minus(raising).scale(half.times(Scalar.i));
  return axis === "z" ? modeOperator(system, 0, 1, 0) : axis === "+" ? raising : lowering;
}
