import { describe, expect, test } from "vitest";
import * as n from "../src/index.js";

const { x, y, z, lowering: s } = n.qubit();
const [ground, excited] = [n.fock(2, 0), n.fock(2, 1)];

describe("faults that other solvers have shipped", () => {
  test("a lost channel decays at its own rate", () => {
    const system = { channels: [{ operator: s, detect: "homodyne", efficiency: 0 }] };
    expect(
      n.simulate(system, { initial: excited, times: [0, 2], step: 1e-4, trajectories: 2, observe: { z } }).observables.z
        .mean[1],
    ).toBeCloseTo(2 * Math.exp(-2) - 1, 4);
  });

  test.each([
    ["square", (t) => (t >= 408 && t <= 418 ? 0.05 * Math.PI : 0)],
    ["smooth", (t) => (Math.sqrt(Math.PI) / 2 / 0.05) * Math.exp(-(((t - 411.3) / 0.05) ** 2))],
  ])("a short %s pulse is not stepped over, whatever the output grid", (_, pulse) => {
    for (const times of [
      [0, 700],
      [0, 100, 400, 500, 700],
    ]) {
      expect(
        n
          .evolve({ hamiltonian: n.timeDependent(0, [x, pulse]) }, { initial: excited, times, observe: { z } })
          .observables.z.mean.at(-1),
      ).toBeCloseTo(-1, 6);
    }
  });

  test("several steady states are reported", () => {
    const collective = n.tensor(s, n.identity(2)).plus(n.tensor(n.identity(2), s));
    expect(() => n.steadyState({ channels: [{ operator: collective }] })).toThrow(/not unique.* 4 dimensions/);
  });

  test("a traceless operator is not normalised", () => {
    expect(
      n
        .propagate({ channels: [{ operator: z }] }, x, [0, 1])[1]
        .minus(x.scale(0.135335))
        .norm(),
    ).toBeLessThan(1e-6);
  });

  test("a correlation keeps its imaginary part", () => {
    const { q, n: number } = n.oscillator(4);
    const [value] = n.correlation({ hamiltonian: number.scale(2 * Math.PI) }, q, q, [0.25], { state: n.fock(4, 0) });
    expect(Math.hypot(value.re, value.im + 0.5)).toBeLessThan(1e-7);
  });

  test("a spectrum has the right tail", () => {
    const flipping = { channels: [s, s.dagger()].map((operator) => ({ operator: operator.scale(Math.SQRT1_2) })) };
    const frequencies = [0, 1, 100];
    n.spectrum(flipping, z, frequencies).forEach((value, at) =>
      expect(value * (1 + frequencies[at] ** 2)).toBeCloseTo(2, 9),
    );
  });

  test("every history starts empty", () => {
    const seen = [];
    const control = {
      operators: [x],
      amplitudes: ({ time, record }) => (time === 0 && seen.push(record.times.length + record.values[0].length), [1]),
    };
    n.simulate(
      { channels: [{ operator: s, detect: "photon" }] },
      { initial: excited, times: [0, 3], step: 0.01, trajectories: 5, control },
    );
    expect(seen).toEqual([0, 0, 0, 0, 0]);
  });
});

test("an emission line stands at the transition frequency", () => {
  const system = { hamiltonian: z.scale(1.5), channels: [{ operator: s }, { operator: s.dagger() }] };
  expect(n.spectrum(system, s, [3, -3]).map((value) => Number(value.toFixed(9)))).toEqual([
    1,
    Number((1 / 37).toFixed(9)),
  ]);
});

test("the steady state of resonance fluorescence", () => {
  expect(n.expectation(z, n.steadyState({ hamiltonian: x, channels: [{ operator: s }] })).re).toBeCloseTo(-1 / 9, 12);
});

test("a slow mode is not taken for a second steady state", () => {
  expect(
    n.expectation(z, n.steadyState({ hamiltonian: z.scale(10), channels: [{ operator: s.scale(1e-4) }] })).re,
  ).toBeCloseTo(-1, 9);
});

test("a controller that reads the state steers it", () => {
  const control = { operators: [y], amplitudes: ({ mean }) => [-4 * mean(x)] };
  const run = (options) =>
    n.simulate(
      { channels: [{ operator: z.scale(0.5), detect: "homodyne" }] },
      { initial: n.normalised([1, 1]), times: [0, 6], step: 0.002, trajectories: 40, observe: { z }, ...options },
    ).observables.z.mean[1];
  expect(run({ control })).toBeGreaterThan(0.99);
  expect(run({})).toBeLessThan(0.7);
});

test("click times give the exponential likelihood", () => {
  const { logLikelihood, observables } = n.filter(
    { channels: [{ operator: s.scale(Math.sqrt(3)), detect: "photon" }] },
    n.clickRecord([[0.4]], 2),
    { initial: excited, observe: { z } },
  );
  expect(logLikelihood.at(-1)).toBeCloseTo(Math.log(3) - 1.2, 7);
  expect(observables.z.mean.map(Math.round)).toEqual([1, -1, -1]);
});

test("a coarse step is warned of", () => {
  const run = (step) =>
    n.simulate(
      { hamiltonian: x.scale(20), channels: [{ operator: s, detect: "homodyne" }] },
      { initial: ground, times: [0, 1], step, trajectories: 1 },
    ).warnings;
  expect([run(0.05), run(0.001)]).toEqual([[expect.stringMatching(/step 0.05 is coarse/)], []]);
});

test("seeded output is pinned", () => {
  const run = (detect) =>
    n
      .simulate(
        { hamiltonian: x, channels: [{ operator: s, detect, efficiency: 0.5 }] },
        { initial: ground, times: [0, 4], step: 0.01, trajectories: 6, seed: 42, observe: { z } },
      )
      .observables.z.mean[1].toFixed(5);
  expect(["homodyne", "heterodyne", "photon"].map(run)).toMatchInlineSnapshot(`
    [
      "-0.19452",
      "-0.25689",
      "-0.04945",
    ]
  `);
});

test.each([
  [{ hamiltonian: s }, ground, /hamiltonian must be Hermitian/],
  [{ hamiltonian: n.timeDependent(0, [s, Math.cos]) }, ground, /hamiltonian must be Hermitian, but at t/],
  [
    {
      hamiltonian: [
        [0, NaN],
        [1, 0],
      ],
    },
    ground,
    /hamiltonian\[0\]\[1\] must be a finite number/,
  ],
  [
    { channels: [{ operator: s, detect: "photon", efficiency: 1.2 }] },
    ground,
    /channels\[0\].efficiency must lie in \[0, 1\], but it is 1.2/,
  ],
  [{ channels: [{ operator: s, detect: "photon", feedback: s }] }, ground, /channels\[0\].feedback must be Hermitian/],
  [{ channels: [{ operator: n.identity(3) }] }, ground, /channels\[0\].operator must be 2×2, but it is 3×3/],
  [{ channels: [{ operator: s, detect: "photon", bath: { number: 0.1 } }] }, ground, /infinite photon flux/],
  [{ channels: [{ operator: s, bath: { number: 1, squeezing: 1.5 } }] }, ground, /N\(N \+ 1\) = 2, but \|M\|² is 2.25/],
  [{ hamiltonian: x }, [1, 1], /initial must have norm 1/],
  [
    { hamiltonian: x },
    [
      [1.5, 0],
      [0, -0.5],
    ],
    /initial must be positive, but it has the eigenvalue -0.5/,
  ],
])("bad input %# names the place, the requirement and the value", (system, initial, message) => {
  expect(() => n.simulate(system, { initial, times: [0, 1] })).toThrow(message);
});
