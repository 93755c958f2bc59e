// One relation of a document: a definition, a premise or a claim.
import {
  findRepairs,
  introducesDefinition,
  isOtherNormalisation,
  ownDefinitions,
  statedBy,
  statesLadders,
  withLaddersSwapped,
} from "@qderive/advice";
import { formulaAssumption, isUpheld, rule, type Verdict } from "@qderive/judge";
import {
  componentOf,
  definitionsIn,
  ifMeaningful,
  isShort,
  linkToLatex,
  lookUp,
  problem,
  readLink,
  signChoices,
  solvedForFrequency,
  withAliases,
  withScratchTerms,
  withValues,
  type Link,
  type Reading,
  type Target,
} from "@qderive/meaning";
import {
  isPlain,
  isTree,
  isUndecorated,
  isUnscripted,
  nameToLatex,
  parseChains,
  type Block,
  type Chain,
  type Display,
  type Span,
} from "@qderive/syntax/internal";
import { settled } from "./accepted.js";
import { Arguer, type OpenStep } from "./arguer.js";
import { assess, directivesOf, inferredIn, type Assessment, type Judge } from "./assess.js";
import type { Context } from "./context.js";
import type { Preface } from "./directives.js";
import { failure } from "./failure.js";
import type { Outcome, Reservation, StepFinding } from "./findings.js";
import { Hearing } from "./hearing.js";
import { Ledger } from "./ledger.js";
import type { Role } from "./roles.js";

export interface WalkOptions {
  readonly judge: Judge;
  readonly seed: number;
  /** Whether = may be a definition anywhere, as in a paper, and not only a slip for :=. */
  readonly manuscript: boolean;
  readonly infer: boolean;
  /** Whether formulas in running text are reported. */
  readonly inline: boolean;
  readonly repairs: boolean;
}

/** Where a step stands: which relation of which statement of a display. */
export interface Position {
  readonly display: Display;
  readonly chain: Chain;
  readonly statement: number;
  readonly at: number;
  readonly preface: Preface;
  readonly prose: string;
  /** How it stands to the other statements of its display. */
  readonly role: Role;
}

function reservationAt({ display, role }: Position): Reservation | undefined {
  if (display.inline) return { code: "in-running-text" };
  if (role.isHypothesis) return { code: "hypothesis" };
  if (role.hasUnreadRemark) return { code: "has-remark" };
  return role.isPartedByGuess ? { code: "parting-unclear" } : undefined;
}

/** Whether `X = …` may only name one case: a value of the time, a case of a display, or a remark in passing. */
function isTentative({ left }: Link, { display, role }: Position): boolean {
  if (isPlain(left, "t") || role.conditions.length > 0 || role.hasUnreadRemark) return true;
  return (
    Boolean(display.inline) &&
    !introducesDefinition(display.before, left.kind === "symbol" && isUnscripted(left) && isUndecorated(left))
  );
}

export class Steps {
  readonly ledger = new Ledger();
  /** The guesses that `accept` has named. */
  readonly accepted = new Set<string>();
  private readonly hasLadderConvention: boolean;
  private ownDefinitions: readonly Link[] = [];
  /** The steps that have been put to the arguer. */
  private readonly asked = new Set<Link>();
  private readonly hearing: Hearing;
  private readonly arguer: Arguer | undefined;

  constructor(
    private readonly context: Context,
    private readonly options: WalkOptions,
    blocks: readonly Block[],
  ) {
    this.hearing = new Hearing(blocks, options.seed);
    this.hasLadderConvention = statesLadders(blocks);
    this.arguer = context.kinds && new Arguer(blocks, context, context.kinds.inferrer, options);
  }

  /** A formula in running text may state a convention. */
  hear(formula: Display): void {
    const { context } = this;
    const read = (link: Link): Reading => context.inferring(link.left.span, () => readLink(link, context.scope));
    this.hearing.hear(formula, context.hasDeclarations, read);
  }

