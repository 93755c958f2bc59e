// The ways in which a step can follow. Each turns the step into the identities that must hold.
import {
  adjoint,
  bracket,
  callUnknown,
  constant,
  derivativeAlong,
  determinant,
  difference,
  entry,
  exp,
  ifMeaningful,
  isScalar,
  isUnknown,
  mapEquation,
  negate,
  newVariable,
  number,
  partsOf,
  polynomialDegree,
  power,
  product,
  substitute,
  sum,
  symbolOf,
  tabulate,
  unknownsIn,
  variableTerm,
  withoutRates,
  withRotatingTermsOnly,
  withUnknownsAs,
  type Derivation,
  type Equation,
  type Origin,
  type Term,
  type Variable,
} from "@qderive/meaning";
import { isAtom, nameToLatex, noScript, withoutAccent, type MoveName, type Name } from "@qderive/syntax/internal";
import { says, STEADY_MARKS, type Cue } from "./cues.js";
import type { Policy, Trail } from "./elimination.js";
import { unknownsWithin, type Fact, type Said } from "./facts.js";
import { isHamiltonian } from "./laws.js";
import { FLUCTUATION, isInput } from "./notation.js";
import type { Worksheet } from "./worksheet.js";

export interface Move {
  readonly name: MoveName;
  /** The identities that a step comes to, once the derivation has been applied to it. */
  readonly aim: (step: Equation, derivation: Derivation) => Equation[];
  /** Rules that hold from the start. */
  readonly begin?: (trail: Trail) => Trail | undefined;
  /** What it takes besides the facts of its trail. */
  readonly premises?: readonly Fact[];
  readonly origins?: readonly Origin[];
  /** Set where it gives a value to a left side that is new. */
  readonly givesName?: boolean;
  /** An equation that is solved first, for any number that is linear in it. */
  readonly pivot?: Equation;
  readonly kept?: readonly Term[];
  readonly rest?: Policy["rest"];
  /** Facts that it cannot use. */
  readonly excludes?: (fact: Fact) => boolean;
  /** For a series: the symbol that is small, or large. */
  readonly small?: { readonly variable: Variable; readonly isLarge: boolean };
}

/** A step, with all that stands before it. */
export interface Situation {
  readonly step: Equation;
  readonly said: Said;
  readonly facts: readonly Fact[];
  readonly sheet: Worksheet;
  readonly isCued: (cue: Cue, within?: "sentence" | "passage") => boolean;
}

const plainly: Move["aim"] = (step, { apply }) => [mapEquation(step, apply)];

export const SUBSTITUTION: Move = { name: "substitution", aim: plainly };

function naming(trail: Trail, pairs: readonly (readonly [Term, Term])[], isAlias = true): Trail {
  const rule = (before: Derivation, [unknown, value]: readonly [Term, Term]): Derivation =>
    before.apply(unknown) === unknown ? before.with(unknown, { value: before.apply(value) }, isAlias) : before;
  return { ...trail, derivation: pairs.reduce(rule, trail.derivation) };
}

function nameOfUnknown(unknown: Term): Name | undefined {
  return unknown.op === "variable" ? unknown.variable.written : undefined;
}

