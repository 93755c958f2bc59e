import { parseFormula, toLatex } from "@qderive/syntax";
import fc from "fast-check";
import { expect, test } from "vitest";

const withoutSpans = (tree) => JSON.parse(JSON.stringify(tree, (key, value) => (key === "span" ? undefined : value)));

const name = fc.constantFrom(
  ...String.raw`x;\hat c;\varrho^{\text{(c)}};H_{\sf int};\kappa_1;\sigma_+;t';\mathcal{D};\mathbbm{1};dw_t;dt;\bar{\bf r}_c`.split(
    ";",
  ),
);
const { sum } = fc.letrec((tie) => {
  const around = (...forms) => forms.map((write) => fc.tuple(tie("sum"), tie("sum")).map(([x, y]) => write(x, y)));
  return {
    sum: fc
      .array(fc.tuple(fc.constantFrom("+", "-"), tie("term")), { minLength: 1, maxLength: 2 })
      .map((terms) => terms.flat().join(" ")),
    term: fc.oneof(
      tie("product"),
      fc
        .tuple(tie("product"), fc.constantFrom("\\otimes", "\\cdot", "/"), tie("product"))
        .map((parts) => parts.join(" ")),
    ),
    product: fc
      .tuple(fc.constantFrom("", "2", "0.5"), fc.array(tie("factor"), { minLength: 1, maxLength: 2 }))
      .map(([number, factors]) => `${number} ${factors.join("\\,")}`),
    factor: fc.oneof(
      { maxDepth: 2, depthIdentifier: "formula" },
      name,
      fc.constantFrom(
        ...String.raw`c^{\dag 2};A^{\sf T};\beta^*;|0\rangle_t\langle 1|;\langle\psi|A + B|\psi\rangle;\cos^2\theta;\frac{d}{dt};\partial_\alpha`.split(
          ";",
        ),
      ),
      ...around(
        (x, y) => `\\frac{${x}}{${y}}`,
        (x, y) => `\\left[${x}, ${y}\\right]`,
        (x, y) => `\\{${x}, ${y}\\}^\\dagger`,
        (x, y) => `(${x})^{${y}}`,
        (x) => `\\sqrt{${x}}`,
        (x) => `\\mathrm{Tr}_B[${x}]`,
        (x) => `\\exp\\left(${x}\\right)`,
        (x, y) => `\\begin{pmatrix}${x} & ${y}\\end{pmatrix}`,
        (x, y) => `\\left.${x}\\right|_{x = ${y}}`,
        (x) => `(\\int_0^1 x(${x})\\,dx)`,
        (x) => `(\\lim_{x \\to 0^+}(${x}))`,
      ),
    ),
  };
});

test("print then parse is the identity", () => {
  fc.assert(
    fc.property(sum, (latex) => {
      const tree = parseFormula(latex);
      expect(withoutSpans(parseFormula(toLatex(tree)))).toEqual(withoutSpans(tree));
    }),
    { seed: 20240102, numRuns: 1000 },
  );
});
