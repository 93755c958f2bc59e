// Walks through a document, and turns each formula into judged steps.
import {
  nameToLatex,
  parseChains,
  parseDirective,
  placeOf,
  ReadError,
  toLatex,
  tokenize,
  treesIn,
  type Block,
  type Chain,
  type Display,
  type Span,
  type Tree,
} from "@qderive/syntax/internal";
import { Inferrer } from "../infer/inferrer.js";
import { statedBy } from "../infer/statements.js";
import { startsSection } from "../infer/survey.js";
import { lookUp } from "../meaning/names.js";
import { forgetTerms, MeaningError, withScratchTerms } from "../meaning/term.js";
import { findRepairs } from "../repair/search.js";
import { worstVerdict, type CheckResult, type Crosscheck, type Equation, type Step, type Warning } from "../results.js";
import { assess, type Assessment, type Judge } from "./assess.js";
import { Context } from "./context.js";
import { describeTarget, type Target } from "./define.js";
import { failure, linksOf, scopeFor, stepOf, type Link, type Outcome } from "./links.js";
import { signChoices, withAliases, withValues, type Alias } from "./notation.js";
import { compareWithSolver, type SolverDirective } from "./solver.js";

export interface WalkOptions {
  readonly judge: Judge;
  readonly seed?: number;
  /** Whether = may be a definition anywhere, as in a paper, and not only a slip for :=. */
  readonly manuscript?: boolean;
  readonly infer?: boolean;
  /** Whether formulas in running text are reported. */
  readonly inline?: boolean;
  readonly repairs?: boolean;
}

/** What the directives just before a display say of it. */
interface Next {
  given?: Span;
  expected?: Span;
  skip?: Span;
  values: Link[];
}

/** Where a step stands. */
interface Position {
  readonly display: Display;
  readonly chain: Chain;
  readonly statement: number;
  readonly at: number;
  readonly next: Next;
}

/** Words after which a formula is a condition, and no claim. */
const conditional =
  /\b(if|iff|when(ever)?|for|at|unless|not|case|assum\w+|suppos\w+|let|given|satisf\w+|that|requir\w+|set\w*|tak\w+|choos\w+|limit|e\.g\.),?\s*$/i;

export class DocumentChecker {
  private readonly equations: Equation[] = [];
  private readonly notices: Warning[] = [];
  private inferrer: Inferrer | undefined;
  private context!: Context;
  private next: Next = { values: [] };
  private aliases: Alias[] = [];
  private solver: SolverDirective[] = [];
  private section: string | null = null;
  private prose: string[] = [];
  private warnings: string[] = [];

  constructor(private readonly options: WalkOptions) {}

  read(blocks: readonly Block[]): CheckResult {
    const { infer, manuscript } = this.options;
    forgetTerms();
    this.inferrer = infer ? new Inferrer(blocks, !manuscript) : undefined;
    this.context = new Context(this.inferrer);
    for (const block of blocks) {
      if (block.kind === "heading") {
        [this.section, this.prose] = [block.text, []];
        if (startsSection(block) && this.inferrer) this.inferrer.section++;
        if (startsSection(block) && manuscript) this.context.startSection();
      } else if (block.kind === "directive") this.directive(block);
      else if (block.kind === "display") this[block.inline ? "inline" : "display"](block);
      else if (block.kind === "prose") this.prose.push(block.text);
      else {
        const { file, line, column } = placeOf(block.span);
        this.notices.push({ file, line, column, message: block.text });
      }
    }
    const { given, expected, skip } = this.next;
    for (const span of [given, expected, skip].filter((own) => own !== undefined))
      this.record(span, [stepOf({}, failure(new ReadError("no display follows this directive", span), span))], {
        kind: "directive",
        expected: span === expected ? "refuted" : null,
      });
    return { equations: this.equations, inferred: this.inferrer?.inferred ?? [], warnings: this.notices };
  }

  private record(span: Span, steps: readonly Step[], details: Partial<Equation> & Pick<Equation, "kind">): void {
    const { file, line, column } = placeOf(span);
    const { prose = null } = details;
    const title = (prose && /(?:^|\n\n)\*\*(.+?)\.?\*\*(?![^]*\n\n\*\*)/.exec(prose)?.[1]) ?? null;
    const verdict = worstVerdict(steps.map((step) => step.verdict));
    const { section, warnings } = this;
    this.equations.push({
      file,
      line,
      column,
      labels: [],
      verdict,
      expected: null,
      steps,
      warnings,
      section,
      title,
      prose,
      ...details,
    });
    this.warnings = [];
  }

