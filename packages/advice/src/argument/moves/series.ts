// The right side is the expansion of the left in a small or a large symbol.
import {
  holdsIncrement,
  isScalar,
  mapEquation,
  newVariable,
  partsOf,
  power,
  rewrite,
  solutionsOf,
  substitute,
  symbolOf,
  unknownsIn,
  variableTerm,
  wrap,
  type Term,
  type Variable,
} from "@qderive/meaning";
import { toLatex } from "@qderive/syntax/internal";
import { hasSource, type Move, type Situation } from "./move.js";

const MOST_SMALL_SYMBOLS = 5;

/** The names that the right side writes although statements define them. A series is taken with these held fixed. */
function definedIn({ step, facts }: Situation): Term[] {
  return unknownsIn(step.right).filter((own) => own.op === "variable" && isScalar(own.shape) && hasSource(own, facts));
}

/** O(x³) names its symbol. For O((1 − x)³), x is written as 1 − h. */
function* withRemainder(situation: Situation, size: Term): Generator<Move> {
  const base = size.op === "power" ? size.args[0]! : size;
  const [unknown] = unknownsIn(base);
  const small = variableTerm(newVariable("#small", "positive"));
  const [shift] = base.op === "sum" && unknown ? solutionsOf({ left: base, right: small }, unknown) : [];
  const aim: Move["aim"] = (step, derivation) => {
    const bare = (side: Term): Term => rewrite(side, (part) => (part === base ? small : undefined));
    const { apply } = shift ? derivation.with(unknown!, shift) : derivation;
    return [
      mapEquation(step, (side) =>
        apply(shift ? rewrite(side, (part) => (part.op === "remainder" ? bare(part) : undefined)) : side),
      ),
    ];
  };
  yield { name: "series", aim, kept: [...unknownsIn(size), ...definedIn(situation)] };
  if (definedIn(situation).length > 0) yield { name: "series", aim, kept: unknownsIn(size) };
}

export function* series(situation: Situation): Generator<Move> {
  const { step, said, sheet } = situation;
  const remainder = partsOf(step.right).find(({ op }: Term) => op === "remainder");
  if (remainder) return yield* holdsIncrement(remainder) ? [] : withRemainder(situation, remainder.args[0]!);
  if (said.link.relation !== "\\approx") return;
  const isScale = (own: Variable): boolean => /^(real|positive)$/.test(own.kind) && own.name !== "\\hbar";
  const named = said.scales.flatMap(({ name, isLarge }) => {
    const entry = sheet.scope.find(name);
    return entry?.kind === "symbol" ? [{ variable: entry.variable, isLarge }] : [];
  });
  const others = [...step.right.free].flatMap((variable) => [false, true].map((isLarge) => ({ variable, isLarge })));
  const isNamed = ({ variable }: { variable: Variable }): boolean => named.some((own) => own.variable === variable);
  const all = [...named, ...others.filter((own) => !isNamed(own))].filter(({ variable }) => isScale(variable));
  for (const small of all.slice(0, 2 * MOST_SMALL_SYMBOLS)) {
    const { variable, isLarge } = small;
    const inverse = new Map([[variable, power(variableTerm(variable), -1)]]);
    const aim: Move["aim"] = (own, { apply }) => [
      mapEquation(own, (side) => (isLarge ? substitute(apply(side), inverse) : apply(side))),
    ];
    yield { name: "series", aim, small, kept: [variableTerm(variable), ...definedIn(situation)] };
  }
}

/** The right side is what the left tends to, as the text takes a limit, or names a value at which it is singular. */
export function* limits({ step, said, values, facts, sheet }: Situation): Generator<Move> {
  const stated = said.limits.flatMap(({ left, right }) => {
    const [symbol, target] = [left, right].map((side) => sheet.formula(toLatex(side)));
    return symbol && target ? [{ symbol, target, approaches: undefined }] : [];
  });
  const near = values.filter(
    (own) => said.passage.startsWith(own.said!.passage.replace(/\. [^.]*$/, "")) && own.equation.right.free.size > 0,
  );
  const named = [...new Set(near)]
    .slice(0, 1)
    .map((own) => ({ symbol: own.subject!, target: own.equation.right, approaches: own }));
  for (const all of [stated, named]) {
    const taken = all.filter(
      ({ symbol }) => symbol.op === "variable" && isScalar(symbol.shape) && !step.right.free.has(symbol.variable),
    );
    if (taken.length === 0 || !isScalar(step.right.shape) || facts.length === 0) continue;
    const aim: Move["aim"] = ({ left, right }, { apply }) => {
      const limit = (body: Term, { symbol, target }: (typeof taken)[number]): Term =>
        wrap({ op: "deferred", variable: symbolOf(symbol)!, action: "limit" }, body, apply(target));
      return [{ left: taken.reduce(limit, apply(left)), right: apply(right) }];
    };
    yield {
      name: "limit",
      aim,
      kept: taken.map(({ symbol }) => symbol),
      approaches: taken[0]!.approaches,
      premises: taken.flatMap(({ approaches }) => approaches ?? []),
    };
  }
}
