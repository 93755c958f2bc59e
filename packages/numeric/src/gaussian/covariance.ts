// What can be read off a covariance matrix.
import { InputError, show, type Path } from "../checks.js";
import { eigh, hermitianFunction } from "../linear/functions.js";
import { I, Matrix } from "../linear/matrix.js";
import { Dense, symplecticForm, type RealLike } from "./dense.js";

function covarianceOf(given: RealLike, path: Path, size?: number): Dense {
  const sigma = Dense.symmetric(given, path, size);
  if (sigma.rows % 2) throw new InputError(path, `must have two rows for each mode, but it has ${sigma.rows}`);
  return sigma;
}

function imaginaryForm(size: number): Matrix {
  return Matrix.from(symplecticForm(size).toArray()).scale(I);
}

/** The lowest eigenvalue of σ + iΩ. The uncertainty relation says that it is not negative. */
export function uncertaintyMargin(covariance: RealLike): number {
  const sigma = covarianceOf(covariance, ["covariance"]);
  return eigh(imaginaryForm(sigma.rows).plus(sigma.toArray())).values[0]!;
}

export function physicalCovariance(given: RealLike, path: Path, size?: number): Dense {
  const sigma = covarianceOf(given, path, size);
  const margin = uncertaintyMargin(sigma.toArray());
  if (margin < -1e-9 * sigma.norm())
    throw new InputError(
      path,
      `must obey the uncertainty relation σ + iΩ ≥ 0, but that has the eigenvalue ${show(margin)}`,
    );
  return sigma;
}

/** Rising; all are 1 for a pure state. */
export function symplecticEigenvalues(covariance: RealLike): number[] {
  const sigma = physicalCovariance(covariance, ["covariance"]);
  const root = hermitianFunction(Matrix.from(sigma.toArray()), (value) => Math.sqrt(Math.max(value, 0)));
  return eigh(root.times(imaginaryForm(sigma.rows), root)).values.slice(sigma.rows / 2);
}

/** Tr ρ² = 1/√det σ. */
export function gaussianPurity(covariance: RealLike): number {
  return symplecticEigenvalues(covariance).reduce((purity, value) => purity / value, 1);
}

/** 10 log₁₀ of the least variance over that of the vacuum, so that squeezing is negative. */
export function squeezingDecibels(covariance: RealLike): number {
  return 10 * Math.log10(physicalCovariance(covariance, ["covariance"]).spectrum()[0]!);
}
