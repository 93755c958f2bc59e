// The finite collision model. In each step, before it evolves under H, the system meets one qubit ancilla for each of its
// operators L, with the unitary exp(√dt (L σ₊ − L† σ₋)). The ancilla is measured in σx for a current, in σz for a
// counter, and not at all if it is lost. Feedback is the exact unitary of the outcome.
import { expm } from "../linear/functions.js";
import { identity, Matrix } from "../linear/matrix.js";
import { fock } from "../states.js";
import { qubit, tensor } from "../operators.js";
import { uniformAt } from "../random.js";
import type { Unravelling } from "../system.js";
import { normaliseInto, Sampled, weightOf } from "../time/sampled.js";
import type { TimeDependent } from "../time/varying.js";

/** The Kraus operators of one collision: for each outcome, or summed over if the ancilla is lost. */
interface Collision {
  readonly kraus: readonly Sampled[];
  readonly outcomes?: readonly number[];
  readonly feedback?: readonly Sampled[];
}

function collisionsAt(
  { size, hamiltonian, currents, counters, lost }: Unravelling,
  time: number,
  dt: number,
): Collision[] {
  const turn = (generator: TimeDependent, angle: number): Sampled =>
    Sampled.constant(expm(generator.at(time).scale({ re: 0, im: -angle })));
  const emitted = (operator: TimeDependent): [Matrix, Matrix] => {
    const exchange = tensor(operator.at(time), qubit().raising).scale(Math.sqrt(dt));
    const evolved = expm(exchange.minus(exchange.dagger())).times(tensor(identity(size), fock(2, 0)));
    return [0, 1].map((level) => tensor(identity(size), fock(2, level).dagger()).times(evolved)) as [Matrix, Matrix];
  };
  const measured = (kraus: Matrix[], outcomes: number[], feedback?: TimeDependent): Collision => ({
    kraus: kraus.map(Sampled.constant),
    outcomes,
    feedback: feedback && outcomes.map((outcome) => turn(feedback, outcome)),
  });
  return [
    ...currents.map(({ operator, feedback }) => {
      const [none, one] = emitted(operator);
      return measured(
        [none.plus(one), none.minus(one)].map((kraus) => kraus.scale(Math.SQRT1_2)),
        [Math.sqrt(dt), -Math.sqrt(dt)],
        feedback,
      );
    }),
    ...counters.map(({ operator, feedback }) => measured(emitted(operator), [0, 1], feedback)),
    ...lost.map((operator) => ({ kraus: emitted(operator).map(Sampled.constant) })),
    { kraus: [turn(hamiltonian, dt)] },
  ];
}

/** Takes one step, and writes the outcomes: first the normalised currents, then the clicks. */
export type CollisionStep = (
  state: Float64Array,
  time: number,
  dt: number,
  draw: readonly [seed: number, trajectory: number, index: number],
  outcomes: Float64Array,
) => void;

export function collisionStep(unravelled: Unravelling, length: number): CollisionStep {
  const { size, hamiltonian, currents, counters, lost } = unravelled;
  const constant = [
    hamiltonian,
    ...lost,
    ...[...currents, ...counters].flatMap(({ operator, feedback }) => [operator, feedback ?? operator]),
  ].every(({ isConstant }) => isConstant);
  const [next, scratch] = [new Float64Array(length), new Float64Array(length)];
  let prepared: { dt: number; collisions: Collision[] } | undefined;
  return (state, time, dt, [seed, trajectory, index], outcomes) => {
    if (!constant || prepared?.dt !== dt) prepared = { dt, collisions: collisionsAt(unravelled, time, dt) };
    prepared.collisions.forEach(({ kraus, outcomes: values, feedback }, at) => {
      next.fill(0);
      for (const operator of values ? kraus.slice(0, 1) : kraus) operator.addAction(state, 1, scratch, next);
      const outcome = values && uniformAt(seed, trajectory, at + 1, index) >= weightOf(next, size) ? 1 : 0;
      if (outcome === 1) kraus[1]!.addAction(state, 1, scratch, next.fill(0));
      normaliseInto(state, next, size);
      if (values) outcomes[at] = values[outcome]!;
      if (!feedback) return;
      feedback[outcome]!.addAction(state, 1, scratch, next.fill(0));
      state.set(next);
    });
  };
}
