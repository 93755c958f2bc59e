import { evolve, expectation } from "@qderive/numeric";
import { describe, expect, test } from "vitest";
import { formatRecord, formatTable, parseModel, parseRecord, toProblem } from "../src/internal.js";

const problem = (text, set) => toProblem(parseModel(text, { file: "m.yaml", set }));

test("systems stand in tensor order, with their parts and initial states", () => {
  const { initial, observe } = problem(
    `
systems: { a: { boson: 20 }, s: qubit, J: { spin: 1 } }
parameters: { alpha: 0.5, twice: 2 * alpha }
initial: { a: { coherent: twice * i }, s: { amplitudes: [0.6, [0, 0.8]] }, J: 2 }
observe: { p: a.p, y: s.y, m: J.z, parity: exp(i * pi * a.n), n: "a' * a" }`,
    { alpha: 0.25 },
  );
  expect(Object.values(observe).map((operator) => Number(expectation(operator.at(0), initial).re.toFixed(6)))).toEqual([
    0.707107, -0.96, 1, 0.606531, 0.25,
  ]);
});

test.each([
  ["(t >= 408.3 and t <= 408.3001) * pi / 2 / 0.0001"],
  ["(abs(t - 123.456) < 0.00005) * pi / 2 / 0.0001"],
  ["sqrt(pi) / 2 / 0.0001 * exp(-((t - 411.3) / 0.0001)^2)"],
  ["sech((t - 77.7) / 0.001) / 2 / 0.001"],
])("the pulse %s is found in a long run", (pulse) => {
  const { system, initial, observe } = problem(
    `systems: { s: qubit }\nhamiltonian: ${pulse} * s.x\nobserve: { z: s.z }`,
  );
  expect(evolve(system, { initial, observe, times: [0, 700] }).observables.z.mean[1]).toBeCloseTo(1, 6);
});

test.each([
  ["hamiltonain: s.x", /m.yaml:2:1: hamiltonain is not a known key; did you mean "hamiltonian"/],
  [
    "parameters: { Omega: 1 }\nhamiltonian: omega * s.x",
    /m.yaml:3:1: hamiltonian uses the unknown name "omega"; did you mean "Omega"/,
  ],
  ["hamiltonian: s.q", /s has no such part/],
  ["parameters: { k: .nan }", /parameters.k must be a finite number/],
  ["parameters: { k: 0,5 }", /decimal comma/],
  ["hamiltonian: s.x / 0", /must be finite/],
  ["channels: [{ operator: s, detect: homodine }]", /did you mean "homodyne"/],
  ["channels: [{ operator: s, detect: heterodyne, feedback: s.x }]", /list of two/],
  ["initial: { s: 2 }", /initial.s must be a level from 0 to 1, but it is 2/],
  ["initial: { s: { amplitudes: [0, 0] } }", /not zero/],
  ['hamiltonian: import("fs")', /only arithmetic/],
  ["hamiltonian: s.constructor", /no such part/],
  ["hamiltonian: evaluate(1)", /unknown function "evaluate"/],
  ["hamiltonian: f(x) = x", /only arithmetic/],
  ["time: [", /not valid YAML/],
])("%s is refused", (line, message) => expect(() => problem(`systems: { s: qubit }\n${line}`)).toThrow(message));

test("a model too large for memory is refused before it is built", () => {
  expect(() => problem("systems: { a: { boson: 100000 }, b: { boson: 100000 } }")).toThrow(/GB, and the limit/);
});

describe("record files", () => {
  const record = {
    times: [0.5, 1],
    values: [
      [-0.25, 1e-7],
      [0, 1],
    ],
  };
  const names = ["dy1", "dN2"];

  test.each([
    ["as written", formatRecord(record, names)],
    ["of format 1, as stored", "# qderive record format 1\nt,dy1,dN2\n0.5,-0.25,0\n1,1e-7,1\n"],
    ["with semicolons and decimal commas", "t;dy1;dN2\r\n0,5;-0,25;0\r\n1;1E-07;1\r\n"],
    [
      "with tabs, a title, empty rows and another case",
      "Run of Monday\n\nT\tDN2\tDY1\n0.5\t0\t-0.25\n\t\t\n1\t1\t1e-7\n\n",
    ],
    ["with quotes and a starting row", '\ufeff"t","dy","dN"\n0,0,0\n"0,5","-0,25",0\n1,1e-7,1'],
  ])("%s", (_, text) => expect(parseRecord(text, names)).toEqual(record));

  test.each([
    ["t,dy1\n1,2", /record.csv:1: the model has the records dy1, dN2/],
    ["t,dy1,dN2\n1,x,0", /record.csv:2: dy1 must be a finite number, but it is "x"/],
    ["t,dy1,dN2\n# a comment\n#DIV/0!,1,0\n2,1,0", /record.csv:3: t must be a finite number/],
    ["t,dy1,dN2\n1,0,0.5", /count of clicks/],
    ["t,dy1,dN2\n0,5,0,25,0", /decimal commas/],
    ["t,dy1,dN2\n2,0,0\n1,0,0", /record.csv:3: .* must rise/],
    ["# qderive record format 2\nt,dy1,dN2", /newer qderive/],
  ])("bad record %# names the cause", (text, message) => expect(() => parseRecord(text, names)).toThrow(message));

  test("a name stays text in a spreadsheet", () =>
    expect(formatTable("table", ["=1+1", "a,b"], [[1], [-2]])).toContain(`'=1+1,"a,b"\n1,-2`));
});

test("a key with no value is refused, and not taken for its default", () =>
  expect(() => problem("systems: { s: qubit }\nhamiltonian:\n")).toThrow(/m.yaml:2:1: hamiltonian is empty/));
