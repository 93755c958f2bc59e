// Tables as CSV: what is written, and record files however they were saved.
import type { MeasurementRecord } from "@qderive/numeric";
import Papa from "papaparse";
import { ModelError } from "./errors.js";

export const tableFormat = 1;

/** The first line names the format. A name that a spreadsheet would run as a formula is marked as text. */
export function formatTable(kind: string, names: readonly string[], columns: readonly (readonly number[])[]): string {
  const header = Papa.unparse([names.map((name) => (/^\s*[=+\-@]|^[\t\r]/.test(name) ? `'${name}` : name))]);
  const rows = (columns[0] ?? []).map((_, row) => columns.map((column) => column[row]).join(","));
  return `${[`# qderive ${kind} format ${tableFormat}`, header, ...rows].join("\n")}\n`;
}

/** A record as the table that `parseRecord` reads. `names` are those of the records, as a solver gives them. */
export function formatRecord(record: MeasurementRecord, names: readonly string[]): string {
  return formatTable("record", ["t", ...names], [record.times, ...record.values]);
}

const clean = (cell: string): string => cell.replace(/[\u200b\ufeff]/g, "").trim();
const keyOf = (cell: string): string =>
  clean(cell)
    .replace(/^#\s*/, "")
    .replace(/\s*[([].*[)\]]$/, "")
    .replace(/[\s_]/g, "")
    .toLowerCase();
const isTime = (cell: string): boolean => /^(t|time)$/.test(keyOf(cell));

/** A spreadsheet's error value, such as #N/A or #DIV/0!, starts like a comment, but is a row that lost its time. */
function isComment([first = "", ...others]: readonly string[]): boolean {
  const isError = /^#(\p{Lu}[\p{Lu}\d/_!?]*|##+)$/u.test(first) && others.some((cell) => /^[-+−#\d.]/.test(cell));
  return first.startsWith("#") && !isError;
}

function findHeader(
  lines: readonly string[],
  file: string,
): { at: number; split: (line: string) => string[]; delimiter: string } {
  for (const [at, line] of lines.slice(0, 100).entries()) {
    for (const delimiter of [",", ";", "\t", "|", " "]) {
      const split = (text: string): string[] =>
        delimiter === " "
          ? text.replace(/^#/, "").trim().split(/\s+/)
          : text.includes('"')
            ? (Papa.parse<string[]>(text, { delimiter }).data[0] ?? [])
            : text.split(delimiter);
      const cells = split(line);
      if (
        cells.length > 1 &&
        cells.some(isTime) &&
        (delimiter !== " " || cells.every((cell) => isTime(cell) || /^d[yn]/i.test(cell)))
      )
        return { at, split, delimiter };
    }
  }
  throw new ModelError(
    `${file}: no header row was found; it needs the column t, and one column of dy or dN for each record`,
  );
}

/** Columns are found by name, or else taken in their order. */
function findColumns(header: readonly string[], names: readonly string[], fail: (problem: string) => never): number[] {
  const keys = header.map(keyOf);
  const time = header.findIndex(isTime);
  const repeated = keys.find(
    (key, at) => key !== "" && keys.indexOf(key) !== at && (isTime(key) || names.some((name) => keyOf(name) === key)),
  );
  if (repeated) fail(`the column ${repeated} occurs twice`);
  const byName = names.map((name) => keys.indexOf(keyOf(name)));
  const others = [...keys.keys()].filter((at) => at !== time && keys[at] !== "");
  const recordLike = others.filter((at) => /^d[yn]/.test(keys[at]!));
  const chosen =
    byName.every((at) => at >= 0) && recordLike.length === names.length
      ? byName
      : recordLike.length > 0
        ? recordLike
        : others;
  const fits =
    chosen.length === names.length &&
    chosen.every((at, k) => !/^d[yn]/.test(keys[at]!) || keys[at]![1] === keyOf(names[k]!)[1]);
  return fits
    ? [time, ...chosen]
    : fail(
        `the model has the records ${names.join(", ")}, but the columns beside t are ${others.map((at) => clean(header[at]!)).join(", ") || "none"}`,
      );
}

/** Reads a record file for a model whose records have these names. */
export function parseRecord(
  text: string,
  names: readonly string[],
  options: { file?: string } = {},
): MeasurementRecord {
  const { file = "record.csv" } = options;
  const lines = text.split(/\r\n|\r|\n/);
  const version = Number(/qderive record format (\d+)/i.exec(lines.slice(0, 5).join())?.[1] ?? tableFormat);
  if (version > tableFormat)
    throw new ModelError(`${file} is a record of format ${version}, which needs a newer qderive`);
  const { at: headerAt, split, delimiter } = findHeader(lines, file);
  const failAt =
    (line: number) =>
    (problem: string): never => {
      throw new ModelError(`${file}:${line + 1}: ${problem}`);
    };
  const header = split(lines[headerAt]!);
  const chosen = findColumns(header, names, failAt(headerAt));
  const columns = chosen.map((): number[] => []);
  const marks = new Set<string>();
  for (let line = headerAt + 1; line < lines.length; line++) {
    const cells = split(lines[line]!).map(clean);
    if (
      cells.every((cell) => cell === "") ||
      isComment(cells) ||
      cells.every((cell, at) => keyOf(cell) === keyOf(header[at] ?? ""))
    )
      continue;
    const fail = failAt(line);
    if (cells.slice(header.length).some(Boolean))
      fail(
        `this row has ${cells.length} cells, and the header has ${header.length}${delimiter === "," ? "; decimal commas need another separator, or quotes" : ""}`,
      );
    chosen.forEach((position, k) => {
      const cell = (cells[position] ?? "").replace(/^'/, "").replaceAll("−", "-");
      const valid = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(cell);
      const value = valid ? Number(cell.replace(",", ".")) : NaN;
      if (!Number.isFinite(value))
        fail(
          `${clean(header[position]!)} must be a finite number, but it is ${cell ? `"${cell.slice(0, 40)}"` : "empty"}`,
        );
      if (marks.add(/[.,]/.exec(cell)?.[0] ?? "").has(".") && marks.has(","))
        fail(`"${cell}" mixes decimal points and commas with the numbers before it`);
      if (k > 0 && names[k - 1]!.startsWith("dN") && !(Number.isInteger(value) && value >= 0))
        fail(`${clean(header[position]!)} must be a count of clicks, but it is ${cell}`);
      columns[k]!.push(value);
    });
    const [time, before = 0] = [columns[0]!.at(-1)!, columns[0]!.at(-2)];
    // A first row of zeros only marks the start.
    if (columns[0]!.length === 1 && columns.every(([value]) => value === 0)) for (const column of columns) column.pop();
    else if (time <= before) fail(`t is the end of each step and must rise from 0, but ${time} follows ${before}`);
  }
  const [times, ...values] = columns;
  return times!.length > 0 ? { times: times!, values } : failAt(headerAt)("the record has no rows");
}
