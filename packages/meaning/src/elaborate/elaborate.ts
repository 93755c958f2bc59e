// Gives a syntax tree its meaning under the declarations in force.
import {
  baseOf,
  entriesOf,
  formulaOf,
  hasLetter,
  isAtom,
  isBracketed,
  isLetterAtom,
  noScript,
  toUnicode,
  treesIn,
  type Tree,
  type TreeOf,
} from "@qderive/syntax/internal";
import { MeaningError, problem } from "../problem.js";
import { isTerm, type Meaning, type Scope } from "../scope.js";
import { perCheck, spend } from "../state.js";
import {
  adjoint,
  array,
  bracket,
  conjugate,
  constant,
  either,
  entry,
  integerOf,
  modulus,
  number,
  power,
  product,
  quotient,
  requireScalar,
  sum,
  transpose,
  variableTerm,
} from "../terms/build.js";
import { isScalar } from "../terms/shape.js";
import { holdsIncrement, type Term } from "../terms/term.js";
import { bigOperator, evaluatedAt, limit } from "./binders.js";
import { checkedOrder, derivativeIn, differential, timeDerivative } from "./calculus.js";
import { circleMeaning } from "./circle.js";
import { asOperator, matrixElement } from "./elements.js";
import { barExtents, isOpenEnded, withDivisorInside } from "./extents.js";
import { functionCall, powerMeaning } from "./functions.js";
import { jointKet } from "./joint-kets.js";
import { ketTerm } from "./kets.js";
import { differentialName, isIdentity, isVectorName, lookUp, nameMeaning, timeVariable } from "./names.js";
import { factorMeanings, multiply, productMeaning } from "./products.js";
import { crossProduct, isColumn } from "./space.js";
import { withWideSums } from "./sums.js";
import { compose, sumOf } from "./superoperators.js";
import { expectation, namedIdentity, tensorProduct } from "./tensor.js";
import { atTime, isStep } from "./time.js";
import { doubleFactorial, factorial } from "./whole.js";

/** Definitions that call definitions can multiply the work, so the trees visited for one display are counted. */
const MOST_VISITS = 100_000;
const visits = perCheck(() => ({ count: 0 }));

export function startDisplay(): void {
  visits().count = 0;
}

export function meaningOf(tree: Tree, scope: Scope): Meaning {
  try {
    spend(2);
    if (++visits().count > MOST_VISITS) throw problem("definitions-too-long", { limit: MOST_VISITS });
    return elaborate(tree, scope);
  } catch (error) {
    if (error instanceof MeaningError && tree.span.source.file !== "formula") error.span ??= tree.span;
    throw error;
  }
}

export function termOf(tree: Tree, scope: Scope): Term {
  const meaning = meaningOf(tree, scope);
  if (!isTerm(meaning)) throw problem("no-operand").at(tree.span);
  return meaning;
}

export function marked(base: Meaning, mark: TreeOf<"mark">["mark"]): Term {
  if (!isTerm(base)) throw problem("adjoint-of-superoperator");
  if (mark === "degree") return product(number(1, 180), constant("pi"), base);
  if (mark === "percent") return product(number(1, 100), base);
  // Mathematical physicists write a* for the creation operator.
  if (mark === "star" && base.op === "variable" && /^(boson|fermion)$/.test(base.variable.kind))
    return either("star-is-conjugate", conjugate(base), () => adjoint(base));
  return { dagger: adjoint, star: conjugate, transpose, factorial }[mark](base);
}

function sumMeaning({ terms }: TreeOf<"sum">, scope: Scope): Meaning {
  const parts: Meaning[] = [];
  let unmirrored = 0;
  for (const { sign, value } of terms) {
    if (sign === "\\pm" || sign === "\\mp") throw problem("plus-minus");
    const signed = (part: Meaning): Meaning => (sign === "-" ? compose([number(-1), part]) : part);
    if (value.kind !== "conjugate") {
      parts.push(signed(meaningOf(value, scope)));
      continue;
    }
    const before = parts.slice(unmirrored);
    if (before.length === 0 || !before.every(isTerm)) throw problem("conjugate-of-nothing").at(value.span);
    const ofLast = before.slice(1).map((_, at) => (): Term => adjoint(sum(...before.slice(-at - 1))));
    parts.push(signed(either("conjugate-mirrors-all", adjoint(sum(...before)), ...ofLast)));
    unmirrored = parts.length;
  }
  return sumOf(parts);
}

function divide(numerator: Meaning, denominator: Term): Meaning {
  return isTerm(numerator)
    ? quotient(numerator, denominator)
    : compose([power(requireScalar(denominator, "divisor"), -1), numerator]);
}

/** Whether dX names an increment or a defined differential, so that dX/dt is a plain quotient. */
function isNamedDifferential({ operand }: TreeOf<"differential">, scope: Scope): boolean {
  const core = operand && baseOf(operand);
  return core?.kind === "symbol" && (lookUp(differentialName(core), scope) !== undefined || hasLetter(core, "t"));
}

