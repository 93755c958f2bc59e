// SARIF 2.1.0, which code hosts show beside the changed lines of a review.
import type { CheckResult, Equation, Repair, Step } from "./results.js";
import { stepDetails } from "./steps.js";

const rules = {
  refuted: ["error", "A step has a counter-example."],
  expectation: ["error", "A display that is marked as a known mistake was not refuted."],
  slip: ["warning", "A step fails on inferred kinds, and one small edit mends it."],
  unread: ["note", "A formula or a directive could not be read."],
  undecided: ["note", "A step could be neither proved nor refuted."],
  document: ["warning", "A part of the document was left out."],
} as const;

interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

function artifact(file: string): { uri: string } {
  const path = file.replaceAll("\\", "/").split("/").map(encodeURIComponent).join("/");
  return { uri: path.startsWith("/") ? `file://${path}` : path };
}

function fixOf({ description, after, file, line, column, endLine, endColumn }: Repair): object {
  const deletedRegion = { startLine: line, startColumn: column, endLine, endColumn };
  // A notebook holds its text inside JSON strings.
  const text = file.endsWith(".ipynb") ? JSON.stringify(after).slice(1, -1) : after;
  return {
    description: { text: description },
    artifactChanges: [
      { artifactLocation: artifact(file), replacements: [{ deletedRegion, insertedContent: { text } }] },
    ],
  };
}

function finding(
  ruleId: keyof typeof rules,
  { file, line, column }: Position,
  text: string,
  repairs: readonly Repair[] = [],
): object {
  return {
    ruleId,
    level: rules[ruleId][0],
    message: { text: text.replace(/[{}]/g, "$&$&") },
    locations: [
      { physicalLocation: { artifactLocation: artifact(file), region: { startLine: line, startColumn: column } } },
    ],
    ...(repairs.length > 0 && { fixes: repairs.map(fixOf) }),
  };
}

function findingsOf(equation: Equation, open: boolean): object[] {
  const { verdict, expected, steps, kind } = equation;
  if (expected)
    return verdict === "refuted"
      ? []
      : [finding("expectation", equation, `A refutation was expected, but it is ${verdict}.`)];
  return steps.flatMap((step: Step) => {
    const rule = step.slip ? "slip" : step.verdict;
    if (
      rule !== "refuted" &&
      rule !== "slip" &&
      !((open || kind === "directive") && (rule === "unread" || rule === "undecided"))
    )
      return [];
    const text = stepDetails(step, false, { width: 10_000 }).map((line) => line.trim());
    return [finding(rule, step.repairs[0] ?? step.place ?? equation, text.join("\n"), step.repairs)];
  });
}

/** With `all`, undecided and unread steps are listed too, as notes. */
export function toSarif(result: CheckResult, options: { all?: boolean; version?: string } = {}): object {
  const { equations, warnings } = result;
  const { all = false, version } = options;
  const driver = {
    name: "qderive",
    version,
    rules: Object.entries(rules).map(([id, [level, text]]) => ({
      id,
      shortDescription: { text },
      defaultConfiguration: { level },
    })),
  };
  const results = [
    ...equations.flatMap((equation) => findingsOf(equation, all)),
    ...warnings.map((warning) => finding("document", warning, warning.message)),
  ];
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, columnKind: "utf16CodeUnits", results }],
  };
}
