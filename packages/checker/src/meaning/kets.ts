// What the label of a ket refers to.
import { latexToUnicode, nameToLatex, toLatex, type Name, type Tree, type TreeOf } from "@qderive/syntax/internal";
import { either, integerOf, requireScalar } from "./build.js";
import { advance, atTime, isNextTime } from "./calculus.js";
import { termOf } from "./elaborate.js";
import { entryMeaning, isNamed, lookUp, withTime } from "./names.js";
import { isTerm, withoutHat, type Scope } from "./scope.js";
import { findFactor } from "./tensor.js";
import { makeTerm, MeaningError, type StateLabel, type Term, type Variable } from "./term.js";

const highestLevel = 200;
const qubitLevels: Readonly<Record<string, number>> = { e: 1, "\\uparrow": 1, g: 0, "\\downarrow": 0 };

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
  const { labels, index } = tree;
  const all = scope.facts.declared.filter(({ variable }) => variable.kind === "boson" || variable.kind === "qubit");
  const spelled = ({ name }: (typeof all)[number]): string => nameToLatex(withoutHat(name));
  const direct = all.find((system) => spelled(system) === index);
  if (direct && labels.length === 1) return [direct.variable];
  const wanted =
    labels.length > 1
      ? all
      : all.filter(({ variable }) => (variable.kind === "qubit") === isNamed(labels[0], ...Object.keys(qubitLevels)));
  const fitting = wanted.length > 0 ? wanted : all;
  const factor = index === "" || index === "t" ? undefined : findFactor(index, scope);
  if (factor === undefined && index !== "" && index !== "t")
    throw new MeaningError(`the subscript ${index} of a ket names no system and no tensor factor`);
  const isMentioned = (system: (typeof all)[number]): boolean =>
    [...scope.mentioned].some(
      (word) => word === spelled(system) || (system.variable.kind === "qubit" && word.startsWith(system.name.stem)),
    );
  const mentioned = fitting.filter(isMentioned);
  const home = factor ?? (mentioned.at(-1) ?? fitting.at(-1))?.variable.factor;
  const [here, named] = [fitting, mentioned].map((systems) =>
    systems.map(({ variable }) => variable).filter((variable) => variable.factor === home),
  );
  if (here!.length === labels.length) return here!;
  const vacuum = labels.length === 1 && labels[0]!.kind === "number" && labels[0]!.digits === "0";
  if (named!.length === labels.length || (vacuum && named!.length > 0)) return named!;
  if (labels.length === 1 && here!.length > 0 && named!.length === 0) return here!.slice(-1);
  const text = latexToUnicode(toLatex({ ...tree, kind: "ket" }));
  throw new MeaningError(
    here!.length === 0
      ? `${text} is not declared; declare it with \`ket ${toLatex(labels[0]!)}\`, or declare the \`boson\` that it is a state of`
      : `${text} needs one label for each of the ${here!.length} systems`,
  );
}

function basisKet(systems: readonly Variable[], labels: readonly Tree[], scope: Scope, flipQubits: boolean): Term {
  const args: Term[] = [];
  const states = systems.map((system, at): StateLabel => {
    const label = labels[at] ?? labels[0]!;
    if (system.kind === "qubit" && label.kind === "symbol" && isNamed(label, ...Object.keys(qubitLevels)))
      return { system, level: qubitLevels[label.stem]! };
    const value = requireScalar(termOf(label, scope), "the label of a ket");
    const level = integerOf(value);
    if (level !== undefined && level >= 0 && level <= (system.kind === "qubit" ? 1 : highestLevel))
      return { system, level: system.kind === "qubit" && flipQubits ? 1 - level : level };
    if (system.kind === "boson" && value.op === "variable" && value.variable.quadrature)
      return { system, position: args.push(value) - 1, phase: args.push(value.variable.quadrature.phase) - 1 };
    if (system.kind === "boson" && [...value.free].some(({ kind }) => kind === "complex"))
      return { system, amplitude: args.push(value) - 1 };
    throw new MeaningError(
      "the label of a ket must be a declared ket, a level, a complex amplitude, or a symbol declared with `quadrature`",
      label.span,
    );
  });
  return makeTerm({ op: "basis", labels: states }, args, { rows: [systems[0]!.factor], columns: [] });
}

/** The ket that a ket or a bra is labelled by. */
export function ketTerm(tree: TreeOf<"ket" | "bra">, scope: Scope): Term {
  const named = namedKet(tree, scope);
  if (named) return named;
  const [first] = tree.labels;
  const entry = first!.kind === "symbol" && tree.labels.length === 1 ? lookUp(first!, scope) : undefined;
  const measured = entry?.kind === "symbol" ? entry.variable.quadrature?.system : undefined;
  const systems = measured ? [measured] : systemsOf(tree, scope);
  return either("a qubit's level 1 has σz = +1", basisKet(systems, tree.labels, scope, false), () =>
    basisKet(systems, tree.labels, scope, true),
  );
}
