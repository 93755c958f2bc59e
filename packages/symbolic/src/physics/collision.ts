import { dt, exp, i, sum, toOrder } from "./algebra.js";
import { Ancilla, vacuum, type Bath } from "./bath.js";
import type { Detector } from "./detectors.js";
import { Expression, type Operand } from "./expression.js";
import { Measurement } from "./measurement.js";

export interface CollisionModel {
  /** The system operator of each channel, its rate included. */
  readonly coupling: Expression | readonly Expression[];
  readonly hamiltonian?: Operand;
  /** One bath for all channels, or one for each. The default is the vacuum. */
  readonly bath?: Bath | readonly Bath[];
}

export function asList<Item>(items: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(items) ? items : [items as Item];
}

/** One time step, in which the system meets a fresh oscillator of each channel. */
export class Collision {
  /** U = exp(−iH dt + Σⱼ (cⱼ dBⱼ† − cⱼ† dBⱼ)), to first order in dt. */
  readonly unitary: Expression;
  /** @internal */
  readonly ancillas: readonly Ancilla[];

  /** @internal */
  constructor({ coupling, hamiltonian = 0, bath = vacuum }: CollisionModel) {
    const couplings = asList(coupling);
    const baths = Array.isArray(bath) ? (bath as readonly Bath[]) : couplings.map(() => bath as Bath);
    if (baths.length !== couplings.length)
      throw new RangeError(`collide: ${couplings.length} channels need as many baths, but there are ${baths.length}`);
    const energy = Expression.of(hamiltonian);
    if (!energy.equals(energy.dagger()))
      throw new RangeError(`collide: the Hamiltonian must be Hermitian, but it is ${energy.toString()}`);
    this.ancillas = baths.map((own, at) => new Ancilla(`bath${at + 1}`, own));
    const exchanges = couplings.map((c, at) => c.times(this.ancillas[at]!.increment.dagger()));
    this.unitary = toOrder(1, () =>
      exp(sum(i.times(energy, dt).negate(), ...exchanges.map((part) => part.minus(part.dagger())))),
    );
  }

  /** U (ρ ⊗ bath) U†. */
  jointState(rho: Expression): Expression {
    return toOrder(1, () => this.unitary.times(rho, ...this.ancillas.map(({ state }) => state), this.unitary.dagger()));
  }

  /** The state after the step, with every channel traced out. */
  evolve(rho: Expression): Expression {
    return this.ancillas.reduce((state, { factor }) => state.trace(factor), this.jointState(rho));
  }

  /** dρ/dt, the right side of the master equation. */
  lindblad(rho: Expression): Expression {
    return this.evolve(rho).minus(rho).perUnitTime();
  }

  /** Watches the channels, each with its detector. A channel with `undefined` is lost. */
  measure(detector: Detector | readonly (Detector | undefined)[]): Measurement {
    const detectors = asList<Detector | undefined>(detector);
    if (detectors.length !== this.ancillas.length) {
      throw new RangeError(
        `measure: ${this.ancillas.length} channels need as many detectors, but there are ${detectors.length}`,
      );
    }
    return new Measurement(this, detectors);
  }
}

export function collide(model: CollisionModel): Collision {
  return new Collision(model);
}
