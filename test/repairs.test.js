// A repair is valid LaTeX, and an edit that a person would make.
import { checkDocument } from "@qderive/library";
import fc from "fast-check";
import katex from "katex";
import { expect, test } from "vitest";

const tex = String.raw;
const declarations = [
  "boson a, b_1",
  tex`operator A, B, C^{(1)}, D'`,
  tex`state \rho`,
  "real x, y'",
  tex`positive \kappa, N`,
  tex`complex \beta, \gamma_1`,
];

function repairsOf(formula) {
  const { equations } = checkDocument(`\`\`\`qderive\n${declarations.join("\n")}\n\`\`\`\n$$${formula}$$`);
  return equations[0].steps[0].repairs;
}

const offered = (formula) => repairsOf(formula).map(({ after }) => after);

test.each([
  [tex`(a a)^\dagger = a^2`, tex`(a^{\dagger})^2`],
  [tex`(\beta\beta)^* = \beta^2`, tex`(\beta^*)^2`],
  [tex`(B + A)^\dagger (B + A)^\dagger = (A + B)^2`, tex`((A + B)^{\dagger})^2`],
  [tex`\langle (ia^\dagger)^2\rangle = \langle a^{\dagger 2}\rangle`, tex`-\langle a^{\dagger 2}\rangle`],
  [tex`\langle a + a\rangle = \langle a\rangle`, tex`2 \langle a\rangle`],
  [tex`\mathrm{Tr}[(A - 2A)\rho] = \mathrm{Tr}[A\rho]`, tex`-\mathrm{Tr}[A\rho]`],
  [tex`\langle A\rangle = \langle -A\rangle`, tex`-\langle -A\rangle`],
  [tex`(x + N)^2 = x^2 + N^2`, "+ N^2 + 2N x"],
])("%s is mended by %s", (formula, after) => expect(offered(formula)[0]).toBe(after));

test.each([
  tex`\langle (ia^\dagger)^2\rangle = \langle a^{\dagger 2}\rangle`,
  tex`x + 2\langle A\rangle = x + \langle A\rangle`,
  tex`x - \mathrm{Tr}[A\rho] = x + \mathrm{Tr}(\rho A)`,
  tex`x + i[A, B] = x + [A, B]`,
])("in %s, the sign or factor stays outside the bracket", (formula) => {
  const rights = repairsOf(formula).map(({ right }) => right);
  expect(rights).not.toEqual([]);
  for (const right of rights) expect(right).not.toMatch(/(\\langle|[[(,])\s*([-\d]|i\b)/);
});

test.each([
  tex`[A, B] = 0`,
  tex`A + x B\rho = A`,
  tex`A B + N = \rho + N`,
  tex`\kappa A + x B + N = \kappa B + x B + N`,
  tex`7A + x B + N = 2A + x B + N`,
])("%s is not mended by adding its residual", (formula) =>
  expect(repairsOf(formula).filter(({ description }) => /missing term/.test(description))).toEqual([]),
);

/** A factor as it should be, and with one slip. The scripts are where an edit can go wrong. */
const slips = fc.oneof(
  fc
    .tuple(
      fc.constantFrom("a", "b_1", "A", tex`\hat A`, "C^{(1)}", "D'", "(A + B)", tex`\left(a + A\right)`),
      fc.constantFrom("", "^2", "^{3}"),
    )
    .map(([base, power]) => {
      const written = power && /[\^']/.test(base) ? `{${base}}${power}` : base + power;
      return [tex`({${base}}^\dagger)${power}`, written];
    }),
  fc
    .tuple(fc.constantFrom(tex`\beta`, tex`\gamma_1`, tex`\gamma_{1}`), fc.constantFrom("*", "2"))
    .chain(([base, script]) =>
      fc.constantFrom(
        [`(${base}^${script})^3`, `${base}^3`],
        [`(${base}^${script})^*`, `${base}^*`],
        [`e^{${base}^${script}}`, `e^{${base}}`],
      ),
    ),
  fc.constantFrom(
    ["e^{x^2}", "e^x"],
    ["e^{-x}", "e^x"],
    [tex`e^{\kappa x}`, "e^x"],
    ["{y'}^2", "y'"],
    [tex`\sqrt{N^2 x^2}`, tex`\sqrt N \sqrt{x^2}`],
    [tex`\frac{x^2}{2}`, tex`\frac x2`],
    [tex`\frac{1}{\sqrt{N}}`, tex`\frac1N`],
    [tex`-\langle a^{\dagger 2}\rangle`, tex`\langle a^{\dagger 2}\rangle`],
    [tex`\langle a^{\dagger 2}\rangle`, tex`\left\langle a^2\right\rangle`],
    [tex`\{A, B\}`, tex`\left[A, B\right]`],
    ["[B, A^2]", tex`\bigl[A^2, B\bigr]`],
    ["B^2 A", "A B^2"],
  ),
);

test("every repair that is offered renders in KaTeX", () => {
  const render = (latex) => katex.renderToString(latex, { displayMode: true, strict: "ignore" });
  const contexts = [(f) => f, (f) => tex`\kappa ${f} + B`, (f) => tex`x - \frac{${f}}{N}`, (f) => tex`\rho\,${f}\,B`];
  const runs = 100;
  let repaired = 0;
  fc.assert(
    fc.property(slips, fc.boolean(), fc.constantFrom(...contexts), ([right, wrong], swap, around) => {
      const sides = [around(`(${right})`), around(wrong)];
      const formula = (swap ? sides.toReversed() : sides).join(" = ");
      render(formula);
      const repairs = repairsOf(formula);
      repaired += Number(repairs.length > 0);
      for (const { after, column, endColumn, left, right } of repairs) {
        const line = `$$${formula}`;
        const edited = `${line.slice(2, column - 1)} ${after} ${line.slice(endColumn - 1)}`;
        for (const latex of [edited, left, right]) render(latex);
      }
    }),
    { seed: 12, numRuns: runs },
  );
  expect(repaired).toBeGreaterThan(0.8 * runs);
});
