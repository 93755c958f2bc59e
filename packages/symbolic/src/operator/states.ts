// Fock, coherent and quadrature states, the levels of a qubit, and Gaussian states given by their moments.
import { UnsupportedError } from "../errors.js";
import { Coefficient, factorial } from "../scalar/coefficient.js";
import { exp, pi } from "../scalar/functions.js";
import { conjugate } from "../scalar/rewrite.js";
import { rationalPower, sqrt } from "../scalar/roots.js";
import { Scalar } from "../scalar/scalar.js";
import { adjoint } from "./adjoint.js";
import { letter, systemKey, type Letter, type LetterOf, type System, type SystemState } from "./letter.js";
import { Operator, type Combination } from "./operator.js";
import { component, modeOperator } from "./systems.js";

type Basis = LetterOf<"basis">;

export function basisKet(states: readonly SystemState[]): Operator {
  const plain = states.map((state) =>
    "amplitude" in state && state.amplitude.isZero ? { system: state.system, level: 0 } : state,
  );
  return Operator.letters([letter({ kind: "basis", states: plain, bra: false })]);
}

function phaseFactor(phase: Scalar, turns: number): Scalar {
  return exp(Scalar.product([Scalar.i, phase, Scalar.of(turns)]));
}

/** (e^{iθ}a + e^{−iθ}a†)/√2. */
export function quadrature(system: System, phase: Scalar): Operator {
  const half = modeOperator(system, 0, 1).scale(phaseFactor(phase, 1).over(sqrt(Scalar.of(2))));
  return half.plus(adjoint(half));
}

function actOnKet({ system, powers }: LetterOf<"mode">, ket: Basis): Operator | undefined {
  const at = ket.states.findIndex((state) => systemKey(state.system) === systemKey(system));
  const state = ket.states[at];
  if (!state) return undefined;
  const [m, n] = powers as [number, number];
  if ("level" in state) {
    const level = (to: number): Operator => basisKet(ket.states.with(at, { system, level: to }));
    const sign = Scalar.of(state.level === 1 ? 1 : -1);
    if (system.kind === "qubit")
      return m === 3
        ? level(state.level).scale(sign)
        : level(1 - state.level).scale(m === 1 ? Scalar.one : Scalar.i.times(sign));
    const low = state.level - n;
    if (system.kind === "fermion") {
      // Jordan and Wigner's sign: an odd operator passes the fermions before its own.
      const passed = ket.states
        .slice(0, at)
        .filter((own) => own.system.kind === "fermion" && "level" in own && own.level === 1);
      return low < 0 || low + m > 1
        ? Operator.zero
        : level(low + m).scale(Scalar.of((-1) ** ((m + n) * passed.length)));
    }
    return low < 0
      ? Operator.zero
      : level(low + m).scale(sqrt(Scalar.of(factorial(state.level) * factorial(low + m), factorial(low) ** 2n)));
  }
  if (n === 0) return undefined;
  const lowered =
    "amplitude" in state
      ? Operator.scalar(state.amplitude)
      : Operator.scalar(Scalar.product([sqrt(Scalar.of(2)), state.position, phaseFactor(state.phase, -1)])).minus(
          modeOperator(system, 1, 0).scale(phaseFactor(state.phase, -2)),
        );
  return Operator.product([modeOperator(system, m, n - 1), lowered, Operator.letters([ket])]);
}

/** Heₙ(x), scaled so that it is orthogonal under a normal distribution of the given variance. */
function hermite(n: number, x: Operator, variance: Scalar): Operator {
  let [previous, current] = [Operator.zero, Operator.one];
  for (let k = 0; k < n; k++)
    [previous, current] = [current, x.times(current).minus(previous.scale(variance.times(Scalar.of(k))))];
  return current;
}