/** dX/dt, d/dt, ∂²f/∂x² and their like. */
function derivativeMeaning(top: Tree, bottom: Tree, scope: Scope): Meaning | undefined {
  const [head, ...tail] = top.kind === "product" ? top.factors : [top];
  if (
    head?.kind !== "differential" ||
    bottom.kind !== "differential" ||
    !bottom.operand ||
    head.index.text ||
    isNamedDifferential(head, scope)
  )
    return undefined;
  if (!isStep(bottom) && !bottom.partial && isNamedDifferential(bottom, scope) && head.order === 1) return undefined;
  if (tail.length > 0 && (tail.length > 1 || baseOf(tail[0]!).kind !== "group") && !head.partial) return undefined;
  const derivative = derivativeIn(bottom.operand, head.order, head.partial, scope);
  return head.operand
    ? derivative.apply(
        termOf(tail.length ? { ...top, kind: "product", factors: [head.operand, ...tail] } : head.operand, scope),
      )
    : derivative;
}

/** a/bc is a/(bc), but an operator or an increment after the first factor multiplies the quotient, as in κ/2 𝒟[c]ρ dt. */
function slashMeaning({ left, right }: TreeOf<"binary">, scope: Scope): Meaning {
  const derivative = derivativeMeaning(left, right, scope);
  if (derivative) return derivative;
  const top = meaningOf(left, scope);
  const below = factorMeanings(right, scope);
  const upTo = (count: number): Meaning =>
    multiply([divide(top, multiply(below.slice(0, count)) as Term), ...below.slice(count)]);
  if (!isTerm(below[0]!)) throw problem("superoperator-in-denominator");
  const cut = below.findIndex(
    (factor, at) => at > 0 && (!isTerm(factor) || !isScalar(factor.shape) || holdsIncrement(factor)),
  );
  const usual = upTo(cut < 0 ? below.length : cut);
  if (!isTerm(usual) || below.length === 1) return usual;
  return cut === 1
    ? either("slash-divides-by-first", usual, () => (below.every(isTerm) ? (upTo(below.length) as Term) : usual))
    : either("slash-divides-by-all", usual, () => upTo(1) as Term);
}

function binaryMeaning(tree: TreeOf<"binary">, scope: Scope): Meaning {
  if (tree.connective === "/") {
    const [usual, other] = [slashMeaning(tree, scope), withDivisorInside(tree)];
    return other && isTerm(usual) ? either("extent-of-function", usual, () => termOf(other, scope)) : usual;
  }
  if (tree.connective === "\\circ") return circleMeaning(tree, scope);
  if (!["\\cdot", "\\times", "\\otimes"].includes(tree.connective))
    throw problem("connective-unsupported", { connective: tree.connective });
  if (tree.connective !== "\\otimes") {
    const sides = [tree.left, tree.right].map((side) => meaningOf(side, scope));
    if (
      sides.every(
        (side) =>
          isTerm(side) && [...side.free].some(({ inferred, written }) => inferred && written && isVectorName(written)),
      )
    )
      throw problem("vectors-undeclared");
    const columns = sides.every((side) => isTerm(side) && isColumn(side));
    if (columns && tree.connective === "\\times") return crossProduct(sides[0] as Term, sides[1] as Term);
    if (columns && new Set(sides.map((side) => !(side as Term).shape.array)).size > 1)
      throw problem("vector-in-two-forms");
    return columns && tree.connective === "\\cdot"
      ? product(transpose(sides[0] as Term), sides[1] as Term)
      : multiply(sides);
  }
  const operands = (side: Tree): Tree[] =>
    side.kind === "binary" && side.connective === "\\otimes" ? [...operands(side.left), side.right] : [side];
  const joint = jointKet(operands(tree), scope);
  if (joint) return meaningOf(joint, scope);
  return tensorProduct(
    operands(tree).map((operand) => namedIdentity(operand, scope) ?? termOf(operand, scope)),
    scope,
  );
}

function groupMeaning({ open, items }: TreeOf<"group">, scope: Scope): Meaning {
  if (items.length === 1) return meaningOf(items[0]!, scope);
  if (open === "(") return array([items.map((item) => termOf(item, scope))]);
  if (items.length > 2) throw problem("bracket-entries");
  const [a, b] = items.map((item) => meaningOf(item, scope)) as [Meaning, Meaning];
  const sign = open === "[" ? -1 : 1;
  return isTerm(a) && isTerm(b) ? bracket(a, b, sign) : sumOf([compose([a, b]), compose([number(sign), b, a])]);
}

