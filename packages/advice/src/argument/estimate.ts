// The value of a scalar term at one fixed point, in doubles. It guides a search, and decides nothing.
import {
  isScalar,
  isSelfAdjoint,
  isUnknown,
  kindOfScalar,
  spend,
  takenPartial,
  type Equation,
  type Term,
  type Fraction,
  type Variable,
  variableTerm,
} from "@qderive/meaning";

/** A complex number, and a bound on its error. */
export interface Estimate {
  readonly re: number;
  readonly im: number;
  readonly error: number;
}

const ROUNDING = 4e-16;
/** A value is zero if it is within so many errors of it, and if those errors are small. */
const [MARGIN, LARGEST_ERROR] = [50, 1e-5];
/** f′(0) ≈ Σ weight f(place × h) / h, with an error of order h⁴. */
const STENCIL = [
  [-2, 1 / 12],
  [-1, -2 / 3],
  [1, 2 / 3],
  [2, -1 / 12],
] as const;
const [STRIDE, TRUNCATION] = [1e-3, 1e-9];

const exactly = (re: number, im = 0): Estimate => ({ re, im, error: ROUNDING * Math.hypot(re, im) });
const sizeOf = ({ re, im }: Estimate): number => Math.hypot(re, im);

function plus(a: Estimate, b: Estimate): Estimate {
  return { re: a.re + b.re, im: a.im + b.im, error: a.error + b.error + ROUNDING * sizeOf(a) };
}

function times(a: Estimate, b: Estimate): Estimate {
  const error = a.error * (sizeOf(b) + b.error) + b.error * sizeOf(a) + ROUNDING * sizeOf(a) * sizeOf(b);
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re, error };
}

function exponential({ re, im, error }: Estimate): Estimate {
  const size = Math.exp(re);
  return { re: size * Math.cos(im), im: size * Math.sin(im), error: size * (error + ROUNDING) };
}

function logarithm(value: Estimate): Estimate {
  // An imaginary part that is only rounding must not pick a side of the branch cut.
  const im = Math.abs(value.im) <= MARGIN * value.error ? 0 : value.im;
  return {
    re: Math.log(sizeOf(value)),
    im: Math.atan2(im, value.re),
    error: value.error / sizeOf(value) + 4 * ROUNDING,
  };
}

function raised(base: Estimate, exponent: Estimate): Estimate {
  if (sizeOf(base) > MARGIN * base.error) return exponential(times(exponent, logarithm(base)));
  return { re: 0, im: 0, error: exponent.re > 0 ? (MARGIN * base.error) ** exponent.re : NaN };
}

