/** A named text, and the line and column of any offset in it. */
export class Source {
  private lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  /** Lines and columns count from 1. */
  locate(offset: number): Place {
    const starts = (this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), (match) => match.index + 1)]);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    const excerpt = this.text.slice(starts[low], starts[low + 1]).replace(/\r?\n$/, "");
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

/** Bounds on what is read; docs/verdicts.md lists them. */
export const readLimits = { nesting: 100, tokens: 20_000 } as const;
