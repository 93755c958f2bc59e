import * as n from "@qderive/numeric";
import { normalAt } from "@qderive/numeric/internal";
import * as q from "@qderive/symbolic";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluateSymbolic } from "./support/evaluate-symbolic.js";
import { hermitianOf, matrixOf, stateOf, systemOf } from "./support/systems.js";

const seed = 20240202;
const detectors = ["photon", "homodyne", "heterodyne"];
const holds = (arbitrary, numRuns, check) => fc.assert(fc.property(arbitrary, check), { seed, numRuns });
const oneTrajectory = (system, options) =>
  n.simulate(system, {
    times: [0, 0.5, 1],
    step: 0.01,
    trajectories: 1,
    seed,
    keep: { states: true, records: true },
    ...options,
  }).trajectories[0];

describe("the drift and noise that the symbolic package derives are those of the numeric step", () => {
  const { c, H, F, G, rho, eta, theta, N, M, beta } = q.declare({
    c: "operator",
    H: "hermitian",
    F: "hermitian",
    G: "hermitian",
    rho: "state",
    eta: "positive",
    theta: "real",
    N: "positive",
    M: "complex",
    beta: "complex",
  });
  const drawn = fc.record({
    c: matrixOf(3),
    H: hermitianOf(3),
    F: hermitianOf(3),
    G: hermitianOf(3),
    state: stateOf(3),
    "\\eta": fc.constantFrom(0.3, 0.8, 1),
    "\\theta": fc.constantFrom(0.4, 2),
  });
  const numbers = { N: 0.7, M: { re: 0.5, im: -0.6 }, "\\beta": { re: 0.3, im: 0.4 } };

  test.each([
    ["photon", q.photodetection, {}],
    ["homodyne", q.homodyne, {}],
    ["heterodyne", q.heterodyne, {}],
    ["photon", q.photodetection, { amplitude: beta }],
    ["homodyne", q.homodyne, { number: N, squeezing: M, amplitude: beta }],
    ["heterodyne", q.heterodyne, { number: N }],
  ])("%s, bath %#", (detect, detector, bath) => {
    const sme = q
      .collide({ coupling: c, hamiltonian: H, bath })
      .measure(detector({ efficiency: eta, phase: theta }))
      .feedback(detect === "heterodyne" ? [F, G] : F)
      .normalise(rho);
    holds(drawn, 5, ({ state, ...given }) => {
      const at = (expression) => evaluateSymbolic(expression, { ...given, ...numbers }, state);
      const ownBath = Object.fromEntries(
        Object.entries(bath).map(([key, symbol]) => [key, numbers[q.toLatex(symbol)]]),
      );
      const channel = {
        operator: given.c,
        detect,
        efficiency: given["\\eta"],
        phase: given["\\theta"],
        bath: ownBath,
        feedback: detect === "heterodyne" ? { x: given.F, y: given.G } : given.F,
      };
      const dt = 1e-8;
      const change = (draws) => {
        const follower = new n.Filter(
          { hamiltonian: given.H, channels: [channel] },
          { initial: state, method: "rouchon" },
        );
        const spread = (k) => Math.sqrt(at(sme.records[k].power(2).average().perUnitTime()).get(0, 0).re * dt);
        follower.step(
          dt,
          detect === "photon"
            ? draws
            : draws.map((z, k) => at(sme.records[k].average().perUnitTime()).get(0, 0).re * dt + z * spread(k)),
        );
        return follower.state.minus(state);
      };
      const signs =
        detect === "photon"
          ? [[0]]
          : detect === "homodyne"
            ? [[1], [-1]]
            : [
                [1, 1],
                [1, -1],
                [-1, 1],
                [-1, -1],
              ];
      const average = (weight) =>
        signs.map((draws) => change(draws).scale(weight(draws) / signs.length)).reduce((a, b) => a.plus(b));
      expect(
        average(() => 1 / dt)
          .minus(at(sme.drift))
          .norm(),
      ).toBeLessThan(1e-5);
      sme.noise.forEach(({ coefficient }, k) => {
        const numeric = detect === "photon" ? change([1]) : average((draws) => draws[k] / Math.sqrt(dt));
        expect(numeric.minus(at(coefficient)).norm()).toBeLessThan(1e-5);
      });
    });
  });
});

