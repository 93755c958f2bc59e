// What simulate, steady and filter share: reading a model, and giving out series.
import { formatTable, parseModel, type Model } from "@qderive/model/internal";
import { alignedTable, flatten, formatEstimate, formatNumber, printable } from "@qderive/report/internal";
import { UsageError } from "../exit.js";
import { checkWritable, readText, writeAtomically } from "../files.js";
import { writeJson } from "../output.js";
import type { Sweep } from "../parallel/study.js";
import type { Series } from "../series.js";

export interface ModelFlags {
  readonly set?: Readonly<Record<string, string>>;
  readonly json?: boolean;
  readonly out?: string;
  readonly plot?: string;
}

export const largestModel = 5e6;

export function checkOut({ out, plot }: ModelFlags, inputs: readonly string[]): void {
  if (plot !== undefined && !/\.svg$/i.test(plot)) throw new UsageError(`--plot must end in .svg, but it is ${plot}`);
  if (plot !== undefined) checkWritable(plot, inputs);
  if (out !== undefined && !/\.(csv|json)$/i.test(out))
    throw new UsageError(`--out must end in .csv or .json, but it is ${out}`);
  if (out !== undefined) checkWritable(out, inputs);
}

export function loadModel(file: string, flags: ModelFlags, ...otherFiles: string[]): Model {
  checkOut(flags, [file, ...otherFiles]);
  return parseModel(readText(file, largestModel), { file, set: flags.set });
}

export function checkPlottable(model: Model, { plot }: ModelFlags): void {
  if (plot !== undefined && model.observe.length === 0) model.keys.observe.fail("must name an operator to plot");
}

export function seriesText({ times, observables }: Series): string {
  const series = flatten(observables);
  return alignedTable([
    ["t", ...series.map(([name]) => name)],
    ...times.map((time, at) => [
      formatNumber(time),
      ...series.map(([, { mean, stderr }]) => formatEstimate(mean[at]!, stderr[at]!)),
    ]),
  ]);
}

export function seriesColumns({ times, observables }: Series, withErrors: boolean): [string, readonly number[]][] {
  const columns = flatten(observables).flatMap(([name, { mean, stderr }]): [string, number[]][] =>
    withErrors
      ? [
          [name, mean],
          [`${name} stderr`, stderr],
        ]
      : [[name, mean]],
  );
  return [["t", times], ...columns];
}

/** Warnings to standard error, the result to standard output, and to a file if one is asked for. */
export function deliver(
  flags: ModelFlags,
  result: { readonly warnings: readonly string[] },
  text: () => string,
  columns: () => [string, readonly number[]][],
): void {
  const json = { schema: 1, ...result };
  for (const warning of result.warnings) console.error(`warning: ${printable(warning)}`);
  // Printed first, so that a full disk does not lose it.
  if (flags.json) writeJson(json);
  else process.stdout.write(text());
  if (flags.out === undefined) return;
  const table = /\.csv$/i.test(flags.out) ? columns() : undefined;
  writeAtomically(
    flags.out,
    table
      ? formatTable(
          "table",
          table.map(([name]) => name),
          table.map(([, values]) => values),
        )
      : `${JSON.stringify(json)}\n`,
  );
}

/** One series, or one for each value of a sweep. */
export function deliverSeries(flags: ModelFlags, all: readonly Series[], withErrors: boolean, sweep?: Sweep): void {
  if (!sweep)
    return deliver(
      flags,
      all[0]!,
      () => seriesText(all[0]!),
      () => seriesColumns(all[0]!, withErrors),
    );
  const label = (at: number): string => `${sweep.parameter} = ${sweep.values[at]}`;
  const result = {
    sweep,
    results: all,
    warnings: all.flatMap(({ warnings }, at) => warnings.map((text) => `at ${label(at)}, ${text}`)),
  };
  const columns = (): [string, readonly number[]][] => {
    // An observable may be real at some values only.
    const complex = new Set(
      all.flatMap(({ observables }) => Object.keys(observables).filter((name) => observables[name]!.imaginary)),
    );
    const tables = all.map((series, at): [string, readonly number[]][] => {
      const zeros = series.times.map(() => 0);
      const observables = Object.fromEntries(
        Object.entries(series.observables).map(([name, own]) => [
          name,
          complex.has(name) ? { imaginary: { mean: zeros, stderr: zeros }, ...own } : own,
        ]),
      );
      return [
        [sweep.parameter, zeros.map(() => sweep.values[at]!)],
        ...seriesColumns({ ...series, observables }, withErrors),
      ];
    });
    return tables[0]!.map(([name], column) => [name, tables.flatMap((table) => table[column]![1])]);
  };
  deliver(
    flags,
    result,
    () => all.map((series, at) => `${printable(label(at))}\n${seriesText(series)}`).join("\n"),
    columns,
  );
}
