// A measurement as a witness, in doubles.
import { isGeneric, isOscillator, type Claim, type Variable } from "@qderive/meaning/core";
import type { Complex, Witness } from "../findings.js";
import type { Matrix } from "./matrix.js";
import type { Measurement } from "./probe.js";
import { blockOf } from "./sample.js";

/** A part that is far below the other is only rounding. */
function complexOf(matrix: Matrix): Complex {
  if (matrix.isNegligible) return [0, 0];
  const [re, im] = matrix.toDoubles()[0]![0]!.map((part) => (Math.abs(part) < 2 ** (matrix.size - 50) ? 0 : part));
  return [re!, im!];
}

export function witnessOf(
  claim: Claim,
  { point, space, residual, left, right, test }: Measurement,
  seed: number,
): Witness {
  const blocks = [...point].map(([variable, drawn]) => ({ variable, block: blockOf(variable, drawn) }));
  const windows = (wanted: (system: Variable) => boolean): Witness["spins"] =>
    [...space.sizes.window].filter(([system]) => wanted(system)).map(([{ name }, levels]) => ({ name, levels }));
  const exact = claim.order === undefined;
  const areNumbers = [left, right].every(({ height, width }) => height * width === 1);
  return {
    seed,
    scalars: blocks.flatMap(({ variable, block }) =>
      isGeneric(variable) ? [] : [{ name: variable.name, value: complexOf(block) }],
    ),
    matrices: blocks.flatMap(({ variable, block }) =>
      isGeneric(variable) ? [{ name: variable.name, rows: block.toDoubles() }] : [],
    ),
    oscillators: windows(isOscillator),
    spins: windows(({ kind }) => kind === "spin"),
    small: exact ? undefined : claim.scaled ? claim.conventions.at(-1) : "dt",
    test,
    sides: exact && areNumbers ? [complexOf(left), complexOf(right)] : undefined,
    difference: residual.isNegligible ? -Infinity : residual.size,
  };
}
