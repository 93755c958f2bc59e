// Declarations.
import { nameToLatex, toLatex, type Directive, type Name, type Tree } from "@qderive/syntax/internal";
import { number, operatorShape, requireScalar, variableTerm } from "../meaning/build.js";
import { termOf } from "../meaning/elaborate.js";
import { familyOf } from "../meaning/families.js";
import { KET, ketName } from "../meaning/kets.js";
import { componentTerm, lookUp, show } from "../meaning/names.js";
import type { Scope } from "../meaning/scope.js";
import { parameterName, replaceable } from "../meaning/templates.js";
import {
  CONTINUUM,
  holdsIncrement,
  MAIN,
  makeTerm,
  MeaningError,
  newFamily,
  newVariable,
  REAL,
  type Family,
  type Term,
  type Variable,
  type VariableKind,
} from "../meaning/term.js";

type Declaration = Directive & { kind: "declare" };

function nameOf(tree: Tree, kind: string): Name {
  const increment = kind === "wiener" || kind === "poisson";
  // ρ(t) declares ρ.
  const bare =
    tree.kind === "product" && tree.factors.length === 2 && tree.factors[1]!.kind === "group" ? tree.factors[0]! : tree;
  const name =
    bare.kind === "ket" && kind === "ket"
      ? ketName(bare)?.name
      : increment || bare.kind === "symbol"
        ? parameterName(bare)
        : undefined;
  if (name?.stem === "dt") throw new MeaningError("dt is the time step, and cannot be declared", tree.span);
  if (name) return { stem: name.stem, index: name.index, label: name.label };
  throw new MeaningError(`${kind} takes single names, parted by commas`, tree.span);
}

/** Declaring a name again as the same thing changes nothing, so earlier definitions and premises still refer to it. */
function variableFor(name: Name, kind: VariableKind, details: Partial<Variable>, scope: Scope): Variable {
  const latex = nameToLatex(name);
  const namesakes = scope.facts.declared
    .filter((other) => nameToLatex(other.name) === latex)
    .map(({ variable }) => variable);
  const same = namesakes.find(
    (other) =>
      other.kind === kind &&
      other.factor === (details.factor ?? MAIN) &&
      other.momentum === details.momentum &&
      (!scope.view.inferring?.family || other.family) &&
      !other.quadrature &&
      !details.quadrature,
  );
  const inferred = scope.view.inferring;
  if (same && !inferred) delete same.inferred;
  if (same) return same;
  if (latex === "t" && kind === "real") return Object.assign(scope.facts.time, { inferred });
  // The algebra tells symbols apart by name and kind.
  const twins = new Set(
    namesakes.filter((other) => other.kind === kind || Boolean(other.quadrature) !== Boolean(details.quadrature)),
  ).size;
  return newVariable(twins ? `{${latex}}${"'".repeat(twins)}` : latex, kind, {
    ...details,
    inferred,
    family: familyFor(name, scope),
  });
}

/** After `boson a_j, a_k` the two are modes of their own, and no family. */
function familyFor(name: Name, scope: Scope): Family | undefined {
  const family = scope.view.inferring && !scope.view.inferring.family ? undefined : familyOf(name);
  const taken = family && scope.viewed({ hideInferred: true }).find(family.key);
  const renewed = taken?.kind === "symbol" && nameToLatex(taken.variable.family!.name) === nameToLatex(name);
  return family && (!taken || renewed || !family.open) ? newFamily(family) : undefined;
}

function add(name: Name, variable: Variable, scope: Scope, term?: Term): Scope {
  const declared = [
    ...scope.facts.declared.filter(
      (other) => other.variable !== variable || nameToLatex(other.name) !== nameToLatex(name),
    ),
    { name, variable },
  ];
  const entry = { kind: "symbol", variable, term } as const;
  // An inferred |φ⟩ says nothing of a phase φ.
  const suffixes = variable.kind !== "ket" ? [""] : variable.inferred ? [KET] : [KET, ""];
  const key = variable.family && familyOf(name)?.key;
  return [name, ...(key ? [key] : [])]
    .reduce((inner, own) => suffixes.reduce((next, suffix) => next.define(own, entry, suffix), inner), scope)
    .withFacts({ declared });
}

