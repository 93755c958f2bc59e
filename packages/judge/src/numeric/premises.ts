// Moves a random point onto the premises: damped Gauss–Newton steps in doubles, on residuals at full precision.
import { isGeneric, type Claim, type CoreTerm, type Premise, type Variable } from "@qderive/meaning/core";
import { arithmetic, charge, DomainError } from "./arithmetic.js";
import type { NumericEvaluator } from "./evaluate.js";
import { Matrix } from "./matrix.js";
import { blockOf, isRealDraw, squaredNorm, type Point } from "./sample.js";
import type { Space } from "./space.js";
import { lowestEigenvalue } from "./spectrum.js";

export type EvaluatorAt = (point: Point) => NumericEvaluator;

/** Right minus left. */
export function gapOf(
  { left, right }: Pick<Claim, "left" | "right">,
  evaluator: NumericEvaluator,
  space: Space,
): Matrix {
  const own = evaluator.value(left);
  return space.visible(space.algebra.plus(evaluator.value(right), { ...own, matrix: own.matrix.negate() }));
}

function holds(premise: Premise<CoreTerm>, gap: Matrix): boolean {
  if (premise.relation === "=" || premise.relation === "\\neq") return gap.isNegligible === (premise.relation === "=");
  const lowest = lowestEigenvalue(gap);
  return lowest > 0 || (lowest === 0 && premise.relation === "\\le");
}

export function satisfies(premises: readonly Premise<CoreTerm>[], evaluator: NumericEvaluator, space: Space): boolean {
  return premises.every((premise) => holds(premise, gapOf(premise, evaluator, space)));
}

/** Solves (A + damping) x = b by Cholesky's method. */
function solveDamped(normal: readonly number[][], damping: number, b: readonly number[]): number[] {
  const lower = normal.map((row) => row.map(() => 0));
  normal.forEach((row, j) => {
    charge((j * j) / 200);
    for (let k = 0; k <= j; k++) {
      let rest = row[k]! + (j === k ? damping : 0);
      for (let m = 0; m < k; m++) rest -= lower[j]![m]! * lower[k]![m]!;
      lower[j]![k] = j === k ? Math.sqrt(Math.max(rest, damping)) : rest / lower[k]![k]!;
    }
  });
  const x = [...b];
  x.forEach(
    (_, j) =>
      (x[j] = (x[j]! - x.slice(0, j).reduce((total, value, k) => total + lower[j]![k]! * value, 0)) / lower[j]![j]!),
  );
  for (let j = x.length - 1; j >= 0; j--)
    x[j] = (x[j]! - x.reduce((total, value, k) => (k > j ? total + lower[k]![j]! * value : total), 0)) / lower[j]![j]!;
  return x;
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((total, value, at) => total + value * b[at]!, 0);
}

interface Coordinate {
  readonly variable: Variable;
  readonly row: number;
  readonly column: number;
  readonly imaginary: boolean;
}

function moved(point: Point, coordinates: readonly Coordinate[], steps: readonly number[], scale: number): Point {
  const result = new Map(point);
  coordinates.forEach(({ variable, row, column, imaginary }, at) => {
    const drawn = result.get(variable)!;
    const change = Matrix.fromCells(drawn.digits.height, drawn.digits.width, [
      [row, column, Matrix.double(imaginary ? 0 : steps[at]!, imaginary ? steps[at]! : 0).shifted(scale)],
    ]);
    result.set(variable, { ...drawn, correction: (drawn.correction?.plus(change) ?? change).withError(-Infinity) });
  });
  return result;
}

const [MOST_COORDINATES, MOST_ITERATIONS] = [400, 120];

