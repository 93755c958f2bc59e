// Operators as LaTeX, with dissipators and commutators wherever they shorten it.
import { joinFactors, joinSum, scalarFactor, scalarTerms, type Signed } from "../scalar/latex.js";
import type { Scalar } from "../scalar/scalar.js";
import { entriesOf } from "./array.js";
import { compact, type Pattern } from "./compact.js";
import { withLadders } from "./ladders.js";
import { lettersToLatex } from "./letter-latex.js";
import { compareLetters, type Letter } from "./letter.js";
import { lettersOn, MAIN, type Operator, type OperatorTerm, type Word } from "./operator.js";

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

export function operatorTerms(operator: Operator): Signed[] {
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