function overlap(bra: SystemState, ket: SystemState): Scalar {
  const half = Scalar.of(1, 2);
  const damping = (amplitude: Scalar): Scalar => exp(Scalar.product([amplitude, conjugate(amplitude), half]).negate());
  if ("position" in bra) {
    if ("position" in ket) throw new UnsupportedError("the overlap of two quadrature states is not a function");
    const { position, phase } = bra;
    const ground = exp(position.power(2).times(half).negate()).times(rationalPower(pi(), Coefficient.of(-1n, 0n, 4n)));
    if ("level" in ket) {
      const polynomial = hermite(ket.level, Operator.scalar(position), half).constant;
      return Scalar.product([
        ground,
        polynomial,
        phaseFactor(phase, ket.level),
        sqrt(Scalar.of(2n ** BigInt(ket.level), factorial(ket.level))),
      ]);
    }
    const turned = ket.amplitude.times(phaseFactor(phase, 1));
    return Scalar.product([
      ground,
      damping(turned),
      exp(Scalar.product([sqrt(Scalar.of(2)), turned, position]).minus(turned.power(2).times(half))),
    ]);
  }
  if ("position" in ket || ("amplitude" in bra && "level" in ket)) return conjugate(overlap(ket, bra));
  if ("amplitude" in bra && "amplitude" in ket)
    return Scalar.product([
      damping(bra.amplitude),
      damping(ket.amplitude),
      exp(conjugate(bra.amplitude).times(ket.amplitude)),
    ]);
  const { level } = bra as { level: number };
  if ("level" in ket) return Scalar.of(Number(level === ket.level));
  return damping(ket.amplitude)
    .times(ket.amplitude.power(level))
    .over(sqrt(Scalar.of(factorial(level))));
}

/** |a⟩⟨b| for qubits, in Pauli matrices. */
export function qubitDyad(ket: Basis, bra: Basis): Operator | undefined {
  const parts = ket.states.map((state, at) => {
    const other = bra.states[at]!;
    if (state.system.kind !== "qubit" || !("level" in state) || !("level" in other)) return undefined;
    if (state.level !== other.level) return component(state.system, state.level === 1 ? "+" : "-");
    return Operator.one.plus(component(state.system, "z").scale(Scalar.of(2 * state.level - 1))).scale(Scalar.of(1, 2));
  });
  return parts.every((part) => part !== undefined) ? Operator.product(parts) : undefined;
}

export function combineStates(a: Letter, b: Letter): Combination | undefined {
  if (a.kind === "mode" && b.kind === "basis" && !b.bra) return actOnKet(a, b)?.local;
  if (a.kind !== "basis") return undefined;
  if (a.bra && b.kind === "mode") {
    const mirrored = adjoint(Operator.letters([b])).allLetters[0] as LetterOf<"mode">;
    const acted = actOnKet(mirrored, letter({ kind: "basis", states: a.states, bra: false }));
    return acted && adjoint(acted).local;
  }
  if (b.kind !== "basis" || a.bra === b.bra) return undefined;
  return a.bra
    ? [[Scalar.product(a.states.map((state, at) => overlap(state, b.states[at]!))), []]]
    : qubitDyad(a, b)?.local;
}

/** Tr[μ a†^m a^n], by Wick's theorem. */
export function wickMoment(state: LetterOf<"gaussian">, m: number, n: number): Scalar {
  if (m < 0 || n < 0 || (m + n) % 2 === 1) return Scalar.zero;
  if (n === 0) return m === 0 ? Scalar.one : conjugate(wickMoment(state, 0, m));
  const paired = Scalar.product([Scalar.of(n - 1), state.squeezing, wickMoment(state, m, n - 2)]);
  return paired.plus(Scalar.product([Scalar.of(m), state.number, wickMoment(state, m - 1, n - 1)]));
}

/**
 * δ(x − X)/p(x) = Σₙ Heₙ(x) Heₙ(X)/(n! Vⁿ), for a quadrature X that is normal with density p and variance V.
 * Beside operators of total degree d, the terms with n > d average to zero.
 */
export function quadratureEffect(outcome: Scalar, measured: Operator, variance: Scalar, degree: number): Operator {
  const terms = Array.from({ length: degree + 1 }, (_, n) => {
    const weight = hermite(n, Operator.scalar(outcome), variance).constant.over(
      variance.power(n).times(Scalar.of(factorial(n))),
    );
    return hermite(n, measured, variance).scale(weight);
  });
  return Operator.sum(terms);
}
