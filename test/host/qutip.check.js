// Runs the generated scripts in QuTiP: Debian's, or that of the interpreter in PYTHON.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { qderive } from "../support/command.js";
import { models } from "../support/models.js";

test.each(Object.entries(models))("QuTiP agrees on %s", (_, input) => {
  const script = qderive(["derive", "-", "--format", "qutip"], { input }).stdout;
  const { status, stdout, stderr } = spawnSync(process.env.PYTHON ?? "/usr/bin/python3", ["-"], {
    input: script,
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  const theirs = JSON.parse(stdout.trim().split("\n").at(-1)).observables;
  const ours = qderive(["simulate", "-", "--unconditional", "--json"], { input }).json.observables;
  expect(Object.keys(theirs)).toEqual(Object.keys(ours));
  const near = (values) => values.map((value) => expect.closeTo(value, 4));
  for (const [name, { mean, imaginary }] of Object.entries(ours))
    expect(theirs[name]).toEqual({ mean: near(mean), imaginary: { mean: near(imaginary?.mean ?? mean.map(() => 0)) } });
});
