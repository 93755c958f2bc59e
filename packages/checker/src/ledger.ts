// Every statement of a document so far: displayed, in running text, or given by a directive.
import type { Verdict } from "@qderive/judge";
import { linkToLatex, type Link, type Scope } from "@qderive/meaning";
import type { Display } from "@qderive/syntax/internal";
import type { Outcome } from "./findings.js";

export interface Statement {
  /** Its place in the ledger. */
  readonly number: number;
  readonly link: Link;
  /** Missing for a directive. */
  readonly display?: Display;
  /** The words since the display before, with $ for each formula among them. */
  readonly prose: string;
  /** What its names meant. */
  readonly scope: Scope;
  readonly verdict: Verdict;
  /** The earlier statements that its verdict used. */
  readonly restsOn: readonly Statement[];
}

export class Ledger {
  private readonly all: Statement[] = [];
  /** The latest statement with each text, which is how a verdict names what it used. */
  private readonly byText = new Map<string, Statement>();

  get statements(): readonly Statement[] {
    return this.all;
  }

  enter(entry: Omit<Statement, "number" | "restsOn" | "verdict">, { verdict, assumptions = [] }: Outcome): void {
    const restsOn = assumptions.flatMap((own) => (own.code === "formula" ? (this.byText.get(own.latex) ?? []) : []));
    const statement = { ...entry, number: this.all.length, verdict, restsOn };
    this.all.push(statement);
    if (verdict === "given" || verdict === "definition") this.byText.set(linkToLatex(entry.link), statement);
  }
}
