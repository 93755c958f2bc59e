// What stands under a font or an accent.
import type { Cursor } from "./cursor.js";
import { readSum } from "./expression.js";
import { plainName, withAccent, type Name } from "./name.js";
import { asWritten, freely } from "./opaque.js";
import { joinTokens, type Token } from "./tokens.js";
import type { Tree } from "./tree.js";
import { accentOf, fontOf, isFontCommand, letters } from "./vocabulary.js";

function isWord(tokens: readonly Token[]): boolean {
  return tokens.every(({ text }) => text.length === 1) && /^[A-Za-z\d]+(-[A-Za-z]{2,})?$/.test(joinTokens(tokens));
}

/** A name under a font or an accent. Of two fonts the inner one shows. */
function decorated<Own extends Name>(name: Own, command: string): Own {
  const accent = accentOf.get(command);
  if (accent) return withAccent(name, accent);
  return command === "\\mathbf" ? { ...name, bold: true } : { ...name, font: name.font ?? fontOf.get(command) };
}

/** Whether upright tokens are words or punctuation, and no single name. */
function isText(tokens: readonly Token[]): boolean {
  if (isWord(tokens)) return tokens.some(({ gap }, at) => at > 0 && gap);
  return !tokens.some(({ text }) => letters.has(text) || isFontCommand(text) || /^[_^]$/.test(text));
}

/** After the command at token `start`. */
export function readDecorated(cursor: Cursor, start: number): Tree {
  const command = cursor.tokens[start]!.text;
  const inside = cursor.argument();
  const isFont = isFontCommand(command);
  if (command === "\\mathrm" && isText(inside)) return asWritten(cursor, start, "words");
  if (inside.length === 0) return asWritten(cursor, start, "decoration");
  if (isFont && isWord(inside)) {
    if (isText(inside)) return asWritten(cursor, start, "words");
    return cursor.finish(start, { kind: "symbol", ...decorated(plainName(joinTokens(inside)), command) });
  }
  const decorate = (tree: Tree): Tree => {
    if (tree.kind === "symbol") return cursor.finish(start, decorated(tree, command));
    if (tree.kind === "number" && command === "\\hat") return tree;
    const scripted = tree.kind === "mark" || tree.kind === "power";
    if (scripted && (isFont || command === "\\hat")) return { ...tree, base: decorate(tree.base) };
    if (isFont) return asWritten(cursor, start, "decoration");
    return cursor.finish(start, { kind: "accent", accent: command, base: tree });
  };
  return decorate(freely(cursor, inside, "decoration", readSum));
}
