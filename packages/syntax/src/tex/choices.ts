// The tests that take their branches as arguments: those of LaTeX, xparse, expl3, ifthen, etoolbox and xstring.
import { meaningText, reportUndecided, switchValue, type Test } from "./conditionals.js";
import type { Expander } from "./expander.js";
import { isDefined, isFree } from "./names.js";
import { compare, isOdd, numberIn, readComparison, readLengthComparison, readNumber } from "./numbers.js";
import { entries, type Action } from "./primitive.js";
import { groupsOf } from "./signatures.js";
import { NO_VALUE, spelled, tokenAt, TRUE, wordsOf, type TexToken, type Tokens } from "./token.js";

function choice(test: Test, branches = "TF"): Action {
  return (tex, owner) => {
    const holds = test(tex, owner);
    const written = [...branches].map(() => tex.argument(owner));
    tex.insert(written[branches.indexOf(holds ? "T" : "F")] ?? []);
    if (holds === undefined)
      reportUndecided(
        tex,
        owner,
        written[0]!.some(({ library }) => !library),
      );
  };
}

/** `\IfValueTF{#1}{…}{…}`, and the forms with only one branch. */
function withEachEnding(stem: string, test: Test): Record<string, Action> {
  return Object.fromEntries(["TF", "T", "F"].map((branches) => [stem + branches, choice(test, branches)]));
}

function not(test: Test): Test {
  return (tex, owner) => {
    const holds = test(tex, owner);
    return holds === undefined ? undefined : !holds;
  };
}

const first = (tex: Expander, owner: TexToken): string => tex.argument(owner)[0]?.text ?? "";
const named = (tex: Expander, owner: TexToken): string => `\\${tex.name(owner)}`;
const number = (tex: Expander, owner: TexToken): number | undefined => numberIn(tex, tex.argument(owner));
const unexpanded = (tex: Expander, owner: TexToken): string => textOf(tex.argument(owner));
const expanded = (tex: Expander, owner: TexToken): string => textOf(tex.expanded(tex.argument(owner)));

function textOf(tokens: Tokens): string {
  return tokens.map(({ text, spaced }, at) => (spaced && at > 0 ? " " : "") + text.slice(0, 99)).join("");
}

function bodyOf(tex: Expander, name: string): string | undefined {
  const meaning = tex.macros.defined(name);
  if (!meaning || !("body" in meaning)) return undefined;
  tex.spend(meaning.body.length);
  return textOf(meaning.body);
}

const isBlank: Test = (tex, owner) => tex.argument(owner).length === 0;
const isEqual: Test = (tex, owner) => expanded(tex, owner) === expanded(tex, owner);
const isSameText: Test = (tex, owner) => unexpanded(tex, owner) === unexpanded(tex, owner);
const isSet: Test = (tex, owner) => switchValue(tex, tex.name(owner), owner);
/** A toggle is a switch whose name no command can have. */
const isToggled: Test = (tex, owner) => switchValue(tex, `toggle:${tex.name(owner)}`, owner);

function isLoaded(extension: string): Test {
  return (tex, owner) => isDefined(tex, `\\ver@${tex.name(owner)}${extension}`);
}

function hasOptions(extension: string): Test {
  return (tex, owner) => {
    const given = bodyOf(tex, `\\opt@${tex.name(owner)}${extension}`)?.split(",");
    const sought = tex.name(owner).replaceAll(" ", "").split(",");
    tex.spend(sought.length * (given?.length ?? 0));
    return sought.every((option) => given?.includes(option));
  };
}

/** `\IfEqCase{a}{{a}{…}{b}{…}}[otherwise]`. */
const byCase: Action = (tex, owner) => {
  tex.accept("*");
  const [value, cases] = [expanded(tex, owner), groupsOf(tex, tex.argument(owner), owner)];
  const otherwise = tex.optional(owner) ?? [];
  const at = cases.findIndex((own, place) => place % 2 === 0 && textOf(tex.expanded(own)) === value);
  tex.insert(at < 0 ? otherwise : (cases[at + 1] ?? []));
};

interface Grammar {
  readonly words: Readonly<Record<"not" | "and" | "or" | "open" | "close", string>>;
  readonly atom: Test;
  /** Takes a word if it comes next. */
  readonly accept: (tex: Expander, word: string) => boolean;
}

function operand(tex: Expander, grammar: Grammar, owner: TexToken): boolean | undefined {
  const { words, accept, atom } = grammar;
  return tex.nest(() => {
    if (accept(tex, words.not)) return not(() => operand(tex, grammar, owner))(tex, owner);
    if (!accept(tex, words.open)) return atom(tex, owner);
    const value = expression(tex, grammar, owner);
    return accept(tex, words.close) ? value : undefined;
  });
}

