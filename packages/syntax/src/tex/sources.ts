// What LaTeX and common packages define, in the commands that the macro pass and the formula reader know.

/** Each entry is names, a signature and a body. Without a signature the body is one built-in command. */
function definitions(entries: string): string {
  return entries
    .trim()
    .split("\n")
    .flatMap((line) => {
      const [names, signature, body] = line.split(" : ");
      return names!
        .trim()
        .split(" ")
        .map((name) =>
          body === undefined ? `\\let\\${name}${signature}` : `\\NewDocumentCommand\\${name}{${signature}}{${body}}`,
        );
    })
    .join("\n");
}

const counterStyles = ["arabic", "roman", "Roman", "alph", "Alph"].map((style) =>
  String.raw`\def\STYLE#1{\@STYLE{\value{#1}}}`.replaceAll("STYLE", style),
);

const expl3Definers = ["new", "set", "gset"].flatMap((scope) =>
  ["", "_protected", "_nopar", "_protected_nopar"].map((kind) => {
    const [name, definer] = [`\\cs_${scope}${kind}`, scope === "set" ? "\\def" : "\\gdef"];
    return String.raw`\def${name}:Npn{${definer}} \def${name}:cpn#1{\expandafter${definer}\csname#1\endcsname}`;
  }),
);

/** The tools of LaTeX, etoolbox and expl3 for writing macros. They are defined in every document. */
export const kernel = String.raw`
  \let\bgroup={ \let\egroup=}
  \def\empty{} \def\@empty{} \def\@nnil{\@nil}
  \def\@gobble#1{} \def\@gobbletwo#1#2{} \def\@firstofone#1{#1} \def\@firstoftwo#1#2{#1} \def\@secondoftwo#1#2{#2}
  \def\@namedef#1{\expandafter\def\csname#1\endcsname} \def\@nameuse#1{\csname#1\endcsname}
  \def\@testopt#1#2{\@ifnextchar[{#1}{#1[{#2}]}}
  \def\value#1{\csname c@#1\endcsname} ${counterStyles.join(" ")}
  \newcount\z@ \newcount\@ne \@ne=1 \newcount\tw@ \tw@=2 \newcount\m@ne \m@ne=-1 \newcount\active \active=13
  \newcount\c@chapter \newcount\c@section \def\appendix{\global\c@chapter=0 \global\c@section=0 }
  \newcount\count@ \newcount\@tempcnta \newcount\@tempcntb \newcount\pdfoutput \pdfoutput=1 \newif\if@tempswa
  \long\def\loop#1\repeat{\def\@iterate{#1\relax\expandafter\@iterate\fi}\@iterate} \let\repeat\fi
  \def\whiledo#1#2{\ifthenelse{#1}{#2\whiledo{#1}{#2}}{}}
  \def\docsvlist{\forcsvlist\do} \def\expandonce#1{\unexpanded\expandafter{#1}}
  \def\csdef#1{\expandafter\def\csname#1\endcsname} \def\csgdef#1{\expandafter\gdef\csname#1\endcsname}
  \def\csedef#1{\expandafter\edef\csname#1\endcsname} \def\csxdef#1{\expandafter\xdef\csname#1\endcsname}
  \def\csuse#1{\ifcsdef{#1}{\csname#1\endcsname}{}} \def\cslet#1{\expandafter\let\csname#1\endcsname}
  \def\letcs#1#2{\expandafter\let\expandafter#1\csname#2\endcsname}
  \def\csletcs#1{\expandafter\letcs\csname#1\endcsname}
  \def\undef#1{\let#1\undefined} \def\csundef#1{\cslet{#1}\undefined}
  \def\apptocmd#1#2#3#4{\appto#1{#2}} \def\pretocmd#1#2#3#4{\preto#1{#2}}
  \def\csappto#1{\expandafter\appto\csname#1\endcsname} \def\csgappto#1{\expandafter\gappto\csname#1\endcsname}
  \def\cspreto#1{\expandafter\preto\csname#1\endcsname} \def\robustify#1{} \def\MakeRobust#1{}
  \def\numdef#1#2{\edef#1{\the\numexpr#2\relax}} \def\numgdef#1#2{\xdef#1{\the\numexpr#2\relax}}
  \def\csnumdef#1{\expandafter\numdef\csname#1\endcsname} \def\csnumgdef#1{\expandafter\numgdef\csname#1\endcsname}
  \def\listadd#1#2{\appto#1{{#2}}} \def\listgadd#1#2{\gappto#1{{#2}}} \def\dolistloop{\forlistloop\do}
  \def\listeadd#1#2{\eappto#1{{#2}}} \def\listxadd#1#2{\xappto#1{{#2}}}
  \def\@whilenum#1\do#2{\ifnum#1\relax\expandafter\@firstofone\else\expandafter\@gobble\fi{#2\@whilenum#1\do{#2}}}
  \newcommand\forloop[5][1]{\setcounter{#2}{#3}\whiledo{#4}{#5\addtocounter{#2}{#1}}}
  \def\@ifdefinable#1#2{#2} \def\@ifpackagelater#1#2{\@ifpackageloaded{#1}} \def\IfFormatAtLeastTF#1{\@firstoftwo}
  \newtoks\toks@ \newtoks\@temptokena \let\@xp\expandafter \let\@nx\noexpand
  \def\start@align#1#2#3{\align} \def\start@gather#1{\gather} \def\start@multline#1{\multline}
  \def\TextOrMath{\ifmmode\expandafter\@secondoftwo\else\expandafter\@firstoftwo\fi}
  \def\@star@or@long#1{\@ifstar{#1}{#1}} \let\new@command\newcommand \let\renew@command\renewcommand
  \let\provide@command\providecommand \def\environbodyname#1{\def\env@BODY{#1}}
  \def\ifSubfilesClassLoaded{\@ifclassloaded{subfiles}}
  \def\newcases#1#2#3#4#5#6{\newenvironment{#1}{\begin{cases}}{\end{cases}}}
  \def\newgathered#1#2#3#4{\newenvironment{#1}{\begin{gathered}}{\end{gathered}}}
  \def\UseName#1{\csname#1\endcsname}
  \def\ExpandArgs#1#2#3{\expandafter#2\csname#3\endcsname}
  \def\DIFadd#1{#1} \def\DIFaddFL#1{#1} \def\DIFdel#1{} \def\DIFdelFL#1{}
  \def\DIFaddbegin{} \def\DIFaddend{} \def\DIFdelend{} \def\DIFaddbeginFL{} \def\DIFaddendFL{} \def\DIFdelendFL{}
  \ExplSyntaxOn
  ${expl3Definers.join(" ")}
  \let\cs_new_eq:NN\let \let\cs_set_eq:NN\let \let\exp_not:N\noexpand \let\exp_not:n\unexpanded
  \let\group_begin:\begingroup \let\group_end:\endgroup \let\exp_after:wN\expandafter \def\file_input:n{\input}
  \def\use:c#1{\csname#1\endcsname} \def\exp_args:Nc#1#2{\expandafter#1\csname#2\endcsname}
`;

