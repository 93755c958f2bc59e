// Continuum modes and delta functions. They are distributions, which no matrix stands for, so they are taken out before
// the judges see a claim: fields by their commutator or their moments, and each δ by sifting. A δ that is left over is
// integrated against a Gaussian test function with a free centre, and those span all test functions.
import { problem } from "../problem.js";
import { perCheck } from "../state.js";
import {
  adjoint,
  bracket,
  constant,
  difference,
  exp,
  infinitySign,
  makeDelta,
  modulus,
  negate,
  number,
  power,
  product,
  quotient,
  sign,
  sum,
  variableTerm,
  wrap,
} from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import type { Term } from "../terms/term.js";
import { memoised, partsOf, polynomialDegree, substitute } from "../terms/traverse.js";
import { boundVariable, isRealScalar, newVariable, type Variable } from "../terms/variable.js";
import { affineIn, termOfMonomials } from "./affine.js";
import { upFrom } from "./indices.js";
import type { Convention } from "./remarks.js";
import { timeToLatex } from "./settle.js";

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

const [MOST_PIECES, MOST_FIELDS] = [500, 4];

function isDistribution({ op }: Term): boolean {
  return op === "field" || op === "delta";
}

interface Field {
  readonly field: Variable;
  readonly frequency: Term;
  readonly raising: boolean;
  /** The number, squeezing, amplitude and centre of its state. */
  readonly moments: readonly Term[];
}

function fieldOf(factor: Term): Field | undefined {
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

/** [a, b] of two fields. */
function fieldCommutator(a: Field, b: Field): Term {
  if (a.field !== b.field || a.raising === b.raising) return number(0);
  return product(number(a.raising ? -1 : 1), makeDelta(difference(a.frequency, b.frequency)));
}

/** The mean of a product of fields in their Gaussian states, by Wick's theorem. */
function meanOf([a, ...rest]: readonly Field[]): Term {
  if (!a) return number(1);
  const [N, M, beta, centre] = a.moments as [Term, Term, Term, Term];
  const noiseWith = (b: Field): Term => {
    if (a.field !== b.field) return number(0);
    if (a.raising !== b.raising)
      return product(sum(N, number(Number(b.raising))), makeDelta(difference(a.frequency, b.frequency)));
    return product(
      a.raising ? adjoint(M) : M,
      makeDelta(difference(product(number(2), centre), sum(a.frequency, b.frequency))),
    );
  };
  return sum(
    product(a.raising ? adjoint(beta) : beta, makeDelta(difference(a.frequency, centre)), meanOf(rest)),
    ...rest.map((b, at) => product(noiseWith(b), meanOf(rest.toSpliced(at, 1)))),
  );
}

/** [x₁…xₙ, y₁…yₘ] by Leibniz's rule, as a sum of products. */
function commutatorOf(left: readonly Term[], right: readonly Term[]): Term[] {
  const [xs, ys] = [left, right].map((own) => own.filter(({ shape }) => !isScalar(shape))) as [Term[], Term[]];
  const scalars = [...left, ...right].filter(({ shape }) => isScalar(shape));
  return xs.flatMap((x, j) =>
    ys.flatMap((y, k) => {
      const [a, b] = [fieldOf(x), fieldOf(y)];
      if (Boolean(a) !== Boolean(b)) return [];
      const inner = a && b ? fieldCommutator(a, b) : bracket(x, y, -1);
      return [product(...scalars, ...xs.slice(0, j), ...ys.slice(0, k), inner, ...ys.slice(k + 1), ...xs.slice(j + 1))];
    }),
  );
}

/** Moves each b† to the left of each b, by b b† = b†b + δ. */
function inNormalOrder(piece: Piece): Piece[] {
  const { ranges, factors } = piece;
  const places = [...factors.keys()].filter((at) => fieldOf(factors[at]!));
  const first = places.findIndex(
    (at, k) => k + 1 < places.length && !fieldOf(factors[at]!)!.raising && fieldOf(factors[places[k + 1]!]!)!.raising,
  );
  if (first < 0) return [piece];
  const [j, k] = [places[first]!, places[first + 1]!];
  const rest = factors.filter((_, at) => at !== j && at !== k);
  const contracted = expand(fieldCommutator(fieldOf(factors[j]!)!, fieldOf(factors[k]!)!));
  return [
    { ranges, factors: factors.with(j, factors[k]!).with(k, factors[j]!) },
    ...contracted.map((own) => ({ ranges, factors: [...own.factors, ...rest] })),
  ].flatMap(inNormalOrder);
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
    const count = term.op === "power" && term.exponent.denominator === 1n ? Number(term.exponent.numerator) : 0;
    if (count > 0 && count <= MOST_FIELDS) return Array<Piece[]>(count).fill(pieces(term.args[0]!)).reduce(multiplied);
    if (term.op === "integral")
      return pieces(term.args[0]!).map(({ ranges, factors }) => ({
        ranges: [{ bound: term.bound, from: term.args[1]!, to: term.args[2]! }, ...ranges],
        factors,
      }));
    if (term.op !== "contraction") throw problem("distribution-in-function");
    const [a, b] = term.args.map(pieces) as [Piece[], Piece[]?];
    const under = (ranges: readonly Range[], value: Term): Piece[] =>
      pieces(value).map((own) => ({ ...own, ranges: [...ranges, ...own.ranges] }));
    if (!b)
      return a.flatMap(({ ranges, factors }) => {
        const fields = factors.flatMap((factor) => fieldOf(factor) ?? []);
        if (fields.length > MOST_FIELDS) throw problem("fields-in-mean");
        return under(ranges, product(...factors.filter((factor) => !fieldOf(factor)), meanOf(fields)));
      });
    if (a.length * b.length > MOST_PIECES) throw problem("fields-too-many", { limit: MOST_PIECES });
    return a.flatMap((x) =>
      b
        .map(renamed)
        .flatMap((y) => commutatorOf(x.factors, y.factors).flatMap((own) => under([...x.ranges, ...y.ranges], own))),
    );
  })(root);
}

