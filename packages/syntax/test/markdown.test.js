import { describe, expect, test } from "vitest";
import { parseDisplay, placeOf, readDocument, statementToLatex } from "../src/internal.js";

const read = (text, format = "markdown") => readDocument(text.replaceAll("´", "`"), { file: "a.md", format });
const ofKind = (kind, text, format) => read(text, format).filter((block) => block.kind === kind);
const printed = ({ tokens, span }) => parseDisplay(tokens, span).map(statementToLatex).join("; ");
const formulas = (text) => ofKind("display", text).map(printed);
const written = ({ span }) => span.source.text.slice(span.start, span.end);

describe.each(["\n", "\r\n"])("with the line end %j", (lineEnd) => {
  test.each([
    ["a quote", "> $$\n> a = b\n> - c\n> $$", ["a = b - c"]],
    ["a bound in a nested quote", "> > $$ a\n> > > 0 $$", ["a > 0"]],
    ["lines that look like blocks", "So $$\na\n=\nb\n- c\n> 0\n$$", ["a = b - c > 0"]],
    ["a fence in a quote", "> ´´´math\n> a =\n> b\n> ´´´", ["a = b"]],
    ["a list", "1. So\n\n    $$ a = b $$\n\n- \\[ c = f \\]", ["a = b", "c = f"]],
    ["a fence that opens a list item", "1. ´´´sh\n   $$ x $$\n   ´´´\n\n$$ a = b $$", ["a = b"]],
    ["indented code", "Type\n\n    $$ a = b $$\n\n$$ c $$", ["c"]],
    ["an indented line of a paragraph", "So\n    $$ a = b $$", ["a = b"]],
    ["blank lines around a formula", "$$\n\n    a = b\n\n$$\n\n$$ c $$", ["a = b", "c"]],
    ["a rule under a display", "$$ a = b $$\n---", ["a = b"]],
    ["a document that is indented throughout", "\n      So\n\n      $$ a = b $$\n  ", ["a = b"]],
    ["HTML", "<div>\n$$ a &lt; b $$\n</div>\n\n<pre>\n\n$$ x $$\n</pre>\n\n<code>$y$</code>", ["a < b"]],
    ["a fence in a comment", "<!--\n´´´\n-->\n$$ a $$", ["a"]],
    ["MyST's formulas", "´´´{math}\n:label: x\n\na = b\n´´´\n:::{math}\nc\n:::\n{math}´f´", ["a = b", "c", "f"]],
    ["a formula on the line of its fence", "´´´{math} a = b\n´´´", ["a = b"]],
    ["MyST's containers", "´´´´{note}\n> $$ a\n> = b $$\n´´´py\n$$ x $$\n´´´\n´´´´\n$$ c $$", ["a = b", "c"]],
    [
      "Quarto's blocks",
      "::: {.callout-note}\n$$ a $$\n:::\n´´´{python}\n$$ x $$\n´´´\n´´´{=tex}\n\\[ b \\]\n´´´",
      ["a", "b"],
    ],
    ["an admonition", "!!! note\n\n    $$ a = b $$", ["a = b"]],
    ["GitHub's inline formula", "So $´a = b´$.", ["a = b"]],
    ["a definition in the text", "\\newcommand{\\f}[1]{\n#1^2}\n\n$$ \\f{x} $$", ["x^2"]],
    [
      "displays within a line",
      "See \\[1\\]: \\[a = b\\], \\begin{equation}c\\end{equation} or \\\\[f\\\\]",
      ["a = b", "c", "f"],
    ],
    ["an alignment without dollars", "\\begin{aligned} a &= b \\\\\n&- c \\end{aligned}", ["a = b - c"]],
    ["a blank line in MyST's block", "´´´{math}\na = b\n\nc = f\n´´´", ["a = b; c = f"]],
    ["MyST's comment", "(target)=\n% $$ x $$\n\n$$ a $$", ["a"]],
    ["a percent sign outside MyST", "% $$ a $$", ["a"]],
    ["a link that is a comment", "[//]: # ($$ x $$)\n\n$$ a $$", ["a"]],
    [
      "MyST's macros",
      "---\nmath:\n  '\\sq': '#1^2'\n  \"\\\\w\":\n    macro: \"\\\\omega\"\n---\n$$ \\sq\\w $$",
      ["\\omega^2"],
    ],
    ["the count of alignat", "\\begin{alignat}{2} a &= b \\end{alignat}", ["a = b"]],
  ])("%s", (_, text, expected) => expect(formulas(text.replaceAll("\n", lineEnd))).toEqual(expected));
});

test("a place in a quote is one of the file as it is written", () => {
  const [{ tokens }] = ofKind("display", "> ´´´´{tip}\n> $$ a =\n> b $$\n> ´´´´");
  expect(placeOf(tokens.at(-1))).toMatchObject({ line: 3, column: 3, excerpt: "> b $$" });
});

test("directives stand in any spelling of their fence", () => {
  const text = "´´´{qderive}\nreal x\n´´´\n> ~~~qderive\n> real y\n> ~~~\n\n<details>\n´´´qderive\nreal z\n´´´";
  expect(ofKind("directive", text).map(written)).toEqual(["real x", "real y", "real z"]);
});

test("Quarto's and MyST's labels name their displays", () => {
  const text = "$$ a $$ {#eq-one}\n\n$$ b $$ (two)\n\n´´´{math}\n:label: three\nc\n´´´";
  expect(ofKind("display", text).map(({ labels }) => labels)).toEqual([["eq-one"], ["two"], ["three"]]);
});

test("headings may be underlined, and front matter is none", () => {
  const headings = ofKind("heading", "---\ntitle: T\n---\nOne\n===\n## Two ##");
  expect(headings.map(({ level, text }) => `${level} ${text}`)).toEqual(["1 One", "2 Two"]);
});

test("mathematics in a block that may be meant as text draws a warning", () => {
  const warnings = ofKind("warning", "So\n\n    $$ a $$\n\n´´´{mine}\n$$ b $$\n´´´\n´´´tex\n$$ c $$\n´´´");
  expect(warnings.map(({ span }) => placeOf(span).line)).toEqual([3, 5]);
});

test("an include and an unknown environment draw a warning", () => {
  const text =
    "{{< include b.qmd >}}\n´´´{include} c.md\n´´´\n\\begin{mine} a = b \\end{mine}\n\\begin{proof} $a = b$ \\end{proof}";
  expect(ofKind("warning", text).map(({ reason }) => reason.name)).toEqual(["b.qmd", "c.md", "mine"]);
});

test("deep nesting ends in a result or a refusal", () => {
  expect(formulas(`${">".repeat(50_000)}\n\n$$ a $$`)).toEqual(["a"]);
  expect(() => read("´´´{note}\n".repeat(50))).toThrow(/limit of 10/);
});

test("an image in a notebook's text is left out, and what follows keeps its place", () => {
  const source = `![](data:image/png;base64,${"AAAAAAAAAA/\n".repeat(5e5)})\n$$ a $$`;
  const text = JSON.stringify({ cells: [{ cell_type: "markdown", source }] });
  const [prose, display] = read(text, "notebook");
  expect([prose.text, placeOf(display.span).column]).toEqual(["![](data:image/png;base64,)", text.indexOf("$$") + 1]);
});
