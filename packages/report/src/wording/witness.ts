// A counter-example in words.
import type { Complex, NoiseTest, Witness } from "@qderive/judge";
import { latexToUnicode } from "@qderive/syntax";
import type { Counterexample } from "../results.js";
import { caseText, conventionText } from "./claims.js";
import { inWords, type Wording } from "./table.js";

/** 2^size in decimal, also where a double cannot hold it. */
export function decimalSize(size: number): string {
  if (size === -Infinity) return "0";
  const decades = size * Math.log10(2);
  return Math.abs(decades) < 300
    ? `${Number((2 ** size).toPrecision(2))}`.replace(/^0\.0000\d+$/, (text) => Number(text).toExponential())
    : `1e${Math.round(decades)}`;
}

function complexText(value: Complex): string {
  const [re, im] = value.map((part) => Number(part.toPrecision(6))) as [number, number];
  const imaginary = `${Math.abs(im)}i`;
  const text =
    im === 0 ? `${re}` : re === 0 ? (im < 0 ? "-" : "") + imaginary : `${re} ${im < 0 ? "-" : "+"} ${imaginary}`;
  return text.replace(/(^| )-/g, "$1−");
}

const tests: Wording<NoiseTest> = {
  mean: "in the mean",
  along: ({ name }) => `along ${latexToUnicode(name)}`,
  click: ({ name }) => `when ${latexToUnicode(name)} = 1`,
};

function systemsText({ oscillators, spins }: Witness): string {
  const namesWith = (levels: number): string[] =>
    oscillators.filter((own) => own.levels === levels).map(({ name }) => latexToUnicode(name));
  return [
    ...[...new Set(oscillators.map(({ levels }) => levels))].map(
      (levels) => `the lowest ${levels} levels of ${namesWith(levels).join(" and ")}`,
    ),
    ...spins.map(
      ({ name, levels }) => `spin ${latexToUnicode(name)} = ${levels % 2 ? (levels - 1) / 2 : `${levels - 1}/2`}`,
    ),
  ].join(" and ");
}

function differenceText({ sides, difference, small }: Witness): string {
  const [left, right] = sides?.map(complexText) ?? [];
  if (left !== right) return `left is ${left} and right is ${right}`;
  if (difference === -Infinity) return "the sides are equal";
  return small ? "" : `the sides differ by ${decimalSize(difference)}`;
}

/** The coefficients of a model for an unknown function are marked with #. */
function plainName(latex: string): string {
  return latexToUnicode(latex.replace(/^#/, ""));
}

export function counterexampleOf(witness: Witness): Counterexample {
  const { seed, scalars, matrices, small, test, instance } = witness;
  const parameters = Object.fromEntries(scalars.map(({ name, value }) => [plainName(name), complexText(value)]));
  const values = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  const sizes = [...new Set(matrices.map(({ rows }) => `${rows.length}×${rows.length}`))];
  const isModelled = scalars.some(({ name }) => name.startsWith("#r"));
  const systems = systemsText(witness);
  const joined = (parts: readonly (string | false | undefined)[], by: string): string => parts.filter(Boolean).join(by);
  const where = joined(
    [
      values.length > 0 && `at ${values.join(", ")}`,
      sizes.length > 0 && `with ${sizes.join(" and ")} matrices`,
      systems && `on ${systems}`,
      small && `as ${small === "dt" ? "dt → 0" : conventionText(small)}`,
      test && inWords(tests, test),
    ],
    ", ",
  );
  const point = joined(
    [scalars.length + matrices.length > 0 ? `${where} (seed ${seed})` : where, differenceText(witness)],
    ": ",
  );
  return {
    seed,
    parameters,
    matrices: Object.fromEntries(matrices.map(({ name, rows }) => [plainName(name), rows])),
    description: joined(
      [
        instance && caseText(instance),
        isModelled &&
          "with each unknown function or noise made of terms c e^(−rx), or of Gaussians c e^(−(x − r)²) on the whole line",
        point,
      ],
      ", ",
    ),
  };
}
