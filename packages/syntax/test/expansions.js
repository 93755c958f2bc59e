// Small documents, each with what its displays come to. The tests of the host hold the same ones against pdfLaTeX.
const tex = String.raw;

/** Each case is a name, a preamble, a body, and the displays of the body with their macros expanded. */
export const expansions = [
  // Conditionals
  [tex`\ifnum`, tex`\def\v{2}\ifnum\v>1 \def\s{+}\else\def\s{-}\fi`, tex`\[a\s b\]`, "a+b"],
  [tex`\ifcase`, tex`\def\f#1{\ifcase#1 a\or b\or c\else z\fi}`, tex`\[\f0\f2\f7\f{-1}\]`, "aczz"],
  [tex`\numexpr`, "", tex`\[\the\numexpr(1+2)*3-7/2\relax\ifodd\numexpr2*3\relax a\else b\fi\]`, "5b"],
  [tex`\ifdim and \unless`, "", tex`\[\ifdim1cm>20pt a\fi\unless\ifnum1=1 b\else c\fi\]`, "ac"],
  [
    tex`\ifx`,
    tex`\def\p{1}\def\q{1}\def\e{}`,
    tex`\[\ifx\p\q a\fi\ifx\e\empty b\fi\ifx\nix\undefined c\fi\ifx\p\e d\fi\]`,
    "abc",
  ],
  [
    "tests for an empty argument",
    tex`\def\f#1{\if\relax\detokenize{#1}\relax0\else#1\fi\ifx&#1&e\fi}`,
    tex`\[\f{}\f{\alpha}\]`,
    tex`0e\alpha`,
  ],
  [tex`\if`, tex`\def\f#1{\if#1xa\else b\fi}`, tex`\[\f x\f y\]`, "ab"],
  [
    tex`\ifdefined and \ifcsname`,
    tex`\def\p{}`,
    tex`\[\ifdefined\p a\fi\ifcsname nix\endcsname b\fi\ifdefined\alpha c\fi\]`,
    "ac",
  ],
  [tex`\csname against \relax`, "", tex`\[\expandafter\ifx\csname nix\endcsname\relax a\else b\fi\]`, "a"],
  ["nested switches", tex`\newif\ifa\newif\ifb\atrue`, tex`\ifa\ifb\[x\]\else\[y\]\fi\else\ifb\fi\[z\]\fi`, "y"],
  [
    "a skipped test with arguments",
    tex`\usepackage{etoolbox}`,
    tex`\iffalse\ifstrequal{a}{b}{}{}$a\iff b$\fi\[x\]`,
    "x",
  ],
  [tex`\ifmmode`, tex`\def\f{\ifmmode x\else\[y\]\fi}`, tex`\[\f\]\f`, "x", "y"],
  [
    "ifthen",
    tex`\usepackage{ifthen}\newboolean{p}\setboolean{p}{true}\def\v{b}`,
    tex`\[\ifthenelse{\boolean{p}\AND\NOT\(1>2\OR\equal{\v}{a}\)}{x}{y}\ifthenelse{\isodd{4}}{x}{y}\]`,
    "xy",
  ],
  [
    "toggles",
    tex`\usepackage{etoolbox}\newtoggle{p}\toggletrue{p}\newbool{q}`,
    tex`\iftoggle{p}{\[a\]}{\[b\]}\ifbool{q}{\[c\]}{}\ifboolexpr{togl{p} and not (bool{q} or test{\ifnumless{2}{1}})}{\[d\]}{}`,
    "a",
    "d",
  ],
  [
    "the tests of etoolbox",
    tex`\usepackage{etoolbox}\def\e{}\csdef{w}{k}`,
    tex`\[\ifdefempty{\e}{a}{b}\ifcsdef{nix}{a}{b}\ifdefstring{\w}{k}{c}{d}\ifnumcomp{1+1}{=}{2}{e}{f}\csuse{w}\]`,
    "abcek",
  ],
  [
    "a package that is loaded",
    tex`\usepackage{bm}\makeatletter\@ifpackageloaded{bm}{\def\f{a}}{\def\f{b}}\@ifundefined{g}{\def\g{c}}{}\makeatother`,
    tex`\[\f\g\]`,
    "ac",
  ],

  // Definitions
  [tex`\edef`, tex`\def\p{a}\def\w#1{#1#1}\edef\q{\w\p\noexpand\p\unexpanded{\p}}\def\p{b}`, tex`\[\q\]`, "aabb"],
  [tex`\let`, tex`\def\p{a}\let\q=\p\def\p{b}\let\gone\relax`, tex`\[\q\p\gone\]`, tex`ab\relax`],
  [tex`\expandafter`, tex`\def\p{ab}\def\swap#1#2{#2#1}`, tex`\[\expandafter\swap\p\]`, "ba"],
  [
    "delimited arguments",
    tex`\def\f#1::#2\stop{#2-#1}\def\g#1 {(#1)}\def\h#1#{#1+}`,
    tex`\[\f{a:}::b\stop\g xy z\h u{v}\]`,
    "b-a:(xy)zu+{v}",
  ],
  [
    "scopes",
    tex`\def\p{a}\def\q{a}\begingroup\def\p{b}{\gdef\q{c}}\endgroup`,
    tex`\begin{center}\def\p{d}\end{center}\[{\def\p{e}\p}\p\q\]`,
    "{e}ac",
  ],
  [
    "a macro that picks its definer",
    tex`\newcommand\set[2]{\ifcsname#1\endcsname\let\how\renewcommand\else\let\how\newcommand\fi\expandafter\how\csname#1\endcsname{#2}}\set{p}{a}\set{p}{b}\set{H}{c}`,
    tex`\[\p\H\]`,
    "bc",
  ],
  [tex`\providecommand`, tex`\providecommand\vec[1]{x}\providecommand\abs[1]{y}`, tex`\[\vec a\abs b\]`, tex`\vec ay`],
  [
    "stars and options",
    tex`\makeatletter\def\f{\@ifstar{a}{\@ifnextchar[\f@o{c}}}\def\f@o[#1]{#1}\makeatother`,
    tex`\[\f*\f[b]\f\]`,
    "abc",
  ],
  [tex`\futurelet`, tex`\def\f{\futurelet\next\g}\def\g{\ifx\next xa\else b\fi}`, tex`\[\f x\f y\]`, "axby"],
  ["hooks", tex`\AtBeginDocument{\def\p{a}}\def\p{b}\AtEndDocument{\[z\]}`, tex`\[\p\]`, "a", "z"],
  ["patches", tex`\usepackage{etoolbox}\def\p{a+b}\appto\p{c}\patchcmd\p{+}{-}{}{}`, tex`\[\p\]`, "a-bc"],
  [
    "counters",
    tex`\newcounter{n}\setcounter{n}{3}\addtocounter{n}{-1}{\stepcounter{n}}\newcount\m\m=4\advance\m by\value{n}`,
    tex`\[\then\alph{n}\roman{n}\the\m\]`,
    "3ciii7",
  ],
  [
    tex`\loop`,
    tex`\newcounter{n}\makeatletter\loop\stepcounter{n}\expandafter\edef\csname c\Alph{n}\endcsname{\noexpand\mathcal{\Alph{n}}}\ifnum\value{n}<26\repeat\makeatother`,
    tex`\[\cA\cZ\]`,
    tex`\mathcal{A}\mathcal{Z}`,
  ],
  [
    "an alphabet by recursion",
    tex`\def\each#1{\ifx\each#1\else\expandafter\def\csname v#1\endcsname{\vec#1}\expandafter\each\fi}\each xyz\each`,
    tex`\[\vx\vz\]`,
    tex`\vec x\vec z`,
  ],
  [
    "loops over lists",
    tex`\usepackage{etoolbox,pgffor}\foreach\x in{A,...,D}{\expandafter\xdef\csname h\x\endcsname{\noexpand\hat\x}}\def\mk#1{\csdef{t#1}{\tilde#1}}\forcsvlist\mk{a, b}\makeatletter\@for\x:=p,q\do{\csedef{u\x}{\x_0}}\makeatother`,
    tex`\[\hC\tb\uq\]`,
    tex`\hat C\tilde bq_0`,
  ],
  [
    "xparse",
    tex`\NewDocumentCommand\f{s t+ D<>{k} +m !o E{^_}{{1}{2}}}{\IfBooleanT{#1}{-}\IfBooleanF{#2}{0}#3#4\IfValueT{#5}{#5}#6#7}`,
    tex`\[\f*+<j>{a}[b]_x \f{c} [d]\]`,
    "-jab1x0kc12[d]",
  ],
  [
    "split arguments",
    tex`\NewDocumentCommand\f{>{\SplitArgument{1}{,}}m}{\g#1}\NewDocumentCommand\g{m m}{#1\IfValueT{#2}{-#2}}\NewDocumentCommand\h{>{\SplitList{;}}m}{\ProcessList{#1}\hat}`,
    tex`\[\f{a,b}\f{c}\h{x;y}\]`,
    tex`a-bc\hat{x}\hat{y}`,
  ],
  [
    "paired delimiters",
    tex`\providecommand\given{}\DeclarePairedDelimiterXPP\E[1]{E}{[}{]}{_0}{\renewcommand\given{\delimsize|}#1}`,
    tex`\[\E[\big]{a\given b}\E*{c\given}\]`,
    tex`E\left[a\relax|b\right]_0E\left[c\relax|\right]_0`,
  ],
  [
    tex`\mathchoice and \mathpalette`,
    tex`\def\f#1#2{#1#2}`,
    tex`\[\mathchoice{a}{b}{c}{d}\mathpalette\f{x}\]`,
    tex`a\displaystyle x`,
  ],

  // Environments
  [
    "environ",
    tex`\usepackage{environ}\NewEnviron{eqs}[1]{\begin{align}#1\BODY\end{align}}\NewEnviron{hide}{}`,
    tex`\begin{eqs}{a}&=b\end{eqs}\begin{hide}\[x\]\begin{hide}\end{hide}\[y\]\end{hide}`,
    "a&=b",
  ],
  [
    "an environment of xparse",
    tex`\NewDocumentEnvironment{eq}{m}{\[}{=#1\]}\NewDocumentEnvironment{twice}{b}{\[#1+#1\]}{}`,
    tex`\begin{eq}{b}a\end{eq}\begin{twice}x\end{twice}`,
    "a=b",
    "x+x",
  ],
  [
    "environments as commands",
    tex`\newenvironment{eqs}{\csname align*\endcsname}{\csname endalign*\endcsname}\def\eq{\equation}\def\endeq{\endequation}\newenvironment{mat}{\bmatrix}{\endbmatrix}`,
    tex`\begin{eqs}a\end{eqs}\begin{eq}\begin{mat}b\end{mat}\end{eq}`,
    "a",
    tex`\begin{bmatrix}b\end{bmatrix}`,
  ],
  [
    "what an environment defines, at its end",
    tex`\newenvironment{eq}[1]{\def\rhs{#1}\[}{=\rhs\]}`,
    tex`\begin{eq}{b}a\end{eq}`,
    "a=b",
  ],
  [
    "comments",
    tex`\usepackage{comment}\excludecomment{old}\includecomment{new}`,
    "\\begin{old}\n\\[x\\]\n\\end{old}\n\\begin{new}\n\\[y\\]\n\\end{new}\n",
    "y",
  ],
  [
    "an environment made of a comment",
    tex`\usepackage{verbatim}\newenvironment{old}{\comment}{\endcomment}`,
    "\\begin{old}\n\\[x\\] {\n\\end{old}\n\\[y\\]",
    "y",
  ],
  [
    "listings",
    tex`\usepackage{listings}\lstnewenvironment{code}[1][]{}{}\lstMakeShortInline!`,
    "\\lstinline{$$} \\lstinline[language=C]|\\[| !$$!\n\\begin{code}\n\\[x\\]\n\\end{code}\n\\[y\\]",
    "y",
  ],
  [
    "the options of rows",
    "",
    tex`\begin{align}a\displaybreak[1]\\[0.1in]b\\*[-\jot]c\\ [A,B]\end{align}`,
    tex`a\\b\\c\\[A,B]`,
  ],
  [
    "the options of environments",
    "",
    tex`\[\begin{aligned}[t]a\end{aligned}\begin{pmatrix*}[r]b\end{pmatrix*}\begin{aligned}[A,B]\end{aligned}\]`,
    tex`\begin{aligned}a\end{aligned}\begin{pmatrix*}b\end{pmatrix*}\begin{aligned}[A,B]\end{aligned}`,
  ],
  [
    "the options of commands",
    tex`\usepackage{xcolor}`,
    tex`\[\smash[b]{a}\cfrac[l]{b}{c}\mathrlap[\textstyle]{x}\textcolor[named]{red}{y}\]`,
    tex`\smash{a}\frac{b}{c}{x}y`,
  ],
  [
    "IEEEtran",
    tex`\usepackage{IEEEtrantools}`,
    tex`\begin{IEEEeqnarray*}{rCl}\IEEEeqnarraymulticol{3}{l}{a}\IEEEnonumber\\&=&b\end{IEEEeqnarray*}`,
    tex`a\relax\\&=&b`,
  ],

  // Packages
  [
    "the brackets of physics",
    tex`\usepackage{physics}`,
    tex`\[\comm\big{A}{B}\pb*{a}{b}\qty\Big{x}\vev{C}\]`,
    tex`[A,B]\{a,b\}\{x\}\langle0|C|0\rangle`,
  ],
  [
    "the functions of physics",
    tex`\usepackage{physics}`,
    tex`\[\sin[2](x)\cos[y]\eval(z|_0\]`,
    tex`\sin^{2}(x)\cos[y]\left.z\right|_0`,
  ],
  [
    "the derivatives of physics",
    tex`\usepackage{physics}`,
    tex`\[\dv[2]{x}(f)\pdv{g}{y}(unseen)\]`,
    tex`\frac{\mathrm{d}^{2}}{\mathrm{d}x^{2}}(f)\frac{\partial g}{\partial y}`,
  ],
  [
    "the matrices of physics",
    tex`\usepackage{physics}`,
    tex`\[\mqty(\pmat{y})\mqty|\dmat[0]{a,b}|\mqty[\xmat*{c}{1}{2}]\]`,
    tex`\begin{pmatrix}0&-i\\i&0\end{pmatrix}\begin{vmatrix}a&0\\0&b\end{vmatrix}\begin{pmatrix}c_{1}&c_{2}\end{pmatrix}`,
  ],
  ["braket after physics", tex`\usepackage{physics,braket}`, tex`\[\braket{X}\]`, tex`\langle X\rangle`],
  ["numbers", tex`\usepackage{siunitx}`, tex`\[\num{2.5e-3}+\num{e4}+\num{,5}\]`, tex`2.5\times10^{-3}+10^{4}+0.5`],
  [
    "units",
    tex`\usepackage{siunitx}\DeclareSIUnit\rate{\kilo\hertz}`,
    tex`\[\qty{2}{\mega\hertz}\SI{3}{\metre\per\second\squared}\unit{\rate.\nm}\]`,
    tex`2\,\mathrm{MHz}3\,\mathrm{m}\,\mathrm{s}^{-2}\,\mathrm{kHz}\,\mathrm{nm}`,
  ],
];

export function documentOf(preamble, body) {
  return `\\documentclass{article}\n\\usepackage{mathtools,amssymb}\n${preamble}\n\\begin{document}\n${body}\n\\end{document}\n`;
}
