# A homodyned parametric oscillator. The controller displaces both quadratures, at the cost ⟨q²⟩ + price · |u|².
systems: { a: { boson: 30 } }
parameters: { kappa: 1, chi: 0.4, price: 0.1 }
hamiltonian: -chi/2 * (a.q * a.p + a.p * a.q)
channels:
  - { operator: sqrt(kappa) * a, detect: homodyne }
control: { F: [[1, 0], [0, 1]], P: [[1, 0], [0, 0]], Q: [[price, 0], [0, price]] }
observe: { q2: a.q^2 }
time: { stop: 10, samples: 50, step: 0.001 }
