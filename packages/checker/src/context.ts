// What a document has said so far, and how one more relation or declaration changes that.
import { DENSITY_MATRICES, headOf } from "@qderive/advice";
import {
  componentOf,
  declare,
  define,
  differentialName,
  elementNamed,
  forget,
  holdsIncrement,
  ifMeaningful,
  indexPremise,
  inEitherBasis,
  isNew,
  KET,
  ketName,
  linkToLatex,
  lookUp,
  MeaningError,
  partsOf,
  premisesWhere,
  problem,
  readLink,
  Scope,
  scopeFor,
  sidesOf,
  startDisplay,
  targetOf,
  type Alias,
  type Link,
  type Meaning,
  type Origin,
  type Read,
  type Target,
  type Variable,
} from "@qderive/meaning";
import {
  hasLetter,
  nameToLatex,
  parseDisplay,
  placeOf,
  plainName,
  ReadError,
  symbolsIn,
  toLatex,
  treesIn,
  withoutAccent,
  type Directive,
  type Display,
  type Name,
  type ReadOptions,
  type Span,
  type Tree,
} from "@qderive/syntax/internal";
import type { InferredKinds } from "./kinds.js";

const MOST_INFERENCES = 200;

export class Context {
  scope!: Scope;
  /** Of `read … as …`. */
  aliases: readonly Alias[] = [];
  /** The inferred symbols that lasting definitions may hold. */
  private readonly anchored = new Set<Variable>();

  constructor(readonly kinds: InferredKinds | undefined) {
    this.reset();
  }

  reset(): void {
    this.scope = Scope.empty().viewed({ unknownKet: this.kinds?.inferrer.unknownKet });
    this.aliases = [];
  }

  /** `read A as A` takes an earlier alias back. */
  addAlias(alias: Alias): void {
    const others = this.aliases.filter(({ written }) => toLatex(written) !== toLatex(alias.written));
    this.aliases = toLatex(alias.written) === toLatex(alias.meant) ? others : [...others, alias];
  }

  get hasDeclarations(): boolean {
    return this.scope.facts.declared.some(({ variable }) => !variable.inferred) || this.scope.facts.bases.length > 0;
  }

  get options(): ReadOptions {
    const stated = this.scope.viewed({ hideInferred: true, hideImplicit: true });
    const plainD = lookUp(plainName("d"), stated) !== undefined;
    const declared = (letter: string): boolean =>
      letter === "t" ||
      this.scope.facts.declared.some(({ name }) => name.differential && name.letter === letter) ||
      lookUp(differentialName(plainName(letter)), this.scope) !== undefined;
    return { differentialBefore: (letter) => !plainD || declared(letter) };
  }

  /** Runs `read` until it misses nothing that can be inferred. */
  inferring<Result>(at: Span | undefined, read: () => Result): Result {
    for (const tried = new Set<string>(); ;) {
      try {
        startDisplay();
        this.scope.trail.clear();
        return read();
      } catch (error) {
        if (!(error instanceof MeaningError) || !error.missing || !at) throw error;
        const key =
          error.missing === "state"
            ? ""
            : nameToLatex(error.missing.name) + String([error.missing.ket, error.missing.running]);
        const next =
          tried.has(key) || tried.size > MOST_INFERENCES
            ? undefined
            : this.kinds?.supply(error.missing, at, this.scope);
        if (!next) throw error;
        tried.add(key);
        this.scope = next;
      }
    }
  }

  /** Kinds are inferred only for `links`, and not for the variants that are tried in their place. */
  reader(links: readonly Link[], prepared: (link: Link) => Link, values: readonly Link[], afresh: boolean): Read {
    const known = new Map<string, Meaning>();
    return (variant) => {
      const isWritten = links.includes(variant);
      return this.inferring(isWritten ? variant.left.span : undefined, () => {
        const scope = this.scope.viewed({ hideImplicit: afresh });
        const premises = values.length > 0 ? premisesWhere(values, scope) : scope.facts.premises;
        return readLink(prepared(variant), scope.withFacts({ premises }), isWritten ? undefined : known);
      });
    };
  }

  declare(directive: Directive & { kind: "declare" }): void {
    this.inferring(directive.span, () => declare(directive, this.scope, (scope) => (this.scope = scope)));
  }