/** The commands of physics that mean the same in other packages, or nothing. */
const physicsInGeneral = definitions(String.raw`
  abs absolutevalue vqty : \size m : \left|#1\right|
  norm : \size m : \left\|#1\right\|
  comm commutator : \size m m : [#1,#2]
  acomm acommutator anticommutator : \size m m : \{#1,#2\}
  expval ev expectationvalue : s s m g : \IfNoValueTF{#4}{\langle#3\rangle}{\langle#4|#3|#4\rangle}
  mel matrixel matrixelement : s s m m m : \langle#3|#4|#5\rangle
  ip innerproduct : s m g : \langle#2|\IfNoValueTF{#3}{#2}{#3}\rangle
  dyad op ketbra outerproduct : s m g : |#2\rangle\langle\IfNoValueTF{#3}{#2}{#3}|
  dd differential : o : \mathrm{d}\IfValueT{#1}{^{#1}}
  dv derivative odv : s o m g : \@slope{\mathrm{d}}{#2}{#3}{#4}
  pdv pderivative partialderivative : s o m g g : \@partialslope{#2}{#3}{#4}{#5}
  fdv fderivative functionalderivative : s o m g : \@slope{\delta}{#2}{#3}{#4}
  @slope : m m m m : \frac{#1\IfValueT{#2}{^{#2}}\IfValueT{#4}{#3}}{#1\IfNoValueTF{#4}{#3}{#4}\IfValueT{#2}{^{#2}}}
  @partialslope : m m m m : \IfNoValueTF{#4}{\@slope{\partial}{#1}{#2}{#3}}{\frac{\partial}{\partial#3}\frac{\partial}{\partial#4}(#2)}
  order : \size m : \mathcal{O}(#1)
  eval evaluated : s g : \IfValueTF{#2}{\left.#2\right|}{\@evaluated}
  @evaluated : m u| : \left.#2\right|
  pqty : \size m : (#1)
  bqty : \size m : [#1]
  Bqty : \size m : \{#1\}
  mqty matrixquantity smqty smallmatrixquantity : s : \@ifnextchar|{\@determinant}{\@ifnextchar({\@roundmatrix}{\@ifnextchar[{\@squarematrix}{\pmqty}}}
  @determinant : r|| : \vmqty{#1}
  @roundmatrix : r() : \pmqty{#1}
  @squarematrix : r[] : \pmqty{#1}
  pmqty Pmqty bmqty spmqty sPmqty sbmqty : m : \begin{pmatrix}#1\end{pmatrix}
  vmqty svmqty mdet smdet matrixdeterminant smallmatrixdeterminant : m : \begin{vmatrix}#1\end{vmatrix}
  imat identitymatrix : \physics@imat
  xmat xmatrix : \physics@xmat
  zmat zeromatrix : m g : \physics@xmat{0}{#1}{\IfNoValueTF{#2}{#1}{#2}}
  dmat diagonalmatrix : \physics@dmat
  admat antidiagonalmatrix : \physics@admat
  vb vectorbold : s m : \mathbf{#2}
  va vectorarrow : s m : \vec{#2}
  vu vectorunit : s m : \hat{\mathbf{#2}}
  vdot dotproduct :  : \cdot
  cross crossproduct :  : \times
  flatfrac : m m : \frac{#1}{#2}
  qq qqtext : s m : \quad\text{#2}\quad
  qc qcomma :  : ,\quad
  qcc : s : \mathrm{c.c.}
  ${"if then else otherwise unless given using assume since let for all even odd integer and or as in"
    .split(" ")
    .map((word) => String.raw`q${word} : s : \quad\text{${word}}\quad`)
    .join("\n")}
`);

