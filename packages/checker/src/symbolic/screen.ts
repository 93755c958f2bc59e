// A quick look at many variants of one claim. They share most of their terms, and each term is evaluated once.
// It only picks out candidates: what passes still goes before both judges.
import {
  Context,
  LimitError,
  operatorToLatex,
  Operator,
  reduced,
  UndefinedError,
  UnsupportedError,
  withEnoughOrder,
  within,
  workBudget,
  type Process,
} from "@qderive/symbolic/internal";
import type { Claim } from "../claim/claim.js";
import { limits } from "../limits.js";
import { SymbolicEvaluator } from "./evaluate.js";
import { assume, judgeSymbolically } from "./judge.js";

export class Screen {
  private readonly context = new Context({ terms: limits.terms, spend: workBudget(limits.repairSeconds * 1e6) });
  /** One for each order to which series have been needed. */
  private readonly evaluators = new Map<number, SymbolicEvaluator>();
  /** The first case that fails. */
  private readonly at: number;
  private readonly claim: Claim;

  constructor(claims: readonly Claim[]) {
    this.at =
      claims.length > 1
        ? Math.max(
            0,
            claims.findIndex((claim) => judgeSymbolically(claim).outcome !== "proved"),
          )
        : 0;
    this.claim = claims[this.at]!;
    this.attempt(() => assume(this.claim, this.context));
  }

  private attempt<Result>(compute: () => Result): Result | undefined {
    try {
      return within(this.context, compute);
    } catch (error) {
      if (
        error instanceof LimitError ||
        error instanceof UnsupportedError ||
        error instanceof UndefinedError ||
        error instanceof RangeError
      )
        return undefined;
      throw error;
    }
  }

  private residual({ left, right, order }: Claim): Process {
    return withEnoughOrder(Math.max(order ?? 0, 0) + 1, () => {
      const depth = this.context.order;
      if (!this.evaluators.has(depth)) this.evaluators.set(depth, new SymbolicEvaluator(this.claim.layout));
      const evaluator = this.evaluators.get(depth)!;
      const gap = evaluator.value(left).minus(evaluator.value(right));
      return (order === undefined ? gap : gap.significant(order)).map(reduced);
    });
  }

  private fits({ layout }: Claim): boolean {
    return [...layout.factors.keys()].every((factor) => this.claim.layout.factors.has(factor));
  }

  passes(claims: readonly Claim[]): boolean {
    const claim = claims[Math.min(this.at, claims.length - 1)]!;
    if (claim.relation !== "=" || !this.fits(claim)) return judgeSymbolically(claim).outcome === "proved";
    return this.attempt(() => this.residual(claim).branches.every(({ terms }) => terms.size === 0)) ?? false;
  }

  /** The λ for which the claim would hold with λ times a term, given the claim without that term. It may be wrong. */
  missingFactor(without: Claim): string | undefined {
    if (without.relation !== "=" || !this.fits(without) || this.at > 0) return undefined;
    return this.attempt(() => {
      const rest = this.residual(without);
      const share = rest.minus(this.residual(this.claim));
      const branch = share.branches.findIndex(({ terms }) => terms.size > 0);
      const [order, operator] = [...(share.branches[branch]?.terms ?? [])][0] ?? [];
      if (!operator || rest.branches.length !== share.branches.length) return undefined;
      const [word, weight] = operator.list.toSorted(
        ([, a], [, b]) => a.numerator.terms.length - b.numerator.terms.length,
      )[0]!;
      // Dividing by a long sum takes a search for its sign.
      if (weight.numerator.terms.length > 3) return undefined;
      const { key } = Operator.word(word);
      const wanted = rest.branches[branch]!.terms.get(order!)?.list.find(
        ([other]) => Operator.word(other).key === key,
      )?.[1];
      return wanted && operatorToLatex(Operator.scalar(wanted.over(weight)));
    });
  }
}
