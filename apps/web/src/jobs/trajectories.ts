import { evenTimes, evolveWatched, located, toProblem } from "@qderive/model/internal";
import { Simulation, type Trajectory } from "@qderive/numeric/internal";
import { escaped } from "@qderive/report/html";
import { runsFigure, toSvg, type Runs } from "@qderive/report/plot";
import type { Job, Update } from "../messages.js";
import { readModel } from "./sliders.js";

const [samples, drawn, total, frameMilliseconds] = [200, 3, 1000, 120];

/** The master equation first, and then a mean that grows by as many trajectories as fit in a frame. */
export function* trajectories({ text, set, width }: Job & { kind: "trajectories" }): Generator<Update> {
  const { model, sliders } = readModel(text, set);
  yield { sliders };
  if (model.observe.length === 0) model.keys.observe.fail("must name an operator to plot");
  const stop = model.times?.at(-1) ?? model.keys.time.fail("is missing; give it as { stop: 10 }");
  const times = evenTimes(stop, samples);
  const problem = toProblem(model);
  const { system, initial, observe } = problem;
  const exact = located(model, () => evolveWatched(problem, times));
  const frame = (runs: Runs, status: string, more: readonly string[] = []): Update => ({
    html:
      `<figure role="img" aria-label="The observables against time">${toSvg(runsFigure({ ...runs, exact }), width)}</figure>` +
      [...exact.warnings, ...more].map((warning) => `<p>Warning: ${escaped(warning)}</p>`).join(""),
    status,
    hints: [],
  });
  if (!model.channels.some(({ detect }) => detect)) return yield frame({}, "No channel has a detector");
  const simulation = located(
    model,
    () => new Simulation(system, { initial, times, observe, step: model.step, keep: { observables: true } }),
  );
  const [tally, kept] = [simulation.emptyTally(), [] as Trajectory[]];
  for (let done = 0; done < total;) {
    const until = performance.now() + frameMilliseconds;
    do located(model, () => simulation.run(done, (done += 2), tally, kept.length < drawn ? kept : []));
    while (done < total && performance.now() < until);
    const mean = simulation.summarise(tally);
    const runs = { mean: { ...mean, count: done }, samples: kept.slice(0, drawn).map((own) => ({ times, ...own })) };
    yield frame(runs, `${done} of ${total} runs`, mean.warnings);
  }
}
