import * as n from "@qderive/numeric";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const holds = (arbitrary, numRuns, check) => fc.assert(fc.property(arbitrary, check), { seed: 20240303, numRuns });
const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((k) => low + ((high - low) * k) / 1e6);
const table = (size, entry) =>
  Array.from({ length: size }, (_, j) => Array.from({ length: size }, (_, k) => entry(j, k)));
const diagonal = (...values) => table(values.length, (j, k) => (j === k ? values[j] : 0));
const distance = (a, b) => n.Matrix.from(a).minus(b).norm() / n.Matrix.from(b).norm();

function opo(kappa, chi, efficiency = 1) {
  const operator = [Math.sqrt(kappa / 2), { re: 0, im: Math.sqrt(kappa / 2) }];
  return n.gaussianSystem({
    hamiltonian: [
      [0, -chi],
      [-chi, 0],
    ],
    channels: [{ operator, detect: "homodyne", efficiency }],
  });
}

describe.each([
  ["below the threshold", between(0.01, 0.49), 1e-10],
  ["at χ = 0.4999κ", fc.constant(0.4999), 1e-8],
])("the OPO %s", (_, ratio, tolerance) => {
  const drawn = fc.record({
    kappa: between(0.1, 10),
    ratio,
    eta: between(0.05, 1),
    lambda: between(0.1, 5),
    q: between(0.01, 10),
  });
  const each = (check) => () => holds(drawn, 200, (given) => check({ ...given, chi: given.ratio * given.kappa }));
  const close = (found, wanted) => expect(Math.abs(found / wanted - 1)).toBeLessThan(tolerance);
  const closeDiagonal = (found, first, second) => {
    close(found[0][0], first);
    close(found[1][1], second);
    expect(Math.abs(found[0][1])).toBeLessThan(tolerance * Math.sqrt(first * second));
  };

  test(
    "has the steady states (132) and (137), and the one for η < 1",
    each(({ kappa, chi, eta }) => {
      const { covariance, conditional } = n.gaussianSteadyState(opo(kappa, chi, eta));
      const wide = kappa / (kappa - 2 * chi);
      closeDiagonal(covariance, kappa / (kappa + 2 * chi), wide);
      closeDiagonal(
        conditional,
        1 + (Math.sqrt((kappa + 2 * chi) ** 2 - 8 * eta * kappa * chi) - kappa - 2 * chi) / (2 * eta * kappa),
        wide,
      );
      closeDiagonal(n.conditionalCovariance(opo(kappa, chi)), 1 / wide, wide);
    }),
  );

  test(
    "has the Markovian gain M_opt, for a singular F too",
    each(({ kappa, chi, lambda }) => {
      for (const F of [diagonal(lambda, lambda), diagonal(lambda, 0)])
        close(n.markovianFeedback(opo(kappa, chi), F).gain[0][0], (chi / lambda) * Math.sqrt(2 / kappa));
    }),
  );

  test(
    "has the excess noise f_A, the corrected f_B, and (144) under LQG control",
    each(({ kappa, chi, lambda, q }) => {
      const controlled = (F) => n.lqg(opo(kappa, chi), { F, P: diagonal(1, 0), Q: diagonal(q, q) });
      const excess = (weight) =>
        (4 * q * chi ** 2) / (kappa * Math.sqrt(q * (weight * lambda ** 2 + q * (kappa + 2 * chi) ** 2)));
      close(controlled(diagonal(lambda, lambda)).excessNoise[0][0], excess(4));
      close(
        controlled([
          [lambda, lambda],
          [0, 0],
        ]).excessNoise[0][0],
        excess(8),
      );
      closeDiagonal(controlled(diagonal(0, lambda)).covariance, kappa / (kappa + 2 * chi), kappa / (kappa - 2 * chi));
    }),
  );
});