/** `\sin[2](x)` is the square of the sine, and `\sin[x]` is the sine. */
const powerOptions = `sin cos tan csc sec cot arcsin arccos arctan sinh cosh tanh csch sech coth log ln`
  .split(" ")
  .map((name) => String.raw`${name} : o : \@builtin${"\\"}${name}\IfValueT{#1}{\@ifnextchar({^{#1}}{[#1]}}`);

/** physics keeps each function of LaTeX under a longer name. */
const longNames = `sine:sin cosine:cos tangent:tan cosecant:csc secant:sec cotangent:cot arcsine:arcsin asine:arcsin
  arccosine:arccos acosine:arccos arctangent:arctan atangent:arctan hypsine:sinh hypcosine:cosh hyptangent:tanh
  hypcosecant:csch hypsecant:sech hypcotangent:coth exponential:exp logarithm:log naturallogarithm:ln determinant:det
  Probability:Pr`
  .split(/\s+/)
  .map((pair) => pair.replace(":", " :  : \\@builtin\\"))
  .join("\n");

/** After both its arguments, a derivative of physics takes a round bracket too, and does not print it. */
const physics = definitions(String.raw`
  braket : s m g : \langle#2|\IfNoValueTF{#3}{#2}{#3}\rangle
  qty quantity : t\big t\Big t\bigg t\Bigg g : \IfValueT{#5}{\{#5\}}
  pb poissonbracket : \size m m : \{#1,#2\}
  vev : m : \langle0|#1|0\rangle
  pmat paulimatrix : \physics@pmat
  var variation : o : \delta\IfValueT{#1}{^{#1}}
  cp :  : \times
  grad gradient vnabla :  : \nabla
  div divergence :  : \nabla\cdot
  curl :  : \nabla\times
  laplacian :  : \nabla^2
  pv principalvalue :  : \mathcal{P}
  Trace :  : \Tr
  rank :  : \operatorname{rank}
  Res Residue :  : \operatorname{Res}
  dv derivative : s o m g : \IfValueTF{#4}{\@unprinted}{\@firstofone}{\@slope{\mathrm{d}}{#2}{#3}{#4}}
  pdv pderivative partialderivative : s o m g g : \IfValueTF{#4}{\@unprinted}{\@firstofone}{\@partialslope{#2}{#3}{#4}{#5}}
  @unprinted : m d() : #1
  ${longNames}
  real :  : \@builtin\Re
  imaginary :  : \@builtin\Im
  divisionsymbol :  : \@builtin\div
  PV :  : \operatorname{PV}
  acsc arccsc acosecant arccosecant :  : \operatorname{arccsc}
  asec arcsec asecant arcsecant :  : \operatorname{arcsec}
  acot arccot acotangent arccotangent :  : \operatorname{arccot}
  diffd :  : \mathrm{d}
  paulixmatrix :  : \physics@pmat{x}
  pauliymatrix :  : \physics@pmat{y}
  paulizmatrix :  : \physics@pmat{z}
  asin :  : \arcsin
  acos :  : \arccos
  atan :  : \arctan
  ${powerOptions.join("\n")}
`);

