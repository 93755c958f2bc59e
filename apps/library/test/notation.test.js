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

test("a step names the notation that it could not use", () => {
  const [step] = stepsOf("% qderive: real f, g\n\\[ f + g = f \\odot g \\]");
  expect(step).toMatchObject({ verdict: "undecided", reason: expect.stringContaining("f ⊙ g") });
});

test("an index in an opaque label is not overlooked", () => {
  const [step] = stepsOf(String.raw`\[ \sum_{m=1}^2 |m+\rangle = 2|m+\rangle \]`);
  expect(step.verdict).toBe("undecided");
});

test("a row with an open bracket leaves the next row its verdict", () => {
  const steps = stepsOf("% qderive: real y\n" + String.raw`\begin{align} 2y &= (y + y \\ 3y &= y + y \end{align}`);
  expect(steps.map(({ verdict }) => verdict)).toEqual(["unread", "refuted"]);
});
