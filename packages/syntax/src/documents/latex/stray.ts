// Notices a formula in running text. Its delimiters are then commands of a style file that is missing, such as \be and
// \ee, or \eq{…}.
import type { Expander } from "../../tex/expander.js";
import { hasBuiltInMeaning, isDefined } from "../../tex/names.js";
import { isCommand, PARAGRAPH, type TexToken } from "../../tex/token.js";
import { isRelation, isSymbol, nestingStep } from "./unknown.js";

/** Commands whose arguments are full of signs that are no equations. */
const drawing =
  /tikz|pgf|^\\xy|circuit|feyn|diagram|chem|^\\ce$|gloss|^\\gls|acro|nomencl|pdfstring|^\\Declare|set$|setup/i;

export class StrayMathematics {
  /** The last unknown command, and whether its formula would be an argument. */
  private opener: TexToken | undefined;
  private isBraced = false;
  /** Of braces and square brackets since then. Deeper down, an equals sign sets an option and _ is part of a name. */
  private depth = 0;
  private hasRelation = false;
  private hasSymbol = false;

  constructor(private readonly tex: Expander) {}

  /** Takes note of a token that stands outside all formulas. */
  see(token: TexToken): void {
    const { text } = token;
    if (text.length === 1 && text >= "a" && text <= "z") return;
    if (text === PARAGRAPH) return this.restart(undefined);
    const hasBegun = this.opener && (this.depth > 0 || this.hasRelation || this.hasSymbol);
    if (!hasBegun && this.isUnknown(token)) return this.restart(token);
    const { opener } = this;
    if (!opener) return;
    this.depth += nestingStep(token);
    const hasEnded = this.isBraced && text === "}" && this.depth === 0 && this.tex.input.peek()?.text !== "{";
    if (hasEnded || this.depth < 0) return this.restart(undefined);
    // Pasted letters and signs can stand in text.
    if (this.depth !== Number(this.isBraced) || token.source.text[token.start]! > "\x7f") return;
    if (isRelation(text)) this.hasRelation = true;
    else this.hasSymbol ||= (text === "_" && !this.isBraced) || isSymbol(text);
    if (!this.hasRelation || !this.hasSymbol) return;
    if (!drawing.test(opener.text)) this.tex.warn({ code: "unknown-display", command: opener.text }, opener);
    this.restart(undefined);
  }

  private isUnknown(token: TexToken): boolean {
    const { tex } = this;
    const { text } = token;
    return (
      isCommand(token) && /^\\[A-Za-z]{1,40}$/.test(text) && !isDefined(tex, text) && !hasBuiltInMeaning(tex, text)
    );
  }

  private restart(opener: TexToken | undefined): void {
    this.opener = opener;
    this.isBraced = opener !== undefined && this.tex.input.peek()?.text === "{";
    [this.depth, this.hasRelation, this.hasSymbol] = [0, false, false];
  }
}
