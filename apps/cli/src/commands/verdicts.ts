import { isFailure, type Equation } from "@qderive/checker";
import { toJson, toText, type TextOptions } from "@qderive/report";
import { exitCodes } from "../exit.js";
import { terminalStyle, writeJson } from "../output.js";

export interface VerdictOptions {
  readonly verbose?: boolean;
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly seed: number;
}

/** Prints the verdicts and sets the exit code. */
export function conclude(
  equations: readonly Equation[],
  { json, verbose, strict }: VerdictOptions,
  view: TextOptions = {},
  render: typeof toText = toText,
): void {
  if (json) writeJson(toJson(equations));
  else process.stdout.write(render(equations, { ...terminalStyle(), verbose, ...view }));
  process.exitCode = equations.some((equation) => isFailure(equation, { strict })) ? exitCodes.refuted : exitCodes.ok;
}
