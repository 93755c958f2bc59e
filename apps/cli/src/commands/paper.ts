import { checkDocument } from "@qderive/library";
import { citation, documents } from "@qderive/paper";
import { faults, parameters } from "@qderive/paper/internal";
import { evidenceFor, toErrata, wrap } from "@qderive/report/internal";
import { UsageError } from "../exit.js";
import { checkWritable } from "../files.js";
import { terminalStyle } from "../output.js";
import { conclude, type VerdictOptions } from "./verdicts.js";

/** Whether a label is this number, its corrected twin, or a claim of the text after it: "after 65", "after 65 ii". */
function belongsTo(label: string, number: string): boolean {
  return label.replace(/^after ?|( [ivx]+)?'?$/g, "").toUpperCase() === number;
}

function tagsOf(text: string): string[] {
  return [...text.matchAll(/\\tag\{(.*?)\}/g)].flatMap((match) => match[1]!.split(","));
}

export async function paper(part: string | undefined, options: VerdictOptions & { errata?: boolean }): Promise<void> {
  const { html, seed, verbose } = options;
  if (html !== undefined) checkWritable(html, []);
  const wanted = part
    ?.replace(/^\(|['′]?\)?$/g, "")
    .toUpperCase()
    .replace(/^APPENDIX$/, "A");
  const bySection = documents.filter(({ section }) => wanted === undefined || section === wanted);
  const chosen =
    bySection.length > 0
      ? bySection
      : documents.filter(({ text }) => tagsOf(text).some((label) => belongsTo(label, wanted!)));
  if (chosen.length === 0) {
    const sections = [...new Set(documents.map(({ section }) => section))].join(", ");
    throw new UsageError(
      `the paper has no part "${part}"; give a section (${sections}) or an equation number such as 95`,
    );
  }
  const single = bySection.length === 0;
  if (!options.json && !single && !options.errata)
    process.stdout.write(`${wrap(citation, 0, terminalStyle().width).join("\n")}\n\n`);
  const equations = chosen.flatMap(
    ({ file, text }) =>
      checkDocument(text, {
        file,
        seed,
        normalForms: verbose || html !== undefined,
        infer: false,
        repairs: single || html !== undefined,
      }).equations,
  );
  const shown = single
    ? equations.filter(({ labels }) => labels.some((label) => belongsTo(label, wanted!)))
    : equations;
  const result = { equations: shown, inferred: [], warnings: [] };
  if (html !== undefined) {
    const [{ writeReport }, { paperFigures }] = await Promise.all([import("../report.js"), import("../figures.js")]);
    const figures = part === undefined ? paperFigures() : [];
    writeReport(html, result, { title: "Albarelli and Genoni, checked", introduction: citation, figures });
  }
  if (!options.errata) return conclude(result, options, { numbered: true, verbose: verbose || single });
  const isShown = (place: string): boolean =>
    single ? belongsTo(place, wanted!) : equations.some(({ labels }) => labels.includes(place));
  const listed = faults.filter(({ places, checks }) => [...places, ...checks].some(isShown));
  const evidence = new Set(listed.flatMap((fault) => evidenceFor(fault, equations)));
  conclude({ ...result, equations: equations.filter((equation) => evidence.has(equation)) }, options, {}, () =>
    toErrata(equations, { citation, faults: listed, parameters }),
  );
}
