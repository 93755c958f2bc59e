// How the statements of a display stand to each other.
import { isBound, isCondition, linksOf, Scope, type Link } from "@qderive/meaning";
import { conditionsIn, isTree, type Chain, type ReadOptions } from "@qderive/syntax/internal";

export interface Role {
  /** What it is claimed under: conditions after it in its row, those of its remark, and what stands before ⇒. */
  readonly conditions: readonly Link[];
  /** Whether it is itself a condition of the statements before it. */
  readonly isCondition?: boolean;
  /** Whether it stands before ⇒, or is a bound after an equation, so that it need not hold in general. */
  readonly isHypothesis?: boolean;
  /** Whether it has a remark that may limit it, and that is no list of conditions. */
  readonly hasUnreadRemark?: boolean;
  /** Whether its row could be cut into equations in another way. */
  readonly isPartedByGuess?: boolean;
}

export const STANDING_ALONE: Role = { conditions: [] };

function linksIn({ sides, ...rest }: Chain): Link[] {
  return sides.every(isTree) ? linksOf({ ...rest, sides }) : [];
}

/** "∀x" and "∀x ∈ ℝ" limit nothing. */
function isUniversal(remark: string): boolean {
  return remark.startsWith("\\forall") && !/[<>=[(]|\\(le|ge|neq|mathbb\{[NZ]\}|\{)/.test(remark);
}

/** "x ∈ [0, 1]", "x ≪ 1" and "t → ∞" limit the equation before them, in a way that is no premise. */
function isRegime({ relations }: Chain): boolean {
  return relations.some((relation) => /^\\(in|notin|ll|gg|to|lesssim|gtrsim|sim)$/.test(relation));
}

export function rolesOf(chains: readonly Chain[], scope: Scope, options: ReadOptions): Role[] {
  const opensRow = (at: number): boolean => chains[at - 1]?.row !== chains[at]!.row || Boolean(chains[at]!.after);
  const trailing = chains.map((chain, at) => !opensRow(at) && isCondition(chain, scope));
  /** The statements from the start of a row, or from the last ⇒, up to the one before `end`. */
  const clauseBefore = (end: number): number[] =>
    end > 0 ? [...(opensRow(end - 1) ? [] : clauseBefore(end - 1)), end - 1] : [];
  const clauseFrom = (at: number): number[] => [at, ...(chains[at + 1] && !opensRow(at + 1) ? clauseFrom(at + 1) : [])];
  return chains.map(({ qualifier, isPartedByGuess }, at) => {
    if (trailing[at]) return { conditions: [], isCondition: true };
    const start = opensRow(at) ? at : clauseBefore(at)[0]!;
    const own = clauseFrom(at);
    const next = own.at(-1)! + 1;
    // In "f = x, x ≥ 0, f = −x, x < 0" each has its own condition.
    const first = own.findIndex((other) => trailing[other]);
    const last = own.findIndex((other, place) => first >= 0 && place > first && !trailing[other]);
    const premises = [
      ...(first < 0 ? [] : own.slice(first, last < 0 ? undefined : last)),
      ...(chains[start]!.after ? clauseBefore(start) : []),
      ...(chains[next]?.after === "\\Leftrightarrow" ? clauseFrom(next) : []),
    ];
    const stated = qualifier && !isUniversal(qualifier) ? conditionsIn(qualifier, options) : [];
    const isUnread = (other: number): boolean => linksIn(chains[other]!).length === 0;
    // A longer inequality after an equation may be its condition too.
    const mayBeLimited =
      (!isBound(chains[at]!) && own.some((other) => !trailing[other] && isBound(chains[other]!))) ||
      own.slice(1).some((other) => isRegime(chains[other]!));
    return {
      conditions: [...premises.flatMap((other) => linksIn(chains[other]!)), ...(stated ?? []).flatMap(linksOf)],
      isPartedByGuess,
      isHypothesis:
        chains[next]?.after === "\\Rightarrow" || (!opensRow(at) && isBound(chains[at]!) && !isBound(chains[start]!)),
      // What a display opens with ⇒ follows from the display before.
      hasUnreadRemark: !stated || mayBeLimited || premises.some(isUnread) || (start === 0 && Boolean(chains[0]!.after)),
    };
  });
}
