// The commands that steer expansion. None of them reads a file or runs a program.
import { joinTokens, type Token } from "../tokens.js";
import { definers } from "./definitions.js";
import type { Expander } from "./expander.js";

export type Primitive = (tex: Expander, token: Token) => void;

/** What an absent optional argument, and a star that is there or not, are passed on as. */
export const [NO_VALUE, TRUE, FALSE] = ["\\NoValue", "\\BooleanTrue", "\\BooleanFalse"];

/** Not \iff, nor the \ifthenelse of packages, which no \fi closes. */
function opensConditional(tex: Expander, { text }: Token): boolean {
  const macro = tex.macros.get(text);
  const name = macro && "alias" in macro ? macro.alias : macro ? "" : text;
  return /^\\if(?!f$|thenelse|toggle|bool|blank|str|def$|undef|cs(?!name))/.test(name);
}

/** Passes over a branch. True if \else ended it. */
function skipBranch(tex: Expander, stopAtElse: boolean): boolean {
  for (let [depth, token] = [0, tex.take()]; token; token = tex.take()) {
    if (token.text === "\\fi" && depth-- === 0) return false;
    if (token.text === "\\else" && depth === 0 && stopAtElse) return true;
    if (opensConditional(tex, token)) depth++;
  }
  return false;
}

function conditional(test: (tex: Expander, token: Token) => boolean): Primitive {
  return (tex, token) => {
    if (test(tex, token) || skipBranch(tex, true)) tex.branches++;
  };
}

function meaningOf(tex: Expander, token: Token | undefined): string {
  const macro = token && tex.macros.get(token.text);
  const empty = /^\\(@?empty)$/.test(token?.text ?? "");
  return macro ? ("alias" in macro ? macro.alias : `=${joinTokens(macro.body)}`) : empty ? "=" : (token?.text ?? "");
}

/** `\IfValueTF{#1}{…}{…}`, and the forms with only one branch. */
function choices(stem: string, test: (argument: Token[], tex: Expander) => boolean): [string, Primitive][] {
  return ["TF", "T", "F"].map((branches) => [stem + branches, choice(test, branches)]);
}

function choice(test: (argument: Token[], tex: Expander) => boolean, branches = "TF"): Primitive {
  return (tex, token) => {
    const wanted = test(tex.argument(token), tex) ? "T" : "F";
    tex.insert([...branches].map(() => tex.argument(token))[branches.indexOf(wanted)] ?? []);
  };
}

const ifThenElse: Primitive = (tex, token) => {
  const test = joinTokens(tex.argument(token));
  const [yes, no] = [tex.argument(token), tex.argument(token)];
  const [, a, b = ""] = /^\\equal\{(.*)\}\{(.*)\}$/.exec(test) ?? /^\\isempty\{(.*)\}$/.exec(test) ?? [];
  tex.insert(a === undefined ? [{ ...token, text: "\\ifthenelse ", gap: token.gap }] : a === b ? yes : no);
};

const table: Readonly<Record<string, Primitive>> = {
  ...definers,
  ...Object.fromEntries([
    ...choices("IfNoValue", ([first]) => first?.text === NO_VALUE),
    ...choices("IfValue", ([first]) => first?.text !== NO_VALUE),
    ...choices("IfBoolean", ([first]) => first?.text === TRUE),
  ]),
  "ifblank ifstrempty": choice((argument) => argument.length === 0),
  ifthenelse: ifThenElse,
  "@ifstar": (tex, token) => {
    const [starred, plain] = [tex.argument(token), tex.argument(token)];
    tex.insert(tex.accept("*") ? starred : plain);
  },
  "@ifnextchar": (tex, token) => {
    const [[wanted], yes, no] = [tex.argument(token), tex.argument(token), tex.argument(token)];
    tex.insert(tex.input.peek()?.text === wanted?.text ? yes : no);
  },
  "iftrue ifmmode": conditional(() => true),
  iffalse: conditional(() => false),
  ifdefined: conditional((tex) => tex.macros.own(tex.take()?.text ?? "") !== undefined),
  ifx: conditional((tex) => {
    const [a, b] = [tex.take(), tex.take()];
    const unset = (one?: Token, other?: Token): boolean =>
      /^\\@?undefined$/.test(one?.text ?? "") && !tex.macros.own(other?.text ?? "");
    return meaningOf(tex, a) === meaningOf(tex, b) || unset(a, b) || unset(b, a);
  }),
  // Of a test that is not evaluated, such as \ifnum, both branches are read.
  else: (tex) => {
    if (tex.branches > 0 && !skipBranch(tex, false)) tex.branches--;
  },
  fi: (tex) => void (tex.branches = Math.max(0, tex.branches - 1)),
  expandafter: (tex) => {
    const [first, second] = [tex.take(), tex.take()];
    if (second && !tex.expand(second)) tex.insert([second]);
    if (first) tex.insert([first]);
  },
  csname: (tex, token) => tex.insert([{ ...token, text: `\\${tex.wordsUntil("\\endcsname")}` }]),
  mathchoice: (tex, token) => tex.insert([0, 1, 2, 3].map(() => tex.argument(token))[0]!),
  makeatletter: (tex) => tex.input.setInternal(true),
  makeatother: (tex) => tex.input.setInternal(false),
  "protect xspace long noexpand ignorespaces unskip": () => undefined,
};

export const primitives: ReadonlyMap<string, Primitive> = new Map(
  Object.entries(table).flatMap(([names, primitive]) => names.split(" ").map((name) => [`\\${name}`, primitive])),
);
