import * as n from "@qderive/numeric";
import { referenceEngine, Simulation } from "@qderive/numeric/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { systemOf } from "./support/systems.js";

function expectSame(system, options) {
  const [tuned, plain] = [undefined, referenceEngine].map((engine) => {
    const simulation = new Simulation(
      system,
      { times: [0, 0.37, 1], step: 0.01, seed: 5, keep: { states: true, records: true }, ...options },
      engine,
    );
    const kept = [];
    simulation.run(0, 3, simulation.emptyTally(), kept);
    return kept;
  });
  // An impossible ostensible click has the log-weight −∞ on both sides.
  const numbers = ({ record, logWeights = [] }) => [...record.values.flat(), ...logWeights];
  tuned.forEach((own, k) => {
    own.states.forEach((state, at) => expect(state.minus(plain[k].states[at]).norm()).toBeLessThan(1e-9));
    const wanted = numbers(plain[k]);
    expect(
      Math.max(...numbers(own).map((value, at) => (value === wanted[at] ? 0 : Math.abs(value - wanted[at])))),
    ).toBeLessThan(1e-9);
  });
}

describe.each(["photon", "homodyne", "heterodyne"])(
  "the compiled step equals the plain one, for %s detection",
  (detect) => {
    test.each([false, true])("of random systems, with feedback %s", (feedback) => {
      const switches = fc.record({ mixed: fc.boolean(), linear: fc.boolean(), driven: fc.boolean() });
      const check = ({ system, ket, state, observable }, { mixed, linear, driven }) => {
        const hamiltonian = driven
          ? n.timeDependent(system.hamiltonian, [observable, (t) => Math.cos(3 * t)])
          : system.hamiltonian;
        expectSame({ ...system, hamiltonian }, { initial: mixed ? state : ket, method: "rouchon", linear });
      };
      fc.assert(fc.property(systemOf({ detect, feedback }), switches, check), { seed: 20240404, numRuns: 20 });
    });

    test.each([
      [7, 1],
      [7, 0.6],
      [20, 1],
      [20, 0.6],
    ])("of an oscillator with %i levels, at efficiency %d", (levels, efficiency) => {
      const { a, q, n: number } = n.oscillator(levels);
      const channels = [
        { operator: a, detect, efficiency, phase: 0.3 },
        { operator: a.dagger().scale(0.3), detect: "photon" },
      ];
      expectSame(
        { hamiltonian: number.times(number).scale(0.05).plus(q), channels },
        { initial: n.coherent(levels, 1), method: "rouchon" },
      );
    });
  },
);
