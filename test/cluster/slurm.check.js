// Needs a running Slurm, so `npm test` leaves it out: bash scripts/with-slurm.sh node --test test/cluster/slurm.check.js
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath, URL } from "node:url";
import { atom } from "../support/atom.js";

const entry = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "qderive-"));
after(() => rmSync(folder, { recursive: true, force: true }));

const [model, parts] = ["an atom; $(touch x).yaml", "parts of 100% $(touch x)"];
writeFileSync(join(folder, model), atom);

function simulate(...more) {
  const args = [entry, "simulate", model, "--trajectories", "30000", "--sweep", "Omega=1:2:2", "--json", ...more];
  return new Promise((resolve) =>
    execFile(process.execPath, args, { cwd: folder }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

test("a job array loses a task, resumes, and gives the local result", { timeout: 600000 }, async () => {
  const onSlurm = () => simulate("--engine", "slurm", "--shards", "4", "--parts", parts, "--sbatch=--job-name=a b; c");
  const first = onSlurm();
  const running = () =>
    /^(\d+_(\d+)) a b; c$/m.exec(
      execFileSync("squeue", ["--noheader", "--array", "--states=RUNNING", "--format=%i %j"], { encoding: "utf8" }),
    );
  let [victim, ended] = [null, false];
  first.then(() => (ended = true));
  while (!ended && !(victim = running())) await setTimeout(20);
  assert.ok(victim, "no task was seen running");
  execFileSync("scancel", [victim[1]]);

  const interrupted = await first;
  assert.equal(interrupted.status, 2);
  assert.match(interrupted.stderr, new RegExp(`part ${victim[2]}/4 is missing`));
  const kept = join(folder, parts, readdirSync(join(folder, parts))[0]);
  const finished = readdirSync(kept).filter((name) => /^part-\d\.json$/.test(name));
  const identities = () => finished.map((name) => statSync(join(kept, name)).ino);
  const before = identities();
  assert.equal(before.length, 3);

  const resumed = await onSlurm();
  assert.equal(resumed.status, 0, resumed.stderr);
  assert.deepEqual(identities(), before);
  assert.equal(resumed.stdout, (await simulate()).stdout);
  assert.ok(![folder, kept].some((place) => existsSync(join(place, "x"))));
});