/** With `pinned`, each operator keeps its norm, so that a homogeneous premise such as c² = 0 is not met by c = 0. */
function search(
  premises: readonly Premise<CoreTerm>[],
  start: Point,
  evaluatorAt: EvaluatorAt,
  space: Space,
  pinned: boolean,
): Point | undefined {
  const involved = [...start].filter(([variable]) =>
    premises.some(({ left, right }) => left.free.has(variable) || right.free.has(variable)),
  );
  const coordinates = involved.flatMap(([variable, { digits }]) =>
    digits.rows.flatMap((_, row) =>
      Array.from({ length: digits.width }, (_, column) =>
        (isRealDraw(variable) ? [false] : [false, true]).map((imaginary) => ({ variable, row, column, imaginary })),
      ).flat(),
    ),
  );
  if (coordinates.length === 0 || coordinates.length > MOST_COORDINATES) return undefined;
  let point = start;
  let jacobian: number[][] | undefined;
  let damping = 1e-2;
  // A bound that fails is treated as the equation gap = margin, with a margin that shrinks until all can hold.
  let margin = 2 ** -4;
  const history: number[] = [];
  const pushed = new Set<Premise<CoreTerm>>();
  const residuals = (at: Point): Matrix[] => {
    const evaluator = evaluatorAt(at);
    const gaps = premises.flatMap((premise) =>
      premise.relation === "="
        ? [gapOf(premise, evaluator, space)]
        : pushed.has(premise)
          ? [gapOf(premise, evaluator, space).minus(Matrix.double(margin))]
          : [],
    );
    const held = pinned ? involved.filter(([variable]) => isGeneric(variable)) : [];
    return [...gaps, ...held.map(([variable, drawn]) => squaredNorm(at.get(variable)!).minus(squaredNorm(drawn)))];
  };
  const sizeOf = (parts: readonly Matrix[]): number => Math.max(-Infinity, ...parts.map(({ size }) => size));
  const flat = (parts: readonly Matrix[], scale: number): number[] =>
    parts.flatMap((part) => part.toDoubles(scale).flat(2));
  for (let iteration = 0; iteration < MOST_ITERATIONS + arithmetic.bits / 16; iteration++) {
    const evaluator = evaluatorAt(point);
    const gaps = premises.map((premise) => gapOf(premise, evaluator, space));
    if (premises.every((premise, at) => holds(premise, gaps[at]!))) return point;
    const failing = premises.filter(
      (premise, at) =>
        (premise.relation === "<" || premise.relation === "\\le") &&
        gaps[at]!.height * gaps[at]!.width === 1 &&
        !holds(premise, gaps[at]!),
    );
    if (failing.length > 0) [margin, jacobian] = [margin * 0.7, undefined];
    for (const premise of failing) pushed.add(premise);
    const present = residuals(point);
    if (sizeOf(present) === -Infinity) return undefined;
    const scale = Math.floor(sizeOf(present));
    // Near a regular solution the residual falls fast. Where it only creeps, another size of matrix will do better.
    history.push(scale);
    if (scale < -20 && history.length > 4 && history.at(-5)! - scale < 12) return undefined;
    const r = flat(present, scale);
    // Close to the solution the Jacobian no longer changes in double precision.
    if (!jacobian || scale > -50)
      jacobian = coordinates.map((one) =>
        flat(
          residuals(moved(point, [one], [1], -50)).map((part, at) => part.minus(present[at]!)),
          -50,
        ),
      );
    const columns = jacobian;
    charge((columns.length ** 2 * r.length) / 150);
    const normal = columns.map((a) => columns.map((b) => dot(a, b)));
    const typical = Math.max(1e-30, ...normal.map((row, at) => row[at]!));
    for (;;) {
      const candidate = moved(
        point,
        coordinates,
        solveDamped(
          normal,
          damping * typical,
          columns.map((column) => -dot(column, r)),
        ),
        scale,
      );
      let after: number[] | undefined;
      try {
        after = flat(residuals(candidate), scale);
      } catch (error) {
        if (!(error instanceof DomainError)) throw error;
      }
      if (after && dot(after, after) < dot(r, r)) {
        [point, damping] = [candidate, Math.max(damping / 20, 1e-11)];
        break;
      }
      if ((damping *= 10) > 1e4) return undefined;
    }
  }
  return undefined;
}

/** Whether the premises were met only by taking a positive number to zero, as matrices meet [X, P] = iħ. */
function isDegenerate(found: Point, start: Point): boolean {
  const sizeAt = (point: Point, variable: Variable): number => blockOf(variable, point.get(variable)!).size;
  return [...found.keys()].some(
    (variable) => variable.kind === "positive" && sizeAt(found, variable) < sizeAt(start, variable) - 50,
  );
}

/** A point near `start` at which the premises hold to the working precision, if one is found. */
export function meetPremises(
  premises: readonly Premise<CoreTerm>[],
  start: Point,
  evaluatorAt: EvaluatorAt,
  space: Space,
): Point | undefined {
  if (satisfies(premises, evaluatorAt(start), space)) return start;
  const found =
    search(premises, start, evaluatorAt, space, false) ??
    ([...start.keys()].some(isGeneric) ? search(premises, start, evaluatorAt, space, true) : undefined);
  return found && !isDegenerate(found, start) ? found : undefined;
}
