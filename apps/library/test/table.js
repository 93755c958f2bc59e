import { describe, expect, test } from "vitest";
import { checkDocument } from "../src/checker.js";

const verdicts = {
  "+": "proved",
  "~": "tested",
  "-": "refuted",
  "?": "undecided",
  "!": "unread",
  ":": "definition",
  "=": "given",
};

/** Runs groups of claims, each written as in claims.js. `format` says in what kind of document they stand. */
export function testClaims(claims, format = "markdown") {
  const groups = claims.trim().split("\n\n");
  describe.each(groups.map((group) => [group.split("\n")[0].slice(2), group.split("\n")]))("with %s", (_, lines) => {
    const directive = (text) => (format === "latex" ? `% qderive: ${text}` : "```qderive\n" + text + "\n```");
    const block = (mark, text) => (mark === ">" ? directive(text) : mark === "#" ? text : `$$ ${text} $$`);
    const text = lines.map((line) => block(line[0], line.slice(2))).join("\n\n");
    let equations;
    const cases = lines.filter((line) => line[0] in verdicts).map((line, at) => [line.slice(2), verdicts[line[0]], at]);
    test.each(cases)("%s is %s", (_, verdict, at) => {
      const equation = (equations ??= checkDocument(text, { format, repairs: false }).equations)[at];
      const { reason, counterexample } = equation.steps.find((step) => step.verdict === equation.verdict);
      expect(equation.verdict, reason ?? "").toBe(verdict);
      expect(reason ?? "").not.toContain("fault in qderive");
      if (verdict === "refuted") expect(counterexample.description).not.toBe("");
      if (/tested|undecided|unread/.test(verdict)) expect(reason).toBeTruthy();
    });
  });
}
