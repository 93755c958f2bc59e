// A display with a bracket too many or too few. An interval such as (0, 1] has as many that open as that close.
import type { Token } from "@qderive/syntax/internal";

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]" };

/** The tokens with the likeliest bracket put right. Undefined unless the count is off by exactly one. */
export function withBracketsBalanced(tokens: readonly Token[]): Token[] | undefined {
  const open: number[] = [];
  const stray: number[] = [];
  tokens.forEach(({ text }, at) => {
    if (CLOSERS[text]) open.push(at);
    else if (text === ")" || text === "]") {
      const partner = open.findLastIndex((own) => CLOSERS[tokens[own]!.text] === text);
      if (partner < 0) stray.push(at);
      else open.splice(partner, 1);
    }
  });
  if (open.length + stray.length !== 1) return undefined;
  const [at] = [...open, ...stray] as [number];
  const start = /^\\(left|right|[bB]igg?[lr]?)$/.test(tokens[at - 1]?.text ?? "") ? at - 1 : at;
  // \left[ … \right. is a bracket that is meant to stay open.
  if (
    /^\\(left|right)$/.test(tokens[start]!.text) &&
    tokens.some(({ text }, own) => text === "." && /^\\(left|right)$/.test(tokens[own - 1]?.text ?? ""))
  )
    return undefined;
  if (stray.length > 0) return tokens.toSpliced(start, at + 1 - start);
  const end = tokens.findIndex(({ text }, own) => own > at && /^(=|\\approx|\\\\)$/.test(text));
  const last = tokens.findLastIndex(({ text }, own) => (end < 0 || own < end) && !/^[&,.]$/.test(text));
  return tokens.toSpliced(last + 1, 0, { ...tokens[last]!, text: CLOSERS[tokens[at]!.text]! });
}
