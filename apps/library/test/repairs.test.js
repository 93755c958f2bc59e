import { expect, test } from "vitest";
import { checkDocument } from "../src/checker.js";

const preamble = String.raw`\newcommand{\Diss}[1]{\mathcal{D}\left[#1\right]} \newcommand\half{\tfrac12}
% qderive: operator A, B, c
% qderive: state \rho
% qderive: positive \kappa
% qderive: complex \beta
% qderive: wiener dw
`;
const check = (formula) =>
  checkDocument(`${preamble}\\begin{align}${formula}\\end{align}`, { format: "latex" }).equations[0];

test.each([
  [String.raw`[A, B] &= AB \\ &+ BA`, "+ BA", "- BA"],
  [String.raw`(AB)^\dag = A^\dag B^\dag`, String.raw`A^\dag B^\dag`, String.raw`B^\dag A^\dag`],
  [String.raw`\Diss{c}\rho = c\rho c - \half\{c^\dag c, \rho\}`, String.raw`c\rho c`, String.raw`c\rho c^{\dagger}`],
  [String.raw`\kappa\Diss{c}\rho = \Diss{\kappa c}\rho`, String.raw`\kappa c`, String.raw`\sqrt{\kappa} c`],
  [String.raw`(\beta c)^\dag = \beta c^\dag`, String.raw`\beta c^\dag`, String.raw`\beta^* c^\dag`],
  [String.raw`(1 + A\,dw)^2 = 1 + 2A\,dw + A^2`, "+ A^2", String.raw`+ A^2 \, dt`],
  [
    String.raw`7[A, B] = \left( AB - BA \right)`,
    String.raw`\left( AB - BA \right)`,
    String.raw`7 \left( AB - BA \right)`,
  ],
  [String.raw`\{A, B\} = AB + BA + \rho`, String.raw`+ \rho`, ""],
  [String.raw`(A + B)^2 = A^2 + B^2`, "+ B^2", String.raw`+ B^2 + \{B, A\}`],
])("%s is mended in the author's own text", (formula, before, after) => {
  const { verdict, steps } = check(formula);
  expect([verdict, steps[0].repairs[0]]).toMatchObject(["refuted", { before, after }]);
  for (const repair of steps[0].repairs) {
    const lines = `${preamble}\\begin{align}${formula}`.split("\n");
    const start = repair.column - 1 - "\\begin{align}".length;
    expect(lines[repair.line - 1].slice(repair.column - 1, repair.endColumn - 1)).toBe(repair.before);
    expect(check(formula.slice(0, start) + repair.after + formula.slice(start + repair.before.length)).verdict).toBe(
      "proved",
    );
  }
});

test("a step that no small edit mends gets no repair", () => {
  expect(check("(A + B + c)^3 = AB").steps[0]).toMatchObject({ verdict: "refuted", repairs: [] });
});
