import type { Directive, Tree } from "@qderive/syntax/internal";
import { InputError } from "@qderive/numeric";
import { ground } from "../claim/prepare.js";
import { crosscheck, type SolverSetup } from "../crosscheck.js";
import { termOf } from "../meaning/elaborate.js";
import type { Scope } from "../meaning/scope.js";
import { MeaningError } from "../meaning/term.js";
import { AbstainError, DomainError } from "../numeric/matrix.js";
import type { Crosscheck } from "../results.js";

export type SolverDirective = Directive & { kind: "solver" };

/** Compares the right side of a master equation with the solver that the directives before it describe. */
export function compareWithSolver(
  right: Tree,
  directives: readonly SolverDirective[],
  scope: Scope,
  seed: number,
): Crosscheck {
  const trees = [right];
  const add = (tree: Tree): number => trees.push(tree) - 1;
  const indexed = ({ clauses }: SolverDirective): Record<string, number> =>
    Object.fromEntries(Object.entries(clauses).map(([word, tree]) => [word, add(tree)]));
  const state = directives.find(({ part }) => part === "state");
  if (!state) throw new MeaningError("the solver needs its state, as in `solver state \\rho`", directives[0]!.span);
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
  try {
    return crosscheck(claim, terms, setup, seed);
  } catch (error) {
    if (error instanceof InputError || error instanceof AbstainError || error instanceof DomainError)
      throw new MeaningError(`the solver cannot be run: ${error.message}`, state.span);
    throw error;
  }
}
