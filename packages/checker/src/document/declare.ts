// Declarations.
import { nameToLatex, type Directive, type Name, type Tree } from "@qderive/syntax/internal";
import { number, operatorShape, requireScalar, variableTerm } from "../meaning/build.js";
import { termOf } from "../meaning/elaborate.js";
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
  newVariable,
  REAL,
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
      !other.quadrature &&
      !details.quadrature,
  );
  if (same) return same;
  if (latex === "t" && kind === "real") return scope.facts.time;
  // The algebra tells symbols apart by name and kind.
  const twins = new Set(
    namesakes.filter((other) => other.kind === kind || Boolean(other.quadrature) !== Boolean(details.quadrature)),
  ).size;
  return newVariable(twins ? `{${latex}}${"'".repeat(twins)}` : latex, kind, details);
}

function add(name: Name, variable: Variable, scope: Scope, term?: Term): Scope {
  const declared = [
    ...scope.facts.declared.filter(
      (other) => other.variable !== variable || nameToLatex(other.name) !== nameToLatex(name),
    ),
    { name, variable },
  ];
  const entry = { kind: "symbol", variable, term } as const;
  const withKet = variable.kind === "ket" ? scope.define(name, entry, KET) : scope;
  return withKet.define(name, entry).withFacts({ declared });
}

function declareCanonical({ names, clauses, factor, span }: Declaration, given: Scope): Scope {
  if (names.length % 2) throw new MeaningError("canonical takes pairs of names, as in `canonical x, p`", span);
  let scope = given;
  if (clauses.with?.kind === "symbol" && !lookUp(clauses.with, scope))
    scope = add(clauses.with, variableFor(clauses.with, "positive", {}, scope), scope);
  const hbar = clauses.with ? [requireScalar(termOf(clauses.with, scope), "the constant after `with`")] : [];
  for (let at = 0; at < names.length; at += 2) {
    const [x, p] = [nameOf(names[at]!, "canonical"), nameOf(names[at + 1]!, "canonical")];
    const variable = newVariable(nameToLatex(x), "canonical", { factor: factor ?? MAIN, momentum: nameToLatex(p) });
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
      throw new MeaningError(`${show(name)} must be declared before it is called random`, tree.span);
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
  for (const name of directive.names) update((scope = declareOne(name, directive, scope)));
}
