// The errata of a publication: a ranked table of its faults, and for each the checks that show it.
import type { Counterexample, Equation, Step } from "./results.js";
import type { Fault } from "@qderive/paper/internal";
import { latexToUnicode } from "@qderive/syntax";
import { wrap } from "./layout.js";
import { stepText } from "./steps.js";
import { numberOf } from "./text.js";

export interface Errata {
  readonly citation: string;
  /** In the publication's order. */
  readonly faults: readonly Fault[];
  /** The scalars that the publication names. */
  readonly parameters: readonly string[];
}

/** The heading of each rank, the gravest first. */
const RANKS: Readonly<Record<Fault["rank"], string>> = {
  physics: "Results that change the physics",
  typo: "Typos",
  convention: "Conventions",
};

const WIDTH = 110;

/** A longer residual says less than the corrected formula beneath it. */
const LONGEST_RESIDUAL = 90;

const labelled = (equations: readonly Equation[], label: string): Equation | undefined =>
  equations.find(({ labels }) => labels.includes(label));

/** The displays that show a fault, each followed by its corrected twin. */
export function evidenceFor({ checks }: Fault, equations: readonly Equation[]): Equation[] {
  return checks.flatMap((label) => [label, `${label}'`]).flatMap((label) => labelled(equations, label) ?? []);
}

/** The point without the oscillators' levels, which belong to the encoding. */
function pointText({ parameters, matrices, seed, description }: Counterexample): string {
  const values = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  const where = [
    ...(values.length > 0 ? [`at ${values.join(", ")}`] : []),
    ...(Object.keys(matrices).length > 0 ? ["with random matrices"] : []),
  ];
  const [, difference = ""] = description.split(`(seed ${seed})`);
  return `${where.join(", ")} (seed ${seed})${difference}`;
}

/** The residual and the point are shown only where a reader knows all their symbols. */
function refutationLines(step: Step, parameters: readonly string[]): string[] {
  const { counterexample, residual } = step;
  const written = stepText(step);
  const isKnown = (name: string): boolean => parameters.includes(name) || written.includes(name);
  if (!counterexample || !Object.keys(counterexample.parameters).every(isKnown)) return ["refuted"];
  const difference = residual && latexToUnicode(residual);
  return [
    `refuted ${pointText(counterexample)}`,
    ...(difference && difference.length <= LONGEST_RESIDUAL ? [`left − right = ${difference}`] : []),
  ];
}

const isSame = (a: Step, b: Step): boolean => a.left === b.left && a.relation === b.relation && a.right === b.right;

function checkLines(display: Equation, twin: Equation | undefined, parameters: readonly string[]): string[] {
  const stated = (step: Step): string => `${step.verdict === "definition" ? "with" : step.verdict}: ${stepText(step)}`;
  const claims = display.steps.filter(({ verdict }) =>
    display.verdict === "refuted" ? verdict === "refuted" : verdict !== "definition",
  );
  const corrections = twin?.steps.filter((step) => !display.steps.some((other) => isSame(step, other))) ?? [];
  return [
    ...claims.flatMap((step) => [
      ...wrap(`${numberOf(display)} checked as: ${stepText(step)}`, 0, WIDTH),
      ...(step.verdict === "refuted" ? refutationLines(step, parameters) : [step.verdict]).flatMap((line) =>
        wrap(line, 4, WIDTH),
      ),
    ]),
    ...corrections.flatMap((step) => wrap(`${numberOf(twin!)} ${stated(step)}`, 0, WIDTH)),
  ];
}

const placesOf = ({ places }: Fault): string => places.map((place) => place.replace(/\S+$/, "($&)")).join(", ");

/** Keeps a subscript or a bar from being taken for Markdown. */
const escaped = (text: string): string => text.replace(/[_*|]/g, "\\$&");

function entry(fault: Fault, number: number, equations: readonly Equation[], parameters: readonly string[]): string {
  const checks = fault.checks.flatMap((label) => {
    const display = labelled(equations, label);
    return display ? checkLines(display, labelled(equations, `${label}'`), parameters).join("\n") : [];
  });
  const block = [`printed: ${fault.printed}\nread as: ${fault.intended}`, ...checks].join("\n\n");
  const mended = fault.mended ? " That leaves no formula to judge, so it is transcribed mended." : "";
  return [
    `### ${number}. ${escaped(fault.title)}: ${placesOf(fault)}`,
    escaped(fault.note) + mended,
    `\`\`\`text\n${block}\n\`\`\``,
  ].join("\n\n");
}

function table(faults: readonly Fault[]): string {
  const rows = faults.map((fault, at) => [
    `${at + 1}`,
    fault.rank,
    placesOf(fault),
    fault.title,
    fault.printed,
    fault.intended,
  ]);
  const head = ["No.", "Kind", "Where", "What", "Printed", "Read as"];
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.map(escaped).join(" | ")} |`).join("\n");
}

const KEY = `A fault that recurs is counted once. Below, "printed" quotes the paper, without its hats and the labels of its states. "Checked as" is our encoding of the claim, and a primed number is its correction. \`qderive paper NUMBER\` prints a check in full, with any counter-example that needs our own symbols.`;

/** The faults by rank, as Markdown. Every verdict in it is that of one of the `equations`. */
export function toErrata(equations: readonly Equation[], { citation, faults, parameters }: Errata): string {
  const head = `# Errata\n\n${citation}.\n\nThese concern its LaTeX source; the journal's version was not compared. \`qderive paper --errata\` writes this page.`;
  if (faults.length === 0) return `${head}\n\nNo fault is known in this part.\n`;
  const ranked = Object.keys(RANKS).flatMap((rank) => faults.filter((fault) => fault.rank === rank));
  const entries = ranked.flatMap((fault, at) => [
    ...(fault.rank === ranked[at - 1]?.rank ? [] : [`## ${RANKS[fault.rank]}`]),
    entry(fault, at + 1, equations, parameters),
  ]);
  return `${[head, table(ranked), KEY, ...entries].join("\n\n")}\n`;
}