  /** A premise or a definition that a directive gives. */
  state(link: Link): void {
    const { scope } = this.context;
    if (link.relation === ":=") this.define(link);
    else this.context.assume(link, () => this.assess(link).outcome.verdict === "proved");
    this.ledger.enter({ link, prose: "", scope }, { verdict: link.relation === ":=" ? "definition" : "given" });
  }

  take(link: Link, position: Position): StepFinding {
    const { scope } = this.context;
    let outcome: Omit<StepFinding, "link">;
    try {
      const { preface, role, chain } = position;
      const premises = [...preface.premises, ...role.conditions];
      outcome = role.isCondition
        ? this.condition(link)
        : this.context.supposing(premises, chain.sides.filter(isTree), () => this.outcomeOf(link, position));
    } catch (error) {
      outcome = failure(error, link.left.span);
    }
    // A step that has no meaning alone may have one in its argument, and a definition may be a result.
    if ((outcome.verdict === "undecided" && !this.asked.has(link)) || outcome.defines)
      outcome = this.argued(link, position, outcome);
    const [repair] = outcome.slip ? (outcome.repairs ?? []) : [];
    const step = this.openStep(link, position);
    if (step && repair) this.arguer!.noteRepair(step, repair);
    if (
      step &&
      outcome.verdict === "undecided" &&
      !outcome.slip &&
      !outcome.needs &&
      outcome.reason?.code !== "caveat" &&
      this.arguer!.isPremise(step)
    )
      outcome = { verdict: "given", reason: { code: "laid-down" } };
    outcome = settled(outcome, this.accepted, position.preface.hint.moves.length > 0);
    this.ledger.enter({ link, display: position.display, prose: position.prose, scope }, outcome);
    return { ...outcome, link };
  }

  /** Undefined where no argument is followed: in running text, and in a document of directives that asks for none. */
  private openStep(link: Link, { display, preface: { hint, given } }: Position): OpenStep | undefined {
    const isWanted = this.options.manuscript || hint.premises.length > 0 || hint.moves.length > 0;
    return this.arguer && isWanted && !display.inline && !given ? { link, display, hint } : undefined;
  }

  private argued<Own extends Omit<StepFinding, "link">>(link: Link, position: Position, outcome: Own): Own {
    const step = this.openStep(link, position);
    this.asked.add(link);
    const mayBePremise =
      outcome.verdict === "undecided" && !this.context.hasDeclarations && outcome.reason?.code !== "definition-broken";
    const found =
      step && !outcome.needs && outcome.reason?.code !== "caveat"
        ? this.arguer!.inquire({ ...step, mayBePremise })
        : undefined;
    return found ? { ...outcome, ...found, ...(found.slip && { verdict: "undecided", defines: undefined }) } : outcome;
  }

  private condition(link: Link): Outcome {
    const { outcome } = this.assess(link);
    return outcome.verdict === "proved" ? outcome : { verdict: "given", reason: { code: "condition" } };
  }

