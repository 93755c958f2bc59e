import { DocumentError, ReadError, readLimits, type Source, type Span } from "../source.js";
import { RunawayError } from "../tex/expander.js";
import type { MacroTable } from "../tex/macros.js";
import { tokenize, type Token } from "../tokens.js";
import { caught, closeWords, displayOf, expanderAt, expandWith, type Block, type Display } from "./blocks.js";

const landmark = new RegExp(
  [
    /^[ \t>]*(?<fence>`{3,}|~{3,})[ \t]*(?<language>[^\s`]*)[^\n`]*$/,
    /^(?<hashes>#{1,6})[ \t]+(?<heading>.*)$/,
    /(?<comment><!--)/,
    /``[^\n]*?``|`[^`\n]*`|\\\$/,
    /(?<open>\$\$|^[ \t]*\\\[|^[ \t]*\\begin\{(?<environment>(?:equation|align|gather|multline|eqnarray)\*?)\})/,
    // As in Pandoc, so that prices are not formulas: no blank inside either dollar, and no digit after the second.
    /\$(?<dollars>[^\s$](?:(?:[^$\n]|\n(?![ \t\r]*\n)){0,2000}?[^\s$\\])?)\$(?!\d)|\\\((?<round>[^\n]{1,2000}?)\\\)/,
  ]
    .map((part) => part.source)
    .join("|"),
  "gm",
);

const mostRunaways = readLimits.allExpansions / readLimits.expansion;

/** Splits a Markdown document into headings, prose, directives and formulas. Macros that these define go to `macros`. */
export function parseMarkdown(source: Source, macros: MacroTable): Block[] {
  const { text } = source;
  const span = (start: number, end: number): Span => ({ source, start, end });
  const blocks: Block[] = [];
  let [proseStart, wordsStart, runaways] = [0, 0, 0];
  const takeWords = (end: number, resume: number): string => {
    const words = closeWords(blocks, text.slice(wordsStart, end));
    wordsStart = resume;
    return words;
  };
  const formula = (whole: Span, body: Span, parts: Pick<Display, "inline" | "error"> = {}): void => {
    const [expand, { version }] = [expanderAt(macros), macros];
    let tokens: Token[] = [];
    const error = caught(whole, () => (tokens = expandWith(macros, body)));
    if (error instanceof RunawayError && ++runaways > mostRunaways) throw new DocumentError(error.message, error.span);
    if (tokens.length === 0 && macros.version > version) return;
    const before = takeWords(whole.start, whole.end);
    blocks.push(
      displayOf({ span: whole, body, before, tokens: error ? tokenize(body) : tokens, expand, error, ...parts }),
    );
  };
  const endProse = (at: number, resume: number): void => {
    const prose = text.slice(proseStart, at).trim();
    if (prose) blocks.push({ kind: "prose", text: prose, span: span(proseStart, at) });
    landmark.lastIndex = proseStart = resume;
  };
  const find = (pattern: RegExp, from: number): [number, number] => {
    pattern.lastIndex = from;
    const match = pattern.exec(text);
    return match ? [match.index, match.index + match[0].length] : [text.length, text.length];
  };

  landmark.lastIndex = 0;
  for (let match = landmark.exec(text); match; match = landmark.exec(text)) {
    const { fence, language, hashes, heading, comment, open, environment, dollars, round } = match.groups!;
    const [start, after] = [match.index, match.index + match[0].length];
    if (fence) {
      const [end, resume] = find(new RegExp(`^[ \\t>]*${fence}+[ \\t]*\\r?$`, "gm"), after);
      endProse(start, resume);
      if (language === "math") formula(span(start, resume), span(after, end));
      else takeWords(start, resume);
      if (language!.toLowerCase() !== "qderive") continue;
      for (const line of text.slice(after, end).matchAll(/^([ \t>]*)([^\s%#>][^\r\n]*)/gm)) {
        const first = after + line.index + line[1]!.length;
        blocks.push({ kind: "directive", span: span(first, first + line[2]!.length), expand: expanderAt(macros) });
      }
    } else if (hashes) {
      endProse(start, after);
      takeWords(start, after);
      blocks.push({ kind: "heading", level: hashes.length, text: heading!.trim(), span: span(start, after) });
    } else if (comment) endProse(start, find(/-->/g, after)[1]);
    else if (dollars ?? round) {
      const edge = dollars ? 1 : 2;
      formula(span(start, after), span(start + edge, after - edge), { inline: true });
    } else if (open) {
      const closer = environment ? `\\end{${environment}}` : open === "$$" ? "$$" : "\\]";
      // TeX ends a display at a blank line too, so one lost delimiter does not swallow the rest of the file.
      const quoted = closer.replace(/[\\${}*\]]/g, "\\$&");
      const [end, resume] = find(
        new RegExp(`${quoted}|(?<=\\S)[ \\t\\r]*\\n[ \\t\\r]*\\n(?!\\s*${quoted}[ \\t\\r]*$)`, "gm"),
        find(/\S/g, after)[0],
      );
      const closed = text.startsWith(closer, end);
      endProse(start, resume);
      const whole = span(start, resume);
      const error = new ReadError(`this display is never closed by ${closer}`, whole);
      formula(whole, environment && closed ? whole : span(after, end), closed ? {} : { error });
    }
  }
  endProse(text.length, text.length);
  takeWords(text.length, text.length);
  return blocks;
}
