import { describe, expect, test } from "vitest";
import * as q from "../src/internal.js";

const { x, p, z, dw } = q.declare({ x: "real", p: "positive", z: "complex", dw: "wiener" });
const named = (name) => (value) => q.Expression.of(value).each((series) => series.apply(name));
const [ln, arctan] = [named("ln"), named("arctan")];

describe.each(Object.keys(q.primitives))("%s", (name) => {
  const f = named(name);

  test("obeys Itô's lemma", () => {
    const slope = q.derivative(f(p), p);
    const firstOrder = f(p).plus(slope.times(dw));
    expect(f(p.plus(dw)).equals(firstOrder.plus(q.derivative(slope, p).times(q.dt).over(2)))).toBe(true);
    expect(f(p.plus(dw)).equals(firstOrder)).toBe(false);
  });

  test("commutes with substitution", () => expect(q.substitute(f(p), p, 6).equals(f(6))).toBe(true));

  test("is the integral of its derivative", () =>
    expect(q.integrate(q.derivative(f(p), p), p, 1, 2).equals(f(2).minus(f(1)))).toBe(true));

  test("is not taken outside its domain", () => expect(() => f(z)).toThrow(q.UnsupportedError));
});

test.each([
  [() => ln(p.power(2).times(6)), "ln(2) + ln(3) + 2 ln(p)"],
  [() => arctan(-1), "−π/4"],
  [() => arctan(x).plus(arctan(x.negate())), "0"],
  [() => q.limit(arctan(x), x, -Infinity), "−π/2"],
  [() => q.limit(arctan(x).minus(arctan(1).times(2)).times(x).plus(1).times(x, x), x, Infinity), "1/3"],
  [() => q.limit(arctan(x).minus(x).over(x.power(3)), x, 0), "−1/3"],
])("value %# is exact", (value, text) => expect(String(value()).replaceAll(" ", "")).toBe(text.replaceAll(" ", "")));

test.each([0, Infinity])("the logarithm has no series at %d", (end) => {
  expect(() => q.limit(ln(p), p, end)).toThrow(/has no series here/);
});
