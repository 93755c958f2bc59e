// Walks through a document: keeps the scope, and turns each display into judged steps.
import { compareWithSolver, type SolverDirective } from "./solver.js";
import {
  childrenOf,
  nameToLatex,
  parseDirective,
  parseDisplay,
  placeOf,
  ReadError,
  toLatex,
  tokenize,
  type Block,
  type Display,
  type ReadOptions,
  type Span,
  type Statement,
  type Tree,
} from "@qderive/syntax/internal";
import type { Readings, Relation } from "../claim/claim.js";
import { prepare } from "../claim/prepare.js";
import { difference } from "../meaning/build.js";
import { meaningOf, startDisplay } from "../meaning/elaborate.js";
import { lookUp, plainName } from "../meaning/names.js";
import { isTerm, Scope, withoutHat, type Premise } from "../meaning/scope.js";
import { applyTo, arbitraryOperand } from "../meaning/superoperators.js";
import { forgetTerms, holdsIncrement, MeaningError, partsOf, type Term } from "../meaning/term.js";
import { JudgesDisagreeError, worstVerdict, type Crosscheck, type Equation, type Step } from "../results.js";
import type { Ruling } from "../verdict.js";
import { declare } from "./declare.js";
import { define, describeTarget, forget, isNew, targetOf } from "./define.js";

/** One relation between two sides, as written. */
export interface Link {
  readonly left: Tree;
  readonly relation: string;
  readonly right: Tree;
}

/** Gives the verdict on a step. `read` prepares it, or a variant of it, in the scope where it stands. */
export type Judge = (
  link: Link,
  read: (variant: Link) => { readings: Readings; relation: Relation },
  display: Display | undefined,
) => Ruling & Partial<Step>;

const relations: Readonly<Record<string, readonly [Relation, flipped: boolean]>> = {
  "=": ["=", false],
  "\\equiv": ["=", false],
  "\\approx": ["\\approx", false],
  "\\neq": ["\\neq", false],
  "<": ["<", false],
  "\\le": ["\\le", false],
  ">": ["<", true],
  "\\ge": ["\\le", true],
};

function stepOf(link: Link | undefined, ruling: Ruling & Partial<Step>): Step {
  const {
    verdict,
    assumptions = [],
    residual = null,
    counterexample = null,
    repairs = [],
    reason = null,
    ...extra
  } = ruling;
  const [left, right] = link ? [toLatex(link.left), toLatex(link.right)] : ["", ""];
  return {
    left,
    relation: link?.relation ?? "",
    right,
    verdict,
    assumptions,
    residual,
    counterexample,
    repairs,
    reason,
    ...extra,
  };
}

function failure(error: unknown, fallback: Span): Ruling & Partial<Step> {
  if (error instanceof RangeError && /call stack/.test(error.message))
    return { verdict: "undecided", reason: "the formula nests too deeply", place: placeOf(fallback) };
  if (!(error instanceof ReadError || error instanceof MeaningError)) throw error;
  return {
    verdict: error instanceof ReadError ? "unread" : "undecided",
    reason: error.message,
    place: placeOf(error.span ?? fallback),
  };
}

/** The names in some trees, and those that their definitions hold. */
function mentionedIn(trees: readonly Tree[], scope: Scope): Set<string> {
  const names = new Set<string>();
  const visit = (tree: Tree): void => {
    if (tree.kind !== "symbol") return childrenOf(tree).forEach(visit);
    const name = nameToLatex(withoutHat(tree));
    const entry = names.has(name) ? undefined : lookUp(tree, scope);
    names.add(name);
    if (entry?.kind === "template") visit(entry.body);
    if (entry?.kind !== "value" || !isTerm(entry.meaning)) return;
    const { free } = entry.meaning;
    for (const own of scope.facts.declared)
      if (free.has(own.variable) && own.variable.kind !== "state") names.add(nameToLatex(withoutHat(own.name)));
  };
  trees.forEach(visit);
  return names;
}

function linksOf({ sides, relations: between }: Statement): Link[] {
  return between.map((relation, at) => ({ left: sides[at]!, relation, right: sides[at + 1]! }));
}

export class DocumentChecker {
  readonly equations: Equation[] = [];
  private scope = Scope.empty();
  private next = { given: undefined as Span | undefined, expected: undefined as Span | undefined };
  private section: string | null = null;
  private prose: string[] = [];
  private warnings: string[] = [];

  private solver: SolverDirective[] = [];

