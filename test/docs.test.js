/** @module-tag sweep */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { qderive, root, scratchFolder } from "./support/command.js";

const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const blocks = (pattern) =>
  pages.flatMap((page) =>
    [...readFileSync(join(root, page), "utf8").matchAll(pattern)].map((match, at) => [page, at + 1, match[1]]),
  );

test.each(blocks(/^```js\n([^]*?)^```$/gm))("%s: example %i prints what its comments say", (_, __, code) => {
  const run = spawnSync(process.execPath, ["--input-type=module", "--eval", code], { cwd: root, encoding: "utf8" });
  const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)$/gm)].map((match) => `${match[1]}\n`).join("");
  expect({ stderr: run.stderr, stdout: run.stdout }).toEqual({ stderr: "", stdout: promised });
});

test.each(blocks(/^````markdown\n([^]*?)^````$/gm))("%s: document %i passes a strict check", (_, __, input) => {
  const { status, json } = qderive(["check", "--strict", "--json", "-"], { input });
  expect([status, json.summary.proved > 0]).toEqual([0, true]);
});

test("the README's sample is real output", () => {
  const [sample] = /^✓ \(94\)[^]*?(?=```)/m.exec(readFileSync(join(root, "README.md"), "utf8"));
  // The figure after an agreement is rounding noise, which any change of the arithmetic moves.
  const steady = (text) => text.replace(/^( +agrees with .*, to ).*$/gm, "$1");
  expect(steady(qderive(["paper", "IV"], { env: {} }).stdout)).toContain(steady(sample));
});

test("the errata page is what `paper --errata` prints", () => {
  expect(readFileSync(join(root, "docs/errata.md"), "utf8")).toBe(qderive(["paper", "--errata"]).stdout);
});

test.each(blocks(/^```yaml\n([^]*?)^```$/gm))("%s: model %i runs without a warning", (_, __, input) => {
  const { status, stderr } = qderive(["simulate", "-", ...(input.includes("control:") ? ["--gaussian"] : [])], {
    input,
  });
  expect([status, stderr]).toEqual([0, ""]);
});

const { folder: cwd, write } = scratchFolder();

test("the walk-through shows real output", () => {
  const page = readFileSync(join(root, "docs/your-paper.md"), "utf8");

  write("cavity.tex", /^```latex\n([^]*?)^```$/m.exec(page)[1]);
  const runs = [...page.matchAll(/^\$ qderive (.*)\n([^]*?)(?=^\$ |^```)/gm)];
  expect(runs).toHaveLength(3);
  for (const [, command, shown] of runs) expect(qderive(command.split(" "), { cwd }).stdout).toContain(shown);
});

test("the sample of a derivation is real output", () => {
  const [, command, shown] = /^\$ qderive (.*)\n([^]*?)^```/m.exec(readFileSync(join(root, "docs/derive.md"), "utf8"));
  expect(qderive(command.split(" "), { cwd: root }).stdout).toContain(shown);
});
