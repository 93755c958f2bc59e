// Whether a proof leans on a guess. The claim is put to the symbolic judge again, with each inferred symbol no more
// special than the document shows it to be: what may not commute is an operator, and what may not be real is complex.
import { judgeSymbolically } from "@qderive/judge";
import {
  adjoint,
  array,
  closeClaim,
  exp,
  ifMeaningful,
  isOfSort,
  isScalar,
  memoised,
  newVariable,
  partsOf,
  power,
  problem,
  product,
  reshaped,
  rewrite,
  sameShape,
  step as timeStep,
  sum,
  variableTerm,
  withArgs,
  type Claim,
  type Facts,
  type SymbolTerm,
  type Term,
  type Variable,
  type VariableKind,
} from "@qderive/meaning";
import { hasLetter, nameToLatex, type Name } from "@qderive/syntax/internal";
import { CONJUGATE_PAIRS } from "./letters.js";
import type { Survey } from "./survey.js";

function rebuilt(term: Term, args: readonly Term[]): Term {
  const [first] = args as [Term];
  if (term.op === "trace") return withArgs(term, args);
  if (args.every((arg, at) => sameShape(arg.shape, term.args[at]!.shape))) return withArgs(term, args);
  switch (term.op) {
    case "sum":
      return sum(...args);
    case "product":
      return product(...args);
    case "power":
      return power(first, term.exponent.numerator, term.exponent.denominator);
    case "exp":
      return exp(first);
    case "adjoint":
      return adjoint(first);
    case "array": {
      const [rows, columns] = term.shape.array!;
      return array(Array.from({ length: rows }, (_, row) => args.slice(row * columns, (row + 1) * columns)));
    }
    case "integral":
    case "summation":
    case "derivative":
    case "average":
      return reshaped(term, args, first.shape);
    default:
      throw problem("construct-out-of-place", { operation: term.op });
  }
}

function weakened(claim: Claim, kinds: ReadonlyMap<Variable, VariableKind>): Claim {
  const made = new Map<string, Term>();
  const fresh = (name: string, kind: VariableKind): Term =>
    made.get(name + kind) ?? made.set(name + kind, variableTerm(newVariable(name, kind))).get(name + kind)!;
  const weaken = (root: Term): Term =>
    rewrite(root, (part, recurse) => {
      const kind = part.op === "variable" || part.op === "component" ? kinds.get(part.variable) : undefined;
      if (!kind || !("variable" in part)) return part.args.length > 0 ? rebuilt(part, part.args.map(recurse)) : part;
      const name = `{${part.variable.name}}${part.op === "component" ? `_{${part.axis}}` : ""}''`;
      // A ket that is not known to be normalised.
      return kind === "vector" ? product(fresh(`N_{${name}}`, "positive"), part) : fresh(name, kind);
    });
  const premises = claim.premises.map((own) => ({ ...own, left: weaken(own.left), right: weaken(own.right) }));
  const [left, right] = [weaken(claim.left), weaken(claim.right)];
  sum(left, right);
  return closeClaim({ ...claim, left, right, premises });
}

/** The inferred symbols that a derivative, an integral or a limit takes to be constant, although they may not be. */
export function assumedConstant(terms: readonly Term[], { changes }: Facts, now: Variable): Variable[] {
  const steps = new Set(changes.values());
  return partsOf(...terms).flatMap((part) => {
    if (
      !["derivative", "integral", "change", "limit"].includes(part.op) ||
      (part.op === "limit" && part.bound === timeStep)
    )
      return [];
    const [held, shifted] = [new Set<Variable>(), new Set<Variable>()];
    const isStep = (own: Term): boolean =>
      steps.has(own) ||
      (part.op === "derivative" && own.op === "product" && own.args.includes(variableTerm(part.bound)));
    // A symbol that moves stands in a sum with its step, and what that step holds is not differentiated.
    memoised<void>((own, visit) => {
      const [first, step] = own.args;
      const moves =
        own.op === "sum" &&
        first!.op === "variable" &&
        step &&
        (isStep(step) || ("bound" in part && step === variableTerm(part.bound)));
      if (moves) shifted.add((first as SymbolTerm).variable);
      else if (own.op === "variable" || own.op === "component") held.add(own.variable);
      // What is written with its argument is not taken to be constant.
      else own.args.slice(Number(own.op === "timed" || own.op === "applied")).forEach(visit);
    })(part.args[0]!);
    const inTime =
      part.op === "change" ||
      [...shifted].some((variable) => variable === now || changes.has(variable) || variable.inferred?.moving);
    return [...held].filter((variable) => {
      const { inferred, kind } = variable;
      if (!inferred || variable === now || shifted.has(variable) || kind === "wiener" || kind === "poisson")
        return false;
      return inferred.varying
        ? !(inTime && isOfSort(kind, "system"))
        : inferred.evident === "operator" && !inTime && part.op !== "limit";
    });
  });
}

