/** @module-tag sweep */
import { checkDocument } from "@qderive/library";
import { derive, parseModel, simulateMoments, toProblem } from "@qderive/model/internal";
import { evolve, simulate } from "@qderive/numeric";
import { Context } from "@qderive/symbolic/internal";
import { latexToUnicode } from "@qderive/syntax";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { qderive, scratchFolder } from "./support/command.js";
import { models } from "./support/models.js";

const { write } = scratchFolder();
const check = (markdown) => checkDocument(markdown, { infer: false, repairs: false });
const titles = ({ lines }) => lines.map(({ title }) => title);
const shown = ({ lines }, title) => latexToUnicode(lines.find((line) => line.title === title).latex);
const kerr = `{ systems: { a: { boson: 30 } }, hamiltonian: 0.05 dag(a)^2 * a^2 + a + dag(a), channels: [{ operator: 1.5 a }],
  observe: { n: a.n }, time: { stop: 3, samples: 3 } }`;
const opo = `{ systems: { a: { boson: 9 } }, parameters: { kappa: 1, chi: 0.2 }, hamiltonian: -chi/2 * (a.q * a.p + a.p * a.q),
  channels: [{ operator: sqrt(kappa) * a, detect: homodyne }], observe: { q2: a.q^2 } }`;

describe("derived equations", () => {
  test.each(Object.entries(models))("all are proved for %s", (_, text) => {
    for (const order of [undefined, 2]) {
      const { markdown, lines } = derive(parseModel(text), { order });
      const { equations, warnings } = check(markdown);
      const claims = equations.filter(({ labels }) => labels.length > 0);
      expect(equations.filter(({ verdict }) => verdict !== "proved" && verdict !== "definition")).toEqual([]);
      expect([warnings, equations.flatMap((equation) => equation.warnings)]).toEqual([[], []]);
      expect(new Set(claims.map(({ verdict }) => verdict))).toEqual(new Set(["proved"]));
      expect(claims.every(({ line }) => lines.some((own) => own.line === line))).toBe(true);
    }
  });

  test.each([
    ["feedback", models["a qubit with both kinds of feedback"]],
    ["a quadratic model", opo],
  ])("with %s, each is refuted once its last side is doubled", (_, text) => {
    const rows = derive(parseModel(text)).markdown.split("\n");
    const claims = rows.flatMap((row, at) => (row.includes("\\tag") ? at : []));
    expect(claims.length).toBeGreaterThan(12);
    const doubled = (row) =>
      row.replace(/^(.*(?<!x_\{\d\}|\\rho) = |.*?\\rho = )(.*?)( \\tag.*)$/, "$1 2\\left($2\\right)$3");
    const { equations } = check(rows.map((row, at) => (claims.includes(at) ? doubled(row) : row)).join("\n"));
    expect(claims.map((at) => equations.find(({ line }) => line === at + 1).verdict)).toEqual(
      claims.map(() => "refuted"),
    );
  });

  test("a wrong collision model refutes the equations that rest on it", () => {
    const { markdown } = derive(parseModel(opo));
    const { equations } = check(markdown.replace("\\exp\\left[\\sqrt{dt}", "\\exp\\left[\\sqrt{2dt}"));
    const refuted = equations.filter(({ verdict }) => verdict === "refuted").map(({ title }) => title);
    expect(refuted).toEqual(["Lindblad equation", "Current", "One step"]);
  });

  test("the search for a steady state stops at its bound on work", () => {
    const hard = `{ systems: { a: { boson: 4 } }, parameters: { chi: 0.1, kappa: 1, Delta: 0.3, eta: 0.5, k: 0.2 },
      hamiltonian: Delta * a.n + chi * (a^2 + dag(a)^2), observe: { n: a.n },
      channels: [{ operator: sqrt(kappa) * a, detect: heterodyne, efficiency: eta },
                 { operator: sqrt(k) * a.q, detect: homodyne }] }`;
    const bound = 700_000;
    // Each search is a branch with limits of its own.
    const searches = [];
    const { branch } = Context.prototype;
    const spy = vi.spyOn(Context.prototype, "branch").mockImplementation(function (limits) {
      if (!limits) return branch.call(this);
      const reports = [];
      searches.push(reports);
      const spend = (work) => {
        reports.push(work);
        limits.spend(work);
      };
      return branch.call(this, { ...limits, spend });
    });
    onTestFinished(() => spy.mockRestore());
    const derivation = derive(parseModel(hard));
    const total = (reports) => reports.reduce((a, b) => a + b);
    expect(total(searches.at(-1))).toBeGreaterThan(bound);
    expect(total(searches.at(-1).slice(0, -1))).toBeLessThanOrEqual(bound);
    expect(derivation.markdown).toContain("Conditional steady state: no closed form was found");
    expect(titles(derivation)).toContain("Unconditional steady state");
  });

  test("the parametric oscillator has its known steady states", () => {
    const derivation = derive(parseModel(opo));
    expect(shown(derivation, "Unconditional steady state")).toMatch(
      /= \[κ\/\((κ \+ 2χ|2χ \+ κ)\), 0; 0, κ\/\(κ − 2χ\)\]$/,
    );
    expect(shown(derivation, "Conditional steady state")).toMatch(/= \[1 − 2χ\/κ, 0; 0, κ\/\(κ − 2χ\)\]$/);
    expect(titles(derive(parseModel(opo, { set: { chi: 0.7 } })))).not.toContain("Unconditional steady state");
  });

  test("a Schrödinger equation is given only where no light need be lost", () => {
    const pure = (text) => titles(derive(parseModel(text))).some((title) => title.includes("Schrödinger"));
    expect([opo, opo.replace("homodyne", "homodyne, efficiency: 0.5"), kerr].map(pure)).toEqual([true, false, false]);
  });

  test("the closure of the hierarchy is told", () => {
    const closure = (text, order) => derive(parseModel(text), { order }).closure;
    const qubit = models["a qubit with both kinds of feedback"];
    expect([closure(qubit), closure(opo), closure(kerr), closure(kerr, 3)]).toEqual([
      "exact",
      "averaged",
      "open",
      "cut",
    ]);
  });

  test.each([
    ["hamiltonian: g * a", /1:\d+: hamiltonian must be Hermitian/],
    ["hamiltonian: cos(a.q)", /hamiltonian holds cos\(a.q\), but equations are derived only/],
    ["channels: [{ operator: g * b }]", /unknown name "b"/],
    ["channels: [{ operator: g }]", /must hold an operator of a system/],
    ["hamiltonian: h * a.n", /unknown name "h"/],
    ["channels: [{ operator: a, detect: photon, efficiency: 2 }]", /efficiency must lie in \[0, 1\]/],
    [
      "channels: [{ operator: a, detect: homodyne, bath: { number: 1 } }]",
      /number is derived only on a channel without/,
    ],
  ])("%s is refused", (keys, message) => {
    expect(() => derive(parseModel(`{ systems: { a: { boson: 4 } }, parameters: { g: 1 }, ${keys} }`))).toThrow(
      message,
    );
  });
});

