// Powers, factorials and binomial coefficients of whole numbers. With a symbol in them they wait for its values.
import { hasLetter } from "@qderive/syntax/internal";
import { problem } from "../problem.js";
import {
  constant,
  difference,
  exp,
  integerOf,
  number,
  power,
  primitive,
  product,
  quotient,
  rationalOf,
  requireScalar,
  requireSquare,
  wrap,
} from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { makeTerm, type StateLabel, type Term, type TermOf } from "../terms/term.js";
import { isOfSort, type Variable } from "../terms/variable.js";
import { levelsOf } from "./kets.js";

const LARGEST_FACTORIAL = 1000;

/** Whether a symbol is declared whole, or has one of the letters that whole numbers are written with. */
function mayBeWhole({ kind, written }: Variable): boolean {
  if (kind === "integer" || kind === "index") return true;
  return isOfSort(kind, "scalar") && written !== undefined && hasLetter(written, ..."jklmnLMN");
}

/** Whether a term is a polynomial in such symbols, with whole coefficients. */
export function looksWhole(term: Term): boolean {
  if (term.op === "variable") return mayBeWhole(term.variable);
  if (term.op === "number") return term.value.denominator === 1n;
  if (term.op === "power")
    return term.exponent.denominator === 1n && term.exponent.numerator >= 0n && looksWhole(term.args[0]!);
  return /^(sum|product|named)$/.test(term.op) && term.args.every(looksWhole);
}

function wholeValue(term: Term, least: number): number | undefined {
  const value = rationalOf(requireScalar(term, { argumentOf: "!" })) && integerOf(term);
  if (term.free.size > 0 && value === undefined) return undefined;
  if (value === undefined || value < least || value > LARGEST_FACTORIAL) throw problem("factorial-range");
  return value;
}

/** top (top − stride) (top − 2 stride) …, with `count` factors. */
function falling(top: number, count: number, stride = 1): bigint {
  return Array.from({ length: count }, (_, k) => BigInt(top - stride * k)).reduce((a, b) => a * b, 1n);
}

export function factorial(argument: Term): Term {
  const n = wholeValue(argument, 0);
  return n === undefined ? wrap({ op: "factorial" }, argument) : number(falling(n, n));
}

/** n!! = n (n − 2) (n − 4) …, with (−1)!! = 1. */
export function doubleFactorial(argument: Term): Term {
  const n = wholeValue(argument, -1);
  return n === undefined ? wrap({ op: "double-factorial" }, argument) : number(falling(n, Math.ceil(n / 2), 2));
}

/** Γ(n) = (n − 1)! and Γ(n + ½) = (2n − 1)!! √π/2ⁿ. Undefined for any other argument. */
export function gammaOfHalves(argument: Term): Term | undefined {
  const twice = integerOf(product(number(2), argument)) ?? 0;
  if (twice < 1) return undefined;
  if (twice % 2 === 0) return factorial(number(twice / 2 - 1));
  return product(doubleFactorial(number(twice - 2)), power(constant("pi"), 1, 2), power(number(2), (1 - twice) / 2));
}

export function binomial(top: Term, bottom: Term): Term {
  const k = wholeValue(bottom, -LARGEST_FACTORIAL);
  if (k === undefined) return wrap({ op: "binomial" }, requireScalar(top, { argumentOf: "binom" }), bottom);
  if (k < 0) return number(0);
  const n = integerOf(top);
  if (n !== undefined) return number(falling(n, k), falling(k, k));
  return product(number(1, falling(k, k)), ...Array.from({ length: k }, (_, j) => difference(top, number(j))));
}

/** A power whose exponent is no fraction. */
export function symbolicPower(base: Term, exponent: Term): Term {
  if (looksWhole(exponent)) return wrap({ op: "raised" }, requireSquare(base, "base"), exponent);
  if (!isScalar(base.shape)) requireScalar(exponent, "exponent");
  return exp(product(exponent, primitive("ln", base)));
}

function isWhole({ free }: Term): boolean {
  return [...free].every(({ kind }) => kind === "integer" || kind === "alias");
}

/** A basis ket with each level that has become a number written in. */
function withLevels(ket: TermOf<"basis">): Term {
  const args: Term[] = [];
  const kept = (at: number): number => args.push(ket.args[at]!) - 1;
  const labels = ket.labels.map((label): StateLabel => {
    const { system } = label;
    if ("level" in label) return label;
    if ("amplitude" in label) return { system, amplitude: kept(label.amplitude) };
    if ("position" in label) return { system, position: kept(label.position), phase: kept(label.phase) };
    const level = integerOf(ket.args[label.count]!);
    if (level === undefined ? !isWhole(ket.args[label.count]!) : level < 0 || level >= levelsOf(system))
      throw problem("ket-label");
    return level === undefined ? { system, count: kept(label.count) } : { system, level };
  });
  return makeTerm({ op: "basis", labels }, args, ket.shape);
}

/** One of these operations, once its arguments have all the values that they will get. Anything else is returned. */
export function withValuesKnown(part: Term): Term {
  const [first, second] = part.args as [Term, Term];
  if (part.op === "basis") return withLevels(part);
  if (part.op === "factorial") return factorial(first);
  if (part.op === "double-factorial") return doubleFactorial(first);
  if (part.op === "binomial") {
    const value = binomial(first, second);
    if (value.op !== "binomial") return value;
    return quotient(factorial(first), product(factorial(second), factorial(difference(first, second))));
  }
  if (part.op !== "raised") return part;
  const count = integerOf(second);
  if (count !== undefined && count < 0 && [...first.free].some(({ kind }) => isOfSort(kind, "system")))
    throw problem("division-by-zero");
  if (count !== undefined) return power(first, count);
  return isWhole(second) ? part : exp(product(second, primitive("ln", first)));
}
