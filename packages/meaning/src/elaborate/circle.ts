// The sign ∘: Stratonovich's product before a Wiener increment, and otherwise composition.
import { treesIn, type Tree, type TreeOf } from "@qderive/syntax/internal";
import { problem } from "../problem.js";
import { asTerm, isTerm, Scope, type Meaning } from "../scope.js";
import { bracket, either, number, product, wrap } from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { holdsIncrement, type Term } from "../terms/term.js";
import { REAL } from "../terms/variable.js";
import { meaningOf } from "./elaborate.js";
import { factorMeanings, multiply } from "./products.js";
import { isStep } from "./time.js";

/** X ∘ dY = X dY + ½ dX dY: each factor that is no increment is taken in the middle of the step. */
function stratonovich(factors: readonly Meaning[]): Meaning {
  const increments = factors.filter((factor) => isTerm(factor) && holdsIncrement(factor)) as Term[];
  const kinds = new Set(increments.flatMap(({ free }) => [...free].map(({ kind }) => kind)));
  if (kinds.has("poisson") || increments.length > 1) throw problem("stratonovich-form");
  if (!kinds.has("wiener")) {
    if (!isScalar(increments[0]!.shape)) throw problem("stratonovich-form");
    return multiply(factors);
  }
  const at = factors.indexOf(increments[0]!);
  const [before, after] = [factors.slice(0, at), factors.slice(at + 1)];
  const midpoint = (own: readonly Meaning[]): Term[] =>
    own.length > 0 ? [wrap({ op: "midpoint" }, asTerm(multiply(own)))] : [];
  return isScalar(increments[0]!.shape)
    ? product(...midpoint([...before, ...after]), increments[0]!)
    : product(...midpoint(before), increments[0]!, ...midpoint(after));
}

/** Whether a tree multiplies a differential other than dt by a symbol. */
function holdsWrittenNoise(tree: Tree): boolean {
  return treesIn(tree).some(
    (part) =>
      part.kind === "product" &&
      part.factors.some((factor) => factor.kind === "differential" && !isStep(factor)) &&
      part.factors.some(({ kind }) => kind !== "differential" && kind !== "number" && kind !== "group"),
  );
}

export function circleMeaning({ left, right }: TreeOf<"binary">, scope: Scope): Meaning {
  const [a, b] = [meaningOf(left, scope), meaningOf(right, scope)];
  const isIncrement = (side: Meaning): boolean => isTerm(side) && holdsIncrement(side);
  if (isIncrement(a) || isIncrement(b)) {
    const factors = (side: Meaning, tree: Tree): Meaning[] => {
      // In ∘ (y dw) it is not clear where y is taken.
      const isNested = treesIn(tree).some((part) => part.kind === "group" && part.items.some(holdsWrittenNoise));
      if (isIncrement(side) && isNested) throw problem("stratonovich-form");
      return isIncrement(side) ? factorMeanings(tree, scope) : [side];
    };
    return stratonovich([...factors(a, left), ...factors(b, right)]);
  }
  if (!isTerm(a) || !isTerm(b)) return multiply([a, b]);
  const isOperator = ({ shape }: Term): boolean => shape.rows.some((factor) => factor !== REAL) && !shape.array;
  if (!isOperator(a) || !isOperator(b)) throw problem("circle-unclear");
  return either("circle-is-composition", product(a, b), () => product(number(1, 2), bracket(a, b, 1)));
}
