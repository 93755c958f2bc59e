// With perfect detection, feedback brings every trajectory to the pure state with x = sin θ and z = cos θ.
import { readFileSync } from "node:fs";
import { parseModel, toProblem } from "qderive/model";
import { purity, simulate, steadyState } from "qderive/numeric";

const text = readFileSync(`${import.meta.dirname}/stabilised-qubit.yaml`, "utf8");
const model = parseModel(text);
const { system, initial, observe } = toProblem(model);
const { x, z } = simulate(system, {
  initial,
  observe,
  times: [0, 100],
  step: model.step,
  trajectories: 20,
}).observables;
console.log("final x and z:", x.mean[1], z.mean[1]);

for (const eta of [1, 0.5])
  console.log(
    `purity at efficiency ${eta}:`,
    purity(steadyState(toProblem(parseModel(text, { set: { eta } })).system)),
  );
