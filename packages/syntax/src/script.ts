// Subscripts and labels. Whether one is a word, a list of indices or a formula depends on the declarations.
import { joinTokens } from "./tokens.js";

export interface Script {
  /** Its letters, each with its primes, and its digits and signs: `k`, `+`, `1`. */
  readonly atoms: readonly string[];
  /** Its one spelling. Two scripts are the same if their texts are. */
  readonly text: string;
}

export function scriptOf(...atoms: readonly string[]): Script {
  return { atoms, text: joinTokens(atoms.map((text) => ({ text }))) };
}

export const noScript = scriptOf();

export function isLetterAtom(atom: string): boolean {
  return /^(\\[A-Za-z]+|[A-Za-z])'*$/.test(atom);
}

/** A script from tokens: a prime joins the letter before it. */
export function scriptFromTokens(tokens: readonly string[]): Script {
  const atoms: string[] = [];
  for (const token of tokens) {
    if (token === "'" && /^(\\[A-Za-z]+|\w)'*$/.test(atoms.at(-1) ?? "")) atoms.push(`${atoms.pop()}'`);
    else atoms.push(token);
  }
  return scriptOf(...atoms);
}

/** Whether it stands in round brackets, as the label of σ⁽ʲ⁾ does. */
export function isBracketed({ atoms }: Script): boolean {
  return atoms[0] === "(" && atoms.at(-1) === ")";
}

export function withoutBrackets(script: Script): Script {
  return isBracketed(script) ? scriptOf(...script.atoms.slice(1, -1)) : script;
}

function isWord({ atoms, text }: Script): boolean {
  return text === "in" || (atoms.length >= 3 && atoms.every((atom) => /^[A-Za-z]$/.test(atom)));
}

/** The entries of `i,j`, `ij`, `k+1` and `(k)`. A word has none. */
export function entriesOf(script: Script): Script[] {
  const bare = withoutBrackets(script);
  const { atoms } = bare;
  if (atoms.includes(",")) {
    const entries: string[][] = [[]];
    for (const atom of atoms) {
      if (atom === ",") entries.push([]);
      else entries.at(-1)!.push(atom);
    }
    return entries.map((entry) => scriptOf(...entry));
  }
  if (atoms.length === 0 || isWord(bare)) return [];
  const isPair = atoms.length === 2 && atoms.every((atom) => /^(\\[a-z]+|[a-z]|\d+)'*$/.test(atom));
  return isPair ? atoms.map((atom) => scriptOf(atom)) : [bare];
}

/** The letters that could be indices. */
export function lettersOf(script: Script): string[] {
  return entriesOf(script).flatMap(({ atoms }) => atoms.filter(isLetterAtom));
}

/** Entries as one script, in brackets if `like` has them. */
export function joinEntries(entries: readonly Script[], withCommas: boolean, like: Script = noScript): Script {
  const atoms = entries.flatMap((entry, at) => (at > 0 && withCommas ? [",", ...entry.atoms] : entry.atoms));
  return isBracketed(like) ? scriptOf("(", ...atoms, ")") : scriptOf(...atoms);
}

/** Replaces the atoms for which `replace` gives something. */
export function replaceAtoms(script: Script, replace: (atom: string) => string | undefined): Script {
  return script.atoms.length === 0 ? script : scriptOf(...script.atoms.map((atom) => replace(atom) ?? atom));
}

/** Whether it is one of these single atoms. */
export function isAtom({ atoms }: Script, ...choices: readonly string[]): boolean {
  return atoms.length === 1 && choices.includes(atoms[0]!);
}
