// Places where a function is not smooth, which sampled points and the rules for derivatives both pass over.
import { adjoint } from "../terms/build.js";
import type { Term } from "../terms/term.js";
import { partsOf } from "../terms/traverse.js";
import type { Variable } from "../terms/variable.js";

/** The x of |x|ᵏ, which is held as (x*x)^(k/2) for odd k. */
function insideModulus(term: Term): Term | undefined {
  if (term.op !== "power" || term.exponent.denominator !== 2n) return undefined;
  const [square] = term.args;
  if (square!.op === "power") return square!.exponent.numerator === 2n ? square!.args[0] : undefined;
  const [first, second, third] = square!.op === "product" ? square!.args : [];
  return first && second && !third && (first === second || first === adjoint(second)) ? second : undefined;
}

/** Whether a term holds a modulus, a minimum or a step of something that has one of these symbols. */
export function hasKinkIn(term: Term, isMoved: (variable: Variable) => boolean): boolean {
  return partsOf(term).some((part) => [...(insideModulus(part)?.free ?? [])].some(isMoved));
}

/** x/|x| as a factor, which the sign and Heaviside's step are made of. */
function signedIn(term: Term): Term[] {
  const factors = term.op === "product" ? term.args : [];
  return factors.flatMap((factor) => {
    const divides = factor.op === "power" && factor.exponent.numerator < 0n;
    return (divides && (insideModulus(factor) ?? insideModulus(factor.args[0]!))) || [];
  });
}

/** Whether a derivative of a jump, or a second derivative of a kink, may hold a δ. `isBounded` symbols stay clear of it. */
export function differentiatesJump(term: Term, isBounded: (variable: Variable) => boolean): boolean {
  const mayCross = (inside: Term, bounds: readonly Variable[]): boolean =>
    bounds.every((bound) => inside.free.has(bound)) && [...inside.free].some((own) => !own.bound && !isBounded(own));
  return partsOf(term).some((outer) => {
    if (outer.op !== "derivative") return false;
    const parts = partsOf(outer.args[0]!);
    const twice = parts.flatMap((inner) => (inner.op === "derivative" ? [[outer.bound, inner.bound]] : []));
    const kinks = parts.flatMap((part) => insideModulus(part) ?? []);
    return (
      parts.flatMap(signedIn).some((inside) => mayCross(inside, [outer.bound])) ||
      twice.some((bounds) => kinks.some((inside) => mayCross(inside, bounds)))
    );
  });
}
