// Explicit matrices, multiplied out entry by entry.
import { adjoint, isZero, number, product, sum, tabulate, wrap } from "../terms/build.js";
import { withArgs, type Term } from "../terms/term.js";
import { partsOf, rewrite } from "../terms/traverse.js";
import type { Equation } from "./equations.js";

/** An entry of a matrix whose parts are written out already. Undefined where that takes more than sums and products. */
function entryOf(term: Term, row: number, column: number): Term | undefined {
  const { array: size } = term.shape;
  if (!size) return row === column ? term : number(0);
  if (term.op === "array") return term.args[row * size[1] + column];
  if (term.args.some(({ shape, op }) => shape.array && op !== "array")) return undefined;
  if (term.op === "sum")
    return sum(...term.args.map((arg) => entryOf(arg, row, column)!).filter((own) => !isZero(own)));
  if (term.op === "derivative") return wrap(term.operation, entryOf(term.args[0]!, row, column)!);
  return term.op === "adjoint" ? adjoint(entryOf(term.args[0]!, column, row)!) : undefined;
}

function matrixProduct(a: Term, b: Term): Term {
  const [left, right] = [a.shape.array, b.shape.array];
  if ((!left && !right) || (left && right && left[1] !== right[0])) return product(a, b);
  const paths = (j: number, k: number): Term[][] =>
    left && right
      ? Array.from({ length: left[1] }, (_, m) => [entryOf(a, j, m)!, entryOf(b, m, k)!])
      : [[left ? entryOf(a, j, k)! : a, right ? entryOf(b, j, k)! : b]];
  return tabulate((left ?? right)![0], (right ?? left)![1], (j, k) =>
    sum(...paths(j, k).flatMap((pair) => (pair.some(isZero) ? [] : product(...pair)))),
  );
}

export function withEntriesOut(root: Term): Term {
  if (!partsOf(root).some(({ shape }) => shape.array)) return root;
  return rewrite(root, (part, recurse) => {
    const term = withArgs(part, part.args.map(recurse));
    const [first] = term.args;
    const isWritten =
      term.args.some(({ op }) => op === "array") && term.args.every(({ op, shape }) => op === "array" || !shape.array);
    if (!isWritten) return term;
    if (term.op === "entry") return entryOf(first!, term.row, term.column);
    if (term.op === "product") return term.args.reduce(matrixProduct);
    if (term.op === "power" && term.exponent.numerator === 2n && term.exponent.denominator === 1n)
      return matrixProduct(first!, first!);
    const size = term.shape.array;
    return size && entryOf(term, 0, 0) ? tabulate(...size, (j, k) => entryOf(term, j, k)!) : term;
  });
}

/** An equation between explicit matrices as one for each entry. */
export function entrywise(equation: Equation): Equation[] {
  const size = equation.left.shape.array ?? equation.right.shape.array;
  const [left, right] = size ? [withEntriesOut(equation.left), withEntriesOut(equation.right)] : [];
  if (
    !size ||
    [left!, right!].some(({ op, shape }) => shape.array && (op !== "array" || `${shape.array}` !== `${size}`))
  )
    return [equation];
  return Array.from({ length: size[0] * size[1] }, (_, at) => {
    const [row, column] = [Math.floor(at / size[1]), at % size[1]];
    return { left: entryOf(left!, row, column)!, right: entryOf(right!, row, column)! };
  });
}
