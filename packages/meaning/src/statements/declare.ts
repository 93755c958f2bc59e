// Declarations.
import {
  isAtom,
  nameOf,
  nameToLatex,
  stemToLatex,
  toLatex,
  type Directive,
  type Name,
  type Tree,
} from "@qderive/syntax/internal";
import { termOf } from "../elaborate/elaborate.js";
import { familyOf, INDEX_LETTERS } from "../elaborate/families.js";
import { KET, ketName } from "../elaborate/kets.js";
import { ANY_ARGUMENT, componentTerm, isStepName, lookUp } from "../elaborate/names.js";
import { parameterName, replaceable } from "../elaborate/templates.js";
import { problem, type Role } from "../problem.js";
import type { Scope } from "../scope.js";
import { number, operatorShape, requireScalar, variableTerm } from "../terms/build.js";
import { holdsIncrement, makeTerm, type Term } from "../terms/term.js";
import {
  CONTINUUM,
  isNoise,
  MAIN,
  newFamily,
  newVariable,
  REAL,
  traitsOf,
  type Family,
  type Variable,
  type VariableKind,
} from "../terms/variable.js";

type Declaration = Directive & { kind: "declare" };

function declaredName(tree: Tree, kind: string): Name {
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
  if (name && isStepName(name)) throw problem("step-declared").at(tree.span);
  if (name) return nameOf(name);
  throw problem("not-a-name", { directive: kind }).at(tree.span);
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
    written: name,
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
  if (names.length % 2) throw problem("canonical-pairs").at(span);
  let scope = given;
  if (clauses.with?.kind === "symbol" && !lookUp(clauses.with, scope))
    scope = add(clauses.with, variableFor(clauses.with, "positive", {}, scope), scope);
  const hbar = clauses.with ? [requireScalar(termOf(clauses.with, scope), "commutator-constant")] : [];
  for (let at = 0; at < names.length; at += 2) {
    const [x, p] = [declaredName(names[at]!, "canonical"), declaredName(names[at + 1]!, "canonical")];
    const variable = newVariable(nameToLatex(x), "canonical", {
      written: x,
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
  if (new Set(labels).size < labels.length) throw problem("basis-label-twice").at(span);
  if (labels.length === 1 && !INDEX_LETTERS.includes(labels[0]!)) throw problem("basis-labels").at(span);
  const entry = clauses.of?.kind === "symbol" ? lookUp(clauses.of, scope) : undefined;
  const qubit = entry?.kind === "symbol" && entry.variable.kind === "qubit" ? entry.variable : undefined;
  if (clauses.of && (!qubit || labels.length !== 2)) throw problem("basis-of").at(span);
  const system = qubit ?? newVariable(`\\mathrm{basis}${"'".repeat(scope.facts.bases.length)}`, "boson", { factor });
  return scope.withFacts({ bases: [...scope.facts.bases, { system, labels: labels.length > 1 ? labels : undefined }] });
}

function finiteScalar(tree: Tree, role: Role, scope: Scope): Term {
  const value = requireScalar(termOf(tree, scope), role);
  if (holdsIncrement(value)) throw problem("holds-increment", { role }).at(tree.span);
  return value;
}

function declareOne(tree: Tree, { declares, clauses, factor, span }: Declaration, scope: Scope): Scope {
  const name = declaredName(tree, declares);
  if (declares === "random" || declares === "small" || declares === "function") {
    const list = declares === "function" ? "functions" : declares;
    const known = replaceable(name, scope);
    if (!known && declares === "random") throw problem("random-undeclared", { name }).at(tree.span).lacking({ name });
    const variable = known?.op === "variable" ? known.variable : variableFor(name, "real", {}, scope);
    return (known?.op === "variable" ? scope : add(name, variable, scope)).withFacts({
      [list]: [...scope.facts[list], variable],
    });
  }
  if (declares === "field") {
    const moments = [clauses.number, clauses.squeezing, clauses.amplitude, clauses.centre].map((value) =>
      value ? finiteScalar(value, "field-moment", scope) : number(0),
    );
    const variable = newVariable(stemToLatex(name), "field", { written: name, factor: CONTINUUM });
    const term = makeTerm({ op: "field", variable }, [number(0), ...moments], operatorShape(CONTINUUM));
    return scope.define({ ...name, index: ANY_ARGUMENT }, { kind: "symbol", variable, term });
  }
  if (declares === "quadrature") {
    const system = clauses.of && termOf(clauses.of, scope);
    if (system?.op !== "variable" || system.variable.kind !== "boson") throw problem("quadrature-boson").at(span);
    const phase = clauses.phase ? finiteScalar(clauses.phase, "phase", scope) : number(0);
    return add(name, variableFor(name, "real", { quadrature: { system: system.variable, phase } }, scope), scope);
  }
  const kind = declares as VariableKind;
  const classical = traitsOf({ kind }).classical || (kind === "wiener" && name.bold);
  const variable = variableFor(name, kind, { factor: classical ? REAL : (factor ?? MAIN) }, scope);
  // H(t) and Hₜ declare an H that depends on time.
  const isTimed = tree.kind === "product" || isAtom(name.index, "t");
  const moving = isTimed && !isNoise(variable) ? [...scope.facts.moving, variable] : scope.facts.moving;
  if (declares !== "poisson") return add(name, variable, scope).withFacts({ moving });
  if (!clauses.rate) throw problem("poisson-rate").at(span);
  const rates = new Map([...scope.facts.rates, [variable, finiteScalar(clauses.rate, "rate", scope)]]);
  return add(name, variable, scope, variableTerm(variable)).withFacts({ rates });
}

/** Declares the names one by one, and reports each scope on the way, since an error may come half way through. */
export function declare(directive: Declaration, scope: Scope, update: (next: Scope) => void): void {
  if (directive.declares === "canonical") return update(declareCanonical(directive, scope));
  if (directive.declares === "basis") return update(declareBasis(directive, scope));
  for (const name of directive.names) update((scope = declareOne(name, directive, scope)));
}
