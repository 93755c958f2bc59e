// From a step as written to the claims that the judges get.
import { withoutDistributions } from "./continuum.js";
import { latexToUnicode } from "@qderive/syntax";
import { difference, dt, number, power, product, variableTerm } from "../meaning/build.js";
import { timeVariable } from "../meaning/names.js";
import type { Premise, Scope } from "../meaning/scope.js";
import {
  holdsIncrement,
  isOneOf,
  MeaningError,
  partsOf,
  rewrite,
  scalarKinds,
  substitute,
  type Term,
  type Variable,
} from "../meaning/term.js";
import type { Claim, Readings, Relation } from "./claim.js";
import { expandEnsembles } from "./ensemble.js";
import { instancesOf, type Instance, type Sides } from "./indices.js";
import { layOut } from "./layout.js";
import { withinBases } from "./levels.js";
import { directions, highestWrittenOrder, isDifferenceQuotient, orderOfRemainders } from "./orders.js";
import { Settler } from "./settle.js";
import { solutionOf } from "./solution.js";

type Ordered = Pick<Claim, "left" | "right" | "order" | "inLimit" | "scaled" | "notes">;

function relevant(sides: Sides, premises: readonly Premise[]): Premise[] {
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

function scale(sides: Sides, symbols: ReadonlyMap<Term, 1 | -1>): { sides: Sides; scaled: Variable[] } {
  const values = new Map(
    [...symbols].map(([symbol, sign]) => [[...symbol.free][0]!, product(symbol, power(dt(), sign))]),
  );
  const fixed = [...values.keys()].find(
    ({ kind }) => !isOneOf(scalarKinds, kind) && !/operator|hermitian|matrix|symmetric/.test(kind),
  );
  if (fixed) throw new MeaningError(`${latexToUnicode(fixed.name)} cannot be small`);
  return { sides: [substitute(sides[0], values), substitute(sides[1], values)], scaled: [...values.keys()] };
}

function atOrder(sides: Sides, relation: Relation, stepped: boolean, scaled?: readonly Variable[]): Ordered {
  const gap = difference(...sides);
  const stated = orderOfRemainders(gap, false);
  const rates = sides.map(isDifferenceQuotient);
  const inLimit =
    !scaled && stated === Infinity && rates.some(Boolean) && (stepped || sides.some((side) => !holdsIncrement(side)));
  const order =
    stated < Infinity ? stated : relation === "\\approx" && !inLimit ? Math.floor(highestWrittenOrder(sides[1])) : 2;
  if (orderOfRemainders(gap, true) + (inLimit ? 2 : 0) < order)
    throw new MeaningError("a definition with O(·) is not known to the order of this claim");
  if (order > 24) throw new MeaningError("the order of the claim passes the limit of 12");
  const clicks = partsOf(gap).some((part) => part.op === "variable" && part.variable.kind === "poisson");
  if (order > 3 && clicks)
    throw new MeaningError("beyond O(dt²) two clicks can fall in one step, which is not modelled");
  if (stepped && (order > 2 || (stated > 0 && stated < Infinity && rates.some(Boolean))))
    throw new MeaningError("d(…) and X(t + dt) follow from the dynamics to first order in dt only");
  const [left, right] = sides.map((side) =>
    rewrite(inLimit ? product(side, dt()) : side, (part) => (part.op === "remainder" ? number(0) : undefined)),
  ) as [Term, Term];
  const noisy = [...gap.free].some(({ kind }) => kind === "wiener");
  const notes = [
    ...(inLimit ? ["in the limit dt → 0"] : []),
    ...(noisy && order > 2 ? ["terms beyond √dt agree in the mean"] : []),
  ];
  return { left, right, order, inLimit, notes, ...(scaled && { scaled }) };
}

/** To which order the sides must agree. O(·) in several ordinary parameters has one reading for each. */
function ordered(sides: Sides, relation: Relation, stepped: boolean, scope: Scope): Ordered[] {
  const sizes = partsOf(...sides).flatMap((part) => (part.op === "remainder" ? part.args : []));
  const infinitesimal = sides.some(holdsIncrement);
  if ((relation === "<" || relation === "\\le") && (infinitesimal || sizes.length > 0))
    throw new MeaningError("an inequality between infinitesimals is not supported");
  const ordinary = sizes.filter((size) => size.free.size > 0 && !holdsIncrement(size));
  if (infinitesimal && ordinary.length > 0)
    throw new MeaningError(
      "O(·) of an ordinary parameter stands beside increments; expand in one small quantity at a time",
    );
  if (infinitesimal) return [atOrder(sides, relation, stepped)];
  const small = scope.facts.small
    .filter((variable) => sides.some(({ free }) => free.has(variable)))
    .map((variable) => [variableTerm(variable), 1] as const);
  const named = [...new Map(ordinary.flatMap((size) => [...directions(size)]))];
  const groups =
    small.length > 0 && (relation === "\\approx" || named.some(([symbol]) => small.some(([own]) => own === symbol)))
      ? [small]
      : named.map((one) => [one]);
  if (groups.length === 0 && sizes.length > 0) throw new MeaningError("O(·) holds no quantity that can be small");
  if (groups.length === 0) return [{ left: sides[0], right: sides[1], notes: [] }];
  return groups.map((group) => {
    const rescaled = scale(sides, new Map(group));
    const claim = atOrder(rescaled.sides, relation, false, rescaled.scaled);
    return {
      ...claim,
      notes: group.map(([symbol, sign]) => `${latexToUnicode([...symbol.free][0]!.name)} → ${sign > 0 ? "0" : "∞"}`),
    };
  });
}

function claimsOf(
  { sides: written, premises: stated, note, size = 1 }: Instance,
  relation: Relation,
  scope: Scope,
  settler: Settler,
): Claim[] {
  const confine = withinBases(written, size, scope);
  const settle = ([left, right]: Sides): Sides => confine([settler.settle(left), settler.settle(right)]);
  const smooth = withoutDistributions([...settle(written)]);
  const settled = smooth.sides;
  const { expand, members } = expandEnsembles(settled);
  const sides = settled.map(expand) as [Term, Term];
  const [notes, { stepped }] = [[...settler.notes, ...smooth.notes], settler];
  const all = stated.flatMap((premise) => {
    const [left, right] = settle([premise.left, premise.right]).map(expand) as [Term, Term];
    return [
      { ...premise, left, right },
      ...members.map((member) => ({ ...premise, left: substitute(left, member), right: substitute(right, member) })),
    ];
  });
  const premises = relevant(sides, [
    ...new Map(all.map((premise) => [`${premise.left.id}${premise.relation}${premise.right.id}`, premise])).values(),
  ]);
  return ordered(sides, relation, stepped, scope).map((claim) => {
    const tied = premises.find(
      ({ left, right, relation: own }) =>
        own === "=" && claim.scaled?.some((variable) => left.free.has(variable) || right.free.has(variable)),
    );
    if (tied) throw new MeaningError(`the small parameter is tied by the premise ${latexToUnicode(tied.text)}`);
    const terms = [claim.left, claim.right, ...premises.flatMap(({ left, right }) => [left, right])];
    if (partsOf(...terms).some(({ op }) => op === "field" || op === "delta"))
      throw new MeaningError("a premise about continuum modes or δ cannot be used");
    if (partsOf(...terms).some(({ op }) => op === "ensemble"))
      throw new MeaningError("a premise averages over trajectories, and the claim does not");
    return {
      ...claim,
      relation: relation === "<" || relation === "\\le" ? relation : "=",
      premises,
      layout: layOut(terms),
      notes: [...notes, ...claim.notes],
      instance: note,
    };
  });
}

function doubtAbout(
  [claim]: readonly Claim[],
  relation: Relation,
  { displaced, endless, unknown }: Settler,
  { facts }: Scope,
): string | undefined {
  const { variables } = claim!.layout;
  if (relation === "\\approx" && claim!.order === undefined)
    return "≈ needs a small quantity; declare one with `small`, or write O(·)";
  const moving = [...displaced].find(
    (variable) => facts.changes.has(variable) || variable.kind === "state" || variable.kind === "ket",
  );
  if (moving) return `${latexToUnicode(moving.name)} occurs at different times, and how those are related is not known`;
  if (unknown.size > 0) return `nothing is known about ${[...unknown].map(latexToUnicode).join(" and ")}`;
  const loose = variables.find((variable) => endless.has(variable));
  if (loose)
    return `∫ without ends is read as over the whole line, but ${latexToUnicode(loose.name)} also stands outside it`;
  const lost = facts.lost.find(({ words }) =>
    variables.some(({ name }) =>
      (name.match(/\\[A-Za-z]+|[A-Za-z]/g) ?? []).some((word) => word !== "\\hat" && words.has(word)),
    ),
  );
  return lost && `the premise on line ${lost.line} could not be used`;
}

export function prepare(left: Term, relation: Relation, right: Term, scope: Scope): Readings {
  difference(left, right);
  const now = timeVariable(scope);
  const solution = relation === "=" ? solutionOf(left, right, scope) : undefined;
  const {
    cases,
    partial,
    general,
    closures = [],
    convention,
    ...instances
  } = solution ?? instancesOf([left, right], scope);
  const settler = new Settler(now, 0);
  const read = (own: readonly Instance[], reader: Settler): Claim[] =>
    own
      .flatMap((instance) => claimsOf(instance, relation, scope, reader))
      .map((claim) => (convention ? { ...claim, notes: [...claim.notes, convention] } : claim));
  const usual = read(cases, settler);
  if (solution) settler.displaced.clear();
  if (relation === "\\neq" && cases.length > 1) throw new MeaningError("≠ with open indices is not supported");
  const ambiguous = partsOf(left, right).some(({ op }) => op === "either");
  const afresh = (own: readonly Instance[]): Claim[] => read(own, new Settler(now, 0));
  return {
    usual,
    cases: cases.length > 1 && usual.length === cases.length,
    partial,
    proofs: [
      ...(general ? [() => afresh(general())] : []),
      ...closures.map((more) => () => [...afresh(more()), ...usual]),
    ],
    doubt: instances.doubt ?? doubtAbout(usual, relation, settler, scope),
    ...(ambiguous && { other: () => read(cases, new Settler(now, 1)) }),
  };
}

/** Terms that are evaluated together, with no order attached. The claim holds the first as its right side. */
export function ground(written: readonly Term[], scope: Scope): { claim: Claim; terms: Term[] } {
  const settled = written.map(new Settler(timeVariable(scope), 0).settle);
  const terms = settled.map(expandEnsembles(settled).expand);
  const bounds = scope.facts.premises.filter(({ relation }) => relation !== "=");
  const layout = layOut([...terms, ...bounds.flatMap(({ left, right }) => [left, right])]);
  return { claim: { left: number(0), right: terms[0]!, relation: "=", premises: bounds, layout, notes: [] }, terms };
}
