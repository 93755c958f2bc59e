// Alone, the oscillator squeezes by less than 3 dB. The cheaper LQG control is, the nearer it gets to the conditional state.
import { readFileSync } from "node:fs";
import { parseModel, toGaussianProblem } from "qderive/model";
import { gaussianSteadyState, lqg, squeezingDecibels } from "qderive/numeric";

const text = readFileSync(`${import.meta.dirname}/opo.yaml`, "utf8");
const { covariance, conditional } = gaussianSteadyState(toGaussianProblem(parseModel(text)).system);
console.log("no control, in dB:", squeezingDecibels(covariance));

for (const price of [1, 0.01]) {
  const { system, control } = toGaussianProblem(parseModel(text, { set: { price } }));
  console.log(`price ${price}, in dB:`, squeezingDecibels(lqg(system, control).covariance));
}
console.log("conditional, in dB:", squeezingDecibels(conditional));
