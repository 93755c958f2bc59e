// The matrices of a Gaussian system, for r = (q₁, p₁, q₂, p₂, …) and σ = ⟨{δr, δrᵀ}⟩, which is 1 in the vacuum.
import { RecordLayout, splitChannel, type Detection, type Mixture } from "../channels.js";
import { finite, InputError, type Path } from "../checks.js";
import { partsOf, type ComplexLike } from "../linear/mathjs.js";
import { Dense, symplecticForm, type RealLike } from "./dense.js";

export interface GaussianChannel extends Detection {
  /** The ℓ of L = ℓᵀr, its rate included; √κ a is √(κ/2) (1, i). One more entry is a constant term. */
  readonly operator: readonly ComplexLike[];
  /** The f of F = fᵀr in exp(−iF dy); for heterodyne detection, one for each current. */
  readonly feedback?: readonly number[] | { readonly x: readonly number[]; readonly y: readonly number[] };
}

export interface GaussianModel {
  /** The symmetric H of Ĥ = ½ rᵀHr + dᵀr. */
  readonly hamiltonian: RealLike;
  /** The d of Ĥ. */
  readonly drive?: readonly number[];
  readonly channels?: readonly GaussianChannel[];
}

/**
 * dr̄ = (A r̄ + b) dt + (E − σB) dw/√2 and dσ/dt = Aσ + σAᵀ + D − (E − σB)(E − σB)ᵀ, with the currents
 * dy = −√2 Bᵀr̄ dt + dw. B and E have a column for each current.
 */
export interface GaussianSystem {
  readonly A: readonly (readonly number[])[];
  readonly D: readonly (readonly number[])[];
  readonly B: readonly (readonly number[])[];
  readonly E: readonly (readonly number[])[];
  readonly b?: readonly number[];
  /** @internal How the recorded currents differ from the normalised ones, and what a constant in L adds to those. */
  readonly readout?: { readonly layout: RecordLayout; readonly bias: readonly number[] };
}

/** A linear operator, as the real and imaginary parts of its coefficients, with the constant last. */
interface Linear {
  readonly re: Dense;
  readonly im: Dense;
}

function linear(given: readonly ComplexLike[], size: number, path: Path): Linear {
  if (given.length !== size && given.length !== size + 1)
    throw new InputError(path, `must hold ${size} coefficients, one for each q and p, but it holds ${given.length}`);
  const part = (which: 0 | 1): Dense =>
    Dense.tabulate(size + 1, 1, (j) => finite(partsOf(given[j] ?? 0)[which], [...path, j]));
  return { re: part(0), im: part(1) };
}

function mixed({ re, im }: Linear, { u, v }: Mixture): Linear {
  return { re: re.scale(u.re + v.re).plus(im, v.im - u.im), im: im.scale(u.re - v.re).plus(re, u.im + v.im) };
}

export function gaussianSystem(model: GaussianModel): GaussianSystem {
  const { hamiltonian, drive, channels = [] } = model;
  const quadratic = Dense.symmetric(hamiltonian, ["hamiltonian"]);
  const { rows: size } = quadratic;
  if (size % 2) throw new InputError(["hamiltonian"], `must have two rows for each mode, but it has ${size}`);
  // With a constant 1 appended to r, linear terms are quadratic ones too.
  let H = Dense.tabulate(size + 1, size + 1, (j, k) => (j < size && k < size ? quadratic.at(j, k) : 0));
  const constant = Dense.tabulate(size + 1, 1, (j) => Number(j === size));
  const addProduct = (a: Dense, b: Dense, factor: number): void =>
    void (H = H.plus(a.times(b.transpose()).symmetrised(), 2 * factor));
  if (drive) addProduct(linear(drive, size, ["drive"]).re, constant, 1);
  const [currents, lost]: [Linear[], Linear[]] = [[], []];
  const splits = channels.map((channel, at) => {
    const path = ["channels", at];
    if (channel.detect === "photon")
      throw new InputError([...path, "detect"], "cannot be photon: counting does not keep a state Gaussian");
    const [split, c, { feedback }] = [
      splitChannel(channel, path),
      linear(channel.operator, size, [...path, "operator"]),
      channel,
    ];
    const drives = (feedback === undefined ? [] : "x" in feedback ? [feedback.x, feedback.y] : [feedback]).map(
      (f) => linear(f, size, [...path, "feedback"]).re,
    );
    if (feedback && drives.length !== split.currents.length)
      throw new InputError(
        [...path, "feedback"],
        `must hold one operator for each of the ${split.currents.length} currents`,
      );
    // i(β*c − βc†) for the bath's mean field β.
    addProduct(c.re.scale(split.amplitude.im).plus(c.im, -split.amplitude.re), constant, 2);
    lost.push(...split.lost.map((mixture) => mixed(c, mixture)));
    split.currents.forEach((mixture, k) => {
      const C = mixed(c, mixture);
      const F = drives.reduce((total, f, j) => total.plus(f, split.mixing[j]![k] ?? 0), constant.scale(0));
      addProduct(F, C.re, 1);
      if (drives[k]) addProduct(drives[k], constant, split.offsets[k]!);
      currents.push({ re: C.re, im: C.im.minus(F) });
    });
    return split;
  });
  const columnsOf = (parts: readonly Linear[], which: "re" | "im"): Dense =>
    Dense.tabulate(size + 1, parts.length, (j, k) => parts[k]![which].at(j));
  const [re, im] = [columnsOf([...currents, ...lost], "re"), columnsOf([...currents, ...lost], "im")];
  const omega = Dense.tabulate(size, size + 1, (j, k) => (k === (j ^ 1) ? symplecticForm(2).at(j % 2, k % 2) : 0));
  const affine = omega.times(H.plus(re.times(im.transpose())).minus(im.times(re.transpose())));
  const signal = columnsOf(currents, "re");
  return {
    A: affine.block(0, 0, size, size).toArray(),
    D: omega.times(re).gram().plus(omega.times(im).gram()).scale(2).toArray(),
    B: signal.block(0, 0, size, currents.length).scale(-Math.SQRT2).toArray(),
    E: omega.times(columnsOf(currents, "im")).scale(-Math.SQRT2).toArray(),
    b: [...affine.block(0, size, size, 1).data],
    readout: { layout: new RecordLayout(splits), bias: currents.map((_, k) => 2 * signal.at(size, k)) },
  };
}

export interface Matrices {
  readonly A: Dense;
  readonly D: Dense;
  readonly B: Dense;
  readonly E: Dense;
  readonly b: Dense;
}

export function vectorOf(given: readonly number[] | undefined, size: number, path: Path): Dense {
  return given
    ? Dense.from(
        given.map((value) => [value]),
        path,
        size,
        1,
      )
    : new Dense(size, 1);
}

export function matricesOf(system: GaussianSystem): Matrices {
  const A = Dense.square(system.A, ["A"]);
  const B = Dense.from(system.B, ["B"], A.rows);
  return {
    A,
    B,
    D: Dense.symmetric(system.D, ["D"], A.rows),
    E: Dense.from(system.E, ["E"], A.rows, B.columns),
    b: vectorOf(system.b, A.rows, ["b"]),
  };
}
