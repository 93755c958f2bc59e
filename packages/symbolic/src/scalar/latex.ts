// Scalars as LaTeX that the reader takes back.
import { adjoin, functionToLatex } from "@qderive/syntax/internal";
import type { Atom } from "./atom.js";
import { Coefficient, gcd, limbsOf, productCost } from "./coefficient.js";
import { context } from "./context.js";
import { fromUnits, Monomial, UNIT, type Power } from "./monomial.js";
import { Polynomial, type PolynomialTerm } from "./polynomial.js";
import { primitiveNames } from "./primitives.js";
import { Scalar } from "./scalar.js";
import { COST } from "./work.js";

/** A term of a sum, with its sign apart. An empty text is 1. */
export interface Signed {
  readonly negative: boolean;
  readonly text: string;
}

function joinTwo(a: string, b: string): string {
  context.spend(COST.term + COST.character * a.length);
  if (/^[\dd]/.test(b)) return `${a}${a && "\\,"}${b}`;
  return /[\w}]$/.test(a) && /^\w/.test(b) && !/^\d+$/.test(a) ? `${a} ${b}` : adjoin(a, b);
}

export function joinFactors(factors: readonly string[]): string {
  return factors.filter(Boolean).reduce(joinTwo, "");
}

export function joinSum(terms: readonly Signed[]): string {
  return (
    terms.map(({ negative, text }, at) => (negative ? (at ? " - " : "-") : at ? " + " : "") + (text || "1")).join("") ||
    "0"
  );
}

/** A sum as one factor, in brackets if it has several terms. It leads with a plus where it can. */
export function asFactor(terms: readonly Signed[]): Signed {
  if (terms.length === 1) return terms[0]!;
  const negative = terms.every((term) => term.negative);
  const flipped = terms.map((term) => ({ ...term, negative: term.negative !== negative }));
  const first = flipped.findIndex((term) => !term.negative);
  return { negative, text: `(${joinSum([flipped[first]!, ...flipped.toSpliced(first, 1)])})` };
}

