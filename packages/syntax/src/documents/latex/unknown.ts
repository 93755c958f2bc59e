// Notices what an unknown environment or command would hide: mathematics, or a file.
import type { Expander } from "../../tex/expander.js";
import { braceStep, type TexToken } from "../../tex/token.js";
import { accentOf, letters, relations, signs, standardSpelling } from "../../vocabulary.js";

/** Their contents are full of signs that are no equations, and so are those of any environment inside them. */
const pictures =
  /picture|^(tikzcd|circuitikz|quantikz|yquant|axis|forest|feynman|fmf.*|xy|algorithm.*|thebibliography|.*tabu.*|longtable)\*?$/;
const textual =
  /^(abstract|appendi(x|ces)|center|flush(left|right)|quot(e|ation)|itemize|enumerate|description|(sub|wrap|sideways)?(figure|table)|minipage|frame|columns?|subequations|dgroup|widetext|titlepage|proof)\*?$/;

interface Open {
  readonly token: TexToken;
  readonly name: string;
  readonly inPicture: boolean;
  readonly isText: boolean;
  /** Of braces and square brackets, inside which an equals sign sets an option. */
  depth: number;
  /** The letters of the present word, and of the longest. */
  word: number;
  longestWord: number;
  hasRelation: boolean;
  hasSymbol: boolean;
}

/** Longer than a product of symbols usually is. */
const PROSE_WORD = 5;

export function nestingStep(token: TexToken): number {
  return braceStep(token) + Number(token.text === "[") - Number(token.text === "]");
}

export function isRelation(text: string): boolean {
  return relations.has(standardSpelling(text)) && !/[<>]/.test(text);
}

/** Whether TeX takes a token only inside a formula. */
export function isSymbol(text: string): boolean {
  const command = standardSpelling(text);
  if (/^\\(dots|dagger)$/.test(command)) return false;
  return /^(\^|\\frac|\\sqrt)$/.test(command) || [letters, signs, accentOf].some((known) => known.has(command));
}

export class UnknownEnvironments {
  private readonly open: Open[] = [];

  constructor(private readonly tex: Expander) {}

  begin(token: TexToken, name: string): void {
    const inPicture = pictures.test(name) || this.open.at(-1)?.inPicture === true;
    this.tex.charge(4);
    this.open.push({
      token,
      name,
      inPicture,
      isText: textual.test(name),
      depth: 0,
      word: 0,
      longestWord: 0,
      hasRelation: false,
      hasSymbol: false,
    });
  }

  /** Whether signs outside a formula are accounted for: by a picture, or by the warning that `end` will give. */
  get explains(): boolean {
    const open = this.open.at(-1);
    return open !== undefined && (open.inPicture || (!open.isText && open.hasRelation && open.hasSymbol));
  }

  /** Takes note of a token that stands outside all formulas. */
  see(token: TexToken): void {
    const open = this.open.at(-1);
    if (!open || open.inPicture) return;
    const { text } = token;
    if (text.length === 1 && /[A-Za-z]/.test(text)) {
      open.word = token.gap ? 1 : open.word + 1;
      if (open.depth === 0) open.longestWord = Math.max(open.longestWord, open.word);
      return;
    }
    open.word = 0;
    open.depth = Math.max(0, open.depth + nestingStep(token));
    if (open.depth > 0) return;
    if (isRelation(text)) open.hasRelation = true;
    else open.hasSymbol ||= isSymbol(text);
  }

  end(name: string): void {
    if (this.open.at(-1)?.name !== name) return;
    const { token, isText, hasRelation, hasSymbol, longestWord } = this.open.pop()!;
    if (hasRelation && (hasSymbol || longestWord < PROSE_WORD) && !isText)
      this.tex.warn({ code: "unknown-environment", name }, token);
  }
}

/** Commands that name a file only to print its name, its source or a picture. */
const harmless =
  /^\\(text|emph$|file$|cite|label$|index$|caption$|footnote$|Provides|external)|graphic|listing|verbatim|minted|pdf|svg|encoding|media|movie|video|picture|tikz|pgf|plot|bib|gloss|font|inkscape/i;

/** Warns if an unknown command has a LaTeX file among its arguments, or is named like an include. */
export function noticeFile(tex: Expander, token: TexToken): void {
  const next = tex.input.peek()?.text;
  if ((next !== "{" && next !== "[" && next !== "*") || harmless.test(token.text)) return;
  tex.charge(Math.min(tex.input.waiting, 200) >> 2);
  const written = /^\*?(\s*(\{[^{}]*\}|\[[^[\]]*\])){1,4}/.exec(tex.input.ahead(200))?.[0] ?? "";
  const named = /[{[]\s*([^\s{}[\]\\]+\.(tex|ltx))\s*[}\]]/.exec(written);
  const loads = /^\\(.*(input|include|import|subfile)|load)/i.test(token.text) && !/important/i.test(token.text);
  const name = (named ?? (loads ? /\{([^\s{}=]+)\}$/.exec(written) : undefined))?.[1];
  if (name) tex.warn({ code: "unfollowed-file", command: token.text, name }, token);
}
