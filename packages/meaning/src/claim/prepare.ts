// From a step as written to the claims that the judges get.
import { isLetterAtom } from "@qderive/syntax/internal";
import { hasRandomKernel, itoIntegralsIn } from "../elaborate/noise.js";
import { isQuantum } from "../elaborate/tensor.js";
import { isTimed } from "../elaborate/time.js";
import { ifMeaningful, problem } from "../problem.js";
import type { Scope } from "../scope.js";
import { difference, isZero, number } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import type { CoreTerm, Term, TermOf } from "../terms/term.js";
import { partsOf, substitute } from "../terms/traverse.js";
import { isOfSort, isState, type Variable } from "../terms/variable.js";
import type { Alternative, Claim, Premise, Readings, Relation } from "./claim.js";
import { closeClaim, toCore } from "./close.js";
import { withoutDistributions } from "./continuum.js";
import { casesOf } from "./counts.js";
import { expandEnsembles } from "./ensemble.js";
import { withModels } from "./functions.js";
import type { Instance, Sides } from "./indices.js";
import { differentiatesJump } from "./kinks.js";
import { basesImplied, basesUsed, withinBases } from "./levels.js";
import { withSignals } from "./noise.js";
import { ordered } from "./precision.js";
import type { Ambiguity, Doubt } from "./remarks.js";
import { onWaveFunctions, withFermionsTogether, withPureStates } from "./representations.js";
import { Settler, type Choice } from "./settle.js";
import { solutionOf } from "./solution.js";
import { withSpinsWrittenOut } from "./spins.js";

/** How many other readings of an ambiguous step are tried. */
const MOST_READINGS = 16;

/** These hold for a whole formula or not at all. Any other ambiguity is settled in each place by itself. */
const CONVENTIONS: readonly Ambiguity[] = [
  "level-one-is-upper",
  "first-row-is-upper",
  "i-is-imaginary",
  "log-is-natural",
  "minus-ket",
  "sinc-without-pi",
];

/** One way to read a step. */
interface Manner {
  readonly relation: Relation;
  readonly written: number;
  readonly settler: Settler;
  readonly lenient?: boolean;
  /** Whether the operators are confined to a basis even where its kets are not written. */
  readonly narrow?: boolean;
  /** Collects the premises that had to be left out. */
  readonly unused: Premise[];
}

function relevant(sides: readonly Term[], premises: readonly Premise[]): Premise[] {
  const symbols = new Set(sides.flatMap(({ free }) => [...free]));
  const chosen = new Set<Premise>();
  for (let before = -1; before < chosen.size;) {
    before = chosen.size;
    for (const premise of premises) {
      const own = [...premise.left.free, ...premise.right.free];
      if (own.length > 0 && !own.some((variable) => symbols.has(variable))) continue;
      chosen.add(premise);
      for (const variable of own) symbols.add(variable);
    }
  }
  return premises.filter((premise) => chosen.has(premise));
}

/** A proof without a premise is still a proof, so one that has no core terms is left out. */
function settledPremises(premises: readonly Premise[], settle: (sides: Sides) => Sides, unused: Premise[]): Premise[] {
  return premises.flatMap((premise) => {
    const sides = ifMeaningful(() => settle([premise.left, premise.right]).map(toCore));
    if (!sides) unused.push(premise);
    return sides ? [{ ...premise, left: sides[0]!, right: sides[1]! }] : [];
  });
}

