import { toLatex } from "@qderive/syntax/internal";
import { expect, test } from "vitest";
import { check } from "../src/index.js";

test("the ledger holds each statement with its prose, its labels and what it rests on", () => {
  const { statements } = check(
    String.raw`% qderive: real x, y
% qderive: assume x^2 = 2
We write $u = x + y$ for the sum, and
\begin{equation} v = x - y \label{eq:v} \end{equation}
for the difference. Then
\begin{equation} uv = 2 - y^2 \end{equation}`,
    { format: "latex" },
  ).ledger;
  expect(statements.map(({ link, verdict }) => [toLatex(link.left), verdict])).toEqual([
    ["x^2", "given"],
    ["u", "definition"],
    ["v", "definition"],
    ["u v", "proved"],
  ]);
  expect(statements[2].display.labels).toEqual(["eq:v"]);
  expect(statements[3].prose).toContain("for the difference");
  expect(statements[3].restsOn.map(({ number }) => number)).toEqual([0, 1, 2]);
});
