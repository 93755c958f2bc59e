import { figures } from "@qderive/paper/internal";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { steadyFigure } from "../apps/cli/src/figures.ts";
import { qderive, scratchFolder } from "./support/command.js";

const { folder, write } = scratchFolder();
const model = write(
  "atom.yaml",
  `{ systems: { s: qubit }, parameters: { Omega: 2 }, hamiltonian: Omega * s.x, channels: [{ operator: s, detect: homodyne }],
     observe: { "</text><script>&": s.z, c: s }, time: { stop: 2, samples: 8, step: 0.005 } }`,
);

function texts(...args) {
  const plot = join(folder, "plot.svg");
  const { status, stderr } = qderive([...args, "--plot", plot]);
  expect([status, stderr]).toEqual([0, ""]);
  const svg = readFileSync(plot, "utf8");
  expect(svg).not.toMatch(/<script|NaN/);
  return [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map((match) => match[1].trimEnd());
}

const labels = ["&lt;/text&gt;&lt;script&gt;&amp;", "Re c", "Im c"];
const mean = "mean of 100 ± 2 standard errors";

test.each([
  [[], [mean, "master equation", "single trajectories", "time t"]],
  [["--unconditional"], ["master equation", "time t"]],
  [
    ["--moments", "1"],
    [mean, "averaged moments, order 1", "single trajectories"],
  ],
  [
    ["--sweep", "Omega=0:2:3"],
    [mean, "master equation", "Omega", "At t = 2"],
  ],
])("simulate %j labels its axes and curves, and names stay text", (flags, wanted) => {
  expect(texts("simulate", model, ...flags)).toEqual(expect.arrayContaining([...labels, ...wanted]));
});

test("filter draws the conditional mean beside the master equation", () => {
  const record = join(folder, "record.csv");
  qderive(["simulate", model, "--records", record]);
  expect(texts("filter", model, record)).toEqual(
    expect.arrayContaining([...labels, "conditional mean", "master equation"]),
  );
});

test("a plot that cannot be written is refused before the run", () => {
  const { status, stdout, stderr } = qderive(["simulate", model, "--plot", "plot.png"]);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining("--plot must end in .svg")]);
});

test.each(figures.filter(({ curves }) => curves).map((own) => [own.title, own]))(
  "%s: the points lie on the curves",
  (_, figure) => {
    const [{ curves }] = steadyFigure(figure).panels;
    const points = curves.filter(({ style }) => style === "points");
    expect(points).toHaveLength(figure.curves.length);
    for (const { name, x, y } of points) {
      const curve = curves.find((own) => own.name === name);
      x.forEach((value, at) => expect(y[at]).toBeCloseTo(curve.y[curve.x.indexOf(value)], 8));
    }
  },
);
