// Powers of √dt as they are written, with no regard to cancellations.
import { problem } from "../problem.js";
import { isZero } from "../terms/build.js";
import { holdsIncrement, type Term } from "../terms/term.js";
import { memoised, partsOf } from "../terms/traverse.js";

function exponentOf(term: Term & { op: "power" }): number {
  return Number(term.exponent.numerator) / Number(term.exponent.denominator);
}

/** The lowest power of √dt in a term. A click counts as dt, which is its mean. */
export function lowestOrder(): (term: Term) => number {
  return memoised<number>((term, lowest) => {
    if (!holdsIncrement(term)) return isZero(term) ? Infinity : 0;
    switch (term.op) {
      case "variable":
        return term.variable.kind === "wiener" ? 1 : 2;
      case "product":
        return term.args.reduce((total, arg) => total + lowest(arg), 0);
      case "power":
        return exponentOf(term) === 0 ? 0 : lowest(term.args[0]!) * exponentOf(term);
      case "sum":
      case "array":
        return Math.min(...term.args.map(lowest));
      case "function":
        return term.name === "ln" ? 0 : lowest(term.args[0]!);
      case "exp":
      case "basis":
      case "flow":
      case "integral":
        return 0;
      default:
        return lowest(term.args[0]!);
    }
  });
}

/** The highest power that is written: 2 for (1 + dt)(1 + dt), 4 for (1 + dt) dt, and 1 for exp(x − √dt). */
export function highestWrittenOrder(root: Term): number {
  const lowest = lowestOrder();
  const highest = memoised<number>((term, recurse) => {
    if (!holdsIncrement(term)) return 0;
    if (term.op === "variable") return lowest(term);
    if (term.op !== "product" && term.op !== "power") return Math.max(0, ...term.args.map(recurse));
    const spread = Math.max(...term.args.map((arg) => recurse(arg) - lowest(arg)));
    return Number.isFinite(lowest(term)) ? lowest(term) + spread : 0;
  });
  return highest(root);
}

/** Whether a term is written as the first terms of a series, and not in a closed form such as (1 + ε)² or cos ε. */
export function isTruncated(root: Term): boolean {
  const lowest = lowestOrder();
  const form = memoised<"power" | "series" | "closed">((term, recurse) => {
    if (!holdsIncrement(term) || term.op === "variable" || term.op === "remainder") return "power";
    const inner = term.args.map(recurse);
    const sums = inner.filter((own) => own === "series").length;
    if (inner.includes("closed")) return "closed";
    if (term.op === "product") return sums > 1 ? "closed" : sums > 0 ? "series" : "power";
    if (term.op === "power") return sums > 0 ? "closed" : "power";
    if (!/^(sum|array|adjoint|transpose|trace|move|entry)$/.test(term.op)) return "closed";
    return sums === 0 && new Set(term.args.map(lowest)).size === 1 ? "power" : "series";
  });
  return form(root) !== "closed";
}

/** The last power of √dt that the remainders of one sort leave determined. */
export function orderOfRemainders(root: Term, inherited: boolean): number {
  const lowest = lowestOrder();
  return memoised<number>((term, last) => {
    if (term.op === "remainder") {
      const size = lowest(term.args[0]!);
      return term.inherited !== inherited ? Infinity : term.little ? Math.floor(size) : Math.ceil(size) - 1;
    }
    const inner = term.args.map(last);
    if (inner.every((order) => order === Infinity)) return Infinity;
    if (term.op === "product")
      return Math.min(
        ...inner.map(
          (order, at) => order + term.args.reduce((total, arg, other) => total + (other === at ? 0 : lowest(arg)), 0),
        ),
      );
    if (term.op === "power") return inner[0]! + (exponentOf(term) - 1) * lowest(term.args[0]!);
    if (term.op === "limit" || term.op === "integral") throw problem("remainder-in-binder");
    return Math.min(...inner);
  })(root);
}

/** Whether a side is a quotient such as (X(t + dt) − X)/dt or dw²/dt, which is meant in the limit dt → 0. */
export function isDifferenceQuotient(side: Term): boolean {
  const lowest = lowestOrder();
  const divides = (term: Term): boolean => term.op === "power" && exponentOf(term) < 0 && lowest(term.args[0]!) > 0;
  if (!partsOf(side).some(divides)) return false;
  return lowest(side) < 0 || (lowest(side) === 0 && side.op === "product" && side.args.some(divides));
}

/** For each symbol in O(…), whether it tends to zero (1) or to infinity (−1). */
export function directions(size: Term): Map<Term, 1 | -1> {
  const found = new Map<Term, 1 | -1>();
  const visit = (term: Term, sign: 1 | -1): void => {
    if (term.op === "variable") found.set(term, sign);
    else if (term.op === "power") visit(term.args[0]!, exponentOf(term) < 0 ? (-sign as 1 | -1) : sign);
    else if (term.op === "product" || term.op === "adjoint") for (const arg of term.args) visit(arg, sign);
    else if (term.free.size > 0) throw problem("remainder-form");
  };
  visit(size, 1);
  return found;
}
