import type { Equation } from "./results.js";
import { latexToUnicode } from "@qderive/syntax";
import { wrap } from "./layout.js";
import { stepText } from "./steps.js";
import { numberOf } from "./text.js";

function entry(misprint: Equation, twin: Equation | undefined): string {
  const wrong = misprint.steps.filter(({ verdict }) => verdict === "refuted");
  const mended =
    twin?.steps.filter(
      (step) =>
        step.verdict !== "definition" &&
        !misprint.steps.some(
          ({ left, right, relation }) => left === step.left && right === step.right && relation === step.relation,
        ),
    ) ?? [];
  const lines = [
    ...wrong.flatMap((step) => [
      `printed: ${stepText(step)}`,
      ...(step.residual ? [`left − right = ${latexToUnicode(step.residual)}`] : []),
      `counter-example: ${step.counterexample!.description}`,
    ]),
    ...mended.map((step) => `${step.verdict}: ${stepText(step)}`),
  ];
  const explanation = (misprint.prose ?? "").split(/\*\*.*?\*\*\s*/).at(-1)!;
  return [
    `## ${numberOf(misprint)} ${misprint.title ?? ""}`,
    explanation,
    ["```text", ...lines.flatMap((line) => wrap(line, 0, 110)), "```"].join("\n"),
  ].join("\n\n");
}

/** Each expected refutation with its counter-example and its corrected twin, as Markdown. */
export function toErrata(
  equations: readonly Equation[],
  citation: string,
  slips: readonly { number: string; text: string }[],
): string {
  const entries = equations
    .filter(({ expected }) => expected)
    .map((misprint) =>
      entry(
        misprint,
        equations.find(({ labels }) => labels.includes(`${misprint.labels[0]}'`)),
      ),
    );
  const head = `# Errata\n\n${citation}.\n\nThese are misprints of its LaTeX source; the journal's version was not compared. \`qderive paper --errata\` writes this page.`;
  const tail = slips.length
    ? [
        "## Slips that leave no formula to judge",
        `These are transcribed mended.\n\n${slips.map(({ number, text }) => `- (${number}): ${text}`).join("\n")}`,
      ]
    : [];
  return `${[head, ...entries, ...tail].join("\n\n")}\n`;
}