function largestGap(a, b) {
  const parts = ({ observables }) =>
    Object.values(observables).flatMap(({ mean, imaginary }) => [...mean, ...(imaginary?.mean ?? [])]);
  const [first, second] = [parts(a), parts(b)];
  expect(first).toHaveLength(second.length);
  return Math.max(...first.map((value, at) => Math.abs(value - second[at])));
}

function bothAverages(text, order) {
  const model = parseModel(text);
  const { system, initial, observe } = toProblem(model);
  const { times } = model;
  return [simulateMoments(model, { order, times }), evolve(system, { initial, observe, times, tolerance: 1e-10 })];
}

describe("integrated moments", () => {
  const small = fc.integer({ min: -15, max: 15 }).map((hundredths) => hundredths / 100);
  const linear = (names) =>
    fc
      .tuple(...names.flatMap(() => [small, small]))
      .map((weights) =>
        names.map((name, at) => `(${weights[2 * at]}) * ${name}.q + (${weights[2 * at + 1]}) * ${name}.p`).join(" + "),
      );
  /** Weak enough to stay far below the top level. */
  const quadratic = (names, levels, detect) => {
    const channel = (name) =>
      fc
        .record({
          gain: small,
          detect,
          efficiency: fc.constantFrom(0.3, 0.8, 1),
          phase: small,
          drives: fc.tuple(linear(names), linear(names)),
        })
        .map(({ gain, drives, ...rest }) => ({
          ...rest,
          operator: `${name} + (${gain}) i * dag(${names.at(-1)})`,
          phase: 7 * rest.phase,
          feedback: { homodyne: drives[0], heterodyne: drives }[rest.detect],
        }));
    return fc
      .tuple(linear(names), linear(names), linear(names), small, small, fc.tuple(...names.map(channel)))
      .map(([x, y, drive, detuning, alpha, channels]) =>
        JSON.stringify({
          systems: Object.fromEntries(names.map((name) => [name, { boson: levels }])),
          hamiltonian: `3 (${x}) * (${y}) + 3 (${y}) * (${x}) + ${drive} + (${detuning}) * 5 a.n`,
          channels,
          initial: { a: { coherent: [2 * alpha, 0.1] } },
          observe: { a: "a", q: "a.q", q2: "a.q^2", mixed: `a.p * ${names.at(-1)}.q`, n: `${names.at(-1)}.n` },
          time: { stop: 1, samples: 2, step: 0.0002 },
        }),
      );
  };

  test("random quadratic models match the Hilbert-space solver", { tags: ["sweep"] }, () => {
    const detect = fc.constantFrom("homodyne", "heterodyne", "photon");
    fc.assert(
      fc.property(fc.oneof(quadratic(["a"], 20, detect), quadratic(["a", "b"], 11, detect)), (text) => {
        expect(largestGap(...bothAverages(text, 2))).toBeLessThan(1e-6);
      }),
      { seed: 7, numRuns: 30 },
    );
  });

  // Both methods are of first order, but their noise enters differently, so they differ by about √step times a small coefficient.
  test("along one record, their conditional variance matches too", () => {
    fc.assert(
      fc.property(quadratic(["a"], 20, fc.constantFrom("homodyne", "heterodyne")), (text) => {
        const model = parseModel(JSON.stringify({ ...JSON.parse(text), initial: { a: { thermal: 0.3 } } }));
        const { system, initial, observe } = toProblem(model);
        const { times, step } = model;
        const variance = ({ observables: { q, q2 } }) => q2.mean[2] - q.mean[2] ** 2;
        const moments = variance(simulateMoments(model, { order: 2, times, trajectories: 1 }));
        expect(
          Math.abs(moments - variance(simulate(system, { initial, observe, times, step, trajectories: 1 }))),
        ).toBeLessThan(5e-3);
      }),
      { seed: 8, numRuns: 10 },
    );
  });

  test.each([
    "a qubit with both kinds of feedback",
    "a qubit driven in time",
    "a spin",
    "an oscillator in a squeezed bath",
  ])("where they close, as for %s, they match it as well", (name) =>
    expect(largestGap(...bothAverages(models[name], 2))).toBeLessThan(1e-5),
  );

  test("a higher order comes nearer to a Kerr oscillator", () => {
    const [first, second, fourth] = [1, 2, 4].map((order) => largestGap(...bothAverages(kerr, order)));
    expect([second < first / 3, fourth < second / 3]).toEqual([true, true]);
  });

  // Twelve means within 4.5 standard errors: a false alarm for about one seed in 12 000.
  test("their trajectories, with clicks and currents, average to the master equation", () => {
    const text = models["a qubit with both kinds of feedback"];
    const model = parseModel(text);
    const { observables } = simulateMoments(model, { order: 1, times: model.times, trajectories: 1000 });
    for (const [name, exact] of Object.entries(bothAverages(text, 1)[1].observables))
      for (const at of [1, 2, 3, 4])
        expect(Math.abs(observables[name].mean[at] - exact.mean[at])).toBeLessThan(4.5 * observables[name].stderr[at]);
  });
});

