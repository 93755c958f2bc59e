import { RecordLayout, splitChannel, type Detection, type Mixture } from "./channels.js";
import { InputError, show, type Path } from "./checks.js";
import { expm } from "./linear/functions.js";
import { I, identity, Matrix, minusI } from "./linear/matrix.js";
import { findLandmarks } from "./time/landmarks.js";
import { TimeDependent, type OperatorLike, type VaryingTerm } from "./time/varying.js";

export interface Channel extends Detection {
  /** L, its rate included. */
  readonly operator: OperatorLike;
  /** The Hermitian F of exp(−iF dy) or exp(−iF dN), which follows the measurement. Heterodyne detection takes `{ x, y }`. */
  readonly feedback?: OperatorLike | { readonly x: OperatorLike; readonly y: OperatorLike };
}

/** An open system, with ħ = 1. */
export interface System {
  readonly hamiltonian?: OperatorLike;
  readonly channels?: readonly Channel[];
}

export interface Output {
  readonly operator: TimeDependent;
  readonly feedback?: TimeDependent;
}

/** A system as operators on vacuum noise, each either fully watched or fully lost. */
export interface Unravelling {
  readonly size: number;
  readonly hamiltonian: TimeDependent;
  readonly currents: readonly Output[];
  readonly counters: readonly Output[];
  readonly lost: readonly TimeDependent[];
  readonly records: RecordLayout;
  /** The times in its span at which a coefficient does something. */
  readonly landmarks: readonly number[];
}

export function sizeOf({ hamiltonian, channels = [] }: System): number {
  const first = hamiltonian ?? channels[0]?.operator;
  if (!first) throw new InputError(["system"], "must have a Hamiltonian or a channel");
  return TimeDependent.from(first, hamiltonian ? ["hamiltonian"] : ["channels", 0, "operator"]).size;
}

function feedbackOf({ feedback, detect }: Channel, path: Path, size: number): [TimeDependent, Path][] {
  if (feedback === undefined) return [];
  if (!detect) throw new InputError(path, "needs a detector on its channel");
  const paired = typeof feedback === "object" && feedback !== null && "x" in feedback;
  if (paired !== (detect === "heterodyne"))
    throw new InputError(
      path,
      paired
        ? "must be one operator for this detector"
        : "must be two operators for heterodyne detection, one for each current",
    );
  return paired
    ? [feedback.x, feedback.y].map((own, at) => [TimeDependent.from(own, [...path, at], size), [...path, at]])
    : [[TimeDependent.from(feedback, path, size), path]];
}

export function requireHermitian(operator: TimeDependent, path: Path, times: readonly number[]): void {
  if (operator.terms.every(({ matrix }) => matrix.isHermitian())) return;
  for (const time of operator.isConstant ? [0] : times) {
    const matrix = operator.at(time);
    if (!matrix.isHermitian())
      throw new InputError(
        path,
        `must be Hermitian, but${operator.isConstant ? "" : ` at t = ${show(time)}`} it differs from its adjoint by ${show(matrix.minus(matrix.dagger()).norm())}`,
      );
  }
}

