// Proves signs. Every answer is a set that certainly holds the sign; the full set means "not known".
import { UndefinedError, UnsupportedError } from "../errors.js";
import { isNonnegative, symbolAtom, type Atom } from "./atom.js";
import { context, type Bound } from "./context.js";
import { factorise } from "./factor.js";
import { Monomial, UNIT } from "./monomial.js";
import { Polynomial, type PolynomialTerm } from "./polynomial.js";
import { coefficientsIn, conjugate, isReal, substitute } from "./rewrite.js";
import { Scalar } from "./scalar.js";
import { COST } from "./work.js";

const [PLUS, MINUS, ZERO, REAL, COMPLEX] = [1, 2, 4, 7, 15];
type Signs = number;

const searchDepth = 7;
const searchSize = 400;

function multiply(a: Signs, b: Signs): Signs {
  if (a === ZERO || b === ZERO) return ZERO;
  if (a === COMPLEX || b === COMPLEX) return COMPLEX;
  return (
    ((a | b) & ZERO) |
    (a & b & (PLUS | MINUS) ? PLUS : 0) |
    ((a & PLUS && b & MINUS) || (a & MINUS && b & PLUS) ? MINUS : 0)
  );
}

function add(a: Signs, b: Signs): Signs {
  if (a === COMPLEX || b === COMPLEX) return COMPLEX;
  return multiply(a, b) & MINUS ? REAL : ((a | b) & (PLUS | MINUS)) | (a & b & ZERO);
}

function raise(signs: Signs, count: number): Signs {
  return count % 2 === 0 && signs !== COMPLEX ? (signs & ZERO) | (signs & ~ZERO ? PLUS : 0) : signs;
}

function isDefinite(signs: Signs): boolean {
  return (signs & (PLUS | MINUS)) !== (PLUS | MINUS);
}

function termSigns([monomial, { re, im }]: PolynomialTerm): Signs {
  context.spend(COST.term);
  let signs = im !== 0n ? COMPLEX : re > 0n ? PLUS : MINUS;
  const complex = new Monomial(monomial.powers.filter(([atom]) => atom.domain === "complex"));
  for (const [atom, units] of monomial.powers) {
    let own = atom.domain === "positive" ? PLUS : isNonnegative(atom) ? PLUS | ZERO : raise(REAL, units / UNIT);
    if (atom.domain === "complex") {
      if (atom.kind !== "symbol" && atom.kind !== "opaque") return COMPLEX;
      const [mirror, ...others] = conjugate(Scalar.atom(atom)).atoms;
      const exact = others.length === 0 && conjugate(Scalar.atom(atom)).equals(Scalar.atom(mirror!));
      if (!exact || complex.degreeIn(mirror!) !== units) return COMPLEX;
      if (mirror !== atom) own = PLUS | ZERO;
    }
    signs = multiply(signs, units < 0 ? own & ~ZERO : own);
  }
  return signs;
}

function termwise({ terms }: Polynomial): Signs {
  return terms.reduce((signs, term) => add(signs, termSigns(term)), ZERO);
}

type Strategy = (value: Scalar, bounds: readonly Bound[], depth: number) => Signs;

const byFactors: Strategy = ({ numerator }, bounds, depth) => {
  const { unit, factors } = factorise(numerator);
  const [monomial, coefficient] = unit.terms[0]!;
  const atoms = monomial.powers.map(
    ([atom, units]) =>
      [
        Polynomial.term(Monomial.of(atom, isNonnegative(atom) ? units : UNIT)),
        isNonnegative(atom) ? 1 : units / UNIT,
      ] as const,
  );
  const parts = [...factors, ...atoms];
  if (
    coefficient.im !== 0n ||
    (parts.length === 1 && parts[0]![1] === 1) ||
    parts.some(([, count]) => !Number.isInteger(count))
  )
    return COMPLEX;
  return parts.reduce(
    (signs, [base, count]) => multiply(signs, raise(signsOf(Scalar.polynomial(base), bounds, depth), count)),
    coefficient.re > 0n ? PLUS : MINUS,
  );
};

