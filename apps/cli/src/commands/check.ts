import { checkDocument, limits } from "@qderive/checker/internal";
import { readText } from "../files.js";
import { conclude, type VerdictOptions } from "./verdicts.js";

export function check(files: readonly string[], options: VerdictOptions): void {
  const documents = files.map((file) => ({
    file: file === "-" ? "stdin" : file,
    text: readText(file, limits.documentLength),
  }));
  conclude(
    documents.flatMap(({ file, text }) =>
      checkDocument(text, { file, seed: options.seed, normalForms: options.verbose }),
    ),
    options,
  );
}
