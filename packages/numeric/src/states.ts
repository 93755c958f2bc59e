// States of an oscillator. Each has the exact amplitudes on the levels kept, and is then normalised.
import { between, finite, InputError, show, whole, type Path } from "./checks.js";
import { diagonal, eigh } from "./linear/functions.js";
import { partsOf, type ComplexLike } from "./linear/mathjs.js";
import { Matrix, square, type MatrixLike } from "./linear/matrix.js";

function lengthOf(ket: Matrix): number {
  return Math.sqrt(ket.values.reduce((total, part) => total + part * part, 0));
}

/** A ket of unit length. */
export function normalised(ket: MatrixLike): Matrix {
  const given = Matrix.from(ket, ["ket"]);
  if (given.columns !== 1 || lengthOf(given) === 0) throw new InputError(["ket"], "must be a column that is not zero");
  return given.scale(1 / lengthOf(given));
}

/** A ket from the logarithm of the size, and the phase, of each amplitude. */
function polarKet(
  levels: number,
  amplitude: (n: number, logFactorial: (k: number) => number) => [logSize: number, phase: number],
): Matrix {
  const logs = [0];
  for (let k = 1; k < whole(levels, 1, Infinity, ["levels"]); k++) logs.push(logs[k - 1]! + Math.log(k));
  const polar = logs.map((_, n) => amplitude(n, (k) => logs[k]!));
  const top = polar.reduce((most, [size]) => Math.max(most, size), -Infinity);
  return normalised(
    Matrix.build(levels, 1, (n, add) =>
      add(
        0,
        Math.exp(polar[n]![0] - top) * Math.cos(polar[n]![1]),
        Math.exp(polar[n]![0] - top) * Math.sin(polar[n]![1]),
      ),
    ),
  );
}

function polarOf(value: ComplexLike, name: string): [size: number, phase: number] {
  const [re, im] = partsOf(value).map((part) => finite(part, [name])) as [number, number];
  return [Math.hypot(re, im), Math.atan2(im, re)];
}

export function fock(levels: number, level: number): Matrix {
  whole(level, 0, whole(levels, 1, Infinity, ["levels"]) - 1, ["level"]);
  return Matrix.build(levels, 1, (row, add) => row === level && add(0, 1, 0));
}

export function coherent(levels: number, amplitude: ComplexLike): Matrix {
  const [size, phase] = polarOf(amplitude, "amplitude");
  return polarKet(levels, (n, logFactorial) => [n && n * Math.log(size) - logFactorial(n) / 2, n * phase]);
}

/** exp((z* a² − z a†²)/2)|0⟩, which for z > 0 is narrow in q. */
export function squeezed(levels: number, z: ComplexLike): Matrix {
  const [r, phase] = polarOf(z, "z");
  return polarKet(levels, (n, logFactorial) =>
    n % 2
      ? [-Infinity, 0]
      : [
          n && (n / 2) * Math.log(Math.tanh(r) / 2) + logFactorial(n) / 2 - logFactorial(n / 2),
          (n / 2) * (phase + Math.PI),
        ],
  );
}

/** |α⟩ + e^{iφ}|−α⟩. */
export function cat(levels: number, amplitude: ComplexLike, phase = 0): Matrix {
  const [re, im] = partsOf(amplitude);
  return normalised(
    coherent(levels, amplitude).plus(
      coherent(levels, { re: -re, im: -im }).scale({ re: Math.cos(phase), im: Math.sin(phase) }),
    ),
  );
}

/** The density matrix whose populations fall by n/(n + 1) from each level to the next. */
export function thermal(levels: number, n: number): Matrix {
  const ratio = between(n, 0, Infinity, ["n"]) / (n + 1);
  const weights = Array.from({ length: whole(levels, 1, Infinity, ["levels"]) }, (_, k) => ratio ** k);
  return diagonal(weights).scale(1 / weights.reduce((a, b) => a + b));
}

/** |ψ⟩⟨ψ| for a ket; a density matrix is returned as it is. */
export function densityMatrix(state: MatrixLike): Matrix {
  const given = Matrix.from(state, ["state"]);
  return given.columns === 1 ? given.times(given.dagger()) : square(given, ["state"]);
}

const slack = 1e-8;

/** Refuses what is neither a unit ket nor a density matrix. */
export function physicalState(given: MatrixLike, size: number, path: Path): Matrix {
  const state = Matrix.from(given, path);
  if (state.rows !== size || (state.columns !== 1 && state.columns !== size))
    throw new InputError(
      path,
      `must be a ket of ${size} levels or a ${size}×${size} density matrix, but it is ${state.rows}×${state.columns}`,
    );
  const weight = state.columns === 1 ? lengthOf(state) : state.trace().re;
  if (Math.abs(weight - 1) > slack)
    throw new InputError(path, `must have ${state.columns === 1 ? "norm" : "trace"} 1, but it has ${show(weight)}`);
  if (state.columns === 1) return state;
  if (!state.isHermitian()) throw new InputError(path, "must be Hermitian");
  let diagonalOnly = true;
  state.each((row, column, re) => (diagonalOnly &&= row === column && re >= 0));
  const lowest = diagonalOnly ? 0 : eigh(state).values[0]!;
  if (lowest < -slack) throw new InputError(path, `must be positive, but it has the eigenvalue ${show(lowest)}`);
  return state;
}

/** The ket of a density matrix that is pure, and otherwise the state as it is. */
export function asKetIfPure(state: Matrix): Matrix {
  if (state.columns === 1 || Math.abs(lengthOf(state) - 1) > 1e-13) return state;
  let [fullest, most] = [0, 0];
  state.each((row, column, re) => row === column && re > most && ([fullest, most] = [row, re]));
  return normalised(state.times(fock(state.rows, fullest)));
}
