// A cat state under photon loss. With feedback it shrinks but stays a pure cat; without, it becomes a mixture.
import { readFileSync } from "node:fs";
import { parseModel, toProblem } from "qderive/model";
import { coherent, evolve, fidelity, normalised } from "qderive/numeric";

const text = readFileSync(`${import.meta.dirname}/cat.yaml`, "utf8");
const cat = (alpha) => normalised(coherent(12, alpha).plus(coherent(12, -alpha).scale({ re: 0, im: 1 })));
const time = 0.7;

for (const turn of [1, 0]) {
  const { system, initial } = toProblem(parseModel(text, { set: { turn } }));
  const { states } = evolve(system, { initial, times: [0, time], keepStates: true });
  console.log(`fidelity ${turn ? "with" : "without"} feedback:`, fidelity(states[1], cat(Math.exp(-time / 2))));
}
