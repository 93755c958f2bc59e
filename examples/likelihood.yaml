# A driven atom whose fluorescence is homodyned.
systems: { s: qubit }
parameters: { Omega: 3, gamma: 1, eta: 0.8 }
hamiltonian: Omega/2 * s.y
channels:
  - operator: sqrt(gamma) * s
    detect: homodyne
    efficiency: eta
observe: { z: s.z, x: s.x }
time: { stop: 6, samples: 60, step: 0.002 }