  private outcomeOf(written: Link, position: Position): Omit<StepFinding, "link"> {
    const { context } = this;
    const { preface, at, display } = position;
    const aliased = solvedForFrequency(withAliases(written, context.aliases));
    const side = aliased.relation === "=:" ? "left" : "right";
    const link = { ...aliased, [side]: withValues(aliased[side], preface.values) };
    const stated = preface.given ? "given" : "definition";
    if (link.relation === ":=" || link.relation === "=:") {
      this.define(link);
      return { verdict: stated };
    }
    if (link.relation === "\\to" && at === 0 && position.chain.relations[1] === "=")
      return { verdict: stated, reason: { code: "names-transformation" } };
    if (this.isOwnDefinition(link) && isOtherNormalisation(link)) {
      this.define(link);
      return { verdict: stated, reason: { code: "own-convention" } };
    }
    if (this.statesKind(link)) return { verdict: "given", reason: { code: "states-kind" } };
    // In `… ≡ X` the name comes last.
    const nameIsLast = at > 0 && link.relation === "\\equiv";
    const named = nameIsLast ? { left: aliased.right, relation: link.relation, right: aliased.left } : link;
    const mayDefine = nameIsLast || (at === 0 && (link.relation === "=" || link.relation === "\\equiv"));
    const target = mayDefine ? context.targetOf(named.left) : undefined;
    if (target && context.isNew(target, named.right, false)) {
      this.defineLoosely(target, named, position);
      if (link.relation !== "=" || preface.given || display.inline) return { verdict: stated };
      const dynamics = "symbol" in target;
      return {
        verdict: stated,
        defines: { dynamics, name: dynamics ? target.symbol.variable.name : nameToLatex(target.name) },
      };
    }
    if (preface.given) return this.premise(link, position);
    const outcome = this.hearing.review(
      link,
      display,
      this.claim(written, position, target !== undefined && !this.isOwnDefinition(link)),
      () => readLink(signChoices(link)[0]!, context.scope),
      (premises) => context.supposing(premises, [link.left, link.right], () => this.assess(written, position).outcome),
    );
    if (this.isOwnEvidence(link, outcome)) return { verdict: "given", reason: { code: "states-kind" } };
    if (
      position.role.isHypothesis &&
      isShort(link) &&
      outcome.verdict === "undecided" &&
      !outcome.slip &&
      !outcome.needs
    )
      return { verdict: "given", reason: { code: "condition" } };
    // The author's own 𝒟 holds from here on, even if it looks like a slip.
    if (target && this.isOwnDefinition(link) && !isUpheld(outcome.verdict) && !outcome.needs)
      ifMeaningful(() => this.defineLoosely(target, link, position));
    // Whether it is a new definition or a result that could not be checked, the author goes on with it.
    if (
      (outcome.verdict === "undecided" || outcome.reason?.code === "first-statement") &&
      (!outcome.needs || outcome.follows) &&
      target &&
      context.isNew(target, named.right, true) &&
      !display.inline
    )
      ifMeaningful(() => this.defineLoosely(target, named, position));
    return outcome;
  }

  /** A convention holds from the start, since it is often stated after its first use. */
  adoptConventions(blocks: readonly Block[]): void {
    this.ownDefinitions = ownDefinitions(blocks);
    for (const link of this.ownDefinitions.filter(isOtherNormalisation)) this.define(link);
  }

  /** Whether a link is the document's formula for a built-in map. */
  isOwnDefinition({ left: { span } }: Pick<Link, "left">): boolean {
    return this.ownDefinitions.some(({ left }) => left.span.source === span.source && left.span.start === span.start);
  }

  private define(link: Link): void {
    const name = link.relation === "=:" ? link.right : link.left;
    const target = this.context.targetOf(name);
    if (!target) throw problem("not-definable").at(name.span);
    try {
      for (const own of definitionsIn(link))
        this.context.define(own === link ? target : this.context.targetOf(own.left)!, own);
    } catch (error) {
      this.context.forget(target, name.span, false);
      throw error;
    }
  }

  /** `X = …` with a new X. */
  private defineLoosely(target: Target, link: Link, position: Position): void {
    const { display, preface } = position;
    const manner = { inline: Boolean(display.inline), tentative: isTentative(link, position) };
    const loosely = this.options.manuscript && !preface.given ? manner : undefined;
    try {
      for (const own of definitionsIn(link))
        this.context.define(own === link ? target : this.context.targetOf(own.left)!, own, loosely);
    } catch (error) {
      if (loosely && !display.inline) this.context.forget(target, link.left.span, true);
      throw error;
    }
  }

  private premise(link: Link, { display, preface }: Position): Outcome {
    try {
      const premise = { ...link, left: withValues(link.left, preface.values) };
      this.context.assume(premise, () => this.assess(link).outcome.verdict === "proved");
      return { verdict: "given" };
    } catch (error) {
      this.context.lose(display.span, display.tokens);
      throw error;
    }
  }

  /** Whether the step is what the kind of an undeclared symbol is taken from. Checking it would be circular. */
  private statesKind({ left, relation, right }: Link): boolean {
    const { infer, manuscript } = this.options;
    const stated = infer && manuscript && relation === "=" ? statedBy(left, right) : undefined;
    const scope = this.context.scope.viewed({ hideInferred: true });
    return stated !== undefined && stated.kind !== "commuting" && stated.names.every((name) => !lookUp(name, scope));
  }

