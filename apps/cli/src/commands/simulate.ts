import { evolveWatched, formatRecord, located, simulateMoments, toProblem, type Model } from "@qderive/model/internal";
import { simulate as simulateSystem, type SimulateOptions, type Trajectory } from "@qderive/numeric/internal";
import { UsageError } from "../exit.js";
import { checkWritable, readText, writeAtomically } from "../files.js";
import { PartsFolder } from "../parallel/folder.js";
import { computePart, formatPart, joinParts, shardsOf } from "../parallel/parts.js";
import { runOnSlurm } from "../parallel/slurm.js";
import { parseStudy, Point, type ParsedStudy, type Study, type Sweep } from "../parallel/study.js";
import { runRange } from "../parallel/threads.js";
import type { Solver } from "../plots.js";
import { progressBar } from "../progress.js";
import { timesOf, type Series } from "../series.js";
import { gaussianSeries } from "./gaussian.js";
import { checkOut, checkPlottable, deliverSeries, largestModel, type ModelFlags } from "./models.js";

export interface SimulateFlags extends ModelFlags {
  readonly trajectories?: number;
  readonly seed: number;
  readonly unconditional?: boolean;
  readonly method?: SimulateOptions["method"];
  readonly linear?: boolean;
  readonly gaussian?: boolean;
  readonly moments?: number;
  readonly records?: string;
  readonly sweep?: Sweep;
  readonly threads?: number;
  readonly shard?: readonly [shard: number, of: number];
  readonly engine?: "local" | "slurm";
  readonly shards?: number;
  readonly parts?: string;
  readonly sbatch?: readonly string[];
}

type Progress = (share: number) => void;
type OnRecord = (trajectory: number, text: string) => void;

/** The first trajectory's record goes to the file itself, and trajectory k's to NAME.k.csv. */
function recordFile(file: string, trajectory: number): string {
  return trajectory === 0 ? file : file.replace(/(\.[^./\\]*)?$/, (ending) => `.${trajectory}${ending}`);
}

function sampled(model: Model, trajectories: number, seed: number): Series {
  const { system, initial, observe } = toProblem(model);
  return simulateSystem(system, { initial, observe, times: timesOf(model), step: model.step, trajectories, seed });
}

/** The solver that the flags choose, for the ways that need neither threads nor parts. */
function solverOf({ gaussian, moments }: SimulateFlags, onProgress: Progress = () => {}, onRecord?: OnRecord): Solver {
  return (model, trajectories, seed = 1) =>
    located(model, () => {
      if (gaussian) return gaussianSeries(model, trajectories, seed, onProgress, onRecord);
      if (moments)
        return simulateMoments(model, { order: moments, times: timesOf(model), trajectories, seed, onProgress });
      return trajectories === undefined
        ? evolveWatched(toProblem(model), timesOf(model), onProgress)
        : sampled(model, trajectories, seed);
    });
}

function recorded(point: Point, onRecord: OnRecord, onProgress: Progress): Series {
  const { simulation, study } = point;
  const [tally, kept] = [simulation.emptyTally(), [] as Trajectory[]];
  simulation.run(0, study.trajectories, tally, kept, (done) => {
    kept
      .splice(0)
      .forEach(({ record }, at, all) =>
        onRecord(done - all.length + at, formatRecord(record!, simulation.plan.unravelled.records.names)),
      );
    onProgress(done / study.trajectories);
  });
  return point.summarise([tally]);
}

async function inParts(parsed: ParsedStudy, flags: SimulateFlags, onProgress: Progress): Promise<Series[]> {
  const { study, models } = parsed;
  // A fault in the model shows here, and not in every task.
  for (const model of models) new Point(study, model).run(0, 0);
  const folder = new PartsFolder(
    flags.parts ?? "qderive-parts",
    parsed,
    Math.min(flags.shards ?? 16, study.trajectories),
  );
  folder.checkKept();
  if (flags.engine === "slurm") await runOnSlurm(folder, flags.sbatch ?? [], flags.threads, onProgress);
  const missing = folder.missing();
  for (const [at, shard] of missing.entries())
    await folder.compute(shard, flags.threads, (share) => onProgress((at + share) / missing.length));
  return joinParts(shardsOf(folder.of).map((shard) => folder.fileOf(shard))).series;
}

function isSplit({ engine, parts, shards }: SimulateFlags): boolean {
  return engine === "slurm" || parts !== undefined || shards !== undefined;
}

async function seriesOf(
  parsed: ParsedStudy,
  flags: SimulateFlags,
  exact: boolean,
  onProgress: Progress,
): Promise<Series[]> {
  const { study, models } = parsed;
  const { records } = flags;
  const onRecord: OnRecord | undefined =
    records === undefined ? undefined : (at, text) => writeAtomically(recordFile(records, at), text);
  if (flags.gaussian || flags.moments || exact)
    return models.map((model, index) => {
      const solve = solverOf(flags, (share) => onProgress((index + share) / models.length), onRecord);
      return solve(model, exact ? undefined : study.trajectories, study.seed);
    });
  if (onRecord) return [located(models[0], () => recorded(new Point(study, models[0]), onRecord, onProgress))];
  if (isSplit(flags)) return inParts(parsed, flags, onProgress);
  return runRange(parsed, [0, study.trajectories], flags.threads, onProgress, (tally, point) =>
    point.summarise([tally]),
  );
}

export async function simulate(file: string, flags: SimulateFlags): Promise<void> {
  const { seed, method, linear, records, sweep, shard, set = {}, trajectories = records ? 1 : 100 } = flags;
  checkOut(flags, [file]);
  const study: Study = { file, text: readText(file, largestModel), set, sweep, trajectories, seed, method, linear };
  const parsed = parseStudy(study);
  const { models } = parsed;
  const [first] = models;
  checkPlottable(first, flags);
  const watching = first.channels.some(({ detect }) => detect);
  if (records !== undefined) checkWritable(records, [file, flags.out ?? file]);
  if (!watching && (records !== undefined || shard || isSplit(flags)))
    throw new UsageError(`${file} has no channel with a detector, so there are no trajectories to record or to split`);
  if (flags.sbatch && flags.engine !== "slurm") throw new UsageError("--sbatch needs --engine slurm");
  if (shard && /\.csv$/i.test(flags.out ?? ""))
    throw new UsageError("a part is JSON, so with --shard, --out must end in .json");
  // With no detector every trajectory is the solution of the master equation.
  const exact = flags.unconditional === true || !watching;
  const bar = progressBar(exact ? "master equation" : "trajectories");
  if (shard) {
    const text = formatPart(await computePart(parsed, ...shard, flags.threads, bar.update).finally(bar.close));
    if (flags.out === undefined || flags.json) process.stdout.write(text);
    if (flags.out !== undefined) writeAtomically(flags.out, text);
    return;
  }
  const series = await seriesOf(parsed, flags, exact, bar.update).finally(bar.close);
  deliverSeries(flags, series, !exact, sweep);
  if (flags.plot === undefined) return;
  const { simulationFigure, writePlot } = await import("../plots.js");
  const exactName = flags.moments ? `averaged moments, order ${flags.moments}` : undefined;
  const count = exact ? undefined : trajectories;
  writePlot(
    flags.plot,
    simulationFigure({ models, series, trajectories: count, seed, sweep, exactName, solve: solverOf(flags) }),
  );
}
