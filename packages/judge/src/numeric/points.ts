// The sample point of one attempt.
import { isGeneric, isOfSort, partsOf, type Claim, type Variable } from "@qderive/meaning/core";
import { arithmetic, DomainError } from "./arithmetic.js";
import { NumericEvaluator, ROUGH } from "./evaluate.js";
import { numbersWritten } from "./magnitude.js";
import { Matrix } from "./matrix.js";
import { satisfies } from "./premises.js";
import { draw, needsDraw, randomStream, scalarDraw, type Draw, type Point } from "./sample.js";
import type { Attempt } from "./schedule.js";
import type { Sizes } from "./sizes.js";
import { Space } from "./space.js";

type Form = (row: number, column: number, size: number, random: () => number) => number;

/** Free matrices of extreme operators and states, as the weight of each random entry. The first three need many levels. */
const EXTREME_FORMS: readonly Form[] = [
  // The top level; all levels alike; mostly the lowest, with a little of the top.
  (row, column, size) => Number(row === size - 1 && column === 0),
  (row, column) => Number(row === column),
  (row, column, size) => (column > 0 ? 0 : row === 0 ? 1 : row === size - 1 ? 0.2 : 0),
  // Slightly displaced, and slightly squeezed.
  (row, column) => (column > 0 ? 0 : ([1, 0.15][row] ?? 0)),
  (row, column) => (column > 0 ? 0 : ([1, 0, 0.15][row] ?? 0)),
  // Rank one; the lowest level; falling with the level; sparse.
  (_, column) => Number(column === 0),
  (_, column) => Number(column === 0),
  (row, column) => Number(row + column === 0),
  (row, column) => (column > 0 ? 0 : 3 ** -row),
  (_, __, ___, random) => Number(random() < 0.4),
];
const ALL_LEVELS_ALIKE = 1;

function extremeDraw(variable: Variable, drawn: Draw, choice: number, random: () => number): Draw {
  const { height: size } = drawn.digits;
  const alike = choice === ALL_LEVELS_ALIKE;
  const isVector = isOfSort(variable.kind, "vector");
  const width = isVector ? 1 : alike ? size : drawn.digits.width;
  const entries = drawn.digits.toDoubles();
  const rows = entries.map((own, row) =>
    Array.from({ length: width }, (_, column) => {
      // An operator has its one entry on the diagonal, where a state has it in its first column.
      const place = !isVector && variable.kind !== "state" && choice === 0 ? size - 1 - column : column;
      const weight = alike && isVector ? 1 : EXTREME_FORMS[choice]!(row, place, size, random);
      const [re, im] = alike ? [100, 0] : own[column]!;
      return { column, re: BigInt(Math.round(re * weight)), im: BigInt(Math.round(im * weight)) };
    }).filter(({ re, im }) => re !== 0n || im !== 0n),
  );
  return { ...drawn, digits: Matrix.of(rows, width) };
}

/** An inequality tends to fail at zero, at one, or where symbols are equal. */
function specialValues({ kind }: Variable): number[] {
  if (kind === "positive") return [100, 100, 50, 200];
  return kind === "nonnegative" ? [0, 0, 100] : [0, 0, 100, -100];
}

/** At the first of these attempts all nonnegative symbols are zero, and at the others some. So are real ones in a limit. */
const EDGE_ATTEMPTS = [4, 6, 8];

/** In hundredths: where a complex symbol is put once, if the claim has a root or a logarithm. */
const ON_THE_CUT = -137;

/** How often a point is drawn again because it misses a bound. */
const MOST_ROUNDS = 64;

export function drawPoint(claim: Claim, sizes: Sizes, seed: number, plan: Omit<Attempt, "level">): Point {
  const { attempt, decades, extreme, large } = plan;
  const space = new Space(claim.layout, sizes, 0);
  const bounds = claim.premises.filter(({ relation }) => relation !== "=");
  const written = claim.relation === "=" ? [] : numbersWritten(claim);
  const hasLimit = partsOf(claim.left, claim.right).some(({ op }) => op === "limit");
  const hasCut = partsOf(claim.left, claim.right).some(
    (part) => (part.op === "power" && part.exponent.denominator > 1n) || (part.op === "function" && part.name === "ln"),
  );
  const once = (round: number): Point => {
    const choices = randomStream(`${seed} ${attempt} ${round}`);
    const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(choices() * items.length)]!;
    const drawOne = (variable: Variable): Draw => {
      const random = randomStream(`${seed} ${attempt} ${round} ${variable.name} ${variable.kind}`);
      const drawn = draw(variable, space, random, Math.max(decades, round >> 4));
      if (!isGeneric(variable)) {
        if (
          (variable.kind === "nonnegative" || (variable.kind === "real" && hasLimit)) &&
          EDGE_ATTEMPTS.includes(attempt) &&
          round === 0
        )
          return attempt === EDGE_ATTEMPTS[0] || choices() < 0.5 ? scalarDraw(0) : drawn;
        // A costly claim has so few points that a real symbol could be positive at all of them.
        if (variable.kind === "real" && attempt === EDGE_ATTEMPTS[0] && round === 0)
          return { ...drawn, digits: drawn.digits.toDoubles()[0]![0]![0] > 0 ? drawn.digits.negate() : drawn.digits };
        if (variable.kind === "complex" && hasCut && attempt === EDGE_ATTEMPTS[1] && round === 0)
          return scalarDraw(ON_THE_CUT);
        if (claim.relation === "=" || attempt % 4 !== 3 || variable.kind === "integer") return drawn;
        if (attempt % 8 === 7 && written.length > 0) return scalarDraw(Math.round(pick(written) * 1e6), 6);
        return scalarDraw(attempt === 3 && round === 0 ? specialValues(variable)[0]! : pick(specialValues(variable)));
      }
      const isStateLike = variable.kind === "state" || variable.kind === "ket";
      if (!extreme || (!isStateLike && !large && choices() < 0.6)) return drawn;
      return extremeDraw(variable, drawn, large ? attempt : pick([...EXTREME_FORMS.keys()]), random);
    };
    return new Map(claim.layout.variables.filter(needsDraw).map((variable) => [variable, drawOne(variable)]));
  };
  arithmetic.bits = 128;
  for (let round = 0; round < MOST_ROUNDS && bounds.length > 0; round++) {
    const point = once(round);
    try {
      if (satisfies(bounds, new NumericEvaluator(space, point, ROUGH), space)) return point;
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
    }
  }
  return once(0);
}
