// Continuum modes and delta functions. They are distributions, which no matrix stands for, so they are taken out before
// the judges see a claim: fields by their commutator or their moments, and each δ by sifting. A δ that is left over is
// integrated against a Gaussian test function with a free centre, and those span all test functions.
import { problem } from "../problem.js";
import { perCheck } from "../state.js";
import {
  adjoint,
  constant,
  difference,
  exp,
  infinitySign,
  makeDelta,
  negate,
  number,
  power,
  product,
  quotient,
  sum,
  variableTerm,
  wrap,
} from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import type { Term } from "../terms/term.js";
import { memoised, partsOf, substitute } from "../terms/traverse.js";
import { boundVariable, newVariable, type Variable } from "../terms/variable.js";
import { affineIn, termOfMonomials } from "./affine.js";
import type { Convention } from "./remarks.js";

interface Range {
  readonly bound: Variable;
  readonly from: Term;
  readonly to: Term;
}

/** A product under some integrals. */
interface Piece {
  readonly ranges: readonly Range[];
  readonly factors: readonly Term[];
}

const MOST_PIECES = 500;

function isDistribution({ op }: Term): boolean {
  return op === "field" || op === "delta";
}

function fieldOf(
  factor: Term,
): { field: Variable; frequency: Term; raising: boolean; moments: readonly Term[] } | undefined {
  const inner = factor.op === "adjoint" ? factor.args[0]! : factor;
  return inner.op === "field"
    ? { field: inner.variable, frequency: inner.args[0]!, raising: inner !== factor, moments: inner.args.slice(1) }
    : undefined;
}

function replaced({ ranges, factors }: Piece, values: ReadonlyMap<Variable, Term>): Piece {
  return {
    ranges: ranges.map((range) => ({
      ...range,
      from: substitute(range.from, values),
      to: substitute(range.to, values),
    })),
    factors: factors.map((factor) => substitute(factor, values)),
  };
}

/** The same piece with new variables of integration, so that it can be multiplied by itself. */
function renamed(piece: Piece): Piece {
  const fresh = piece.ranges.map(() => boundVariable());
  const { ranges, factors } = replaced(
    piece,
    new Map(piece.ranges.map(({ bound }, at) => [bound, variableTerm(fresh[at]!)])),
  );
  return { ranges: ranges.map((range, at) => ({ ...range, bound: fresh[at]! })), factors };
}

function multiplied(left: readonly Piece[], right: readonly Piece[]): Piece[] {
  if (left.length * right.length > MOST_PIECES) throw problem("fields-too-many", { limit: MOST_PIECES });
  return left.flatMap((a) =>
    right.map(renamed).map((b) => ({ ranges: [...a.ranges, ...b.ranges], factors: [...a.factors, ...b.factors] })),
  );
}

/** The commutator, or the mean, of the fields in a product. */
function contraction(fields: readonly Term[], mean: boolean): Term {
  const [a, b, extra] = fields.map((factor) => fieldOf(factor)!);
  if (extra) throw problem("fields-in-mean");
  const amplitude = ({ moments: [, , beta, centre], frequency, raising }: NonNullable<typeof a>): Term =>
    product(raising ? adjoint(beta!) : beta!, makeDelta(difference(frequency, centre!)));
  if (!a || !b) return !mean ? number(0) : a ? amplitude(a) : number(1);
  const [N, M, , centre] = a.moments;
  const same = makeDelta(difference(a.frequency, b.frequency));
  if (!mean)
    return a.field !== b.field || a.raising === b.raising ? number(0) : product(number(a.raising ? -1 : 1), same);
  const paired = product(
    a.raising ? adjoint(M!) : M!,
    makeDelta(difference(product(number(2), centre!), sum(a.frequency, b.frequency))),
  );
  const noise =
    a.field !== b.field
      ? number(0)
      : a.raising === b.raising
        ? paired
        : product(sum(N!, number(Number(b.raising))), same);
  return sum(noise, product(amplitude(a), amplitude(b)));
}

