// One equation as HTML. Whatever comes from a document is escaped, or typeset by KaTeX with no trust.
import type { Equation, Repair, Step } from "../results.js";
import type { Place } from "@qderive/syntax";
import katex from "katex";
import { printable } from "../layout.js";
import { assumptionText, crosscheckText, marks } from "../steps.js";
import { numberOf } from "../text.js";

export function escaped(text: string): string {
  return printable(text.replaceAll("\n", " ")).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

const longestFormula = 6000;

/** Inline, so that a long formula breaks at its signs. What KaTeX cannot set is shown as it is written. */
export function math(latex: string, large = true): string {
  const source = `<code>${escaped(latex.length > longestFormula ? `${latex.slice(0, longestFormula)}…` : latex)}</code>`;
  if (latex.length > longestFormula) return source;
  // Nothing breaks between \left and \right, so they give way to fixed sizes unless they hold a matrix or a bar.
  const tall = /\\left[^([]|\\right[^)\]a]|\\begin/.test(latex);
  const breakable = tall ? latex : latex.replace(/\\left(?=[([])/g, "\\bigl").replace(/\\right(?=[)\]])/g, "\\bigr");
  const spelt = breakable.replaceAll("\\mathbb{1}", "\\mathbf{1}");
  try {
    return katex.renderToString((large ? "\\displaystyle " : "") + spelt, {
      trust: false,
      strict: "ignore",
      maxSize: 10,
      maxExpand: 2000,
    });
  } catch {
    return source;
  }
}

/** A paragraph with `code` and $mathematics$. */
export function prose(text: string): string {
  const parts = text.split(/(`[^`]+`|\$[^$]+\$)/);
  const inner = (part: string): string =>
    part[0] === "`" ? `<code>${escaped(part.slice(1, -1))}</code>` : math(part.slice(1, -1), false);
  return `<p>${parts.map((part, at) => (at % 2 ? inner(part) : escaped(part))).join("")}</p>`;
}

const stepLatex = ({ left, relation, right }: Step): string => [left, relation, right].filter(Boolean).join(" ");

function formulas(steps: readonly Step[]): string[] {
  const chains: string[] = [];
  steps.forEach((step, at) => {
    if (at > 0 && step.left && step.left === steps[at - 1]!.right)
      chains.push(`${chains.pop()} ${step.relation} ${step.right}`);
    else if (stepLatex(step)) chains.push(stepLatex(step));
  });
  return chains;
}

function excerpt({ excerpt: line, column }: Place): string {
  const [before, at, after] = [
    line.slice(Math.max(0, column - 61), column - 1),
    line[column - 1] ?? " ",
    line.slice(column, column + 60),
  ];
  return `<pre>${escaped(before)}<mark>${escaped(at)}</mark>${escaped(after)}</pre>`;
}

/** The rows of a diff, with what differs between them marked. */
function diffRows(diff: string): string[] {
  const side = (sign: string): string =>
    diff
      .split("\n")
      .flatMap((row) => (row[0] === sign ? row.slice(2) : []))
      .join(" ");
  const [before, after] = [side("-"), side("+")].map((text): string[] => text.match(/\\[a-zA-Z]+|./gu) ?? []) as [
    string[],
    string[],
  ];
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  const marked = (tokens: readonly string[]): string => {
    const part = (from: number, to?: number): string => escaped(tokens.slice(from, to).join(""));
    return `${part(0, start)}<mark>${part(start, tokens.length - end)}</mark>${part(tokens.length - end)}`;
  };
  return [`<del>- ${marked(before)}</del>`, `<ins>+ ${marked(after)}</ins>`];
}

function repairHtml({ description, diff, line, column }: Repair, slip: boolean): string {
  const rows = diffRows(diff);
  return `<p>${slip ? "It holds" : "Proved"} after this edit at ${line}:${column} (${escaped(description)}):</p><pre>${rows.join("")}</pre>`;
}

/** Why a step does not hold, with the residual and the repairs side by side. */
function findings({ residual, counterexample, reason, place, repairs, slip = false }: Step): string {
  const why = [
    residual && `<p>left − right = ${math(residual, false)}</p>`,
    counterexample && `<p>Counter-example: ${escaped(counterexample.description)}</p>`,
    reason && prose(place ? `Line ${place.line}, column ${place.column}: ${reason}` : reason),
    place && excerpt(place),
  ];
  const mended =
    repairs.length > 0 ? `<div class="repair">${repairs.map((own) => repairHtml(own, slip)).join("")}</div>` : "";
  return `<div class="findings"><div class="residual">${why.filter(Boolean).join("")}</div>${mended}</div>`;
}

function stepHtml(step: Step): string {
  const remarks = [
    step.normalForm && `Both sides reduce to ${math(step.normalForm, false)}`,
    step.assumptions.length > 0 && `Using ${escaped(step.assumptions.map(assumptionText).join("; "))}`,
    step.verdict === "proved" && step.reason && escaped(step.reason),
  ];
  const formula = `<div class="formula">${math(stepLatex(step))}</div>`;
  return `<li><span class="verdict">${step.verdict}</span>${formula}${remarks.map((own) => (own ? `<p>${own}</p>` : "")).join("")}</li>`;
}

/** `latex` is shown in place of the steps. */
export function equationHtml(equation: Equation, latex?: string | null): string {
  const { verdict, steps, warnings, crosscheck, expected, title, file, line } = equation;
  const open = steps.filter((step) => !/proved|definition|given/.test(step.verdict));
  const state =
    verdict +
    (steps.some(({ slip }) => slip)
      ? ", a likely slip"
      : expected
        ? verdict === expected
          ? ", as expected"
          : ", but a refutation was expected"
        : "");
  const paragraphs = (equation.prose ?? "").split(/\n\s*\n/).map((own) => own.replace(/\*\*.*?\*\*\s*/g, "").trim());
  const claims = steps.filter((step) => step.left && step.verdict !== "definition" && step.verdict !== "given").length;
  const solver = crosscheck && `${crosscheckText(crosscheck).replace(/^./, (first) => first.toUpperCase())}.`;
  return [
    `<article class="${verdict}"><header><span class="verdict">${marks[verdict][0]} ${state}</span>`,
    `<b>${escaped([numberOf(equation), title].filter(Boolean).join(" "))}</b><small>${escaped(`${file}:${line}`)}</small></header>`,
    ...paragraphs.filter(Boolean).map(prose),
    ...(latex?.split(", \\qquad ") ?? formulas(steps)).map((own) => `<div class="formula">${math(own)}</div>`),
    ...open.map(findings),
    ...warnings.map((warning) => prose(`Warning: ${warning}`)),
    claims > 0
      ? `<details><summary>${steps.length} step${steps.length > 1 ? "s" : ""}</summary><ol>${steps.map(stepHtml).join("")}</ol>${solver ? prose(solver) : ""}</details>`
      : "",
    "</article>",
  ].join("");
}
