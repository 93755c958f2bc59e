// Nested and oscillating integrals of scalars. They need too many nodes for long numbers, and are taken in doubles.
import { infinitySign, partsOf, type CoreTerm, type CoreTermOf, type Variable } from "@qderive/meaning/core";
import { AbstainError, charge } from "./arithmetic.js";
import { Matrix } from "./matrix.js";

type Pair = readonly [re: number, im: number];
/** A scalar term as a function of the variables of the integrals around it, by their depth. */
type Compiled = (point: number[]) => Pair;

/** A value, with the integral of the modulus and an estimate of the error. */
interface Estimate {
  readonly value: Pair;
  readonly mass: number;
  readonly error: number;
}

const plus = ([a, b]: Pair, [c, d]: Pair): Pair => [a + c, b + d];
const times = ([a, b]: Pair, [c, d]: Pair): Pair => [a * c - b * d, a * d + b * c];
const scaled = ([a, b]: Pair, factor: number): Pair => [a * factor, b * factor];
const distance = ([a, b]: Pair, [c, d]: Pair): number => Math.hypot(a - c, b - d);
const polar = (size: number, angle: number): Pair =>
  size === 0 ? [0, 0] : [size * Math.cos(angle), size * Math.sin(angle)];
/** An imaginary part that is only rounding must not pick a side of the branch cut. */
const angleOf = ([re, im]: Pair): number => Math.atan2(Math.abs(im) < 1e-14 * Math.abs(re) ? 0 : im, re);

function raised(base: Pair, exponent: number): Pair {
  if (base[1] === 0 && (base[0] >= 0 || Number.isInteger(exponent))) return [base[0] ** exponent, 0];
  return polar(Math.hypot(...base) ** exponent, angleOf(base) * exponent);
}

/** Gauss–Legendre nodes and weights on [0, 1], by Newton's method. */
const RULE = Array.from({ length: 12 }, (_, k): Pair => {
  let [x, slope] = [Math.cos((Math.PI * (k + 0.75)) / 12.5), 1];
  for (let step = 0; step < 6; step++) {
    let [previous, current] = [1, x];
    for (let n = 2; n <= 12; n++) [previous, current] = [current, ((2 * n - 1) * x * current - (n - 1) * previous) / n];
    slope = (12 * (x * current - previous)) / (x * x - 1);
    x -= current / slope;
  }
  return [(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)];
});

const [ACCURACY, DEEPEST, WORK_PER_PANEL] = [1e-11, 50, 6];
/** A half-line is cut at powers of two. No result is taken before the first of these, and none sought after the second. */
const [NEAREST_END, FARTHEST_END] = [2 ** 7, 2 ** 44];

function unsettled(): AbstainError {
  return new AbstainError({ code: "integral-unsettled" });
}

function joined(a: Estimate, b: Estimate): Estimate {
  return { value: plus(a.value, b.value), mass: a.mass + b.mass, error: a.error + b.error };
}

function panel(f: (x: number) => Pair, from: number, to: number): Estimate {
  charge(WORK_PER_PANEL);
  let [re, im, mass] = [0, 0, 0];
  for (const [node, weight] of RULE) {
    const [a, b] = f(from + node * (to - from));
    [re, im, mass] = [re + weight * a, im + weight * b, mass + weight * (Math.abs(a) + Math.abs(b))];
  }
  if (!Number.isFinite(mass)) throw unsettled();
  return { value: scaled([re, im], to - from), mass: mass * Math.abs(to - from), error: 0 };
}

/** Halves each panel until that changes nothing. `unit` is the size against which the error counts. */
function adaptive(
  f: (x: number) => Pair,
  from: number,
  to: number,
  unit = 0,
  whole = panel(f, from, to),
  depth = 0,
): Estimate {
  const middle = (from + to) / 2;
  const [left, right] = [panel(f, from, middle), panel(f, middle, to)];
  const both = joined(left, right);
  const [error, size] = [distance(both.value, whole.value), Math.max(unit, both.mass)];
  if (error <= ACCURACY * size + 1e-40 || depth === DEEPEST) return { ...both, error };
  return joined(adaptive(f, from, middle, size, left, depth + 1), adaptive(f, middle, to, size, right, depth + 1));
}

/** Falls smoothly from 1 at u = 0 to 0 at u = 1. */
function taper(u: number): number {
  return 1 / (1 + Math.exp((3 * (2 * u - 1)) / (u * (1 - u))));
}

/**
 * ∫₀^∞. The integrand is faded out between L and 2L. What oscillates then converges faster than any power of L,
 * and what falls as a power leaves a series in 1/L, which Richardson's extrapolation removes.
 */
