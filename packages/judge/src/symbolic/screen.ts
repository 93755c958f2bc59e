// A quick look at many variants of one claim. They share most of their terms, and each term is evaluated once.
// It only picks out candidates: what passes still goes before both judges.
import type { Claim } from "@qderive/meaning/core";
import { Operator, operatorToLatex } from "@qderive/symbolic/internal";
import { Bench } from "./bench.js";
import { assume, judgeSymbolically } from "./judge.js";

export class Screen {
  private readonly bench: Bench;
  /** The first case that fails. */
  private readonly at: number;
  private readonly claim: Claim;

  constructor(claims: readonly Claim[], work: number) {
    this.bench = new Bench(work);
    this.at =
      claims.length > 1
        ? Math.max(
            0,
            claims.findIndex((claim) => judgeSymbolically(claim).outcome !== "proved"),
          )
        : 0;
    this.claim = claims[this.at]!;
    this.bench.attempt((context) => assume(this.claim, context));
  }

  passes(claims: readonly Claim[]): boolean {
    const claim = claims[Math.min(this.at, claims.length - 1)]!;
    if (claim.relation !== "=" || claim.toLeadingOrder) return judgeSymbolically(claim).outcome === "proved";
    return this.bench.glance([claim])?.isZero ?? false;
  }

  /** The λ for which the claim would hold with λ times a term, given the claim without that term. It may be wrong. */
  missingFactor(without: Claim): string | undefined {
    if (without.relation !== "=" || this.at > 0) return undefined;
    return this.bench.attempt(() => {
      const rest = this.bench.residual(without);
      const share = rest.minus(this.bench.residual(this.claim));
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
