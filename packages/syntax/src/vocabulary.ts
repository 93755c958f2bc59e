// The LaTeX commands that the reader knows, with their Unicode forms.

function pairs(text: string): Map<string, string> {
  return new Map(text.split(/\s+/).map((pair) => [`\\${pair.split(":")[0]}`, pair.split(":")[1]!]));
}

/** Commands that are a letter by themselves. */
export const letters = pairs(`alpha:α beta:β gamma:γ delta:δ epsilon:ϵ varepsilon:ε zeta:ζ eta:η theta:θ vartheta:ϑ
  iota:ι kappa:κ varkappa:ϰ lambda:λ mu:μ nu:ν xi:ξ pi:π varpi:ϖ rho:ρ varrho:ϱ sigma:σ varsigma:ς tau:τ upsilon:υ
  phi:ϕ varphi:φ chi:χ psi:ψ omega:ω Gamma:Γ Delta:Δ Theta:Θ Lambda:Λ Xi:Ξ Pi:Π Sigma:Σ Upsilon:Υ Phi:Φ Psi:Ψ Omega:Ω
  hbar:ħ ell:ℓ nabla:∇ infty:∞ bullet:• uparrow:↑ downarrow:↓ imath:ı jmath:ȷ dots:… aleph:ℵ wp:℘ emptyset:∅ Box:□`);

export const signs = pairs(`dagger:† cdot:· times:× otimes:⊗ oplus:⊕ circ:∘ pm:± mp:∓ partial:∂ langle:⟨ rangle:⟩
  int:∫ iint:∬ sum:∑ prod:∏ le:≤ ge:≥ neq:≠ approx:≈ equiv:≡ to:→ mapsto:↦ propto:∝ sim:∼ ll:≪ gg:≫ in:∈
  forall:∀ Rightarrow:⇒ Leftrightarrow:⇔ perp:⊥ parallel:∥ cong:≅ subset:⊂ leftrightarrow:↔ leftarrow:← notin:∉
  lesssim:≲ gtrsim:≳ wedge:∧ cup:∪ cap:∩`);

/** Accents, as combining characters. */
export const accents = pairs(
  "hat:\u0302 tilde:\u0303 bar:\u0304 dot:\u0307 ddot:\u0308 check:\u030c breve:\u0306 vec:\u20d7 underline:\u0332 mathring:\u030a acute:\u0301",
);

export const fonts = new Set(["\\mathcal", "\\mathbb", "\\mathbf", "\\mathfrak", "\\mathscr", "\\mathrm"]);

export const functions = new Set(
  `exp ln log sin cos tan cot sec csc sinh cosh tanh coth sech arctan arcsin arccos det Tr Re Im diag
  max min sup inf arg dim ker sgn erf sinc`.split(/\s+/),
);

export const relations = new Set(
  String.raw`= := =: < > \le \ge \neq \approx \equiv \to \mapsto \propto \sim \ll \gg \in \Rightarrow \Leftrightarrow
  \cong \subset \leftrightarrow \leftarrow \notin \lesssim \gtrsim`.split(/\s+/),
);

/** Other spellings of a command. */
export const synonyms = new Map(
  Object.entries({
    "\\dagger": "dag",
    "\\le": "leq leqslant preceq",
    "\\ge": "geq geqslant succeq",
    "\\neq": "ne",
    "\\approx": "simeq approxeq",
    "\\to": "rightarrow longrightarrow leadsto",
    "\\mapsto": "longmapsto",
    "\\leftrightarrow": "longleftrightarrow",
    "\\subset": "subseteq",
    ":": "colon vcentcolon",
    "\\\\": "cr newline",
    "\\Re": "re real",
    "\\Im": "im imaginary",
    "\\vec": "overrightarrow",
    "\\Box": "square",
    ...Object.fromEntries(
      "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(" ").map((one) => [`\\${one}`, `var${one}`]),
    ),
    ...Object.fromEntries("pi mu delta".split(" ").map((one) => [`\\${one}`, `up${one}`])),
    "\\Rightarrow": "implies Longrightarrow therefore",
    "\\Leftrightarrow": "iff Longleftrightarrow",
    ":=": "coloneqq coloneq triangleq defeq",
    "=:": "eqqcolon",
    "<": "lt",
    ">": "gt",
    "*": "ast star",
    "|": "vert lvert rvert mid",
    "\\|": "Vert lVert rVert",
    "[": "lbrack",
    "]": "rbrack",
    "\\{": "lbrace",
    "\\}": "rbrace",
    "\\frac": "dfrac tfrac cfrac",
    "\\hat": "widehat",
    "\\tilde": "widetilde",
    "\\bar": "overline",
    "\\hbar": "hslash",
    "\\mathbb": "mathbbm mathds Bbb mathbbmss",
    "\\mathbf": "boldsymbol bm pmb textbf bold symbf",
    "\\mathrm":
      "text textrm textsf textnormal textup textit mathsf mathtt hbox mbox operatorname mathup symup texttt textsc",
    "\\dots": "ldots cdots dotsm dotsb dotsc vdots ddots",
    "\\Tr": "tr trace",
    "\\top": "intercal",
    "\\ket": "Ket",
    "\\bra": "Bra",
    "\\braket": "Braket",
  }).flatMap(([standard, others]) => others.split(" ").map((other): [string, string] => [`\\${other}`, standard])),
);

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

const structural = new Set(String.raw`\frac \sqrt \left \right \ket \bra \braket \ketbra \openone \label`.split(" "));

/** Whether the reader knows what a command means without a definition. */
export function isKnownCommand(name: string): boolean {
  return (
    [letters, signs, accents, fonts, synonyms, structural].some((known) => known.has(name)) ||
    functions.has(name.slice(1))
  );
}
