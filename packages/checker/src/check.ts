import { rule } from "@qderive/judge";
import { asOneCheck } from "@qderive/meaning";
import { formatOf, readDocument, type Format, type OpenFile } from "@qderive/syntax/internal";
import type { Judge } from "./assess.js";
import type { Findings } from "./findings.js";
import { Walk } from "./walk.js";

export interface CheckSettings {
  readonly file?: string;
  readonly format?: Format;
  readonly openFile?: OpenFile;
  readonly directives?: readonly { readonly file: string; readonly text: string }[];
  readonly infer?: boolean;
  readonly inline?: boolean;
  readonly repairs?: boolean;
  readonly seed?: number;
  readonly normalForms?: boolean;
  /** Asked now and then. Once it says yes, the check throws a `CancelledError`. */
  readonly isCancelled?: () => boolean;
  /** Stands in for the two judges, in tests that ask one of them alone. */
  readonly judge?: Judge;
}

export function check(text: string, settings: CheckSettings = {}): Findings {
  const { file = "document", format = formatOf(file, text), openFile, directives, seed = 1, normalForms } = settings;
  const { infer = true, inline = format !== "latex", repairs = true } = settings;
  const bothJudges: Judge = (link, read) => {
    const { readings, relation } = read(link);
    return rule(readings, relation, { seed, normalForms });
  };
  const blocks = readDocument(text, { file, format, openFile, directives });
  const ownDirectives = blocks.some(({ kind, span }) => kind === "directive" && span.source.file === file);
  const manuscript = format === "latex" || !ownDirectives;
  const options = { judge: settings.judge ?? bothJudges, seed, manuscript, infer, inline, repairs };
  return asOneCheck(() => new Walk(blocks, options).run(), settings.isCancelled);
}
