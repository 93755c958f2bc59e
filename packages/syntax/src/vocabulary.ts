// The LaTeX commands that the reader knows, with their Unicode forms.
import { isFunctionName } from "./functions.js";
import { otherDecorations, otherRelations, otherSigns, pairs } from "./symbols.js";

/** Commands that are a letter by themselves. */
export const letters = pairs(`alpha:α beta:β gamma:γ delta:δ epsilon:ϵ varepsilon:ε zeta:ζ eta:η theta:θ vartheta:ϑ
  iota:ι kappa:κ varkappa:ϰ lambda:λ mu:μ nu:ν xi:ξ pi:π varpi:ϖ rho:ρ varrho:ϱ sigma:σ varsigma:ς tau:τ upsilon:υ
  phi:ϕ varphi:φ chi:χ psi:ψ omega:ω omicron:ο Gamma:Γ Delta:Δ Theta:Θ Lambda:Λ Xi:Ξ Pi:Π Sigma:Σ Upsilon:Υ Phi:Φ Psi:Ψ Omega:Ω
  hbar:ħ ell:ℓ nabla:∇ infty:∞ bullet:• uparrow:↑ downarrow:↓ Uparrow:⇑ Downarrow:⇓ dots:… aleph:ℵ wp:℘ emptyset:∅ Box:□`);

export const signs = pairs(`dagger:† cdot:· times:× otimes:⊗ oplus:⊕ circ:∘ pm:± mp:∓ partial:∂ langle:⟨ rangle:⟩
  int:∫ iint:∬ sum:∑ prod:∏ le:≤ ge:≥ neq:≠ approx:≈ equiv:≡ to:→ mapsto:↦ propto:∝ sim:∼ ll:≪ gg:≫ in:∈
  forall:∀ Rightarrow:⇒ Leftrightarrow:⇔ perp:⊥ parallel:∥ cong:≅ subset:⊂ leftrightarrow:↔ leftarrow:← notin:∉
  lesssim:≲ gtrsim:≳ wedge:∧ cup:∪ cap:∩`);

/** Each accent with its command and its combining character. */
export const accents = {
  hat: { command: "\\hat", mark: "\u0302" },
  tilde: { command: "\\tilde", mark: "\u0303" },
  bar: { command: "\\bar", mark: "\u0304" },
  dot: { command: "\\dot", mark: "\u0307" },
  ddot: { command: "\\ddot", mark: "\u0308" },
  check: { command: "\\check", mark: "\u030c" },
  breve: { command: "\\breve", mark: "\u0306" },
  vec: { command: "\\vec", mark: "\u20d7" },
  tensor: { command: "\\overleftrightarrow", mark: "\u20e1" },
  underline: { command: "\\underline", mark: "\u0332" },
  ring: { command: "\\mathring", mark: "\u030a" },
  acute: { command: "\\acute", mark: "\u0301" },
} as const;
export type Accent = keyof typeof accents;

/** Bold face is no font here, since it combines with each of them. */
export const fonts = {
  upright: { command: "\\mathrm" },
  calligraphic: { command: "\\mathcal" },
  script: { command: "\\mathscr" },
  blackboard: { command: "\\mathbb" },
  fraktur: { command: "\\mathfrak" },
} as const;
export type Font = keyof typeof fonts;

function byCommand<Key extends string>(table: Readonly<Record<Key, { command: string }>>): ReadonlyMap<string, Key> {
  return new Map((Object.keys(table) as Key[]).map((key) => [table[key].command, key]));
}

export const [accentOf, fontOf] = [byCommand(accents), byCommand(fonts)];

export function isFontCommand(command: string): boolean {
  return command === "\\mathbf" || fontOf.has(command);
}

export function isFunctionCommand(command: string): boolean {
  return command.startsWith("\\") && isFunctionName(command.slice(1));
}