const siunitx = definitions(String.raw`
  num tablenum numproduct : \siunitx@num
  SI qtyproduct : \siunitx@qty
  complexnum : \siunitx@complex
  complexqty : o m m : \complexnum{#2}\siunitx@unit{#3}
  si unit : \siunitx@unit
  ang : \siunitx@ang
  numrange : \siunitx@numrange
  SIrange qtyrange : \siunitx@qtyrange
  numlist : \siunitx@numlist
  SIlist qtylist : \siunitx@qtylist
  sisetup : m : {}
`);

/** From amsmath, mathtools, xcolor, revtex, IEEEtran, iopart, unicode-math, changes and plain TeX. */
const others = definitions(String.raw`
  smash : o m : \@builtin\smash{#2}
  color : o m : \relax
  textcolor mathcolor : o m m : #3
  colorbox : o m m : \boxed{#3}
  fcolorbox : o m m m : \boxed{#4}
  cfrac : o m m : \frac{#2}{#3}
  nicefrac sfrac : o m m : \frac{#2}{#3}
  splitfrac splitdfrac : m m : #1#2
  mathllap mathrlap mathclap cramped crampedllap crampedrlap crampedclap : o m : {#2}
  mathmakebox makebox : o o m : {#3}
  smashoperator : o m : #2
  adjustlimits delimsize nonscript fl mathindent IEEEeqnarraynumspace :  : \relax
  underbracket : o o m : \underbrace{#3}
  overbracket : o o m : \overbrace{#3}
  shoveleft shoveright : o m : #2
  ArrowBetweenLines : s o : \Leftrightarrow\\
  scalebox raisebox : m o o m : \@boxcontents{#4}
  resizebox : s m m m : \@boxcontents{#4}
  adjustbox : m m : \@boxcontents{#2}
  tcbhighmath tcboxmath : o m : \boxed{#2}
  mathmbox : m : {#1}
  leftroot uproot : m : \empty
  vdotswithin : m : \vdots
  shortvdotswithin : s m : \vdots\\
  MTFlushSpaceAbove MTFlushSpaceBelow :  : \\
  hdotsfor : o m : \dots
  mleft :  : \left
  mright :  : \right
  IEEEstrut IEEEeqnarrayseprow IEEEeqnarrayseprowcut IEEEeqnarrayrulerow IEEEeqnarraydblrulerow : o o o : \relax
  yesnumber SwapAboveDisplaySkip nobreakdash :  : \relax
  xmathstrut : o m : \relax
  crampedsubstack :  : \substack
  overunderset : m m m : \overset{#1}{\underset{#2}{#3}}
  refeq onlinecite : m : \ref{#1}
  biglb Biglb bigglb Bigglb bigrb Bigrb biggrb Biggrb :  : \big
  loarrow : m : \overleftarrow{#1}
  roarrow : m : \overrightarrow{#1}
  overdots : m : \dddot{#1}
  corresponds :  : \triangleq
  displaylines : m : \begin{gathered}#1\end{gathered}
  agt :  : \gtrsim
  alt :  : \lesssim
  mathlarger mathsmaller : m : {#1}
  widebar : m : \overline{#1}
  IEEEnonumber IEEEyesnumber IEEEnosubnumber IEEEyessubnumber : s : \relax
  IEEEeqnarraymulticol multicolumn : m m m : #3
  eqalign : m : \begin{aligned}#1\end{aligned}
  rmd :  : \mathrm{d}
  rme :  : \mathrm{e}
  rmi :  : \mathrm{i}
  added : o m : #2
  deleted : o m : \relax
  replaced : o m m : #2
  arraycolsep jot thinmuskip medmuskip thickmuskip abovedisplayskip belowdisplayskip : \@setlength
  qty quantity : g g : \IfValueT{#1}{\IfValueTF{#2}{\siunitx@qty{#1}{#2}}{\{#1\}}}
`);

