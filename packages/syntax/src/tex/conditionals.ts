// TeX's conditionals, which \fi closes. A branch that is not chosen is never read.
import { ReadError } from "../source.js";
import { definedName } from "./definitions.js";
import { doubting } from "./doubts.js";
import type { Expander } from "./expander.js";
import { isDefined } from "./names.js";
import { isOdd, readComparison, readLengthComparison, readNumber } from "./numbers.js";
import { entries, type Action } from "./primitive.js";
import { isCommand, PARAGRAPH, tokenAt, wordsOf, type TexToken, type Tokens } from "./token.js";

/** Undefined if it cannot be evaluated. */
export type Test = (tex: Expander, owner: TexToken) => boolean | undefined;

/** Whether an unknown name looks like a conditional of a class or a package that is not at hand. */
function mayBeConditional(tex: Expander, name: string): boolean {
  return /^\\if[A-Za-z@]{2,}$/.test(name) && !tex.notConditionals.has(name);
}

function opensConditional(tex: Expander, name: string, previous: string): boolean {
  const primitive = tex.primitiveNamed(name);
  if (primitive) return primitive.kind === "conditional";
  // One that takes its branches as arguments has no \fi, and nor has a name that is only being defined or compared.
  return mayBeConditional(tex, name) && !/^\\(newif|let|def|ifx|ifdefined)$/.test(previous) && !takesBranches(tex);
}

function takesBranches(tex: Expander): boolean {
  return tex.input.peek()?.text === "{";
}

interface Skipped {
  /** What ended it, or undefined if the file did. */
  readonly end: string | undefined;
  /** Whether it held any of the document's own text. */
  readonly isOwn: boolean;
}

/** Passes over a branch, up to its \fi or to one of `others`. */
function skipBranch(tex: Expander, others: readonly string[] = [], see?: (token: TexToken) => void): Skipped {
  let [depth, previous, isOwn] = [0, "", false];
  for (let token = tex.take(); token; token = tex.take()) {
    const name = tex.builtInName(token);
    if (name === "\\fi" ? depth-- === 0 : depth === 0 && others.includes(name)) return { end: name, isOwn };
    if (name.startsWith("\\if") && opensConditional(tex, name, previous)) depth++;
    previous = name;
    see?.(token);
    isOwn ||= !token.library;
  }
  return { end: undefined, isOwn };
}

function skip(tex: Expander, owner: TexToken, others: readonly string[] = [], isGuess = false): Skipped {
  const skipped = skipBranch(tex, others, isGuess && owner.library ? doubting(tex, owner) : undefined);
  if (!skipped.end) tex.warn({ code: "unclosed", opener: owner.text, closer: "\\fi" }, { ...owner, library: false });
  return skipped;
}

/**
 * Reports a condition that has been taken to be false. That of a class matters only if the document's own text hangs
 * on it. A formula is left unread, since the other branch may be the one in print.
 */
export function reportUndecided(tex: Expander, owner: TexToken, costsOwnText: boolean): void {
  tex.warn({ code: "undecided-condition", command: owner.text }, costsOwnText ? { ...owner, library: false } : owner);
  if (tex.inFormula) throw new ReadError(`the condition of ${owner.text} cannot be evaluated`, owner);
}

function branch(tex: Expander, owner: TexToken, holds: boolean | undefined): void {
  const skipped = holds ? undefined : skip(tex, owner, ["\\else"], holds === undefined);
  if (holds || skipped?.end === "\\else") tex.branches++;
  if (holds === undefined) reportUndecided(tex, owner, skipped!.isOwn);
}

function conditional(test: Test): Action {
  return (tex, owner) => branch(tex, owner, test(tex, owner));
}

const ifCase: Action = (tex, owner) => {
  const value = readNumber(tex);
  if (value === undefined) return branch(tex, owner, undefined);
  let end: string | undefined = "\\or";
  for (let rest = value; rest !== 0 && end === "\\or"; rest--) ({ end } = skip(tex, owner, ["\\or", "\\else"]));
  if (end && end !== "\\fi") tex.branches++;
};

/** The chosen branch has come to its end. */
const leaveBranch: Action = (tex, owner) => {
  if (tex.branches === 0) return;
  tex.branches--;
  skip(tex, owner);
};

/** Takes an unknown `\ifsomething` to be false, if it has branches. False if it has none, and so is no conditional. */
export function guessConditional(tex: Expander, token: TexToken): boolean {
  const { text } = token;
  if (text[2] !== "f" || !(mayBeConditional(tex, text) || /^\\If(?!FileExists)[A-Z]\w+$/.test(text))) return false;
  tex.charge(tex.input.waiting >> 4);
  const comeBack = tex.input.mark();
  const groups: Tokens[] = [];
  while (takesBranches(tex)) groups.push(tex.argument(token));
  if (groups.length > (tex.inFormula ? 2 : 1) && !/[^T]F$|T$/.test(text)) {
    tex.insert(groups.at(-1)!);
    reportUndecided(tex, token, false);
    return true;
  }
  comeBack();
  const again = tex.input.mark();
  const before = tex.input.lexed;
  const closed = text[1] === "i" && skipBranch(tex).end !== undefined;
  again();
  tex.charge(groups.flat().length + tex.input.lexed - before);
  if (closed) branch(tex, token, undefined);
  else tex.notConditionals.add(text);
  return closed;
}

