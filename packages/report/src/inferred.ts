// What was inferred, as a paragraph of the report.
import type { CheckResult, Inferred } from "./results.js";
import { latexToUnicode } from "@qderive/syntax";
import { paint, wrap, type TextStyle } from "./layout.js";

const mostShown = 12;

/** "positive γ, κ; boson a", with each kind cut short unless `all`. */
function byKind(inferred: readonly Inferred[], all: boolean): string {
  const kinds = new Map<string, string[]>();
  for (const { directive } of inferred) {
    const [, kind, subject, clause = ""] = /^(\w+) (.*?)( (?:with|rate) .*)?$/.exec(directive)!;
    const names = subject!.split(", ").map(latexToUnicode).join(", ");
    kinds.set(kind!, [...(kinds.get(kind!) ?? []), names + clause.replace(/\S+$/, latexToUnicode)]);
  }
  const list = (names: string[]): string =>
    all || names.length <= mostShown
      ? names.join(", ")
      : `${names.slice(0, mostShown).join(", ")} and ${names.length - mostShown} more`;
  return [...kinds].map(([kind, names]) => `${kind} ${list(names)}`).join("; ");
}

export function inferredLines({ inferred, equations }: CheckResult, all: boolean, style: TextStyle): string[] {
  const say = (text: string): string[] => wrap(text, 0, style.width ?? 100).map((line) => paint(line, "dim", style));
  const [guessed, shown] = [true, false].map((wanted) => inferred.filter(({ guess }) => guess === wanted)) as [
    Inferred[],
    Inferred[],
  ];
  const needs = equations.flatMap(({ steps }) =>
    steps.flatMap((step) => (step.needs?.length && !step.follows ? [step.needs] : [])),
  );
  const counts = new Map<string, number>();
  for (const directive of needs.flat()) counts.set(directive, (counts.get(directive) ?? 0) + 1);
  const wanted = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 5);
  return [
    ...(shown.length > 0 ? say(`Inferred: ${byKind(shown, all)}.`) : []),
    ...(guessed.length > 0 ? say(`Guessed: ${byKind(guessed, all)}.`) : []),
    ...(needs.length > 0
      ? say(
          `${needs.length} more step${needs.length > 1 ? "s hold" : " holds"} once the guesses are declared, above all ${wanted.map(([own]) => `\`${own}\``).join(", ")}.`,
        )
      : []),
    ...(inferred.length > 0 ? say("`qderive init` writes these out as directives to edit.") : []),
  ];
}
