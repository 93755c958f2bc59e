# A strongly driven two-level atom whose photons are counted.
systems: { s: qubit }
parameters: { Omega: 10, gamma: 1 }
hamiltonian: Omega/2 * s.x
channels:
  - { operator: sqrt(gamma) * s, detect: photon }
observe: { excited: dag(s) * s }
time: { stop: 4, samples: 40 }
