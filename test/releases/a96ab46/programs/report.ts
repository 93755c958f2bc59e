import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { checkDocument, isFailure, type CheckResult } from "qderive/checker";
import { toJson, toSarif, toText, type CheckReport, type Summary, type TextOptions } from "qderive/report";

const result = checkDocument(readFileSync("slip.md", "utf8"), { file: "slip.md", repairs: false });
const report: CheckReport = toJson(result);
const summary: Summary = report.summary;
assert.deepEqual([report.schema, summary.refuted, summary.definition, summary.unread], [1, 1, 1, 1]);
const options: TextOptions = { verbose: true, all: true, strict: true, numbered: false, width: 80 };
assert.match(toText(result, options), /slip\.md:6/);
assert.equal(toText(JSON.parse(JSON.stringify(report)) as CheckReport), toText(result));
assert.match(JSON.stringify(toSarif(result, { all: true, version: "7.7.7" })), /"7\.7\.7"/);

// A result that a program made, or kept as JSON, has only the keys of this release.
const own: CheckResult = {
  equations: [
    {
      kind: "display",
      file: "own.md",
      line: 3,
      column: 1,
      labels: ["7"],
      verdict: "undecided",
      expected: null,
      warnings: [],
      section: null,
      title: null,
      prose: null,
      steps: [
        {
          left: "x",
          relation: "=",
          right: "y",
          verdict: "undecided",
          assumptions: [],
          residual: null,
          counterexample: null,
          repairs: [],
          reason: "a reason of its own",
        },
      ],
    },
  ],
  inferred: [{ directive: "real x", reason: "by its name", guess: true, declarable: true, file: "own.md", line: 3 }],
  warnings: [{ file: "own.md", line: 1, column: 1, message: "a warning of its own" }],
};
assert.match(toText(own), /a reason of its own/);
assert.match(toText(own), /a warning of its own/);
assert.match(JSON.stringify(toSarif(own, { all: true })), /a reason of its own/);
assert.equal(toJson(own).equations[0].steps[0].reason, "a reason of its own");
assert.deepEqual([isFailure(own.equations[0]), isFailure(own.equations[0], { strict: true })], [false, true]);
