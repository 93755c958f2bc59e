// The three ways to write a macro's parameters: LaTeX's, xparse's and TeX's own.
import { ReadError } from "../source.js";
import type { Expander } from "./expander.js";
import type { Macro, Parameter } from "./macros.js";
import { splitAt, wordsOf, type TexToken, type Tokens } from "./token.js";

export type ReadParameters = (tex: Expander, owner: TexToken) => Parameter[];

const MOST_ARGUMENTS = 9;
const LONGEST_PARAMETER_TEXT = 200;

function tooMany(owner: TexToken): ReadError {
  return new ReadError(`a macro takes from 0 to ${MOST_ARGUMENTS} arguments`, owner);
}

function bracketed(fallback: Tokens): Parameter {
  return { kind: "optional", open: "[", close: "]", fallback };
}

/** `[2][default]`. */
export const countedParameters: ReadParameters = (tex, owner) => {
  const count = Number(tex.words(tex.optional(owner) ?? []));
  if (!(count >= 0 && count <= MOST_ARGUMENTS)) throw tooMany(owner);
  const fallback = count > 0 ? tex.optional(owner) : undefined;
  return Array.from({ length: count }, (_, at) => (at === 0 && fallback ? bracketed(fallback) : { kind: "required" }));
};

/** `[2][a][b]` of the package twoopt. */
export const twoOptions: ReadParameters = (tex, owner) => {
  const parameters = countedParameters(tex, owner);
  const fallback = tex.optional(owner);
  return parameters.map((own, at) => (at === 1 && fallback ? bracketed(fallback) : own));
};

/** `[3][1=a,3=b]` of the package xargs. */
export const numberedOptions: ReadParameters = (tex, owner) => {
  const [first, ...others] = countedParameters(tex, owner);
  if (first?.kind !== "optional") return first ? [first, ...others] : [];
  const items = splitAt(first.fallback ?? [], ",").map((item) => splitAt(item, "="));
  return [first, ...others].map((_, at) => {
    const item = items.find(([key]) => wordsOf(key!) === `${at + 1}`);
    return item ? bracketed(item[1] ?? []) : { kind: "required" };
  });
};

export function groupsOf(tex: Expander, tokens: Tokens, owner: TexToken): Tokens[] {
  return tex.input.within(tokens, () => {
    const groups: Tokens[] = [];
    while (tex.input.peek()) groups.push(tex.argument(owner));
    return groups;
  });
}

/** Of the processors after `>`, only those that split change what is printed. */
function splitting(tex: Expander, owner: TexToken): Parameter["split"] {
  const [name, first = "", second = ""] = groupsOf(tex, tex.argument(owner), owner).map(wordsOf);
  if (name === "\\SplitList") return { separator: first };
  const count = Math.min(Number(first) || 0, MOST_ARGUMENTS) + 1;
  return name === "\\SplitArgument" ? { separator: second, count } : undefined;
}

function parameterOf(tex: Expander, letter: string, adjacent: boolean, owner: TexToken): Parameter | undefined {
  const texts = (): string[] => tex.argument(owner).map(({ text }) => text);
  const optional = (open = "", close = ""): Parameter => {
    const fallback = letter < "a" ? tex.argument(owner) : undefined;
    return { kind: "optional", open, close, fallback, adjacent };
  };
  switch (letter) {
    case "m":
      return { kind: "required" };
    case "s":
    case "t":
      return { kind: "flag", token: letter === "s" ? "*" : texts().join(""), adjacent };
    case "o":
    case "O":
      return optional("[", "]");
    case "g":
    case "G":
      return optional("{", "}");
    case "d":
    case "D":
    case "r":
    case "R":
      return optional(tex.take()?.text, tex.take()?.text);
    case "e":
    case "E": {
      const marks = texts();
      if (marks.length > MOST_ARGUMENTS) throw tooMany(owner);
      const fallbacks = letter === "E" ? groupsOf(tex, tex.argument(owner), owner) : [];
      return { kind: "embellishments", marks, fallbacks };
    }
    case "u":
      return { kind: "until", delimiter: texts() };
    case "l":
      return { kind: "until-brace" };
    case "v":
      return { kind: "verbatim" };
    case "b":
      return { kind: "body" };
    // The built-in packages have this one besides those of xparse.
    case "\\size":
      return { kind: "size" };
  }
  return undefined;
}

/** A signature such as `s O{1} m d()`. */
export const signature: ReadParameters = (tex, owner) =>
  tex.input.within(tex.argument(owner), () => {
    const parameters: Parameter[] = [];
    let adjacent = false;
    let split: Parameter["split"];
    for (let token = tex.take(); token; token = tex.take()) {
      if (token.text === "!") adjacent = true;
      else if (token.text === ">") split = splitting(tex, owner) ?? split;
      else if (token.text === "=") tex.argument(owner);
      const parameter = parameterOf(tex, token.text, adjacent, owner);
      if (!parameter) continue;
      parameters.push({ ...parameter, split });
      [adjacent, split] = [false, undefined];
    }
    return parameters;
  });

/** The `(#1,#2)` of `\def\f(#1,#2){…}`. It takes the opening brace too. */
export function parameterText(tex: Expander, owner: TexToken, long: boolean): Pick<Macro, "prefix" | "parameters"> {
  // The texts before the first #, and after each #n.
  const parts: string[][] = [[]];
  const endings: ("until-space" | "until-brace" | undefined)[] = [];
  const taken: TexToken[] = [];
  for (let token = tex.take(); ; token = tex.take()) {
    if (token) taken.push(token);
    if (!token || token.text === "}" || taken.length > LONGEST_PARAMETER_TEXT) {
      tex.insert(taken);
      throw new ReadError(`the body of this ${owner.text} is missing`, owner);
    }
    if (token.spaced && parts.at(-1)!.length === 0) endings[parts.length - 1] = "until-space";
    if (token.text === "{") break;
    if (token.text !== "#") parts.at(-1)!.push(token.text);
    else if (tex.input.peek()?.text === "{") endings[parts.length - 1] = "until-brace";
    else if (tex.take()) parts.push([]);
  }
  const parameters = parts
    .slice(1)
    .map((delimiter, at): Parameter =>
      delimiter.length > 0 ? { kind: "until", delimiter, long } : { kind: endings[at + 1] ?? "required" },
    );
  return { prefix: parts[0]!, parameters };
}
