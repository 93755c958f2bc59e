// Signs that are typed as several tokens, or in braces that only change their spacing.
import type { Token } from "./tokens.js";
import { relations } from "./vocabulary.js";

/** `{:}` and `\mathrel{=}` are the bare sign, unless the braces are an argument. */
export function withoutSpacingBraces(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (const token of tokens) {
    const [owner, open, sign] = [kept.at(-3), kept.at(-2), kept.at(-1)];
    const isSign = sign !== undefined && (sign.text === ":" || relations.has(sign.text));
    if (token.text === "}" && open?.text === "{" && isSign && !/^([_^]|\\math[a-z]+)$/.test(owner?.text ?? ""))
      kept.splice(-2, 2, { ...sign, gap: open.gap });
    else kept.push(token);
  }
  return kept;
}
