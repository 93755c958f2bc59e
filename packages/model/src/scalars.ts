// The functions that a formula may apply to numbers.
import type { Pair } from "@qderive/numeric/internal";

export type { Pair };

export const real = (re: number): Pair => ({ re, im: 0 });
const add = (a: Pair, b: Pair): Pair => ({ re: a.re + b.re, im: a.im + b.im });
const negate = ({ re, im }: Pair): Pair => ({ re: -re, im: 0 - im });
export const multiply = (a: Pair, b: Pair): Pair =>
  a.im === 0 && b.im === 0 ? real(a.re * b.re) : { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
const divide = (a: Pair, b: Pair): Pair =>
  b.im === 0
    ? { re: a.re / b.re, im: a.im && a.im / b.re }
    : divide(multiply(a, { re: b.re, im: -b.im }), real(b.re ** 2 + b.im ** 2));
const exp = ({ re, im }: Pair): Pair =>
  im === 0 ? real(Math.exp(re)) : { re: Math.exp(re) * Math.cos(im), im: Math.exp(re) * Math.sin(im) };
const log = ({ re, im }: Pair): Pair => ({ re: Math.log(Math.hypot(re, im)), im: Math.atan2(im + 0, re) });
const sqrt = (z: Pair): Pair =>
  z.im !== 0 ? exp(multiply(log(z), real(0.5))) : z.re >= 0 ? real(Math.sqrt(z.re)) : { re: 0, im: Math.sqrt(-z.re) };
const cos = ({ re, im }: Pair): Pair => ({ re: Math.cos(re) * Math.cosh(im), im: im && -Math.sin(re) * Math.sinh(im) });
const sin = ({ re, im }: Pair): Pair => ({ re: Math.sin(re) * Math.cosh(im), im: im && Math.cos(re) * Math.sinh(im) });

function pow(base: Pair, exponent: Pair): Pair {
  const whole = exponent.im === 0 && Number.isInteger(exponent.re);
  if (base.im === 0 && exponent.im === 0 && (base.re >= 0 || whole)) return real(base.re ** exponent.re);
  return whole && exponent.re >= 0 && exponent.re <= 16
    ? Array<Pair>(exponent.re).fill(base).reduce(multiply, real(1))
    : exp(multiply(exponent, log(base)));
}

/** A function of real numbers; a complex argument gives NaN. */
function onReals(f: (...args: number[]) => number | boolean): (...args: Pair[]) => Pair {
  return (...args) => real(args.every(({ im }) => im === 0) ? Number(f(...args.map(({ re }) => re))) : NaN);
}

type Entry = readonly [arity: number, compute: (...args: Pair[]) => Pair];

const unary = (table: Record<string, (z: Pair) => Pair>): [string, Entry][] =>
  Object.entries(table).map(([name, f]) => [name, [1, f]]);
const binary = (table: Record<string, (a: number, b: number) => number | boolean>): [string, Entry][] =>
  Object.entries(table).map(([name, f]) => [name, [2, onReals(f)]]);
const fromMath = [
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "asinh",
  "acosh",
  "atanh",
  "log10",
  "log2",
  "cbrt",
  "sign",
  "floor",
  "ceil",
  "round",
] as const;

/** An arity of 0 means any number of arguments. */
export const scalarFunctions = new Map<string, Entry>([
  ...unary({ exp, log, sqrt, sin, cos, unaryMinus: negate, unaryPlus: (z) => z, square: (z) => multiply(z, z) }),
  ...unary({
    conj: ({ re, im }) => ({ re, im: 0 - im }),
    dag: ({ re, im }) => ({ re, im: 0 - im }),
    re: ({ re }) => real(re),
    im: ({ im }) => real(im),
  }),
  ...unary({
    abs: ({ re, im }) => real(Math.hypot(re, im)),
    arg: (z) => real(log(z).im),
    not: onReals((x) => !x),
    sech: onReals((x) => 1 / Math.cosh(x)),
  }),
  ...unary(Object.fromEntries(fromMath.map((name) => [name, onReals(Math[name])]))),
  ...binary({
    smaller: (a, b) => a < b,
    smallerEq: (a, b) => a <= b,
    larger: (a, b) => a > b,
    largerEq: (a, b) => a >= b,
    equal: (a, b) => a === b,
    unequal: (a, b) => a !== b,
  }),
  ...binary({
    and: (a, b) => a !== 0 && b !== 0,
    or: (a, b) => a !== 0 || b !== 0,
    xor: (a, b) => !a !== !b,
    mod: (a, b) => a - b * Math.floor(a / b),
    atan2: Math.atan2,
  }),
  ["add", [2, add]],
  ["subtract", [2, (a, b) => add(a, negate(b))]],
  ["multiply", [2, multiply]],
  ["divide", [2, divide]],
  ["pow", [2, pow]],
  ["complex", [2, (a, b) => ({ re: a.re, im: b.re })]],
  ["min", [0, onReals(Math.min)]],
  ["max", [0, onReals(Math.max)]],
  ["?", [3, (test, yes, no) => (test.re !== 0 ? yes : no)]],
]);

export const constants = new Map<string, Pair>([
  ["pi", real(Math.PI)],
  ["tau", real(2 * Math.PI)],
  ["e", real(Math.E)],
  ["i", { re: 0, im: 1 }],
]);
