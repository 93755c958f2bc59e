import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { qderive, scratchFolder } from "./support/command.js";

const { folder, write } = scratchFolder();
const atom = (channels) =>
  `systems: { s: qubit }\nparameters: { Omega: 2 }\nhamiltonian: Omega/2 * s.x\nchannels: ${channels}\nobserve: { z: s.z, s: s }\ntime: { stop: 8, step: 0.002, samples: 4 }\n`;
const homodyne = write("homodyne.yaml", atom("[{ operator: s, detect: homodyne, efficiency: 0.5 }]"));

test("steady follows --set, and gives the imaginary part apart", () => {
  const { observables, imaginary } = qderive(["steady", homodyne, "--json", "--set", "Omega=1"]).json;
  expect([observables.z, imaginary.s].map((value) => value.toFixed(9))).toEqual(["-0.333333333", "-0.333333333"]);
});

test.each([
  ["currents and clicks", "[{ operator: s, detect: heterodyne, efficiency: 0.7 }, { operator: s.z, detect: photon }]"],
  ["clicks alone", "[{ operator: s, detect: photon, efficiency: 0.9 }]"],
])("filter reads what simulate --records writes, for %s", (_, channels) => {
  const [model, record] = [write("model.yaml", atom(channels)), join(folder, "record.csv")];
  const simulated = qderive(["simulate", model, "--json", "--seed", "5", "--records", record]).json;
  const filtered = qderive(["filter", model, record, "--json"]).json;
  expect(filtered.times).toEqual(simulated.times);
  filtered.observables.z.mean.forEach((value, at) => expect(value).toBeCloseTo(simulated.observables.z.mean[at], 4));
  expect(qderive(["filter", model, record, "--json", "--set", "Omega=-5"]).json.logLikelihood).not.toBe(
    filtered.logLikelihood,
  );
});

test("--out writes a whole file that names its format", () => {
  const out = join(folder, "out.csv");
  expect(qderive(["simulate", homodyne, "--trajectories", "3", "--out", out]).stdout).toMatch(/^t +z +Re s +Im s\n/);
  expect(readFileSync(out, "utf8")).toMatch(/^# qderive table format 1\nt,z,z stderr,Re s,.*\n0,-1,0,/);
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("a filled top level is warned of", () => {
  const model = write("full.yaml", "systems: { a: { boson: 5 } }\nhamiltonian: a.q\ntime: { stop: 3 }");
  expect(qderive(["simulate", model])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("top levels of a fill"),
  });
});

test.each([
  [
    ["simulate", write("bad.yaml", atom("\n  - { operator: s, detect: photon, efficiency: 2 }"))],
    /bad.yaml:5:36: channels\[0\].efficiency must lie in \[0, 1\], but it is 2/,
  ],
  [["steady", write("closed.yaml", atom("[]"))], /not unique/],
  [["simulate", homodyne, "--set", "omega=1"], /did you mean "Omega"/],
  [["simulate", homodyne, "--out", join(folder, "nowhere", "a.csv")], /cannot write/],
])("bad input %# exits 2 with its cause", (args, message) => {
  expect(qderive(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
