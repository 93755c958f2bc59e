import { check } from "@qderive/checker";
import { judgeNumerically } from "@qderive/judge";
import { checkDocument } from "@qderive/library";
import * as q from "@qderive/symbolic";
import fc from "fast-check";
import { expect, test } from "vitest";
import { declarations, formulas } from "./support/formulas.js";

const seed = 20240101;
const holds = (arbitrary, numRuns, check) => fc.assert(fc.property(arbitrary, check), { seed, numRuns });

test("the ring laws hold", () => {
  holds(formulas(3, 2), 300, (drawn) => {
    const [x, y, z] = drawn.map(({ value }) => value);
    expect(
      x
        .times(y)
        .times(z)
        .equals(x.times(y.times(z))),
    ).toBe(true);
    expect(x.times(y.plus(z)).equals(x.times(y).plus(x.times(z)))).toBe(true);
    expect(
      x
        .plus(y)
        .times(z)
        .equals(y.times(z).plus(x.times(z))),
    ).toBe(true);
    expect(x.plus(y).minus(x).equals(y)).toBe(true);
  });
});

test("the adjoint is an antilinear involution that reverses products", () => {
  holds(formulas(2, 2), 300, ([{ value: x }, { value: y }]) => {
    expect(x.dagger().dagger().equals(x)).toBe(true);
    expect(x.times(y).dagger().equals(y.dagger().times(x.dagger()))).toBe(true);
    expect(
      x
        .plus(q.i.times(y))
        .dagger()
        .equals(x.dagger().minus(q.i.times(y.dagger()))),
    ).toBe(true);
  });
});

test("an expression and its printed normal form agree numerically", () => {
  holds(formulas(2, 2), 250, ([x, y]) => {
    const outcomes = [];
    const numericOnly = (link, read) => {
      outcomes.push(judgeNumerically(read(link).readings.usual[0], seed, "confirm").outcome);
      return { verdict: "tested" };
    };
    check(`${declarations}$$ ${x.latex} \\cdot ${y.latex} = ${q.toLatex(x.value.times(y.value))} $$`, {
      judge: numericOnly,
    });
    expect(outcomes).toEqual(["holds"]);
  });
});

test("a true claim plus a non-zero term is never proved, however small the term", () => {
  holds(fc.tuple(formulas(2, 2), fc.constantFrom(0, 6, 30)), 200, ([[x, extra], decades]) => {
    fc.pre(!extra.value.equals(0));
    const claim = `$$ 1 \\cdot ${x.latex} = ${q.toLatex(x.value)}`;
    const [plain, spoilt] = checkDocument(
      `${declarations}${claim} $$\n${claim} + 10^{-${decades}} \\cdot ${extra.latex} $$`,
      { repairs: false },
    ).equations;
    expect([plain.verdict, spoilt.verdict]).toEqual(["proved", "refuted"]);
  });
});

test("for random channels and efficiencies, the averaged SME is the Lindblad equation", () => {
  const { A, B, H, rho, eta, theta, a, sigma } = q.declare({
    A: "operator",
    B: "operator",
    H: "hermitian",
    rho: "state",
    eta: "positive",
    theta: "real",
    a: "boson",
    sigma: "qubit",
  });
  const channel = fc.record({
    coupling: fc.constantFrom(
      A,
      B.dagger(),
      A.times(2).plus(q.i.times(B)),
      A.times(B),
      a,
      a.power(2),
      sigma.lowering,
      H,
    ),
    detector: fc.constantFrom(q.photodetection, q.homodyne, q.heterodyne, () => undefined),
    efficiency: fc.oneof(
      fc.constantFrom(eta, 0, 1),
      fc.integer({ min: 1, max: 19 }).map((k) => k / 20),
    ),
    phase: fc.constantFrom(0, theta),
  });
  holds(fc.array(channel, { minLength: 1, maxLength: 2 }), 25, (channels) => {
    const measured = q
      .collide({ coupling: channels.map(({ coupling }) => coupling), hamiltonian: H })
      .measure(channels.map(({ detector, ...settings }) => detector(settings)));
    const lindblad = q.sum(
      q.product(-1, q.i, q.commutator(H, rho)),
      ...channels.map(({ coupling }) => q.dissipator(coupling, rho)),
    );
    expect(measured.normalise(rho).average().equals(lindblad)).toBe(true);
    expect(measured.linear(rho).average().equals(lindblad)).toBe(true);
  });
});
