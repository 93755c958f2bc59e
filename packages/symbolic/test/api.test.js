import { describe, expect, test } from "vitest";
import * as q from "../src/index.js";

const { c, rho, H, F, eta, N, M, theta, x, y, a, sigma, beta } = q.declare({
  c: "operator",
  rho: "state",
  H: "hermitian",
  F: "hermitian",
  eta: "positive",
  N: "positive",
  M: "complex",
  theta: "real",
  x: "real",
  y: "real",
  a: "boson",
  sigma: "qubit",
  beta: "complex",
});

describe("the collision model", () => {
  const step = q.collide({ coupling: c, bath: q.vacuum });

  test("homodyne detection prints compactly", () => {
    const sme = step.measure(q.homodyne({ efficiency: eta })).normalise(rho);
    expect(q.toLatex(sme.drift)).toBe(String.raw`\mathcal{D}[c]\rho`);
    expect(String(sme.change)).toBe("𝒟[c]ρ dt + √η ℋ[c]ρ dw");
  });

  test("photodetection gives the jump and its rate", () => {
    const { noise, records } = step.measure(q.photodetection({ efficiency: eta })).normalise(rho);
    const flux = q.expectation(c.dagger().times(c), rho);
    expect(noise[0].coefficient.equals(c.times(rho, c.dagger()).over(flux).minus(rho))).toBe(true);
    expect(records[0].average().equals(eta.times(flux, q.dt))).toBe(true);
    expect(records[0].average().equals(flux.times(q.dt))).toBe(false);
  });

  test("feedback composes with the measurement", () => {
    const averaged = step.measure(q.homodyne()).feedback(F).normalise(rho).average();
    const drive = c.dagger().times(F).plus(F.times(c)).over(2);
    expect(averaged.equals(q.dissipator(c.minus(q.i.times(F)), rho).minus(q.i.times(q.commutator(drive, rho))))).toBe(
      true,
    );
  });

  test("a qubit prints with its ladder operators", () => {
    expect(String(q.collide({ coupling: sigma.lowering, hamiltonian: H }).lindblad(rho))).toBe("−i[H, ρ] + 𝒟[σ₋]ρ");
  });

  test.each([
    [() => q.collide({ coupling: c, hamiltonian: c }), /must be Hermitian/],
    [() => step.measure(q.homodyne({ efficiency: 1.5 })), /\[0, 1\]/],
    [() => step.measure([q.homodyne(), undefined]), /as many detectors/],
    [() => q.collide({ coupling: c, bath: { number: 1 } }).measure(q.photodetection()), /infinite photon flux/],
    [() => q.collide({ coupling: c, bath: { number: 1, squeezing: 2 } }), /N\(N \+ 1\)/],
  ])("bad input %# names the cause", (run, message) => expect(run).toThrow(message));
});

test("the quantum Itô table follows from the bath's moments", () => {
  const { dB, average } = q.quantumNoise({ number: N, squeezing: M });
  expect([dB.times(dB.dagger()), dB.dagger().times(dB), dB.times(dB)].map((value) => String(average(value)))).toEqual([
    "(1 + N) dt",
    "N dt",
    "M dt",
  ]);
});

test("a series knows how far it is known", () => {
  const quotient = () => q.exp(q.dt).minus(1).minus(q.dt).over(q.dt.power(2));
  expect(String(quotient())).toBe("½ + O(dt)");
  expect(() => quotient().ito()).toThrow(/not known to the order/);
  expect(String(q.toOrder(3, quotient).ito())).toBe("½ + (1/6) dt");
});

test("displacements and rotations close", () => {
  const D = q.exp(beta.times(a.dagger()).minus(beta.dagger().times(a)));
  expect(String(D.dagger().times(a, D))).toBe("β + a");
  expect(D.times(q.fock(a, 0)).equals(q.coherent(a, beta))).toBe(true);
  expect(
    q
      .exp(q.product(q.i, theta, a.dagger(), a))
      .times(q.fock(a, 2))
      .equals(q.exp(q.product(2, q.i, theta)).times(q.fock(a, 2))),
  ).toBe(true);
});

test("premises hold only inside `assuming`", () => {
  const root = () => q.sqrt(eta.minus(1).power(2)).equals(q.sum(1).minus(eta));
  expect([q.assuming([[eta, "<", 1]], root), root()]).toEqual([true, false]);
});

describe("scalar calculus is confirmed by the core", () => {
  test("roots", () =>
    expect(
      q
        .solve(q.sum(x.power(3), x.power(2).times(-6), x.times(11), -6), x)
        .map(String)
        .sort(),
    ).toEqual(["1", "2", "3"]));
  test("factors", () =>
    expect(
      q
        .factor(x.power(2).minus(y.power(2)))
        .map(String)
        .sort(),
    ).toEqual(["x + y", "x − y"]));
  test("a wrong factorisation from nerdamer is not passed on", () =>
    expect(q.product(...q.factor(q.sum(2).over(x.plus(3)))).equals(q.sum(2).over(x.plus(3)))).toBe(true));
  test("integrals", () => expect(String(q.integrate(x.power(2).plus(1).power(-1), x, -Infinity, Infinity))).toBe("π"));
  test("an integral across a pole is refused", () =>
    expect(() => q.integrate(x.power(-2), x, -1, 1)).toThrow(q.UnsupportedError));
  test("limits", () =>
    expect(String(q.limit(q.sqrt(x.power(2).plus(eta.times(x))).minus(x), x, Infinity))).toBe("η/2"));
});