/** Puts a superscript on something that may already have one. */
export function raised(base: string, script: string): string {
  const isCall = base.startsWith("\\sqrt") || primitiveNames.some((name) => base.startsWith(functionToLatex(name)));
  const needsBraces = (isCall || /[\^']/.test(base)) && !/(\)|\]|\\rangle)$/.test(base);
  return `${needsBraces ? `{${base}}` : base}^${/^(.|\\[a-z]+)$/.test(script) ? script : `{${script}}`}`;
}

function atomToLatex(atom: Atom): string {
  if (atom.kind === "symbol") return atom.conjugated ? raised(atom.name, "*") : atom.name;
  if (atom.kind === "opaque") return atom.latex();
  if (atom.kind === "root") return joinSum(polynomialTerms(atom.base));
  return `${atom.kind === "exp" ? "\\exp" : functionToLatex(atom.name)}(${scalarToLatex(atom.argument)})`;
}

function rank(atom: Atom, text: string): string {
  return `${atom.kind === "root" ? (atom.base.atoms.length ? 2 : 0) : atom.kind === "symbol" && !atom.name.endsWith(")") ? 1 : 3}${text.replace("\\", " ")}`;
}

/** Positive powers of atoms other than exponentials. Square roots of non-negative factors share one sign. */
function powersToLatex(powers: readonly Power[]): string[] {
  const printed = powers.map(([atom, units]) => {
    const text = atomToLatex(atom);
    context.spend(COST.print + COST.character * text.length);
    return { atom, units, text, rank: rank(atom, text) };
  });
  const sorted = printed.toSorted((a, b) => (a.rank < b.rank ? -1 : 1));
  const [whole, opaque, halves]: [string[], string[], string[]] = [[], [], []];
  let number = 1n;
  for (const { atom, units, text } of sorted) {
    const count = Math.floor(units / UNIT);
    const { re, denominator } = fromUnits(units - count * UNIT);
    const list = atom.kind === "symbol" ? whole : opaque;
    if (count > 0) list.push(count > 1 ? raised(text, `${count}`) : text);
    if (re === 0n) continue;
    if (denominator !== 2n) list.push(`(${text})^{${re}/${denominator}}`);
    else if (atom.domain === "complex") list.push(`\\sqrt{${text}}`);
    else if (/^\d+$/.test(text)) number *= BigInt(text);
    else halves.push(atom.kind === "root" && (atom.base.terms.length > 1 || text.startsWith("-")) ? `(${text})` : text);
  }
  if (number > 1n) halves.unshift(`${number}`);
  const radicand = halves.length === 1 ? halves[0]!.replace(/^\((.*)\)$/, "$1") : joinFactors(halves);
  return [...whole, ...(radicand ? [`\\sqrt{${radicand}}`] : []), ...opaque];
}

/** coefficient · monomial · above / below. */
function termToLatex(
  [{ powers }, { re, im, denominator }]: PolynomialTerm,
  above: string[] = [],
  below: string[] = [],
): Signed {
  context.spend(COST.print + productCost(Math.max(limbsOf(re), limbsOf(im), limbsOf(denominator))));
  const exponent = Scalar.sum(
    powers.flatMap(([atom, units]) =>
      atom.kind === "exp" ? [atom.argument.times(Scalar.number(fromUnits(units)))] : [],
    ),
  );
  const others = powers.filter(([atom]) => atom.kind !== "exp");
  const negative = re < 0n || (re === 0n && im < 0n);
  const [a, b] = negative ? [-re, -im] : [re, im];
  const times = (size: bigint): string => (size === 1n ? "" : `${size}`);
  const number =
    b === 0n ? times(a) : a === 0n ? `${times(b)}i` : `(${a} ${b < 0n ? "-" : "+"} ${times(b < 0n ? -b : b)}i)`;
  const top = joinFactors([number, ...powersToLatex(others.filter(([, units]) => units > 0)), ...above]);
  const lower = [
    times(denominator),
    ...powersToLatex(others.filter(([, units]) => units < 0).map(([atom, units]) => [atom, -units])),
    ...below,
  ].filter(Boolean);
  const bare = (text: string, alone: boolean): string => (alone ? text.slice(1, -1) : text);
  const fraction = lower.length
    ? `\\frac{${bare(top, above.length === 1 && top === above[0]) || "1"}}{${bare(joinFactors(lower), lower.length === 1 && lower[0] === below[0] && lower[0]!.endsWith(")"))}}`
    : top;
  return { negative, text: joinFactors([fraction, exponent.isZero ? "" : `e^{${scalarToLatex(exponent)}}`]) };
}

function polynomialTerms({ terms }: Polynomial): Signed[] {
  const order = (text: string): string => text.replace(/^\d+/, "").replaceAll("\\", " ");
  const printed = terms.map((term) => termToLatex(term)).sort((a, b) => (order(a.text) < order(b.text) ? -1 : 1));
  const first = Math.max(
    0,
    printed.findIndex(({ negative }) => !negative),
  );
  return printed.length ? [printed[first]!, ...printed.toSpliced(first, 1)] : [];
}

/** The factor common to all terms: a rational number, perhaps times i, and a monomial. */
export function commonFactor(polynomials: readonly Polynomial[]): PolynomialTerm {
  const terms = polynomials.flatMap((polynomial) => polynomial.terms);
  const top = terms.reduce((common, [, { re, im }]) => gcd(gcd(common, re), im), 0n);
  const bottom = terms.reduce((lcm, [, { denominator }]) => (lcm * denominator) / gcd(lcm, denominator), 1n);
  const lowest = terms.map(([monomial]) => monomial).reduce((a, b) => a.zip(b, Math.min));
  const shared = lowest.powers.filter(
    ([atom, units]) => atom.kind !== "exp" || terms.every(([monomial]) => monomial.degreeIn(atom) === units),
  );
  return [
    new Monomial(shared),
    terms.every(([, { re }]) => re === 0n) ? Coefficient.of(0n, top, bottom) : Coefficient.of(top, 0n, bottom),
  ];
}

/** A non-zero scalar as one factor of a product. */
export function scalarFactor({ numerator, denominator }: Scalar): Signed {
  const common = commonFactor([numerator]);
  const rest = numerator.scale(Monomial.one.over(common[0]), common[1].inverse());
  const above = rest.terms.length > 1 ? asFactor(polynomialTerms(rest)) : undefined;
  const below = denominator.map(([base, count]) => ({ ...asFactor(polynomialTerms(base)), count }));
  const term = termToLatex(
    above ? common : numerator.terms[0]!,
    above ? [above.text] : [],
    below.map(({ text, count }) => (count > 1 ? `${text}^{${count}}` : text)),
  );
  const flips =
    Number(term.negative) +
    Number(above?.negative ?? false) +
    below.filter(({ negative, count }) => negative && count % 2).length;
  return { negative: flips % 2 === 1, text: term.text };
}

/** A scalar as the terms of a sum. */
export function scalarTerms(scalar: Scalar): Signed[] {
  return scalar.denominator.length > 0 ? [scalarFactor(scalar)] : polynomialTerms(scalar.numerator);
}

export function scalarToLatex(scalar: Scalar): string {
  return joinSum(scalarTerms(scalar));
}
