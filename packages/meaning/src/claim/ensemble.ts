// The average over trajectories. A claim of degree d in such averages holds for every ensemble if it holds for those
// of d members with arbitrary weights (by polarisation), so it becomes a claim about d copies of the random symbols.
import { problem } from "../problem.js";
import { perCheck } from "../state.js";
import { difference, number, product, quotient, sum, variableTerm } from "../terms/build.js";
import type { Term } from "../terms/term.js";
import { partsOf, polynomialDegree, rewrite, substitute } from "../terms/traverse.js";
import { newVariable, type Variable } from "../terms/variable.js";

const MOST_MEMBERS = 4;

// Each claim gets the same symbols, so that claims share their terms.
const oddsOf = perCheck(() =>
  Array.from({ length: MOST_MEMBERS }, (_, k) => newVariable(`u_{[${k + 1}]}`, "positive")),
);
const copiesOfCheck = perCheck(() => new Map<Variable, Variable[]>());

function copyOf(variable: Variable, k: number): Term {
  const copies = copiesOfCheck();
  const copy = (_: unknown, at: number): Variable =>
    newVariable(`{${variable.name}}_{[${at + 1}]}`, variable.kind, variable);
  if (!copies.has(variable)) copies.set(variable, Array.from({ length: MOST_MEMBERS }, copy));
  return variableTerm(copies.get(variable)![k]!);
}

/** Replaces each average over trajectories in the sides and premises. `members` holds the copies of the symbols. */
export function expandEnsembles(terms: readonly Term[]): {
  expand: (term: Term) => Term;
  members: ReadonlyMap<Variable, Term>[];
} {
  const random = new Set(partsOf(...terms).flatMap((part) => (part.op === "ensemble" ? part.random : [])));
  if (random.size === 0) return { expand: (term) => term, members: [] };
  const count = Math.max(2, ...terms.map((term) => polynomialDegree(term, ({ op }) => op === "ensemble")));
  if (count > MOST_MEMBERS) throw problem("ensemble-degree", { limit: MOST_MEMBERS });
  const members = Array.from(
    { length: count },
    (_, k) => new Map([...random].map((variable) => [variable, copyOf(variable, k)])),
  );
  // Odds u make weights that are positive and sum to one: u/(1 + u) of what the members before have left.
  let left = number(1);
  const weights = members.map((_, k) => {
    if (k === count - 1) return left;
    const odds = variableTerm(oddsOf()[k]!);
    const weight = product(left, quotient(odds, sum(number(1), odds)));
    left = difference(left, weight);
    return weight;
  });
  const expand = (term: Term): Term =>
    rewrite(term, (part, recurse) =>
      part.op === "ensemble"
        ? sum(...members.map((member, k) => product(weights[k]!, substitute(recurse(part.args[0]!), member))))
        : undefined,
    );
  return { expand, members };
}
