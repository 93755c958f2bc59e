// The steady state, the working point, and the fluctuations around it.
import {
  derivativeAlong,
  isScalar,
  isSquare,
  lettersOfMean,
  mapEquation,
  number,
  product,
  symbolOf,
  unknownsIn,
  variableTerm,
  withoutRates,
  withUnknownsAs,
  type Term,
} from "@qderive/meaning";
import { isAtom, nameToLatex, noScript, withoutAccent, type Name } from "@qderive/syntax/internal";
import { STEADY_MARKS } from "../cues.js";
import { isSolution, unknownsWithin, type Fact } from "../facts.js";
import { FLUCTUATION, isInput } from "../notation.js";
import { hasSource, nameOfUnknown, naming, plainly, type Move, type Situation } from "./move.js";
/** The x of x_ss, x̄, x(∞) or ⟨x⟩_ss. */
function movingOriginal(unknown: Term, { sheet }: Situation): Term | undefined {
  if (unknown.op === "mean")
    return STEADY_MARKS.includes(unknown.label) ? sheet.motion.mean(unknown.args[0]!) : undefined;
  if (unknown.op === "applied") return unknown.args[1]?.op === "infinity" ? unknown.args[0] : undefined;
  const name = nameOfUnknown(unknown);
  if (!name) return undefined;
  const isMark = (text: string): boolean => STEADY_MARKS.includes(text);
  const { atoms } = name.index;
  const comma = atoms.lastIndexOf(",");
  const plain = [
    isMark(name.label.text) && { ...name, label: noScript },
    (isMark(name.index.text) || isAtom(name.index, "0")) && { ...name, index: noScript },
    comma > 0 &&
      isMark(atoms.slice(comma + 1).join("")) && {
        ...name,
        index: { ...name.index, atoms: atoms.slice(0, comma), text: atoms.slice(0, comma).join("") },
      },
    name.accents[0] === "bar" && withoutAccent(name, "bar"),
  ].find((own) => own !== false);
  const original = plain && sheet.scope.facts.declared.find((own) => nameToLatex(own.name) === nameToLatex(plain));
  const term = original && variableTerm(original.variable);
  return term && sheet.motion.moves(term) && isScalar(term.shape) === isScalar(unknown.shape) ? term : undefined;
}

function inputsOf({ sheet }: Situation): Term[] {
  return sheet.scope.facts.declared.filter(({ name }) => isInput(name)).map(({ variable }) => variableTerm(variable));
}

/** a = α + δa. */
function splitsIn(facts: readonly Fact[]): Fact[] {
  return facts.filter(
    ({ subject, equation: { right } }) =>
      subject?.op === "variable" &&
      right.op === "sum" &&
      right.args.some((own) => isFluctuation(own, subject, right.args)),
  );
}

function isSteadyName(name: Name | undefined, whole: Term): boolean {
  const isMarked = name && (name.accents[0] === "bar" || [...STEADY_MARKS, "0"].includes(name.index.text));
  return Boolean(isMarked) && name!.letter === nameOfUnknown(whole)?.letter;
}

function isFluctuation(own: Term, whole: Term, parts: readonly Term[]): boolean {
  if (own.op !== "variable") return false;
  const isNamedSo = nameOfUnknown(own)?.letter === FLUCTUATION + nameOfUnknown(whole)?.letter;
  const isAroundMean =
    isScalar(own.shape) &&
    Boolean(own.variable.inferred?.moving) &&
    parts.some((other) => isSteadyName(nameOfUnknown(other), whole));
  return (
    isNamedSo ||
    isAroundMean ||
    (symbolOf(whole)?.kind === "boson" && !isScalar(own.shape) && !isInput(own.variable.written!))
  );
}

function fluctuationsIn(facts: readonly Fact[]): Term[] {
  return splitsIn(facts).flatMap(({ subject, equation }) =>
    equation.right.args.filter((own) => isFluctuation(own, subject!, equation.right.args)),
  );
}

