// Wiener increments are dw = z√dt with z a standard normal variable. The Itô table is what Gaussian moments leave.
import { UnsupportedError } from "../errors.js";
import { letter, symbolsOf, type Letter, type LetterOf } from "../operator/letter.js";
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

/** The normal vector behind a vector of Wiener increments. */
export function normalVector(increment: string): Letter {
  return letter({ kind: "vector", name: `\\frac{${increment}}{\\sqrt{dt}}`, real: true, bra: false, noise: true });
}

function isNoise(one: Letter): boolean {
  return one.kind === "vector" && one.noise === true;
}

/** The words that hold this many normal vectors. */
function withNoiseCount(operator: Operator, count: number): Operator {
  return operator.mapCoefficients((value, word) => {
    if (value.atoms.some(({ key }) => key.includes("{\\sqrt{dt}}")))
      throw new UnsupportedError("a vector of Wiener increments stands in a scalar product");
    return word.flatMap(([, letters]) => letters).filter(isNoise).length === count ? value : Scalar.zero;
  });
}

/** E[z] = 0 and E[z zᵀ] = 1. A word has at most one column and one row, and those stand side by side. */
function vectorAverage(operator: Operator): Operator {
  const contracted = withNoiseCount(operator, 2).list.flatMap(([word, value]) => {
    const [first, second] = word.flatMap(([, letters]) => letters).filter(isNoise) as LetterOf<"vector">[];
    const strands = word.flatMap(([factor, letters]) =>
      letters.filter((one) => !isNoise(one)).map((one) => Operator.letters([one], factor)),
    );
    return first!.name === second!.name ? [Operator.product(strands).scale(value)] : [];
  });
  return Operator.sum([withNoiseCount(operator, 0), ...contracted]);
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
    vectorAverage(operator),
  );
}

/** Keeps the mean and the part along each dwⱼ, so that dwⱼ dwₖ becomes δⱼₖ dt. */
export function itoProjection(operator: Operator): Operator {
  const linear = normalsIn(operator).map((normal) =>
    gaussianAverage(operator.scale(Scalar.atom(normal))).scale(Scalar.atom(normal)),
  );
  return Operator.sum([gaussianAverage(operator), withNoiseCount(operator, 1), ...linear]);
}
