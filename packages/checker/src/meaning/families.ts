// Indexed families. Declaring c_k declares c_1, c_j and every other member too.
import { nameToLatex, treesIn, type Name, type Tree } from "@qderive/syntax/internal";
import { integerOf, variableTerm } from "./build.js";
import { termOf } from "./elaborate.js";
import { parseIndex, plainName, withIndices } from "./names.js";
import type { Entry, Scope } from "./scope.js";
import { scalarShape } from "./shape.js";
import { makeTerm, newVariable, rewrite, withVariable, type Family, type Term, type Variable } from "./term.js";

const indexLetter = /^[i-n]$/;
const slots = ["index", "label"] as const;

/** The entries of a script: those of `i,j`, `ij` and `(k)`. A word has none. */
export function entriesOf(script: string): string[] {
  const bare = script.replace(/^\((.*)\)$/, "$1");
  if (bare.includes(",")) return bare.split(",");
  if (/^([A-Za-z]{3,}|in|)$/.test(bare)) return [];
  const atoms = /^(\\[a-z]+ ?|[a-z\d])'*(\\[a-z]+ ?|[a-z\d])'*$/.test(bare) && bare.match(/(\\[a-z]+|[a-z\d])'*/g);
  return atoms || [bare];
}

/** The name with its indices blanked out. The other entries of the script are labels, as the e of C_{e,n}. */
function patternOf(name: Name, slot: Family["slot"], entries: readonly string[]): Name {
  return { ...name, [slot]: `${entries.join()}${name[slot].startsWith("(") ? ")" : ""}` };
}

/** The family that a declared name opens, if a script of it is made of single letters. */
export function familyOf(name: Name): Omit<Family, "id" | "members"> | undefined {
  const found = slots.flatMap((slot) => {
    const entries = entriesOf(name[slot]);
    const usual = entries.filter((entry) => indexLetter.test(entry));
    const open = usual.length > 0 && (usual.length === entries.length || name[slot].includes(","));
    const letters = open ? usual : entries;
    const key = patternOf(
      name,
      slot,
      entries.map((entry) => (letters.includes(entry) ? "?" : entry)),
    );
    return letters.length > 0 && letters.every((letter) => /^([a-su-zA-Z]|\\[a-z]+)'*$/.test(letter))
      ? [{ name, slot, letters, open, key }]
      : [];
  });
  return found.find(({ open }) => open) ?? found[0];
}

const freeIndices = new Map<string, Variable>();

/** An index that no sum runs over. A claim must hold for each of its values. */
export function freeIndex(letter: string): Term {
  if (!freeIndices.has(letter)) freeIndices.set(letter, newVariable(letter, "index"));
  return variableTerm(freeIndices.get(letter)!);
}

/** The value of an entry such as 2, k or k + 1. Without `open`, it must hold an index that is being summed over. */
export function indexTerm(entry: string | Tree, open: boolean, scope: Scope): Term | undefined {
  const tree = typeof entry === "string" ? parseIndex(entry) : entry;
  const parts = tree ? treesIn(tree) : [];
  if (!tree || !parts.every(({ kind }) => /^(symbol|number|sum|product)$/.test(kind))) return undefined;
  const names = parts.filter((part) => part.kind === "symbol");
  const valueOf = (name: Name): Term | undefined =>
    scope.indices.get(nameToLatex(name)) ??
    (open && indexLetter.test(name.stem) && !name.index ? freeIndex(nameToLatex(name)) : undefined);
  const isSize = (name: Name): boolean => open && /^[L-N]$/.test(name.stem) && scope.find(name) !== undefined;
  if (!names.every((name) => valueOf(name) ?? isSize(name)) || !(open || names.length > 0)) return undefined;
  return termOf(
    tree,
    names.reduce((inner, name) => (valueOf(name) ? inner.bind(name, valueOf(name)!) : inner), scope),
  );
}

/** The letters in the scripts of a name that a sum runs over without their value being known yet. */
export function runningLetters({ index, label }: Name, scope: Scope): string[] {
  if (scope.indices.size === 0) return [];
  return [index, label]
    .flatMap((script) => (entriesOf(script).length > 0 ? (script.match(/(\\[A-Za-z]+|[A-Za-z])'*/g) ?? []) : []))
    .filter((letter) => scope.indices.has(letter) && integerOf(scope.indices.get(letter)!) === undefined);
}

export function memberName({ name, slot, letters }: Family, values: readonly (number | string)[]): Name {
  const entries = entriesOf(name[slot]).map((entry) => `${values[letters.indexOf(entry)] ?? entry}`);
  const script = entries.join(name[slot].includes(",") || entries.some((entry) => entry.length > 1) ? "," : "");
  return { ...name, [slot]: name[slot].startsWith("(") ? `(${script})` : script };
}

export function memberVariable(prototype: Variable, entries: readonly (number | string)[]): Variable {
  const family = prototype.family!;
  const latex = nameToLatex(memberName(family, entries));
  const momentum = prototype.momentum && `{${prototype.momentum}}_{[${entries.join()}]}`;
  if (!family.members.has(latex))
    family.members.set(latex, newVariable(latex, prototype.kind, { ...prototype, momentum }));
  return family.members.get(latex)!;
}

/** A term about one member of a family, made about another. */
export function aboutMember(term: Term, member: Variable, family = member.family): Term {
  return rewrite(term, (part) =>
    "variable" in part && part.variable.family === family ? withVariable(part, member) : undefined,
  );
}

/** The entry for a name that is a member of a declared family. */
export function findMember(name: Name, scope: Scope, suffix: string): Entry | undefined {
  for (const slot of slots) {
    const written = entriesOf(name[slot]);
    if (written.length === 0) continue;
    const isLabel = (entry: string): boolean =>
      !/\d|^[i-n]\b/.test(entry) &&
      runningLetters({ stem: "", index: entry, label: "" }, scope).length === 0 &&
      !scope.indices.has(entry);
    // The 12 of c_{12} is one index or two.
    const choices = [written.map(() => true), written.map((entry) => !isLabel(entry))].map(
      (blanks) => [written, blanks] as const,
    );
    for (const [all, blanks] of /^\d\d$/.test(name[slot]) ? [...choices, [[name[slot]], [true]] as const] : choices) {
      const entries = all.filter((_, at) => blanks[at]);
      const pattern = patternOf(
        withIndices(name, scope),
        slot,
        all.map((entry, at) => (blanks[at] ? "?" : entry)),
      );
      const entry = entries.length > 0 ? scope.find(pattern, suffix) : undefined;
      if (entry?.kind !== "symbol" && (entry?.kind !== "template" || !entry.letters)) continue;
      const open = entry.kind === "template" || entry.variable.family!.open;
      const indices = entries.map((own) => indexTerm(own, open, scope));
      const elsewhere = runningLetters({ ...name, [slot]: "" }, scope);
      if (elsewhere.length > 0 || !indices.every((index) => index !== undefined)) continue;
      if (entry.kind === "template") return { ...entry, indices };
      const values = indices.map(integerOf);
      if (!values.every((value) => value !== undefined)) return { ...entry, indices };
      const variable = memberVariable(entry.variable, values);
      return { kind: "symbol", variable, term: entry.term && aboutMember(entry.term, variable) };
    }
  }
  return undefined;
}

/** `term` is about the declared member. Until the indices have values, it stands for the member that they name. */
export function memberTerm(term: Term, prototype: Variable, indices: readonly Term[] | undefined): Term {
  if (!indices) return term;
  const unnamed = aboutMember(term, memberVariable(prototype, ["#"]));
  return makeTerm({ op: "member" }, [unnamed, ...indices], term.shape);
}

/** δ with two indices. */
export function kroneckerDelta({ stem, index, label }: Name, scope: Scope): Term | undefined {
  const indices = stem === "\\delta" && !label ? entriesOf(index).map((own) => indexTerm(own, true, scope)) : [];
  return indices.length === 2 && indices.every((own) => own !== undefined)
    ? makeTerm({ op: "kronecker" }, indices, scalarShape)
    : undefined;
}

/** The scope in which the letters of an indexed definition have the given values. */
export function withLetters(letters: readonly string[], values: readonly Term[], scope: Scope): Scope {
  return letters.reduce((inner, letter, at) => {
    const indexed = inner.withIndex(letter, values[at]!);
    return letter === "i" ? indexed : indexed.bind(plainName(letter), values[at]!);
  }, scope);
}
