import { expect, test } from "vitest";
import { checkDocument, isFailure } from "../src/checker.js";

const block = (...lines) => "```qderive\n" + lines.join("\n") + "\n```";
const check = (...parts) =>
  checkDocument(parts.map((part) => (part.startsWith("```") ? part : `$$ ${part} $$`)).join("\n\n"), { file: "a.md" })
    .equations;
const verdicts = (...parts) => check(...parts).map(({ verdict }) => verdict);

test("a display takes the worst verdict of its steps", () => {
  const [{ verdict, steps }] = check(block("real x"), "(x+1)^2 = x^2+2x+1 = x^2");
  expect([verdict, ...steps.map((step) => step.verdict)]).toEqual(["refuted", "proved", "refuted"]);
  expect(steps[1].residual).toBe("1 + 2x");
});

test("a counter-example can be replayed", () => {
  const [{ steps }] = check(block("real x"), String.raw`\sqrt{x^2} = x`);
  expect(Number(steps[0].counterexample.parameters.x.replace("−", "-"))).toBeLessThan(0);
});

test("a proof lists the premises that it used, and no others", () => {
  const [{ steps }] = check(
    block("positive a, b, c", "assume a < 1", "assume c < a"),
    String.raw`\sqrt{(1-a)^2}\frac{b-2}{b-2} = 1-a`,
  );
  expect(steps[0].assumptions.toSorted()).toEqual(["a < 1", String.raw`b - 2 \neq 0`]);
});

test("a given display is a premise", () => {
  expect(
    verdicts(block("operator A, B", "given"), "AB = BA", "A^2B = BA^2", block("reset", "operator A, B"), "AB = BA"),
  ).toEqual(["given", "proved", "refuted"]);
});

test("= defines a new name, with a warning that fails only a strict check", () => {
  const [definition, claim] = check(block("real x"), "y = x^2", "y = xx");
  expect([definition.verdict, claim.verdict, isFailure(definition), isFailure(definition, { strict: true })]).toEqual([
    "definition",
    "proved",
    false,
    true,
  ]);
});

test("an expected refutation fails when it does not come", () => {
  expect(
    check(block("real x", "expect refuted"), "x = 2x", block("expect refuted"), "x + x = 2x").map((equation) =>
      isFailure(equation),
    ),
  ).toEqual([false, true]);
});

test("a hat makes no difference unless both are declared", () => {
  expect(
    verdicts(block("operator c"), String.raw`\hat c = c`, block(String.raw`operator \hat c`), String.raw`\hat c = c`),
  ).toEqual(["proved", "refuted"]);
});

test("an unread formula is located, and the rest is still checked", () => {
  const [bad, good] = check(block("real x"), "x ( x + 1", "2x = x + x");
  expect([bad.verdict, bad.steps[0].place, good.verdict]).toEqual([
    "unread",
    { file: "a.md", line: 5, column: 6, excerpt: "$$ x ( x + 1 $$" },
    "proved",
  ]);
});

test("a failed redefinition does not leave the old meaning in force", () => {
  expect(
    verdicts(block("real x"), "y := x", "y := (2x", "y = x", "y := x", "y := z", "y = x").filter(
      (_, at) => at % 3 === 2,
    ),
  ).toEqual(["undecided", "undecided"]);
});

test("nothing is refuted on the symbols of a premise that was lost", () => {
  expect(verdicts(block("operator A, B", "real x", "assume [A,B = 0"), "AB = BA", "x = 2x")).toEqual([
    "unread",
    "undecided",
    "refuted",
  ]);
});

test("definitions that explode are stopped", () => {
  const doubling = Array.from({ length: 40 }, () => "f(y) := f(f(y)) + f(y+1)");
  expect(check(block("real x"), "f(y) := y^2", ...doubling, "f(x) = x").at(-1).verdict).toBe("undecided");
});
