import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  DocumentError,
  parseChains,
  parseDisplay,
  placeOf,
  readDocument,
  ReadError,
  statementToLatex,
} from "../src/internal.js";

const read = (text, files = {}, options = {}) =>
  readDocument(text, {
    file: "main.tex",
    format: "latex",
    openFile: (names) => names.filter((name) => name in files).map((file) => ({ file, text: files[file] }))[0],
    ...options,
  });
const displaysOf = (blocks) => blocks.filter(({ kind, inline }) => kind === "display" && !inline);
const printed = ({ tokens, span }) => parseDisplay(tokens, span).map(statementToLatex).join("; ");
const where = ({ span }) => `${placeOf(span).file}:${placeOf(span).line}:${placeOf(span).column}`;

test.each([
  [String.raw`\newcommand{\f}[2][k]{#2_{#1}}`, String.raw`\f a + \f[j]{b}`, "a_k + b_j"],
  [String.raw`\def\f(#1,#2){#2 - #1}`, String.raw`\f(a,{b})`, "b - a"],
  [
    String.raw`\newcommand\op[1]{\expandafter\def\csname h#1\endcsname{\hat{#1}}}\op{a}`,
    String.raw`\ha^\dag`,
    String.raw`\hat{a}^\dagger`,
  ],
  [String.raw`\newcommand\mk[2]{\newcommand#1[1]{#2_{##1}}}\mk\rate\gamma`, String.raw`\rate1`, String.raw`\gamma_1`],
  [String.raw`\let\old\vec \renewcommand\vec[1]{\old{#1}_0}`, String.raw`\vec a`, String.raw`\vec{a}_0`],
  [String.raw`\DeclareMathOperator*{\trace}{tr}`, String.raw`\trace(A)`, String.raw`\operatorname{Tr}(A)`],
  [
    String.raw`\DeclarePairedDelimiter\mean{\langle}{\rangle}`,
    String.raw`\mean*{A} + \mean[\big]{B}`,
    String.raw`\langle A\rangle + \langle B\rangle`,
  ],
  [
    String.raw`\NewDocumentCommand\f{s o m}{\IfBooleanT{#1}{-}#3\IfValueT{#2}{_#2}}`,
    String.raw`\f*[j]{a} + \f b`,
    "-a_j + b",
  ],
  [String.raw`\newif\ifdraft \ifdraft\def\f{a}\else\def\f{b}\fi`, String.raw`\f`, "b"],
  [String.raw`\def\f{a}{\def\f{b}}\providecommand\f{c}`, String.raw`\f`, "a"],
  [
    String.raw`\usepackage{amsmath,physics}`,
    String.raw`\dv{t}\ev{A} = \comm{A}{B}\braket{\psi}`,
    String.raw`\frac{\mathrm{d}}{dt}\langle A\rangle = [A, B]\langle\psi|\psi\rangle`,
  ],
  [
    String.raw`\usepackage{braket}`,
    String.raw`\braket{A} + \Braket{a|B|c}`,
    String.raw`\langle A\rangle + \langle a|B|c\rangle`,
  ],
  ["", String.raw`{a \over b} \Rightarrow c`, String.raw`\frac{a}{b} \Rightarrow c`],
  ["", String.raw`\keybox{a = b} \implies c = f`, "a = b; c = f"],
])("%s expands %s", (preamble, formula, expected) => {
  expect(displaysOf(read(`${preamble}\n\\[ ${formula} \\]`)).map(printed)).toEqual([expected]);
});

test("displays are found behind macros and environments, and not in comments or verbatim text", () => {
  const text = String.raw`\def\be{\begin{equation}}\def\ee{\end{equation}}
\newenvironment{eqs}{\begin{align}}{\end{align}}
  \be a \ee
% \[ x \]
\begin{verbatim} $$ x $$ \end{verbatim} \verb|\[| \iffalse \[ x \] \fi \url{a%b} $$ b $$
\begin{eqs} c &= f \\ % & + x \\
 &+ g \end{eqs}
\end{document} \[ x \]`;
  expect(displaysOf(read(text)).map((display) => [where(display), printed(display)])).toEqual([
    ["main.tex:3:3", "a"],
    ["main.tex:5:82", "b"],
    ["main.tex:6:1", "c = f + g"],
  ]);
});

