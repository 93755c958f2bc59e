// Inverses, exponentials, roots and logarithms at the working precision.
import { arithmetic, chargeProducts, DomainError } from "./arithmetic.js";
import { addLogs, bitLength, Matrix, shift } from "./matrix.js";

function withGuardBits<Value>(extra: number, compute: () => Value): Value {
  arithmetic.bits += extra;
  try {
    return compute();
  } finally {
    arithmetic.bits -= extra;
  }
}

function reciprocal(value: Matrix): Matrix {
  if (value.isNegligible) throw new DomainError({ code: "division-by-zero" });
  const { re, im } = value.rows[0]![0]!;
  const norm = re * re + im * im;
  const bits = arithmetic.bits + Math.ceil(bitLength(norm) / 2) + 2;
  const exponent = -bits - value.exponent;
  return Matrix.scalar(
    (re << BigInt(bits)) / norm,
    (-im << BigInt(bits)) / norm,
    exponent,
    addLogs(value.error - 2 * value.size + 2, exponent),
  );
}

/** Gauss–Jordan elimination with partial pivoting. The error is bounded afterwards, from the residual. */
export function inverse(matrix: Matrix): Matrix {
  const { height } = matrix;
  if (height === 1) return reciprocal(matrix);
  const rows = matrix.rows.map((row, at) =>
    Matrix.of([row], 2 * height, matrix.exponent - Math.floor(matrix.size)).plus(
      Matrix.of([[{ column: height + at, re: 1n, im: 0n }]], 2 * height),
    ),
  );
  const floor = Math.max(matrix.error - matrix.size, -arithmetic.bits) + 24;
  for (let column = 0; column < height; column++) {
    const sizes = rows.map((row, at) => (at < column ? -Infinity : row.cell(0, column).size));
    const best = sizes.indexOf(Math.max(...sizes));
    if (!(sizes[best]! > floor)) throw new DomainError({ code: "singular" });
    [rows[column], rows[best]] = [rows[best]!, rows[column]!];
    const pivot = rows[column]!.scale(reciprocal(rows[column]!.cell(0, column).withError(-Infinity))).withError(
      -Infinity,
    );
    rows.forEach((row, at) => {
      const factor = row.cell(0, column);
      rows[at] =
        at === column ? pivot : factor.size === -Infinity ? row : row.minus(pivot.scale(factor)).withError(-Infinity);
    });
  }
  const cells = rows.flatMap((row, at) =>
    row.rows[0]!.filter(({ column }) => column >= height).map(
      ({ column, re, im }) => [at, column - height, Matrix.scalar(re, im, row.exponent)] as const,
    ),
  );
  const result = Matrix.fromCells(height, height, cells).shifted(-Math.floor(matrix.size)).withError(-Infinity);
  const residual = matrix.times(result).minus(Matrix.identity(height));
  return result.withError(addLogs(residual.size, residual.error) + result.size + Math.log2(height) + 1);
}

export function wholePower(base: Matrix, exponent: bigint): Matrix {
  if (exponent < 0n) return wholePower(inverse(base), -exponent);
  if (exponent <= 1n) return exponent === 1n ? base : Matrix.identity(base.height);
  const half = wholePower(base, exponent / 2n);
  return exponent % 2n ? half.times(half).times(base) : half.times(half);
}

/** Σₖ Tᵏx/k!, until the terms no longer count. */
export function exponentialSeries(start: Matrix, apply: (previous: Matrix) => Matrix): Matrix {
  let [total, term] = [start, start];
  for (let k = 1; term.size > total.size - arithmetic.bits; k++) {
    if (k > 5000) throw new DomainError({ code: "no-convergence" });
    term = apply(term).scale(Matrix.ratio(1, k));
    total = total.plus(term);
  }
  return total.withError(addLogs(total.error, total.size - arithmetic.bits + 4));
}

/** e^A x, or e^A where x is left out. */
export function exponential(argument: Matrix, operand?: Matrix): Matrix {
  const { height } = argument;
  const norm = argument.size + Math.log2(argument.fullestRow) + 0.5;
  if (norm > 40) {
    if (height === 1 && argument.rows[0]![0]!.re < 0n && argument.rows[0]![0]!.im === 0n)
      return Matrix.scalar(0n, 0n, 0, -(2 ** 40));
    throw new DomainError({ code: "out-of-range" });
  }
  // Squaring fills a sparse matrix in, so a large one is summed directly, with bits to spare for the cancellations.
  const direct = (height > 12 || operand) && argument.fullestRow > 1 && norm < 8;
  const halvings = direct || norm < -8 ? 0 : Math.ceil(norm + 8);
  const exact = argument.withError(-Infinity).shifted(-halvings);
  const result = withGuardBits(
    16 +
      (direct ? Math.ceil(4 * 2 ** norm) : halvings * Math.ceil(3 + Math.log2(argument.fullestRow > 1 ? height : 1))),
    () => {
      let power = exponentialSeries(operand && halvings === 0 ? operand : Matrix.identity(height), (previous) =>
        exact.times(previous),
      );
      for (let k = 0; k < halvings; k++) power = power.times(power);
      return operand && halvings > 0 ? power.times(operand) : power;
    },
  );
  return result.withError(addLogs(result.error, argument.error + result.size + 2 * Math.log2(height) + 4));
}

