// Counter-based randomness: every number is a function of (seed, trajectory, stream, index), so a trajectory is
// the same however the work is split. The generator is Threefry-2×32 with 20 rounds (Salmon et al., SC11).

export const rotations = [13, 15, 26, 6, 17, 29, 16, 24];
export const keyParity = 0x1bd11bda;

/** One of the two 32-bit words for a key and a counter. */
export function threefry(key0: number, key1: number, counter0: number, counter1: number, word: number): number {
  let [a, b, c] = [key0 | 0, key1 | 0, key0 ^ key1 ^ keyParity];
  let x = (counter0 + a) | 0;
  let y = (counter1 + b) | 0;
  for (let round = 0; round < 20; round++) {
    const by = rotations[round & 7]!;
    x = (x + y) | 0;
    y = ((y << by) | (y >>> (32 - by))) ^ x;
    if ((round & 3) !== 3) continue;
    const first = a;
    a = b;
    b = c;
    c = first;
    x = (x + a) | 0;
    y = (y + b + (round >> 2) + 1) | 0;
  }
  return (word ? y : x) >>> 0;
}

/** Uniform in (0, 1), on a grid of 2³² points. */
export function uniformAt(seed: number, trajectory: number, stream: number, index: number): number {
  return (threefry(seed, trajectory, index >>> 1, stream, index & 1) + 0.5) / 2 ** 32;
}

/** Acklam's rational approximations of the inverse normal distribution, good to 1.2·10⁻⁹; highest power first. */
export const quantile = {
  edge: 0.02425,
  centre: [
    [
      -39.69683028665376, 220.9460984245205, -275.9285104469687, 138.357751867269, -30.66479806614716,
      2.506628277459239,
    ],
    [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1],
  ],
  tail: [
    [
      -0.007784894002430293, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968,
      2.938163982698783,
    ],
    [0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1],
  ],
} as const;

function horner(coefficients: readonly number[], x: number): number {
  let total = coefficients[0]!;
  for (let k = 1; k < coefficients.length; k++) total = total * x + coefficients[k]!;
  return total;
}

export function normalQuantile(uniform: number): number {
  const offset = uniform - 0.5;
  if (Math.abs(offset) <= 0.5 - quantile.edge)
    return (offset * horner(quantile.centre[0], offset * offset)) / horner(quantile.centre[1], offset * offset);
  const depth = Math.sqrt(-2 * Math.log(0.5 - Math.abs(offset)));
  return (-Math.sign(offset) * horner(quantile.tail[0], depth)) / horner(quantile.tail[1], depth);
}

export function normalAt(seed: number, trajectory: number, stream: number, index: number): number {
  return normalQuantile(uniformAt(seed, trajectory, stream, index));
}

/** Stream 0 decides clicks, and stream j + 1 is the noise of current j. */
export const clickStream = 0;
