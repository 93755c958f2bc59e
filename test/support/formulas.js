// Random formulas, each as LaTeX together with its value in the symbolic package.
import * as q from "@qderive/symbolic";
import fc from "fast-check";

const s = q.declare({
  A: "operator",
  B: "operator",
  H: "hermitian",
  U: "unitary",
  P: "projector",
  rho: "state",
  a: "boson",
  b: "boson",
  f: "fermion",
  g: "fermion",
  sigma: "qubit",
  J: "spin",
  kappa: "positive",
  theta: "real",
  beta: "complex",
});

export const declarations = [
  "```qderive",
  "operator A, B",
  "hermitian H",
  "unitary U",
  "projector P",
  "state \\rho",
  "boson a, b",
  "fermion f, g",
  "qubit \\sigma",
  "spin J",
  "positive \\kappa",
  "real \\theta",
  "complex \\beta",
  "```",
  "",
].join("\n");

const leaves = (entries) => Object.entries(entries).map(([latex, value]) => ({ latex, value }));
const scalars = leaves({
  2: q.sum(2),
  i: q.i,
  "\\kappa": s.kappa,
  "\\beta": s.beta,
  "\\sqrt{\\kappa+1}": q.sqrt(s.kappa.plus(1)),
  "e^{i\\theta}": q.exp(q.i.times(s.theta)),
  "\\frac{\\theta}{\\kappa+2}": s.theta.over(s.kappa.plus(2)),
});
const families = [
  leaves({
    A: s.A,
    B: s.B,
    H: s.H,
    U: s.U,
    P: s.P,
    "\\rho": s.rho,
    "\\langle AH\\rangle": q.expectation(s.A.times(s.H), s.rho),
  }),
  leaves({ a: s.a, b: s.b, "a^\\dagger": s.a.dagger() }),
  leaves({ a: s.a, A: s.A, "\\rho": s.rho, "\\sigma_-": s.sigma.lowering }),
  leaves({ f: s.f, g: s.g, "f^\\dagger": s.f.dagger(), "\\sigma_x": s.sigma.x, "\\sigma_y": s.sigma.y }),
  leaves({ J_x: s.J.x, J_z: s.J.z, "J_+": s.J.raising, "J_-": s.J.lowering }),
];

function formulaOver(operators, depth) {
  const leaf = fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...operators) }, fc.constantFrom(...scalars));
  if (depth === 0) return leaf;
  const inner = formulaOver(operators, depth - 1);
  const binary = (write, compute) =>
    fc.tuple(inner, inner).map(([x, y]) => ({ latex: write(x.latex, y.latex), value: compute(x.value, y.value) }));
  return fc.oneof(
    binary(
      (x, y) => `(${x} + ${y})`,
      (x, y) => x.plus(y),
    ),
    binary(
      (x, y) => `(${x} - ${y})`,
      (x, y) => x.minus(y),
    ),
    binary(
      (x, y) => `(${x} \\cdot ${y})`,
      (x, y) => x.times(y),
    ),
    binary((x, y) => `[${x}, ${y}]`, q.commutator),
    inner.map(({ latex, value }) => ({ latex: `(${latex})^\\dagger`, value: value.dagger() })),
    leaf,
  );
}

/** `count` formulas over one family of operators. */
export function formulas(count, depth) {
  return fc.constantFrom(...families).chain((family) => fc.tuple(...Array(count).fill(formulaOver(family, depth))));
}