/** a + b√p: where a and b differ in sign, a² − b²p says which wins. */
const byRoots: Strategy = ({ numerator }, bounds, depth) => {
  const isHalf = (atom: Atom): boolean =>
    isNonnegative(atom) &&
    atom.kind !== "exp" &&
    [...numerator.collect(atom).keys()].some((units) => Math.abs(units % UNIT) === UNIT / 2);
  const root = numerator.atoms
    .filter(isHalf)
    .sort((x, y) => Number(y.kind === "root") - Number(x.kind === "root") || y.id - x.id)[0];
  if (!root) return COMPLEX;
  const [a, b] = [true, false].map((whole) =>
    Polynomial.sum(numerator.terms.filter(([monomial]) => (monomial.degreeIn(root) % UNIT === 0) === whole)),
  );
  const half = Monomial.of(root, UNIT / 2);
  const own = signsOf(Scalar.polynomial(a!), bounds, depth);
  const other = multiply(
    signsOf(Scalar.polynomial(b!.scale(Monomial.one.over(half))), bounds, depth),
    termwise(Polynomial.term(half)),
  );
  const together = add(own, other);
  if (isDefinite(together) || together === COMPLEX || (!isDefinite(own) && !isDefinite(other))) return together;
  const contest = signsOf(Scalar.polynomial(a!.times(a!).minus(b!.times(b!))), bounds, depth);
  if (isDefinite(own) && isDefinite(other)) return multiply(own & PLUS ? PLUS : MINUS, contest);
  return contest === PLUS ? own & ~ZERO : contest === MINUS ? other & ~ZERO : REAL;
};

/** A multiple of a bound, plus something of the same sign. */
const byMatching: Strategy = ({ numerator }, bounds) => {
  for (const { value, strict, text } of bounds) {
    if (value.denominator.length > 0) continue;
    for (const [monomial, coefficient] of value.numerator.terms) {
      context.spend(COST.visit * numerator.terms.length);
      const match = numerator.terms.find(([own]) => own.key === monomial.key);
      if (!match) continue;
      const ratio = Polynomial.term(Monomial.one, match[1].times(coefficient.inverse()));
      const signs = add(
        multiply(termwise(ratio), strict ? PLUS : PLUS | ZERO),
        termwise(numerator.minus(value.numerator.times(ratio))),
      );
      if (!isDefinite(signs)) continue;
      context.used.add(text);
      return signs;
    }
  }
  return COMPLEX;
};

/** Writes a bounded symbol through a free slack s: x > b becomes x = b + s, and 0 < x < b becomes x = b/(1 + s). */
const bySlack: Strategy = (value, bounds, depth) => {
  for (const bound of bounds) {
    const slack = Scalar.atom(symbolAtom(`slack ${depth}`, bound.strict ? "positive" : "nonnegative"));
    const options = bound.value.symbols.flatMap((symbol) => {
      const [constant, slope, ...higher] = (symbol.domain !== "complex" && coefficientsIn(bound.value, symbol)) || [];
      if (!constant || !slope || higher.length > 0 || !value.dependsOn(symbol)) return [];
      const direction = signsOf(slope, [], depth);
      if (direction !== PLUS && direction !== MINUS) return [];
      const edge = constant.over(slope).negate();
      const inward = direction === MINUS && symbol.domain === "positive";
      return [{ symbol, inward, by: inward ? edge.over(slack.plus(Scalar.one)) : edge.plus(slack.over(slope)) }];
    });
    for (const { symbol, by } of options.sort((x, y) => Number(x.inward) - Number(y.inward))) {
      const values = new Map([[symbol, by]]);
      const others = bounds
        .filter((other) => other !== bound)
        .map((other) => ({ ...other, value: substitute(other.value, values) }));
      const kept =
        isNonnegative(symbol) && !isDefinite(signsOf(by, [], depth))
          ? [{ value: by, strict: symbol.domain === "positive", text: bound.text }]
          : [];
      const signs = signsOf(substitute(value, values), [...others, ...kept], depth);
      if (!isDefinite(signs)) continue;
      context.used.add(bound.text);
      return signs;
    }
  }
  return COMPLEX;
};

/** A quadratic with no real root keeps the sign of its leading coefficient. */
const byDiscriminant: Strategy = ({ numerator }, bounds, depth) => {
  for (const atom of numerator.atoms.filter(
    (own) => own.kind !== "root" && (own.domain !== "complex" || isReal(Scalar.atom(own))),
  )) {
    const groups = [...numerator.collect(atom)].sort(([x], [y]) => x - y);
    if (
      groups.length !== 3 ||
      groups[0]![0] + groups[2]![0] !== 2 * groups[1]![0] ||
      (groups[0]![0] !== 0 && atom.domain !== "positive")
    )
      continue;
    const [c, b, a] = groups.map(([, coefficient]) => Scalar.polynomial(coefficient)) as [Scalar, Scalar, Scalar];
    const gap = signsOf(Scalar.product([Scalar.of(4), a, c]).minus(b.power(2)), bounds, depth);
    const ends = signsOf(a.plus(c), bounds, depth);
    if (!(gap & MINUS) && isDefinite(ends)) return ends | (gap & ZERO);
  }
  return COMPLEX;
};

