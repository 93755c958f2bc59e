// Whole numbers and lengths as TeX reads them. One that depends on the typesetting is undefined.
import type { Expander } from "./expander.js";
import { isCommand, type TexToken, type Tokens } from "./token.js";

const LARGEST = 2 ** 31 - 1;

function checked(value: number): number | undefined {
  return Math.abs(value) <= LARGEST ? value + 0 : undefined;
}

/** Expands until the next token is no macro, and leaves it unread. Inside a number, a space stops the search. */
export function peekExpanded(tex: Expander, insideNumber = false): TexToken | undefined {
  for (let token = tex.input.peek(); token; token = tex.input.peek()) {
    if (insideNumber && token.spaced) return undefined;
    if (!isCommand(token) || /^\\(else|fi|or)$/.test(tex.builtInName(token))) return token;
    if (tex.expand(tex.takeAny()!)) continue;
    tex.input.putBack([token]);
    return token;
  }
  return undefined;
}

/** Takes the next token if, once expanded, it is one of some characters. */
export function acceptOneOf(tex: Expander, characters: string): string | undefined {
  const text = peekExpanded(tex)?.text;
  return text?.length === 1 && characters.includes(text) ? tex.take()!.text : undefined;
}

function run(tex: Expander, character: RegExp): string {
  let text = "";
  while (character.test(peekExpanded(tex, text !== "")?.text ?? "")) text += tex.take()!.text;
  return text;
}

function readSign(tex: Expander): number {
  let sign = 1;
  for (let text; (text = acceptOneOf(tex, "+-"));) if (text === "-") sign = -sign;
  return sign;
}

/** NaN stands for an unknown number, since it spreads through arithmetic by itself. */
function unsigned(tex: Expander): number {
  const token = peekExpanded(tex);
  if (!token) return NaN;
  if (/^\d$/.test(token.text)) return Number(run(tex, /^\d$/));
  if (acceptOneOf(tex, '"')) return parseInt(run(tex, /^[\dA-F]$/), 16);
  if (acceptOneOf(tex, "'")) return parseInt(run(tex, /^[0-7]$/), 8);
  if (acceptOneOf(tex, "`"))
    return (
      tex
        .take()
        ?.text.replace(/^\\(?=.)/, "")
        .codePointAt(0) ?? NaN
    );
  if (!isCommand(token) || /^\\(else|fi|or|relax|par)$/.test(tex.builtInName(token))) return NaN;
  tex.take();
  if (tex.builtInName(token) === "\\numexpr") {
    const value = tex.nest(() => sum(tex));
    tex.accept("\\relax");
    return value;
  }
  const meaning = tex.meaningOf(token);
  return meaning && "count" in meaning ? (meaning.count ?? NaN) : NaN;
}

function factor(tex: Expander): number {
  const sign = readSign(tex);
  if (!acceptOneOf(tex, "(")) return sign * unsigned(tex);
  const value = tex.nest(() => sum(tex));
  return acceptOneOf(tex, ")") ? sign * value : NaN;
}

function product(tex: Expander): number {
  let value = factor(tex);
  for (let operator; (operator = acceptOneOf(tex, "*/"));) {
    const exact = operator === "*" ? value * factor(tex) : value / factor(tex);
    // \numexpr rounds halves away from zero.
    value = Math.sign(exact) * Math.round(Math.abs(exact));
  }
  return value;
}

function sum(tex: Expander): number {
  let value = product(tex);
  for (let operator; (operator = acceptOneOf(tex, "+-"));) value += operator === "+" ? product(tex) : -product(tex);
  return value;
}

export function readNumber(tex: Expander): number | undefined {
  return checked(readSign(tex) * unsigned(tex));
}

/** The value of an argument, which may be an expression. */
export function numberIn(tex: Expander, tokens: Tokens): number | undefined {
  return tex.input.within(tokens, () => {
    const value = sum(tex);
    tex.accept("\\relax");
    return tex.input.peek() ? undefined : checked(value);
  });
}

const POINTS: Readonly<Record<string, number>> = { pt: 1, pc: 12, in: 72.27, bp: 1.00375, cm: 28.4528, mm: 2.84528 };

/** A length in points. Only one that is written out in a fixed unit is known. */
export function readLength(tex: Expander): number | undefined {
  const [sign, digits] = [readSign(tex), run(tex, /^[\d.,]$/).replace(",", ".")];
  if (tex.accept("\\z@")) return 0;
  if (tex.accept("\\p@")) return sign * Number(digits || 1);
  if (!/^[a-z]$/.test(peekExpanded(tex)?.text ?? "")) return undefined;
  const unit = POINTS[`${tex.take()?.text}${tex.take()?.text}`];
  return unit && sign * Number(digits) * unit;
}

export function compare(left?: number, relation?: string, right?: number): boolean | undefined {
  if (left === undefined || right === undefined) return undefined;
  return { "<": left < right, "=": left === right, ">": left > right }[relation ?? ""];
}

/** In points: the least and the most that each is on paper from A5 to A4 or letter, either way up. */
const PAGE_LENGTHS: Readonly<Record<string, readonly number[]>> = {
  "\\textwidth": [250, 850],
  "\\textheight": [250, 850],
  "\\paperwidth": [400, 850],
  "\\paperheight": [400, 850],
  "\\columnwidth": [120, 850],
};

/** `a < b` for lengths. One of the page decides it only if it does so on every page. */
export function readLengthComparison(tex: Expander): boolean | undefined {
  const readRange = (): readonly (number | undefined)[] => {
    const page = PAGE_LENGTHS[peekExpanded(tex)?.text ?? ""];
    return page && tex.take() ? page : [readLength(tex)];
  };
  const left = readRange();
  const relation = acceptOneOf(tex, "<=>");
  if (relation === undefined) return undefined;
  const right = readRange();
  const results = new Set(left.flatMap((own) => right.map((other) => compare(own, relation, other))));
  return results.size === 1 && (relation !== "=" || left.length + right.length === 2) ? [...results][0] : undefined;
}

/** `a < b`. It stops at the first part that is unknown. */
export function readComparison(tex: Expander, read: (tex: Expander) => number | undefined): boolean | undefined {
  const left = read(tex);
  const relation = acceptOneOf(tex, "<=>");
  return relation === undefined ? undefined : compare(left, relation, read(tex));
}

export function isOdd(value: number | undefined): boolean | undefined {
  return value === undefined ? undefined : value % 2 !== 0;
}
