import assert from "node:assert/strict";
import * as q from "qderive/numeric";

const near = (value: number, wanted: number, tolerance = 1e-6): void =>
  assert(Math.abs(value - wanted) < tolerance, `${value} is not ${wanted}`);

// Matrices, states and measures.
const [s, half, cavity]: [q.Spin, q.Spin, q.Oscillator] = [q.qubit(), q.spin(0.5), q.oscillator(20)];
const i: q.ComplexLike = { re: 0, im: 1 };
const flip: q.MatrixLike = [
  [0, 1],
  [1, 0],
];
near(s.x.times(s.y).minus(s.z.scale(i)).norm(), 0);
near(q.Matrix.from(s.x.toMathjs()).minus(flip).norm(), 0);
near(half.raising.plus(half.lowering).minus(flip).norm(), 0);
const trace: q.Complex = q.identity(3).trace();
assert.deepEqual(
  [trace.re, s.lowering.dagger().get(1, 0).re, s.y.isHermitian(), cavity.q.rows, cavity.p.columns],
  [3, 1, true, 20, 20],
);
near(q.expm(s.z).trace().re, 2 * Math.cosh(1));
near(q.eigh(flip).values[0], -1);
near(q.expectation(cavity.a, q.coherent(20, i)).im, 1);
near(q.expectation(cavity.n, q.squeezed(20, 0.2)).re, Math.sinh(0.2) ** 2);
near(q.purity(q.thermal(20, 0.25)), 1 / 1.5);
near(q.fidelity(q.cat(20, 1), q.cat(20, 1, Math.PI)), 0);
const [ground, excited] = [q.fock(2, 0), q.fock(2, 1)];
near(q.traceDistance(ground, q.densityMatrix(excited)), 1);
near(
  q.purity(q.partialTrace(q.normalised(q.tensor(ground, ground).plus(q.tensor(excited, excited))), [2, 2], [0])),
  0.5,
);
near(q.wigner(q.fock(20, 0), [0], [0])[0][0], 1 / Math.PI);

// The master equation.
const [detect, bath]: [q.Detector, q.Bath] = ["homodyne", { number: 0.5 }];
const channel: q.Channel = { operator: s.lowering, detect, efficiency: 0.6, phase: 0.2 };
const decay: q.System = { channels: [channel] };
const observe: q.Observables = { z: s.z };
const evolving: q.EvolveOptions = { initial: excited, times: [0, 1], observe, keepStates: true, tolerance: 1e-9 };
const evolution: q.Evolution = q.evolve(decay, evolving);
const z: q.Observed = evolution.observables["z"];
near(z.mean[1], 2 / Math.E - 1);
assert.equal(evolution.states?.length, 2);
near(q.propagate(decay, s.raising, [0, 2], { tolerance: 1e-9 })[1].norm(), 1 / Math.E);
near(q.expectation(s.z, q.steadyState({ channels: [{ operator: s.lowering, bath }] })).re, -0.5);
const from: q.CorrelationOptions = { state: excited, time: 0, tolerance: 1e-9 };
near(q.correlation(decay, s.raising, s.lowering, [0, 2], from)[1].re, 1 / Math.E);
const frequencies = q.spectrum({ channels: [{ operator: s.lowering, bath }] }, s.lowering, [0, 1]);
near(frequencies[0], 0.5);
const pulse: q.TimeDependent = q.timeDependent(0, [s.x, (time) => time]);
const hamiltonian: q.OperatorLike = pulse;
near(pulse.at(2).get(0, 1).re, pulse.size);
near(q.evolve({ hamiltonian }, evolving).observables["z"].mean[1], Math.cos(1));
assert.throws(
  () => q.steadyState({ hamiltonian: s.z }),
  (error) => error instanceof q.NotUniqueError && error instanceof q.SolverError && error.dimension === 2,
);
assert.throws(
  () => q.evolve(decay, { initial: excited, times: [1, 0] }),
  (error) => error instanceof q.InputError && error.path[0] === "times",
);
assert.deepEqual([new q.InputError(["x"], "is bad").problem, new q.NotUniqueError(3).dimension], ["is bad", 3]);

