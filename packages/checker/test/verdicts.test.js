import { describe, expect, test } from "vitest";
import { checkDocument } from "../src/index.js";
import { claims } from "./claims.js";

const verdicts = { "+": "proved", "~": "tested", "-": "refuted", "?": "undecided", "!": "unread", ":": "definition" };

describe.each(
  claims
    .trim()
    .split("\n\n")
    .map((group) => [group.split("\n")[0].slice(2), group.split("\n")]),
)("with %s", (_, lines) => {
  const text = lines
    .map((line) => (line[0] === ">" ? "```qderive\n" + line.slice(2) + "\n```" : `$$ ${line.slice(2)} $$`))
    .join("\n\n");
  let equations;
  test.each(lines.filter((line) => line[0] !== ">").map((line, at) => [line.slice(2), verdicts[line[0]], at]))(
    "%s is %s",
    (_, verdict, at) => {
      const equation = (equations ??= checkDocument(text))[at];
      expect(equation.verdict, equation.steps[0].reason ?? "").toBe(verdict);
      if (verdict === "refuted") expect(equation.steps[0].counterexample.description).not.toBe("");
      if (/tested|undecided|unread/.test(verdict)) expect(equation.steps[0].reason).toBeTruthy();
    },
  );
});
