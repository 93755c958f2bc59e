// A class draws no warning for a condition that cannot be evaluated. But what it defines there may decide whether some
// of the document's displays are printed, and then the warning stands at those.
import type { Expander } from "./expander.js";
import type { Macro } from "./macros.js";
import type { TexToken, Tokens } from "./token.js";

const definers = /^\\([egx]?def|let|.*(command|Command|environment|Environment|Environ)|include(comment|version))$/;

/** Gives a function to be shown each token of a branch that is passed over on a guess. */
export function doubting(tex: Expander, condition: TexToken): (token: TexToken) => void {
  let name: string | undefined;
  return ({ text }) => {
    if (name === undefined) name = definers.test(text) ? "" : undefined;
    else if (/^[A-Za-z]$/.test(text)) name += text;
    else if (text !== "{" && text !== "*") {
      tex.doubted.set(name ? `\\${name}` : text, condition.text);
      name = undefined;
    }
  };
}

export function dropsDisplay({ body }: Macro, values: readonly Tokens[]): boolean {
  const usesArguments = body.some(({ text }) => text === "#" || text === "\\BODY");
  return !usesArguments && values.some((value) => value.some(({ text }) => /^(\$|\\\[|\\begin)$/.test(text)));
}

export function reportDoubted(tex: Expander, name: string, at: TexToken): void {
  const command = tex.doubted.get(name);
  if (command) tex.warn({ code: "undecided-condition", command }, at);
}