function isWhole({ from, to }: Range): boolean {
  return infinitySign(from) < 0 && infinitySign(to) > 0;
}

/** The zeros in x of the argument of a δ, each with the weight 1/|slope|. Undefined unless it is linear or quadratic. */
function zerosOf(argument: Term, x: Variable): { root: Term; weight: Term }[] | undefined {
  const { slope: [slope, other] = [], rest = [] } = affineIn(argument, x) ?? {};
  if (slope && !other && !slope.imaginary && slope.variables.length === 0) {
    const { numerator, denominator } = slope.coefficient;
    const root = termOfMonomials(affineIn(product(number(-denominator, numerator), termOfMonomials(rest)), x)!.rest);
    return [{ root, weight: number(denominator, numerator < 0n ? -numerator : numerator) }];
  }
  const degree = polynomialDegree(argument, (part) => part === variableTerm(x));
  const isReal = partsOf(argument).every(
    (part) => part.op !== "i" && (part.op !== "variable" || isRealScalar(part.variable)),
  );
  if (degree < 1 || degree > 2 || !isReal || (!slope && affineIn(argument, x))) return undefined;
  const [low, c, high] = [-1, 0, 1].map((value) => substitute(argument, new Map([[x, number(value)]]))) as [
    Term,
    Term,
    Term,
  ];
  const b = product(number(1, 2), difference(high, low));
  if (degree === 1) return [{ root: negate(quotient(c, b)), weight: power(modulus(b), -1) }];
  const twiceA = sum(high, low, product(number(-2), c));
  const discriminant = difference(power(b, 2), product(number(2), twiceA, c));
  const gap = power(modulus(discriminant), 1, 2);
  // Without real zeros there is nothing.
  const weight = quotient(sum(number(1), sign(discriminant)), product(number(2), gap));
  return [gap, negate(gap)].map((own) => ({ root: quotient(difference(own, b), twiceA), weight }));
}

/** 1 where a point lies in a range, ½ at its end, and 0 outside; the negative of that if the range runs backwards. */
function share(root: Term, { from, to }: Range, ranges: readonly Range[], notes: Convention[]): Term {
  const isInner = ranges.some((own) => root === variableTerm(own.bound) && own.from === from && own.to === to);
  const signOf = (high: Term, low: Term): Term => {
    const infinite = Math.sign(infinitySign(high) - infinitySign(low));
    if (infinitySign(high) || infinitySign(low)) return number(infinite);
    if (timeToLatex(difference(high, low)) !== "0") return sign(difference(high, low));
    notes.push({ code: "half-at-end" });
    return number(0);
  };
  return isInner ? signOf(to, from) : product(number(1, 2), sum(signOf(root, from), signOf(to, root)));
}

/** ∫ f(x) δ(g(x)) dx = Σ f(x₀)/|g′(x₀)| over the zeros x₀ in the range. */
function sifted({ ranges, factors }: Piece, range: Range, notes: Convention[]): Piece[] | undefined {
  const others = ranges.filter((own) => own !== range);
  const isEnd = ({ from, to }: Range): boolean => from.free.has(range.bound) || to.free.has(range.bound);
  if (ranges.slice(ranges.indexOf(range) + 1).some(isEnd) && !isWhole(range)) return undefined;
  for (const [at, factor] of factors.entries()) {
    const zeros = factor.op === "delta" ? zerosOf(factor.args[0]!, range.bound) : undefined;
    if (!zeros) continue;
    return zeros.map(({ root, weight }) => {
      const weighted = factors.with(at, product(weight, share(root, range, others, notes)));
      return replaced({ ranges: others, factors: weighted }, new Map([[range.bound, root]]));
    });
  }
  return undefined;
}

