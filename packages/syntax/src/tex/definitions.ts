// The commands that define macros.
import { ReadError } from "../source.js";
import type { Expander } from "./expander.js";
import type { Meaning, Parameter } from "./macros.js";
import { hasBuiltInMeaning, hidesMeaning, isFree } from "./names.js";
import { entries, ignoring, type Action } from "./primitive.js";
import {
  countedParameters,
  numberedOptions,
  parameterText,
  signature,
  twoOptions,
  type ReadParameters,
} from "./signatures.js";
import { spelled, tokenAt, wordsOf, type TexToken, type Tokens } from "./token.js";

/** The work, in tokens, that a definition counts as. Each is kept until the check ends. */
const DEFINITION_COST = 10;

export function store(tex: Expander, owner: TexToken, name: string, meaning?: Meaning, global = false): void {
  tex.spend(DEFINITION_COST + (meaning && "body" in meaning ? meaning.body.length >> 2 : 0));
  if (!meaning || !hidesMeaning(tex, name, meaning, owner))
    tex.macros.set(name, meaning, global || tex.prefixes.global);
  tex.prefixes = {};
}

export function definedName(tex: Expander, owner: TexToken): string {
  const name = tex.argument(owner);
  // LaTeX expands `{\csname name\endcsname}` far enough for this to work.
  if (name[0]?.text === "\\csname") return `\\${tex.words(name.slice(1, -1))}`;
  if (name.length !== 1) throw new ReadError(`${owner.text} must be followed by one command`, owner);
  return name[0]!.text;
}

function command(parametersOf: ReadParameters, { onlyIfNew = false, robust = false } = {}): Action {
  return (tex, owner) => {
    tex.accept("*");
    const name = definedName(tex, owner);
    const parameters = parametersOf(tex, owner);
    const macro = { parameters, body: tex.argument(owner), robust: robust || parameters[0]?.kind === "optional" };
    if (!onlyIfNew || isFree(tex, name)) store(tex, owner, name, macro);
  };
}

/** An environment is two macros, `\name` and `\endname`. In xparse the second has the arguments of the first. */
function environment(parametersOf: ReadParameters, onlyIfNew = false): Action {
  return (tex, owner) => {
    tex.accept("*");
    const name = tex.name(owner);
    const [parameters, body, ending] = [parametersOf(tex, owner), tex.argument(owner), tex.argument(owner)];
    if (onlyIfNew && !isFree(tex, `\\${name}`)) return;
    const defines = parametersOf === signature ? { name: `\\end${name}`, body: ending } : undefined;
    store(tex, owner, `\\${name}`, { parameters, body, defines });
    store(tex, owner, `\\end${name}`, { parameters: [], body: ending });
  };
}

/** The package environ hands the whole body to the definition, as `\BODY`. */
const environ: Action = (tex, owner) => {
  const name = tex.name(owner);
  const parameters: Parameter[] = [...countedParameters(tex, owner), { kind: "body" }];
  const chosen = tex.macros.get("\\env@BODY");
  const bodyName = (chosen && "body" in chosen ? chosen.body[0]?.text : undefined) ?? "\\BODY";
  const defines = { name: bodyName, body: [tokenAt(owner, "#"), tokenAt(owner, `${parameters.length}`)], quoted: true };
  const body = [...tex.argument(owner), ...(tex.optional(owner) ?? [])];
  store(tex, owner, `\\${name}`, { parameters, body, defines });
  store(tex, owner, `\\end${name}`, { parameters: [], body: [] });
};

export function expandedBody(tex: Expander, body: Tokens): TexToken[] {
  return tex.expanded(body, (token) => {
    const meaning = tex.meaningOf(token);
    return meaning !== undefined && "body" in meaning && meaning.robust === true;
  });
}

/** `\def\name#1,#2{…}`. With `early`, as in `\edef`, the body is expanded now. */
function def({ global = false, early = false }): Action {
  return (tex, owner) => {
    const { prefixes } = tex;
    tex.prefixes = {};
    const name = tex.take()?.text ?? "";
    const head = parameterText(tex, owner, prefixes.long === true);
    const written = tex.until(["}"], owner);
    // This is how a package makes a command robust, and hands the work to one that draws it.
    if (early && hasBuiltInMeaning(tex, name) && written.some(({ text }) => text === "\\noexpand")) return;
    const body = early ? expandedBody(tex, written) : written;
    store(tex, owner, name, { ...head, body, robust: prefixes.robust }, global || prefixes.global);
  };
}

