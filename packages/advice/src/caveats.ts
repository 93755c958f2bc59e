// What the prose says that could change the meaning of a step, and that no directive has said.
import {
  ifMeaningful,
  linksOf,
  linkToLatex,
  partsOf,
  type Link,
  type Reading,
  type Term,
  type VariableKind,
} from "@qderive/meaning";
import {
  isTree,
  nameToLatex,
  parseChains,
  symbolsIn,
  toLatex,
  treesIn,
  type Block,
  type Display,
  type Span,
} from "@qderive/syntax/internal";
import { startsSection } from "./kinds/survey.js";
import { formulasBeside, sentenceAround, sentencesOf, type Sentence } from "./prose.js";

/** The package `report` has the words. */
export type Topic =
  | "stratonovich"
  | "correlated-noise"
  | "other-base"
  | "open-chain"
  | "stationary"
  | "steady-state"
  | "time-dependent"
  | "other-limit"
  | "other-algebra";

export interface Caveat {
  readonly topic: Topic;
  /** The formula that the words stand by. */
  readonly span: Span;
  /** Set where the words only add a premise, which spoils no proof. */
  readonly onlyAgainstFailure?: boolean;
  readonly bearsOn: (link: Link, reading: Reading) => boolean;
}

interface Cue extends Omit<Caveat, "span"> {
  readonly words: RegExp;
  /** Words that take it back, in its own sentence or a later one. */
  readonly until?: RegExp;
  readonly reach: "display" | "section" | "document";
}

function noisesIn({ readings }: Reading): number {
  return readings.usual[0]!.layout.variables.filter(({ kind }) => kind === "wiener").length;
}

function holdsKind({ readings }: Reading, ...kinds: readonly VariableKind[]): boolean {
  return readings.usual[0]!.layout.variables.some(({ kind }) => kinds.includes(kind));
}

function hasNoisyDynamics({ scope }: Reading): boolean {
  return [...scope.facts.changes.values()].some(({ free }) => [...free].some(({ kind }) => kind === "wiener"));
}

function uses(convention: string): Caveat["bearsOn"] {
  return (_, { readings }) => readings.usual[0]!.conventions.some(({ code }) => code === convention);
}

function holdsChange({ left, right }: Link): boolean {
  return [left, right]
    .flatMap(treesIn)
    .some((part) => part.kind === "differential" || (part.kind === "symbol" && part.accents[0] === "dot"));
}

const cues: readonly Cue[] = [
  {
    topic: "stratonovich",
    words:
      /stratonovich|\bmid-?point|middle of (each|every|the) (time )?(interval|step)|ordinary (chain rule|rules? of calculus)|wong.zakai|anti-?it[oô]|h[aä]nggi/,
    until: /\bit(o\b|[ôō]|\\)/,
    reach: "section",
    bearsOn: (link, reading) => noisesIn(reading) > 0 || (holdsChange(link) && hasNoisyDynamics(reading)),
  },
  {
    topic: "correlated-noise",
    words:
      /^(?=.*(noise|increment|wiener))(?!.*(delta|δ|\$)-correl).*\b(correlat(ed|ion coefficient)|the same|coincide|identical|shared?|common|not independent)/,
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
      /^(?!.*(numeric|simulat))(?=.*\b(fock|photons?|levels?|mode|oscillator|ladder|hilbert)\b).*(truncat|cut.?off at|finite.dimensional|at most \S+ (photon|excitation))|truncat\w+ \$|hard.core boson/,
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
    topic: "open-chain",
    words: /\b(open|fixed|free|hard.wall|anti-?periodic|twisted) (boundar|chain|ends)/,
    until: /(?<!anti-?)periodic|\bring\b/,
    reach: "section",
    bearsOn: uses("on-ring"),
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
    bearsOn: holdsChange,
  },
];

const EVERYWHERE = /\b(throughout|always|all|convention)\b/;
const VARIES =
  /(?<!not (explicitly )?)(time.(dependent|varying)|(depends?|depending) (explicitly )?on time|\b(var(y|ies)|changes?) (with|in|as|during|over)\b|\b(ramped|modulated|swept|chirped|pulsed|switched on)\b|\$ is driven)/;

/** The relations that a formula states. */
export function linksIn({ tokens, span, error }: Display): Link[] {
  const chains = (error ? undefined : ifMeaningful(() => parseChains(tokens, span))) ?? [];
  return chains.flatMap(({ sides, ...chain }) => (sides.every(isTree) ? linksOf({ ...chain, sides }) : []));
}

/** "H is time-dependent", where later steps write H without its time. */
function ofDependence(formula: Display): Caveat | undefined {
  const [side, other] = ifMeaningful(() => parseChains(formula.tokens, formula.span))?.[0]?.sides ?? [];
  if (other || !isTree(side) || side.kind !== "symbol") return undefined;
  const name = nameToLatex(side);
  const bearsOn = (link: Link, { left, right, scope }: Reading): boolean => {
    const variable = [...left.free, ...right.free].find((own) => own.name === name);
    const isBare = [link.left, link.right].some(
      (tree) => symbolsIn(tree).some((own) => nameToLatex(own) === name) && !toLatex(tree).includes(`${name}(`),
    );
    return isBare && holdsChange(link) && variable !== undefined && !scope.facts.changes.has(variable);
  };
  return { topic: "time-dependent", span: formula.span, bearsOn };
}

