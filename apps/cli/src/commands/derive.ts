import { checkDocument } from "@qderive/library";
import { derive as deriveModel, toQutip } from "@qderive/model/internal";
import { derivationJson, derivationLatex, derivationText, holds, itemsOf, printable } from "@qderive/report/internal";
import { basename } from "node:path";
import { checkWritable } from "../files.js";
import { terminalStyle, writeJson } from "../output.js";
import { loadModel, type ModelFlags } from "./models.js";
import { setExitCode, type VerdictOptions } from "./verdicts.js";

interface DeriveFlags extends VerdictOptions, Pick<ModelFlags, "set"> {
  readonly format: "text" | "latex" | "json" | "markdown" | "qutip";
  readonly order?: number;
}

export async function derive(file: string, flags: DeriveFlags): Promise<void> {
  const { order, seed, html, verbose } = flags;
  const format = flags.json ? "json" : flags.format;
  if (html !== undefined) checkWritable(html, [file]);
  const model = loadModel(file, flags);
  if (format === "qutip") process.stdout.write(toQutip(model));
  if (format === "qutip" && html === undefined) return;
  const derivation = deriveModel(model, { order });
  const result = checkDocument(derivation.markdown, { file: "derivation.md", seed, infer: false, repairs: false });
  if (format === "text") process.stdout.write(derivationText(derivation, result, { ...terminalStyle(), verbose }));
  if (format === "json") writeJson(derivationJson(derivation, result));
  if (format === "latex") process.stdout.write(derivationLatex(derivation, result));
  if (format === "markdown") {
    // Each verdict goes at the end of the title two rows above its display.
    const rows = derivation.markdown.split("\n");
    for (const { line, verdict } of result.equations)
      if (derivation.lines.some((shown) => shown.line === line)) rows[line - 3] += ` *(${verdict})*`;
    process.stdout.write(rows.join("\n"));
  }
  const open = result.equations.filter((equation) => !holds(equation));
  if (format !== "text")
    for (const { title, verdict } of open)
      console.error(printable(`warning: ${title ?? "a step of the proof"} is ${verdict}`));
  setExitCode(result, flags);
  if (html === undefined) return;
  const { writeReport } = await import("../report.js");
  writeReport(html, result, { title: `Equations of ${basename(file)}`, items: itemsOf(derivation, result) });
}
