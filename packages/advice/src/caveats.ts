// What the prose says that could change the meaning of a step, and that no directive has said.
import { builtInMap, isTimed, linksOf, partsOf, type Link, type Reading, type Term } from "@qderive/meaning";
import { isTree, symbolsIn, toLatex, treesIn, type Block, type Display } from "@qderive/syntax/internal";
import { constructs, putsInDoubt, uses, writes } from "./constructs.js";
import { startsSection } from "./kinds/survey.js";
import { caveatsOf, holdsChange, holdsKind, ofLimit, VARIES, type Caveat } from "./mentions.js";
import { chainsIn, formulasBeside, sentenceAround, sentencesOf } from "./prose.js";

interface Cue extends Omit<Caveat, "span"> {
  readonly words: Pick<RegExp, "test">;
  /** Words that take it back, in its own sentence or a later one. */
  readonly until?: RegExp;
  readonly reach: "display" | "section" | "document";
}

function noisesIn({ readings }: Reading): number {
  return readings.usual[0]!.layout.variables.filter(({ kind }) => kind === "wiener").length;
}

/** The dW of an integral is no symbol of the claim. */
const writesNoise = writes((part) => part.kind === "differential" && /^d[wW]/.test(toLatex(part)));

function hasNoisyDynamics({ scope }: Reading): boolean {
  return [...scope.facts.changes.values()].some(({ free }) => [...free].some(({ kind }) => kind === "wiener"));
}

/** e^{−iHt}, which is the evolution only for a constant H. */
function isFixedEvolution(term: Term): boolean {
  const holds = (letter: string): boolean =>
    [...term.free].some(({ written }) => written?.letter === letter && !written.differential);
  return term.op === "exp" && holds("H") && holds("t") && !partsOf(term).some(isTimed);
}

