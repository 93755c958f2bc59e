import { hasFailure, hasFault, type CheckResult } from "@qderive/library/internal";
import { toJson, toSarif, toText, type TextOptions } from "@qderive/report";
import { exitCodes } from "../exit.js";
import { terminalStyle, writeJson } from "../output.js";

declare const QDERIVE_VERSION: string;

export interface VerdictOptions {
  readonly verbose?: boolean;
  readonly json?: boolean;
  readonly sarif?: boolean;
  readonly html?: string;
  readonly all?: boolean;
  readonly strict?: boolean;
  readonly seed: number;
}

/** Prints the verdicts and sets the exit code. */
export function conclude(
  result: CheckResult,
  { json, sarif, all, verbose, strict }: VerdictOptions,
  view: TextOptions = {},
  render: typeof toText = toText,
): void {
  if (json) writeJson(toJson(result));
  else if (sarif) writeJson(toSarif(result, { all: all || strict, version: QDERIVE_VERSION }));
  else process.stdout.write(render(result, { ...terminalStyle(), verbose, all, strict, ...view }));
  setExitCode(result, { strict });
}

export function setExitCode(result: CheckResult, { strict }: Pick<VerdictOptions, "strict">): void {
  if (hasFault(result)) process.exitCode = exitCodes.internal;
  else process.exitCode = hasFailure(result, strict) ? exitCodes.refuted : exitCodes.ok;
}
