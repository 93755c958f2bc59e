import assert from "node:assert/strict";
import * as q from "qderive/symbolic";

const same = (left: q.Expression, right: q.Operand): void => assert(left.equals(right), `${left} is not ${right}`);
const { c, rho, H, F, eta, x, theta, beta, a, s, J, r, dw, A } = q.declare({
  c: "operator",
  rho: "state",
  H: "hermitian",
  F: "hermitian",
  eta: "positive",
  x: "real",
  theta: "real",
  beta: "complex",
  a: "boson",
  s: "qubit",
  J: "spin",
  r: "canonical",
  dw: "wiener",
  A: "matrix",
});
const kind: q.SymbolKind = "state";
const { sigma } = q.declare({ sigma: kind }, { factor: "bath" });
const [spin, pair]: [q.Components, q.CanonicalPair] = [J, r];
const mode: q.Declared<"boson"> = a;
// @ts-expect-error This is no kind of symbol.
export const wrong = () => q.declare({ c: "banana" });

assert(c instanceof q.Expression);
same(q.commutator(mode, a.dagger()), 1);
same(q.commutator(pair.q, pair.p), q.i);
same(q.commutator(spin.x, spin.y), q.i.times(spin.z));
same(q.anticommutator(s.raising, s.lowering), 1n);
same(q.sum(x, 1).power(2).minus(q.product(2, x)), x.times(x).plus(1));
same(q.sqrt(eta).negate().over(eta.power(1, 2)), -1);
same(A.transpose().transpose(), A);
same(c.times(sigma).trace("bath"), c);
same(q.expectation(c, rho), c.times(rho).trace());
same(q.exp(dw), dw.plus(1, q.dt.over(2)));
same(dw.times(dw).ito(), q.dt);
same(q.poisson("dN", eta).average().perUnitTime(), eta);
same(
  q.toOrder(3, () => q.exp(q.dt).minus(1).minus(q.dt).over(q.dt).perUnitTime()),
  0.5,
);
same(a.times(q.fock(a, 1)), q.fock(a, 0));
same(a.times(q.coherent(a, beta)), beta.times(q.coherent(a, beta)));
assert(q.quadratureState(a, x, theta) instanceof q.Expression);
same(q.substitute(x.power(2), x, 3), 9);
same(q.derivative(x.power(3), x), x.power(2).times(3));
same(q.integrate(x, x, 0, 2), 2);
same(q.limit(q.exp(x).minus(1).over(x), x, 0, "above"), 1);
assert.equal(q.solve(x.power(2).minus(4), x).length, 2);
same(q.product(...q.factor(x.power(2).minus(1))), x.power(2).minus(1));
const premise: q.Premise = [eta, "<", 1];
q.assuming([premise], () => same(q.sqrt(q.sum(1, eta.negate()).power(2)), q.sum(1, eta.negate())));

const bath: q.Bath = { number: eta };
const { dB, average } = q.quantumNoise(bath);
same(average(dB.dagger().times(dB)), eta.times(q.dt));

const model: q.CollisionModel = { coupling: c, hamiltonian: H, bath: q.vacuum };
const step: q.Collision = q.collide(model);
const lindblad = q.dissipator(c, rho).minus(q.i.times(q.commutator(H, rho)));
same(step.lindblad(rho), lindblad);
same(step.evolve(rho).minus(rho).perUnitTime(), lindblad);
same(step.jointState(rho).trace().ito(), 1);
assert(step.unitary instanceof q.Expression);
const detectors: q.Detector[] = [q.photodetection({ efficiency: eta }), q.homodyne({ phase: theta }), q.heterodyne()];
assert.deepEqual(
  detectors.map(({ kind }) => kind),
  ["photon", "homodyne", "heterodyne"],
);
for (const detector of detectors) same(step.measure(detector).normalise(rho).average(), lindblad);
const measured: q.Measurement = q.collide({ coupling: [c] }).measure([q.homodyne({ efficiency: eta })]);
const sme: q.StochasticEquation = measured.normalise(rho);
same(sme.noise[0].coefficient, q.sqrt(eta).times(q.innovation(c, rho)));
same(sme.change, sme.drift.times(q.dt).plus(sme.noise[0].coefficient.times(sme.noise[0].increment)));
assert.deepEqual([q.toLatex(sme.drift), String(sme.drift), sme.records.length], ["\\mathcal{D}[c]\\rho", "𝒟[c]ρ", 1]);
same(measured.linear(rho).average(), sme.drift);
same(measured.feedback(F).normalise(rho).average().trace(), 0);

assert.throws(() => x.over(0), q.UndefinedError);
for (const Fault of [q.LimitError, q.UndefinedError, q.UnsupportedError]) assert.equal(new Fault("why").message, "why");
