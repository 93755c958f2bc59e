// What a symbol means.
import {
  entriesOf,
  formulaOf,
  hasLetter,
  hasLetterIn,
  isAtom,
  isUnscripted,
  nameOf,
  noScript,
  plainName,
  replaceAtoms,
  scriptOf,
  withoutAccent,
  type Name,
  type Script,
} from "@qderive/syntax/internal";
import { problem, type MeaningError } from "../problem.js";
import { isTerm, withoutHat, type Entry, type Meaning, type Scope } from "../scope.js";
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
} from "../terms/build.js";
import { holdsIncrement, makeTerm, withArgs, type Axis, type Term } from "../terms/term.js";
import { hasComponents, traitsOf, type Variable } from "../terms/variable.js";
import { timeDerivative } from "./calculus.js";
import { meaningOf, termOf } from "./elaborate.js";
import { elementNamed } from "./elements.js";
import { findMember, kroneckerDelta, memberTerm, runningLetters, withLetters } from "./families.js";
import { wienerProcess } from "./noise.js";
import { inSpace, spatialMeaning } from "./space.js";
import { bareTemplate, call } from "./templates.js";
import { atTime, isSymbol } from "./time.js";
import { unitMeaning } from "./units.js";

const TIME = scriptOf("t");

/** The subscript under which a name is kept whose subscript is an argument, as that of ℰ_t or of a field b_ω. */
export const ANY_ARGUMENT = scriptOf("#");

export function isVectorName({ bold, accents }: Name): boolean {
  return Boolean(bold) || accents.includes("vec") || accents.includes("tensor");
}

/** Writes the present value of each summation index into a name's scripts. */
export function withIndices(name: Name, scope: Scope): Name {
  if (scope.indices.size === 0) return name;
  const valueOf = (letter: string): string | undefined => {
    const value = scope.indices.get(letter);
    return (value && integerOf(value))?.toString();
  };
  const fill = (script: Script): Script => (entriesOf(script).length === 0 ? script : replaceAtoms(script, valueOf));
  return { ...nameOf(name), index: fill(name.index), label: fill(name.label) };
}

/** A subscript t only says "at this time", so dw and dw_t are one symbol unless both are declared. */
export function lookUp(written: Name, scope: Scope, suffix = ""): Entry | undefined {
  const name = withIndices(written, scope);
  if (runningLetters(name, scope).length > 0) return findMember(written, scope, suffix);
  const found = scope.find(name, suffix) ?? findMember(written, scope, suffix);
  if (found) return found;
  if (!name.index.text) return scope.find({ ...name, index: TIME }, suffix);
  return isAtom(name.index, "t") && !scope.find({ ...name, index: ANY_ARGUMENT })
    ? scope.find({ ...name, index: noScript }, suffix)
    : undefined;
}

/** The name dX, for the symbol X. */
export function differentialName(name: Name): Name {
  return { ...withoutHat(nameOf(name)), differential: true };
}

