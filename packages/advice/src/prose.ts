// The words of the field that say something about a formula or its symbols.
import type { Clue } from "./kinds/survey.js";

/** How many characters before a formula count as just before it. */
const NEAR = 80;

/** The last words before an inline formula, and what they say of the symbol that it starts with. */
const nouns: readonly (readonly [RegExp, Clue])[] = [
  [/(?<!non-|anti-|skew-|not )(hermitian|self-adjoint)( operators?| matri(x|ces))?$|observables?$/, "hermitian"],
  [/(?<!non-|anti-|not )unitar(y|ies)( operators?| matri(x|ces)| transformations?)?$/, "unitary"],
  [/(?<!normali[sz]ed )density (matri(x|ces)|operators?)$/, "state"],
  [/(operators?|matri(x|ces)|hamiltonians?|vectors?)$/, "operator"],
  [/\b(positive( real)?( numbers?| constants?| parameters?)?|mass(es)?|temperatures?)$/, "positive"],
  [
    /\b(real( numbers?| constants?| parameters?)?|rates?|angles?|times?|detunings?|probabilit(y|ies)|efficienc(y|ies)|integers?)$/,
    "real",
  ],
  [
    /\b(complex( numbers?)?|c-numbers?|scalars?|constants?|parameters?|coefficients?|eigenvalues?|strengths?|frequenc(y|ies))$/,
    "number",
  ],
];

export function clueFromWords(before: string): Clue | undefined {
  const words = before
    .slice(-NEAR)
    .toLowerCase()
    .replace(/[\s*_~]+/g, " ")
    .trim();
  return nouns.find(([pattern]) => pattern.test(words))?.[1];
}

/** Whether the words before a formula make it a condition, and no claim. */
export function opensCondition(before: string): boolean {
  return /\b(if|iff|when(ever)?|for|at|unless|not|case|assum\w+|suppos\w+|let|given|satisf\w+|that|requir\w+|set\w*|tak\w+|choos\w+|limit|e\.g\.),?\s*$/i.test(
    before.slice(-NEAR),
  );
}