test("an error inside a macro's argument points into the author's file", () => {
  const [display] = displaysOf(
    read("\\usepackage{own}\\input{a/b}", {
      "own.sty": "\\newcommand\\w@x[1]{(#1)}\\let\\w\\w@x",
      "a/b.tex": "\n\\[ \\w{x \\foo} \\]",
    }),
  );
  expect(where(parseChains(display.tokens, display.span)[0].sides[0])).toBe("a/b.tex:2:9");
});

test("includes are followed, and a missing one is a warning", () => {
  const files = {
    "a.tex": "\\[ a \\]",
    "d/b.tex": "\\input{c}",
    "d/c.tex": "\\begin{document}\\[ c \\]\\end{document}",
  };
  const blocks = read("\\input a \\subimport{d/}{b}\n\\include{gone}\\[ z \\]", files);
  expect(blocks.map((block) => `${block.kind} ${where(block)}`)).toEqual([
    "display a.tex:1:1",
    "display d/c.tex:1:17",
    "warning main.tex:2:1",
    "display main.tex:2:15",
  ]);
});

describe("bad input", () => {
  test.each([
    String.raw`\def\a{\a}`,
    String.raw`\def\a{\a\a}`,
    String.raw`\def\a{\b x}\def\b#1{\b{#1#1}}`,
    String.raw`\def\a{\csname\a\endcsname}`,
    String.raw`\def\a{\expandafter\a\a}`,
  ])("%s spoils only its own display", (definition) => {
    const [bad, good] = displaysOf(read(`${definition}\\[ \\a \\]\n\\[ b \\]`));
    expect([bad.error.message, printed(good)]).toEqual([expect.stringContaining("call itself"), "b"]);
  });

  test.each([
    ["a cycle", "\\input{a}", /a\.tex:1:1: the includes form a cycle: main.tex → a.tex → a.tex/],
    ["includes that multiply", "\\input{b0}", /more files than the limit/],
    ["many runaway macros", `\\def\\a{\\a}${"\\a ".repeat(500)}`, /tokens in all/],
  ])("%s is refused", (_, text, message) => {
    const doubling = Array.from({ length: 30 }, (_, at) => [`b${at}.tex`, `\\input{b${at + 1}}\\input{b${at + 1}}`]);
    expect(() => read(text, { "a.tex": "\\input{a}", ...Object.fromEntries(doubling) })).toThrow(message);
  });
});

test("directives from beside a document go before their label or line", () => {
  const text = "first\nat eq:b: second\nat a.tex:1:\n  third\nat 2: fourth";
  const blocks = read(
    "\\input{a}\n\\[ b \\label{eq:b} \\]",
    { "a.tex": "\\[ a \\]" },
    { directives: [{ file: "w", text }] },
  );
  expect(blocks.map(({ span }) => span.source.text.slice(span.start, span.end).slice(0, 6))).toEqual([
    "first",
    "third",
    "\\[ a \\",
    "second",
    "fourth",
    "\\[ b \\",
  ]);
  expect(() => read("\\[ a \\]", {}, { directives: [{ file: "w", text: "\nat eq:x: given" }] })).toThrow(
    /^w:2:1: no formula has the label "eq:x"/,
  );
});

