// The figures of the paper's report, as models and formulas in the syntax of model files.

/** Trajectories of a model, with their mean and the master equation. */
export interface TrajectoryFigure {
  readonly title: string;
  readonly caption: string;
  readonly model: string;
  readonly trajectories: number;
}

/** The variance σ₁₁ of a Gaussian steady state against a parameter: a formula's curve over the solver's points. */
export interface SteadyFigure {
  readonly title: string;
  readonly caption: string;
  readonly parameter: string;
  readonly range: readonly [from: number, to: number];
  readonly xLabel: string;
  readonly yLabel: string;
  readonly scale: "decibels" | "logarithmic parameter";
  readonly curves: readonly {
    readonly name: string;
    readonly model: string;
    readonly matrix: "covariance" | "conditional" | "excessNoise";
    readonly formula: string;
  }[];
}

const oscillator = (channel = "", control = ""): string => `
systems: { a: { boson: 2 } }
parameters: { kappa: 1, chi: 0.4, lambda: 1, q: 1 }
hamiltonian: -chi/2 * (a.q * a.p + a.p * a.q)
channels: [{ operator: sqrt(kappa) * a, detect: homodyne${channel} }]
${control && `control: { F: ${control}, P: [[1, 0], [0, 0]], Q: [[q, 0], [0, q]] }`}`;

const bothQuadratures = "[[lambda, 0], [0, lambda]]";
/** The drive λu(q + p), and the same scaled to the strength λ. */
const diagonal = "[[lambda, 0], [-lambda, 0]]";
const unitDiagonal = "[[lambda / sqrt(2), 0], [-lambda / sqrt(2), 0]]";
const conditional = "(kappa - 2 chi) / kappa";
const excess = (weight: number): string =>
  `4 q * chi^2 / (kappa * sqrt(q * (${weight} lambda^2 + q * (kappa + 2 chi)^2)))`;

export const figures: readonly (TrajectoryFigure | SteadyFigure)[] = [
  {
    title: "Trajectories average to the Lindblad equation",
    caption: "A two-level atom, driven at Ω = 3κ, whose fluorescence is homodyned.",
    model: `
systems: { s: qubit }
hamiltonian: 1.5 s.x
channels: [{ operator: s, detect: homodyne }]
observe: { "⟨σz⟩": s.z }
time: { stop: 6, samples: 200, step: 0.002 }`,
    trajectories: 200,
  },
  {
    title: "Squeezing in the parametric oscillator",
    caption:
      "Curves are the closed forms, and points come from the numeric solver. Optimal Markovian feedback reaches the conditional variance. The LQG controller has λ = κ = 1 and q = 1.",
    parameter: "chi",
    range: [0, 0.48],
    xLabel: "χ / κ",
    yLabel: "variance of q (dB)",
    scale: "decibels",
    curves: [
      { name: "unconditional", model: oscillator(), matrix: "covariance", formula: "kappa / (kappa + 2 chi)" },
      { name: "conditional", model: oscillator(), matrix: "conditional", formula: conditional },
      {
        name: "Markovian feedback",
        model: oscillator(", feedback: chi * sqrt(2/kappa) * a.p"),
        matrix: "covariance",
        formula: conditional,
      },
      {
        name: "LQG feedback",
        model: oscillator("", bothQuadratures),
        matrix: "covariance",
        formula: `${conditional} + ${excess(4)}`,
      },
    ],
  },
  {
    title: "Excess noise under LQG control",
    caption:
      "As the paper concludes, a drive along q + p does no better than control of both quadratures: it leaves f_A of (141), and more once it is scaled to the same strength. It is the drive that the text describes, not the misprinted matrix (145). Curves are the closed forms, and points come from the numeric solver, at χ = 0.4κ and λ = κ = 1.",
    parameter: "q",
    range: [0.001, 1000],
    xLabel: "cost of control q",
    yLabel: "excess noise in q",
    scale: "logarithmic parameter",
    curves: [
      {
        name: "f_A, one control for each quadrature",
        model: oscillator("", bothQuadratures),
        matrix: "excessNoise",
        formula: excess(4),
      },
      { name: "drive λu(q + p)", model: oscillator("", diagonal), matrix: "excessNoise", formula: excess(4) },
      { name: "drive λu(q + p)/√2", model: oscillator("", unitDiagonal), matrix: "excessNoise", formula: excess(2) },
    ],
  },
];