  private directive({ span, expand }: Block & { kind: "directive" }): void {
    const { context, next } = this;
    try {
      const directive = parseDirective(span, { ...context.options, expand });
      if (directive.kind === "reset") {
        context.reset();
        this.aliases = [];
      } else if (directive.kind === "given" || directive.kind === "skip") next[directive.kind] = span;
      else if (directive.kind === "expect refuted") next.expected = span;
      else if (directive.kind === "solver") this.solver.push(directive);
      else if (directive.kind === "declare") context.declare(directive);
      else if (directive.kind === "read") {
        const others = this.aliases.filter(({ written }) => toLatex(written) !== toLatex(directive.written));
        this.aliases = toLatex(directive.written) === toLatex(directive.meant) ? others : [...others, directive];
      } else if ("statements" in directive) {
        for (const statement of directive.statements) {
          if (statement.relations.length === 0)
            throw new MeaningError(
              `${directive.kind} needs a relation, as in \`${directive.kind} x ${directive.kind === "define" ? ":=" : "="} 1\``,
              statement.span,
            );
          for (const link of linksOf(statement)) this.stated(directive.kind, link);
        }
      }
    } catch (error) {
      this.record(span, [stepOf({}, failure(error, span))], { kind: "directive" });
      const text = span.source.text.slice(span.start, span.end);
      const formula = { ...span, start: span.start + /^\s*([a-z]{3,})?/.exec(text)![0].length };
      if (/[=<>≤≥]|\\[lgn]eq?\b/.test(text)) context.lose(span, tokenize(formula));
    }
  }

  private stated(kind: "assume" | "define" | "where", link: Link): void {
    if (kind === "where" && link.relation !== "=")
      throw new MeaningError("where gives symbols their values, as in `where \\mu = 0`", link.left.span);
    if (kind === "where") this.next.values.push(link);
    else if (kind === "define" || link.relation === ":=") this.define({ ...link, relation: ":=" });
    else this.context.assume(link, () => this.assess(link).outcome.verdict === "proved");
  }

  private define(link: Link): void {
    const name = link.relation === "=:" ? link.right : link.left;
    const target = this.context.targetOf(name);
    if (!target)
      throw new MeaningError(
        "only a name, with or without arguments, or the change of a declared symbol can be defined",
        name.span,
      );
    try {
      this.context.define(target, link);
    } catch (error) {
      this.context.forget(target, name.span, false);
      throw error;
    }
  }

  /** `X = …` with a new X. */
  private defineLoosely(target: Target, link: Link, { display, next }: Position): void {
    const loosely = this.options.manuscript && !next.given ? { inline: Boolean(display.inline) } : undefined;
    try {
      this.context.define(target, link, loosely);
    } catch (error) {
      if (loosely && !display.inline) this.context.forget(target, link.left.span, true);
      throw error;
    }
  }

  private assess(link: Link, position?: Position): Assessment {
    const { context, aliases } = this;
    const values = position?.next.values ?? [];
    const prepared = (variant: Link): Link => {
      const { left, relation, right } = position ? withAliases(variant, aliases) : variant;
      return { left: withValues(left, values), relation, right: withValues(right, values) };
    };
    const qualifier = position?.chain.qualifier;
    const variants = signChoices(link);
    const assessment = assess(variants, {
      judge: this.options.judge,
      read: context.reader(variants, prepared, false),
      readAfresh: context.reader(variants, prepared, true),
      survey: () => this.inferrer!.survey,
      display: position?.display,
      section: context.scope.facts.section,
      declared: context.hasDeclarations,
      reservation: position?.display.inline
        ? "it fails, but a formula in running text may be a condition"
        : qualifier && !/^\\forall[^<>=]*$/.test(qualifier.replace(/\\(le|ge|neq)/, "<"))
          ? "it fails in general, but its remark may limit it; state the limit with `assume` or `where`"
          : undefined,
    });
    const { outcome } = assessment;
    if (!outcome.assumptions || outcome.verdict === "undecided") return assessment;
    const used = aliases.filter((alias) =>
      [link.left, link.right].some((side) => withAliases({ ...link, left: side }, [alias]).left !== side),
    );
    const stated = [...values, ...used.map(({ written, meant }) => ({ left: written, right: meant }))];
    return {
      ...assessment,
      outcome: {
        ...outcome,
        assumptions: [
          ...outcome.assumptions,
          ...stated.map(({ left, right }) => `${toLatex(left)} = ${toLatex(right)}`),
        ],
      },
    };
  }

