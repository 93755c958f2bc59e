// A derivation as it is written: a document for the checker, and the lines that a reader is shown.

/** One display of a derivation. */
export interface DerivedLine {
  readonly section: string;
  readonly title: string;
  /** The equation. The document may go on to equate it with its value in the collision model. */
  readonly latex: string;
  /** Where it stands in the document, as `line` in the checker's results. */
  readonly line: number;
}

/** A remark on a section, such as why a hierarchy does not close. Its text is Markdown. */
export interface DerivedNote {
  readonly section: string;
  readonly text: string;
  readonly line: number;
}

/** Text from a model, with nothing left that Markdown or LaTeX would act on. */
export function inert(text: string): string {
  return text
    .replace(/[^\p{L}\p{N}_ .,=+-]/gu, " ")
    .trim()
    .slice(0, 60);
}

export class Sheet {
  readonly lines: DerivedLine[] = [];
  readonly notes: DerivedNote[] = [];
  private readonly rows: string[] = [];
  private heading = "";
  private results = 0;

  get markdown(): string {
    return this.rows.join("\n");
  }

  /** Gives the number of the first row. */
  private paragraph(...rows: string[]): number {
    return this.rows.push(...rows, "") - rows.length;
  }

  section(title: string): void {
    this.paragraph(`## ${(this.heading = title)}`);
  }

  /** Prose for the document alone. */
  explain(text: string): void {
    this.paragraph(text);
  }

  note(text: string): void {
    this.notes.push({ section: this.heading, text, line: this.paragraph(text) });
  }

  declare(...directives: string[]): void {
    if (directives.length > 0) this.paragraph("```qderive", ...directives, "```");
  }

  /** Definitions that only the proofs need. */
  scaffold(...definitions: string[]): void {
    for (const definition of definitions) this.paragraph(`$$ ${definition} $$`);
  }

  private shown(title: string, latex: string, rest: string): void {
    this.paragraph(`**${title}.**`);
    this.lines.push({ section: this.heading, title, latex, line: this.paragraph(`$$ ${latex}${rest} $$`) });
  }

  define(title: string, latex: string): void {
    this.shown(title, latex, "");
  }

  /** `proof` goes on from `latex` in the document. */
  claim(title: string, latex: string, proof = ""): void {
    this.shown(title, latex, `${proof} \\tag{${++this.results}}`);
  }
}
