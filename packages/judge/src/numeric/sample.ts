// Seeded random points. A point holds a free matrix for each symbol, from which a value of the right kind is built.
import { isGeneric, isOfSort, isRealScalar, REAL, type KindOfSort, type Variable } from "@qderive/meaning/core";
import { cleaned, imaginaryUnit, inverse, squareRoot } from "./functions.js";
import { Matrix } from "./matrix.js";
import type { Space } from "./space.js";
import { scalar, type Tensor } from "./tensor.js";

/** Uniform numbers in [0, 1) that depend only on the text (FNV-1a into mulberry32). */
export function randomStream(text: string): () => number {
  let state = [...text].reduce((hash, character) => Math.imul(hash ^ character.codePointAt(0)!, 16777619), 2166136261);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export interface Draw {
  /** Whole numbers, to be divided by 10^places, so that a counter-example can be typed in exactly. */
  readonly digits: Matrix;
  readonly places: number;
  /** What was added to meet the premises. */
  readonly correction?: Matrix;
  readonly rank: number;
}

export type Point = ReadonlyMap<Variable, Draw>;

export function needsDraw(variable: Variable): boolean {
  return isGeneric(variable) || isOfSort(variable.kind, "scalar");
}

export function isRealDraw(variable: Variable): boolean {
  return variable.factor === REAL || isRealScalar(variable);
}

export function scalarDraw(digits: number, places = 2): Draw {
  return { digits: Matrix.scalar(BigInt(digits)), places, rank: 0 };
}

/** `decades` is how many powers of ten a scalar may lie from one. */
export function draw(variable: Variable, space: Space, random: () => number, decades: number): Draw {
  const whole = (low: number, high: number): bigint => BigInt(low + Math.floor(random() * (high - low + 1)));
  const signed = (low: number, high: number): bigint => whole(low, high) * (random() < 0.5 ? -1n : 1n);
  const real = isRealDraw(variable);
  if (variable.kind === "integer") return scalarDraw(Number(whole(0, 9)), 0);
  if (!isGeneric(variable)) {
    // Exponentials of oscillators converge in few levels only for small parameters.
    // A thermal trace needs large ones for the same reason.
    const [low, high] = space.sizes.damped ? [90, 189] : space.sizes.truncated ? [11, 47] : [13, 189];
    const re = variable.kind === "positive" || variable.kind === "nonnegative" ? whole(low, high) : signed(low, high);
    return {
      digits: Matrix.scalar(re, real ? 0n : signed(low, high)),
      places: 2 + Number(whole(-decades, decades)),
      rank: 0,
    };
  }
  const size = space.window(variable.factor).length;
  // A large state is drawn with low rank, to keep it cheap.
  const width = isOfSort(variable.kind, "vector") ? 1 : variable.kind === "state" && size > 8 ? 4 : size;
  const rows = Array.from({ length: size }, () =>
    Array.from({ length: width }, (_, column) => ({ column, re: signed(1, 99), im: real ? 0n : signed(1, 99) })),
  );
  return { digits: Matrix.of(rows, width), places: 2, rank: Number(whole(1, Math.max(1, size - 1))) };
}

function freeMatrix({ digits, places, correction }: Draw): Matrix {
  const plain = digits.scale(
    places >= 0 ? Matrix.ratio(1, 10n ** BigInt(places)) : Matrix.ratio(10n ** BigInt(-places)),
  );
  return correction ? plain.plus(correction) : plain;
}

function traceOf(matrix: Matrix): Matrix {
  return matrix.rearranged(1, 1, (j, k) => (j === k ? [[0, 0]] : []), matrix.height);
}

export function squaredNorm(drawn: Draw): Matrix {
  const free = freeMatrix(drawn);
  return traceOf(free.times(free.adjoint()));
}

/** The Cayley transform (1 + iK)⁻¹(1 − iK) of the Hermitian part K. */
function unitaryFrom(free: Matrix): Matrix {
  const turn = free.plus(free.adjoint()).scale(imaginaryUnit());
  const one = Matrix.identity(free.height);
  return inverse(one.plus(turn)).times(one.minus(turn));
}

type DrawnKind = KindOfSort<"scalar" | "operator" | "vector">;

const asItIs = (free: Matrix): Matrix => free;
const modulus = (free: Matrix): Matrix => ((free.rows[0]![0]?.re ?? 0n) < 0n ? free.negate() : free);
const hermitianPart = (free: Matrix): Matrix => free.plus(free.adjoint()).shifted(-1);

/** How a value of each kind is made of a free matrix. */
const constructions: Readonly<Record<DrawnKind, (free: Matrix, drawn: Draw) => Matrix>> = {
  real: asItIs,
  complex: asItIs,
  integer: asItIs,
  positive: modulus,
  nonnegative: modulus,
  operator: asItIs,
  matrix: asItIs,
  vector: asItIs,
  hermitian: hermitianPart,
  symmetric: hermitianPart,
  unitary: unitaryFrom,
  projector(free, { rank }) {
    const range = unitaryFrom(free).rearranged(free.height, rank, (j, k) => (k < rank ? [[j, k]] : []));
    return range.times(range.adjoint());
  },
  state(free) {
    const positive = free.times(free.adjoint());
    return positive.scale(inverse(cleaned(traceOf(positive))));
  },
  ket: (free) => free.scale(inverse(squareRoot(free.adjoint().times(free)))),
};

/** The value of a symbol on its window. */
export function blockOf({ kind }: Variable, drawn: Draw): Matrix {
  return constructions[kind as DrawnKind](freeMatrix(drawn), drawn);
}

export function valueOf(variable: Variable, drawn: Draw, space: Space): Tensor {
  const block = blockOf(variable, drawn);
  return isGeneric(variable)
    ? space.embed(variable.factor, block, ["operator", "hermitian", "unitary"].includes(variable.kind))
    : scalar(block);
}
