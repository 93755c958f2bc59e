# Homodyne feedback holds a decaying qubit
# at the angle theta from the excited state.
systems: { s: qubit }
parameters: { theta: 0.6, gamma: 1, eta: 1 }
hamiltonian: gamma/4 * sin(theta) * cos(theta) * s.y
channels:
  - operator: sqrt(gamma) * s
    detect: homodyne
    efficiency: eta
    feedback: -sqrt(gamma)/2 * (1 + cos(theta)) * s.y
observe: { x: s.x, z: s.z }
time: { stop: 30, samples: 30, step: 0.002 }
