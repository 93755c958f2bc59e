// The residuals of many claims that share their terms, for a search to find its way. It decides nothing.
import { type Claim } from "@qderive/meaning/core";
import { Context, Process, reduced, symbolsOf, withEnoughOrder, within } from "@qderive/symbolic/internal";
import { newContext, outcomeOf } from "./errors.js";
import { SymbolicEvaluator } from "./evaluate.js";

export interface Glance {
  readonly isZero: boolean;
  /** The names of the scalars that the residual depends on. */
  readonly scalars: ReadonlySet<string>;
  /** How many terms it has. */
  readonly size: number;
}

export class Bench {
  private readonly context: Context;
  /** By the order of series, and by the spaces that traces run over. */
  private readonly evaluators = new Map<string, SymbolicEvaluator>();

  constructor(work: number) {
    this.context = newContext(work);
  }

  residual({ left, right, order, layout }: Claim): Process {
    const spaces = [...layout.factors].map(([factor, { systems, open }]) => [
      factor,
      open,
      systems.map(({ id }) => id),
    ]);
    return withEnoughOrder(Math.max(order ?? 0, 0) + 1, () => {
      const key = JSON.stringify([this.context.order, spaces, layout.damped.size > 0 && left.id]);
      if (!this.evaluators.has(key)) this.evaluators.set(key, new SymbolicEvaluator(layout));
      const evaluator = this.evaluators.get(key)!;
      const gap = evaluator.value(left).minus(evaluator.value(right));
      return (order === undefined ? gap : gap.significant(order)).map(reduced);
    });
  }

  /** Runs the algebra. The result is undefined where that cannot go on. */
  attempt<Result>(compute: (context: Context) => Result): Result | undefined {
    try {
      return within(this.context, () => compute(this.context));
    } catch (error) {
      if (outcomeOf(error)) return undefined;
      throw error;
    }
  }

  /** At the first of the claims that does not hold. */
  glance(claims: readonly Claim[]): Glance | undefined {
    return this.attempt(() => {
      for (const claim of claims) {
        const operators = this.residual(claim).branches.flatMap(({ terms }) => [...terms.values()]);
        if (operators.length === 0) continue;
        const weights = operators.flatMap(({ list }) => list.map(([, weight]) => weight));
        const symbols = [
          ...weights.flatMap((weight) => weight.symbols),
          ...operators.flatMap(({ allLetters }) => allLetters.flatMap(symbolsOf)),
        ];
        const scalars = new Set(symbols.flatMap((own) => (own.kind === "symbol" ? [own.name] : [])));
        return {
          isZero: false,
          scalars,
          size: weights.reduce((total, { numerator }) => total + numerator.terms.length, 0),
        };
      }
      return { isZero: true, scalars: new Set<string>(), size: 0 };
    });
  }
}
