import { incrementOf } from "../ito/increments.js";
import type { Process } from "../ito/process.js";
import type { Series } from "../ito/series.js";
import { entriesOf } from "../operator/array.js";
import { compareLetters, type Letter } from "../operator/letter.js";
import { lettersOn, MAIN, Operator, type OperatorTerm, type Word } from "../operator/operator.js";
import { Monomial, UNIT } from "../scalar/monomial.js";
import { Polynomial } from "../scalar/polynomial.js";
import type { Scalar } from "../scalar/scalar.js";
import { compact, type Pattern } from "./compact.js";
import { withLadders } from "./ladders.js";
import { lettersToLatex } from "./letters.js";
import { joinFactors, joinSum, raised, scalarFactor, scalarTerms, type Signed } from "./scalar.js";

function weighted(weight: Scalar, text: string): Signed[] {
  if (!text) return scalarTerms(weight);
  const factor = scalarFactor(weight);
  return [{ negative: factor.negative, text: joinFactors([factor.text, text]) }];
}

function patternToLatex({ kind, left, right }: Pattern): string {
  const [a, b] = [joinSum(plainTerms(left)), joinSum(plainTerms(right))];
  if (kind === "commutator") return `[${a}, ${b}]`;
  return kind === "anticommutator"
    ? `\\{${a}, ${b}\\}`
    : `\\mathcal{${kind === "dissipator" ? "D" : "H"}}[${a}]${b.startsWith("\\") ? "" : " "}${b}`;
}

function wordToLatex(word: Word, factors: readonly string[]): string {
  // Operators placed side by side with ⊗ keep their positions, and named factors need none.
  const shown = factors.some((factor) => factor.startsWith("#")) ? factors : word.map(([factor]) => factor);
  const text = shown.map((factor) => lettersToLatex(lettersOn(word, factor)) || "\\mathbb{1}").join(" \\otimes ");
  return word.length === 0 ? "" : text;
}

function plainTerms(operator: Operator): Signed[] {
  const factors = operator.factors.sort();
  const letters = ([word]: OperatorTerm): Letter[] => word.flatMap(([, own]) => own);

  return withLadders(operator)
    .list.sort((a, b) => compareLetters(letters(a), letters(b)))
    .flatMap(([word, weight]) => weighted(weight, wordToLatex(word, factors)));
}

const patternOrder = ["commutator", "dissipator", "anticommutator", "innovation"];

function operatorTerms(operator: Operator): Signed[] {
  const entries = entriesOf(operator);
  if (entries)
    return [
      {
        negative: false,
        text: `\\begin{pmatrix}${entries.map((row) => row.map(operatorToLatex).join(" & ")).join(" \\\\ ")}\\end{pmatrix}`,
      },
    ];
  const { factors } = operator;
  if (factors.length !== 1 || factors[0]!.startsWith("#")) return plainTerms(operator);
  const { patterns, rest } = compact(operator.moved(() => MAIN));
  const sorted = patterns.toSorted((a, b) => patternOrder.indexOf(a.kind) - patternOrder.indexOf(b.kind));
  const remainder = plainTerms(rest);
  const found = sorted.flatMap((pattern) => weighted(pattern.weight, patternToLatex(pattern)));
  return rest.local.every(([, letters]) => letters.length <= 1) ? [...remainder, ...found] : [...found, ...remainder];
}

export function operatorToLatex(operator: Operator): string {
  return joinSum(operatorTerms(operator));
}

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
