// What the label of a ket refers to.
import {
  factorsOf,
  hasLetter,
  isPlain,
  nameToLatex,
  replaceAtoms,
  rewriteTree,
  symbolsIn,
  symbolTree,
  toLatex,
  treesIn,
  type Name,
  type Script,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { problem } from "../problem.js";
import { isTerm, withoutHat, type Scope } from "../scope.js";
import {
  difference,
  either,
  integerOf,
  number,
  power,
  product,
  requireScalar,
  sum,
  variableTerm,
} from "../terms/build.js";
import { makeTerm, type StateLabel, type Term } from "../terms/term.js";
import { traitsOf, type Variable } from "../terms/variable.js";
import { termOf } from "./elaborate.js";
import { labelledKet } from "./elements.js";
import { runningLetters } from "./families.js";
import { entryMeaning, lookUp, timeVariable, withIndices, withTime } from "./names.js";
import { replaceable } from "./templates.js";
import { findFactor, tensorProduct } from "./tensor.js";
import { advance, atTime, isNextTime } from "./time.js";
import { looksWhole } from "./whole.js";

const HIGHEST_LEVEL = 200;
export const qubitLevels: Readonly<Record<string, number>> = { e: 1, "\\uparrow": 1, g: 0, "\\downarrow": 0 };

const USUAL_KETS = ["\\psi", "\\Psi", "\\phi", "\\varphi", "\\Phi"];

/** A ket's label lives apart from scalars, so |ψ⟩ and ψ may differ. */
export const KET = "⟩";

/** The name in |ψ⟩ or |ψ(t)⟩, and the time if there is one. */
export function ketName({
  labels: [label, ...others],
}: TreeOf<"ket" | "bra">): { name: Name; time?: Tree } | undefined {
  if (others.length > 0) return undefined;
  if (label!.kind === "symbol") return { name: label! };
  const [name, time, extra] = label!.kind === "product" ? label!.factors : [];
  return name?.kind === "symbol" && time?.kind === "group" && time.items.length === 1 && !extra
    ? { name, time: time.items[0]! }
    : undefined;
}

function namedKet(tree: TreeOf<"ket" | "bra">, scope: Scope): Term | undefined {
  const { name, time } = ketName(tree) ?? {};
  if (!name) return undefined;
  const later = time && isNextTime(time);
  const literal = later ? lookUp(name, scope, `${KET}(t+dt)`) : undefined;
  const entry = literal ?? lookUp(name, scope, KET);
  const meaning = entry && entryMeaning(entry, name);
  if (!meaning || !isTerm(meaning)) return undefined;
  return !time || literal
    ? meaning
    : later
      ? advance(meaning, scope)
      : atTime(meaning, termOf(time, withTime(scope)), scope);
}

function systemsOf(tree: TreeOf<"ket" | "bra">, scope: Scope): Variable[] {
  const { labels } = tree;
  const index = tree.index.text;
  const all = scope.facts.declared.filter(({ variable }) => hasLevels(variable));
  const spelled = ({ name }: (typeof all)[number]): string => nameToLatex(withoutHat(name));
  const direct = all.find((system) => spelled(system) === index);
  if (direct && labels.length === 1) return [direct.variable];
  const wanted =
    labels.length > 1
      ? all
      : all.filter(({ variable }) => (variable.kind === "qubit") === isPlain(labels[0], ...Object.keys(qubitLevels)));
  const fitting = wanted.length > 0 ? wanted : all;
  const factor = index === "" || index === "t" ? undefined : findFactor(tree.index, scope);
  if (factor === undefined && index !== "" && index !== "t") throw problem("ket-subscript", { index });
  const isMentioned = (system: (typeof all)[number]): boolean =>
    scope.mentioned.has(system.name) || (system.variable.kind === "qubit" && scope.mentioned.hasStem(system.name));
  const mentioned = fitting.filter(isMentioned);
  const home = factor ?? (mentioned.at(-1) ?? fitting.at(-1))?.variable.factor;
  const [here, named] = [fitting, mentioned].map((systems) =>
    systems.map(({ variable }) => variable).filter((variable) => variable.factor === home),
  );
  if (here!.length === labels.length) return here!;
  const vacuum = labels.length === 1 && labels[0]!.kind === "number" && labels[0]!.digits === "0";
  if (named!.length === labels.length || (vacuum && named!.length > 0)) return named!;
  if (labels.length === 1 && here!.length > 0 && named!.length === 0) return here!.slice(-1);
  const ket = toLatex({ ...tree, kind: "ket" });
  throw here!.length === 0
    ? problem("ket-of-no-system", { ket, label: toLatex(labels[0]!) })
    : problem("ket-labels", { ket, systems: here!.length });
}

function basisKet(systems: readonly Variable[], labels: readonly Tree[], scope: Scope, flipQubits: boolean): Term {
  const args: Term[] = [];
  const states = systems.map((system, at): StateLabel => {
    const label = labels[at] ?? labels[0]!;
    if (system.kind === "qubit" && label.kind === "symbol" && isPlain(label, ...Object.keys(qubitLevels)))
      return { system, level: qubitLevels[label.letter]! };
    if (isPlain(label, "+", "-", "\\pm", "\\mp")) throw problem("ket-label").at(label.span);
    const value = requireScalar(termOf(label, scope), "ket-label");
    const level = integerOf(value);
    if (level !== undefined && level >= 0 && level < levelsOf(system))
      return { system, level: system.kind === "qubit" && flipQubits ? 1 - level : level };
    if (system.kind === "boson" && value.op === "variable" && value.variable.quadrature)
      return { system, position: args.push(value) - 1, phase: args.push(value.variable.quadrature.phase) - 1 };
    if (system.kind === "boson" && value.free.size > 0 && looksWhole(value))
      return { system, count: args.push(value) - 1 };
    const isAmplitude = ({ kind, written }: Variable): boolean =>
      kind === "complex" || Boolean(written && hasLetter(written, "\\alpha", "\\beta"));
    if (system.kind === "boson" && [...value.free].some(isAmplitude))
      return { system, amplitude: args.push(value) - 1 };
    throw problem("ket-label").at(label.span);
  });
  return makeTerm({ op: "basis", labels: states }, args, { rows: [systems[0]!.factor], columns: [] });
}

export function levelsOf(system: Variable): number {
  return traitsOf(system).levels === 2 ? 2 : HIGHEST_LEVEL + 1;
}

export function hasLevels(variable: Variable): boolean {
  return variable.inferred ? variable.inferred.evident === "boson" : Boolean(traitsOf(variable).numbered);
}

/** A ket that no declaration covers is an unknown function of the symbols in its labels. */
function unknownKet({ labels, index }: TreeOf<"ket" | "bra">, scope: Scope): Term {
  // Kets of several systems, or of a continuum, obey other rules than those of one vector.
  if (index.text) throw problem("ket-subscript", { index: index.text });
  // An opaque label may hide an index, so its text does not tell the ket from others.
  if (labels.flatMap(treesIn).some(({ kind }) => kind === "opaque")) throw problem("ket-label");
  const values: Term[] = [];
  const blanked = labels.map((label) =>
    rewriteTree(label, (part) => {
      if (part.kind !== "symbol") return undefined;
      const running = runningLetters(part, scope);
      const own = scope.indices.get(nameToLatex(part)) ?? (scope.isBound(part) ? replaceable(part, scope) : undefined);
      const known =
        replaceable(withIndices(part, scope), scope) ??
        (isPlain(part, "t") ? variableTerm(timeVariable(scope)) : undefined);
      values.push(...running.map((letter) => scope.indices.get(letter)!), ...[own ?? known ?? []].flat());
      const blank = (script: Script): Script =>
        replaceAtoms(script, (atom) => (running.includes(atom) ? "#" : undefined));
      const name = withIndices(part, scope);
      return own ? symbolTree("#", part.span) : { ...part, index: blank(name.index), label: blank(name.label) };
    }),
  );
  const ket = variableTerm(scope.view.unknownKet!(blanked.map(toLatex).join()));
  return makeTerm({ op: "applied", text: "" }, [ket, ...values], ket.shape);
}

/** |j, m⟩, where a spin is the only system. */
function spinKet({ labels, index }: TreeOf<"ket" | "bra">, scope: Scope): Term | undefined {
  const [spin, other] = scope.facts.declared.filter(({ variable }) => variable.kind === "spin" || hasLevels(variable));
  if (spin?.variable.kind !== "spin" || other || labels.length !== 2 || index.text) return undefined;
  const args = labels.map((label) => requireScalar(termOf(label, scope), "ket-label"));
  return makeTerm({ op: "spin-ket", variable: spin.variable }, args, { rows: [spin.variable.factor], columns: [] });
}

/** |±⟩ of a qubit, the eigenstates of σₓ. */
function signedKet(tree: TreeOf<"ket" | "bra">, scope: Scope): Term | undefined {
  const isDeclared = scope.facts.declared.some(({ variable }) => variable.kind === "qubit" && !variable.inferred);
  if (tree.labels.length > 1 || !isPlain(tree.labels[0], "+", "-") || !isDeclared) return undefined;
  const [upper, lower] = [..."eg"].map((letter) =>
    systemKet({ ...tree, labels: [symbolTree(letter, tree.span)] }, scope),
  );
  const norm = power(number(2), -1, 2);
  if (isPlain(tree.labels[0], "+")) return product(norm, sum(upper!, lower!));
  return either("minus-ket", product(norm, difference(upper!, lower!)), () =>
    product(norm, difference(lower!, upper!)),
  );
}

/** In |e, n⟩ the e belongs to the qubit, in whichever order the systems were declared. */
function inOrderOf(systems: readonly Variable[], labels: readonly Tree[]): readonly Tree[] {
  const [named, others] = [true, false].map((wanted) =>
    labels.filter((label) => isPlain(label, ...Object.keys(qubitLevels)) === wanted),
  );
  const fits =
    labels.length === systems.length && named!.length === systems.filter(({ kind }) => kind === "qubit").length;
  return fits ? systems.map(({ kind }) => (kind === "qubit" ? named : others)!.shift()!) : labels;
}

/** |01⟩ and |eg⟩: one character for each system, or for each copy of the one qubit or basis. */
function runTogether(tree: TreeOf<"ket" | "bra">, scope: Scope): Term | undefined {
  const [label, other] = tree.labels as [Tree, Tree?];
  const characters = factorsOf(label).flatMap((part): Tree[] =>
    part.kind === "number" ? [...part.digits].map((digits) => ({ ...part, digits })) : [part],
  );
  const isLevel = (own: Tree): boolean =>
    (own.kind === "number" && own.digits !== ".") ||
    isPlain(own, ...Object.keys(qubitLevels)) ||
    scope.facts.bases.some(({ labels }) => labels?.includes(toLatex(own)));
  if (other || characters.length < 2 || !characters.every(isLevel)) return undefined;
  const systems = scope.facts.declared.filter(({ variable }) => hasLevels(variable) && !variable.inferred);
  const isNumber = label.kind === "number" && !label.digits.startsWith("0");
  const hasOscillator = scope.facts.declared.some(({ variable }) => variable.kind === "boson");
  if (systems.length === characters.length && !tree.index.text) {
    const ketOf = (own: Variable[], labels: Tree[]): Term => basisKet(own, labels, scope, false);
    const apart = new Set(systems.map(({ variable }) => variable.factor)).size > 1;
    const usual = apart
      ? product(...systems.map(({ variable }, at) => ketOf([variable], [characters[at]!])))
      : systemKet({ ...tree, labels: characters }, scope);
    return isNumber ? either("digit-for-each-system", usual, () => systemKet(tree, scope)) : usual;
  }
  const count = systems.length + scope.facts.bases.filter(({ system }) => system.kind !== "qubit").length;
  if (count === 1 && !hasOscillator && !tree.index.text)
    return tensorProduct(
      characters.map((own) => ketTerm({ ...tree, labels: [own] }, scope)),
      scope,
    );
  if (label.kind === "number" && !isNumber && count > 0)
    throw problem("ket-labels", { ket: toLatex({ ...tree, kind: "ket" }), systems: systems.length });
  return undefined;
}

/** The ket that a ket or a bra is labelled by. */
export function ketTerm(tree: TreeOf<"ket" | "bra">, scope: Scope): Term {
  const [first] = tree.labels;
  const factor = tree.index.text ? findFactor(tree.index, scope) : undefined;
  const named = (tree.labels.length === 1 ? labelledKet(first!, factor, scope) : undefined) ?? namedKet(tree, scope);
  if (named) return named;
  const joint = spinKet(tree, scope) ?? signedKet(tree, scope) ?? runTogether(tree, scope);
  if (joint) return joint;
  const { name } = ketName(tree) ?? {};
  if (
    name &&
    hasLetter(name, ...USUAL_KETS) &&
    !scope.isBound(name) &&
    !tree.index.text &&
    !lookUp(name, scope.viewed({ hideInferred: true }))
  ) {
    const running = runningLetters(name, scope);
    throw problem("ket-undeclared", { name }).lacking({ name: withIndices(name, scope), ket: true, running });
  }
  const guessing =
    scope.view.unknownKet && !scope.facts.declared.some(({ variable }) => hasLevels(variable) && !variable.inferred);
  if (!guessing) return systemKet(tree, scope);
  // An inferred mode has its Fock states where the formula names it, and its coherent states.
  const modes = scope.facts.declared.filter(({ variable }) => hasLevels(variable));
  const [mode, other] = modes;
  const coherent = treesIn(first!).some((part) => isPlain(part, "\\alpha", "\\beta"));
  const isCount = symbolsIn(first!).every((part) => isPlain(part, "n", "m")) && !/^0\d/.test(toLatex(first!));
  const fock = mode && isCount && (scope.view.open || scope.mentioned.has(mode.name));
  if (
    scope.view.open &&
    other &&
    tree.labels.length === modes.length &&
    tree.labels.every(({ kind }) => kind === "number")
  )
    return systemKet(tree, scope);
  return mode && !other && tree.labels.length === 1 && !tree.index.text && (coherent || fock)
    ? systemKet(tree, scope)
    : unknownKet(tree, scope);
}

function systemKet(tree: TreeOf<"ket" | "bra">, scope: Scope): Term {
  const [first] = tree.labels;
  const entry = first!.kind === "symbol" && tree.labels.length === 1 ? lookUp(first!, scope) : undefined;
  const measured = entry?.kind === "symbol" ? entry.variable.quadrature?.system : undefined;
  const systems = measured ? [measured] : systemsOf(tree, scope);
  const labels = inOrderOf(systems, tree.labels);
  return either("level-one-is-upper", basisKet(systems, labels, scope, false), () =>
    basisKet(systems, labels, scope, true),
  );
}
