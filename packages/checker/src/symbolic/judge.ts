// The symbolic judge: left minus right in an exact normal form. Zero is a proof; anything else proves nothing.
import {
  assumeOperatorZero,
  Context,
  DivergenceError,
  isPositiveOperator,
  LimitError,
  Process,
  processToLatex,
  reduced,
  UndefinedError,
  UnsupportedError,
  withEnoughOrder,
  within,
  workBudget,
  type Operator,
} from "@qderive/symbolic/internal";
import type { Claim } from "../claim/claim.js";
import { limits } from "../limits.js";
import { SymbolicEvaluator } from "./evaluate.js";

export type SymbolicFinding =
  | { readonly outcome: "proved"; readonly assumptions: readonly string[]; readonly normalForm: () => string }
  /** `complete` says that the normal form has no blind spot here, so that the residual is truly not zero. */
  | {
      readonly outcome: "differs";
      readonly residual: string | undefined;
      readonly complete: boolean;
      readonly zero: boolean;
    }
  | { readonly outcome: "unsupported" | "limit" | "undefined" | "divergent"; readonly reason: string };

const longestResidual = 400;

function isComplete(operator: Operator): boolean {
  const plainAtoms = operator.list.every(([, { atoms }]) =>
    atoms.every((atom) => {
      if (atom.kind === "opaque") return atom.independent;
      if (atom.kind === "root") return atom.base.atoms.length === 0 && atom.base.terms[0]![1].re < 25_000_000n;
      return (
        atom.kind === "symbol" ||
        (atom.kind === "exp" &&
          atom.argument.denominator.length === 0 &&
          atom.argument.atoms.every((inner) => inner.kind === "symbol" && inner.name !== "\\pi"))
      );
    }),
  );
  return (
    plainAtoms &&
    operator.allLetters.every(
      (one) =>
        one.kind === "mode" ||
        one.kind === "unit" ||
        one.kind === "vector" ||
        (one.kind === "generic" && !one.inverted),
    )
  );
}

export function assume({ premises, layout }: Claim, context: Context): void {
  // Bounds first, since they decide how the roots in a relation are written.
  for (const { left, relation, right, text } of premises.toSorted(
    (a, b) => Number(a.relation === "=") - Number(b.relation === "="),
  )) {
    if (relation === "\\neq") continue;
    try {
      const evaluator = new SymbolicEvaluator(layout);
      const { value: gap } = context.tracking(() =>
        evaluator.finite(right, "a premise").minus(evaluator.finite(left, "a premise")),
      );
      if (relation === "=") context.tracking(() => assumeOperatorZero(gap, text));
      else if (gap.asScalar)
        context.bounds = [...context.bounds, { value: gap.asScalar, strict: relation === "<", text }];
      context.forget();
    } catch (error) {
      // A premise that the algebra cannot use only makes it prove less.
      if (!(error instanceof UnsupportedError)) throw error;
    }
  }
}

function print(process: Process, { scaled }: Claim, context: Context): string | undefined {
  const size = process.branches
    .flatMap(({ terms }) => [...terms.values()].flatMap(({ list }) => list))
    .reduce((total, [, { numerator }]) => total + numerator.terms.length, 0);
  try {
    return size > longestResidual
      ? undefined
      : within(context.branch(), () => processToLatex(process, scaled ? "" : "dt"));
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

function decide(claim: Claim, context: Context, shift: number): SymbolicFinding {
  const { order, relation } = claim;
  const cut = (process: Process): Process => (order === undefined ? process : process.significant(order)).map(reduced);
  const [left, residual] = withEnoughOrder(Math.max(order ?? 0, 0) + 1, () => {
    const evaluator = new SymbolicEvaluator(claim.layout);
    const [own, other] = [evaluator.value(claim.left), evaluator.value(claim.right)];
    return [own, cut(own.minus(other))];
  });
  const parts = residual.branches.flatMap(({ terms }) => [...terms.values()]);
  const holds =
    relation === "=" ? parts.length === 0 : isPositiveOperator(residual.quiet.at(0).negate(), relation === "<");
  const shown = (process: Process): string | undefined =>
    print(
      process.each((series) => series.shifted(shift)),
      claim,
      context,
    );
  if (holds) {
    const assumptions = [...new Set([...context.used].flatMap((text) => text.split("\n")))].filter(
      (text) => text !== "" && !text.includes("#"),
    );
    const normalForm = (): string => {
      try {
        return within(context.branch(), () => shown(cut(left))) ?? "";
      } catch (error) {
        if (error instanceof UnsupportedError || error instanceof LimitError) return "";
        throw error;
      }
    };
    return { outcome: "proved", assumptions, normalForm };
  }
  const complete =
    relation === "=" &&
    claim.premises.every((premise) => premise.relation !== "=") &&
    !claim.layout.hasKets &&
    parts.every(isComplete);
  return { outcome: "differs", residual: shown(residual), complete, zero: parts.length === 0 };
}

export function judgeSymbolically(claim: Claim): SymbolicFinding {
  const context = new Context({ terms: limits.terms, spend: workBudget(limits.symbolicSeconds * 1e6) });
  const states = claim.layout.variables.filter(({ kind }) => kind === "state");
  // ⟨…⟩ would not say which state is meant.
  if (states.some((state) => states.some((other) => other !== state && other.factor === state.factor)))
    context.state = "";
  try {
    return within(context, () => {
      assume(claim, context);
      return decide(claim, context, claim.inLimit ? -2 : 0);
    });
  } catch (error) {
    if (error instanceof LimitError) return { outcome: "limit", reason: error.message };
    if (error instanceof UnsupportedError) return { outcome: "unsupported", reason: error.message };
    if (error instanceof UndefinedError)
      return { outcome: error instanceof DivergenceError ? "divergent" : "undefined", reason: error.message };
    if (error instanceof RangeError && /call stack|BigInt|string length/.test(error.message))
      return { outcome: "limit", reason: "the expression is too large to hold" };
    throw error;
  }
}