  constructor(
    private readonly judge: Judge,
    private readonly seed = 1,
  ) {
    forgetTerms();
  }

  private get options(): ReadOptions {
    const plainD = lookUp(plainName("d"), this.scope) !== undefined;
    const declared = (letter: string): boolean =>
      letter === "t" ||
      this.scope.facts.declared.some(({ name }) => name.stem === `d${letter}`) ||
      lookUp(plainName(`d${letter}`), this.scope) !== undefined;
    return { differentialBefore: (letter) => !plainD || declared(letter) };
  }

  read(blocks: readonly Block[]): this {
    for (const block of blocks) {
      startDisplay();
      if (block.kind === "heading") [this.section, this.prose] = [block.text, []];
      else if (block.kind === "prose") this.prose.push(block.text);
      else if (block.kind === "directive") this.directive(block.span);
      else this.display(block);
    }
    for (const [word, span] of Object.entries(this.next)) {
      if (span)
        this.record(
          span,
          [],
          [stepOf(undefined, failure(new ReadError("no display follows this directive", span), span))],
          word === "expected",
        );
    }
    return this;
  }

  private record(
    span: Span,
    labels: readonly string[],
    steps: readonly Step[],
    expected: boolean,
    prose: string | null = null,
    crosscheck?: Crosscheck,
  ): void {
    const { file, line, column } = placeOf(span);
    const title = prose && /(?:^|\n\n)\*\*(.+?)\.?\*\*(?![^]*\n\n\*\*)/.exec(prose)?.[1];
    const verdict = worstVerdict(steps.map((step) => step.verdict));
    this.equations.push({
      file,
      line,
      column,
      labels,
      verdict,
      expected: expected ? "refuted" : null,
      steps,
      warnings: this.warnings,
      ...(crosscheck && { crosscheck }),
      section: this.section,
      title: title ?? null,
      prose,
    });
    this.warnings = [];
  }

  /** A premise that is left out could be what makes a later claim true, so claims on its symbols are not refuted. */
  private lose(span: Span): void {
    const text = span.source.text.slice(span.start, span.end).replace(/^\s*[a-z]{3,}/, "");
    const words = new Set(
      tokenize({ ...span, start: span.end - text.length })
        .map((token) => token.text)
        .filter((word) => !/^\\(math|hat|bar|tilde|dot)/.test(word)),
    );
    this.scope = this.scope.withFacts({ lost: [...this.scope.facts.lost, { line: placeOf(span).line, words }] });
  }

  private directive(span: Span): void {
    try {
      const directive = parseDirective(span, this.options);
      if (directive.kind === "reset") this.scope = Scope.empty();
      else if (directive.kind === "given") this.next.given = span;
      else if (directive.kind === "expect refuted") this.next.expected = span;
      else if (directive.kind === "solver") this.solver.push(directive);
      else if (directive.kind === "declare") declare(directive, this.scope, (scope) => (this.scope = scope));
      else if (directive.kind === "assume") {
        for (const statement of directive.statements) {
          if (statement.relations.length === 0)
            throw new MeaningError("assume needs a relation, as in `assume \\eta < 1`", statement.span);
          for (const link of linksOf(statement)) this.assume(link);
        }
      }
    } catch (error) {
      this.record(span, [], [stepOf(undefined, failure(error, span))], false);
      if (/[=<>≤≥]|\\[lgn]eq?\b/.test(span.source.text.slice(span.start, span.end))) this.lose(span);
    }
  }

  private sides({ left, relation, right }: Link, scope: Scope): [Term, Relation, Term] {
    const known = relations[relation];
    if (!known) throw new MeaningError(`${relation} is not a relation that can be checked`, right.span);
    const inner = scope.mentioning(mentionedIn([left, right], scope));
    const meanings = (known[1] ? [right, left] : [left, right]).map((side) => meaningOf(side, inner));
    if (meanings.some((meaning) => !isTerm(meaning) && meaning.greedy))
      throw new MeaningError("a derivative has nothing to act on");
    const operand = meanings.every(isTerm) ? undefined : arbitraryOperand(meanings);
    const [a, b] = meanings.map((meaning) => (operand ? applyTo(meaning, operand) : (meaning as Term)));
    difference(a!, b!);
    return [a!, known[0], b!];
  }

