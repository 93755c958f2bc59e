// Steps between numbers that are rounded: "κ = 2π × 2.1 MHz" and "n̄ ≈ 0.02" hold to the digits written.
import {
  childrenOf,
  hasLetter,
  isPlain,
  isScaled,
  symbolsIn,
  toLatex,
  treesIn,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import type { Alternative, Premise, Readings, Relation } from "../claim/claim.js";
import { prepare } from "../claim/prepare.js";
import type { Convention } from "../claim/remarks.js";
import { constantOfNature, dimensionOf, isBaseUnit, writesUnits } from "../elaborate/units.js";
import { Scope } from "../scope.js";
import { constant, difference, modulus, number, power, product, quotient, sum, variableTerm } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import type { Term } from "../terms/term.js";
import { partsOf, polynomialDegree, substitute } from "../terms/traverse.js";
import { step, type Variable } from "../terms/variable.js";
import type { Link } from "./links.js";

/** A step that fails, but by less than this share, may rest on rounded inputs. */
const ROUGHLY = [1, 20] as const;

/** The one number of a side that is a measurement. A factor 2π, a power of ten and an exponent are exact. */
function measuredNumber(side: Tree): TreeOf<"number"> | undefined {
  const parts = treesIn(side);
  const exact = new Set(
    parts.flatMap((part) => {
      if (part.kind === "power")
        return [...treesIn(part.exponent), ...(toLatex(part.base) === "10" ? [part.base] : [])];
      return part.kind === "product" ? part.factors.filter((_, at) => isPlain(part.factors[at + 1], "\\pi")) : [];
    }),
  );
  const [only, other] = parts.filter((part): part is TreeOf<"number"> => part.kind === "number" && !exact.has(part));
  const isSum = parts.some((part) => part.kind === "sum" && part.terms.length > 1);
  return other || isSum ? undefined : only;
}

/** Half a unit in the last digit, as a share of the number. The zeros at the end of a whole number may be no digits. */
function relativeTolerance({ digits }: TreeOf<"number">): Term | undefined {
  const significant = BigInt(digits.includes(".") ? digits.replace(".", "") : digits.replace(/0+$/, "") || "0");
  return significant > 0n ? number(1n, 2n * significant) : undefined;
}

/** The symbol to which a premise such as κ/2π = 2 MHz gives a value with units, and that value. */
function valueFrom({ left, relation, right }: Premise): readonly [Variable, Term] | undefined {
  const [symbol, other] = left.free;
  const isQuantity = right.free.size > 0 && [...right.free].every(isBaseUnit);
  const isMultiple =
    symbol &&
    !partsOf(left).some(({ op }) => op === "sum") &&
    polynomialDegree(left, (part) => part === variableTerm(symbol)) === 1;
  if (relation !== "=" || other || !isQuantity || !isMultiple) return undefined;
  return [symbol, quotient(right, substitute(left, new Map([[symbol, number(1)]])))];
}

function closeTo(left: Term, right: Term, share: Term, scope: Scope): Readings {
  return prepare(power(modulus(difference(quotient(left, right), number(1))), 2), "\\le", power(share, 2), scope);
}

/** A step with ° or % may give a symbol its value, be rounded, or count in degrees or percent on one side only. */
export function withScalesDoubted(
  readings: Readings,
  link: Link,
  [left, right]: readonly [Term, Term],
  scope: Scope,
): Readings {
  if (![link.left, link.right].flatMap(treesIn).some(isScaled)) return readings;
  if (left.free.size > 0 !== right.free.size > 0) return { ...readings, doubt: { code: "gives-value" } };
  if (!isScalar(left.shape) || !isScalar(right.shape) || [left, right].includes(number(0))) return readings;
  const written = measuredNumber(link.right);
  const loose = sum(number(...ROUGHLY), (written && relativeTolerance(written)) ?? number(0));
  const scales = [number(100), quotient(number(180), constant("pi"))].flatMap((own) => [own, power(own, -1)]);
  const scaled = [number(1), ...scales].map((factor) => () => closeTo(product(left, factor), right, loose, scope));
  const turned = [-2, 2].map(
    (halves) => () => prepare(sum(left, product(number(halves), constant("pi"))), "=", right, scope),
  );
  const others = [...scaled, ...turned].map((reading): Alternative => ({
    claims: () => reading().usual,
    doubt: { code: "holds-but-for-scale" },
  }));
  return { ...readings, others: [...(readings.others ?? []), ...others] };
}

/** The readings of such a step, or undefined for any other. */
export function measuredReadings(
  link: Link,
  [one, relation, other]: readonly [Term, Relation, Term],
  given: Scope,
): Readings | undefined {
  const stated = given.facts.premises.filter(
    (own) => [one, other].some(({ free }) => free.has(valueFrom(own)?.[0] ?? step)) && valueFrom(own),
  );
  const scope = given.withFacts({ premises: given.facts.premises.filter((own) => !valueFrom(own)) });
  const [left, right] = [one, other].map((side) => substitute(side, new Map(stated.map((own) => valueFrom(own)!)))) as [
    Term,
    Term,
  ];
  const free = [...new Set([...left.free, ...right.free])].filter(({ kind }) => kind !== "alias");
  const hasUnits = free.some(isBaseUnit);
  const isRounded = relation === "\\approx" || (relation === "=" && hasUnits);
  if (!isRounded || !isScalar(left.shape) || !isScalar(right.shape) || (!hasUnits && free.length > 0)) return undefined;
  const values = new Map(
    free.flatMap((own) => [constantOfNature(own) ?? []].flat().map((value) => [own, value] as const)),
  );
  const [a, b] = [substitute(left, values), substitute(right, values)];
  const written = measuredNumber(link.right.kind === "at" ? link.right.body : link.right);
  const isNumber = symbolsIn(link.right).every((part) => part.font === "upright" || hasLetter(part, "\\pi", "\\mu"));
  const tolerance = written && isNumber ? relativeTolerance(written) : undefined;
  const within = (share: Term, factor = number(1)): Readings => closeTo(product(a, factor), b, share, scope);
  const usual = tolerance ? within(tolerance) : hasUnits && relation === "=" ? prepare(a, "=", b, scope) : undefined;
  if (!usual) return undefined;
  const turn = product(number(2), constant("pi"));
  const loose = sum(number(...ROUGHLY), product(number(2), tolerance ?? number(0)));
  const others = [number(1), ...(hasUnits ? [turn, power(turn, -1)] : [])].map((factor): Alternative => ({
    claims: () => within(loose, factor).usual,
    doubt: { code: "holds-roughly" },
  }));
  // Where the dimensions do not match, h may be a height and c a capacitance.
  const hasLetterConstant = [link.left, link.right].flatMap(symbolsIn).some((own) => isPlain(own, "h", "c", "e"));
  const isMisread = hasLetterConstant && dimensionOf(a).some((own, at) => own !== dimensionOf(b)[at]);
  const isOpen = isMisread || free.some((own) => !isBaseUnit(own) && !values.has(own));
  const notes: Convention[] = [
    ...stated.map(({ text }) => ({ code: "with-value", premise: text }) as const),
    ...(tolerance ? [{ code: "to-digits" } as const] : []),
  ];
  return {
    ...usual,
    usual: usual.usual.map((claim) => ({ ...claim, conventions: [...claim.conventions, ...notes] })),
    others,
    doubt: isOpen ? { code: "gives-value" } : usual.doubt,
  };
}

/** κ/2π = 2 MHz as κ = 2π × 2 MHz, which can define κ. */
export function solvedForFrequency(link: Link): Link {
  const { left, right } = link;
  const divides = left.kind === "fraction" || (left.kind === "binary" && left.connective === "/");
  const [name, divisor] = divides ? childrenOf(left) : [];
  if (name?.kind !== "symbol" || !/^\(?2\\pi\)?$/.test(toLatex(divisor!)) || !writesUnits([right])) return link;
  return {
    ...link,
    left: name,
    right: { kind: "binary", connective: "\\times", left: divisor!, right, span: right.span },
  };
}
