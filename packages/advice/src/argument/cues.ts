// The words with which the field announces a move. They choose what is tried, and never decide that it holds.

const cues = {
  steady:
    /steady|stationar|fixed point|equilibri|adiabatic|long.time|late time|relax|working point|neglect|to zero|eliminat|asymptot|slaved|follows the|settles|saturat/,
  classical: /c.number|c\$?-number|classical|mean.field|working point|zeroth|average amplitude/,
  linear: /lineari[sz]|first order|linear (order|terms|in)|lowest order|leading order/,
  frame: /frame|picture|transform|unitar|time.independent|governs|rotating|removes?d?\b/,
  "rotating-wave": /rotating.wave|\brwa\b|fast|rapid|(counter|co).?rotating|oscillat|secular|resonant|conserv/,
  series: /expan|order|limit|small|large|weak|strong|approximat|regime|neglect/,
  eigenvalues: /eigen|dressed|diagonali|normal.mode|poles?\b|roots?\b|energies/,
  langevin: /langevin|damping|input|noise|loss|decay/,
  /** The display is derived. */
  result:
    /\b(gives?|giving|yield\w*|becom\w+|obtain\w*|find|found|get|substitut\w+|insert\w+|plug\w+|therefore|thus|hence|reduc\w+|simplif\w+|leads?|leading|leaves|arrive|follows?|impl\w+|solution|solv\w+|result\w*|rewrit\w+|evaluat\w+|collapses|equivalent|eliminat\w+|combin\w+|using)\b|\\ref\{/,
  /** The passage starts something new. */
  novelty:
    /\b(instead|replac\w+|alternative\w*|more (general|complete|realistic)|generali[sz]\w+|redefin\w+|another|compare|contrast|ansatz|phenomenolog\w+|starting point|convention|example|guess|naive\w*|wrong)\b/,
  /** The sentence speaks of what is not the case. */
  counterfactual: /\bwould\b/,
  /** The sentence does. */
  addition: /\b(model(led|ed)?|add(ing|ed)?|includ\w+|other|new|different\w*|modif\w+|e\.g)\b/,
  /** A formula is quoted only to be rejected. */
  error: /\b(might|wrong\w*|incorrect\w*|tempt\w+|na[iï]ve\w*|erroneous\w*)\b/,
  /** The display is laid down. */
  premise:
    /\b(defin\w+|parametri[sz]\w+|consider|assum\w+|suppose|introduc\w+|postulat\w+|ansatz|we (take|choose|model|describe|denote)|let|described by|governed by|starting (point|from))\b/,
  /** An equation that need not keep the trace, or a Hamiltonian that need not be Hermitian. */
  improper:
    /linear (stoch|sme|master|traj|equation|quantum)|(un|non-?)normali|not normali|no.(click|jump|count|photon|detect)|counting|tilted|generating|non-?\s?hermit|effective|conditional on|anti-?hermit|pt.symm/,
} as const;

export type Cue = keyof typeof cues;

export function says(words: string, cue: Cue): boolean {
  return cues[cue].test(words);
}

/** Subscripts and superscripts that mark the value in the steady state. */
export const STEADY_MARKS = ["ss", "s", "st", "stat", "eq", "\\infty", "steady", "SS", "(ss)", "(s)"];

/** Whether a sentence presents its display as a premise or a definition. */
export function laysDown(sentence: string): boolean {
  return says(sentence, "premise") && !says(sentence, "result");
}
