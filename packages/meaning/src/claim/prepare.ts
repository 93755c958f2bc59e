// From a step as written to the claims that the judges get.
import { isLetterAtom } from "@qderive/syntax/internal";
import { timeVariable } from "../elaborate/names.js";
import { problem } from "../problem.js";
import type { Scope } from "../scope.js";
import { difference, dt, number, power, product, variableTerm } from "../terms/build.js";
import { holdsIncrement, type CoreTerm, type Term } from "../terms/term.js";
import { partsOf, rewrite, substitute } from "../terms/traverse.js";
import { isState, traitsOf, type Variable } from "../terms/variable.js";
import type { Claim, Premise, Readings, Relation } from "./claim.js";
import { closeClaim, toCore, type OpenClaim } from "./close.js";
import { withoutDistributions } from "./continuum.js";
import { expandEnsembles } from "./ensemble.js";
import { instancesOf, type Instance, type Sides } from "./indices.js";
import { withinBases } from "./levels.js";
import { directions, highestWrittenOrder, isDifferenceQuotient, orderOfRemainders } from "./orders.js";
import type { Convention, Doubt } from "./remarks.js";
import { Settler } from "./settle.js";
import { solutionOf } from "./solution.js";

type Ordered = Omit<OpenClaim, "relation" | "premises">;

/** In powers of dt. */
const HIGHEST_ORDER = 12;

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
  const fixed = [...values.keys()].find((variable) => !traitsOf(variable).scalable);
  if (fixed) throw problem("cannot-be-small", { name: fixed.name });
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
  if (orderOfRemainders(gap, true) + (inLimit ? 2 : 0) < order) throw problem("definition-order");
  if (order > 2 * HIGHEST_ORDER) throw problem("order-too-high", { limit: HIGHEST_ORDER });
  const clicks = partsOf(gap).some((part) => part.op === "variable" && part.variable.kind === "poisson");
  if (order > 3 && clicks) throw problem("two-clicks");
  if (stepped && (order > 2 || (stated > 0 && stated < Infinity && rates.some(Boolean))))
    throw problem("dynamics-first-order");
  const [left, right] = sides.map((side) =>
    rewrite(inLimit ? product(side, dt()) : side, (part) => (part.op === "remainder" ? number(0) : undefined)),
  ) as [Term, Term];
  const noisy = [...gap.free].some(({ kind }) => kind === "wiener");
  const conventions: Convention[] = [
    ...(inLimit ? [{ code: "in-the-limit" } as const] : []),
    ...(noisy && order > 2 ? [{ code: "in-the-mean" } as const] : []),
  ];
  return { left, right, order, inLimit, conventions, ...(scaled && { scaled }) };
}

/** To which order the sides must agree. O(·) in several ordinary parameters has one reading for each. */
function ordered(sides: Sides, relation: Relation, stepped: boolean, scope: Scope): Ordered[] {
  const sizes = partsOf(...sides).flatMap((part) => (part.op === "remainder" ? part.args : []));
  const infinitesimal = sides.some(holdsIncrement);
  if ((relation === "<" || relation === "\\le") && (infinitesimal || sizes.length > 0))
    throw problem("infinitesimal-inequality");
  const ordinary = sizes.filter((size) => size.free.size > 0 && !holdsIncrement(size));
  if (infinitesimal && ordinary.length > 0) throw problem("two-small-quantities");
  if (infinitesimal) return [atOrder(sides, relation, stepped)];
  const small = scope.facts.small
    .filter((variable) => sides.some(({ free }) => free.has(variable)))
    .map((variable) => [variableTerm(variable), 1] as const);
  const named = [...new Map(ordinary.flatMap((size) => [...directions(size)]))];
  const groups =
    small.length > 0 && (relation === "\\approx" || named.some(([symbol]) => small.some(([own]) => own === symbol)))
      ? [small]
      : named.map((one) => [one]);
  if (groups.length === 0 && sizes.length > 0) throw problem("remainder-of-nothing");
  if (groups.length === 0) return [{ left: sides[0], right: sides[1], conventions: [] }];
  return groups.map((group) => {
    const rescaled = scale(sides, new Map(group));
    const claim = atOrder(rescaled.sides, relation, false, rescaled.scaled);
    return {
      ...claim,
      conventions: group.map(([symbol, sign]) => ({
        code: "tends",
        name: [...symbol.free][0]!.name,
        to: sign > 0 ? "0" : "∞",
      })),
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
  const [notes, { stepped }] = [[...[...settler.ambiguities].map((code) => ({ code })), ...smooth.notes], settler];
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
    if (tied) throw problem("small-parameter-tied", { premise: tied.text });
    return closeClaim({
      ...claim,
      relation: relation === "<" || relation === "\\le" ? relation : "=",
      premises,
      conventions: [...notes, ...claim.conventions],
      instance: note,
    });
  });
}

/** The letters that a symbol is written with. */
function lettersIn({ written }: Variable): string[] {
  if (!written) return [];
  const { letter, differential, index, label } = written;
  return [letter, ...(differential ? ["d"] : []), ...index.atoms, ...label.atoms].filter(isLetterAtom);
}

function doubtAbout(
  [claim]: readonly Claim[],
  relation: Relation,
  { displaced, endless, unknown }: Settler,
  { facts }: Scope,
): Doubt | undefined {
  const { variables } = claim!.layout;
  if (relation === "\\approx" && claim!.order === undefined) return { code: "nothing-small" };
  const moving = [...displaced].find((variable) => facts.changes.has(variable) || isState(variable));
  if (moving) return { code: "times-unrelated", name: moving.name };
  if (unknown.size > 0) return { code: "unknown-functions", names: [...unknown] };
  const loose = variables.find((variable) => endless.has(variable));
  if (loose) return { code: "maybe-antiderivative", name: loose.name };
  const lost = facts.lost.find(({ words }) => variables.flatMap(lettersIn).some((letter) => words.has(letter)));
  return lost && { code: "premise-lost", line: lost.line };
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
      .map((claim) => (convention ? { ...claim, conventions: [...claim.conventions, convention] } : claim));
  const usual = read(cases, settler);
  if (solution) settler.displaced.clear();
  if (relation === "\\neq" && cases.length > 1) throw problem("inequation-with-indices");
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
export function ground(written: readonly Term[], scope: Scope): { claim: Claim; terms: CoreTerm[] } {
  const settled = written.map(new Settler(timeVariable(scope), 0).settle);
  const terms = settled.map(expandEnsembles(settled).expand).map(toCore);
  const bounds = scope.facts.premises.filter(({ relation }) => relation !== "=");
  const claim = closeClaim(
    { left: number(0), right: terms[0]!, relation: "=", premises: bounds, conventions: [] },
    terms,
  );
  return { claim, terms };
}
