import type { TextStyle } from "@qderive/report/internal";

/** Colour only on a terminal, and never under NO_COLOR. */
export function terminalStyle(): Required<TextStyle> {
  const { isTTY, columns } = process.stdout;
  const width = (isTTY && columns) || Number(process.env["COLUMNS"]) || 100;
  return {
    width: Math.max(40, width),
    colour: isTTY === true && !process.env["NO_COLOR"] && process.env["TERM"] !== "dumb",
  };
}

export function writeJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}
