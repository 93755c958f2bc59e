// The lines that explain one equation.
import type { Crosscheck, Equation, Step, Verdict } from "./results.js";
import { latexToUnicode, type Place } from "@qderive/syntax";
import { paint, printable, widthOf, wrap, type Colour, type TextStyle } from "./layout.js";

export const marks: Readonly<Record<Verdict, readonly [mark: string, colour: Colour]>> = {
  proved: ["✓", "green"],
  tested: ["~", "cyan"],
  refuted: ["✗", "red"],
  undecided: ["?", "yellow"],
  unread: ["!", "yellow"],
  definition: ["·", "dim"],
  given: ["·", "dim"],
};

export function stepText({ left, relation, right }: Step): string {
  return [left, relation, right].filter(Boolean).map(latexToUnicode).join(" ");
}

/** A display on one line. A side that two steps share is written once. */
export function formulaText({ steps }: Equation): string {
  return steps
    .map((step, at) =>
      at === 0
        ? stepText(step)
        : step.left === steps[at - 1]!.right
          ? ` ${stepText({ ...step, left: "" })}`
          : `,  ${stepText(step)}`,
    )
    .join("");
}

/** A premise or a condition. Some are words around a formula. */
export function assumptionText(latex: string): string {
  const [, words] = /^\\text\{(.*)\}$/.exec(latex) ?? [];
  const [, formula, ending] = /^(.*?)( is invertible)?$/s.exec(latex)!;
  return words ?? latexToUnicode(formula!) + (ending ?? "");
}

export function crosscheckText({ solver, difference, agrees }: Crosscheck): string {
  return `${agrees ? "agrees with" : "differs from"} the numeric ${solver}, ${agrees ? "to" : "by"} ${Math.max(difference, 1e-16).toExponential(0)}`;
}

/** The source line, cut to fit, with a caret under the place. */
function excerpt({ excerpt: line, column }: Place, indent: number, width: number): string[] {
  const room = Math.max(20, width - indent);
  const from = Math.max(0, Math.min(column - 1 - (room >> 1), line.length - room));
  const margin = " ".repeat(indent);
  return [
    margin + printable(line.slice(from, from + room)),
    `${margin}${" ".repeat(widthOf(printable(line.slice(from, column - 1))))}^`,
  ];
}

const longestFormula = 1500;

export function stepDetails(step: Step, verbose: boolean, style: TextStyle): string[] {
  const { width = 100 } = style;
  const say = (text: string, colour?: Colour): string[] =>
    wrap(text.length > longestFormula ? `${text.slice(0, longestFormula)}…` : text, 4, width).map((line) =>
      colour ? paint(line, colour, style) : line,
    );
  const { place, reason, residual, counterexample, repairs, assumptions, normalForm } = step;
  return [
    ...(step.left ? say(stepText(step)) : []),
    ...(verbose && normalForm ? say(`both sides reduce to ${latexToUnicode(normalForm)}`, "dim") : []),
    ...(residual
      ? say(`left − right = ${latexToUnicode(residual)}`, step.verdict === "refuted" ? "red" : undefined)
      : []),
    ...(counterexample
      ? say(`fails${/^(at|with|on|as) /.test(counterexample.description) ? "" : ":"} ${counterexample.description}`)
      : []),
    ...(reason
      ? say(
          place ? `${place.file}:${place.line}:${place.column}: ${reason}` : reason,
          step.verdict === "proved" ? "dim" : "yellow",
        )
      : []),
    ...(place ? excerpt(place, 6, width) : []),
    ...repairs.flatMap(({ description, diff, file, line, column }, at) => [
      ...say(
        `${file}:${line}:${column}: ${at > 0 ? "or" : step.slip ? "it holds after" : "proved after"} this edit (${description})`,
      ),
      ...diff.split("\n").map((text) => paint(`      ${printable(text)}`, text[0] === "-" ? "red" : "green", style)),
    ]),
    ...(assumptions.length > 0 && (verbose || step.verdict === "tested")
      ? say(`using ${assumptions.map(assumptionText).join("; ")}`, "dim")
      : []),
  ];
}