  /** A step that gives a name another value is likelier a special case than a slip. */
  private claim(link: Link, position: Position, names: boolean): Outcome {
    const { outcome, failed } = this.assess(link, position);
    if (!failed || !this.options.repairs || (names && outcome.verdict !== "refuted")) return outcome;
    const { display, statement, at } = position;
    const reread = (body: Span): Link | undefined => {
      const { sides, relations } = parseChains(display.expand(body), body, this.context.options)[statement] ?? {};
      const [left, right] = sides?.slice(at, at + 2) ?? [];
      return left && right && !(left instanceof ReadError || right instanceof ReadError)
        ? { left, relation: relations![at]!, right }
        : undefined;
    };
    const slip = outcome.verdict !== "refuted";
    const repairs = withScratchTerms(() =>
      findRepairs({
        link,
        read: failed,
        reread,
        body: display.body,
        residual: outcome.residual,
        slip,
        seed: this.options.seed ?? 1,
      }),
    );
    return { ...outcome, repairs, ...(slip && repairs.length > 0 && { slip }) };
  }

  /** Whether the step is what the kind of an undeclared symbol is taken from. Checking it would be circular. */
  private statesKind({ left, relation, right }: Link): boolean {
    const stated = this.inferrer && relation === "=" ? statedBy(left, right) : undefined;
    const scope = this.context.scope.viewed({ hideInferred: true });
    return (
      stated !== undefined &&
      stated.kind !== "commuting" &&
      stated.names.every((name) => !lookUp(name, scope)) &&
      Boolean(this.options.manuscript)
    );
  }

  private step(written: Link, position: Position): Outcome {
    const { context } = this;
    const { next, at, display } = position;
    const aliased = withAliases(written, this.aliases);
    const side = aliased.relation === "=:" ? "left" : "right";
    const link = { ...aliased, [side]: withValues(aliased[side], next.values) };
    if (link.relation === ":=" || link.relation === "=:") {
      this.define(link);
      return { verdict: next.given ? "given" : "definition" };
    }
    if (this.statesKind(link)) return { verdict: "given", reason: "the kind of its symbols is taken from it" };
    // In `… ≡ X` the name comes last.
    const named =
      at > 0 && link.relation === "\\equiv"
        ? { left: aliased.right, relation: link.relation, right: aliased.left }
        : link;
    const target =
      (at === 0 && /^(=|\\equiv)$/.test(link.relation)) || named !== link ? context.targetOf(named.left) : undefined;
    if (target && context.isNew(target, named.right, false)) {
      this.defineLoosely(target, named, position);
      if (link.relation === "=" && !next.given && !display.inline)
        this.warnings.push(`= defines ${describeTarget(target)}, which is new here; write := if that is meant`);
      return { verdict: next.given ? "given" : "definition" };
    }
    if (next.given) {
      try {
        context.assume(
          { ...link, left: withValues(link.left, next.values) },
          () => this.assess(link).outcome.verdict === "proved",
        );
        return { verdict: "given" };
      } catch (error) {
        context.lose(display.span, display.tokens);
        throw error;
      }
    }
    const outcome = this.claim(written, position, target !== undefined);
    if (outcome.verdict !== "undecided" || !target || !context.isNew(target, named.right, true) || display.inline)
      return outcome;
    // Whether it is a new definition or a result that could not be checked, the author goes on with it.
    try {
      this.defineLoosely(target, named, position);
    } catch (error) {
      if (!(error instanceof MeaningError)) throw error;
    }
    return outcome;
  }

  private chain(display: Display, chain: Chain, statement: number, next: Next): Step[] {
    const { sides, relations } = chain;
    const readable = (side: Tree | ReadError): Tree | undefined => (side instanceof ReadError ? undefined : side);
    if (sides.some((side) => side instanceof ReadError)) {
      this.context.forgetRedefined(display, Boolean(this.options.manuscript) && !display.inline);
      if (next.given) this.context.lose(display.span, display.tokens);
    }
    if (relations.length === 0) {
      const only = readable(sides[0]!);
      return [
        stepOf(
          { left: only },
          only
            ? { verdict: "undecided", reason: "this is an expression, and claims nothing" }
            : failure(sides[0], display.span),
        ),
      ];
    }
    return relations.flatMap((relation, at) => {
      const [left, right] = [readable(sides[at]!), readable(sides[at + 1]!)];
      // A side that cannot be read is reported once.
      if (!left || !right)
        return right && at > 0
          ? []
          : [stepOf({ left, relation, right }, failure(sides[left ? at + 1 : right ? at : at + 1], display.span))];
      const link = { left, relation, right };
      try {
        return [stepOf(link, this.step(link, { display, chain, statement, at, next }))];
      } catch (error) {
        return [stepOf(link, failure(error, left.span))];
      }
    });
  }