function claimsOf(
  { sides: written, premises: stated, note, size = 1 }: Instance,
  manner: Manner,
  scope: Scope,
): Claim[] {
  const { relation, settler, unused, lenient = false } = manner;
  const bases = [...basesUsed(written, scope), ...(manner.narrow ? basesImplied(written, scope) : [])];
  const confine = withinBases(bases, size);
  const settle = ([left, right]: Sides): Sides => confine([settler.settle(left), settler.settle(right)]);
  const modelled = withModels(withSignals(written, scope), scope);
  for (const name of modelled.names) settler.unknown.add(name);
  const smooth = withoutDistributions([...withSpinsWrittenOut(settle(modelled.sides))]);
  const { expand, members } = expandEnsembles(smooth.sides);
  const expanded = smooth.sides.map(expand) as [Term, Term];
  const [notes, { stepped }] = [
    [...[...settler.notes].map((code) => ({ code })), ...modelled.notes, ...smooth.notes],
    settler,
  ];
  const near = relevant([...written, ...smooth.sides], stated);
  unused.push(...near.filter(({ left, right }) => smooth.smeared.some((x) => left.free.has(x) || right.free.has(x))));
  const all = settledPremises(near, (own) => settle(own).map(expand) as [Term, Term], unused).flatMap((premise) => [
    premise,
    ...members.map((member) => ({
      ...premise,
      left: substitute(premise.left, member),
      right: substitute(premise.right, member),
    })),
  ]);
  const related = relevant(expanded, [
    ...new Map(all.map((premise) => [`${premise.left.id}${premise.relation}${premise.right.id}`, premise])).values(),
  ]);
  const { premises, notes: purity, sides: pure } = withPureStates(expanded, related);
  const isAlone =
    relation === "=" && premises.every(({ left, right }) => isScalar(left.shape) && isScalar(right.shape));
  const sides = isAlone ? onWaveFunctions(withFermionsTogether(pure)) : pure;
  requireOneSystem(sides, settler);
  return ordered(sides, { relation, stepped, lenient, written: manner.written }, scope).map((claim) => {
    const tied = premises.find(
      ({ left, right, relation: own }) =>
        own === "=" && claim.scaled?.some((variable) => left.free.has(variable) || right.free.has(variable)),
    );
    if (tied) throw problem("small-parameter-tied", { premise: tied.text });
    return closeClaim({
      ...claim,
      relation: relation === "<" || relation === "\\le" ? relation : "=",
      premises,
      conventions: [...notes, ...purity, ...claim.conventions],
      instance: note,
    });
  });
}

/** In the course of time an operator spreads to the other tensor factors, and no longer commutes with them. */
function requireOneSystem(sides: Sides, { displaced }: Settler): void {
  const isOperator = (variable: Variable): boolean => isQuantum({ variable }) && !isState(variable);
  const factors = new Set(sides.flatMap(({ free }) => [...free].filter(isOperator).map(({ factor }) => factor)));
  if (factors.size > 1 && [...displaced].some(isOperator)) throw problem("times-across-factors");
}

/** The letters that a symbol is written with. */
function lettersIn({ written }: Variable): string[] {
  if (!written) return [];
  const { letter, differential, index, label } = written;
  return [letter, ...(differential ? ["d"] : []), ...index.atoms, ...label.atoms].filter(isLetterAtom);
}

/** A symbol whose values at two times may be related by what the document leaves unsaid. */
function relatedInTime(sides: Sides, claim: Claim, settler: Settler, { facts }: Scope): Variable | undefined {
  const statesValue = sides.some(isTimed) && !sides.every(isTimed);
  const mayCoincide = settler.hasUnclearTimes || claim.premises.some(({ relation }) => relation === "=");
  const isLoose = statesValue || mayCoincide || facts.changes.size > 0 || sides[0].op === "either";
  return [...settler.displaced].find((own) => isLoose || isState(own) || isOfSort(own.kind, "system"));
}

/** Whether an integrand divides by something that holds both its variable and a small symbol, as ε/(x² + ε²) does. */
function mayPeak(sides: Sides, small: readonly Variable[]): boolean {
  const divisors = (body: Term): Term[] =>
    partsOf(body).filter((own) => own.op === "power" && own.exponent.numerator < 0n);
  return partsOf(...sides).some(
    (part) =>
      part.op === "integral" &&
      divisors(part.args[0]!).some(({ free }) => free.has(part.bound) && small.some((own) => free.has(own))),
  );
}

function doubtAbout(sides: Sides, claim: Claim, manner: Manner, scope: Scope): Doubt | undefined {
  const { relation, settler, unused } = manner;
  const { variables } = claim.layout;
  if (relation === "\\approx" && sides.some(isZero)) return { code: "about-zero" };
  if (relation === "\\approx" && claim.order === undefined) return { code: "nothing-small" };
  if (claim.scaled && mayPeak(sides, claim.scaled)) return { code: "peak-in-limit" };
  const moving = relatedInTime(sides, claim, settler, scope);
  if (moving) return { code: "times-unrelated", name: moving.name };
  if (settler.unknown.size > 0) return { code: "unknown-functions", names: [...settler.unknown] };
  if (settler.notes.has("inverse-is-reciprocal")) return { code: "inverse-function" };
  const loose = variables.find((variable) => settler.endless.has(variable));
  if (loose) return { code: "maybe-antiderivative", name: loose.name };
  if (claim.conventions.some(({ code }) => code === "half-at-end")) return { code: "delta-at-end" };
  if (unused[0]) return { code: "premise-unused", premise: unused[0].text };
  const lost = scope.facts.lost.find(({ words }) => variables.flatMap(lettersIn).some((letter) => words.has(letter)));
  return lost && { code: "premise-lost", line: lost.line };
}

