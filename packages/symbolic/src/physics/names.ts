// The LaTeX of a declared name. It identifies the symbol, so no character may be lost on the way.
import { latexToUnicode } from "@qderive/syntax";
import { otherSigns } from "@qderive/syntax/internal";

const NAMED_LETTERS =
  `alpha beta gamma delta varepsilon epsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi
  rho varrho sigma varsigma tau upsilon varphi phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi
  Omega hbar ell`.split(/\s+/);

/** Where two commands print as one letter, the later is taken. */
const COMMANDS = new Map(NAMED_LETTERS.map((name) => [latexToUnicode(`\\${name}`), `\\${name}`]));

const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\backslash ",
  "^": "\\wedge ",
  "~": "\\sim ",
  " ": "\\ ",
};

function spellCharacter(character: string): string {
  if (COMMANDS.has(character)) return `${COMMANDS.get(character)} `;
  return ESCAPES[character] ?? character.replace(/[_$%&#{}]/, "\\$&");
}

function spell(word: string): string {
  // P is a letter, though \P is the pilcrow.
  const isCommand = /^[A-Za-z]+$/.test(word) && !otherSigns.has(`\\${word}`);
  if (isCommand && latexToUnicode(`\\${word}`).length === 1) return `\\${word}`;
  if (/^(d?[A-Za-z]|\d+)$/.test(word)) return word;
  return COMMANDS.get(word) ?? `\\mathrm{${[...word].map(spellCharacter).join("")}}`;
}

/** `kappa` and `κ` print as κ; `gamma_1`, `gamma1` and `γ₁` as γ₁; and a longer name upright. */
export function nameToLatex(name: string): string {
  if (typeof name !== "string" || name === "") throw new RangeError(`a symbol needs a name, but got "${name}"`);
  const plain = name.replace(/[₀-₉]/g, (digit) => digit.normalize("NFKC"));
  const [, stem = plain, named, numbered, primes = ""] = /^(.+?)(?:_(.+?)|(\d+))?('*)$/su.exec(plain) ?? [];
  const index = named ?? numbered;
  return spell(stem) + (index ? `_{${spell(index)}}` : "") + primes;
}
