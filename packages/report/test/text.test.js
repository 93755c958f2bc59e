import { check as findingsOf } from "@qderive/checker";
import { expect, test } from "vitest";
import { resultOf } from "../src/results.js";
import { toJson, toText } from "../src/index.js";

const check = (body) => resultOf(findingsOf("```qderive\noperator A, B, C\n```\n" + body, { file: "a.md" }));

test("a refutation shows its residual and its counter-example", () => {
  expect(toText(check("$$ (A+B)^2 = A^2 + 2AB + B^2 $$"))).toMatch(
    /^a\.md:4:1: ✗ refuted\n.*\n {4}left − right = \[B, A\]\n {4}fails with 3×3 matrices \(seed 1\)/,
  );
});

test("an unread formula gets a caret", () => {
  expect(toText(check("$$ A ( B $$"))).toContain("a.md:4:6: this ( is never closed\n      $$ A ( B $$\n           ^\n");
});

test("lines fit the width", () => {
  const lines = toText(check("$$ (A+B+C)^3 = A $$"), { width: 50 }).split("\n");
  expect(lines.length).toBeGreaterThan(6);
  expect(Math.max(...lines.map((line) => [...line].length))).toBeLessThanOrEqual(50);
});

test("control characters of a document never reach the terminal", () => {
  expect(toText(check("$$ A \u001b[2J \\tag{\u001b]0;x\u0007} $$"), { verbose: true })).not.toMatch(/[^\P{Cc}\n]/u);
});

test("the JSON counts every verdict", () => {
  expect(toJson(check("$$ A = A + 0 $$"))).toMatchObject({ schema: 1, summary: { proved: 1, refuted: 0, given: 0 } });
});