function polynomialSigns(polynomial: Polynomial, bounds: readonly Bound[], depth: number): Signs {
  let best = termwise(polynomial);
  if (best === PLUS || best === MINUS || best === ZERO || depth >= searchDepth || polynomial.terms.length > searchSize)
    return best;
  return context.memo(
    `sign ${polynomial.key} ${depth} ${bounds.map(({ value, strict }) => value.key + strict).join()}`,
    () => {
      const value = Scalar.polynomial(polynomial);
      if (best === COMPLEX && !isReal(value)) return best;
      best &= REAL;
      for (const strategy of [byMatching, byFactors, byRoots, bySlack, byDiscriminant]) {
        const attempt = context.tracking(() => {
          try {
            return strategy(value, bounds, depth + 1);
          } catch (error) {
            if (error instanceof UnsupportedError || error instanceof UndefinedError) return COMPLEX;
            throw error;
          }
        });
        if (!isDefinite(attempt.value) || (best & attempt.value) === best) continue;
        for (const text of attempt.used) if (bounds.some((bound) => bound.text === text)) context.used.add(text);
        // Contradictory bounds could leave no sign at all.
        best = best & attempt.value || best;
        if (!(best & ZERO) || best === ZERO) break;
      }
      return best;
    },
  );
}

function signsOf(scalar: Scalar, bounds: readonly Bound[], depth: number): Signs {
  return scalar.denominator.reduce(
    (signs, [base, count]) => {
      const own = raise(polynomialSigns(base, bounds, depth), count);
      return multiply(signs, own === COMPLEX || own === ZERO ? COMPLEX : own & ~ZERO);
    },
    polynomialSigns(scalar.numerator, bounds, depth),
  );
}

/** Whether the sign is certainly among `allowed`. The bounds are recorded only where they were needed for a yes. */
function hasSigns(scalar: Scalar, ...allowed: Signs[]): boolean {
  return (context.bounds.length > 0 ? [[], context.bounds] : [[]]).some((bounds) => {
    const { value, used } = context.tracking(() => signsOf(scalar, bounds, 0));
    if (!allowed.some((signs) => (value & ~signs) === 0)) return false;
    for (const text of used) context.used.add(text);
    return true;
  });
}

export function isPositive(scalar: Scalar): boolean {
  return hasSigns(scalar, PLUS);
}

export function isAtLeastZero(scalar: Scalar): boolean {
  return hasSigns(scalar, PLUS | ZERO);
}

export function isAtMostZero(scalar: Scalar): boolean {
  return hasSigns(scalar, MINUS | ZERO);
}

export function isNonzero(scalar: Scalar): boolean {
  return scalar.asNumber?.isZero === false || hasSigns(scalar, PLUS, MINUS);
}

/** Whether the product over both signs of every square root is zero, as it must be if the polynomial is. */
function hasZeroNorm(polynomial: Polynomial): boolean {
  const root = polynomial.atoms.filter(({ kind }) => kind === "root").sort((a, b) => b.id - a.id)[0];
  if (!root || polynomial.terms.length > searchSize) return polynomial.isZero;
  const groups = polynomial.collect(root);
  const [a, b] = [
    groups.get(0) ?? Polynomial.zero,
    (groups.get(UNIT / 2) ?? Polynomial.zero).scale(Monomial.of(root, UNIT / 2)),
  ];
  if ([...groups.keys()].some((units) => units % (UNIT / 2) !== 0)) return false;
  return hasZeroNorm(a.isZero ? groups.get(UNIT / 2)! : a.times(a).minus(b.times(b)).reduced());
}

/** Also sees zeros that the normal form hides, such as √(3 + 2√2) − 1 − √2. */
export function vanishes(scalar: Scalar): boolean {
  if (scalar.isZero) return true;
  const radical = scalar.numerator.atoms.some((atom) => atom.kind === "root" && atom.base.terms.length > 1);
  return radical && hasZeroNorm(scalar.numerator) && hasSigns(Scalar.polynomial(scalar.numerator), ZERO);
}
