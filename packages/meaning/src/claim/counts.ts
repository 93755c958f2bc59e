// Symbols that are whole numbers, by declaration or by their use in |n⟩, aⁿ or n!. A claim is tried at their first
// values, and proved where the algebra can take the rest at once.
import { looksWhole, withValuesKnown } from "../elaborate/whole.js";
import { ifMeaningful, problem } from "../problem.js";
import { Scope } from "../scope.js";
import { integerOf, number, power, product, rationalOf } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { withArgs, type Term } from "../terms/term.js";
import { partsOf, rewrite, substitute } from "../terms/traverse.js";
import { isOfSort, type Variable } from "../terms/variable.js";
import { isIndex } from "./index-degree.js";
import { instancesOf, isFalse, upFrom, type Instance, type Instances, type Sides } from "./indices.js";
import type { Case } from "./remarks.js";
import { isProjection } from "./spins.js";
import { fromThenOn, withSummations } from "./summation.js";

/** The values that are tried, by how many such symbols a claim has. */
const VALUES = [
  [0, 1, 2, 3, 4, 5, 7, 11],
  [0, 1, 2, 3, 4, 6],
  [0, 1, 2, 3],
];
/** Twice the sizes of spins. */
const SPINS = [1, 2, 3, 4];
/** A proof starts at this value, and leaves those below it to the cases. */
const FIRST_GENERAL = 4;
const LARGEST_WRITTEN = 30;

/** The arguments of a part that must be whole. */
function wholeArguments(part: Term): readonly Term[] {
  if (part.op === "basis") return part.labels.flatMap((label) => ("count" in label ? [part.args[label.count]!] : []));
  if (part.op === "factorial" || part.op === "double-factorial") return part.args;
  if (part.op === "binomial") return part.args.filter((arg, at) => at === 1 || looksWhole(arg));
  const isSigned = (base: Term): boolean => (rationalOf(base)?.numerator ?? 0n) < 0n;
  return part.op === "raised" && (!isScalar(part.shape) || isSigned(part.args[0]!)) ? part.args.slice(1) : [];
}

function scalarsIn(terms: readonly Term[]): Variable[] {
  return [...new Set(terms.flatMap(({ free }) => [...free]))].filter(
    ({ kind, bound }) => isOfSort(kind, "scalar") && !bound,
  );
}

/** The values that each counted symbol takes. The lengths of sums are left to `instancesOf`. */
function valuesOf(sides: Sides): Map<Variable, Term[]> {
  const parts = partsOf(...sides);
  const lengths = scalarsIn(parts.flatMap((part) => (part.op === "series" ? part.args.slice(1) : [])));
  const used = scalarsIn([
    ...parts.flatMap(wholeArguments),
    ...parts.flatMap((part) => (part.op === "summation" ? part.args.slice(1) : [])),
  ]);
  const counted = scalarsIn(sides).filter(
    (own) => (own.kind === "integer" || used.includes(own)) && !lengths.includes(own),
  );
  const spinLabels = parts.flatMap((part) => (part.op === "spin-ket" ? [part.args] : []));
  const [sizes, projections] = [0, 1].map((at) => scalarsIn(spinLabels.map((labels) => labels[at]!))) as [
    Variable[],
    Variable[],
  ];
  const wholes = counted.filter((own) => !sizes.includes(own) && !projections.includes(own));
  if (wholes.length > VALUES.length || sizes.length + projections.length > 3)
    throw problem("too-many-counts", { limit: VALUES.length });
  // A claim may single out a value, as δₙ,₉ and |n − 9⟩ do.
  const compared = parts.flatMap((part) => (part.op === "kronecker" ? part.args : wholeArguments(part)));
  const written = partsOf(...compared.filter(({ free }) => free.size > 0 || wholes.length === 1)).map((part) =>
    Math.abs(integerOf(part) ?? 0),
  );
  // So does a⁹, which joins levels that lie so far apart.
  const reaches = parts.flatMap((part) =>
    part.op === "power" && !isScalar(part.shape) ? [Math.abs(Number(part.exponent.numerator))] : [],
  );
  const far = Math.max(0, ...written, ...reaches);
  if (wholes.length > 0 && far > LARGEST_WRITTEN) throw problem("too-many-counts", { limit: VALUES.length });
  const rangeOf = (own: Variable): number[] => {
    const values = [...new Set([...VALUES[wholes.length - 1]!, far, far + 1])];
    if (own.kind === "integer") return used.includes(own) && !isSign(own) ? values : [...values, -1, -2, -3];
    return own.kind === "nonnegative" ? values : values.filter((value) => value > 0);
  };
  const isSign = (own: Variable): boolean =>
    parts.every(
      (part) => (part.op === "raised" && isScalar(part.shape)) || !scalarsIn(wholeArguments(part)).includes(own),
    );
  const largest = Math.max(...SPINS, ...spinLabels.map(([j]) => integerOf(product(number(2), j!)) ?? 0));
  return new Map([
    ...wholes.map((own) => [own, rangeOf(own).map((value) => number(value))] as const),
    ...projections.map((own) => [own, upFrom(-largest, 2 * largest + 1).map((twice) => number(twice, 2))] as const),
    ...sizes.map((own) => [own, SPINS.map((twice) => number(twice, 2))] as const),
  ]);
}

