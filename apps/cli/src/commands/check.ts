import type { CheckOptions, CheckResult } from "@qderive/library";
import { printable } from "@qderive/report/internal";
import { unwatchFile, watchFile } from "node:fs";
import { basename } from "node:path";
import { checkFile, type FileOptions } from "../documents.js";
import { exitCodes, reportError, UsageError } from "../exit.js";
import { checkWritable } from "../files.js";
import { conclude, type VerdictOptions } from "./verdicts.js";

type Options = VerdictOptions &
  FileOptions & {
    readonly as?: CheckOptions["format"];
    readonly watch?: boolean;
    readonly report?: (result: CheckResult, inputs: string[]) => void;
  };

function checkOnce(files: readonly string[], options: Options, touched = new Set<string>()): void {
  const results = files.map((file) =>
    checkFile(
      file,
      { ...options, format: options.as, normalForms: options.verbose || options.html !== undefined },
      touched,
    ),
  );
  const inferred = new Map(results.flatMap((result) => result.inferred.map((own) => [own.directive, own])));
  const result = {
    equations: results.flatMap(({ equations }) => equations),
    inferred: [...inferred.values()],
    warnings: results.flatMap(({ warnings }) => warnings),
  };
  conclude(result, options);
  // The equations of one file must not hide that another has none.
  const empty = options.strict ? files.filter((_, at) => results[at]!.equations.length === 0) : [];
  for (const file of empty) console.error(printable(`${file}: no equations found`));
  if (empty.length > 0) process.exitCode ||= exitCodes.refuted;
  options.report?.(result, [...touched]);
}

/** Polls, since editors save by replacing a file, and an include may not exist yet. */
function watch(files: readonly string[], options: Options): void {
  const watched = new Set<string>();
  let pending: NodeJS.Timeout | undefined;
  const changed = (now: { mtimeMs: number }, before: { mtimeMs: number }): void => {
    if (now.mtimeMs === before.mtimeMs) return;
    clearTimeout(pending);
    pending = setTimeout(run, 100);
  };
  // Each file is watched from before it is read, so that no save goes unseen.
  const touched = new (class extends Set<string> {
    override add(path: string): this {
      if (!watched.has(path)) watchFile(path, { interval: 200 }, changed);
      watched.add(path);
      return super.add(path);
    }
  })();
  function run(): void {
    if (process.stdout.isTTY) console.clear();
    touched.clear();
    try {
      checkOnce(files, options, touched);
      for (const path of watched) if (!touched.has(path) && watched.delete(path)) unwatchFile(path);
    } catch (error) {
      reportError(error);
    }
    console.error("Watching for changes. Press Ctrl-C to stop.");
  }
  run();
}

async function reporter(html: string, files: readonly string[]): Promise<Options["report"]> {
  checkWritable(html, files);
  const { writeReport } = await import("../report.js");
  return (result, inputs) => {
    checkWritable(html, inputs);
    writeReport(html, result, {
      title: files.map((file) => (file === "-" ? "Standard input" : basename(file))).join(", "),
    });
  };
}

export async function check(files: readonly string[], options: Options): Promise<void> {
  if (options.watch && files.includes("-")) throw new UsageError("standard input cannot be watched; give a file");
  const report = options.html === undefined ? undefined : await reporter(options.html, files);
  (options.watch ? watch : checkOnce)(files, { ...options, report });
}
