// Functions about which nothing is known, under derivatives and integrals or of operators.
//
// A claim of degree d in a function holds for every smooth one if it holds for all sums of d exponentials: those span
// the functions, and polarisation does the rest. Over the whole line Gaussians serve instead. A claim that is no
// polynomial, but takes only derivatives, sees no more of the function than a polynomial of high enough degree has.
import { timeVariable } from "../elaborate/names.js";
import { isSymbol, movesInTime } from "../elaborate/time.js";
import { problem } from "../problem.js";
import { Scope } from "../scope.js";
import {
  difference,
  exp,
  infinitySign,
  negate,
  number,
  power,
  product,
  sum,
  variableTerm,
  wrap,
} from "../terms/build.js";
import { isScalar, isSquare } from "../terms/shape.js";
import { holdsIncrement, type SymbolTerm, type Term } from "../terms/term.js";
import { memoised, partsOf, polynomialDegree, rewrite, substitute } from "../terms/traverse.js";
import { isOfSort, isRealScalar, newVariable, REAL, spelling } from "../terms/variable.js";
import { upFrom, type Sides } from "./indices.js";
import type { Convention } from "./remarks.js";
import { timeToLatex } from "./settle.js";

const [HIGHEST_DEGREE, MOST_COEFFICIENTS] = [3, 6];

function hasArguments(part: Term): boolean {
  return part.op === "timed" || part.op === "applied";
}

function varies(argument: Term): boolean {
  return !isScalar(argument.shape) || holdsIncrement(argument) || [...argument.free].some(({ bound }) => bound);
}

function nameIn(symbol: Term): string {
  return symbol.op === "component" ? `{${symbol.variable.name}}_${symbol.axis}` : (symbol as SymbolTerm).variable.name;
}

/** A new symbol for a coefficient. It keeps only what sums of functions keep of the kind. */
function coefficientFor(symbol: Term, key: string): Term {
  const { variable } = symbol as SymbolTerm;
  const { kind, factor, written, inferred } = variable;
  if (!isSquare(symbol.shape) || !isSymbol(symbol)) throw problem("varying-argument");
  const isHermitian = ["hermitian", "state", "projector"].includes(kind);
  const ofOperator = factor === REAL ? "matrix" : isHermitian ? "hermitian" : "operator";
  const own = isScalar(symbol.shape) ? (isRealScalar(variable) ? "real" : "complex") : ofOperator;
  const evident =
    inferred &&
    (inferred.evident === kind || isRealScalar({ ...variable, kind: inferred.evident })
      ? own
      : isOfSort(inferred.evident, "scalar")
        ? "complex"
        : "operator");
  return variableTerm(
    newVariable(`#${key}`, own, {
      factor,
      written,
      inferred: inferred && { ...inferred, evident: evident!, varying: false },
    }),
  );
}

type Model = (args: readonly Term[]) => Term;

function parameter(key: string, kind: "real" | "positive" = "real"): Term {
  return variableTerm(newVariable(`#${key}`, kind));
}

function polynomialModel(symbol: Term, calls: readonly Term[], sides: Sides): Model {
  const parts = partsOf(...sides);
  const steps = new Map(parts.flatMap((part) => (part.op === "derivative" ? [[part.bound, number(0)] as const] : [])));
  const depth = memoised<number>(
    (term, inner) => Math.max(0, ...term.args.map(inner)) + Number(term.op === "derivative"),
  );
  const points = calls.map(({ args }) => substitute(args[1]!, steps));
  const texts = new Set(points.map((point) => timeToLatex(point) ?? point.id));
  const count = texts.size * (1 + Math.max(...sides.map(depth)));
  if (calls[0]!.args.length > 2 || points.some(varies) || count > MOST_COEFFICIENTS) throw problem("varying-argument");
  const coefficients = upFrom(0, count).map((k) => coefficientFor(symbol, `c_{${nameIn(symbol)},${k}}`));
  return ([x]) => sum(...coefficients.map((own, k) => product(own, power(difference(x!, points[0]!), k))));
}

