// Finds dissipators, measurement superoperators and commutators in a sum of words. A pattern is taken out only
// where that shortens the sum, and always by exact subtraction, so a missed or odd match cannot change the value.
import { UndefinedError, UnsupportedError } from "../errors.js";
import { Coefficient } from "../scalar/coefficient.js";
import { context } from "../scalar/context.js";
import { commonFactor, scalarFactor } from "../scalar/latex.js";
import { Monomial } from "../scalar/monomial.js";
import { Polynomial } from "../scalar/polynomial.js";
import { isReal } from "../scalar/rewrite.js";
import { Scalar } from "../scalar/scalar.js";
import { adjoint } from "./adjoint.js";
import { placeholder } from "./flow.js";
import { withLadders } from "./ladders.js";
import { compareLetters, degreeOf, isBra, isKet, isState, type Letter } from "./letter.js";
import { Operator } from "./operator.js";
import { trace } from "./trace.js";

export interface Pattern {
  readonly kind: "dissipator" | "innovation" | "commutator" | "anticommutator";
  readonly weight: Scalar;
  readonly left: Operator;
  readonly right: Operator;
}

const largestSum = 300;

function size(operator: Operator): number {
  return operator.list.reduce((total, [, { numerator }]) => total + numerator.terms.length, 0);
}

function valueOf({ kind, weight, left, right }: Pattern): Operator {
  if (kind === "commutator") return left.commutator(right).scale(weight);
  if (kind === "anticommutator") return left.times(right).plus(right.times(left)).scale(weight);
  const dagger = adjoint(left);
  if (kind === "innovation") {
    const linear = left.times(right).plus(right.times(dagger));
    return linear.minus(right.scale(trace(linear))).scale(weight);
  }
  const loss = dagger.times(left).scale(Scalar.of(1, 2));
  return Operator.product([left, right, dagger]).minus(loss.times(right)).minus(right.times(loss)).scale(weight);
}

/** The whole coefficient, and each of its terms. */
function shares(value: Scalar): Scalar[] {
  const { terms } = value.numerator;
  return terms.length === 1 || terms.length > 8
    ? [value]
    : [value, ...terms.map((term) => value.withNumerator(Polynomial.term(...term)))];
}

interface Sandwich {
  readonly weight: Scalar;
  readonly before: readonly Letter[];
  readonly state: Operator;
  readonly after: readonly Letter[];
}

function sandwiches(operator: Operator): Sandwich[] {
  const isCentre = (one: Letter): boolean => isState(one) || one.key === placeholder().key;
  return operator.local.flatMap(([weight, letters]) => {
    const at = letters.findIndex(isCentre);
    if (at < 0 || letters.findLastIndex(isCentre) !== at) return [];
    return [
      { weight, before: letters.slice(0, at), state: Operator.letters([letters[at]!]), after: letters.slice(at + 1) },
    ];
  });
}

function twoSided(operator: Operator): number {
  return sandwiches(operator).reduce(
    (total, { weight, before, after }) => total + (before.length && after.length ? weight.numerator.terms.length : 0),
    0,
  );
}

/** Splits an operator into a real common factor and the rest. */
function withRealFactor(operator: Operator): [Scalar, Operator] {
  const divisors = operator.list.flatMap(([, { denominator }]) => denominator).sort((a, b) => a[1] - b[1]);
  const cleared = Scalar.product(
    [...new Map(divisors.map(([base, count]) => [base.key, Scalar.polynomial(base).power(count)])).values()].filter(
      isReal,
    ),
  );
  const terms = withLadders(operator.scale(cleared)).local.toSorted((a, b) => compareLetters(a[1], b[1]));
  const [monomial, number] = commonFactor(terms.map(([{ numerator }]) => numerator));
  const real = new Monomial(monomial.powers.filter(([atom]) => atom.domain !== "complex" && atom.kind !== "opaque"));
  const leading = terms.map(([weight]) => scalarFactor(weight).negative);
  const sign = leading.every(Boolean) ? -1n : 1n;
  const factor = Scalar.polynomial(
    Polynomial.term(real, Coefficient.of((number.re + number.im) * sign, 0n, number.denominator)),
  ).over(cleared);
  return [factor, operator.scale(factor.inverse())];
}

function* dissipators(operator: Operator): Iterable<Pattern> {
  const all = sandwiches(operator).filter(({ before, after }) => before.length > 0 && after.length > 0);
  for (const { weight, before, state, after } of all) {
    const left = Operator.letters(before);
    if (!adjoint(left).minus(Operator.letters(after)).isZero) continue;
    for (const share of shares(weight)) yield { kind: "dissipator", weight: share, left, right: state };
    const column = all.filter(
      (other) => other.state.key === state.key && Operator.letters(other.after).key === Operator.letters(after).key,
    );
    if (column.length < 2) continue;
    const [factor, mixed] = withRealFactor(Operator.combination(column.map((other) => [other.weight, other.before])));
    const imaginary = withLadders(mixed).list.every(([, { numerator }]) =>
      numerator.terms.every(([, { re }]) => re === 0n),
    );
    yield {
      kind: "dissipator",
      weight: factor.power(2).over(weight),
      left: imaginary ? withRealFactor(mixed.scale(Scalar.i))[1] : mixed,
      right: state,
    };
  }
}

