// Calls of definitions that have parameters.
import type { Name, Tree } from "@qderive/syntax/internal";
import { MeaningError, problem } from "../problem.js";
import { isTerm, type Meaning, type Scope, type Template } from "../scope.js";
import { variableTerm } from "../terms/build.js";
import { isScalar, sameShape } from "../terms/shape.js";
import type { SymbolTerm, Term } from "../terms/term.js";
import { substitute } from "../terms/traverse.js";
import { hasComponents, newVariable, type Variable } from "../terms/variable.js";
import { meaningOf } from "./elaborate.js";
import { differentialName, entryMeaning, lookUp, timeVariable, withTime } from "./names.js";
import { movesInTime, requireFreeToVary, stamped } from "./time.js";

/** The name that a parameter such as x, dy or |ψ⟩ binds. */
export function parameterName(tree: Tree): Name | undefined {
  if (tree.kind === "differential")
    return tree.operand?.kind === "symbol" && tree.order === 1 ? differentialName(tree.operand) : undefined;
  return tree.kind === "symbol" ? tree : undefined;
}

/** The symbol that a name stands for, where it can be substituted for. */
export function replaceable(name: Name, scope: Scope): SymbolTerm | undefined {
  const entry = lookUp(name, withTime(scope));
  if (
    !entry ||
    entry.kind === "template" ||
    entry.kind === "broken" ||
    (entry.kind === "symbol" && hasComponents(entry.variable))
  )
    return undefined;
  const meaning = entryMeaning(entry, name);
  return isTerm(meaning) && (meaning.op === "variable" || meaning.op === "named") ? meaning : undefined;
}

/** With another value for t, what moves is taken at that time. */
function withValuesIn(term: Term, values: ReadonlyMap<Variable, Term>, scope: Scope): Term {
  const now = timeVariable(scope);
  const varied = [...values].filter(([variable, value]) => value !== variableTerm(variable));
  for (const [variable] of varied) requireFreeToVary(variable, term, scope);
  const moves = (variable: Variable): boolean => movesInTime(variable, scope) && !values.has(variable);
  return substitute(varied.some(([own]) => own === now) ? stamped(term, variableTerm(now), moves) : term, values);
}

export function substituteIn(meaning: Meaning, values: ReadonlyMap<Variable, Term>, scope: Scope): Meaning {
  if (isTerm(meaning)) return withValuesIn(meaning, values, scope);
  if (values.size === 0) return meaning;
  return {
    ...meaning,
    apply(operand) {
      // The operand is kept out of the substitution.
      const stand = standIn(operand);
      return substitute(meaning.apply(stand), new Map([...values, [stand.variable, operand]]));
    },
  };
}

/** A fresh symbol with the shape of a term. */
export function standIn(like: Term): SymbolTerm {
  const variable = newVariable("\\bullet", "alias");
  return variableTerm(variable, like.shape);
}

/**
 * A parameter that is a symbol of the document is substituted for, which also reaches it inside earlier definitions.
 * Any other is bound by name.
 */
function instantiate({ body, scope }: Template, parameters: readonly Tree[], args: readonly Term[]): Meaning {
  const names = parameters.map((parameter) => parameterName(parameter)!);
  const known = names.map((name, at) => {
    const symbol = replaceable(name, scope);
    return symbol && (sameShape(symbol.shape, args[at]!.shape) || isScalar(args[at]!.shape))
      ? symbol.variable
      : undefined;
  });
  const bindAll = (chosen: (at: number) => boolean): Scope =>
    names.reduce((inner, name, at) => (chosen(at) ? inner.bind(name, args[at]!) : inner), scope);
  const values = new Map(known.flatMap((variable, at) => (variable ? [[variable, args[at]!] as const] : [])));
  const captured = args.some((arg, at) => !known[at] && [...values.keys()].some((variable) => arg.free.has(variable)));
  if (values.size > 0 && !captured) {
    try {
      const open = bindAll((at) => !known[at]);
      return substituteIn(meaningOf(body, values.has(scope.facts.time) ? withTime(open) : open), values, scope);
    } catch (error) {
      // A body such as Aⁿ has a meaning only once n is a number.
      if (!(error instanceof MeaningError)) throw error;
    }
  }
  return meaningOf(
    body,
    bindAll(() => true),
  );
}

export function call(template: Template, args: readonly Term[], name: Name): Meaning {
  const { parameters, operand } = template;
  if (args.length !== parameters.length)
    throw problem("argument-count", { name, wanted: parameters.length, given: args.length });
  if (!operand) return instantiate(template, parameters, args);
  const sample = replaceable(parameterName(operand)!, template.scope) ?? args.find(({ shape }) => !isScalar(shape));
  return {
    sample,
    apply(value) {
      const result = instantiate(template, [...parameters, operand], [...args, value]);
      if (!isTerm(result)) throw problem("operand-left-over", { name });
      return result;
    },
  };
}

/** A defined name without its arguments stands for its value at the symbols that its parameters name. */
export function bareTemplate(template: Template, name: Name): Meaning {
  const args = template.parameters.map((parameter) => replaceable(parameterName(parameter)!, template.scope));
  if (!args.every((arg) => arg !== undefined)) throw problem("arguments-missing", { name });
  return call(template, args, name);
}
