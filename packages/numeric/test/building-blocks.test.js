import * as math from "mathjs";
import { expect, test } from "vitest";
import * as n from "../src/internal.js";

const { a, q, p, n: number } = n.oscillator(40);
const mean = (operator, state) => n.expectation(operator, state).re;

test("the conventions of the operators", () => {
  const { x, y, z, lowering } = n.qubit();
  expect(
    x
      .times(y)
      .minus(z.scale({ re: 0, im: 1 }))
      .norm(),
  ).toBe(0);
  expect([mean(z, n.fock(2, 1)), lowering.get(0, 1).re]).toEqual([1, 1]);
  const J = n.spin(1.5);
  expect(J.x.times(J.x).plus(J.y.times(J.y), J.z.times(J.z)).minus(n.identity(4).scale(3.75)).norm()).toBeLessThan(
    1e-14,
  );
  expect(q.times(p).minus(p.times(q)).get(3, 3).im).toBeCloseTo(1, 14);
});

test("states have their textbook moments", () => {
  expect(n.expectation(a, n.coherent(40, math.complex(1, -0.5))).im).toBeCloseTo(-0.5, 12);
  expect(mean(number, n.thermal(40, 0.5))).toBeCloseTo(0.5, 12);
  expect(mean(q.times(q), n.squeezed(40, 0.3))).toBeCloseTo(Math.exp(-0.6) / 2, 12);
  expect(mean(number, n.cat(40, 1.2))).toBeCloseTo(1.44 * Math.tanh(1.44), 12);
});

test("measures of states", () => {
  const bell = n.normalised([1, 0, 0, 1]);
  expect(n.purity(n.partialTrace(bell, [2, 2], [1]))).toBeCloseTo(0.5, 14);
  expect(n.partialTrace(n.tensor(n.fock(2, 1), n.fock(3, 2)), [2, 3], [1]).get(2, 2).re).toBe(1);
  expect(n.fidelity(n.coherent(40, 1), n.coherent(40, 0))).toBeCloseTo(Math.exp(-1), 12);
  expect(
    n.fidelity(
      [
        [0.5, 0],
        [0, 0.5],
      ],
      [
        [0.9, 0],
        [0, 0.1],
      ],
    ),
  ).toBeCloseTo(0.8, 12);
  expect(n.traceDistance([1, 0], n.normalised([1, 1]))).toBeCloseTo(Math.SQRT1_2, 12);
});

test("the Wigner function of a coherent state is a Gaussian at √2 α, and that of one photon is negative", () => {
  const [[value]] = n.wigner(n.coherent(40, { re: 1, im: 0.5 }), [1], [1.2]);
  expect(value).toBeCloseTo(Math.exp(-((1 - Math.SQRT2) ** 2) - (1.2 - Math.SQRT1_2) ** 2) / Math.PI, 12);
  expect(n.wigner(n.fock(5, 1), [0], [0])[0][0]).toBeCloseTo(-1 / Math.PI, 14);
});

test("mathjs matrices go in and out, and the exponential agrees with mathjs's", () => {
  const given = math.matrix([
    [0.3, math.complex(2, 1)],
    [-4, math.complex(0, -1)],
  ]);
  expect(math.max(math.abs(math.subtract(n.expm(given).toMathjs(), math.expm(given))))).toBeLessThan(1e-12);
});

test("eigenvectors rebuild a Hermitian matrix", () => {
  const H = p.plus(number.scale(0.3), q.times(q, q));
  const { values, vectors } = n.eigh(H);
  const diagonal = values.map((value, j) => values.map((_, k) => (j === k ? value : 0)));
  expect(vectors.times(diagonal, vectors.dagger()).minus(H).norm()).toBeLessThan(1e-10);
  expect(values).toEqual(values.toSorted((x, y) => x - y));
});

test("Threefry gives the published test vectors", () => {
  expect([0, 1].map((word) => n.threefry(0, 0, 0, 0, word))).toEqual([0x6b200159, 0x99ba4efe]);
  expect([0, 1].map((word) => n.threefry(0x13198a2e, 0x03707344, 0x243f6a88, 0x85a308d3, word))).toEqual([
    0xc4923a9c, 0x483df7a0,
  ]);
});