describe("random systems of several modes", () => {
  const drawn = fc.integer({ min: 1, max: 4 }).chain((modes) => {
    const size = 2 * modes;
    const square = fc
      .array(between(-1, 1), { minLength: size * size, maxLength: size * size })
      .map((values) => table(size, (j, k) => values[j * size + k]));
    const detection = fc.record({
      detect: fc.constantFrom("homodyne", "heterodyne"),
      efficiency: between(0.1, 1),
      phase: between(0, 6),
      bath: fc.constantFrom({}, { number: 0.5 }, { number: 1, squeezing: { re: 0.6, im: 1 } }),
    });
    return fc
      .record({
        H: square,
        F: square,
        nudge: square,
        detections: fc.array(detection, { minLength: modes, maxLength: modes }),
      })
      .map(({ H, detections, ...rest }) => {
        // ‖ΩH‖ ≤ 1 is below the damping of 2, so the drift is stable.
        const hamiltonian = table(size, (j, k) => (H[j][k] + H[k][j]) / (2 * size));
        const lowering = (mode) =>
          H.map((_, j) => (j === 2 * mode ? Math.SQRT2 : j === 2 * mode + 1 ? { re: 0, im: Math.SQRT2 } : 0));
        return {
          ...rest,
          one: table(size, (j, k) => Number(j === k)),
          system: n.gaussianSystem({
            hamiltonian,
            channels: detections.map((own, mode) => ({ ...own, operator: lowering(mode) })),
          }),
        };
      });
  });

  test("solve their equations to rounding, obey the uncertainty relation, and have σ_unc = σ_c + Σ", () => {
    holds(drawn, 60, ({ system }) => {
      const { covariance, conditional, excessNoise } = n.gaussianSteadyState(system);
      const [A, sigma] = [n.Matrix.from(system.A), n.Matrix.from(conditional)];
      const kick = n.Matrix.from(system.E).minus(sigma.times(system.B));
      expect(
        distance(
          A.times(sigma).plus(sigma.times(A.dagger()), system.D).minus(kick.times(kick.dagger())).plus(system.D),
          system.D,
        ),
      ).toBeLessThan(1e-13);
      expect(n.lyapunov(system.A, system.D).residual).toBeLessThan(1e-14);
      expect(n.uncertaintyMargin(conditional)).toBeGreaterThan(-1e-12);
      expect(distance(sigma.plus(excessNoise), covariance)).toBeLessThan(1e-12);
    });
  });

  test("relax to those steady states", () => {
    holds(drawn, 8, ({ system }) => {
      const [late, steady] = [n.evolveGaussian(system, { times: [0, 20] }), n.gaussianSteadyState(system)];
      for (const key of ["covariance", "conditional"]) expect(distance(late[key][1], steady[key])).toBeLessThan(1e-8);
    });
  });

  test("have no nearby gain that beats the LQG one", () => {
    holds(drawn, 60, ({ system, F, nudge, one }) => {
      const problem = { F, P: one, Q: one };
      const { gain, cost } = n.lqg(system, problem);
      for (const amount of [-0.01, 0.001, 0.01]) {
        const other = table(one.length, (j, k) => gain[j][k] + amount * nudge[j][k]);
        expect(n.controlCost(system, problem, other)).toBeGreaterThan(cost * (1 - 1e-13));
      }
    });
  });
});

describe("the Gaussian filter and the Hilbert-space SME give the same moments for one record", () => {
  const { a, q, p } = n.oscillator(24);
  const [chi, step] = [0.15, 1e-4];
  const hamiltonian = q
    .times(p)
    .plus(p.times(q))
    .scale(-chi / 2)
    .plus(q.scale(0.2));
  const second = { qq: q.times(q), pp: p.times(p), qp: q.times(p).plus(p.times(q)).scale(0.5) };
  const linear = ([x, y]) => q.scale(x).plus(p.scale(y));

  test.each([
    ["homodyne", { detect: "homodyne", efficiency: 0.7, phase: 0.4 }],
    ["heterodyne", { detect: "heterodyne" }],
    [
      "a squeezed, driven bath",
      {
        detect: "homodyne",
        phase: 1,
        bath: { number: 0.3, squeezing: { re: 0.2, im: -0.3 }, amplitude: { re: 0.2, im: 0.1 } },
      },
    ],
    ["Markovian feedback", { detect: "homodyne", efficiency: 0.8, feedback: [0.1, 0.4] }],
    [
      "state-based feedback",
      { detect: "homodyne" },
      [
        [0.8, 0.1],
        [0, 0.5],
      ],
    ],
  ])("%s", (_, detection, gain) => {
    const system = {
      hamiltonian,
      channels: [{ ...detection, operator: a, feedback: detection.feedback && linear(detection.feedback) }],
    };
    // p moves q, and −q moves p.
    const control = gain && {
      operators: [p, q.scale(-1)],
      amplitudes: ({ mean }) => gain.map(([x, y]) => -x * mean(q) - y * mean(p)),
    };
    const [{ record, observables }] = n.simulate(system, {
      initial: n.coherent(24, 0.5),
      times: [0, 1],
      step,
      trajectories: 1,
      control,
      observe: { q, p, ...second },
      keep: { records: true },
    }).trajectories;
    const gaussian = n.gaussianSystem({
      hamiltonian: [
        [0, -chi],
        [-chi, 0],
      ],
      drive: [0.2, 0],
      channels: [{ ...detection, operator: [Math.SQRT1_2, { re: 0, im: Math.SQRT1_2 }] }],
    });
    const follower = new n.GaussianFilter(gaussian, {
      initial: { mean: [Math.SQRT1_2, 0] },
      feedback: gain && { F: diagonal(1, 1), gain },
    });
    record.times.forEach((_, at) =>
      follower.step(
        step,
        record.values.map((values) => values[at]),
      ),
    );
    const last = (name) => observables[name].mean[1];
    const central = (x, y) => 2 * (last(x + y) - last(x) * last(y));
    const hilbert = [last("q"), last("p"), central("q", "q"), central("q", "p"), central("q", "p"), central("p", "p")];
    // Both methods have order 1 in the step.
    [...follower.mean, ...follower.covariance.flat()].forEach((value, at) =>
      expect(Math.abs(value - hilbert[at])).toBeLessThan(10 * step),
    );
  });
});

