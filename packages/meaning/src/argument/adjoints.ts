// Adjoints taken down to single symbols.
import { componentTerm } from "../elaborate/names.js";
import { adjoint, exp, negate, product, sum } from "../terms/build.js";
import { withArgs, type Term } from "../terms/term.js";
import { memoised, rewrite } from "../terms/traverse.js";
import { isRealScalar, type Variable } from "../terms/variable.js";

export function isSelfAdjoint(variable: Variable): boolean {
  return isRealScalar(variable) || /^(hermitian|state|step|wiener|poisson)$/.test(variable.kind);
}

/** (AB)† as B†A†, down to the symbols. The root of a real number is taken to be real, so its radicand is not negative. */
export function withAdjointsInside(root: Term): Term {
  const turned = memoised<Term>((term, recurse) => {
    const [first] = term.args as [Term];
    if (term.shape.array) return adjoint(term);
    switch (term.op) {
      case "number":
      case "pi":
        return term;
      case "i":
        return negate(term);
      case "adjoint":
        return first;
      case "sum":
        return sum(...term.args.map(recurse));
      case "product":
        return product(...term.args.map(recurse).reverse());
      case "exp":
        return exp(recurse(first));
      case "power":
      case "derivative":
        return withArgs(term, [recurse(first)]);
      case "variable":
        return isSelfAdjoint(term.variable) ? term : adjoint(term);
      case "component":
        return /[-+]/.test(term.axis) ? componentTerm(term.variable, term.axis === "+" ? "-" : "+") : term;
      default:
        return adjoint(term);
    }
  });
  return rewrite(root, (part, recurse) => (part.op === "adjoint" ? turned(recurse(part.args[0]!)) : undefined));
}