/** A number between 0.6 and 1.6 for each whole number, with no simple relation between any. */
function scattered(seed: number): number {
  const mixed = Math.imul(Math.imul(seed + 1, 0x9e3779b1) ^ (seed >>> 3), 0x85ebca6b);
  return 0.6 + (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
}

export class Estimator {
  /** By the id of a term, with its sign turned for the conjugate. */
  private readonly known = new Map<number, Estimate | undefined>();

  /** `moved` gives one unknown another value than it has in `outer`. */
  constructor(
    private readonly moved?: { readonly term: Term; readonly value: Estimate },
    private readonly outer?: Estimator,
  ) {}

  /** Undefined for an operator, and for what takes more than arithmetic. Every real symbol is positive here. */
  value(term: Term, isConjugate = false): Estimate | undefined {
    const { moved, outer } = this;
    if (moved?.term === term) return isConjugate ? { ...moved.value, im: -moved.value.im } : moved.value;
    if (moved && (term.op === "variable" || [...moved.term.free].some((own) => !term.free.has(own))))
      return outer!.value(term, isConjugate);
    const key = isConjugate ? -term.id : term.id;
    if (!this.known.has(key)) {
      spend(1);
      const value = isScalar(term.shape) ? this.compute(term, isConjugate) : undefined;
      this.known.set(key, value && Number.isFinite(value.re + value.im + value.error) ? value : undefined);
    }
    return this.known.get(key);
  }

  private ofUnknown(term: Term, isConjugate: boolean): Estimate | undefined {
    if ([...term.free].some(({ bound }) => bound)) return undefined;
    if (this.outer) return this.outer.value(term, isConjugate);
    const kind = kindOfScalar(term);
    if (kind === "integer") return exactly(2 + (term.id % 3));
    const isReal = kind !== "complex" || (term.op === "variable" && isSelfAdjoint(term.variable));
    return exactly(scattered(2 * term.id), isReal ? 0 : (isConjugate ? -1 : 1) * scattered(2 * term.id + 1));
  }

  private derivative(body: Term, bound: Variable, isConjugate: boolean): Estimate | undefined {
    let total = exactly(0);
    for (const [place, weight] of STENCIL) {
      const shifted = new Estimator({ term: variableTerm(bound), value: exactly(place * STRIDE) }, this);
      const value = shifted.value(body, isConjugate);
      if (!value) return undefined;
      total = plus(total, times(exactly(weight / STRIDE), value));
      total = { ...total, error: total.error + TRUNCATION * sizeOf(value) };
    }
    return total;
  }

  private compute(term: Term, isConjugate: boolean): Estimate | undefined {
    if (isUnknown(term)) return this.ofUnknown(term, isConjugate);
    if (term.op === "adjoint") return this.value(term.args[0]!, !isConjugate);
    if (term.op === "derivative") return this.derivative(term.args[0]!, term.bound, isConjugate);
    if (term.op === "partial")
      return term.args[0]!.free.has(term.variable) ? this.value(takenPartial(term), isConjugate) : undefined;
    const args = term.args.map((arg) => this.value(arg, isConjugate));
    if (!args.every((own) => own !== undefined)) return undefined;
    const [first, second] = args as [Estimate, Estimate];
    const ratio = ({ numerator, denominator }: Fraction): Estimate => exactly(Number(numerator) / Number(denominator));
    switch (term.op) {
      case "number":
        return ratio(term.value);
      case "i":
        return exactly(0, isConjugate ? -1 : 1);
      case "pi":
        return exactly(Math.PI);
      case "sum":
        return args.reduce(plus);
      case "product":
        return args.reduce(times);
      case "power":
        return raised(first, ratio(term.exponent));
      case "raised":
        return raised(first, second);
      case "exp":
        return exponential(first);
      case "function":
        return term.name === "ln" ? logarithm(first) : undefined;
      default:
        return undefined;
    }
  }

  gap({ left, right }: Equation): Estimate | undefined {
    const [a, b] = [this.value(left), this.value(right)];
    return a && b && plus(a, times(exactly(-1), b));
  }

  /** Undefined where doubles cannot tell. */
  holds(equation: Equation): boolean | undefined {
    const gap = this.gap(equation);
    if (!gap) return undefined;
    if (sizeOf(gap) > MARGIN * gap.error) return false;
    const scale = Math.max(...[equation.left, equation.right].map((side) => sizeOf(this.value(side)!)));
    return gap.error < LARGEST_ERROR * scale || scale <= MARGIN * gap.error ? true : undefined;
  }

  isReal(term: Term): boolean {
    const value = this.value(term);
    return value !== undefined && Math.abs(value.im) <= MARGIN * value.error;
  }

  /** Whether the gap of an equation changes with an unknown. It is taken to, where doubles cannot tell. */
  dependsOn(equation: Equation, unknown: Term): boolean {
    const [gap, own] = [this.gap(equation), this.value(unknown)];
    const value = own && exactly(own.re * 1.07, own.im * 0.9);
    const other = value && new Estimator({ term: unknown, value }, this).gap(equation);
    return !gap || !other || Math.hypot(gap.re - other.re, gap.im - other.im) > MARGIN * (gap.error + other.error);
  }
}
