import { check } from "@qderive/checker";
import { checkDocument, isFailure } from "@qderive/library";
import { documents } from "@qderive/paper";
import { faults } from "@qderive/paper/internal";
import { expect, test } from "vitest";
import { fateOf, premisesOf } from "./support/premises.js";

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

test("the errata show each misprint under exactly one fault", () => {
  const cited = faults.flatMap(({ checks }) => checks);
  const misprints = equations.filter(({ verdict }) => verdict === "refuted").map(({ labels }) => labels[0]);
  expect(misprints.filter((label) => cited.filter((own) => own === label).length !== 1)).toEqual([]);
  expect(cited.filter((label) => !numbered.has(label))).toEqual([]);
});

test("a fault that changes the physics has a refutation to show", () => {
  const isShown = ({ checks }) => checks.some((label) => numbered.get(label).verdict === "refuted");
  expect(faults.filter((fault) => fault.rank === "physics" && !isShown(fault))).toEqual([]);
});

test.each([
  ["the limit η → 0", ["after 65 ii", "after 66 ii"]],
  ["the linear equation for photodetection", ["after 75 ii", "after 75 iii"]],
  ["Rouchon's numerator", ["after 77", "after 77 ii"]],
  ["control of q alone", ["after 142"]],
  ["the drive along q + p", ["after 145 ii", "after 145 iii", "146a'"]],
])("what the prose says of %s is proved", (_, labels) => {
  expect(labels.map((label) => numbered.get(label).verdict)).toEqual(labels.map(() => "proved"));
});

test.each([
  ["11", String.raw`\hat H_\text{int} :=`],
  ["11", "h(X, Y) :="],
  ["136", String.raw`d\varrho :=`],
  ["A1'", "M :="],
])("(%s) is refuted once %s is erased", (label, start) => {
  const { file, line } = numbered.get(label);
  const { text } = documents.find((own) => own.file === file);
  const premise = premisesOf(text).find(({ name }) => name === start);
  expect(fateOf(premise.times("1"), [line])).toBe("proved");
  expect(fateOf(premise.times("0"), [line])).toBe("refuted");
});