/** ∫ e^{ixτ} dx = 2π δ(τ) over the whole line; over a finite range, a constant integrates to its length. */
function transformed({ ranges, factors }: Piece, range: Range): Piece[] | undefined {
  const others = ranges.filter((own) => own !== range);
  const [moving, fixed] = [true, false].map((wanted) => factors.filter(({ free }) => free.has(range.bound) === wanted));
  if (others.some(({ from, to }) => from.free.has(range.bound) || to.free.has(range.bound))) return undefined;
  const exponent = moving!.every(({ op }) => op === "exp")
    ? affineIn(sum(...moving!.map(({ args }) => args[0]!)), range.bound)
    : undefined;
  if (exponent?.slope.length === 0 && !infinitySign(range.from) && !infinitySign(range.to)) {
    return [
      {
        ranges: others,
        factors: [...fixed!, exp(termOfMonomials(exponent.rest)), difference(range.to, range.from)],
      },
    ];
  }
  if (!isWhole(range) || !exponent?.slope.length || !exponent.slope.every(({ imaginary }) => imaginary))
    return undefined;
  const delay = termOfMonomials(exponent.slope.map((monomial) => ({ ...monomial, imaginary: false })));
  return [
    {
      ranges: others,
      factors: [...fixed!, number(2), constant("pi"), exp(termOfMonomials(exponent.rest)), makeDelta(delay)],
    },
  ];
}

function simplified(piece: Piece, notes: Convention[]): Piece[] {
  for (const rule of [sifted, transformed]) {
    for (const range of piece.ranges.toReversed()) {
      const next = rule(piece, range, notes);
      if (next) return next.flatMap((own) => simplified(own, notes));
    }
  }
  return [piece];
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

/** What is in normal order vanishes if it does for every classical field. In degree d, sums of d Gaussians show that. */
function assembled({ ranges, factors }: Piece, degree: number): Term {
  const classical = factors.map((factor) => {
    const { field, frequency, raising } = fieldOf(factor) ?? {};
    const names = upFrom(0, field ? degree : 0).map((k) => field!.name + "'".repeat(k));
    const value = sum(
      ...names.map((name) => product(variableTerm(centreOf(name, "complex")), testFunction(frequency!, name))),
    );
    return !field ? factor : raising ? adjoint(value) : value;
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
  const notes: Convention[] = [];
  let expanded = sides.map((side) =>
    expand(side)
      .flatMap(inNormalOrder)
      .flatMap((own) => simplified(own, notes)),
  );
  // A b and a b† are independent, so each sort counts by itself.
  const count = ({ factors }: Piece, raising: boolean): number =>
    factors.filter((own) => fieldOf(own)?.raising === raising).length;
  const degree = Math.max(1, ...expanded.flat().flatMap((piece) => [count(piece, true), count(piece, false)]));
  const smeared: Variable[] = [];
  for (;;) {
    const delta = expanded
      .flat()
      .flatMap(({ factors }) => factors)
      .find(({ op }) => op === "delta");
    if (!delta)
      return {
        sides: expanded.map((pieces) => sum(...pieces.map((own) => assembled(own, degree)))) as [Term, Term],
        notes,
        smeared,
      };
    const x = [...delta.free].find(
      (variable) => variable.kind === "real" && !variable.bound && zerosOf(delta.args[0]!, variable),
    );
    if (!x || smeared.length > 3) throw problem("delta-left-over");
    // A limit or a derivative may itself be a distribution in x, which its value at each point does not show.
    const parts = partsOf(...expanded.flat().flatMap(({ factors }) => factors));
    if (parts.some(({ op, free }) => (op === "limit" || op === "derivative") && free.has(x)))
      throw problem("distribution-as-limit");
    const bound = boundVariable();
    const range = { bound, from: negate(constant("infinity")), to: constant("infinity") };
    const integrated = (piece: Piece): Piece[] => {
      const { ranges, factors } = replaced(piece, new Map([[x, variableTerm(bound)]]));
      return simplified(
        {
          ranges: [range, ...ranges],
          factors: [testFunction(variableTerm(bound), x.name), ...factors],
        },
        notes,
      );
    };
    expanded = expanded.map((pieces) => pieces.flatMap(integrated));
    smeared.push(x);
    notes.push({ code: "test-function" });
  }
}
