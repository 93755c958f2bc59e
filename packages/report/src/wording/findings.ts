// From what a check finds to the result that users get.
import type { EquationFinding, Findings, Grounds, KindFinding, StepFinding } from "@qderive/checker";
import type { Comparison } from "@qderive/judge";
import { latexToUnicode, placeOf, toLatex } from "@qderive/syntax/internal";
import type { CheckResult, Crosscheck, Equation, Inferred, Step } from "../results.js";
import { followsOf, followsText } from "./argument.js";
import { conventionText } from "./claims.js";
import { warningText } from "./documents.js";
import { evidenceText } from "./evidence.js";
import { reasonText } from "./reasons.js";
import { repairOf } from "./repairs.js";
import { counterexampleOf } from "./witness.js";

function groundsToLatex(grounds: Grounds): string {
  if (grounds.code === "formula") return grounds.latex;
  return `\\text{${"directive" in grounds ? `${grounds.code}: ${grounds.directive}` : conventionText(grounds)}}`;
}

function stepOf(finding: StepFinding): Step {
  const {
    link,
    verdict,
    reason,
    assumptions = [],
    counterexample,
    repairs = [],
    span,
    slip,
    needs,
    follows,
    against,
    normalForm,
  } = finding;
  return {
    left: link.left ? toLatex(link.left) : "",
    relation: link.relation ?? "",
    right: link.right ? toLatex(link.right) : "",
    verdict,
    assumptions: assumptions.map(groundsToLatex),
    residual: finding.residual ?? null,
    counterexample: counterexample ? counterexampleOf(counterexample) : null,
    repairs: repairs.map(repairOf),
    reason: follows ? followsText(follows, needs ?? []) : reason ? reasonText(reason) : null,
    follows: follows ? followsOf(follows) : null,
    ...(normalForm !== undefined && { normalForm }),
    ...(slip && { slip }),
    ...(against && {
      against: {
        needs: against.needs,
        directives: reason?.code === "would-follow" ? followsOf(reason.justification).directives : [],
      },
    }),
    ...(needs && { needs }),
    ...(span && { place: placeOf(span) }),
    ...(reason?.code === "judges-disagree" && { fault: true }),
  };
}

function crosscheckOf({ detect, linear, difference, agrees }: Comparison): Crosscheck {
  return { solver: detect ? `${linear ? "linear " : ""}${detect} step` : "master equation", difference, agrees };
}

function warningsOf({ defines, follows }: StepFinding): string[] {
  if (!defines || follows) return [];
  const subject = (defines.dynamics ? "the dynamics of " : "") + latexToUnicode(defines.name);
  return [`= defines ${subject}, which is new here; write := if that is meant`];
}

function equationOf(finding: EquationFinding): Equation {
  const { kind, span, labels, verdict, steps, comparison, section = null, prose = "" } = finding;
  const { file, line, column } = placeOf(span);
  return {
    file,
    line,
    column,
    labels,
    verdict,
    expected: finding.expectsRefutation ? "refuted" : null,
    steps: steps.map(stepOf),
    warnings: steps.flatMap(warningsOf),
    section,
    title: /(?:^|\n\n)\*\*(.+?)\.?\*\*(?![^]*\n\n\*\*)/.exec(prose)?.[1] ?? null,
    prose: prose || null,
    kind,
    ...(comparison && { crosscheck: crosscheckOf(comparison) }),
  };
}

function inferredOf({ inference, kind, evidence, span, declarable }: KindFinding): Inferred {
  const { file, line } = placeOf(span);
  return {
    directive: inference.directive,
    reason: evidenceText(evidence),
    guess: kind !== inference.evident,
    file,
    line,
    declarable,
  };
}

export function resultOf({ equations, kinds, warnings }: Findings): CheckResult {
  return {
    equations: equations.map(equationOf),
    inferred: kinds.map(inferredOf),
    warnings: warnings.map(({ span, reason }) => {
      const { file, line, column } = placeOf(span);
      return { file, line, column, message: warningText(reason) };
    }),
  };
}
