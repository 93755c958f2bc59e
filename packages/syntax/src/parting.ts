// Where one equation of a row ends and the next begins.
import { filler, isInfix, isRelation, isSeparator, outermost } from "./outline.js";
import type { Token } from "./tokens.js";

/** Whether a gap with these tokens has a comma, a semicolon, or a full stop and a space. */
function isPunctuated(gap: readonly Token[], after: Token): boolean {
  const endsSentence = gap.length > 1 || after.gap === "space";
  return gap.some(({ text }) => text === "," || text === ";" || (text === "." && endsSentence));
}

/**
 * Cuts at a comma or a wide gap that has a whole equation on each side. It is a guess where a minus sign follows
 * the gap, or where a narrower gap is taken to part nothing.
 */
export function splitEquations(tokens: readonly Token[]): { parts: Token[][]; isGuess: boolean } {
  const outer = outermost(tokens, true);
  const lastRelation = tokens.findLastIndex((token, at) => outer[at] && isRelation(token));
  const parts: Token[][] = [[]];
  let [related, isGuess] = [false, false];
  let gap: Token[] = [];
  tokens.forEach((token, at) => {
    if (outer[at] && isSeparator(token)) return void gap.push(token);
    const before = parts.at(-1)!.at(-1);
    const mayStart =
      related && at < lastRelation && outer[at - 1] && !isInfix(before) && (!isInfix(token) || token.text === "-");
    const isMarked = isPunctuated(gap, token);
    const isCut = mayStart && (isMarked || gap.some(({ text }) => filler.has(text)));
    if (mayStart && !isMarked) isGuess ||= isCut ? token.text === "-" : Boolean(token.isSetApart) && token.text !== "-";
    if (isCut) {
      parts.push([]);
      related = false;
    } else parts.at(-1)!.push(...gap.filter(({ text }) => before || !(filler.has(text) || text === ",")));
    parts.at(-1)!.push(token);
    related ||= outer[at]! && isRelation(token);
    gap = [];
  });
  parts.at(-1)!.push(...gap);
  return { parts, isGuess };
}
