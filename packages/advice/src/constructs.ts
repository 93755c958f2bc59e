// Prose about notation. A sentence that speaks of a construct need not be understood: unless it names the built-in
// meaning, the steps that use the construct are in doubt.
import { builtInMap, type Link, type Reading } from "@qderive/meaning";
import { factorsOf, isPlain, symbolsIn, toLatex, treesIn, type Tree } from "@qderive/syntax/internal";
import { holdsKind, type Caveat, type Topic } from "./mentions.js";

export interface Construct {
  readonly topic: Topic;
  /** The words for it. Those of a `sign` put it in doubt by themselves, and others only where a convention is stated. */
  readonly words: RegExp;
  readonly isSign?: boolean;
  /** The words for its built-in meaning. */
  readonly usual?: RegExp;
  readonly bearsOn: Caveat["bearsOn"];
}

const STATES_CONVENTION =
  /\b(conventions?|prescription|notation|normali[sz]\w+ (so|such|to|by)|(is|are) normali[sz]ed|understood|implied|our (dissip|lindb|trace|ket|commut|product)\w*|unlike|instead|rather than|opposite|revers\w+|twice|half the|divided by|to the (left|right)|list(s|ed)?|ordered|interpret\w+|is (read|taken)|are (read|taken))\b/;

export function writes(test: (part: Tree) => boolean): Caveat["bearsOn"] {
  return ({ left, right }: Link) => [left, right].flatMap(treesIn).some(test);
}

/** Whether the reading made one of these choices. */
export function uses(...codes: readonly string[]): Caveat["bearsOn"] {
  return (_, { readings }: Reading) => readings.usual[0]!.conventions.some(({ code }) => codes.includes(code));
}

function writesMark(mark: string): Caveat["bearsOn"] {
  return writes((part) => part.kind === "mark" && part.mark === mark);
}

function writesBig(operator: RegExp): Caveat["bearsOn"] {
  return writes((part) => part.kind === "big" && operator.test(part.operator));
}

function writesPair(open: string): Caveat["bearsOn"] {
  return writes((part) => part.kind === "group" && part.open === open && part.items.length === 2);
}

/** σ_i σ_i. */
const repeatsIndex = writes((part) => {
  const indices = factorsOf(part)
    .flatMap(symbolsIn)
    .flatMap(({ index }) => index.atoms);
  return part.kind === "product" && indices.some((own, at) => /[a-z]/.test(own) && indices.indexOf(own) < at);
});