/** If the step gives x a value under one name, any other name of that look is another quantity. */
function withOneNameEach(pairs: readonly (readonly [Term, Term])[], left: Term): (readonly [Term, Term])[] {
  const [, meant] = pairs.find(([name]) => name === left) ?? [];
  return pairs.filter(([name, original]) => name === left || original !== meant);
}

export function* steadyStates(situation: Situation): Generator<Move> {
  const { step, facts, sheet, isCued } = situation;
  const written = unknownsWithin(step.left, step.right);
  const known = unknownsWithin(
    ...[step, ...facts.map(({ equation }) => equation)].flatMap(({ left, right }) => [left, right]),
  );
  const isNamed = (own: Term): boolean => nameOfUnknown(own)?.index.text !== "0" || own === step.left;
  const aliases = known
    .filter(isNamed)
    .flatMap((own) => [movingOriginal(own, situation) ?? []].flat().map((original) => [own, original] as const));
  const isUncued = !isCued("steady") && !aliases.some(([own]) => written.includes(own));
  const isStill = !written.some(({ op }) => op === "rate") && !step.right.free.has(sheet.motion.now);
  const hasRate = (own: Term): boolean => facts.some(({ subject }) => subject === sheet.motion.rate(own));
  if (isUncued && !(isStill && unknownsIn(step.left).some((own) => sheet.motion.moves(own) && hasRate(own)))) return;
  const moving = written.filter(({ op }) => op === "rate").map(withoutRates);
  const move = (more: readonly (readonly [Term, Term])[]): Move => ({
    name: "steady-state",
    aim: plainly,
    begin: (trail) => naming(trail, withOneNameEach([...more, ...aliases], step.left)),
    rest: { moving, wanted: [] },
    givesName: more.length > 0 || aliases.some(([own]) => own === step.left),
    excludes: (fact) => isSolution(fact, sheet.motion) && isSquare(fact.subject!.shape),
    isUncued,
  });
  const letter = nameOfUnknown(step.left)?.letter;
  const isFresh =
    letter &&
    !hasSource(step.left, facts) &&
    !aliases.some(([own]) => own === step.left) &&
    !sheet.motion.moves(step.left);
  const namesakes = isFresh
    ? known.filter(
        (own) =>
          own !== step.left &&
          hasSource(own, facts) &&
          isScalar(own.shape) &&
          sheet.motion.moves(own) &&
          symbolOf(own.op === "mean" ? own.args[0]! : own)?.written?.letter === letter,
      )
    : [];
  yield move([]);
  for (const own of namesakes.slice(0, 2)) yield move([[step.left, own]]);
  const splits = splitsIn(facts);
  const isOfMeans =
    written.some(({ op }) => op === "mean") ||
    facts.some(
      ({ subject, equation }) =>
        written.includes(subject!) && equation.right.op === "mean" && lettersOfMean(equation.right).length > 1,
    );
  if (splits.length === 0 || isUncued || isOfMeans) return;
  const vanishing = [...fluctuationsIn(facts), ...inputsOf(situation)].map((own) => [own, number(0)] as const);
  const amplitudes = splits
    .flatMap(({ equation }) => unknownsIn(equation.right))
    .filter((own) => written.includes(own));
  yield {
    name: "mean-field",
    aim: plainly,
    begin: (trail) =>
      naming(trail, [...splits.map(({ equation }) => [equation.left, equation.right] as const), ...vanishing], false),
    premises: splits,
    rest: { moving: [], wanted: amplitudes.filter((own) => unknownsWithin(step.left).includes(own)) },
  };
}

export function* linearisations(situation: Situation): Generator<Move> {
  const small = [...fluctuationsIn(situation.facts), ...inputsOf(situation)];
  if (!small.some((own) => unknownsWithin(situation.step.left).includes(own))) return;
  const firstOrder = (side: Term): Term =>
    derivativeAlong((h) =>
      withUnknownsAs(side, (own) => (small.includes(withoutRates(own)) ? product(h, own) : undefined)),
    );
  yield {
    name: "linearisation",
    aim: (step, { apply }) => [mapEquation(step, (side) => firstOrder(apply(side)))],
    kept: small,
  };
}
