/** @module-tag sweep */
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { atom } from "./support/atom.js";
import { qderive, scratchFolder } from "./support/command.js";

const { folder, write } = scratchFolder();
const simulate = (model, ...more) => qderive(["simulate", model, "--trajectories", "45", "--json", ...more]);
const shards = (model, name, count, ...more) =>
  Array.from({ length: count }, (_, at) =>
    write(`${name}-${at + 1}.json`, simulate(model, "--shard", `${at + 1}/${count}`, ...more).stdout),
  );

describe.each([
  ["fixed steps", atom, []],
  ["waiting times", atom.replace("homodyne", "photon"), []],
  ["a sweep", atom, ["--sweep", "Omega=0:3:3"]],
])("with %s", (name, text, more) => {
  test("the result is bit-identical for any threads and shards", () => {
    const model = write(`${name}.yaml`, text);
    const { stdout, json } = simulate(model, "--threads", "1", ...more);
    expect((json.results?.[2] ?? json).observables.z.stderr[4]).toBeGreaterThan(0);
    expect(simulate(model, "--threads", "3", ...more).stdout).toBe(stdout);
    expect(qderive(["merge", "--json", ...shards(model, name, 4, ...more).reverse()]).stdout).toBe(stdout);
  });
});

test("a sweep gives at each value what --set gives", () => {
  const [model, out] = [write("sweep.yaml", atom), join(folder, "sweep.csv")];
  const { json } = simulate(model, "--sweep", "Omega=0:0.45:4", "--out", out);
  expect(json.sweep).toEqual({ parameter: "Omega", values: [0, 0.15, 0.3, 0.45] });
  expect(json.results[2].observables).toEqual(simulate(model, "--set", "Omega=0.3").json.observables);
  expect(readFileSync(out, "utf8").trim().split("\n").at(-1)).toMatch(/^0\.45,1,/);
});

test("merge names and refuses a missing, repeated, truncated, changed or foreign part", () => {
  const model = write("merge.yaml", atom);
  const [first, second] = shards(model, "own", 2);
  const text = readFileSync(second, "utf8");
  for (const [others, message] of [
    [[], /part 2\/2 is missing/],
    [[second, first], /part 1\/2 is repeated/],
    [[write("cut.json", text.slice(0, -40))], /cut\.json is truncated/],
    [[write("changed.json", text.replace('"count":23', '"count":24'))], /changed\.json is damaged/],
    [[shards(model, "other", 2, "--seed", "2")[1]], /other-2\.json is foreign/],
  ]) {
    expect(qderive(["merge", first, ...others])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  }
});

test("a run resumes from its kept parts", () => {
  const [model, parts] = [write("resume.yaml", atom), join(folder, "parts")];
  const run = () => simulate(model, "--shards", "3", "--parts", parts).stdout;
  const whole = run();
  const own = (name) => join(parts, readdirSync(parts)[0], name);
  const { ino } = statSync(own("part-1.json"));
  rmSync(own("part-2.json"));
  expect([run(), statSync(own("part-1.json")).ino]).toEqual([whole, ino]);
  expect(whole).toBe(simulate(model).stdout);
});