  private assume(link: Link): void {
    const [left, relation, right] = this.sides(link, this.scope);
    if (
      relation === "\\approx" ||
      [left, right].some(holdsIncrement) ||
      partsOf(left, right).some(({ op }) => op === "remainder")
    ) {
      // It adds nothing if it already follows.
      if (this.claim(link, undefined).verdict === "proved") return;
      throw new MeaningError(
        "a premise that holds only to some order cannot be used; state it as a definition or as dynamics",
        link.left.span,
      );
    }
    const premise: Premise = {
      left,
      relation,
      right,
      text: `${toLatex(link.left)} ${link.relation} ${toLatex(link.right)}`,
    };
    this.scope = this.scope.withFacts({ premises: [...this.scope.facts.premises, premise] });
  }

  private claim(link: Link, display: Display | undefined): Ruling & Partial<Step> {
    const { scope } = this;
    const read = (variant: Link): { readings: Readings; relation: Relation } => {
      startDisplay();
      const [left, relation, right] = this.sides(variant, scope);
      return { readings: prepare(left, relation, right, scope), relation };
    };
    try {
      return this.judge(link, read, display);
    } catch (error) {
      if (!(error instanceof JudgesDisagreeError)) throw error;
      const { file, line } = placeOf(link.left.span);
      throw new JudgesDisagreeError(`${file}:${line}: ${error.message}`);
    }
  }

  private link(link: Link, first: boolean, given: boolean, display: Display): Ruling & Partial<Step> {
    const explicit = link.relation === ":=" || link.relation === "=:";
    const [name, body] = link.relation === "=:" ? [link.right, link.left] : [link.left, link.right];
    const target = explicit || (first && /^(=|\\equiv)$/.test(link.relation)) ? targetOf(name, this.scope) : undefined;
    if (explicit && !target)
      throw new MeaningError(
        "only a name, with or without arguments, or the change of a declared symbol can be defined",
        name.span,
      );
    if (target && (explicit || isNew(target, this.scope))) {
      try {
        this.scope = define(target, body, this.scope.mentioning(mentionedIn([name, body], this.scope)));
      } catch (error) {
        if (explicit) this.scope = forget(target, placeOf(name.span).line, this.scope);
        throw error;
      }
      if (link.relation === "=" && !given)
        this.warnings.push(`= defines ${describeTarget(target)}, which is new here; write := if that is meant`);
      return { verdict: given ? "given" : "definition" };
    }
    if (!given) return this.claim(link, display);
    try {
      this.assume(link);
      return { verdict: "given" };
    } catch (error) {
      this.lose(display.span);
      throw error;
    }
  }

  /** An unread display may have redefined a name, whose old meaning must not stay in force. */
  private forgetRedefined({ tokens, span }: Display): void {
    const at = tokens.findIndex(({ text }) => text === ":=" || text === "\\coloneqq");
    try {
      const [left] = at > 0 ? parseDisplay(tokens.slice(0, at), span, this.options).at(-1)!.sides : [];
      const target = left && targetOf(left, this.scope);
      if (target) this.scope = forget(target, placeOf(span).line, this.scope);
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
    }
  }

  private display(display: Display): void {
    const { given, expected } = this.next;
    this.next = { given: undefined, expected: undefined };
    const steps: Step[] = [];
    const solver = this.solver.splice(0);
    let crosscheck: Crosscheck | undefined;
    try {
      if (display.error) throw display.error;
      for (const statement of parseDisplay(display.tokens, display.span, this.options)) {
        const [only] = statement.sides;
        if (solver.length > 0)
          crosscheck ??= compareWithSolver(
            statement.sides.at(-1)!,
            solver,
            this.scope.mentioning(mentionedIn(statement.sides, this.scope)),
            this.seed,
          );
        if (statement.relations.length === 0)
          steps.push({
            ...stepOf(undefined, { verdict: "undecided", reason: "this is an expression, and claims nothing" }),
            left: toLatex(only!),
          });
        linksOf(statement).forEach((link, at) => {
          try {
            steps.push(stepOf(link, this.link(link, at === 0, given !== undefined, display)));
          } catch (error) {
            steps.push(stepOf(link, failure(error, link.left.span)));
          }
        });
      }
    } catch (error) {
      steps.push(stepOf(undefined, failure(error, display.span)));
      this.forgetRedefined(display);
      if (given) this.lose(display.span);
    }
    this.record(
      display.span,
      display.labels,
      steps,
      expected !== undefined,
      this.prose.join("\n\n") || null,
      crosscheck,
    );
    this.prose = [];
  }
}
