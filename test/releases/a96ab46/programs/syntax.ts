import assert from "node:assert/strict";
import {
  DocumentError,
  latexToUnicode,
  parseFormula,
  placeOf,
  ReadError,
  toLatex,
  toUnicode,
  type Place,
  type Span,
  type Tree,
} from "qderive/syntax";

// Reading a tree.
function namesIn(tree: Tree): [stem: string, index: string, label: string][] {
  switch (tree.kind) {
    case "symbol":
      return [[tree.stem, tree.index, tree.label]];
    case "sum":
      return tree.terms.flatMap(({ value }) => namesIn(value));
    case "product":
      return tree.factors.flatMap(namesIn);
    case "fraction":
      return [tree.numerator, tree.denominator].flatMap(namesIn);
    case "power":
    case "mark":
      return namesIn(tree.base);
    case "root":
      return namesIn(tree.radicand);
    case "group":
      return tree.items.flatMap(namesIn);
    case "mean":
      return namesIn(tree.body);
    case "call":
      return namesIn(tree.argument);
    default:
      return [];
  }
}

const read = parseFormula(
  "\\frac{\\kappa_1}{2} \\hat a^\\dagger \\rho_{j+1}^{(c)} - \\sqrt{\\eta} \\langle b_{\\mathrm{in}} \\rangle + \\cos x^2",
);
assert.deepEqual(namesIn(read), [
  ["\\kappa", "1", ""],
  ["\\hat{a}", "", ""],
  ["\\rho", "j+1", "(c)"],
  ["\\eta", "", ""],
  ["b", "in", ""],
  ["x", "", ""],
]);
const span: Span = read.span;
const place: Place = placeOf(span);
assert.deepEqual([span.start, span.end, place.line, place.column], [0, span.source.text.length, 1, 1]);
assert.equal(span.source.locate(3).column, 4);

// Building trees by hand. Each prints as it did, and is what the reader makes of that LaTeX.
const symbol = (stem: string, index = "", label = ""): Tree => ({ kind: "symbol", stem, index, label, span });
const number = (digits: string): Tree => ({ kind: "number", digits, span });
const [a, x, n, two] = [symbol("a"), symbol("x"), symbol("n"), number("2")];
const sum: Tree = {
  kind: "sum",
  terms: [
    { sign: "+", value: a },
    { sign: "-", value: x },
  ],
  span,
};
const group: Tree = { kind: "group", open: "(", items: [sum], span };
const built: Tree[] = [
  symbol("\\rho", "j", "(c)"),
  symbol("\\hat{a}", "12"),
  { kind: "product", factors: [two, { kind: "mark", mark: "dagger", base: symbol("c", "k"), span }, group], span },
  { kind: "binary", connective: "\\otimes", left: a, right: x, span },
  { kind: "fraction", numerator: sum, denominator: two, span },
  { kind: "root", radicand: x, degree: number("3"), span },
  { kind: "power", base: x, exponent: two, span },
  { kind: "indexed", base: group, index: "jk", span },
  { kind: "accent", accent: "\\bar", base: sum, span },
  { kind: "mean", body: a, span },
  { kind: "modulus", body: a, span },
  { kind: "norm", body: a, span },
  { kind: "ket", labels: [n], index: "B", span },
  { kind: "bra", labels: [n], index: "", span },
  {
    kind: "braket",
    bra: { kind: "bra", labels: [n], index: "", span },
    middle: a,
    ket: { kind: "ket", labels: [x], index: "", span },
    span,
  },
  { kind: "call", name: "cos", index: "", power: two, argument: group, span },
  { kind: "call", name: "Tr", index: "B", argument: group, span },
  {
    kind: "matrix",
    rows: [
      [a, x],
      [two, n],
    ],
    span,
  },
  { kind: "cases", rows: [{ value: a, condition: "x>0" }], span },
  { kind: "big", operator: "\\sum", variable: n, relation: "=", lower: number("0"), upper: two, body: x, span },
  { kind: "limit", variable: x, target: number("0"), side: "+", body: a, span },
  { kind: "differential", partial: true, order: 1, index: "x", span },
  { kind: "at", body: group, bindings: [{ name: x, value: two }], span },
  { kind: "conjugate", span },
];
assert.deepEqual(built.map(toLatex), [
  "\\rho_j^{(c)}",
  "\\hat{a}_{12}",
  "2c_k^\\dagger(a - x)",
  "a \\otimes x",
  "\\frac{a - x}{2}",
  "\\sqrt[3]{x}",
  "x^2",
  "(a - x)_{jk}",
  "\\overline{a - x}",
  "\\langle a\\rangle",
  "\\left|a\\right|",
  "\\|a\\|",
  "|n\\rangle_B",
  "\\langle n|",
  "\\langle n|a|x\\rangle",
  "\\cos^{2}(a - x)",
  "\\operatorname{Tr}_B(a - x)",
  "\\begin{pmatrix}a & x \\\\ 2 & n\\end{pmatrix}",
  "\\begin{cases}a & x>0\\end{cases}",
  "\\sum_{n = 0}^{2} x",
  "\\lim_{x \\to 0^+} a",
  "\\partial_x",
  "\\left.(a - x)\\right|_{x = 2}",
  "\\mathrm{h.c.}",
]);
assert.deepEqual(built.map(toUnicode), [
  "ρⱼ⁽ᶜ⁾",
  "a₁₂",
  "2cₖ†(a − x)",
  "a ⊗ x",
  "(a − x)/2",
  "³√x",
  "x²",
  "(a − x)ⱼₖ",
  "bar(a − x)",
  "⟨a⟩",
  "|a|",
  "‖a‖",
  "|n⟩_B",
  "⟨n|",
  "⟨n|a|x⟩",
  "cos²(a − x)",
  "Tr_B(a − x)",
  "[a, x; 2, n]",
  "{a x>0}",
  "∑_(n=0)² x",
  "lim(x→0⁺) a",
  "∂ₓ",
  "(a − x)|(x = 2)",
  "h.c.",
]);

function assertHolds(present: unknown, wanted: unknown): void {
  if (typeof wanted !== "object" || wanted === null) return assert.equal(present, wanted);
  for (const [key, part] of Object.entries(wanted))
    if (key !== "span") assertHolds(Reflect.get(Object(present), key), part);
}
for (const tree of built.slice(0, 17)) assertHolds(parseFormula(toLatex(tree)), tree);

// Changing a tree that was read.
const indexed = parseFormula("\\rho_j");
assert(indexed.kind === "symbol");
assert.equal(toLatex({ ...indexed, stem: "\\sigma", index: `${indexed.index}k`, label: "(c)" }), "\\sigma_{jk}^{(c)}");
assert.equal(toLatex(JSON.parse(JSON.stringify({ ...indexed, span: undefined })) as Tree), toLatex(indexed));

assert.equal(latexToUnicode("c^\\dagger \\rho"), "c†ρ");
assert.throws(
  () => parseFormula("a + \\frac{"),
  (error) => error instanceof ReadError && placeOf(error.span).line === 1,
);
assert.equal(new ReadError("unreadable", span).span, span);
assert.equal(new DocumentError("too long", span).name, "DocumentError");
