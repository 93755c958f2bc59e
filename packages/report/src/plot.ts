// Figures as SVG, drawn by Apache ECharts without a browser.
import { LineChart, ScatterChart } from "echarts/charts";
import { GridComponent, LegendComponent, TitleComponent } from "echarts/components";
import { init, use, type EChartsCoreOption } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import type { Curve, Figure, Panel } from "./figure.js";
import { printable } from "./layout.js";

export * from "./figure.js";

use([LineChart, ScatterChart, GridComponent, LegendComponent, TitleComponent, SVGRenderer]);

/** From the palette of Okabe and Ito. Curves also differ in their dashes or their marks. */
const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000"];
const marks = ["circle", "emptyRect", "triangle", "diamond"];
const [ink, panelHeight] = ["#222222", 250];

function seriesOf({ name, x, y, error, style, colour }: Curve, panel: number, at: number): object[] {
  const color = colours[colour % colours.length];
  const data = (values: readonly number[]): number[][] => values.map((value, k) => [x[k]!, value]);
  const shared = { name: printable(name), xAxisIndex: panel, yAxisIndex: panel, color, silent: true, clip: false };
  if (style === "points")
    return [
      {
        ...shared,
        type: "scatter",
        data: data(y),
        symbol: marks[colour % marks.length],
        symbolSize: colour === 1 ? 11 : 8,
        z: 5 - Number(colour === 1),
      },
    ];
  const line = { ...shared, type: "line", symbol: "none" };
  const band = { ...line, stack: `band ${panel} ${at}`, stackStrategy: "all", lineStyle: { width: 0 }, z: 2 };
  const lineStyle = { line: { width: 2 }, dashed: { width: 2, type: [6, 5] }, faint: { width: 1, opacity: 0.45 } }[
    style
  ];
  return [
    {
      ...line,
      data: data(y),
      lineStyle,
      z: style === "faint" ? 1 : style === "line" ? 3 : 4,
      ...(error && x.length <= 31 && { symbol: "circle", symbolSize: 6 }),
    },
    ...(error
      ? [
          { ...band, data: data(y.map((value, k) => value - error[k]!)) },
          { ...band, data: data(error.map((value) => 2 * value)), areaStyle: { opacity: 0.25 } },
        ]
      : []),
  ];
}

function axisOf(name: string, gridIndex: number, nameGap: number): object {
  return {
    type: "value",
    gridIndex,
    name: printable(name),
    nameLocation: "middle",
    nameGap,
    scale: true,
    nameTextStyle: { color: ink, fontSize: 14 },
    axisLine: { show: true, onZero: false, lineStyle: { color: ink } },
    axisTick: { show: true },
    axisLabel: {
      color: ink,
      hideOverlap: true,
      formatter: (value: number) => String(Number(value.toPrecision(6))).replace(/^-/, "−"),
    },
    splitLine: { lineStyle: { color: "#e8e8e8" } },
  };
}

export function toSvg({ title, xLabel, logarithmic, panels }: Figure, width = 720): string {
  const curves = panels.flatMap((panel) => panel.curves);
  const names = [...new Set(curves.map(({ name }) => printable(name)))];
  const legendEntry = (name: string): object => {
    const points = curves.find((curve) => printable(curve.name) === name && curve.style === "points");
    return points
      ? { name, icon: marks[points.colour % marks.length]!.replace("Rect", "Square"), itemStyle: { borderWidth: 2 } }
      : { name, itemStyle: { opacity: 0 } };
  };
  const legendRows = Math.ceil(names.reduce((sum, { length }) => sum + 7 * length + 47, 0) / (width - 40));
  const top = (title ? 36 : 8) + 24 * legendRows + 12;
  const own = panels.length === 1 ? 1.4 * panelHeight : panelHeight;
  const xs = curves.flatMap(({ x }) => [x[0]!, x.at(-1)!]);
  const range = { min: Math.min(...xs), max: Math.max(...xs), ...(logarithmic && { type: "log" }) };
  const option: EChartsCoreOption = {
    animation: false,
    backgroundColor: "#ffffff",
    textStyle: { fontFamily: "Arial, Liberation Sans, Helvetica, sans-serif" },
    title: {
      text: printable(title ?? ""),
      left: "center",
      top: 8,
      textStyle: { color: ink, fontSize: 15, width: width - 20, overflow: "truncate" },
    },
    legend: {
      data: names.map(legendEntry),
      // Without a browser, ECharts measures text as Arial. The blanks leave room for a wider font.
      formatter: (name: string) => name + " ".repeat(name.length / 4),
      top: title ? 36 : 8,
      itemWidth: curves.some(({ style }) => style === "points") ? 10 : 30,
      itemGap: 12,
      itemHeight: 10,
      textStyle: { color: ink, fontSize: 13 },
    },
    grid: panels.map((_, at) => ({
      left: 72,
      right: 24,
      top: top + at * own,
      height: own - 40,
      outerBoundsMode: "none",
    })),
    xAxis: panels.map((_, at) => ({ ...axisOf(at === panels.length - 1 ? xLabel : "", at, 30), ...range })),
    yAxis: panels.map(({ yLabel }: Panel, at) => axisOf(yLabel, at, 52)),
    series: panels.flatMap((panel, index) => panel.curves.flatMap((curve, at) => seriesOf(curve, index, at))),
  };
  const chart = init(null, null, { renderer: "svg", ssr: true, width, height: top + panels.length * own + 16 });
  try {
    chart.setOption(option);
    return `${chart.renderToSVGString()}\n`;
  } finally {
    chart.dispose();
  }
}
