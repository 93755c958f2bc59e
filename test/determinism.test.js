/** @module-tag sweep */
// The same input gives the same output, whatever the clock says and whatever was checked before.
import { check } from "@qderive/checker";
import { rule } from "@qderive/judge";
import { checkDocument } from "@qderive/library";
import { CancelledError } from "@qderive/meaning";
import { hasFault, resultOf } from "@qderive/report/results";
import { toLatex } from "@qderive/syntax/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { qderive } from "./support/command.js";

test("the paper gives the same bytes under a clock that goes 30 times too fast", () => {
  const hurry = `for (const clock of [Date, performance]) {
    const [now, start] = [clock.now.bind(clock), clock.now()];
    clock.now = () => start + 30 * (now() - start);
  }`;
  const env = { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(hurry)}` };
  const [plain, hurried] = [qderive(["paper", "--json"]), qderive(["paper", "--json"], { env })];
  expect([plain.status, hurried.status]).toEqual([0, 0]);
  expect(hurried.stdout).toBe(plain.stdout);
});

const declarations = [
  "real x, y, z",
  "real z, y, x",
  "positive y, x\ncomplex z",
  "operator x, y\nreal z",
  "real z_k, x, y\nrandom x",
  "",
];
const formulas = String.raw`\frac{1}{x - y} = 1
\frac{1}{y - x} + \frac{1}{z - x} = y
(x + y)^2 = x^2 + y^2
e^{x}\sqrt{y^2} = \ln 2
\sum_k z_k z_j = z_j
\mathbb{M}[x^2] = \mathbb{M}[x]^2
\int\delta(x - y)\,dx = \delta(y)
w = xy
\frac{\partial}{\partial x}(x^2y) = xy`.split("\n");

const documents = fc
  .tuple(fc.constantFrom(...declarations), fc.shuffledSubarray(formulas, { minLength: 1, maxLength: 3 }))
  .map(
    ([directives, own]) => "```qderive\n" + directives + "\n```\n" + own.map((latex) => `$$ ${latex} $$`).join("\n\n"),
  );

test("the order in which documents are checked changes no result", () => {
  const first = new Map();
  fc.assert(
    fc.property(fc.array(documents, { minLength: 2, maxLength: 4 }), (texts) => {
      for (const text of [...texts, ...texts.toReversed()]) {
        const result = JSON.stringify(checkDocument(text));
        expect(result).toBe(first.get(text) ?? result);
        first.set(text, result);
      }
    }),
    { seed: 11, numRuns: 15 },
  );
});

test("a document gives in a long-lived process what it gives in a fresh one", () => {
  const text = "```qderive\nreal x, y\n```\n$$ \\frac{1}{x - y} = 1 $$";
  checkDocument("```qderive\nreal y, x\n```\n$$ y = 2x $$");
  const fresh = qderive(["check", "-", "--json", "--as", "markdown"], { input: text }).json;
  expect(checkDocument(text).equations[0].steps[0].residual).toBe(fresh.equations[0].steps[0].residual);
});

const heavy = "```qderive\nreal a, b, c, f, g, h\n```\n$$ (a + b + c + f + g + h)^{40} = 1 $$\n\n$$ a + a = 2a $$";

test("a claim that passes a limit is undecided, and the next is still judged", () => {
  expect(checkDocument(heavy).equations.map(({ verdict }) => verdict)).toEqual(["undecided", "proved"]);
});

test("a check can be cancelled in the middle of a claim", () => {
  let asked = 0;
  expect(() => check(heavy, { isCancelled: () => ++asked > 3 })).toThrow(CancelledError);
  expect(asked).toBe(4);
});

test("judges that disagree spoil their own step, and no other", () => {
  const text = "```qderive\nreal x, y\n```\n$$ x + x = 2x $$\n\n$$ y + y = 2y $$";
  const witness = { seed: 1, scalars: [], matrices: [], oscillators: [], spins: [], difference: 0 };
  const judge = (link, read) =>
    toLatex(link.right) === "2x"
      ? { verdict: "undecided", reason: { code: "judges-disagree", witness } }
      : rule(read(link).readings, "=", { seed: 1 });
  const result = resultOf(check(text, { judge }));
  expect(result.equations.map(({ verdict, steps }) => [verdict, steps[0].fault])).toEqual([
    ["undecided", true],
    ["proved", undefined],
  ]);
  expect(hasFault(result)).toBe(true);
});
