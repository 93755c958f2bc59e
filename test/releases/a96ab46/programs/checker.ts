import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { checkDocument, isFailure, JudgesDisagreeError } from "qderive/checker";
import type {
  CheckOptions,
  CheckResult,
  Counterexample,
  Crosscheck,
  Equation,
  Inferred,
  Repair,
  Step,
  Verdict,
  Warning,
} from "qderive/checker";

const text = (file: string): string => readFileSync(file, "utf8");
const verdicts = ({ equations }: CheckResult): Verdict[] => equations.map(({ verdict }) => verdict);

const options: CheckOptions = {
  file: "notes.md",
  format: "markdown",
  infer: false,
  repairs: false,
  seed: 3,
  normalForms: true,
};
const notes = checkDocument(text("notes.md"), options);
assert.deepEqual(verdicts(notes), ["definition", "proved", "proved", "given", "proved", "refuted", "proved"]);
assert(!notes.equations.some((equation) => isFailure(equation, { strict: true })));
const sme: Equation = notes.equations[1];
assert.deepEqual(
  [sme.kind, sme.file, sme.line, sme.column, sme.labels, sme.expected],
  ["display", "notes.md", 19, 1, ["1"], null],
);
const crosscheck: Crosscheck | undefined = sme.crosscheck;
assert.notEqual(crosscheck?.agrees, false);
assert.equal(typeof sme.steps[0].normalForm, "string");
assert(notes.equations[4].steps[0].assumptions.length > 0);

const slip = checkDocument(text("slip.md"));
const step: Step = slip.equations[0].steps[0];
const [reason, residual]: (string | null)[] = [slip.equations[2].steps[0].reason, step.residual];
const counterexample: Counterexample | null = step.counterexample;
const repair: Repair = step.repairs[0];
assert.deepEqual([step.verdict, step.relation, typeof residual, typeof reason], ["refuted", "=", "string", "string"]);
assert.equal(counterexample?.matrices["A"][0][0].length, 2);
assert.deepEqual([repair.line, repair.endLine, repair.left], [6, 6, step.left]);
assert.deepEqual(
  slip.equations.map((equation) => isFailure(equation)),
  [true, false, false],
);
const warnings: readonly Warning[] = slip.warnings;
assert(warnings.every(({ line, message }) => line > 0 && message.length > 0));

const inferred: readonly Inferred[] = checkDocument(text("cavity.tex"), { file: "cavity.tex", inline: true }).inferred;
assert(inferred.some(({ directive }) => directive === "boson a"));
const directives = [{ file: "cavity.qderive", text: text("cavity.qderive") }];
const included = checkDocument("\\input{cavity}", {
  file: "main.tex",
  directives,
  openFile: (names) => (names.includes("cavity.tex") ? { file: "cavity.tex", text: text("cavity.tex") } : undefined),
});
assert.deepEqual(verdicts(included), ["proved", "proved", "proved"]);
assert.deepEqual(verdicts(checkDocument("$$ P^2 = P $$", { directives: "projector P" })), ["proved"]);
const notebook = { nbformat: 4, cells: [{ cell_type: "markdown", source: ["$$ 1 + 1 = 2 $$"] }] };
assert.deepEqual(verdicts(checkDocument(JSON.stringify(notebook), { format: "notebook" })), ["proved"]);
assert.equal(new JudgesDisagreeError("why").name, "JudgesDisagreeError");
