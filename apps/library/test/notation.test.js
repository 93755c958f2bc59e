// What the notation of real papers comes to. The marks are those of claims.js.
import { checkDocument } from "@qderive/library";
import { describe, expect, test } from "vitest";
import { testClaims } from "./table.js";

describe("notation", () =>
  testClaims(String.raw`
> boson b
+ :(b + b^\dagger)^2: = b^2 + b^{\dagger^2} + 2b^\dagger b
- {:}b b^\dagger{:} = b b^\dagger
? b|n=1\rangle = |n=0\rangle
+ \text{(raising)}\quad [b^\dagger b, b^\dagger] = b^\dagger

> real y, z
+ {5 \choose 2} = 10
- \binom52 = 11
+ \lfloor -9/2\rfloor = -5
- \lceil 9/2\rceil = 4
? \lfloor y\rfloor = y
+ \sum_{\substack{k=1\\k\neq 3}}^4 k = 7
- \sum_{\substack{k=1\\k\neq 3}}^4 k = 10
? \sum_{k=1, k\text{ odd}}^4 k = 10
+ y^3\Big|_{y=1}^{y=2} = 7
? y\big|_\text{free} = y
? \int_{z=0}^{z=1} y\,dy = \frac12
+ y > 0:\quad \sqrt{y^2} = y
+ \sqrt{y^2} = y \quad\text{if $y > 0$}
? y \overset{\text{RWA}}{=} z
- y \overset{(4)}{=} z
- y = z \qquad (4)
? y + \cancel{z} = y
? 7 = 2 \pmod 5
? 2.5(2) = 5

> real y, z
+ \sin(y + 90^\circ) = \cos y
- \sin(y + 90^\circ) = \sin y
+ 25\,\% = \frac14
- \sin 30^\circ = \frac{\sqrt3}{2}
? \arctan\frac12 = 26.6^\circ
? 270^\circ = -90^\circ
? 0.05\times 100 = 5\%
? y = 30^\circ
? 20^\circ\mathrm{C} = 293\,\mathrm{K}
? y^2 + y\Big|_{y=1} = 2
- y^2 + y\Big|_{y=1} = 3
- y + \left.y^2\right|_{y=1} = 2
+ e^{\rm i\pi} = \dot\imath^2
+ {\textstyle\sum}_{k=1}^3 k = 6 \eqno(4)
+ \frac{\mathit{d}}{\mathit{d}y} y^2 = \bbox[yellow]{2y}

> real y, z
+ \begin{aligned} 2y &= y + y & 3z &= z \\ &= 3y - y & &+ 2z \end{aligned}
- \begin{aligned} 2y &= y + y & 2z &= z + z \\ &= 3z - z & &= 3y - y \end{aligned}
+ \begin{aligned} 2y &= y + y && 2z = z + z \\ &= 3y - y \end{aligned}
? \begin{aligned} y^2 &= 0 && y = 0 \\ &= 1 && y = 1 \end{aligned}
? \begin{aligned} y^2 &= 0 \text{ for } y = 0 \\ &= 1 \text{ for } y = 1 \end{aligned}
+ 2y = y + y \qquad -2z = -z - z
? y - z = y \quad - z = -z + y
? 2y = y + y \;\; 2z = z + z
? y = |y| \text{ or } y = -|y|
- y = 2y \text{ or equivalently } z = 2z
? \sqrt{y^2} = y, \quad y \in [0, \infty)
+ yz = 0 \quad for\ y = 0

> boson a, b
+ \langle 1|\langle 2|a^\dagger|0\rangle|2\rangle = 1
? \langle 2|\langle 1|a^\dagger|0\rangle|2\rangle = 1
- \langle 1|\langle 2|a^\dagger|0\rangle|2\rangle = 2

> positive N
> real y_k
+ \sum_{\substack{k=1\\k\neq j}}^N y_k + y_j = \sum_{k=1}^N y_k
- \sum_{\substack{k=1\\k\neq j}}^N y_k = \sum_{k=1}^N y_k

> vector u, v, w
+ u\cdot v\times w = w\cdot u\times v
- u\cdot v\times w = v\cdot u\times w
+ u\cdot v\times w\cdot u = (u\cdot v)(w\cdot u)

> spin S
> real y, z, \mathcal{D}
+ [S^x, S^y] = iS^z
+ \mathcal{D}(y + z) = \mathcal{D}y + \mathcal{D}z
`));

const stepsOf = (latex) => checkDocument(latex, { format: "latex" }).equations.flatMap(({ steps }) => steps);

test.each([
  [String.raw`f \odot g`, "f ⊙ g"],
  [String.raw`\frac{\partial^{n+1}}{\partial g^{n+1}} f`, "∂ⁿ⁺¹/∂gⁿ⁺¹"],
  [String.raw`g\!\!\!/`, "slashed(g)"],
])("a step names the notation that it could not use: %s", (latex, named) => {
  const [step] = stepsOf(`% qderive: real f, g\n\\[ f + g = ${latex} \\]`);
  expect(step).toMatchObject({ verdict: "undecided", reason: expect.stringContaining(named) });
});

test("an index in an opaque label is not overlooked", () => {
  const [step] = stepsOf(String.raw`\[ \sum_{m=1}^2 |m+\rangle = 2|m+\rangle \]`);
  expect(step.verdict).toBe("undecided");
});

test("a row with an open bracket leaves the next row its verdict", () => {
  const steps = stepsOf("% qderive: real y\n" + String.raw`\begin{align} 2y &= (y + y \\ 3y &= y + y \end{align}`);
  expect(steps.map(({ verdict }) => verdict)).toEqual(["unread", "refuted", "undecided"]);
  expect(steps[2].reason).toBe("with the likeliest bracket put right, it holds");
});

describe("macros of theses", () => {
  const verdictsIn = (preamble, body) =>
    checkDocument(`\\documentclass{book}${preamble}\\begin{document}\n% qderive: real y, t\n${body}\\end{document}`, {
      format: "latex",
    }).equations.map(({ verdict }) => verdict);

  test("an empty order of a derivative is the first", () => {
    const macro = String.raw`\newcommand\slope[2][]{\frac{d^{#1}#2}{dt^{#1}}}`;
    expect(verdictsIn(macro, String.raw`\[ \slope{(yt)} = y \] \[ \slope[2]{(yt)} = y \]`)).toEqual([
      "proved",
      "refuted",
    ]);
  });

  test("the width of the text settles a condition only where every page would", () => {
    const choice = (width) => String.raw`\ifdim\textwidth>${width} \[ y = y + 0 \]\else \[ 2y = y \]\fi`;
    expect(verdictsIn("", choice("5cm") + choice("40cm"))).toEqual(["proved", "refuted"]);
    expect(checkDocument(choice("15cm"), { format: "latex" }).warnings[0].message).toContain("cannot be evaluated");
  });

  test("numbered chapters are counted", () => {
    const choice = String.raw`\ifnum\value{chapter}>0 \[ y = y + 0 \]\else \[ 2y = y \]\fi`;
    expect(verdictsIn("", String.raw`\chapter*{Preface} ${choice} \chapter{One} ${choice}`)).toEqual([
      "refuted",
      "proved",
    ]);
  });
});
