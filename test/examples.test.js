import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratchFolder } from "./support/command.js";

const { folder } = scratchFolder();

function output(file) {
  const { stdout, stderr } = spawnSync(process.execPath, [file], { encoding: "utf8" });
  expect(stderr).toBe("");
  return stdout;
}

const near = (value, digits) => expect.closeTo(value, digits);
const decibels = (variance) => near(10 * Math.log10(variance), 8);
const excess = (q) => (4 * q * 0.4 ** 2) / Math.sqrt(q * (4 + q * 1.8 ** 2));

/** What each script must print after its colons. */
const expectations = {
  "fluorescence.mjs": (numbers) => expect(numbers).toEqual([near(100 / 201, 9), near(-10, 0), 0, near(10, 0)]),
  "stabilised-qubit.mjs"([x, z, perfect, lossy]) {
    expect([x, z, perfect]).toEqual([near(Math.sin(0.6), 6), near(Math.cos(0.6), 6), near(1, 9)]);
    expect(lossy).toBeLessThan(0.9);
  },
  "cat.mjs"([withFeedback, without]) {
    expect(withFeedback).toEqual(near(1, 5));
    expect(without).toBeLessThan(0.8);
  },
  "opo.mjs": (numbers) => expect(numbers).toEqual([1 / 1.8, 0.2 + excess(1), 0.2 + excess(0.01), 0.2].map(decibels)),
  // Within four errors: a false alarm for about one seed in 16 000.
  "likelihood.mjs"([estimate, error]) {
    expect(error).toBeLessThan(0.1);
    expect(Math.abs(estimate - 3)).toBeLessThan(4 * error);
  },
};

test.each(readdirSync(join(root, "examples")).filter((name) => name.endsWith(".mjs")))(
  "%s finds what theory says",
  (name) => {
    const lines = output(join(root, "examples", name))
      .trim()
      .split("\n");
    expectations[name](lines.flatMap((line) => line.split(": ")[1].split(" ").map(Number)));
  },
);

test("the separate project runs outside the checkout", () => {
  cpSync(join(root, "examples/own-project"), folder, {
    recursive: true,
    filter: (path) => !/own-project.node_modules/.test(path),
  });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/qderive"), "junction");
  const [equation, ...rest] = output(join(folder, "index.js")).trim().split("\n");
  expect(equation).toMatch(/^proved: d⟨sₓ⟩ = −2k⟨sₓ⟩ dt/);
  expect(Number(rest.at(-1).split(": ")[1])).toBeCloseTo(0.96 * Math.exp(-1), 6);
});