function copy(tex: Expander, owner: TexToken, name: string, other: TexToken | undefined): void {
  if (!other) return;
  const meaning = tex.meaningOf(other);
  // A name is set to \relax to be defined anew, and that definition may be one that is not followed.
  const freed = other.text === "\\relax" ? hasBuiltInMeaning(tex, name) : /^\\@?undefined$/.test(other.text);
  store(tex, owner, name, freed ? undefined : meaning ? { ...meaning, assumed: false } : { alias: other.text });
}

const mathOperator: Action = (tex, owner) => {
  tex.accept("*");
  const name = definedName(tex, owner);
  const body = spelled(owner, "\\operatorname{", tex.argument(owner), "}");
  store(tex, owner, name, { parameters: [], body, robust: true });
};

/** A font of the author's own is read as the standard one that it looks like. Any other stays unknown. */
const mathAlphabet: Action = (tex, owner) => {
  const name = definedName(tex, owner);
  const [, family, series, shape] = [0, 1, 2, 3].map(() => tex.name(owner));
  if (hasBuiltInMeaning(tex, name)) return;
  if (/pzc|rsfs|cal|cmsy|eus/i.test(family!)) store(tex, owner, name, { alias: "\\mathcal" });
  else if (/bb|dsrom|^msb/i.test(family!)) store(tex, owner, name, { alias: "\\mathbb" });
  else if (series!.startsWith("b") && /^(n|it)$/.test(shape!) && !/ss|phv/.test(family!))
    store(tex, owner, name, { alias: "\\mathbf" });
};

/** The forms of mathtools: plain, X with a body of its own, and XPP with code before and after too. */
function pairedDelimiter(form: "" | "X" | "XPP"): Action {
  return (tex, owner) => {
    const name = definedName(tex, owner);
    const parameters: Parameter[] = form ? countedParameters(tex, owner) : [{ kind: "required" }];
    const outer = (): Tokens => (form === "XPP" ? tex.argument(owner) : []);
    const [before, left, right, after] = [outer(), tex.argument(owner), tex.argument(owner), outer()];
    const inside = form ? tex.argument(owner) : "#1";
    // The group keeps what the body defines, such as a \given, to itself.
    const body = spelled(owner, "\\begingroup", before, "\\left", left, inside, "\\right", right, after, "\\endgroup");
    store(tex, owner, name, { parameters: [{ kind: "size" }, ...parameters], body, robust: true });
  };
}

function extension(place: "before" | "after", { global = false, early = false } = {}): Action {
  return (tex, owner) => {
    const [name, written] = [definedName(tex, owner), tex.argument(owner)];
    const added = early ? expandedBody(tex, written) : written;
    const old = tex.macros.defined(name) ?? (isFree(tex, name) ? { parameters: [], body: [] } : undefined);
    if (!old || !("body" in old)) return;
    const body = place === "after" ? [...old.body, ...added] : [...added, ...old.body];
    tex.spend(body.length);
    store(tex, owner, name, { ...old, body }, global);
  };
}

/** `\patchcmd\name{old}{new}{success}{failure}`. */
const patch: Action = (tex, owner) => {
  tex.optional(owner);
  const [name, sought, put] = [definedName(tex, owner), tex.argument(owner), tex.argument(owner)];
  const [success, failure] = [tex.argument(owner), tex.argument(owner)];
  const old = tex.macros.defined(name);
  if (!old || !("body" in old)) return;
  tex.spend(old.body.length * Math.min(sought.length, 50));
  const at = old.body.findIndex((_, start) => sought.every(({ text }, own) => old.body[start + own]?.text === text));
  if (at >= 0)
    store(tex, owner, name, {
      ...old,
      body: [...old.body.slice(0, at), ...put, ...old.body.slice(at + sought.length)],
    });
  tex.insert(at >= 0 ? success : failure);
};