// Trajectories and filters.
const driven: q.System = {
  hamiltonian,
  channels: [
    { ...channel, feedback: s.y.scale(0.1) },
    { operator: s.z, detect: "photon" },
  ],
};
const sampling: q.SimulateOptions = {
  ...evolving,
  method: "rouchon",
  step: 0.01,
  seed: 5,
  trajectories: 3,
  keep: { records: true, states: true },
};
const ensemble: q.Ensemble = q.simulate(driven, sampling);
const estimate: q.Estimate = ensemble.observables["z"];
near(estimate.mean[1], -0.4241061428659367, 1e-12);
near(estimate.stderr[1], 0.12798924102275666, 1e-12);
assert.deepEqual(ensemble.records, ["dy1", "dN2"]);
const first: q.Trajectory = ensemble.trajectories![0];
const record: q.MeasurementRecord = first.record!;
const start: q.FilterOptions = { initial: excited, start: 0, stop: 1, method: "rouchon", densityMatrix: true };
const filtering: q.FilterRecordOptions = { ...start, observe, times: [0, 1], keepStates: true };
const filtered: q.Filtered = q.filter(driven, record, filtering);
near(q.traceDistance(filtered.finalState, first.states![1]), 0);
const live = new q.Filter(driven, start);
record.times.forEach((_, at) =>
  live.step(
    0.01,
    record.values.map((column) => column[at]),
  ),
);
near(live.time, 1);
near(live.logLikelihood, filtered.logLikelihood[1]);
near(live.mean(s.z), q.expectation(s.z, live.state).re);
assert.equal(live.rates().length, live.records.length);
const counting: q.System = { channels: [{ operator: s.lowering, detect: "photon" }] };
near(q.filter(counting, q.clickRecord([[0.5]], 1), { initial: excited }).logLikelihood.at(-1)!, -0.5);
const control: q.Control = { operators: [s.y], amplitudes: ({ time, mean }: q.ControlContext) => [time * mean(s.x)] };
const controlled = q.simulate(decay, { ...sampling, control }).observables["z"].mean[1];
near(controlled, -0.19471826438539153, 1e-12);
assert.equal(q.simulate(decay, { ...sampling, linear: true }).trajectories?.[0].logWeights?.length, 2);

// Gaussian systems.
const unit: q.RealLike = [
  [1, 0],
  [0, 1],
];
const root: q.Solution = q.lyapunov([[-1]], [[4]]);
near(root.solution[0][0], 2);
const riccati = q.riccati([[-1]], [[1]], [[3]]).solution[0][0];
near(riccati, 1);
const output: q.GaussianChannel = { operator: [Math.SQRT1_2, { re: 0, im: Math.SQRT1_2 }], detect };
const opo: q.GaussianModel = {
  hamiltonian: [
    [0, -0.4],
    [-0.4, 0],
  ],
  drive: [0, 0],
  channels: [output],
};
const linear: q.GaussianSystem = q.gaussianSystem(opo);
near(linear.A[0][0], -0.9);
const conditional = q.conditionalCovariance(linear);
near(q.gaussianPurity(conditional), 1);
near(q.symplecticEigenvalues(conditional)[0], 1);
near(q.uncertaintyMargin(conditional), 0);
near(q.squeezingDecibels(conditional), -6.989700043360201);
const problem: q.ControlProblem = {
  F: unit,
  P: [
    [1, 0],
    [0, 0],
  ],
  Q: unit,
};
const best: q.OptimalControl = q.lqg(linear, problem);
const feedback: q.StateFeedback = { F: unit, gain: q.optimalGain(linear, problem) };
const steady: q.GaussianSteadyState = q.gaussianSteadyState(linear, feedback);
near(q.controlCost(linear, problem, feedback.gain), best.cost);
near(steady.covariance[0][0], best.conditional[0][0] + best.excessNoise[0][0]);
near(q.markovianFeedback(linear, unit).covariance[0][0], 0.2);
const begin: q.GaussianOptions = { initial: { mean: [1, 0], covariance: unit } };
const moments: q.GaussianMoments = q.evolveGaussian(linear, { ...begin, times: [0, 1] });
near(moments.mean[1][0], Math.exp(-0.9));
const drawing: q.GaussianSimulateOptions = {
  ...begin,
  times: [0, 1],
  step: 0.01,
  trajectories: 1,
  first: 2,
  seed: 3,
  keepRecords: true,
};
const {
  trajectories: [drawn],
}: q.GaussianTrajectories = q.simulateGaussian(linear, drawing);
const kalman = new q.GaussianFilter(linear, { ...begin, start: 0 });
for (const dy of drawn.record!.values[0]) kalman.step(0.01, [dy]);
near(kalman.mean[0], drawn.mean[1][0]);
near(kalman.covariance[0][0], moments.conditional[1][0][0]);
assert(Number.isFinite(kalman.logLikelihood + kalman.time));
