# Each lost photon turns the cat |α⟩ + i|−α⟩ into |α⟩ − i|−α⟩, and half a
# rotation turns it back. The amplitudes are those of α = 1.
systems: { a: { boson: 12 } }
parameters: { kappa: 1, turn: 1, eta: 1 }
channels:
  - operator: sqrt(kappa) * a
    detect: photon
    efficiency: eta
    feedback: turn * pi * a.n
initial:
  a: { amplitudes: [0.6065, -0.6065i, 0.4289, -0.2476i, 0.1238, -0.0554i, 0.0226, -0.0085i, 0.003, -0.001i] }
observe: { p: a.p, n: a.n }
time: { stop: 3, samples: 30 }
