// Walks through a document, and turns each formula into steps.
import { Inferrer, opensCondition, startsSection, withBracketsBalanced } from "@qderive/advice";
import { isUpheld, worstVerdict, type Comparison } from "@qderive/judge";
import { ifMeaningful, lookUp, scopeFor } from "@qderive/meaning";
import {
  hasLetter,
  isTree,
  nameToLatex,
  parseChains,
  parseDirective,
  symbolsIn,
  tokenize,
  type Block,
  type Chain,
  type Display,
  type Name,
  type Span,
} from "@qderive/syntax/internal";
import { Context } from "./context.js";
import { obey, Preface } from "./directives.js";
import { failure } from "./failure.js";
import type { EquationFinding, Findings, Outcome, StepFinding } from "./findings.js";
import { InferredKinds } from "./kinds.js";
import { rolesOf, STANDING_ALONE, type Role } from "./roles.js";
import { compareWithSolver } from "./solver.js";
import { Steps, type WalkOptions } from "./steps.js";

const LONGEST_PASSAGE = 2000;

export class Walk {
  private readonly equations: EquationFinding[] = [];
  private readonly warnings: (Block & { kind: "warning" })[] = [];
  private readonly context: Context;
  private readonly steps: Steps;
  private preface = new Preface();
  private section: string | undefined;
  /** The Markdown since the last display, as written. */
  private prose: string[] = [];
  /** The words since the last display, with $ for each formula among them. */
  private passage = "";

  constructor(
    private readonly blocks: readonly Block[],
    private readonly options: WalkOptions,
  ) {
    const { infer, manuscript } = options;
    this.context = new Context(infer ? new InferredKinds(new Inferrer(blocks, !manuscript)) : undefined);
    this.steps = new Steps(this.context, options, blocks);
  }

  run(): Findings {
    if (this.options.manuscript) this.steps.adoptConventions(this.blocks);
    for (const block of this.blocks) this.block(block);
    const { given, expected, skip } = this.preface;
    for (const span of [given, expected, skip].filter((own) => own !== undefined))
      this.record("directive", span, [{ link: {}, verdict: "unread", reason: { code: "no-display" }, span }], {
        expectsRefutation: span === expected,
      });
    const { equations, warnings, context, steps } = this;
    return { equations, warnings, kinds: context.kinds?.findings ?? [], ledger: steps.ledger };
  }

  private block(block: Block): void {
    switch (block.kind) {
      case "heading":
        return this.heading(block);
      case "directive":
        return this.directive(block);
      case "display":
        return this.formula(block);
      case "prose":
        return void this.prose.push(block.text);
      case "warning":
        return void this.warnings.push(block);
    }
  }

  private record(
    kind: EquationFinding["kind"],
    span: Span,
    steps: readonly StepFinding[],
    details: Partial<EquationFinding> = {},
  ): void {
    const verdict = worstVerdict(steps.map((step) => step.verdict));
    this.equations.push({
      kind,
      span,
      labels: [],
      steps,
      verdict,
      expectsRefutation: false,
      section: this.section,
      ...details,
    });
  }

  private heading(block: Block & { kind: "heading" }): void {
    [this.section, this.prose, this.passage] = [block.text, [], ""];
    if (!startsSection(block)) return;
    if (this.context.kinds) this.context.kinds.inferrer.section++;
    if (this.options.manuscript) this.context.startSection();
  }

  private formula(display: Display): void {
    this.passage = this.passage.slice(-LONGEST_PASSAGE) + display.before;
    if (display.inline) this.inline(display);
    else this.display(display);
    this.passage = display.inline ? `${this.passage} $ ` : "";
  }

  private directive({ span, expand }: Block & { kind: "directive" }): void {
    const { context, steps, preface } = this;
    try {
      obey(parseDirective(span, { ...context.options, expand }), { context, steps, preface });
    } catch (error) {
      this.record("directive", span, [{ link: {}, ...failure(error, span) }]);
      const text = span.source.text.slice(span.start, span.end);
      const formula = { ...span, start: span.start + /^\s*([a-z]{3,})?/.exec(text)![0].length };
      // A definition that fails takes only its own name with it.
      if (/^\s*define\b/.test(text)) context.forgetRedefined({ span, tokens: tokenize(formula) }, true);
      else if (/[=<>≤≥]|\\[lgn]eq?\b/.test(text)) context.lose(span, tokenize(formula));
    }
  }

  private chain(display: Display, chain: Chain, statement: number, preface: Preface, role: Role): StepFinding[] {
    const { sides, relations } = chain;
    if (!sides.every(isTree)) {
      this.context.forgetRedefined(display, this.options.manuscript && !display.inline);
      if (preface.given) this.context.lose(display.span, display.tokens);
    }
    const [only] = sides;
    if (relations.length === 0)
      return isTree(only)
        ? [{ link: { left: only }, verdict: "undecided", reason: { code: "no-claim" } }]
        : [{ link: {}, ...failure(only, display.span) }];
    const prose = this.passage;
    return relations.flatMap((relation, at) => {
      const [left, right] = sides.slice(at, at + 2).map((side) => (isTree(side) ? side : undefined));
      if (left && right)
        return [this.steps.take({ left, relation, right }, { display, chain, statement, at, preface, prose, role })];
      // A side that cannot be read is reported once.
      if (right && at > 0) return [];
      return [{ link: { left, relation, right }, ...failure(sides[right ? at : at + 1], display.span) }];
    });
  }

