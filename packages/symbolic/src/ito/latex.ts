// Series and processes as LaTeX, gathered by their increments.
import { operatorTerms, operatorToLatex } from "../operator/latex.js";
import { Operator } from "../operator/operator.js";
import { joinSum, raised, scalarFactor, type Signed } from "../scalar/latex.js";
import { Monomial, UNIT } from "../scalar/monomial.js";
import { Polynomial } from "../scalar/polynomial.js";
import { incrementOf } from "./increments.js";
import type { Process } from "./process.js";
import type { Series } from "./series.js";

function timesIncrement(operator: Operator, increment: string): Signed[] {
  if (!increment || operator.isZero) return operatorTerms(operator);
  const terms = operator.asScalar ? [scalarFactor(operator.asScalar)] : operatorTerms(operator);
  const { negative, text } = terms.length === 1 ? terms[0]! : { negative: false, text: `(${joinSum(terms)})` };
  return [
    {
      negative,
      text: text
        ? `${text.includes("\\otimes") && !text.startsWith("(") ? `(${text})` : text}\\,${increment}`
        : increment,
    },
  ];
}

/** Splits a coefficient by its monomials in the normal variables behind the Wiener increments. */
function byIncrements(operator: Operator): [Monomial, Operator][] {
  const groups = new Map<string, [Monomial, Operator]>();
  for (const [word, weight] of operator.list) {
    for (const [monomial, coefficient] of weight.numerator.terms) {
      const noise = new Monomial(monomial.powers.filter(([atom]) => incrementOf(atom) !== undefined));
      const part = Operator.word(word, weight.withNumerator(Polynomial.term(monomial.over(noise), coefficient)));
      groups.set(noise.key, [noise, part.plus(groups.get(noise.key)?.[1] ?? Operator.zero)]);
    }
  }
  return [...groups.values()].sort(
    ([a], [b]) =>
      a.powers.length - b.powers.length || (a.powers[0]?.[0].key ?? "").localeCompare(b.powers[0]?.[0].key ?? ""),
  );
}

function stepPower(halves: number, step: string): string {
  if (halves === 0 || halves === 2) return halves ? step : "";
  return halves === 1 ? `\\sqrt{${step}}` : raised(step, halves % 2 ? `${halves}/2` : `${halves / 2}`);
}

function seriesTerms(series: Series, step: string, jump = ""): Signed[] {
  const parts = [...series.terms].flatMap(([power, value]) =>
    byIncrements(value).map(([{ powers }, coefficient]) => {
      const noise = powers.map(([atom, units]) =>
        units === UNIT ? incrementOf(atom)! : raised(incrementOf(atom)!, `${units / UNIT}`),
      );
      const halves = powers.reduce((left, [, units]) => left - units / UNIT, power);
      return {
        noisy: noise.length > 0,
        terms: timesIncrement(coefficient, [stepPower(halves, step), ...noise, jump].filter(Boolean).join("\\,")),
      };
    }),
  );
  return parts.sort((a, b) => Number(a.noisy) - Number(b.noisy)).flatMap(({ terms }) => terms);
}

/** `step` names ε²; it is empty where ε only counts the order of an ordinary small parameter. */
export function processToLatex({ quiet, jumps }: Process, step = "dt"): string {
  if (!step) return operatorToLatex(Operator.sum([...quiet.terms.values()]));
  const clicks = [...jumps].flatMap(([name, jump]) => seriesTerms(jump.minus(quiet), step, name));
  const remainder =
    quiet.order < Infinity ? [{ negative: false, text: `O(${stepPower(quiet.order, step) || "1"})` }] : [];
  return joinSum([...seriesTerms(quiet, step), ...clicks, ...remainder]);
}
