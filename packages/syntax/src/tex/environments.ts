// `\begin` and `\end`. An environment of the author's own is expanded, and any other becomes one token, without the
// options that only place it.
import { CURRENT_ENVIRONMENT } from "./arguments.js";
import type { Expander } from "./expander.js";
import { ROW_END } from "./layout.js";
import { entries, ignoring, type Action } from "./primitive.js";
import { renamed, spelled, tokenAt, type TexToken } from "./token.js";

/** The environments that set a display, with the arguments that they take. */
const displays = table({
  "equation align gather multline eqnarray subeqnarray flalign displaymath": "",
  "alignat xalignat xxalignat": "m",
  "dmath dseries darray": "o",
  "IEEEeqnarray empheq equationarray": "om",
  "numcases subnumcases": "",
});

/** Those that stand inside a formula. `p` is a position such as [t]. Other brackets belong to the formula. */
const inner = table({
  "split cases dcases rcases drcases": "",
  "aligned gathered lgathered rgathered array alignedat": "p",
  multlined: "pp",
  "matrix pmatrix bmatrix Bmatrix vmatrix Vmatrix smallmatrix psmallmatrix bsmallmatrix vsmallmatrix": "",
  "IEEEeqnarraybox IEEEeqnarrayboxm": "oom",
});

/** A column of a table may open a formula, as `>{$}c<{$}` does. */
const tables = table({ "tabular longtable supertabular": "om", "tabular* tabularx tabulary": "mom" });

/** Other names for an environment that the formula reader knows. */
const synonyms = table({
  "IEEEeqnarraybox IEEEeqnarrayboxm": "aligned",
  rgathered: "gathered",
  "rcases drcases": "cases",
});

function table(rows: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(Object.entries(rows).flatMap(([names, value]) => names.split(" ").map((name) => [name, value])));
}

const unstarred = (name: string): string => name.replace(/\*$/, "");

export function isDisplayEnvironment(name: string): boolean {
  return displays.has(unstarred(name));
}

/** The parts of a token such as `\begin{align}`. */
export function environmentMark({ text }: TexToken): { opens: boolean; name: string } | undefined {
  if (!text.endsWith("}")) return undefined;
  const [, command, name] = /^\\(begin|end)\{(.*)\}$/s.exec(text) ?? [];
  return name === undefined ? undefined : { opens: command === "begin", name };
}

function skipOptions(tex: Expander, name: string, owner: TexToken): void {
  const stem = unstarred(name);
  // Inside a formula, the formula reader takes the count of columns itself.
  if (stem === "alignat" && tex.inFormula) return;
  // A widespread patch gives every matrix an option for its columns or its spacing.
  const patch = stem.endsWith("matrix") ? tex.macros.defined("\\env@matrix") : undefined;
  if (patch && "body" in patch && patch.parameters[0]?.kind === "optional") return void tex.optional(owner);
  // The starred matrices of mathtools take the alignment of their columns.
  const signature = name.endsWith("matrix*") ? "p" : (displays.get(stem) ?? inner.get(stem) ?? tables.get(name) ?? "");
  for (const letter of signature) {
    if (letter !== "p") ignoring(letter)(tex, owner);
    else if (/^\s*\[\s*([tbclr]|[\d.]+\s*[a-z]{2}|[\d.]*\\[a-z]*width)?\s*\]/.test(tex.input.ahead(24)))
      tex.optional(owner);
  }
}

function mark(tex: Expander, owner: TexToken, command: "\\begin" | "\\end", name: string): void {
  if (command === "\\begin") skipOptions(tex, name, owner);
  tex.insert([renamed(tex.whole(owner), `${command}{${synonyms.get(unstarred(name)) ?? name}}`, true)]);
}

/** A redefinition of a mathematical environment only changes its look, as for line numbers. */
function isOwn(tex: Expander, name: string): boolean {
  const isBuiltIn = isDisplayEnvironment(name) || inner.has(unstarred(name)) || name === "document";
  const meaning = isBuiltIn ? undefined : tex.macros.defined(`\\${name}`);
  return meaning !== undefined && !("count" in meaning);
}

const begin: Action = (tex, owner) => {
  const name = tex.name(owner);
  if (!isOwn(tex, name)) return mark(tex, owner, "\\begin", name);
  tex.macros.openGroup();
  tex.spend(name.length);
  const body = [...name].map((character) => tokenAt(owner, character));
  tex.macros.set(CURRENT_ENVIRONMENT, { parameters: [], body });
  tex.insert([renamed(tex.whole(owner), `\\${name}`)]);
};

const end: Action = (tex, owner) => {
  const name = tex.name(owner);
  if (!isOwn(tex, name)) return mark(tex, owner, "\\end", name);
  const whole = tex.whole(owner);
  const ending = tex.macros.defined(`\\end${name}`) ? [renamed(whole, `\\end${name}`)] : [];
  tex.insert(spelled(whole, ending, "\\endgroup"));
};

/** `\align … \endalign`, as the definition of an environment has it, and plain TeX's `\pmatrix{…}`. */
function asCommands(name: string): [string, Action][] {
  const opening: Action = (tex, owner) => {
    const body = /^(p?matrix|cases)$/.test(name) ? tex.optional(owner, "{", "}") : undefined;
    if (body) tex.insert([...body, tokenAt(tex.whole(owner), `\\end{${name}}`)]);
    mark(tex, owner, "\\begin", name);
  };
  return [
    [name, opening],
    [`end${name}`, (tex, owner) => mark(tex, owner, "\\end", name)],
  ];
}

const names = [...displays.keys(), ...inner.keys()].flatMap((name) => [name, `${name}*`]);

export const environments = entries("command", { begin, end, ...Object.fromEntries(names.flatMap(asCommands)) });

/** A token of a formula as the formula reader takes it: with the name of an environment spelled out. */
export function spelledOut(token: TexToken): TexToken[] {
  const found = environmentMark(token);
  if (!found) return [token.text === ROW_END ? renamed(token, "\\\\") : token];
  const pieces = [found.opens ? "\\begin" : "\\end", "{", ...found.name, "}"];
  return pieces.map((text) => tokenAt(token, text));
}
