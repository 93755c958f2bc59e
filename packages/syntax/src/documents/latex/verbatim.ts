// Text that is printed as it stands, or not at all, and so holds no formula.
import { CURRENT_ENVIRONMENT, environmentBody } from "../../tex/arguments.js";
import { definedName } from "../../tex/definitions.js";
import { reportDoubted } from "../../tex/doubts.js";
import type { Expander } from "../../tex/expander.js";
import { ignoring } from "../../tex/primitive.js";
import { spelled, tokenAt, type TexToken } from "../../tex/token.js";

const environments =
  /^([BL]?Verbatim|verbatim(tab|write)?|spverbatim|lstlisting|minted|comment|filecontents|alltt|tcblisting|luacode|pycode|sagesilent|asy|CCSXML)\*?$/;

/** Between two like characters, or in braces that may nest once. A line is cut short to keep the search linear. */
const delimited = String.raw`(?:\{(?:[^{}\n]|\{[^{}\n]{0,500}\}){0,500}\}|([^\s{]).{0,500}?\1)`;
const bareText = new RegExp(String.raw`\s?${delimited}`, "y");
const options = String.raw`(?:\[[^\]\n]{0,500}\])?`;
const inline = new Map<string, RegExp>(
  Object.entries({
    "verb spverb": String.raw`\*?(\S).{0,500}?\1`,
    "lstinline Verb": String.raw`\*?${options}\s?${delimited}`,
    "mintinline mint": String.raw`${options}\{[^}\n]{0,99}\}${delimited}`,
    "url href nolinkurl path": String.raw`\{[^}\n]{0,2000}\}`,
  }).flatMap(([names, pattern]) => names.split(" ").map((name) => [`\\${name}`, new RegExp(pattern, "y")])),
);

/** The commands that make an environment of this kind, with the arguments that they take after its name. */
const definers = new Map<string, string>(
  Object.entries({
    "excludecomment excludeversion": "",
    lstnewenvironment: "oomm",
    "DefineVerbatimEnvironment CustomVerbatimEnvironment": "mm",
    newtcblisting: "oom",
  }).flatMap(([names, signature]) => names.split(" ").map((name) => [`\\${name}`, signature])),
);

const escaped = (text: string): string => text.replace(/[^\w]/g, (character) => `\\${character}`);

export class Verbatim {
  /** The characters that act as `\verb`, such as | after `\MakeShortVerb`. */
  private readonly shortVerbs = new Set<string>();

  constructor(private readonly tex: Expander) {}

  /** Passes over an environment that has just begun. False if it is not verbatim. */
  environment(token: TexToken, name: string): boolean {
    if (environments.test(name)) this.skipTo(token, name);
    return environments.test(name);
  }

  /** Carries out a token. False if it has nothing to do with verbatim text. */
  run(token: TexToken): boolean {
    const { tex } = this;
    const { text } = token;
    const [pattern, signature] = [inline.get(text), definers.get(text)];
    if (pattern) this.skipInline(pattern, token);
    else if (this.shortVerbs.has(text)) this.skipInline(new RegExp(`.{0,500}?${escaped(text)}`, "y"), token);
    else if (text === "\\newminted" || text === "\\newmintinline") this.minted(token);
    else if (text === "\\processifversion" || text === "\\processifcomment") {
      if (tex.builtInName(tokenAt(token, `\\${tex.name(token)}`)) === "\\comment") tex.argument(token);
    } else if (signature !== undefined) {
      tex.optional(token);
      tex.macros.set(`\\${tex.name(token)}`, { alias: "\\comment" });
      ignoring(signature)(tex, token);
    } else if (text === "\\includecomment" || text === "\\includeversion" || text === "\\specialcomment")
      tex.macros.set(`\\${tex.name(token)}`, { parameters: [], body: [] });
    else if (/^\\(MakeShortVerb|DefineShortVerb|lstMakeShortInline)$/.test(text)) {
      ignoring("so")(tex, token);
      this.shortVerbs.add(definedName(tex, token).slice(-1));
    } else if (/^\\(DeleteShortVerb|UndefineShortVerb|lstDeleteShortInline)$/.test(text))
      this.shortVerbs.delete(definedName(tex, token).slice(-1));
    else if (/^\\(comment|verbatim|Verbatim)$/.test(text)) return this.ownEnvironment(token);
    else return false;
    return true;
  }

  isShortVerb(text: string): boolean {
    return this.shortVerbs.size > 0 && this.shortVerbs.has(text);
  }

  private skipInline(pattern: RegExp, token: TexToken): void {
    const { tex } = this;
    if (tex.input.skipRaw(pattern) !== undefined) return;
    tex.charge(20);
    if (tex.input.waiting === 0 || token.text[0] !== "\\") return;
    // A macro has handed the text on, so it is tokens already.
    ignoring(token.text.startsWith("\\mint") ? "om" : "so")(tex, token);
    if (tex.input.skipRaw(bareText) === undefined) tex.optional(token, "{", "}");
  }

  /** `\newminted{python}{}` makes the environment pythoncode, and `\newmintinline` the command `\pythoninline`. */
  private minted(token: TexToken): void {
    const { tex } = this;
    const [chosen, language] = [tex.optional(token), tex.name(token)];
    tex.argument(token);
    const isInline = token.text.endsWith("inline");
    const name = chosen ? tex.words(chosen) : language + (isInline ? "inline" : "code");
    tex.macros.set(`\\${name}`, { alias: isInline ? "\\lstinline" : "\\comment" });
    if (!isInline) tex.macros.set(`\\${name}*`, { alias: "\\comment" });
  }

  /** An environment whose definition opens with `\comment` or `\verbatim` is one of those. */
  private ownEnvironment(token: TexToken): boolean {
    const { tex } = this;
    // Written in the text, it is a command of that name.
    if (!token.source.text.startsWith("\\begin", token.start) || !tex.macros.get(CURRENT_ENVIRONMENT)) return false;
    const name = tex.words([tokenAt(token, CURRENT_ENVIRONMENT)]);
    reportDoubted(tex, `\\${name}`, { ...token, library: false });
    if (this.skipTo(token, name)) tex.insert(spelled(token, `\\end{${name}}`));
    return true;
  }

  private skipTo(token: TexToken, name: string): boolean {
    const { tex } = this;
    const closer = `\\end{${name}}`;
    if (tex.input.skipRaw(new RegExp(String.raw`\\end\s*\{${escaped(name)}\}`, "g")) !== undefined) return true;
    if (tex.input.waiting > 0 && environmentBody(tex, name)) return true;
    tex.warn({ code: "unclosed", opener: `\\begin{${name}}`, closer }, { ...token, library: false });
    tex.input.endFile();
    return false;
  }
}
