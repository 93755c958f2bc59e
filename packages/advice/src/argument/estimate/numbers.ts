// Complex doubles with a running bound on their error.

/** A complex number, and a bound on its error. */
export interface Estimate {
  readonly re: number;
  readonly im: number;
  readonly error: number;
}

export const ROUNDING = 4e-16;
/** A value is zero if it is within so many errors of it. */
export const MARGIN = 50;

export const exactly = (re: number, im = 0): Estimate => ({ re, im, error: ROUNDING * Math.hypot(re, im) });
export const sizeOf = ({ re, im }: Estimate): number => Math.hypot(re, im);

export function plus(a: Estimate, b: Estimate): Estimate {
  return { re: a.re + b.re, im: a.im + b.im, error: a.error + b.error + ROUNDING * sizeOf(a) };
}

export function times(a: Estimate, b: Estimate): Estimate {
  const error = a.error * (sizeOf(b) + b.error) + b.error * sizeOf(a) + ROUNDING * sizeOf(a) * sizeOf(b);
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re, error };
}

export function exponential({ re, im, error }: Estimate): Estimate {
  const size = Math.exp(re);
  return { re: size * Math.cos(im), im: size * Math.sin(im), error: size * (error + ROUNDING) };
}

export function logarithm(value: Estimate): Estimate {
  // An imaginary part that is only rounding must not pick a side of the branch cut.
  const im = Math.abs(value.im) <= MARGIN * value.error ? 0 : value.im;
  return {
    re: Math.log(sizeOf(value)),
    im: Math.atan2(im, value.re),
    error: value.error / sizeOf(value) + 4 * ROUNDING,
  };
}

export function raised(base: Estimate, exponent: Estimate): Estimate {
  if (sizeOf(base) > MARGIN * base.error) return exponential(times(exponent, logarithm(base)));
  return { re: 0, im: 0, error: exponent.re > 0 ? (MARGIN * base.error) ** exponent.re : NaN };
}

/** A number between 0.6 and 1.6 for each whole number, with no simple relation between any. */
export function scattered(seed: number): number {
  const mixed = Math.imul(Math.imul(seed + 1, 0x9e3779b1) ^ (seed >>> 3), 0x85ebca6b);
  return 0.6 + (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
}
