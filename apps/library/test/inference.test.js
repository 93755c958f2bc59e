import { expect, test } from "vitest";
import { checkDocument } from "../src/checker.js";
import { claims } from "./claims.js";
import { testClaims } from "./table.js";

testClaims(
  String.raw`
+ [A, B] = -[B, A]
+ (\hat X\hat Y)^\dagger = \hat Y^\dagger\hat X^\dagger
? AB = BA
? yz = zy
? (y + z)^2 = y^2 + 2yz + z^2
? \hat H^\dagger\hat X = \hat H\hat X
? \kappa\hat X = \hat X\kappa
? (e^{i\theta})^* = e^{-i\theta}
? \rho^\dagger A = \rho A
? \langle\psi|\psi\rangle = 1
? f(x + y) = f(x) + f(y)
? \frac{\partial}{\partial x}(uv) = 0
? \vec a \times \vec b = \vec a \cdot \vec b
? dW_1\,dW_2 = 0
? 1/3 = 0.33
? i^2 = 1
- 1 + 1 = 3
+ \cos^2\phi + \sin^2\phi = 1
+ \sigma_x\sigma_y = i\sigma_z
? \sigma_x\sigma_y = -i\sigma_z

= [a, a^\dagger] = 1
= [b, b^\dagger] = 1
+ a a^\dagger a = a^\dagger a^2 + a
? a a^\dagger = a^\dagger a
? ab = ba

= [a, a^\dagger] = 1
+ \langle\alpha|a^\dagger a|\alpha\rangle = |\alpha|^2

= [\hat x, \hat p] = i\hbar
+ [\hat x, \hat p^2] = 2i\hbar\hat p
? [\hat x, \hat p^2] = 2i\hat p

? a a^\dagger = a^\dagger a + 1

# A Hermitian operator $H$ decays at the rate $\gamma$.
+ (i\gamma H)^\dagger = -i\gamma H
+ \frac{d}{dt}(\hat A(t)\hat B(t)) = \frac{d\hat A}{dt}\hat B + \hat A\frac{d\hat B}{dt}
? \frac{d}{dt}(\hat A(t)\hat B(t)) = \frac{d\hat A}{dt}\hat B

: \hat K = \hat A + \hat B
+ [\hat K, \hat A] = [\hat B, \hat A]
: \hat K = \hat A + \hat B
? \hat K = \hat A
+ [\hat K, \hat A] = 0
# \section{Another model}
? [\hat K, \hat A] = 0

> operator A, B
: K = A + B
- K = A
# \section{Another model}
? K = B
`,
  "latex",
);

const check = (text) => checkDocument(text, { format: "latex" });

test("a proof that leans on a guess names the directive, and holds once that is given", () => {
  const text = String.raw`\[ \kappa\hat X = \hat X\kappa \]`;
  const { equations, inferred } = check(text);
  expect(equations[0].steps[0].needs).toEqual([String.raw`positive \kappa`]);
  expect(inferred.map(({ directive, guess }) => [directive, guess])).toEqual([
    [String.raw`positive \kappa`, true],
    [String.raw`operator \hat{X}`, false],
  ]);
  expect(checkDocument(text, { directives: equations[0].steps[0].needs[0] }).equations[0].verdict).toBe("proved");
});

test("a step that one edit mends is a likely slip, and a premise is not", () => {
  const text = String.raw`$[a, a^\dagger] = 1$ \[ (a + a^\dagger)^2 = a^2 + a^{\dagger 2} + 2a^\dagger a - 1 \] \[ AB = BA \]`;
  const [slip, premise] = check(text).equations.map(({ steps }) => steps[0]);
  expect(slip).toMatchObject({ verdict: "undecided", slip: true, repairs: [{ before: "- 1", after: "+ 1" }, {}] });
  expect(premise).toMatchObject({ verdict: "undecided", repairs: [] });
});

test("the steps of a chain are checked beside one that cannot be read", () => {
  const { steps } = check(String.raw`\[ \foo = [A, B] = AB - BA = \frac{1}{} \]`).equations[0];
  expect(steps.map(({ verdict }) => verdict)).toEqual(["unread", "proved", "unread"]);
});

test("without its directives, no false claim of the test table is proved, and no true one refuted", () => {
  const wrong = claims
    .trim()
    .split("\n\n")
    .flatMap((group) => {
      const lines = group.split("\n").filter((line) => line[0] !== ">");
      const text = lines.map((line) => `$$ ${line.slice(2)} $$`).join("\n\n");
      const { equations } = checkDocument(text, { repairs: false });
      // A false `X = …` now defines X, and what follows from that says so.
      const redefined = ({ assumptions }) =>
        assumptions.some((own) =>
          equations.some(({ steps: [{ left, right }] }, at) => lines[at][0] === "-" && own === `${left} = ${right}`),
        );
      const isWrong = ({ verdict, steps }, mark) =>
        (verdict === "proved" && mark === "-" && !redefined(steps[0])) ||
        (verdict === "refuted" && mark === "+") ||
        /fault in/.test(steps[0].reason);
      return lines.filter((line, at) => isWrong(equations[at], line[0]));
    });
  expect(wrong).toEqual([]);
});