  /** `follows` says whether the relation is already proved. */
  assume(link: Link, follows: () => boolean): void {
    const [left, relation, right] = this.inferring(link.left.span, () => sidesOf(link, this.scope));
    if (
      relation === "\\approx" ||
      [left, right].some(holdsIncrement) ||
      partsOf(left, right).some(({ op }) => op === "remainder")
    ) {
      if (follows()) return;
      throw problem("premise-to-an-order").at(link.left.span);
    }
    const premise = { left, relation, right, text: linkToLatex(link) };
    // What is said of a vector is said of its three components too.
    const hasVectors = [...left.free, ...right.free].some(({ kind }) => kind === "vector");
    const spatial = hasVectors ? ifMeaningful(() => sidesOf(link, this.scope.viewed({ inSpace: true }))) : undefined;
    const twin = spatial ? [{ ...premise, left: spatial[0], right: spatial[2] }] : [];
    this.scope = this.scope.withFacts({ premises: [...this.scope.facts.premises, premise, ...twin] });
  }

  /** Runs `run` with more premises, which end with it. `subjects` are the sides that they are conditions of. */
  supposing<Result>(links: readonly Link[], subjects: readonly Tree[], run: () => Result): Result {
    if (links.length === 0) return run();
    const before = this.scope.facts;
    for (const link of links) {
      try {
        const premise = indexPremise(link, subjects, this.scope);
        if (premise) this.scope = this.scope.withFacts({ premises: [...this.scope.facts.premises, premise] });
        else this.assume(link, () => false);
      } catch (error) {
        if (!(error instanceof MeaningError)) throw error;
        const names = [link.left, link.right].flatMap(symbolsIn);
        this.lose(
          link.left.span,
          names.map(({ letter }) => ({ text: letter })),
        );
      }
    }
    const during = this.scope.facts;
    try {
      return run();
    } finally {
      const { premises, lost } = this.scope.facts;
      this.scope = this.scope.withFacts({
        premises: premises.toSpliced(before.premises.length, during.premises.length - before.premises.length),
        lost: lost.toSpliced(before.lost.length, during.lost.length - before.lost.length),
      });
    }
  }

  /** A premise that is left out could be what makes a later claim true, so claims on its symbols are not refuted. */
  lose(span: Span, tokens: readonly { text: string }[]): void {
    const words = new Set(tokens.map(({ text }) => text).filter((word) => !/^\\(math|hat|bar|tilde|dot)/.test(word)));
    this.scope = this.scope.withFacts({ lost: [...this.scope.facts.lost, { line: placeOf(span).line, words }] });
  }

  /** What a left side would set. The symbol whose change it gives is inferred first, if it must be. */
  targetOf(left: Tree): Target | undefined {
    const parts = treesIn(left).some(({ kind }) => kind === "big") ? [] : treesIn(left);
    const changed = parts.flatMap((part): { name: Name; ket: boolean }[] => {
      const isDotted = part.kind === "symbol" && part.accents[0] === "dot";
      const operand = isDotted ? withoutAccent(part, "dot") : part.kind === "differential" ? part.operand : undefined;
      const name = operand && (operand.kind === "ket" ? ketName(operand)?.name : headOf(operand));
      return name && !hasLetter(name, "t") ? [{ name, ket: operand.kind === "ket" }] : [];
    });
    const [missing] = changed;
    const known =
      missing &&
      (lookUp(missing.name, this.scope, missing.ket ? KET : "") ??
        lookUp({ ...missing.name, differential: true }, this.scope) ??
        ifMeaningful(() => elementNamed(missing.name, this.scope) ?? componentOf(missing.name, this.scope)));
    if (
      missing &&
      !known &&
      (missing.ket ||
        DENSITY_MATRICES.includes(missing.name.letter) ||
        missing.name.accents.includes("hat") ||
        left.kind !== "differential")
    )
      this.scope = this.kinds?.supply(missing, left.span, this.scope) ?? this.scope;
    return targetOf(left, this.scope);
  }

