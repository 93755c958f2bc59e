// What a symbol means.
import { latexToUnicode, nameToLatex, parseFormula, ReadError, type Name, type Tree } from "@qderive/syntax/internal";
import {
  adjoint,
  constant,
  exp,
  integerOf,
  number,
  operatorShape,
  requireScalar,
  tabulate,
  variableTerm,
} from "./build.js";
import { timeDerivative } from "./calculus.js";
import { meaningOf, termOf } from "./elaborate.js";
import { elementNamed } from "./elements.js";
import { entriesOf, findMember, kroneckerDelta, memberTerm, runningLetters, withLetters } from "./families.js";
import { withoutHat, type Entry, type Meaning, type Scope } from "./scope.js";
import { bareTemplate, call } from "./templates.js";
import { makeTerm, MeaningError, withArgs, type Axis, type Term, type Variable } from "./term.js";

export function plainName(stem: string): Name {
  return { stem, index: "", label: "" };
}

export function show(name: Name): string {
  return latexToUnicode(nameToLatex(name));
}

export function isNamed(tree: Tree | undefined, ...stems: string[]): boolean {
  return tree?.kind === "symbol" && tree.index === "" && tree.label === "" && stems.includes(tree.stem);
}

/** Writes the present value of each summation index into a name's scripts. */
export function withIndices(name: Name, scope: Scope): Name {
  if (scope.indices.size === 0) return name;
  const valueOf = (letter: string): number | undefined => {
    const value = scope.indices.get(letter);
    return value && integerOf(value);
  };
  const fill = (script: string): string =>
    entriesOf(script).length === 0
      ? script
      : script.replace(/\\[A-Za-z]+'* ?|[A-Za-z]'*/g, (letter) => `${valueOf(letter.trim()) ?? letter}`);
  return { stem: name.stem, index: fill(name.index), label: fill(name.label) };
}

/** A subscript t only says "at this time", so dw and dw_t are one symbol unless both are declared. */
export function lookUp(written: Name, scope: Scope, suffix = ""): Entry | undefined {
  const name = withIndices(written, scope);
  if (runningLetters(name, scope).length > 0) return findMember(written, scope, suffix);
  const found = scope.find(name, suffix) ?? findMember(written, scope, suffix);
  if (found || (name.index !== "t" && name.index !== "")) return found;
  return name.index === "t" && scope.find({ ...name, index: "#" })
    ? undefined
    : scope.find({ ...name, index: name.index ? "" : "t" }, suffix);
}

/** The name dX, for the symbol X. */
export function differentialName(name: Name): Name {
  const plain = withoutHat(name);
  return { ...plain, stem: `d${plain.stem}` };
}

export function timeVariable(scope: Scope): Variable {
  const entry = scope.find(plainName("t"));
  if (entry?.kind === "value" && "op" in entry.meaning && entry.meaning.op === "variable")
    return entry.meaning.variable;
  return entry?.kind === "symbol" ? entry.variable : scope.facts.time;
}

export function componentTerm(variable: Variable, axis: Axis, ...hbar: Term[]): Term {
  return makeTerm({ op: "component", variable, axis }, hbar, operatorShape(variable.factor));
}

/** σ_x, σ^+, σ_x^{(1)}, and for a qubit declared as σ_1 also σ_1^x and σ_{1x}. */
export function componentOf(name: Name, scope: Scope): Term | undefined {
  const spellings: [string | undefined, Name][] = [
    [name.index, { ...name, index: "" }],
    [name.label, { ...name, label: "" }],
    [name.index.at(-1), { ...name, index: name.index.slice(0, -1).replace(/,$/, "") }],
    [name.index[0], { ...name, index: name.index.slice(1).replace(/^,/, "") }],
  ];
  for (const [axis, rest] of spellings) {
    const entry = /^[xyz+-]$/.test(axis ?? "") ? lookUp(rest, scope) : undefined;
    if (entry?.kind === "symbol" && (entry.variable.kind === "qubit" || entry.variable.kind === "spin"))
      return memberTerm(componentTerm(entry.variable, axis as Axis), entry.variable, entry.indices);
  }
  return undefined;
}

export function isIdentity(name: Name, scope: Scope): boolean {
  const { stem } = withoutHat(name);
  return (
    /^\\math(bb|bf)\{1\}$|^\\mathbb\{I\}$/.test(stem) ||
    (stem === "I" && name.index === "" && name.stem !== stem && !lookUp(name, scope))
  );
}

