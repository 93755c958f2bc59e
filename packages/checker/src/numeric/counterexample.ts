import { latexToUnicode } from "@qderive/syntax";
import type { Claim } from "../claim/claim.js";
import { isGeneric, isOscillator } from "../claim/layout.js";
import type { Counterexample } from "../results.js";
import type { Matrix } from "./matrix.js";
import type { Measurement } from "./probe.js";
import { blockOf } from "./sample.js";

/** 2^size in decimal, also where a double cannot hold it. */
export function decimalSize(size: number): string {
  if (size === -Infinity) return "0";
  const decades = size * Math.log10(2);
  return Math.abs(decades) < 300
    ? `${Number((2 ** size).toPrecision(2))}`.replace(/^0\.0000\d+$/, (text) => Number(text).toExponential())
    : `1e${Math.round(decades)}`;
}

function complexText(matrix: Matrix): string {
  const [re, im] = matrix.isNegligible
    ? [0, 0]
    : matrix
        .toDoubles()[0]![0]!
        .map((part) => (Math.abs(part) < 2 ** (matrix.size - 50) ? 0 : Number(part.toPrecision(6))));
  const imaginary = `${Math.abs(im!)}i`;
  return (
    im === 0 ? `${re}` : re === 0 ? (im! < 0 ? "-" : "") + imaginary : `${re} ${im! < 0 ? "-" : "+"} ${imaginary}`
  ).replace(/(^| )-/g, "$1−");
}

export function describeCounterexample(
  claim: Claim,
  { point, space, residual, left, right, test }: Measurement,
  seed: number,
): Counterexample {
  const blocks = [...point].map(([variable, drawn]) => ({
    variable,
    name: latexToUnicode(variable.name),
    block: blockOf(variable, drawn),
  }));
  const parameters = Object.fromEntries(
    blocks.filter(({ variable }) => !isGeneric(variable)).map(({ name, block }) => [name, complexText(block)]),
  );
  const operators = blocks.filter(({ variable }) => isGeneric(variable));
  const windows = [...space.sizes.window];
  const oscillators = windows.filter(([system]) => isOscillator(system));
  const systems = [
    ...[...new Set(oscillators.map(([, levels]) => levels))].map(
      (levels) =>
        `the lowest ${levels} levels of ${oscillators
          .filter(([, own]) => own === levels)
          .map(([{ name }]) => latexToUnicode(name))
          .join(" and ")}`,
    ),
    ...windows
      .filter(([{ kind }]) => kind === "spin")
      .map(
        ([{ name }, levels]) => `spin ${latexToUnicode(name)} = ${levels % 2 ? (levels - 1) / 2 : `${levels - 1}/2`}`,
      ),
  ];
  const sizes = [...new Set(operators.map(({ block }) => block.height))].map((size) => `${size}×${size}`);
  const plain = claim.order === undefined && [left, right].every(({ height, width }) => height * width === 1);
  const sides =
    plain && complexText(left) !== complexText(right)
      ? `left is ${complexText(left)} and right is ${complexText(right)}`
      : undefined;
  const where = [
    ...(blocks.length > operators.length
      ? [
          `at ${Object.entries(parameters)
            .map(([name, value]) => `${name} = ${value}`)
            .join(", ")}`,
        ]
      : []),
    ...(sizes.length ? [`with ${sizes.join(" and ")} matrices`] : []),
    ...(systems.length ? [`on ${systems.join(" and ")}`] : []),
    ...(claim.order === undefined ? [] : [`as ${claim.scaled ? claim.notes.at(-1) : "dt → 0"}`]),
    ...(test
      ? [test.replace(/(along |when )(\S+)/, (_, word: string, name: string) => word + latexToUnicode(name))]
      : []),
  ].join(", ");
  const difference = residual.isNegligible ? "0" : decimalSize(residual.size);
  const detail =
    sides ??
    (residual.isNegligible
      ? "the sides are equal"
      : claim.order === undefined
        ? `the sides differ by ${difference}`
        : undefined);
  return {
    seed,
    parameters,
    matrices: Object.fromEntries(operators.map(({ name, block }) => [name, block.toDoubles()])),
    description: [where && blocks.length > 0 ? `${where} (seed ${seed})` : where, detail].filter(Boolean).join(": "),
  };
}
