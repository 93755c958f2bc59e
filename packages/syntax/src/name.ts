// The name of a symbol, and its LaTeX.
import { noScript, type Script } from "./script.js";
import { accents, fonts, type Accent, type Font } from "./vocabulary.js";

/** `\hat{\mathcal{A}}_k'^{(j)}` is the calligraphic letter A with a hat, the index k, one prime and the label (j). */
export interface Name {
  /** A Latin letter, a command such as `\rho`, or a word that is set in a font. */
  readonly letter: string;
  readonly font?: Font;
  readonly bold?: boolean;
  /** The outermost first. */
  readonly accents: readonly Accent[];
  /** Set for the name of an increment, such as dw. */
  readonly differential?: boolean;
  readonly index: Script;
  readonly primes: number;
  /** A superscript that is no exponent. */
  readonly label: Script;
}

export function plainName(letter: string): Name {
  return { letter, accents: [], index: noScript, primes: 0, label: noScript };
}

/** Just the name of a symbol in a tree. */
export function nameOf({ letter, font, bold, accents, differential, index, primes, label }: Name): Name {
  return { letter, font, bold, accents, differential, index, primes, label };
}

/** Whether it has no script and no prime. */
export function isUnscripted({ index, primes, label }: Name): boolean {
  return index.atoms.length + primes + label.atoms.length === 0;
}

/** Whether it has no font, no accent and no d before it. */
export function isUndecorated({ font, bold, accents, differential }: Name): boolean {
  return !font && !bold && !differential && accents.length === 0;
}

/** Whether it is one of these letters, undecorated, with any scripts. */
export function hasLetter(name: Name, ...letters: readonly string[]): boolean {
  return letters.includes(name.letter) && isUndecorated(name);
}

/** The same for letters in a font. */
export function hasLetterIn(name: Name, font: Font, ...letters: readonly string[]): boolean {
  return name.font === font && hasLetter({ ...name, font: undefined }, ...letters);
}

export function withoutAccent<Own extends Name>(name: Own, accent: Accent): Own {
  const at = name.accents.indexOf(accent);
  return at < 0 ? name : { ...name, accents: name.accents.toSpliced(at, 1) };
}

export function withAccent<Own extends Name>(name: Own, accent: Accent): Own {
  return { ...name, accents: [accent, ...name.accents] };
}

/** The name without its scripts, as LaTeX. */
export function stemToLatex(name: Name): string {
  const { letter, font, bold, differential } = name;
  const set = font ? `${fonts[font].command}{${letter}}` : letter;
  const accented = name.accents.reduceRight(
    (inner, accent) => `${accents[accent].command}{${inner}}`,
    bold ? `\\mathbf{${set}}` : set,
  );
  return differential ? `d${accented}` : accented;
}

/** Words in a script are set upright. */
function upright(text: string): string {
  return text.replace(/\\[A-Za-z]+|[A-Za-z]{3,}/g, (word) => (word.startsWith("\\") ? word : `\\mathrm{${word}}`));
}

export function subscriptToLatex({ text }: Script): string {
  return text && (text.length === 1 ? `_${text}` : `_{${upright(text)}}`);
}

export function nameToLatex(name: Name): string {
  const { text } = name.label;
  const label = text && `^{${/^\w/.test(text) ? `\\mathrm{${text}}` : upright(text)}}`;
  return stemToLatex(name) + subscriptToLatex(name.index) + "'".repeat(name.primes) + label;
}

export function sameName(a: Name, b: Name): boolean {
  return a.letter === b.letter && nameToLatex(a) === nameToLatex(b);
}
