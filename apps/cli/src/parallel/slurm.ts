// Computes the missing parts of a study as a Slurm job array. Nothing passes through a shell as text.
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { UsageError } from "../exit.js";
import { causeOf, readText, writeAtomically } from "../files.js";
import { PartsFolder } from "./folder.js";
import { fingerprint, nameParts } from "./parts.js";
import { parseStudy, type Study } from "./study.js";

function call(program: string, args: readonly string[]): { ok: boolean; text: string } {
  const { error, status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8" });
  if (error) throw new UsageError(`cannot run ${program}, which --engine slurm needs: ${causeOf(error)}`);
  return { ok: status === 0, text: (status === 0 ? stdout : stderr).trim() };
}

/** The job that an earlier or the present command submitted for this folder, while it waits or runs. */
function isQueued(folder: PartsFolder): boolean {
  const record = join(folder.path, "job-id");
  if (!existsSync(record)) return false;
  const [id, cluster] = readText(record, 1e3).trim().split(";");
  const { ok, text } = call("squeue", [
    "--noheader",
    "--format=%T",
    `--jobs=${id}`,
    ...(cluster ? [`--clusters=${cluster}`] : []),
  ]);
  if (!ok && !/Invalid job id/i.test(text))
    throw new UsageError(`squeue failed: ${text}; the job goes on, and the same command resumes`);
  return ok && /^[A-Z_]+$/m.test(text);
}

function submit(folder: PartsFolder, options: readonly string[], threads: number | undefined): void {
  const [script, plan] = [join(folder.path, "task.sh"), join(folder.path, "study.json")];
  writeAtomically(script, '#!/bin/sh\nexec "$@"\n');
  writeAtomically(plan, `${JSON.stringify({ version: 1, study: folder.study, of: folder.of, threads })}\n`);
  const own = ["--parsable", `--chdir=${folder.path}`, `--array=${folder.missing().join()}`];
  const command = [process.execPath, realpathSync(process.argv[1]!), "slurm-task", plan];
  const { ok, text } = call("sbatch", [
    "--job-name=qderive",
    "--output=task-%a.log",
    ...options,
    ...own,
    script,
    ...command,
  ]);
  if (!ok) throw new UsageError(`sbatch refused the job: ${text}`);
  writeAtomically(join(folder.path, "job-id"), `${text}\n`);
  console.error(`Submitted job ${text}. Its parts are kept in ${folder.path}`);
}

export async function runOnSlurm(
  folder: PartsFolder,
  options: readonly string[],
  threads: number | undefined,
  onProgress: (share: number) => void,
): Promise<void> {
  const wait = async (): Promise<void> => {
    // Ever rarer questions spare a shared controller.
    for (let pause = 500; folder.missing().length > 0 && isQueued(folder); pause = Math.min(1.2 * pause, 15000)) {
      onProgress(1 - folder.missing().length / folder.of);
      await setTimeout(pause);
    }
  };
  await wait();
  if (folder.missing().length > 0) submit(folder, options, threads);
  await wait();
  const missing = folder.missing();
  if (missing.length > 0)
    throw new UsageError(
      `the job has ended, but ${nameParts(missing, folder.of)} missing; see the logs in ${folder.path}. The same command computes only what is missing`,
    );
}

/** What each task of the array runs. */
export async function slurmTask(plan: string): Promise<void> {
  const { study, of, threads } = JSON.parse(readText(plan, 5e7)) as { study: Study; of: number; threads?: number };
  const shard = Number(process.env["SLURM_ARRAY_TASK_ID"]);
  if (!(shard >= 1 && shard <= of))
    throw new UsageError("slurm-task runs only inside the job array that simulate submits");
  if (fingerprint({ study, of }) !== basename(dirname(plan)))
    throw new UsageError(`${plan} was changed, or another release of qderive wrote it`);
  await new PartsFolder(dirname(dirname(plan)), parseStudy(study), of).compute(
    shard,
    threads ?? Number(process.env["SLURM_CPUS_PER_TASK"] ?? 1),
    () => {},
  );
}