/** `\WithSuffix\newcommand\f*{…}` adds a form to a command, and keeps the one that it has. */
const withSuffix: Action = (tex, owner) => {
  const [definer, name, suffix] = [tex.argument(owner), definedName(tex, owner), tex.argument(owner)];
  const [plain, suffixed] = ["without", "with"].map((form) => [tokenAt(owner, `${name} ${form} ${wordsOf(suffix)}`)]);
  copy(tex, owner, plain![0]!.text, tokenAt(owner, name));
  const body = spelled(owner, "\\@ifnextchar", suffix, "{\\@firstoftwo", suffixed!, "}", plain!);
  store(tex, owner, name, { parameters: [], body, robust: true });
  tex.insert([...definer, ...suffixed!]);
};

/** In expl3, `\f:nn` has one argument for each letter after the colon. */
const countedByName: Action = (tex, owner) => {
  const name = definedName(tex, owner);
  const parameters = [...(/:(\w{0,9})$/.exec(name)?.[1] ?? "")].map((): Parameter => ({ kind: "required" }));
  store(tex, owner, name, { parameters, body: tex.argument(owner) });
};

function prefix(name: keyof Expander["prefixes"]): Action {
  return (tex) => void (tex.prefixes[name] = true);
}

export const definers = entries("command", {
  "newcommand renewcommand": command(countedParameters),
  "DeclareRobustCommand newrobustcmd renewrobustcmd": command(countedParameters, { robust: true }),
  "providecommand providerobustcmd": command(countedParameters, { onlyIfNew: true }),
  "NewDocumentCommand RenewDocumentCommand DeclareDocumentCommand": command(signature, { robust: true }),
  "NewExpandableDocumentCommand RenewExpandableDocumentCommand DeclareExpandableDocumentCommand": command(signature),
  "ProvideDocumentCommand ProvideExpandableDocumentCommand": command(signature, { onlyIfNew: true, robust: true }),
  "newcommandx renewcommandx DeclareRobustCommandx": command(numberedOptions, { robust: true }),
  "newcommandtwoopt renewcommandtwoopt": command(twoOptions),
  "newenvironmentx renewenvironmentx": environment(numberedOptions),
  WithSuffix: withSuffix,
  "cs_new:Nn cs_set:Nn cs_new_protected:Nn cs_set_protected:Nn": countedByName,
  "newenvironment renewenvironment": environment(countedParameters),
  provideenvironment: environment(countedParameters, true),
  "NewDocumentEnvironment RenewDocumentEnvironment DeclareDocumentEnvironment": environment(signature),
  ProvideDocumentEnvironment: environment(signature, true),
  "NewEnviron RenewEnviron": environ,
  def: def({}),
  gdef: def({ global: true }),
  "edef protected@edef": def({ early: true }),
  "xdef protected@xdef": def({ global: true, early: true }),
  let: (tex, owner) => {
    const name = tex.take()?.text ?? "";
    tex.accept("=");
    copy(tex, owner, name, tex.take());
  },
  futurelet: (tex, owner) => {
    const [name, next] = [tex.take()?.text ?? "", tex.take()];
    copy(tex, owner, name, tex.input.peek());
    if (next) tex.insert([next]);
  },
  "NewCommandCopy RenewCommandCopy DeclareCommandCopy LetLtxMacro": (tex, owner) =>
    copy(tex, owner, definedName(tex, owner), tex.argument(owner)[0]),
  DeclareMathOperator: mathOperator,
  DeclareMathAlphabet: mathAlphabet,
  DeclarePairedDelimiter: pairedDelimiter(""),
  DeclarePairedDelimiterX: pairedDelimiter("X"),
  DeclarePairedDelimiterXPP: pairedDelimiter("XPP"),
  appto: extension("after"),
  eappto: extension("after", { early: true }),
  "gappto g@addto@macro": extension("after", { global: true }),
  xappto: extension("after", { global: true, early: true }),
  preto: extension("before"),
  gpreto: extension("before", { global: true }),
  patchcmd: patch,
  global: prefix("global"),
  long: prefix("long"),
  protected: prefix("robust"),
  outer: ignoring(),
});
