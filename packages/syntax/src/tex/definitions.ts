// The commands that define macros.
import { ReadError } from "../source.js";
import { joinTokens, type Token } from "../tokens.js";
import { isKnownCommand } from "../commands.js";
import type { Expander } from "./expander.js";
import type { Macro, Parameter } from "./macros.js";
import type { Primitive } from "./primitives.js";

/** Boxes, registers and category codes draw a symbol, and say nothing of what it means. */
const lowLevel = /^\\(setbox|mathcode|catcode|lccode|ooalign|mathpalette|settoheight|vbox|sbox|raisebox|futurelet)$/;

function store(tex: Expander, name: string, macro: Macro, global = false): void {
  const drawn = "body" in macro && macro.body.some(({ text }) => lowLevel.test(text) || text.includes("@"));
  if (!(drawn && isKnownCommand(name))) tex.macros.set(name, macro, global || tex.global);
  tex.global = false;
}

function definedName(tex: Expander, owner: Token): string {
  const name = tex.argument(owner);
  if (name.length !== 1) throw new ReadError(`${owner.text} must be followed by one command`, owner);
  return name[0]!.text;
}

/** `[2][default]`. */
function countedParameters(tex: Expander, owner: Token): Parameter[] {
  const count = Number(joinTokens(tex.optional(owner) ?? []));
  if (!(count >= 0 && count <= 9)) throw new ReadError("a macro takes from 0 to 9 arguments", owner);
  const fallback = count > 0 ? tex.optional(owner) : undefined;
  return Array.from({ length: count }, (_, at) =>
    at === 0 && fallback ? { kind: "optional", open: "[", close: "]", fallback } : { kind: "required" },
  );
}

/** A signature such as `s O{1} m d()`. */
function signature(tex: Expander, owner: Token): Parameter[] {
  const end = { ...owner, text: "\\endsignature" };
  tex.insert([...tex.argument(owner), end]);
  const parameters: Parameter[] = [];
  for (let token = tex.take(); token && token.text !== end.text; token = tex.take()) {
    const letter = token.text.toLowerCase();
    if (letter === "m") parameters.push({ kind: "required" });
    else if (letter === "s" || letter === "t")
      parameters.push({ kind: "flag", token: letter === "s" ? "*" : joinTokens(tex.argument(owner)) });
    else if (/^[ogdr]$/.test(letter)) {
      const [open = "", close = ""] =
        letter === "o" ? "[]" : letter === "g" ? "{}" : [tex.take()?.text, tex.take()?.text];
      parameters.push({
        kind: "optional",
        open,
        close,
        ...(letter !== token.text && { fallback: tex.argument(owner) }),
      });
    }
  }
  return parameters;
}

function command(parametersOf: typeof signature, onlyIfNew = false): Primitive {
  return (tex, owner) => {
    tex.accept("*");
    const name = definedName(tex, owner);
    const macro = { parameters: parametersOf(tex, owner), body: tex.argument(owner) };
    if (!onlyIfNew || !tex.macros.own(name)) store(tex, name, macro);
  };
}

function environment(parametersOf: typeof signature): Primitive {
  return (tex, owner) => {
    tex.accept("*");
    const name = tex.name(owner);
    store(tex, `\\begin{${name}}`, { parameters: parametersOf(tex, owner), body: tex.argument(owner) });
    store(tex, `\\end{${name}}`, { parameters: [], body: tex.argument(owner) });
  };
}

/** `\def\name#1,#2{…}`. With `early`, as in `\edef`, the macros of the body that take no argument are expanded now. */
function def(global: boolean, early: boolean): Primitive {
  return (tex, owner) => {
    const name = tex.take();
    const [prefix, ...delimiters] = splitParameterText(tex.until(["{"], owner));
    const parameters = delimiters.map((delimiter): Parameter =>
      delimiter.length > 0 ? { kind: "until", delimiter } : { kind: "required" },
    );
    const body = tex.until(["}"], owner).flatMap((token) => {
      const inner = early ? tex.macros.get(token.text) : undefined;
      return inner && "body" in inner && inner.parameters.length === 0 ? inner.body : [token];
    });
    tex.spend(body.length);
    if (name && !(early && body.some(({ text }) => text === "\\noexpand") && isKnownCommand(name.text)))
      store(tex, name.text, { prefix, parameters, body }, global);
  };
}

/** The texts before the first #, and after each #n. */
function splitParameterText(tokens: readonly Token[]): string[][] {
  const parts: string[][] = [[]];
  tokens.forEach(({ text }, at) => {
    if (text === "#") parts.push([]);
    else if (tokens[at - 1]?.text !== "#") parts.at(-1)!.push(text);
  });
  return parts;
}

const assign: Primitive = (tex, owner) => {
  const [name] = tex.argument(owner);
  tex.accept("=");
  const [other] = owner.text === "\\let" ? [tex.take()] : tex.argument(owner);
  if (!name || !other) return;
  const freed = other.text === "\\relax" || other.text === "\\undefined";
  if (freed) tex.macros.set(name.text, undefined);
  else store(tex, name.text, tex.macros.get(other.text) ?? { alias: other.text });
};

function spelled(owner: Token, ...parts: (string | readonly Token[])[]): Token[] {
  return parts.flatMap((part) => (typeof part === "string" ? [{ ...owner, text: part }] : part));
}

const mathOperator: Primitive = (tex, owner) => {
  tex.accept("*");
  const name = definedName(tex, owner);
  store(tex, name, { parameters: [], body: spelled(owner, "\\operatorname", "{", tex.argument(owner), "}") });
};

/** The star and the size before the arguments of a paired delimiter only affect its look. */
function pairedDelimiter(withBody: boolean): Primitive {
  return (tex, owner) => {
    const name = definedName(tex, owner);
    const parameters = withBody ? countedParameters(tex, owner) : [{ kind: "required" } as const];
    const [left, right] = [tex.argument(owner), tex.argument(owner)];
    const body = spelled(owner, left, withBody ? tex.argument(owner) : spelled(owner, "#", "1"), right);
    store(tex, `${name} inner`, { parameters, body });
    store(tex, name, {
      parameters: [
        { kind: "flag", token: "*" },
        { kind: "optional", open: "[", close: "]" },
      ],
      body: spelled(owner, `${name} inner`),
    });
  };
}

const newIf: Primitive = (tex, owner) => {
  const name = definedName(tex, owner);
  store(tex, name, { alias: "\\iffalse" });
  for (const value of ["true", "false"])
    store(tex, `\\${name.slice(3)}${value}`, { parameters: [], body: spelled(owner, "\\let", name, `\\if${value}`) });
};

export const definers: Readonly<Record<string, Primitive>> = {
  "newcommand renewcommand DeclareRobustCommand newrobustcmd renewrobustcmd": command(countedParameters),
  providecommand: command(countedParameters, true),
  "NewDocumentCommand RenewDocumentCommand DeclareDocumentCommand": command(signature),
  ProvideDocumentCommand: command(signature, true),
  "newenvironment renewenvironment": environment(countedParameters),
  "NewDocumentEnvironment RenewDocumentEnvironment": environment(signature),
  def: def(false, false),
  gdef: def(true, false),
  edef: def(false, true),
  xdef: def(true, true),
  "let NewCommandCopy LetLtxMacro": assign,
  DeclareMathOperator: mathOperator,
  DeclarePairedDelimiter: pairedDelimiter(false),
  DeclarePairedDelimiterX: pairedDelimiter(true),
  newif: newIf,
  global: (tex) => void (tex.global = true),
};