function indexedMeaning({ base, index }: TreeOf<"indexed">, scope: Scope): Term {
  if (base.kind === "group" && base.open === "[" && base.items.length === 2 && isAtom(index, "+", "-"))
    return termOf({ ...base, open: index.text === "+" ? "\\{" : "[" }, scope);
  if (base.kind === "mean") {
    const mean = expectation(termOf(base.body, scope), index, scope);
    return isAtom(index, "t") ? atTime(mean, variableTerm(timeVariable(scope)), scope) : mean;
  }
  const matrix = termOf(base, scope);
  const element = matrixElement(matrix, index, scope);
  if (element) return element;
  const [rows = 0, columns = 0] = matrix.shape.array ?? [];
  const places = entriesOf(index).map(({ text }) => text);
  const [first, second] = places.length <= 2 && !isBracketed(index) ? places : [];
  const [row, column] = second
    ? [Number(first), Number(second)]
    : rows === 1
      ? [1, Number(first)]
      : [Number(first), columns === 1 ? 1 : 0];
  if (!(row >= 1 && row <= rows && column >= 1 && column <= columns))
    throw problem("no-such-entry", { index: index.text });
  return entry(matrix, row - 1, column - 1);
}

function orOtherBars(usual: Meaning, tree: Tree, scope: Scope): Meaning {
  const others = barExtents(tree).map((other) => (): Term => termOf(other, scope));
  return isTerm(usual) ? either("extent-of-bar", usual, ...others) : usual;
}

function elaborate(tree: Tree, scope: Scope): Meaning {
  switch (tree.kind) {
    case "number": {
      const [whole, decimals = ""] = tree.digits.split(".");
      return number(BigInt(whole! + decimals), 10n ** BigInt(decimals.length));
    }
    case "symbol":
      return nameMeaning(tree, scope);
    case "sum":
      return orOtherBars(sumMeaning(withWideSums(tree), scope), tree, scope);
    case "product":
      return productMeaning(tree.factors, scope);
    case "binary":
      return binaryMeaning(tree, scope);
    case "fraction":
      return (
        derivativeMeaning(tree.numerator, tree.denominator, scope) ??
        divide(meaningOf(tree.numerator, scope), termOf(tree.denominator, scope))
      );
    case "root": {
      const degree = tree.degree ? integerOf(termOf(tree.degree, scope)) : 2;
      if (!degree || degree < 1) throw problem("root-degree");
      return power(termOf(tree.radicand, scope), 1, degree);
    }
    case "power":
      return orOtherBars(powerMeaning(tree, scope), tree, scope);
    case "mark":
      if (tree.mark === "factorial" && tree.base.kind === "mark" && tree.base.mark === "factorial")
        return doubleFactorial(termOf(tree.base.base, scope));
      return marked(meaningOf(tree.base, scope), tree.mark);
    case "indexed":
      return indexedMeaning(tree, scope);
    case "accent":
      if (tree.accent === "\\dot") return timeDerivative(termOf(tree.base, scope), scope);
      throw problem("wide-accent", { accent: tree.accent });
    case "group":
      return groupMeaning(tree, scope);
    case "mean":
      return expectation(termOf(tree.body, scope), noScript, scope);
    case "modulus":
    case "norm":
      return modulus(termOf(tree.body, scope));
    case "ket":
      return ketTerm(tree, scope);
    case "bra":
      return adjoint(ketTerm(tree, scope));
    case "braket": {
      const [bra, ket] = [tree.bra, tree.ket] as TreeOf<"ket" | "bra">[];
      const index = bra!.index.text ? bra!.index : ket!.index;
      const sides = [bra!, ket!].map((side) => termOf({ ...side, index: side.index.text ? side.index : index }, scope));
      return product(sides[0]!, ...(tree.middle ? [termOf(tree.middle, scope)] : []), sides[1]!);
    }
    case "call":
      return isOpenEnded(tree) ? productMeaning([tree], scope) : functionCall(tree, scope);
    case "matrix": {
      if (
        tree.rows
          .flat()
          .flatMap(treesIn)
          .some((part) => part.kind === "symbol" && isIdentity(part, scope) && part.index.atoms.some(isLetterAtom))
      )
        throw problem("block-matrix");
      const rows = tree.rows.map((row) => row.map((cell) => termOf(cell, scope)));
      return (scope.view.inBasis ? asOperator(rows, scope) : undefined) ?? array(rows);
    }
    case "cases":
      throw problem("cases");
    case "big":
      return isOpenEnded(tree) ? productMeaning([tree], scope) : bigOperator(tree, scope);
    case "limit":
      return limit(tree, scope);
    case "differential": {
      const variable = tree.index.text ? formulaOf(tree.index) : undefined;
      if (!variable) return differential(tree, scope);
      return compose(Array<Meaning>(checkedOrder(tree.order)).fill(derivativeIn(variable, 1, true, scope)));
    }
    case "at":
      return orOtherBars(evaluatedAt(tree, scope), tree, scope);
    case "conjugate":
      throw problem("conjugate-outside-sum");
    case "opaque":
      throw problem("notation-unsupported", { notation: tree.notation, text: toUnicode(tree) });
  }
}