describe("matrices that defeat simpler solvers", () => {
  const one = diagonal(1, 1, 1);
  const cycle = (shift) => table(3, (j, k) => (k === (j + 1) % 3 ? 1 : j === k ? shift : 0));

  test.each([
    [
      "a companion matrix",
      [
        [0, 1, 0],
        [0, 0, 1],
        [-1, -2, -2],
      ],
    ],
    ["the shifted cyclic permutation", cycle(-2)],
  ])("Lyapunov, for %s", (_, A) => {
    const half = n.Matrix.from(A).times(n.lyapunov(A, one).solution);
    expect(half.plus(half.dagger(), one).norm()).toBeLessThan(1e-13);
  });

  test("the cyclic permutation itself", () => {
    expect(() => n.lyapunov(cycle(0), one)).toThrow(/not stable.*eigenvalue 1$/);
    const X = n.Matrix.from(n.riccati(cycle(0), one, one).solution);
    expect(
      X.times(cycle(0))
        .plus(X.times(cycle(0)).dagger(), one)
        .minus(X.times(X))
        .norm(),
    ).toBeLessThan(1e-13);
    expect(n.eigh(X).values[0]).toBeGreaterThan(0);
  });
});

test("a covariance matrix gives its symplectic eigenvalues, purity and squeezing", () => {
  expect(n.symplecticEigenvalues(diagonal(0.5, 8, 3, 3))).toEqual([expect.closeTo(2, 12), expect.closeTo(3, 12)]);
  expect(n.gaussianPurity(diagonal(0.5, 8))).toBeCloseTo(0.5, 12);
  expect(n.squeezingDecibels(diagonal(0.1, 10))).toBeCloseTo(-10, 12);
});

test.each([
  [() => n.gaussianSteadyState(opo(1, 0.6)), /not stable.*0\.1/],
  [() => n.gaussianSteadyState(opo(1, 0.5)), /not stable/],
  [() => n.conditionalCovariance(opo(1, 0.6)), /cannot be detected.*0\.1/],
  [() => n.lqg(opo(1, 0.6), { F: diagonal(1, 0), P: diagonal(1, 1), Q: diagonal(1, 1) }), /cannot be stabilised.*0\.1/],
  [
    () => n.lqg(opo(1, 0.2), { F: diagonal(1, 1), P: diagonal(1, 1), Q: diagonal(1, -2) }),
    /Q must be positive definite.*2/,
  ],
  [() => n.markovianFeedback(opo(1, 0.2), diagonal(0, 1)), /outside its range/],
  [() => n.gaussianPurity(diagonal(0.5, 0.5)), /uncertainty relation.*0\.5/],
  [
    () =>
      n.gaussianSystem({
        hamiltonian: diagonal(1, 1),
        channels: [{ operator: [1, 0], bath: { number: 1, squeezing: 2 } }],
      }),
    /N\(N \+ 1\) = 2.*4/,
  ],
])("bad input %# names the condition and the value", (run, message) => expect(run).toThrow(message));