const plainRelations = [
  ...otherRelations.keys(),
  ...String.raw`= := =: < > \le \ge \neq \approx \equiv \to \mapsto \propto \sim \ll \gg \in \Rightarrow \Leftrightarrow
  \cong \subset \leftrightarrow \leftarrow \notin \lesssim \gtrsim`.split(/\s+/),
];
export const relations = new Set([...plainRelations, ...plainRelations.map((sign) => `\\not${sign}`)]);

export const greek = new Set([...letters].filter(([, own]) => /\p{Script=Greek}/u.test(own)).map(([name]) => name));

/** The upright and slanted forms of a Greek letter. */
function otherShapes(name: string): string {
  return /^[A-Z]/.test(name) ? `var${name} Up${name.toLowerCase()} up${name}` : `up${name}`;
}

/** Other spellings of a command. */
const synonyms = new Map(
  Object.entries({
    ...Object.fromEntries([...greek].map((letter) => [letter, otherShapes(letter.slice(1))])),
    "\\partial": "uppartial",
    "\\left": "mleft",
    "\\right": "mright",
    "\\dagger": "dag",
    "\\le": "leq leqslant leqq eqslantless preceq preccurlyeq",
    "\\ge": "geq geqslant geqq eqslantgtr succeq succcurlyeq",
    "\\neq": "ne",
    "\\approx": "simeq approxeq thickapprox backsimeq",
    "\\to": "rightarrow longrightarrow leadsto rightsquigarrow",
    "\\mapsto": "longmapsto",
    "\\leftrightarrow": "longleftrightarrow",
    "\\subset": "subseteq subseteqq",
    "\\supset": "supseteq supseteqq",
    "\\leftarrow": "gets longleftarrow",
    "\\Leftarrow": "impliedby Longleftarrow",
    "\\lesssim": "lessapprox",
    "\\gtrsim": "gtrapprox",
    "\\sim": "thicksim backsim",
    "\\propto": "varpropto",
    "\\nleq": "nleqslant nleqq",
    "\\ngeq": "ngeqslant ngeqq",
    "\\ni": "owns",
    "\\lneq": "lneqq lvertneqq",
    "\\gneq": "gneqq gvertneqq",
    "\\subsetneq": "subsetneqq varsubsetneq",
    "\\supsetneq": "supsetneqq varsupsetneq",
    "\\lhd": "vartriangleleft",
    "\\rhd": "vartriangleright",
    "\\unlhd": "trianglelefteq",
    "\\unrhd": "trianglerighteq",
    "\\upharpoonright": "restriction",
    "\\parallel": "shortparallel",
    "\\langle": "lang",
    "\\rangle": "rang",
    "\\tan": "tg",
    "\\cot": "ctg cotg",
    "\\csc": "cosec",
    "\\arctan": "arctg",
    ".": "ldotp",
    "\\wedge": "land",
    "\\vee": "lor",
    "\\neg": "lnot",
    "\\setminus": "backslash smallsetminus",
    "\\cdot": "cdotp centerdot sdot",
    "\\emptyset": "varnothing",
    "\\ddagger": "ddag Dagger",
    "\\degree": "textdegree",
    "\\int": "intop smallint",
    "\\llangle": "lAngle",
    "\\rrangle": "rAngle",
    "\\mu": "upmu textmu micro",
    "\\mathcal": "symcal EuScript CMcal",
    "\\mathscr": "symscr",
    "\\mathfrak": "frak symfrak",
    "\\check": "Check widecheck",
    "\\breve": "Breve",
    "\\acute": "Acute",
    "\\grave": "Grave",
    "\\dot": "Dot",
    "\\ddot": "Ddot",
    "(": "lparen lgroup",
    ")": "rparen rgroup",
    // Without its dot, the letter is ready for an accent, or set apart as the imaginary unit.
    i: "imath",
    j: "jmath",
    ":": "colon vcentcolon ordinarycolon ratio",
    "\\\\": "cr newline",
    "\\Re": "re real",
    "\\Im": "im imaginary",
    "\\vec": "overrightarrow Vec vv",
    "\\overleftrightarrow": "tensor",
    "\\Box": "square",
    "\\Rightarrow": "implies Longrightarrow therefore",
    "\\Leftrightarrow": "iff Longleftrightarrow",
    ":=": "coloneqq coloneq colonequals Coloneqq triangleq defeq eqdef",
    "=:": "eqqcolon eqcolon equalscolon",
    "<": "lt",
    ">": "gt",
    "*": "ast star",
    "|": "vert lvert rvert mid shortmid",
    "\\|": "Vert lVert rVert",
    "[": "lbrack",
    "]": "rbrack",
    "\\{": "lbrace",
    "\\}": "rbrace",
    "\\frac": "dfrac tfrac cfrac",
    "\\hat": "widehat Hat",
    "\\tilde": "widetilde Tilde",
    "\\bar": "overline Bar widebar",
    "\\hbar": "hslash",
    "\\mathbb": "mathbbm mathds Bbb mathbbmss mathbbold symbb",
    "\\mathbf": "boldsymbol bm pmb textbf bold symbf mathbold mathbfit mathbfup symbfit symbfup",
    "\\mathrm":
      "text textrm textsf textnormal textup textit mathsf mathtt hbox mbox operatorname mathup symup texttt textsc textsl emph textmd operatornamewithlimits symsf symrm",
    "\\dots": "ldots cdots dotsm dotsb dotsc dotsi dotso dotsx mathellipsis hdots vdots ddots iddots",
    "\\Tr": "tr trace",
    "\\top": "intercal",
    "\\ket": "Ket",
    "\\bra": "Bra",
    "\\braket": "Braket",
  }).flatMap(([standard, others]) => others.split(" ").map((other): [string, string] => [`\\${other}`, standard])),
);

