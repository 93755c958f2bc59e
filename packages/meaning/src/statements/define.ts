// Definitions and dynamics: what the left side of := names, and what it is bound to.
import {
  childrenOf,
  formulaOf,
  hasLetterIn,
  isAtom,
  isPlain,
  nameToLatex,
  symbolTree,
  withAccent,
  withoutAccent,
  type Name,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { withConditionsAsArguments } from "../elaborate/arguments.js";
import { meaningOf, termOf } from "../elaborate/elaborate.js";
import { familyOf } from "../elaborate/families.js";
import { KET, ketName } from "../elaborate/kets.js";
import { ANY_ARGUMENT, findMeaning, isStepName, lookUp, withTime } from "../elaborate/names.js";
import { builtInMap, isPlainConstant, literalSuffix } from "../elaborate/products.js";
import { mentions } from "../elaborate/sums.js";
import { call, parameterName, replaceable } from "../elaborate/templates.js";
import { isNextTime, isStep } from "../elaborate/time.js";
import { MeaningError } from "../problem.js";
import { isTerm, withoutHat, type Entry, type Meaning, type Scope, type Template } from "../scope.js";
import { difference, dt, product, quotient, variableTerm, wrap } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { makeTerm, type SymbolTerm, type Term } from "../terms/term.js";
import { rewrite } from "../terms/traverse.js";
import { hasComponents, isNoise, isOfSort, newVariable } from "../terms/variable.js";

/** What a left side sets. */
export type Target =
  | { readonly sets: "value"; readonly name: Name; readonly suffix: string }
  | { readonly sets: "template"; readonly name: Name; readonly parameters: readonly Tree[]; readonly operand?: Tree }
  | {
      readonly sets: "change" | "rate" | "next";
      readonly symbol: SymbolTerm;
      readonly coefficient?: Tree;
    };

/** X or X(t). */
function untimed(tree: Tree): Tree {
  const [head, time, extra] = tree.kind === "product" ? tree.factors : [];
  return head && !extra && time?.kind === "group" && time.items.length === 1 && isPlain(time.items[0], "t")
    ? head
    : tree;
}

/** The declared symbol that a tree is, where it can have dynamics. */
function evolving(tree: Tree | undefined, scope: Scope): SymbolTerm | undefined {
  const entry =
    tree?.kind === "ket"
      ? ketName(tree) && lookUp(ketName(tree)!.name, scope, KET)
      : tree?.kind === "symbol"
        ? lookUp(tree, scope)
        : undefined;
  return entry?.kind === "symbol" &&
    !entry.term &&
    !entry.indices &&
    !hasComponents(entry.variable) &&
    !isNoise(entry.variable)
    ? variableTerm(entry.variable)
    : undefined;
}

/** The rate of a symbol with iħ or i before it, as in Schrödinger's equation. */
function scaledTarget(left: Tree, scope: Scope): Target | undefined {
  const factors = left.kind === "product" ? left.factors : [];
  const count = isPlainConstant(factors[0], "i") ? 1 + Number(isPlain(factors[1], "\\hbar")) : 0;
  if (count === 0 || count === factors.length) return undefined;
  const [coefficient, rest] = [factors.slice(0, count), factors.slice(count)].map((own): Tree =>
    own.length > 1 ? { kind: "product", factors: own, span: left.span } : own[0]!,
  );
  const target = dynamicsTarget(untimed(rest!), scope);
  return target && "symbol" in target ? { ...target, coefficient } : undefined;
}

function dynamicsTarget(left: Tree, scope: Scope): Target | undefined {
  const [top, bottom] =
    left.kind === "fraction"
      ? [untimed(left.numerator), left.denominator]
      : left.kind === "binary" && left.connective === "/"
        ? [untimed(left.left), left.right]
        : [];
  const isTimeStep = (tree?: Tree): boolean => tree?.kind === "differential" && isPlain(tree.operand, "t");
  const [head, operand, ...rest] = left.kind === "product" ? left.factors : [];
  const prefix =
    (head?.kind === "fraction" &&
      head.numerator.kind === "differential" &&
      !head.numerator.operand &&
      isStep(head.denominator)) ||
    (head?.kind === "differential" && isAtom(head.index, "t"));
  const dotted = left.kind === "symbol" && left.accents.includes("dot") && !lookUp(left, scope);
  const rated =
    top?.kind === "differential" && top.order === 1 && isTimeStep(bottom)
      ? top.operand
      : prefix
        ? rest.length
          ? untimed({ ...left, kind: "product", factors: [operand!, ...rest] })
          : operand
        : dotted
          ? withoutAccent(left, "dot")
          : undefined;
  const symbol = evolving(
    rated ?? (left.kind === "differential" && left.order === 1 ? left.operand : undefined),
    scope,
  );
  return symbol && { sets: rated ? "rate" : "change", symbol };
}

/** Whether it is set in a font that maps are written in. */
export function isMapName({ font, accents, bold }: Name): boolean {
  return (font === "calligraphic" || font === "script" || font === "blackboard") && accents.length === 0 && !bold;
}

export function targetOf(written: Tree, scope: Scope): Target | undefined {
  const left = untimed(written);
  const named = left.kind === "differential" ? parameterName(left) : undefined;
  const dynamics =
    named && lookUp(named, scope) ? undefined : (dynamicsTarget(left, scope) ?? scaledTarget(written, scope));
  if (dynamics) return dynamics;
  if (named) return isStepName(named) ? undefined : { sets: "value", name: named, suffix: "" };
  if (written.kind === "symbol") return { sets: "value", name: written, suffix: "" };
  if (written.kind === "ket") {
    const { name, time } = ketName(written) ?? {};
    const symbol = time && isNextTime(time) ? evolving(written, scope) : undefined;
    return symbol
      ? { sets: "next", symbol }
      : name && { sets: "value", name, suffix: time && isNextTime(time) ? `${KET}(t+dt)` : KET };
  }
  const [name, ...others] = written.kind === "product" ? withConditionsAsArguments(written.factors) : [];
  if (name?.kind !== "symbol") return undefined;
  const group =
    others[0]?.kind === "group" && others[0].open !== "\\{" ? (others.shift() as TreeOf<"group">) : undefined;
  const parameters = [...(group?.items ?? [])];
  if (group && !parameters.every((item) => parameterName(item) && !isStep(item))) {
    const symbol = parameters.length === 1 && isNextTime(parameters[0]!) ? evolving(name, scope) : undefined;
    const timed = parameters.every(
      (item) => item.kind === "number" || item.kind === "symbol" || isStep(item) || isNextTime(item),
    );
    return symbol
      ? { sets: "next", symbol }
      : others.length === 0 && timed && group.open === "("
        ? { sets: "value", name, suffix: literalSuffix(group) }
        : undefined;
  }
  const script = isMapName(name);
  const last =
    others.length > 0
      ? untimed(others.length > 1 ? { ...written, kind: "product", factors: others } : others[0]!)
      : undefined;
  const bare = last?.kind === "group" && last.items.length === 1 ? last.items[0]! : last;
  if (bare && (bare.kind !== "symbol" || !(script || group?.open === "["))) return undefined;
  // 𝓛(ρ) is the superoperator 𝓛 on ρ.
  const lone =
    !bare &&
    script &&
    parameters.length === 1 &&
    !isScalar(replaceable(parameterName(parameters[0]!)!, scope)?.shape ?? { rows: [], columns: [] });
  return { sets: "template", name, parameters: lone ? [] : parameters, operand: lone ? parameters[0] : bare };
}

/** Whether nothing has given the target a meaning yet, so that = defines it. */
export function isNew(target: Target, scope: Scope): boolean {
  if ("symbol" in target) return !scope.facts.changes.has(target.symbol.variable);
  const { name } = target;
  if (hasLetterIn(name, "upright", "binom", "cov", "Cov", "var", "Var", "normalorder")) return false;
  if (target.sets === "value" && target.suffix)
    return (
      !lookUp(name, scope, target.suffix) &&
      (!lookUp(name, scope) ||
        (!target.suffix.startsWith(KET) &&
          ![...(replaceable(name, scope)?.free ?? [])].length &&
          scope.facts.changes.size === 0))
    );
  const unprimed = name.primes > 0 && target.sets === "template" ? lookUp({ ...name, primes: 0 }, scope) : undefined;
  if (unprimed?.kind === "template" && !unprimed.origins) return false;
  if (unprimed?.kind === "symbol" && scope.facts.functions.includes(unprimed.variable)) return false;
  if (lookUp(name, scope) || (builtInMap(name) && target.sets === "template")) return false;
  try {
    return (
      findMeaning(name, scope) === undefined && !(name.differential && lookUp({ ...name, differential: false }, scope))
    );
  } catch (error) {
    if (error instanceof MeaningError) return error.missing !== undefined;
    throw error;
  }
}

/** A remainder inside a definition limits how far the defined quantity is known. */
function inherit(term: Term): Term {
  return rewrite(term, (part) =>
    part.op === "remainder"
      ? makeTerm({ op: "remainder", little: part.little, inherited: true }, part.args, part.shape)
      : undefined,
  );
}

/** Redefining c also redefines ĉ, unless the two were declared apart. */
function bind(name: Name, entry: Entry, suffix: string, scope: Scope): Scope {
  const plain = withoutHat(name);
  const other = plain === name ? withAccent(name, "hat") : plain;
  const twin = scope.exact(other, suffix);
  const apart =
    twin?.kind === "symbol" &&
    (isOfSort(twin.variable.kind, "scalar") ? plain !== name : scope.exact(name, suffix) !== undefined);
  return (twin && !apart ? scope.define(other, entry, suffix) : scope).define(name, entry, suffix);
}

/** Makes sure that a template can be read for some kind of argument. */
function validate(template: Template, name: Name): void {
  const all = [...template.parameters, ...(template.operand ? [template.operand] : [])];
  const tryWith = (stand: (parameter: Tree) => Term): void => {
    const args = all.map((parameter) => replaceable(parameterName(parameter)!, template.scope) ?? stand(parameter));
    const meaning = call(template, args.slice(0, template.parameters.length), name);
    if (template.operand && !isTerm(meaning)) meaning.apply(args.at(-1)!);
  };
  let first: unknown;
  for (const kind of ["operator", "complex", "number"] as const) {
    try {
      return tryWith((parameter) =>
        kind === "number" && parameter !== template.operand
          ? termOf({ kind: "number", digits: "1", span: parameter.span }, template.scope)
          : variableTerm(
              newVariable("\\bullet", parameter === template.operand || kind === "operator" ? "operator" : "complex"),
            ),
      );
    } catch (error) {
      if (!(error instanceof MeaningError)) throw error;
      first ??= error;
    }
  }
  throw first;
}

function holdsBullet(tree: Tree): boolean {
  return isPlain(tree, "\\bullet") || childrenOf(tree).some(holdsBullet);
}

function defineValue(name: Name, suffix: string, body: Tree, scope: Scope): Scope {
  if (holdsBullet(body))
    return defineTemplate(
      name,
      {
        kind: "template",
        parameters: [],
        operand: symbolTree("\\bullet", body.span),
        body,
        scope,
      },
      scope,
    );
  const family = suffix ? undefined : familyOf(name);
  if (family?.open && family.letters.every((letter) => mentions(letter, body))) {
    const { key, letters } = family;
    const template = { kind: "template", parameters: [], letters, body, scope } as const;
    const meaning = meaningOf(body, scope);
    return bind(name, { kind: "value", meaning }, "", scope).define(key, template);
  }
  const index = name.index.text && !suffix ? formulaOf(name.index) : undefined;
  const meaning: Meaning = meaningOf(body, index && isPlain(index, "t") ? withTime(scope) : scope);
  const named =
    isTerm(meaning) && isScalar(meaning.shape) && !suffix
      ? wrap({ op: "named", variable: newVariable(nameToLatex(name), "alias") }, meaning)
      : meaning;
  const defined = bind(name, { kind: "value", meaning: isTerm(named) ? inherit(named) : named }, suffix, scope);
  // A subscript that is a scalar of the right side is a parameter too, as the t of ℰ_t := e^{t𝓛}.
  const parameter = index && parameterName(index) && replaceable(parameterName(index)!, scope);
  const parametrised =
    parameter &&
    isScalar(parameter.shape) &&
    (isTerm(meaning) ? meaning.free.has(parameter.variable) : mentions(name.index.text, body));
  return parametrised
    ? defined.define({ ...name, index: ANY_ARGUMENT }, { kind: "template", parameters: [index], body, scope })
    : defined;
}

function defineTemplate(name: Name, template: Template, scope: Scope): Scope {
  validate(template, name);
  return bind(name, template, "", scope);
}

export function define(target: Target, body: Tree, scope: Scope): Scope {
  if (target.sets === "value") return defineValue(target.name, target.suffix, body, scope);
  if (target.sets === "template")
    return defineTemplate(
      target.name,
      { kind: "template", parameters: target.parameters, operand: target.operand, body, scope },
      scope,
    );
  const { symbol, coefficient } = target;
  const written = inherit(termOf(body, scope));
  const value = coefficient ? quotient(written, termOf(coefficient, scope)) : written;
  const step = difference(value, symbol);
  const change = target.sets === "rate" ? product(value, dt()) : target.sets === "next" ? step : value;
  return scope.withFacts({
    changes: new Map([...scope.facts.changes, [symbol.variable, change]]),
    origins: new Map([...scope.facts.origins, [symbol.variable, scope.view.origins?.() ?? []]]),
  });
}

/** After a definition that failed, its name has no meaning, and its symbol moves in an unknown way. */
export function forget(target: Target, line: number, scope: Scope): Scope {
  if (!("symbol" in target))
    return bind(target.name, { kind: "broken", line }, target.sets === "value" ? target.suffix : "", scope);
  return scope.withFacts({
    changes: new Map([...scope.facts.changes].filter(([variable]) => variable !== target.symbol.variable)),
    moving: [...scope.facts.moving, target.symbol.variable],
  });
}