/** [x(t), x], where the bare symbol is read at the time t. */
const mixesTimes = writes((part) => {
  const timed = part.kind === "group" ? part.items.map((own) => /\(t\)|_\{?t\b/.test(toLatex(own))) : [];
  return timed.includes(true) && timed.includes(false);
});

function sign(words: RegExp, usual: RegExp | undefined, bearsOn: Caveat["bearsOn"]): Construct {
  return { topic: "other-algebra", words, usual, bearsOn, isSign: true };
}

function named(words: RegExp, usual: RegExp | undefined, bearsOn: Caveat["bearsOn"]): Construct {
  return { topic: "other-algebra", words, usual, bearsOn };
}

export const constructs: readonly Construct[] = [
  sign(/\b(stars?|asterisks?|starred)\b/, /(?<!hermiti[ae]n )conjugat/, writesMark("star")),
  sign(/\bdaggers? (\w+ )?(for|denot|mark|mean|stand|indicat|is|only)/, /adjoint|hermit/, writesMark("dagger")),
  sign(
    /\bcolons?\b/,
    /(?<!anti-?)normal/,
    writes((part) => toLatex(part).includes(":")),
  ),
  sign(/\b(curly|braces|(poisson|moyal|dirac) bracket)/, /anti-?commut/, writesPair("\\{")),
  sign(
    /\b(square|poisson|moyal|graded) brackets?|(super|graded |q-|deformed )commutator/,
    /the commutator/,
    writesPair("["),
  ),
  sign(
    /\b(superscripts( \S+){0,2} (are|denote|label)|upper ind|contravariant)/,
    /are (powers|exponents)/,
    writes(({ kind }) => kind === "power"),
  ),
  sign(
    /\b(vertical|double|single) bars\b/,
    /modulus|absolute/,
    writes(({ kind }) => /^(modulus|norm)$/.test(kind)),
  ),
  sign(/\bh\.c\b|hermitian conjugate/, /^(?!.*\bonly\b)/, uses("conjugate-mirrors-all")),
  sign(
    /bargmann|coherent states?.*(un|not )normali|unnormali\w+ coherent/,
    undefined,
    writes(({ kind }) => /^(ket|bra)$/.test(kind)),
  ),
  sign(/\bprimes?\b/, /derivative/, uses("prime-is-derivative")),
  sign(
    /einstein.{0,14}convention|summation convention|repeated ind|ind(ex|ices) .*twice/,
    /\b(no|not)\b/,
    repeatsIndex,
  ),
  sign(/\binverse (function|map)|\bits inverse\b|\bundoes\b/, undefined, uses("inverse-is-reciprocal")),
  sign(/\bspin.(up|down)|quantum.(information|computing)|computational/, undefined, uses("level-one-is-upper")),
  sign(/\b(outside|beyond|any integer|not lie)\b/, undefined, uses("index-in-range")),
  sign(
    /anti-?(unitar|linear)|time.reversal/,
    undefined,
    writes((part) => isPlain(part, "i") || part.kind === "mark" || part.kind === "power"),
  ),
  sign(
    /\bin degrees\b/,
    undefined,
    writes((part) => part.kind === "call" && /sin|cos|tan/.test(part.name)),
  ),
  sign(/\b(initial (ones?|operators?|values?)|time zero|(no|without( an| a time)?) argument)/, undefined, mixesTimes),
  sign(/eigenvalues.*\bhalf\b/, undefined, (_, reading) => holdsKind(reading, "qubit")),
  { ...sign(/decibel|\bdb\b/, /natural/, uses("log-is-natural")), topic: "other-base" },
  {
    ...sign(
      /\b(ends|finite|linear (chain|string|array)|not closed|edges?)\b/,
      /(?<!anti-?|not )periodic/,
      uses("on-ring"),
    ),
    topic: "open-chain",
  },
  {
    ...sign(/\b(cost|complexity|running time|scaled inversely)\b/, /leading|small/, uses("tends")),
    topic: "other-limit",
  },
  named(
    /\btraces?\b/,
    /^(?!.*identity).*(partial|unit trace|state|density)/,
    writes((part) => part.kind === "call" && part.name === "Tr"),
  ),
  named(/\b(dissipator|lindbladian|lindblad (form|term))\b/, /^(?!.*(twice|half)).*\$/, ({ left, right }) =>
    [left, right].flatMap(symbolsIn).some((own) => builtInMap(own) === "dissipator"),
  ),
  named(/\b(products?|factors)\b/, undefined, writesBig(/prod/)),
  named(
    /\b(kets?|occupations?|labels?|bits?|qubits)\b/,
    undefined,
    writes((part) => /^(ket|bra)$/.test(part.kind) && /,|\d\d/.test(toLatex(part))),
  ),
  named(
    /\b(anti-?)?commutators?\b/,
    /\$/,
    writes((part) => part.kind === "group" && part.items.length === 2),
  ),
];

/** How many characters apart a construct and the words that state a convention for it may stand. */
const NEAR = 50;

export function putsInDoubt({ words, usual, isSign }: Construct, sentence: string): boolean {
  const found = words.exec(sentence);
  const around = found && sentence.slice(Math.max(0, found.index - NEAR), found.index + found[0].length + NEAR);
  return around !== null && (isSign || STATES_CONVENTION.test(around)) && !usual?.test(sentence);
}
