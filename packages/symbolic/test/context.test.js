import nerdamer from "nerdamer/all.min.js";
import { describe, expect, test } from "vitest";
import * as q from "../src/internal.js";

const symbols = () =>
  q.declare({ x: "real", y: "real", p: "positive", A: "operator", B: "operator", rho: "state", a: "boson" });
const alone = (calculate, spend) => q.within(new q.Context({ terms: 200_000, spend }), calculate);

function workOf(calculate) {
  let total = 0;
  alone(calculate, (work) => (total += work));
  return total;
}

/** Passes through the sign search, nerdamer, completion, series and the printer. */
function tour() {
  const { x, y, p, A, B, rho } = symbols();
  return [
    q.assuming([[p, "<", 1]], () => q.sqrt(p.minus(1).power(2).times(x.power(2).plus(x, 1)))),
    q.integrate(x.power(2).plus(1).power(-1), x, 0, Infinity),
    q.factor(x.power(2).minus(y.power(2))),
    q.assuming([[A.times(B), "=", B.times(A)]], () => A.plus(B).power(3)),
    q.collide({ coupling: A }).lindblad(rho),
  ].map(String);
}

describe("a calculation owns its state", () => {
  test("its normal form does not depend on earlier ones", () => {
    const quotient = () => {
      const { x, y } = symbols();
      return q.toLatex(x.minus(y).power(-1).minus(1));
    };
    const reversed = () => q.declare({ y: "real", x: "real" });
    reversed();
    alone(reversed);
    expect(alone(quotient)).toBe(String.raw`\frac{1 - x + y}{x - y}`);
  });

  test("nor does its work", () => {
    const first = workOf(tour);
    tour();
    expect([workOf(tour), workOf(tour)]).toEqual([first, first]);
  });

  test("a branch shares its atoms, and another calculation does not", () => {
    const atom = () => q.symbolAtom("x", "real");
    alone(() => {
      expect(q.within(q.context.branch(), atom)).toBe(atom());
      expect(alone(atom)).not.toBe(atom());
    });
  });

  test("expressions of the public library combine across other calculations", () => {
    const { x } = symbols();
    alone(tour);
    expect(x.minus(symbols().x).equals(0)).toBe(true);
  });

  test("nerdamer's variables are neither read nor lost", () => {
    const expected = alone(tour);
    const reserved = nerdamer.reserved();
    nerdamer.setVar("x0", "7");
    try {
      expect(alone(tour)).toEqual(expected);
      expect([nerdamer.getVars(), nerdamer.reserved()]).toEqual([{ x0: "7" }, reserved]);
    } finally {
      nerdamer.clearVars();
    }
  });
});

describe("limits count work", () => {
  test.each([
    ["a power of a sum", ({ x, y, p }) => q.sum(x, y, p, 1).power(400)],
    ["a huge number", () => q.sum(3).power(1e9)],
    ["a continued fraction", ({ x }) => Array.from({ length: 1e4 }).reduce((f, _, k) => f.plus(k).power(-1), x)],
    ["a long division", ({ x }) => x.power(3e7).minus(1).over(x.minus(1))],
    ["a long word", ({ A, B }) => A.times(B).power(1e9)],
    ["a high Fock state", ({ a }) => a.times(q.fock(a, 1e9))],
    ["a power of a series", () => q.dt.plus(1).power(1e9)],
    ["a search in nerdamer", ({ x }) => q.factor(x.power(1000).plus(x, 1))],
  ])("%s is stopped", (_, calculate) => {
    expect(() => alone(() => calculate(symbols()), q.workBudget(100_000))).toThrow(q.LimitError);
  });

  test("a branch spends from the same budget", () => {
    expect(() => alone(() => q.within(q.context.branch(), tour), q.workBudget(100))).toThrow(q.LimitError);
  });

  test("an error that `spend` throws once is never swallowed", () => {
    class Cancelled extends Error {}
    let reports = 0;
    alone(tour, () => reports++);
    expect(reports).toBeGreaterThan(20);
    for (let stop = 0; stop < reports; stop++) {
      let count = 0;
      const spend = () => {
        if (count++ === stop) throw new Cancelled();
      };
      expect(() => alone(tour, spend)).toThrow(Cancelled);
    }
  });
});

test("an operator without an inverse is named in the error", () => {
  const { P } = q.declare({ P: "projector" });
  expect(() => P.power(-1)).toThrow(q.NoInverseError);
  expect(() => P.power(-1)).toThrow(expect.objectContaining({ latex: "P" }));
});