export function isStepName(name: Name): boolean {
  return Boolean(name.differential) && hasLetter({ ...name, differential: false }, "t");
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

export const AXES: readonly Axis[] = ["x", "y", "z", "+", "-"];

/** σ_x, σ^+, σ_x^{(1)}, and for a qubit declared as σ_1 also σ_1^x and σ_{1x}. */
export function componentOf(name: Name, scope: Scope): Term | undefined {
  const { atoms } = name.index;
  const indexed = (rest: readonly string[]): Name => ({ ...name, index: scriptOf(...rest) });
  const spellings: [string | undefined, () => Name][] = [
    [name.index.text, () => indexed([])],
    [name.label.text, () => ({ ...name, label: noScript })],
    [atoms.at(-1), () => indexed(atoms.slice(0, atoms.at(-2) === "," ? -2 : -1))],
    [atoms[0], () => indexed(atoms.slice(atoms[1] === "," ? 2 : 1))],
  ];
  for (const [written, rest] of spellings) {
    const axis = AXES.find((own) => own === written);
    const entry = axis && lookUp(rest(), scope);
    if (axis && entry?.kind === "symbol" && hasComponents(entry.variable))
      return memberTerm(componentTerm(entry.variable, axis), entry.variable, entry.indices);
  }
  return undefined;
}

export function isIdentity(name: Name, scope: Scope): boolean {
  const plain = withoutHat(name);
  if (hasLetterIn(plain, "blackboard", "1", "I") || (plain.bold && hasLetter({ ...plain, bold: false }, "1")))
    return true;
  return plain !== name && hasLetter(plain, "I") && !name.index.text && !lookUp(name, scope);
}

/** Whether a name is this letter, italic or upright, as i and e may be. */
export function isConstantLetter(name: Name, letter: string): boolean {
  return hasLetter(name, letter) || hasLetterIn(name, "upright", letter);
}

function builtIn(name: Name, scope: Scope): Meaning | undefined {
  if (isIdentity(name, scope)) {
    // With a condition as its subscript, it is an indicator.
    if (name.index.atoms.some((atom) => /^([<>=[({]|\\([lgn]eq?|in|\{))$/.test(atom)) || name.label.text || name.primes)
      throw problem("indicator");
    const size = Number(name.index.text);
    return size >= 1 && size <= 9 ? tabulate(size, size, (j, k) => number(Number(j === k))) : number(1);
  }
  if (!isUnscripted(name)) return kroneckerDelta(name, scope);
  if (isConstantLetter(name, "i")) return constant("i");
  if (isConstantLetter(name, "e")) return (!name.font && unitMeaning(name, scope)) || exp(number(1));
  return hasLetter(name, "\\pi") ? constant("pi") : hasLetter(name, "\\infty") ? constant("infinity") : undefined;
}

export function undeclared(name: Name, running?: readonly string[]): MeaningError {
  return hasLetter(name, "\\dots") ? problem("dots") : problem("undeclared", { name }).lacking({ name, running });
}

export function entryMeaning(entry: Entry, name: Name): Meaning {
  if (entry.kind === "broken") throw problem("definition-broken", { name, line: entry.line });
  if (entry.kind === "template" && entry.letters)
    return meaningOf(entry.body, withLetters(entry.letters, entry.indices!, entry.scope));
  if (entry.kind === "template") return bareTemplate(entry, name);
  if (entry.kind === "value") return entry.meaning;
  if (hasComponents(entry.variable)) throw problem("component-missing", { name });
  return memberTerm(entry.term ?? variableTerm(entry.variable), entry.variable, entry.indices);
}

/** The scope in which a time, such as the t of ρ(t), can be read without t being declared. */
export function withTime(scope: Scope): Scope {
  return scope.find(plainName("t")) ? scope : scope.bind(plainName("t"), variableTerm(scope.facts.time));
}

export function findMeaning(name: Name, scope: Scope): Meaning | undefined {
  const entry = lookUp(name, scope);
  if (entry) {
    const meaning = entryMeaning(entry, name);
    return scope.view.inSpace && isTerm(meaning) ? inSpace(meaning) : meaning;
  }
  const family = name.index.text ? scope.find({ ...name, index: ANY_ARGUMENT }) : undefined;
  const argument = family && formulaOf(name.index);
  if (family?.kind === "template" && argument) return call(family, [termOf(argument, withTime(scope))], name);
  if (family?.kind === "symbol" && family.term && argument)
    return withArgs(family.term, family.term.args.with(0, requireScalar(termOf(argument, scope), "frequency")));
  const known =
    componentOf(name, scope) ??
    builtIn(name, scope) ??
    elementNamed(name, scope) ??
    spatialMeaning(name, scope) ??
    (isAtom(name.index, "t", "s", "T")
      ? wienerProcess({ ...name, index: noScript }, formulaOf(name.index), scope)
      : undefined) ??
    unitMeaning(name, scope);
  if (known) return known;
  // a^+ is an old spelling of a†.
  const lowered = isAtom(name.label, "+") ? lookUp({ ...name, label: noScript }, scope) : undefined;
  if (lowered?.kind === "symbol" && traitsOf(lowered.variable).names === "lowering")
    return adjoint(variableTerm(lowered.variable));
  const dots = name.accents.find((accent) => accent === "dot" || accent === "ddot");
  if (!dots) return undefined;
  const still = findMeaning(withoutAccent(name, dots), scope);
  if (!still) throw undeclared(withoutAccent(nameOf(name), dots));
  if (!("op" in still)) return undefined;
  const rate = timeDerivative(still, scope);
  return dots === "ddot" ? timeDerivative(rate, scope) : rate;
}

export function nameMeaning(name: Name, scope: Scope): Meaning {
  const meaning = findMeaning(name, scope);
  if (!meaning) throw undeclared(withIndices(name, scope), runningLetters(name, scope));
  const isAtTime = isAtom(name.index, "t") && isTerm(meaning) && isSymbol(meaning) && !holdsIncrement(meaning);
  // A symbol that was declared with its t is known to move.
  return isAtTime && !scope.find(name) ? atTime(meaning, variableTerm(timeVariable(scope)), scope) : meaning;
}
