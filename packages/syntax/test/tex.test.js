import { describe, expect, test } from "vitest";
import { parseDisplay, placeOf, readDocument, statementToLatex } from "../src/internal.js";
import { joinTokens } from "../src/tokens.js";
import { documentOf, expansions } from "./expansions.js";

const tex = String.raw;

function read(text, files = {}) {
  const openFile = (names) => {
    if (names[0].startsWith("../")) throw new Error("it lies outside");
    const found = names.map((name) => name.replace(/[^/]+\/\.\.\//, "")).find((name) => name in files);
    return found && { file: found, text: files[found] };
  };
  return readDocument(text, { file: "main.tex", format: "latex", openFile });
}
const displaysOf = (blocks) => blocks.filter(({ kind, inline }) => kind === "display" && !inline);
/** The displays as expanded, and the warnings by their code and line. */
const outline = (blocks) =>
  blocks.flatMap(({ kind, inline, reason, span, tokens, error }) => {
    if (kind === "warning") return `${reason.code} at ${placeOf(span).line}`;
    return kind === "display" && !inline ? (error?.message ?? joinTokens(tokens)) : [];
  });

test.each(expansions)("%s", (_, preamble, body, ...displays) => {
  expect(outline(read(documentOf(preamble, body)))).toEqual(displays);
});

test.each([
  [tex`\SI{1.23(4)}{\micro\second}`, tex`(1.23\pm0.04)\,\mu\mathrm{s}`],
  [tex`\qty{5}{kg.m/s^2}`, tex`5\,\mathrm{kg}\,\mathrm{m}\,\mathrm{s}^{-2}`],
  [tex`\ang{90}\SI{3}{\percent}`, tex`90^\circ3\,\%`],
  [tex`a\DIFdelbegin\DIFdel{-}\DIFdelend\DIFaddbegin\DIFadd{+}\DIFaddend b`, "a+b"],
  [tex`a\replaced[id=me]{+}{-}b`, "a+b"],
  [tex`a\eqno(1)`, "a"],
  [tex`\displaylines{a\cr b}`, tex`\begin{gathered}a\\b\end{gathered}`],
  [tex`\mathclose\bgroup\left(a\aftergroup\egroup\right)`, tex`\mathclose{\left(a\right)}`],
  [tex`\arraycolsep=1.4pt\mqty(\imat{2})`, tex`\begin{pmatrix}1&0\\0&1\end{pmatrix}`],
])("%s needs no preamble", (formula, expected) => {
  expect(outline(read(`\\[${formula}\\]`))).toEqual([expected]);
});

test.each([
  ["unicode-math", tex`\mbfx\mitalpha\BbbR`, tex`\mathbf{x}{\alpha}\mathbb{R}`],
  [
    "diffcoeff",
    tex`\diffp[2,1]{f}{x,y}`,
    tex`\frac{\partial^{2}}{\partial x^{2}}\frac{\partial^{1}}{\partial y^{1}}(f)`,
  ],
  ["physics", tex`\exponential\hypsine`, tex`\exp\sinh`],
])("%s defines %s", (name, formula, expected) => {
  expect(outline(read(`\\usepackage{${name}}\\[${formula}\\]`))).toEqual([expected]);
});

test("code that a macro or an environment of minted holds is no formula", () => {
  const text = tex`\newminted{sh}{}\newmintinline[shell]{sh}{}\newcommand\code[1]{\lstinline{#1}}
    \begin{shcode} echo $$ \end{shcode} \shell|$$| \code{$$} \[a\]`;
  expect(outline(read(text))).toEqual(["a"]);
});

test.each([tex`\dmat{1,2}`, tex`1&&0\\0&&2`])("a blank entry is zero, and a blank column is space: %s", (entries) => {
  const [diagonal, full] = displaysOf(read(tex`\[\mqty(${entries})\]\[\mqty(1&0\\0&2)\]`)).map(({ tokens, span }) =>
    parseDisplay(tokens, span).map(statementToLatex),
  );
  expect(diagonal).toEqual(full);
});

test("latexdiff's own definitions do not bring the old text back", () => {
  const text = tex`\providecommand{\DIFdel}[1]{{\color{red}#1}}\DeclareRobustCommand{\DIFdelbegin}{}
    \DIFdelbegin \begin{displaymath}\DIFdel{a}\end{displaymath}

    \DIFdelend \[\DIFadd{b}\]`;
  expect(outline(read(text))).toEqual(["b"]);
});

test("the body of an environment keeps its places and directives, and can be expanded again", () => {
  const blocks = read(tex`\NewEnviron{eqs}{\[\begin{split}\BODY\end{split}\]}
\begin{eqs}
% qderive: real a
a = b\end{eqs}`);
  const [{ tokens, expand, body }] = displaysOf(blocks);
  expect(blocks.map(({ kind }) => kind)).toEqual(["directive", "display"]);
  expect(placeOf(tokens.find(({ text }) => text === "="))).toMatchObject({ line: 4, column: 3 });
  expect(parseDisplay(expand(body), body).map(statementToLatex)).toEqual(["a = b"]);
});

test("a whole chapter may be the argument of a macro", () => {
  const chapter = tex`Some words and \[\f\] `.repeat(8000);
  expect(displaysOf(read(tex`\def\f{\g\g}\def\g{abcdefgh}\def\keep#1{#1}\keep{${chapter}}`))).toHaveLength(8000);
});

describe("files", () => {
  const files = {
    "a.tex": tex`\[a\]`,
    "d/a.tex": tex`\[d\]`,
    "d/b.tex": tex`\input{a}\level{e/}{c}`,
    "d/e/c.tex": tex`\[\thedepth\]`,
    "d/up.tex": tex`\input{../a}`,
    "rows.tex": "x = y\n\n",
    "tagged.tex": "\\[a\\]\n%<*one>\n\\[b\\]\n%</one>\n\\[c\\]",
    "top.tex": documentOf(tex`\def\p{t}`, tex`\[never\]`),
    "sub.tex": tex`\documentclass[top]{subfiles}\def\q{s}\begin{document}\[\p\]\end{document}\[never\]`,
    "own.sty": tex`\def\p{a}\DeclareOption{b}{\def\p{b}}\DeclareOption{c}{\def\p{c}}\ProcessOptions\relax`,
    "physics.sty": tex`\def\trigbraces{}\def\comm#1#2{\braces}`,
  };
  const level = tex`\newcounter{depth}\newcommand\level[2]{\stepcounter{depth}\subimport{#1}{#2}\addtocounter{depth}{-1}}`;

  test.each([
    ["the author's own include", tex`${level}\level{d/}{b}\[\thedepth\]`, "d", "2", "0"],
    ["a name made of macros", tex`\def\dir{d/}\input{\dir a}\input\dir a \input a`, "d", "d", "a"],
    ["a loop over chapters", tex`\foreach\n in{a,d/a}{\include{\n}}`, "a", "d"],
    ["a search path", tex`\makeatletter\def\input@path{{d/e/}}\def\thedepth{1}\input{c}`, "1"],
    ["a path that only a chapter may take", tex`\input{d/up}`, "a"],
    ["rows from a file", tex`\[\input{rows}\]`, "x=y"],
    ["a tagged part", tex`\ExecuteMetaData[tagged]{one}\ExecuteMetaData[tagged]{two}`, "b", "missing-tag at 1"],
    ["a file in a macro", tex`\CatchFileDef\f{rows}{}\CatchFileBetweenTags\g{tagged}{one}\[\f\]\g`, "x=y", "b"],
    ["a missing file for a macro", tex`\CatchFileDef\f{gone}{}`, "missing-file at 1"],
    ["a missing package of the author's", tex`\usepackage{styles/gone,installed}`, "missing-file at 1"],
    ["a box that an unknown command is given", tex`\sbox\b{\[b\]}\wd\b\[a\]\framed\b`, "a", "b"],
    ["a list of chapters", tex`\includeonly{a}\include{a}\include{d/a}`, "a", "excluded-file at 1"],
    ["a file that may exist", tex`\IfFileExists{no}{\[x\]}{\[y\]}\InputIfFileExists{a}{\[z\]}{}`, "y", "z", "a"],
    ["a subfile", documentOf(tex`\def\p{m}`, tex`\subfile{sub}\[\q\]`), "m", tex`\q`],
    ["a subfile by itself", files["sub.tex"], "t"],
    ["a refused file", tex`\input{../a}\[b\]`, "refused-file at 1", "b"],
    ["the options of a package", tex`\usepackage[b]{own}\[\p\]`, "b"],
    ["a copy of a known package", tex`\usepackage{physics}\[\comm ab\]`, "[a,b]"],
  ])("%s", (_, text, ...expected) => expect(outline(read(text, files))).toEqual(expected));

  test("the options of kvoptions choose what is printed and included", () => {
    const own = tex`\SetupKeyvalOptions{prefix=my@}\DeclareBoolOption[true]{proofs}\DeclareBoolOption{notes}
      \DeclareComplementaryOption{short}{proofs}\DeclareStringOption[x]{dir}\ProcessKeyvalOptions*
      \def\all{\ifmy@proofs\[p\]\fi\ifmy@notes\[n\]\fi\input{\my@dir/a}}`;
    const text = tex`\documentclass[short, notes, dir={d}]{own}\all`;
    expect(outline(read(text, { ...files, "own.cls": own }))).toEqual(["n", "d"]);
  });

  test.each([
    [tex`\ifdraft\newcommand\note[1]{#1}\else\newcommand\note[1]{}\fi`, tex`\note{words}\note{\[a\]}`],
    [tex`\NewEnviron{note}{}\ifdraft\RenewEnviron{note}{\BODY}\fi`, tex`\begin{note}\[a\]\end{note}`],
    [tex`\ifdraft\includecomment{note}\else\excludecomment{note}\fi`, tex`\begin{note}\[a\]\end{note}`],
  ])("a display that hangs on a guess in a class is warned of: %s", (own, body) => {
    expect(outline(read(`\\documentclass{own}\n${body}`, { "own.cls": own }))).toEqual(["undecided-condition at 2"]);
  });

  test("a package may turn the delimiters of formulas into brackets", () => {
    const own = tex`\def\({\left(}\def\){\right)}\renewcommand\[{\left[}\renewcommand\]{\right]}`;
    expect(outline(read(tex`\usepackage{own}$$\(a\)\[b\]$$`, { "own.sty": own }))).toEqual([
      tex`\left(a\right)\left[b\right]`,
    ]);
  });

  test("the hooks of a package cannot end the document, or lengthen it", () => {
    const own = tex`\def\a{\a}\AtBeginDocument{\endinput}\AtBeginDocument{\end{document}}\AtEndDocument{\a}`;
    const text = documentOf(tex`\usepackage{own}`, tex`\[a\]`) + tex`\[never\]`;
    expect(outline(read(text, { "own.sty": own }))).toEqual(["a"]);
  });

  test("a package cannot use up the limit of the document", () => {
    const own = tex`\def\a{${"x".repeat(300)}}\def\b{${"\\a".repeat(300)}}${"\\b".repeat(100)}`;
    expect(outline(read(tex`\usepackage{own}\def\p{a}\[\p\]`, { "own.sty": own }))).toEqual(["a"]);
  });

  test("a class draws no warnings, and hides no heading or display", () => {
    const own = tex`\ifdim\textwidth>1pt\fi\input{size10.clo}\input{more}$$x$$\newcommand{a b}{}
      \def\section{\@startsection{s}}\def\equation{$$\@step}\def\banner{\ifvoid\box0\fi}\def\p{a}\iffalse`;
    const blocks = read(tex`\documentclass{own}\banner\section{A}\begin{equation}\p\end{equation}`, { "own.cls": own });
    expect([blocks.map(({ kind }) => kind), outline(blocks)]).toEqual([["heading", "display"], ["a"]]);
  });
});

describe("nothing vanishes in silence", () => {
  test.each([
    [tex`\ifnum\value{page}>1 \[a\]\else\[b\]\fi`, "undecided-condition at 2", "b"],
    [tex`\ifpreprint\[a\]\else\[b\]\fi`, "undecided-condition at 2", "b"],
    [tex`\iflanguage{german}{\[a\]}{\[b\]}`, "undecided-condition at 2", "b"],
    [tex`\iftoggle{unknown}{\[a\]}{}`, "undecided-condition at 2"],
    [
      tex`\[a\ifdim\hsize>1pt+\else-\fi b\]\[c\]`,
      "undecided-condition at 2",
      tex`the condition of \ifdim cannot be evaluated`,
      "c",
    ],
    [tex`\[a\]\iffalse\[b\]`, "a", "unclosed at 2"],
    [tex`\begin{comment}\[b\]`, "unclosed at 2"],
    [tex`\def\f#1{}\f{ \[a\]`, "unreadable at 2", "a"],
    [tex`\be a^2 = b \ee\[c\]`, "unknown-display at 2", "c"],
    [tex`\eqn{label}{\alpha = 1}`, "unknown-display at 2"],
    [tex`\[\(a+b\)^2\]\[c\]`, expect.stringContaining("cannot open a formula inside another"), "c"],
    [tex`It costs $5. \[a\]`, "unreadable at 2", "a"],
    [tex`\[a = b \begin{align}c\end{align}`, tex`this formula is never closed by \]`, "c"],
    [tex`\begin{equation}a\end{align}\[b\]`, tex`this formula is never closed by \end{equation}`, "b"],
    [tex`$$\frac{a$$ \[b\]`, tex`\frac{a`, "b"],
    [tex`\chapterfile{two.tex}`, "unfollowed-file at 2"],
    [tex`\includechapter{Two}{parts/two}`, "unfollowed-file at 2"],
    [tex`\begin{myeq}a^2 = \alpha\end{myeq}`, "unknown-environment at 2"],
    [tex`\begin{myeq}AB = BA\end{myeq}`, "unknown-environment at 2"],
  ])("%s", (text, ...expected) => expect(outline(read(`\n${text}`))).toEqual(expected));

  test.each([
    tex`\includegraphics[width=1cm]{a} \texttt{main.tex} \lstinputlisting{a.tex} \input{glyphtounicode}`,
    tex`\begin{lemma}[label=a]Suppose $a = \alpha$, \label{a=b} where speed = distance over time.\end{lemma}`,
    tex`\begin{tikzpicture}\begin{scope}x = \alpha^2\end{scope}\end{tikzpicture}`,
    tex`\noindent See \cite{a_b}, \includegraphics[width=2cm]{a_b}, \ensuremath{\alpha=1} and \tikz{x=\alpha}.`,
    tex`$\ifft{x}$ \ifpdf\fi`,
  ])("%s is no cause for a warning", (text) => expect(outline(read(text))).toEqual([]));
});

describe("limits", () => {
  test.each([
    tex`\def\a{\edef\b{\a}}`,
    tex`\def\a{x\edef\b{\b\b}\a}\def\b{x}`,
    tex`\def\a{\loop\iftrue\repeat}`,
    tex`\def\a{\ifnum\a}`,
    tex`\def\a{\the\numexpr(\b}\def\b{(\b}`,
    tex`\def\a{\ifthenelse{\b}{}{}}\def\b{\b}`,
    tex`\def\a{\foreach\x in{1,...,999999999}{\x}}`,
    tex`\def\a{\imat{99999}}`,
    tex`\newtoks\t\t={x}\def\a{\t=\expandafter{\the\t\the\t}\edef\b{\t={\the\t\the\t}}\b\a}`,
    tex`\def\a{\frac\a\a}`,
    tex`\DeclareSIUnit\u{\u\u}\def\a{\si{\u}}`,
    tex`\newenvironment{e}{\begin{e}}{}\def\a{\begin{e}}`,
  ])("%s spoils only its own display", (definition) => {
    expect(outline(read(`${definition}\\[ \\a \\]\n\\[ b \\]`))).toEqual([expect.stringContaining("call itself"), "b"]);
  });

  test("the number of formulas has a limit", () => {
    expect(() => read("$a$ ".repeat(200_001))).toThrow(/^main.tex:1:800001: .*more formulas than the limit/);
  });

  test("an argument has a limit", () => {
    const [warning, ...others] = read(tex`\def\f#1{}\f{${"x".repeat(500_001)}}\[a\]`);
    expect([warning.reason.message, outline(others)]).toEqual([expect.stringContaining("passes the limit"), ["a"]]);
  });

  test.each([tex`\[x\]`, tex`\input{gone}`, tex`\section{x}`, tex`\ifdim\hsize>0pt\fi`])(
    "a flood of %s is refused",
    (piece) => expect(() => read(tex`\def\a{${piece}\a}${"\\a ".repeat(500)}`)).toThrow(/tokens in all/),
  );
});
