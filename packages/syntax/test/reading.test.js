import { describe, expect, test } from "vitest";
import {
  latexToUnicode,
  parseDirective,
  parseDisplay,
  parseFormula,
  placeOf,
  readDocument,
  statementToLatex,
  tokenize,
  toLatex,
  wholeOf,
} from "../src/internal.js";

const statements = (latex) => parseDisplay(tokenize(wholeOf(latex)), wholeOf(latex)).map(statementToLatex);
const errorOf = (read) => {
  try {
    read();
  } catch (error) {
    return { message: error.message, ...placeOf(error.span) };
  }
  return undefined;
};

describe("spellings of one formula", () => {
  test.each([
    [String.raw`\hat c^\dag`, String.raw`{\hat{c}}^{\dagger}`],
    [String.raw`\varrho^{\text{(c)}}(t)`, String.raw`\varrho^{(c)}\!\left(t\right)`],
    [String.raw`\mathbbm{E}\Bigl[dw_t\Bigr]`, String.raw`\mathbb{E}[\mathrm{d}w_{t}]`],
    [String.raw`\tfrac12 H_{\sf int}`, String.raw`\frac{1}{2}\,H_\text{int}`],
    [String.raw`\bra{a} A \ket{b}`, String.raw`\langle a|A|b\rangle`],
    [String.raw`\lvert e\mathclose{\big\rangle}\mathopen{\big\langle}g\rvert`, String.raw`|e\rangle\langle g|`],
    [String.raw`|\langle a\mathclose{\vert}A\mathopen{\vert}b\rangle|^2`, String.raw`|\bra{a} A \ket{b}|^2`],
    [String.raw`x \mathbin{+} \mathord{y}`, "x + y"],
    ["ρ† − κ²σ₊", String.raw`\rho^\dagger - \kappa^2\sigma_+`],
  ])("%s reads as %s", (first, second) => expect(toLatex(parseFormula(first))).toBe(toLatex(parseFormula(second))));
});

describe("rows", () => {
  test.each([
    [String.raw`a &= b + \\ & + c \\ &= f`, ["a = b + c = f"]],
    [String.raw`a &= b \\ -c &= f.`, ["a = b", "-c = f"]],
    [String.raw`a &= \left( b \right. \\ & \left. - c \right)`, ["a = (b - c)"]],
    [String.raw`a = b, \quad c = f \quad\text{and}\quad g = h`, ["a = b", "c = f", "g = h"]],
  ])("%s", (latex, expected) => expect(statements(latex)).toEqual(expected));
});

test("a dyad's bra does not open a matrix element", () => {
  expect(parseFormula(String.raw`|0\rangle\langle0|A + A|0\rangle\langle0|`).terms).toHaveLength(2);
  expect(parseFormula(String.raw`\langle0|A + B|0\rangle`).kind).toBe("braket");
});

test.each([
  ["x ( x + 1", 3, /never closed/],
  ["x + 1 )", 7, /unexpected \)/],
  ["a^2^3", 4, /second exponent/],
  ["{a+b}^2", 1, /braces/],
  [String.raw`a \foo`, 3, /unknown command \\foo/],
  ["(".repeat(500) + "x" + ")".repeat(500), 101, /limit of 100/],
])("bad formula %# is refused at its place", (latex, column, message) => {
  expect(errorOf(() => parseFormula(latex))).toMatchObject({
    line: 1,
    column,
    message: expect.stringMatching(message),
  });
});

test("Unicode output reads like print", () => {
  expect(
    latexToUnicode(String.raw`d\rho = \kappa\mathcal{D}[\hat c]\rho\,dt + \tfrac12\langle c^\dag c\rangle dw_t`),
  ).toBe("dρ = κ𝒟[c]ρ dt + ½ ⟨c†c⟩ dwₜ");
});

describe("Markdown", () => {
  const displays = (text) =>
    readDocument(text, { file: "a.md", format: "markdown" }).filter(({ kind }) => kind === "display");

  test("code and comments hold no displays", () => {
    expect(
      displays("`$$ a $$`\n\n```js\n$$ b $$\n```\n<!-- $$ c $$ -->\n$$ x \\tag{59,60}\\label{eq:x} $$").map(
        ({ labels }) => labels,
      ),
    ).toEqual([["59", "60", "eq:x"]]);
  });

  test("a lost delimiter spoils one display only", () => {
    expect(
      displays("$$ a = b\n\ntext\n\n$$ c = d $$").map(({ error, span }) => [placeOf(span).line, Boolean(error)]),
    ).toEqual([
      [1, true],
      [5, false],
    ]);
  });

  test("an unknown directive lists the known ones", () => {
    expect(errorOf(() => parseDirective(wholeOf("bosn a"))).message).toMatch(/unknown directive "bosn".*boson/);
  });
});
