import { gaussianSteady } from "./gaussian.js";
import { located, toProblem, type Model, unwatched, watched } from "@qderive/model/internal";
import { expectation, steadyState, Varying, type Observed } from "@qderive/numeric/internal";
import { alignedTable, flatten, formatEstimate } from "@qderive/report/internal";
import { deliver, loadModel, type ModelFlags } from "./models.js";

function inHilbertSpace(model: Model): { observables: Record<string, Observed>; warnings: string[] } {
  const problem = toProblem(model);
  const rho = steadyState(problem.system);
  const means = Object.entries(watched(problem)).map(([name, given]): [string, Observed] => {
    const operator = Varying.from(given, ["observe", name]);
    if (!operator.isConstant) model.keys.observe.find([name]).fail("depends on time, and so has no steady value");
    const { re, im } = expectation(operator.at(0), rho);
    return [
      name,
      { mean: [re], stderr: [0], ...(!operator.at(0).isHermitian() && { imaginary: { mean: [im], stderr: [0] } }) },
    ];
  });
  return unwatched(Object.fromEntries(means));
}

export function steady(file: string, flags: ModelFlags & { gaussian?: boolean }): void {
  const model = loadModel(file, flags);
  const { observables, ...rest } = located(model, () =>
    flags.gaussian ? gaussianSteady(model) : inHilbertSpace(model),
  );
  const entries = Object.entries(observables);
  const imaginary = Object.fromEntries(
    entries.flatMap(([name, own]) => (own.imaginary ? [[name, own.imaginary.mean[0]]] : [])),
  );
  const result = {
    observables: Object.fromEntries(entries.map(([name, { mean }]) => [name, mean[0]])),
    imaginary,
    ...rest,
  };
  const text = (): string =>
    alignedTable(flatten(observables).map(([name, { mean }]) => [name, formatEstimate(mean[0]!, 0)]));
  deliver(flags, result, text, () => flatten(observables).map(([name, { mean }]) => [name, mean]));
}
