import { expect, test } from "vitest";
import { qderive, scratchFolder } from "./support/command.js";

const { write } = scratchFolder();
const opo = `systems: { a: { boson: 40 } }
parameters: { chi: 0.2 }
hamiltonian: -chi/2 * (a.q * a.p + a.p * a.q) + 0.1 * a.q + 0.3 * a.n
channels:
  - { operator: a, detect: homodyne, efficiency: 0.8, feedback: 0.2 * a.p, bath: { number: 0.2, squeezing: [0.1, 0.2], amplitude: 0.1 } }
initial: { a: { coherent: [0.3, 0.2] } }
observe: { q: a.q, p: a.p, n: a.n, pair: a^2 }
time: { stop: 2, samples: 2, step: 0.001 }
`;
const leaves = (value) => (typeof value === "object" ? Object.values(value).flatMap(leaves) : [value]);
const numbers = ({ json }) => leaves([json.observables, json.imaginary ?? {}]);

test.each([[["steady"]], [["simulate", "--unconditional"]]])(
  "%s gives the same with and without --gaussian",
  (command) => {
    const run = (...more) => numbers(qderive([...command, write("opo.yaml", opo), "--json", ...more]));
    const hilbert = run();
    expect(hilbert.length).toBeGreaterThanOrEqual(5);
    expect(run("--gaussian")).toEqual(hilbert.map((value) => expect.closeTo(value, 6)));
  },
);

test("a term that is not quadratic is named", () => {
  const { status, stderr } = qderive(["steady", "--gaussian", write("kerr.yaml", opo.replace("0.3 * a.n", "a.n^2"))]);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/kerr.yaml:3:1: hamiltonian must be quadratic.*a\.n \^ 2/),
  ]);
});
