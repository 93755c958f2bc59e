// Roots and logarithms of positive operators, the inverse of a linear map, and traces that an exponential damps.
import { UndefinedError, UnsupportedError } from "../errors.js";
import { exp } from "../scalar/functions.js";
import { factorial } from "../scalar/coefficient.js";
import { context } from "../scalar/context.js";
import { hasNegativeRealPart } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { isAtLeastZero } from "../scalar/sign.js";
import { polynomialRoots } from "../scalar/solve.js";
import { adjoint } from "./adjoint.js";
import { findClosure, longestMinimalPolynomial } from "./closure.js";
import { outsideSimilarity } from "./exponential.js";
import { operatorToLatex } from "./latex.js";
import { generic, systemKey, type Letter, type System } from "./letter.js";
import { lettersOn, MAIN, Operator } from "./operator.js";
import { isPositiveOperator } from "./positivity.js";
import { assumeOperatorZero } from "./relations.js";
import { modeOperator } from "./systems.js";

/** A function of a positive number, with a name that tells it from the others. */
export interface Spectral {
  readonly toLatex: (argument: string) => string;
  readonly of: (value: Scalar) => Scalar;
  /** Set for the root of this degree. */
  readonly degree?: number;
}

/** Lagrange's interpolation at the eigenvalues. */
function bySpectrum(argument: Operator, { of }: Spectral): Operator | undefined {
  const closure = findClosure(Operator.one, (power) => power.times(argument), longestMinimalPolynomial(argument));
  const roots = closure && polynomialRoots(closure.polynomial);
  if (!roots) return undefined;
  if (!roots.every(isAtLeastZero))
    throw new UnsupportedError("an operator under a root or a logarithm is not known to be positive");
  return Operator.sum(
    roots.map((root, at) => {
      const others = roots.toSpliced(at, 1);
      const projector = others.map((other) =>
        argument.minus(Operator.scalar(other)).scale(root.minus(other).inverse()),
      );
      return Operator.product(projector).scale(of(root));
    }),
  );
}

/** A new Hermitian letter, which commutes with its argument. */
function adjoined(argument: Operator, { toLatex, degree }: Spectral): Operator {
  if (argument.symbols.length > 0 || !isPositiveOperator(argument, false))
    throw new UnsupportedError("a root or a logarithm of an operator has no closed form");
  const added = Operator.letters([generic(toLatex(operatorToLatex(argument)), "hermitian")]);
  assumeOperatorZero(added.timesFreely(argument).minus(argument.timesFreely(added)), "");
  if (degree) assumeOperatorZero(added.power(degree).minus(argument), "");
  return added;
}

export function operatorFunction(argument: Operator, spectral: Spectral): Operator {
  if (!adjoint(argument).minus(argument).isZero)
    throw new UnsupportedError("a root or a logarithm is taken of an operator that is not Hermitian");
  const closed = bySpectrum(argument, spectral);
  if (closed) return closed;
  const [factor, other] = argument.factors;
  if (other !== undefined) throw new UnsupportedError("a root or a logarithm couples tensor factors");
  const local = argument.moved(() => MAIN);
  const value = context.memo(
    `${spectral.toLatex("")} ${local.key}`,
    () => outsideSimilarity(local, (inner) => operatorFunction(inner, spectral)) ?? adjoined(local, spectral),
  );
  return value.moved(() => factor!);
}

/** The most iterates that are tried for the inverse of a map. */
const LONGEST_CLOSURE = 9;

/** L⁻¹X = −(p₁ + p₂L + …)X/p₀, where p(L)X = 0. */
export function inverseOfMap(map: (operand: Operator) => Operator, operand: Operator): Operator {
  const closure = findClosure(operand, map, LONGEST_CLOSURE);
  if (!closure) throw new UnsupportedError("the inverse of a superoperator has no closed form");
  const [constant, ...others] = closure.polynomial;
  if (constant!.isZero) throw new UndefinedError("the superoperator has no inverse here");
  return Operator.sum(others.map((weight, k) => closure.iterates[k]!.scale(weight))).scale(
    constant!.inverse().negate(),
  );
}

/** Tr[a†ᵐ aⁿ e^{c a†a}] = δₘₙ m! qᵐ/(1 − q)ᵐ⁺¹ with q = e^c, for each of the bosons that make up a factor. */
function dampedWord(letters: readonly Letter[], bosons: readonly System[]): Scalar {
  const last = letters.at(-1);
  const numbers = bosons.map((system) => [...modeOperator(system, 1, 1).terms.keys()][0]!);
  const rates = numbers.map((key) => (last?.kind === "exp" ? last.argument.terms.get(key)?.[1] : undefined));
  const modes = letters.slice(0, -1);
  const isThermal =
    last?.kind === "exp" && last.argument.terms.size === bosons.length && modes.every((one) => one.kind === "mode");
  if (
    !isThermal ||
    bosons.some(({ kind }) => kind !== "boson") ||
    !rates.every((rate): rate is Scalar => rate !== undefined && hasNegativeRealPart(rate))
  )
    throw new UnsupportedError("a trace over an oscillator is not known to converge");
  return Scalar.product(
    bosons.map((system, at) => {
      const [m = 0, n = 0] = modes.find((one) => systemKey(one.system) === systemKey(system))?.powers ?? [];
      const q = exp(rates[at]!);
      return m === n
        ? q
            .power(m)
            .times(Scalar.of(factorial(m)))
            .over(Scalar.one.minus(q).power(m + 1))
        : Scalar.zero;
    }),
  );
}

/** The trace over a factor that holds just these bosons, and no state. */
export function thermalTrace(operator: Operator, factor: string, bosons: readonly System[]): Operator {
  return Operator.sum(
    operator.list.map(([word, coefficient]) =>
      Operator.word(
        word.filter(([other]) => other !== factor),
        coefficient.times(dampedWord(lettersOn(word, factor), bosons)),
      ),
    ),
  );
}
