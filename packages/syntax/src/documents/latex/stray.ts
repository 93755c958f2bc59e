// Notices a formula in running text. Its delimiters are then commands of a style file that is missing, such as \be and
// \ee, or \eq{…}.
import type { Expander } from "../../tex/expander.js";
import { braceStep, isCommand, PARAGRAPH, type TexToken } from "../../tex/token.js";
import { isRelation, isSymbol } from "./unknown.js";

/** Such names open a display, with or without braces. */
const openers = /^\\(b(e|a|eq|ea|al)[a-z]{0,3}|(?!ensuremath|.*ref$).*(eq|align|math|formula|disp).*|al[a-z]?)$/i;

export class StrayMathematics {
  /** The last command that may have opened a display, and whether a group follows it. */
  private opener: TexToken | undefined;
  private isBraced = false;
  private depth = 0;
  private hasRelation = false;
  private hasSymbol = false;

  constructor(private readonly tex: Expander) {}

  see(token: TexToken): void {
    const { text } = token;
    if (text.length === 1 && text >= "a" && text <= "z") return;
    if (text === PARAGRAPH) return this.restart(undefined);
    if (!this.opener || (this.depth === 0 && !this.hasRelation && !this.hasSymbol)) {
      if (this.mayOpen(token)) return this.restart(token);
      if (!this.opener) return;
    }
    this.depth += braceStep(token);
    // Pasted letters and signs can stand in text.
    if (token.source.text[token.start]! > "\x7f") return;
    if (isRelation(text)) this.hasRelation = true;
    else this.hasSymbol ||= text === "_" || isSymbol(text);
    if (this.hasRelation && this.hasSymbol) {
      this.tex.warn({ code: "unknown-display", command: this.opener.text }, this.opener);
      this.restart(undefined);
    } else if (this.depth < 0 || (text === "}" && this.depth === 0 && this.isBraced)) this.restart(undefined);
  }

  private mayOpen(token: TexToken): boolean {
    return isCommand(token) && token.text.length < 30 && !token.text.endsWith("}") && openers.test(token.text) && !isSymbol(token.text) && !isRelation(token.text);
  }

  private restart(opener: TexToken | undefined): void {
    this.opener = opener;
    this.isBraced = opener !== undefined && this.tex.input.peek()?.text === "{";
    [this.depth, this.hasRelation, this.hasSymbol] = [0, false, false];
  }
}
