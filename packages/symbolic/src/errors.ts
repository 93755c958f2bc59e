/** The calculation needs something that the exact algebra does not have. */
export class UnsupportedError extends Error {
  override readonly name: string = "UnsupportedError";
}

/** The expression has no value: a division by zero, a divergent integral, a limit that does not exist. */
export class UndefinedError extends Error {
  override readonly name: string = "UndefinedError";
}

/** A bound on size or work was reached. */
export class LimitError extends Error {
  override readonly name = "LimitError";
}

/** A series is not known far enough; the same calculation may succeed at a higher order. */
export class OrderError extends UnsupportedError {
  override readonly name = "OrderError";
}

/** An exponent grows without bound as dt shrinks, so there is no power series. */
export class SingularityError extends UnsupportedError {
  override readonly name = "SingularityError";
}

/** An operator is inverted whose minimal polynomial has the root zero. */
export class NoInverseError extends UndefinedError {
  /** @param latex The operator. */
  constructor(readonly latex: string) {
    super(`${latex} has no inverse`);
  }
}

export class DivergenceError extends UndefinedError {
  override readonly name = "DivergenceError";
}
