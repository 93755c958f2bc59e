// A model's derivation, with the checker's verdict on each line.
import type { CheckResult, Equation } from "./results.js";
import type { Derivation } from "@qderive/model";
import { latexToUnicode } from "@qderive/syntax";
import { toJson, type CheckReport } from "./json.js";
import { paint, wrap, type TextStyle } from "./layout.js";
import { assumptionText, marks, stepDetails } from "./steps.js";
import { numberOf, summaryLine } from "./text.js";

/** An equation of the document with what is shown of it, or a note. `latex` is null where only proofs need it. */
export type Item = { readonly section: string } & (
  { readonly note: string } | { readonly equation: Equation; readonly latex?: string | null }
);

export const holds = ({ verdict }: Pick<Equation, "verdict">): boolean =>
  verdict === "proved" || verdict === "definition";

export function itemsOf({ lines, notes }: Derivation, { equations }: CheckResult): Item[] {
  const shown = new Map(lines.map((line) => [line.line, line]));
  const items = [
    ...notes.map(({ line, section, text }) => ({ line, section, note: text })),
    ...equations.map((equation) => ({
      line: equation.line,
      section: equation.section ?? "",
      equation: { ...equation, title: shown.get(equation.line)?.title ?? null, prose: null },
      latex: shown.get(equation.line)?.latex ?? null,
    })),
  ];
  return items.sort((a, b) => a.line - b.line);
}

/** What a reader is shown, and anything else that does not hold. */
function visible(derivation: Derivation, result: CheckResult): Item[] {
  return itemsOf(derivation, result).filter((item) => "note" in item || item.latex !== null || !holds(item.equation));
}

export function derivationText(
  derivation: Derivation,
  result: CheckResult,
  options: TextStyle & { verbose?: boolean },
): string {
  const { width = 100, verbose = false } = options;
  const items = visible(derivation, result);
  const rows = items.flatMap((item, at) => {
    const heading = item.section === items[at - 1]?.section ? [] : ["", paint(item.section, "bold", options)];
    if ("note" in item)
      return [
        ...heading,
        ...wrap(
          item.note.replace(/\$(.*?)\$/g, (_, own: string) => own.split(", ").map(latexToUnicode).join(", ")),
          2,
          width,
        ).map((row) => paint(row.replace(/^ +/, "  "), "dim", options)),
      ];
    const { equation, latex } = item;
    const [mark, colour] = marks[equation.verdict];
    const name = [numberOf(equation), equation.title, holds(equation) ? "" : equation.verdict]
      .filter(Boolean)
      .join(" ");
    const open = equation.steps.filter((step) => !holds(step));
    const used = [...new Set(equation.steps.flatMap(({ assumptions }) => assumptions))].map(assumptionText);
    const remarks = [
      ...(used.length > 0 ? [`using ${used.join("; ")}`] : []),
      ...equation.steps.flatMap(({ reason }) => reason ?? []),
    ];
    return [
      ...heading,
      `${paint(mark, colour, options)} ${name}`,
      ...(latex ?? "").split(", \\qquad ").flatMap((part) => wrap(latexToUnicode(part), 4, width)),
      ...open.flatMap((step) => stepDetails(step, false, options)),
      ...(verbose && holds(equation)
        ? remarks.flatMap((text) => wrap(text, 6, width)).map((row) => paint(row, "dim", options))
        : []),
    ];
  });
  const counted = items.flatMap((item) => ("note" in item ? [] : item.equation));
  return `${[...rows.slice(1), "", summaryLine(counted, options)].join("\n")}\n`;
}

const textSigns: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
};

/** Text stays text. Mathematics in a note stands between dollars, and comes from qderive alone. */
function latexText(text: string): string {
  const escaped = (part: string): string =>
    part
      .replace(/[\\^~<>{}$&#%_]/g, (sign) => textSigns[sign] ?? `\\${sign}`)
      .replace(/[^ -~À-ÿ]/gu, (sign) => `[U+${sign.codePointAt(0)!.toString(16).toUpperCase()}]`)
      .replace(/`(.*?)`/g, (_, code: string) => `\\texttt{${code.replaceAll("--", "-{}-")}}`);
  return text
    .split(/(\$[^$]*\$)/)
    .map((part, at) => (at % 2 ? part : escaped(part)))
    .join("");
}

/** A whole document for pdfLaTeX. Formulas are set inline in display style, so that long ones break. */
export function derivationLatex(derivation: Derivation, result: CheckResult): string {
  const items = visible(derivation, result);
  const paragraphs = items.flatMap((item, at) => {
    const heading = item.section === items[at - 1]?.section ? [] : [`\\section*{${latexText(item.section)}}`];
    if ("note" in item) return [...heading, latexText(item.note)];
    const { equation, latex } = item;
    const formula = (latex ?? "").replace(/\\(left|right)(?=[()[\]])/g, "\\big");
    const name = latexText([numberOf(equation), equation.title].filter(Boolean).join(" "));
    return [...heading, `\\derived{${name}}{${equation.verdict}}{${formula}}`];
  });
  return String.raw`% qderive derivation, format 1
\documentclass{article}
\usepackage{amsmath,amssymb}
\setlength{\parindent}{0pt}
\newcommand{\derived}[3]{\par\medskip\textbf{#1}\hfill\textit{#2}\par\nopagebreak
  {\leftskip=2em\raggedright\lineskip=4pt\lineskiplimit=4pt\hspace{2em}$\displaystyle #3$\par}\smallskip}
\begin{document}

${paragraphs.join("\n\n")}

\end{document}
`;
}

export interface DerivationReport extends Omit<CheckReport, "equations">, Pick<Derivation, "closure"> {
  readonly equations: readonly (Equation & { readonly latex: string | null })[];
  readonly notes: readonly { readonly section: string; readonly text: string }[];
}

export function derivationJson(derivation: Derivation, result: CheckResult): DerivationReport {
  return {
    ...toJson(result),
    equations: itemsOf(derivation, result).flatMap((item) =>
      "note" in item ? [] : { ...item.equation, latex: item.latex ?? null },
    ),
    notes: derivation.notes.map(({ section, text }) => ({ section, text })),
    closure: derivation.closure,
  };
}