function builtIn(name: Name, scope: Scope): Meaning | undefined {
  if (isIdentity(name, scope))
    return /^\d$/.test(name.index)
      ? tabulate(Number(name.index), Number(name.index), (j, k) => number(Number(j === k)))
      : number(1);
  const { stem, index, label } = withIndices(name, scope);
  const pair = stem === "\\delta" ? /^(\d),?(\d)$/.exec(index) : undefined;
  if (pair) return number(Number(pair[1] === pair[2]));
  if (index || label) return kroneckerDelta(name, scope);
  if (stem === "i" || stem === "\\mathrm{i}") return constant("i");
  if (stem === "e" || stem === "\\mathrm{e}") return exp(number(1));
  return stem === "\\pi" ? constant("pi") : stem === "\\infty" ? constant("infinity") : undefined;
}

/** The directive that would most likely declare a name. */
function suggestion(name: Name): string {
  const [latex, { stem }] = [nameToLatex(name), withoutHat(name)];
  if (/^d./.test(stem)) return stem === "dN" ? `poisson ${latex} rate R` : `wiener ${latex}`;
  if (/rho/.test(stem)) return `state ${latex}`;
  if (/^[xyz+-]$/.test(name.index) && /^(\\sigma|\\tau|J|S|L)$/.test(stem))
    return `${stem.startsWith("\\") ? "qubit" : "spin"} ${stem}`;
  return stem !== name.stem || /^[A-Za-c]$/.test(stem)
    ? `operator ${latex}\` or \`real ${latex}`
    : `real ${latex}\` or \`operator ${latex}`;
}

export function undeclared(name: Name, running?: readonly string[]): MeaningError {
  if (name.stem === "\\dots") return new MeaningError("what the dots leave out is not known; write a sum or a product");
  const error = new MeaningError(`${show(name)} is not declared; declare it with \`${suggestion(name)}\``);
  return Object.assign(error, { missing: { name, running } });
}

export function entryMeaning(entry: Entry, name: Name): Meaning {
  if (entry.kind === "broken")
    throw new MeaningError(`the definition of ${show(name)} on line ${entry.line} could not be used`);
  if (entry.kind === "template" && entry.letters)
    return meaningOf(entry.body, withLetters(entry.letters, entry.indices!, entry.scope));
  if (entry.kind === "template") return bareTemplate(entry, name);
  if (entry.kind === "value") return entry.meaning;
  if (entry.variable.kind === "qubit" || entry.variable.kind === "spin")
    throw new MeaningError(`${show(name)} needs one of the subscripts x, y, z, + and -`);
  return memberTerm(entry.term ?? variableTerm(entry.variable), entry.variable, entry.indices);
}

/** A subscript as a formula, where it is one. */
export function parseIndex(index: string): Tree | undefined {
  try {
    return parseFormula(index);
  } catch (error) {
    if (error instanceof ReadError) return undefined;
    throw error;
  }
}

/** The scope in which a time, such as the t of ρ(t), can be read without t being declared. */
export function withTime(scope: Scope): Scope {
  return scope.find(plainName("t")) ? scope : scope.bind(plainName("t"), variableTerm(scope.facts.time));
}

export function findMeaning(name: Name, scope: Scope): Meaning | undefined {
  const entry = lookUp(name, scope);
  if (entry) return entryMeaning(entry, name);
  const family = name.index ? scope.find({ ...name, index: "#" }) : undefined;
  const argument = family && parseIndex(name.index);
  if (family?.kind === "template" && argument) return call(family, [termOf(argument, withTime(scope))], name);
  if (family?.kind === "symbol" && family.term && argument)
    return withArgs(family.term, family.term.args.with(0, requireScalar(termOf(argument, scope), "a frequency")));
  const known = componentOf(name, scope) ?? builtIn(name, scope) ?? elementNamed(name, scope);
  if (known) return known;
  // a^+ is an old spelling of a†.
  const lowered = name.label === "+" ? lookUp({ ...name, label: "" }, scope) : undefined;
  if (lowered?.kind === "symbol" && /boson|fermion/.test(lowered.variable.kind))
    return adjoint(variableTerm(lowered.variable));
  const dotted = /^(.*?)\\(d?dot)\{(.*)\}$/.exec(name.stem);
  if (!dotted) return undefined;
  const still = findMeaning({ ...name, stem: dotted[1]! + dotted[3]! }, scope);
  if (!still) throw undeclared({ ...name, stem: dotted[1]! + dotted[3]! });
  if (!("op" in still)) return undefined;
  const rate = timeDerivative(still, scope);
  return dotted[2] === "ddot" ? timeDerivative(rate, scope) : rate;
}

export function nameMeaning(name: Name, scope: Scope): Meaning {
  const meaning = findMeaning(name, scope);
  if (!meaning) throw undeclared(withIndices(name, scope), runningLetters(name, scope));
  return meaning;
}