/** Both packages go from left to right, and neither binds "and" more tightly than "or". */
function expression(tex: Expander, grammar: Grammar, owner: TexToken): boolean | undefined {
  let value = operand(tex, grammar, owner);
  for (;;) {
    const decisive = grammar.accept(tex, grammar.words.or);
    if (!decisive && !grammar.accept(tex, grammar.words.and)) return value;
    const next = operand(tex, grammar, owner);
    if (value !== decisive) value = next === decisive || value !== undefined ? next : undefined;
  }
}

function wholeExpression(grammar: Grammar): Test {
  return (tex, owner) =>
    tex.input.within(tex.argument(owner), () => {
      const value = expression(tex, grammar, owner);
      return tex.input.peek() ? undefined : value;
    });
}

const ifThenTests = new Map<string, Test>([
  ["\\equal", isEqual],
  ["\\boolean", isSet],
  ["\\isempty", isBlank],
  ["\\isundefined", (tex, owner) => !isDefined(tex, first(tex, owner))],
  ["\\isnamedefined", (tex, owner) => isDefined(tex, named(tex, owner))],
  ["\\isodd", (tex, owner) => isOdd(number(tex, owner))],
  ["\\cnttest", (tex, owner) => compare(number(tex, owner), unexpanded(tex, owner), number(tex, owner))],
  ["\\lengthtest", (tex, owner) => tex.input.within(tex.argument(owner), () => readLengthComparison(tex))],
]);

const ifThen: Grammar = {
  words: { not: "\\not", and: "\\and", or: "\\or", open: "\\(", close: "\\)" },
  accept: (tex, word) => tex.accept(word) || tex.accept(word.toUpperCase()),
  atom: (tex, owner) => {
    const next = tex.input.peek();
    const test = ifThenTests.get(next?.text ?? "");
    if (test) return tex.take() && test(tex, owner);
    const meaning = next && tex.meaningOf(next);
    if (!meaning || !("body" in meaning)) return readComparison(tex, readNumber);
    // A macro may stand for a test as well as for a number.
    tex.expand(tex.take()!);
    return operand(tex, ifThen, owner);
  },
};

function acceptWord(tex: Expander, word: string): boolean {
  return (
    tex.input
      .ahead(word.length + 8)
      .trimStart()
      .startsWith(word) && [...word].every((one) => tex.accept(one))
  );
}

const boolExpr: Grammar = {
  words: { not: "not", and: "and", or: "or", open: "(", close: ")" },
  accept: acceptWord,
  atom: (tex, owner) => {
    if (acceptWord(tex, "togl")) return isToggled(tex, owner);
    if (acceptWord(tex, "bool")) return isSet(tex, owner);
    if (!acceptWord(tex, "test")) return undefined;
    const answer = wordsOf(tex.expanded(spelled(owner, tex.argument(owner), "{1}{0}")));
    return answer.length === 1 ? answer === "1" : undefined;
  },
};

function setting(prefix: string, value?: string): Action {
  return (tex, owner) => {
    const name = `\\if${prefix}${tex.name(owner)}`;
    tex.macros.set(name, { alias: `\\if${(value ?? tex.name(owner)).toLowerCase()}` }, tex.prefixes.global);
    tex.prefixes = {};
  };
}

function providing(prefix: string): Action {
  return (tex, owner) => {
    const name = `\\if${prefix}${tex.name(owner)}`;
    if (!isDefined(tex, name)) tex.insert([tokenAt(owner, "\\newif"), tokenAt(owner, name)]);
  };
}

/** The tests of etoolbox come in two forms: `\ifdef…` takes a command, and `\ifcs…` its name. */
function onCommands(
  ending: string,
  test: (tex: Expander, name: string, owner: TexToken) => boolean,
): Record<string, Action> {
  return {
    [`ifdef${ending}`]: choice((tex, owner) => test(tex, first(tex, owner), owner)),
    [`ifcs${ending || "def"}`]: choice((tex, owner) => test(tex, named(tex, owner), owner)),
  };
}

function comparison(relation?: string): Action {
  return choice((tex, owner) => compare(number(tex, owner), relation ?? unexpanded(tex, owner), number(tex, owner)));
}