const latin = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"];
const greek =
  `alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho sigma tau
  upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`.split(/\s+/);

/** unicode-math has a name for each letter in each font, such as `\mbfx` and `\mitalpha`. */
const unicodeMath = [
  ...Object.entries({ mit: "", mup: "", mbf: "\\boldsymbol", mbfit: "\\boldsymbol" }).flatMap(([prefix, font]) =>
    greek.map((name) => `\\def\\${prefix}${name}{${font}{\\@builtin\\${name}}}`),
  ),
  ...Object.entries({ mbf: "mathbf", mbfit: "mathbf", Bbb: "mathbb", mscr: "mathscr", mfrak: "mathfrak" }).flatMap(
    ([prefix, font]) => latin.map((letter) => `\\def\\${prefix}${letter}{\\${font}{${letter}}}`),
  ),
  String.raw`\def\increment{\Delta} \def\dprime{\prime\prime} \def\trprime{\prime\prime\prime} \def\minus{-}`,
].join("\n");

/** In force in every document unless it defines them itself, since the class that loads them is often missing. */
export const assumed = [physicsInGeneral, siunitx, others].join("\n");

export interface KnownPackage {
  readonly text: string;
  /** What it defines only if the name is free. */
  readonly yielding?: readonly string[];
  /** Part of its real source, by which a copy beside the document is told from an author's file of that name. */
  readonly mark: string;
}

export const packages: Readonly<Record<string, KnownPackage>> = {
  physics: { text: physicsInGeneral + physics, mark: "\\trigbraces" },
  siunitx: { text: siunitx + String.raw`\let\qty\siunitx@qty`, yielding: ["\\qty"], mark: "\\ExplSyntaxOn" },
  "unicode-math": { text: unicodeMath, mark: "\\ExplSyntaxOn" },
  tensor: { text: String.raw`\newcommand\tensor[3][]{\ifblank{#1}{}{{}#1}#2#3}\def\indices#1{#1}`, mark: "\\tnsr@" },
  commath: {
    text: definitions(String.raw`
      dif :  : \mathrm{d}
      od tod dod : o m m : \@slope{\mathrm{d}}{#1}{#2}{#3}
      pd tpd dpd : o m m : \@slope{\partial}{#1}{#2}{#3}
      del : o m : (#2)
      sbr : o m : [#2]
      cbr set : o m : \{#2\}
      abs envert : o m : \left|#2\right|
      norm enVert : o m : \left\|#2\right\|
      eval : o m : \left.#2\right|
    `),
    mark: "\\fullfunction",
  },
  derivative: {
    text: definitions(String.raw`
      odv :  : \@derivative{\mathrm{d}}
      pdv :  : \@derivative\partial
      fdv :  : \@derivative\delta
    `),
    mark: "\\ExplSyntaxOn",
  },
  diffcoeff: {
    text: definitions(String.raw`
      diff :  : \@derivative{\mathrm{d}}
      diffp :  : \@derivative\partial
    `),
    mark: "\\ExplSyntaxOn",
  },
  braket: {
    text: definitions(String.raw`
      braket Braket : m : \langle#1\rangle
      set Set : m : \{#1\}
    `),
    mark: "\\BraVert",
  },
};