/** The other readings: all ambiguities at once, then those of each kind, then each place by itself. */
function otherChoices(ambiguous: readonly TermOf<"either">[]): Choice[] {
  const othersOf = (parts: readonly Term[], isChosen: (part: TermOf<"either">) => boolean): Choice[] =>
    Array.from(
      { length: Math.max(...parts.map(({ args }) => args.length)) - 1 },
      (_, at) => (part) => (isChosen(part) ? at + 1 : 0),
    );
  const notes = [...new Set(ambiguous.map(({ note }) => note))];
  const withNote = (note: Ambiguity): Term[] => ambiguous.filter((part) => part.note === note);
  const places = ambiguous.filter(({ note }) => !CONVENTIONS.includes(note) && withNote(note).length > 1);
  return [
    ...(notes.length > 1 ? [(): number => 1] : []),
    ...notes.flatMap((note) => othersOf(withNote(note), (part) => part.note === note)),
    ...places.flatMap((place) => othersOf([place], (part) => part === place)),
  ].slice(0, MOST_READINGS);
}

/** `written` is the highest power of √dt that the right side writes out. */
export function prepare(left: Term, relation: Relation, right: Term, scope: Scope, written = 0): Readings {
  difference(left, right);
  const sides = [left, right] as const;
  const isBounded = (variable: Variable): boolean =>
    variable.kind === "positive" ||
    scope.facts.premises.some(
      (own) => own.relation !== "=" && (own.left.free.has(variable) || own.right.free.has(variable)),
    );
  if (sides.some((side) => differentiatesJump(side, isBounded))) throw problem("derivative-of-jump");
  const solution = relation === "=" ? solutionOf(left, right, scope) : undefined;
  if (!solution && itoIntegralsIn(left, right).some((own) => hasRandomKernel(own, scope)))
    throw problem("stochastic-integral");
  const instances = solution ?? casesOf(sides, relation !== "<" && relation !== "\\le", scope);
  const { cases, partial, general, closures = [], convention } = instances;
  const mannerWith = (changes: Partial<Manner>): Manner => ({
    relation,
    written,
    settler: new Settler(scope),
    unused: [],
    ...changes,
  });
  const read = (own: readonly Instance[], manner = mannerWith({})): Claim[] =>
    own
      .flatMap((instance) => claimsOf(instance, manner, scope))
      .map((claim) => (convention ? { ...claim, conventions: [...claim.conventions, convention] } : claim));
  const manner = mannerWith({});
  const usual = read(cases, manner);
  if (solution) manner.settler.displaced.clear();
  if (relation === "\\neq" && cases.length > 1) throw problem("inequation-with-indices");
  const lenient: Alternative = {
    claims: () => read(cases, mannerWith({ lenient: true })),
    doubt: { code: usual[0]!.toLeadingOrder ? "holds-to-leading-order" : "higher-order-fails" },
  };
  const bracketings = otherChoices([...manner.settler.ambiguous]).map((choice) => ({
    claims: () => read(cases, mannerWith({ settler: new Settler(scope, choice) })),
  }));
  return {
    usual,
    cases: cases.length > 1 && usual.length === cases.length,
    partial,
    proofs: [...(general ? [() => read(general())] : []), ...closures.map((more) => () => [...read(more()), ...usual])],
    doubt: instances.doubt ?? doubtAbout(sides, usual[0]!, manner, scope),
    others: [...(written > 2 || usual[0]!.toLeadingOrder ? [lenient] : []), ...bracketings],
    narrower: basesImplied(sides, scope).length > 0 ? () => read(cases, mannerWith({ narrow: true })) : undefined,
  };
}

/** Terms that are evaluated together, with no order attached. The claim holds the first as its right side. */
export function ground(written: readonly Term[], scope: Scope): { claim: Claim; terms: CoreTerm[] } {
  const settled = written.map(new Settler(scope).settle);
  const terms = settled.map(expandEnsembles(settled).expand).map(toCore);
  const bounds = scope.facts.premises.filter(({ relation }) => relation !== "=");
  const claim = closeClaim(
    { left: number(0), right: terms[0]!, relation: "=", premises: bounds, conventions: [] },
    terms,
  );
  return { claim, terms };
}
