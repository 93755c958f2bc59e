import { printable, widthOf } from "./layout.js";

export function formatNumber(value: number, digits = 6): string {
  const size = Math.abs(value);
  return size === 0
    ? "0"
    : size < 1e-4 || size >= 1e7
      ? value.toExponential(Math.min(digits - 1, 3))
      : `${Number(value.toPrecision(digits))}`;
}

/** Rows of cells as columns that are aligned on the right. */
export function alignedTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((most, row) => Math.max(most, widthOf(row[column] ?? "")), 0),
  );
  return cells
    .map((row) => `${row.map((cell, column) => " ".repeat(widths[column]! - widthOf(cell)) + cell).join("   ")}\n`)
    .join("");
}

/** A mean with as many decimals as its error bears. */
export function formatEstimate(mean: number, stderr: number): string {
  if (stderr < 1e-12) return formatNumber(Math.abs(mean) < 1e-14 ? 0 : mean);
  const decimals = Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(stderr))));
  return `${mean.toFixed(decimals)} ± ${stderr.toFixed(decimals)}`;
}
