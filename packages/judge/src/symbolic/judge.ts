// The symbolic judge: left minus right in an exact normal form. Zero is a proof; anything else proves nothing.
import type { Claim, CoreTerm } from "@qderive/meaning/core";
import {
  assumeOperatorZero,
  hasWordRules,
  isPositiveOperator,
  LimitError,
  processToLatex,
  reduced,
  scalarToLatex,
  SignError,
  UnsupportedError,
  withEnoughOrder,
  within,
  type Context,
  type Operator,
  type Process,
} from "@qderive/symbolic/internal";
import type { Obstacle } from "../findings.js";
import { limits } from "../limits.js";
import { newContext, obstacleOf, outcomeOf } from "./errors.js";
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
  | { readonly outcome: "unsupported"; readonly obstacle: Obstacle }
  | { readonly outcome: "limit" | "undefined" | "divergent"; readonly obstacle: Obstacle };

const LONGEST_RESIDUAL = 400;
const FIRST_ORDER = 2;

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
      const { value: gap } = context.tracking(() => evaluator.finite(right).minus(evaluator.finite(left)));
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
    return size > LONGEST_RESIDUAL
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
    !hasWordRules() &&
    parts.every(isComplete);
  // A residual in the coefficients of a model would mean nothing to the reader.
  const isModelled = claim.layout.variables.some(({ name }) => name.startsWith("#"));
  return { outcome: "differs", residual: isModelled ? undefined : shown(residual), complete, zero: parts.length === 0 };
}

/** How many signs are split into their two cases. */
const MOST_SIGNS = 3;

/** Where a step of the algebra needs a sign, the claim is decided for both, and zero is left out as a condition. */
function decideBySigns(claim: Claim, context: Context, signsLeft: number): SymbolicFinding {
  try {
    return decide(claim, context, claim.inLimit ? -2 : 0);
  } catch (error) {
    if (!(error instanceof SignError) || signsLeft === 0 || scalarToLatex(error.scalar).includes("#")) throw error;
    const findings = [error.scalar, error.scalar.negate()].map((value) => {
      const branch = context.branch();
      branch.bounds = [...context.bounds, { value, strict: true, text: "" }];
      branch.used.add(`${scalarToLatex(error.scalar)} \\neq 0`);
      return within(branch, () => decideBySigns(claim, branch, signsLeft - 1));
    });
    if (!findings.every((own) => own.outcome === "proved"))
      return { outcome: "differs", residual: undefined, complete: false, zero: false };
    return { ...findings[0]!, assumptions: [...new Set(findings.flatMap((own) => own.assumptions))] };
  }
}

/** Runs the algebra under the premises of a claim. */
function calculate<Result>(
  claim: Claim,
  run: (context: Context) => Result,
): Result | (SymbolicFinding & { obstacle: Obstacle }) {
  const context = newContext(limits.symbolicWork);
  const states = claim.layout.variables.filter(({ kind }) => kind === "state");
  // ⟨…⟩ would not say which state is meant.
  if (states.some((state) => states.some((other) => other !== state && other.factor === state.factor)))
    context.state = "";
  try {
    return within(context, () => {
      assume(claim, context);
      return run(context);
    });
  } catch (error) {
    const outcome = outcomeOf(error);
    if (!outcome) throw error;
    return { outcome, obstacle: obstacleOf(error as Error) };
  }
}

/** The order of a claim, raised to the first power of √dt at which each side is not zero. */
export function leadingOrder(claim: Claim): number | Obstacle {
  const valuation = (side: CoreTerm): number =>
    withEnoughOrder(1, () => {
      const series = new SymbolicEvaluator(claim.layout).value(side).quiet.map(reduced);
      // A side that is exactly zero has no leading order. Otherwise this asks for more terms until one shows.
      if (series.valuation === Infinity) return FIRST_ORDER;
      series.at(series.valuation);
      return series.valuation;
    });
  const found = calculate(claim, () => Math.max(claim.order!, valuation(claim.left), valuation(claim.right)));
  return typeof found === "number" ? found : found.obstacle;
}

export function judgeSymbolically(claim: Claim): SymbolicFinding {
  const order = claim.toLeadingOrder ? leadingOrder(claim) : claim.order;
  if (typeof order === "object") return { outcome: "undefined", obstacle: order };
  return calculate(claim, (context) => decideBySigns({ ...claim, order }, context, MOST_SIGNS));
}
