/** A model with a current, a counter and a parameter to sweep. */
export const atom = `systems: { s: qubit }
parameters: { Omega: 2 }
hamiltonian: Omega/2 * s.x
channels:
  - { operator: s, detect: homodyne, efficiency: 0.5 }
  - { operator: 0.5 * s.z, detect: photon }
initial: { s: 0 }
observe: { z: s.z, coherence: s }
time: { stop: 1, samples: 4, step: 0.002 }
`;
