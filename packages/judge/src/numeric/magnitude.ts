// How large the numbers are that a claim writes. Its sample points must reach as far.
import { isOscillator, memoised, partsOf, type Claim, type CoreTerm } from "@qderive/meaning/core";

/** The modulus of a term without symbols, roughly. */
function constantValue(): (term: CoreTerm) => number | undefined {
  return memoised<number | undefined, CoreTerm>((term, valueOf) => {
    if (term.op === "number") return Number(term.value.numerator) / Number(term.value.denominator);
    if (term.op === "pi") return Math.PI;
    const inner = term.args.map(valueOf);
    if (inner.length === 0 || !inner.every((own) => own !== undefined)) return undefined;
    if (term.op === "sum") return inner.reduce((a, b) => a + b);
    if (term.op === "product") return inner.reduce((a, b) => a * b);
    if (term.op === "exp") return Math.exp(inner[0]!);
    return term.op === "power"
      ? Math.abs(inner[0]!) ** (Number(term.exponent.numerator) / Number(term.exponent.denominator))
      : undefined;
  });
}

const MOST_DECADES = 400;

/** log₁₀ of the least and of the greatest constant, with 1 among them. */
export function decadesWritten({ left, right }: Claim): { least: number; greatest: number } {
  const valueOf = constantValue();
  const decades = partsOf(left, right).flatMap((part) => {
    const own = part.op === "number" ? [Number(part.value.denominator) ** -1] : [];
    // The constant factors of a product count together.
    const joint = part.op === "product" ? [part.args.reduce((total, arg) => total * (valueOf(arg) ?? 1), 1)] : [];
    const values = [valueOf(part) ?? 0, ...own, ...joint].filter((value) => value !== 0 && !Number.isNaN(value));
    return values.map((value) => Math.max(-MOST_DECADES, Math.min(MOST_DECADES, Math.log10(Math.abs(value)))));
  });
  return { least: Math.min(0, ...decades), greatest: Math.max(0, ...decades) };
}

/** The numbers that a claim writes, which are likely places for it to fail. */
export function numbersWritten({ left, right }: Claim): number[] {
  const values = partsOf(left, right).map(constantValue());
  return [
    ...new Set(values.flatMap((value) => (value && Math.abs(Math.log10(Math.abs(value))) < 9 ? [value, -value] : []))),
  ];
}

/** The level or the dimension up to which an inequality could hold by its numbers alone, as a†a ≤ 10 does. */
export function levelsWritten(claim: Claim): number {
  const { least, greatest } = decadesWritten(claim);
  const ratio = 10 ** (greatest - least);
  const parts = partsOf(claim.left, claim.right);
  const isMean = ({ op }: CoreTerm): boolean => op === "trace";
  // An entropy grows as the logarithm of the dimension, and one mean of a product can be far larger than another.
  if (parts.some((part) => part.op === "function" && part.name === "ln" && part.shape.rows.length > 0))
    return Math.ceil(Math.exp(ratio)) + 3;
  // A quadrature grows only as the root of the level.
  const degree = memoised<number, CoreTerm>((term, recurse) => {
    if (term.op === "variable" || term.op === "component") return Number(isOscillator(term.variable));
    const inner = term.args.map(recurse);
    return term.op === "product"
      ? inner.reduce((a, b) => a + b)
      : Math.max(0, ...inner) * (term.op === "power" ? 2 : 1);
  });
  if (Math.max(degree(claim.left), degree(claim.right)) === 1) return Math.ceil(ratio ** 2) + 3;
  const multipliesMeans = parts.some((part) => part.op === "product" && part.args.filter(isMean).length > 1);
  return (
    Math.ceil(
      multipliesMeans && claim.layout.variables.some(isOscillator)
        ? Math.max(ratio, 100 ** Math.max(greatest, -least))
        : ratio,
    ) + 3
  );
}

/** Whether a claim has waves whose frequencies may be in an irrational ratio. Their sum nears its extremes only far out. */
export function mayNeverRepeat({ left, right }: Claim): boolean {
  const waves = partsOf(left, right).filter(
    (part) => part.op === "exp" && part.free.size > 0 && partsOf(part).some(({ op }) => op === "i"),
  );
  const isIrrational = (part: CoreTerm): boolean =>
    part.free.size === 0 &&
    (part.op === "pi" ||
      part.op === "exp" ||
      (part.op === "power" && part.exponent.denominator > 1n) ||
      (part.op === "number" && part.value.denominator > 10n));
  // A sine or a cosine is two exponentials.
  return waves.length > 2 && waves.some((wave) => partsOf(wave).some(isIrrational));
}
