// Itô integrals in a claim. If their kernels are not random, a relation among them holds for the noise when it holds
// for every smooth signal in its place, and sums of exponentials span those. Any other is held against its differential.
import { timeVariable } from "../elaborate/names.js";
import { hasRandomKernel, itoIntegralsIn, type ItoIntegral } from "../elaborate/noise.js";
import { movesInTime } from "../elaborate/time.js";
import { problem } from "../problem.js";
import { Scope } from "../scope.js";
import { exp, infinitySign, negate, number, product, sum, variableTerm, wrap } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { type Term } from "../terms/term.js";
import { partsOf, polynomialDegree, rewrite } from "../terms/traverse.js";
import { newVariable, type Variable } from "../terms/variable.js";
import { upFrom, type Sides } from "./indices.js";

const MOST_EXPONENTIALS = 3;

/** The sides with each Itô integral as an ordinary integral of a general signal, or as a symbol. */
export function withSignals(sides: Sides, scope: Scope): Sides {
  const all = itoIntegralsIn(...sides).filter(({ args }) => args[1] !== args[2]);
  const symbol = (name: string, kind: "real" | "complex" = "real"): Term => variableTerm(newVariable(name, kind));
  const degree = Math.max(...sides.map((side) => polynomialDegree(side, ({ op }) => op === "ito")));
  const signals = new Map<Variable, (time: Term) => Term>();
  const signalOf = (noise: Variable, count: number): ((time: Term) => Term) => {
    const waves = upFrom(1, count).map((k) => [..."cr"].map((letter) => symbol(`#${letter}_{${noise.name},${k}}`)));
    return (time) => sum(...waves.map(([size, rate]) => product(size!, exp(negate(product(rate!, time))))));
  };
  const modelOf = (part: ItoIntegral): Term => {
    const [kernel, from, to] = part.args as [Term, Term, Term];
    if (hasRandomKernel(part, scope)) return symbol(`#I_{${all.indexOf(part) + 1}}`, "complex");
    const alike = all.filter((own) => own.noise === part.noise && !hasRandomKernel(own, scope));
    if (alike.length === 1 && kernel === number(1)) return symbol(`#\\int ${part.noise.name}`);
    // A complex kernel makes two real integrals.
    const count = Math.min(
      degree,
      alike.reduce((total, { args }) => total + 1 + Number(mayBeComplex(args[0]!)), 0),
    );
    if (count > MOST_EXPONENTIALS || infinitySign(from) || infinitySign(to)) throw problem("stochastic-integral");
    if (!signals.has(part.noise)) signals.set(part.noise, signalOf(part.noise, count));
    const body = product(kernel, signals.get(part.noise)!(variableTerm(part.bound)));
    return wrap({ op: "integral", bound: part.bound }, body, from, to);
  };
  const models = new Map<Term, Term>();
  const replaced = (side: Term): Term =>
    rewrite(side, (part) => {
      if (part.op !== "ito") return undefined;
      if (!all.includes(part)) return number(0);
      if (!isScalar(part.shape) || part.args.slice(1).some(({ free }) => [...free].some(({ bound }) => bound)))
        throw problem("stochastic-integral");
      return models.get(part) ?? models.set(part, modelOf(part)).get(part);
    });
  return itoIntegralsIn(...sides).length > 0 ? [replaced(sides[0]), replaced(sides[1])] : sides;
}

function mayBeComplex(term: Term): boolean {
  return partsOf(term).some((part) => part.op === "i" || (part.op === "variable" && part.variable.kind === "complex"));
}

/** Whether each integral with a random kernel is only added, with a constant factor, so that no differential holds it. */
export function areOnlyAdded(term: Term, scope: Scope): boolean {
  const now = timeVariable(scope);
  const holdsOne = (own: Term): boolean => itoIntegralsIn(own).some((part) => hasRandomKernel(part, scope));
  if (!holdsOne(term)) return true;
  if (term.op === "ito") return !term.args[0]!.free.has(now);
  const isConstant = ({ free }: Term): boolean => ![...free].some((own) => own === now || movesInTime(own, scope));
  const isLinear =
    term.op === "sum" || (term.op === "product" && term.args.filter((own) => !isConstant(own)).length === 1);
  return isLinear && term.args.every((own) => areOnlyAdded(own, scope));
}
