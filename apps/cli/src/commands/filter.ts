import { evolveWatched, located, parseRecord, toProblem, unwatched, watched } from "@qderive/model/internal";
import { densityMatrix, filter as filterRecord, unravel } from "@qderive/numeric/internal";
import { formatNumber, runsFigure } from "@qderive/report/internal";
import { UsageError } from "../exit.js";
import { readText } from "../files.js";
import { progressBar } from "../progress.js";
import { checkPlottable, deliver, loadModel, seriesColumns, seriesText, type ModelFlags } from "./models.js";

/** The final state is given in the JSON up to this many levels. */
const largestState = 256;

export async function filter(
  file: string,
  recordFile: string,
  flags: ModelFlags & { everyStep?: boolean },
): Promise<void> {
  const model = loadModel(file, flags, recordFile);
  checkPlottable(model, flags);
  const problem = toProblem(model);
  const { system, initial } = problem;
  const { names } = located(model, () => unravel(system, initial.rows, 0, 0)).records;
  if (names.length === 0)
    throw new UsageError(`${file} has no channel with a detector, so there is no record to filter`);
  const record = parseRecord(readText(recordFile, 4e8), names, { file: recordFile });
  const stop = record.times.at(-1)!;
  const sampled = model.times ?? Array.from({ length: 100 }, (_, k) => (stop * k) / 100);
  const times = flags.everyStep ? undefined : [...sampled.filter((time) => time < stop * (1 - 1e-12)), stop];
  const bar = progressBar("filtering");
  const result = located(model, () =>
    filterRecord(system, record, { initial, times, observe: watched(problem), onProgress: bar.update }),
  );
  bar.close();
  const { observables, warnings } = unwatched(result.observables);
  const rho = initial.rows <= largestState ? densityMatrix(result.finalState).toDense() : undefined;
  const part = (offset: number): number[][] =>
    Array.from({ length: initial.rows }, (_, j) =>
      Array.from({ length: initial.rows }, (_, k) => rho![2 * (j * initial.rows + k) + offset]!),
    );
  const logLikelihood = result.logLikelihood.at(-1)!;
  const series = {
    times: result.times,
    observables,
    logLikelihood,
    state: rho && { re: part(0), im: part(1) },
    warnings: [...problem.warnings, ...warnings, ...result.warnings],
  };
  deliver(
    flags,
    series,
    () => `${seriesText(series)}\nlog-likelihood ${formatNumber(logLikelihood, 10)}\n`,
    () => [...seriesColumns(series, false), ["log-likelihood", result.logLikelihood]],
  );
  if (flags.plot === undefined) return;
  const { fineTimes, ifSolvable, writePlot } = await import("../plots.js");
  const fine = filterRecord(system, record, { initial, observe: problem.observe, times: fineTimes(stop) });
  const exact = ifSolvable(() => evolveWatched(problem, fineTimes(stop)));
  writePlot(flags.plot, runsFigure({ filtered: fine, exact }));
}
