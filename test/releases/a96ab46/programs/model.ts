import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { checkDocument, isFailure } from "qderive/checker";
import { derive, formatRecord, ModelError, parseModel, parseRecord, toGaussianProblem, toProblem } from "qderive/model";
import type {
  Derivation,
  DerivedLine,
  DerivedNote,
  DeriveOptions,
  GaussianProblem,
  Model,
  ModelOptions,
  Problem,
} from "qderive/model";
import { filter, gaussianSteadyState, lqg } from "qderive/numeric";

const text = (file: string): string => readFileSync(file, "utf8");
const near = (value: number, wanted: number): void =>
  assert(Math.abs(value - wanted) < 1e-9, `${value} is not ${wanted}`);

const options: ModelOptions = { file: "model.yaml", set: { g: 0.5, eta: "7/10" } };
const model: Model = parseModel(text("model.yaml"), options);
assert.deepEqual([model.systemNames, model.times, model.step], [["s", "a"], [0, 0.25, 0.5, 0.75, 1], 0.01]);
const { system, initial, observe, topLevels, warnings }: Problem = toProblem(model);
assert.deepEqual([system.channels?.length, initial.rows, Object.keys(observe)], [4, 8, ["z", "n", "field"]]);
assert(topLevels["a"].isHermitian() && Array.isArray(warnings));

// The stored record opens with every number that it holds.
const [, header, ...rows] = text("record.csv")
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(","));
const names = header.slice(1);
const record = parseRecord(text("record.csv"), names, { file: "record.csv" });
assert.deepEqual(
  [record.times, ...record.values],
  header.map((_, at) => rows.map((row) => Number(row[at]))),
);
assert.deepEqual(parseRecord(formatRecord(record, names), names).values, record.values);
const { logLikelihood } = filter(system, record, { initial, observe, method: "rouchon" });
near(logLikelihood[100], -0.317884086670578);

const oscillator = parseModel(text("opo.yaml"));
const gaussian: GaussianProblem = toGaussianProblem(oscillator);
assert(gaussian.control && gaussian.observe["q2"].hermitian && lqg(gaussian.system, gaussian.control).cost > 0);
near(gaussian.observe["q2"].value(gaussian.initial.mean, gaussian.initial.covariance).re, 0.5);
near(gaussianSteadyState(toGaussianProblem(oscillator, { averaged: true }).system).covariance[0][0], 1 / 1.8);

const cut: DeriveOptions = { order: 2 };
const derivation: Derivation = derive(parseModel(text("atom.json")), cut);
const [lines, notes]: [readonly DerivedLine[], readonly DerivedNote[]] = [derivation.lines, derivation.notes];
const { equations } = checkDocument(derivation.markdown);
assert(lines.length > 0 && lines.every(({ line, latex }) => latex && equations.some((own) => own.line === line)));
assert(!equations.some((equation) => isFailure(equation, { strict: true })) && notes.every((note) => note.text));
assert.equal(derivation.closure, "exact");
assert.throws(() => parseModel("systems: { s: banana }"), ModelError);
