// What a bath and a detector make of a channel c: operators u c + v c† on vacuum noise, some watched and some lost.
import { between, finite, InputError, show, type Path } from "./checks.js";
import { partsOf, type ComplexLike, type Pair } from "./linear/mathjs.js";

export type Detector = "photon" | "homodyne" | "heterodyne";

/** White noise with ⟨dB†dB⟩ = number dt, ⟨dB dB⟩ = squeezing dt and ⟨dB⟩ = amplitude dt. */
export interface Bath {
  readonly number?: number;
  readonly squeezing?: ComplexLike;
  readonly amplitude?: ComplexLike;
}

export interface Detection {
  /** Absent where nobody watches the channel. */
  readonly detect?: Detector;
  /** η, from 0 to 1. The default is 1. */
  readonly efficiency?: number;
  /** θ in the measured quadrature. The default is 0. */
  readonly phase?: number;
  /** For heterodyne detection, the share of the light that goes to the first quadrature. Any but ½ is general-dyne. */
  readonly balance?: number;
  /** The default is the vacuum. */
  readonly bath?: Bath;
}

/** The operator u c + v c†. */
export interface Mixture {
  readonly u: Pair;
  readonly v: Pair;
}

export interface SplitChannel {
  /** For each normalised current, whose noise has variance dt, its operator. */
  readonly currents: readonly Mixture[];
  /** The recorded currents are mixing · (normalised currents) + offsets · dt. It is lower triangular. */
  readonly mixing: readonly (readonly number[])[];
  readonly offsets: readonly number[];
  readonly lost: readonly Mixture[];
  /** For a counter, √η. */
  readonly counted?: number;
  readonly amplitude: Pair;
}

function pairOf(value: ComplexLike, path: Path): Pair {
  const [re, im] = partsOf(value);
  return { re: finite(re, path), im: finite(im, path) };
}

const scaled = ({ re, im }: Pair, factor: number): Pair => ({ re: re * factor, im: im * factor });
const added = (a: Pair, b: Pair): Pair => ({ re: a.re + b.re, im: a.im + b.im });
const conjugate = ({ re, im }: Pair): Pair => ({ re, im: -im });
const product = (a: Pair, b: Pair): Pair => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
const squared = ({ re, im }: Pair): number => re * re + im * im;
const real = (re: number): Pair => ({ re, im: 0 });

/** What is left of the bath's dissipation matrix [[N + 1, −M*], [−M, N]] after the watched operators, by Cholesky. */
function remainder(number: number, squeezing: Pair, watched: readonly Mixture[]): Mixture[] {
  const uu = watched.reduce((rest, { u }) => rest - squared(u), number + 1);
  const vv = watched.reduce((rest, { v }) => rest - squared(v), number);
  const vu = watched.reduce(
    (rest, { u, v }) => added(rest, scaled(product(v, conjugate(u)), -1)),
    scaled(squeezing, -1),
  );
  const negligible = 1e-14 * (number + 1);
  const last = uu > negligible ? vv - squared(vu) / uu : vv;
  return [
    ...(uu > negligible ? [{ u: real(Math.sqrt(uu)), v: scaled(vu, 1 / Math.sqrt(uu)) }] : []),
    ...(last > negligible ? [{ u: real(0), v: real(Math.sqrt(last)) }] : []),
  ];
}

