// The timed workloads, through the published API. Each gives seconds for one unit of its work.
import * as n from "qderive/numeric";
import * as q from "qderive/symbolic";

/** The best of several runs. Each run sets its problem up anew, and so pays for compiling it. */
export function best(run, repeats = 4) {
  return Math.min(
    ...Array.from({ length: repeats }, () => {
      const start = performance.now();
      run();
      return (performance.now() - start) / 1000;
    }),
  );
}

const times = Array.from({ length: 11 }, (_, k) => k);

export function kerr(levels, first, second) {
  const { a, n: number } = n.oscillator(levels);
  const hamiltonian = number
    .scale(0.1)
    .plus(a.dagger().times(a.dagger(), a, a).scale(0.025), a.plus(a.dagger()).scale(2));
  const channels = [
    { operator: a.scale(Math.sqrt(1.2)), detect: first },
    { operator: a.dagger().scale(Math.sqrt(0.2)), detect: second },
  ];
  return [
    { hamiltonian, channels },
    { initial: n.fock(levels, 0), times, observe: { number } },
  ];
}

const { x, z, lowering } = n.qubit();
export const atom = [
  { hamiltonian: x, channels: [{ operator: lowering, detect: "homodyne", efficiency: 0.5 }] },
  { initial: n.fock(2, 0), times, observe: { z } },
];

export function chain(length, watched, efficiency) {
  const on = (operator, site) => n.tensor(n.identity(2 ** site), operator, n.identity(2 ** (length - site - 1)));
  const sites = [...Array(length).keys()];
  const hamiltonian = on(x, 0).plus(
    ...sites.slice(1).flatMap((site) => [on(x, site), on(z, site - 1).times(on(z, site))]),
  );
  const channels = sites
    .slice(0, watched)
    .map((site) => ({ operator: on(lowering, 2 * site), detect: "homodyne", efficiency }));
  return [
    { hamiltonian, channels },
    { initial: n.fock(2 ** length, 0), times: [0, 1], observe: { z: on(z, 0) } },
  ];
}

export function perTrajectory([system, options], trajectories, more = {}, repeats = 2) {
  return best(() => n.simulate(system, { step: 0.001, ...options, trajectories, ...more }), repeats) / trajectories;
}

function normalOrder() {
  const { a } = q.declare({ a: "boson" });
  // A fresh context each time, so that no product is remembered from the run before.
  return best(() => q.assuming([], () => a.plus(a.dagger()).power(8)), 300);
}

function riccati() {
  const size = 200;
  const entry = (j, k) => Math.sin(1 + 37 * j + 11 * k * k + j * k) / Math.sqrt(size);
  const table = (value) => Array.from({ length: size }, (_, j) => Array.from({ length: size }, (_, k) => value(j, k)));
  const B = table((j, k) => entry(k + size, j));
  const [A, G, Q] = [
    table(entry),
    table((j, k) => B[j].reduce((sum, value, m) => sum + value * B[k][m], 0)),
    table((j, k) => Number(j === k)),
  ];
  return best(() => n.riccati(A, G, Q), 3);
}

export function filterStep() {
  const [follower, dy, steps] = [new n.Filter(atom[0], atom[1]), [0], 1e6];
  return (
    best(() => {
      for (let k = 0; k < steps; k++) follower.step(0.001, dy.fill(k % 2 ? 0.03 : -0.03));
    }) / steps
  );
}

/** Those that have a peer, under the peer's names. */
export const compared = {
  "qubit-homodyne": () => perTrajectory(atom, 2000),
  "kerr-homodyne": () => perTrajectory(kerr(50, "homodyne"), 20),
  "kerr-counting": () => perTrajectory(kerr(50, "photon", "photon"), 400),
  "kerr-lindblad": () => best(() => n.evolve(...kerr(50))),
  "kerr-steady": () => best(() => n.steadyState(kerr(50)[0]), 8),
  "normal-order": normalOrder,
  riccati,
};