const UNDEFINED = "undefined";

/** A text that is the same for two tokens if `\ifx` finds them equal. */
export function meaningText(tex: Expander, token: TexToken): string {
  const meaning = token.frozen ? undefined : tex.macros.defined(token.text);
  if (meaning && "body" in meaning) {
    tex.spend(meaning.body.length);
    const body = meaning.body.map(({ text, spaced }, at) => (spaced && at > 0 ? " " : "") + text.slice(0, 99));
    return `macro:${meaning.parameters.length}->${body.join("")}`;
  }
  if (meaning && "count" in meaning) return `count ${token.text}`;
  const name = meaning?.alias ?? token.text;
  // A name that \csname has made means \relax until it is defined.
  return name === "\\relax" || (!meaning && !isDefined(tex, name)) ? UNDEFINED : name;
}

const sameMeaning: Test = (tex) => {
  const [first, second] = [tex.take(), tex.take()];
  if (!first || !second) return undefined;
  const [one, other] = [meaningText(tex, first), meaningText(tex, second)];
  const isUnknown = (token: TexToken): boolean => !/relax|undef/i.test(tex.builtInName(token));
  // Either may be defined by a package that is not at hand.
  const doubtful = one === UNDEFINED && other === UNDEFINED && isUnknown(first) && isUnknown(second);
  return doubtful && first.text !== second.text ? undefined : one === other;
};

/** `\if` and `\ifcat` compare the next two tokens that cannot be expanded. All commands are alike to them. */
function sameBy(key: (character: string) => string): Test {
  return (tex) => {
    const [first, second] = [0, 1].map(() => {
      let token = tex.take();
      while (token && token.text !== "\\noexpand" && tex.expand(token)) token = tex.take();
      if (token?.text === "\\noexpand") token = tex.take();
      const name = token ? tex.builtInName(token) : "";
      return name.length === 1 ? key(name) : "";
    });
    return first === second;
  };
}

const LONGEST_NAME = 1000;

/** The name between `\csname` and `\endcsname`. */
export function readCommandName(tex: Expander, owner: TexToken): string {
  const tokens: TexToken[] = [];
  for (let token = tex.takeExpanded(); token && token.text !== PARAGRAPH; token = tex.takeExpanded()) {
    if (token.text === "\\endcsname") return `\\${wordsOf(tokens)}${token.spaced ? " " : ""}`;
    if (isCommand(token)) tex.spend(token.text.length);
    if (tokens.push(token) > LONGEST_NAME) break;
  }
  tex.charge(tokens.length);
  tex.input.putBack(tokens);
  throw new ReadError(`${owner.text} is never closed by \\endcsname`, owner);
}

const newIf: Action = (tex, owner) => {
  const name = definedName(tex, owner);
  tex.macros.set(name, { alias: "\\iffalse" });
  for (const value of ["true", "false"]) {
    const body = ["\\let", name, `\\if${value}`].map((text) => tokenAt(owner, text));
    tex.macros.set(`\\${name.slice(3)}${value}`, { parameters: [], body });
  }
};

/** The document is taken to be set by pdfLaTeX. */
const tests: Readonly<Record<string, Test>> = {
  "iftrue ifpdf ifpdftex ifPDFTeX ifetex ifeTeX": () => true,
  "iffalse ifxetex ifXeTeX ifluatex ifLuaTeX iftutex ifTUTeX ifvtex ifVTeX": () => false,
  "ifmmode if@display": (tex) => tex.inFormula,
  "ifhmode ifvmode": (tex) => (tex.inFormula ? false : undefined),
  "ifinner ifvoid ifhbox ifvbox ifeof iffontchar": () => undefined,
  ifnum: (tex) => readComparison(tex, readNumber),
  ifdim: readLengthComparison,
  ifodd: (tex) => isOdd(readNumber(tex)),
  ifdefined: (tex) => isDefined(tex, tex.take()?.text ?? ""),
  ifcsname: (tex, owner) => isDefined(tex, readCommandName(tex, owner)),
  ifx: sameMeaning,
  if: sameBy((character) => character),
  ifcat: sameBy((character) => (/[A-Za-z]/.test(character) ? "a" : /[{}$&#^_]/.test(character) ? character : "1")),
};
const testOf = new Map(
  Object.entries(tests).flatMap(([names, test]) => names.split(" ").map((one) => [`\\${one}`, test])),
);

/** The value of a switch, which `\newif` has made or which is built in. */
export function switchValue(tex: Expander, name: string, owner: TexToken): boolean | undefined {
  return tex.input.within([], () => testOf.get(tex.builtInName(tokenAt(owner, `\\if${name}`)))?.(tex, owner));
}

export const conditionals = [
  ...entries("conditional", {
    ...Object.fromEntries(Object.entries(tests).map(([names, test]) => [names, conditional(test)])),
    ifcase: ifCase,
  }),
  ...entries("expansion", {
    "else or": leaveBranch,
    fi: (tex) => void (tex.branches = Math.max(0, tex.branches - 1)),
    unless: (tex, owner) => {
      const token = tex.take() ?? owner;
      const holds = testOf.get(tex.builtInName(token))?.(tex, token);
      branch(tex, token, holds === undefined ? undefined : !holds);
    },
  }),
  ...entries("command", { newif: newIf }),
];
