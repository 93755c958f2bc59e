// What each directive does.
import type { Hint } from "@qderive/advice";
import { linksOf, problem, type Link } from "@qderive/meaning";
import type { Directive, DirectiveOf, Span } from "@qderive/syntax/internal";
import type { Context } from "./context.js";
import type { SolverDirective } from "./solver.js";
import type { Steps } from "./steps.js";

/** What the directives just before a display say of it. */
export class Preface {
  given?: Span;
  expected?: Span;
  skip?: Span;
  /** Of `where`. */
  readonly values: Link[] = [];
  /** Of `suppose`. */
  readonly premises: Link[] = [];
  readonly solver: SolverDirective[] = [];
  /** Of `from` and `by`. */
  hint: Hint = { premises: [], moves: [] };
}

/** What a directive acts on. */
export interface Stage {
  readonly context: Context;
  readonly steps: Steps;
  readonly preface: Preface;
}

function linksIn({ kind, statements }: DirectiveOf<"assume" | "suppose" | "define" | "where" | "from">): Link[] {
  return statements.flatMap((statement) => {
    if (statement.relations.length === 0) throw problem("relation-missing", { directive: kind }).at(statement.span);
    return linksOf(statement);
  });
}

const handlers: { readonly [Kind in Directive["kind"]]: (directive: DirectiveOf<Kind>, stage: Stage) => void } = {
  declare: (directive, { context }) => context.declare(directive),
  reset: (_, { context }) => context.reset(),
  read: (alias, { context }) => context.addAlias(alias),
  given: ({ span }, { preface }) => void (preface.given = span),
  skip: ({ span }, { preface }) => void (preface.skip = span),
  "expect refuted": ({ span }, { preface }) => void (preface.expected = span),
  solver: (directive, { preface }) => void preface.solver.push(directive),
  assume: (directive, { steps }) => linksIn(directive).forEach((link) => steps.state(link)),
  suppose: (directive, { preface }) => void preface.premises.push(...linksIn(directive)),
  define: (directive, { steps }) => linksIn(directive).forEach((link) => steps.state({ ...link, relation: ":=" })),
  from: (directive, { preface }) =>
    void (preface.hint = { ...preface.hint, premises: [...preface.hint.premises, ...linksIn(directive)] }),
  by: ({ move }, { preface }) => void (preface.hint = { ...preface.hint, moves: [...preface.hint.moves, move] }),
  accept: ({ guess }, { steps }) => void steps.accepted.add(guess),
  where(directive, { preface }) {
    for (const link of linksIn(directive)) {
      if (link.relation !== "=") throw problem("where-form").at(link.left.span);
      preface.values.push(link);
    }
  },
};

export function obey(directive: Directive, stage: Stage): void {
  (handlers[directive.kind] as (own: Directive, stage: Stage) => void)(directive, stage);
}