const cues: readonly Cue[] = [
  {
    topic: "stratonovich",
    words:
      /stratonovich|\bmid-?point|(middle|cent(re|er)) of (each|every|the) (time )?(interval|step)|ordinary (chain rule|rules? of calculus)|wong.zakai|anti-?it[oô]|h[aä]nggi/,
    until: /(?<!anti-?|not |than )\bit(o\b|[ôō]|\\)/,
    reach: "section",
    bearsOn: (link, reading) =>
      noisesIn(reading) > 0 || writesNoise(link, reading) || (holdsChange(link) && hasNoisyDynamics(reading)),
  },
  {
    topic: "correlated-noise",
    words:
      /^(?=.*(noises|increments|wiener processes|the same noise))(?!.*(delta|δ|\$)-correl).*\b(correlat(ed|ion coefficient)|the same|coincide|identical|shared?|common|not independent)/,
    until: /(?<!not )\b(independent|uncorrelated|not correlated)/,
    reach: "section",
    bearsOn: (_, reading) => noisesIn(reading) > 1,
  },
  {
    topic: "other-base",
    words: /\bbase.(2|two|10|ten|\$)|\bin bits\b|(binary|decimal|common) logarithm/,
    until: /natural logarithm|\bnats\b/,
    reach: "document",
    bearsOn: uses("log-is-natural"),
  },
  {
    topic: "other-algebra",
    words: /(?<!un|non-?)normali[sz]ed (cardinal|sinc|\$ function)|sinc.*\b(integers|pi)\b/,
    reach: "document",
    bearsOn: uses("sinc-without-pi"),
  },
  {
    topic: "other-algebra",
    words:
      /^(?!.*(numeric|simulat))(?=.*\b(fock|photons?|levels?|mode|oscillator|ladder|hilbert)\b).*(truncat|cut.?off at|\bfinite.dimensional)|truncat\w+ \$|hard.core boson/,
    reach: "section",
    bearsOn: (_, reading) => holdsKind(reading, "boson"),
  },
  {
    topic: "other-algebra",
    words:
      /(curly brackets|braces|\bbrackets) (denote|stand|mean)(?!.*(averag|expectation|mean value|trace))(?!s?( for)? (the |an? )?(anti-?)?commutators?$)/,
    reach: "document",
    bearsOn: ({ left, right }) =>
      [left, right]
        .flatMap(treesIn)
        .some((part) => part.kind === "group" && part.open !== "(" && part.items.length === 2),
  },
  {
    topic: "other-algebra",
    words:
      /\b(dissipator|lindbladian|lindblad (form|term))\b.*\b(twice|half|factor|times)\b.*\b(usual|standard)|\b(twice|half) the (usual|standard) (dissipator|lindblad)/,
    reach: "document",
    bearsOn: ({ left, right }) => [left, right].flatMap(symbolsIn).some((own) => builtInMap(own) === "dissipator"),
  },
  {
    topic: "open-chain",
    words: /\b(open|fixed|free|hard.wall|anti-?periodic|twisted) (boundar|chain|ends)/,
    until: /(?<!anti-?)periodic|\bring\b/,
    reach: "section",
    bearsOn: uses("on-ring"),
  },
  {
    topic: "time-dependent",
    words: new RegExp(`^(?=.*\\bhamiltonian\\b)(?=.*${VARIES.source})`),
    until: /time.independent|constant|static|not depend/,
    reach: "section",
    bearsOn: (link, { left, right }) => holdsChange(link) && partsOf(left, right).some(isFixedEvolution),
  },
  {
    topic: "stationary",
    words: /(?<!non-?|not )\bstationar|time.translation|steady.state|equilibrium/,
    reach: "section",
    onlyAgainstFailure: true,
    bearsOn: ({ left, right }) =>
      [left, right].flatMap(treesIn).some((part) => part.kind === "mean" && /\((t|0|\\tau)\b/.test(toLatex(part))),
  },
  {
    topic: "steady-state",
    words: /(?<!non-?|not )\bstationar|steady.state|equilibrium|adiabatic/,
    reach: "display",
    onlyAgainstFailure: true,
    bearsOn: (link) => holdsChange(link) && [link.left, link.right].some((side) => toLatex(side) === "0"),
  },
  {
    topic: "special-case",
    words:
      /\$ vanish|\b(vanishing|speciali[sz]\w+|restrict\w*|compatible|mutually commut\w+|on resonance|spin.(1|one|\d\/2)\b|(in|is) (the|its|a|an) ([\w-]+ )?(vacuum|ground|thermal|coherent|fock|eigen|excited)|(is|are|be) (both |all )?(pure|zero|equal|diagonal|traceless|orthogonal|symmetric|antisymmetric|maximally mixed|idempotent|nilpotent|normal|separable|negligible|(anti|skew)-?hermitian|conserved|periodic|(an )?(odd|even))|(a|is) pure state|vacuum variance|constant of (the )?motion|quadrant|to unity|in units of|they commute|\$ commutes?)\b/,
    reach: "display",
    onlyAgainstRefutation: true,
    bearsOn: () => true,
  },
  ...constructs.map((own): Cue => ({
    ...own,
    words: { test: (sentence) => putsInDoubt(own, sentence) },
    reach: "section",
  })),
];

const EVERYWHERE = /\b(throughout|always|all|convention)\b/;

/** The relations that a formula states. */
export function linksIn(formula: Display): Link[] {
  return chainsIn(formula).flatMap(({ sides, ...chain }) => (sides.every(isTree) ? linksOf({ ...chain, sides }) : []));
}

/** What the words around a formula say of it. */
export interface Surroundings {
  readonly caveats: readonly Caveat[];
  /** The formulas in running text of its own sentence. */
  readonly beside: readonly Display[];
  /** Those since the display before, and those that its section has assumed. */
  readonly earlier: readonly Display[];
  readonly sentence: string;
}

/** How many formulas in running text are remembered. */
const MOST_KEPT = 12;
const ASSUMES = /\b(assum\w+|suppos\w+|we (take|set|choose|put|work)|let|throughout|from (now|here) on|units)\b/;

export function surroundingsOf(blocks: readonly Block[]): Map<Display, Surroundings> {
  const formulas = blocks.filter((block) => block.kind === "display");
  // An author who marks Stratonovich products leaves the others to Itô.
  const isMarked = formulas.some(({ tokens }) => tokens.some(({ text }) => text === "\\circ"));
  const all = new Map<Display, Surroundings>();
  const open = new Map<Cue, { caveat: Caveat; lasts: boolean }>();
  let [named, assumed, recent]: [Caveat[], Display[], Display[]] = [[], [], []];
  for (const block of blocks) {
    if (startsSection(block)) {
      [named, assumed, recent] = [[], [], []];
      for (const [cue, { lasts }] of open) if (!lasts) open.delete(cue);
    }
    if (block.kind !== "display") continue;
    const around = sentenceAround(formulas, all.size);
    const runsOn = block.inline || !/^\s*[A-Z]/.test(block.after);
    const sentence = `${around.before} $ ${runsOn ? around.after : ""}`;
    for (const words of [...sentencesOf(block.before).slice(0, -1), sentence])
      for (const cue of cues) {
        const lasts = cue.reach === "document" || (cue.reach === "display" ? /throughout/ : EVERYWHERE).test(words);
        if (cue.until?.test(words) || (cue.topic === "stratonovich" && isMarked)) open.delete(cue);
        else if (cue.words.test(words)) open.set(cue, { caveat: { ...cue, span: block.span }, lasts });
      }
    const beside = formulasBeside(formulas, all.size);
    const limits = block.inline ? [] : [...recent, ...beside].flatMap((own) => ofLimit(own) ?? []);
    const caveats = [...[...open.values()].map(({ caveat }) => caveat), ...named, ...limits];
    all.set(block, { caveats, beside, earlier: [...new Set([...assumed, ...recent])], sentence });
    if (block.inline && !block.error) named = [...named, ...caveatsOf(block, around)];
    if (block.inline && ASSUMES.test(sentence)) assumed = [...assumed, block].slice(-MOST_KEPT);
    recent = block.inline ? [...recent, block].slice(-MOST_KEPT) : [];
    if (!block.inline)
      for (const [cue, { lasts }] of open)
        if (cue.reach === "display" && !(lasts && cue.onlyAgainstRefutation)) open.delete(cue);
  }
  return all;
}
