// The words and signs that lead from one equation to the next.
import { filler, implications, isRelation, outermost, punctuation } from "./outline.js";
import type { Token } from "./tokens.js";
import { isConnective, isDisjunction, textAt } from "./words.js";

/** Marks a statement that follows from the one before it, or is equivalent to it. */
export const IMPLIED = { "\\Rightarrow": "\\implied", "\\Leftrightarrow": "\\equivalent" } as const;

/** Whether the sign at `at` is set off between two equations, as the ∧ or the → of "a = b  →  c = d". */
function standsBetween(tokens: readonly Token[], at: number): boolean {
  if (!/^\\(&|wedge|vee|to)$/.test(tokens[at]!.text)) return false;
  if (tokens[at - 1]?.text !== "\\quad" || tokens[at + 1]?.text !== "\\quad") return false;
  const sides = [tokens.slice(Math.max(at - 500, 0), at).reverse(), tokens.slice(at + 1, at + 500)];
  return sides.every((side) => side.find((token) => isRelation(token) || token.text === "\\\\")?.text === "=");
}

/** Turns a connecting word such as `\text{and}`, or ⇒ between equations, into a comma. */
export function withoutConnectives(written: readonly Token[]): Token[] {
  const tokens = written.map((token, at) =>
    token.text === "\\to" && standsBetween(written, at) ? { ...token, text: "\\Rightarrow" } : token,
  );
  const kept: Token[] = [];
  const outer = outermost(tokens, true);
  const last = tokens.findLastIndex((token) => isRelation(token) && !implications.has(token.text));
  let mark: Token | undefined;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index]!;
    const { words = "", end = index } = textAt(tokens, index) ?? {};
    const isSign = standsBetween(tokens, index) || (implications.has(token.text) && outer[index] && index < last);
    const joins = isSign || isConnective(words);
    // Only one of two alternatives need hold, so the word stays as a remark on them.
    if (joins && outer[index] && (isDisjunction(words) || token.text === "\\vee"))
      kept.push(...["\\overset", "{", "o", "r", "}"].map((text) => ({ ...token, text, gap: undefined })));
    if (joins && implications.has(token.text)) mark = { ...token, text: IMPLIED[token.text as keyof typeof IMPLIED] };
    const opens = !joins && !filler.has(token.text) && !punctuation.has(token.text) && token.text !== "\\\\";
    if (mark && opens && !isRelation(token)) kept.push(mark);
    if (opens) mark = undefined;
    kept.push(joins ? { ...token, text: "," } : token);
    if (joins) index = end;
  }
  return kept;
}
