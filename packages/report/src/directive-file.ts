// The guesses and the justifications of a check, as a file for `--with`.
import { printable } from "./layout.js";
import type { CheckResult, Equation } from "./results.js";

function part(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? ["", `% ${heading}`, ...lines] : [];
}

/** A label where one names just this display, and otherwise its line. */
function anchorOf({ labels, file, line }: Equation, all: readonly Equation[]): string {
  const label = labels.find(
    (own) => /^[A-Za-z][\w:.-]*\w$/.test(own) && all.filter((other) => other.labels.includes(own)).length === 1,
  );
  if (label) return label;
  const name = file.replaceAll("\\", "/").replace(/^(\.*\/)+/, "");
  return all.every((own) => own.file === file) ? `${line}` : `${name}:${line}`;
}

export function toDirectives({ inferred, equations }: CheckResult, file: string): string {
  const displays = equations.filter(({ kind }) => kind === "display");
  const reasons = new Map(inferred.map((own) => [own.directive, own]));
  const needed = equations.flatMap(({ steps }) =>
    steps.flatMap(({ needs = [], against }) => [...needs, ...(against?.needs ?? [])]),
  );
  const guesses = [
    ...new Set([...inferred.filter(({ declarable }) => declarable).map(({ directive }) => directive), ...needed]),
  ];
  const isShown = (directive: string): boolean => reasons.get(directive)?.guess === false;
  const accepting = (directive: string): string =>
    `accept ${directive.padEnd(32)} % ${reasons.get(directive)?.reason ?? "a step needs it"}`;
  const justifications = displays.flatMap((display) => {
    const directives = new Set(display.steps.flatMap(({ follows, against }) => (follows ?? against)?.directives ?? []));
    return directives.size > 0
      ? [`at ${anchorOf(display, displays)}:`, ...[...directives].map((own) => `  ${own}`)]
      : [];
  });
  return [
    "% qderive directives, format 1",
    `% Inferred from ${file}. Mend or delete what is wrong, and pass this file to \`qderive check\` with --with.`,
    "% An accepted guess proves the steps that need it, and refutes only what is a likely slip already.",
    "% Without the word `accept` it is a declaration, which can refute any step: mark the premises `given` first.",
    ...part("Shown by the document", guesses.filter(isShown).map(accepting)),
    ...part("Guessed", guesses.filter((own) => !isShown(own)).map(accepting)),
    ...part("What each step follows from, or should", justifications),
    "",
  ]
    .map(printable)
    .join("\n");
}
