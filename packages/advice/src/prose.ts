// The words of the field that say something about a formula or its symbols.
import { ifMeaningful } from "@qderive/meaning";
import { parseChains, type Chain, type Display } from "@qderive/syntax/internal";
import type { Clue } from "./kinds/survey.js";

/** How many characters before a formula count as just before it. */
const NEAR = 80;

/** The last words before an inline formula, or the first after "is", and what they say of its symbol. */
const nouns: readonly (readonly [RegExp, Clue])[] = [
  [/\bfermion(s|ic)?( (annihilation|creation|ladder|field|mode))*( operators?| modes?)?$/, "fermion"],
  [/(^| )((hermiti?[ae]n|self-adjoint)( operators?| matri(x|ces))?|observables?)$/, "hermitian"],
  [/(^| )unitar(y|ies)( operators?| matri(x|ces)| transformations?)?$/, "unitary"],
  [/(?<!normali[sz]ed )density (matri(x|ces)|operators?)$/, "state"],
  [/(operators?|matri(x|ces)|hamiltonians?|vectors?)$/, "operator"],
  [/(^| )(positive( real)?( numbers?| constants?| parameters?)?|mass(es)?|temperatures?)$/, "positive"],
  [
    /(^| )(real( numbers?| constants?| parameters?)?|rates?|angles?|times?|detunings?|probabilit(y|ies)|efficienc(y|ies)|integers?)$/,
    "real",
  ],
  [
    /\b(complex( numbers?)?|c-numbers?|scalars?|constants?|parameters?|coefficients?|eigenvalues?|strengths?|frequenc(y|ies))$/,
    "number",
  ],
];

/** Words with which a sentence does not assert its formulas. */
export const DOUBT =
  /\b(might|may|could|would|were|cannot|seem\w*|appears? to|looks?|wrong\w*|false\w*|incorrect\w*|mistak\w+|erroneous\w*|tempt\w+|na[iï]ve\w*|whether|unless|only (if|when|for)|up to|fails?|contradiction)\b/;

/** Words anywhere in a sentence that make what it seems to say of its symbols a guess. */
const hedges: readonly (readonly [RegExp, Clue])[] = [
  [/\b(complex|imaginary)\b|\bnon-? ?real/, "maybe-complex"],
  [
    /(non|anti|skew|pseudo|quasi|para|symmetric|\$-)-? ?(hermit|unitar|self-adj)|(\bnot|n't|no longer|neither|never|almost|nearly|approximately)( \w+){0,2} (hermit|unitar|self-adj|real|positive|normali)|\b(negative|either sign|traceless|difference (of|between)|unnormali[sz]ed|isometr|(effective|generali[sz]ed) (mass|temp|hamil|observ|rate|detun))/,
    "maybe-general",
  ],
  [DOUBT, "maybe-general"],
  [/\b(on average|approximate\w*|almost|nearly|only (in|at|on|to))\b/, "maybe-approximate"],
  [
    /\b(fermion|majorana|grassmann|quaternion|anti-?commut|non-?commut|not commut|operator-valued|matrix-valued|promot|(are|canonically) conjugate|conjugate (pair|variable|operator|moment|to))/,
    "maybe-operator",
  ],
  [
    /\bhalf (the|of)\b|\bhalved|divided by|multiplied by|rescaled|\btimes the pauli|(?<!pauli )\bspin.{0,8}operators?|angular moment|spin.(1(?!\/2)|one(?!.half)|[3579]\/2)|qutrit|gell-mann/,
    "maybe-spin",
  ],
  [/\b(variance|colou?red|correlated|quantum (noise|wiener|it))/, "maybe-other-noise"],
];

/** An inline formula in its sentence, where $ stands for each other formula. */
export interface Sentence {
  readonly before: string;
  readonly after: string;
}

function plainWords(text: string): string {
  return text
    .toLowerCase()
    .replace(/[\s*_~]+/g, " ")
    .trim();
}

const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|eqs?|refs?|fig|cf))[.;!?](?:\s|$)|\n\s*\n/i;
/** How many formulas away a sentence is followed. */
const LONGEST_SENTENCE = 8;

export function sentenceAround(formulas: readonly Display[], at: number): Sentence {
  const earlier = formulas.slice(Math.max(0, at - LONGEST_SENTENCE), at + 1).map(({ before }) => before);
  const later = formulas.slice(at, at + LONGEST_SENTENCE).map(({ after }) => after);
  // A display may hold the full stop.
  const joint = (own: Display | undefined): string => (own?.inline ? " $ " : " . ");
  const first = at + 1 - earlier.length;
  const before = earlier.map((words, k) => (k > 0 ? joint(formulas[first + k - 1]) : "") + words).join("");
  const after = later.map((words, k) => (k > 0 ? joint(formulas[at + k]) : "") + words).join("");
  return { before: plainWords(before.split(SENTENCE_END).at(-1)!), after: plainWords(after.split(SENTENCE_END)[0]!) };
}