  /** In "y = f(x), with f(x) = …" the name is defined after its use, and must be read first. */
  private readingOrder(chains: readonly Chain[]): number[] {
    const used = new Set<string>();
    const late = chains.map(({ sides, relations }) => {
      const [left, right] = sides;
      const trees = sides.filter((side): side is Tree => !(side instanceof ReadError));
      const target =
        used.size > 0 && trees.length === sides.length && /^:?=$/.test(relations[0] ?? "")
          ? this.context.targetOf(left as Tree)
          : undefined;
      const early =
        target &&
        "name" in target &&
        used.has(nameToLatex(target.name)) &&
        this.context.isNew(target, right as Tree, false);
      for (const part of trees.slice(1).flatMap(treesIn)) if (part.kind === "symbol") used.add(nameToLatex(part));
      return Number(!early);
    });
    return [...chains.keys()].sort((a, b) => late[a]! - late[b]!);
  }

  private display(display: Display): void {
    const { next, context } = this;
    this.next = { values: [] };
    const steps: Step[] = [];
    const solver = this.solver.splice(0);
    let crosscheck: Crosscheck | undefined;
    try {
      if (display.error && !next.skip) throw display.error;
      const chains = next.skip ? [] : parseChains(display.tokens, display.span, context.options);
      if (next.skip) steps.push(stepOf({}, { verdict: "given", reason: "a directive skips it" }));
      const results: Step[][] = [];
      for (const statement of this.readingOrder(chains)) {
        const chain = chains[statement]!;
        const trees = chain.sides.filter((side): side is Tree => !(side instanceof ReadError));
        if (solver.length > 0 && trees.length > 0)
          crosscheck ??= compareWithSolver(
            trees.at(-1)!,
            solver,
            scopeFor(trees, context.scope),
            this.options.seed ?? 1,
          );
        results[statement] = this.chain(display, chain, statement, next);
      }
      steps.push(...results.flat());
    } catch (error) {
      steps.push(stepOf({}, failure(error, display.span)));
      context.forgetRedefined(display, Boolean(this.options.manuscript));
      if (next.given) context.lose(display.span, display.tokens);
    }
    const { labels } = display;
    const prose = this.prose.join("\n\n") || null;
    this.record(display.span, steps, {
      kind: "display",
      labels,
      expected: next.expected ? "refuted" : null,
      prose,
      ...(crosscheck && { crosscheck }),
    });
    this.prose = [];
  }

  /** A formula in running text may define a name. It is reported only where it is proved, or fails. */
  private inline(display: Display): void {
    if (
      display.error ||
      conditional.test(display.inline!.before) ||
      !display.tokens.some(({ text }) => /^(:?=|\\equiv|\\coloneqq)$/.test(text))
    )
      return;
    let chains: Chain[];
    try {
      chains = parseChains(display.tokens, display.span, this.context.options);
    } catch (error) {
      if (error instanceof ReadError) return;
      throw error;
    }
    const steps = chains.flatMap((chain, statement) => {
      const [left, right] = chain.sides;
      if (!right || left instanceof ReadError || right instanceof ReadError) return [];
      const target = this.context.targetOf(left!);
      // "η = 1" picks a case, and defines nothing.
      const general =
        right.kind !== "symbol" &&
        treesIn(right).some((part) => part.kind === "symbol" && !/^(i|\\pi|\\mathrm.*)$/.test(part.stem));
      const displayed =
        target && "name" in target && lookUp(target.name, this.context.scope)?.origins?.[0]?.inline === false;
      const defines = target && !displayed && this.context.isNew(target, right, true);
      if (target && (!defines || !general || !this.options.manuscript || "symbol" in target)) return [];
      if (defines) this.context.forget(target, left!.span, true);
      const checked = this.options.inline
        ? chain
        : { ...chain, sides: chain.sides.slice(0, 2), relations: chain.relations.slice(0, defines ? 1 : 0) };
      return checked.relations.length > 0 ? this.chain(display, checked, statement, { values: [] }) : [];
    });
    const telling = steps.filter(
      ({ verdict, slip, reason }) => verdict === "proved" || slip || reason?.includes("running text"),
    );
    if (this.options.inline && telling.length > 0) this.record(display.span, telling, { kind: "inline" });
  }
}
