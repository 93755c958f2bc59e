// Explicit matrices, as matrix units on a tensor factor of their own. Their entries may be operators.
import { Scalar } from "../scalar/scalar.js";
import { letter, type LetterOf } from "./letter.js";
import { ARRAY, lettersOn, Operator, type Combination } from "./operator.js";

/** The last diagonal unit of a square matrix is 1 minus the others, so that the identity has one form. */
export function matrixUnit(row: number, column: number, rows: number, columns: number): Combination {
  const unit = (i: number, j: number): LetterOf<"unit">[] => [
    letter({ kind: "unit", row: i, column: j, rows, columns }),
  ];
  if (rows !== columns || row !== rows - 1 || column !== row) return [[Scalar.one, unit(row, column)]];
  return [[Scalar.one, []], ...Array.from({ length: row }, (_, k) => [Scalar.of(-1), unit(k, k)] as const)];
}

export function multiplyUnits(a: LetterOf<"unit">, b: LetterOf<"unit">): Combination {
  return a.column === b.row ? matrixUnit(a.row, b.column, a.rows, b.columns) : [];
}

export function entryOf(matrix: Operator, row: number, column: number): Operator {
  return Operator.sum(
    matrix.list.flatMap(([word, coefficient]) => {
      const unit = lettersOn(word, ARRAY)[0] as LetterOf<"unit"> | undefined;
      const present = unit ? unit.row === row && unit.column === column : row === column;
      return present
        ? [
            Operator.word(
              word.filter(([factor]) => factor !== ARRAY),
              coefficient,
            ),
          ]
        : [];
    }),
  );
}

/** The entries of an explicit matrix, unless it is a multiple of the identity. */
export function entriesOf(matrix: Operator): Operator[][] | undefined {
  const unit = matrix.allLetters.find((one) => one.kind === "unit");
  return (
    unit &&
    Array.from({ length: unit.rows }, (_, row) =>
      Array.from({ length: unit.columns }, (_, column) => entryOf(matrix, row, column)),
    )
  );
}