export const choices = [
  ...entries("expansion", {
    ...withEachEnding("IfNoValue", (tex, owner) => first(tex, owner) === NO_VALUE),
    ...withEachEnding("IfValue", (tex, owner) => first(tex, owner) !== NO_VALUE),
    ...withEachEnding("IfBoolean", (tex, owner) => first(tex, owner) === TRUE),
    ...withEachEnding("IfBlank", isBlank),
    ...withEachEnding("IfPackageLoaded", isLoaded(".sty")),
    ...withEachEnding("IfClassLoaded", isLoaded(".cls")),
    "@ifpackageloaded": choice(isLoaded(".sty")),
    "@ifclassloaded": choice(isLoaded(".cls")),
    "@ifundefined ifcsundef": choice((tex, owner) => isFree(tex, named(tex, owner))),
    ifundef: choice((tex, owner) => isFree(tex, first(tex, owner))),
    ...onCommands("", isDefined),
    ...onCommands("macro", (tex, name) => bodyOf(tex, name) !== undefined),
    ...onCommands("empty", (tex, name) => bodyOf(tex, name) === ""),
    ...onCommands("void", (tex, name) => isFree(tex, name) || bodyOf(tex, name) === ""),
    ...onCommands("string", (tex, name, owner) => bodyOf(tex, name) === unexpanded(tex, owner)),
    "ifdefequal ifdefstrequal": choice((tex, owner) => {
      const [one, other] = [0, 1].map(() => meaningText(tex, tex.argument(owner)[0] ?? owner));
      return one === other;
    }),
    "ifblank ifstrempty @ifmtarg @ifempty": choice(isBlank),
    notblank: choice(not(isBlank)),
    ifstrequal: choice(isSameText),
    "IfEq IfStrEq": choice(isEqual),
    IfSubStr: choice((tex, owner) => expanded(tex, owner).includes(expanded(tex, owner))),
    IfBeginWith: choice((tex, owner) => expanded(tex, owner).startsWith(expanded(tex, owner))),
    IfEndWith: choice((tex, owner) => expanded(tex, owner).endsWith(expanded(tex, owner))),
    "IfEqCase IfStrEqCase": byCase,
    "@ifpackagewith IfPackageLoadedWithOptionsTF": choice(hasOptions(".sty")),
    "@ifclasswith IfClassLoadedWithOptionsTF": choice(hasOptions(".cls")),
    ...withEachEnding("tl_if_empty:n", isBlank),
    ...withEachEnding("tl_if_blank:n", isBlank),
    ...withEachEnding("tl_if_novalue:n", (tex, owner) => first(tex, owner) === NO_VALUE),
    ...withEachEnding("str_if_eq:nn", isSameText),
    ...withEachEnding("tl_if_eq:nn", isSameText),
    ...withEachEnding("cs_if_exist:N", (tex, owner) => !isFree(tex, first(tex, owner))),
    ...withEachEnding("cs_if_exist:c", (tex, owner) => !isFree(tex, named(tex, owner))),
    ...withEachEnding("int_compare:nNn", (tex, owner) =>
      compare(number(tex, owner), unexpanded(tex, owner), number(tex, owner)),
    ),
    ifnumcomp: comparison(),
    ifnumequal: comparison("="),
    ifnumgreater: comparison(">"),
    ifnumless: comparison("<"),
    ifnumodd: choice((tex, owner) => isOdd(number(tex, owner))),
    ifbool: choice(isSet),
    notbool: choice(not(isSet)),
    iftoggle: choice(isToggled),
    nottoggle: choice(not(isToggled)),
    "ifboolexpr ifboolexpe": choice(wholeExpression(boolExpr)),
    ifthenelse: choice(wholeExpression(ifThen)),
  }),
  ...entries("command", {
    "@ifstar": (tex, owner) => {
      const [starred, plain] = [tex.argument(owner), tex.argument(owner)];
      tex.insert(tex.accept("*") ? starred : plain);
    },
    "@ifnextchar kernel@ifnextchar new@ifnextchar": (tex, owner) => {
      const [[wanted], yes, no] = [tex.argument(owner), tex.argument(owner), tex.argument(owner)];
      const [one, other] = [wanted, tex.input.peek()].map((token) => token && (tex.builtInName(token) || token.text));
      tex.insert(one === other ? yes : no);
    },
    "in@": (tex, owner) => {
      const [part, whole] = [unexpanded(tex, owner), unexpanded(tex, owner)];
      tex.macros.set("\\ifin@", { alias: `\\if${whole.includes(part)}` });
    },
    "newbool providebool newboolean provideboolean": providing(""),
    "setbool setboolean": setting(""),
    booltrue: setting("", "true"),
    boolfalse: setting("", "false"),
    "newtoggle providetoggle": providing("toggle:"),
    settoggle: setting("toggle:"),
    toggletrue: setting("toggle:", "true"),
    togglefalse: setting("toggle:", "false"),
  }),
];
