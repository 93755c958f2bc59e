// A repair as words, as a place and as a diff.
import type { Fault, SourceEdit } from "@qderive/advice";
import { latexToUnicode, placeOf, type Span } from "@qderive/syntax/internal";
import type { Repair } from "../results.js";

/** Undefined for the faults that are named by their factor. */
const faults: Readonly<Record<Fault, string | undefined>> = {
  sign: "the sign",
  "operator-order": "the order of two operators",
  "missing-dt": "a missing dt",
  "raising-for-lowering": "raising for lowering",
  "extra-dagger": "a dagger too many",
  "extra-conjugate": "a conjugate too many",
  "extra-transpose": "a transpose too many",
  "missing-dagger": "a missing dagger",
  "commutator-order": "the order in a commutator",
  "missing-transpose": "a missing transpose",
  "missing-conjugate": "a missing conjugate",
  "extra-factor": "a factor too many",
  number: "a number",
  "extra-root": "a root too many",
  "extra-power": "a power too many",
  "missing-root": "a missing root",
  "near-twin": "a symbol for its near twin",
  "other-function": "another function",
  "off-by-one": "a count that is off by one",
  "other-symbol": "another symbol",
  "missing-square": "a missing square",
  "constant-factor": undefined,
  "parameter-factor": undefined,
  "root-of-dt": "a root of dt",
  bracket: "the kind of bracket",
  "rate-and-dt": undefined,
  "solved-factor": undefined,
  "extra-term": "a term too many",
  "missing-term": "a missing term",
  "missing-adjoint": "a missing term",
};

/** Characters shown on each side of a change. */
const CONTEXT = 30;

/** The lines that an edit changes, each before and after, cut to the part around the change. */
function diffOf({ source: { text }, start, end }: Span, after: string): string {
  const [head, tail] = [
    text
      .slice(Math.max(0, start - 200), start)
      .split("\n")
      .at(-1)!,
    text.slice(end, end + 200).split("\n")[0]!,
  ];
  const prefix = head.trimStart().length > CONTEXT ? `…${head.slice(-CONTEXT)}` : head;
  const suffix = tail.trimEnd().length > CONTEXT ? `${tail.slice(0, CONTEXT)}…` : tail;
  const [old, fresh] = [text.slice(start, end), after].map((middle) =>
    (prefix + middle + suffix).split("\n").map((line) => line.trim()),
  ) as [string[], string[]];
  const changed = (own: string[], other: string[], sign: string): string[] =>
    own.filter((line) => line && !other.includes(line)).map((line) => `${sign} ${line}`);
  return [...changed(old, fresh, "-"), ...changed(fresh, old, "+")].join("\n");
}

export function repairOf({ fault, factor = "", span, after, left, right }: SourceEdit): Repair {
  const [{ file, line, column }, end] = [placeOf(span), span.source.locate(span.end)];
  return {
    description: faults[fault] ?? `a factor ${latexToUnicode(factor)}`,
    before: span.source.text.slice(span.start, span.end),
    after,
    diff: diffOf(span, after),
    file,
    line,
    column,
    endLine: end.line,
    endColumn: end.column,
    left,
    right,
  };
}
