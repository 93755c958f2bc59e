// What the argument of a document adds to a step that could not be decided alone. It never proves or refutes one.
import {
  Argument,
  laysDown,
  Orders,
  partsOfArgument,
  sentencesOf,
  Worksheet,
  type Hint,
  type Inferrer,
  type Said,
  type SourceEdit,
} from "@qderive/advice";
import { ifMeaningful, lookUp, withinWork, type Link, type Variable, type VariableKind } from "@qderive/meaning";
import { parseFormula, type Block, type Display, type Name } from "@qderive/syntax/internal";
import type { Context } from "./context.js";
import type { Outcome } from "./findings.js";
import { Inquiry } from "./inquiry.js";

/** The step as the walk has it. */
export interface OpenStep {
  readonly link: Link;
  readonly display: Display;
  /** What the directives before its display say it follows from, and by which move. */
  readonly hint: Hint;
  /** Set where it is open, in a document that declares nothing. */
  readonly mayBePremise?: boolean;
}

/** The most work for each question about a step. */
const INQUIRY_WORK = 1_500_000;

export class Arguer {
  private readonly parts: readonly (readonly Said[])[];
  private readonly places = new Map<Display, { part: readonly Said[]; said: Said }[]>();
  private readonly orders: Orders;
  /** That of the present part. */
  private current: { readonly part: readonly Said[]; readonly argument: Argument } | undefined;

  constructor(
    blocks: readonly Block[],
    private readonly context: Context,
    private readonly inferrer: Inferrer,
    private readonly options: { readonly seed: number; readonly repairs: boolean },
  ) {
    this.parts = partsOfArgument(blocks);
    this.orders = new Orders(this.parts.flat().map(({ link }) => link));
    for (const part of this.parts)
      for (const said of part)
        this.places.set(said.formula, [...(this.places.get(said.formula) ?? []), { part, said }]);
  }

  private declaredKind(name: Name): VariableKind | undefined {
    const entry = lookUp(name, this.context.scope.viewed({ hideInferred: true, hideImplicit: true }));
    return entry?.kind === "symbol" && !entry.term ? entry.variable.kind : undefined;
  }

  private argumentOf(part: readonly Said[]): Argument {
    if (this.current?.part === part) return this.current.argument;
    const { inferrer } = this;
    const { section } = inferrer;
    const sheet = new Worksheet(part, inferrer, (name) => this.declaredKind(name));
    const argument = new Argument(part, sheet, (said) => (inferrer.section = said.section));
    inferrer.section = section;
    this.current = { part, argument };
    return argument;
  }

  private placeOf({ link, display }: OpenStep): { part: readonly Said[]; said: Said } | undefined {
    return this.places
      .get(display)
      ?.find(
        ({ said }) =>
          said.link.right.span.start === link.right.span.start && said.link.left.span.start === link.left.span.start,
      );
  }

  /** Whether the prose presents the step as something that is laid down, and not derived. */
  isPremise({ display }: OpenStep): boolean {
    return laysDown(sentencesOf(display.before.trimEnd()).at(-1)!);
  }

  /** The fields that say what the step follows from, or that it is a likely slip. */
  inquire(step: OpenStep): Partial<Outcome> | undefined {
    const place = this.placeOf(step);
    if (!place) return undefined;
    const fault = this.orders.faultOf(place.said.link);
    if (fault) return { slip: true, reason: { code: "form", fault } };
    const argument = this.argumentOf(place.part);
    const goal = argument.goalOf(place.said, step.hint);
    const isDeclared = ({ written, kind }: Variable): boolean => this.declaredKind(written!) === kind;
    const inquiry = goal && ifMeaningful(() => new Inquiry(goal, argument.sheet, isDeclared, this.options.seed));
    const tried = (search: () => Partial<Outcome> | undefined): Partial<Outcome> | undefined =>
      withinWork(INQUIRY_WORK, () => ifMeaningful(search));
    if (!inquiry) return undefined;
    const { repairs } = this.options;
    return (
      tried(() => inquiry.follows()) ??
      (repairs ? (tried(() => inquiry.slip()) ?? tried(() => inquiry.faultOfForm())) : undefined) ??
      (step.mayBePremise ? inquiry.definition() : undefined)
    );
  }

  /** Later steps may follow from the mended form of a slip. */
  noteRepair(step: OpenStep, { right }: SourceEdit): void {
    const place = this.placeOf(step);
    const mended = place && ifMeaningful(() => parseFormula(right));
    if (mended) this.argumentOf(place.part).addMended(place.said, mended);
  }
}