function declareCanonical({ names, clauses, factor, span }: Declaration, given: Scope): Scope {
  if (names.length % 2) throw new MeaningError("canonical takes pairs of names, as in `canonical x, p`", span);
  let scope = given;
  if (clauses.with?.kind === "symbol" && !lookUp(clauses.with, scope))
    scope = add(clauses.with, variableFor(clauses.with, "positive", {}, scope), scope);
  const hbar = clauses.with ? [requireScalar(termOf(clauses.with, scope), "the constant after `with`")] : [];
  for (let at = 0; at < names.length; at += 2) {
    const [x, p] = [nameOf(names[at]!, "canonical"), nameOf(names[at + 1]!, "canonical")];
    const variable = newVariable(nameToLatex(x), "canonical", {
      factor: factor ?? MAIN,
      momentum: nameToLatex(p),
      inferred: scope.view.inferring,
      family: familyFor(x, scope),
    });
    const earlier = scope.exact(x);
    const kept =
      earlier?.kind === "symbol" &&
      earlier.variable.momentum === variable.momentum &&
      earlier.variable.factor === variable.factor &&
      earlier.term?.args[0] === hbar[0]
        ? earlier.variable
        : variable;
    scope = add(p, kept, add(x, kept, scope, componentTerm(kept, "x", ...hbar)), componentTerm(kept, "y", ...hbar));
  }
  return scope;
}

/** Labels such as 0, 1, 2 or e, g make a finite basis. One index letter leaves its size open. */
function declareBasis({ names, clauses, factor = MAIN, span }: Declaration, scope: Scope): Scope {
  const labels = names.map(toLatex);
  if (new Set(labels).size < labels.length) throw new MeaningError("a basis has a label twice", span);
  if (labels.length === 1 && !/^[i-n]$/.test(labels[0]!))
    throw new MeaningError("a basis needs its labels, as in `basis 0, 1`, or one index, as in `basis k`", span);
  const entry = clauses.of?.kind === "symbol" ? lookUp(clauses.of, scope) : undefined;
  const qubit = entry?.kind === "symbol" && entry.variable.kind === "qubit" ? entry.variable : undefined;
  if (clauses.of && (!qubit || labels.length !== 2))
    throw new MeaningError("`of` gives the two levels of a declared qubit their labels, the upper one first", span);
  const system = qubit ?? newVariable(`\\mathrm{basis}${"'".repeat(scope.facts.bases.length)}`, "boson", { factor });
  return scope.withFacts({ bases: [...scope.facts.bases, { system, labels: labels.length > 1 ? labels : undefined }] });
}

function finiteScalar(tree: Tree, role: string, scope: Scope): Term {
  const value = requireScalar(termOf(tree, scope), role);
  if (holdsIncrement(value)) throw new MeaningError(`${role} must hold no increment`, tree.span);
  return value;
}

function declareOne(tree: Tree, { declares, clauses, factor, span }: Declaration, scope: Scope): Scope {
  const name = nameOf(tree, declares);
  if (declares === "random" || declares === "small") {
    const known = replaceable(name, scope);
    if (!known && declares === "random")
      throw Object.assign(new MeaningError(`${show(name)} must be declared before it is called random`, tree.span), {
        missing: { name },
      });
    const variable = known?.op === "variable" ? known.variable : variableFor(name, "real", {}, scope);
    return (known?.op === "variable" ? scope : add(name, variable, scope)).withFacts({
      [declares]: [...scope.facts[declares], variable],
    });
  }
  if (declares === "field") {
    const moments = [clauses.number, clauses.squeezing, clauses.amplitude, clauses.centre].map((value) =>
      value ? finiteScalar(value, "a moment of a field", scope) : number(0),
    );
    const variable = newVariable(name.stem, "field", { factor: CONTINUUM });
    const term = makeTerm({ op: "field", variable }, [number(0), ...moments], operatorShape(CONTINUUM));
    return scope.define({ ...name, index: "#" }, { kind: "symbol", variable, term });
  }
  if (declares === "quadrature") {
    const system = clauses.of && termOf(clauses.of, scope);
    if (system?.op !== "variable" || system.variable.kind !== "boson")
      throw new MeaningError("a quadrature needs its boson, as in `quadrature x of a phase \\theta`", span);
    const phase = clauses.phase ? finiteScalar(clauses.phase, "the phase", scope) : number(0);
    return add(name, variableFor(name, "real", { quadrature: { system: system.variable, phase } }, scope), scope);
  }
  const variable = variableFor(
    name,
    declares as VariableKind,
    {
      factor:
        /^(matrix|symmetric|vector)$/.test(declares) || (declares === "wiener" && name.stem.includes("\\mathbf"))
          ? REAL
          : (factor ?? MAIN),
    },
    scope,
  );
  if (declares !== "poisson") return add(name, variable, scope);
  if (!clauses.rate)
    throw new MeaningError("a Poisson increment needs its rate, as in `poisson dN rate \\lambda`", span);
  const rates = new Map([...scope.facts.rates, [variable, finiteScalar(clauses.rate, "the rate", scope)]]);
  return add(name, variable, scope, variableTerm(variable)).withFacts({ rates });
}

/** Declares the names one by one, and reports each scope on the way, since an error may come half way through. */
export function declare(directive: Declaration, scope: Scope, update: (next: Scope) => void): void {
  if (directive.declares === "canonical") return update(declareCanonical(directive, scope));
  if (directive.declares === "basis") return update(declareBasis(directive, scope));
  for (const name of directive.names) update((scope = declareOne(name, directive, scope)));
}
