import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = join(dirname(fileURLToPath(import.meta.url)), "..", "..");
export const entry = join(root, "dist", "cli.js");

/** Runs the built command line. */
export function qderive(args, options = {}) {
  const run = spawnSync(process.execPath, [entry, ...args], { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
  return { ...run, json: run.stdout.startsWith("{") ? JSON.parse(run.stdout) : undefined };
}

/** A folder that lasts for one test file. `write` puts a file in it and gives its path. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "qderive-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const write = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  return { folder, write };
}