function halfLine(f: (x: number) => Pair): Estimate {
  let total = adaptive(f, 0, 1);
  let [before, height]: [Pair[], number] = [[], Infinity];
  for (let end = 1; end < FARTHEST_END; end *= 2) {
    const block = adaptive(f, end, 2 * end, total.mass);
    if (end >= NEAREST_END && block.mass <= 1e-15 * total.mass + 1e-40) return total;
    if (end >= NEAREST_END / 8 && block.mass > 1e-15 * total.mass) {
      const faded = adaptive((x) => scaled(f(x), taper(x / end - 1)), end, 2 * end, total.mass);
      const row = [plus(total.value, faded.value)];
      before
        .slice(0, 4)
        .forEach((own, k) =>
          row.push(scaled(plus(scaled(row[k]!, 2 ** (k + 1)), scaled(own, -1)), 1 / (2 ** (k + 1) - 1))),
        );
      const changes = before.map((own, k) => distance(own, row[k]!));
      const best = changes.indexOf(Math.min(...changes));
      // Fading would also give a value to ∫ cos x dx, so the integrand must be seen to fall.
      const falls = block.mass / end < 0.85 * height;
      if (end >= NEAREST_END && falls && changes[best]! < 100 * ACCURACY * total.mass)
        return { value: row[best]!, mass: total.mass, error: total.error + changes[best]! };
      before = row;
    }
    [total, height] = [joined(total, block), block.mass / end];
  }
  throw unsettled();
}

/** An infinite end is ±Infinity. */
function integrate(f: (x: number) => Pair, from: number, to: number): Estimate {
  if (Number.isFinite(from) && Number.isFinite(to)) return adaptive(f, from, to);
  if (from === Infinity || to === -Infinity) throw new AbstainError({ code: "backward-integral" });
  const origin = Number.isFinite(from) ? from : Number.isFinite(to) ? to : 0;
  const directions = [from, to].filter((end) => !Number.isFinite(end)).map(Math.sign);
  return directions.map((sign) => halfLine((x) => f(origin + sign * x))).reduce(joined);
}

/** Whether `roughIntegral` knows every operation that depends on the variables of integration. */
export function canIntegrateRoughly(root: CoreTermOf<"integral">): boolean {
  const variables = partsOf(root).flatMap((part) => (part.op === "integral" ? [part.bound] : []));
  const isKnown = (part: CoreTerm): boolean =>
    /^(variable|sum|product|power|exp|adjoint|integral)$/.test(part.op) ||
    (part.op === "function" && part.name !== "erf");
  const isNumber = ({ shape }: CoreTerm): boolean => shape.rows.length + shape.columns.length === 0 && !shape.array;
  return (
    isNumber(root) &&
    partsOf(root).every((part) => !variables.some((own) => part.free.has(own)) || (isKnown(part) && isNumber(part)))
  );
}

/** `constant` gives the value of a part that holds no variable of integration. */
export function roughIntegral(root: CoreTermOf<"integral">, constant: (part: CoreTerm) => Matrix): Matrix {
  const estimator = (
    { bound, args: [body, ...ends] }: CoreTermOf<"integral">,
    outer: readonly Variable[],
  ): ((point: number[]) => Estimate) => {
    const f = compile(body!, [...outer, bound]);
    const [from, to] = ends.map((end): Compiled =>
      infinitySign(end) ? () => [infinitySign(end) * Infinity, 0] : compile(end, outer),
    );
    return (point) => integrate((x) => f(((point[outer.length] = x), point)), from!(point)[0], to!(point)[0]);
  };
  const compile = (term: CoreTerm, variables: readonly Variable[]): Compiled => {
    if (!variables.some((own) => term.free.has(own))) {
      const value = constant(term).toDoubles()[0]![0]!;
      return () => value;
    }
    if (term.op === "integral") {
      const estimate = estimator(term, variables);
      return (point) => estimate(point).value;
    }
    if (term.op === "variable") {
      const depth = variables.indexOf(term.variable);
      return (point) => [point[depth]!, 0];
    }
    const parts = term.args.map((arg) => compile(arg, variables));
    if (term.op === "sum" || term.op === "product") {
      const combine = term.op === "sum" ? plus : times;
      return parts.reduce((a, b) => (point) => combine(a(point), b(point)));
    }
    const [inner, map] = [parts[0]!, mapOf(term)];
    return (point) => map(inner(point));
  };
  const { value, mass, error } = estimator(root, [])([]);
  return Matrix.double(...value).withError(Math.log2(error + ACCURACY * mass + 1e-40));
}

/** The function of one number that a term applies. */
function mapOf(term: CoreTerm): (value: Pair) => Pair {
  if (term.op === "exp") return ([re, im]) => (im === 0 ? [Math.exp(re), 0] : polar(Math.exp(re), im));
  if (term.op === "adjoint") return ([re, im]) => [re, -im];
  if (term.op === "function" && term.name === "ln") return (value) => [Math.log(Math.hypot(...value)), angleOf(value)];
  if (term.op !== "power") return ([re, im]) => [Math.abs(im) > 1e-14 ? NaN : Math.atan(re), 0];
  const exponent = Number(term.exponent.numerator) / Number(term.exponent.denominator);
  return (value) => raised(value, exponent);
}
