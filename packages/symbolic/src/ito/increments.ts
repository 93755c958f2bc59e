// Wiener increments are dw = z√dt with z a standard normal variable. The Itô table is what Gaussian moments leave.
import { UnsupportedError } from "../errors.js";
import { symbolsOf } from "../operator/letter.js";
import { Operator } from "../operator/operator.js";
import { symbolAtom, type Atom } from "../scalar/atom.js";
import { gaussianMean } from "../scalar/integrate.js";
import { coefficientsIn } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";

const prefix = "normal:";

export function normalVariable(increment: string): Atom {
  return symbolAtom(prefix + increment, "real");
}

/** The name of the increment that an atom stands for, if it is such a normal variable. */
export function incrementOf(atom: Atom): string | undefined {
  return atom.kind === "symbol" && atom.name.startsWith(prefix) ? atom.name.slice(prefix.length) : undefined;
}

export function normalsIn(operator: Operator): Atom[] {
  return operator.symbols.filter((symbol) => incrementOf(symbol) !== undefined);
}

/** The average over all Wiener increments. */
export function gaussianAverage(operator: Operator): Operator {
  const inLetters = operator.allLetters.flatMap(symbolsOf);
  return normalsIn(operator).reduce(
    (partial, normal) =>
      partial.mapCoefficients((value) => {
        const coefficients = inLetters.includes(normal) ? undefined : coefficientsIn(value, normal);
        if (!coefficients) throw new UnsupportedError(`an average is not of a polynomial in ${incrementOf(normal)}`);
        return gaussianMean(coefficients, Scalar.zero, Scalar.one);
      }),
    operator,
  );
}

/** Keeps the mean and the part along each dwⱼ, so that dwⱼ dwₖ becomes δⱼₖ dt. */
export function itoProjection(operator: Operator): Operator {
  const linear = normalsIn(operator).map((normal) =>
    gaussianAverage(operator.scale(Scalar.atom(normal))).scale(Scalar.atom(normal)),
  );
  return Operator.sum([gaussianAverage(operator), ...linear]);
}
