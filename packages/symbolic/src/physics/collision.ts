import { dt, exp, i, sum, toOrder } from "./algebra.js";
import { Ancilla, vacuum, type Bath } from "./bath.js";
import type { Detector } from "./detectors.js";
import { Expression, type Operand } from "./expression.js";
import { Measurement } from "./measurement.js";
import { requireOptions } from "./require.js";
import { shapeOf } from "./shape.js";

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

/** The factors of the channels, and of the vacua that their detectors mix in. */
const ANCILLA_FACTOR = /^bath\d+(loss|idle)?$/;

/** One time step, in which the system meets a fresh oscillator of each channel. */
export class Collision {
  /** U = exp(−iH dt + Σⱼ (cⱼ dBⱼ† − cⱼ† dBⱼ)), to first order in dt. */
  readonly unitary: Expression;
  /** @internal */
  readonly ancillas: readonly Ancilla[];

  /** @internal */
  constructor(model: CollisionModel) {
    requireOptions("collide", model, ["coupling", "hamiltonian", "bath"]);
    const { coupling, hamiltonian = 0, bath = vacuum } = model;
    const couplings = asList(coupling);
    const baths = Array.isArray(bath) ? (bath as readonly Bath[]) : couplings.map(() => bath as Bath);
    if (baths.length !== couplings.length)
      throw new RangeError(`collide: ${couplings.length} channels need as many baths, but there are ${baths.length}`);
    const energy = Expression.of(hamiltonian);
    if (!energy.equals(energy.dagger()))
      throw new RangeError(`collide: the Hamiltonian must be Hermitian, but it is ${energy.toString()}`);
    this.ancillas = baths.map((own, at) => new Ancilla(`bath${at + 1}`, own));
    for (const part of [energy, ...couplings]) {
      const role = "collide: a coupling or the Hamiltonian";
      this.onSystem(Expression.of(part), role).operator(role);
    }
    const exchanges = couplings.map((c, at) => c.times(this.ancillas[at]!.increment.dagger()));
    this.unitary = toOrder(1, () =>
      exp(sum(i.times(energy, dt).negate(), ...exchanges.map((part) => part.minus(part.dagger())))),
    );
  }

  /** @internal Itself, if it is an operator that leaves the ancillas alone. */
  onSystem(operator: Expression, role: string): Expression {
    const taken = [...shapeOf(operator.process).keys()].find(
      (own) => ANCILLA_FACTOR.test(own) && this.ancillas.some(({ factor }) => factor === own.replace(/\D+$/, "")),
    );
    if (taken) throw new RangeError(`${role} acts on "${taken}", which is the factor of a channel; rename that factor`);
    return operator.square(role);
  }

  /** @internal The tensor factors that the couplings and the Hamiltonian act on. */
  get systemFactors(): string[] {
    return [...shapeOf(this.unitary.process).keys()].filter(
      (own) => !this.ancillas.some(({ factor }) => factor === own),
    );
  }

  /** U (ρ ⊗ bath) U†. */
  jointState(rho: Expression): Expression {
    this.onSystem(rho, "the state");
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
