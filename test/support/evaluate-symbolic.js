// The value of a symbolic result at given matrices, from the tree of its printed form.
import * as n from "@qderive/numeric";
import { toLatex as printExpression } from "@qderive/symbolic";
import { parseFormula, toLatex } from "@qderive/syntax";

/** `values` maps LaTeX names to matrices or numbers. A scalar is carried as that multiple of the identity. */
export function evaluateSymbolic(expression, values, rho) {
  const one = n.identity(rho.rows);
  const scalar = (matrix) => matrix.get(0, 0);
  const superoperators = {
    "\\mathcal{D}": (c, x) =>
      c.times(x, c.dagger()).minus(c.dagger().times(c, x).plus(x.times(c.dagger(), c)).scale(0.5)),
    "\\mathcal{H}": (c, x) =>
      c
        .times(x)
        .plus(x.times(c.dagger()))
        .minus(x.scale(n.expectation(c.plus(c.dagger()), x))),
  };
  const product = ([first, ...rest]) => {
    if (!first) return one;
    const apply = superoperators[first.stem];
    return apply
      ? apply(value(rest[0]), value(rest[1])).times(product(rest.slice(2)))
      : value(first).times(product(rest));
  };
  const value = (tree) => {
    switch (tree.kind) {
      case "number":
        return one.scale(Number(tree.digits));
      case "symbol": {
        const given = tree.stem === "i" ? { re: 0, im: 1 } : { "\\rho": rho, ...values }[toLatex(tree)];
        return given instanceof n.Matrix ? given : one.scale(given);
      }
      case "sum":
        return one.scale(0).plus(...tree.terms.map((term) => value(term.value).scale(term.sign === "+" ? 1 : -1)));
      case "product":
        return product(tree.factors);
      case "fraction":
        return value(tree.numerator).scale(scalar(value(tree.denominator)).inverse());
      case "root":
        return one.scale(scalar(value(tree.radicand)).sqrt());
      case "power":
        return tree.base.stem === "e"
          ? n.expm(value(tree.exponent))
          : one.times(...Array(Number(tree.exponent.digits)).fill(value(tree.base)));
      case "mark":
        return value(tree.base).dagger();
      case "mean":
        return one.scale(n.expectation(value(tree.body), rho));
      case "group": {
        const [a, b] = tree.items.map(value);
        return b ? a.times(b).plus(b.times(a).scale(tree.open === "[" ? -1 : 1)) : a;
      }
      default:
        throw new Error(`cannot evaluate ${toLatex(tree)}`);
    }
  };
  return value(parseFormula(printExpression(expression)));
}
