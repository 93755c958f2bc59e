// The matrices that earlier statements give, their entries and their eigenvalues.
import {
  adjoint,
  array,
  constant,
  determinant,
  difference,
  entry,
  isolated,
  isScalar,
  isSquare,
  isUnknown,
  isZero,
  negate,
  number,
  partsOf,
  product,
  quotient,
  rebuilt,
  rewrite,
  symbolOf,
  tabulate,
  unknownsIn,
  withAdjointsInside,
  withEntriesOut,
  withoutRates,
  withUnknownsAs,
  type Derivation,
  type Term,
  type TermOf,
} from "@qderive/meaning";
import { isAtom, noScript, toLatex } from "@qderive/syntax/internal";
import { unknownsWithin, type Fact } from "../facts.js";
import { hamiltoniansIn, levelKets } from "./hamiltonians.js";
import { nameOfUnknown, type Move, type Situation } from "./move.js";

interface Source extends Pick<Move, "premises" | "origins" | "kept"> {
  readonly matrix: (derivation: Derivation) => Term;
}

const LARGEST_MATRIX = 4;

/** ⟨j|H|k⟩, in the kets that the text lists, or else in the levels of the one system. */
function* hamiltonians({ said, facts, sheet }: Situation): Generator<Source> {
  const listed = said.mentions.flatMap((tree) => (tree.kind === "ket" ? (sheet.formula(toLatex(tree)) ?? []) : []));
  const alike = [...new Set(listed)].filter(
    (ket) => ket.op === "basis" && ket.labels.length === (listed.at(-1) as TermOf<"basis">).labels?.length,
  );
  for (const kets of [alike, levelKets(sheet), levelKets(sheet).reverse()])
    for (const old of kets.length > 1 && kets.length <= LARGEST_MATRIX
      ? hamiltoniansIn(facts, kets === alike ? 4 : 2)
      : []) {
      const matrix: Source["matrix"] = ({ apply }) =>
        tabulate(kets.length, kets.length, (j, k) => product(adjoint(kets[j]!), apply(old.equation.right), kets[k]!));
      yield { matrix, premises: [old] };
    }
}

/** The M of ẋ = Mx + …, for the last equations of motion. Where they hold x†, it follows x in the column. */
function* drifts({ facts }: Situation): Generator<Source> {
  const dynamics = facts.filter(({ subject }) => subject?.op === "rate" && !subject.noise && isSquare(subject.shape));
  const latest = new Map(dynamics.map((own) => [own.subject!.args[0]!, own]));
  const [last] = dynamics.at(-1)?.subject!.args ?? [];
  const reached = new Set(last && symbolOf(last)?.kind !== "state" ? [last] : []);
  for (const own of reached)
    for (const other of unknownsIn(latest.get(own)!.equation.right)) if (latest.has(other)) reached.add(other);
  const premises = dynamics.filter(
    (own) => reached.has(own.subject!.args[0]!) && latest.get(own.subject!.args[0]!) === own,
  );
  const all = partsOf(...premises.map(({ equation }) => withAdjointsInside(equation.right)));
  const isMixed = all.some(({ op, args }) => op === "adjoint" && reached.has(args[0]!));
  const rows = premises.flatMap(({ subject, equation: { right } }) => {
    const own = subject!.args[0]!;
    const hasPartner = isMixed && withAdjointsInside(adjoint(own)) !== own;
    return [{ own, right }, ...(hasPartner ? [{ own: adjoint(own), right: adjoint(right) }] : [])];
  });
  if (rows.length < 2 || rows.length > LARGEST_MATRIX) return;
  const matrix: Source["matrix"] = ({ apply }) =>
    tabulate(rows.length, rows.length, (j, k) => {
      const at = (size: number): Term =>
        rewrite(withAdjointsInside(rows[j]!.right), (part, recurse) => {
          if (rows.some(({ own }) => own === part)) return number(part === rows[k]!.own ? size : 0);
          return isUnknown(part) ? (isScalar(part.shape) ? part : number(0)) : rebuilt(part, part.args.map(recurse));
        });
      return apply(difference(at(1), at(0)));
    });
  yield { matrix, premises };
}

