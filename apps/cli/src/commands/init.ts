import type { CheckOptions } from "@qderive/library";
import { toDirectives } from "@qderive/report/internal";
import { existsSync } from "node:fs";
import { checkFile, type FileOptions } from "../documents.js";
import { UsageError } from "../exit.js";
import { checkWritable, writeAtomically } from "../files.js";

export function init(file: string, options: FileOptions & { out?: string; as?: CheckOptions["format"] }): void {
  const { out } = options;
  if (out && existsSync(out)) throw new UsageError(`cannot write ${out}: it exists, and may hold your edits`);
  if (out) checkWritable(out, [file]);
  const text = toDirectives(checkFile(file, { ...options, format: options.as }), file);
  if (out) writeAtomically(out, text);
  else process.stdout.write(text);
}
