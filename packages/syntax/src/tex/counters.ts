// Registers and counters. Of those that LaTeX steps by itself, only the chapter's and the section's have a known value.
import { definedName, store } from "./definitions.js";
import type { Expander } from "./expander.js";
import { acceptOneOf, numberIn, readNumber } from "./numbers.js";
import { entries, type Action } from "./primitive.js";
import { storedTokens } from "./registers.js";
import { placed, spelled, tokenAt, type TexToken } from "./token.js";

type Change = (old: number, operand: number) => number;

function change(tex: Expander, owner: TexToken, name: string, by: Change, operand?: number, global = false): void {
  const old = tex.macros.get(name);
  const count = Math.trunc(by((old && "count" in old ? old.count : undefined) ?? NaN, operand ?? NaN));
  if (old && "count" in old) store(tex, owner, name, { count: Math.abs(count) < 2 ** 31 ? count : undefined }, global);
  else tex.prefixes = {};
}

const SPACE = 32;

const assign: Change = (_, operand) => operand;
const add: Change = (old, operand) => old + operand;

/** `\advance\n by 1`. */
function arithmetic(by: Change): Action {
  return (tex, owner) => {
    const name = tex.takeExpanded()?.text ?? "";
    if (acceptOneOf(tex, "b")) tex.accept("y");
    change(tex, owner, name, by, readNumber(tex));
  };
}

/** `\addtocounter{n}{1}`. */
function counter(by: Change, fixed?: number): Action {
  return (tex, owner) => {
    const name = `\\c@${tex.name(owner)}`;
    change(tex, owner, name, by, fixed ?? numberIn(tex, tex.argument(owner)), true);
  };
}

/** A numbered chapter or section starts. A chapter resets the count of sections. */
export function stepHeading(tex: Expander, heading: TexToken): void {
  change(tex, heading, `\\c@${heading.text.slice(1)}`, add, 1, true);
  if (heading.text === "\\chapter") change(tex, heading, "\\c@section", assign, 0, true);
}

const newCounter: Action = (tex, owner) => {
  const name = tex.name(owner);
  // One that a section resets is as unknown as the section's own.
  if (!tex.optional(owner)) tex.macros.set(`\\c@${name}`, { count: 0 }, true);
  const body = [tokenAt(owner, "\\number"), tokenAt(owner, `\\c@${name}`)];
  tex.macros.set(`\\the${name}`, { parameters: [], body }, true);
};

const numerals = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
}).concat(Object.entries({ v: 5, iv: 4, i: 1 }));

function roman(value: number): string {
  let [text, rest] = ["", Math.min(Math.max(0, value), 100_000)];
  for (const [numeral, size] of numerals) [text, rest] = [text + numeral.repeat(Math.floor(rest / size)), rest % size];
  return text;
}

const letter = (value: number): string => "abcdefghijklmnopqrstuvwxyz"[value - 1] ?? "";

/** An unknown value is printed as a command that no formula can be read with. */
function printing(
  format: (value: number) => string,
  read: (tex: Expander, owner: TexToken) => number | undefined,
): Action {
  return (tex, owner) => {
    const value = read(tex, owner);
    tex.insert(spelled(tex.whole(owner), value === undefined ? "\\UnknownNumber" : format(value)));
  };
}

const inArgument = (tex: Expander, owner: TexToken): number | undefined => numberIn(tex, tex.argument(owner));

export const counters = [
  ...entries("command", {
    newcount: (tex, owner) => tex.macros.set(definedName(tex, owner), { count: 0 }, true),
    "@assigncount": (tex, owner) => {
      acceptOneOf(tex, "=");
      change(tex, owner, owner.text, assign, readNumber(tex));
    },
    chardef: (tex, owner) => {
      const name = definedName(tex, owner);
      acceptOneOf(tex, "=");
      const value = readNumber(tex);
      // A code below that of the space is no character in print, and serves as a constant.
      if (value !== undefined && value < SPACE)
        store(tex, owner, name, { parameters: [], body: spelled(owner, `\\numexpr${value}\\relax`) });
    },
    advance: arithmetic(add),
    multiply: arithmetic((old, operand) => old * operand),
    divide: arithmetic((old, operand) => old / operand),
    newcounter: newCounter,
    setcounter: counter(assign),
    addtocounter: counter(add),
    "stepcounter refstepcounter": counter(add, 1),
  }),
  ...entries("expansion", {
    // A register with a number acts as one with a name. TeX uses some itself, so none has a value to start with.
    count: (tex, owner) => {
      if (!/^\d$/.test(tex.input.peek()?.text ?? "")) return tex.insert([tokenAt(owner, "\\UnknownNumber")]);
      const name = `\\count ${readNumber(tex)}`;
      if (!tex.macros.get(name)) tex.macros.set(name, { count: undefined }, true);
      tex.insert([tokenAt(owner, name)]);
    },
    number: printing(String, readNumber),
    the: (tex, owner) => {
      const stored = storedTokens(tex);
      if (stored) tex.insert(stored.map((token) => placed(token, tex.spanFrom(owner))));
      else printing(String, readNumber)(tex, owner);
    },
    romannumeral: printing(roman, readNumber),
    "@arabic inteval int_eval:n": printing(String, inArgument),
    "@roman": printing(roman, inArgument),
    "@Roman": printing((value) => roman(value).toUpperCase(), inArgument),
    "@alph": printing(letter, inArgument),
    "@Alph": printing((value) => letter(value).toUpperCase(), inArgument),
  }),
];