function expand(root: Term): Piece[] {
  const opens = memoised<boolean>(
    (term, inner) =>
      isDistribution(term) || term.op === "integral" || term.op === "contraction" || term.args.some(inner),
  );
  return memoised<Piece[]>((term, pieces) => {
    if (term.op === "number" && term.value.numerator === 0n) return [];
    if (term.op === "product") return term.args.map(pieces).reduce(multiplied);
    if (term.op === "adjoint")
      return pieces(term.args[0]!).map(({ ranges, factors }) => ({
        ranges,
        factors: factors
          .toReversed()
          .map((factor) =>
            factor.op === "delta"
              ? factor
              : factor.op === "adjoint"
                ? factor.args[0]!
                : factor.op === "exp"
                  ? exp(adjoint(factor.args[0]!))
                  : adjoint(factor),
          ),
      }));
    if (!opens(term) || isDistribution(term)) return [{ ranges: [], factors: [term] }];
    if (term.op === "sum") return term.args.flatMap(pieces);
    if (term.op === "integral")
      return pieces(term.args[0]!).map(({ ranges, factors }) => ({
        ranges: [{ bound: term.bound, from: term.args[1]!, to: term.args[2]! }, ...ranges],
        factors,
      }));
    if (term.op !== "contraction") throw problem("distribution-in-function");
    const single = (side: Term): Piece[] => pieces(side).filter(({ factors }) => term.mean || factors.some(fieldOf));
    const sides = term.args.map(single);
    if (
      !term.mean &&
      sides.flat().some(({ factors }) => factors.filter((factor) => !isScalar(factor.shape)).length > 1)
    )
      throw problem("field-commutator");
    const contracted = sides.reduce(multiplied).flatMap(({ ranges, factors }) => {
      const values = pieces(contraction(factors.filter(fieldOf), term.mean));
      return values.map((value) => ({
        ranges,
        factors: [...factors.filter((factor) => !fieldOf(factor)), ...value.factors],
      }));
    });
    if (term.mean) return contracted;
    // The parts without a field commute with the fields, but not with each other.
    const [a, b] = term.args.map((side) => pieces(side).filter(({ factors }) => !factors.some(fieldOf)));
    const negated = multiplied([{ ranges: [], factors: [number(-1)] }], multiplied(b!, a!));
    return [...contracted, ...multiplied(a!, b!), ...negated];
  })(root);
}

function isWhole({ from, to }: Range): boolean {
  return infinitySign(from) < 0 && infinitySign(to) > 0;
}

/** ∫ f(x) δ(ax + b) dx = f(−b/a)/|a|, where that point is sure to lie in the range. */
function sifted({ ranges, factors }: Piece, range: Range): Piece | undefined {
  for (const [at, factor] of factors.entries()) {
    const { slope: [slope, other] = [], rest = [] } =
      (factor.op === "delta" && affineIn(factor.args[0]!, range.bound)) || {};
    if (!slope || other || slope.imaginary || slope.variables.length > 0) continue;
    const { numerator, denominator } = slope.coefficient;
    const root = termOfMonomials(
      affineIn(product(number(-denominator, numerator), termOfMonomials(rest)), range.bound)!.rest,
    );
    const inside = ranges.some(
      ({ bound, from, to }) =>
        root.op === "variable" && bound === root.variable && from === range.from && to === range.to,
    );
    if (!isWhole(range) && !inside) continue;
    const length =
      isWhole(range) || infinitySign(range.from) || infinitySign(range.to)
        ? number(infinitySign(range.from) > 0 || infinitySign(range.to) < 0 ? -1 : 1)
        : difference(range.to, range.from);
    const weight = product(
      number(denominator, numerator < 0n ? -numerator : numerator),
      quotient(power(power(length, 2), 1, 2), length),
    );
    return replaced(
      { ranges: ranges.filter((own) => own !== range), factors: factors.with(at, weight) },
      new Map([[range.bound, root]]),
    );
  }
  return undefined;
}

