// Every argument of the public API gets a meaning, or is refused.
import { describe, expect, test } from "vitest";
import * as q from "../src/index.js";

const { a, b, x, y, z, p, J, A, F, G, P, rho, psi, dw } = q.declare({
  a: "boson",
  b: "boson",
  x: "real",
  y: "real",
  z: "complex",
  p: "positive",
  J: "spin",
  A: "operator",
  F: "hermitian",
  G: "hermitian",
  P: "projector",
  rho: "state",
  psi: "ket",
  dw: "wiener",
});
const { B, mu } = q.declare({ B: "operator", mu: "state" }, { factor: "bath" });
const n = a.dagger().times(a);
const step = q.collide({ coupling: A });
const expectEqual = (left, right) => expect(left.equals(right), `${left} against ${right}`).toBe(true);
const refuses = (cases) =>
  test.each(cases.map(([run, fault]) => [String(run).replace(/__vi\w+\.|\(\) => /g, ""), run, fault]))(
    "%s is refused",
    (_, run, fault) => expect(run).toThrow(fault),
  );

describe("names", () => {
  const real = (name) => q.declare({ [name]: "real" })[name];

  test("no two of these are one symbol", () => {
    const names = ["α", "β", "Ω", "ω_α", "ω_β", "δω", "δφ", "u", "u'", "u''", "u_", "u_b_c", "u_bc", "u$", "ж", "д"];
    expect(new Set(names.map((name) => q.toLatex(real(name)))).size).toBe(names.length);
    expect(String(real("α").minus(real("β")))).toBe("α − β");
  });

  test.each([
    ["κ", "kappa"],
    ["γ₁", "gamma_1"],
    ["ω_α", "omega_alpha"],
  ])("%s is %s", (first, second) => expectEqual(real(first), real(second)));

  refuses([
    [() => q.declare({ x1: "real", x_1: "real" }), /two spellings/],
    [() => q.declare({ "": "real" }), /needs a name/],
    [() => q.declare({ c: "operator" }, "bath"), TypeError],
    [() => q.declare({ c: "operator" }, { in: "bath" }), /no option "in"/],
  ]);
});

describe("premises", () => {
  const modulus = () => q.sqrt(x.power(2));

  test.each([
    [">", 1],
    [">=", 1],
    ["<", -1],
    ["<=", -1],
  ])("x %s 0 makes |x| = %i x", (relation, sign) =>
    expectEqual(q.assuming([[x, relation, 0]], modulus), x.times(sign)),
  );

  refuses([
    [() => q.assuming([[x, "!=", 0]], modulus), /must be one of/],
    [() => q.assuming([[z, "<", 1]], modulus), /must be real/],
    [() => q.assuming([[p, "<=", 0]], modulus), /contradicts/],
    [
      () =>
        q.assuming(
          [
            [x, ">", 1],
            [x, "<", 1],
          ],
          modulus,
        ),
      /contradicts/,
    ],
  ]);
});

describe("calculus", () => {
  const square = z.times(z.dagger());

  test("z* follows z into a limit", () => {
    expectEqual(q.limit(z.dagger(), z, q.i), q.i.negate());
    expectEqual(q.limit(square, z, q.i.plus(2)), 5);
    expectEqual(q.limit(z.dagger().over(z), z, 0, "above"), 1);
    expectEqual(q.limit(q.sum(1).over(square), z, Infinity), 0);
  });

  test("and along a path", () => {
    expectEqual(q.integrate(z.dagger(), z, 0, 1), 0.5);
    expectEqual(q.integrate(z.dagger(), z, 0, q.i), 0.5);
    expectEqual(q.integrate(z, z, 0, q.i), -0.5);
    expectEqual(q.integrate(q.exp(z.dagger().negate()), z, q.i, Infinity), q.exp(q.i));
    expectEqual(q.integrate(square.times(A), z, 0, 3), A.times(9));
  });

  test("the variable in an end is not the variable of integration", () =>
    expectEqual(q.integrate(p.plus(1).power(-2), p, 0, p), p.over(p.plus(1))));

  refuses([
    [() => q.limit(z.dagger().over(z), z, 0), /depends on the direction/],
    [() => q.limit(x, x, 0, "left"), /above, below/],
    [() => q.limit(x, x, x.plus(y)), /must not hold the variable/],
    [() => q.limit(q.sqrt(p.power(2)).over(p), p, 0, "below"), /never negative/],
    [() => q.integrate(q.sqrt(p.power(2)), p, -1, 1), /must not be negative/],
    [() => q.integrate(x.dagger(), x, 0, q.i), /must be real/],
    [() => q.substitute(q.sqrt(p.power(2)), p, -1), /must not be negative/],
    [() => q.substitute(x.times(x.dagger()), x, q.i), /must be real/],
    [() => q.solve(square.minus(1), z), /conjugate/],
    [() => q.integrate(q.poisson("dN", p), p, 0, 1), /rate of dN/],
    [() => q.derivative(q.poisson("dN", p), p), /rate of dN/],
  ]);
});

