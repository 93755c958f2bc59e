// The `solver` directives, which hold a master equation against the numeric solvers.
import { crosscheck, type Comparison, type SolverSetup } from "@qderive/judge";
import { ground, termOf, type Scope } from "@qderive/meaning";
import type { DirectiveOf, Tree } from "@qderive/syntax/internal";
import type { Outcome } from "./findings.js";

export type SolverDirective = DirectiveOf<"solver">;

/** Compares the right side of a master equation with the solver that the directives before it describe. */
export function compareWithSolver(
  right: Tree,
  directives: readonly SolverDirective[],
  scope: Scope,
  seed: number,
): Comparison | Outcome {
  const trees = [right];
  const add = (tree: Tree): number => trees.push(tree) - 1;
  const indexed = ({ clauses }: SolverDirective): Record<string, number> =>
    Object.fromEntries(Object.entries(clauses).map(([word, tree]) => [word, add(tree)]));
  const state = directives.find(({ part }) => part === "state");
  if (!state) return { verdict: "undecided", reason: { code: "solver-state" }, span: directives[0]!.span };
  const setup: SolverSetup = {
    state: add(state.value),
    ...indexed(state),
    channels: directives.flatMap((own) =>
      own.part === "state"
        ? []
        : [{ detect: own.part === "lost" ? undefined : own.part, operator: add(own.value), ...indexed(own) }],
    ),
  };
  const { claim, terms } = ground(
    trees.map((tree) => termOf(tree, scope)),
    scope,
  );
  const result = crosscheck(claim, terms, setup, seed);
  return "code" in result
    ? { verdict: "undecided", reason: { code: "solver-failed", obstacle: result }, span: state.span }
    : result;
}