function modelOf(symbol: Term, sides: Sides, bare: Term | undefined): { model: Model; decays: boolean } {
  const parts = partsOf(...sides);
  const calls = parts.filter((part) => hasArguments(part) && part.args[0] === symbol);
  const reaches = (part: Term): boolean => "bound" in part && calls.some(({ free }) => free.has(part.bound));
  const far = parts.filter((part) => reaches(part) && part.args.slice(1).some((end) => infinitySign(end) !== 0));
  if (new Set(calls.map(({ args }) => args.length)).size > 1 || far.some(({ op }) => op !== "integral"))
    throw problem("varying-argument");
  const marker = variableTerm(newVariable("#", "alias"));
  const marked = (side: Term): Term =>
    rewrite(side, (part) =>
      part === symbol || (calls.includes(part) && !partsOf(...part.args.slice(1)).includes(symbol))
        ? marker
        : undefined,
    );
  const degree = Math.max(...sides.map((side) => polynomialDegree(marked(side), (part) => part === marker)));
  if (degree > HIGHEST_DEGREE)
    return { model: polynomialModel(symbol, [...calls, ...(bare ? [bare] : [])], sides), decays: false };
  const isWhole = far.some(({ args }) => infinitySign(args[1]!) !== 0);
  const terms = upFrom(0, degree).map((k) => ({
    coefficient: coefficientFor(symbol, `c_{${nameIn(symbol)},${k + 1}}`),
    rates: calls[0]!.args
      .slice(1)
      .map((_, at) =>
        parameter(`r_{${nameIn(symbol)},${k + 1}}${"'".repeat(at)}`, far.length > 0 && !isWhole ? "positive" : "real"),
      ),
  }));
  const exponent = (x: Term, rate: Term): Term => negate(isWhole ? power(difference(x, rate), 2) : product(rate, x));
  const model: Model = (args) =>
    sum(
      ...terms.map(({ coefficient, rates }) =>
        product(coefficient, ...args.map((x, at) => exp(exponent(x, rates[at]!)))),
      ),
    );
  return { model, decays: far.length > 0 };
}

/** Whether a side is f(x) alone, which may be meant to say what f is. */
function namesFunction(side: Term): boolean {
  return hasArguments(side) && side.args.slice(1).every(isSymbol);
}

/** The sides with a general model for each function whose argument varies, and the names of those that a counter-example may miss the meaning of. */
export function withModels(written: Sides, scope: Scope): { sides: Sides; names: string[]; notes: Convention[] } {
  const calls = partsOf(...written).filter((part) => hasArguments(part) && part.args.slice(1).some(varies));
  const symbols = [...new Set(calls.map(({ args }) => args[0]!))];
  if (!symbols.every((symbol) => isSymbol(symbol) && "variable" in symbol)) throw problem("varying-argument");
  let [sides, decays] = [written, false];
  for (const symbol of symbols) {
    const now = variableTerm(timeVariable(scope));
    // Without its argument a function of time is taken at t. Any other stays a symbol of its own.
    const isOfTime =
      [...symbol.free].some((own) => movesInTime(own, scope)) &&
      calls.every((call) => call.args[0] !== symbol || call.args.length === 2);
    const timedCalls = partsOf(...sides).filter((part) => hasArguments(part) && part.args[0] === symbol);
    const takesTime =
      isOfTime && timedCalls.some(({ args }) => args[1]!.free.has(timeVariable(scope)) || args[1]!.op === "variable");
    const built = modelOf(symbol, sides, takesTime ? wrap({ op: "timed" }, symbol, now) : undefined);
    const replaced = (side: Term): Term =>
      rewrite(side, (part, recurse) => {
        if (hasArguments(part) && part.args[0] === symbol) return built.model(part.args.slice(1).map(recurse));
        return part === symbol && takesTime ? built.model([now]) : undefined;
      });
    sides = [replaced(sides[0]), replaced(sides[1])];
    decays ||= built.decays;
  }
  const isArbitrary = (symbol: Term): boolean =>
    scope.facts.functions.includes((symbol as SymbolTerm).variable) && !written.some(namesFunction);
  const names = symbols
    .filter((symbol) => !isArbitrary(symbol))
    .map((symbol) => spelling((symbol as SymbolTerm).variable));
  return { sides, names, notes: decays ? [{ code: "decaying-functions" }] : [] };
}
