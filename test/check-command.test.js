import { expect, test } from "vitest";
import { qderive, scratchFolder } from "./support/command.js";

const { write } = scratchFolder();
const document = (name, ...claims) =>
  write(name, "```qderive\noperator A, B\n```\n" + claims.map((claim) => `$$ ${claim} $$\n`).join(""));

test.each([
  ["a proved claim", "[A,B] = -[B,A]", [], 0],
  ["a refuted claim", "AB = BA", [], 1],
  ["an undecided claim", "AB = Z", [], 0],
  ["an undecided claim under --strict", "AB = Z", ["--strict"], 1],
  ["an unread claim under --strict", "A ( B", ["--strict"], 1],
  ["a bad seed", "A = A", ["--seed", "x"], 2],
  ["an unknown option", "A = A", ["--nonsense"], 2],
])("%s gives its exit code", (_, claim, flags, status) => {
  expect(qderive(["check", document("a.md", claim), ...flags]).status).toBe(status);
});

test("a missing file is named, without a stack trace", () => {
  expect(qderive(["check", "nowhere.md"])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: "qderive: cannot read nowhere.md: there is no such file or folder\n",
  });
});

test("--json follows the schema, and --seed moves the counter-example", () => {
  const file = document("b.md", "AB = BA \\tag{1}");
  const [first, second] = ["1", "2"].map((seed) => qderive(["check", "--json", "--seed", seed, file]).json);
  expect(first).toMatchObject({
    schema: 1,
    summary: { refuted: 1 },
    equations: [{ file, line: 4, labels: ["1"], verdict: "refuted", expected: null }],
  });
  expect(Object.keys(first.equations[0].steps[0])).toEqual(
    expect.arrayContaining([
      "left",
      "right",
      "verdict",
      "assumptions",
      "residual",
      "counterexample",
      "repairs",
      "reason",
    ]),
  );
  expect(first.equations[0].steps[0].counterexample.matrices).not.toEqual(
    second.equations[0].steps[0].counterexample.matrices,
  );
});

test("a claim past a limit is undecided within a bounded heap", () => {
  const { json } = qderive(["check", "--json", document("c.md", "(A+B)^{200} = AB")], {
    env: { NODE_OPTIONS: "--max-old-space-size=512" },
  });
  expect(json.equations[0].steps[0]).toMatchObject({ verdict: "undecided", reason: expect.stringContaining("limit") });
});

test("a pipe gets no colour", () => {
  expect(qderive(["check", document("d.md", "AB = BA")]).stdout).not.toContain("\u001b");
});

test("paper shows one equation with its twin, and refuses a part that does not exist", () => {
  expect(qderive(["paper", "95", "--json"]).json.equations.map(({ labels, verdict }) => [labels[0], verdict])).toEqual([
    ["95", "refuted"],
    ["95'", "proved"],
  ]);
  expect(qderive(["paper", "999"])).toMatchObject({ status: 2, stderr: expect.stringContaining('no part "999"') });
});
