// Random small open systems.
import * as n from "@qderive/numeric";
import fc from "fast-check";

const entry = fc.integer({ min: -60, max: 60 }).map((k) => k / 100);
export const matrixOf = (size, columns = size) =>
  fc
    .array(fc.array(fc.record({ re: entry, im: entry }), { minLength: columns, maxLength: columns }), {
      minLength: size,
      maxLength: size,
    })
    .map((rows) => n.Matrix.from(rows));
export const hermitianOf = (size) => matrixOf(size).map((matrix) => matrix.plus(matrix.dagger()).scale(0.5));
export const ketOf = (size) => matrixOf(size, 1).map((ket) => n.normalised(ket.plus(n.fock(size, size - 1))));
export const stateOf = (size) =>
  fc.tuple(ketOf(size), ketOf(size)).map(([a, b]) => n.densityMatrix(a).scale(0.7).plus(n.densityMatrix(b).scale(0.3)));

export function channelOf(size, { detect, feedback, efficiency = fc.constantFrom(0, 0.3, 0.8, 1) }) {
  const drive = detect === "heterodyne" ? fc.record({ x: hermitianOf(size), y: hermitianOf(size) }) : hermitianOf(size);
  const watched = detect && {
    detect: fc.constant(detect),
    efficiency,
    phase: entry.map((value) => 5 * value),
    ...(feedback && { feedback: drive }),
  };
  return fc.record({ operator: matrixOf(size), ...watched });
}

/** A system with a channel of the given kind, and a second with any of the `others`. */
export function systemOf(kind, others = [undefined, "photon", "homodyne"]) {
  return fc.integer({ min: 2, max: 3 }).chain((size) =>
    fc.record({
      system: fc.record({
        hamiltonian: hermitianOf(size),
        channels: fc.tuple(
          channelOf(size, kind),
          fc.constantFrom(...others).chain((detect) => channelOf(size, { ...kind, detect })),
        ),
      }),
      ket: ketOf(size),
      state: stateOf(size),
      observable: hermitianOf(size),
    }),
  );
}

const minusI = { re: 0, im: -1 };
const commutator = (a, b) => a.times(b).minus(b.times(a));
function dissipator(c, rho) {
  const loss = c.dagger().times(c).scale(0.5);
  return c.times(rho, c.dagger()).minus(loss.times(rho)).minus(rho.times(loss));
}

/** The averaged equation as textbooks write it, with none of the solvers' code. */
export function textbookRate({ hamiltonian, channels }, rho) {
  const terms = channels.flatMap(({ operator: c, detect, efficiency = 1, phase = 0, feedback }) => {
    if (!feedback) return [dissipator(c, rho)];
    if (detect === "photon")
      return [
        dissipator(n.expm(feedback.scale(minusI)).times(c), rho).scale(efficiency),
        dissipator(c, rho).scale(1 - efficiency),
      ];
    const currents =
      detect === "homodyne"
        ? [[feedback, phase, efficiency]]
        : [
            [feedback.x, phase, efficiency / 2],
            [feedback.y, phase + Math.PI / 2, efficiency / 2],
          ];
    const added = currents.flatMap(([F, angle, share]) => {
      const half = c
        .scale({ re: Math.cos(angle), im: Math.sin(angle) })
        .times(rho)
        .scale(Math.sqrt(share));
      return [commutator(F, half.plus(half.dagger())).scale(minusI), dissipator(F, rho)];
    });
    return [dissipator(c, rho), ...added];
  });
  return commutator(hamiltonian, rho)
    .scale(minusI)
    .plus(...terms);
}

/** The textbook equation over time, by Runge–Kutta steps. */
export function textbookState(system, start, time) {
  let rho = n.densityMatrix(start);
  const [steps, rate] = [100, (state) => textbookRate(system, state).scale(time / 100)];
  for (let k = 0; k < steps; k++) {
    const a = rate(rho);
    const b = rate(rho.plus(a.scale(0.5)));
    const c = rate(rho.plus(b.scale(0.5)));
    rho = rho.plus(a.plus(b.scale(2), c.scale(2), rate(rho.plus(c))).scale(1 / 6));
  }
  return rho;
}
