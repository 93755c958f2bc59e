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

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** JSON leaves some control characters as they are, and a terminal would obey them. */
export function writeJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value).replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escaped)}\n`);
}