export function splitChannel(
  { detect, efficiency = 1, phase = 0, balance = 0.5, bath = {} }: Detection,
  path: Path,
): SplitChannel {
  between(efficiency, 0, 1, [...path, "efficiency"]);
  finite(phase, [...path, "phase"]);
  const N = between(bath.number ?? 0, 0, Infinity, [...path, "bath", "number"]);
  const M = pairOf(bath.squeezing ?? 0, [...path, "bath", "squeezing"]);
  const amplitude = pairOf(bath.amplitude ?? 0, [...path, "bath", "amplitude"]);
  if (squared(M) > N * (N + 1) * (1 + 1e-12))
    throw new InputError(
      [...path, "bath", "squeezing"],
      `must obey |M|² ≤ N(N + 1) = ${show(N * (N + 1))}, but |M|² is ${show(squared(M))}`,
    );
  if (detect !== undefined && !["photon", "homodyne", "heterodyne"].includes(detect))
    throw new InputError([...path, "detect"], `must be photon, homodyne or heterodyne, but it is ${show(detect)}`);
  if (detect === "photon") {
    if (N > 0)
      throw new InputError(
        [...path, "detect"],
        `cannot be photon on a bath with N = ${show(N)}: white thermal or squeezed noise has an infinite photon flux`,
      );
    return {
      currents: [],
      mixing: [],
      offsets: [],
      lost: remainder(0, M, [{ u: real(Math.sqrt(efficiency)), v: real(0) }]),
      counted: Math.sqrt(efficiency),
      amplitude,
    };
  }
  const turn = { re: Math.cos(phase), im: Math.sin(phase) };
  const turns = detect === "heterodyne" ? [turn, { re: -turn.im, im: turn.re }] : detect ? [turn] : [];
  const shares =
    detect === "heterodyne"
      ? [efficiency * between(balance, 0, 1, [...path, "balance"]), efficiency * (1 - balance)]
      : [efficiency];
  const covariance = (j: number, k: number): number =>
    Number(j === k) * (1 + 2 * shares[j]! * N) +
    2 * Math.sqrt(shares[j]! * shares[k]!) * product(M, product(turns[j]!, turns[k]!)).re;
  const raw = turns.map((own, j) => ({
    u: scaled(added(scaled(own, N + 1), conjugate(product(M, own))), Math.sqrt(shares[j]!)),
    v: scaled(added(scaled(conjugate(own), N), product(M, own)), -Math.sqrt(shares[j]!)),
  }));
  const [mixing, currents]: [number[][], Mixture[]] = [[], []];
  raw.forEach(({ u, v }, j) => {
    const shared = j > 0 ? covariance(1, 0) / mixing[0]![0]! : 0;
    const own = Math.sqrt(covariance(j, j) - shared * shared);
    const whiten = (part: Pair, first?: Pair): Pair =>
      scaled(first ? added(part, scaled(first, -shared)) : part, 1 / own);
    mixing.push(j > 0 ? [shared, own] : [own]);
    currents.push({ u: whiten(u, currents[0]?.u), v: whiten(v, currents[0]?.v) });
  });
  return {
    currents,
    mixing,
    offsets: turns.map((own, j) => 2 * Math.sqrt(shares[j]!) * product(amplitude, own).re),
    lost: remainder(N, M, currents),
    amplitude,
  };
}

/** Converts between the records of a system, in the order of its channels, and its normalised currents and clicks. */
export class RecordLayout {
  /** dy1, dN2, …: the kind of each record and its position. */
  readonly names: string[] = [];
  /** For each current and each counter, its position among the records. */
  readonly currents: number[] = [];
  readonly counters: number[] = [];
  private readonly rows: { own: number; shared: number; offset: number }[] = [];

  constructor(channels: readonly SplitChannel[]) {
    for (const { mixing, offsets, counted } of channels) {
      if (counted !== undefined) this.counters.push(this.names.push(`dN${this.names.length + 1}`) - 1);
      mixing.forEach((row, j) => {
        this.currents.push(this.names.push(`dy${this.names.length + 1}`) - 1);
        this.rows.push({ own: row[j]!, shared: j > 0 ? row[0]! : 0, offset: offsets[j]! });
      });
    }
  }

  write(normalised: ArrayLike<number>, dt: number, record: Float64Array): void {
    for (let j = 0; j < this.rows.length; j++) {
      const { own, shared, offset } = this.rows[j]!;
      record[this.currents[j]!] = own * normalised[j]! + (shared && shared * normalised[j - 1]!) + offset * dt;
    }
  }

  read(record: ArrayLike<number>, dt: number, normalised: Float64Array): void {
    for (let j = 0; j < this.rows.length; j++) {
      const { own, shared, offset } = this.rows[j]!;
      normalised[j] = (record[this.currents[j]!]! - offset * dt - (shared && shared * normalised[j - 1]!)) / own;
    }
  }
}