/** The x of x_ss, x̄, x(∞) or ⟨x⟩_ss. */
function movingOriginal(unknown: Term, { sheet }: Situation): Term | undefined {
  if (unknown.op === "mean")
    return STEADY_MARKS.includes(unknown.label)
      ? sheet.formula("\\langle A\\rangle", { A: unknown.args[0]! })
      : undefined;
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

function hasSource(unknown: Term, facts: readonly Fact[]): boolean {
  return facts.some(({ subject }) => subject && withoutRates(subject) === unknown);
}

function inputsOf({ sheet }: Situation): Term[] {
  return sheet.scope.facts.declared.filter(({ name }) => isInput(name)).map(({ variable }) => variableTerm(variable));
}

/** a = α + δa. */
function splitsIn(facts: readonly Fact[]): Fact[] {
  return facts.filter(
    ({ subject, equation: { right } }) =>
      subject?.op === "variable" && right.op === "sum" && right.args.some((own) => isFluctuation(own, subject)),
  );
}

function isFluctuation(own: Term, whole: Term): boolean {
  if (own.op !== "variable") return false;
  const isNamedSo = nameOfUnknown(own)?.letter === FLUCTUATION + nameOfUnknown(whole)?.letter;
  return isNamedSo || (symbolOf(whole)?.kind === "boson" && !isScalar(own.shape) && !isInput(own.variable.written!));
}

function fluctuationsIn(facts: readonly Fact[]): Term[] {
  return splitsIn(facts).flatMap(({ subject, equation }) =>
    equation.right.args.filter((own) => isFluctuation(own, subject!)),
  );
}

function* steadyStates(situation: Situation): Generator<Move> {
  const { step, facts, sheet, isCued } = situation;
  const written = unknownsWithin(step.left, step.right);
  const known = unknownsWithin(
    ...[step, ...facts.map(({ equation }) => equation)].flatMap(({ left, right }) => [left, right]),
  );
  const isNamed = (own: Term): boolean => nameOfUnknown(own)?.index.text !== "0" || own === step.left;
  const aliases = known
    .filter(isNamed)
    .flatMap((own) => [movingOriginal(own, situation) ?? []].flat().map((original) => [own, original] as const));
  if (!isCued("steady") && !aliases.some(([own]) => written.includes(own))) return;
  const isSolution = ({ subject, equation }: Fact): boolean =>
    subject !== undefined &&
    subject.op !== "rate" &&
    isScalar(subject.shape) &&
    equation.right.free.has(sheet.motion.now);
  const moving = written.filter(({ op }) => op === "rate").map(withoutRates);
  const move = (more: readonly (readonly [Term, Term])[]): Move => ({
    name: "steady-state",
    aim: plainly,
    begin: (trail) => naming(trail, [...more, ...aliases]),
    rest: { moving, wanted: [] },
    givesName: more.length > 0 || aliases.some(([own]) => own === step.left),
    excludes: isSolution,
  });
  const letter = nameOfUnknown(step.left)?.letter;
  const isNewName =
    letter &&
    !hasSource(step.left, facts) &&
    !aliases.some(([own]) => own === step.left) &&
    !sheet.motion.moves(step.left);
  const namesakes = isNewName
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
  if (splits.length === 0) return;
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

function* linearisations(situation: Situation): Generator<Move> {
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

/** x(t) = f(t) obeys the equation of motion of x, and starts at x(0). */
function* solutions({ step, facts, sheet }: Situation): Generator<Move> {
  const { motion } = sheet;
  const unknown = step.left;
  if (!isUnknown(unknown) || unknown.op === "rate" || !motion.moves(unknown) || !step.right.free.has(motion.now))
    return;
  const start = callUnknown("applied", unknown, [number(0)], motion.now);
  const rates = [motion.rate(unknown), motion.rate(motion.rate(unknown))];
  const dynamics = facts.filter(({ subject }) => subject && rates.includes(subject)).toReversed();
  const isStated = facts.some(({ subject }) => subject === start) || unknownsWithin(step.right).includes(start);
  const named = unknownsIn(step.right).filter(
    (own) => nameOfUnknown(own)?.index.text === "0" && !hasSource(own, facts),
  );
  for (const fact of dynamics.slice(0, 2))
    for (const value of isStated ? [start] : [...named.slice(0, 2), number(0), number(1)]) {
      const aim: Move["aim"] = ({ right }, derivation) => {
        const solution = derivation.apply(right);
        const { apply } = derivation.with(unknown, { value: solution });
        return [
          mapEquation(fact.equation, apply),
          { left: motion.at(solution, number(0)), right: derivation.apply(value) },
        ];
      };
      const guess: Fact = { law: "initial-value", equation: { left: start, right: value }, order: 0 };
      yield { name: "solution", aim, premises: isStated ? [fact] : [fact, guess], kept: [unknown, ...rates] };
    }
}

/** How many of the last facts a step may be a root or a multiple of. */
const NEAR_RELATIONS = 8;

/** Relations that are not linear in their unknowns: the step is a multiple of one, or gives a root of one. */
function* relations({ step, facts, sheet, isCued }: Situation): Generator<Move> {
  const { left } = step;
  const isAtRest = isCued("steady") || facts.slice(-3).some(({ said }) => says(said!.passage, "steady"));
  const written = unknownsIn(left, step.right);
  if (!isScalar(left.shape) || written.some(({ op }) => op === "rate")) return;
  for (const fact of facts.slice(-NEAR_RELATIONS).toReversed()) {
    const isRate = fact.subject?.op === "rate";
    if (isRate ? !isAtRest || (fact.subject as Term & { op: "rate" }).noise : fact.subject === left) continue;
    const equation = isRate ? mapEquation(fact.equation, (side) => sheet.motion.atRest(side)) : fact.equation;
    const held = unknownsIn(equation.left, equation.right);
    if (!isScalar(equation.right.shape) || held.some(({ op }) => op === "rate")) continue;
    if (!isUnknown(left)) {
      if ((isRate || !fact.subject) && held.filter((own) => written.includes(own)).length > 1)
        yield {
          name: isRate ? "steady-state" : "substitution",
          aim: plainly,
          pivot: equation,
          premises: [fact],
          excludes: (own) => own === fact,
        };
    } else if (
      held.includes(left) &&
      polynomialDegree(difference(equation.left, equation.right), (part) => part === left) > 1 &&
      (isRate || !fact.subject)
    ) {
      const aim: Move["aim"] = ({ right }, derivation) => [
        mapEquation(equation, derivation.with(left, { value: derivation.apply(right) }).apply),
      ];
      yield { name: "root", aim, premises: [fact], kept: [left], excludes: (own) => own === fact };
    }
  }
}

function hamiltoniansIn(facts: readonly Fact[], count: number): Fact[] {
  return facts
    .filter(({ subject }) => isHamiltonian(subject))
    .slice(-count)
    .toReversed();
}

/** a†a + σ_z/2 over all the systems of a term. */
function excitations(term: Term, sheet: Worksheet): Term {
  const counts = [...term.free].flatMap((own) => {
    if (own.kind === "boson" && own.written) return [product(adjoint(variableTerm(own)), variableTerm(own))];
    return own.kind === "qubit" ? (sheet.formula("\\sigma_z/2") ?? []) : [];
  });
  return sum(...counts);
}

/** H becomes U†HU − iħU†U̇, perhaps up to a constant. */
function* frames({ step, facts, sheet, isCued }: Situation): Generator<Move> {
  if (!isHamiltonian(step.left) || !isCued("frame")) return;
  const { motion } = sheet;
  const now = variableTerm(motion.now);
  const isUnitary = ({ subject, equation }: Fact): boolean =>
    subject?.op === "variable" &&
    /^[URVT]$/.test(subject.variable.written?.letter ?? "") &&
    !isScalar(equation.right.shape);
  const stated = facts.findLast(isUnitary);
  const generic = variableTerm(newVariable("#any", "operator"));
  for (const old of hamiltoniansIn(facts, 2)) {
    const before = old.equation.right;
    const hbar = [...before.free].find(({ name }) => name === "\\hbar");
    const unit = hbar ? variableTerm(hbar) : number(1);
    const inExponents = partsOf(before).flatMap((part) => (part.op === "exp" ? [...part.free] : []));
    const frequencies = [...new Set([...inExponents, ...before.free])].filter(
      ({ written }) => written?.letter === "\\omega",
    );
    const turns = stated
      ? [stated.equation.right, adjoint(stated.equation.right)]
      : frequencies
          .slice(0, 3)
          .map((own) => exp(product(negate(constant("i")), variableTerm(own), now, excitations(before, sheet))));
    for (const turn of turns) {
      const moved = ({ apply }: Derivation): Term => {
        const unitary = apply(turn);
        return product(
          adjoint(unitary),
          difference(
            product(apply(before), unitary),
            product(constant("i"), apply(unit), motion.atRest(motion.rate(unitary))),
          ),
        );
      };
      const move = { name: "frame", givesName: true, premises: stated ? [old, stated] : [old] } as const;
      yield { ...move, aim: ({ right }, derivation) => [{ left: moved(derivation), right: derivation.apply(right) }] };
      if (stated)
        yield {
          ...move,
          aim: ({ right }, derivation) => [
            mapEquation({ left: moved(derivation), right: derivation.apply(right) }, (side) =>
              bracket(side, generic, -1),
            ),
          ],
        };
    }
  }
}

function* rotatingWaves({ step, said, facts, sheet, isCued }: Situation): Generator<Move> {
  if (isScalar(step.right.shape) && !step.left.free.has(sheet.motion.now) && step.left.op !== "rate") return;
  if (!isCued("rotating-wave") && said.link.relation !== "\\approx") return;
  for (const old of isHamiltonian(step.left) ? hamiltoniansIn(facts, 2) : [undefined])
    for (const manner of ["time", "exchange", "pairs"] as const) {
      const aim: Move["aim"] = ({ left, right }, { apply }) => [
        {
          left: withRotatingTermsOnly(apply(old?.equation.right ?? left), manner, sheet.motion.now),
          right: apply(right),
        },
      ];
      yield { name: "rotating-wave", givesName: old !== undefined, aim, premises: old ? [old] : [] };
    }
}

/** The right side is a root of the characteristic polynomial of a recent matrix or Hamiltonian. */
function* eigenvalues({ step, facts, sheet, isCued }: Situation): Generator<Move> {
  if (!isCued("eigenvalues", "sentence") || !isUnknown(step.left) || !isScalar(step.right.shape)) return;
  const root =
    (matrix: (derivation: Derivation) => Term): Move["aim"] =>
    ({ right }, derivation) => {
      const [own, value] = [matrix(derivation), derivation.apply(right)];
      const [size] = own.shape.array!;
      const shifted = tabulate(size, size, (j, k) =>
        j === k ? difference(entry(own, j, k), value) : entry(own, j, k),
      );
      return [{ left: determinant(shifted), right: number(0) }];
    };
  const isSquareMatrix = ({ value: { shape } }: { value: Term }): boolean => shape.array![0] === shape.array![1];
  for (const { value, origin } of sheet.matrices.filter(isSquareMatrix).slice(-2).toReversed())
    yield { name: "eigenvalue", givesName: true, aim: root(({ apply }) => apply(value)), origins: [origin] };
  const { hasQubit, levels } = sheet.notation;
  const kets = (hasQubit ? ["e", "g"] : levels).flatMap((own) => sheet.formula(`|${own}\\rangle`) ?? []);
  for (const old of kets.length > 1 ? hamiltoniansIn(facts, 2) : []) {
    const matrix = ({ apply }: Derivation): Term =>
      tabulate(kets.length, kets.length, (j, k) => product(adjoint(kets[j]!), apply(old.equation.right), kets[k]!));
    yield { name: "eigenvalue", givesName: true, aim: root(matrix), premises: [old] };
  }
}

const MOST_SMALL_SYMBOLS = 5;

/** The right side is the expansion of the left in one symbol, to its own order. */
function* series({ step, said, sheet }: Situation): Generator<Move> {
  const isApproximate = said.link.relation === "\\approx";
  if (!isApproximate || partsOf(step.right).some(({ op }: Term) => op === "remainder")) return;
  const isScale = (own: Variable): boolean => /^(real|positive)$/.test(own.kind) && own.name !== "\\hbar";
  const named = sheet.scope.facts.declared
    .map(({ variable }) => variable)
    .filter((own) => said.passage.includes(`‹${own.name.toLowerCase()}›`));
  for (const variable of [...new Set([...named, ...step.right.free])].filter(isScale).slice(0, MOST_SMALL_SYMBOLS))
    for (const isLarge of [false, true]) {
      const inverse = new Map([[variable, power(variableTerm(variable), -1)]]);
      const aim: Move["aim"] = (own, { apply }) => [
        mapEquation(own, (side) => (isLarge ? substitute(apply(side), inverse) : apply(side))),
      ];
      yield { name: "series", aim, small: { variable, isLarge }, kept: [variableTerm(variable)] };
    }
}

/** The moves that may justify a step, beyond plain substitution. */
export function movesFor(situation: Situation): Move[] {
  const kinds = [solutions, steadyStates, relations, linearisations, frames, rotatingWaves, eigenvalues, series];
  return kinds.flatMap((kind) => ifMeaningful(() => [...kind(situation)]) ?? []);
}
