# A driven atom in a leaky cavity, with a current, a counter, two heterodyne currents and a warm loss.
systems: { s: qubit, a: { boson: 4 } }
parameters: { Omega: 2, g: 0.5, gamma: 1, kappa: 2 * gamma, eta: 0.7 }
hamiltonian: Omega/2 * s.x + g * (dag(a) * s + a * dag(s))
channels:
  - { operator: sqrt(gamma) * s, detect: homodyne, efficiency: eta, phase: 0.3, feedback: 0.2 * s.y }
  - { operator: sqrt(kappa) * a, detect: photon, efficiency: 0.9 }
  - { operator: 0.3 * s.z, detect: heterodyne }
  - { operator: 0.2 * a, bath: { number: 0.1 } }
initial: { s: { amplitudes: [0.6, [0, 0.8]] }, a: { coherent: 0.9 } }
observe: { z: s.z, n: a.n, field: a }
time: { stop: 1, samples: 4, step: 0.01 }
