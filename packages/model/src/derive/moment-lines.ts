// The section of a derivation on the observed moments.
import {
  commonFactor,
  joinFactors,
  Polynomial,
  Scalar,
  UnsupportedError,
  type Signed,
} from "@qderive/symbolic/internal";
import { mean, minus, plus, times, total, weighted } from "./latex.js";
import { polynomialsOf, type Closure, type Moment, type MomentEquation, type Moments } from "./moments.js";
import type { Dynamics } from "./ports.js";
import { inert, type Sheet } from "./sheet.js";
import type { Exact } from "./exact.js";
import type { Symbols } from "./symbols.js";

/** The most equations that are printed and proved. */
const mostEquations = 200;

const byOrder = (a: Moment, b: Moment): number =>
  a.factors.length - b.factors.length || a.latex.localeCompare(b.latex, "en");

function printed(moments: Moments, polynomial: Scalar): Signed[] {
  const orderOf = (product: readonly Moment[]): number => product.reduce((sum, { factors }) => sum + factors.length, 0);
  return moments
    .terms(polynomial)
    .map(({ moments: product, coefficient }) => {
      const powers = [...new Set(product.toSorted(byOrder))].map((moment) => {
        const count = product.filter((own) => own === moment).length;
        return count > 1 ? `${moment.latex}^{${count}}` : moment.latex;
      });
      return { order: orderOf(product), count: product.length, text: joinFactors(powers), coefficient };
    })
    .sort((a, b) => a.order - b.order || a.count - b.count || a.text.localeCompare(b.text, "en"))
    .flatMap(({ coefficient, text }) => weighted(coefficient, text));
}

/** What all terms share, with a minus if they all have one. */
function sharedFactor(polynomial: Scalar, moments: Moments): Scalar {
  const coefficients = moments.terms(polynomial).map(({ coefficient }) => coefficient);
  if (coefficients.length === 0) return Scalar.one;
  const shared = Scalar.polynomial(Polynomial.term(...commonFactor(coefficients.map(({ numerator }) => numerator))));
  return printed(moments, polynomial.over(shared)).every(({ negative }) => negative) ? shared.negate() : shared;
}

function equationText(
  equation: MomentEquation,
  { currents, counters }: Dynamics,
  moments: Moments,
  cut: (own: Scalar) => Scalar,
): string {
  const { moment, drift, noise, jumps } = equation;
  const print = (own: Scalar): Signed[] => printed(moments, own);
  const factored = (own: Scalar, known = Scalar.one): Signed[] => {
    const shared = known.times(sharedFactor(own.over(known), moments));
    const rest = print(own.over(shared));
    return rest.length < 2 || shared.equals(Scalar.one)
      ? print(own)
      : weighted(shared, `\\left(${total(rest)}\\right)`);
  };
  if (currents.length + counters.length === 0) return `\\frac{d${moment.latex}}{dt} = ${total(print(cut(drift)))}`;
  const clicks = jumps.map((jump, at) => {
    const [after, rate] = [cut(jump.weighted), cut(jump.rate)];
    const strength = counters[at]!.size.power(2);
    const shared = strength.times(sharedFactor(rate.over(strength), moments));
    const ratio = plus(`\\frac{${total(print(after.over(shared)))}}{${total(print(rate.over(shared)))}}`);
    const surprise = total(plus(`dN${counters[at]!.index}`), times(factored(rate.negate(), strength), "dt"));
    return times([...(after.isZero ? [] : ratio), ...minus(moment.latex)], `\\left(${surprise}\\right)`);
  });
  const kicks = noise.map((own, at) => times(factored(cut(own)), `dw${currents[at]!.index}`));
  return `d${moment.latex} = ${total(times(print(cut(drift)), "dt"), ...kicks, ...clicks)}`;
}

function closureNote(closure: Closure, count: number, order: number | undefined): string {
  const these = count === 1 ? "This equation" : `These ${count} equations`;
  return {
    exact: `${these} close${count === 1 ? "s" : ""}.`,
    averaged:
      "The averaged equations close, but the hierarchy of their noise terms does not close. Cut it with `--order 2` or higher.",
    open: "The hierarchy of moments does not close, so only the observed ones are given. Cut it with `--order 2` or higher.",
    cut: `${these} hold exactly. The cumulant expansion of order ${order} sets every $\\epsilon$ to zero, and they then close.`,
  }[closure];
}

/** Returns how the hierarchy closes, if there is one. */
export function writeMoments(
  sheet: Sheet,
  symbols: Symbols,
  dynamics: Dynamics,
  moments: Moments,
  order?: number,
): Closure | undefined {
  sheet.section("Moments");
  const observed = symbols.model.observe.flatMap(([name, given]): { name: string; exact: Exact; value: Scalar }[] => {
    const exact = symbols.of(given);
    try {
      return [{ name: inert(name), exact, value: moments.mean(exact.operator) }];
    } catch (error) {
      if (!(error instanceof UnsupportedError)) throw error;
      sheet.note(`The observable ${inert(name)} has no equation: ${error.message}.`);
      return [];
    }
  });
  if (symbols.model.observe.length === 0)
    sheet.note("The model observes nothing; name some operators under `observe`.");
  if (observed.length === 0) return undefined;
  const values = observed.map(({ value }) => value);
  const { closure, equations } = moments.hierarchy(values, order === undefined ? {} : { order, most: mostEquations });
  const epsilon = symbols.names.added("\\epsilon");
  const higher = moments
    .in(...values, ...equations.flatMap(polynomialsOf))
    .filter(({ factors }) => factors.length > (order ?? Infinity))
    .sort(byOrder);
  const remainders = new Map(higher.map((moment, at) => [moment, moments.stand(`${epsilon}_{${at + 1}}`, moment)]));
  const cut = (own: Scalar): Scalar =>
    order === undefined ? own : moments.cut(own, order, (moment) => remainders.get(moment)!);
  for (const [moment, remainder] of remainders) {
    const expansion = printed(moments, moments.cut(Scalar.atom(moment.atom), order!).negate());
    sheet.define(
      "What the cut leaves out",
      `${total(printed(moments, remainder))} := ${total(plus(moment.latex), expansion)}`,
    );
  }
  const squeezed = (latex: string): string => latex.replace(/[{} ]/g, "");
  for (const { name, exact, value } of observed) {
    const [left, right] = [mean(exact.latex), total(printed(moments, cut(value)))];
    if (!exact.operator.asScalar && squeezed(left) !== squeezed(right))
      sheet.claim(`The observable ${name}`, `${left} = ${right}`);
  }
  for (const equation of equations) {
    const named = observed.find(({ value }) => value.equals(Scalar.atom(equation.moment.atom)));
    sheet.claim(
      named ? `Motion of ${named.name}` : "Motion of a further moment",
      equationText(equation, dynamics, moments, cut),
    );
  }
  if (equations.length > 0) sheet.note(closureNote(closure, equations.length, order));
  if (moments.in(...equations.flatMap(polynomialsOf)).some((moment) => moments.representative(moment) !== moment))
    sheet.note("The conjugate of a moment obeys the conjugate equation.");
  if (symbols.systems.some(({ kind }) => kind === "spin")) sheet.note("The equations hold for a spin of any size.");
  return closure;
}