/** An x and a p that are taken for numbers only because each is used as one somewhere. */
function perhapsConjugate(inferred: readonly Variable[], survey: Survey): Variable[] {
  const isSaid = (name: Name): boolean =>
    (["number", "real", "positive"] as const).some((clue) => survey.clue(name, clue));
  const among = (letters: readonly string[]): Variable[] =>
    inferred.filter(
      ({ kind, written }) => isOfSort(kind, "scalar") && written && hasLetter(written, ...letters) && !isSaid(written),
    );
  return CONJUGATE_PAIRS.map((pair) => pair.map(among))
    .filter((pair) => pair.every(({ length }) => length > 0))
    .flat(2);
}

/** The inferred symbols on whose guessed kinds the proof of a claim leans. */
export function guessesBehind(claim: Claim, survey: Survey): Variable[] {
  const inferred = claim.layout.variables.filter((variable) => variable.inferred);
  const parts = partsOf(claim.left, claim.right);
  const conjugated = (variable: Variable): boolean =>
    claim.relation !== "=" ||
    parts.some(
      (part) =>
        (part.op === "adjoint" ||
          part.op === "transpose" ||
          (part.op === "function" && part.name === "ln") ||
          (part.op === "power" && part.exponent.denominator > 1n)) &&
        part.free.has(variable),
    );
  const guessed = inferred.filter((variable) => variable.kind !== variable.inferred!.evident);
  const states = guessed.filter(({ kind }) => kind === "state");
  const kinds = new Map(
    guessed.filter(({ kind }) => kind !== "state").map((variable) => [variable, variable.inferred!.evident]),
  );
  for (const variable of perhapsConjugate(inferred, survey)) kinds.set(variable, "operator");
  // One unknown by itself commutes with everything in sight.
  const unknowns = [...kinds.keys()].filter((own) => kinds.get(own) === "operator" && isOfSort(own.kind, "scalar"));
  const isAlone = new Set(unknowns.map(({ written, name }) => (written ? nameToLatex(written) : name))).size === 1;
  if (isAlone && parts.every(({ shape }) => isScalar(shape)) && !unknowns.some(conjugated))
    for (const own of unknowns) kinds.set(own, "complex");
  // A mean has unit weight by its notation, but Tr ρ = 1 is just what is guessed.
  const isTracedAlone = (state: Variable): boolean =>
    parts.some(
      ({ op, free }) =>
        op === "trace" && free.has(state) && [...free].every((own) => own === state || isOfSort(own.kind, "scalar")),
    );
  for (const state of states.filter((own) => conjugated(own) || own.inferred!.contested || isTracedAlone(own)))
    kinds.set(state, "operator");

  const noises = inferred.filter(({ kind }) => kind === "wiener");
  if (noises.length > 1) return noises;
  const systems = claim.layout.variables.filter(
    (variable) => isOfSort(variable.kind, "system") && !kinds.has(variable),
  );
  const commute = (a: Variable, b: Variable): boolean =>
    a === b ||
    (!a.inferred && !b.inferred) ||
    (a.family !== undefined && a.family === b.family && a.kind !== "qubit") ||
    survey.whole!.stated.some(
      ({ kind, names }) => kind === "commuting" && [a, b].every(({ name }) => names.map(nameToLatex).includes(name)),
    );
  const proves = (own: ReadonlyMap<Variable, VariableKind>): boolean =>
    own.size === 0 || ifMeaningful(() => judgeSymbolically(weakened(claim, own)).outcome) === "proved";
  const entangled = systems.filter((system) => system.inferred && !systems.every((one) => commute(system, one)));
  // That two systems commute is a guess too, so all but one of them lose their algebra.
  const choices =
    entangled.length > 0 ? systems.map((kept) => systems.filter((one) => one.inferred && !commute(kept, one))) : [[]];
  const fair = choices.filter((lost) =>
    systems.every((a) => systems.every((b) => lost.includes(a) || lost.includes(b) || commute(a, b))),
  );
  if (fair.some((lost) => proves(new Map([...kinds, ...lost.map((system) => [system, "operator"] as const)]))))
    return [];
  const needed = [...kinds]
    .filter((entry) => kinds.size > 6 || !proves(new Map([entry])))
    .map(([variable]) => variable);
  const found = [...needed, ...entangled];
  return found.length > 0 ? found : [...kinds.keys()];
}
