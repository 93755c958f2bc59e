// Averaged stochastic master equations reproduce Lindblad.
import * as n from "@qderive/numeric";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { systemOf, textbookRate, textbookState } from "./support/systems.js";

const seed = 20240201;
const kinds = ["photon", "homodyne", "heterodyne"].flatMap((detect) =>
  [false, true].map((feedback) => ({ detect, feedback })),
);
const nodes = [
  [-Math.sqrt(3), 1 / 6],
  [0, 2 / 3],
  [Math.sqrt(3), 1 / 6],
];

/** The rate of change of the state, averaged exactly over the outcomes of one step of the solver for `solved`. */
function averagedRate(solved, state, linear) {
  const dt = 1e-7;
  const fresh = () => new n.Filter(solved, { initial: state, method: "rouchon" });
  const { records } = fresh();
  const rates = linear ? records.map((name) => Number(name.startsWith("dN"))) : fresh().rates();
  const outcomes = records.reduce(
    (partial, name, at) => {
      const own = name.startsWith("dN")
        ? [
            [0, 1 - rates[at] * dt],
            [1, rates[at] * dt],
          ]
        : nodes.map(([z, weight]) => [rates[at] * dt + z * Math.sqrt(dt), weight]);
      return partial.flatMap(({ values, chance }) =>
        own.map(([value, weight]) => ({ values: [...values, value], chance: chance * weight })),
      );
    },
    [{ values: [], chance: 1 }],
  );
  const parts = outcomes.flatMap(({ values, chance }) => {
    const follower = fresh();
    const silent = fresh()
      .rates()
      .some((rate, at) => records[at].startsWith("dN") && values[at] === 1 && rate < 1e-12);
    if (silent || chance < dt * dt * 10) return [];
    follower.step(dt, values);
    const ostensibleSilence = Math.exp(-dt * records.filter((name) => name.startsWith("dN")).length);
    return [
      n
        .densityMatrix(follower.state)
        .scale(chance * (linear ? Math.exp(follower.logLikelihood) / ostensibleSilence : 1)),
    ];
  });
  return state
    .scale(-1)
    .plus(...parts)
    .scale(1 / dt);
}

/**
 * How many standard errors the average lies from the textbook, beyond 0.004 for the time step.
 * The tests allow 5. Some 150 comparisons are made, so a correct solver fails one in about 10⁴ seeds.
 */
function deviation(solved, { system, ket, observable }, options) {
  const { mean, stderr } = n.simulate(solved, {
    initial: ket,
    times: [0, 0.6],
    step: 0.002,
    trajectories: 1500,
    seed,
    observe: { observable },
    ...options,
  }).observables.observable;
  return (
    (Math.abs(mean[1] - n.expectation(observable, textbookState(system, ket, 0.6)).re) - 0.004) / (stderr[1] + 1e-12)
  );
}

describe.each(kinds)("$detect detection, feedback $feedback", (kind) => {
  test.each([false, true])("exactly for one step; linear %s", (linear) => {
    fc.assert(
      fc.property(
        systemOf(kind),
        ({ system, state }) => averagedRate(system, state, linear).minus(textbookRate(system, state)).norm() < 1e-4,
      ),
      { seed, numRuns: 15 },
    );
  });

  const agreesStatistically = (options) => {
    fc.assert(
      fc.property(systemOf(kind), (drawn) => deviation(drawn.system, drawn, options) < 5),
      { seed, numRuns: options.method ? 2 : 4, endOnFailure: true },
    );
  };

  test.each([{}, { linear: true }])("statistically over time; %o", agreesStatistically);

  // The methods that are only there to compare have no kernel for a density matrix, and so are slow.
  test.each([{ method: "collision" }, { method: "euler" }, { method: "milstein" }])(
    "statistically over time; %o",
    { tags: ["sweep"] },
    agreesStatistically,
  );

  test("the adaptive solver and the steady state agree with the textbook", () => {
    fc.assert(
      fc.property(systemOf(kind), ({ system, ket }) => {
        expect(
          n
            .evolve(system, { initial: ket, times: [0, 0.6], keepStates: true })
            .states[1].minus(textbookState(system, ket, 0.6))
            .norm(),
        ).toBeLessThan(1e-7);
        expect(textbookRate(system, n.steadyState(system)).norm()).toBeLessThan(1e-12);
      }),
      { seed, numRuns: 5 },
    );
  });
});

test("both tests have power: a solver that feeds back √η F in place of F fails them", () => {
  const { y, z, lowering } = n.qubit();
  const withGain = (gain) => ({
    hamiltonian: z.scale(0),
    channels: [{ operator: lowering, detect: "homodyne", efficiency: 0.6, feedback: y.scale(gain) }],
  });
  const drawn = { system: withGain(0.7), ket: n.fock(2, 0), observable: z };
  const [state, planted] = [n.densityMatrix(drawn.ket), withGain(0.7 * Math.sqrt(0.6))];
  expect(averagedRate(planted, state, false).minus(textbookRate(drawn.system, state)).norm()).toBeGreaterThan(0.1);
  expect([deviation(drawn.system, drawn, {}) < 5, deviation(planted, drawn, {}) < 5]).toEqual([true, false]);
});