function integerRoot(value: bigint): bigint {
  if (value === 0n) return 0n;
  const drop = 2 * Math.max(0, Math.floor(bitLength(value) / 2) - 50);
  let root = (BigInt(Math.ceil(Math.sqrt(Number(value >> BigInt(drop))))) + 2n) << BigInt(drop / 2);
  for (let next = (root + value / root) >> 1n; next < root; next = (root + value / root) >> 1n) root = next;
  return root;
}

/** Drops an imaginary part that is only rounding, which would otherwise pick a side of the branch cut. */
export function cleaned(value: Matrix): Matrix {
  const [entry] = value.rows[0]!;
  return entry && bitLength(entry.im) + value.exponent <= value.error + 10
    ? Matrix.scalar(entry.re, 0n, value.exponent, value.error + (entry.im === 0n ? 0 : 10))
    : value;
}

export function squareRoot(given: Matrix): Matrix {
  if (given.isNegligible) return Matrix.scalar(0n, 0n, 0, (given.error + 10) / 2);
  chargeProducts(30);
  const value = cleaned(given);
  const entry = value.rows[0]![0]!;
  let bits = 2 * arithmetic.bits + 4;
  if ((value.exponent - bits) % 2 !== 0) bits++;
  const [re, im] = [shift(entry.re, bits), shift(entry.im, bits)];
  const magnitude = re < 0n ? -re : re;
  const larger = integerRoot(im === 0n ? magnitude : (integerRoot(re * re + im * im) + magnitude) / 2n);
  const smaller = im / (2n * larger);
  const exponent = (value.exponent - bits) / 2;
  const error = addLogs(value.error - value.size / 2 + 1, exponent + 1);
  return re >= 0n
    ? Matrix.scalar(larger, smaller, exponent, error)
    : Matrix.scalar(im < 0n ? -smaller : smaller, im < 0n ? -larger : larger, exponent, error);
}

/** The principal logarithm, by Newton's iteration y ← y + z e^{−y} − 1. */
export function logarithm(given: Matrix): Matrix {
  if (given.isNegligible) throw new DomainError({ code: "logarithm-of-zero" });
  const value = cleaned(given);
  const scale = Math.floor(value.size);
  const [re, im] = value.toDoubles(scale)[0]![0]!;
  let y = Matrix.double(Math.log(Math.hypot(re, im)) + scale * Math.LN2, Math.atan2(im, re));
  withGuardBits(48, () => {
    for (let good = 20; good < 2 * arithmetic.bits; good *= 2)
      y = y.plus(value.times(exponential(y.negate())).minus(Matrix.ratio(1))).withError(-Infinity);
  });
  return cleaned(y.withError(addLogs(value.error - value.size + 1, -arithmetic.bits)));
}

export function fractionalPower(base: Matrix, numerator: bigint, denominator: bigint): Matrix {
  if (denominator === 2n) return wholePower(squareRoot(base), numerator);
  if (base.isNegligible && numerator > 0n)
    return Matrix.scalar(0n, 0n, 0, ((base.error + 10) * Number(numerator)) / Number(denominator));
  const entry = cleaned(base).rows[0]![0];
  // The real and the principal cube root of a negative number differ, and either may be meant.
  if (entry && entry.re < 0n && entry.im === 0n) throw new DomainError({ code: "root-of-negative" });
  return exponential(logarithm(base).scale(Matrix.ratio(numerator, denominator)));
}

/** A constant that is computed once for each precision. */
export function constantAt(name: string, compute: () => Matrix): Matrix {
  const key = `${name} ${arithmetic.bits}`;
  const { constants } = arithmetic;
  if (!constants.has(key)) constants.set(key, compute());
  return constants.get(key)!;
}

export function imaginaryUnit(): Matrix {
  return Matrix.scalar(0n, 1n);
}

export function pi(): Matrix {
  return constantAt("pi", () => cleaned(logarithm(Matrix.ratio(-1)).scale(imaginaryUnit().negate())));
}

export function rootOfRatio(numerator: number, denominator = 1): Matrix {
  return constantAt(`root ${numerator}/${denominator}`, () => squareRoot(Matrix.ratio(numerator, denominator)));
}
