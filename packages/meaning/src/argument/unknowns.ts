// The unknowns that the statements of an argument relate: symbols, their values at an argument, their rates and
// transforms, and means. Each is independent of the others until a statement says otherwise.
import { monomialsOf, termOfMonomials, type Monomial } from "../claim/affine.js";
import { applied } from "../elaborate/arguments.js";
import { problem } from "../problem.js";
import { perCheck, spend } from "../state.js";
import { adjoint, exp, isZero, number, power, product, sum, variableTerm, wrap } from "../terms/build.js";
import { isSquare, tensorFactors } from "../terms/shape.js";
import { holdsIncrement, withArgs, type Term } from "../terms/term.js";
import { rewrite } from "../terms/traverse.js";
import { isOfSort, MAIN, newVariable, type Variable, type VariableKind } from "../terms/variable.js";
import { isRealMean } from "./moments.js";

export function isUnknown(term: Term): boolean {
  if (term.op === "variable") return !term.variable.bound && !holdsIncrement(term) && term.variable.kind !== "index";
  return /^(component|applied|rate|mean|transformed)$/.test(term.op);
}

/** Whether it is a function or a transform at its arguments. Its first part is then only a name. */
export function isCall({ op }: Term): boolean {
  return op === "applied" || op === "transformed";
}

/** The unknowns that stand inside no other. */
export function unknownsIn(...terms: readonly Term[]): Term[] {
  const seen = new Set(terms);
  for (const term of seen) if (!isUnknown(term) && term.op !== "member") for (const arg of term.args) seen.add(arg);
  spend(seen.size / 4);
  return [...seen].filter(isUnknown);
}

/** The x of ẋ and of ẍ. */
export function withoutRates(unknown: Term): Term {
  return unknown.op === "rate" ? withoutRates(unknown.args[0]!) : unknown;
}

/** The symbol that an unknown is about. A mean has none. */
export function symbolOf(unknown: Term): Variable | undefined {
  if (unknown.op === "variable" || unknown.op === "component") return unknown.variable;
  return unknown.op === "rate" || isCall(unknown) ? symbolOf(unknown.args[0]!) : undefined;
}

/** One term for −(−ω) and ω. */
function canonical(argument: Term): Term {
  const monomials = monomialsOf(argument)?.map((own) => ({
    ...own,
    variables: own.variables.toSorted((a, b) => a.id - b.id),
  }));
  const rank = ({ variables }: Monomial): string => variables.map(({ id }) => id).join();
  return monomials ? termOfMonomials(monomials.sort((a, b) => (rank(a) < rank(b) ? -1 : 1))) : argument;
}

/** f(x) or X[ω]. A symbol at the present time is just itself. */
export function callUnknown(op: "applied" | "transformed", head: Term, given: readonly Term[], now: Variable): Term {
  const args = given.map(canonical);
  if (op === "transformed") return wrap({ op }, head, ...args);
  return args.length === 1 && args[0] === variableTerm(now) ? head : applied(head, args, "");
}

/** A term in its usual reading, with one spelling for each unknown. */
export function withPlainUnknowns(term: Term, now: Variable): Term {
  return rewrite(term, (part, recurse) => {
    if (/^(either|named|change|endless)$/.test(part.op)) return recurse(part.args[0]!);
    if (!isCall(part) && part.op !== "timed") return undefined;
    const [head, ...args] = part.args.map(recurse);
    return callUnknown(part.op === "transformed" ? part.op : "applied", head!, args, now);
  });
}

/** The same operation on other arguments, whose shapes may differ. Zeros are left out. */
export function rebuilt(term: Term, args: readonly Term[]): Term {
  if (args.every((arg, at) => arg === term.args[at]) || term.shape.array) return withArgs(term, args);
  const [first] = args as [Term];
  if (term.op === "sum") return sum(...args.filter((arg) => !isZero(arg)));
  if (term.op === "product") return args.some(isZero) ? number(0) : product(...args);
  if (isZero(first) && /^(adjoint|trace|derivative)$/.test(term.op)) return first;
  if (term.op === "adjoint") return adjoint(first);
  if (term.op === "exp") return isZero(first) ? number(1) : exp(first);
  if (term.op === "derivative") return wrap(term.operation, first);
  return term.op === "power" ? power(first, term.exponent.numerator, term.exponent.denominator) : withArgs(term, args);
}

/** The term with other values for some unknowns, where they stand by themselves. */
export function withUnknownsAs(term: Term, valueOf: (unknown: Term) => Term | undefined): Term {
  return rewrite(term, (part, recurse) =>
    isUnknown(part) ? (valueOf(part) ?? part) : part.op === "member" ? part : rebuilt(part, part.args.map(recurse)),
  );
}

const symbolsOfCheck = perCheck(() => new Map<Term, Term>());

/** The kind of an unknown that is a number. */
export function kindOfScalar(unknown: Term): VariableKind {
  const still = withoutRates(unknown);
  if (still.op === "mean") return isRealMean(still) ? "real" : "complex";
  if (unknown.op === "variable") return unknown.variable.kind;
  const { kind = "complex" } = (unknown.op !== "transformed" && symbolOf(unknown)) || {};
  return kind === "complex" || unknown.op === "applied" ? kind : "real";
}

/** The symbol that stands for an unknown before the judges. It is as general as the unknown. */
export function symbolFor(unknown: Term): Term {
  if (unknown.op === "variable" || unknown.op === "component") return unknown;
  const known = symbolsOfCheck();
  const { shape, id } = unknown;
  const [factor, other] = tensorFactors(shape);
  if (shape.array || other !== undefined) throw problem("construct-out-of-place", { operation: unknown.op });
  const fresh = (kind: VariableKind): Term => variableTerm(newVariable(`#${id}`, kind, { factor: factor ?? MAIN }));
  const make = (): Term => {
    if (factor === undefined)
      return fresh(isOfSort(kindOfScalar(unknown), "scalar") ? kindOfScalar(unknown) : "complex");
    const isHermitian =
      unknown.op !== "transformed" && /^(hermitian|state|canonical)$/.test(symbolOf(unknown)?.kind ?? "");
    return isSquare(shape) ? fresh(isHermitian ? "hermitian" : "operator") : product(fresh("positive"), fresh("ket"));
  };
  return known.get(unknown) ?? known.set(unknown, make()).get(unknown)!;
}
