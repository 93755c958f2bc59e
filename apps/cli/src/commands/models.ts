// What simulate, steady and filter share: reading a model, and giving out series.
import { formatTable, parseModel, type Model, type Problem } from "@qderive/model/internal";
import type { Observables, Observed } from "@qderive/numeric";
import { alignedTable, formatEstimate, formatNumber, printable } from "@qderive/report/internal";
import { UsageError } from "../exit.js";
import { checkWritable, readText, writeAtomically } from "../files.js";
import { writeJson } from "../output.js";
import type { Sweep } from "../parallel/study.js";

export interface ModelFlags {
  readonly set?: Readonly<Record<string, string>>;
  readonly json?: boolean;
  readonly out?: string;
}

export const largestModel = 5e6;

export function checkOut({ out }: ModelFlags, inputs: readonly string[]): void {
  if (out !== undefined && !/\.(csv|json)$/i.test(out))
    throw new UsageError(`--out must end in .csv or .json, but it is ${out}`);
  if (out !== undefined) checkWritable(out, inputs);
}

export function loadModel(file: string, flags: ModelFlags, ...otherFiles: string[]): Model {
  checkOut(flags, [file, ...otherFiles]);
  return parseModel(readText(file, largestModel), { file, set: flags.set });
}

export function timesOf(model: Model): readonly number[] {
  return model.times ?? model.keys.time.fail("is missing; give it as { stop: 10, samples: 100 }");
}

const topPrefix = "\0top ";

/** The model's observables, and beside them the top levels of its oscillators. */
export function watched({ observe, topLevels }: Problem): Observables {
  return {
    ...observe,
    ...Object.fromEntries(Object.entries(topLevels).map(([name, projector]) => [topPrefix + name, projector])),
  };
}

const fullestTop = 1e-4;

/** Takes the top levels out again, with a warning for each that fills. */
export function unwatched(all: Readonly<Record<string, Observed>>): {
  observables: Record<string, Observed>;
  warnings: string[];
} {
  const entries = Object.entries(all);
  const warnings = entries.flatMap(([name, { mean }]) => {
    const most = mean.reduce((a, b) => Math.max(a, b), 0);
    return name.startsWith(topPrefix) && most > fullestTop
      ? [`the top levels of ${name.slice(topPrefix.length)} fill to ${formatNumber(most, 2)}; give it more levels`]
      : [];
  });
  return { observables: Object.fromEntries(entries.filter(([name]) => !name.startsWith(topPrefix))), warnings };
}

export interface Series {
  readonly times: readonly number[];
  readonly observables: Readonly<Record<string, Observed>>;
  readonly warnings: readonly string[];
}

/** Each real series by name; the imaginary part of an observable is one of its own. */
export function flatten(observables: Series["observables"]): [string, Observed][] {
  return Object.entries(observables).flatMap(([name, own]): [string, Observed][] =>
    own.imaginary
      ? [
          [`Re ${name}`, own],
          [`Im ${name}`, own.imaginary],
        ]
      : [[name, own]],
  );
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
