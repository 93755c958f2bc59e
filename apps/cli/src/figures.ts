// Computes the figures that the paper's package describes.
import { numberIn, parseModel, toProblem } from "@qderive/model/internal";
import { evolve, simulate } from "@qderive/numeric";
import { figures, type SteadyFigure, type TrajectoryFigure } from "@qderive/paper/internal";
import { runsFigure, toSvg, type Curve, type Figure } from "@qderive/report/plot";
import { gaussianSteady } from "./commands/gaussian.js";

function trajectoryFigure({ model: text, trajectories }: TrajectoryFigure): Figure {
  const model = parseModel(text);
  const { system, initial, observe } = toProblem(model);
  const options = { initial, observe, times: model.times!, step: model.step };
  const run = simulate(system, { ...options, trajectories, keep: { observables: true } });
  return runsFigure({
    mean: { ...run, count: trajectories },
    exact: evolve(system, options),
    samples: run.trajectories!.slice(0, 3).map(({ observables }) => ({ times: run.times, observables })),
  });
}

/** Each curve is followed by its points. */
export function steadyFigure({ parameter, range: [from, to], xLabel, yLabel, scale, curves }: SteadyFigure): Figure {
  const logarithmic = scale === "logarithmic parameter";
  const grid = (count: number): number[] =>
    Array.from({ length: count + 1 }, (_, k) =>
      logarithmic ? from * (to / from) ** (k / count) : from + ((to - from) * k) / count,
    );
  const shown = (value: number): number => (scale === "decibels" ? 10 * Math.log10(value) : value);
  const drawn = curves.flatMap(({ name, model, matrix, formula }, colour): Curve[] => {
    const at = (value: number): ReturnType<typeof parseModel> => parseModel(model, { set: { [parameter]: value } });
    const solved = (value: number): number => (gaussianSteady(at(value)).gaussian[matrix] as number[][])[0]![0]!;
    const repeated = curves.slice(0, colour).some((other) => other.formula === formula);
    return [
      {
        name,
        colour,
        style: repeated ? "dashed" : "line",
        x: grid(96),
        y: grid(96).map((value) => shown(numberIn(at(value), formula))),
      },
      { name, colour, style: "points", x: grid(12), y: grid(12).map((value) => shown(solved(value))) },
    ];
  });
  return { xLabel, logarithmic, panels: [{ yLabel, curves: drawn }] };
}

export function paperFigures(): { svg: string; caption: string }[] {
  return figures.map((own) => ({
    svg: toSvg({ ...("curves" in own ? steadyFigure(own) : trajectoryFigure(own)), title: own.title }),
    caption: own.caption,
  }));
}
