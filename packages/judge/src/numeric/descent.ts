// Where an inequality is tightest: a random walk from sample points that takes only steps which narrow the gap.
import { Budget, isGeneric, type Claim, type CoreTerm, type Variable } from "@qderive/meaning/core";
import { AbstainError, arithmetic, DomainError } from "./arithmetic.js";
import { NumericEvaluator, ROUGH } from "./evaluate.js";
import { addLogs, Matrix } from "./matrix.js";
import { gapOf, meetPremises, satisfies } from "./premises.js";
import { DivergentError } from "./quadrature.js";
import { isRealDraw, randomStream, type Draw, type Point } from "./sample.js";
import type { Sizes } from "./sizes.js";
import { Space } from "./space.js";
import { lowestEigenvalue } from "./spectrum.js";

export interface Start {
  readonly point: Point;
  readonly sizes: Sizes;
}

/** A point, with the lowest eigenvalue of right − left there, in units of the size of the terms. */
export interface Descent extends Start {
  readonly gap: number;
}

const [STARTS, STEPS, WORK] = [6, 250, 1_500_000];
/** The sizes of a step, relative to the value that it changes. */
const STRIDES = { scalar: [30, 3, 1, 0.3, 0.1, 0.03, 0.01], matrix: [1, 0.5, 0.3, 0.1, 0.03] };
const KEPT_DIGITS = 4;

function summandsOf(term: CoreTerm): readonly CoreTerm[] {
  if (term.op === "sum") return term.args.flatMap(summandsOf);
  const [factor, inner, extra] = term.op === "product" ? term.args : [];
  return factor?.op === "number" && inner?.op === "sum" && !extra ? summandsOf(inner) : [term];
}

function measure(claim: Claim, { point: drawn, sizes }: Start, space: Space): Descent | undefined {
  const evaluatorAt = (own: Point): NumericEvaluator => new NumericEvaluator(space, own, ROUGH);
  try {
    arithmetic.bits = 96;
    const hasRelations = claim.premises.some(({ relation }) => relation === "=");
    if (!hasRelations && !satisfies(claim.premises, evaluatorAt(drawn), space)) return undefined;
    const point = hasRelations ? meetPremises(claim.premises, drawn, evaluatorAt, space) : drawn;
    if (!point) return undefined;
    const evaluator = evaluatorAt(point);
    const gap = gapOf(claim, evaluator, space);
    const terms = [claim.left, claim.right].flatMap(summandsOf).map((term) => space.visible(evaluator.value(term)));
    const present = terms.filter(({ size }) => size > -Infinity);
    // A single term is its own unit, and has no slope in it.
    const unit = present.map(({ size }) => size).reduce(addLogs, present.length > 1 ? -Infinity : 0);
    return { point, sizes, gap: Math.max(-1, lowestEigenvalue(gap)) * 2 ** (gap.size - unit) || 0 };
  } catch (error) {
    if (error instanceof DomainError || error instanceof DivergentError) return undefined;
    if (error instanceof AbstainError && !arithmetic.budget.isExhausted) return undefined;
    throw error;
  }
}

/** The draw after one step, again with few digits. */
function stepped(variable: Variable, drawn: Draw, random: () => number): Draw {
  const strides = STRIDES[isGeneric(variable) ? "matrix" : "scalar"];
  const stride = strides[Math.floor(random() * strides.length)]!;
  const noise = (): number => stride * (2 * random() - 1);
  const old = drawn.digits.toDoubles();
  const unit = Math.max(1, ...old.flat(2).map(Math.abs));
  const [scales, share] = [random() < (isGeneric(variable) ? 0.15 : 0.7), random() < 0.5 ? 1 : 0.3];
  const factor = scales ? Math.exp(noise()) : 1;
  // A column of zeros stays, so that a pure state stays pure.
  const moves = (column: number): boolean =>
    !scales && (!isGeneric(variable) || (old.some((row) => row[column]!.some(Boolean)) && random() < share));
  const fresh = old.map((row) =>
    row.map(([re, im], column) =>
      moves(column)
        ? [re + unit * noise(), isRealDraw(variable) ? 0 : im + unit * noise()]
        : [re * factor, im * factor],
    ),
  );
  const shift = KEPT_DIGITS - Math.ceil(Math.log10(Math.max(1e-30, ...fresh.flat(2).map(Math.abs))));
  const whole = (value: number): bigint => BigInt(Math.round(value * 10 ** shift));
  const rows = fresh.map((row) =>
    row
      .map(([re, im], column) => ({ column, re: whole(re!), im: whole(im!) }))
      .filter(({ re, im }) => re !== 0n || im !== 0n),
  );
  const places = drawn.places + shift;
  return Math.abs(places) > 300 ? drawn : { ...drawn, digits: Matrix.of(rows, drawn.digits.width), places };
}

/** The ends of walks from the tightest of `starts`, the tightest first. */
export function descend(claim: Claim, starts: readonly Start[], seed: number): Descent[] {
  const random = randomStream(`${seed} descent`);
  const budget = new Budget(WORK);
  const spaceOf = ({ sizes }: Start): Space => new Space(claim.layout, sizes, 0);
  const rowsOf = ({ point }: Start): number => Math.max(...[...point.values()].map(({ digits }) => digits.height));
  const walks: Descent[] = [];
  try {
    const measured = starts.flatMap((own) => (budget.spent < WORK / 3 && measure(claim, own, spaceOf(own))) || []);
    // Where the sides are equal, as at zero, a walk cannot tell better from worse.
    const ranked = measured.toSorted((a, b) => (a.gap || 1) * rowsOf(a) - (b.gap || 1) * rowsOf(b));
    const spread = ranked.filter((_, at) => at % Math.ceil(ranked.length / STARTS) === 1);
    walks.push(...new Set([...ranked.slice(0, STARTS), ...spread]));
    const spaces = walks.map(spaceOf);
    for (let step = 0; step < STEPS && !budget.isExhausted && !walks.some(({ gap }) => gap < 0); step++) {
      walks.forEach(({ point, sizes, gap }, at) => {
        const chosen = Math.floor(random() * (point.size + 1));
        const next = [...point].map(([variable, drawn], place) => {
          const isMoved = place === chosen || chosen === point.size;
          return [variable, isMoved ? stepped(variable, drawn, random) : drawn] as const;
        });
        const found = measure(claim, { point: new Map(next), sizes }, spaces[at]!);
        if (found && found.gap !== 0 && (found.gap < gap || gap === 0)) walks[at] = found;
      });
    }
  } catch (error) {
    if (!(error instanceof AbstainError)) throw error;
  }
  return walks.toSorted((a, b) => a.gap - b.gap);
}
