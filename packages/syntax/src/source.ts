/** A named text, and the line and column of any offset in it. */
export class Source {
  private lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
    /** For text that is stored escaped inside a file: that file, and the offset in it of each character. */
    private readonly origin?: { readonly source: Source; readonly offsetOf: (offset: number) => number },
  ) {}

  /** Lines and columns count from 1. */
  locate(offset: number): Place {
    if (this.origin) return this.origin.source.locate(this.origin.offsetOf(offset));
    const starts = (this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), (match) => match.index + 1)]);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    const next = starts[low + 1];
    const excerpt = this.text.slice(starts[low], next && next - (this.text[next - 2] === "\r" ? 2 : 1));
    return { file: this.file, line: low + 1, column: offset - starts[low]! + 1, excerpt };
  }
}

/** A point in a file, with the text of its line. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly excerpt: string;
}

/** The text from `start` up to, but without, `end`. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

export function placeOf(span: Span): Place {
  return span.source.locate(span.start);
}

export function joinSpans(first: Span, last: Span): Span {
  const ordered = first.source === last.source && last.end >= first.start;
  return { source: first.source, start: first.start, end: ordered ? last.end : first.end };
}

export function wholeOf(text: string, file = "formula"): Span {
  return { source: new Source(file, text), start: 0, end: text.length };
}

/** A formula or directive stopped making sense at `span`. */
export class ReadError extends Error {
  override readonly name = "ReadError";

  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

class NestingError extends ReadError {}

/** Whether a formula nests too deeply, so that no other way to read it is worth trying. */
export function isTooDeep(error: ReadError): boolean {
  return error instanceof NestingError;
}

/** What `read` gives, or the error that stopped it. */
export function attempt<Result>(read: () => Result): Result | ReadError {
  try {
    return read();
  } catch (error) {
    if (error instanceof ReadError) return error;
    throw error;
  }
}

/** Bounds on what is read; docs/verdicts.md lists them. */
export const readLimits = {
  nesting: 100,
  /** Blocks of MyST, one inside the other. */
  containers: 10,
  tokens: 20_000,
  /** Tokens that one macro call may make, and that all of them may. */
  expansion: 100_000,
  allExpansions: 4_000_000,
  /** Tokens in one argument of a macro, which may be a whole chapter. */
  argument: 500_000,
  /** Formulas in a LaTeX document, with those in running text. */
  formulas: 200_000,
  /** Characters in one file, and in a document with all that it includes. */
  file: 5_000_000,
  document: 20_000_000,
  /** Most of a notebook is pictures. */
  notebook: 50_000_000,
  includes: 2000,
} as const;

/** A document cannot be read at all. The message names the place and the cause. */
export class DocumentError extends Error {
  override readonly name = "DocumentError";

  constructor(message: string, span?: Span) {
    const place = span && placeOf(span);
    super(place ? `${place.file}:${place.line}:${place.column}: ${message}` : message);
  }
}

export function tooDeep(at: Span): ReadError {
  return new NestingError(`the formula nests deeper than the limit of ${readLimits.nesting}`, at);
}