describe.each(detectors)("%s detection", (detect) => {
  test("the SSE and the SME agree along one noise path", () => {
    holds(
      systemOf({ detect, feedback: true, efficiency: fc.constant(1) }, ["photon", "homodyne"]),
      10,
      ({ system, ket }) => {
        const [pure, mixed] = [false, true].map((densityMatrix) =>
          oneTrajectory(system, { initial: ket, densityMatrix, tolerance: 1e-10 }).states.at(-1),
        );
        expect([pure.columns, mixed.columns]).toEqual([1, ket.rows]);
        expect(n.traceDistance(pure, mixed)).toBeLessThan(1e-7);
      },
    );
  });

  test("filtering a simulated record returns its states, also for time-dependent operators", () => {
    holds(
      systemOf({ detect, feedback: true }),
      10,
      ({
        system: {
          hamiltonian,
          channels: [first, second],
        },
        state,
        observable,
      }) => {
        const system = {
          hamiltonian: n.timeDependent(hamiltonian, [observable, Math.cos]),
          channels: [{ ...first, operator: n.timeDependent(0, [first.operator, (t) => ({ re: 2, im: t })]) }, second],
        };
        const { record, states } = oneTrajectory(system, { initial: state, tolerance: 1e-10 });
        const filtered = n.filter(system, record, { initial: state, times: [0, 0.5, 1], keepStates: true });
        expect(filtered.times).toEqual([0, 0.5, 1]);
        filtered.states.forEach((own, at) => expect(n.traceDistance(own, states[at])).toBeLessThan(1e-7));
      },
    );
  });

  test("every state has trace one and is positive, even at a coarse step", () => {
    holds(systemOf({ detect, feedback: true }), 20, ({ system, ket }) => {
      for (const state of oneTrajectory(system, {
        initial: ket,
        times: [0, 1, 2, 3, 4, 5],
        step: 0.5,
        method: "rouchon",
        densityMatrix: true,
      }).states) {
        expect(state.trace().re).toBeCloseTo(1, 12);
        expect(n.eigh(state).values[0]).toBeGreaterThan(-1e-12);
      }
    });
  });
});

describe("orders of convergence", () => {
  const { x, z, lowering } = n.qubit();
  const initial = n.densityMatrix(n.normalised([1, 2]));

  /** The slope of the error along fixed noise paths, between steps of 2⁻⁵ and 2⁻⁸, against a step of 2⁻¹². */
  function strongOrder(channels, method) {
    const system = { hamiltonian: x.scale(0.3), channels };
    const final = (path, steps) => {
      const follower = new n.Filter(system, {
        initial,
        method: steps === 4096 ? "rouchon" : method,
        densityMatrix: true,
      });
      for (let k = 0; k < steps; k++)
        follower.step(
          1 / steps,
          path.map((noise) => noise.slice((k * 4096) / steps, ((k + 1) * 4096) / steps).reduce((a, b) => a + b)),
        );
      return follower.state;
    };
    const errors = [0, 0];
    for (let trajectory = 0; trajectory < 150; trajectory++) {
      const path = [1, 2].map((stream) =>
        Array.from({ length: 4096 }, (_, k) => normalAt(seed, trajectory, stream, k) / 64),
      );
      const exact = final(path, 4096);
      [32, 256].forEach((steps, at) => (errors[at] += final(path, steps).minus(exact).norm()));
    }
    return Math.log2(errors[0] / errors[1]) / 3;
  }

  const heterodyne = [{ operator: lowering, detect: "heterodyne", efficiency: 0.8 }];
  const clashing = [x, z].map((operator) => ({ operator: operator.scale(0.5), detect: "homodyne", efficiency: 0.8 }));

  // The slope's standard error is about 0.04, so the margin of 0.17 fails by chance about once in 10⁴.
  test.each([
    ["euler", "heterodyne detection", 0.5, heterodyne],
    ["milstein", "heterodyne detection", 1, heterodyne],
    ["rouchon", "heterodyne detection", 1, heterodyne],
    ["milstein", "channels that do not commute", 0.5, clashing],
    ["rouchon", "channels that do not commute", 0.5, clashing],
  ])("%s with %s has strong order %d", (method, _, order, channels) =>
    expect(Math.abs(strongOrder(channels, method) - order)).toBeLessThan(0.17),
  );

  test.each(["collision", "rouchon"])("%s has weak order 1", (method) => {
    const system = { hamiltonian: x, channels: [{ operator: lowering }] };
    const exact = n.evolve(system, { initial, times: [0, 1], keepStates: true }).states[1];
    const [coarse, fine] = [0.01, 0.001].map((step) =>
      n.traceDistance(oneTrajectory(system, { initial, step, method }).states.at(-1), exact),
    );
    expect(Math.log10(coarse / fine)).toBeCloseTo(1, 1);
  });
});