/** The claim at some values, or undefined where it has no meaning there, as with |−1⟩ or (−1)!. */
function caseAt(sides: Sides, values: ReadonlyMap<Variable, Term>, scope: Scope): Instance | undefined {
  // The n of δₘₙ is the n of |n⟩.
  const indices = sides.flatMap(({ free }) => [...free]).filter(isIndex);
  const namesakes = indices.flatMap((index) =>
    [...values].flatMap(([{ name }, value]) => (name === index.name ? [[index, value] as const] : [])),
  );
  const all = new Map([...values, ...namesakes]);
  const premises = scope.facts.premises.map((own) => ({
    ...own,
    left: substitute(own.left, all),
    right: substitute(own.right, all),
  }));
  const isState = ({ args: [j, m] }: Term): boolean =>
    m!.op !== "variable" || isProjection(substitute(j!, all), substitute(m!, all));
  if (
    premises.some(isFalse) ||
    !partsOf(...sides)
      .filter(({ op }) => op === "spin-ket")
      .every(isState)
  )
    return undefined;
  const checked = (side: Term): Term =>
    rewrite(substitute(side, all), (part, recurse) => {
      const own = withArgs(part, part.args.map(recurse));
      if (own.op === "power") return power(own.args[0]!, own.exponent.numerator, own.exponent.denominator);
      const waiting = own.op === "raised" ? own.args.slice(1) : own.op === "binomial" ? own.args : wholeArguments(own);
      return waiting.some(({ free }) => free.size > 0) ? own : withValuesKnown(own);
    });
  const valueOf = (value: Term): number =>
    Number(rationalOf(value)!.numerator) / Number(rationalOf(value)!.denominator);
  const note: Case = {
    code: "with-values",
    values: [...values].map(([{ name }, value]) => ({ name, value: valueOf(value) })),
  };
  return ifMeaningful(() => ({
    sides: [checked(sides[0]), checked(sides[1])] as const,
    premises: premises.filter(({ left, right }) => left.free.size + right.free.size > 0),
    note,
  }));
}

/** The finite claims that a step stands for, with its whole numbers, its sums and its indices. */
export function casesOf(written: Sides, isEquality: boolean, scope: Scope): Instances {
  const sides = written.map((side) => withSummations(side)) as [Term, Term];
  const ranges = valuesOf(sides);
  if (ranges.size === 0) return instancesOf(sides, isEquality, scope);
  const choices = [...ranges].reduce<Map<Variable, Term>[]>(
    (partial, [variable, range]) =>
      partial.flatMap((values) => range.map((value) => new Map([...values, [variable, value]]))),
    [new Map()],
  );
  const valid = choices.flatMap((values) => caseAt(sides, values, scope) ?? []);
  if (valid.length < Math.min(2, choices.length)) throw problem("no-index-fits");
  const inner = valid.map((own) => ({
    own,
    all: instancesOf(own.sides, isEquality, scope.withFacts({ premises: own.premises })),
  }));
  const cases = inner.flatMap(({ own, all }) =>
    all.cases.map((instance): Instance => {
      const values = [own.note, instance.note].flatMap((note) => (note?.code === "with-values" ? note.values : []));
      return { ...instance, note: { code: "with-values", values } };
    }),
  );
  const [only, other] = ranges.keys();
  const parts = partsOf(...sides);
  const whole = { sides, premises: scope.facts.premises };
  const needsWhole = parts.some(
    (part) =>
      part.op === "spin-ket" || (wholeArguments(part).length > 0 && !(part.op === "raised" && isScalar(part.shape))),
  );
  const canStartLate = !other && !parts.some(({ op }) => op === "spin-ket") && inner.every(({ all }) => !all.partial);
  const isEvidence = isEquality && inner.every(({ all }) => all.partial?.code !== "too-few-members");
  return {
    cases,
    partial: { code: isEvidence ? "few-values" : "too-few-members", tried: valid.length },
    general: needsWhole ? undefined : () => [whole],
    closures: canStartLate && needsWhole ? [() => [fromThenOn(whole, new Map([[only!, FIRST_GENERAL]]))]] : [],
    doubt: inner.find(({ all }) => all.doubt)?.all.doubt,
  };
}
