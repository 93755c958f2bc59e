// The words with which the field announces a move. They choose what is tried, and never decide that it holds.

const cues = {
  steady:
    /steady|stationar|fixed point|equilibri|adiabatic|long.time|late time|relax|working point|neglect|to zero|eliminat|asymptot|slaved|follows the|settle|saturat/,
  classical: /c.number|c\$?-number|classical|mean.field|working point|zeroth|average amplitude/,
  linear: /lineari[sz]|first order|linear (order|terms|in)|lowest order|leading order/,
  frame: /frame|picture|transform|unitar|time.independent|governs|rotating|removes?d?\b/,
  "rotating-wave": /rotating.wave|\brwa\b|fast|rapid|(counter|co).?rotating|oscillat|secular|resonant|conserv/,
  series: /expan|order|limit|small|large|weak|strong|approximat|regime|neglect/,
  eigenvalues:
    /eigen|dressed|diagonali|normal.mode|poles?\b|roots?\b|energies|proportional to \$|characteristic|decay rates/,
  modulus: /modul|squar|absolute|magnitude|intensity|number/,
  extremum: /minim|maxim|optim|\b(least|smallest|largest|best|peaks?|lowest|highest|strongest|extrem\w+)\b/,
  zero: /vanish|\bzeros?\b|changes sign|threshold|\broots?\b|cancel/,
  restatement:
    /\b(takes the form|becomes|reads|simplifies|can be (re)?written|is then|common denominator|equivalently|that is|explicitly|in other words)\b/,
  citation: /\\ref\{|\b(eqs?|equations?)\b/,
  average: /averag|ensemble|unconditional|\bmean\b/,
  truncation: /(first|second|lowest|leading) order in/,
  basis: /basis|matrix|subspace|spanned|block/,
  drift: /drift|jacobian|stability|dynamical matrix|matrix form/,
  factorised: /factori[sz]|mean.field|classical|decorrelat|neglect\w* (\w+ )?(correlations|fluctuations)/,
  gaussian: /gaussian|wick|cumulant/,
  vacuum: /vacuum(?! rabi)/,
  langevin: /langevin|damping|input|noise|loss|decay/,
  /** The display is derived. */
  result:
    /\b(gives?|giving|yield\w*|becom\w+|obtain\w*|find|found|get|substitut\w+|insert\w+|plug\w+|therefore|thus|hence|reduc\w+|simplif\w+|leads?|leading|leaves|arrive|follows?|impl\w+|solution|solv\w+|result\w*|rewrit\w+|evaluat\w+|collapses|equivalent|eliminat\w+|combin\w+|using)\b|\\ref\{/,
  /** The passage starts something new. */
  novelty:
    /\b(instead|replac\w+|alternative\w*|more (general|complete|realistic)|generali[sz]\w+|redefin\w+|another|compare|contrast|ansatz|phenomenolog\w+|starting point|convention|example|guess|naive\w*|wrong|homework|exercises?|repeat)\b/,
  replacement: /\breplac\w+ .*\b(by|with)$|\b(instead|in place) of \S*\s*\(?\\ref/,
  /** The sentence speaks of what is not the case. */
  counterfactual: /\bwould\b/,
  /** The sentence does. */
  addition: /\b(model(led|ed)?|add(ing|ed)?|includ\w+|other|new|different\w*|modif\w+|e\.g)\b/,
  /** A formula is quoted only to be rejected. */
  error: /\b(might|wrong\w*|incorrect\w*|tempt\w+|na[iï]ve\w*|erroneous\w*)\b/,
  /** The display is laid down. */
  premise:
    /\b(defin\w+|parametri[sz]\w+|consider|assum\w+|suppose|introduc\w+|postulat\w+|ansatz|(we|one( then)?) (take|choose|model|describe|denote|use|adopt)s?|let|described by|governed by|starting (point|from))\b/,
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

/** Words that name a special value, with the letters that may have it. */
const specialValues: readonly { readonly words: RegExp; readonly symbols: RegExp; readonly value: string }[] = [
  {
    words: /(on|at|exact|exactly on) (\w+-\w+ )?resonance|\bresonant(ly)?\b|zero detuning|no detuning/,
    symbols: /^\\[dD]elta(_|$)/,
    value: "0",
  },
  { words: /zero frequency|\bdc\b|line cent|low.frequency limit/, symbols: /^\\(omega|nu|Omega)$/, value: "0" },
  {
    words: /zero temperature|vacuum|cold bath/,
    symbols: /^(\\bar\{[nN]\}|[nN](_\{?(\\mathrm\{)?(th|T|B|b)\b|$))/,
    value: "0",
  },
  { words: /(perfect|ideal|unit|efficient)\w* (\w+ )?(detect|efficien|measure)/, symbols: /^\\eta/, value: "1" },
  {
    words:
      /undriven|without (the |a )?(drive|driving|laser|pump)|(drive|laser|pump)( is)?( \w+)? off|no (drive|driving)/,
    symbols: /^(\\(Omega|(var)?epsilon)|[EF])(_|$)/,
    value: "0",
  },
];

/** The special values that the words give to some of these symbols, as formulas. */
export function valuesInWords(words: string, names: readonly string[]): string[] {
  return specialValues
    .filter((own) => own.words.test(words))
    .flatMap(({ symbols, value }) => names.filter((name) => symbols.test(name)).map((name) => `${name} = ${value}`));
}