/** The sentences of a passage, in small letters. */
export function sentencesOf(text: string): string[] {
  return text.split(SENTENCE_END).map(plainWords);
}

/** The formulas in running text that share a sentence with the one at `at`. */
export function formulasBeside(formulas: readonly Display[], at: number): Display[] {
  const reach = (direction: 1 | -1): Display[] => {
    const found: Display[] = [];
    for (let place = at + direction; formulas[place]?.inline && found.length < LONGEST_SENTENCE; place += direction) {
      const formula = formulas[place]!;
      if (SENTENCE_END.test(direction > 0 ? formula.before.trimStart() : formula.after.trimEnd())) break;
      // After a display, a capital starts the next sentence.
      if (direction > 0 && !formulas[place - 1]!.inline && /^\s*([A-Z]|$)/.test(formula.before)) break;
      found.push(formula);
    }
    return found;
  };
  return [...reach(-1).reverse(), ...reach(1)];
}

/** What a sentence says of the symbol that a formula in it starts with: "the rates $ and κ", or "κ and $ are real". */
export function cluesFromWords({ before, after }: Sentence, isMention: boolean): Clue[] {
  const subject = before.replace(/( \$( ?,| and| ?, and))+$/, "").slice(-NEAR);
  const [, predicate] =
    /^(?:(?:, and|,|and) \$ ?)*(?:is|are|be) (?:an? |the |both |all )?([a-z -]+?)(?: (?:and|with|whose|which|that|when|if|is)\b| of\b| in\b|,|$)/.exec(
      after,
    ) ?? [];
  // In "the real part of λ is positive" it is not λ that is positive.
  const isSubject =
    /(^|[,:(]|\b(where|here|let|that|and|but|since|because|as|so|then|both|while|the \w+|the \w+ \w+))$/.test(
      subject,
    ) &&
    !/\b(of|in|for|to|on|with|by|from|at|than|between)$/.test(subject) &&
    !subject.includes(" of ");
  const phrases = isMention ? [subject, (isSubject && predicate) || ""] : [before.slice(-NEAR)];
  const said = phrases.flatMap((words) => nouns.find(([pattern]) => pattern.test(words))?.[1] ?? []);
  return [...said, ...hedges.flatMap(([pattern, clue]) => (pattern.test(`${before} $ ${after}`) ? [clue] : []))];
}

/** Whether an inline equation defines its left side. A plain letter is often just given the value of one case. */
export function introducesDefinition(before: string, isPlainLetter: boolean): boolean {
  const words = plainWords(before.slice(-NEAR)).split(SENTENCE_END).at(-1)!;
  const clause = words.split(/\b(?=where|with|here|defin|denot|introduc)/).at(-1)!;
  if (/\b(if|when(ever)?|at|case|example|e\.g|takes|needs|until|after|choos\w+|limit|say)\b/.test(clause)) return false;
  return !isPlainLetter || /\b(where|with|here|and|defin\w+|denot\w+|introduc\w+|writ\w+|use|let)\b|^,$/.test(clause);
}

/** Whether the words before a formula make it a condition, and no claim. */
export function opensCondition(before: string): boolean {
  return /\b(if|iff|when(ever)?|for|at|unless|not|case|assum\w+|suppos\w+|let|given|satisf\w+|that|requir\w+|set\w*|tak\w+|choos\w+|limit|e\.g\.),?\s*$/i.test(
    before.slice(-NEAR),
  );
}

/** Whether the words before an inline relation say that it holds from there on. */
export function statesFact(before: string): boolean {
  const words = plainWords(before.slice(-NEAR)).split(SENTENCE_END).at(-1)!;
  return !/\b(if|iff|when(ever)?|for|at|unless|not|cases?|either|or|region|half|side|limit|regime|only|while|whereas)\b/.test(
    words,
  );
}

const parsed = new WeakMap<Display, readonly Chain[]>();

/** The statements of a formula, or none if it cannot be read. */
export function chainsIn(formula: Display): readonly Chain[] {
  const { tokens, span, error } = formula;
  if (!parsed.has(formula))
    parsed.set(formula, (error ? undefined : ifMeaningful(() => parseChains(tokens, span))) ?? []);
  return parsed.get(formula)!;
}