/** ẍ + μẋ + νx = 0 as a system for x and ẋ. */
function* oscillators({ facts, sheet: { motion } }: Situation): Generator<Source> {
  const secondOf = ({ equation }: Fact): Term | undefined =>
    unknownsIn(equation.left, equation.right).find(
      (own) => own.op === "rate" && own.args[0]!.op === "rate" && isScalar(own.shape),
    );
  const fact = facts.findLast(secondOf);
  if (!fact) return;
  const own = withoutRates(secondOf(fact)!);
  const column = [own, motion.rate(own), secondOf(fact)!];
  const gap = difference(fact.equation.left, fact.equation.right);
  const at = (k: number): Term =>
    withUnknownsAs(gap, (part) => (column.includes(part) ? number(Number(part === column[k])) : undefined));
  const [stiffness, slope, leading] = [0, 1, 2].map((k) => difference(at(k), at(-1))) as [Term, Term, Term];
  const rows = [[number(0), number(1)], [stiffness, slope].map((term) => negate(quotient(term, leading)))];
  yield { matrix: ({ apply }) => apply(array(rows)), premises: [fact] };
}

/** A solution goes as e^{λt}, as e^{−λt} or as e^{−iωt}. This is the eigenvalue of the drift, over the value that is named. */
function unitOfRate({ step, said }: Situation): Term {
  const letter = symbolOf(isolated(step)!.left)?.written?.letter ?? "";
  if (/^(\\[oO]mega|\\nu|E)$/.test(letter)) return negate(constant("i"));
  const decays = said.mentions.some((own) => own.kind === "power" && toLatex(own.exponent).startsWith("-"));
  return number(decays || /^\\([gG]amma|kappa)$/.test(letter) ? -1 : 1);
}

function* named({ sheet, said }: Situation): Generator<Source> {
  const earlier = sheet.matrices.filter(({ value, order }) => order < said.order && isSquare(value.shape));
  for (const { value, origin } of earlier.slice(-2).reverse())
    yield { matrix: ({ apply }) => apply(value), origins: [origin] };
}

/** det(λ − M). */
function characteristic(matrix: Term, value: Term): Term {
  const [size] = matrix.shape.array!;
  return withEntriesOut(
    determinant(tabulate(size, size, (j, k) => difference(j === k ? value : number(0), entry(matrix, j, k)))),
  );
}

/** The step writes out such a matrix. */
export function* matrices(situation: Situation): Generator<Move> {
  const { step, isCued } = situation;
  if (!step.right.shape.array || step.left !== number(0)) return;
  const move = ({ matrix, ...source }: Source, sign: number, isUncued: boolean): Move => ({
    ...source,
    name: "matrix",
    aim: ({ right }, derivation) => [
      { left: product(number(sign), matrix(derivation)), right: derivation.apply(right) },
    ],
    isUncued,
  });
  for (const source of hamiltonians(situation)) yield move(source, 1, !isCued("basis"));
  for (const source of drifts(situation)) yield* [move(source, 1, !isCued("drift")), move(source, -1, true)];
}

/** The right side is a root of the characteristic polynomial. */
export function* eigenvalues(situation: Situation): Generator<Move> {
  const { step, isCued } = situation;
  const isNamedSo = isAtom(nameOfUnknown(step.left)?.index ?? noScript, "+", "-");
  if (
    !(isCued("eigenvalues", "sentence") || isNamedSo) ||
    !isScalar(step.right.shape) ||
    unknownsIn(step.left).length > 2
  )
    return;
  const subject = isolated(step);
  if (!subject || subject.left.op === "rate") return;
  const sources = [named, drifts, oscillators, hamiltonians].flatMap((kind) => {
    const unit = kind === drifts || kind === oscillators ? unitOfRate(situation) : number(1);
    return [...kind(situation)].map((own) => ({ ...own, unit }));
  });
  for (const { matrix, unit, ...source } of sources) {
    const aim: Move["aim"] = (written, derivation) => {
      const [own, value] = [
        matrix(derivation),
        product(unit, derivation.apply(isolated(written)?.right ?? written.right)),
      ];
      return [{ left: characteristic(own, value), right: number(0) }];
    };
    yield { ...source, name: "eigenvalue", givesName: true, isIndirect: true, aim, isUncued: !isCued("eigenvalues") };
  }
}

/** The step is the characteristic equation of the last equations of motion, in a symbol that is new. */
export function* characteristicEquations(situation: Situation): Generator<Move> {
  const { step, facts } = situation;
  const known = unknownsWithin(...facts.flatMap(({ equation }) => [equation.left, equation.right]));
  const [root, other] = unknownsIn(step.left).filter((own) => !known.includes(own));
  if (!root || other || !isZero(step.right) || !isScalar(step.left.shape)) return;
  for (const { matrix, ...source } of [...drifts(situation), ...oscillators(situation)]) {
    const aim: Move["aim"] = ({ left }, derivation) => [
      { left: characteristic(matrix(derivation), root), right: derivation.apply(left) },
    ];
    yield { ...source, name: "eigenvalue", isIndirect: true, aim };
  }
}
