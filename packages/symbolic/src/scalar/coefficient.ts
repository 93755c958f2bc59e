import { LimitError, UndefinedError } from "../errors.js";

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

const largest = 1n << 40_000n;
const smallest = -largest;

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
    if (re > largest || re < smallest || im > largest || im < smallest || denominator > largest) {
      throw new LimitError("a number passed the limit of 12000 digits");
    }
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
  for (let k = 2; k <= n; k++) product *= BigInt(k);
  return product;
}

export function binomial(n: number, k: number): bigint {
  let product = 1n;
  for (let j = 1; j <= k; j++) product = (product * BigInt(n - k + j)) / BigInt(j);
  return product;
}
