// Models that between them use every detector, feedback, time and kind of system.
export const models = {
  "an atom in a cavity, with two detectors": `
systems: { a: { boson: 8 }, s: qubit }
parameters: { g: 0.8, kappa: 2, eta: 0.7 }
hamiltonian: g (dag(a) * s + a * dag(s)) + 0.3 a.q
channels:
  - { operator: sqrt(kappa) * a, detect: heterodyne, efficiency: eta, phase: 0.412345678, feedback: [0, 0.1 s.x] }
  - { operator: 0.5 s, detect: photon, efficiency: 0.5 }
initial: { a: { coherent: [0.3, 0.2] }, s: 1 }
observe: { n: a.n, z: s.z, a: a }
time: { stop: 2, samples: 4 }`,
  "a qubit with both kinds of feedback": `
systems: { s: qubit }
parameters: { theta: 1, lambda: -0.4, eta: 0.6 }
hamiltonian: cos(0.123456789 theta) * s.x
channels:
  - { operator: 2.5 lambda * s, detect: photon, feedback: theta * s.x }
  - { operator: 0.7 s.z, detect: homodyne, efficiency: eta, phase: theta, feedback: lambda * s.y }
initial: { s: { amplitudes: [0.6, 0.8i] } }
observe: { x: s.x, y: s.y, z: s.z }
time: { stop: 2, samples: 4, step: 0.001 }`,
  "a qubit driven in time": `
systems: { s: qubit }
parameters: { w: 2, t0: 1 }
hamiltonian: exp(i w * t) * s + exp(-i w * t) * dag(s) + exp(-(t - t0)^2) * s.z + 9 (30 < t < 30.2) * s.y
channels: [{ operator: sqrt(0.02 (2 + sin(t))) * s, detect: heterodyne, feedback: [0.05 s.x, -0.05 s.y] }]
observe: { z: s.z, scaled: t * s.x }
time: { stop: 32, samples: 2 }`,
  "a spin": `
systems: { J: { spin: 1 } }
parameters: { k: 0.3, Omega: 1 }
hamiltonian: Omega * J.y
channels: [{ operator: sqrt(k) * J.z, detect: homodyne }]
initial: { J: 2 }
observe: { x: J.x, zz: J.z^2 }
time: { stop: 2, samples: 4 }`,
  "an oscillator in a squeezed bath": `
systems: { a: { boson: 24 } }
parameters: { Delta: 0.5, N: 0.3, M: [0.2, 0.1] }
hamiltonian: Delta * a.n
channels: [{ operator: a, bath: { number: N, squeezing: M } }]
initial: { a: { thermal: 0.2 } }
observe: { q2: a.q^2, n: a.n }
time: { stop: 2, samples: 4 }`,
  "names that LaTeX, Python and the derivation use too": `
systems: { B: qubit, s1: qubit }
parameters: { H: 1, L_1: 0.5, rho: 0.3, d: -2, lambda: 0.2, κ: 1, g1: 1, g_1: 2, dt: 0.1, max: 1, np: 1e-7 }
hamiltonian: H * B.z + d (s1.z + lambda * B.x) - g1 * g_1 * dt * max * np * s1.x
channels: [{ operator: sqrt(κ + L_1) * B, detect: homodyne, efficiency: rho }]
observe: { "<script>$$ 1 = 2 $$\\"); import os # \\\\input{x}\\n": B.z }
time: { stop: 1, samples: 2 }`,
};