/** ∫ e^{ixτ} dx = 2π δ(τ) over the whole line; over a finite range, a constant integrates to its length. */
function transformed({ ranges, factors }: Piece, range: Range): Piece | undefined {
  const others = ranges.filter((own) => own !== range);
  const [moving, fixed] = [true, false].map((wanted) => factors.filter(({ free }) => free.has(range.bound) === wanted));
  if (others.some(({ from, to }) => from.free.has(range.bound) || to.free.has(range.bound))) return undefined;
  const exponent = moving!.every(({ op }) => op === "exp")
    ? affineIn(sum(...moving!.map(({ args }) => args[0]!)), range.bound)
    : undefined;
  if (exponent?.slope.length === 0 && !infinitySign(range.from) && !infinitySign(range.to)) {
    return {
      ranges: others,
      factors: [...fixed!, exp(termOfMonomials(exponent.rest)), difference(range.to, range.from)],
    };
  }
  if (!isWhole(range) || !exponent?.slope.length || !exponent.slope.every(({ imaginary }) => imaginary))
    return undefined;
  const delay = termOfMonomials(exponent.slope.map((monomial) => ({ ...monomial, imaginary: false })));
  return {
    ranges: others,
    factors: [...fixed!, number(2), constant("pi"), exp(termOfMonomials(exponent.rest)), makeDelta(delay)],
  };
}

function simplified(piece: Piece): Piece {
  for (const rule of [sifted, transformed]) {
    for (const range of piece.ranges.toReversed()) {
      const next = rule(piece, range);
      if (next) return simplified(next);
    }
  }
  return piece;
}

function testFunction(x: Term, name: string): Term {
  return exp(negate(power(difference(x, variableTerm(centreOf(name))), 2)));
}

const centresOfCheck = perCheck(() => new Map<string, Variable>());

function centreOf(name: string, kind: "real" | "complex" = "real"): Variable {
  const label = `${kind === "real" ? "k" : "z"}_{${name}}`;
  const centres = centresOfCheck();
  return centres.get(label) ?? centres.set(label, newVariable(label, kind)).get(label)!;
}

function assembled({ ranges, factors }: Piece): Term {
  if (factors.filter(fieldOf).length > 1) throw problem("field-product");
  // What is linear in a field vanishes if it does for every classical field, and Gaussians span those.
  const classical = factors.map((factor) => {
    const { field, frequency, raising } = fieldOf(factor) ?? {};
    const value = field && product(variableTerm(centreOf(field.name, "complex")), testFunction(frequency!, field.name));
    return !value ? factor : raising ? adjoint(value) : value;
  });
  return ranges.reduceRight(
    (body, { bound, from, to }) => wrap({ op: "integral", bound }, body, from, to),
    product(...classical),
  );
}

export function withoutDistributions(sides: readonly [Term, Term]): {
  sides: readonly [Term, Term];
  notes: Convention[];
  /** The symbols that were integrated against a test function. */
  smeared: Variable[];
} {
  if (!partsOf(...sides).some(isDistribution)) return { sides, notes: [], smeared: [] };
  let expanded = sides.map((side) => expand(side).map(simplified));
  const notes: Convention[] = [];
  const smeared: Variable[] = [];
  for (;;) {
    const delta = expanded
      .flat()
      .flatMap(({ factors }) => factors)
      .find(({ op }) => op === "delta");
    if (!delta)
      return { sides: expanded.map((pieces) => sum(...pieces.map(assembled))) as [Term, Term], notes, smeared };
    const x = [...delta.free].find(
      (variable) => variable.kind === "real" && !variable.bound && affineIn(delta.args[0]!, variable)?.slope.length,
    );
    if (!x || notes.length > 3) throw problem("delta-left-over");
    // A limit or a derivative may itself be a distribution in x, which its value at each point does not show.
    const parts = partsOf(...expanded.flat().flatMap(({ factors }) => factors));
    if (parts.some(({ op, free }) => (op === "limit" || op === "derivative") && free.has(x)))
      throw problem("distribution-as-limit");
    const bound = boundVariable();
    const range = { bound, from: negate(constant("infinity")), to: constant("infinity") };
    const integrated = (piece: Piece): Piece => {
      const { ranges, factors } = replaced(piece, new Map([[x, variableTerm(bound)]]));
      return simplified({
        ranges: [range, ...ranges],
        factors: [testFunction(variableTerm(bound), x.name), ...factors],
      });
    };
    expanded = expanded.map((pieces) => pieces.map(integrated));
    smeared.push(x);
    notes.push({ code: "test-function" });
  }
}
