// What a figure shows, apart from how it is drawn.
import type { Observed } from "@qderive/numeric";

export interface Curve {
  readonly name: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** The half-width of a band around it. */
  readonly error?: readonly number[];
  readonly style: "line" | "dashed" | "faint" | "points";
  /** Its place in the palette. */
  readonly colour: number;
}

export interface Panel {
  readonly yLabel: string;
  readonly curves: readonly Curve[];
}

export interface Figure {
  readonly title?: string;
  readonly xLabel: string;
  readonly logarithmic?: boolean;
  readonly panels: readonly Panel[];
}

export interface TimeSeries {
  readonly times: readonly number[];
  readonly observables: Readonly<Record<string, Observed>>;
}

/** Each real series by name; the imaginary part of an observable is one of its own. */
export function flatten(observables: TimeSeries["observables"]): [string, Observed][] {
  return Object.entries(observables).flatMap(([name, own]): [string, Observed][] =>
    own.imaginary
      ? [
          [`Re ${name}`, own],
          [`Im ${name}`, own.imaginary],
        ]
      : [[name, own]],
  );
}

export interface Runs {
  /** The average of this many trajectories. */
  readonly mean?: TimeSeries & { readonly count: number };
  readonly samples?: readonly TimeSeries[];
  readonly filtered?: TimeSeries;
  readonly exact?: TimeSeries;
  /** What `exact` solves, if not the master equation. */
  readonly exactName?: string;
}

/** A panel for each observable. The band is two standard errors wide on each side. */
export function runsFigure({ mean, samples = [], filtered, exact, exactName = "master equation" }: Runs): Figure {
  const drawn = (
    series: TimeSeries | undefined,
    name: string,
    style: Curve["style"],
    colour: number,
  ): (readonly [TimeSeries, Omit<Curve, "x" | "y">])[] => (series ? [[series, { name, style, colour }]] : []);
  const all = [
    ...drawn(mean, `mean of ${mean?.count} ± 2 standard errors`, "line", 0),
    ...drawn(filtered, "conditional mean", "line", 0),
    ...drawn(exact, exactName, mean || filtered ? "dashed" : "line", mean || filtered ? 4 : 0),
    ...samples.flatMap((sample) => drawn(sample, "single trajectories", "faint", 1)),
  ];
  const panels = flatten(all[0]![0].observables).map(([yLabel]) => ({
    yLabel,
    curves: all.flatMap(([series, look]) => {
      const own = new Map(flatten(series.observables)).get(yLabel);
      const error = series === mean ? own?.stderr.map((value) => 2 * value) : undefined;
      return own ? { ...look, x: series.times, y: own.mean, error } : [];
    }),
  }));
  return { xLabel: "time t", panels };
}