test("a notebook's formulas have their places in its file, and share its macros", () => {
  const cells = [
    { cell_type: "markdown", source: ["$\\newcommand\\f{x}$"] },
    { cell_type: "code", source: ["$$ z $$"] },
    { source: ['"q"\n', "$$ \\f $$"], cell_type: "markdown" },
  ];
  const text = JSON.stringify({ cells }, null, 1);
  const [display, ...others] = displaysOf(read(text, {}, { format: "notebook" }));
  const { excerpt, column } = placeOf(display.span);
  expect([printed(display), others, excerpt.slice(column - 1)]).toEqual(["x", [], '$$ \\\\f $$"']);
  expect(() => read("{", {}, { format: "notebook" })).toThrow(DocumentError);
});

test("prices in Markdown are no formulas", () => {
  const blocks = read("It costs $5 or $10, and $a = b$.", {}, { format: "markdown" });
  expect(blocks.filter(({ inline }) => inline).map(printed)).toEqual(["a = b"]);
});

const pieces =
  String.raw`\def \edef \let \newcommand \newenvironment \NewDocumentCommand \DeclarePairedDelimiter \newif \a \b
  \ifnum \ifdim \ifcase \or \if \ifcsname \ifdefined \unless \ifunknown \ifthenelse \equal \iftoggle \ifboolexpr \numexpr
  \the \newcounter \stepcounter \value \newcount \advance \loop \repeat \foreach in ... \forcsvlist \NewEnviron \BODY
  \NewDocumentEnvironment b e v > < \noexpand \unexpanded \string \futurelet \global \begingroup \endgroup \catcode
  \appto \patchcmd \AtBeginDocument \documentclass {document} \ExecuteMetaData \subimport \excludecomment \lstinline
  \DIFdelbegin \DIFdelend \num \SI \per \mqty \dmat \imat \eval \align \endalign {numcases} \makeatletter
  \newtoks \toks \count \chardef \setbox \vbox \sbox \usebox \bgroup \egroup {lrbox} \aftergroup \eqno \cr \WithSuffix
  \newcommandx \newcommandtwoopt \IfEqCase \listadd \forlistloop \CatchFileDef \CatchFileBetweenTags \newminted
  \DeclareMathAlphabet \wd \scalebox \AtEndDocument \endinput \ExplSyntaxOn \cs_new:Nn \clist_map_inline:nn {derivative} \pdv
  \csname \endcsname \expandafter \iffalse \ifx \else \fi \IfValueTF \input \usepackage \section \verb # #1 ## { } { } [ ] ( )
  $ $$ \[ \] \begin \end {align} {pmatrix} {cases} {a} m o & \\ % = + - ^ _ , . | ' ! / 1 2 x d \frac \sqrt \left \right \big \langle
  \rangle \ket \sum \int \lim \over \text \rm \hat \Tr \dv \quad \forall \to \label \underbrace \overset \kern ρ † ² 中`.split(
    /\s+/,
  );
const soup = fc
  .array(
    fc.oneof(
      { weight: 12, arbitrary: fc.constantFrom(...pieces, " ", " ", "\n\n") },
      { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 3 }) },
    ),
    { maxLength: 40, size: "max" },
  )
  .map((parts) => parts.join(" "));

test.each([
  ["latex", (text) => text],
  ["latex", (text) => `\\def\\a#1{#1\\b}\\def\\b{x}\\[ ${text} \\]`],
  ["markdown", (text) => `$$ ${text} $$`],
])("any %s gives a result or a located error (%#)", (format, frame) => {
  const isLocated = ({ span }) => span.start >= 0 && span.start <= span.source.text.length && placeOf(span).line >= 1;
  const property = fc.property(soup, (text) => {
    for (const block of read(frame(text), {}, { format })) {
      expect(isLocated(block.error ?? block)).toBe(true);
      if (block.kind !== "display") continue;
      try {
        expect(
          parseChains(block.tokens, block.span)
            .flatMap(({ sides }) => sides)
            .every(isLocated),
        ).toBe(true);
      } catch (error) {
        if (!(error instanceof ReadError && isLocated(error))) throw error;
      }
    }
  });
  fc.assert(property, { seed: 6, numRuns: 5000 });
});