/** Checks a system, and takes it apart for the solvers. */
export function unravel(system: System, size: number, start: number, stop: number): Unravelling {
  const zero = new TimeDependent(size, []);
  let hamiltonian = system.hamiltonian ? TimeDependent.from(system.hamiltonian, ["hamiltonian"], size) : zero;
  const hermitian: [TimeDependent, Path][] = [[hamiltonian, ["hamiltonian"]]];
  const [currents, counters, lost, signals]: [Output[], Output[], TimeDependent[], TimeDependent["signals"][]] = [
    [],
    [],
    [],
    [hamiltonian.signals],
  ];
  const splits = (system.channels ?? []).map((channel, at) => {
    const split = splitChannel(channel, ["channels", at]);
    const c = TimeDependent.from(channel.operator, ["channels", at, "operator"], size);
    const drives = feedbackOf(channel, ["channels", at, "feedback"], size);
    hermitian.push(...drives);
    signals.push(c.signals, ...drives.map(([drive]) => drive.signals));
    // A mean field β drives the system with i(β*c − βc†). A counter sees c + β, whose dissipator holds half of that.
    const pull = c.dagger().scale(split.amplitude).scale(minusI);
    hamiltonian = hamiltonian.plus(pull.plus(pull.dagger()).scale(split.counted === undefined ? 1 : 0.5));
    const field =
      split.counted === undefined
        ? c
        : c.plus(new TimeDependent(size, [{ matrix: identity(size).scale(split.amplitude) }]));
    const mixed = ({ u, v }: Mixture): TimeDependent => field.scale(u).plus(field.dagger().scale(v));
    lost.push(...split.lost.map(mixed).filter(({ terms }) => terms.length > 0));
    if (split.counted !== undefined) counters.push({ operator: field.scale(split.counted), feedback: drives[0]?.[0] });
    split.currents.forEach((mixture, k) => {
      const feedback = drives.length
        ? zero.plus(...drives.map(([drive], j) => drive.scale(split.mixing[j]![k] ?? 0)))
        : undefined;
      currents.push({ operator: mixed(mixture), feedback });
      if (feedback) hamiltonian = hamiltonian.plus(drives[k]![0].scale(split.offsets[k]!));
    });
    return split;
  });
  const landmarks = findLandmarks(signals.flat(), start, stop);
  const marks = [start, ...landmarks.slice(0, 50), stop > start ? stop : start + 1];
  const probes = marks
    .slice(1)
    .flatMap((end, at) => [0.137, 0.5, 0.781].map((share) => marks[at]! + share * (end - marks[at]!)));
  for (const [operator, path] of hermitian) requireHermitian(operator, path, probes);
  return { size, hamiltonian, currents, counters, lost, records: new RecordLayout(splits), landmarks };
}

/** exp(−iF(t)) J(t). Where F varies, each entry of the exponential is a coefficient of its own. */
function kicked({ operator, feedback }: Output): TimeDependent {
  if (!feedback) return operator;
  const { size } = operator;
  const unitaryAt = (time: number): Matrix => expm(feedback.at(time).scale(minusI));
  if (feedback.isConstant) return operator.map((matrix) => unitaryAt(0).times(matrix));
  let latest = { time: NaN, data: new Float64Array(0) as Float64Array };
  const part = (at: number) => (time: number) =>
    (latest.time === time ? latest : (latest = { time, data: unitaryAt(time).toDense() })).data[at]!;
  const terms = Array.from({ length: 2 * size * size }, (_, at): VaryingTerm => {
    const [row, column] = [Math.floor(at / 2 / size), (at >> 1) % size];
    return {
      matrix: Matrix.build(size, size, (own, add) => own === row && add(column, 1 - (at % 2), at % 2)),
      weight: part(at),
    };
  });
  return new TimeDependent(size, terms).times(operator);
}

/** An unravelling with its feedback absorbed, as the equations of motion need it. */
export interface Generator {
  readonly size: number;
  /** K = iH + ½ Σ L†L, over all operators below. */
  readonly decay: TimeDependent;
  readonly currents: readonly TimeDependent[];
  readonly counters: readonly TimeDependent[];
  /** For each counter, J†J. */
  readonly intensities: readonly TimeDependent[];
  readonly lost: readonly TimeDependent[];
}

/** Feedback on a current turns C into C − iF, and adds ½(C†F + FC) to H. On a counter it turns J into e^{−iF} J. */
export function generatorOf({ size, hamiltonian, currents, counters, lost }: Unravelling): Generator {
  const drives = currents.flatMap(({ operator, feedback }) => (feedback ? [feedback.times(operator).scale(0.5)] : []));
  const steered = currents.map(({ operator, feedback }) =>
    feedback ? operator.plus(feedback.scale(minusI)) : operator,
  );
  const intensity = (operator: TimeDependent): TimeDependent => operator.dagger().times(operator);
  const intensities = counters.map(({ operator }) => intensity(operator));
  const losses = [...intensities, ...[...steered, ...lost].map(intensity)].map((part) => part.scale(0.5));
  const decay = hamiltonian
    .plus(...drives, ...drives.map((drive) => drive.dagger()))
    .scale(I)
    .plus(...losses);
  return { size, decay, currents: steered, counters: counters.map(kicked), intensities, lost };
}

export function allJumps({ currents, counters, lost }: Generator): TimeDependent[] {
  return [...currents, ...counters, ...lost];
}
