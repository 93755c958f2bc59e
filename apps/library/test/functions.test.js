import { expect, test } from "vitest";
import { checkDocument } from "../src/checker.js";
import { testClaims } from "./table.js";

testClaims(String.raw`
# the error function
> real x, a
> wiener dw
+ \operatorname{erf}(0) = 0
+ \operatorname{erf}(-x) = -\operatorname{erf}(x)
- \operatorname{erf}(-x) = \operatorname{erf}(x)
+ \frac{\partial}{\partial x}\operatorname{erf}(ax) = \frac{2a}{\sqrt\pi}e^{-a^2x^2}
- \frac{\partial}{\partial x}\operatorname{erf}(ax) = \frac{a}{\sqrt\pi}e^{-a^2x^2}
+ \operatorname{erf}(x) = \frac{2}{\sqrt\pi}\left(x - \frac{x^3}{3} + \frac{x^5}{10}\right) + O(x^7)
- \operatorname{erf}(x) = \frac{2}{\sqrt\pi}\left(x - \frac{x^3}{6}\right) + O(x^5)
+ \operatorname{erf}(x + dw) = \operatorname{erf}(x) + \frac{2}{\sqrt\pi}e^{-x^2}(dw - x\,dt)
+ \lim_{x\to-\infty}\operatorname{erf}(x) = -1
~ \operatorname{erf}(1) > 0.842700792949714
- \operatorname{erf}(1) > 0.842700792949715
`);

test("a residual prints the error function", () => {
  const { equations } = checkDocument(String.raw`$$ \mathrm{erf}(-x) = \mathrm{erf}(x) $$`, { directives: "real x" });
  expect(equations[0].steps[0].residual).toBe(String.raw`-2\operatorname{erf}(x)`);
});