describe("the command", () => {
  const hostile = write("names.yaml", models["names that LaTeX, Python and the derivation use too"]);

  test("its Markdown passes a strict check, and no name of the model becomes a formula", () => {
    const { stdout } = qderive(["derive", hostile, "--format", "markdown"]);
    const { status, json } = qderive(["check", "--strict", "--json", "-"], { input: stdout });
    expect([status, json.summary]).toEqual([0, qderive(["derive", hostile, "--json"]).json.summary]);
    expect(stdout).toContain("**Lindblad equation.** *(proved)*");
    expect(stdout).not.toMatch(/<script|\$ 1 = 2|\\input/);
  });

  test("its LaTeX gives each verdict, and holds no command from the model", () => {
    const { stdout } = qderive(["derive", hostile, "--format", "latex"]);
    expect(stdout).toContain("\\derived{(1) Lindblad equation}{proved}{");
    expect(stdout).not.toMatch(/\\input|\$\$/);
  });

  test("a hierarchy that does not close suggests --order", () => {
    const { status, stdout } = qderive(["derive", "-"], { input: kerr });
    expect([status, stdout.replace(/\s+/g, " ")]).toEqual([0, expect.stringMatching(/does not close.*--order 2/)]);
  });

  test("simulate --moments needs no levels", () => {
    const input =
      "{ systems: { a: { boson: 2 } }, channels: [{ operator: a }], initial: { a: { coherent: 1000 } }, observe: { n: a.n }, time: { stop: 1, samples: 1 } }";
    expect(
      qderive(["simulate", "-", "--moments", "2", "--json"], { input }).json.observables.n.mean[1] / 1e6,
    ).toBeCloseTo(Math.exp(-1), 7);
  });
});
