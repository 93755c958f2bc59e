// The signs of LaTeX, amssymb and their kin that have no meaning here, by their part in a formula.

/** `name:character` entries, parted by blanks, as a map from the command to the character. */
export function pairs(text: string): Map<string, string> {
  return new Map(text.split(/\s+/).map((pair) => [`\\${pair.split(":")[0]}`, pair.split(":")[1]!]));
}

/** They stand alone, as a letter does. */
export const otherOrdinaries = pairs(String.raw`%:% #:# $:$ _:_ &:& exists:∃ nexists:∄ not:¬ neg:¬ top:⊤ bot:⊥ angle:∠
  measuredangle:∡ triangle:△ triangledown:▽ blacktriangle:▲ blacktriangledown:▼ blacksquare:■ Diamond:◇ lozenge:◊
  blacklozenge:⧫ bigstar:★ bigcirc:◯ clubsuit:♣ diamondsuit:♢ heartsuit:♡ spadesuit:♠ flat:♭ natural:♮ sharp:♯
  ddagger:‡ checkmark:✓ complement:∁ mho:℧ eth:ð beth:ℶ gimel:ℷ daleth:ℸ digamma:ϝ surd:√ backprime:‵ degree:°
  celsius:℃ permil:‰ AA:Å S:§ P:¶ dbar:đ lambdabar:ƛ updownarrow:↕ Updownarrow:⇕ nearrow:↗ searrow:↘ swarrow:↙
  nwarrow:↖ circlearrowleft:↺ circlearrowright:↻ curvearrowleft:↶ curvearrowright:↷ upuparrows:⇈ downdownarrows:⇊
  bigtriangleup:△ bigtriangledown:▽ vartriangle:▵ sphericalangle:∢ circledS:Ⓢ maltese:✠ diagup:╱ diagdown:╲ pounds:£
  upharpoonright:↾ downharpoonright:⇂ upharpoonleft:↿ downharpoonleft:⇃  prime:′`);

/** They stand between two operands. */
export const otherOperations = pairs(`vee:∨ odot:⊙ ominus:⊖ oslash:⊘ setminus:∖ sqcup:⊔ sqcap:⊓ uplus:⊎ amalg:⨿
  diamond:⋄ boxtimes:⊠ boxplus:⊞ boxminus:⊟ boxdot:⊡ ltimes:⋉ rtimes:⋊ circledast:⊛ circledcirc:⊚ wr:≀ div:÷
  triangleleft:◁ triangleright:▷ veebar:⊻ barwedge:⊼ dotplus:∔ lrcorner:⌟ curlywedge:⋏ curlyvee:⋎
  circleddash:⊝ Cap:⋒ Cup:⋓ lhd:⊲ rhd:⊳ smile:⌣ frown:⌢ bmod:mod mod:mod`);

export const otherRelations = pairs(`supset:⊃ subsetneq:⊊ supsetneq:⊋ nsubseteq:⊈ sqsubseteq:⊑ sqsupseteq:⊒ ni:∋ prec:≺
  succ:≻ nprec:⊀ nsucc:⊁ asymp:≍ doteq:≐ circeq:≗ fallingdotseq:≒ risingdotseq:≓ hateq:≙ nsim:≁ ncong:≇ nequiv:≢
  napprox:≉ nless:≮ ngtr:≯ nleq:≰ ngeq:≱ lessgtr:≶ gtrless:≷ lll:⋘ ggg:⋙ nmid:∤ nparallel:∦ models:⊨ vdash:⊢ dashv:⊣
  bowtie:⋈ Leftarrow:⇐ nRightarrow:⇏ nLeftrightarrow:⇎ nrightarrow:↛ hookrightarrow:↪ hookleftarrow:↩
  twoheadrightarrow:↠ rightharpoonup:⇀ rightleftharpoons:⇌ leftrightharpoons:⇋ rightleftarrows:⇄ leftrightarrows:⇆
  rightrightarrows:⇉ mapsfrom:↤ dashrightarrow:⇢ lneq:⪇ gneq:⪈ npreceq:⋠ nsucceq:⋡ precsim:≾ succsim:≿ lessdot:⋖
  gtrdot:⋗ lesseqgtr:⋚ gtreqless:⋛ eqsim:≂ eqcirc:≖ bumpeq:≏ doteqdot:≑ sqsubset:⊏ sqsupset:⊐ Subset:⋐ Supset:⋑
  nsupseteq:⊉ unlhd:⊴ unrhd:⊵ vDash:⊨ Vdash:⊩ nvdash:⊬ multimap:⊸ nleftarrow:↚ nleftrightarrow:↮ leftrightsquigarrow:↭
  rightarrowtail:↣ twoheadleftarrow:↞ leftharpoonup:↼ leftharpoondown:↽ rightharpoondown:⇁`);

/** They take limits and an operand, as a sum does. */
export const otherLargeOperators = pairs(`iiint:∭ iiiint:⨌ idotsint:∫⋯∫ oint:∮ oiint:∯ oiiint:∰ fint:⨏ sumint:⨋ coprod:∐
  bigotimes:⨂ bigoplus:⨁ bigodot:⨀ bigcup:⋃ bigcap:⋂ bigsqcup:⨆ biguplus:⨄ bigvee:⋁ bigwedge:⋀ bigtimes:⨉`);

export const otherFences = pairs(`lfloor:⌊ rfloor:⌋ lceil:⌈ rceil:⌉ llbracket:⟦ rrbracket:⟧ llangle:⟪ rrangle:⟫
  ulcorner:⌜ urcorner:⌝`);

/** They take one argument, and put something over, under or through it. What is struck out may cancel, or be neglected. */
export const otherDecorations = new Set(
  String.raw`\dddot \ddddot \grave \overleftarrow \underrightarrow \underleftarrow
  \underleftrightarrow \utilde \undertilde \underbar \wideparen \slashed \mathsfit
  \overgroup \undergroup \overleftharpoon \overrightharpoon \textcircled \cancel \bcancel \xcancel \sout`.split(/\s+/),
);

/** Operator names that LaTeX sets upright, and that have no entry among the functions. */
export const otherOperatorNames = String.raw`\Pr \gcd \deg \hom \lg \limsup \liminf \varlimsup \varliminf \injlim \projlim
  \argmin \argmax \plim`;

export const otherSigns: ReadonlyMap<string, string> = new Map([
  ...otherOrdinaries,
  ...otherOperations,
  ...otherRelations,
  ...otherLargeOperators,
  ...otherFences,
]);