  /** In "y = f(x), with f(x) = …" the name is defined after its use, and must be read first. */
  private readingOrder(chains: readonly Chain[]): number[] {
    const used = new Set<string>();
    const early = chains.map(({ sides, relations: [relation] }) => {
      const trees = sides.filter(isTree);
      const [left, right] = trees.length === sides.length && (relation === "=" || relation === ":=") ? trees : [];
      const target = left && used.size > 0 ? this.context.targetOf(left) : undefined;
      const isUsed = target && "name" in target && used.has(nameToLatex(target.name));
      for (const symbol of trees.slice(1).flatMap(symbolsIn)) used.add(nameToLatex(symbol));
      return Boolean(isUsed && right && this.context.isNew(target, right, false));
    });
    return [...chains.keys()].sort((a, b) => Number(early[b]) - Number(early[a]));
  }

  private statements(
    display: Display,
    preface: Preface,
    tokens = display.tokens,
  ): { steps: StepFinding[]; comparison?: Comparison } {
    if (preface.skip) return { steps: [{ link: {}, verdict: "given", reason: { code: "skipped" } }] };
    if (display.error) throw display.error;
    const chains = parseChains(tokens, display.span, this.context.options);
    const roles = rolesOf(chains, this.context.scope, this.context.options);
    const results: StepFinding[][] = [];
    let comparison: Comparison | Outcome | undefined;
    for (const statement of this.readingOrder(chains)) {
      const chain = chains[statement]!;
      const trees = chain.sides.filter(isTree);
      if (preface.solver.length > 0 && trees.length > 0)
        comparison ??= compareWithSolver(
          trees.at(-1)!,
          preface.solver,
          scopeFor(trees, this.context.scope),
          this.options.seed,
        );
      results[statement] = this.chain(display, chain, statement, preface, roles[statement]!);
    }
    const steps = results.flat();
    return comparison && "verdict" in comparison
      ? { steps: [...steps, { link: {}, ...comparison }] }
      : { steps, comparison };
  }

  /** A bracket that stops the reading is a slip. What follows with it put right is shown too, and decides nothing. */
  private withBracketMended(display: Display, preface: Preface, steps: readonly StepFinding[]): readonly StepFinding[] {
    const unread = this.options.manuscript ? steps.find(({ verdict }) => verdict === "unread") : undefined;
    const tokens = unread && withBracketsBalanced(display.tokens);
    const mended = tokens && ifMeaningful(() => this.statements(display, preface, tokens).steps);
    if (!mended || mended.some(({ verdict }) => verdict === "unread")) return steps;
    const isNew = ({ link }: StepFinding): boolean =>
      !steps.some((own) => own.link.left && own.link.right && own.link.right.span.start === link.right?.span.start);
    const doubted = mended.filter(isNew).flatMap((step): StepFinding[] => {
      const fails = step.verdict === "refuted" || Boolean(step.slip);
      const holds = isUpheld(step.verdict) || Boolean(step.needs);
      const reason = { code: "bracket-mended", result: fails ? "fails" : "holds" } as const;
      return fails || holds ? [{ link: step.link, verdict: "undecided", residual: step.residual, reason }] : [];
    });
    return [...steps.map((step) => (step === unread ? { ...step, slip: true } : step)), ...doubted];
  }

  private display(display: Display): void {
    const { preface, context } = this;
    this.preface = new Preface();
    const details = {
      labels: display.labels,
      expectsRefutation: Boolean(preface.expected),
      prose: this.prose.join("\n\n"),
    };
    try {
      const { steps, comparison } = this.statements(display, preface);
      this.record("display", display.span, this.withBracketMended(display, preface, steps), { ...details, comparison });
    } catch (error) {
      this.record("display", display.span, [{ link: {}, ...failure(error, display.span) }], details);
      context.forgetRedefined(display, this.options.manuscript);
      if (preface.given) context.lose(display.span, display.tokens);
    }
    this.prose = [];
  }

  /** The part of a chain in running text that is worth taking: a definition, or with `inline` any claim. */
  private inlinePart(chain: Chain): Chain | undefined {
    const { context, options } = this;
    const [left, right] = chain.sides;
    if (!isTree(left) || !isTree(right)) return undefined;
    const target = context.targetOf(left);
    if (!target) return options.inline ? chain : undefined;
    if (this.steps.isOwnDefinition({ left })) return chain;
    // "η = 1" picks a case, and defines nothing.
    const isConstant = (name: Name): boolean => hasLetter(name, "i", "\\pi") || name.font === "upright";
    const isGeneral = right.kind !== "symbol" && !symbolsIn(right).every(isConstant);
    if ("symbol" in target || !isGeneral || !options.manuscript) return undefined;
    const isDisplayed = lookUp(target.name, context.scope)?.origins?.[0]?.inline === false;
    if (isDisplayed || !context.isNew(target, right, true)) return undefined;
    context.forget(target, left.span, true);
    return options.inline ? chain : { ...chain, sides: [left, right], relations: chain.relations.slice(0, 1) };
  }

  /** A formula in running text may define a name. It is reported only where it is proved, or fails. */
  private inline(display: Display): void {
    const { error, tokens, span } = display;
    const isEquation = tokens.some(({ text }) => ["=", ":=", "\\equiv", "\\coloneqq"].includes(text));
    if (isEquation) this.steps.hear(display);
    if (error || !isEquation || opensCondition(display.before)) return;
    const chains = ifMeaningful(() => parseChains(tokens, span, this.context.options)) ?? [];
    const steps = chains.flatMap((chain, statement) => {
      const part = this.inlinePart(chain);
      return part ? this.chain(display, part, statement, new Preface(), STANDING_ALONE) : [];
    });
    const notable = steps.filter(
      ({ verdict, slip, reason }) => verdict === "proved" || slip || reason?.code === "in-running-text",
    );
    if (this.options.inline && notable.length > 0) this.record("inline", span, notable);
  }
}