  /** Whether `X = …` would define X. With `again`, an earlier definition that was written with = does not count. */
  isNew(target: Target, body: Tree, again: boolean): boolean {
    if ("symbol" in target) {
      const { variable } = target.symbol;
      return (
        !this.scope.facts.changes.has(variable) || (again && Boolean(this.scope.facts.origins.get(variable)?.length))
      );
    }
    const entry = lookUp(target.name, this.scope);
    const evolves = entry?.kind === "symbol" && entry.variable.inferred && this.scope.facts.changes.has(entry.variable);
    const inKet = target.sets === "value" && target.suffix.startsWith(KET);
    const circular =
      !inKet && treesIn(body).some((part) => part.kind === "symbol" && nameToLatex(part) === nameToLatex(target.name));
    const noise =
      target.name.differential &&
      hasLetter({ ...target.name, differential: false }, "w", "W") &&
      !treesIn(body).some((part) => part.kind === "differential");
    if (evolves || noise || (circular && this.kinds && !(target.sets === "value" && target.suffix))) return false;
    return isNew(target, this.scope.viewed({ hideInferred: true, hideImplicit: again }));
  }

  /** `loosely` is set for a definition that was written with = in a document that does not tell the two apart. */
  define(target: Target, link: Link, loosely?: Pick<Origin, "inline" | "tentative">): void {
    const [name, body] = link.relation === "=:" ? [link.right, link.left] : [link.left, link.right];
    if ("name" in target) this.kinds?.noteDefinition(target.name);
    this.inferring(name.span, () => {
      const { section } = this.scope.facts;
      const symbols = symbolsIn(body);
      const guessed = (part: Name): boolean => {
        const entry = lookUp(part, this.scope);
        return entry?.kind === "symbol" && entry.variable.inferred !== undefined;
      };
      const inline = loosely?.inline ?? false;
      const local = inline || !this.hasDeclarations || symbols.length === 0 || symbols.some(guessed);
      const own: Origin = {
        name: toLatex(name),
        text: `${toLatex(name)} = ${toLatex(body)}`,
        span: name.span,
        section,
        local,
        inline,
        tentative: loosely?.tentative,
      };
      const origins =
        loosely && ((): Origin[] => [own, ...[...this.scope.trail].filter((other) => other.name !== own.name)]);
      const defined = inEitherBasis(scopeFor([name, body], this.scope).viewed({ origins }), (scope) =>
        define(target, body, scope),
      );
      for (const part of loosely ? [] : symbols) {
        const entry = lookUp(part, this.scope);
        if (entry?.kind === "symbol" && entry.variable.inferred) this.anchored.add(entry.variable);
      }
      this.scope = defined.viewed({ origins: undefined, inBasis: false, inSpace: false });
    });
  }

  /** After a definition that failed, its name has no meaning. One that was written with = goes back to being a symbol. */
  forget(target: Target, at: Span, loosely: boolean): void {
    const lapsed: Origin = { name: "", text: "", span: at, section: -1, local: true, inline: false };
    const scope = this.scope.viewed({ origins: loosely ? () => [lapsed] : undefined });
    this.scope = forget(target, placeOf(at).line, scope).viewed({ origins: undefined });
  }

  /** An unread display may have redefined a name, whose old meaning must not stay in force. */
  forgetRedefined({ tokens, span }: Pick<Display, "tokens" | "span">, loose: boolean): void {
    const at = tokens.findIndex(({ text }) => text === ":=" || text === "\\coloneqq" || (loose && text === "="));
    try {
      const [left] = at > 0 ? parseDisplay(tokens.slice(0, at), span, this.options).at(-1)!.sides : [];
      const target = left && targetOf(left, this.scope);
      const loosely = tokens[at]?.text === "=";
      if (target && (!loosely || this.isNew(target, { kind: "conjugate", span }, true)))
        this.forget(target, span, loosely);
    } catch (error) {
      if (!(error instanceof ReadError || error instanceof MeaningError)) throw error;
    }
  }

  /** What was inferred, or defined with = on a guess, holds only to the end of its section. */
  startSection(): void {
    const { section, changes, origins, premises, declared } = this.scope.facts;
    const kept = [...changes].filter(([variable]) => !origins.get(variable)?.[0]?.local);
    // A symbol that a premise or the dynamics speak of must stay the same symbol.
    const tied = new Set([
      ...kept.flatMap(([variable, change]) => [variable, ...change.free]),
      ...premises.flatMap(({ left, right }) => [...left.free, ...right.free]),
    ]);
    for (const variable of this.anchored) tied.add(variable);
    const lapses = (variable: Variable): boolean => variable.inferred !== undefined && !tied.has(variable);
    this.scope.dropInferred(lapses);
    this.scope = this.scope.withFacts({
      section: section + 1,
      changes: new Map(kept),
      declared: declared.filter(({ variable }) => !lapses(variable)),
    });
  }
}
