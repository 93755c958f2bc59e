// Tells the colons of a normal order, :a a†:, from those of := and of a ratio.
import { joinSpans } from "./source.js";
import type { Token } from "./tokens.js";
import { relations } from "./vocabulary.js";

/** Stands before the round brackets that replace a pair of colons. */
export const NORMAL_ORDER = "\\normalorder";

const opens = /^([{([]|\\\{|\\langle|\\begin\{.*)$/;
const closes = /^([})\]]|\\\}|\\rangle|\\end\{.*)$/;
const operator = /^([-+/&,;.]|\\(pm|mp|cdot|times|otimes|quad|\\))$/;

function endsOperand(text: string | undefined): boolean {
  return text !== undefined && !opens.test(text) && !operator.test(text) && !relations.has(text);
}

function startsOperand(text: string | undefined): boolean {
  return (
    text !== undefined && !/^[_^]$/.test(text) && !closes.test(text) && !operator.test(text) && !relations.has(text)
  );
}

/** The index of the colon that closes a normal order opened at `open`, or −1. */
function closingColon(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let at = open + 1; at < tokens.length && depth >= 0; at++) {
    const { text } = tokens[at]!;
    if (text === ":") return depth === 0 && at > open + 1 ? at : -1;
    if (depth === 0 && (relations.has(text) || /^([,;]|\\quad)$/.test(text))) return -1;
    if (!text.endsWith("angle")) depth += Number(opens.test(text)) - Number(closes.test(text));
  }
  return -1;
}

/** Whether two colons belong together, unlike those of a:b:c and of A =: B := C. */
function isPair(tokens: readonly Token[], open: number, close: number): boolean {
  const [before, after] = [tokens[open - 1]?.text, tokens[close + 1]?.text];
  const inside = tokens.slice(open + 1, close);
  if (inside.some(({ text }) => text === "\\dagger" || text === "\\hat")) return true;
  if (before === "=" && after === "=") return inside.length > 1;
  return !(endsOperand(before) && startsOperand(after));
}

/** Puts brackets for each normal order, and joins the other colons to an = beside them. */
export function withColonsRead(written: readonly Token[]): Token[] {
  const tokens = written.flatMap((token) =>
    token.text === ":="
      ? [
          { ...token, text: ":" },
          { ...token, text: "=", gap: undefined },
        ]
      : [token],
  );
  const read: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const close = token.text === ":" ? closingColon(tokens, at) : -1;
    const last = read.at(-1);
    if (token.text !== ":") read.push(token);
    else if (close > 0 && isPair(tokens, at, close)) {
      read.push({ ...token, text: NORMAL_ORDER }, { ...token, text: "(", gap: undefined });
      tokens[close] = { ...tokens[close]!, text: ")" };
    } else if (tokens[at + 1]?.text === "=") read.push({ ...token, end: endOf(token, tokens[++at]!), text: ":=" });
    else if (last?.text === "=") read[read.length - 1] = { ...last, end: endOf(last, token), text: "=:" };
    else read.push(token);
  }
  return read;
}

function endOf(first: Token, second: Token): number {
  return joinSpans(first, second).end;
}
