// The words for a justification.
import type { Justification } from "@qderive/checker";
import { latexToUnicode, placeOf } from "@qderive/syntax";
import type { Follows } from "../results.js";

const moves: Readonly<Record<Justification["move"], string>> = {
  substitution: "",
  "steady-state": "in the steady state",
  "mean-field": "in the steady state, without fluctuations",
  linearisation: "to first order in the fluctuations",
  solution: "as its solution",
  root: "as a root",
  frame: "in a rotating frame",
  "rotating-wave": "dropping the terms that rotate fast",
  eigenvalue: "as an eigenvalue",
  series: "as a series",
  limit: "in the limit",
  extremum: "as the place of an extremum",
  matrix: "as its matrix",
  adiabatic: "eliminating a far level",
  spectrum: "as a spectrum",
};

const laws: Readonly<Record<Justification["laws"][number], string>> = {
  mean: "",
  picture: "",
  elements: "",
  moments: "",
  "in-ket": "",
  analogue: "with the same definition for another mode",
  "white-noise": "with white noise",
  factorised: "with means factorised",
  gaussian: "by Wick's theorem",
  vacuum: "in the vacuum",
  "not-random": "for values that are not random",
  heisenberg: "by Heisenberg's equation",
  langevin: "by the Langevin equation",
  "von-neumann": "by von Neumann's equation",
  schroedinger: "by Schrödinger's equation",
  "unit-trace": "with unit trace",
  "quiet-inputs": "with inputs of zero mean",
  "initial-value": "for a guessed initial value",
};

function sourcesOf({ statements, definitions }: Justification): Follows["from"] {
  const all = [
    ...definitions.map(({ span }) => ({ span, labels: [] })),
    ...statements.flatMap(({ formula }) => formula ?? []),
  ].map(({ span, labels }) => ({ file: placeOf(span).file, line: placeOf(span).line, labels }));
  return [...new Map(all.map((own) => [`${own.file}:${own.line}`, own])).values()];
}

/** "from (3) and line 12, in the steady state, for η = 1". */
export function justificationText(justification: Justification): string {
  const { move, isPlain, small, isTransformed, statements } = justification;
  const general = sourcesOf({ ...justification, statements: statements.filter(({ isCase }) => !isCase) });
  const names = general.map(({ labels, line }) => (labels.length > 0 ? `(${labels.join(", ")})` : `line ${line}`));
  const cases = statements.filter(({ isCase }) => isCase).map(({ text }) => latexToUnicode(text));
  return [
    names.length > 0 ? `from ${new Intl.ListFormat("en-GB").format(names)}` : "by algebra",
    small ? `for ${small.isLarge ? "large" : "small"} ${latexToUnicode(small.name)}` : isPlain ? "" : moves[move],
    isTransformed ? "by a Fourier transform" : "",
    ...justification.laws.map((law) => laws[law]),
    cases.length > 0 ? `for ${cases.join(" and ")}` : "",
    statements.some(({ isMended }) => isMended) ? "with the slip before it mended" : "",
  ]
    .filter(Boolean)
    .join(", ");
}

/** How many guesses a sentence names. `needs` has them all. */
const MOST_GUESSES = 4;

export function followsText(justification: Justification, needs: readonly string[]): string {
  const guesses =
    needs
      .slice(0, MOST_GUESSES)
      .map((own) => own.replace(/ .*/, (name) => ` ${latexToUnicode(name)}`))
      .join(", ") + (needs.length > MOST_GUESSES ? ", …" : "");
  return `it follows ${justificationText(justification)}${guesses && `; taking ${guesses}`}`;
}

export function followsOf(justification: Justification): Follows {
  const { move, statements, definitions } = justification;
  const premises = [...definitions, ...statements].map(({ text }) => text);
  return { from: sourcesOf(justification), directives: [...premises.map((own) => `from ${own}`), `by ${move}`] };
}
