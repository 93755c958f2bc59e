// Factors and roots. Whatever nerdamer proposes is multiplied out or substituted back before it counts.
import { symbolAtom } from "./atom.js";
import { context } from "./context.js";
import { propose } from "./nerdamer.js";
import { eitherRoot } from "./roots.js";
import { Scalar } from "./scalar.js";
import { vanishes } from "./sign.js";

/** Factors whose product is exactly the scalar. */
export function factorScalar(scalar: Scalar): Scalar[] {
  const proposed = context.tracking(() => propose("factor", scalar)).value;
  return proposed.length > 0 && Scalar.product(proposed).equals(scalar) ? proposed : [scalar];
}

/** The quotient by x − root, if that leaves no remainder. Coefficients run from the constant up. */
function deflate(coefficients: readonly Scalar[], root: Scalar): Scalar[] | undefined {
  const quotient = [coefficients.at(-1)!];
  for (let k = coefficients.length - 2; k >= 0; k--) quotient.unshift(coefficients[k]!.plus(quotient[0]!.times(root)));
  return vanishes(quotient.shift()!) ? quotient : undefined;
}

function candidates(coefficients: readonly Scalar[]): Scalar[] {
  const [c, b, a] = coefficients as [Scalar, Scalar, Scalar];
  if (c.isZero) return [c];
  if (coefficients.length === 2) return [c.over(b).negate()];
  if (coefficients.length === 3) {
    return [
      eitherRoot(b.power(2).minus(Scalar.product([Scalar.of(4), a, c])))
        .minus(b)
        .over(a.times(Scalar.of(2))),
    ];
  }
  if (coefficients.every((coefficient, k) => k % 2 === 0 || coefficient.isZero)) {
    const squares = polynomialRoots(coefficients.filter((_, k) => k % 2 === 0)) ?? [];
    return squares.map(eitherRoot).flatMap((root) => [root, root.negate()]);
  }
  const x = symbolAtom("unknown", "complex");
  return propose(
    "solve",
    Scalar.sum(coefficients.map((coefficient, k) => coefficient.times(Scalar.atom(x).power(k)))),
    x,
  );
}

/** All roots of a polynomial, each as often as it occurs, or undefined if some are not found. */
export function polynomialRoots(coefficients: readonly Scalar[]): Scalar[] | undefined {
  const roots: Scalar[] = [];
  let rest = coefficients;
  while (rest.length > 1) {
    const found = roots.length;
    for (const root of candidates(rest)) {
      const quotient = rest.length > 1 && deflate(rest, root);
      if (!quotient) continue;
      roots.push(root);
      rest = quotient;
    }
    if (roots.length === found) return undefined;
  }
  return roots;
}
