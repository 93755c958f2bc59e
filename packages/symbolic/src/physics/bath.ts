import { letter, type System } from "../operator/letter.js";
import { Operator } from "../operator/operator.js";
import { modeOperator } from "../operator/systems.js";
import { conjugate } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { isPositive } from "../scalar/sign.js";
import { dt, sqrt } from "./algebra.js";
import { Expression, type Operand } from "./expression.js";
import { requireOptions, scalarIn } from "./require.js";

/** White noise, given by its moments: ⟨dB†dB⟩ = number dt, ⟨dB dB⟩ = squeezing dt and ⟨dB⟩ = amplitude dt. */
export interface Bath {
  readonly number?: Operand;
  readonly squeezing?: Operand;
  readonly amplitude?: Operand;
}

export const vacuum: Bath = {};

/** The oscillator that meets the system during one step, on a tensor factor of its own. */
export class Ancilla {
  /** Its lowering operator B, about the mean. */
  readonly mode: Expression;
  readonly state: Expression;
  readonly amplitude: Expression;
  readonly isVacuum: boolean;

  constructor(
    readonly factor: string,
    bath: Bath = vacuum,
  ) {
    requireOptions("a bath", bath, ["number", "squeezing", "amplitude"]);
    const { number = 0, squeezing = 0, amplitude = 0 } = bath;
    const system: System = { kind: "boson", name: `B_{\\mathrm{${factor}}}` };
    const [n, m] = [
      scalarIn("real", number, "the bath's number"),
      Expression.of(squeezing).scalar("the bath's squeezing"),
    ];
    if (isPositive(n.negate()) || isPositive(m.times(conjugate(m)).minus(n.times(n.plus(Scalar.one))))) {
      throw new RangeError(
        `a bath needs N ≥ 0 and |M|² ≤ N(N + 1), but N = ${Expression.of(n).toString()} and M = ${Expression.of(m).toString()}`,
      );
    }
    const place = (operator: Operator): Expression => Expression.of(operator.moved(() => factor));
    this.mode = place(modeOperator(system, 0, 1));
    this.state = place(Operator.letters([letter({ kind: "gaussian", name: "\\mu", system, number: n, squeezing: m })]));
    this.amplitude = Expression.of(Expression.of(amplitude).scalar("the bath's amplitude"));
    this.isVacuum = n.isZero && m.isZero;
  }

  /** dB = B√dt + amplitude · dt. */
  get increment(): Expression {
    return this.mode.times(sqrt(dt)).plus(this.amplitude.times(dt));
  }

  average(expression: Expression): Expression {
    return expression.times(this.state).trace(this.factor);
  }
}

/**
 * A quantum Wiener increment dB. Averaging its products gives the quantum Itô table, such as dB dB† = (N + 1) dt.
 * The name is its tensor factor, so independent noises need different names.
 */
export function quantumNoise(
  bath: Bath = vacuum,
  name = "bath",
): { dB: Expression; average(expression: Expression): Expression } {
  const ancilla = new Ancilla(name, bath);
  return { dB: ancilla.increment, average: (expression) => ancilla.average(expression) };
}
