// The macros that a document starts with, and those that a known package adds.
import { wholeOf } from "../source.js";
import { Expander } from "./expander.js";
import { Input } from "./input.js";
import { MacroTable, type Meaning } from "./macros.js";
import { assumed, kernel, packages } from "./sources.js";

type Meanings = ReadonlyMap<string, Meaning>;

/** The built-in texts never change, so each is read once. */
const loaded = new Map<string, Meanings>();

function meaningsOf(text: string, isAssumed = false): Meanings {
  const known = loaded.get(text);
  if (known) return known;
  const [input, macros] = [new Input(), new MacroTable()];
  input.open(wholeOf(text, "built-in"), "library");
  for (const tex = new Expander(input, macros, undefined, true); tex.next(););
  const meanings = new Map(macros.entries().map(([name, meaning]) => [name, { ...meaning, assumed: isAssumed }]));
  loaded.set(text, meanings);
  return meanings;
}

/** The macros of a document that has defined none yet. */
export function startingMacros(): MacroTable {
  const [defined, others] = [meaningsOf(kernel), meaningsOf(assumed, true)];
  return new MacroTable((name) => defined.get(name) ?? others.get(name));
}

export function loadKnownPackage(name: string, macros: MacroTable): void {
  if (!Object.hasOwn(packages, name)) return;
  const { text, yielding = [] } = packages[name]!;
  for (const [command, meaning] of meaningsOf(text))
    if (!yielding.includes(command) || !macros.defined(command)) macros.set(command, meaning, true);
}

/** Parts of every installation, which a submission may carry copies of. What matters in them is built in. */
const installed =
  /^(ams(math|opn|bsy|text|symb|fonts)|mathtools|bm|etoolbox|x?ifthen|xparse|environ|import|subfiles|listings|comment|verbatim|hyperref|cleveref|IEEEtrantools|empheq|breqn|autonum|unicode-math)$/;

/** Whether a file is a known package, whose built-in meanings say more than its own low-level code. */
export function isCopyOfKnownPackage(name: string, text: string): boolean {
  if (installed.test(name)) return /\\ProvidesPackage|\\ProvidesExplPackage/.test(text) && text.includes("@");
  return Object.hasOwn(packages, name) && text.includes(packages[name]!.mark);
}
