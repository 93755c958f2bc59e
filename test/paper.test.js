import { check } from "@qderive/checker";
import { checkDocument, isFailure } from "@qderive/library";
import { documents } from "@qderive/paper";
import { expect, test } from "vitest";

const equations = documents.flatMap(
  ({ file, text }) => checkDocument(text, { file, seed: 7, repairs: false }).equations,
);
const numbered = new Map(equations.flatMap((equation) => equation.labels.map((label) => [label, equation])));

test("every equation passes a strict check, under another seed than the command's", () => {
  expect(
    equations.filter((equation) => isFailure(equation, { strict: true })).map(({ file, line }) => `${file}:${line}`),
  ).toEqual([]);
});

test("every misprint has a proved twin", () => {
  const misprints = equations.filter(({ verdict }) => verdict === "refuted").flatMap(({ labels }) => labels);
  expect(misprints).toEqual(expect.arrayContaining(["79", "85", "95", "96"]));
  expect(misprints.filter((label) => numbered.get(`${label}'`)?.verdict !== "proved")).toEqual([]);
});

test("the numeric judge has seen every proof", () => {
  expect(
    equations
      .filter(({ steps }) => steps.some(({ reason }) => reason?.includes("abstained")))
      .map(({ labels }) => labels),
  ).toEqual([]);
});

test("no equation has only steps whose two sides are the same term", () => {
  const restated = [];
  for (const { file, text } of documents) {
    const derived = new Map();
    const judge = (link, read, display) => {
      const [{ left, right }] = read(link).readings.usual;
      if (display) derived.set(display, derived.get(display) || left !== right);
      return { verdict: "proved" };
    };
    check(text, { judge, file, repairs: false });
    restated.push(...[...derived].filter(([, differs]) => !differs).map(([{ labels }]) => labels.join()));
  }
  expect(restated).toEqual([]);
});