describe("means and shapes", () => {
  const mean = (operator) => psi.dagger().times(operator, psi);

  test("a ket with increments is a ket", () => {
    const moved = psi.plus(F.times(psi, dw));
    expectEqual(
      q.expectation(A, moved),
      q.sum(mean(A), mean(q.anticommutator(A, F)).times(dw), mean(F.times(A, F)).times(q.dt)),
    );
    const dN = q.poisson("dN", p);
    const jumped = q.fock(a, 1).plus(q.fock(a, 3).minus(q.fock(a, 1)).times(dN));
    expectEqual(q.expectation(n, jumped), dN.times(2).plus(1));
  });

  test("a mean leaves the factors alone that its state is not on", () => {
    expectEqual(q.expectation(A.times(B), rho), q.expectation(A, rho).times(B));
    expectEqual(q.expectation(A.times(B), rho.times(mu)), A.times(rho).trace().times(B.times(mu).trace()));
  });

  refuses([
    [() => q.expectation(A, psi.dagger()), /a ket or a density operator/],
    [() => q.expectation(A, psi.times(mu)), /a ket or a density operator/],
    [() => q.expectation(psi, rho), /scalar or an operator/],
    [() => q.innovation(B, rho), /no state of the factor "bath"/],
    [() => q.dissipator(A, psi), /shapes do not match/],
    [() => psi.plus(1), /shapes do not match/],
    [() => q.fock(a, 1).times(q.fock(b, 1)), /shapes do not match/],
    [() => psi.trace(), /has none/],
    [() => psi.power(-1), /scalar or an operator/],
    [() => q.exp(psi), /scalar or an operator/],
    [() => q.quadratureState(a, z), /must be real/],
  ]);
});

describe("inverses", () => {
  const singular = [
    a,
    a.dagger(),
    n,
    n.minus(5000),
    n.times(n).minus(9),
    a.plus(z),
    a.plus(b),
    a.times(2).plus(a.dagger()),
    n.plus(b.dagger().times(b), -1),
    a.dagger().times(A),
    A.times(P),
    J.raising,
  ];
  test.each(singular.map((own) => [String(own), own]))("%s has none", (_, operator) =>
    expect(() => operator.power(-1)).toThrow(q.UndefinedError),
  );

  const regular = [n.plus(1), n.minus(0.5), n.plus(p), n.plus(a, 1), a.plus(a.dagger(), q.i), J.z.plus(q.i), A];
  test.each(regular.map((own) => [String(own), own]))("%s has one", (_, operator) =>
    q.assuming([], () => expectEqual(operator.power(-1).times(operator), 1)),
  );
});

describe("increments and measurements", () => {
  test("dw² per unit time is 1", () => expect(String(dw.times(dw).perUnitTime())).toBe("1"));

  test("a wider object serves as options", () =>
    expectEqual(q.collide({ coupling: A, label: "cavity" }).lindblad(rho), q.dissipator(A, rho)));

  test("a second feedback follows the first", () => {
    const jump = q.exp(q.i.times(G).negate()).times(q.exp(q.i.times(F).negate()), A);
    const twice = step.measure(q.photodetection()).feedback(F).feedback(G);
    expectEqual(twice.normalise(rho).average(), q.dissipator(jump, rho));
  });

  refuses([
    [() => dw.times(q.sqrt(q.dt)).perUnitTime(), /average it first/],
    [() => q.poisson("dN", 1).plus(q.poisson("dN", 2)), /two rates, 1 and 2/],
    [() => q.poisson("dN", -1), /must not be negative/],
    [() => q.collide({ coupling: A, hamiltonain: F }), /no option "hamiltonain"/],
    [() => q.collide({ coupling: A, bath: { n: 1 } }), /no option "n"/],
    [() => q.collide({ coupling: A, bath: { number: q.i } }), /must be real/],
    [() => q.collide({ coupling: A.times(dw) }), /no increment/],
    [() => q.collide({ coupling: q.declare({ c: "operator" }, { factor: "bath1" }).c }), /factor of a channel/],
    [() => q.homodyne(0.5), TypeError],
    [() => step.lindblad(psi), /scalar or an operator/],
    [() => step.measure(q.homodyne({ phase: z })), /must be real/],
    [() => step.measure({ kind: "counter", efficiency: 1, phase: 0 }), /must be one of/],
    [() => step.measure(q.photodetection()).normalise(rho.times(2)), /unit trace/],
    [() => step.measure(q.photodetection()).normalise(mu), /no state of the system/],
  ]);
});
