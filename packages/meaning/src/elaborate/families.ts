// Indexed families. Declaring c_k declares c_1, c_j and every other member too.
import {
  entriesOf,
  formulaOf,
  hasLetter,
  isAtom,
  joinEntries,
  lettersOf,
  nameOf,
  nameToLatex,
  noScript,
  plainName,
  scriptOf,
  treesIn,
  type Name,
  type Script,
  type Tree,
} from "@qderive/syntax/internal";
import type { Entry, Scope } from "../scope.js";
import { perCheck } from "../state.js";
import { integerOf, number, variableTerm } from "../terms/build.js";
import { scalarShape } from "../terms/shape.js";
import { makeTerm, withVariable, type Term } from "../terms/term.js";
import { rewrite } from "../terms/traverse.js";
import { newVariable, type Family, type Variable } from "../terms/variable.js";
import { termOf } from "./elaborate.js";
import { withIndices } from "./names.js";

const slots = ["index", "label"] as const;
const BLANK = scriptOf("?");

/** The letters that are indices wherever they stand in a script. */
export const INDEX_LETTERS: readonly string[] = [..."ijklmn"];

/** The name with some entries of a script blanked out. The others are labels, as the e of C_{e,n}. */
function patternOf(name: Name, slot: Family["slot"], entries: readonly Script[]): Name {
  return { ...nameOf(name), [slot]: joinEntries(entries, true, name[slot]) };
}

/** The family that a declared name opens, if a script of it is made of single letters. */
export function familyOf(name: Name): Omit<Family, "id" | "members"> | undefined {
  const found = slots.flatMap((slot) => {
    const entries = entriesOf(name[slot]);
    const usual = entries.filter((entry) => isAtom(entry, ...INDEX_LETTERS));
    const open = usual.length > 0 && (usual.length === entries.length || name[slot].atoms.includes(","));
    const indices = open ? usual : entries;
    const letters = indices.map(({ text }) => text);
    const key = patternOf(
      name,
      slot,
      entries.map((entry) => (indices.includes(entry) ? BLANK : entry)),
    );
    return letters.length > 0 && letters.every(canBeIndex) ? [{ name, slot, letters, open, key }] : [];
  });
  return found.find(({ open }) => open) ?? found[0];
}

/** Any Latin letter but t, or a small Greek one. */
function canBeIndex(atom: string): boolean {
  return /^([a-su-zA-Z]|\\[a-z]+)'*$/.test(atom);
}

const freeIndices = perCheck(() => new Map<string, Variable>());

/** An index that no sum runs over. A claim must hold for each of its values. */
export function freeIndex(letter: string): Term {
  const known = freeIndices();
  if (!known.has(letter)) known.set(letter, newVariable(letter, "index"));
  return variableTerm(known.get(letter)!);
}

/** The value of an entry such as 2, k or k + 1. Without `open`, it must hold an index that is being summed over. */
export function indexTerm(entry: Script | Tree, open: boolean, scope: Scope): Term | undefined {
  const tree = "atoms" in entry ? formulaOf(entry) : entry;
  const parts = tree ? treesIn(tree) : [];
  if (!tree || !parts.every(({ kind }) => ["symbol", "number", "sum", "product"].includes(kind))) return undefined;
  const names = parts.filter((part) => part.kind === "symbol");
  const valueOf = (name: Name): Term | undefined =>
    scope.indices.get(nameToLatex(name)) ??
    (open && hasLetter(name, ...INDEX_LETTERS) && !name.index.text ? freeIndex(nameToLatex(name)) : undefined);
  const isSize = (name: Name): boolean => open && hasLetter(name, "L", "M", "N") && scope.find(name) !== undefined;
  if (!names.every((name) => valueOf(name) ?? isSize(name)) || !(open || names.length > 0)) return undefined;
  return termOf(
    tree,
    names.reduce((inner, name) => (valueOf(name) ? inner.bind(name, valueOf(name)!) : inner), scope),
  );
}

/** The letters in the scripts of a name that a sum runs over without their value being known yet. */
export function runningLetters({ index, label }: Pick<Name, "index" | "label">, scope: Scope): string[] {
  if (scope.indices.size === 0) return [];
  return [index, label]
    .flatMap(lettersOf)
    .filter((letter) => scope.indices.has(letter) && integerOf(scope.indices.get(letter)!) === undefined);
}

export function memberName({ name, slot, letters }: Family, values: readonly (number | string)[]): Name {
  const entries = entriesOf(name[slot]).map((entry) => {
    const value = values[letters.indexOf(entry.text)];
    return value === undefined ? entry : scriptOf(...`${value}`);
  });
  const withCommas = name[slot].atoms.includes(",") || entries.some(({ text }) => text.length > 1);
  return { ...name, [slot]: joinEntries(entries, withCommas, name[slot]) };
}

/** Without `values`, the member whose indices have none yet. */
export function memberVariable(prototype: Variable, values?: readonly number[]): Variable {
  const family = prototype.family!;
  const entries = values ?? ["#"];
  const written = memberName(family, entries);
  const latex = nameToLatex(written);
  const momentum = prototype.momentum && `{${prototype.momentum}}_{[${entries.join()}]}`;
  if (!family.members.has(latex))
    family.members.set(
      latex,
      newVariable(latex, prototype.kind, { ...prototype, written, momentum, unnamed: !values }),
    );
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
    const isIndex = (entry: Script): boolean =>
      entry.atoms.some(
        (atom, at) => /\d/.test(atom) || scope.indices.has(atom) || (at === 0 && /^[i-n]'*$/.test(atom)),
      ) && entriesOf(entry).length > 0;
    const choices = [written.map(() => true), written.map(isIndex)].map((blanks) => [written, blanks] as const);
    // The 12 of c_{12} is one index or two.
    const twoDigits = /^\d\d$/.test(name[slot].text);
    for (const [all, blanks] of twoDigits ? [...choices, [[name[slot]], [true]] as const] : choices) {
      const entries = all.filter((_, at) => blanks[at]);
      const pattern = patternOf(
        withIndices(name, scope),
        slot,
        all.map((entry, at) => (blanks[at] ? BLANK : entry)),
      );
      const entry = entries.length > 0 ? scope.find(pattern, suffix) : undefined;
      if (entry?.kind !== "symbol" && (entry?.kind !== "template" || !entry.letters)) continue;
      const open = entry.kind === "template" || entry.variable.family!.open;
      const indices = entries.map((own) => indexTerm(own, open, scope));
      const elsewhere = runningLetters({ ...name, [slot]: noScript }, scope);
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
  const unnamed = aboutMember(term, memberVariable(prototype));
  return makeTerm({ op: "member" }, [unnamed, ...indices], term.shape);
}

/** δ with two indices. */
export function kroneckerDelta(name: Name, scope: Scope): Term | undefined {
  if (!hasLetter(name, "\\delta")) return undefined;
  const [j, k, ...more] = entriesOf(withIndices(name, scope).index).map(({ text }) => text);
  if (more.length === 0 && [j, k].every((own) => /^\d$/.test(own ?? ""))) return number(Number(j === k));
  const indices =
    name.primes > 0 || name.label.text ? [] : entriesOf(name.index).map((own) => indexTerm(own, true, scope));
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
