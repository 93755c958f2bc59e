import { LimitError, UndefinedError } from "../errors.js";
import { context } from "./context.js";
import { COST } from "./work.js";

const BITS_IN_LIMB = 64;
const LIMB = 1n << BigInt(BITS_IN_LIMB);
const NEGATIVE_LIMB = -LIMB;
const HEX_DIGITS_IN_LIMB = BITS_IN_LIMB / 4;
/** 40 000 bits, or about 12 000 digits. */
const MOST_LIMBS = 625;

/** The size of an integer, in limbs of 64 bits. */
export function limbsOf(value: bigint): number {
  if (value < LIMB && value > NEGATIVE_LIMB) return 1;
  return Math.ceil((value < 0n ? -value : value).toString(16).length / HEX_DIGITS_IN_LIMB);
}

/** The work of dividing an integer of this size by a short one, or with a short quotient. */
export function divisionCost(limbs: number): number {
  return COST.division + COST.limb * limbs;
}

/** The work of making an integer of this size as a product, or of writing out its digits. */
export function productCost(limbs: number): number {
  return divisionCost(limbs) + COST.limbPair * limbs ** 2;
}

export function gcd(a: bigint, b: bigint): bigint {
  const limbs = Math.min(limbsOf(a), limbsOf(b));
  let steps = 0;
  for (; b !== 0n; steps++) [a, b] = [b, a % b];
  context.spend(steps * divisionCost(limbs));
  return a < 0n ? -a : a;
}

/** A Gaussian rational (re + i im)/denominator, in lowest terms. */
export class Coefficient {
  static readonly zero = new Coefficient(0n, 0n, 1n);
  static readonly one = new Coefficient(1n, 0n, 1n);
  static readonly i = new Coefficient(0n, 1n, 1n);

  private constructor(
    readonly re: bigint,
    readonly im: bigint,
    readonly denominator: bigint,
  ) {}

  static of(re: bigint, im = 0n, denominator = 1n): Coefficient {
    const limbs = Math.max(limbsOf(re), limbsOf(im), limbsOf(denominator));
    if (limbs > MOST_LIMBS) throw new LimitError("a number passed the limit of 12000 digits");
    if (limbs > 1) context.spend(COST.term + productCost(limbs));
    if (denominator === 1n) return new Coefficient(re, im, 1n);
    if (denominator === 0n) throw new UndefinedError("division by zero");
    const common = gcd(gcd(re, denominator), im) * (denominator < 0n ? -1n : 1n);
    return new Coefficient(re / common, im / common, denominator / common);
  }

  get isZero(): boolean {
    return this.re === 0n && this.im === 0n;
  }

  get isOne(): boolean {
    return this.re === 1n && this.im === 0n && this.denominator === 1n;
  }

  get key(): string {
    const limbs = Math.max(limbsOf(this.re), limbsOf(this.im), limbsOf(this.denominator));
    if (limbs > 1) context.spend(COST.term + productCost(limbs));
    return `${this.re},${this.im},${this.denominator}`;
  }

  plus({ re, im, denominator }: Coefficient): Coefficient {
    const own = this.denominator;
    if (own === denominator) return Coefficient.of(this.re + re, this.im + im, own);
    return Coefficient.of(this.re * denominator + re * own, this.im * denominator + im * own, own * denominator);
  }

  times(other: Coefficient): Coefficient {
    if (this === Coefficient.one) return other;
    if (other === Coefficient.one) return this;
    const { re, im, denominator } = other;
    return Coefficient.of(this.re * re - this.im * im, this.re * im + this.im * re, this.denominator * denominator);
  }

  negate(): Coefficient {
    return new Coefficient(-this.re, -this.im, this.denominator);
  }

  conjugate(): Coefficient {
    return new Coefficient(this.re, -this.im, this.denominator);
  }

  inverse(): Coefficient {
    const { re, im, denominator } = this;
    return Coefficient.of(re * denominator, -im * denominator, re * re + im * im);
  }
}

export function factorial(n: number): bigint {
  let product = 1n;
  for (let k = 2; k <= n; k++) {
    product *= BigInt(k);
    // k! < kᵏ.
    context.spend(divisionCost((k * Math.log2(k)) / BITS_IN_LIMB));
  }
  return product;
}

export function binomial(n: number, k: number): bigint {
  let product = 1n;
  for (let j = 1; j <= k; j++) {
    product = (product * BigInt(n - k + j)) / BigInt(j);
    // C(n, k) < 2ⁿ.
    context.spend(2 * divisionCost(n / BITS_IN_LIMB));
  }
  return product;
}
