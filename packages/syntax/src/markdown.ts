import { ReadError, Source, type Span } from "./source.js";
import { labelsOf } from "./tidy.js";
import { tokenize, type Token } from "./tokens.js";

export interface Display {
  readonly kind: "display";
  /** From the opening delimiter to the closing one. */
  readonly span: Span;
  readonly tokens: readonly Token[];
  readonly labels: readonly string[];
  /** Set when the display could not be told from what surrounds it. */
  readonly error?: ReadError;
}

/** A piece of a document. Formulas stay tokens, since reading one depends on the declarations before it. */
export type Block =
  | { readonly kind: "heading"; readonly level: number; readonly text: string; readonly span: Span }
  | { readonly kind: "prose"; readonly text: string; readonly span: Span }
  | { readonly kind: "directive"; readonly span: Span }
  | Display;

const landmark = new RegExp(
  [
    /^[ \t>]*(?<fence>`{3,}|~{3,})[ \t]*(?<language>[^\s`]*)[^\n`]*$/,
    /^(?<hashes>#{1,6})[ \t]+(?<heading>.*)$/,
    /(?<comment><!--)/,
    /``[^\n]*?``|`[^`\n]*`|\\\$/,
    /(?<open>\$\$|^[ \t]*\\\[|^[ \t]*\\begin\{(?<environment>(?:equation|align|gather|multline|eqnarray)\*?)\})/,
  ]
    .map((part) => part.source)
    .join("|"),
  "gm",
);

export function displayOf(span: Span, tokens: readonly Token[]): Display {
  return { kind: "display", span, tokens, labels: labelsOf(tokens) };
}

/** Splits a Markdown document into headings, prose, directives and displays. */
export function parseMarkdown(text: string, file: string): Block[] {
  const source = new Source(file, text);
  const span = (start: number, end: number): Span => ({ source, start, end });
  const blocks: Block[] = [];
  let proseStart = 0;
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
    const { fence, language, hashes, heading, comment, open, environment } = match.groups!;
    const [start, after] = [match.index, match.index + match[0].length];
    if (fence) {
      const [end, resume] = find(new RegExp(`^[ \\t>]*${fence}+[ \\t]*\\r?$`, "gm"), after);
      endProse(start, resume);
      if (language === "math") blocks.push(displayOf(span(start, resume), tokenize(span(after, end))));
      if (language!.toLowerCase() !== "qderive") continue;
      for (const line of text.slice(after, end).matchAll(/^([ \t>]*)([^\s%#>][^\r\n]*)/gm)) {
        const first = after + line.index + line[1]!.length;
        blocks.push({ kind: "directive", span: span(first, first + line[2]!.length) });
      }
    } else if (hashes) {
      endProse(start, after);
      blocks.push({ kind: "heading", level: hashes.length, text: heading!.trim(), span: span(start, after) });
    } else if (comment) endProse(start, find(/-->/g, after)[1]);
    else if (open) {
      const closer = environment ? `\\end{${environment}}` : open === "$$" ? "$$" : "\\]";
      // TeX ends a display at a blank line too, so one lost delimiter does not swallow the rest of the file.
      const quoted = closer.replace(/[\\${}*\]]/g, "\\$&");
      const [end, resume] = find(
        new RegExp(`${quoted}|(?<=\\S)[ \\t\\r]*\\n[ \\t\\r]*\\n(?!\\s*${quoted}[ \\t\\r]*$)`, "gm"),
        find(/\S/g, after)[0],
      );
      const closed = text.startsWith(closer, end);
      endProse(start, resume);
      const display = displayOf(
        span(start, resume),
        tokenize(environment && closed ? span(start, resume) : span(after, end)),
      );
      blocks.push(
        closed
          ? display
          : { ...display, error: new ReadError(`this display is never closed by ${closer}`, display.span) },
      );
    }
  }
  endProse(text.length, text.length);
  return blocks;
}
