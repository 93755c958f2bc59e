// The equations that one statement gives. One with increments gives one for its drift, and one for each noise.
import { orderOfRemainders } from "../claim/orders.js";
import { ifMeaningful, problem } from "../problem.js";
import { adjoint, number, power, product, rationalOf, sum } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { holdsIncrement, withArgs, type Term } from "../terms/term.js";
import { memoised } from "../terms/traverse.js";
import { step, type Variable } from "../terms/variable.js";
import type { Motion } from "./motion.js";
import { isUnknown, unknownsIn } from "./unknowns.js";

export interface Equation {
  readonly left: Term;
  readonly right: Term;
}

/** A term by increment. The key `undefined` has what is finite, and `step` has the drift. */
type Parts = ReadonlyMap<Variable | undefined, Term>;

function added(all: readonly (readonly [Variable | undefined, Term])[]): Parts {
  const parts = new Map<Variable | undefined, Term>();
  for (const [key, term] of all) parts.set(key, parts.has(key) ? sum(parts.get(key)!, term) : term);
  return parts;
}

/** By Itô's table: dw² = dt, dN² = dN, and every other product of increments vanishes. */
function multiplied(a: Parts, b: Parts): Parts {
  const times = (x: Term, y: Term): Term => (x === number(1) ? y : y === number(1) ? x : product(x, y));
  return added(
    [...a].flatMap(([one, x]) =>
      [...b].flatMap(([other, y]): [Variable | undefined, Term][] => {
        if (!one || !other) return [[one ?? other, times(x, y)]];
        return one === other && one !== step ? [[one.kind === "wiener" ? step : one, times(x, y)]] : [];
      }),
    ),
  );
}

function byIncrement(root: Term): Parts {
  return memoised<Parts>((term, partsOf) => {
    if (!holdsIncrement(term)) return new Map([[undefined, term]]);
    if (term.op === "variable" && isScalar(term.shape)) return new Map([[term.variable, number(1)]]);
    if (term.op === "sum") return added(term.args.flatMap((arg) => [...partsOf(arg)]));
    if (term.op === "product") return term.args.map(partsOf).reduce(multiplied);
    const count = term.op === "power" && term.exponent.denominator === 1n ? Number(term.exponent.numerator) : 0;
    if (count === 2) return multiplied(partsOf(term.args[0]!), partsOf(term.args[0]!));
    if (term.op === "remainder" && orderOfRemainders(term, false) >= 2) return new Map();
    if (!/^(adjoint|trace|series)$/.test(term.op)) throw problem("premise-to-an-order");
    return new Map([...partsOf(term.args[0]!)].map(([key, own]) => [key, withArgs(term, term.args.with(0, own))]));
  })(root);
}

export function equationsOf({ left, right }: Equation, motion: Motion): Equation[] {
  // M = √(γ dt) c only gives a name.
  if (left.op === "variable" && isUnknown(left) && holdsIncrement(right)) return [{ left, right }];
  if (![left, right].some(holdsIncrement)) {
    // What has a derivative has no noise.
    const smooth = unknownsIn(left).filter(
      (own) => own.op === "rate" && !own.noise && own === isolated({ left, right })?.left,
    );
    const quiet = smooth.flatMap((own) =>
      motion.noises.map((noise) => ({ left: motion.rate(own.args[0]!, noise), right: number(0) })),
    );
    return [{ left, right }, ...quiet];
  }
  const [a, b] = [byIncrement(left), byIncrement(right)];
  return [step, ...motion.noises].map((key) => ({ left: a.get(key) ?? number(0), right: b.get(key) ?? number(0) }));
}

/** An identity with increments as one for each order up to dt. Where that takes a series, it stays as it is. */
export function byOrders(equation: Equation): Equation[] {
  const sides = [equation.left, equation.right];
  const [a, b] = (sides.some(holdsIncrement) && ifMeaningful(() => sides.map(byIncrement))) || [];
  if (!a || !b) return [equation];
  const keys = [...new Set([step, ...a.keys(), ...b.keys()])];
  return keys.map((key) => ({ left: a.get(key) ?? number(0), right: b.get(key) ?? number(0) }));
}

/** Whether a factor is made of numbers and constants of nature, as the iħ before a rate is. */
function isCoefficient(factor: Term): boolean {
  return (
    isScalar(factor.shape) &&
    rationalOf(factor)?.numerator !== 0n &&
    [...factor.free].every(({ name }) => name === "\\hbar")
  );
}

/** The equation with one unknown alone on its left, if that side is such an unknown, its adjoint or a multiple of it. */
export function isolated({ left, right }: Equation): Equation | undefined {
  if (isUnknown(left)) return { left, right };
  if (left.op === "adjoint") return isolated({ left: left.args[0]!, right: adjoint(right) });
  if (left.op !== "product") return undefined;
  const rates = left.args.filter(({ op }) => op === "rate");
  const [main, other] = rates.length === 1 ? rates : left.args.filter((factor) => !isCoefficient(factor));
  const factors = left.args.filter((factor) => factor !== main);
  if (!main || other || !factors.every(({ shape }) => isScalar(shape))) return undefined;
  return isolated({ left: main, right: product(power(product(...factors), -1), right) });
}

export function mapEquation({ left, right }: Equation, map: (side: Term) => Term): Equation {
  return { left: map(left), right: map(right) };
}