const JOINT = /\b(jointly|joint (operator|space|system)|acts? on both|on the (whole|total|combined|composite))/;

/** "X acts on both systems", where a directive has put X on one. */
function ofFactors({ tokens, span }: Display): Caveat {
  const text = tokens.map((token) => token.text).join("");
  const bearsOn: Caveat["bearsOn"] = (_, { readings: { usual } }) =>
    usual[0]!.layout.factors.size > 1 &&
    usual[0]!.layout.variables.some(({ name }) => name.replace(/[{}]/g, "") === text.replace(/[{}]/g, ""));
  return { topic: "other-algebra", span, bearsOn };
}

/** Whether a directive or an equation has given [x, p] a constant. */
function hasOwnConstant({ left, right }: Reading): boolean {
  return partsOf(left, right).some((part: Term) => part.op === "component" && part.args.length > 0);
}

/** "The noise has variance 2D dt", "ħ = 2" and "the excited state has the eigenvalue −1", where the formula is just that value. */
function ofValue({ tokens, span }: Display, { before, after }: Sentence): Caveat | undefined {
  const value = tokens.flatMap(({ text }) => (/^(\\[,;! ]|\\mathrm|[{}])$/.test(text) ? [] : text)).join("");
  if (/variance( of| is| equal to)?$/.test(before) && /^[^=]+dt$/.test(value))
    return { topic: "other-algebra", span, bearsOn: (link) => /d[wW]/.test(linkToLatex(link)) };
  const isKept = value === "\\hbar" && /\b(keep|restore|retain|reinstate)\w*( the| all)?( factors? of)?$/.test(before);
  const isScaled =
    isKept || /^\\hbar=(?!1$)[\d\\]/.test(value) || (/^\\hbar[^=]+$/.test(value) && /eigenvalues?$/.test(before));
  const lacksHbar = ({ readings }: Reading): boolean =>
    !readings.usual[0]!.layout.variables.some(({ name }) => name === "\\hbar");
  if (isScaled)
    return {
      topic: "other-algebra",
      span,
      bearsOn: (_, reading) =>
        holdsKind(reading, "canonical", "spin") && lacksHbar(reading) && !hasOwnConstant(reading),
    };
  const level = [...before.matchAll(/\b(excited|upper|ground|lower)\b/g)].at(-1)?.[1];
  const expected = level === "excited" || level === "upper" ? "1" : "-1";
  const isOther = /^[-+]?1$/.test(value) && value.replace("+", "") !== expected;
  if (!level || !isOther || !`${before.slice(-20)} ${after.slice(0, 20)}`.includes("eigen")) return undefined;
  const hasLevel = ({ left, right }: Link): boolean =>
    [left, right].flatMap(treesIn).some(({ kind }) => kind === "ket");
  const bearsOn: Caveat["bearsOn"] = (link, reading) => hasLevel(link) && holdsKind(reading, "qubit");
  return { topic: "other-algebra", span, bearsOn };
}

/** "As x → ∞" or "for x ≫ 1", before a step that is read for small x, and the reverse. */
function ofLimit({ tokens, span, before }: Display): Caveat | undefined {
  const size = /\b(large|big|long|high|late)\s*$/.test(before)
    ? " \\gg 1"
    : /\b(small|short|low)\s*$/.test(before)
      ? " \\ll 1"
      : "";
  const text = tokens.map((token) => token.text).join(" ") + (tokens.length === 1 ? size : "");
  const [, name, large] =
    /^(\S+) (?:(\\(?:to|rightarrow) (?:[-+] )?\\infty|\\gg 1)|\\(?:to|rightarrow) 0|\\ll 1)$/.exec(text) ?? [];
  const bearsOn: Caveat["bearsOn"] = (_, { readings }) =>
    readings.usual[0]!.conventions.some(
      (own) => own.code === "tends" && own.name === name && (own.to === "0") === Boolean(large),
    );
  return name ? { topic: "other-limit", span, bearsOn } : undefined;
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
        const lasts = cue.reach === "document" || EVERYWHERE.test(words);
        if (cue.until?.test(words) || (cue.topic === "stratonovich" && isMarked)) open.delete(cue);
        else if (cue.words.test(words)) open.set(cue, { caveat: { ...cue, span: block.span }, lasts });
      }
    const beside = formulasBeside(formulas, all.size);
    const limits = block.inline ? [] : [...recent, ...beside].flatMap((own) => ofLimit(own) ?? []);
    const caveats = [...[...open.values()].map(({ caveat }) => caveat), ...named, ...limits];
    all.set(block, { caveats, beside, earlier: [...new Set([...assumed, ...recent])], sentence });
    const dependence = block.inline && !block.error && VARIES.test(sentence) ? ofDependence(block) : undefined;
    const value = block.inline ? ofValue(block, around) : undefined;
    named = [
      ...named,
      ...[dependence, value, block.inline && JOINT.test(sentence) ? ofFactors(block) : undefined].filter(
        (own) => own !== undefined,
      ),
    ];
    if (block.inline && ASSUMES.test(sentence)) assumed = [...assumed, block].slice(-MOST_KEPT);
    recent = block.inline ? [...recent, block].slice(-MOST_KEPT) : [];
    if (!block.inline) for (const cue of cues.filter(({ reach }) => reach === "display")) open.delete(cue);
  }
  return all;
}