function* innovations(operator: Operator): Iterable<Pattern> {
  const leftOnly = sandwiches(operator).filter(({ weight, before, state, after }) => {
    const part = Operator.letters(before).scale(weight);
    return before.length > 0 && after.length === 0 && isState(state.allLetters[0]!) && !part.plus(adjoint(part)).isZero;
  });
  const pieces = leftOnly.flatMap(({ weight, before, state }) =>
    shares(weight).map((share) => ({ part: Operator.letters(before).scale(share), state })),
  );
  const whole =
    leftOnly.length > 1
      ? [
          {
            part: Operator.combination(leftOnly.map(({ weight, before }) => [weight, before])),
            state: leftOnly[0]!.state,
          },
        ]
      : [];
  for (const { part, state } of [...pieces, ...whole]) {
    if (part.isZero || trace(part.plus(adjoint(part)).times(state)).isZero) continue;
    const [weight, left] = withRealFactor(part);
    yield { kind: "innovation", weight, left, right: state };
  }
}

function* brackets(operator: Operator): Iterable<Pattern> {
  for (const [weight, letters] of operator.local) {
    if (letters.some((one) => isBra(one) || isKet(one) || one.kind === "exp")) continue;
    for (let at = 1; at < letters.length; at++) {
      const [left, right] = [Operator.letters(letters.slice(0, at)), Operator.letters(letters.slice(at))];
      const [swapped, ...others] = right.times(left).terms.keys();
      if (others.length > 0 || !operator.terms.has(swapped ?? "") || left.times(right).terms.has(swapped!)) continue;
      // The state goes on the right, as in [H, ρ].
      if (letters.slice(0, at).some(isState) && !letters.slice(at).some(isState)) continue;
      for (const kind of ["commutator", "anticommutator"] as const)
        for (const share of shares(weight)) yield { kind, weight: share, left, right };
    }
  }
}

/** Joins [A, ρ] and [B, ρ] into [A + B, ρ], and likewise on the other side. */
function merged(patterns: readonly Pattern[], fixed: "left" | "right"): Pattern[] {
  const moving = fixed === "left" ? "right" : "left";
  const groups = new Map<string, Pattern[]>();
  patterns.forEach((pattern, at) => {
    const key = pattern.kind.endsWith("commutator") ? pattern.kind + pattern[fixed].key : `${at}`;
    groups.set(key, [...(groups.get(key) ?? []), pattern]);
  });
  return [...groups.values()].flatMap((group) => {
    if (group.length === 1) return group;
    const total = Operator.sum(group.map((pattern) => pattern[moving].scale(pattern.weight)));
    if (total.isZero) return [];
    const phase =
      group.every(({ weight }) => weight.numerator.terms.every(([, { re }]) => re === 0n)) ||
      (group[0]!.kind === "commutator" && adjoint(total).plus(total).isZero)
        ? Scalar.i.negate()
        : Scalar.one;
    const [factor, rest] = withRealFactor(total.scale(phase.inverse()));
    return [{ ...group[0]!, weight: factor.times(phase), [moving]: rest }];
  });
}

function extract(operator: Operator): { patterns: Pattern[]; rest: Operator } {
  const patterns: Pattern[] = [];
  let rest = operator;
  for (const search of [dissipators, innovations, brackets]) {
    for (;;) {
      let best: { pattern: Pattern; left: Operator; gain: number } | undefined;
      for (const pattern of search(rest)) {
        const value = valueOf(pattern);
        const left = rest.minus(value);
        const removed = size(rest) - size(left);
        // A dissipator is worth most for the terms AρB that it takes, since nothing else can take them.
        const taken = twoSided(rest) - twoSided(left);
        const worthwhile =
          pattern.kind === "dissipator" ? taken > 0 && removed >= 0 : removed === size(value) && removed > 1;
        const bulk =
          size(withLadders(pattern.left)) +
          pattern.weight.denominator.length +
          pattern.weight.numerator.terms.filter(([{ powers }]) => powers.some(([, units]) => units < 0)).length / 2;
        const gain =
          pattern.kind === "dissipator"
            ? 3 * taken + removed - 14 * bulk
            : removed - bulk - degreeOf(pattern.right.allLetters) / 100;
        if (worthwhile && (!best || gain > best.gain)) best = { pattern, left, gain };
      }
      if (!best) break;
      patterns.push(best.pattern);
      rest = best.left;
    }
  }
  return { patterns: merged(merged(patterns, "right"), "left"), rest };
}

/** An operator on the main factor as patterns plus a remainder. */
export function compact(operator: Operator): { patterns: Pattern[]; rest: Operator } {
  try {
    if (size(operator) <= largestSum) return context.tracking(() => extract(operator)).value;
  } catch (error) {
    if (!(error instanceof UnsupportedError || error instanceof UndefinedError)) throw error;
  }
  return { patterns: [], rest: operator };
}