  /** Whether a step was proved from the kinds that were inferred from this very step. */
  private isOwnEvidence({ left, relation, right }: Link, { verdict, assumptions = [] }: Outcome): boolean {
    const stated = this.options.manuscript && relation === "=" && verdict === "proved" && statedBy(left, right);
    if (!stated || assumptions.some(({ code }) => code === "formula")) return false;
    const scope = this.context.scope.viewed({ hideInferred: true, hideImplicit: true });
    return stated.names.some(
      (name) => !lookUp(name, scope) && !ifMeaningful(() => componentOf(name, this.context.scope)),
    );
  }

  private assess(link: Link, position?: Position): Assessment {
    const { context } = this;
    const { aliases } = context;
    const values = position?.preface.values ?? [];
    const prepared = (variant: Link): Link => {
      const { left, relation, right } = position ? withAliases(variant, aliases) : variant;
      return { left: withValues(left, values), relation, right: withValues(right, values) };
    };
    const variants = signChoices(link);
    const assessment = assess(variants, {
      judge: this.options.judge,
      read: context.reader(variants, prepared, values, false),
      readAfresh: context.reader(variants, prepared, values, true),
      survey: () => context.kinds!.inferrer.survey,
      display: position?.display,
      declared: context.hasDeclarations,
      reservation: position && reservationAt(position),
    });
    const { outcome } = assessment;
    if (!outcome.assumptions || outcome.verdict === "undecided") return assessment;
    const used = aliases.filter((alias) =>
      [link.left, link.right].some((side) => withAliases({ ...link, left: side }, [alias]).left !== side),
    );
    const stated = [...values, ...used.map(({ written, meant }) => ({ left: written, relation: "=", right: meant }))];
    const assumptions = [...outcome.assumptions, ...stated.map((own) => formulaAssumption(linkToLatex(own)))];
    return { ...assessment, outcome: { ...outcome, assumptions } };
  }

  /** A step that gives a name another value is likelier a special case than a slip. */
  private claim(link: Link, position: Position, givesValue: boolean): Outcome {
    const { outcome: alone, failed: read } = this.assess(link, position);
    const outcome = alone.verdict === "undecided" ? this.argued(link, position, alone) : alone;
    if (outcome.follows || outcome.slip || outcome.verdict === "definition") return outcome;
    const slip = outcome.verdict !== "refuted";
    if (!read || !this.options.repairs || (givesValue && slip)) return outcome;
    const { display, statement, at } = position;
    const reread = (body: Span): Link | undefined => {
      const { sides, relations } = parseChains(display.expand(body), body, this.context.options)[statement] ?? {};
      const [left, right] = sides?.slice(at, at + 2) ?? [];
      return isTree(left) && isTree(right) ? { left, relation: relations![at]!, right } : undefined;
    };
    const verdictOn = ({ readings, relation }: Reading): Verdict =>
      rule(readings, relation, { seed: this.options.seed }).verdict;
    const proves = (reading: Reading): boolean => verdictOn(reading) === "proved";
    const swapped = slip && !this.hasLadderConvention ? withLaddersSwapped(link) : undefined;
    if (swapped && ifMeaningful(() => proves(read(swapped)))) return outcome;
    const repairs = withScratchTerms(() =>
      findRepairs({ link, read, reread, body: display.body, residual: outcome.residual, slip, proves }),
    );
    if (!slip || repairs.length === 0) return { ...outcome, repairs };
    // So far only the algebra has failed to prove a step that is not refuted.
    const reading = read(link);
    const { verdict, counterexample, residual } = rule(reading.readings, reading.relation, { seed: this.options.seed });
    const against = { needs: directivesOf(inferredIn(reading)), refutation: { counterexample, residual } };
    return verdict === "refuted"
      ? { ...outcome, repairs, slip, against: reservationAt(position) ? undefined : against }
      : { ...outcome, repairs: [] };
  }
}
