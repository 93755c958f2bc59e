// The words for why a symbol was given its kind.
import type { Evidence } from "@qderive/advice";
import { placeOf, type Span } from "@qderive/syntax";
import { inWords, type Wording } from "./table.js";

function on(span: Span): string {
  const { file, line } = placeOf(span);
  return `${file.replace(/^.*[\\/]/, "")}:${line}`;
}

const evidence: Wording<Evidence> = {
  "written-dw": "written dW",
  "written-hbar": "ħ",
  "written-rho": "written ρ",
  "written-pauli": "written as a Pauli matrix",
  ladder: "used as a ladder operator",
  time: "the time",
  "mean-number": "a mean number",
  "usual-rate": "a usual rate",
  "usual-parameter": "a usual parameter",
  hat: "has a hat",
  "number-and-operator": "used both as a number and as an operator",
  "ket-label": "the label of a ket",
  "state-of-mean": "the state that ⟨…⟩ refers to",
  stated: ({ at }) => `stated at ${on(at)}`,
  "used-as-number": ({ at }) => `used as a number at ${on(at)}`,
  "used-as-operator": ({ at }) => `used as an operator at ${on(at)}`,
  "labels-ket": ({ at }) => `the label of a ket at ${on(at)}`,
  said: ({ clue, at }) =>
    `said to be ${clue === "number" ? "a number" : clue === "real" || clue === "positive" ? clue : "so"} at ${on(at)}`,
};

export const evidenceText = (own: Evidence | undefined): string => (own ? inWords(evidence, own) : "by its letter");