export function standardSpelling(command: string): string {
  return synonyms.get(command) ?? command;
}

export const superscripts = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᶜᶠᵇˢᵏʲ", "0123456789+-()nicfbskj"] as const;
export const subscripts = ["₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", "0123456789+-aehijklmnoprstuvx"] as const;

const letterlike: Readonly<Record<string, string>> = {
  "\\mathcal": "BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ",
  "\\mathbb": "CℂHℍNℕPℙQℚRℝZℤ",
  "\\mathfrak": "CℭHℌIℑRℜZℨ",
};
const alphabetStart: Readonly<Record<string, number>> = {
  "\\mathbf": 0x1d400,
  "\\mathcal": 0x1d49c,
  "\\mathfrak": 0x1d504,
  "\\mathbb": 0x1d538,
};

/** The character of a letter or a sign. */
export function characterOf(command: string): string | undefined {
  return letters.get(command) ?? signs.get(command) ?? otherSigns.get(command);
}

/** A character in a mathematical font, or itself where Unicode has no such form. */
export function styled(font: string, character: string): string {
  const family = font === "\\mathscr" ? "\\mathcal" : font;
  if (family === "\\mathbb" && character === "1") return "𝟙";
  const start = alphabetStart[family];
  if (start === undefined || !/^[A-Za-z]$/.test(character)) return character;
  const exception = letterlike[family]?.indexOf(character) ?? -1;
  if (exception >= 0) return letterlike[family]![exception + 1]!;
  const code = character.charCodeAt(0);
  return String.fromCodePoint(start + (code < 97 ? code - 65 : code - 71));
}

/** Whether the reader takes a command as it is, or under another spelling. */
export function isSymbolCommand(command: string): boolean {
  return (
    [letters, signs, accentOf, synonyms, otherSigns, otherDecorations].some((known) => known.has(command)) ||
    isFontCommand(command) ||
    isFunctionCommand(command) ||
    command === "\\frac" ||
    command === "\\sqrt"
  );
}
