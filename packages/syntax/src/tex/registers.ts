// Token registers, in which a preamble collects the body of a macro piece by piece.
import { definedName, store } from "./definitions.js";
import type { Expander } from "./expander.js";
import { acceptOneOf, peekExpanded, readNumber } from "./numbers.js";
import { entries, type Action } from "./primitive.js";
import type { TexToken, Tokens } from "./token.js";

const [NAMED, NUMBERED] = ["\\@assigntoks", "\\toks"];

/** The contents of a register are a macro whose name no command can have. */
function keyOf(tex: Expander, token: TexToken): string {
  return `toks ${tex.builtInName(token) === NUMBERED ? readNumber(tex) : token.text}`;
}

/** Takes a token register if one comes next, and gives its contents. */
export function storedTokens(tex: Expander): Tokens | undefined {
  const next = peekExpanded(tex);
  if (!next || ![NAMED, NUMBERED].includes(tex.builtInName(next))) return undefined;
  const contents = tex.macros.get(keyOf(tex, tex.take()!));
  const tokens = contents && "body" in contents ? contents.body : [];
  tex.spend(tokens.length);
  return tokens;
}

const assignment: Action = (tex, owner) => {
  const key = keyOf(tex, owner);
  acceptOneOf(tex, "=");
  store(tex, owner, key, { parameters: [], body: storedTokens(tex) ?? tex.balancedText(owner) });
};

export const registers = entries("command", {
  newtoks: (tex, owner) => tex.macros.set(definedName(tex, owner), { alias: NAMED }, true),
  "@assigntoks toks": assignment,
});
