// Loops over lists, with which a preamble defines whole alphabets of macros and a thesis includes its chapters.
import type { Expander } from "./expander.js";
import { entries, type Action } from "./primitive.js";
import { groupsOf } from "./signatures.js";
import { renamed, spelled, splitAt, wordsOf, type TexToken, type Tokens } from "./token.js";

type Split = (tex: Expander, list: Tokens, owner: TexToken) => Tokens[];

function itemsOf(list: Tokens): Tokens[] {
  return splitAt(list, ",").filter((item) => item.length > 0);
}

/** A list may be given as one macro. */
function listIn(tex: Expander, list: Tokens): Tokens {
  const meaning = list.length === 1 ? tex.meaningOf(list[0]!) : undefined;
  return meaning && "body" in meaning ? tex.substitute(meaning.body, [], list[0]!) : list;
}

function repeat(tex: Expander, items: readonly Tokens[], turn: (item: Tokens) => Tokens): void {
  for (const item of items.toReversed()) tex.insert(turn(item));
}

/** `\@for\x:=a,b\do{…}`. */
function kernelLoop(split: Split): Action {
  return (tex, owner) => {
    const variable = tex.argument(owner);
    if (!tex.accept(":=") && tex.accept(":")) tex.accept("=");
    const [items, body] = [split(tex, tex.until(["\\do"], owner), owner), tex.argument(owner)];
    repeat(tex, items, (item) => spelled(owner, "\\def", variable, "{", item, "}", body));
  };
}

/** In expl3 the body has #1 for the item. */
function inlineLoop(split: Split): Action {
  return (tex, owner) => {
    const [items, body] = [split(tex, tex.argument(owner), owner), tex.argument(owner)];
    repeat(tex, items, (item) => tex.substitute(body, [item], tex.spanFrom(owner)));
  };
}

/** Fills in the dots of `1,...,5`, `1,3,...,9` and `A,...,Z`. */
function withRanges(tex: Expander, items: readonly Tokens[], owner: TexToken): Tokens[] {
  return items.flatMap((item, at) => {
    if (wordsOf(item) !== "...") return [item];
    const [earlier, from, to] = [at - 2, at - 1, at + 1].map((own) => tex.words(items[own] ?? []));
    const lettered = /^[A-Za-z]$/.test(from!);
    const value = (text = ""): number => (lettered ? text.charCodeAt(0) : Number(text || NaN));
    const step = value(from) - value(earlier) || Math.sign(value(to) - value(from));
    const length = Math.max(0, Math.ceil((value(to) - value(from)) / step) - 1) || 0;
    tex.spend(length);
    return Array.from({ length }, (_, count) => value(from) + (count + 1) * step).map((own) =>
      spelled(owner, lettered ? String.fromCharCode(own) : String(own)),
    );
  });
}

/** The `\foreach` of TikZ. Most of them draw, and only one that defines, includes or displays something is run. */
const forEach: Action = (tex, owner) => {
  if (!/^\s*\\[A-Za-z]+\s*(\/\s*\\[A-Za-z]+\s*)*in\s*[{\\]/.test(tex.input.ahead(60)))
    return tex.insert([renamed(owner, "\\UnknownLoop")]);
  const variables = splitAt(tex.until(["i", "n"], owner), "/");
  const list = listIn(tex, tex.argument(owner));
  const body = tex.optional(owner, "{", "}") ?? [];
  const matters = ({ text }: TexToken): boolean =>
    /^\\(.*[gx]def|global|.*(input|include|import|subfile)|\[|begin)$/.test(text);
  const isOwnMacro = (token: TexToken): boolean => tex.macros.defined(token.text) !== undefined;
  if (!tex.inFormula && !body.some(matters) && !(body[0] && isOwnMacro(body[0]))) return;
  repeat(tex, withRanges(tex, itemsOf(list), owner), (item) => {
    const values = variables.length > 1 ? splitAt(item, "/") : [item];
    const bindings = variables.flatMap((name, at) => spelled(owner, "\\def", name, "{", values[at] ?? item, "}"));
    return spelled(owner, "\\begingroup", bindings, body, "\\endgroup");
  });
};

export const loops = entries("command", {
  "@for": kernelLoop((tex, list) => itemsOf(listIn(tex, list))),
  "@tfor": kernelLoop(groupsOf),
  forcsvlist: (tex, owner) => {
    const handler = tex.argument(owner);
    repeat(tex, itemsOf(tex.argument(owner)), (item) => spelled(owner, handler, "{", item, "}"));
  },
  ProcessList: (tex, owner) => {
    const [items, handler] = [groupsOf(tex, tex.argument(owner), owner), tex.argument(owner)];
    repeat(tex, items, (item) => spelled(owner, handler, "{", item, "}"));
  },
  forlistloop: (tex, owner) => {
    const handler = tex.argument(owner);
    const items = groupsOf(tex, listIn(tex, tex.argument(owner)), owner);
    repeat(tex, items, (item) => spelled(owner, handler, "{", item, "}"));
  },
  "clist_map_inline:nn": inlineLoop((_, list) => itemsOf(list)),
  "tl_map_inline:nn": inlineLoop(groupsOf),
  foreach: forEach,
});
