import { formatRecord, located, toProblem } from "@qderive/model/internal";
import { evolve, Simulation, type SimulateOptions, type Trajectory } from "@qderive/numeric/internal";
import { UsageError } from "../exit.js";
import { checkWritable, writeAtomically } from "../files.js";
import { progressBar } from "../progress.js";
import { deliver, loadModel, seriesColumns, seriesText, timesOf, unwatched, watched, type ModelFlags } from "./models.js";

export interface SimulateFlags extends ModelFlags {
  readonly trajectories?: number;
  readonly seed: number;
  readonly unconditional?: boolean;
  readonly method?: SimulateOptions["method"];
  readonly linear?: boolean;
  readonly records?: string;
}

/** The first trajectory's record goes to the file itself, and trajectory k's to NAME.k.csv. */
function recordFile(file: string, trajectory: number): string {
  return trajectory === 0 ? file : file.replace(/(\.[^./\\]*)?$/, (ending) => `.${trajectory}${ending}`);
}

export function simulate(file: string, flags: SimulateFlags): void {
  const { seed, method, linear, records, trajectories = records ? 1 : 100 } = flags;
  const { model } = loadModel(file, flags);
  const watching = model.channels.some(({ detect }) => detect);
  if (records !== undefined) checkWritable(records, [file, flags.out ?? file]);
  if (records !== undefined && !watching) throw new UsageError("--records needs a channel with a detector");
  const problem = toProblem(model);
  const options = { initial: problem.initial, times: timesOf(model), observe: watched(problem) };
  // With no detector every trajectory is the solution of the master equation.
  const exact = flags.unconditional || !watching;
  const bar = progressBar(exact ? "master equation" : "trajectories");
  const result = located(model, () => {
    if (exact) return { ...evolve(problem.system, { ...options, onProgress: bar.update }), warnings: [] };
    const simulation = new Simulation(problem.system, { ...options, seed, method, linear, step: model.step, keep: { records: true } });
    const [tally, kept] = [simulation.emptyTally(), records === undefined ? undefined : ([] as Trajectory[])];
    simulation.run(0, trajectories, tally, kept, (done) => {
      kept?.splice(0).forEach(({ record }, at, all) => writeAtomically(recordFile(records!, done - all.length + at), formatRecord(record!, simulation.plan.unravelled.records.names)));
      bar.update(done / trajectories);
    });
    return simulation.summarise(tally);
  });
  bar.close();
  const { observables, warnings } = unwatched(result.observables);
  const series = { times: result.times, observables, ...(!exact && { trajectories, seed }), warnings: [...problem.warnings, ...result.warnings, ...warnings] };
  deliver(flags, series, () => seriesText(series), () => seriesColumns(series, !exact));
}
