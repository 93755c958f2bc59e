// A detector is the operator on the ancilla that each outcome picks out.
import { expandAt } from "../ito/limits.js";
import { Process } from "../ito/process.js";
import { Series } from "../ito/series.js";
import { Operator } from "../operator/operator.js";
import { quadratureEffect } from "../operator/states.js";
import { symbolAtom } from "../scalar/atom.js";
import { Scalar } from "../scalar/scalar.js";
import { isPositive } from "../scalar/sign.js";
import { assuming, dt, exp, i, sqrt } from "./algebra.js";
import { Ancilla } from "./bath.js";
import { Expression, type Operand } from "./expression.js";
import { requireOneOf, requireOptions, scalarIn } from "./require.js";

export interface Detector {
  readonly kind: "photon" | "homodyne" | "heterodyne";
  /** η, from 0 to 1. */
  readonly efficiency: Operand;
  /** θ in the measured quadrature c e^{iθ} + c† e^{−iθ}. */
  readonly phase: Operand;
}

/** Counts photons. The record is dN, with E[dN] = η⟨c†c⟩ dt. */
export function photodetection(options: { efficiency?: Operand } = {}): Detector {
  requireOptions("photodetection", options, ["efficiency"]);
  const { efficiency = 1 } = options;
  return { kind: "photon", efficiency, phase: 0 };
}

/** Measures one quadrature. On vacuum the record is dy = √η ⟨c e^{iθ} + c† e^{−iθ}⟩ dt + dw. */
export function homodyne(options: { efficiency?: Operand; phase?: Operand } = {}): Detector {
  requireOptions("homodyne", options, ["efficiency", "phase"]);
  const { efficiency = 1, phase = 0 } = options;
  return { kind: "homodyne", efficiency, phase };
}

/** Splits the light evenly and measures both quadratures: two records, for c/√2 and ic/√2. */
export function heterodyne(options: { efficiency?: Operand; phase?: Operand } = {}): Detector {
  requireOptions("heterodyne", options, ["efficiency", "phase"]);
  const { efficiency = 1, phase = 0 } = options;
  return { kind: "heterodyne", efficiency, phase };
}

/** How one detector reads one ancilla. */
export interface Readout {
  /** For each current, the variance of its noise per unit time; empty for a counter. */
  readonly variances: readonly Expression[];
  /** For each current, what the bath's own mean adds to it per unit time. */
  readonly offsets: readonly Expression[];
  /** The effect of the given outcomes, relative to the ostensible measure: noise alone, or clicks at unit rate. */
  effect(outcomes: readonly Expression[]): Expression;
}

function countingReadout(detected: Expression, loss: Ancilla, mean: Expression): Readout {
  const field = detected.plus(mean.times(sqrt(dt)));
  // Two photons in one step are of order dt².
  const click = loss.average(field.dagger().times(field));
  const silence = Expression.of(1).minus(click).over(Expression.of(1).minus(dt));
  return {
    variances: [],
    offsets: [],
    effect: ([dN]) => dN!.times(click).over(dt).plus(Expression.of(1).minus(dN!).times(silence)),
  };
}

function currentReadout(
  ports: readonly Expression[],
  means: readonly Expression[],
  ancilla: Ancilla,
  vacua: readonly Ancilla[],
): Readout {
  const withoutVacua = (value: Expression): Expression => vacua.reduce((rest, port) => port.average(rest), value);
  const moment = (value: Expression): Expression => ancilla.average(withoutVacua(value));
  const quadratures = ports.map((port) => port.plus(port.dagger()));
  const variances = quadratures.map((measured) => moment(measured.times(measured)));
  if (quadratures.length === 2 && !moment(quadratures[0]!.times(quadratures[1]!)).equals(0)) {
    throw new RangeError(
      "heterodyne: the two currents are correlated in this squeezed bath; set the phase along the squeezing",
    );
  }
  const offsets = means.map((mean) => mean.plus(mean.dagger()));
  const outcome = symbolAtom("outcome", "real");
  const effect = (currents: readonly Expression[]): Expression => {
    const parts = currents.map((dy, at) => {
      const polynomial = quadratureEffect(
        Scalar.atom(outcome),
        quadratures[at]!.operator("a quadrature"),
        variances[at]!.scalar("a variance"),
        2,
      );
      const value = dy.minus(offsets[at]!.times(dt)).over(sqrt(dt)).process.quiet;
      const terms = polynomial.list.map(([word, weight]) =>
        expandAt(weight, outcome, value).times(Series.of(Operator.word(word))),
      );
      return new Expression(new Process(Series.sum(terms)));
    });
    return withoutVacua(Expression.of(1).times(...parts));
  };
  return { variances, offsets, effect };
}

/** Loss is a beam splitter that mixes in vacuum, and so is the even split of heterodyne detection. */
export function readout({ kind, efficiency, phase }: Detector, ancilla: Ancilla): Readout {
  const eta = Expression.of(efficiency);
  requireOneOf("the kind of a detector", kind, ["photon", "homodyne", "heterodyne"]);
  scalarIn("real", phase, "the phase of a detector");
  const value = scalarIn("real", eta, "the efficiency");
  if (isPositive(value.negate()) || isPositive(value.minus(Scalar.one)))
    throw new RangeError(`the efficiency must lie in [0, 1], but it is ${eta.toString()}`);
  const [loss, idle] = [new Ancilla(`${ancilla.factor}loss`), new Ancilla(`${ancilla.factor}idle`)];
  const [kept, lost] = assuming(
    [
      [0, "<=", eta],
      [eta, "<=", 1],
    ],
    () => [sqrt(eta), sqrt(Expression.of(1).minus(eta))],
  );
  const turn = exp(i.times(phase));
  const detected = kept.times(turn, ancilla.mode).plus(lost.times(loss.mode));
  const mean = kept.times(turn, ancilla.amplitude);
  if (kind === "photon") {
    if (!ancilla.isVacuum)
      throw new RangeError(
        "photodetection needs a bath with N = 0: white thermal or squeezed noise has an infinite photon flux",
      );
    return countingReadout(detected, loss, mean);
  }
  if (kind === "homodyne") return currentReadout([detected], [mean], ancilla, [loss]);
  const half = sqrt(0.5);
  const ports = [detected.plus(idle.mode).times(half), detected.minus(idle.mode).times(half, i)];
  return currentReadout(ports, [mean.times(half), mean.times(half, i)], ancilla, [loss, idle]);
}
